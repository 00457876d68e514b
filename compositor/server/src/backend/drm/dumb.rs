//! Scan-out without GL: pixman composites in ordinary memory, and the damage is copied to dumb
//! buffers, which are slow to read.

use std::collections::HashMap;

use anyhow::Context;
use quire_imagepoint::raster::PixelRect;
use smithay::backend::drm::{DrmDeviceFd, DrmSurface, PlaneConfig, PlaneDamageClips, PlaneState};
use smithay::reexports::drm::buffer::{Buffer, DrmFourcc};
use smithay::reexports::drm::control::dumbbuffer::DumbBuffer;
use smithay::reexports::drm::control::{Device, crtc, framebuffer};
use smithay::utils::Transform;

use super::card::Scanout;
use super::view::View;
use crate::backend::software::{Canvas, Frame};
use crate::backend::{Image, Importer};
use crate::render::{Stage, rectangle};

struct Page {
    device: DrmDeviceFd,
    buffer: DumbBuffer,
    framebuffer: Option<framebuffer::Handle>,
    /// The part that is older than the other page.
    stale: PixelRect,
}

impl Page {
    fn new(surface: &DrmSurface) -> anyhow::Result<Self> {
        let (device, (width, height)) =
            (surface.device_fd().clone(), surface.pending_mode().size());
        let buffer =
            device.create_dumb_buffer((width.into(), height.into()), DrmFourcc::Xrgb8888, 32)?;
        let mut page = Self { device, buffer, framebuffer: None, stale: PixelRect::default() };
        page.framebuffer = Some(page.device.add_framebuffer(&page.buffer, 24, 32)?);
        Ok(page)
    }
}

impl Drop for Page {
    fn drop(&mut self) {
        self.framebuffer.map(|framebuffer| self.device.destroy_framebuffer(framebuffer));
        self.device.destroy_dumb_buffer(self.buffer).ok();
    }
}

pub(super) struct Dumb {
    canvas: Canvas,
    /// The first page is the one not on the screen.
    screens: HashMap<crtc::Handle, (DrmSurface, [Page; 2])>,
}

impl Dumb {
    pub fn new() -> anyhow::Result<Self> {
        Ok(Self { canvas: Canvas::new()?, screens: HashMap::new() })
    }
}

impl Scanout for Dumb {
    fn compose(&mut self, stage: Stage) -> anyhow::Result<Vec<PixelRect>> {
        self.canvas.compose(stage)
    }

    fn capture(&mut self) -> anyhow::Result<Image> {
        self.canvas.capture()
    }

    fn importer(&mut self) -> &mut dyn Importer {
        &mut self.canvas
    }

    fn light(&mut self, surface: DrmSurface) -> anyhow::Result<()> {
        let pages = [Page::new(&surface)?, Page::new(&surface)?];
        self.screens.insert(surface.crtc(), (surface, pages));
        Ok(())
    }

    fn darken(&mut self, crtc: crtc::Handle) {
        self.screens.remove(&crtc);
    }

    fn present(
        &mut self,
        crtc: crtc::Handle,
        view: &View,
        damage: PixelRect,
    ) -> anyhow::Result<()> {
        let (surface, pages) = self.screens.get_mut(&crtc).context("it is not lit")?;
        pages.iter_mut().for_each(|page| page.stale = page.stale.union(damage));
        let (page, frame) = (&mut pages[0], self.canvas.frame()?);
        let (part, rows) = (
            std::mem::take(&mut page.stale),
            PixelRect { right: i64::from(page.buffer.pitch() / 4), ..view.whole() },
        );
        let mut mapping = page.device.map_dumb_buffer(&mut page.buffer)?;
        if view.is_exact() && view.turned.rotation == frame.mode.rotation {
            frame.copy(part, mapping.as_chunks_mut().0, rows);
        } else {
            fit(&frame, view, part, mapping.as_chunks_mut().0, rows);
        }
        drop(mapping);

        let (src, dst) = (rectangle(view.whole()).to_f64(), rectangle(view.whole()));
        let clips = PlaneDamageClips::from_damage(&page.device, src, dst, [rectangle(damage)])
            .ok()
            .flatten();
        let (fb, damage_clips) = (
            page.framebuffer.context("it has no framebuffer")?,
            clips.as_ref().map(PlaneDamageClips::blob),
        );
        let config = PlaneConfig {
            src,
            dst,
            transform: Transform::Normal,
            alpha: 1.0,
            damage_clips,
            fb,
            fence: None,
        };
        let planes = [PlaneState { handle: surface.plane(), config: Some(config) }];
        if surface.commit_pending() {
            surface.commit(planes, true)
        } else {
            surface.page_flip(planes, true)
        }?;
        pages.swap(0, 1);
        Ok(())
    }

    fn flipped(&mut self, _: crtc::Handle) {}
}

/// Scales the frame into `part` of a screen, between neighbouring pixels.
fn fit(frame: &Frame, view: &View, part: PixelRect, pixels: &mut [[u8; 4]], rows: PixelRect) {
    let (source, screen) = (frame.pixels, frame.mode.screen());
    let neighbours = |at: f64, length: usize| {
        let at = ((at - 0.5) * 256.0).clamp(0.0, (length - 1) as f64 * 256.0) as usize;
        (at / 256, (at / 256 + 1).min(length - 1), at as u32 % 256)
    };
    let mix = |a: [u8; 4], b: [u8; 4], share: u32| {
        std::array::from_fn(|i| {
            ((u32::from(a[i]) * (256 - share) + u32::from(b[i]) * share) / 256) as u8
        })
    };
    let shown = part.within(view.area);
    if shown != part {
        part.rows().for_each(|y| pixels[rows.span(part, y)].fill([0; 4]));
    }
    for y in shown.rows() {
        let [first, second] =
            [0.5, 1.5].map(|x| view.to_picture([shown.left as f64 + x, y as f64 + 0.5]));
        for (step, pixel) in pixels[rows.span(shown, y)].iter_mut().enumerate() {
            let (left, right, across) =
                neighbours(first.0 + (second.0 - first.0) * step as f64, screen.width());
            let (upper, lower, down) =
                neighbours(first.1 + (second.1 - first.1) * step as f64, screen.height());
            let [upper, lower] = [upper, lower].map(|row| {
                mix(
                    source[row * screen.width() + left],
                    source[row * screen.width() + right],
                    across,
                )
            });
            *pixel = mix(upper, lower, down);
        }
    }
}
