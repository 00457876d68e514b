//! A figure's line and fill, in their patterns, laid on each pixel in one go.

use super::mask::Mask;
use super::{Part, PixelRect, Placement, Raster, faded, grid, invert, over, premultiplied, shapes};
use crate::list::{Drawn, Figure};
use crate::{Pattern, Rect};

impl Raster {
    pub(super) fn draw_drawn(
        &mut self,
        figure: &Figure,
        drawn: &Drawn,
        placement: Placement,
        part: Part,
    ) {
        let (path, line) = grid::fitted(drawn, figure.matrix.then(placement.matrix()));
        let band = shapes::stroke(&path, &line, part.cell);
        let inside = match drawn.fill_pattern {
            None if drawn.line_pattern == Some(Pattern::FOREGROUND) => {
                return self.blend(&band, part.area, figure);
            }
            None => Mask::default(),
            Some(_) => shapes::fill(&path, drawn.rule, part.cell),
        };

        let PixelRect { left, top, .. } =
            placement.snap(Rect::spanning(drawn.anchor, drawn.anchor));
        let side = (placement.scale.round() as i64).max(1);
        let colors = [drawn.background, figure.color].map(premultiplied);
        let area = band.area.union(inside.area).within(part.area);
        for y in area.rows() {
            let row = (y - top).div_euclid(side);
            for (x, pixel) in (area.left..).zip(self.row(area, y)) {
                let on_line = band.at(x, y);
                let in_fill = inside.at(x, y).min(255 - on_line);
                let (mut source, mut foreground) = ([0; 4], 0);
                for (pattern, share) in
                    [(drawn.line_pattern, on_line), (drawn.fill_pattern, in_fill)]
                {
                    let Some(pattern) = pattern.filter(|_| share > 0) else { continue };
                    let is_foreground = pattern.is_foreground((x - left).div_euclid(side), row);
                    let paint = faded(colors[usize::from(is_foreground)], share);
                    source = std::array::from_fn(|i| paint[i].saturating_add(source[i]));
                    foreground += share * u8::from(is_foreground);
                }
                match figure.is_dynamic {
                    true => invert(pixel, foreground),
                    false => *pixel = over(source, *pixel),
                }
            }
        }
    }
}
