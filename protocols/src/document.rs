//! What a document and the notebook say to each other about guests, places, searching and files.
//!
//! A host knows each guest by a key, which stays the same when the host is copied. A place in a
//! document is a token, which only that document's app understands.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::messages;

/// A document inside another, as its host stores it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Embedding {
    /// Names the guest among those of its host.
    pub key: String,
    /// Whether it is open in place, and not an icon or a reference button.
    pub is_open: bool,
    /// Its width and height while it is open.
    pub size: [u32; 2],
}

impl Embedding {
    /// The size of an icon, and of a reference button.
    pub const CLOSED: [u32; 2] = [240, 44];
    /// The least size of an open one.
    pub const LEAST: [u32; 2] = [200, 120];

    /// One with this key.
    pub fn new(key: &str, is_open: bool, size: [u32; 2]) -> Self {
        Self { key: key.to_owned(), is_open, size }
    }

    /// The width and height that it takes now.
    pub fn extent(&self) -> [u32; 2] {
        if self.is_open { self.size } else { Self::CLOSED }
    }
}

/// A piece of a document, for Find and Spell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Passage {
    /// A paragraph or so of text.
    Text {
        /// Where it is.
        token: ByteBuf,
        /// What it says.
        text: String,
        /// Whether [`Replace`] can change it.
        is_editable: bool,
    },
    /// A sheet or so of handwriting.
    Ink {
        /// Where it is.
        token: ByteBuf,
        /// Each a list of `[x, y]`, in the order written, with y upward.
        strokes: Vec<Vec<[f32; 2]>>,
    },
    /// The guest with this key.
    Guest(String),
}

impl Passage {
    /// Some text.
    pub fn text(token: impl Into<Vec<u8>>, text: &str, is_editable: bool) -> Self {
        Self::Text { token: ByteBuf::from(token), text: text.to_owned(), is_editable }
    }

    /// Some ink.
    pub fn ink(token: impl Into<Vec<u8>>, strokes: Vec<Vec<[f32; 2]>>) -> Self {
        Self::Ink { token: ByteBuf::from(token), strokes }
    }
}

/// Something to show in a document. The answer is whether it is still there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Target {
    /// The place that the document gave in answer to [`MakeMark`].
    Mark(ByteBuf),
    /// Part of a passage of text.
    Text {
        /// The passage's.
        token: ByteBuf,
        /// Its first byte, and the one after its last.
        bytes: [usize; 2],
    },
    /// Part of a passage of ink.
    Ink {
        /// The passage's.
        token: ByteBuf,
        /// Left, bottom, right and top, measured as its strokes were.
        area: [f32; 4],
    },
    /// The guest with this key.
    Guest(String),
}

/// Asks a document for a lasting token of its selection, or else of the place that shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MakeMark {}

/// Asks a document to change passages of text, as one step to undo. The answer is how many it did.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Replace {
    /// Within one passage, later ones come first.
    pub replacements: Vec<Replacement>,
}

/// One change of a passage of text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Replacement {
    /// The passage's.
    pub token: ByteBuf,
    /// The byte at which `old` starts.
    pub at: usize,
    /// If this is no longer there, nothing is changed.
    pub old: String,
    /// What takes its place.
    pub new: String,
}

/// Tells a host that the user has opened, closed or resized a guest.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GuestChanged {
    /// How it now is.
    pub embedding: Embedding,
    /// A resize is still under way, so there is nothing to store yet.
    pub is_passing: bool,
}

/// Tells a host that the user has deleted a guest, or has moved it out of the host.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GuestRemoved {
    /// Its key.
    pub key: String,
}

/// Tells the notebook that something has become selected in the document that sends this.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TakeSelection {}

/// Tells a document that the selection is now another's.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Deselect {}

/// Tells the notebook whether the document that sends this has changes that the disk refuses. It is
/// kept running for as long as it has.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsaved {
    /// Whether it has.
    pub is_unsaved: bool,
}

/// Has the notebook show bad news from a document that has left the screen.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Warn {
    /// A line or two.
    pub news: String,
}

/// Tells the notebook where the document that sends this takes its messages.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Attend {
    /// An object's.
    pub address: String,
}

/// Has the user choose a new guest or link for the document that sends this. The answer may be none.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ChooseGuest {}

/// Makes what a parcel holds a guest of the document that sends this.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Adopt {
    /// The parcel's form of the type `application/x-quire-document`.
    pub ticket: ByteBuf,
    /// The host will not place it, so it goes in the cork margin.
    pub in_margin: bool,
}

/// Has the notebook fill a window with a guest, for as long as that window lasts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ShowGuest {
    /// Which, and how. One that was discarded comes back.
    pub embedding: Embedding,
    /// What the window's `offer` gave.
    pub token: String,
}

/// Moves a guest of the document that sends this to the Trash.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct DiscardGuest {
    /// Its key.
    pub key: String,
}

/// Has the user pick a file. The answer is its path, or none, and comes with the file, open to read.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OpenFile {
    /// What it is wanted for.
    pub title: String,
    /// In lower case, with no dot. If there are none, any file will do.
    pub extensions: Vec<String>,
}

/// Has the user say where a file is to go. The answer is its path, or none, and comes with the file,
/// open to write. One that was there still holds what it did.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CreateFile {
    /// With no dot.
    pub extension: String,
}

/// Shows the user an address, which they may copy or, if it is for the web or for mail, open.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OpenAddress {
    /// A URI.
    pub address: String,
}

messages! {
    OpenAddress: "org.quire.notebook.open-address" => (),
    OpenFile: "org.quire.notebook.open-file" => Option<String>,
    CreateFile: "org.quire.notebook.create-file" => Option<String>,
    Target: "org.quire.document.reveal" => bool,
    MakeMark: "org.quire.document.make-mark" => Option<ByteBuf>,
    Replace: "org.quire.document.replace" => usize,
    GuestChanged: "org.quire.document.guest-changed" => (),
    GuestRemoved: "org.quire.document.guest-removed" => (),
    Deselect: "org.quire.document.deselect" => (),
    TakeSelection: "org.quire.notebook.take-selection" => (),
    Unsaved: "org.quire.notebook.unsaved" => (),
    Warn: "org.quire.notebook.warn" => (),
    Attend: "org.quire.notebook.attend" => (),
    ChooseGuest: "org.quire.notebook.choose-guest" => Option<Embedding>,
    Adopt: "org.quire.notebook.adopt" => Embedding,
    ShowGuest: "org.quire.notebook.show-guest" => (),
    DiscardGuest: "org.quire.notebook.discard-guest" => (),
}
