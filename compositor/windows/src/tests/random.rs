//! Random edits by three owners. After each, the incremental result must equal a naive one.

use std::collections::{BTreeMap, HashMap};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use quire_imagepoint::{Color, DrawingContext, Path};

use super::*;

const WINDOWS: usize = 9;

#[derive(Clone, Debug)]
enum Edit {
    Insert(usize, bool),
    Extract,
    Replace,
    Layout(Layout),
    Tracks(Axis, Tracks),
    Constrain(usize, Relation, Edge, usize, i64),
    Size(i64, i64, u16),
    Bounds(Bounds),
    Wrap(bool, bool),
    Align(Align),
    Origin(Origin),
    Visible(bool),
    Scroll(i64, i64),
    Screen(i64, i64),
    Background(u32),
    Fill(u64, Bounds, u32),
    Erase(Bounds),
    Copy(Bounds, i64, i64),
    // These blend, which the naive painter does not.
    Frame(u32, f32),
    Text(&'static str, bool),
    Dot(u64, f64, f64, u32),
    Style(Style),
    Font(f64),
    Measures(i64, i64),
    Reveal(Bounds),
    Follow(usize),
    Behave(u32, u32),
}

fn any_rect() -> impl Strategy<Value = Bounds> {
    (-60..90i64, -60..90i64, 0..90i64, 0..90i64)
        .prop_map(|(x, y, width, height)| Bounds::new(x, y, width, height))
}

fn any_tracks() -> impl Strategy<Value = Tracks> {
    let counts = select(vec![Count::Unlimited, Count::Exactly(2), Count::Fitting]);
    let sizes = select(vec![
        TrackSize::GroupMax,
        TrackSize::ChildrenMax,
        TrackSize::Exactly(70),
        TrackSize::Fitting,
    ]);
    (counts, sizes, select(vec![Align::Fill, Align::Centre, Align::Baseline]), any::<[bool; 2]>())
        .prop_map(|(count, size, cell_align, [fits_if_constrained, is_reversed])| Tracks {
            count,
            size,
            gap: 2,
            cell_align,
            fits_if_constrained,
            is_reversed,
            ..Tracks::default()
        })
}

fn any_opaque_edit() -> impl Strategy<Value = Edit> {
    let [row, column] = Axis::BOTH.map(|axis| Layout::Line { axis, gap: 3 });
    let layouts = vec![
        Layout::Stack,
        Layout::Free,
        Layout::Scroll(PerAxis::new(true, true)),
        row,
        column,
        Layout::Table,
        Layout::Custom,
    ];
    let (relations, edges) = (
        select(vec![Relation::After, Relation::Percent]),
        select(vec![Edge::Min, Edge::Max, Edge::Size]),
    );
    prop_oneof![
        4 => (0..=WINDOWS, any::<bool>()).prop_map(|(parent, is_back)| Edit::Insert(parent, is_back)),
        1 => select(vec![Edit::Extract, Edit::Replace]),
        5 => select(layouts).prop_map(Edit::Layout),
        2 => (select(Axis::BOTH.to_vec()), any_tracks()).prop_map(|(axis, tracks)| Edit::Tracks(axis, tracks)),
        3 => (0..4usize, relations, edges, 0..=WINDOWS, 0..90i64).prop_map(|(index, relation, edge, of, value)| Edit::Constrain(index, relation, edge, of, value)),
        3 => (0..400i64, 0..400i64, 0..3u16).prop_map(|(x, y, weight)| Edit::Size(x, y, weight)),
        3 => any_rect().prop_map(Edit::Bounds),
        1 => any::<(bool, bool)>().prop_map(|(x, y)| Edit::Wrap(x, y)),
        1 => select(vec![Align::Fill, Align::Min, Align::Centre, Align::Max]).prop_map(Edit::Align),
        1 => select(vec![Origin::UpperLeft, Origin::Centre, Origin::LowerRight]).prop_map(Edit::Origin),
        1 => prop::bool::weighted(0.7).prop_map(Edit::Visible),
        2 => (0..300i64, 0..300i64).prop_map(|(x, y)| Edit::Scroll(x, y)),
        1 => select(vec![(400, 300), (250, 300)]).prop_map(|(x, y)| Edit::Screen(x, y)),
        2 => any::<u32>().prop_map(Edit::Background),
        5 => (0..3u64, any_rect(), any::<u32>()).prop_map(|(key, rect, color)| Edit::Fill(key, rect, color)),
        1 => any_rect().prop_map(Edit::Erase),
        2 => (any_rect(), -40..90i64, -40..90i64).prop_map(|(rect, x, y)| Edit::Copy(rect, x, y)),
    ]
}

fn any_edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        12 => any_opaque_edit(),
        2 => (any::<u32>(), 0.0..9f32).prop_map(|(color, width)| Edit::Frame(color, width)),
        3 => (select(vec!["", "Tab", "A longer line of text"]), any::<bool>()).prop_map(|(text, wraps)| Edit::Text(text, wraps)),
        2 => (0..4u64, 0.0..200.0, 0.0..200.0, any::<u32>()).prop_map(|(key, x, y, color)| Edit::Dot(key, x, y, color)),
        2 => (0..16u32).prop_map(|bits| Edit::Style(Style::from_bits_truncate(bits))),
        1 => select(vec![12.0, 20.0]).prop_map(Edit::Font),
    ]
}

/// The same, at the limits of what the protocol lets through.
fn any_extreme_edit() -> impl Strategy<Value = Edit> {
    let length = || select(vec![0, 1, 50, i64::from(i32::MAX)]);
    let place = || select(vec![i64::from(i32::MIN), -1, 0, i64::from(i32::MAX)]);
    let rect = move || {
        (place(), place(), length(), length())
            .prop_map(|(x, y, width, height)| Bounds::new(x, y, width, height))
    };
    let (relations, edges) = (
        select(vec![Relation::Before, Relation::Percent]),
        select(vec![Edge::Centre, Edge::Baseline, Edge::Size]),
    );
    prop_oneof![
        6 => any_edit(),
        1 => (length(), length()).prop_map(|(x, y)| Edit::Size(x, y, u16::MAX)),
        1 => rect().prop_map(Edit::Bounds),
        1 => (place(), place()).prop_map(|(x, y)| Edit::Scroll(x, y)),
        1 => (rect(), place(), place()).prop_map(|(rect, x, y)| Edit::Copy(rect, x, y)),
        1 => (0..4usize, relations, edges, 0..=WINDOWS, place()).prop_map(|(index, relation, edge, of, value)| Edit::Constrain(index, relation, edge, of, value)),
        1 => (select(Axis::BOTH.to_vec()), any_tracks(), length()).prop_map(|(axis, tracks, gap)| Edit::Tracks(axis, Tracks { gap, count: Count::Exactly(999), is_baseline_box: true, ..tracks })),
        1 => (length(), select(Axis::BOTH.to_vec())).prop_map(|(gap, axis)| Edit::Layout(Layout::Line { axis, gap })),
        2 => (length(), place()).prop_map(|(length, place)| Edit::Measures(length, place)),
        1 => rect().prop_map(Edit::Reveal),
        1 => (0..WINDOWS).prop_map(Edit::Follow),
        2 => (any::<u32>(), any::<u32>()).prop_map(|(style, input)| Edit::Behave(style, input)),
    ]
}

struct Stage {
    tree: Tree,
    ids: Vec<WindowId>,
}

impl Stage {
    fn new() -> Self {
        let ((mut tree, root), mut ids) = (tree(), Vec::new());
        for index in 0..WINDOWS {
            ids.push(tree.create(Owner(index as u64 / 4)));
            tree.insert(
                ids[index],
                if index == 0 { root } else { ids[(index - 1) / 3] },
                Place::Front,
            )
            .unwrap();
        }
        Self { tree, ids }
    }

    fn apply(&mut self, index: usize, edit: Edit) {
        let Self { tree, ids } = self;
        let (id, mut dc) = (ids[index], DrawingContext::new());
        let other = |index: usize| ids.get(index).copied().unwrap_or(tree.root);
        match edit {
            Edit::Insert(parent, is_back) => {
                _ = tree.insert(id, other(parent), if is_back { Place::Back } else { Place::Front })
            }
            Edit::Extract => tree.extract(id),
            Edit::Replace => {
                tree.destroy(id);
                ids[index] = tree.create(Owner(2));
                tree.insert(ids[index], tree.root, Place::Front).unwrap();
            }
            Edit::Layout(layout) => tree.edit_rules(id, |rules| rules.layout = layout),
            Edit::Tracks(axis, tracks) => tree.edit_table(id, |table| table.tracks[axis] = tracks),
            Edit::Constrain(index, relation, edge, of, value) => {
                let source = Source::Relative {
                    own: Edge::Min,
                    relation,
                    reference: Reference::Window(other(of)),
                    edge,
                    is_opposite: false,
                };
                tree.edit_constraints(id, |rules| {
                    rules[index] = Constraint { source, value, ..Constraint::default() }
                });
            }
            Edit::Size(x, y, weight) => {
                tree.edit_rules(id, |rules| (rules.min, rules.weight) = (PerAxis { x, y }, weight))
            }
            Edit::Bounds(bounds) => _ = tree.propose(id, Proposal::Bounds(bounds)),
            Edit::Wrap(x, y) => tree.edit_rules(id, |rules| rules.wraps = PerAxis { x, y }),
            Edit::Align(align) => {
                tree.edit_rules(id, |rules| rules.align = PerAxis::new(align, align))
            }
            Edit::Origin(origin) => tree.set_origin(id, origin),
            Edit::Visible(visible) => tree.edit_rules(id, |rules| rules.visible = visible),
            Edit::Scroll(x, y) => tree.scroll_to(id, PerAxis { x, y }),
            Edit::Screen(width, height) => tree.resize(width, height),
            Edit::Background(color) => {
                tree.edit_look(id, |look| look.background = Color::rgba(color | 0xff))
            }
            Edit::Fill(key, rect, color) => {
                _ = dc
                    .segment(key)
                    .set_color(Color::rgba(color | 0xff))
                    .fill_box(rect.to_rect(), 0.0)
            }
            Edit::Erase(rect) => tree.erase(id, Some(rect)),
            Edit::Copy(source, x, y) => {
                tree.copy_rect(id, source, PerAxis { x, y }, CopyFlags::empty())
            }
            Edit::Frame(color, width) => tree.edit_look(id, |look| {
                (look.border_color, look.border_width, look.corners) =
                    (Color::rgba(color), width, [width * 2.0; 4])
            }),
            Edit::Text(text, wraps) => {
                tree.edit_label(id, |label| (label.text, label.wraps) = (text.into(), wraps))
            }
            Edit::Dot(key, x, y, color) => {
                _ = dc.segment(key).set_color(Color::rgba(color)).fill(Path::circle((x, y), 30.0))
            }
            Edit::Style(style) => tree.set_style(id, style),
            Edit::Measures(length, place) => {
                tree.set_unit(id, Some(Unit::Line));
                tree.set_step(id, PerAxis::new(length, 1));
                tree.set_baseline(id, Some(PerAxis::new(place, place)));
                tree.set_scroll_unit(id, PerAxis::new(length, length), true);
                tree.edit_rules(id, |rules| {
                    (rules.padding.left, rules.padding.top) = (length, length)
                });
            }
            Edit::Reveal(rect) => {
                tree.scroll_by(id, rect.corner, ScrollStep::Unit);
                tree.reveal(id, rect, rect.size);
            }
            Edit::Follow(leader) => {
                let scroller = other(leader);
                tree.scroll_with(id, scroller, Axis::Y);
                tree.edit_rules(id, |rules| {
                    rules.layout = Layout::Track { scroller, axis: Axis::Y }
                });
            }
            Edit::Behave(style, input) => {
                tree.set_style(id, Style::from_bits_truncate(style));
                tree.set_input(id, InputFlags::from_bits_truncate(input));
            }
            Edit::Font(size) => tree.set_system_font(SystemFont { size, fonts: FONTS.clone() }),
        }
        tree.draw(id, dc.finish(), None);
    }

    fn geometry(&mut self) -> Vec<Option<Bounds>> {
        self.tree.lay_out();
        self.ids
            .iter()
            .map(|id| self.tree.is_on_screen(*id).then(|| self.tree.windows[*id].bounds))
            .collect()
    }
}

/// A window's colours, pixel by pixel for each segment.
#[derive(Default)]
struct Sheet {
    background: Option<u32>,
    segments: BTreeMap<u64, HashMap<(i64, i64), u32>>,
}

fn pixels(rect: Bounds) -> impl Iterator<Item = (i64, i64)> {
    (rect.corner.y..rect.top())
        .flat_map(move |y| (rect.corner.x..rect.right()).map(move |x| (x, y)))
}

impl Sheet {
    fn apply(&mut self, edit: &Edit) {
        match *edit {
            Edit::Background(color) => self.background = Some(color | 0xff),
            Edit::Fill(key, rect, color) => {
                _ = self.segments.insert(key, pixels(rect).map(|at| (at, color | 0xff)).collect())
            }
            Edit::Erase(rect) => self
                .segments
                .values_mut()
                .for_each(|segment| pixels(rect).for_each(|at| _ = segment.remove(&at))),
            Edit::Copy(source, x, y) => {
                for segment in self.segments.values_mut() {
                    let colors: Vec<_> =
                        pixels(source).map(|at| segment.get(&at).copied()).collect();
                    for (at, color) in
                        pixels(Bounds { corner: PerAxis { x, y }, ..source }).zip(colors)
                    {
                        _ = match color {
                            Some(color) => segment.insert(at, color),
                            None => segment.remove(&at),
                        };
                    }
                }
            }
            _ => {}
        }
    }
}

/// Paints every window, back to front.
fn paint_naively(
    tree: &Tree,
    sheets: &HashMap<WindowId, Sheet>,
    id: WindowId,
    clip: Bounds,
    frame: &mut [[u8; 4]],
) {
    let (window, rect) = (&tree.windows[id], tree.screen_bounds(id));
    let (clip, origin) = (clip.within(rect), rect.corner + window.origin.offset(rect.size));
    if !window.rules.visible {
        return;
    }
    if let Some(sheet) = sheets.get(&id) {
        let background =
            sheet.background.into_iter().flat_map(|color| pixels(clip).map(move |at| (at, color)));
        let drawing = sheet
            .segments
            .values()
            .flatten()
            .map(|((x, y), color)| ((x + origin.x, y + origin.y), *color));
        for ((x, y), color) in background
            .chain(drawing)
            .filter(|((x, y), _)| !clip.within(Bounds::new(*x, *y, 1, 1)).is_empty())
        {
            let [red, green, blue, alpha] = color.to_be_bytes();
            frame[((tree.windows[tree.root].bounds.size.y - 1 - y) * 400 + x) as usize] =
                [blue, green, red, alpha];
        }
    }
    window.children.iter().for_each(|child| paint_naively(tree, sheets, *child, clip, frame));
}

/// Whether a compositor that copies only each tile's damage has the right pixels.
fn is_damage_complete(before: &Picture, after: &Picture) -> bool {
    let old: HashMap<_, _> = layers(before)
        .flat_map(|layer| layer.contents.iter().map(|tile| ((layer.key, tile.area), tile)))
        .collect();
    layers(after)
        .flat_map(|layer| {
            layer
                .contents
                .iter()
                .filter_map(|tile| Some((*old.get(&(layer.key, tile.area))?, tile)))
        })
        .all(|(old, new)| {
            let (damage, mut patched, whole) =
                (new.damage_since(old), old.to_raster().pixels().to_vec(), new.to_raster());
            damage
                .rows()
                .map(|y| new.area.span(damage, y))
                .for_each(|span| patched[span.clone()].copy_from_slice(&whole.pixels()[span]));
            patched == whole.pixels()
        })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_frame_is_that_of_painting_every_window_back_to_front(edits in prop::collection::vec((0..WINDOWS, any_opaque_edit()), 1..70)) {
        let (mut stage, mut cache, mut sheets) = (Stage::new(), TileCache::new(FONTS.clone()), HashMap::<_, Sheet>::new());
        for (index, edit) in edits {
            sheets.entry(stage.ids[index]).or_default().apply(&edit);
            stage.apply(index, edit);
            let (frame, mut naive) = (composite(&paint(&mut stage.tree, &mut cache, 1.0), screen(1.0)), vec![[0; 4]; 400 * 300]);
            paint_naively(&stage.tree, &sheets, stage.tree.root, Bounds::new(0, 0, 400, 300), &mut naive);
            prop_assert!(frame == naive);
        }
    }

    #[test]
    fn caches_and_damage_never_change_the_frame(edits in prop::collection::vec((0..WINDOWS, any_edit()), 1..60), scale in select(vec![1.0, 1.25])) {
        let (mut stage, mut cache, mut last) = (Stage::new(), TileCache::new(FONTS.clone()), Picture::new());
        for (index, edit) in edits {
            stage.apply(index, edit);
            let cached = paint(&mut stage.tree, &mut cache, scale);
            let fresh = paint(&mut stage.tree, &mut TileCache::new(FONTS.clone()), scale);
            prop_assert!(composite(&cached, screen(scale)) == composite(&fresh, screen(scale)));
            prop_assert!(is_damage_complete(&last, &cached));
            last = cached;
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

        #[test]
    fn at_the_limits_the_queue_drains_and_sizes_fit_the_protocol(steps in prop::collection::vec((0..WINDOWS, any_extreme_edit(), (0.0..400.0, 0.0..300.0), any::<bool>()), 1..90)) {
        let (mut stage, mut router) = (Stage::new(), Router::default());
        for (time, (index, edit, position, is_touching)) in (0..).step_by(200).zip(steps) {
            stage.apply(index, edit);
            let (Stage { tree, ids }, position) = (&mut stage, position.into());
            router.set_filter(ids[index], (index == 0).then_some(0));
            router.report(Pointer { device: Device::Pen, tool: Tool::Pen, position, pressure: 0.5, tilt: [0.0; 2], barrel: false, time }, is_touching);
            router.run(tree);
            for _ in 0..3 {
                router.stop_waiting(tree);
                router.run(tree);
            }
            prop_assert_eq!(router.awaited(), None);
            tree.lay_out_apart(ids[index], PerAxis::default());
            tree.ask_for_repaints();
            tree.scene(screen(1.25), 1.25, &[]);
            let sizes = stage.geometry().into_iter().flatten().flat_map(|bounds| [bounds.size.x, bounds.size.y]);
            prop_assert!(sizes.into_iter().all(|length| (0..=i64::from(i32::MAX)).contains(&length)));
        }
    }

    #[test]
    fn geometry_is_that_of_laying_out_from_scratch(edits in prop::collection::vec((0..WINDOWS, any_edit()), 1..90)) {
        let (mut incremental, mut naive) = (Stage::new(), Stage::new());
        for (index, edit) in edits {
            incremental.apply(index, edit.clone());
            naive.apply(index, edit);
            naive.tree.invalidate_all();
            prop_assert_eq!(incremental.geometry(), naive.geometry());
        }
    }
}
