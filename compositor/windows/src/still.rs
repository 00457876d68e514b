//! A page as it last looked, to show at once while its process starts.

use std::sync::Arc;

use quire_imagepoint::Palette;
use quire_imagepoint::raster::{PixelRect, Raster};

use crate::{Bounds, Layer, Plane, Scene, Tile, TileCache, TilePixels, Tree, WindowId};

/// Where and how a window was seen. A still is good only for the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    /// From the screen's upper left corner, in logical pixels.
    pub(crate) corner: (i64, i64),
    pub(crate) size: (i64, i64),
    pub(crate) scale: f64,
    palette: Palette,
}

/// The pixels of a window and all in it, packed.
#[derive(Debug)]
pub struct Still {
    pub(crate) setting: Setting,
    pub(crate) layers: Vec<Layer<Arc<PackedTile>>>,
}

/// Runs of equal pixels, of which a page of ink has few.
#[derive(Debug)]
pub struct PackedTile {
    area: PixelRect,
    is_opaque: bool,
    pixels: Vec<[u8; 4]>,
    /// How often each is repeated after its first. There are none if the tile is all one.
    repeats: Vec<u8>,
}

impl Still {
    /// Paints what [`Tree::scene_of`] gave.
    pub fn paint(scene: Scene, setting: Setting) -> Self {
        let pack = |plane| {
            let Plane::Layer(Layer { key, offset, clip, contents }) = plane else { return None };
            let contents = contents
                .into_iter()
                .map(|tile: Arc<Tile>| Arc::new(PackedTile::of(&tile)))
                .collect();
            Some(Layer { key, offset, clip, contents })
        };
        let picture = TileCache::new(scene.fonts.clone()).paint(scene);
        Self { setting, layers: picture.into_iter().filter_map(pack).collect() }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let tiles = self.layers.iter().flat_map(|layer| &layer.contents);
        tiles.map(|tile| size_of_val(&tile.pixels[..]) + tile.repeats.len()).sum()
    }

    /// Whether it would show in a window of this size.
    pub fn suits(&self, tree: &Tree, size: (i64, i64), scale: f64) -> bool {
        self.setting == Setting { size, scale, palette: tree.palette, ..self.setting }
    }
}

impl PackedTile {
    fn of(tile: &Tile) -> Self {
        let (pixels, repeats): (Vec<_>, Vec<_>) = match &tile.pixels {
            TilePixels::Uniform(pixel) => (vec![*pixel], Vec::new()),
            TilePixels::Mixed(raster) => {
                let runs = raster.pixels().chunk_by(|a, b| a == b).flat_map(|run| run.chunks(256));
                runs.map(|run| (run[0], (run.len() - 1) as u8)).unzip()
            }
        };
        Self { area: tile.area, is_opaque: tile.is_opaque, pixels, repeats }
    }

    pub(crate) fn unpack(&self) -> Tile {
        let counts = self.repeats.iter().map(|repeats| usize::from(*repeats) + 1);
        let pixels = match self.pixels[..] {
            [only] => TilePixels::Uniform(only),
            _ => TilePixels::Mixed(Raster::of_runs(
                self.area,
                self.pixels.iter().copied().zip(counts),
            )),
        };
        Tile::ready_made(self.area, pixels, self.is_opaque)
    }
}

impl Tree {
    /// Has a window show a still beneath its children, for as long as it lies where that was taken.
    pub fn set_still(&mut self, id: WindowId, still: Option<Arc<Still>>) {
        if still.is_some() || self.get(id).is_some_and(|window| window.rare().still.is_some()) {
            self.edit_rare(id, |rare| rare.still = still);
            self.touch();
        }
    }

    pub(crate) fn setting_of(&self, id: WindowId, scale: f64) -> Setting {
        let bounds @ Bounds { corner, size } = self.screen_bounds(id);
        let down = self.windows[self.root].bounds.size.y - bounds.top();
        Setting { corner: (corner.x, down), size: (size.x, size.y), scale, palette: self.palette }
    }
}
