//! The pictures in the documentation, made by `make screenshots`. Their ink is generated.

use std::path::Path;

use quire_sdk::imagepoint::{Path as Outline, PathStep, Point};
use serde_json::{Value, json};

use crate::harness::{Desktop, Picture, source};

/// Single-line letters on a body 10 high, y downward from the baseline, with their widths.
const LETTERS: [(char, f64, &str); 19] = [
    ('a', 11.0, "M8-9C3-12-1-4 1-1C3 2 7-2 8-10C7-4 7 0 10 0"),
    ('c', 9.0, "M7-9C3-12-1-5 1-1C3 1 6 0 8-2"),
    ('d', 11.0, "M8-9C3-12-1-4 1-1C3 2 7-2 9-19C7-6 7 0 10 0"),
    ('e', 10.0, "M1-5C9-5 9-11 5-10C0-9-1 0 4 0C6 0 8-1 9-2"),
    ('g', 11.0, "M8-9C3-12-1-4 1-1C3 2 7-2 8-10C7 2 7 9 3 9C1 9 0 8 0 6"),
    ('h', 11.0, "M3-19C2-12 1-5 1 0C3-9 9-13 8-6C8-3 7 0 10 0"),
    ('i', 5.5, "M2-10C1-5 0 0 4 0M3-15L3.2-15.3"),
    ('l', 5.5, "M3-19C1-8 0 0 4 0"),
    ('m', 16.0, "M1-10L1 0C3-10 8-13 7 0C9-9 14-13 13-6C13-3 12 0 15 0"),
    ('n', 11.0, "M1-10L1 0C3-9 9-13 8-6C8-3 7 0 10 0"),
    ('o', 10.5, "M6-10C0-11-2 0 4 0C9 0 10-10 4-10"),
    ('p', 11.0, "M2-10L0 9M1-5C5-14 11-9 8-3C7 0 4 1 1-1"),
    ('r', 8.0, "M1-10L1 0C2-7 4-11 7-9"),
    ('s', 9.0, "M7-9C3-12-1-7 4-5C9-3 5 2 0-1"),
    ('t', 8.0, "M4-16C2-6 1 2 7-1M0-10L8-10"),
    ('v', 10.0, "M0-10C2-6 3-2 4 0C6-3 8-7 9-10"),
    ('y', 10.0, "M1-10C0-2 4 3 8-10C7 2 6 9 2 9"),
    ('x', 10.0, "M1-10C4-7 5-2 8 0M8-10C5-7 3-3 0 0"),
    (' ', 8.0, ""),
];

/// A hand presses harder in the middle of a stroke.
fn stroke(points: impl Iterator<Item = Point>, scale: f64) -> Value {
    let points: Vec<_> = points.collect();
    let pressure = |index: usize| {
        0.2 + 0.42
            * (std::f64::consts::PI * (index as f64 + 0.5) / points.len() as f64).sin().sqrt()
    };
    points
        .iter()
        .enumerate()
        .map(|(index, at)| json!([at.x * scale, at.y * scale, null, pressure(index)]))
        .collect()
}

fn curve(scale: f64, at: impl Fn(f64) -> (f64, f64)) -> Value {
    stroke((0..=240).map(|step| at(f64::from(step) / 240.0).into()), scale)
}

fn writing(text: &str, mut x: f64, y: f64, scale: f64) -> Vec<Value> {
    let mut strokes: Vec<Vec<Point>> = Vec::new();
    for (_, width, data) in
        text.chars().map(|character| LETTERS.iter().find(|letter| letter.0 == character).unwrap())
    {
        let place =
            |at: Point| Point::new(x + at.x - at.y * 0.14, y + at.y + (x * 0.31).sin() * 0.6);
        for step in Outline::from_svg(data).unwrap().steps() {
            let from = strokes.last().and_then(|stroke| stroke.last().copied()).unwrap_or_default();
            let (a, b, to) = match *step {
                PathStep::Move(at) => {
                    strokes.push(vec![place(at)]);
                    continue;
                }
                PathStep::Line(to) => (from, place(to), place(to)),
                PathStep::Curve(a, b, to) => (place(a), place(b), place(to)),
                PathStep::Close => continue,
            };
            let at = |t: f64, s: f64| {
                from * (s * s * s)
                    + a * (3.0 * s * s * t)
                    + b * (3.0 * s * t * t)
                    + to * (t * t * t)
            };
            strokes.last_mut().unwrap().extend(
                (1..=12).map(|step| at(f64::from(step) / 12.0, f64::from(12 - step) / 12.0)),
            );
        }
        x += width + 0.8;
    }
    strokes.into_iter().map(|points| stroke(points.into_iter(), scale)).collect()
}

fn write_lecture(desktop: &Desktop, scale: f64) {
    let write = |color, strokes: Vec<Value>| {
        desktop.tap(color);
        desktop.replay(&[json!({"strokes": strokes})]);
    };
    let envelope = |t: f64| 110.0 * (-2.6 * t).exp();
    write(
        "Blue",
        vec![curve(scale, |t| (80.0 + 440.0 * t, 360.0 - envelope(t) * (t * 32.0).cos()))],
    );
    write(
        "Red",
        [
            vec![curve(scale, |t| (80.0 + 440.0 * t, 354.0 - envelope(t)))],
            writing("the envelope", 290.0, 294.0, scale),
        ]
        .concat(),
    );
    let axes = vec![
        curve(scale, |t| (80.0 + (t * 5.0).sin(), 222.0 + 250.0 * t)),
        curve(scale, |t| (62.0 + 480.0 * t, 360.0 + (t * 7.0).sin())),
    ];
    let words = [
        ("damped oscillations", 56.0, 166.0),
        ("x", 58.0, 236.0),
        ("t", 538.0, 384.0),
        ("damping steals the same share", 56.0, 550.0),
        ("in every period", 56.0, 582.0),
    ];
    write(
        "Black",
        words.into_iter().flat_map(|(text, x, y)| writing(text, x, y, scale)).chain(axes).collect(),
    );
}

pub fn side_by_side<const N: usize>(pictures: [Picture; N], gap: usize, file: &Path) {
    let (width, height) = pictures[0].size();
    let mut sheet =
        tiny_skia::Pixmap::new(((width + gap) * N - gap) as u32, height as u32).unwrap();
    for (index, picture) in pictures.iter().enumerate() {
        for (at, [red, green, blue]) in picture.pixels.iter().enumerate() {
            let place = at / width * ((width + gap) * N - gap) + at % width + index * (width + gap);
            sheet.data_mut()[place * 4..][..4].copy_from_slice(&[*red, *green, *blue, 255]);
        }
    }
    sheet.save_png(file).unwrap();
}

#[test]
#[ignore = "writes into the source tree"]
fn notebook() {
    for (scale, file) in [(1, "target/notebook-1x.png"), (2, "docs/notebook.png")] {
        let desktop = Desktop::headless(&[
            "--scale",
            &scale.to_string(),
            "--size",
            &format!("{}x{}", 720 * scale, 720 * scale),
        ]);
        let sections = [
            ("Physics", &["Lecture 7: oscillations", "Problem set 3", "Lab report"][..]),
            ("Kitchen", &["Floor plan", "Letter to the joiner"]),
            ("Reading", &["Topology, chapter 2"]),
        ];
        for (name, papers) in sections {
            let section = desktop.ctl(&["new", "section", "--name", name]);
            papers.iter().for_each(|name| {
                _ = desktop.ctl(&["new", "paper", "--in", &section, "--name", name])
            });
        }
        desktop.tap("Lecture 7: oscillations");
        write_lecture(&desktop, scale.into());
        let page = desktop.screenshot();
        desktop.tap("Contents");
        side_by_side(
            [desktop.screenshot(), page],
            20 * scale as usize,
            &Path::new(env!("CARGO_MANIFEST_DIR")).join(file),
        );
    }
}

#[test]
#[ignore = "writes into the source tree"]
fn toolkit() {
    let mut desktop = Desktop::headless(&["--size", "860x600"]);
    desktop.open_example("gallery");
    let pictures =
        [("Light", "Controls"), ("Dark", "Surfaces"), ("E-ink", "Text")].map(|(theme, tab)| {
            ["Settings", theme, "Close", tab].into_iter().for_each(|label| desktop.tap(label));
            desktop.screenshot()
        });
    side_by_side(pictures, 20, &source("docs/toolkit.png"));
}

#[test]
#[ignore = "writes into the source tree"]
fn gestures() {
    let desktop = Desktop::headless(&["--size", "1060x720"]);
    desktop.ctl(&["turn", &desktop.ctl(&["new", "start-here"])]);
    side_by_side(
        [desktop.screenshot().part(desktop.tree().of_class("steps")[0].rect)],
        0,
        &source("docs/gestures.png"),
    );
}
