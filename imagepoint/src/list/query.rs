//! Hit tests and exact bounds, answered from the figures without drawing them.

use super::{DisplayList, Drawn, Figure, Shape, box_outline};
use crate::text::Fonts;
use crate::{FillRule, LineStyle, Path, Pattern, Rect};

/// How a rectangle meets a drawing. The greater answer is the closer one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hit {
    /// It meets nothing.
    #[default]
    Outside,
    /// It meets only a fill that is not clear, the box of some text, or an image.
    Inside,
    /// It meets a line, ink, or the edge of a figure.
    Edge,
}

impl DisplayList {
    /// How `rect` meets the list. The gaps of a dashed line count as line.
    pub fn hit_test(&self, rect: Rect, fonts: &Fonts) -> Hit {
        self.figures().filter_map(|figure| figure.hit(rect, fonts)).max().unwrap_or_default()
    }

    /// The least box around all that the list draws, before any pixel rule.
    pub fn exact_bounds(&self, fonts: &Fonts) -> Option<Rect> {
        let bounds = |figure: &Figure| figure.visible(figure.exact_bounds(fonts)?);
        self.figures().filter_map(bounds).reduce(Rect::union)
    }
}

impl Figure {
    fn hit(&self, rect: Rect, fonts: &Fonts) -> Option<Hit> {
        let rect = self.visible(rect).filter(|_| self.drawable_bounds().is_some())?;
        self.bounds()?.intersection(rect)?;
        let area = |path: &Path, rule| match path.crosses(rect) {
            true => Hit::Edge,
            false if path.surrounds(rect.centre(), rule) => Hit::Inside,
            false => Hit::Outside,
        };
        let placed = |path: &Path, rule| area(&path.transformed(self.matrix), rule);
        let block = |rect| placed(&Path::rounded(rect, 0.0), FillRule::Winding).min(Hit::Inside);
        let line = |hit| if hit == Hit::Outside { hit } else { Hit::Edge };
        let paint =
            |hit, shows: bool| if hit == Hit::Inside && !shows { Hit::Outside } else { hit };
        let shows = self.color.alpha() > 0;
        Some(match &self.shape {
            Shape::Fill { path, rule } => paint(placed(path, *rule), shows),
            Shape::Drawn(drawn) => {
                let inside = area(&drawn.path(self.matrix), drawn.rule);
                let fill_shows = drawn.fill_pattern.is_some_and(|pattern| {
                    (shows && pattern != Pattern::BACKGROUND)
                        || (drawn.background.alpha() > 0 && pattern != Pattern::FOREGROUND)
                });
                line(area(&self.band(drawn, rect), FillRule::Winding))
                    .max(paint(inside, fill_shows))
            }
            Shape::Box { rect, corners, border } => {
                let hit = placed(&box_outline(*rect, *corners, *border), FillRule::EvenOdd);
                if *border > 0.0 { line(hit) } else { paint(hit, shows) }
            }
            Shape::Text(text) => block(fonts.typeset(text).frame),
            Shape::Ink(stroke) => line(placed(&stroke.outline(), FillRule::Winding)),
            Shape::Pixel(_) => self.exact_bounds(fonts)?.intersection(rect).map(|_| Hit::Edge)?,
            Shape::Image(image) => block(image.rect),
        })
    }

    fn exact_bounds(&self, fonts: &Fonts) -> Option<Rect> {
        let loose = self.drawable_bounds()?;
        match &self.shape {
            Shape::Fill { path, .. } => path.transformed(self.matrix).tight_bounds(),
            Shape::Drawn(drawn) => {
                let paths = [drawn.path(self.matrix), self.band(drawn, loose)];
                paths.iter().filter_map(Path::tight_bounds).reduce(Rect::union)
            }
            Shape::Text(text) => {
                let line = fonts.typeset(text);
                let glyphs =
                    line.glyphs().filter_map(|(glyph, place)| glyph.ink(place.then(self.matrix)));
                let rules = line.rules.iter().map(|rule| self.matrix.apply_to_rect(*rule));
                glyphs.chain(rules).reduce(Rect::union)
            }
            Shape::Ink(stroke) => stroke.outline().transformed(self.matrix).tight_bounds(),
            Shape::Pixel(point) => {
                let corner = self.matrix.apply(*point);
                Some(Rect::new(corner.x, corner.y, 1.0, 1.0))
            }
            Shape::Box { .. } | Shape::Image(_) => Some(loose),
        }
    }

    fn band(&self, drawn: &Drawn, view: Rect) -> Path {
        let solid = LineStyle { dashes: Vec::new(), ..drawn.line.scaled(self.matrix.mean_scale()) };
        drawn.path(self.matrix).band(&solid, view)
    }
}
