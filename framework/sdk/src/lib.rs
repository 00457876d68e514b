//! Write document apps for Quire.
//!
//! A document app implements [`Document`] and calls [`run`]. Quire starts it when the user turns to
//! one of its pages, and ends it when they turn away.
//!
//! All of an app's state is one value. Every handler gets it as `&mut`, and whatever the handlers
//! change is saved and shown, in one frame, when they return.
//!
//! ```no_run
//! use quire_sdk::storage::{Journal, Storage};
//! use quire_sdk::toolkit::Button;
//! use quire_sdk::{Document, Result, Session, Window};
//!
//! struct Counter {
//!     count: u32,
//!     journal: Journal,
//!     button: Button<Self>,
//! }
//!
//! impl Document for Counter {
//!     fn activate(session: &Session<Self>, storage: Storage) -> Result<Self> {
//!         let journal = storage.journal();
//!         let count = journal.last(0)?.map_or(0, |(_, count)| count);
//!         let button = Button::text(session, &count.to_string());
//!         button.on_press(|counter: &mut Self| {
//!             counter.count += 1;
//!             counter.button.window().text(&counter.count.to_string());
//!             counter.journal.append(0, &counter.count).map(drop)
//!         });
//!         Ok(Self { count, journal, button })
//!     }
//!
//!     fn open(&mut self) -> Result<Window<Self>> {
//!         Ok(self.button.window())
//!     }
//! }
//!
//! fn main() -> Result<()> {
//!     quire_sdk::run::<Counter>()
//! }
//! ```

pub mod desk;
mod document;
mod error;
mod exchange;
mod link;
pub mod locker;
pub mod objects;
mod page;
mod printout;
mod session;
pub mod storage;
pub mod toolkit;
pub mod window;

pub use document::{Document, run};
pub use error::{Error, Outcome, Result};
pub use exchange::{Exchange, Report};
pub use page::Page;
pub use printout::{PrintedPage, Printout};
pub use quire_imagepoint as imagepoint;
pub use session::{Environment, Session, Timer};
pub use window::{Align, Axis, Bounds, Flow, Geometry, Key, Origin, Phase, Pointer, Tool, Window};
