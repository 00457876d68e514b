use std::ops::Deref;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::guests::Guests;
use super::revert::Reverter;
use super::services::Services;
use super::undo::Undo;
use super::{Command, Data, Document};
use crate::storage::Storage;
use crate::toolkit::OptionSheet;
use crate::{Result, Session};

/// What a running document has from the framework. It is also its [`Session`]. Clones share it.
pub struct Context<D: 'static> {
    session: Session<D>,
    storage: Storage,
    pub(super) undo: Rc<Undo>,
    pub(super) services: Rc<Services<D>>,
    pub(super) reverter: Rc<Reverter>,
    pub(super) guests: Rc<Guests<D>>,
    sheet: OptionSheet<D>,
}

impl<D> Clone for Context<D> {
    fn clone(&self) -> Self {
        Self {
            session: self.session.clone(),
            storage: self.storage.clone(),
            undo: self.undo.clone(),
            services: self.services.clone(),
            reverter: self.reverter.clone(),
            guests: self.guests.clone(),
            sheet: self.sheet.clone(),
        }
    }
}

impl<D> Deref for Context<D> {
    type Target = Session<D>;

    fn deref(&self) -> &Session<D> {
        &self.session
    }
}

impl<D: Document> Context<D> {
    pub(super) fn new(session: &Session<D>, id: &str, storage: Storage) -> Result<Self> {
        Ok(Self {
            undo: Undo::open(&session.link, storage.journal())?,
            services: Services::follow(session, id)?,
            reverter: Rc::new(Reverter::new(storage.journal())),
            guests: Guests::new(),
            sheet: OptionSheet::new(session, "Options", Vec::new()),
            session: session.clone(),
            storage,
        })
    }

    /// The document's id, by which the [notebook](crate::objects::notebook) knows it.
    pub fn id(&self) -> &str {
        &self.services.document
    }

    /// The document's directory and journal.
    pub fn storage(&self) -> &Storage {
        &self.storage
    }

    /// The width and height, bars included, that the document will probably open at. Drawing for that
    /// spares it from drawing again when it is told its [geometry](crate::Window::on_geometry).
    pub fn expected_size(&self) -> (u32, u32) {
        Some(self.link.expected_size.get())
            .filter(|(width, _)| *width > 0)
            .unwrap_or(self.environment().size)
    }

    /// The folder `resources` that was installed with the app.
    pub fn resources(&self) -> Option<std::path::PathBuf> {
        std::env::var_os("QUIRE_RESOURCES").map(Into::into)
    }

    /// The value that is filed under `name`, or in a new document the default.
    pub fn data<T: Serialize + DeserializeOwned + Default + 'static>(
        &self,
        name: &str,
    ) -> Result<Data<T>> {
        Data::open(&self.undo, name, T::default, true)
    }

    /// The value that is filed under `name`, or in a new document `first`. That is filed only by
    /// a change or a [`set`](Data::set), so set one that is not the same each time, such as a date.
    pub fn data_or<T: Serialize + DeserializeOwned + 'static>(
        &self,
        name: &str,
        first: T,
    ) -> Result<Data<T>> {
        Data::open(&self.undo, name, || first, false)
    }

    /// Makes a type of command known. Do it in [`activate`](Document::activate), so that those
    /// performed by an earlier process can be undone.
    pub fn register<C: Command<D>>(&self) -> &Self {
        self.undo.register::<D, C>();
        self
    }

    /// Applies a command, and makes it something to undo.
    pub fn perform(&self, document: &mut D, command: &impl Command<D>) -> Result<()> {
        self.undo.perform(document, command)
    }

    /// Floats the option sheet, at the [card](Document::cards) of this name or else at the last shown.
    pub fn show_options(&self, document: &D, card: Option<&str>) {
        self.sheet.set_cards(document.cards(self)).show(document, card);
    }

    /// The sheet that shows the document's cards.
    pub fn option_sheet(&self) -> &OptionSheet<D> {
        &self.sheet
    }
}
