//! Compositing with pixman into memory, for the back ends that hand pixels to a host or to nobody.

use anyhow::{Context, anyhow};
use quire_imagepoint::raster::PixelRect;
use smithay::backend::allocator::Fourcc;
use smithay::backend::renderer::damage::OutputDamageTracker;
use smithay::backend::renderer::pixman::{PixmanRenderer, PixmanTexture};
use smithay::backend::renderer::{Bind, Color32F, Offscreen};
use smithay::reexports::pixman;
use smithay::utils::Transform;

use super::Backend;
use crate::mode::{Mode, PanelPoint, Rotation};
use crate::render::{Stage, Textures};

/// Rows of blue, green, red and one unused byte, from the top.
pub struct Image {
    pub width: usize,
    pub pixels: Vec<[u8; 4]>,
}

/// Something that shows frames.
pub(super) trait Host {
    /// `damage` is on the panel. It is empty when the host asked for this call itself.
    fn present(&mut self, frame: &Frame, damage: &[PixelRect]) -> anyhow::Result<()>;
}

/// The upright picture.
pub(super) struct Frame {
    pub mode: Mode,
    image: pixman::Image<'static, 'static>,
}

impl Frame {
    pub fn panel(&self) -> PixelRect {
        PixelRect::new(0, 0, self.mode.panel.0.into(), self.mode.panel.1.into())
    }

    /// Copies `part` of the panel into `pixels`, which cover `area` of it.
    pub fn copy(&self, part: PixelRect, pixels: &mut [[u8; 4]], area: PixelRect) {
        let (source, screen) = (self.pixels(), self.mode.screen());
        for y in part.rows() {
            let row = &mut pixels[area.span(part, y)];
            if self.mode.rotation == Rotation::None {
                row.copy_from_slice(&source[screen.span(part, y)]);
                continue;
            }
            for (x, pixel) in (part.left..).zip(row) {
                let from = self.mode.to_upright(PanelPoint(x as f64 + 0.5, y as f64 + 0.5));
                *pixel = source[from.1 as usize * screen.width() + from.0 as usize];
            }
        }
    }

    fn pixels(&self) -> &[[u8; 4]] {
        // SAFETY: the image owns `stride * height` initialised bytes, which nothing can draw on
        // while `self` is borrowed. Rows of 32-bit pixels have no padding.
        unsafe {
            std::slice::from_raw_parts(
                self.image.data().cast(),
                self.image.stride() / 4 * self.image.height(),
            )
        }
    }
}

pub(super) struct Software {
    renderer: PixmanRenderer,
    textures: Textures<PixmanTexture>,
    target: Option<(Frame, OutputDamageTracker)>,
    host: Box<dyn Host>,
}

impl Software {
    pub fn new(host: Box<dyn Host>) -> anyhow::Result<Self> {
        Ok(Self {
            renderer: PixmanRenderer::new()?,
            textures: Textures::default(),
            target: None,
            host,
        })
    }
}

impl Backend for Software {
    fn draw(&mut self, stage: Stage) -> anyhow::Result<bool> {
        let (mode, screen) = (stage.mode, stage.mode.screen());
        self.target.take_if(|(frame, _)| frame.mode != mode);
        let (age, (frame, tracker)) = match &mut self.target {
            Some(target) => (1, target),
            absent => {
                let size = (screen.right as i32, screen.bottom as i32);
                let image = self
                    .renderer
                    .create_buffer(Fourcc::Xrgb8888, size.into())
                    .context("cannot make the frame")?;
                (
                    0,
                    absent.insert((
                        Frame { mode, image },
                        OutputDamageTracker::new(size, mode.scale, Transform::Normal),
                    )),
                )
            }
        };
        let elements = stage.elements(&mut self.renderer, &mut self.textures)?;
        let mut target = self.renderer.bind(&mut frame.image)?;
        let damage = match tracker.render_output(
            &mut self.renderer,
            &mut target,
            age,
            &elements,
            Color32F::BLACK,
        ) {
            Ok(result) => result.damage.cloned().unwrap_or_default(),
            // A client's buffer can fail at any time, and must not take the desktop with it.
            Err(error) => {
                tracing::warn!("a frame is incomplete: {error}");
                vec![smithay::utils::Rectangle::from_size(
                    (screen.right as i32, screen.bottom as i32).into(),
                )]
            }
        };
        drop(target);
        let damage = damage.iter().map(|r| {
            PixelRect::new(r.loc.x.into(), r.loc.y.into(), r.size.w.into(), r.size.h.into())
        });
        let damage: Vec<_> = damage.map(|rect| mode.to_panel(rect.within(screen))).collect();
        self.host.present(frame, &damage)?;
        Ok(!damage.is_empty())
    }

    fn capture(&mut self) -> anyhow::Result<Image> {
        let (frame, _) = self.target.as_ref().ok_or(anyhow!("no frame has been drawn yet"))?;
        Ok(Image { width: frame.mode.screen().width(), pixels: frame.pixels().to_vec() })
    }
}
