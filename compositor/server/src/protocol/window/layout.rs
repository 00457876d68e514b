//! Requests about layout and scrolling.

use quire_protocols::server::quire_window_v1::{
    self as wire, ConstraintFlags, Request, TrackFlags,
};
use quire_windows::{
    Constraint, Count, Edge, Insets, Layout, Order, PerAxis, Reference, Relation, Rules,
    ScrollStep, Source, Spare, TrackSize, Tracks, Unit, WindowId,
};

use super::check::{Checked, align, axis, bounds, known, length, point, size, within};
use super::{on_state, on_tree, window_id};
use crate::protocol::windows::Change;

pub fn change(id: WindowId, request: Request) -> Checked<Change> {
    let layout = |layout| rules(id, move |rules| rules.layout = layout);
    Ok(match request {
        Request::LayoutStack => layout(Layout::Stack),
        Request::LayoutFree => layout(Layout::Free),
        Request::LayoutCustom => layout(Layout::Custom),
        Request::LayoutLine { axis: along, gap } => {
            layout(Layout::Line { axis: axis(along)?, gap: length(gap)? })
        }
        Request::LayoutScroll { x, y } => layout(Layout::Scroll(PerAxis::new(x != 0, y != 0))),
        Request::LayoutTrack { scroller, axis: along } => {
            layout(Layout::Track { scroller: window_id(&scroller), axis: axis(along)? })
        }
        Request::LayoutTable { order: by, one_line } => {
            let order = order(known(by)?);
            on_tree(move |tree| {
                tree.edit_rules(id, |rules| rules.layout = Layout::Table);
                tree.edit_table(id, |table| {
                    (table.order, table.is_one_line) = (order, one_line != 0)
                });
            })
        }
        Request::SetTracks {
            axis: along,
            count,
            size_rule,
            size,
            gap,
            cell_align,
            grid_align,
            spare: into,
            flags,
        } => {
            let (axis, flags) = (axis(along)?, known(flags)?);
            let tracks = Tracks {
                count: match within("a count of tracks", count, 0..=65535)? {
                    _ if flags.contains(TrackFlags::FittingCount) => Count::Fitting,
                    0 => Count::Unlimited,
                    count => Count::Exactly(count as u16),
                },
                size: track_size(known(size_rule)?, length(size)?),
                gap: length(gap)?,
                fits_if_constrained: flags.contains(TrackFlags::FitsIfConstrained),
                is_baseline_box: flags.contains(TrackFlags::BaselineBox),
                is_reversed: flags.contains(TrackFlags::Reversed),
                cell_align: align(cell_align)?,
                grid_align: align(grid_align)?,
                spare: spare(known(into)?),
            };
            on_tree(move |tree| tree.edit_table(id, |table| table.tracks[axis] = tracks))
        }
        Request::SetConstraint {
            measure,
            relation,
            value,
            own_edge,
            edge: of,
            sibling,
            tag,
            flags,
        } => {
            let (index, flags, own, edge) =
                (known(measure)? as usize, known(flags)?, edge(known(own_edge)?), edge(known(of)?));
            let reference = match (sibling, tag) {
                (Some(sibling), _) => Reference::Window(window_id(&sibling)),
                (None, 0) => Reference::Parent,
                (None, tag) => Reference::Tag(tag),
            };
            let relative = |relation| Source::Relative {
                own,
                relation,
                reference,
                edge,
                is_opposite: flags.contains(ConstraintFlags::Opposite),
            };
            let constraint = Constraint {
                source: match known(relation)? {
                    wire::Relation::Absolute => Source::Absolute,
                    wire::Relation::Before => relative(Relation::Before),
                    wire::Relation::SameAs => relative(Relation::SameAs),
                    wire::Relation::After => relative(Relation::After),
                    wire::Relation::Percent => relative(Relation::Percent),
                    _ => Source::AsIs,
                },
                value: value.into(),
                is_as_is_when_wrapped: flags.contains(ConstraintFlags::AsIsWhenWrapped),
                is_at_least_as_is: flags.contains(ConstraintFlags::AtLeastAsIs),
                is_excluded: flags.contains(ConstraintFlags::Excluded),
            };
            on_tree(move |tree| {
                tree.edit_constraints(id, |constraints| constraints[index] = constraint)
            })
        }
        Request::LayoutOwn => on_tree(move |tree| {
            tree.edit_rules(id, |rules| rules.layout = Layout::Own);
            tree.ask_layout_again(id);
        }),
        Request::PlaceChild { x, y, width, height } => {
            let bounds = bounds(x, y, width, height)?;
            on_state(move |state| state.windows.places.entry(id).or_default().push(bounds))
        }
        Request::LaidOut { width, height } => {
            let desired = size(width, height)?;
            on_state(move |state| {
                state.tree.answer_layout(
                    id,
                    desired,
                    &state.windows.places.remove(&id).unwrap_or_default(),
                )
            })
        }
        other => change_of_size(id, other)?,
    })
}

fn change_of_size(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::SetVisible { visible } => rules(id, move |rules| rules.visible = visible != 0),
        Request::SetPadding { left, bottom, right, top } => {
            let padding = Insets {
                left: length(left)?,
                bottom: length(bottom)?,
                right: length(right)?,
                top: length(top)?,
            };
            rules(id, move |rules| rules.padding = padding)
        }
        Request::SetLimits { axis: along, min, max } => {
            let (axis, limits) = (axis(along)?, (length(min)?, length(max)?));
            rules(id, move |rules| (rules.min[axis], rules.max[axis]) = limits)
        }
        Request::SetWeight { weight } => {
            let weight = within("a weight", weight, 0..=65535)? as u16;
            rules(id, move |rules| rules.weight = weight)
        }
        Request::SetAlign { x, y } => {
            let align = PerAxis::new(align(x)?, align(y)?);
            rules(id, move |rules| rules.align = align)
        }
        Request::SetShrinkWrap { x, y } => {
            rules(id, move |rules| rules.wraps = PerAxis::new(x != 0, y != 0))
        }
        Request::SetUnit { unit: chosen } => {
            let unit = unit(known(chosen)?);
            on_tree(move |tree| tree.set_unit(id, unit))
        }
        Request::SetStep { width, height } => {
            let step = size(width, height)?;
            on_tree(move |tree| tree.set_step(id, step))
        }
        Request::SetBaseline { x, y } => {
            on_tree(move |tree| tree.set_baseline(id, Some(point(x, y))))
        }
        other => change_of_scrolling(id, other)?,
    })
}

fn change_of_scrolling(id: WindowId, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::ScrollTo { right, down } => {
            on_tree(move |tree| tree.scroll_to(id, point(right, down)))
        }
        Request::ScrollBy { right, down, pages } => on_tree(move |tree| {
            tree.lay_out();
            tree.scroll_by(
                id,
                point(right, down),
                if pages == 0 { ScrollStep::Unit } else { ScrollStep::Page },
            );
        }),
        Request::SetScrollUnit { x, y, snaps } => {
            let unit = size(x, y)?;
            on_tree(move |tree| tree.set_scroll_unit(id, unit, snaps != 0))
        }
        Request::ScrollWith { leader, axis: along } => {
            let axis = axis(along)?;
            on_tree(move |tree| tree.scroll_with(id, window_id(&leader), axis))
        }
        Request::Reveal { x, y, width, height, least_width, least_height } => {
            let (rect, least) = (bounds(x, y, width, height)?, size(least_width, least_height)?);
            on_tree(move |tree| tree.reveal(id, rect, least))
        }
        other => super::paint::change(id, other)?,
    })
}

fn rules(id: WindowId, edit: impl FnOnce(&mut Rules) + 'static) -> Change {
    on_tree(move |tree| tree.edit_rules(id, edit))
}

fn order(order: wire::Order) -> Order {
    match order {
        wire::Order::Columns => Order::Columns,
        wire::Order::Stacked => Order::Stacked,
        wire::Order::Orientation => Order::Orientation,
        _ => Order::Rows,
    }
}

fn track_size(rule: wire::TrackSize, length: i64) -> TrackSize {
    match rule {
        wire::TrackSize::ChildrenMax => TrackSize::ChildrenMax,
        wire::TrackSize::Exactly => TrackSize::Exactly(length),
        wire::TrackSize::Fitting => TrackSize::Fitting,
        _ => TrackSize::GroupMax,
    }
}

fn spare(spare: wire::Spare) -> Spare {
    match spare {
        wire::Spare::BeforeFirst => Spare::BeforeFirst,
        wire::Spare::AfterFirst => Spare::AfterFirst,
        wire::Spare::BeforeLast => Spare::BeforeLast,
        wire::Spare::AfterLast => Spare::AfterLast,
        wire::Spare::IntoTracks => Spare::IntoTracks,
        wire::Spare::AfterEach => Spare::AfterEach,
        _ => Spare::Left,
    }
}

fn edge(edge: wire::Edge) -> Edge {
    match edge {
        wire::Edge::Centre => Edge::Centre,
        wire::Edge::Max => Edge::Max,
        wire::Edge::Baseline => Edge::Baseline,
        wire::Edge::Size => Edge::Size,
        _ => Edge::Min,
    }
}

fn unit(unit: wire::Unit) -> Option<Unit> {
    Some(match unit {
        wire::Unit::Layout => Unit::Layout,
        wire::Unit::Point => Unit::Point,
        wire::Unit::Twip => Unit::Twip,
        wire::Unit::Line => Unit::Line,
        wire::Unit::TwentiethLine => Unit::TwentiethLine,
        wire::Unit::Metric => Unit::Metric,
        wire::Unit::Mil => Unit::Mil,
        _ => return None,
    })
}
