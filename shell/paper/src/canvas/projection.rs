//! How the column of sheets lies in its window.

use quire_sdk::imagepoint::{Matrix, Point, Rect};

use crate::model::{GAP, Layout, Place};

const LEAST_ZOOM: f64 = 0.25;
const GREATEST_ZOOM: f64 = 8.0;
/// As far from a window's origin as a pen's sample can count.
const FARTHEST_SAMPLE: f64 = 8e6;
/// Beyond what is written beside a sheet, to go on writing in.
const ROOM: f64 = 96.0;
/// Whole device pixels at every usual scale of the screen.
const ALIGNMENT: f64 = 4.0;
const RULING_STEP: f64 = 2048.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    pub zoom: f64,
    /// Where the column's left edge is.
    pub left: f64,
    /// How far the roll's ruling goes.
    pub ruled_width: f64,
}

impl Projection {
    /// Sheets lie in the middle of a view that is wider. Also returns the window's least size.
    pub fn of(layout: &Layout, zoom: f64, view_width: f64) -> (Self, (u32, u32)) {
        let extent = layout.extent;
        let zoom = zoom.min(FARTHEST_SAMPLE / extent.height()).clamp(LEAST_ZOOM, GREATEST_ZOOM);
        let side = ((view_width - layout.width * zoom) / 2.0).max(GAP * zoom);
        let side = if layout.has_sheets() { (side / ALIGNMENT).floor() * ALIGNMENT } else { 0.0 };
        let beside = |ink: f64| match ink > 2.0 * GAP {
            true => side.max(((ink + ROOM) * zoom / ALIGNMENT).ceil() * ALIGNMENT),
            false => side,
        };
        let left = beside(-extent.left);
        let right = match layout.has_sheets() {
            true => layout.width * zoom + beside(extent.right - layout.width),
            // The roll is as wide as the view is at full size.
            false if zoom > 1.0 => extent.right.max(view_width) * zoom,
            false => extent.right * zoom,
        };
        let ruled_width = ((left + right).max(view_width) / RULING_STEP).ceil() * RULING_STEP;
        let size = ((left + right) as u32, (-extent.bottom * zoom).ceil() as u32);
        (Self { zoom, left, ruled_width }, size)
    }

    /// The zoom at which the sheets just fill a view's width.
    pub fn fitting(layout: &Layout, view_width: f64) -> f64 {
        let width = if layout.has_sheets() {
            layout.width + 2.0 * GAP
        } else {
            layout.extent.right.max(layout.places[0].face.width)
        };
        view_width / width
    }

    pub fn to_window(self) -> Matrix {
        Matrix([self.zoom, 0.0, 0.0, self.zoom, self.left, 0.0])
    }

    pub fn to_column(self) -> Matrix {
        Matrix([1.0 / self.zoom, 0.0, 0.0, 1.0 / self.zoom, -self.left / self.zoom, 0.0])
    }

    pub fn sheet_to_window(self, place: &Place) -> Matrix {
        place.to_column().then(self.to_window())
    }

    /// The paper of a sheet, or of a stretch of roll, in the sheet's coordinates.
    pub fn paper(self, place: &Place) -> Rect {
        let edge = |x: f64| self.to_column().apply(Point::new(x, 0.0)).x;
        match place.along_roll {
            Some(_) => Rect { left: edge(0.0), right: edge(self.ruled_width), ..place.face.rect() },
            None => place.face.rect(),
        }
    }
}
