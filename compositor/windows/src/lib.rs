//! The window system, with no Wayland in it.
//!
//! What a client can rely on:
//!
//! - A window's pixels stay inside it and inside every ancestor, whoever owns them.
//! - A parent has the last word on its children's geometry.
//! - Changes only mark the [`Tree`] dirty. One episode ([`Tree::lay_out`]) then settles every
//!   process's windows together, so a half-finished layout is never shown.
//! - Scrolling, exposure and ink need no answer from the window's owner.
//!
//! A frame is made in three steps: the tree is flattened to a [`Scene`], which owns all it needs
//! and so can leave the event loop; a [`TileCache`] turns it into a [`Picture`]; and the compositor
//! shows that picture's tiles with the [`Acetate`]'s live ink among them.

mod acetate;
mod budget;
mod geometry;
mod layout;
mod paint;
mod routing;
mod scene;
mod still;
mod tiles;
mod tree;
mod window;

pub use acetate::{Acetate, StrokeId};
pub use budget::LONGEST_PAINTING;
pub use geometry::{Axis, Bounds, Insets, PerAxis};
pub use layout::{
    Align, Constraint, Count, Edge, Layout, LayoutError, Order, PopupPlace, Reference, Relation,
    Rules, ScrollStep, Source, Spare, Table, TrackSize, Tracks, Unit,
};
pub use paint::{BorderLine, Caret, CopyFlags, Edges, Label, Lease, Look, Notches, SystemFont};
pub use routing::{
    Answer, Chord, Device, Event, GestureInk, GrabFlags, Injection, InputFlags, Key, KeyPhase,
    KeyUse, Phase, Pointer, Role, Routed, Router, Timing, Tool, Verdict,
};
pub use scene::{InkPlace, Layer, LayerKey, Plane, Scene};
pub use still::Still;
pub use tiles::{Picture, TILE_SIDE, Tile, TileCache, TilePixels};
pub use tree::{Change, Decision, Notice, Outcome, Place, Proposal, Scope, Tree, TreeError};
pub use window::{Origin, Owner, Style, Window, WindowId};

#[cfg(test)]
mod tests;
