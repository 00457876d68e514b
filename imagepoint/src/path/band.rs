//! The band that a line paints: dashes, caps and joins.

use tiny_skia::PathSegment;

use super::contours::share_inside;
use super::{Path, PathStep};
use crate::{Cap, Join, LineStyle, Point, Rect};

/// A line with more dashes than this in view is drawn solid.
const MOST_DASHES_IN_VIEW: usize = 20_000;
/// So is one whose dashes repeat in less than this.
const LEAST_PERIOD: f64 = 0.5;

impl Path {
    /// The edge of the stroked path, to be filled by the winding rule. It is right within `view`.
    pub(crate) fn band(&self, line: &LineStyle, view: Rect) -> Self {
        let near = view.grown(line.reach() + 1.0);
        let dashed = self.dashed(line, near);
        let stroke = tiny_skia::Stroke {
            width: line.width as f32,
            miter_limit: line.longest_mitre() as f32,
            line_cap: match line.cap {
                Cap::Butt => tiny_skia::LineCap::Butt,
                Cap::Round => tiny_skia::LineCap::Round,
                Cap::Square => tiny_skia::LineCap::Square,
            },
            line_join: match line.join {
                Join::Mitre => tiny_skia::LineJoin::Miter,
                Join::Round => tiny_skia::LineJoin::Round,
                Join::Bevel => tiny_skia::LineJoin::Bevel,
            },
            dash: None,
        };
        // Asked for more precision than `f32` has, the stroker would divide curves without end.
        let precision = (1e4 / near.width().max(near.height())).min(4.0) as f32;
        let origin = Point::new(view.left, view.bottom);
        let centre = dashed.as_ref().unwrap_or(self).confined(near).to_skia(origin);
        let band = centre.and_then(|centre| centre.stroke(&stroke, precision));
        band.map(|band| Self::from_skia(&band, origin)).unwrap_or_default()
    }

    /// The dashes that fall in `near`, or `None` for a solid line.
    fn dashed(&self, line: &LineStyle, near: Rect) -> Option<Self> {
        let lengths = line.dashes.repeat(1 + line.dashes.len() % 2);
        let period = Some(lengths.iter().sum::<f64>()).filter(|sum| *sum >= LEAST_PERIOD)?;
        let (mut path, mut budget) = (Self::new(), MOST_DASHES_IN_VIEW);
        for (points, is_closed) in self.chains() {
            let mut dashes: Vec<Vec<Point>> = Vec::new();
            let mut phase = line.dash_offset.rem_euclid(period);
            for pair in points.windows(2).filter(|pair| pair[0] != pair[1]) {
                let (start, end, length) = (pair[0], pair[1], pair[0].distance(pair[1]));
                let at = |along| {
                    if along < length { start + (end - start) * (along / length) } else { end }
                };
                if let Some((enters, leaves)) = share_inside(start, end, near) {
                    let (enters, leaves) = (enters * length, leaves * length);
                    let mut along = enters - (enters + phase).rem_euclid(period);
                    for [dash, gap] in lengths.as_chunks().0.iter().cycle() {
                        if along >= leaves {
                            break;
                        }
                        budget = budget.checked_sub(1)?;
                        let (from, to) = (along.max(enters), (along + dash).min(leaves));
                        match dashes.last_mut() {
                            _ if from > to || (from == to && *dash > 0.0) => {}
                            Some(last) if along < 0.0 && last.last() == Some(&start) => {
                                last.push(at(to));
                            }
                            _ => dashes.push(vec![at(from), at(to)]),
                        }
                        along += dash + gap;
                    }
                }
                phase = (phase + length).rem_euclid(period);
            }
            if let [first, .., last] = &mut dashes[..]
                && is_closed
                && last.last() == first.first()
            {
                last.extend(first.drain(..).skip(1));
            }
            dashes.into_iter().for_each(|dash| path.append(Self::through(dash)));
        }
        Some(path)
    }

    /// Measures from `origin` before narrowing to `f32`, so that far figures stay sharp.
    pub(crate) fn to_skia(&self, origin: Point) -> Option<tiny_skia::Path> {
        let local = |point: Point| ((point.x - origin.x) as f32, (point.y - origin.y) as f32);
        let (mut builder, mut end) = (tiny_skia::PathBuilder::new(), None);
        for step in self.steps() {
            let [a, b, to] = match *step {
                PathStep::Move(to) | PathStep::Line(to) => [to; 3].map(local),
                PathStep::Curve(a, b, to) => [a, b, to].map(local),
                PathStep::Close => {
                    builder.close();
                    end = None;
                    continue;
                }
            };
            // The stroker never returns from a contour that starts at NaN, and takes quadratic
            // time over steps that go nowhere.
            if ![a, b, to].iter().all(|(x, y)| x.is_finite() && y.is_finite()) {
                return None;
            }
            match step {
                PathStep::Move(_) => builder.move_to(to.0, to.1),
                _ if [a, b, to].iter().all(|point| Some(*point) == end) => {}
                PathStep::Line(_) => builder.line_to(to.0, to.1),
                _ => builder.cubic_to(a.0, a.1, b.0, b.1, to.0, to.1),
            }
            end = (!matches!(step, PathStep::Move(_))).then_some(to);
        }
        builder.finish()
    }

    fn from_skia(skia: &tiny_skia::Path, origin: Point) -> Self {
        let at = |point: tiny_skia::Point| origin + Point::new(point.x.into(), point.y.into());
        let mut path = Self::new();
        for segment in skia.segments() {
            match segment {
                PathSegment::MoveTo(to) => _ = path.move_to(at(to)),
                PathSegment::LineTo(to) => _ = path.line_to(at(to)),
                PathSegment::QuadTo(control, to) => path.quad_to(at(control), at(to)),
                PathSegment::CubicTo(a, b, to) => _ = path.curve_to(at(a), at(b), at(to)),
                PathSegment::Close => _ = path.close(),
            }
        }
        path
    }
}
