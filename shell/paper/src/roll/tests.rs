use quire_sdk::imagepoint::ink::Sample;
use quire_sdk::storage::Storage;

use super::*;

fn upright(x: f64, top: f64, bottom: f64) -> Stroke {
    let samples = [top, bottom].map(|y| Sample {
        time: 9,
        tilt: [30, -4],
        ..Sample::new(Point::new(x, y), 0.7)
    });
    Stroke::new(Pen::new(Color::BLACK, 2.0), samples.to_vec())
}

fn visible(journal: &Journal) -> Vec<Stroke> {
    let mut roll = Roll::open(journal).unwrap();
    let mut strokes = Vec::new();
    for sheet in roll.inked_between(0.0, f64::MIN) {
        strokes.extend(
            roll.sheet(sheet)
                .unwrap()
                .values()
                .filter(|mark| !mark.is_erased)
                .map(|mark| mark.stroke.clone()),
        );
    }
    strokes
}

fn written(journal: &Journal, strokes: &[Stroke]) -> Roll {
    let mut roll = Roll::open(journal).unwrap();
    for stroke in strokes {
        let change = roll.write(stroke.clone()).unwrap();
        roll.remember(change).unwrap();
    }
    roll
}

#[test]
fn strokes_come_back_exactly_from_anywhere_on_the_roll() {
    let directory = tempfile::tempdir().unwrap();
    let journal = Storage::open(directory.path(), "a").unwrap().journal();
    let strokes = [
        upright(-5.0, 20.0, 10.0),
        upright(3.25, -9.5, -80.0),
        upright(900.0, -7_000_000.5, -7_000_090.0),
    ];
    written(&journal, &strokes);
    assert_eq!(visible(&journal), strokes);
}

#[test]
fn a_stroke_that_hangs_over_later_sheets_is_found_and_erased_there() {
    let directory = tempfile::tempdir().unwrap();
    let journal = Storage::open(directory.path(), "a").unwrap().journal();
    let strokes = [upright(50.0, -1000.0, -2500.0), upright(90.0, -5000.0, -5010.0)];
    written(&journal, &strokes);

    let mut roll = Roll::open(&journal).unwrap();
    assert_eq!(roll.inked_between(-2400.0, -3000.0), [0]);
    assert_eq!(roll.inked_between(-2600.0, -3000.0), [0; 0]);
    let change = roll.erase(Point::new(0.0, -2400.0), Point::new(99.0, -2400.0), 1.0).unwrap();
    roll.remember(change).unwrap();
    assert_eq!(visible(&journal), strokes[1..]);

    Roll::open(&journal).unwrap().undo().unwrap();
    assert_eq!(visible(&journal), strokes);
}
