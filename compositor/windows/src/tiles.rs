//! Scenes to pixels, through a cache of tiles.
//!
//! Nobody tells the cache what changed. Each tile remembers the items it was painted from and is
//! compared with the next scene, so no change to the tree can leave stale pixels behind.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use quire_imagepoint::raster::{PixelRect, Raster};
use quire_imagepoint::text::Fonts;
use rayon::prelude::*;

use crate::budget::Budget;
use crate::scene::Item;
use crate::{Layer, LayerKey, Owner, Plane, Scene};

/// The width and height of a tile, in device pixels.
pub const TILE_SIDE: i64 = 256;

/// A scene with all its tiles painted.
pub type Picture = Vec<Plane<Arc<Tile>>>;

/// The pixels of a tile.
#[derive(Debug)]
pub enum TilePixels {
    /// All alike, which takes no memory.
    Uniform([u8; 4]),
    /// Anything else.
    Mixed(Raster),
}

/// A painted square of a layer.
#[derive(Debug)]
pub struct Tile {
    /// Its place in the layer.
    pub area: PixelRect,
    /// Its pixels.
    pub pixels: TilePixels,
    /// Whether it hides all that is behind it.
    pub is_opaque: bool,
    /// The tile that this one replaced, and the pixels that can differ from it.
    change: Option<(Weak<Tile>, PixelRect)>,
    items: Vec<Item>,
}

/// The tiles of the last picture.
pub struct TileCache {
    fonts: Arc<Fonts>,
    tiles: HashMap<(LayerKey, PixelRect), Arc<Tile>>,
    budget: Budget,
}

impl TileCache {
    /// An empty cache.
    pub fn new(fonts: Arc<Fonts>) -> Self {
        Self { fonts, tiles: HashMap::new(), budget: Budget::default() }
    }

    /// The clients whose drawing took too long for the last picture, and is there only in part.
    pub fn overspent(&self) -> Vec<Owner> {
        self.budget.overspent()
    }

    /// Paints, on all cores, the tiles in which `scene` differs from the last.
    pub fn paint(&mut self, scene: Scene) -> Picture {
        if !Arc::ptr_eq(&self.fonts, &scene.fonts) {
            *self = Self::new(scene.fonts);
        }
        self.budget = Budget::default();
        let picture: Picture = (scene.planes.into_iter())
            .map(|plane| match plane {
                Plane::Layer(layer) => Plane::Layer(self.paint_layer(layer)),
                Plane::Surface { window, rect, clip } => Plane::Surface { window, rect, clip },
                Plane::Ink(place) => Plane::Ink(place),
            })
            .collect();
        self.tiles.clear();
        for plane in &picture {
            if let Plane::Layer(layer) = plane {
                self.tiles.extend(
                    layer.contents.iter().map(|tile| ((layer.key, tile.area), tile.clone())),
                );
            }
        }
        picture
    }

    fn paint_layer(&self, layer: Layer<Item>) -> Layer<Arc<Tile>> {
        let mut bins: HashMap<PixelRect, Vec<Item>> = HashMap::new();
        for item in &layer.contents {
            for square in item.area.tiles(TILE_SIDE) {
                bins.entry(square)
                    .or_default()
                    .push(Item { area: item.area.within(square), ..item.clone() });
            }
        }
        let (mut tiles, mut stale) = (Vec::new(), Vec::new());
        for (area, items) in bins {
            match self.tiles.get(&(layer.key, area)) {
                Some(old) if old.items == items => tiles.push(old.clone()),
                old => stale.push((area, items, old)),
            }
        }
        let paint = |(area, items, old): (_, _, Option<&Arc<Tile>>)| {
            Arc::new(Tile::paint(area, items, old, &self.fonts, &self.budget))
        };
        tiles.par_extend(stale.into_par_iter().map(paint));
        // A steady order spares the compositor from taking the tiles for restacked.
        tiles.sort_by_key(|tile| (tile.area.top, tile.area.left));
        Layer { key: layer.key, offset: layer.offset, clip: layer.clip, contents: tiles }
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.segment, &other.segment)
            && (self.placement, self.area) == (other.placement, other.area)
    }
}

impl Tile {
    /// The pixels that can differ from those of an earlier tile in the same place.
    pub fn damage_since(&self, earlier: &Self) -> PixelRect {
        match &self.change {
            _ if std::ptr::eq(self, earlier) => PixelRect::default(),
            Some((replaced, damage)) if std::ptr::eq(replaced.as_ptr(), earlier) => *damage,
            _ => self.area,
        }
    }

    fn paint(
        area: PixelRect,
        items: Vec<Item>,
        old: Option<&Arc<Self>>,
        fonts: &Fonts,
        budget: &Budget,
    ) -> Self {
        let (mut raster, painted) = match old.filter(|old| items.starts_with(&old.items)) {
            Some(old) => (old.to_raster(), old.items.len()),
            None => (Raster::new(area), 0),
        };
        for run in items[painted..].chunk_by(|a, b| a.drawer == b.drawer) {
            budget.spend(run[0].drawer, |has_time| {
                for Item { segment, placement, area, .. } in run {
                    raster.draw_while(segment, *placement, *area, fonts, has_time);
                }
            });
        }
        // With no early way out, this is done a vector at a time.
        let words = raster.pixels().iter().map(|pixel| u32::from_le_bytes(*pixel));
        let (in_all, in_any) = words.fold((!0, 0), |(all, any), word| (all & word, any | word));
        let is_opaque = in_all >> 24 == 255;
        let pixels = match in_all == in_any {
            true => TilePixels::Uniform(in_all.to_le_bytes()),
            false => TilePixels::Mixed(raster),
        };
        let change = old.map(|old| (Arc::downgrade(old), difference(&old.items, &items)));
        Self { area, pixels, is_opaque, change, items }
    }

    pub(crate) fn to_raster(&self) -> Raster {
        match &self.pixels {
            TilePixels::Uniform(pixel) => Raster::uniform(self.area, *pixel),
            TilePixels::Mixed(raster) => raster.clone(),
        }
    }
}

/// The pixels of the items that are not at the common start or end of both lists.
fn difference(old: &[Item], new: &[Item]) -> PixelRect {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    let changed = old[..old.len() - end].iter().chain(&new[..new.len() - end]);
    changed.fold(PixelRect::default(), |all, item| all.union(item.area))
}
