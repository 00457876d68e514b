//! Random edits, after each of which the cached result must equal one made from nothing.

use std::sync::{Arc, LazyLock};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quire_imagepoint::raster::{PixelRect, over};
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{Color, DrawingContext, Path, Rect};

use crate::*;

static FONTS: LazyLock<Arc<Fonts>> = LazyLock::new(|| Arc::new(Fonts::system().unwrap()));

/// A screen of 400 by 300.
pub fn tree() -> (Tree, WindowId) {
    let mut tree = Tree::new(FONTS.clone());
    tree.resize(400, 300);
    let root = tree.root();
    (tree, root)
}

pub fn add(tree: &mut Tree, parent: WindowId, rules: impl FnOnce(&mut Rules)) -> WindowId {
    let id = tree.create(Owner(1));
    tree.edit_rules(id, rules);
    tree.insert(id, parent, None).unwrap();
    id
}

pub fn fixed(width: i64, height: i64) -> impl FnOnce(&mut Rules) {
    move |rules| (rules.min, rules.max) = (PerAxis::new(width, height), PerAxis::new(width, height))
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

#[test]
fn drawing_is_clipped_by_every_ancestor() {
    let (mut tree, root) = tree();
    let host = add(&mut tree, root, fixed(40, 30));
    let guest = add(&mut tree, host, fixed(300, 10));
    let mut dc = DrawingContext::new();
    dc.fill_box(Rect::new(-999.0, -999.0, 9999.0, 9999.0), 0.0);
    tree.draw(guest, dc.finish());
    let frame = composite(&paint(&mut tree, &mut TileCache::new(FONTS.clone()), 2.0), screen(2.0));
    assert_eq!(frame.iter().filter(|pixel| pixel[3] != 0).count(), 80 * 20);
}

#[test]
fn scrolling_and_one_more_segment_repaint_only_what_they_must() {
    let (mut tree, root) = tree();
    let scroller =
        add(&mut tree, root, |rules| rules.layout = Layout::Scroll(PerAxis::new(false, true)));
    let page = add(&mut tree, scroller, |rules| rules.min.y = 1000);
    tree.set_origin(page, Origin::UpperLeft);
    tree.edit_look(page, |look| look.background = Color::WHITE);
    let mut cache = TileCache::new(FONTS.clone());
    let before = paint(&mut tree, &mut cache, 1.0);

    tree.scroll_to(scroller, PerAxis::new(0, 100));
    let mut dc = DrawingContext::new();
    dc.fill_box(Rect::new(10.0, -200.0, 5.0, 5.0), 0.0);
    tree.draw(page, dc.finish());
    let after = paint(&mut tree, &mut cache, 1.0);

    let pairs =
        layers(&before).zip(layers(&after)).flat_map(|(a, b)| a.contents.iter().zip(&b.contents));
    let damage: Vec<_> =
        pairs.filter(|(a, b)| !Arc::ptr_eq(a, b)).map(|(a, b)| b.damage_since(a)).collect();
    assert_eq!(damage, [PixelRect::new(9, 194, 7, 7)]);
}

const WINDOWS: usize = 7;

#[derive(Clone, Debug)]
enum Edit {
    Insert(usize),
    Extract,
    Layout(Layout),
    Size(i64, i64, u16),
    Place(i64, i64, Align),
    Visible(bool),
    Look(u32, f32),
    Text(&'static str, bool),
    Draw(u64, Option<(f64, f64, u32)>),
    Scroll(i64, i64),
}

fn any_edit() -> impl Strategy<Value = Edit> {
    use prop::sample::select;
    let lines = [Axis::X, Axis::Y].map(|axis| Layout::Line { axis, gap: 3 });
    let layouts =
        [&[Layout::Stack, Layout::Free, Layout::Scroll(PerAxis::new(true, true))], &lines[..]]
            .concat();
    let aligns = vec![Align::Fill, Align::Min, Align::Centre, Align::Max];
    prop_oneof![
        4 => (0..=WINDOWS).prop_map(Edit::Insert),
        1 => Just(Edit::Extract),
        3 => select(layouts).prop_map(Edit::Layout),
        3 => (0..500i64, 0..500i64, 0..3u16).prop_map(|(x, y, weight)| Edit::Size(x, y, weight)),
        2 => (-50..200i64, -50..200i64, select(aligns)).prop_map(|(x, y, align)| Edit::Place(x, y, align)),
        1 => prop::bool::weighted(0.7).prop_map(Edit::Visible),
        3 => (any::<u32>(), 0.0..20f32).prop_map(|(color, radius)| Edit::Look(color, radius)),
        2 => (select(vec!["", "Tab", "A longer line of text"]), any::<bool>()).prop_map(|(t, w)| Edit::Text(t, w)),
        4 => (0..4u64, prop::option::of((0.0..300.0, 0.0..300.0, any::<u32>()))).prop_map(|(k, d)| Edit::Draw(k, d)),
        2 => (0..300i64, 0..300i64).prop_map(|(x, y)| Edit::Scroll(x, y)),
    ]
}

fn apply(tree: &mut Tree, ids: &[WindowId], id: WindowId, edit: Edit) {
    match edit {
        Edit::Insert(parent) => {
            _ = tree.insert(id, ids.get(parent).copied().unwrap_or(tree.root()), None)
        }
        Edit::Extract => tree.extract(id),
        Edit::Layout(layout) => tree.edit_rules(id, |rules| rules.layout = layout),
        Edit::Size(x, y, weight) => {
            tree.edit_rules(id, |r| (r.min, r.weight) = (PerAxis { x, y }, weight))
        }
        Edit::Place(x, y, align) => {
            tree.edit_rules(id, |r| {
                (r.position, r.align) = (PerAxis { x, y }, PerAxis::new(align, align))
            });
        }
        Edit::Visible(visible) => tree.edit_rules(id, |rules| rules.visible = visible),
        Edit::Look(color, radius) => {
            tree.edit_look(id, |look| {
                (look.background, look.corners) = (Color::rgba(color), [radius; 4])
            });
        }
        Edit::Text(text, wraps) => {
            tree.edit_label(id, |label| (label.text, label.wraps) = (text.into(), wraps))
        }
        Edit::Draw(key, dot) => {
            let mut dc = DrawingContext::new();
            dc.segment(key);
            dot.map(|(x, y, color)| {
                dc.set_color(Color::rgba(color)).fill(Path::circle((x, y), 30.0))
            });
            tree.draw(id, dc.finish());
        }
        Edit::Scroll(x, y) => tree.scroll_to(id, PerAxis { x, y }),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(3), ..Default::default() })]

    #[test]
    fn caches_never_change_the_result(
        edits in prop::collection::vec((0..WINDOWS, any_edit()), 40),
        scale in prop::sample::select(vec![1.0, 1.25]),
    ) {
        let (mut tree, root) = tree();
        let mut ids = Vec::new();
        for index in 0..WINDOWS {
            let parent = if index == 0 { root } else { ids[(index - 1) / 2] };
            ids.push(add(&mut tree, parent, |_| {}));
        }
        let mut cache = TileCache::new(FONTS.clone());
        for (index, edit) in edits {
            apply(&mut tree, &ids, ids[index], edit);
            let cached = composite(&paint(&mut tree, &mut cache, scale), screen(scale));
            let bounds = |tree: &Tree| ids.iter().map(|id| tree.windows[*id].bounds).collect::<Vec<_>>();
            let cached_bounds = bounds(&tree);

            tree.windows.values_mut().for_each(|window| window.solved.invalidate());
            let fresh = composite(&paint(&mut tree, &mut TileCache::new(FONTS.clone()), scale), screen(scale));
            prop_assert_eq!(cached_bounds, bounds(&tree));
            prop_assert!(cached == fresh);
        }
    }
}
