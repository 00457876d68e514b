//! The server's side of Quire's own protocols.

mod carrying;
mod clipboard;
mod documents;
mod environment;
mod exposure;
mod input_events;
mod kept_strokes;
mod limits;
mod messages;
mod notices;
mod pages;
mod panel;
mod window;
mod windows;

pub use carrying::Carrying;
pub use clipboard::{Clipboard, Contents, name_among, names_of, write_out};
pub use documents::Documents;
pub use environment::Environment;
pub use exposure::Exposures;
pub use messages::{Caller, Messages};
pub use pages::Pages;
pub use panel::Panel;
use quire_protocols::server::quire_document_v1::QuireDocumentV1;
use quire_protocols::server::quire_messages_v1::QuireMessagesV1;
use quire_protocols::server::quire_notebook_v1::QuireNotebookV1;
use quire_protocols::server::quire_panel_v1::QuirePanelV1;
use quire_protocols::server::quire_windows_v1::QuireWindowsV1;
use wayland_server::DisplayHandle;
pub use window::window_id;
pub use windows::{Names, Windows};

use crate::state::State;

pub fn advertise(display: &DisplayHandle) {
    display.create_global::<State, QuireWindowsV1, ()>(1, ());
    display.create_global::<State, QuireMessagesV1, ()>(1, ());
    display.create_global::<State, QuireDocumentV1, ()>(1, ());
    display.create_global::<State, QuireNotebookV1, ()>(1, ());
    display.create_global::<State, QuirePanelV1, ()>(1, ());
}
