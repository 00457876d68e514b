use crate::tests::*;
use crate::*;

#[test]
fn windows_are_stacked_where_they_are_told() {
    let (mut tree, desk) = free_tree();
    let [a, b, c] = [(); 3].map(|()| add(&mut tree, desk, |_| {}));
    for (id, place, expected) in [
        (c, Place::Back, [c, a, b]),
        (c, Place::InFrontOf(a), [a, c, b]),
        (b, Place::Behind(a), [b, a, c]),
        (b, Place::Front, [a, c, b]),
    ] {
        tree.insert(id, desk, place).unwrap();
        assert_eq!(tree.windows[desk].children, expected);
    }
}

#[test]
fn cycles_and_endless_nesting_are_refused() {
    let (mut tree, root) = tree();
    let outer = add(&mut tree, root, |_| {});
    let inner = add(&mut tree, outer, |_| {});
    assert_eq!(tree.insert(outer, inner, Place::Front), Err(TreeError::Cycle));
    assert_eq!(tree.insert(inner, root, Place::Behind(inner)), Err(TreeError::NotSibling));
    let nested = (0..500).try_fold(inner, |parent, _| {
        let child = tree.create(Owner(1));
        tree.insert(child, parent, Place::Front).map(|()| child)
    });
    assert_eq!(nested, Err(TreeError::TooDeep));
}

#[test]
fn the_children_of_a_destroyed_window_are_orphaned_whole() {
    let (mut tree, desk) = free_tree();
    let child = guest(&mut tree, desk, |_| {});
    let grandchild = add(&mut tree, child, |_| {});
    tree.destroy(desk);
    assert_eq!(notices(&mut tree), [Notice::Orphaned(child)]);
    assert_eq!((tree.windows[child].parent, tree.windows[grandchild].parent), (None, Some(child)));
}

#[test]
fn listing_is_breadth_first_and_leaves_out_other_owners() {
    let (mut tree, desk) = free_tree();
    let first = add(&mut tree, desk, |_| {});
    let deep = add(&mut tree, first, |_| {});
    guest(&mut tree, desk, |_| {});
    let second = add(&mut tree, desk, |_| {});
    assert_eq!(tree.list(desk, Scope::Descendants), [first, second, deep]);
    assert_eq!(tree.list(deep, Scope::Ancestors), [first, desk]);
}

#[test]
fn a_parent_allows_rewrites_vetoes_or_constrains() {
    let (before, asked, other) =
        (Bounds::new(1, 1, 5, 5), Bounds::new(2, 2, 50, 50), Bounds::new(3, 3, 9, 9));
    for (decision, outcome, told, kept) in [
        (Decision::Allow, Outcome::Done, asked, asked),
        (Decision::Rewrite(other, false), Outcome::Done, other, other),
        (Decision::Veto, Outcome::Vetoed, before, before),
        (Decision::Constrain(other), Outcome::Constrained, other, before),
    ] {
        let (mut tree, desk) = free_tree();
        let child = guest(&mut tree, desk, at(1, 1, 5, 5));
        tree.set_style(desk, Style::CAPTURES_GEOMETRY);
        assert_eq!(tree.propose(child, Proposal::Bounds(asked)), Ok(false));
        let [Notice::Proposed { serial, .. }] = notices(&mut tree)[..] else {
            panic!("the parent was not asked")
        };
        tree.decide(serial, Some(Owner(2)), Decision::Allow);
        assert_eq!(bounds(&mut tree, [child]), [before], "a child cannot decide for its parent");
        tree.decide(serial, Some(Owner(1)), decision);
        assert_eq!(notices(&mut tree), [Notice::Decided { child, outcome, bounds: told }]);
        tree.edit_rules(child, fixed(300, 300));
        assert_eq!(bounds(&mut tree, [child]), [kept], "limits do not get round the parent");
    }
}

#[test]
fn notices_name_the_ancestor_that_changed_and_moved_comes_first() {
    let (mut tree, desk) = free_tree();
    let frame = add(&mut tree, desk, at(0, 0, 50, 50));
    tree.edit_rules(frame, |rules| rules.layout = Layout::Free);
    let window = add(&mut tree, frame, at(5, 5, 10, 10));
    tree.lay_out();
    tree.set_style(window, Style::NOTICES);
    let told = |change| Notice::Changed { window, cause: frame, change };

    tree.edit_rules(frame, at(7, 0, 60, 50));
    let before = Bounds::new(0, 0, 50, 50);
    assert_eq!(notices(&mut tree), [told(Change::Moved(before)), told(Change::Sized(before))]);
    tree.extract(frame);
    tree.insert(frame, desk, Place::Front).unwrap();
    assert_eq!(notices(&mut tree), [told(Change::Extracted), told(Change::Inserted)]);
}

#[test]
fn children_stay_with_the_origin_in_a_resize() {
    let (mut tree, desk) = free_tree();
    tree.set_origin(desk, Origin::UpperRight);
    let child = add(&mut tree, desk, at(-30, -20, 10, 10));
    assert_eq!(bounds(&mut tree, [child])[0].corner, PerAxis::new(370, 280));
    tree.resize(500, 350);
    assert_eq!(bounds(&mut tree, [child])[0].corner, PerAxis::new(470, 330));
}

#[test]
fn requests_that_follow_an_undecided_insertion_keep_their_order() {
    let (mut tree, desk) = free_tree();
    tree.set_style(desk, Style::CAPTURES_GEOMETRY);
    let [a, b, c] = [(); 3].map(|()| tree.create(Owner(1)));
    for (id, place) in [(a, Place::Front), (b, Place::Behind(a)), (c, Place::Front)] {
        assert_eq!(tree.propose_insertion(id, desk, place), Ok(false));
    }
    tree.propose(a, Proposal::Bounds(Bounds::new(1, 2, 3, 4))).unwrap();
    tree.propose(c, Proposal::Extract).unwrap();
    for notice in notices(&mut tree) {
        let Notice::Proposed { serial, .. } = notice else { panic!("{notice:?}") };
        tree.decide(serial, None, Decision::Allow);
    }
    assert_eq!(bounds(&mut tree, [a]), [Bounds::new(1, 2, 3, 4)]);
    assert_eq!(tree.windows[desk].children, [b, a]);
}

#[test]
fn a_guest_that_would_lie_too_deep_leaves_and_its_host_moves() {
    let (mut tree, root) = tree();
    let [host, frame] = [(); 2].map(|()| add(&mut tree, root, |_| {}));
    let top = guest(&mut tree, host, |_| {});
    (0..197).fold(top, |parent, _| guest(&mut tree, parent, |_| {}));
    assert_eq!(tree.insert(host, frame, Place::Front), Ok(()));
    assert_eq!(tree.windows[top].parent, None);
}
