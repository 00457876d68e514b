//! One document's part of the index.

use std::cell::OnceCell;

use memchr::memmem::Finder;
use quire_protocols::{decode, encode};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::{Piece, fold};

/// Its pieces stay encoded until a search needs them, which few of a large notebook's ever are.
#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    /// All of its text and readings, folded.
    words: ByteBuf,
    encoded: ByteBuf,
    pub has_unread_ink: bool,
    #[serde(skip)]
    pieces: OnceCell<Vec<Piece>>,
}

impl Summary {
    pub fn of(pieces: &[Piece], has_unread_ink: bool) -> Self {
        let lines = pieces.iter().flat_map(|piece| match piece {
            Piece::Text { text, .. } => vec![fold(text)],
            Piece::Ink { words, .. } => {
                words.iter().flat_map(|word| word.readings.clone()).collect()
            }
            Piece::Guest(_) => Vec::new(),
        });
        let words = ByteBuf::from(lines.collect::<Vec<_>>().join("\n"));
        let encoded = ByteBuf::from(encode(&pieces).unwrap_or_default());
        Self { words, encoded, has_unread_ink, pieces: OnceCell::new() }
    }

    /// False if no piece can have a hit for a query of these words.
    pub fn has_all(&self, words: &[Finder]) -> bool {
        words.iter().all(|word| word.find(&self.words).is_some())
    }

    pub fn pieces(&self) -> &[Piece] {
        self.pieces.get_or_init(|| {
            let mut pieces: Vec<Piece> = decode(&self.encoded).unwrap_or_default();
            pieces.iter_mut().for_each(Piece::prepare);
            pieces
        })
    }
}
