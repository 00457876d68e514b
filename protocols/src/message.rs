//! Typed messages and their CBOR payloads.

use serde::Serialize;
use serde::de::DeserializeOwned;

/// A value that can be sent to an object in any process.
pub trait Message: Serialize + DeserializeOwned + 'static {
    /// A reverse-DNS name, such as `com.example.counter.add`.
    const NAME: &'static str;
    /// What the object answers with.
    type Reply: Serialize + DeserializeOwned + 'static;
}

/// The most bytes that a message or an answer may have.
pub const LARGEST_PAYLOAD: usize = 16 << 20;

/// Makes types messages: `messages! { Add: "com.example.add" => i64 }` gives `Add` that name and
/// that type of answer.
#[macro_export]
macro_rules! messages {
    ($($message:ty: $name:literal => $reply:ty),* $(,)?) => {$(
        impl $crate::Message for $message {
            const NAME: &'static str = $name;
            type Reply = $reply;
        }
    )*};
}

/// A value could not be turned into CBOR, or back.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PayloadError(String);

/// A value as CBOR.
pub fn encode(value: &impl Serialize) -> Result<Vec<u8>, PayloadError> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map_err(|error| PayloadError(error.to_string()))?;
    Ok(bytes)
}

/// A value from CBOR.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, PayloadError> {
    ciborium::from_reader(bytes).map_err(|error| match error {
        ciborium::de::Error::Semantic(_, problem) => PayloadError(problem),
        _ => PayloadError("it is not well-formed CBOR".to_owned()),
    })
}
