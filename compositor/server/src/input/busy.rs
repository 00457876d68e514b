//! The busy clock, which shows where a press has had no answer for a while.

use quire_imagepoint::{Color, DrawingContext, LineStyle, Path, Point};
use quire_windows::{InputFlags, Layout, Origin, Owner, PerAxis, Place, Tree, WindowId};

use crate::state::State;

const SIDE: i64 = 32;

#[derive(Clone, Copy)]
pub struct BusyClock {
    /// The window that is slow.
    pressed: WindowId,
    layer: WindowId,
    pub face: WindowId,
}

impl State {
    pub(super) fn watch_for_slowness(&mut self, pressed: WindowId, at: Point) {
        let window = self
            .tree
            .get(pressed)
            .filter(|window| !window.input().contains(InputFlags::NO_BUSY_CLOCK));
        let Some(owner) = window.map(|window| window.owner()) else { return };
        let patience = self.session.config.timing.busy.duration();
        self.windows.ping(owner);
        self.after(patience, move |state| {
            if state.input.busy.is_none()
                && state
                    .windows
                    .behind_since(owner)
                    .is_some_and(|since| since.elapsed() >= patience)
            {
                state.input.busy = Some(BusyClock::show(&mut state.tree, pressed, at));
            }
        });
    }

    pub(super) fn hide_busy_clock_if_done(&mut self) {
        let is_slow = |id| {
            self.tree.is_on_screen(id)
                && self
                    .tree
                    .owner_of(id)
                    .and_then(|owner| self.windows.behind_since(owner))
                    .is_some()
        };
        if let Some(BusyClock { layer, face, .. }) =
            self.input.busy.take_if(|clock| !is_slow(clock.pressed))
        {
            [face, layer].into_iter().for_each(|id| self.tree.destroy(id));
        }
    }
}

impl BusyClock {
    fn show(tree: &mut Tree, pressed: WindowId, at: Point) -> Self {
        let ([layer, face], root) = ([(); 2].map(|()| tree.create(Owner::default())), tree.root());
        for (id, parent) in [(layer, root), (face, layer)] {
            tree.set_input(id, InputFlags::TRANSPARENT);
            tree.insert(id, parent, Place::Front).ok();
        }
        // Above the pen, where the hand does not hide it.
        let screen = tree.screen_bounds(root).size;
        let [x, y] = [(at.x as i64 - SIDE / 2, screen.x), (at.y as i64 + SIDE / 2, screen.y)]
            .map(|(start, room)| start.min(room - SIDE).max(0));
        tree.edit_rules(layer, |rules| rules.layout = Layout::Free);
        tree.edit_rules(face, |rules| {
            (rules.position, rules.min) = (PerAxis { x, y }, PerAxis::new(SIDE, SIDE))
        });
        tree.set_origin(face, Origin::Centre);

        let (mut dc, dial) = (DrawingContext::new(), Path::circle((0.0, 0.0), 13.0));
        dc.set_color(Color::WHITE).fill(dial.clone());
        dc.set_color(Color::rgb(0x1d2330)).set_line(LineStyle::round(2.0)).stroke(dial);
        dc.stroke(Path::through([(0.0, 8.0), (0.0, 0.0), (5.5, -3.5)]));
        tree.draw(face, dc.finish());
        Self { pressed, layer, face }
    }

    pub fn is_layer(self, id: WindowId) -> bool {
        self.layer == id
    }
}
