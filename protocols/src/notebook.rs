//! The messages that the notebook shell answers, and those that it tells its observers.
//!
//! Of these a document may send only [`Turn`], [`Describe`], [`ListServices`], [`Execute`] and
//! [`OfferService`], and may name no other document in any but the first.

use std::ffi::OsString;

use serde::{Deserialize, Serialize};

use crate::messages;

/// The address of the notebook.
pub const ADDRESS: &str = "org.quire.notebook";

/// Creates a document, and answers with its id.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Create {
    /// Its type.
    pub app: String,
    /// The section to file it in, at the end, or the document to embed it in.
    pub parent: Option<String>,
    /// Its name, if not the type's default.
    pub name: Option<String>,
    /// The name of the type's stationery to copy, if it is not to be blank.
    pub stationery: Option<String>,
}

impl Create {
    /// A blank document of this type, at the end of the notebook.
    pub fn new(app: &str) -> Self {
        Self { app: app.to_owned(), ..Self::default() }
    }
}

/// Reads the notebook's directories again, after another process has added to them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rescan {}

/// Turns to a page, and answers once it has drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Turn {
    /// A document's id, or `contents`.
    pub page: String,
}

/// Gives a document another name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Rename {
    /// The document.
    pub id: String,
    /// Any text.
    pub name: String,
}

/// Moves a document with all that is in it, out of the Trash too. Answers with its name, which is a
/// fresh one if its new parent already had that.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Move {
    /// The document.
    pub id: String,
    /// Its new parent, or none for the top of the notebook.
    pub parent: Option<String>,
}

/// Copies a document with all that is in it, and answers with the copy's id.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Duplicate {
    /// The document.
    pub id: String,
    /// The copy's parent, or none for the top of the notebook.
    pub parent: Option<String>,
}

/// Moves a document, with all that is in it, to the Trash.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Delete {
    /// The document.
    pub id: String,
}

/// Asks about a document.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Describe {
    /// The document.
    pub id: String,
}

/// What the notebook knows of a document.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// Its name.
    pub name: String,
    /// Its type.
    pub app: String,
    /// The section or document that it is in.
    pub parent: Option<String>,
    /// The documents in it, in order.
    pub children: Vec<String>,
    /// Its page number, unless it is embedded.
    pub page: Option<usize>,
    /// Whether it has a process.
    pub is_active: bool,
    /// Whether it is on screen.
    pub is_open: bool,
    /// Whether it is on screen in a floating frame.
    pub is_floating: bool,
    /// Whether its process lives on when the user turns away.
    pub is_hot: bool,
    /// Whether it has a tab.
    pub has_tab: bool,
}

/// Asks what can be done with a document by others than its app.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ListServices {
    /// The document.
    pub id: String,
}

/// A command that a manager carries out on documents.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Service {
    /// A word for the notebook's own, such as `print`; else a reverse-DNS name.
    pub id: String,
    /// What menus call it.
    pub name: String,
    /// Whether it is on, if it is of the kind that can be.
    pub is_checked: Option<bool>,
}

/// Has a service carried out. The notebook passes it on to whoever offered the service.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Execute {
    /// The service's id.
    pub service: String,
    /// The ids of the documents to act on.
    pub documents: Vec<String>,
}

/// Puts a service in the Document menu of every document, until its manager is gone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OfferService {
    /// A reverse-DNS name.
    pub id: String,
    /// What menus call it.
    pub name: String,
    /// The object that is sent [`Execute`].
    pub manager: String,
}

/// What the notebook tells its observers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    /// What has happened.
    pub event: Event,
    /// The id of the document, app or service that it has happened to.
    pub id: String,
}

/// Something that has happened in the notebook.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Event {
    /// A document was made, blank or as a copy.
    Created,
    /// It went to the Trash.
    Deleted,
    /// It has another parent.
    Moved,
    /// Its name, its tab or its being hot has changed.
    Changed,
    /// It came on screen.
    Opened,
    /// It left the screen.
    Closed,
    /// An app was installed.
    AppInstalled,
    /// An app was removed.
    AppRemoved,
    /// A service was offered, or has gone.
    Services,
    /// Something that a later version has added.
    #[serde(other)]
    Other,
}

/// Starts an ordinary Wayland program, and answers once its window is the current page.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[doc(hidden)]
pub struct Run {
    /// The program and its arguments.
    pub command: Vec<OsString>,
    /// Its working directory.
    pub directory: OsString,
    /// Its environment, but for the variables that name a display.
    pub environment: Vec<(OsString, OsString)>,
}

messages! {
    Create: "org.quire.notebook.create" => String,
    Turn: "org.quire.notebook.turn" => (),
    Rename: "org.quire.notebook.rename" => (),
    Move: "org.quire.notebook.move" => String,
    Duplicate: "org.quire.notebook.duplicate" => String,
    Delete: "org.quire.notebook.delete" => (),
    Rescan: "org.quire.notebook.rescan" => (),
    Describe: "org.quire.notebook.describe" => Description,
    ListServices: "org.quire.notebook.list-services" => Vec<Service>,
    Execute: "org.quire.notebook.execute" => (),
    OfferService: "org.quire.notebook.offer-service" => (),
    Notice: "org.quire.notebook.notice" => (),
    Run: "org.quire.notebook.run" => (),
}
