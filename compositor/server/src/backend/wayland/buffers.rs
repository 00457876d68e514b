//! The shared-memory buffers that carry frames to the host.
//!
//! A frame is sent as soon as a buffer is free, without waiting for a frame callback: the host
//! shows the newest at its next refresh, and ink arrives that much sooner.

use quire_imagepoint::raster::PixelRect;
use smithay_client_toolkit::shm::Shm;
use smithay_client_toolkit::shm::slot::{Buffer, SlotPool};
use wayland_client::protocol::wl_shm::Format;
use wayland_client::protocol::wl_surface::WlSurface;

use crate::backend::software::Frame;

const MOST_BUFFERS: usize = 3;

#[derive(Default)]
pub(super) struct Buffers {
    panel: PixelRect,
    pool: Option<SlotPool>,
    /// Each with the part of it that is older than the frame.
    buffers: Vec<(Buffer, PixelRect)>,
    /// What the host has not been shown.
    unsent: PixelRect,
}

impl Buffers {
    pub fn is_behind(&self) -> bool {
        !self.unsent.is_empty()
    }

    /// Makes the next frame go to the host even if it is the same.
    pub fn resend(&mut self) {
        self.unsent = self.panel;
    }

    pub fn add_damage(&mut self, frame: &Frame, damage: &[PixelRect]) {
        if self.panel != frame.panel() {
            *self = Self { panel: frame.panel(), unsent: frame.panel(), ..Self::default() };
        }
        for stale in self.buffers.iter_mut().map(|(_, stale)| stale).chain([&mut self.unsent]) {
            *stale = damage.iter().fold(*stale, |all, rect| all.union(*rect));
        }
    }

    /// Attaches the frame, unless the host has it already or holds every buffer.
    pub fn attach(
        &mut self,
        frame: &Frame,
        shm: &Shm,
        surface: &WlSurface,
    ) -> anyhow::Result<bool> {
        if !self.is_behind() {
            return Ok(false);
        }
        let (width, height) = (self.panel.width(), self.panel.height());
        let pool = match &mut self.pool {
            Some(pool) => pool,
            absent => absent.insert(SlotPool::new(width * height * 4, shm)?),
        };
        let index =
            match self.buffers.iter().position(|(buffer, _)| !buffer.slot().has_active_buffers()) {
                Some(free) => free,
                None if self.buffers.len() == MOST_BUFFERS => return Ok(false),
                None => {
                    let (buffer, _) = pool.create_buffer(
                        width as i32,
                        height as i32,
                        width as i32 * 4,
                        Format::Xrgb8888,
                    )?;
                    self.buffers.push((buffer, self.panel));
                    self.buffers.len() - 1
                }
            };
        let (buffer, stale) = &mut self.buffers[index];
        let Some(canvas) = buffer.canvas(pool) else { return Ok(false) };
        frame.copy(std::mem::take(stale), canvas.as_chunks_mut().0, self.panel);
        buffer.attach_to(surface)?;
        let damage = std::mem::take(&mut self.unsent);
        surface.damage_buffer(
            damage.left as i32,
            damage.top as i32,
            damage.width() as i32,
            damage.height() as i32,
        );
        Ok(true)
    }
}
