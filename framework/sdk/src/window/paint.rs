//! What a window shows.

use std::cell::Cell;
use std::os::fd::AsFd;

use quire_imagepoint::text::Underline;
use quire_imagepoint::{Color, Corners, DisplayList, DrawingContext, Font, Rect, Size, Target};
use quire_protocols::client::quire_window_v1::{
    self as wire, CopyFlags, Edges, Event, Input, Line, Notches, Request, Style,
};
use quire_protocols::{CHUNK, sealed_file, wire_text};
use wayland_client::WEnum::Value;

use super::{Align, Bounds, Window};
use crate::{Error, Outcome};

/// Repaints take the segment keys from here up.
const FIRST_REPAINT: u64 = 1 << 63;

/// How a window's text runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// One line, which ends in an ellipsis if it does not fit.
    #[default]
    Line,
    /// As many lines as the width calls for.
    Wrapped,
    /// One line, running down.
    Turned,
}

/// The point of a window from which its drawing and input are measured. y grows upward from each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The lower left corner.
    #[default]
    LowerLeft,
    /// The upper left corner: contents stay put while the window grows downward.
    UpperLeft,
    /// The middle.
    Centre,
    /// The lower right corner.
    LowerRight,
    /// The upper right corner.
    UpperRight,
}

/// A window paints its background, border, text, drawing and children, in that order.
impl<A: 'static> Window<A> {
    /// Fills the window.
    pub fn background(&self, color: Color) -> Self {
        self.keep(Request::SetBackground { color: color.to_rgba() })
    }

    /// Draws a line inside the edge, which keeps text and children out as padding does.
    pub fn border(&self, color: Color, width: f64) -> Self {
        self.keep(Request::SetBorder { color: color.to_rgba(), width })
    }

    /// Chooses the sides that have the border, its pattern, and whether it is two lines.
    pub fn border_style(&self, edges: Edges, line: Line, is_double: bool) -> Self {
        self.keep(Request::SetBorderStyle {
            edges: Value(edges),
            line: Value(line),
            doubled: is_double.into(),
        })
    }

    /// Rounds the background and border.
    pub fn corners(&self, corners: impl Into<Corners>) -> Self {
        let Corners([lower_left, lower_right, upper_right, upper_left]) = corners.into();
        self.keep(Request::SetCorners { lower_left, lower_right, upper_right, upper_left })
    }

    /// Makes the background and border an ellipse, or a box again.
    pub fn elliptical(&self, is_elliptical: bool) -> Self {
        self.keep(Request::SetElliptical { elliptical: is_elliptical.into() })
    }

    /// Draws a shadow inside the bottom and the right.
    pub fn shadow(&self, color: Color, depth: u8, notches: Notches) -> Self {
        self.keep(Request::SetShadow {
            color: color.to_rgba(),
            depth: depth.into(),
            notches: Value(notches),
        })
    }

    /// Shows the first 3,072 bytes of `text`.
    pub fn text(&self, text: &str) -> Self {
        self.keep(Request::SetText { text: wire_text(text, CHUNK) })
    }

    /// Sets the font of the text. One with no family is the system's, and grows with it from size 15.
    pub fn font(&self, font: &Font) -> Self {
        self.keep(Request::SetFont {
            family: wire_text(&font.family, CHUNK),
            size: font.size,
            weight: font.weight.into(),
            italic: font.italic.into(),
        })
    }

    /// Sets the colour of the text.
    pub fn text_color(&self, color: Color) -> Self {
        self.keep(Request::SetTextColor { color: color.to_rgba() })
    }

    /// Says how the text runs, and where it lies along its line.
    pub fn text_flow(&self, flow: Flow, align: Align) -> Self {
        let flow = match flow {
            Flow::Line => wire::Flow::Line,
            Flow::Wrapped => wire::Flow::Wrapped,
            Flow::Turned => wire::Flow::Turned,
        };
        self.keep(Request::SetTextFlow { flow: Value(flow), align: align.wire() })
    }

    /// Underlines the text, or strikes it out.
    pub fn text_lines(&self, underline: Underline, is_struck_out: bool) -> Self {
        let underline = [Underline::None, Underline::Thin]
            .iter()
            .position(|line| *line == underline)
            .unwrap_or(2);
        self.keep(Request::SetTextLines {
            underline: underline as u32,
            strikeout: is_struck_out.into(),
        })
    }

    /// Shows a caret at the second of two bytes of the text, and selects from the first to it.
    pub fn caret(&self, selection: Option<(usize, usize)>) -> Self {
        let [anchor, caret] = selection
            .map_or([-1; 2], |(anchor, caret)| [anchor, caret].map(|byte| byte.min(CHUNK) as i32));
        self.keep(Request::SetCaret { anchor, caret })
    }

    /// Moves the origin of drawing, input and free children. They stay with it in a resize.
    pub fn origin(&self, origin: Origin) -> Self {
        let origin = match origin {
            Origin::LowerLeft => wire::Origin::LowerLeft,
            Origin::UpperLeft => wire::Origin::UpperLeft,
            Origin::Centre => wire::Origin::Centre,
            Origin::LowerRight => wire::Origin::LowerRight,
            Origin::UpperRight => wire::Origin::UpperRight,
        };
        self.keep(Request::SetOrigin { origin: Value(origin) })
    }

    /// Replaces the segments of the window's drawing that `list` names. The compositor keeps the
    /// drawing, and never asks for it again.
    pub fn draw(&self, list: &DisplayList) -> Self {
        let link = &self.node.link;
        match sealed_file(&list.encode()) {
            Ok(file) => self.edit().draw(file.as_fd()),
            Err(error) => link.errors.borrow_mut().push(Error::connection(error)),
        }
        // A request that waits to be sent holds its descriptor open.
        link.flush();
        self.clone()
    }

    /// Removes the whole drawing.
    pub fn clear(&self) -> Self {
        self.set(|window| window.clear())
    }

    /// Removes what is drawn in a rectangle.
    pub fn erase(&self, rect: Bounds) -> Self {
        let [x, y, width, height] = rect.wire();
        self.set(|window| window.erase(x, y, width, height))
    }

    /// Copies what is drawn in `source`, so that its lower left corner lands on `to`.
    pub fn copy_rect(&self, source: Bounds, to: (i32, i32), flags: CopyFlags) -> Self {
        let [x, y, width, height] = source.wire();
        self.set(|window| window.copy_rect(x, y, width, height, to.0, to.1, flags))
    }

    /// Draws on demand, for a window too large to draw whole. `handler` draws the rectangle that
    /// it is given, which has been erased, when that first shows or has been made dirty.
    pub fn on_repaint<R: Outcome>(
        &self,
        handler: impl Fn(&mut A, &mut DrawingContext, Bounds) -> R + 'static,
    ) -> Self {
        let (itself, size, key) =
            (self.downgrade(), Cell::new(Size::default()), Cell::new(FIRST_REPAINT));
        self.style(Style::Repaints, true).input(Input::Geometry, true).on_event(
            move |app, event| {
                if let &Event::Geometry { width, height, .. } = event {
                    size.set(Size::new(width.into(), height.into()));
                }
                let (&Event::Repaint { x, y, width, height }, window) = (event, itself.upgrade()?)
                else {
                    return None;
                };
                let (rect, environment) = (
                    Bounds::from_wire(x, y, width, height),
                    window.node.link.environment.borrow().clone(),
                );
                let mut target = Target::new(size.get(), environment.scale);
                target.system_font_size = environment.font_size;
                let mut dc = DrawingContext::for_target(target);
                dc.segment(key.replace(key.get() + 1)).set_clip(Some(Rect::from(rect)));
                let outcome = handler(app, &mut dc, rect);
                window.erase(rect).draw(&dc.finish());
                Some(outcome)
            },
        )
    }

    /// Has a rectangle repainted when it shows, or spares it that.
    pub fn dirty(&self, rect: Bounds, is_dirty: bool) -> Self {
        let [x, y, width, height] = rect.wire();
        self.set(|window| window.set_dirty(x, y, width, height, is_dirty.into()))
    }
}
