//! The output's size, scale and rotation, and the coordinates that follow from them.

use quire_imagepoint::Point;
use quire_imagepoint::raster::PixelRect;
use serde::{Deserialize, Serialize};

/// A position in the upright picture, as in a screenshot: device pixels from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OutputPoint(pub f64, pub f64);

/// A position on the panel or host window, however the picture is turned: pixels from its top left.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PanelPoint(pub f64, pub f64);

/// How far the picture is turned clockwise on the panel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(try_from = "i64", into = "u16")]
pub enum Rotation {
    #[default]
    #[value(name = "0")]
    None,
    #[value(name = "90")]
    Quarter,
    #[value(name = "180")]
    Half,
    #[value(name = "270")]
    ThreeQuarters,
}

impl From<Rotation> for u16 {
    fn from(rotation: Rotation) -> Self {
        rotation as Self * 90
    }
}

impl TryFrom<i64> for Rotation {
    type Error = &'static str;

    fn try_from(degrees: i64) -> Result<Self, Self::Error> {
        Self::ALL
            .into_iter()
            .find(|rotation| i64::from(u16::from(*rotation)) == degrees)
            .ok_or("a rotation is 0, 90, 180 or 270")
    }
}

impl Rotation {
    const ALL: [Self; 4] = [Self::None, Self::Quarter, Self::Half, Self::ThreeQuarters];

    /// What is upright while an edge of the panel is uppermost, in the words of iio-sensor-proxy
    /// or of the kernel.
    pub fn for_edge_up(edge: &str) -> Option<Self> {
        match edge {
            "normal" | "Normal" => Some(Self::None),
            "right-up" | "Right Side Up" => Some(Self::Quarter),
            "bottom-up" | "Upside Down" => Some(Self::Half),
            "left-up" | "Left Side Up" => Some(Self::ThreeQuarters),
            _ => None,
        }
    }

    pub fn then(self, other: Self) -> Self {
        Self::ALL[(self as usize + other as usize) % 4]
    }

    /// A direction on the panel, as a direction in the picture. y grows downward in both.
    pub fn upright(self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::None => [x, y],
            Self::Quarter => [y, -x],
            Self::Half => [-x, -y],
            Self::ThreeQuarters => [-y, x],
        }
    }
}

/// What a back end has to show the picture on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Panel {
    pub size: (u32, u32),
    /// The scale that suits it.
    pub scale: f64,
    /// The rotation that is upright in its casing.
    pub mounting: Rotation,
}

impl Panel {
    pub fn window(size: (u32, u32), scale: f64) -> Self {
        Self { size, scale, mounting: Rotation::None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mode {
    /// The panel's width and height in pixels.
    pub panel: (u32, u32),
    /// Device pixels per logical pixel.
    pub scale: f64,
    pub rotation: Rotation,
}

impl Mode {
    /// The pixels of the upright picture.
    pub fn screen(&self) -> PixelRect {
        let [width, height] = self.rotation.upright([self.panel.0.into(), self.panel.1.into()]);
        PixelRect::new(0, 0, width.abs() as i64, height.abs() as i64)
    }

    /// The size of the root window, which covers every pixel.
    pub fn logical_size(&self) -> (i64, i64) {
        let logical = |pixels: i64| (pixels as f64 / self.scale - 1e-9).ceil() as i64;
        (logical(self.screen().right), logical(self.screen().bottom))
    }

    pub fn to_logical(self, point: OutputPoint) -> Point {
        Point::new(point.0 / self.scale, self.logical_size().1 as f64 - point.1 / self.scale)
    }

    pub fn to_output(self, point: Point) -> OutputPoint {
        OutputPoint(point.x * self.scale, (self.logical_size().1 as f64 - point.y) * self.scale)
    }

    pub fn to_panel_point(self, point: OutputPoint) -> PanelPoint {
        let screen = self.screen();
        let back = Self {
            panel: (screen.right as u32, screen.bottom as u32),
            rotation: self.rotation.then(self.rotation).then(self.rotation),
            ..self
        };
        let OutputPoint(x, y) = back.to_upright(PanelPoint(point.0, point.1));
        PanelPoint(x, y)
    }

    pub fn to_upright(self, point: PanelPoint) -> OutputPoint {
        let from_centre =
            [point.0 - f64::from(self.panel.0) / 2.0, point.1 - f64::from(self.panel.1) / 2.0];
        let ([x, y], screen) = (self.rotation.upright(from_centre), self.screen());
        OutputPoint(x + screen.right as f64 / 2.0, y + screen.bottom as f64 / 2.0)
    }

    /// Where part of the upright picture lies on the panel.
    pub fn to_panel(self, part: PixelRect) -> PixelRect {
        let PixelRect { right: width, bottom: height, .. } = self.screen();
        let PixelRect { left, top, right, bottom } = part;
        let [left, top, right, bottom] = match self.rotation {
            Rotation::None => [left, top, right, bottom],
            Rotation::Quarter => [height - bottom, left, height - top, right],
            Rotation::Half => [width - right, height - bottom, width - left, height - top],
            Rotation::ThreeQuarters => [top, width - right, bottom, width - left],
        };
        PixelRect { left, top, right, bottom }
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    #[test]
    fn a_pixel_is_touched_where_it_is_shown() {
        for &rotation in Rotation::value_variants() {
            let mode = Mode { panel: (40, 30), scale: 1.0, rotation };
            let shown = mode.to_panel(PixelRect::new(3, 7, 1, 1));
            let touched =
                mode.to_upright(PanelPoint(shown.left as f64 + 0.5, shown.top as f64 + 0.5));
            assert_eq!(touched, OutputPoint(3.5, 7.5), "{rotation:?}");
        }
    }

    #[test]
    fn a_quarter_turn_puts_the_top_left_at_the_top_right() {
        let mode = Mode { panel: (40, 30), scale: 1.0, rotation: Rotation::Quarter };
        assert_eq!(mode.to_panel(PixelRect::new(0, 0, 1, 1)), PixelRect::new(39, 0, 1, 1));
    }

    #[test]
    fn the_root_covers_the_screen_at_a_fractional_scale() {
        let mode = Mode { panel: (1280, 900), scale: 1.5, rotation: Rotation::None };
        assert_eq!(mode.logical_size(), (854, 600));
        assert_eq!(mode.to_logical(OutputPoint(30.0, 0.0)), Point::new(20.0, 600.0));
    }
}
