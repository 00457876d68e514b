//! Every byte that was ever written, in reading order, deleted ones too.
//!
//! Edits name bytes by their ids, so they mean the same whatever else has happened to the text.
//! Readers use offsets, which count only the bytes that show.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Style;
use super::record::{EDGE, Id, Place, Span};

const LONGEST_PIECE: usize = 512;
const MOST_PIECES: usize = 64;

/// Neighbouring bytes that have consecutive ids and the same state.
pub struct Piece {
    id: Id,
    text: String,
    has_break: bool,
    pub style: Style,
    /// How many deletions stand against it. Two devices can each have made one.
    pub deletions: u32,
}

impl Piece {
    fn new(id: Id, text: String, style: Style, deletions: u32) -> Self {
        Self { id, has_break: text.contains('\n'), text, style, deletions }
    }

    pub fn span(&self) -> Span {
        Span(self.id, self.text.len() as u64)
    }

    fn shown(&self) -> &str {
        if self.deletions == 0 { &self.text } else { "" }
    }

    /// Its characters that start in a range, given its own offset.
    fn within(&self, at: usize, range: &Range<usize>) -> Option<Stretch<'_>> {
        let (shown, style) = (self.shown(), self.style);
        let [start, end] =
            [range.start, range.end].map(|edge| shown.ceil_char_boundary(edge.saturating_sub(at)));
        let id = self.id + start as u64;
        (start < end).then(|| Stretch { at: at + start, id, text: &shown[start..end], style })
    }
}

/// Some pieces, and enough about them to step over them.
#[derive(Default)]
struct Chunk {
    key: usize,
    pieces: Vec<Piece>,
    len: usize,
    has_break: bool,
}

/// Bytes that show, in one style.
#[derive(Clone, Copy)]
pub struct Stretch<'a> {
    pub at: usize,
    pub id: Id,
    pub text: &'a str,
    pub style: Style,
}

pub struct Weave {
    chunks: Vec<Chunk>,
    /// The key of each piece's chunk.
    homes: BTreeMap<Id, usize>,
    /// The index of each chunk, by its key.
    indices: Vec<usize>,
    len: usize,
}

impl Default for Weave {
    fn default() -> Self {
        Self { chunks: vec![Chunk::default()], homes: BTreeMap::new(), indices: vec![0], len: 0 }
    }
}

impl Weave {
    pub fn len(&self) -> usize {
        self.len
    }

    /// The whole characters that start in a range.
    pub fn stretches(&self, range: Range<usize>) -> impl Iterator<Item = Stretch<'_>> {
        let (first, start) = self.chunk_at(range.start);
        let end = range.end;
        placed(self.chunks[first..].iter().flat_map(|chunk| &chunk.pieces), start)
            .take_while(move |(at, _)| *at < end)
            .filter_map(move |(at, piece)| piece.within(at, &range))
    }

    /// The id of the byte that shows at an offset.
    pub fn id_at(&self, offset: usize) -> Option<Id> {
        let (chunk, start) = self.chunk_at(offset);
        placed(&self.chunks[chunk].pieces, start)
            .find(|(at, piece)| offset - at < piece.shown().len())
            .map(|(at, piece)| piece.id + (offset - at) as u64)
    }

    /// Where a byte is: an empty range if it has been deleted.
    pub fn place_of(&self, id: Id) -> Option<Range<usize>> {
        let (chunk, index) = self.holding(id)?;
        let start = self.chunks[..chunk].iter().map(|chunk| chunk.len).sum();
        let (at, piece) = placed(&self.chunks[chunk].pieces, start).nth(index)?;
        let byte = at + (id - piece.id) as usize;
        Some(if piece.deletions == 0 { byte..byte + 1 } else { at..at })
    }

    pub fn shows(&self, id: Id) -> bool {
        self.holding(id)
            .is_some_and(|(chunk, index)| self.chunks[chunk].pieces[index].deletions == 0)
    }

    /// The first paragraph break at or after an offset.
    pub fn break_from(&self, offset: usize) -> Option<usize> {
        let (first, mut start) = self.chunk_at(offset);
        self.chunks[first..].iter().find_map(|chunk| {
            start += chunk.len;
            chunk
                .breaking(start - chunk.len, offset..usize::MAX)
                .find_map(|(at, text)| Some(at + text.find('\n')?))
        })
    }

    /// The last paragraph break before an offset.
    pub fn break_before(&self, offset: usize) -> Option<usize> {
        let (last, start) = self.chunk_at(offset);
        let mut start = start + self.chunks[last].len;
        self.chunks[..=last].iter().rev().find_map(|chunk| {
            start -= chunk.len;
            chunk
                .breaking(start, 0..offset)
                .filter_map(|(at, text)| Some(at + text.rfind('\n')?))
                .last()
        })
    }

    /// Returns whether it was done, which it is not if any of the ids is taken.
    pub fn insert(&mut self, id: Id, place: Place, text: &str, style: Style) -> bool {
        let is_free =
            |end: Id| self.holding(id).is_none() && self.homes.range(id..end).next().is_none();
        if id == EDGE || text.is_empty() || !id.checked_add(text.len() as u64).is_some_and(is_free)
        {
            return false;
        }
        let (chunk, index) = self.gap(place);
        let Chunk { key, pieces, .. } = &mut self.chunks[chunk];
        let goes_on = |last: &&mut Piece| {
            (last.span().end(), last.style, last.deletions) == (id, style, 0)
                && last.text.len() + text.len() <= LONGEST_PIECE
        };
        if let Some(last) = pieces[..index].last_mut().filter(goes_on) {
            last.text.push_str(text);
            last.has_break |= text.contains('\n');
        } else {
            let mut start = 0;
            let new = std::iter::from_fn(|| {
                let end = text.floor_char_boundary(start + LONGEST_PIECE);
                let start =
                    Some(std::mem::replace(&mut start, end)).filter(|start| *start < end)?;
                self.homes.insert(id + start as u64, *key);
                Some(Piece::new(id + start as u64, text[start..end].to_owned(), style, 0))
            });
            pieces.splice(index..index, new);
        }
        self.settle(chunk);
        true
    }

    /// Has `change` alter the pieces that make up a span.
    pub fn alter(&mut self, span: Span, mut change: impl FnMut(&mut Piece)) {
        for edge in [span.0, span.end()] {
            self.cut(edge).inspect(|(chunk, _)| self.settle(*chunk));
        }
        let ids: Vec<Id> = self.homes.range(span.0..span.end()).map(|(id, _)| *id).collect();
        for id in ids {
            if let Some((chunk, index)) = self.holding(id) {
                change(&mut self.chunks[chunk].pieces[index]);
                self.settle(chunk);
            }
        }
    }

    /// The chunk that holds an offset, or else the last, and the offset of its start.
    fn chunk_at(&self, offset: usize) -> (usize, usize) {
        let (mut index, mut start) = (0, 0);
        while index + 1 < self.chunks.len() && start + self.chunks[index].len <= offset {
            start += self.chunks[index].len;
            index += 1;
        }
        (index, start)
    }

    /// The chunk and the piece with the greatest id up to this one.
    fn nearest(&self, id: Id) -> Option<(usize, usize)> {
        let (first, key) = self.homes.range(..=id).next_back()?;
        let chunk = self.indices[*key];
        Some((chunk, self.chunks[chunk].pieces.iter().position(|piece| piece.id == *first)?))
    }

    fn holding(&self, id: Id) -> Option<(usize, usize)> {
        self.nearest(id)
            .filter(|&(chunk, index)| id < self.chunks[chunk].pieces[index].span().end())
    }

    /// Makes a piece start at this id, and returns where that is.
    fn cut(&mut self, id: Id) -> Option<(usize, usize)> {
        let (chunk, index) = self.holding(id)?;
        Some(self.split(chunk, index, id))
    }

    fn split(&mut self, chunk: usize, index: usize, id: Id) -> (usize, usize) {
        let Chunk { key, pieces, .. } = &mut self.chunks[chunk];
        let piece = &mut pieces[index];
        let length = piece.text.ceil_char_boundary((id - piece.id) as usize);
        if (1..piece.text.len()).contains(&length) {
            let (id, text) = (piece.id + length as u64, piece.text.split_off(length));
            piece.has_break = piece.text.contains('\n');
            let rest = Piece::new(id, text, piece.style, piece.deletions);
            pieces.insert(index + 1, rest);
            self.homes.insert(id, *key);
        }
        (chunk, index + usize::from(length > 0))
    }

    /// Where to insert. A neighbour can be missing, when its record is damaged or another device
    /// has reverted it: the text then follows what was written just before that, or else comes last.
    fn gap(&mut self, place: Place) -> (usize, usize) {
        const SAME_WRITER: u64 = 1 << 24;
        let found = match place {
            Place::After(EDGE) => Some((0, 0)),
            Place::After(id) => self
                .nearest(id)
                .filter(|&(chunk, index)| id - self.chunks[chunk].pieces[index].id < SAME_WRITER)
                .map(|(chunk, index)| self.split(chunk, index, id.saturating_add(1))),
            Place::Before(id) => self.cut(id),
        };
        let last = self.chunks.len() - 1;
        found.unwrap_or((last, self.chunks[last].pieces.len()))
    }

    /// Counts a chunk again, and divides it if it has grown too long.
    fn settle(&mut self, index: usize) {
        let count = self.chunks.len();
        while self.chunks[index].pieces.len() > MOST_PIECES {
            let (pieces, key) = (&mut self.chunks[index].pieces, self.indices.len());
            let pieces = pieces.split_off(pieces.len() - MOST_PIECES / 2);
            self.homes.extend(pieces.iter().map(|piece| (piece.id, key)));
            self.chunks.insert(index + 1, Chunk { key, pieces, ..Chunk::default() });
            self.indices.push(0);
        }
        let added = self.chunks.len() - count;
        for chunk in &mut self.chunks[index..=index + added] {
            self.len -= chunk.len;
            chunk.len = chunk.pieces.iter().map(|piece| piece.shown().len()).sum();
            chunk.has_break =
                chunk.pieces.iter().any(|piece| piece.has_break && piece.deletions == 0);
            self.len += chunk.len;
        }
        if added > 0 {
            (0..)
                .zip(&self.chunks)
                .skip(index)
                .for_each(|(at, chunk)| self.indices[chunk.key] = at);
        }
    }
}

impl Chunk {
    /// What shows within a range of its pieces that have paragraph breaks, each with its offset.
    fn breaking(&self, start: usize, range: Range<usize>) -> impl Iterator<Item = (usize, &str)> {
        placed(if self.has_break { &self.pieces[..] } else { &[] }, start)
            .filter(|(_, piece)| piece.has_break)
            .filter_map(move |(at, piece)| piece.within(at, &range))
            .map(|stretch| (stretch.at, stretch.text))
    }
}

/// Each piece with its offset.
fn placed<'a>(
    pieces: impl IntoIterator<Item = &'a Piece>,
    start: usize,
) -> impl Iterator<Item = (usize, &'a Piece)> {
    pieces.into_iter().scan(start, |next, piece| {
        Some((std::mem::replace(next, *next + piece.shown().len()), piece))
    })
}
