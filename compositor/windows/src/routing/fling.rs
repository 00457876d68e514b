//! Scrolling that goes on after the contact has lifted, and dies away.

use quire_imagepoint::Point;

use crate::{PerAxis, Pointer, Tree, WindowId};

/// The speed is that of so many last milliseconds, so a hand that comes to rest throws nothing.
pub(super) const LAST_MOMENT: u32 = 80;
/// In logical pixels to the millisecond.
const SLOWEST_THROW: f64 = 0.3;
const FASTEST_THROW: f64 = 8.0;
const AS_GOOD_AS_STILL: f64 = 0.02;
/// The speed falls to 1/e in so many milliseconds.
const DECAY: f64 = 325.0;
const STEP: u32 = 8;

#[derive(Clone, Copy)]
pub(super) struct Fling {
    pub scroller: WindowId,
    from: PerAxis<i64>,
    /// Right and down.
    velocity: Point,
    start: u32,
    /// Where it last left the scroller. If another has moved that since, it ends.
    reached: PerAxis<i64>,
    pub next_step: u32,
}

impl Fling {
    /// `trail` ends with the lift.
    pub fn thrown(tree: &Tree, scroller: WindowId, trail: &[Pointer]) -> Option<Self> {
        let last = trail.last()?;
        let first =
            trail.iter().find(|sample| last.time.wrapping_sub(sample.time) <= LAST_MOMENT)?;
        let (travel, time) =
            (last.position - first.position, f64::from(last.time.wrapping_sub(first.time)));
        let speed = travel.distance(Point::default()) / time;
        let velocity = Point::new(-travel.x, travel.y) * (speed.min(FASTEST_THROW) / speed / time);
        let from = tree.get(scroller)?.scroll_offset();
        let (start, next_step) = (last.time, last.time.wrapping_add(STEP));
        (time > 0.0 && speed >= SLOWEST_THROW).then_some(Self {
            scroller,
            from,
            velocity,
            start,
            reached: from,
            next_step,
        })
    }

    /// Moves the scroller to where it is at `now`. Returns the fling, unless it is over.
    pub fn step(mut self, tree: &mut Tree, now: u32) -> Option<Self> {
        let window =
            tree.get(self.scroller).filter(|window| window.scroll_offset() == self.reached)?;
        let speed = self.velocity.distance(Point::default());
        // Every fling of one speed ends at one place, however late its last step is.
        let least = AS_GOOD_AS_STILL / speed;
        let left = (-f64::from(now.wrapping_sub(self.start)) / DECAY).exp().max(least);
        let range = window.scroll_range();
        let at = |left: f64| {
            let Point { x, y } = self.velocity * (DECAY * (1.0 - left));
            let wanted = self.from + PerAxis::new(x.round() as i64, y.round() as i64);
            PerAxis::from_fn(|axis| wanted[axis].clamp(0, range[axis]))
        };
        let (reached, end) = (at(left), at(least));
        tree.scroll_to(self.scroller, reached);
        (self.reached, self.next_step) = (reached, now.wrapping_add(STEP));
        (reached != end && tree.is_on_screen(self.scroller)).then_some(self)
    }
}
