//! The background, border and shadow of a window.
//!
//! They depend on the window's size, so the server draws them: a resize shows no stale frame.

use quire_imagepoint::{Color, Corners, DrawingContext, LineStyle, Matrix, Path, Rect, Tone};

use crate::{Insets, PerAxis};

bitflags::bitflags! {
    /// Sides of a window. The bits are the protocol's.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Edges: u8 {
        /// The left.
        const LEFT = 1;
        /// The bottom.
        const BOTTOM = 2;
        /// The right.
        const RIGHT = 4;
        /// The top.
        const TOP = 8;
    }
}

impl Default for Edges {
    fn default() -> Self {
        Self::all()
    }
}

/// The pattern of a border.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BorderLine {
    /// Unbroken.
    #[default]
    Solid,
    /// With gaps.
    Dashed,
    /// With white between the dashes, so that it shows on anything.
    Marquee,
}

/// What lies at the two ends of a shadow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notches {
    /// Whatever is behind the window.
    #[default]
    Clear,
    /// White.
    White,
    /// More shadow.
    Absent,
}

/// The box that is painted beneath a window's contents.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Look {
    /// The fill.
    pub background: Color,
    /// The colour of the border.
    pub border_color: Color,
    /// The width of each of its lines.
    pub border_width: f32,
    /// The sides that have it.
    pub edges: Edges,
    /// Its pattern.
    pub line: BorderLine,
    /// Whether it is two lines, a line's width apart.
    pub is_double: bool,
    /// The radii of the corners, anticlockwise from the lower left.
    pub corners: [f32; 4],
    /// Whether the box is an ellipse instead.
    pub is_elliptical: bool,
    /// The colour of the shadow.
    pub shadow_color: Color,
    /// How much of the bottom and the right the shadow takes.
    pub shadow_depth: u8,
    /// Its ends.
    pub notches: Notches,
}

impl Look {
    /// The room that the border and shadow take.
    pub(crate) fn frame(&self) -> Insets {
        let (line, shadow) = (self.thickness().ceil() as i64, i64::from(self.shadow_depth));
        let [left, bottom, right, top] = [Edges::LEFT, Edges::BOTTOM, Edges::RIGHT, Edges::TOP]
            .map(|edge| if self.edges.contains(edge) { line } else { 0 });
        Insets { left, bottom: bottom + shadow, right: right + shadow, top }
    }

    pub(super) fn draw(&self, dc: &mut DrawingContext, size: PerAxis<i64>) {
        let (depth, width, height) = (f64::from(self.shadow_depth), size.x as f64, size.y as f64);
        if width <= depth || height <= depth {
            return;
        }
        let rect = Rect::new(0.0, depth, width - depth, height - depth);
        if depth > 0.0 {
            self.draw_shadow(dc, rect, depth);
        }
        if self.background.alpha() > 0 {
            self.fill(dc.set_color(self.background), rect);
        }
        if self.border_width > 0.0 {
            dc.scoped(|dc| self.draw_border(dc, rect));
        }
    }

    /// Two lines, so that it shows on a filled control too.
    pub(super) fn draw_ring(&self, dc: &mut DrawingContext, size: PerAxis<i64>) {
        let rect = Rect::new(0.0, 0.0, size.x as f64, size.y as f64);
        dc.scoped(|dc| {
            for (tone, width) in [(Tone::Paper, 3.5), (Tone::Accent, 2.0)] {
                dc.set_color(Color::tone(tone))
                    .set_line(LineStyle::new(width))
                    .frame_box(rect, self.radii(0.0));
            }
        });
    }

    fn thickness(&self) -> f64 {
        f64::from(self.border_width.max(0.0)) * if self.is_double { 3.0 } else { 1.0 }
    }

    fn radii(&self, inset: f64) -> Corners {
        Corners(self.corners.map(|radius| (f64::from(radius) - inset).max(0.0)))
    }

    fn outline(&self, rect: Rect, inset: f64) -> Path {
        let rect = rect.grown(-inset);
        match self.is_elliptical {
            true => Path::circle((1.0, 1.0), 1.0).transformed(Matrix([
                rect.width() / 2.0,
                0.0,
                0.0,
                rect.height() / 2.0,
                rect.left,
                rect.bottom,
            ])),
            false => Path::rounded(rect, self.radii(inset)),
        }
    }

    fn fill(&self, dc: &mut DrawingContext, rect: Rect) {
        _ = if self.is_elliptical {
            dc.fill(self.outline(rect, 0.0))
        } else {
            dc.fill_box(rect, self.radii(0.0))
        };
    }

    fn draw_shadow(&self, dc: &mut DrawingContext, rect: Rect, depth: f64) {
        let (cast, whole) = (
            Matrix::translate(depth, -depth).apply_to_rect(rect),
            Rect::new(0.0, 0.0, rect.right + depth, rect.top),
        );
        let strips = [
            Rect::new(0.0, 0.0, whole.right, depth),
            Rect::new(rect.right, depth, depth, rect.height()),
        ];
        // An opaque box hides the shadow beneath it, which must reach into its rounded corner.
        let clips = if self.background.alpha() == 255 { &[whole][..] } else { &strips };
        for clip in clips {
            dc.scoped(|dc| {
                dc.set_clip(Some(*clip));
                if self.notches == Notches::White {
                    self.fill(dc.set_color(Color::WHITE), whole);
                }
                self.fill(
                    dc.set_color(self.shadow_color),
                    if self.notches == Notches::Absent { whole } else { cast },
                );
            });
        }
    }

    /// A side that has no border is moved out of the window, where it is cut off.
    fn draw_border(&self, dc: &mut DrawingContext, rect: Rect) {
        let (width, away) = (
            f64::from(self.border_width),
            self.thickness() + self.radii(0.0).0.into_iter().fold(1.0, f64::max),
        );
        let out = |edge| if self.edges.contains(edge) { 0.0 } else { away };
        let outer = Rect {
            left: rect.left - out(Edges::LEFT),
            bottom: rect.bottom - out(Edges::BOTTOM),
            right: rect.right + out(Edges::RIGHT),
            top: rect.top + out(Edges::TOP),
        };
        dc.set_clip(Some(rect));
        for inset in [0.0, 2.0 * width].into_iter().take(1 + usize::from(self.is_double)) {
            let (path, line) = (|| self.outline(outer, inset + width / 2.0), LineStyle::new(width));
            if self.line == BorderLine::Marquee {
                dc.set_color(Color::WHITE).set_line(line.clone()).stroke(path());
            }
            dc.set_color(self.border_color);
            _ = match (self.line, self.is_elliptical) {
                (BorderLine::Solid, false) => {
                    dc.set_line(line).frame_box(outer.grown(-inset), self.radii(inset))
                }
                (BorderLine::Solid, true) => dc.set_line(line).stroke(path()),
                _ => dc.set_line(line.with_dashes(&[4.0 * width, 4.0 * width], 0.0)).stroke(path()),
            };
        }
    }
}
