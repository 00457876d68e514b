mod custom;
mod scroll;
mod table;

use crate::tests::*;
use crate::*;

fn line(axis: Axis, gap: i64) -> impl FnOnce(&mut crate::Rules) {
    move |rules| rules.layout = Layout::Line { axis, gap }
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
fn pop_ups_cannot_hold_each_other_on_screen() {
    let (mut tree, root) = tree();
    let [a, b] = [(); 2].map(|()| tree.create(crate::Owner(1)));
    tree.pop_up(a, b).unwrap();
    tree.pop_up(b, a).unwrap();
    tree.lay_out();
    assert_eq!(tree.windows[root].children, []);
}

#[test]
fn a_layout_unit_is_an_eighth_of_the_system_font() {
    let (mut tree, desk) = free_tree();
    let window = add(&mut tree, desk, fixed(10, 3));
    tree.set_unit(window, Some(Unit::Layout));
    for (size, expected) in [(8.0, (10, 3)), (16.0, (20, 6))] {
        tree.set_system_font(SystemFont { size, ..tree.fonts.clone() });
        assert_eq!(bounds(&mut tree, [window])[0].size, PerAxis::new(expected.0, expected.1));
    }
    for (unit, inch) in
        [(Unit::Point, 72), (Unit::Twip, 1440), (Unit::Metric, 2540), (Unit::Mil, 1000)]
    {
        tree.set_unit(window, Some(unit));
        tree.edit_rules(window, fixed(inch, inch));
        assert_eq!(bounds(&mut tree, [window])[0].size.x, 96, "{unit:?}");
    }
}

#[test]
fn wrapping_adds_padding_border_and_shadow() {
    let (mut tree, desk) = free_tree();
    let frame = add(&mut tree, desk, |rules| {
        rules.padding = Insets { left: 1, bottom: 2, right: 8, top: 0 }
    });
    tree.edit_look(frame, |look| {
        (look.border_width, look.edges, look.shadow_depth) = (2.0, Edges::LEFT | Edges::TOP, 3)
    });
    let child = add(&mut tree, frame, fixed(40, 20));
    assert_eq!(
        bounds(&mut tree, [frame, child]),
        [Bounds::new(0, 0, 54, 27), Bounds::new(3, 5, 40, 20)]
    );
}

#[test]
fn a_size_rounds_up_to_whole_pages_and_may_be_held_to_the_screen() {
    let (mut tree, desk) = free_tree();
    let view = add(&mut tree, desk, |_| {});
    add(&mut tree, view, fixed(30, 1001));
    tree.set_step(view, PerAxis::new(0, 500));
    assert_eq!(bounds(&mut tree, [view])[0].size, PerAxis::new(30, 1500));
    tree.set_style(view, Style::LIMIT_TO_ROOT);
    assert_eq!(bounds(&mut tree, [view])[0].size, PerAxis::new(30, 300));
}

#[test]
fn a_change_climbs_only_to_the_first_window_that_does_not_wrap() {
    let (mut tree, desk) = free_tree();
    let pane = add(&mut tree, desk, at(0, 0, 100, 100));
    let [row, other] = [pane, desk].map(|parent| add(&mut tree, parent, |_| {}));
    let label = add(&mut tree, row, |_| {});
    tree.lay_out();
    tree.edit_label(label, |label| label.text = "longer".into());
    assert_eq!(
        [row, pane, desk, other].map(|id| tree.windows[id].solved.is_arranged),
        [false, false, true, true]
    );
}

#[test]
fn an_owner_s_layout_is_awaited_and_its_last_answer_stands() {
    let (mut tree, desk) = free_tree();
    let window = add(&mut tree, desk, |rules| rules.layout = Layout::Own);
    let child = add(&mut tree, window, fixed(30, 10));
    let question = |width, height| Notice::LayOut {
        window,
        size: PerAxis::new(width, height),
        children: vec![(child, PerAxis::new(30, 10))],
    };
    for asked in [question(0, 0), question(50, 40)] {
        assert_eq!(notices(&mut tree), [asked]);
        assert!(tree.awaits_layout());
        tree.answer_layout(window, PerAxis::new(50, 40), &[Bounds::new(5, 6, 7, 8)]);
    }
    assert!(notices(&mut tree).is_empty() && !tree.awaits_layout());

    tree.ask_layout_again(window);
    assert_eq!(notices(&mut tree).len(), 1);
    tree.stop_awaiting_layout();
    tree.edit_rules(child, fixed(1, 1));
    assert!(
        notices(&mut tree).is_empty() && !tree.awaits_layout(),
        "the silent are not asked twice"
    );
    assert_eq!(bounds(&mut tree, [child]), [Bounds::new(5, 6, 7, 8)]);
}

#[test]
fn an_owner_s_layout_that_never_settles_is_stopped() {
    let (mut tree, desk) = free_tree();
    let window = add(&mut tree, desk, |rules| rules.layout = Layout::Own);
    let last = (1..100).find_map(|round| match notices(&mut tree).remove(0) {
        Notice::LayOut { .. } => {
            tree.answer_layout(window, PerAxis::new(round, 0), &[]);
            None
        }
        other => Some(other),
    });
    assert_eq!(last, Some(Notice::LayoutFailed(window, LayoutError::Endless)));
}
