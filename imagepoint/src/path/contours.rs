//! A path taken apart into its lines and curves, and the questions that answers.

use super::{FillRule, Path, PathStep};
use crate::{Point, Rect};

/// Curves are divided more coarsely when a path would have more chords than this.
const MOST_CHORDS: usize = 500_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Piece {
    Line([Point; 2]),
    Curve([Point; 4]),
}

impl Piece {
    pub fn points(&self) -> &[Point] {
        match self {
            Self::Line(points) => points,
            Self::Curve(points) => points,
        }
    }

    pub fn end(&self) -> Point {
        let (Self::Line([_, end]) | Self::Curve([.., end])) = *self;
        end
    }

    pub fn split(self, share: f64) -> [Self; 2] {
        let between = |from: Point, to: Point| from + (to - from) * share;
        match self {
            Self::Line([a, b]) => [Self::Line([a, between(a, b)]), Self::Line([between(a, b), b])],
            Self::Curve([a, b, c, d]) => {
                let (ab, bc, cd) = (between(a, b), between(b, c), between(c, d));
                let (abc, bcd) = (between(ab, bc), between(bc, cd));
                let cut = between(abc, bcd);
                [Self::Curve([a, ab, abc, cut]), Self::Curve([cut, bcd, cd, d])]
            }
        }
    }

    fn longest_length(&self) -> f64 {
        self.points().windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }
}

pub(super) struct Contour {
    pub start: Point,
    /// With the closing line, if it is closed.
    pub pieces: Vec<Piece>,
    pub is_closed: bool,
}

impl Contour {
    fn new(start: Point) -> Self {
        Self { start, pieces: Vec::new(), is_closed: false }
    }

    fn end(&self) -> Point {
        self.pieces.last().map_or(self.start, Piece::end)
    }

    pub fn close(&mut self) {
        if self.end() != self.start {
            self.pieces.push(Piece::Line([self.end(), self.start]));
        }
        self.is_closed = true;
    }
}

impl Path {
    pub(super) fn contours(&self) -> Vec<Contour> {
        let (mut contours, mut open) = (Vec::new(), Contour::new(Point::default()));
        for step in self.steps() {
            match *step {
                PathStep::Move(to) => contours.push(std::mem::replace(&mut open, Contour::new(to))),
                PathStep::Line(to) => open.pieces.push(Piece::Line([open.end(), to])),
                PathStep::Curve(a, b, to) => open.pieces.push(Piece::Curve([open.end(), a, b, to])),
                PathStep::Close => {
                    open.close();
                    let next = Contour::new(open.start);
                    contours.push(std::mem::replace(&mut open, next));
                }
            }
        }
        contours.push(open);
        contours.retain(|contour| !contour.pieces.is_empty());
        contours
    }

    /// Each contour as a chain of points, and whether it is closed.
    pub(crate) fn chains(&self) -> impl Iterator<Item = (Vec<Point>, bool)> {
        let most = (MOST_CHORDS / self.steps.len().max(1)).clamp(2, 256);
        self.contours().into_iter().map(move |contour| {
            let mut points = vec![contour.start];
            for piece in contour.pieces {
                if let Piece::Curve(_) = piece {
                    let chords = ((piece.longest_length().sqrt() * 2.0) as usize).clamp(2, most);
                    let at = |index| piece.split(index as f64 / chords as f64)[0].end();
                    points.extend((1..chords).map(at));
                }
                points.push(piece.end());
            }
            (points, contour.is_closed)
        })
    }

    /// No less than the path's length.
    pub(crate) fn longest_length(&self) -> f64 {
        self.contours().iter().flat_map(|contour| &contour.pieces).map(Piece::longest_length).sum()
    }

    /// Whether the line of the path passes through `rect`.
    pub(crate) fn crosses(&self, rect: Rect) -> bool {
        self.chains().any(|(points, _)| {
            points.windows(2).any(|pair| share_inside(pair[0], pair[1], rect).is_some())
        })
    }

    /// Whether filling the path paints `point`.
    pub(crate) fn surrounds(&self, point: Point, rule: FillRule) -> bool {
        let mut winding = 0_i64;
        for (points, _) in self.chains() {
            for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
                let side = (to - from).cross(point - from);
                winding += i64::from(from.y <= point.y && point.y < to.y && side > 0.0);
                winding -= i64::from(to.y <= point.y && point.y < from.y && side < 0.0);
            }
        }
        rule.includes(winding)
    }
}

/// The shares of the way from `start` to `end` at which a line enters and leaves `rect`.
pub(super) fn share_inside(start: Point, end: Point, rect: Rect) -> Option<(f64, f64)> {
    let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
    for (from, to, least, most) in
        [(start.x, end.x, rect.left, rect.right), (start.y, end.y, rect.bottom, rect.top)]
    {
        if from != to {
            let (a, b) = ((least - from) / (to - from), (most - from) / (to - from));
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if !(least..=most).contains(&from) {
            return None;
        }
    }
    (enters <= leaves).then_some((enters, leaves))
}
