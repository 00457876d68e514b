use super::*;
use crate::tests::{add, fixed, tree};
use crate::{Insets, TreeError};

fn line(axis: Axis, gap: i64) -> impl FnOnce(&mut crate::Rules) {
    move |rules| rules.layout = Layout::Line { axis, gap }
}

fn bounds<const N: usize>(tree: &mut Tree, ids: [WindowId; N]) -> [Bounds; N] {
    tree.lay_out();
    ids.map(|id| tree.windows[id].bounds)
}

#[test]
fn spare_room_is_shared_by_weight() {
    let (mut tree, root) = tree();
    let row = add(&mut tree, root, line(Axis::X, 10));
    let ids = [0, 1, 3]
        .map(|weight| add(&mut tree, row, |rules| (rules.min.x, rules.weight) = (60, weight)));
    let expected = [(0, 60), (70, 110), (190, 210)].map(|(x, width)| Bounds::new(x, 0, width, 300));
    assert_eq!(bounds(&mut tree, ids), expected);
}

#[test]
fn what_a_child_at_its_limit_cannot_take_goes_to_the_others() {
    let (mut tree, root) = tree();
    let row = add(&mut tree, root, line(Axis::X, 0));
    let ids =
        [50, 1000].map(|max| add(&mut tree, row, |rules| (rules.max.x, rules.weight) = (max, 1)));
    assert_eq!(bounds(&mut tree, ids).map(|bounds| bounds.size.x), [50, 350]);
}

#[test]
fn a_column_fills_from_the_top_and_wraps_around_its_children() {
    let (mut tree, root) = tree();
    let column = add(&mut tree, root, line(Axis::Y, 5));
    tree.edit_rules(column, |rules| {
        rules.align = PerAxis::new(Align::Min, Align::Min);
        rules.padding = Insets { left: 1, bottom: 2, right: 3, top: 4 };
    });
    let [first, second] = [20, 30].map(|height| add(&mut tree, column, fixed(40, height)));
    let expected =
        [Bounds::new(0, 0, 44, 61), Bounds::new(1, 37, 40, 20), Bounds::new(1, 2, 40, 30)];
    assert_eq!(bounds(&mut tree, [column, first, second]), expected);
}

#[test]
fn wrapped_text_grows_taller_as_the_screen_narrows() {
    let (mut tree, root) = tree();
    let column = add(&mut tree, root, line(Axis::Y, 0));
    let text = add(&mut tree, column, |_| {});
    tree.edit_label(text, |label| (label.text, label.wraps) = ("Nobody ever saves".into(), true));
    let [wide] = bounds(&mut tree, [text]);
    tree.resize(70, 300);
    assert_eq!(bounds(&mut tree, [text])[0].size.y, wide.size.y * 3);
}

#[test]
fn a_scroll_offset_is_pulled_back_when_the_contents_shrink() {
    let (mut tree, root) = tree();
    let scroller =
        add(&mut tree, root, |rules| rules.layout = Layout::Scroll(PerAxis::new(false, true)));
    let page = add(&mut tree, scroller, |rules| rules.min.y = 2_000_000_000);
    tree.scroll_to(scroller, PerAxis::new(9, 1_999_999_000));
    assert_eq!(bounds(&mut tree, [page])[0].corner, PerAxis::new(0, -700));
    tree.edit_rules(page, |rules| rules.min.y = 500);
    assert_eq!(bounds(&mut tree, [page])[0].corner.y, 0);
    assert_eq!(tree.windows[scroller].scroll_offset(), PerAxis::new(0, 200));
}

#[test]
fn a_pop_up_stays_on_screen_and_leaves_with_its_anchor() {
    let (mut tree, root) = tree();
    let anchor = add(&mut tree, root, fixed(20, 20));
    tree.edit_rules(anchor, |rules| rules.align = PerAxis::new(Align::Max, Align::Min));
    let menu = add(&mut tree, root, fixed(100, 80));
    tree.pop_up(menu, anchor).unwrap();
    assert_eq!(bounds(&mut tree, [menu]), [Bounds::new(300, 20, 100, 80)]);
    tree.extract(anchor);
    tree.lay_out();
    assert_eq!(tree.take_notices(), [Notice::Dismissed(menu)]);
}

#[test]
fn cycles_and_endless_nesting_are_refused() {
    let (mut tree, root) = tree();
    let outer = add(&mut tree, root, |_| {});
    let inner = add(&mut tree, outer, |_| {});
    assert_eq!(tree.insert(outer, inner, None), Err(TreeError::Cycle));
    assert_eq!(tree.insert(inner, root, Some(inner)), Err(TreeError::NotSibling));
    let nested = (0..500).try_fold(inner, |parent, _| {
        let child = tree.create(crate::Owner(1));
        tree.insert(child, parent, None).map(|()| child)
    });
    assert_eq!(nested, Err(TreeError::TooDeep));
}

#[test]
fn pop_ups_cannot_hold_each_other_on_screen() {
    let (mut tree, root) = tree();
    let [a, b] = [(); 2].map(|()| tree.create(crate::Owner(1)));
    tree.pop_up(a, b).unwrap();
    tree.pop_up(b, a).unwrap();
    tree.lay_out();
    assert_eq!(tree.windows[root].children, []);
}
