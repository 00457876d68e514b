use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quire_sdk::imagepoint::ink::{Pen, Sample, Stroke};
use quire_sdk::imagepoint::{Color, Matrix, Point};

use super::*;

pub fn upright(x: f64, top: f64, bottom: f64) -> Item {
    let sample = |y| Sample { time: 9, tilt: [30, -4], ..Sample::new(Point::new(x, y), 0.7) };
    let stroke = Stroke::new(Pen::new(Color::BLACK, 2.0), vec![sample(top), sample(bottom)]);
    Item::new(0, Content::Stroke(Ink::new(stroke)))
}

pub fn open(directory: &Path, device: &str) -> Pad {
    Pad::open(&Storage::open(directory, device).unwrap()).unwrap()
}

pub fn act(pad: &mut Pad, edit: impl FnOnce(&mut Pad, &mut Change) -> Result<()>) -> Change {
    let mut change = Change::default();
    edit(pad, &mut change).unwrap();
    pad.remember(change.clone()).unwrap();
    pad.journal.sync().unwrap();
    change
}

fn everything(pad: &mut Pad) -> Vec<ItemKey> {
    pad.touching(pad.layout.extent.grown(FARTHEST)).unwrap()
}

/// The faces of the pages, each with its items from back to front.
pub fn contents(pad: &mut Pad) -> Vec<(Face, Vec<Item>)> {
    let page = |pad: &mut Pad, place: Place| {
        let marks = pad.load(place.id).unwrap().in_paint_order();
        (place.face, marks.into_iter().map(|mark| mark.item.clone()).collect())
    };
    pad.pages().unwrap().to_vec().into_iter().map(|place| page(pad, place)).collect()
}

#[test]
fn strokes_come_back_exactly_and_a_long_one_is_found_from_its_far_end() {
    let folder = tempfile::tempdir().unwrap();
    let items = [upright(5.5, -10.25, -20.0), upright(40.0, -100.0, -5000.0)];
    let mut pad = open(folder.path(), "a");
    items
        .iter()
        .for_each(|item| _ = act(&mut pad, |pad, change| pad.put(item.clone(), None, change)));

    let mut pad = open(folder.path(), "a");
    assert!(pad.loaded.is_empty());
    let found = pad.touching(Rect::new(0.0, -4990.0, 100.0, 1.0)).unwrap();
    assert_eq!((found.len(), pad.lifted(found[0]).unwrap().as_ref()), (1, Some(&items[1])));
    assert_eq!(contents(&mut pad)[0].1, items[..1]);
}

#[test]
fn a_remade_item_keeps_its_depth_and_a_highlight_lies_below_older_ink() {
    let folder = tempfile::tempdir().unwrap();
    let mut pad = open(folder.path(), "a");
    let first =
        act(&mut pad, |pad, change| pad.put(upright(1.0, -1.0, -9.0), None, change)).written[0];
    let highlight = Item { tier: Tier::Highlight, ..upright(3.0, -1.0, -9.0) };
    act(&mut pad, |pad, change| {
        pad.put(upright(2.0, -1.0, -9.0), None, change)?;
        pad.put(highlight.clone(), None, change)?;
        pad.remake(first, |item| item.transformed(Matrix::translate(3.0, 0.0)), change)
    });
    let expected = [highlight, upright(4.0, -1.0, -9.0), upright(2.0, -1.0, -9.0)];
    assert_eq!(contents(&mut open(folder.path(), "a"))[0].1, expected);
}

#[test]
fn two_copies_merge_and_ink_outlives_the_removal_of_its_sheet_elsewhere() {
    let [here, there] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (mut a, doomed) = (open(here.path(), "a"), SheetId::random());
    act(&mut a, |pad, change| pad.cut_roll(A4, change));
    act(&mut a, |pad, change| pad.bind(doomed, Face::blank(A4), 1, change));
    std::fs::copy(here.path().join("a.journal"), there.path().join("a.journal")).unwrap();

    let (mut b, item) = (open(there.path(), "b"), upright(9.0, -9.0, -99.0));
    act(&mut b, |pad, change| pad.put_on(doomed, item.clone(), None, change));
    act(&mut b, |pad, change| pad.bind(SheetId::random(), Face::blank(LETTER), 0, change));
    act(&mut a, |pad, change| pad.remove_sheet(doomed, change));
    assert_eq!(contents(&mut a).len(), 1);

    std::fs::copy(there.path().join("b.journal"), here.path().join("b.journal")).unwrap();
    let merged = contents(&mut open(here.path(), "a"));
    assert_eq!((merged.len(), merged[0].0.width, &merged[2].1[..]), (3, LETTER.0, &[item][..]));
}

#[test]
fn a_sheet_can_be_put_in_the_same_gap_any_number_of_times() {
    let folder = tempfile::tempdir().unwrap();
    let (mut pad, change) = (open(folder.path(), "a"), &mut Change::default());
    pad.cut_roll(A4, change).unwrap();
    for count in 1..80 {
        let (id, index) = (SheetId::random(), usize::min(count, 2));
        pad.bind(id, Face::blank(A4), index, change).unwrap();
        assert_eq!(pad.layout.index_of(id), Some(index));
    }
}

fn levels(pad: &mut Pad) -> Vec<Vec<f64>> {
    contents(pad).iter().map(|(_, items)| items.iter().map(Item::level).collect()).collect()
}

#[test]
fn a_roll_is_cut_into_shorter_sheets_with_nothing_over_an_edge() {
    let folder = tempfile::tempdir().unwrap();
    let mut pad = open(folder.path(), "a");
    for y in [-100.0, -1100.0, -1200.0, -2200.0] {
        act(&mut pad, |pad, change| pad.put(upright(9.0, y + 5.0, y - 5.0), None, change));
    }
    act(&mut pad, |pad, change| pad.cut_roll(LETTER, change));
    assert_eq!(levels(&mut pad), [vec![-100.0], vec![-144.0, -44.0], vec![-88.0]]);

    let second = pad.layout.places[1].id;
    act(&mut pad, |pad, change| pad.resize(&[second], (500.0, 100.0), change));
    assert_eq!(levels(&mut open(folder.path(), "a")), [[-100.0], [-44.0], [-44.0], [-88.0]]);
}

#[test]
fn what_is_pushed_off_a_sheet_gets_a_new_one_and_is_still_known() {
    let folder = tempfile::tempdir().unwrap();
    let mut pad = open(folder.path(), "a");
    let put = |pad: &mut Pad, y: f64| {
        act(pad, |pad, change| pad.put(upright(9.0, y + 5.0, y - 5.0), None, change)).written[0]
    };
    act(&mut pad, |pad, change| pad.cut_roll(LETTER, change));
    act(&mut pad, |pad, change| pad.bind(SheetId::random(), Face::blank(LETTER), 1, change));
    let keys = [-116.0, -1016.0, -1188.0].map(|y| put(&mut pad, y));
    act(&mut pad, |pad, change| pad.lower(&keys[..2], 200.0, change));

    let mut pad = open(folder.path(), "a");
    assert_eq!(levels(&mut pad), [[-300.0], [-144.0], [-100.0]]);
    let heir = pad.heir_of(keys[1]).unwrap().unwrap();
    assert_eq!(heir.0, pad.layout.places[1].id);
    act(&mut pad, |pad, change| pad.erase(heir, change));
    assert_eq!(pad.heir_of(keys[1]).unwrap(), None);
}

#[test]
fn a_file_s_layers_keep_their_names_and_show_as_they_did() {
    let folder = tempfile::tempdir().unwrap();
    let mut pad = open(folder.path(), "a");
    let layer = |name: &str, is_hidden| Layer { name: name.to_owned(), is_hidden };
    act(&mut pad, |pad, change| {
        pad.put(upright(1.0, -1.0, -9.0), None, change)?;
        pad.set(
            [Setting::Layer(0, layer("", true)), Setting::Layer(1, layer("Mine", false))],
            change,
        )
    });
    let on = |layer| (Item { layer, ..upright(1.0, -1.0, -9.0) }, Rect::new(0.0, -9.0, 2.0, 9.0));
    let sheets = vec![(Face::blank(A4), vec![on(0), on(1)])];
    let layers = vec![layer("", false), layer("Answers", false)];
    act(&mut pad, |pad, change| pad.adopt(Draft { sheets, layers, ..Draft::default() }, change));
    assert_eq!(
        pad.outline.layers,
        [layer("", true), layer("Mine", false), layer("Answers", false)]
    );
    assert_eq!(Vec::from_iter(contents(&mut pad)[1].1.iter().map(|item| item.layer)), [1, 2]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(8), cases: 24, ..Default::default() })]

    #[test]
    fn every_edit_is_stored_and_can_be_undone_and_redone(edits in prop::collection::vec((0..9u8, 0..5usize), 1..14)) {
        let folder = tempfile::tempdir().unwrap();
        let mut pad = open(folder.path(), "a");
        let mut states = vec![contents(&mut pad)];
        for (edit, n) in edits {
            let (key, y) = (everything(&mut pad).get(n).copied(), n as f64 * -700.0);
            let place = pad.layout.at(y).clone();
            let is_sheet = place.along_roll.is_none();
            let change = act(&mut pad, |pad, change| match (edit, key) {
                (0, Some(key)) => pad.erase(key, change),
                (1, Some(key)) => pad.remake(key, |item| item.transformed(Matrix::translate(0.0, y)), change),
                (2, _) => pad.cut_roll(LETTER, change),
                (3, _) => pad.unroll(change),
                (4, _) => pad.bind(SheetId::random(), Face::blank(A4), n, change),
                (5, _) if is_sheet => pad.bind(place.id, place.face, 0, change),
                (6, _) if is_sheet && pad.layout.places.len() > 1 => pad.remove_sheet(place.id, change),
                _ => pad.put(upright(9.0, y - 5.0, y - 50.0), None, change),
            });
            prop_assert!(change != Change::default());
            states.push(contents(&mut pad));
            pad = open(folder.path(), "a");
            prop_assert_eq!(Some(&contents(&mut pad)), states.last());
        }
        for state in states.iter().rev().skip(1) {
            pad.undo().unwrap();
            prop_assert_eq!(&contents(&mut pad), state);
        }
        for state in &states[1..] {
            pad.redo().unwrap();
            prop_assert_eq!(&contents(&mut pad), state);
        }
    }
}
