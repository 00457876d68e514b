//! What the pen and fingers do to a document.

mod contact;
mod converting;
mod editing;
mod eraser;
mod fingers;
mod kit;
mod parcels;
mod selection;
mod shapes;
mod writing;

pub use contact::Contact;
pub use fingers::Fingers;
pub use kit::{HIGHLIGHTS, INKS, Kit, Tool};
pub use selection::{Grip, Selection};
