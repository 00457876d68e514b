//! Where a floating frame is. It is always within its app, so its title can always be reached.

use std::cell::Cell;
use std::rc::Rc;

use crate::window::{Scope, Style, WeakWindow};
use crate::{Axis, Bounds, Origin, Window};

/// A frame waits here, out of sight, until its size is known.
const WINGS: i32 = -100_000;
const MARGIN: u32 = 8;
/// Each new frame lies so far to the right of the last and below it.
const STAGGER: i32 = 24;

pub(super) struct Floating<A>(Rc<State<A>>);

struct State<A> {
    frame: WeakWindow<A>,
    bar: WeakWindow<A>,
    bounds: Cell<Option<Bounds>>,
    room: Cell<Option<(u32, u32)>>,
    is_zoomed: Cell<bool>,
}

impl<A: 'static> Floating<A> {
    pub fn new(frame: &Window<A>, bar: &Window<A>) -> Self {
        let (bounds, room, is_zoomed) = Default::default();
        let state = Rc::new(State {
            frame: frame.downgrade(),
            bar: bar.downgrade(),
            bounds,
            room,
            is_zoomed,
        });
        let dragged = Self(state.clone());
        frame.on_decided(move |_, _, bounds| {
            dragged.0.is_zoomed.set(false);
            dragged.raise();
            dragged.place(bounds);
        });
        Self(state)
    }

    pub fn layer(&self) -> Option<Window<A>> {
        self.0.frame.upgrade()?.parent().filter(|_| self.0.room.get().is_some())
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.0.bounds.get()
    }

    pub fn show(&self, floats: &Window<A>) -> Option<()> {
        if self.layer().is_some_and(|layer| layer.parent().is_some()) {
            return self.raise();
        }
        let frame = self.0.frame.upgrade()?.style(Style::ResizeCorner, true).position(WINGS, WINGS);
        self.0.bar.upgrade()?.style(Style::DragOnTravel | Style::Delegates, true);
        let (layer, itself) = (
            frame.another("float").overlay().free().origin(Origin::UpperLeft),
            Self(self.0.clone()),
        );
        self.0.room.set(Some((0, 0)));
        floats.add(&layer.add(&frame).on_geometry(move |_, geometry| {
            itself.0.room.set(Some((geometry.width, geometry.height)));
            match itself.bounds() {
                Some(bounds) => itself.place(bounds),
                None => itself.fit(),
            }
        }));
        Some(())
    }

    /// Gives the frame at least the size that it desires. Its upper left corner stays.
    pub fn fit(&self) {
        let (Some(layer), Some(frame)) = (self.layer(), self.0.frame.upgrade()) else { return };
        let (itself, earlier) = (
            Self(self.0.clone()),
            layer.parent().map_or(0, |floats| floats.children().len() as i32 - 1),
        );
        frame.shrink_wrap(&[Axis::X, Axis::Y]).list(Scope::Itself, None, move |_, found| {
            let (Some(desired), Some(room)) =
                (found.first().map(|found| found.bounds), itself.0.room.get())
            else {
                return;
            };
            let centred = |room: u32, length: u32| {
                (room.saturating_sub(length) / 2) as i32 + STAGGER * earlier
            };
            let (left, top) = (centred(room.0, desired.width), -centred(room.1, desired.height));
            let before = itself.bounds().unwrap_or(Bounds::new(left, top, 0, 0));
            let (width, height) =
                (desired.width.max(before.width), desired.height.max(before.height));
            itself.place(Bounds::new(
                before.x,
                before.y + before.height as i32 - height as i32,
                width,
                height,
            ));
        });
    }

    pub fn place(&self, wanted: Bounds) {
        self.0.bounds.set(Some(wanted));
        let (Some(frame), Some(room @ (1.., 1..))) = (self.0.frame.upgrade(), self.0.room.get())
        else {
            return;
        };
        let [most_width, most_height] =
            [room.0, room.1].map(|length| length.saturating_sub(2 * MARGIN));
        let (width, height) = match self.0.is_zoomed.get() {
            true => (most_width, most_height),
            false => (wanted.width.min(most_width), wanted.height.min(most_height)),
        };
        let within = |start: i32, length: u32, most: u32| {
            start.clamp(MARGIN as i32, (MARGIN + most - length) as i32)
        };
        let down = within(
            wanted.y.saturating_add_unsigned(wanted.height).saturating_neg(),
            height,
            most_height,
        );
        frame.bounds(Bounds::new(
            within(wanted.x, width, most_width),
            -down - height as i32,
            width,
            height,
        ));
    }

    /// With `None`, the other way from how it is.
    pub fn zoom(&self, is_zoomed: Option<bool>) {
        self.0.is_zoomed.update(|was| is_zoomed.unwrap_or(!was));
        self.raise();
        self.bounds().into_iter().for_each(|bounds| self.place(bounds));
    }

    fn raise(&self) -> Option<()> {
        let layer = self.layer()?;
        layer.parent().filter(|floats| floats.children().last() != Some(&layer))?.add(&layer);
        Some(())
    }
}
