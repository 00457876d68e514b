//! Scan-out with GLES on GBM.

use std::collections::{HashMap, VecDeque};

use anyhow::{Context, ensure};
use quire_imagepoint::raster::PixelRect;
use smithay::backend::allocator::Fourcc;
use smithay::backend::allocator::dmabuf::Dmabuf;
use smithay::backend::allocator::format::FormatSet;
use smithay::backend::allocator::gbm::{GbmAllocator, GbmBufferFlags, GbmDevice};
use smithay::backend::drm::{DrmDeviceFd, DrmSurface, GbmBufferedSurface};
use smithay::backend::egl::{EGLContext, EGLDevice, EGLDisplay};
use smithay::backend::renderer::gles::{GlesRenderer, GlesTexture};
use smithay::backend::renderer::{Bind, Color32F, ExportMem, Frame, ImportDma, Renderer};
use smithay::reexports::drm::control::crtc;
use smithay::utils::Transform;

use super::card::Scanout;
use super::view::View;
use crate::backend::{Image, Importer};
use crate::mode::Rotation;
use crate::render::{Composer, Stage, TileRenderer, rectangle};

/// No swap chain holds more buffers than this.
const OLDEST_BUFFER: usize = 4;

struct Screen {
    surface: GbmBufferedSurface<GbmAllocator<DrmDeviceFd>, ()>,
    /// Of the latest frames, the newest first.
    damage: VecDeque<PixelRect>,
}

pub(super) struct Gles {
    screens: HashMap<crtc::Handle, Screen>,
    composer: Composer<GlesRenderer, GlesTexture>,
    device: GbmDevice<DrmDeviceFd>,
}

impl Gles {
    /// GL that runs on the processor is slower than pixman, so it is taken only if `insists`.
    pub fn new(fd: &DrmDeviceFd, insists: bool) -> anyhow::Result<Self> {
        // SAFETY: libEGL's initialisers ask nothing of us. smithay loads it too, but panics if it is absent.
        let _library = unsafe { libloading::Library::new("libEGL.so.1") }
            .context("libEGL is not installed")?;
        let device = GbmDevice::new(fd.clone()).context("it has no GBM driver")?;
        // SAFETY: nothing but smithay uses this display, so nothing else can terminate it.
        let display = unsafe { EGLDisplay::new(device.clone()) }?;
        ensure!(
            insists
                || !EGLDevice::device_for_display(&display)
                    .is_ok_and(|device| device.is_software()),
            "its GL runs on the processor"
        );
        // SAFETY: the context is new, and is only ever current on this thread.
        let renderer = unsafe { GlesRenderer::new(EGLContext::new(&display)?) }?;
        Ok(Self {
            screens: HashMap::new(),
            composer: Composer::new(renderer, Fourcc::Abgr8888),
            device,
        })
    }
}

impl Importer for Gles {
    fn formats(&self) -> FormatSet {
        self.composer.renderer.dmabuf_formats()
    }

    fn imports(&mut self, dmabuf: &Dmabuf) -> bool {
        self.composer.renderer.import_dmabuf(dmabuf, None).is_ok()
    }

    fn gpu(&self) -> Option<u64> {
        let device =
            EGLDevice::device_for_display(self.composer.renderer.egl_context().display()).ok()?;
        Some(device.try_get_render_node().ok()??.dev_id())
    }
}

impl Scanout for Gles {
    fn compose(&mut self, stage: Stage) -> anyhow::Result<Vec<PixelRect>> {
        self.composer.compose(stage)
    }

    fn capture(&mut self) -> anyhow::Result<Image> {
        let (renderer, texture, mode) = self.composer.parts()?;
        let frame = renderer.bind(texture)?;
        let mapping =
            renderer.copy_framebuffer(&frame, rectangle(mode.screen()), Fourcc::Abgr8888)?;
        let pixels = renderer
            .map_texture(&mapping)?
            .as_chunks()
            .0
            .iter()
            .map(|&[red, green, blue, alpha]| [blue, green, red, alpha]);
        Ok(Image { width: mode.screen().width(), pixels: pixels.collect() })
    }

    fn importer(&mut self) -> &mut dyn Importer {
        self
    }

    fn light(&mut self, surface: DrmSurface) -> anyhow::Result<()> {
        let allocator = GbmAllocator::new(
            self.device.clone(),
            GbmBufferFlags::RENDERING | GbmBufferFlags::SCANOUT,
        );
        let (crtc, formats) =
            (surface.crtc(), self.composer.renderer.egl_context().dmabuf_render_formats().clone());
        let surface = GbmBufferedSurface::new(
            surface,
            allocator,
            &[Fourcc::Xrgb8888, Fourcc::Argb8888],
            formats,
        )?;
        self.screens.insert(crtc, Screen { surface, damage: VecDeque::new() });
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
        let screen = self.screens.get_mut(&crtc).context("it is not lit")?;
        let (mut buffer, age) = screen.surface.next_buffer()?;
        screen.damage.push_front(damage);
        screen.damage.truncate(OLDEST_BUFFER);
        let stale = match usize::from(age) {
            age @ 1.. if age <= screen.damage.len() => {
                screen.damage.iter().take(age).copied().fold(damage, PixelRect::union)
            }
            _ => view.whole(),
        };

        let (renderer, texture, mode) = self.composer.parts()?;
        let mut target = renderer.bind(&mut buffer)?;
        let mut frame =
            renderer.render(&mut target, rectangle(view.whole()).size, Transform::Normal)?;
        let shown = stale.within(view.area);
        if shown != stale {
            frame.clear(Color32F::BLACK, &[rectangle(stale)])?;
        }
        let turn = match view.turned.rotation {
            Rotation::None => Transform::Normal,
            Rotation::Quarter => Transform::_90,
            Rotation::Half => Transform::_180,
            Rotation::ThreeQuarters => Transform::_270,
        };
        let (source, parts) = (
            rectangle(mode.screen()).to_f64(),
            [rectangle(shown.moved(-view.area.left, -view.area.top))],
        );
        Frame::render_texture_from_to(
            &mut frame,
            texture,
            source,
            rectangle(view.area),
            &parts,
            &parts,
            turn,
            1.0,
        )?;
        Ok(screen.surface.queue_buffer(Some(frame.finish()?), Some(vec![rectangle(damage)]), ())?)
    }

    fn flipped(&mut self, crtc: crtc::Handle) {
        // It fails only in sending a further frame, and none is ever queued.
        self.screens.get_mut(&crtc).map(|screen| screen.surface.frame_submitted());
    }
}

impl TileRenderer for GlesRenderer {}
