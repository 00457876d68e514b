//! The messages that the notebook shell answers. Documents may send only [`Turn`].

use std::ffi::OsString;

use serde::{Deserialize, Serialize};

use crate::Message;

/// The address of the notebook.
pub const ADDRESS: &str = "org.quire.notebook";

/// Creates a document, and answers with its id.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Create {
    /// Its type.
    pub app: String,
    /// The section to file it in, at the end.
    pub parent: Option<String>,
    /// Its name, if not the type's default.
    pub name: Option<String>,
}

impl Message for Create {
    const NAME: &'static str = "org.quire.notebook.create";
    type Reply = String;
}

/// Turns to a page, and answers once it has drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Turn {
    /// A document's id, or `contents`.
    pub page: String,
}

impl Message for Turn {
    const NAME: &'static str = "org.quire.notebook.turn";
    type Reply = ();
}

/// Starts an ordinary Wayland program, and answers once its window is the current page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    /// The program and its arguments.
    pub command: Vec<OsString>,
    /// Its working directory.
    pub directory: OsString,
    /// Its environment, but for the variables that name a display.
    pub environment: Vec<(OsString, OsString)>,
}

impl Message for Run {
    const NAME: &'static str = "org.quire.notebook.run";
    type Reply = ();
}
