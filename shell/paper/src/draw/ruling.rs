//! The lines and dots of a sheet.

use quire_sdk::imagepoint::{Color, DrawingContext, LineStyle, Path, Point, Rect};

use super::Palette;
use crate::model::{POINT, Pattern, Place, Ruling};

/// A finer ruling than this is a grey wash, and is left out.
const MOST_LINES: f64 = 6000.0;
const BETWEEN_STAVES: f64 = 40.0 * POINT;

/// Rules a sheet, or a stretch of roll from `left` to `right`, in the sheet's coordinates.
pub fn ruling(
    dc: &mut DrawingContext,
    place: &Place,
    (left, right): (f64, f64),
    palette: &Palette,
) {
    let ruling = place.face.ruling;
    let [head, foot, side] = ruling.clear;
    let height = place.face.height;
    let (area, top) = match place.along_roll {
        Some(along) => {
            let first = (along - head).min(0.0);
            (Rect { left, bottom: -height, right, top: first }, along)
        }
        None => (Rect { left: side, bottom: foot - height, right: right - side, top: -head }, 0.0),
    };
    if area.width() <= 0.0 || area.width().max(area.height()) / ruling.spacing > MOST_LINES {
        return;
    }
    let is_dotted = matches!(ruling.pattern, Pattern::Dots | Pattern::IsometricDots);
    let faint = if is_dotted { palette.dot } else { palette.rule };
    dc.scoped(|dc| {
        let mut ruler = Ruler { dc, ruling, area, top };
        ruler.set_color(ruling.color.map_or(faint, Color::rgba));
        match ruling.pattern {
            Pattern::Blank => {}
            Pattern::Ruled => ruler.rows(top - head).for_each(|y| ruler.across(y)),
            Pattern::Grid => ruler.grid(side > 0.0),
            Pattern::Dots => ruler.rows(top).for_each(|y| ruler.dots(y)),
            Pattern::Staves => ruler.staves(),
            Pattern::IsometricGrid | Pattern::IsometricDots => {
                ruler.isometric(place.along_roll.is_none(), is_dotted);
            }
        }
        if let Some((x, color)) = ruling.margin {
            ruler.set_color(Color::rgba(color));
            ruler.dc.polyline([(x, 0.0), (x, -height)]);
        }
    });
}

struct Ruler<'a> {
    dc: &'a mut DrawingContext,
    ruling: Ruling,
    area: Rect,
    /// Where the sheet or the whole roll starts.
    top: f64,
}

/// The whole steps from `origin` that lie from `low` to `high`.
fn steps(origin: f64, step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> + Clone + use<> {
    let first = ((low - origin) / step - 1e-6).ceil() as i64;
    let last = ((high - origin) / step + 1e-6).floor() as i64;
    (first..=last).map(move |count| origin + count as f64 * step)
}

impl Ruler<'_> {
    /// A line is never under a pixel wide, so one that should be is paler instead.
    fn set_color(&mut self, color: Color) {
        let pixels = self.ruling.weight * self.dc.to_window().mean_scale() * self.dc.target().scale;
        let is_pale = pixels < 0.9 && self.ruling.color.is_some() && !self.dc.target().is_printing;
        let alpha = (f64::from(color.alpha()) * pixels.max(0.3)) as u8;
        self.dc.set_color(if is_pale { color.with_alpha(alpha) } else { color });
        self.dc.set_line(LineStyle::new(self.ruling.weight));
    }

    /// Not on the sheet's upper edge. One between two stretches of roll belongs to the lower.
    fn rows(&self, origin: f64) -> impl Iterator<Item = f64> + use<> {
        let highest = self.area.top.min(self.top - 0.01);
        steps(origin, self.ruling.spacing, self.area.bottom + 0.01, highest)
    }

    fn columns(&self) -> impl Iterator<Item = f64> + Clone + use<> {
        steps(0.0, self.ruling.spacing, self.area.left + 0.01, self.area.right - 0.01)
    }

    fn across(&mut self, y: f64) {
        self.dc.polyline([(self.area.left, y), (self.area.right, y)]);
    }

    fn grid(&mut self, has_whole_squares: bool) {
        let (columns, rows) = (self.columns(), self.rows(self.top).collect::<Vec<_>>());
        let corners = columns.clone().next().zip(rows.first().copied());
        let corners = corners.zip(columns.clone().last().zip(rows.last().copied()));
        if let Some((first, last)) = corners.filter(|_| has_whole_squares) {
            self.area = Rect::spanning(first.into(), last.into());
        }
        columns.for_each(|x| _ = self.dc.polyline([(x, self.area.top), (x, self.area.bottom)]));
        rows.into_iter().for_each(|y| self.across(y));
    }

    fn dots(&mut self, y: f64) {
        if let Some(x) = self.columns().next() {
            self.dotted((x, y).into(), (self.area.right, y).into());
        }
    }

    /// One figure for a whole line of dots keeps the list short.
    fn dotted(&mut self, first: Point, end: Point) {
        let dashes = [0.01, self.ruling.spacing - 0.01];
        self.dc.set_line(LineStyle::round(self.ruling.weight).with_dashes(&dashes, 0.0));
        self.dc.stroke(Path::through([first, end]));
    }

    fn staves(&mut self) {
        let (Ruling { spacing, weight, .. }, area) = (self.ruling, self.area);
        let height = 4.0 * spacing;
        let pitch = height + 5.0 * weight + BETWEEN_STAVES;
        for top in steps(area.top, pitch, area.bottom + pitch - BETWEEN_STAVES, area.top) {
            (0..5).for_each(|line| self.across(top - f64::from(line) * spacing));
            for x in [area.left, area.right] {
                self.dc.polyline([(x, top), (x, top - height)]);
            }
        }
    }

    /// Triangles with one side upright. On a sheet they fill whole columns, in its middle.
    fn isometric(&mut self, is_centred: bool, is_dotted: bool) {
        let side = self.ruling.spacing;
        let (across, down) = (side * 3f64.sqrt() / 2.0, side / 2.0);
        let (mut area, mut origin) = (self.area, Point::new(0.0, self.top));
        if is_centred {
            let whole = |length: f64, step: f64| ((length - 2.0 * side) / step).floor() * step;
            let half = Point::new(whole(area.width(), across), whole(area.height(), down)) * 0.5;
            area = Rect::spanning(area.centre() - half, area.centre() + half);
            origin = Point::new(area.left, area.top);
        }
        let mut line = |from: Point, to: Point| _ = self.dc.stroke(Path::through([from, to]));
        let columns = steps(origin.x, across, area.left, area.right);
        if is_dotted {
            for x in columns {
                let shift = down * (((x - origin.x) / across).round() + 1.0);
                if let Some(y) = steps(origin.y + shift, side, area.bottom, area.top).last() {
                    self.dotted((x, y).into(), (x, area.bottom - 0.1).into());
                }
            }
            return;
        }
        columns.for_each(|x| line((x, area.top).into(), (x, area.bottom).into()));
        if is_centred {
            for y in [area.top, area.bottom] {
                line((area.left, y).into(), (area.right, y).into());
            }
        }
        for slope in [down / across, -down / across] {
            let reach = area.width() * slope.abs();
            let first = origin.y - down + (area.left - origin.x) * slope;
            for y in steps(first, side, area.bottom - reach, area.top + reach) {
                let [a, b] = [area.top, area.bottom].map(|edge| (edge - y) / slope);
                let (from, to) = (a.min(b).max(0.0), a.max(b).min(area.width()));
                if from < to {
                    let at = |run: f64| Point::new(area.left + run, y + run * slope);
                    line(at(from), at(to));
                }
            }
        }
    }
}
