//! Write document apps for Quire.
//!
//! A document app implements [`Document`] and calls [`run`]. Quire starts it when the user turns to
//! one of its pages, and ends it when they turn away.
//!
//! All of an app's state is one value. Every handler gets it as `&mut`, and whatever the handlers
//! change is saved and shown, in one frame, when they return.
//!
//! ```no_run
#![doc = include_str!("../../../examples/counter/main.rs")]
//! ```
//!
//! | For | See |
//! |---|---|
//! | filing, undo, menus and option sheets | [`Context`], [`Data`], [`Menus`] |
//! | buttons, fields, lists, notes and the rest | [`toolkit`] |
//! | layout, drawing, ink and gestures | [`Window`], [`imagepoint`] |
//! | guests, links, finding and dragging | [`Embedding`], [`search`], [`Parcel`] |
//! | handwriting | [`writing`] |
//! | other processes | [`objects`] |
//! | large documents | [`storage`], [`Command`] |
//!
//! What this documentation does not show serves Quire's own shell, and may change in any release.

#![deny(missing_docs)]

mod backlog;
#[doc(hidden)]
pub mod desk;
mod document;
mod error;
mod exchange;
mod link;
#[doc(hidden)]
pub mod locker;
pub mod objects;
mod page;
#[doc(hidden)]
pub mod panel;
mod printout;
mod session;
pub mod storage;
pub mod toolkit;
mod transfer;
pub mod window;
pub mod writing;

pub use document::{Command, Context, Data, Document, Menus, Picked, Selection, Standard, run};
pub use error::{Error, Outcome, Result};
#[doc(hidden)]
pub use exchange::Exchange;
pub use exchange::Report;
pub use page::Page;
pub use printout::{PrintedPage, Printout};
pub use quire_gestures::Gesture;
pub use quire_imagepoint as imagepoint;
pub use quire_protocols::document::Embedding;
pub use quire_protocols::{Parcel, messages};
/// Bytes that serde writes as one string, as tokens and properties are.
pub use serde_bytes::ByteBuf;
pub use session::{Environment, Scheme, Session, Timer};
pub use transfer::{Carry, Dropped};
pub use window::{Align, Axis, Bounds, Flow, Geometry, Key, Origin, Phase, Pointer, Tool, Window};

/// What a document gives to be searched, and is asked to show and to change.
pub mod search {
    pub use quire_protocols::document::{Passage, Replacement, Target};
}
