//! Asking a running document something, and noticing when it no longer answers.

use std::time::Duration;

use quire_sdk::objects::standard::Describe;
use quire_sdk::objects::{Message, SendError};

use crate::shell::Shell;

/// A document that leaves a press unanswered, and then a question for this long, is taken to hang.
const HUNG_AFTER: Duration = Duration::from_secs(2);
const PATIENCE: Duration = Duration::from_secs(30);
const FOR_EVER: Duration = Duration::from_secs(7 * 24 * 3600);

impl Shell {
    /// `then` gets no answer if the document is not running, or does not know the message.
    pub(in crate::shell) fn ask_document<M: Message>(
        &mut self,
        id: &str,
        message: &M,
        then: impl FnOnce(&mut Self, Option<M::Reply>) + 'static,
    ) {
        let Some(address) = self.address_of(id) else { return then(self, None) };
        self.report(self.desk.session().send(&address, message, PATIENCE, |shell, answer| {
            if let Err(SendError::Refused(reason)) = &answer {
                shell.complain(reason);
            }
            then(shell, answer.ok())
        }));
    }

    fn address_of(&self, id: &str) -> Option<String> {
        self.processes.by_id.get(id).filter(|running| running.deadlines.is_none())?.address.clone()
    }

    /// Offers to restart a document for as long as it does not answer.
    pub(super) fn probe(&mut self, id: &str) {
        let (Some(address), session) = (self.address_of(id), self.desk.session()) else { return };
        let (hung, woken) = (id.to_owned(), id.to_owned());
        let offer = session.after(HUNG_AFTER, move |shell| shell.note_hang(&hung, true));
        self.report(session.send(&address, &Describe {}, FOR_EVER, move |shell, answer| {
            drop(offer);
            answer.is_ok().then(|| shell.note_hang(&woken, false));
        }));
    }

    fn note_hang(&mut self, id: &str, is_hung: bool) {
        self.processes.by_id.get_mut(id).into_iter().for_each(|running| running.is_hung = is_hung);
        self.cover_if_hung(id);
    }
}
