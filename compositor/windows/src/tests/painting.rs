use quire_imagepoint::{Color, DrawingContext, Rect};

use super::*;

fn flood(tree: &mut Tree, id: WindowId) {
    let mut dc = DrawingContext::new();
    dc.set_color(Color::rgb(0xff0000)).fill_box(Rect::new(-999.0, -999.0, 9999.0, 9999.0), 0.0);
    tree.draw(id, dc.finish(), None);
}

fn flooded(tree: &mut Tree, scale: f64) -> usize {
    let frame = composite(&paint(tree, &mut TileCache::new(FONTS.clone()), scale), screen(scale));
    frame.iter().filter(|pixel| pixel[3] == 255 && pixel[1] == 0).count()
}

fn repaints(tree: &mut Tree) -> Vec<(WindowId, Bounds)> {
    tree.lay_out();
    tree.ask_for_repaints();
    tree.take_notices()
        .into_iter()
        .flat_map(|notice| if let Notice::Repaint(_, parts) = notice { parts } else { Vec::new() })
        .collect()
}

#[test]
fn drawing_is_clipped_by_every_ancestor() {
    let (mut tree, root) = tree();
    let host = add(&mut tree, root, fixed(40, 30));
    let inner = add(&mut tree, host, fixed(300, 10));
    flood(&mut tree, inner);
    assert_eq!(flooded(&mut tree, 2.0), 80 * 20);
}

#[test]
fn clip_styles_widen_a_window_s_reach_but_never_onto_another_owner() {
    for (style, own, foreign) in [
        (Style::empty(), 1200, 1200),
        (Style::OVER_CHILDREN, 1300, 1200),
        (Style::OVER_CHILDREN | Style::OVER_SIBLINGS, 1600, 1200),
        (Style::PARENT_CLIP, 9300, 9300),
        (Style::UNPAINTABLE, 0, 0),
    ] {
        for (neighbour, expected) in [(Owner(1), own), (Owner(2), foreign)] {
            let (mut tree, desk) = free_tree();
            let parent = add(&mut tree, desk, at(0, 0, 100, 100));
            let window = add(&mut tree, parent, at(10, 10, 40, 40));
            [parent, window]
                .into_iter()
                .for_each(|id| tree.edit_rules(id, |rules| rules.layout = Layout::Free));
            for id in [
                add(&mut tree, window, at(0, 0, 10, 10)),
                add(&mut tree, parent, at(40, 20, 20, 30)),
            ] {
                tree.edit_look(id, |look| look.background = Color::WHITE);
                tree.windows[id].owner = neighbour;
            }
            tree.set_style(window, style);
            flood(&mut tree, window);
            assert_eq!(flooded(&mut tree, 1.0), expected, "{style:?} beside {neighbour:?}");
        }
    }
}

#[test]
fn a_guest_cannot_borrow_its_host_s_clip() {
    let (mut tree, desk) = free_tree();
    let window = guest(&mut tree, desk, at(10, 10, 40, 40));
    tree.set_style(window, Style::PARENT_CLIP);
    flood(&mut tree, window);
    assert_eq!(flooded(&mut tree, 1.0), 1600);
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
    tree.draw(page, dc.finish(), None);
    let after = paint(&mut tree, &mut cache, 1.0);

    let pairs =
        layers(&before).zip(layers(&after)).flat_map(|(a, b)| a.contents.iter().zip(&b.contents));
    let damage: Vec<_> =
        pairs.filter(|(a, b)| !Arc::ptr_eq(a, b)).map(|(a, b)| b.damage_since(a)).collect();
    assert_eq!(damage, [PixelRect::new(9, 194, 7, 7)]);
}

#[test]
fn damage_merges_into_one_repaint_at_a_time_of_only_what_shows() {
    let (mut tree, desk) = free_tree();
    let [back, front] =
        [at(0, 250, 100, 100), at(0, 0, 20, 20)].map(|rules| add(&mut tree, desk, rules));
    [front, back].into_iter().for_each(|id| tree.set_style(id, Style::REPAINTS));
    assert_eq!(
        repaints(&mut tree),
        [(back, Bounds::new(0, 0, 100, 50)), (front, Bounds::new(0, 0, 20, 20))]
    );

    [Bounds::new(1, 1, 2, 2), Bounds::new(10, 10, 5, 5)]
        .into_iter()
        .for_each(|rect| tree.set_dirty(back, rect, true));
    assert_eq!(repaints(&mut tree), [], "the last one has not ended");
    tree.end_repaint(Owner(1));
    assert_eq!(repaints(&mut tree), [(back, Bounds::new(1, 1, 14, 14))]);
    tree.end_repaint(Owner(1));

    tree.set_style(back, Style::REPAINTS | Style::UNPAINTABLE);
    tree.edit_rules(back, at(0, 240, 100, 100));
    assert_eq!(repaints(&mut tree), []);
    tree.set_style(back, Style::REPAINTS);
    assert_eq!(repaints(&mut tree), [(back, Bounds::new(0, 50, 100, 10))], "only the new strip");
}

#[test]
fn a_copy_dirties_its_source_and_takes_the_children_wholly_inside() {
    let (mut tree, desk) = free_tree();
    let [inside, across] =
        [at(5, 5, 10, 10), at(45, 5, 10, 10)].map(|rules| add(&mut tree, desk, rules));
    tree.set_style(desk, Style::REPAINTS);
    repaints(&mut tree);
    tree.end_repaint(Owner(1));
    let source = Bounds::new(0, 0, 50, 50);
    tree.copy_rect(desk, source, PerAxis::new(100, 0), CopyFlags::empty());
    assert_eq!(bounds(&mut tree, [inside, across]).map(|bounds| bounds.corner.x), [105, 45]);
    assert_eq!(repaints(&mut tree), [(desk, source)]);
    tree.end_repaint(Owner(1));

    tree.set_dirty(desk, Bounds::new(0, 0, 5, 5), true);
    tree.copy_rect(desk, source, PerAxis::new(0, 100), CopyFlags::SOURCE_STAYS_CLEAN);
    tree.set_dirty(desk, source, false);
    assert_eq!(
        repaints(&mut tree),
        [(desk, Bounds::new(0, 100, 5, 5))],
        "the copy of dirty pixels is dirty"
    );
}

#[test]
fn a_recording_that_copies_have_multiplied_is_refused_at_its_limit() {
    let (mut tree, desk) = free_tree();
    flood(&mut tree, desk);
    tree.lay_out();
    assert!(tree.record(desk, 4096).is_some());
    (0..8).for_each(|power| {
        tree.copy_rect(
            desk,
            Bounds::new(0, 0, 1 << power, 9),
            PerAxis::new(1 << power, 0),
            CopyFlags::empty(),
        )
    });
    assert!(tree.record(desk, 4096).is_none());
}
