//! What the lasso has caught, and the frame by which it is moved, scaled and turned.

use quire_sdk::Result;
use quire_sdk::imagepoint::{Color, DrawingContext, LineStyle, Matrix, Path, Point, Rect};

use crate::geometry::encloses;
use crate::model::{ItemKey, Pad};

/// The lasso takes an item of which it encloses this share.
const ENCLOSED_SHARE: f64 = 0.6;
// These are in pixels of the screen.
const REACH: f64 = 16.0;
const PADDING: f64 = 8.0;
const KNOB_HEIGHT: f64 = 30.0;
const NEARLY_SQUARE_DEGREES: f64 = 3.0;

pub struct Selection {
    /// From back to front.
    pub keys: Vec<ItemKey>,
    /// In the column.
    pub bounds: Rect,
}

#[derive(Clone, Copy)]
pub enum Grip {
    Move,
    /// Away from this corner.
    Scale(Point),
    Turn(Point),
}

impl Selection {
    pub fn of(pad: &mut Pad, keys: Vec<ItemKey>) -> Result<Option<Self>> {
        keys.iter().try_for_each(|key| pad.load(key.0).map(drop))?;
        let marks = keys.iter().filter_map(|key| pad.mark(*key));
        let bounds = marks.map(|(mark, place)| place.to_column().apply_to_rect(mark.bounds));
        Ok(bounds.reduce(Rect::union).map(|bounds| Self { keys, bounds }))
    }

    /// What a loop encloses; or if it is only a tap, the topmost item under it.
    pub fn caught(pad: &mut Pad, lasso: &[Point], zoom: f64) -> Result<Option<Self>> {
        let Some(area) = Rect::around(lasso.iter().copied()) else { return Ok(None) };
        let (is_tap, reach) = (area.width().max(area.height()) * zoom < PADDING, PADDING / zoom);
        let mut keys = pad.touching(area.grown(reach))?;
        keys.retain(|key| {
            let Some((mark, place)) = pad.mark(*key) else { return false };
            if is_tap {
                let at = lasso[0] - place.corner;
                return mark.item.ink().is_none_or(|ink| ink.stroke.is_swept_by(at, at, reach));
            }
            let points = mark.item.landmarks(mark.bounds);
            let inside = points.iter().filter(|point| encloses(lasso, **point + place.corner));
            inside.count() as f64 >= ENCLOSED_SHARE * points.len() as f64
        });
        Self::of(pad, if is_tap { Vec::from_iter(keys.pop()) } else { keys })
    }

    pub fn grip(&self, at: Point, zoom: f64) -> Option<Grip> {
        let (frame, reach) = (self.frame(zoom), REACH / zoom);
        let corners = frame.corners();
        // On a small selection the corners must leave room to move it by.
        let is_within = self.bounds.holds(Rect::spanning(at, at));
        match corners.iter().position(|corner| corner.distance(at) < reach && !is_within) {
            Some(index) => Some(Grip::Scale(self.bounds.corners()[(index + 2) % 4])),
            None if self.knob(zoom).distance(at) < reach => Some(Grip::Turn(frame.centre())),
            None => frame.holds(Rect::spanning(at, at)).then_some(Grip::Move),
        }
    }

    /// `matrix` leads from the column to the window.
    pub fn draw(
        &self,
        dc: &mut DrawingContext,
        matrix: Matrix,
        zoom: f64,
        [line, fill]: [Color; 2],
    ) {
        let frame = self.frame(zoom);
        let (corners, knob) =
            (frame.corners().map(|corner| matrix.apply(corner)), matrix.apply(self.knob(zoom)));
        dc.set_color(line).set_line(LineStyle::new(1.0).with_dashes(&[5.0, 4.0], 0.0));
        dc.polyline(corners.iter().chain(&corners[..1]).copied());
        dc.set_line(LineStyle::new(1.5));
        dc.polyline([matrix.apply(Point::new(frame.centre().x, frame.top)), knob]);
        for handle in corners.into_iter().chain([knob]) {
            dc.set_color(fill).fill(Path::circle(handle, 5.5));
            dc.set_color(line).stroke(Path::circle(handle, 5.5));
        }
    }

    fn frame(&self, zoom: f64) -> Rect {
        self.bounds.grown(PADDING / zoom)
    }

    fn knob(&self, zoom: f64) -> Point {
        Point::new(self.bounds.centre().x, self.frame(zoom).top + KNOB_HEIGHT / zoom)
    }
}

impl Grip {
    /// What a drag by this grip does.
    pub fn matrix(self, from: Point, to: Point) -> Matrix {
        let about = |centre: Point, matrix| {
            Matrix::translate(-centre.x, -centre.y)
                .then(matrix)
                .then(Matrix::translate(centre.x, centre.y))
        };
        match self {
            Self::Move => Matrix::translate(to.x - from.x, to.y - from.y),
            Self::Scale(fixed) => {
                let (before, after) = (from - fixed, to - fixed);
                let factor = (after.dot(before) / before.dot(before).max(1e-9)).clamp(0.05, 20.0);
                about(fixed, Matrix::scale(factor, factor))
            }
            Self::Turn(centre) => {
                let (before, after) = (from - centre, to - centre);
                let degrees = before.cross(after).atan2(before.dot(after)).to_degrees();
                let square = (degrees / 45.0).round() * 45.0;
                let is_square = (degrees - square).abs() < NEARLY_SQUARE_DEGREES;
                about(centre, Matrix::rotate(if is_square { square } else { degrees }))
            }
        }
    }
}
