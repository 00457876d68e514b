//! Dragging a parcel from one client's window to another's.

use std::fs::File;
use std::os::fd::AsFd;

use quire_imagepoint::{Color, DrawingContext, LineStyle, Path, Point, Rect, Tone};
use quire_protocols::server::quire_query_v1::QuireQueryV1;
use quire_protocols::server::quire_window_v1::Carry;
use quire_protocols::server::quire_windows_v1::Reception;
use quire_protocols::{Parcel, decode, encode, read_sealed_file, sealed_file};
use quire_windows::{InputFlags, Owner, Phase, Place, Pointer, WindowId};

use crate::state::State;

/// An outline that is larger than this is cut down around the pen, so that it hides little.
const LARGEST_OUTLINE: f64 = 400.0;

/// What a window has asked to have dragged.
pub struct Load {
    pub source: WindowId,
    pub parcel: File,
    pub carry: Carry,
    /// From the source's origin at first, and from the pen once the drag has begun.
    pub bounds: Rect,
    /// None for what a program has dragged.
    pub query: Option<QuireQueryV1>,
}

#[derive(Default)]
pub struct Carrying {
    load: Option<Load>,
    /// The window that the outline is drawn in.
    pub overlay: Option<WindowId>,
    /// The window that it is over, or that is being asked to take it.
    over: Option<WindowId>,
    dropped_at: Option<Point>,
    serial: u32,
}

fn moved(rect: Rect, by: Point) -> Rect {
    Rect::new(rect.left + by.x, rect.bottom + by.y, rect.width(), rect.height())
}

impl State {
    pub fn begin_carrying(&mut self, mut load: Load) {
        let owner = self.tree.owner_of(load.source);
        let Some(pen) = owner.and_then(|owner| self.input.router.carry(&self.tree, owner)) else {
            return load.query.iter().for_each(QuireQueryV1::done);
        };
        self.end_carrying(false);
        let bytes = load.parcel.try_clone().and_then(|file| read_sealed_file(file.into())).ok();
        self.offer_to_programs(bytes.and_then(|bytes| decode(&bytes).ok()));
        load.bounds = moved(load.bounds, self.tree.screen_origin(load.source) - pen);
        let (overlay, root) = (self.tree.create(Owner::default()), self.tree.root());
        self.tree.set_input(overlay, InputFlags::TRANSPARENT);
        self.tree.insert(overlay, root, Place::Front).ok();
        (self.carrying.load, self.carrying.overlay) = (Some(load), Some(overlay));
        self.carry_to(pen);
    }

    pub fn follow_carrying(&mut self, phase: Phase, pointer: &Pointer) {
        match phase {
            Phase::Move => self.carry_to(pointer.position),
            Phase::Up => {
                self.carry_to(pointer.position);
                self.carrying
                    .overlay
                    .take()
                    .into_iter()
                    .for_each(|overlay| self.tree.destroy(overlay));
                self.release_over_programs();
                self.carrying.dropped_at = Some(pointer.position);
                (self.input.presses_ended, self.input.last_press) =
                    (self.input.presses_ended + 1, pointer.position);
                self.offer_drop(self.carrying.over);
            }
            Phase::Cancel => {
                self.drag_over_programs(None);
                self.release_over_programs();
                self.end_carrying(false);
            }
            _ => {}
        }
    }

    pub fn drop_for_program(&mut self, parcel: &Parcel, source: WindowId, at: Point) -> Option<()> {
        let parcel =
            sealed_file(&encode(parcel).ok()?).ok().filter(|_| self.carrying.overlay.is_none())?;
        self.end_carrying(false);
        let bounds = Rect::spanning(Point::default(), Point::default());
        self.carrying.load = Some(Load { source, parcel, carry: Carry::Copy, bounds, query: None });
        self.carrying.dropped_at = Some(at);
        self.offer_drop(self.taker_from(self.tree.reachable_at(at)));
        Some(())
    }

    pub fn end_drop(&mut self, owner: Owner, serial: u32, reception: Reception) {
        let Carrying { over: Some(asked), dropped_at: Some(_), .. } = self.carrying else { return };
        if serial != self.carrying.serial || self.tree.owner_of(asked) != Some(owner) {
            return;
        }
        if reception != Reception::Refused {
            let is_moved = |load: &Load| {
                reception == Reception::Taken && load.carry == Carry::Move && load.source != asked
            };
            return self.end_carrying(self.carrying.load.as_ref().is_some_and(is_moved));
        }
        self.offer_drop(self.taker_from(self.tree.get(asked).and_then(|window| window.parent())));
    }

    fn taker_from(&self, first: Option<WindowId>) -> Option<WindowId> {
        self.tree
            .lineage(first?)
            .find(|(_, window)| window.input().contains(InputFlags::DROPS))
            .map(|(id, _)| id)
    }

    fn carry_to(&mut self, pen: Point) {
        let Carrying { load: Some(load), overlay: Some(overlay), .. } = &self.carrying else {
            return;
        };
        let near = Rect::spanning(Point::default(), Point::default()).grown(LARGEST_OUTLINE / 2.0);
        let outline = load.bounds.intersection(near).unwrap_or(load.bounds);
        let (mut dc, outline) = (DrawingContext::new(), Path::rounded(moved(outline, pen), 6.0));
        let dashes: &[f64] = if load.carry == Carry::Move { &[6.0, 4.0] } else { &[] };
        dc.set_color(Color::tone(Tone::Highlight)).fill(outline.clone());
        dc.set_color(Color::tone(Tone::Accent))
            .set_line(LineStyle::new(1.5).with_dashes(dashes, 0.0))
            .stroke(outline);
        self.tree.draw(*overlay, dc.finish(), None);

        let is_over_program = self.drag_over_programs(Some(pen));
        let over = self.taker_from(self.tree.reachable_at(pen)).filter(|_| !is_over_program);
        self.hover_load(over);
        if let Some((window, id)) = over.and_then(|id| Some((self.windows.resource(id)?, id))) {
            let at = pen - self.tree.screen_origin(id);
            window.carried_over(at.x, at.y);
        }
    }

    fn hover_load(&mut self, over: Option<WindowId>) {
        let left =
            std::mem::replace(&mut self.carrying.over, over).filter(|before| Some(*before) != over);
        left.and_then(|id| self.windows.resource(id)).inspect(|window| window.carried_away());
    }

    fn offer_drop(&mut self, taker: Option<WindowId>) {
        self.hover_load(taker);
        self.carrying.serial = self.carrying.serial.wrapping_add(1);
        let (Carrying { load: Some(load), dropped_at: Some(pen), serial, .. }, Some((window, id))) =
            (&self.carrying, taker.and_then(|id| Some((self.windows.resource(id)?, id))))
        else {
            return self.end_carrying(false);
        };
        let at = *pen - self.tree.screen_origin(id);
        let bounds = moved(load.bounds, at);
        let [left, bottom, width, height] =
            [bounds.left, bounds.bottom, bounds.width(), bounds.height()]
                .map(|length| length.round() as i32);
        let is_own = u32::from(id == load.source);
        window.dropped(
            *serial,
            load.parcel.as_fd(),
            load.carry,
            is_own,
            at.x,
            at.y,
            left,
            bottom,
            width,
            height,
        );
        self.control.note_activity();
    }

    fn end_carrying(&mut self, must_delete: bool) {
        self.hover_load(None);
        self.carrying.overlay.take().into_iter().for_each(|overlay| self.tree.destroy(overlay));
        self.carrying.dropped_at = None;
        if let Some(Load { query: Some(query), .. }) = self.carrying.load.take() {
            must_delete.then(|| query.taken());
            query.done();
            self.control.note_activity();
        }
    }
}
