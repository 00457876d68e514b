//! Handwriting on the screen: in fields, in pads and in the writing panel.

mod fields;
mod pads;
mod panel;

use quire_gestures::Point;
use quire_testing::Node;

use crate::harness::Desktop;

fn gallery() -> Desktop {
    let (desktop, _) = Desktop::on_example("gallery");
    desktop.tap("Writing");
    desktop
}

fn status(desktop: &Desktop) -> String {
    desktop.tree().labels_of("status").concat()
}

fn value(desktop: &Desktop, field: &str) -> String {
    desktop.tree().labelled(field).value.clone().unwrap()
}

/// Taps a control of the window with this label, where others have its name too.
fn tap_in(desktop: &Desktop, window: &str, control: &str) {
    desktop.write(&[vec![desktop.tree().labelled(window).labelled(control).centre()]]);
}

/// Those of the frontmost word with this number.
fn candidates(desktop: &Desktop, word: usize) -> Vec<String> {
    let tree = desktop.tree();
    tree.labelled(&format!("Word {word}"))
        .children
        .iter()
        .map(|candidate| candidate.label.clone())
        .collect()
}

/// A recording, made 46 pixels high at the left of a window.
fn fitted(strokes: &[Vec<Point>], window: &Node) -> Vec<Vec<(f64, f64)>> {
    let points = || strokes.iter().flatten();
    let left = points().map(|at| at.x).fold(f32::MAX, f32::min);
    let [bottom, top] =
        [f32::min, f32::max].map(|most| points().map(|at| at.y).reduce(most).unwrap());
    let ([x, y, ..], scale) = (window.rect.map(|length| length as f32), 46.0 / (top - bottom));
    let place = |at: &Point| {
        ((x + 12.0 + (at.x - left) * scale).into(), (y + 14.0 + (top - at.y) * scale).into())
    };
    strokes.iter().map(|stroke| stroke.iter().map(place).collect()).collect()
}
