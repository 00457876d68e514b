//! How one screen shows the upright picture: turned, and fitted between black bars.

use quire_imagepoint::raster::PixelRect;

use crate::mode::{Mode, OutputPoint, PanelPoint, Rotation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The picture as turned, before it is fitted.
    pub turned: Mode,
    pub size: (u32, u32),
    /// The part of the screen that it fills.
    pub area: PixelRect,
}

impl View {
    pub fn new(picture: PixelRect, rotation: Rotation, size: (u32, u32)) -> Self {
        let [width, height] =
            rotation.upright([picture.width() as f64, picture.height() as f64]).map(f64::abs);
        let factor = (f64::from(size.0) / width).min(f64::from(size.1) / height);
        let [across, down] =
            [width, height].map(|length| ((length * factor).round() as i64).max(1));
        let area = PixelRect::new(
            (i64::from(size.0) - across) / 2,
            (i64::from(size.1) - down) / 2,
            across,
            down,
        );
        Self {
            turned: Mode { panel: (width as u32, height as u32), scale: 1.0, rotation },
            size,
            area,
        }
    }

    /// Whether each pixel of the picture is one of the screen's.
    pub fn is_exact(&self) -> bool {
        self.turned.panel == self.size
    }

    pub fn whole(&self) -> PixelRect {
        PixelRect::new(0, 0, self.size.0.into(), self.size.1.into())
    }

    /// The screen's pixels that part of the picture affects.
    pub fn to_screen(self, part: PixelRect) -> PixelRect {
        let turned = self.turned.to_panel(part);
        if self.is_exact() || part.is_empty() {
            return turned.within(self.area);
        }
        let wide = turned.grown(1);
        let [[left, top], [right, bottom]] = [[wide.left, wide.top], [wide.right, wide.bottom]]
            .map(|[x, y]| self.fitted(x as f64, y as f64).map(|at| at as i64));
        PixelRect { left, top, right, bottom }.grown(1).within(self.area)
    }

    /// The point of the picture at a point of the screen.
    pub fn to_picture(self, [x, y]: [f64; 2]) -> OutputPoint {
        let [across, down] = self.factors();
        self.turned.to_upright(PanelPoint(
            (x - self.area.left as f64) / across,
            (y - self.area.top as f64) / down,
        ))
    }

    /// The same, for shares of the screen's width and height.
    pub fn at_share(self, [x, y]: [f64; 2]) -> OutputPoint {
        self.to_picture([x * f64::from(self.size.0), y * f64::from(self.size.1)])
    }

    pub fn share_at(self, point: OutputPoint) -> [f64; 2] {
        let PanelPoint(x, y) = self.turned.to_panel_point(point);
        let [x, y] = self.fitted(x, y);
        [x / f64::from(self.size.0), y / f64::from(self.size.1)]
    }

    fn fitted(&self, x: f64, y: f64) -> [f64; 2] {
        let [across, down] = self.factors();
        [self.area.left as f64 + x * across, self.area.top as f64 + y * down]
    }

    fn factors(&self) -> [f64; 2] {
        [
            self.area.width() as f64 / f64::from(self.turned.panel.0),
            self.area.height() as f64 / f64::from(self.turned.panel.1),
        ]
    }
}
