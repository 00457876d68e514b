//! A plane of tiles as one render element.
//!
//! smithay damages every element whose place in the stack changes. With an element per tile, each
//! new tile of live ink would redraw the whole screen; so the stack holds one per plane.

use std::collections::HashMap;
use std::sync::Arc;

use quire_imagepoint::raster::{InkTile, PixelRect, Placement, Raster};
use quire_windows::{InkPlace, Layer, StrokeId, Tile, TilePixels};
use smithay::backend::allocator::Fourcc;
use smithay::backend::renderer::element::{Element, Id, RenderElement};
use smithay::backend::renderer::utils::{CommitCounter, DamageSet, OpaqueRegions};
use smithay::backend::renderer::{Color32F, Frame, ImportMem, Renderer};
use smithay::utils::{Buffer, Physical, Rectangle, Scale, Transform};

type Pixels = Rectangle<i32, Physical>;

pub fn rectangle<Kind>(rect: PixelRect) -> Rectangle<i32, Kind> {
    Rectangle::new(
        (rect.left as i32, rect.top as i32).into(),
        (rect.width() as i32, rect.height() as i32).into(),
    )
}

pub trait TileRenderer: ImportMem {
    /// A texture that is these very pixels, if the renderer can draw from our memory.
    ///
    /// # Safety
    ///
    /// The texture must not be used once `raster` has been changed or dropped.
    unsafe fn share(_raster: &Raster, _is_opaque: bool) -> Option<Self::TextureId> {
        None
    }
}

#[derive(Clone)]
enum Paint<T> {
    Uniform([u8; 4]),
    Texture(T),
    /// It is the tile's own pixels.
    Shared {
        texture: T,
        _tile: Arc<Tile>,
    },
}

#[derive(Clone)]
struct Piece<T> {
    /// On the screen.
    area: PixelRect,
    paint: Paint<T>,
    /// What it was made from, unless it is live ink.
    tile: Option<Arc<Tile>>,
}

/// The stroke, if any, and the square within the plane.
type PieceKey = (Option<StrokeId>, PixelRect);

pub(super) struct Mosaic<T> {
    id: Id,
    commit: CommitCounter,
    clip: PixelRect,
    /// What the pieces' positions on the screen follow from.
    placement: Option<Placement>,
    /// From back to front.
    pieces: Vec<(PieceKey, Piece<T>)>,
    /// What the last commit changed.
    damage: Vec<PixelRect>,
}

impl<T> Default for Mosaic<T> {
    fn default() -> Self {
        let (commit, clip, placement, pieces, damage) = Default::default();
        Self { id: Id::new(), commit, clip, placement, pieces, damage }
    }
}

impl<T: Clone> Mosaic<T> {
    pub fn with_layer<R: TileRenderer<TextureId = T>>(
        mut self,
        renderer: &mut R,
        layer: &Layer<Arc<Tile>>,
    ) -> Result<Self, R::Error> {
        let (x, y) = layer.offset;
        let mut earlier =
            self.begin(Placement { origin: (x as f64, y as f64), scale: 1.0 }, layer.clip);
        for tile in &layer.contents {
            let old = earlier.remove(&(None, tile.area));
            let damage = old
                .as_ref()
                .and_then(|old| old.tile.as_ref())
                .map_or(tile.area, |old| tile.damage_since(old));
            let paint = match (&tile.pixels, old) {
                (_, Some(Piece { paint, tile: Some(same), .. })) if Arc::ptr_eq(&same, tile) => {
                    paint
                }
                (TilePixels::Uniform(pixel), _) => Paint::Uniform(*pixel),
                (TilePixels::Mixed(raster), old) => {
                    // SAFETY: a tile never changes, and each copy of the texture holds it.
                    match unsafe { R::share(raster, tile.is_opaque) } {
                        Some(texture) => Paint::Shared { texture, _tile: tile.clone() },
                        None => upload(renderer, old, raster, damage, tile.is_opaque)?,
                    }
                }
            };
            self.damage.push(damage.moved(x, y));
            self.pieces.push((
                (None, tile.area),
                Piece { area: tile.area.moved(x, y), paint, tile: Some(tile.clone()) },
            ));
        }
        Ok(self.finish(earlier))
    }

    pub fn with_ink<'a, R: ImportMem<TextureId = T>>(
        mut self,
        renderer: &mut R,
        place: InkPlace,
        tiles: impl Iterator<Item = (StrokeId, &'a mut InkTile)>,
    ) -> Result<Self, R::Error> {
        if (self.placement, self.clip) != (Some(place.placement), place.clip) {
            self.pieces.clear();
        }
        let mut earlier = self.begin(place.placement, place.clip);
        for (stroke, tile) in tiles {
            let (damage, area) = (tile.take_damage(), tile.raster().area());
            let old = earlier.remove(&(Some(stroke), area));
            self.damage.push(if old.is_some() { damage } else { area });
            let paint = upload(renderer, old, tile.raster(), damage, false)?;
            self.pieces.push(((Some(stroke), area), Piece { area, paint, tile: None }));
        }
        Ok(self.finish(earlier))
    }

    /// One small picture at an offset, or none. Pictures that differ must differ in size.
    pub fn with_sprite<R: ImportMem<TextureId = T>>(
        mut self,
        renderer: &mut R,
        screen: PixelRect,
        sprite: Option<(&Raster, (i64, i64))>,
    ) -> Result<Self, R::Error> {
        (self.placement, self.clip) = (Some(Placement { origin: (0.0, 0.0), scale: 1.0 }), screen);
        let mut earlier = self.begin(Placement { origin: (0.0, 0.0), scale: 1.0 }, screen);
        if let Some((raster, (x, y))) = sprite {
            let (key, area) = ((None, raster.area()), raster.area().moved(x, y));
            let old = earlier.remove(&key);
            if old.as_ref().is_none_or(|old| old.area != area) {
                self.damage.extend(old.iter().map(|old| old.area).chain([area]));
            }
            self.pieces.push((
                key,
                Piece {
                    area,
                    paint: upload(renderer, old, raster, PixelRect::default(), false)?,
                    tile: None,
                },
            ));
        }
        Ok(self.finish(earlier))
    }

    pub fn element(&self) -> MosaicElement<T> {
        let (x, y) = (-self.clip.left, -self.clip.top);
        let relative = |rect: PixelRect| rect.within(self.clip).moved(x, y);
        let pieces = self.pieces.iter().map(|(_, piece)| piece);
        let opaque =
            pieces.clone().filter(|piece| piece.is_opaque()).map(|piece| relative(piece.area));
        MosaicElement {
            id: self.id.clone(),
            commit: self.commit,
            geometry: rectangle(self.clip),
            damage: self.damage.iter().map(|rect| rectangle(relative(*rect))).collect(),
            opaque: joined(joined(opaque)).into_iter().map(rectangle).collect(),
            pieces: pieces
                .map(|piece| (rectangle(piece.area.moved(x, y)), piece.paint.clone()))
                .collect(),
        }
    }

    fn begin(&mut self, placement: Placement, clip: PixelRect) -> HashMap<PieceKey, Piece<T>> {
        self.damage.clear();
        if (self.placement.replace(placement), std::mem::replace(&mut self.clip, clip))
            != (Some(placement), clip)
        {
            self.damage.push(clip);
        }
        self.pieces.drain(..).collect()
    }

    fn finish(mut self, gone: HashMap<PieceKey, Piece<T>>) -> Self {
        self.damage.extend(gone.into_values().map(|piece| piece.area));
        self.damage.retain(|rect| !rect.within(self.clip).is_empty());
        if !self.damage.is_empty() {
            self.commit.increment();
        }
        self
    }
}

impl<T> Piece<T> {
    fn is_opaque(&self) -> bool {
        self.tile.as_ref().is_some_and(|tile| tile.is_opaque)
    }
}

fn upload<R: ImportMem>(
    renderer: &mut R,
    old: Option<Piece<R::TextureId>>,
    raster: &Raster,
    damage: PixelRect,
    is_opaque: bool,
) -> Result<Paint<R::TextureId>, R::Error> {
    let (bytes, area) = (raster.pixels().as_flattened(), raster.area());
    if let Some(Piece { paint: Paint::Texture(texture), .. }) =
        old.filter(|old| old.is_opaque() == is_opaque)
    {
        if !damage.is_empty() {
            renderer.update_memory(
                &texture,
                bytes,
                rectangle(damage.moved(-area.left, -area.top)),
            )?;
        }
        return Ok(Paint::Texture(texture));
    }
    let format = if is_opaque { Fourcc::Xrgb8888 } else { Fourcc::Argb8888 };
    renderer
        .import_memory(bytes, format, (area.width() as i32, area.height() as i32).into(), false)
        .map(Paint::Texture)
}

/// Joins each rectangle to the one before it where together they are a rectangle.
fn joined(rects: impl IntoIterator<Item = PixelRect>) -> Vec<PixelRect> {
    let count = |rect: PixelRect| rect.width() * rect.height();
    let mut joined: Vec<PixelRect> = Vec::new();
    for rect in rects {
        match joined.last_mut() {
            Some(last) if count(last.union(rect)) == count(*last) + count(rect) => {
                *last = last.union(rect)
            }
            _ => joined.push(rect),
        }
    }
    joined
}

/// Its rectangles are measured from its own top left.
pub struct MosaicElement<T> {
    id: Id,
    commit: CommitCounter,
    geometry: Pixels,
    damage: Vec<Pixels>,
    opaque: Vec<Pixels>,
    pieces: Vec<(Pixels, Paint<T>)>,
}

impl<T> Element for MosaicElement<T> {
    fn id(&self) -> &Id {
        &self.id
    }

    fn current_commit(&self) -> CommitCounter {
        self.commit
    }

    fn src(&self) -> Rectangle<f64, Buffer> {
        Rectangle::from_size((self.geometry.size.w, self.geometry.size.h).into()).to_f64()
    }

    fn geometry(&self, _: Scale<f64>) -> Pixels {
        self.geometry
    }

    fn damage_since(
        &self,
        _: Scale<f64>,
        commit: Option<CommitCounter>,
    ) -> DamageSet<i32, Physical> {
        match self.commit.distance(commit) {
            Some(0) => DamageSet::default(),
            Some(1) if !self.damage.is_empty() => DamageSet::from_slice(&self.damage),
            _ => DamageSet::from_slice(&[Rectangle::from_size(self.geometry.size)]),
        }
    }

    fn opaque_regions(&self, _: Scale<f64>) -> OpaqueRegions<i32, Physical> {
        OpaqueRegions::from_slice(&self.opaque)
    }
}

impl<R: Renderer> RenderElement<R> for MosaicElement<R::TextureId> {
    fn draw(
        &self,
        frame: &mut R::Frame<'_, '_>,
        _: Rectangle<f64, Buffer>,
        place: Pixels,
        damage: &[Pixels],
        _: &[Pixels],
    ) -> Result<(), R::Error> {
        for (area, paint) in &self.pieces {
            let parts = damage.iter().filter_map(|rect| rect.intersection(*area));
            let parts: Vec<_> =
                parts.map(|part| Rectangle::new(part.loc - area.loc, part.size)).collect();
            let target = Rectangle::new(place.loc + area.loc, area.size);
            match paint {
                _ if parts.is_empty() => {}
                Paint::Uniform([.., 0]) => {}
                Paint::Uniform(pixel) => {
                    let [blue, green, red, alpha] = pixel.map(|channel| f32::from(channel) / 255.0);
                    frame.draw_solid(target, &parts, Color32F::new(red, green, blue, alpha))?;
                }
                Paint::Texture(texture) | Paint::Shared { texture, .. } => {
                    let whole = Rectangle::from_size((area.size.w, area.size.h).into()).to_f64();
                    frame.render_texture_from_to(
                        texture,
                        whole,
                        target,
                        &parts,
                        &[],
                        Transform::Normal,
                        1.0,
                    )?;
                }
            }
        }
        Ok(())
    }
}
