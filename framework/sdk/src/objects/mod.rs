//! Objects, and the messages that reach them from any process.
//!
//! A message is a type that implements [`Message`]. It can be [called](Object::call) on an object of
//! this process, [posted](crate::Session::post) or [sent](crate::Session::send). A send never blocks:
//! its handler runs when the answer comes, and meanwhile the app goes on serving messages, so two
//! apps that send to each other cannot deadlock.
//!
//! ```no_run
//! use quire_sdk::objects::{Call, Class, Object};
//! use serde::{Deserialize, Serialize};
//!
//! #[derive(Serialize, Deserialize)]
//! struct Add(i64);
//! quire_sdk::messages! { Add: "com.example.tally.add" => i64 }
//!
//! fn serve(session: &quire_sdk::Session<i64>) -> Object<i64> {
//!     let tally = Class::new("com.example.tally").on(|sum: &mut i64, Add(more), call: Call<_>| {
//!         *sum += more;
//!         call.answer(sum)
//!     });
//!     session.well_known_object("com.example.tally").of(&tally)
//! }
//! ```

mod call;
mod class;
mod object;
mod post;
mod root;

pub use call::Call;
pub use class::Class;
pub use object::Object;
pub(crate) use post::Post;
pub use post::Watch;
pub use quire_protocols::{Message, notebook, object as standard};

pub use quire_protocols::{PayloadError, decode, encode};

/// Why a send got no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SendError {
    /// Nobody has claimed the address.
    #[error("there is no such object")]
    NoObject,
    /// The receiver ended before it answered.
    #[error("the receiver ended before it answered")]
    PeerGone,
    /// The receiver took too long.
    #[error("the receiver did not answer in time")]
    TimedOut,
    /// The receiver does not know the message, or one side could not read the other's payload.
    #[error("the message was not understood: {0}")]
    NotUnderstood(String),
    /// The receiver could not or would not do it.
    #[error("{0}")]
    Refused(String),
}

impl From<SendError> for crate::Error {
    fn from(error: SendError) -> Self {
        Self::App(error.to_string())
    }
}

/// How far a message rises through the window tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// Through this app's windows only.
    ThisProcess,
    /// Through those of its hosts too.
    Root,
}

/// Who sent a message, as the compositor vouches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sender {
    /// Any client of the desktop's socket.
    Program,
    /// The document with this id.
    Document(String),
    /// The notebook shell.
    Shell,
    /// The receiver's own process.
    Itself,
}
