//! What a window shows.

use std::fs::File;
use std::io::Write;
use std::os::fd::AsFd;

use quire_imagepoint::{Color, Corners, DisplayList, Font};
use quire_protocols::client::quire_window_v1 as wire;
use quire_protocols::{CHUNK, wire_text};
use rustix::fs::{MemfdFlags, SealFlags, fcntl_add_seals, memfd_create};

use super::{Align, Window};
use crate::Error;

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
}

/// A window paints its background, border, text, drawing and children, in that order.
impl<A: 'static> Window<A> {
    /// Fills the window.
    pub fn background(&self, color: Color) -> Self {
        self.set(|window| window.set_background(color.to_rgba()))
    }

    /// Draws a line inside the edge.
    pub fn border(&self, color: Color, width: f64) -> Self {
        self.set(|window| window.set_border(color.to_rgba(), width))
    }

    /// Rounds the background and border.
    pub fn corners(&self, corners: impl Into<Corners>) -> Self {
        let Corners([a, b, c, d]) = corners.into();
        self.set(|window| window.set_corners(a, b, c, d))
    }

    /// Shows the first 3,072 bytes of `text`.
    pub fn text(&self, text: &str) -> Self {
        self.set(|window| window.set_text(wire_text(text, CHUNK)))
    }

    /// Sets the font of the text.
    pub fn font(&self, font: &Font) -> Self {
        let family = wire_text(&font.family, CHUNK);
        self.set(|window| {
            window.set_font(family, font.size, font.weight.into(), font.italic.into())
        })
    }

    /// Sets the colour of the text.
    pub fn text_color(&self, color: Color) -> Self {
        self.set(|window| window.set_text_color(color.to_rgba()))
    }

    /// Says how the text runs, and where it lies along its line.
    pub fn text_flow(&self, flow: Flow, align: Align) -> Self {
        let flow = match flow {
            Flow::Line => wire::Flow::Line,
            Flow::Wrapped => wire::Flow::Wrapped,
            Flow::Turned => wire::Flow::Turned,
        };
        self.set(|window| window.set_text_flow(flow, align.wire()))
    }

    /// Moves the origin of drawing and input.
    pub fn origin(&self, origin: Origin) -> Self {
        self.set(|window| {
            window.set_origin(match origin {
                Origin::LowerLeft => wire::Origin::LowerLeft,
                Origin::UpperLeft => wire::Origin::UpperLeft,
                Origin::Centre => wire::Origin::Centre,
            })
        })
    }

    /// Replaces the segments of the window's drawing that `list` names. The compositor keeps the
    /// drawing, and never asks for it again.
    pub fn draw(&self, list: &DisplayList) -> Self {
        let link = &self.node.link;
        match sealed(&list.encode()) {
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
}

fn sealed(bytes: &[u8]) -> std::io::Result<File> {
    let mut file =
        File::from(memfd_create("display list", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?);
    file.write_all(bytes)?;
    fcntl_add_seals(&file, SealFlags::WRITE | SealFlags::SHRINK | SealFlags::GROW)?;
    Ok(file)
}
