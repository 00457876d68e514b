//! Requests about what a window shows.

use std::os::fd::OwnedFd;

use quire_imagepoint::text::Underline;
use quire_imagepoint::{Color, DisplayList, Font};
use quire_protocols::read_sealed_file;
use quire_protocols::server::quire_window_v1::{self as wire, Request};
use quire_protocols::server::quire_windows_v1::Error;
use quire_windows::{BorderLine, CopyFlags, Edges, Label, Lease, Look, Notches, Origin, WindowId};

use super::check::{Checked, align, bounds, known, point, within};
use super::on_tree;
use crate::protocol::windows::Change;

pub fn draw(id: WindowId, list: OwnedFd, lease: Lease) -> Checked<Change> {
    let bytes = read_sealed_file(list).map_err(|error| (Error::BadList, error.to_string()))?;
    let list = DisplayList::decode(&bytes).map_err(|error| (Error::BadList, error.to_string()))?;
    Ok(on_tree(move |tree| tree.draw(id, list, Some(lease))))
}

pub fn change(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::SetOrigin { origin } => {
            let origin = match known(origin)? {
                wire::Origin::UpperLeft => Origin::UpperLeft,
                wire::Origin::Centre => Origin::Centre,
                wire::Origin::LowerRight => Origin::LowerRight,
                wire::Origin::UpperRight => Origin::UpperRight,
                _ => Origin::LowerLeft,
            };
            on_tree(move |tree| tree.set_origin(id, origin))
        }
        Request::Clear => on_tree(move |tree| tree.erase(id, None)),
        Request::Erase { x, y, width, height } => {
            let rect = bounds(x, y, width, height)?;
            on_tree(move |tree| tree.erase(id, Some(rect)))
        }
        Request::SetDirty { x, y, width, height, dirty } => {
            let rect = bounds(x, y, width, height)?;
            on_tree(move |tree| tree.set_dirty(id, rect, dirty != 0))
        }
        Request::CopyRect { x, y, width, height, to_x, to_y, flags } => {
            let (source, flags) =
                (bounds(x, y, width, height)?, CopyFlags::from_bits_truncate(known(flags)?.bits()));
            on_tree(move |tree| tree.copy_rect(id, source, point(to_x, to_y), flags))
        }
        other => change_of_look(id, other)?,
    })
}

fn change_of_look(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::SetBackground { color } => {
            look(id, move |look| look.background = Color::rgba(color))
        }
        Request::SetBorder { color, width } => {
            let width = within("a border's width", width, 0.0..=4096.0)? as f32;
            look(id, move |look| {
                (look.border_color, look.border_width) = (Color::rgba(color), width)
            })
        }
        Request::SetBorderStyle { edges, line, doubled } => {
            let edges = Edges::from_bits_truncate(known(edges)?.bits() as u8);
            let line = match known(line)? {
                wire::Line::Dashed => BorderLine::Dashed,
                wire::Line::Marquee => BorderLine::Marquee,
                _ => BorderLine::Solid,
            };
            look(id, move |look| *look = Look { edges, line, is_double: doubled != 0, ..*look })
        }
        Request::SetElliptical { elliptical } => {
            look(id, move |look| look.is_elliptical = elliptical != 0)
        }
        Request::SetShadow { color, depth, notches } => {
            let shadow_depth = within("a shadow's depth", depth, 0..=255)? as u8;
            let notches = match known(notches)? {
                wire::Notches::White => Notches::White,
                wire::Notches::Absent => Notches::Absent,
                _ => Notches::Clear,
            };
            look(id, move |look| {
                *look = Look { shadow_color: Color::rgba(color), shadow_depth, notches, ..*look }
            })
        }
        Request::SetCorners { lower_left, lower_right, upper_right, upper_left } => {
            look(id, move |look| {
                look.corners = [lower_left, lower_right, upper_right, upper_left].map(|r| r as f32)
            })
        }
        Request::SetText { text } => label(id, move |label| label.text = text),
        Request::SetTextColor { color } => label(id, move |label| label.color = Color::rgba(color)),
        Request::SetFont { family, size, weight, italic } => {
            let mut font = Font::new(within("a font's size", size, 0.0..=4096.0)?);
            (font.family, font.weight, font.italic) =
                (family, within("a font's weight", weight, 1..=1000)? as u16, italic != 0);
            label(id, move |label| label.font = font)
        }
        Request::SetTextFlow { flow, align: along } => {
            let (flow, along) = (known(flow)?, align(along)?);
            label(id, move |label| {
                (label.wraps, label.is_turned, label.align) =
                    (flow == wire::Flow::Wrapped, flow == wire::Flow::Turned, along)
            })
        }
        Request::SetTextLines { underline, strikeout } => {
            let underline = [Underline::None, Underline::Thin, Underline::Thick]
                [within("an underline", underline, 0..=2)? as usize];
            label(id, move |label| {
                (label.underline, label.is_struck_out) = (underline, strikeout != 0)
            })
        }
        Request::SetCaret { anchor, caret } => {
            label(id, move |label| match usize::try_from(caret) {
                Ok(at) => {
                    label.caret.get_or_insert_default().place(anchor.try_into().unwrap_or(at), at)
                }
                Err(_) => label.caret = None,
            })
        }
        other => super::input::change(id, other)?,
    })
}

fn look(id: WindowId, edit: impl FnOnce(&mut Look) + 'static) -> Change {
    on_tree(move |tree| tree.edit_look(id, edit))
}

fn label(id: WindowId, edit: impl FnOnce(&mut Label) + 'static) -> Change {
    on_tree(move |tree| tree.edit_label(id, edit))
}
