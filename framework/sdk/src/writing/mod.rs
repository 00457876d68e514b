//! Handwriting: ink that is kept, read by a [`Translator`], and mended with a tap.
//!
//! Most apps need only a [`Field`](crate::toolkit::Field), which takes writing by itself. A [`Pad`]
//! is a place to write with its candidates and buttons, [`ScratchPaper`] the bare place, and
//! [`Session::translate`] reads any ink. The reading is done by the desktop's handwriting service.

pub(crate) mod boxes;
mod candidates;
mod mending;
mod pad;
mod paper;
mod scribble;

use std::time::Duration;

pub use candidates::Candidates;
pub use pad::Pad;
pub use paper::{Guides, ScratchPaper};
use quire_imagepoint::ink::Stroke;
use quire_protocols::handwriting::{ADDRESS, AddWord, Translate};
pub use quire_protocols::handwriting::{
    Boxes, Candidate, Case, Class, Insistence, Matching, Template, Translation, Translator, Unit,
    Word,
};
pub use scribble::Scribble;

use crate::objects::SendError;
use crate::{Error, Outcome, Result, Session, Window};

const PATIENCE: Duration = Duration::from_secs(30);

impl<A: 'static> Session<A> {
    /// Has ink read. `then` runs exactly once.
    pub fn translate<'a, R: Outcome>(
        &self,
        strokes: impl IntoIterator<Item = &'a Stroke>,
        translator: &Translator,
        then: impl FnOnce(&mut A, Result<Translation>) -> R + 'static,
    ) -> Result<()> {
        let points = |stroke: &Stroke| {
            stroke
                .samples
                .iter()
                .map(|sample| [sample.position().x as f32, sample.position().y as f32])
                .collect()
        };
        let message = Translate {
            strokes: strokes.into_iter().map(points).collect(),
            translator: translator.clone(),
        };
        let failure = |error| match error {
            SendError::NoObject | SendError::PeerGone => {
                Error::App("the handwriting service is not running".into())
            }
            other => Error::App(format!("cannot read the writing: {other}")),
        };
        let stage = self.stage.clone();
        self.send(ADDRESS, &message, PATIENCE, move |app, answer| {
            stage.readings.update(|count| count - 1);
            then(app, answer.map_err(failure))
        })?;
        self.stage.readings.update(|count| count + 1);
        Ok(())
    }

    /// Puts a word in the user's personal dictionary.
    pub fn add_personal_word(&self, word: &str) -> Result<()> {
        self.post(ADDRESS, &AddWord { word: word.to_owned() })
    }
}

impl<A: 'static> Window<A> {
    /// Tells the writing panel how to read what is written for this [entry](crate::window::Input::Entry).
    /// A template of more than 2 KB or so is left out.
    pub fn writing_rules(&self, translator: &Translator) -> Self {
        let mut plain = translator.clone();
        plain.template = None;
        let encodings = [translator, &plain]
            .into_iter()
            .filter_map(|rules| quire_protocols::encode(rules).ok());
        let mut fitting = encodings.filter(|bytes| bytes.len() <= quire_protocols::CHUNK);
        self.edit().set_writing_rules(fitting.next().unwrap_or_default());
        self.clone()
    }
}
