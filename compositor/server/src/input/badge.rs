//! A small round sign that the compositor shows by the pen, above all windows.

use quire_imagepoint::{Color, DrawingContext, LineStyle, Path, Point, Tone};
use quire_windows::{InputFlags, Layout, Origin, Owner, PerAxis, Place, Tree, WindowId};

const SIDE: i64 = 32;

#[derive(Clone, Copy, PartialEq)]
pub struct Badge {
    class: &'static str,
    layer: WindowId,
    face: WindowId,
}

impl Badge {
    /// `sign` is SVG path data, around the middle and with y upward.
    pub fn show(tree: &mut Tree, class: &'static str, sign: &str, at: Point) -> Self {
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
        dc.set_color(Color::tone(Tone::Card)).fill(dial.clone());
        dc.set_color(Color::tone(Tone::Ink)).set_line(LineStyle::round(2.0)).stroke(dial);
        dc.stroke(Path::from_svg(sign).unwrap_or_default());
        tree.draw(face, dc.finish(), None);
        Self { class, layer, face }
    }

    pub fn hide(self, tree: &mut Tree) {
        [self.face, self.layer].into_iter().for_each(|id| tree.destroy(id));
    }

    pub fn class_of(self, id: WindowId) -> Option<&'static str> {
        (id == self.face).then_some(self.class).or((id == self.layer).then_some("overlay"))
    }
}
