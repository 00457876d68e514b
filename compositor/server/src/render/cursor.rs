//! The pointer, where there is no host to draw one: an arrow for a mouse, a dot for a hovering pen.

use quire_imagepoint::raster::{Placement, Raster};
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{Color, DrawingContext, LineStyle, Path};

use smithay::input::pointer::CursorIcon;

use crate::mode::OutputPoint;

/// A hand that hovers still trembles by less than this many pixels, and must cause no frames.
const TREMOR: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Arrow,
    Dot,
    Beam,
    Cross,
    /// Two heads, at so many degrees from the horizontal.
    Stretch(u8),
}

impl From<CursorIcon> for Shape {
    fn from(icon: CursorIcon) -> Self {
        use CursorIcon::*;
        match icon {
            Text | VerticalText => Self::Beam,
            Crosshair | Cell | Move | AllScroll => Self::Cross,
            EResize | WResize | EwResize | ColResize => Self::Stretch(0),
            NeResize | SwResize | NeswResize => Self::Stretch(45),
            NResize | SResize | NsResize | RowResize => Self::Stretch(90),
            NwResize | SeResize | NwseResize => Self::Stretch(135),
            _ => Self::Arrow,
        }
    }
}

#[derive(Default)]
pub struct Cursor {
    at: Option<(Shape, OutputPoint)>,
    sprite: Option<(Shape, f64, Raster)>,
    /// What a program wants instead of the arrow, which may be nothing.
    stand_in: Option<Option<Shape>>,
}

impl Cursor {
    /// Returns whether that changes the screen.
    pub fn set(&mut self, at: Option<(Shape, OutputPoint)>) -> bool {
        let is_same = match (self.at, at) {
            (Some((Shape::Dot, old)), Some((Shape::Dot, new))) => {
                (old.0 - new.0).hypot(old.1 - new.1) < TREMOR
            }
            (old, new) => old == new,
        };
        if !is_same {
            self.at = at;
        }
        !is_same
    }

    /// Returns whether that is a change.
    pub fn set_arrow(&mut self, shape: Option<Shape>) -> bool {
        self.stand_in.replace(shape) != Some(shape)
    }

    /// The picture, whose pixel (0, 0) is the hot spot, and where that lies on the screen.
    pub fn sprite(&mut self, scale: f64, fonts: &Fonts) -> Option<(&Raster, (i64, i64))> {
        let (shape, at) = self.at?;
        let shape = self.stand_in.filter(|_| shape == Shape::Arrow).unwrap_or(Some(shape))?;
        self.sprite.take_if(|(drawn, drawn_at, _)| (*drawn, *drawn_at) != (shape, scale));
        let (.., raster) =
            self.sprite.get_or_insert_with(|| (shape, scale, draw(shape, scale, fonts)));
        Some((raster, (at.0.round() as i64, at.1.round() as i64)))
    }
}

fn draw(shape: Shape, scale: f64, fonts: &Fonts) -> Raster {
    let outline = match shape {
        Shape::Arrow => {
            Path::from_svg("M0 0V-16L4-12.5L7-19L9.5-18L6.7-11.5H11.5Z").unwrap_or_default()
        }
        Shape::Dot => Path::circle((0.0, 0.0), 1.8),
        Shape::Beam => Path::from_svg("M-3 9H3V8H.6V-8H3V-9H-3V-8H-.6V8H-3Z").unwrap_or_default(),
        Shape::Cross => {
            Path::from_svg("M-.6 9H.6V.6H9V-.6H.6V-9H-.6V-.6H-9V.6H-.6Z").unwrap_or_default()
        }
        Shape::Stretch(degrees) => {
            let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
            let half = [(-5.0, 1.0), (5.0, 1.0), (5.0, 4.0), (10.0, 0.0), (5.0, -4.0), (5.0, -1.0)];
            let corners = half.into_iter().chain(half.map(|(x, y)| (-x, -y)));
            Path::through(corners.map(|(x, y)| (x * cos - y * sin, x * sin + y * cos)))
        }
    };
    let placement = Placement { origin: (0.0, 0.0), scale };
    let area = placement.cover(outline.bounds().unwrap_or_default().grown(1.5));
    let mut dc = DrawingContext::new();
    dc.set_color(Color::WHITE).set_line(LineStyle::round(2.0)).stroke(outline.clone());
    dc.set_color(Color::rgb(0x1d2330)).fill(outline);
    let mut raster = Raster::new(area);
    raster.draw_list(&dc.finish(), placement, fonts);
    raster
}
