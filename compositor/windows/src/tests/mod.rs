//! What the tests of all modules share, and those of the whole.

mod painting;
mod random;

use std::sync::{Arc, LazyLock};

use quire_imagepoint::raster::{PixelRect, over};
use quire_imagepoint::text::Fonts;

use crate::*;

static FONTS: LazyLock<Arc<Fonts>> = LazyLock::new(|| Arc::new(Fonts::system().unwrap()));

/// A screen of 400 by 300.
pub fn tree() -> (Tree, WindowId) {
    let mut tree = Tree::new(SystemFont::new(FONTS.clone()));
    tree.resize(400, 300);
    let root = tree.root();
    (tree, root)
}

pub fn add(tree: &mut Tree, parent: WindowId, rules: impl FnOnce(&mut Rules)) -> WindowId {
    let id = tree.create(Owner(1));
    tree.edit_rules(id, rules);
    tree.insert(id, parent, Place::Front).unwrap();
    id
}

pub fn fixed(width: i64, height: i64) -> impl FnOnce(&mut Rules) {
    move |rules| (rules.min, rules.max) = (PerAxis::new(width, height), PerAxis::new(width, height))
}

/// Rules for a window with these bounds, in a free layout.
pub fn at(x: i64, y: i64, width: i64, height: i64) -> impl FnOnce(&mut Rules) {
    move |rules| {
        (rules.position, rules.size, rules.wraps) =
            (PerAxis { x, y }, PerAxis::new(width, height), PerAxis::new(false, false))
    }
}

/// A screen whose children are placed by their own bounds.
pub fn free_tree() -> (Tree, WindowId) {
    let (mut tree, root) = tree();
    let desk = add(&mut tree, root, |rules| rules.layout = Layout::Free);
    (tree, desk)
}

/// A window of another owner.
pub fn guest(tree: &mut Tree, parent: WindowId, rules: impl FnOnce(&mut Rules)) -> WindowId {
    let id = add(tree, parent, rules);
    tree.windows[id].owner = Owner(2);
    id
}

pub fn bounds<const N: usize>(tree: &mut Tree, ids: [WindowId; N]) -> [Bounds; N] {
    tree.lay_out();
    ids.map(|id| tree.windows[id].bounds)
}

pub fn notices(tree: &mut Tree) -> Vec<Notice> {
    tree.lay_out();
    tree.take_notices()
}

fn screen(scale: f64) -> PixelRect {
    PixelRect::new(0, 0, (400.0 * scale) as i64, (300.0 * scale) as i64)
}

fn paint(tree: &mut Tree, cache: &mut TileCache, scale: f64) -> Picture {
    tree.lay_out();
    cache.paint(tree.scene(screen(scale), scale, &[]))
}

fn layers(picture: &Picture) -> impl Iterator<Item = &Layer<Arc<Tile>>> {
    picture
        .iter()
        .filter_map(|plane| if let Plane::Layer(layer) = plane { Some(layer) } else { None })
}

fn composite(picture: &Picture, screen: PixelRect) -> Vec<[u8; 4]> {
    let mut frame = vec![[0; 4]; screen.width() * screen.height()];
    for layer in layers(picture) {
        for tile in &layer.contents {
            let (raster, area) =
                (tile.to_raster(), tile.area.moved(layer.offset.0, layer.offset.1));
            let part = area.within(layer.clip);
            for y in part.rows() {
                let source = &raster.pixels()[area.span(part, y)];
                frame[screen.span(part, y)]
                    .iter_mut()
                    .zip(source)
                    .for_each(|(to, from)| *to = over(*from, *to));
            }
        }
    }
    frame
}
