//! Quire's Wayland protocols, and the object messages that its own processes exchange.
//!
//! The XML files beside this crate's manifest are the reference.

pub mod document;
pub mod handwriting;
mod message;
pub mod notebook;
pub mod object;
mod parcel;
mod sealed;
pub mod session;

pub use message::{LARGEST_PAYLOAD, Message, PayloadError, decode, encode};
pub use parcel::Parcel;
pub use sealed::{LARGEST_SEALED, read_sealed_file, sealed_file};

/// The most bytes to put in one array or string, since a Wayland message holds 4 KB.
pub const CHUNK: usize = 3072;

/// As much of `text` as a Wayland string can carry, in at most `limit` bytes.
pub fn wire_text(text: &str, limit: usize) -> String {
    text[..text.floor_char_boundary(limit.min(CHUNK))].replace('\0', " ")
}

#[cfg(any(feature = "client", feature = "server"))]
macro_rules! bindings {
    ($side:ident, $generate:ident) => {
        bindings!(@one $side, $generate, windows, "quire-windows-v1.xml");
        bindings!(@one $side, $generate, messages, "quire-messages-v1.xml", windows);
        bindings!(@one $side, $generate, documents, "quire-documents-v1.xml", windows);
    };
    (@one $side:ident, $generate:ident, $name:ident, $file:tt $(, $needs:ident)?) => {
        #[allow(missing_docs, unused_imports, clippy::all, clippy::restriction, reason = "generated")]
        mod $name {
            use $side;
            $(use super::$needs::*;)?

            pub mod interfaces {
                $(use super::super::$needs::interfaces::*;)?
                wayland_scanner::generate_interfaces!($file);
            }
            use self::interfaces::*;
            // The scanner does not tell cargo which file it read.
            const _: &str = include_str!(concat!("../", $file));
            wayland_scanner::$generate!($file);
        }
    };
}

/// Bindings for clients.
#[cfg(feature = "client")]
pub mod client {
    bindings!(wayland_client, generate_client_code);
    pub use documents::{
        quire_document_v1, quire_locker_v1, quire_notebook_v1, quire_panel_v1, quire_process_v1,
    };
    pub use messages::quire_messages_v1;
    pub use windows::{quire_query_v1, quire_window_v1, quire_windows_v1};
}

/// Bindings for the compositor.
#[cfg(feature = "server")]
pub mod server {
    bindings!(wayland_server, generate_server_code);
    pub use documents::{
        quire_document_v1, quire_locker_v1, quire_notebook_v1, quire_panel_v1, quire_process_v1,
    };
    pub use messages::quire_messages_v1;
    pub use windows::{quire_query_v1, quire_window_v1, quire_windows_v1};
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wire_text_holds_whole_characters_and_no_nul() {
        assert_eq!(wire_text("a\0b🖋", 5), "a b");
        assert_eq!(wire_text(&"🖋".repeat(2000), usize::MAX).len(), CHUNK);
    }
}
