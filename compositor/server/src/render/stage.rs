//! All that is on the screen, as elements for any of smithay's renderers.

use std::collections::HashMap;

use quire_imagepoint::raster::Raster;
use quire_windows::{Acetate, LayerKey, Picture, Plane, WindowId};
use smithay::backend::renderer::element::Kind;
use smithay::backend::renderer::element::solid::SolidColorRenderElement;
use smithay::backend::renderer::element::surface::{
    WaylandSurfaceRenderElement, render_elements_from_surface_tree,
};
use smithay::backend::renderer::element::utils::CropRenderElement;
use smithay::backend::renderer::utils::CommitCounter;
use smithay::backend::renderer::{Color32F, ImportAll, ImportMem, Renderer, RendererSuper};

use super::mosaic::{Mosaic, MosaicElement, TileRenderer, rectangle};
use crate::mode::Mode;
use crate::wayland::Programs;

/// Over the page behind a dialog.
const SHADE: Color32F = Color32F::new(0.0, 0.0, 0.0, 0.25);

smithay::render_elements! {
    pub StageElement<R> where R: ImportAll + ImportMem;
    Mosaic = MosaicElement<<R as RendererSuper>::TextureId>,
    Surface = CropRenderElement<WaylandSurfaceRenderElement<R>>,
    Shade = SolidColorRenderElement,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum PlaneKey {
    Layer(LayerKey),
    Ink(WindowId),
    Cursor,
}

/// What one renderer has been given of the last frame.
pub struct Textures<T>(HashMap<PlaneKey, Mosaic<T>>);

impl<T> Default for Textures<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

pub struct Stage<'a> {
    pub mode: Mode,
    pub(super) picture: &'a Picture,
    pub(super) acetate: &'a mut Acetate,
    pub(super) programs: &'a Programs,
    pub(super) turn: Option<&'a super::turn::Turn>,
    pub(super) cursor: Option<(&'a Raster, (i64, i64))>,
}

impl Stage<'_> {
    /// The elements from front to back, in the pixels of the upright picture.
    pub fn elements<R>(
        self,
        renderer: &mut R,
        textures: &mut Textures<R::TextureId>,
    ) -> Result<Vec<StageElement<R>>, R::Error>
    where
        R: Renderer<TextureId: Clone + 'static> + ImportAll + TileRenderer,
    {
        let (mut earlier, mut elements) = (std::mem::take(&mut textures.0), Vec::new());
        let mut mosaic = |key| earlier.remove(&key).unwrap_or_default();
        let cursor =
            mosaic(PlaneKey::Cursor).with_sprite(renderer, self.mode.screen(), self.cursor)?;
        elements.push(StageElement::Mosaic(cursor.element()));
        textures.0.insert(PlaneKey::Cursor, cursor);
        elements.extend(self.turn.iter().flat_map(|turn| turn.elements()).map(StageElement::Shade));
        for plane in self.picture.iter().rev() {
            let (key, mosaic) = match plane {
                Plane::Layer(layer) => {
                    let key = PlaneKey::Layer(layer.key);
                    (key, mosaic(key).with_layer(renderer, layer)?)
                }
                Plane::Still(_) => continue,
                Plane::Ink(place) => {
                    let key = PlaneKey::Ink(place.window);
                    (key, mosaic(key).with_ink(renderer, *place, self.acetate.tiles(*place))?)
                }
                Plane::Surface { window, rect, clip } => {
                    let scale = self.mode.scale;
                    for part in self.programs.parts(*window).iter().rev() {
                        let corner =
                            rectangle(*rect).loc + part.offset.to_physical_precise_round(scale);
                        let surfaces: Vec<WaylandSurfaceRenderElement<R>> =
                            render_elements_from_surface_tree(
                                renderer,
                                &part.surface,
                                corner,
                                scale,
                                1.0,
                                Kind::Unspecified,
                            );
                        let cropped = surfaces.into_iter().filter_map(|surface| {
                            CropRenderElement::from_element(surface, scale, rectangle(*clip))
                        });
                        elements.extend(cropped.map(StageElement::Surface));
                        elements.extend(part.shade.clone().map(|id| {
                            let (area, unchanged) = (rectangle(*clip), CommitCounter::default());
                            SolidColorRenderElement::new(
                                id,
                                area,
                                unchanged,
                                SHADE,
                                Kind::Unspecified,
                            )
                            .into()
                        }));
                    }
                    continue;
                }
            };
            elements.push(StageElement::Mosaic(mosaic.element()));
            textures.0.insert(key, mosaic);
        }
        Ok(elements)
    }
}
