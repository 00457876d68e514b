//! A window's retained segments. Erasing and copying cut them into clipped pieces, which keeps
//! them vectors: they stay sharp at any scale, and still print.

use std::any::Any;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use quire_imagepoint::{DisplayList, Rect};

use super::Toned;
use crate::scene::Flattened;
use crate::{Bounds, PerAxis};

/// Erasing and copying may cut a drawing into this many more pieces than it has segments.
const MOST_CUTS: usize = 1 << 16;

/// A value that is kept for as long as any part of a list is, so that its giver can keep count.
pub type Lease = Arc<dyn Any + Send + Sync>;

#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub segment: Toned,
    /// The segment's, kept here so that one which is out of sight need not be looked at.
    bounds: Rect,
    pub shift: PerAxis<i64>,
    /// From the window's origin, and not subject to `shift`.
    pub clip: Option<Bounds>,
    _lease: Option<Lease>,
}

impl Piece {
    pub fn may_show_in(&self, view: Rect) -> bool {
        self.shift != PerAxis::default() || self.bounds.touches(view)
    }

    /// Whole pixels that hold all that it paints.
    fn reach(&self) -> Bounds {
        let rect = self.bounds.grown(2.0);
        let reach = Bounds::from_edges(
            rect.left as i64,
            rect.bottom as i64,
            rect.right as i64,
            rect.top as i64,
        )
        .moved(self.shift);
        self.clip.map_or(reach, |clip| reach.within(clip))
    }
}

/// By key, and then by a count among the pieces of one segment.
#[derive(Debug, Default)]
pub(crate) struct Drawing {
    pieces: BTreeMap<(u64, u64), Piece>,
    cuts: u64,
    /// Its items as they were last put in a scene, if they were many.
    pub flattened: RefCell<Option<Box<Flattened>>>,
}

impl Drawing {
    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.values()
    }

    pub fn forget_palette(&mut self) {
        self.flattened.take();
        self.pieces.values_mut().for_each(|piece| piece.segment.forget_palette());
    }

    pub fn draw(&mut self, list: DisplayList, lease: Option<Lease>) {
        self.flattened.take();
        for (key, segment) in list.into_segments() {
            self.pieces.extract_if((key, 0)..=(key, u64::MAX), |_, _| true).for_each(drop);
            if let Some(bounds) = segment.bounds() {
                let (segment, shift, lease) =
                    (Toned::new(segment), PerAxis::default(), lease.clone());
                self.pieces
                    .insert((key, 0), Piece { segment, bounds, shift, clip: None, _lease: lease });
            }
        }
    }

    /// Returns whether the drawing was kept. One cut into too many pieces is dropped whole.
    pub fn erase(&mut self, rect: Bounds) -> bool {
        self.flattened.take();
        let cut: Vec<_> =
            self.pieces.extract_if(.., |_, piece| !piece.reach().within(rect).is_empty()).collect();
        for ((key, _), piece) in cut {
            piece
                .reach()
                .without(rect)
                .for_each(|rest| self.add(key, Piece { clip: Some(rest), ..piece.clone() }));
        }
        let is_kept = self.pieces.keys().filter(|(_, count)| *count > 0).count() <= MOST_CUTS;
        if !is_kept {
            self.pieces.clear();
        }
        is_kept
    }

    /// Returns whether the drawing was kept.
    pub fn copy(&mut self, source: Bounds, travel: PerAxis<i64>) -> bool {
        let copy = |(&(key, _), piece): (&(u64, u64), &Piece)| {
            let part = Some(piece.reach().within(source)).filter(|part| !part.is_empty())?;
            Some((
                key,
                Piece {
                    shift: piece.shift + travel,
                    clip: Some(part.moved(travel)),
                    ..piece.clone()
                },
            ))
        };
        let copies: Vec<_> = self.pieces.iter().filter_map(copy).collect();
        let is_kept = self.erase(source.moved(travel));
        copies.into_iter().filter(|_| is_kept).for_each(|(key, piece)| self.add(key, piece));
        is_kept
    }

    fn add(&mut self, key: u64, piece: Piece) {
        self.cuts += 1;
        self.pieces.insert((key, self.cuts), piece);
    }
}
