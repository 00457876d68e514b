use super::*;

/// A view 300 high, of a page this high.
fn scroller(tree: &mut Tree, height: i64) -> (WindowId, WindowId) {
    let view =
        add(tree, tree.root, |rules| rules.layout = Layout::Scroll(PerAxis::new(false, true)));
    let page = add(tree, view, |rules| rules.min.y = height);
    tree.set_origin(page, Origin::UpperLeft);
    tree.lay_out();
    (view, page)
}

fn offset(tree: &mut Tree, view: WindowId) -> i64 {
    tree.lay_out();
    tree.windows[view].scroll_offset().y
}

#[test]
fn an_offset_is_pulled_back_when_the_contents_shrink() {
    let (mut tree, _) = tree();
    let (view, page) = scroller(&mut tree, 2_000_000_000);
    tree.scroll_to(view, PerAxis::new(9, 1_999_999_000));
    assert_eq!(bounds(&mut tree, [page])[0].corner, PerAxis::new(0, -700));
    tree.edit_rules(page, |rules| rules.min.y = 500);
    assert_eq!(bounds(&mut tree, [page])[0].corner.y, 0);
    assert_eq!(tree.windows[view].scroll_offset(), PerAxis::new(0, 200));
}

#[test]
fn eight_thousand_rows_scroll_by_units_and_by_pages() {
    let (mut tree, _) = tree();
    let (view, _) = scroller(&mut tree, 8000 * 16);
    let step = |tree: &mut Tree, count, step| {
        tree.scroll_by(view, PerAxis::new(0, count), step);
        offset(tree, view)
    };
    assert_eq!(
        (step(&mut tree, 1, ScrollStep::Unit), step(&mut tree, 1, ScrollStep::Page)),
        (16, 316)
    );
    tree.set_scroll_unit(view, PerAxis::new(16, 16), true);
    assert_eq!(
        (step(&mut tree, 1, ScrollStep::Page), step(&mut tree, 1000, ScrollStep::Page)),
        (608, 127_700)
    );
}

#[test]
fn a_follower_and_its_leader_move_together_whichever_is_scrolled() {
    let (mut tree, _) = tree();
    let [table, headings] = [(); 2].map(|()| scroller(&mut tree, 1000).0);
    tree.scroll_with(headings, table, Axis::Y);
    for (scrolled, to) in [(table, 120), (headings, 50)] {
        tree.scroll_to(scrolled, PerAxis::new(0, to));
        assert_eq!([table, headings].map(|view| offset(&mut tree, view)), [to; 2]);
    }
}

#[test]
fn revealing_scrolls_no_further_than_needed() {
    let (mut tree, _) = tree();
    let (view, page) = scroller(&mut tree, 2000);
    let mut reveal = |down: i64, least| {
        tree.reveal(page, Bounds::new(0, -down - 100, 10, 100), PerAxis::new(10, least));
        offset(&mut tree, view)
    };
    assert_eq!(
        [reveal(100, 100), reveal(500, 20), reveal(500, 100), reveal(350, 100), reveal(40, 100)],
        [0, 220, 300, 300, 40]
    );
}

#[test]
fn a_window_that_stops_scrolling_has_no_range() {
    let (mut tree, _) = tree();
    let (view, _) = scroller(&mut tree, 1000);
    tree.scroll_to(view, PerAxis::new(0, 50));
    tree.edit_rules(view, |rules| rules.layout = Layout::Table);
    assert_eq!((offset(&mut tree, view), tree.windows[view].scroll_range().y), (0, 0));
}
