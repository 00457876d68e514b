//! Getting a running document's changes to the disk, and saying so when that fails.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use quire_protocols::client::quire_document_v1::QuireDocumentV1;
use quire_protocols::document::Unsaved;

use super::{Context, Document};
use crate::objects::notebook::ADDRESS;
use crate::{Result, Timer};

/// A power cut loses at most this much; and a failed write is tried again this often.
const SYNC_DELAY: Duration = Duration::from_millis(500);

pub(super) struct Saver {
    proxy: QuireDocumentV1,
    /// The strokes that the compositor is still keeping for us.
    unconfirmed: Rc<RefCell<Vec<u64>>>,
    sync: Option<Timer>,
    is_failing: bool,
    has_seen_damage: bool,
}

impl Saver {
    pub fn new<D: Document>(context: &Context<D>, proxy: &QuireDocumentV1) -> Self {
        let unconfirmed = Rc::<RefCell<Vec<u64>>>::default();
        let (received, journal) = (unconfirmed.clone(), context.storage().journal());
        context.link.stroke_clerk.get_or_init(|| {
            Box::new(move |stroke| {
                received.borrow_mut().push(stroke);
                journal.receive(stroke)
            })
        });
        proxy.keep_strokes();
        let (sync, is_failing, has_seen_damage) = Default::default();
        Self { proxy: proxy.clone(), unconfirmed, sync, is_failing, has_seen_damage }
    }

    /// Writes before the frame that shows the change, and syncs soon after.
    pub fn save<D: Document>(&mut self, context: &Context<D>) {
        let is_due = self.sync.take_if(|timer| !timer.is_waiting()).is_some();
        self.write(context, is_due);
    }

    /// Returns whether all is on the disk.
    pub fn save_at_once<D: Document>(&mut self, context: &Context<D>) -> bool {
        self.sync = None;
        self.write(context, true);
        !self.is_failing
    }

    fn write<D: Document>(&mut self, context: &Context<D>, is_due: bool) {
        let journal = context.storage().journal();
        let written = context.undo.end_step().and_then(|()| journal.write());
        let written = written.map(|()| self.confirm());
        let was_failing = self.is_failing;
        match written.and_then(|()| if is_due { journal.sync() } else { Ok(()) }) {
            Ok(()) if is_due && std::mem::take(&mut self.is_failing) => context.withdraw_warning(),
            Ok(()) => {}
            Err(error) => {
                self.is_failing = true;
                context.warn(&format!("Not saved yet, still trying: {error}"));
            }
        }
        if self.is_failing != was_failing {
            context.post(ADDRESS, &Unsaved { is_unsaved: self.is_failing }).ok();
        }
        if self.sync.is_none() && !journal.is_synced() {
            self.sync = Some(context.after(SYNC_DELAY, |_| ()));
        }
        if journal.has_met_damage() && !std::mem::replace(&mut self.has_seen_damage, true) {
            tell_of_damage(context);
        }
    }

    /// The last thing that the process does with its journal.
    pub fn finish<D: Document>(&self, context: &Context<D>) -> Result<()> {
        context.storage().journal().sync()?;
        self.confirm();
        context.link.flush();
        // All is saved, and the next process tries again.
        if let Err(error) = context.storage().clone().close() {
            eprintln!("quire: {error}");
        }
        Ok(())
    }

    fn confirm(&self) {
        for stroke in self.unconfirmed.take() {
            self.proxy.stroke_stored((stroke >> 32) as u32, stroke as u32);
        }
    }
}

fn tell_of_damage<D: Document>(context: &Context<D>) {
    let original = match context.storage().set_damage_aside() {
        Ok(None) => return,
        Ok(Some(copy)) => format!("The original is kept as {}", copy.display()),
        Err(error) => format!("The original is left as it is: {error}"),
    };
    context.warn(&format!("Part of this document was damaged, and is left out. {original}"));
}
