//! Compositing the upright frame off screen, with any of smithay's renderers.

use anyhow::Context;
use quire_imagepoint::raster::PixelRect;
use smithay::backend::allocator::Fourcc;
use smithay::backend::renderer::damage::OutputDamageTracker;
use smithay::backend::renderer::{Color32F, ImportAll, Offscreen, Renderer};
use smithay::utils::Transform;

use super::stage::Textures;
use super::{Stage, TileRenderer, rectangle};
use crate::mode::Mode;

/// `B` is the kind of buffer that holds the frame.
pub struct Composer<R: Renderer, B> {
    frame: Option<(B, Mode, OutputDamageTracker)>,
    textures: Textures<R::TextureId>,
    format: Fourcc,
    /// Gets each new buffer before it is drawn on.
    pub prepare: fn(&mut B),
    pub renderer: R,
}

impl<R, B> Composer<R, B>
where
    R: Renderer<TextureId: Clone + 'static, Error: Send + Sync + 'static>
        + ImportAll
        + TileRenderer
        + Offscreen<B>,
{
    pub fn new(renderer: R, format: Fourcc) -> Self {
        Self { frame: None, textures: Textures::default(), format, prepare: |_| (), renderer }
    }

    /// Redraws the parts of the frame that have changed, and returns them.
    pub fn compose(&mut self, stage: Stage) -> anyhow::Result<Vec<PixelRect>> {
        let (mode, screen) = (stage.mode, stage.mode.screen());
        self.frame.take_if(|(_, drawn, _)| *drawn != mode);
        let (age, (buffer, _, tracker)) = match &mut self.frame {
            Some(frame) => (1, frame),
            absent => {
                let mut buffer = self
                    .renderer
                    .create_buffer(self.format, rectangle(screen).size)
                    .context("cannot make the frame")?;
                (self.prepare)(&mut buffer);
                (
                    0,
                    absent.insert((
                        buffer,
                        mode,
                        OutputDamageTracker::new(
                            rectangle(screen).size,
                            mode.scale,
                            Transform::Normal,
                        ),
                    )),
                )
            }
        };
        let elements = stage.elements(&mut self.renderer, &mut self.textures)?;
        let mut target = self.renderer.bind(buffer)?;
        Ok(
            match tracker.render_output(
                &mut self.renderer,
                &mut target,
                age,
                &elements,
                Color32F::BLACK,
            ) {
                Ok(result) => (result.damage.into_iter().flatten())
                    .map(|rect| {
                        PixelRect::new(
                            rect.loc.x.into(),
                            rect.loc.y.into(),
                            rect.size.w.into(),
                            rect.size.h.into(),
                        )
                        .within(screen)
                    })
                    .collect(),
                // A client's buffer can fail at any time, and must not take the desktop with it.
                Err(error) => {
                    // One that was cut short reads as zeros from now on.
                    if tracker
                        .render_output(
                            &mut self.renderer,
                            &mut target,
                            0,
                            &elements,
                            Color32F::BLACK,
                        )
                        .is_err()
                    {
                        tracing::warn!("a frame is incomplete: {error}");
                    }
                    vec![screen]
                }
            },
        )
    }

    /// The renderer, and the last frame with its mode.
    pub fn parts(&mut self) -> anyhow::Result<(&mut R, &mut B, Mode)> {
        let (buffer, mode, _) = self.frame.as_mut().context("no frame has been drawn yet")?;
        Ok((&mut self.renderer, buffer, *mode))
    }
}
