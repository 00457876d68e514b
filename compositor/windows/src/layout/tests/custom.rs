use super::*;

const X: usize = 0;
const Y: usize = 1;
const WIDTH: usize = 2;
const HEIGHT: usize = 3;

/// A custom layout of 400 by 300, or one that wraps, with a child at (50, 60) of 40 by 20 and another of 10 by 10.
fn pair(wraps: bool) -> (Tree, [WindowId; 3]) {
    let (mut tree, desk) = free_tree();
    let parent = add(&mut tree, desk, at(0, 0, 400, 300));
    tree.edit_rules(parent, |rules| {
        (rules.layout, rules.wraps) = (Layout::Custom, PerAxis::new(wraps, wraps))
    });
    let [first, second] =
        [at(50, 60, 40, 20), at(50, 60, 10, 10)].map(|rules| add(&mut tree, parent, rules));
    (tree, [parent, first, second])
}

fn rule(own: Edge, relation: Relation, reference: Reference, edge: Edge, value: i64) -> Constraint {
    Constraint {
        source: Source::Relative { own, relation, reference, edge, is_opposite: false },
        value,
        ..Constraint::default()
    }
}

fn share(percent: i64) -> Constraint {
    rule(Edge::Min, Relation::Percent, Reference::Parent, Edge::Size, percent)
}

fn constrained(tree: &mut Tree, id: WindowId, index: usize, constraint: Constraint) -> Bounds {
    tree.edit_constraints(id, |constraints| constraints[index] = constraint);
    bounds(tree, [id])[0]
}

#[test]
fn edges_name_pixels_and_leave_out_shadows() {
    let (mut tree, [_, first, second]) = pair(false);
    let x = |tree: &mut Tree, own, relation, edge, value| {
        constrained(tree, second, X, rule(own, relation, Reference::Window(first), edge, value))
            .corner
            .x
    };
    assert_eq!(x(&mut tree, Edge::Min, Relation::After, Edge::Max, 0), 90, "it abuts");
    assert_eq!(x(&mut tree, Edge::Min, Relation::SameAs, Edge::Max, 0), 89, "it shares a line");
    assert_eq!(x(&mut tree, Edge::Max, Relation::Before, Edge::Min, -3), 37);
    assert_eq!(x(&mut tree, Edge::Centre, Relation::SameAs, Edge::Centre, 0), 65);
    assert_eq!(x(&mut tree, Edge::Min, Relation::Percent, Edge::Min, 50), 25);
    tree.edit_look(first, |look| look.shadow_depth = 4);
    assert_eq!(x(&mut tree, Edge::Min, Relation::After, Edge::Max, 0), 86);
}

#[test]
fn an_extended_child_ends_one_pixel_right_of_its_reference_s_left_edge() {
    let (mut tree, [_, first, second]) = pair(false);
    tree.set_tag(first, 7);
    constrained(
        &mut tree,
        second,
        X,
        Constraint { source: Source::Absolute, value: 20, ..Constraint::default() },
    );
    let extended = constrained(
        &mut tree,
        second,
        WIDTH,
        rule(Edge::Min, Relation::After, Reference::Tag(7), Edge::Min, 0),
    );
    assert_eq!(extended.right() - 1, 51);
}

#[test]
fn a_child_that_reads_its_own_other_axis_stays_square() {
    let (mut tree, [.., second]) = pair(false);
    constrained(&mut tree, second, WIDTH, share(25));
    let source = Source::Relative {
        own: Edge::Min,
        relation: Relation::SameAs,
        reference: Reference::Window(second),
        edge: Edge::Size,
        is_opposite: true,
    };
    assert_eq!(
        constrained(&mut tree, second, HEIGHT, Constraint { source, ..Constraint::default() }).size,
        PerAxis::new(100, 100)
    );
}

#[test]
fn a_circle_of_siblings_is_a_named_error() {
    let (mut tree, [parent, first, second]) = pair(false);
    for (child, other) in [(first, second), (second, first)] {
        constrained(
            &mut tree,
            child,
            Y,
            rule(Edge::Min, Relation::After, Reference::Window(other), Edge::Max, 0),
        );
    }
    assert_eq!(notices(&mut tree), [Notice::LayoutFailed(parent, LayoutError::CustomLoop)]);
}

#[test]
fn filling_a_wrapping_parent_works_and_one_and_a_half_times_it_is_a_loop() {
    let (mut tree, [parent, first, second]) = pair(true);
    assert_eq!(constrained(&mut tree, second, WIDTH, share(100)).size.x, 40);
    assert_eq!(
        bounds(&mut tree, [parent, first]),
        [Bounds::new(0, 0, 40, 20); 2],
        "the room around them is wrapped away"
    );
    assert_eq!(notices(&mut tree), []);
    constrained(&mut tree, second, WIDTH, share(150));
    assert_eq!(notices(&mut tree), [Notice::LayoutFailed(parent, LayoutError::CustomLoop)]);
}

#[test]
fn children_sized_only_from_a_wrapping_parent_collapse_unless_modified() {
    let (mut tree, [parent, first, second]) = pair(true);
    tree.extract(second);
    assert_eq!(constrained(&mut tree, first, WIDTH, share(100)).size.x, 0);
    assert_eq!(
        constrained(
            &mut tree,
            first,
            WIDTH,
            Constraint { is_as_is_when_wrapped: true, ..share(100) }
        )
        .size
        .x,
        40
    );
    assert_eq!(
        constrained(&mut tree, first, WIDTH, Constraint { is_at_least_as_is: true, ..share(50) })
            .size
            .x,
        40
    );
    tree.insert(second, parent, Place::Front).unwrap();
    constrained(&mut tree, first, WIDTH, Constraint { is_excluded: true, ..Constraint::default() });
    assert_eq!(bounds(&mut tree, [parent])[0].size.x, 10);
}

#[test]
fn a_long_chain_of_siblings_is_solved_in_any_order() {
    let (mut tree, [parent, ..]) = pair(false);
    let chain: Vec<_> = (0..20_000).map(|_| add(&mut tree, parent, at(0, 0, 2, 2))).collect();
    for pair in chain.windows(2) {
        tree.edit_constraints(pair[0], |rules| {
            rules[X] = rule(Edge::Min, Relation::After, Reference::Window(pair[1]), Edge::Max, 0)
        });
    }
    assert_eq!(bounds(&mut tree, [chain[0]])[0].corner.x, 39_998);
}
