//! The messages that every object made with the SDK answers, unless its class answers them first.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::messages;

/// Something that an object lets other processes do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Capability {
    /// Send or post it anything at all.
    Send,
    /// Add and remove observers.
    Observe,
    /// Read and set its properties without its key.
    Properties,
    /// Destroy it without its key.
    Destroy,
    /// Something that a later version has added.
    #[serde(other)]
    Other,
}

/// Asks what an object is.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Describe {}

/// What an object is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Description {
    /// The name of its class, and then those of the ancestors.
    pub classes: Vec<String>,
    /// What other processes may do with it.
    pub capabilities: Vec<Capability>,
}

/// Has an object tell another of whatever it announces, until either is gone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Observe {
    /// The address to tell.
    pub observer: String,
    /// Its place among the observers, of whom 0 is told first. Without it, the last.
    pub index: Option<usize>,
}

/// Takes back [`Observe`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unobserve {
    /// The address that was being told.
    pub observer: String,
}

/// Asks for the bytes that are attached to an object under a name. There may be none.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GetProperty {
    /// A reverse-DNS name.
    pub name: String,
    /// The object's key.
    pub key: Option<String>,
}

/// Attaches at most 64 KiB to an object under a name. Nothing clears the property.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SetProperty {
    /// A reverse-DNS name.
    pub name: String,
    /// The bytes.
    pub value: ByteBuf,
    /// The object's key.
    pub key: Option<String>,
}

/// Asks an object to end, and is answered once it has.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Destroy {
    /// The object's key.
    pub key: Option<String>,
}

/// Tells observers that an object has changed, when there is no more to say.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Changed {
    /// Its address.
    pub object: String,
}

/// Tells observers that an object is being destroyed. It goes on answering until they have all
/// answered this, or for one second.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Ending {
    /// Its address.
    pub object: String,
}

messages! {
    Describe: "org.quire.object.describe" => Description,
    Observe: "org.quire.object.observe" => (),
    Unobserve: "org.quire.object.unobserve" => (),
    GetProperty: "org.quire.object.get-property" => ByteBuf,
    SetProperty: "org.quire.object.set-property" => (),
    Destroy: "org.quire.object.destroy" => (),
    Changed: "org.quire.object.changed" => (),
    Ending: "org.quire.object.ending" => (),
}
