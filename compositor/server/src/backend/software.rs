//! Compositing with pixman into memory, and the back end that hands those pixels to a host.

use quire_imagepoint::raster::{PixelRect, Raster};
use rustix::mm::{Advice, madvise};
use smithay::backend::allocator::Fourcc;
use smithay::backend::allocator::dmabuf::Dmabuf;
use smithay::backend::allocator::format::FormatSet;
use smithay::backend::renderer::ImportDma;
use smithay::backend::renderer::pixman::{PixmanRenderer, PixmanTexture};
use smithay::reexports::pixman;

use super::{Backend, Image, Importer};
use crate::mode::{Mode, PanelPoint, Rotation};
use crate::render::{Composer, Stage, TileRenderer};

/// The upright picture.
pub(super) struct Frame<'a> {
    pub mode: Mode,
    pub pixels: &'a [[u8; 4]],
}

impl Frame<'_> {
    pub fn panel(&self) -> PixelRect {
        PixelRect::new(0, 0, self.mode.panel.0.into(), self.mode.panel.1.into())
    }

    /// Copies `part` of the panel into `pixels`, which cover `area` of it.
    pub fn copy(&self, part: PixelRect, pixels: &mut [[u8; 4]], area: PixelRect) {
        let screen = self.mode.screen();
        let [across, down] = self.mode.rotation.upright([1.0, 0.0]);
        let step = across as isize + down as isize * screen.width() as isize;
        for y in part.rows() {
            let row = &mut pixels[area.span(part, y)];
            if self.mode.rotation == Rotation::None {
                row.copy_from_slice(&self.pixels[screen.span(part, y)]);
                continue;
            }
            let first = self.mode.to_upright(PanelPoint(part.left as f64 + 0.5, y as f64 + 0.5));
            let first = first.1 as usize * screen.width() + first.0 as usize;
            (0..).zip(row).for_each(|(count, pixel)| {
                *pixel = self.pixels[first.wrapping_add_signed(count * step)]
            });
        }
    }
}

impl TileRenderer for PixmanRenderer {
    unsafe fn share(raster: &Raster, is_opaque: bool) -> Option<PixmanTexture> {
        use pixman::FormatCode::{A8R8G8B8, X8R8G8B8};
        let (width, height) = (raster.area().width(), raster.area().height());
        let pixels = Some(raster.pixels().as_ptr().cast::<u32>().cast_mut())
            .filter(|first| first.is_aligned())?;
        let format = if is_opaque { X8R8G8B8 } else { A8R8G8B8 };
        // SAFETY: there are that many pixels, which the caller keeps, and pixman only reads a source.
        let image =
            unsafe { pixman::Image::from_raw_mut(format, width, height, pixels, width * 4, false) };
        image.ok().map(PixmanTexture::from)
    }
}

pub(super) struct Canvas(Composer<PixmanRenderer, pixman::Image<'static, 'static>>);

impl Canvas {
    pub fn new() -> anyhow::Result<Self> {
        let mut composer = Composer::new(PixmanRenderer::new()?, Fourcc::Xrgb8888);
        composer.prepare = ask_for_huge_pages;
        Ok(Self(composer))
    }

    pub fn compose(&mut self, stage: Stage) -> anyhow::Result<Vec<PixelRect>> {
        self.0.compose(stage)
    }

    pub fn frame(&mut self) -> anyhow::Result<Frame<'_>> {
        let (_, image, mode) = self.0.parts()?;
        // SAFETY: the image owns `stride * height` initialised bytes, which nothing can draw on
        // while `self` is borrowed. Rows of 32-bit pixels have no padding.
        let pixels = unsafe {
            std::slice::from_raw_parts(image.data().cast(), image.stride() / 4 * image.height())
        };
        Ok(Frame { mode, pixels })
    }

    pub fn capture(&mut self) -> anyhow::Result<Image> {
        self.frame().map(|frame| Image {
            width: frame.mode.screen().width(),
            pixels: frame.pixels.to_vec(),
        })
    }
}

/// Each row of a tile lies in another small page, and finding those takes as long as the copying.
fn ask_for_huge_pages(frame: &mut pixman::Image<'static, 'static>) {
    const HUGE_PAGE: usize = 2 << 20;
    // SAFETY: the range lies within the image, and this advice changes no contents.
    unsafe {
        let (start, length) = (frame.data().cast::<u8>(), frame.stride() * frame.height());
        let skipped = start.align_offset(HUGE_PAGE).min(length);
        let whole = (length - skipped) / HUGE_PAGE * HUGE_PAGE;
        madvise(start.add(skipped).cast(), whole, Advice::LinuxHugepage).ok();
    }
}

impl Importer for Canvas {
    fn formats(&self) -> FormatSet {
        self.0.renderer.dmabuf_formats()
    }

    fn imports(&mut self, dmabuf: &Dmabuf) -> bool {
        self.0.renderer.import_dmabuf(dmabuf, None).is_ok()
    }
}

/// Something that shows frames.
pub(super) trait Host {
    /// `damage` is on the panel. It is empty when the host asked for this call itself.
    fn present(&mut self, frame: &Frame, damage: &[PixelRect]) -> anyhow::Result<()>;
}

/// Without a host, it is headless.
pub(super) struct Hosted(pub Canvas, pub Option<Box<dyn Host>>);

impl Backend for Hosted {
    fn draw(&mut self, stage: Stage) -> anyhow::Result<bool> {
        let mode = stage.mode;
        let damage: Vec<_> =
            self.0.compose(stage)?.into_iter().map(|rect| mode.to_panel(rect)).collect();
        if let Some(host) = &mut self.1 {
            host.present(&self.0.frame()?, &damage)?;
        }
        Ok(!damage.is_empty())
    }

    fn capture(&mut self) -> anyhow::Result<Image> {
        self.0.capture()
    }

    fn with_importer(&mut self, action: &mut dyn FnMut(&mut dyn Importer)) {
        action(&mut self.0);
    }
}
