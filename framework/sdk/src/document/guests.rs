//! Other documents inside this one. The notebook runs them, and draws their frames and icons.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use quire_protocols::Parcel;
use quire_protocols::document::{Adopt, ChooseGuest, DiscardGuest, Embedding, ShowGuest};
use serde_bytes::ByteBuf;

use super::{Context, Document};
use crate::objects::notebook::ADDRESS;
use crate::window::{Input, WeakWindow};
use crate::{Error, Outcome, Result, Window};

/// The user may take any time to choose.
const NO_LIMIT: Duration = Duration::from_secs(24 * 3600);

/// The windows that show guests now.
pub(super) struct Guests<D>(RefCell<Vec<(String, WeakWindow<D>)>>);

impl<D: 'static> Guests<D> {
    pub fn new() -> Rc<Self> {
        Rc::new(Self(RefCell::default()))
    }

    /// While the user drags a guest's corner, its window follows without a word to the app.
    pub fn resize(&self, embedding: &Embedding) {
        let [width, height] = embedding.extent();
        let windows = self.0.borrow();
        let window = windows
            .iter()
            .filter(|(key, _)| *key == embedding.key)
            .find_map(|(_, window)| window.upgrade());
        window.map(|window| window.width(width).height(height));
    }
}

/// A host stores an [`Embedding`] for each guest, wherever it likes among its own data, and shows it
/// with [`guest`](Self::guest). It hears of changes in [`Document::guest_changed`].
impl<D: Document> Context<D> {
    /// Pops up the menu of what can be embedded: documents, stationery and links. `then` gets what
    /// the user has made, to place and to store.
    pub fn choose_guest<R: Outcome>(
        &self,
        then: impl FnOnce(&mut D, Embedding) -> R + 'static,
    ) -> Result<()> {
        self.send(ADDRESS, &ChooseGuest {}, NO_LIMIT, move |document, answer| {
            answer?.map_or(Ok(()), |embedding| then(document, embedding).into_result())
        })
    }

    /// Takes in the document or link that a dropped or pasted parcel holds, and returns whether it
    /// holds one. `then` gets it, to place and to store. One that is moved within this document keeps
    /// its key, so `then` takes it from its old place too.
    pub fn adopt<R: Outcome>(
        &self,
        parcel: &Parcel,
        then: impl FnOnce(&mut D, Embedding) -> R + 'static,
    ) -> Result<bool> {
        self.take_in(parcel, false, then)
    }

    /// A window of the guest's [extent](Embedding::extent) that shows it, running for as long as it
    /// is in sight. Make a new one whenever the embedding changes, and keep none but the last.
    pub fn guest(&self, embedding: &Embedding) -> Window<D> {
        let ([width, height], session, shown) =
            (embedding.extent(), (**self).clone(), embedding.clone());
        let window = self.window("guest").width(width).height(height).input(Input::NoInk, true);
        window.offer(move |_, token| {
            session.post(ADDRESS, &ShowGuest { embedding: shown.clone(), token: token.to_owned() })
        });
        let mut windows = self.guests.0.borrow_mut();
        windows.retain(|(key, window)| *key != embedding.key && window.upgrade().is_some());
        windows.push((embedding.key.clone(), window.downgrade()));
        window
    }

    /// Moves a guest to the Trash, once this document has ceased to hold it. If it is
    /// [shown](Self::guest) again, as after an undo, it comes back.
    pub fn discard_guest(&self, key: &str) -> Result<()> {
        self.post(ADDRESS, &DiscardGuest { key: key.to_owned() })
    }

    pub(super) fn take_in<R: Outcome>(
        &self,
        parcel: &Parcel,
        in_margin: bool,
        then: impl FnOnce(&mut D, Embedding) -> R + 'static,
    ) -> Result<bool> {
        let Some(ticket) = parcel.get(Parcel::DOCUMENT).map(ByteBuf::from) else {
            return Ok(false);
        };
        let adopted = move |document: &mut D, answer: Result<_, _>| {
            then(document, answer.map_err(Error::from)?).into_result()
        };
        self.send(ADDRESS, &Adopt { ticket, in_margin }, NO_LIMIT, adopted).map(|()| true)
    }
}
