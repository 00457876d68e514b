//! What is moved, copied or pasted.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// One thing in several forms, each named by a MIME type, the most faithful first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parcel(Vec<(String, ByteBuf)>);

impl Parcel {
    /// Plain text.
    pub const TEXT: &str = "text/plain;charset=utf-8";
    /// A picture.
    pub const PNG: &str = "image/png";
    /// Strokes: a `Scribble` of the SDK, in CBOR.
    pub const INK: &str = "application/x-quire-ink";
    /// A whole document, or a link to one: a ticket that the notebook honours.
    pub const DOCUMENT: &str = "application/x-quire-document";

    /// Plain text alone.
    pub fn of_text(text: &str) -> Self {
        Self::default().with(Self::TEXT, text)
    }

    /// With one more form.
    pub fn with(mut self, kind: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.0.push((kind.to_owned(), ByteBuf::from(bytes)));
        self
    }

    /// The types of its forms.
    pub fn kinds(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(kind, _)| kind.as_str())
    }

    /// Its form of one type.
    pub fn get(&self, kind: &str) -> Option<&[u8]> {
        self.0.iter().find(|(other, _)| other == kind).map(|(_, bytes)| &bytes[..])
    }

    /// Its plain text.
    pub fn text(&self) -> Option<String> {
        self.get(Self::TEXT).map(|bytes| String::from_utf8_lossy(bytes).into_owned())
    }
}
