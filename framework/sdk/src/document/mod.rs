//! What a type of document is, and what the framework gives it.

mod attendant;
mod context;
mod data;
mod files;
mod guests;
mod life;
mod menus;
mod revert;
mod saving;
mod services;
mod standard;
mod undo;
mod versions;

pub use context::Context;
pub use data::Data;
pub use files::Picked;
pub use life::run;
pub use menus::Menus;
pub use standard::Standard;
pub use undo::Command;

use crate::imagepoint::Size;
use crate::search::{Passage, Replacement, Target};
use crate::storage::Storage;
use crate::toolkit::Card;
use crate::{Embedding, Printout, Result, Window};

/// A type of document.
///
/// The process is activated once, opened and closed as the user turns to it and away, and then
/// ends. There is no step for saving: whatever is in a [`Data`] or the journal is saved.
pub trait Document: Sized + 'static {
    /// Loads the document. What this changes, as in a new one, is no step to undo.
    fn activate(context: &Context<Self>) -> Result<Self>;

    /// Comes on screen, in the window that it returns.
    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>>;

    /// Leaves the screen. Unless the document is hot, its process then ends. The notebook shows the
    /// user an [`Error::App`](crate::Error::App) from here.
    fn close(&mut self) -> Result<()> {
        Ok(())
    }

    /// Adds to the standard menus, or changes them, each time that the document opens.
    fn menus(&self, _menus: &mut Menus<Self>) {}

    /// The cards of its option sheet, as things now stand.
    fn cards(&self, _context: &Context<Self>) -> Vec<Card<Self>> {
        Vec::new()
    }

    /// What is selected in it.
    fn selection(&self) -> Selection {
        Selection::None
    }

    /// Lets go of what is selected. The desktop has one selection, and another document has taken it.
    fn deselect(&mut self) {}

    /// Draws the whole document from its storage, with no desktop running. Without this, it prints
    /// as it was last seen. An installed app that has it says `prints = true` in its manifest.
    fn print(_storage: Storage) -> Result<Printout> {
        Ok(Printout::default())
    }

    /// The same on pages of this size, for a document that can flow. They need no margins.
    fn flow(storage: Storage, _page: Size) -> Result<Printout> {
        Self::print(storage)
    }

    /// All that can be found in the document, in the order of reading, with no desktop running.
    /// Without this, that is the strings in its [`Data`]. An installed app says `searches = true` in
    /// its manifest.
    fn passages(storage: Storage) -> Result<Vec<Passage>> {
        attendant::strings_in_data(&storage)
    }

    /// Scrolls to a place and marks it out. Returns whether it is still there.
    fn reveal(&mut self, target: &Target) -> Result<bool> {
        Ok(!matches!(target, Target::Guest(_)))
    }

    /// A token for what is selected, or else for the place in view. A link stores it, so
    /// [`reveal`](Self::reveal) must find it after any edits, and in later versions of the app.
    fn mark(&mut self) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }

    /// Changes editable passages, and returns how many it has changed.
    fn replace(&mut self, _replacements: &[Replacement]) -> Result<usize> {
        Ok(0)
    }

    /// The user has opened, closed or resized a [guest](Context::guest), or with `None` taken it away.
    fn guest_changed(&mut self, _key: &str, _now: Option<&Embedding>) -> Result<()> {
        Ok(())
    }
}

/// What is selected in a document, which decides whether Move, Copy and Delete are enabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// Nothing.
    None,
    /// Something that can only be copied.
    ReadOnly,
    /// Something that can be moved and deleted too.
    Editable,
}
