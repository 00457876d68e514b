use super::*;

/// A table that fills the screen of 400 by 300, with children of these sizes.
fn table<const N: usize>(
    sizes: [(i64, i64); N],
    rules: impl FnOnce(&mut Table),
) -> (Tree, WindowId, [WindowId; N]) {
    let (mut tree, root) = tree();
    let table = add(&mut tree, root, |rules| rules.layout = Layout::Table);
    tree.edit_table(table, rules);
    let children = sizes.map(|(width, height)| add(&mut tree, table, at(0, 0, width, height)));
    (tree, table, children)
}

/// Each child's distance from the left and the top, and its size.
fn cells<const N: usize>(sizes: [(i64, i64); N], rules: impl FnOnce(&mut Table)) -> [[i64; 4]; N] {
    let (mut tree, _, children) = table(sizes, rules);
    bounds(&mut tree, children)
        .map(|cell| [cell.corner.x, 300 - cell.top(), cell.size.x, cell.size.y])
}

const MIXED: [(i64, i64); 4] = [(10, 10), (30, 5), (20, 8), (5, 20)];

#[test]
fn tracks_take_their_size_from_their_group_the_table_or_the_room() {
    let sized = |size| {
        cells(MIXED, |table| {
            table.tracks.x = Tracks { count: Count::Exactly(2), size, gap: 4, ..Tracks::default() }
        })
    };
    assert_eq!(
        sized(TrackSize::GroupMax),
        [[0, 0, 20, 10], [24, 0, 30, 10], [0, 10, 20, 20], [24, 10, 30, 20]]
    );
    assert_eq!(sized(TrackSize::ChildrenMax)[3], [34, 10, 30, 20]);
    assert_eq!(sized(TrackSize::Exactly(7))[3], [11, 10, 7, 20]);
    assert_eq!(sized(TrackSize::Fitting)[3], [202, 10, 198, 20]);
}

#[test]
fn as_many_columns_as_fit_have_gaps_only_between_them() {
    let fitting = |gap| {
        cells(MIXED, |table| {
            table.tracks.x = Tracks {
                count: Count::Fitting,
                size: TrackSize::Exactly(120),
                gap,
                ..Tracks::default()
            }
        })
    };
    assert_eq!((fitting(20)[2][0], fitting(21)[2][0]), (280, 0));
}

#[test]
fn fitting_both_count_and_size_is_a_named_error() {
    let (mut tree, table, _) = table(MIXED, |table| {
        (table.tracks.x.count, table.tracks.x.size) = (Count::Fitting, TrackSize::Fitting)
    });
    assert_eq!(notices(&mut tree), [Notice::LayoutFailed(table, LayoutError::TableLoop)]);
}

#[test]
fn a_size_fits_only_while_the_table_is_constrained() {
    let (mut tree, table, children) =
        table([(10, 10); 2], |table| table.tracks.x.fits_if_constrained = true);
    assert_eq!(bounds(&mut tree, children)[1].size.x, 200);
    tree.edit_rules(table, |rules| rules.align.x = Align::Min);
    assert_eq!(bounds(&mut tree, children)[1].size.x, 10);
}

#[test]
fn the_order_of_cells_follows_rows_columns_or_the_screen() {
    let two_by_two = |table: &mut Table| {
        (table.tracks.x.count, table.tracks.y.count) = (Count::Exactly(2), Count::Exactly(2))
    };
    let (mut tree, table, children) = table([(10, 10); 5], two_by_two);
    let second = |tree: &mut Tree, order| {
        tree.edit_table(table, |table| table.order = order);
        let [first, second, .., fifth] = bounds(tree, children);
        assert!(order == Order::Stacked || fifth == Bounds::default(), "the fifth has no cell");
        second.corner + -first.corner
    };
    assert_eq!(
        [Order::Rows, Order::Columns, Order::Orientation].map(|order| second(&mut tree, order)),
        [(10, 0), (0, -10), (10, 0)].map(|(x, y)| PerAxis { x, y })
    );
    tree.resize(300, 400);
    assert_eq!(second(&mut tree, Order::Orientation), PerAxis::new(0, -10));
    assert_eq!(second(&mut tree, Order::Stacked), PerAxis::default());
}

#[test]
fn spare_room_goes_where_it_is_told() {
    let starts = |edit: &dyn Fn(&mut Tracks)| {
        cells([(100, 10); 3], |table| edit(&mut table.tracks.x)).map(|cell| cell[0])
    };
    for (spare, expected) in [
        (Spare::Left, [0, 100, 200]),
        (Spare::BeforeFirst, [100, 200, 300]),
        (Spare::AfterFirst, [0, 200, 300]),
        (Spare::BeforeLast, [0, 100, 300]),
        (Spare::AfterLast, [0, 100, 200]),
        (Spare::IntoTracks, [0, 133, 266]),
        (Spare::AfterEach, [0, 133, 266]),
    ] {
        assert_eq!(starts(&|tracks| tracks.spare = spare), expected, "{spare:?}");
    }
    assert_eq!(starts(&|tracks| tracks.grid_align = Align::Centre), [50, 150, 250]);
    assert_eq!(starts(&|tracks| tracks.is_reversed = true), [300, 200, 100]);
}

#[test]
fn a_child_larger_than_its_cell_overhangs_it() {
    let rules =
        Tracks { size: TrackSize::Exactly(20), cell_align: Align::Centre, ..Tracks::default() };
    assert_eq!(
        cells([(10, 10), (30, 10)], |table| table.tracks.x = rules),
        [[5, 0, 10, 10], [15, 0, 30, 10]]
    );
}

#[test]
fn a_baseline_box_holds_the_greatest_ascent_and_descent() {
    let (mut tree, table, children) = table([(10, 20); 2], |table| {
        (table.tracks.y.is_baseline_box, table.tracks.y.cell_align) = (true, Align::Baseline)
    });
    children
        .into_iter()
        .zip([2, 15])
        .for_each(|(child, y)| tree.set_baseline(child, Some(PerAxis::new(0, y))));
    tree.edit_rules(table, |rules| rules.align.y = Align::Min);
    let [table, first, second] = bounds(&mut tree, [table, children[0], children[1]]);
    assert_eq!((table.size.y, first.corner.y, second.corner.y), (33, 13, 0));
}

#[test]
fn a_point_gives_the_index_of_its_cell() {
    let (mut tree, table, _) =
        table([(50, 50); 5], |table| table.tracks.x.count = Count::Exactly(3));
    tree.lay_out();
    assert_eq!(
        [(10, 290), (120, 290), (60, 240), (120, 240), (10, 10)]
            .map(|(x, y)| tree.table_index(table, PerAxis { x, y })),
        [0, 2, 4, 5, 5]
    );
}

#[test]
fn deeply_nested_tables_are_solved() {
    let (mut tree, root) = tree();
    let innermost = (0..80).fold(root, |parent, depth| {
        let table = add(&mut tree, parent, |rules| rules.layout = Layout::Table);
        tree.edit_table(table, |table| table.tracks.x.count = Count::Exactly(1));
        add(&mut tree, table, fixed(300 - depth, 2));
        table
    });
    assert_eq!(bounds(&mut tree, [innermost]), [Bounds::new(0, 0, 222, 2)]);
}
