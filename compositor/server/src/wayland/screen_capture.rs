//! wlr-screencopy, into shared memory.

use quire_imagepoint::raster::PixelRect;
use smithay::reexports::wayland_protocols_wlr::screencopy::v1::server::{
    zwlr_screencopy_frame_v1::{self as frame, ZwlrScreencopyFrameV1},
    zwlr_screencopy_manager_v1::{Request, ZwlrScreencopyManagerV1},
};
use smithay::wayland::shm::{BufferData, with_buffer_contents, with_buffer_contents_mut};
use wayland_server::protocol::wl_buffer::WlBuffer;
use wayland_server::protocol::wl_shm::Format;
use wayland_server::{DataInit, DisplayHandle, Resource};

use super::objects::{Audience, Object, Served};
use crate::backend::Image;
use crate::state::State;

struct Capture {
    frame: ZwlrScreencopyFrameV1,
    manager: ZwlrScreencopyManagerV1,
    area: PixelRect,
    buffer: Option<WlBuffer>,
    awaits_change: bool,
}

pub(super) struct Captures {
    pending: Vec<Capture>,
    /// The managers that have had a copy since the screen last changed.
    up_to_date: Vec<ZwlrScreencopyManagerV1>,
}

impl Captures {
    pub fn new(display: &DisplayHandle) -> Self {
        display.create_global::<State, ZwlrScreencopyManagerV1, _>(3, Audience::Privileged);
        Self { pending: Vec::new(), up_to_date: Vec::new() }
    }

    pub fn note_change(&mut self) {
        self.up_to_date.clear();
    }
}

impl State {
    pub(super) fn serve_captures(&mut self) {
        if self.globals.captures.pending.is_empty()
            || self.is_lock_pending()
            || !self.screen.is_drawn()
        {
            return;
        }
        let Captures { pending, up_to_date } = &mut self.globals.captures;
        let is_due = |capture: &mut Capture| {
            capture.buffer.is_some()
                && !(capture.awaits_change && up_to_date.contains(&capture.manager))
        };
        let (due, mut image): (Vec<_>, _) = (pending.extract_if(.., is_due).collect(), None);
        for capture in due {
            match image.get_or_insert_with(|| self.screen.backend.capture()) {
                Ok(image) if capture.fill(image).is_some() => capture.announce(),
                _ => capture.frame.failed(),
            }
            if !up_to_date.contains(&capture.manager) {
                up_to_date.push(capture.manager);
            }
        }
    }
}

impl Capture {
    fn size(&self) -> (u32, u32) {
        (self.area.width() as u32, self.area.height() as u32)
    }

    fn fits(&self, data: BufferData) -> bool {
        let (width, height) = self.size();
        data.format == Format::Xrgb8888
            && [data.width, data.height, data.stride]
                == [width, height, 4 * width].map(|n| n as i32)
    }

    /// It fails if the screen has shrunk since, or the client has cut its buffer short.
    fn fill(&self, image: &Image) -> Option<()> {
        let screen =
            PixelRect::new(0, 0, image.width as i64, (image.pixels.len() / image.width) as i64);
        let buffer = self.buffer.as_ref().filter(|_| self.area.within(screen) == self.area)?;
        let copy = |pool: *mut u8, length: usize, data: BufferData| {
            let starts = (data.offset as usize..).step_by(data.stride as usize);
            self.area.rows().zip(starts).try_for_each(|(y, start)| {
                let row = image.pixels[screen.span(self.area, y)].as_flattened();
                // SAFETY: the pool is mapped for `length` bytes during this call, and the row ends
                // within them. No reference is made to memory that the client may be writing.
                (start + row.len() <= length).then(|| unsafe {
                    pool.add(start).copy_from_nonoverlapping(row.as_ptr(), row.len())
                })
            })
        };
        with_buffer_contents_mut(buffer, copy).ok()?
    }

    fn announce(&self) {
        if self.awaits_change {
            self.frame.damage(0, 0, self.size().0, self.size().1);
        }
        let now = rustix::time::clock_gettime(rustix::time::ClockId::Monotonic);
        self.frame.flags(frame::Flags::empty());
        self.frame.ready((now.tv_sec >> 32) as u32, now.tv_sec as u32, now.tv_nsec as u32);
    }
}

impl Object for ZwlrScreencopyManagerV1 {
    fn hear(&self, state: &mut State, request: Request, init: &mut DataInit<State>) {
        let mode = state.screen.mode();
        let (frame, area) = match request {
            Request::CaptureOutput { frame, .. } => (frame, mode.screen()),
            Request::CaptureOutputRegion { frame, x, y, width, height, .. } => {
                let [x, y, width, height] = [x, y, width.max(0), height.max(0)]
                    .map(|length| (f64::from(length) * mode.scale).round() as i64);
                (frame, PixelRect::new(x, y, width, height).within(mode.screen()))
            }
            _ => return,
        };
        let frame = init.init(frame, Served);
        if area.is_empty() {
            return frame.failed();
        }
        let capture =
            Capture { frame, manager: self.clone(), area, buffer: None, awaits_change: false };
        let (width, height) = capture.size();
        capture.frame.buffer(Format::Xrgb8888, width, height, 4 * width);
        if self.version() >= frame::EVT_BUFFER_DONE_SINCE {
            capture.frame.buffer_done();
        }
        state.globals.captures.pending.push(capture);
    }

    fn end(&self, state: &mut State) {
        state.globals.captures.up_to_date.retain(|manager| manager != self);
    }
}

impl Object for ZwlrScreencopyFrameV1 {
    fn hear(&self, state: &mut State, request: frame::Request, _: &mut DataInit<State>) {
        let (buffer, awaits_change) = match request {
            frame::Request::Copy { buffer } => (buffer, false),
            frame::Request::CopyWithDamage { buffer } => (buffer, true),
            _ => return,
        };
        let mut pending = state.globals.captures.pending.iter_mut();
        let Some(capture) =
            pending.find(|capture| capture.frame == *self && capture.buffer.is_none())
        else {
            return self.post_error(frame::Error::AlreadyUsed, "the frame has been used");
        };
        if !with_buffer_contents(&buffer, |_, _, data| capture.fits(data)).unwrap_or(false) {
            return self.post_error(frame::Error::InvalidBuffer, "it is not the buffer asked for");
        }
        (capture.buffer, capture.awaits_change) = (Some(buffer), awaits_change);
    }

    fn end(&self, state: &mut State) {
        state.globals.captures.pending.retain(|capture| capture.frame != *self);
    }
}
