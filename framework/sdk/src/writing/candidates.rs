use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Translation;
use super::mending::{Reading, strip};
use crate::{Outcome, Session, Window};

/// The other readings of what was last written, where one tap mends a word. A [`Field`] and a
/// [`Pad`] have their own; this is for an editor that takes ink on [`ScratchPaper`].
///
/// [`Field`]: crate::toolkit::Field
/// [`Pad`]: super::Pad
/// [`ScratchPaper`]: super::ScratchPaper
pub struct Candidates<A> {
    session: Session<A>,
    row: Window<A>,
    strip: Window<A>,
    state: Rc<State>,
}

#[derive(Default)]
struct State {
    reading: RefCell<Reading>,
    is_mending: Cell<bool>,
}

impl<A: 'static> Candidates<A> {
    /// A strip that is hidden until something is offered.
    pub fn new(session: &Session<A>) -> Self {
        let (row, strip) = strip(session);
        Self { session: session.clone(), row, strip: strip.visible(false), state: Rc::default() }
    }

    /// The window to put in a parent.
    pub fn window(&self) -> Window<A> {
        self.strip.clone()
    }

    /// Shows each word's candidates. After each choice `mend` gets all of the text as it is now to
    /// be, with a line break between its lines.
    pub fn offer<R: Outcome>(
        &self,
        translation: &Translation,
        mend: impl Fn(&mut A, &str) -> R + 'static,
    ) {
        self.withdraw();
        let (state, mend) = (self.state.clone(), Rc::new(mend));
        let mut reading = self.state.reading.borrow_mut();
        reading.update(translation);
        reading.offer(&self.session, &self.row, move |app, word, candidate| {
            state.reading.borrow_mut().choose(word, candidate);
            let text = state.reading.borrow().lines();
            state.is_mending.set(true);
            let outcome = mend(app, &text).into_result();
            state.is_mending.set(false);
            outcome
        });
        self.strip.visible(!reading.is_empty());
    }

    /// Hides the strip, and has the user's choices learnt. Call it at every edit: one that `mend`
    /// makes does not count.
    pub fn withdraw(&self) {
        if !self.state.is_mending.get() && !self.state.reading.borrow().is_empty() {
            self.state.reading.take().teach(&self.session).ok();
            self.strip.visible(false);
        }
    }
}
