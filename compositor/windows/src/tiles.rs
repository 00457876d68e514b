//! Scenes to pixels, through a cache of tiles.
//!
//! Nobody tells the cache what changed. Each tile remembers the items it was painted from and is
//! compared with the next scene, so no change to the tree can leave stale pixels behind.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Weak};

use quire_imagepoint::raster::{PixelRect, Raster};
use quire_imagepoint::text::Fonts;
use rayon::prelude::*;

use crate::budget::Budget;
use crate::scene::{Item, Run};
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
    /// Each with what it was painted from.
    layers: HashMap<LayerKey, (Vec<Run>, Vec<Arc<Tile>>)>,
    budget: Budget,
}

impl TileCache {
    /// An empty cache.
    pub fn new(fonts: Arc<Fonts>) -> Self {
        Self { fonts, layers: HashMap::new(), budget: Budget::default() }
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
        let mut earlier = std::mem::take(&mut self.layers);
        let paint = |plane| match plane {
            Plane::Layer(Layer { key, offset, clip, contents: runs }) => {
                let (old_runs, old_tiles) = earlier.remove(&key).unwrap_or_default();
                let is_same = |(old, new): (&Run, &Run)| Arc::ptr_eq(old, new) || old == new;
                let is_unchanged =
                    old_runs.len() == runs.len() && old_runs.iter().zip(&runs).all(is_same);
                let contents =
                    if is_unchanged { old_tiles } else { self.paint_layer(&runs, &old_tiles) };
                self.layers.insert(key, (runs, contents.clone()));
                Plane::Layer(Layer { key, offset, clip, contents })
            }
            Plane::Still(Layer { key, offset, clip, contents: packed }) => {
                let unpack = || packed.par_iter().map(|tile| Arc::new(tile.unpack())).collect();
                let contents: Vec<_> = earlier.remove(&key).map_or_else(unpack, |(_, tiles)| tiles);
                self.layers.insert(key, (Vec::new(), contents.clone()));
                Plane::Layer(Layer { key, offset, clip, contents })
            }
            Plane::Surface { window, rect, clip } => Plane::Surface { window, rect, clip },
            Plane::Ink(place) => Plane::Ink(place),
        };
        scene.planes.into_iter().map(paint).collect()
    }

    /// The tiles come row by row, since a steady order spares the compositor from taking them for restacked.
    fn paint_layer(&self, runs: &[Run], old_tiles: &[Arc<Tile>]) -> Vec<Arc<Tile>> {
        let order = |square: PixelRect| (square.top, square.left);
        let mut bins: BTreeMap<_, Vec<Item>> = BTreeMap::new();
        for item in runs.iter().flat_map(|run| &run[..]) {
            for square in item.area.tiles(TILE_SIDE) {
                let part = Item { area: item.area.within(square), ..item.clone() };
                bins.entry(order(square)).or_default().push(part);
            }
        }
        let (mut tiles, mut stale) = (Vec::new(), Vec::new());
        for (place @ (top, left), items) in bins {
            let old = old_tiles.binary_search_by_key(&place, |tile| order(tile.area));
            match old.ok().map(|index| &old_tiles[index]) {
                Some(old) if old.items == items => tiles.push(old.clone()),
                old => stale.push((PixelRect::new(left, top, TILE_SIDE, TILE_SIDE), items, old)),
            }
        }
        let paint = |(area, items, old): (_, _, Option<&Arc<Tile>>)| {
            Arc::new(Tile::paint(area, items, old, &self.fonts, &self.budget))
        };
        tiles.par_extend(stale.into_par_iter().with_max_len(1).map(paint));
        tiles.sort_by_key(|tile| order(tile.area));
        tiles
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

    pub(crate) fn ready_made(area: PixelRect, pixels: TilePixels, is_opaque: bool) -> Self {
        Self { area, pixels, is_opaque, change: None, items: Vec::new() }
    }

    fn paint(
        area: PixelRect,
        items: Vec<Item>,
        old: Option<&Arc<Self>>,
        fonts: &Fonts,
        budget: &Budget,
    ) -> Self {
        let change = old.map(|old| (Arc::downgrade(old), difference(&old.items, &items)));
        let solid = |item: &Item| {
            item.segment.solid_over(item.placement, area).filter(|_| item.area == area)
        };
        let ground =
            items.iter().enumerate().rev().find_map(|(at, item)| Some((solid(item)?, at + 1)));
        let (mut raster, painted) = match (old.filter(|old| items.starts_with(&old.items)), ground)
        {
            (_, Some((pixel, painted))) if painted == items.len() => {
                return Self {
                    area,
                    pixels: TilePixels::Uniform(pixel),
                    is_opaque: true,
                    change,
                    items,
                };
            }
            (Some(old), _) => (old.to_raster(), old.items.len()),
            (None, Some((pixel, painted))) => (Raster::uniform(area, pixel), painted),
            (None, None) => (Raster::new(area), 0),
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
