//! What a user does. Places are pixels from the screen's upper left corner, as in a screenshot.

use std::io::Write;
use std::process::Stdio;

use quire_gestures::training::generated;
use quire_gestures::{Gesture, Point, Recognizer};
use serde_json::{Value, json};

use crate::Desktop;

const GESTURE_SIZE: f32 = 44.0;

impl Desktop {
    /// Taps the middle of the frontmost window that has this label or text.
    #[track_caller]
    pub fn tap(&self, label: &str) {
        self.write(&[vec![self.tree().labelled(label).centre()]]);
    }

    /// Writes strokes with the pen, which then leaves.
    #[track_caller]
    pub fn write(&self, strokes: &[Vec<(f64, f64)>]) {
        self.replay(&[json!({ "strokes": strokes })]);
    }

    /// Writes [block capitals and digits](crate::block_letters) in the frontmost field or writing
    /// area that has this label, after any text.
    #[track_caller]
    pub fn handwrite(&self, label: &str, text: &str) {
        let tree = self.tree();
        let window = tree.labelled(label);
        let [x, y, ..] = window.of_class("scratch-paper").pop().unwrap_or(window).rect;
        self.write(&crate::block_letters(text, (x as f64 + 24.0, y as f64 + 6.0), 28.0));
    }

    /// Draws a gesture whose hot point is the middle of the frontmost window that has this label.
    /// The letters have no stock figure: [`write`](Self::write) those.
    #[track_caller]
    pub fn gesture(&self, label: &str, gesture: Gesture) {
        self.gesture_at(self.tree().labelled(label).centre(), gesture);
    }

    /// Draws a gesture at a place, with the barrel button held, as it must be where the pen inks.
    #[track_caller]
    pub fn barrel_gesture(&self, at: (f64, f64), gesture: Gesture) {
        self.replay(&[json!({ "strokes": figure(gesture, at), "button": true })]);
    }

    /// Draws a gesture whose hot point is this place.
    #[track_caller]
    pub fn gesture_at(&self, at: (f64, f64), gesture: Gesture) {
        self.replay(&[json!({ "strokes": figure(gesture, at) })]);
    }

    /// Drags the `pen`, its `eraser` or a `finger` along a line, and rests before lifting, so that
    /// nothing is thrown.
    #[track_caller]
    pub fn drag(&self, tool: &str, from: (f64, f64), to: (f64, f64)) {
        let at = |step: u8, time: u32| {
            let share = f64::from(step) / 20.0;
            json!([from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share, time])
        };
        let samples: Vec<_> =
            (0..=20).map(|step| at(step, 8 * u32::from(step))).chain([at(20, 300)]).collect();
        self.replay(&[json!({"tool": tool, "strokes": [samples]})]);
    }

    /// Types on the keyboard.
    #[track_caller]
    pub fn type_text(&self, text: &str) {
        self.ctl(&["type", text]);
    }

    /// Presses a key, such as `ctrl+z`.
    #[track_caller]
    pub fn key(&self, key: &str) {
        self.ctl(&["key", key]);
    }

    /// Replays lines in the form that `quire ctl pen` reads.
    #[track_caller]
    pub fn replay(&self, lines: &[Value]) {
        let mut pen =
            self.quire().args(["ctl", "pen", "-", "--fast"]).stdin(Stdio::piped()).spawn().unwrap();
        let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
        pen.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        assert!(pen.wait().unwrap().success());
    }
}

/// The first generated variation that the recogniser reads as meant.
#[track_caller]
fn figure(gesture: Gesture, (x, y): (f64, f64)) -> Value {
    let mut random = fastrand::Rng::with_seed(1);
    for mut ink in std::iter::from_fn(|| generated(&mut random, gesture)).take(100) {
        let points = || ink.iter().flatten();
        let reach =
            points().flat_map(|a| points().map(|b| (a.x - b.x).max(a.y - b.y))).fold(1.0, f32::max);
        let is_timed = gesture <= Gesture::TapPress;
        let scale = if is_timed { 0.25 } else { GESTURE_SIZE / reach };
        ink.iter_mut()
            .flatten()
            .for_each(|point| (point.x, point.y) = (point.x * scale, point.y * scale));
        if let Some(hot) = Recognizer::new()
            .recognize(&ink)
            .first()
            .filter(|best| best.gesture == gesture)
            .map(|best| best.hot_point)
        {
            let sample = |point: &Point| {
                json!([
                    x + f64::from(point.x - hot.x),
                    y - f64::from(point.y - hot.y),
                    is_timed.then_some(point.time_ms)
                ])
            };
            return ink.iter().map(|stroke| stroke.iter().map(sample).collect::<Value>()).collect();
        }
    }
    panic!("there is no stock figure for {gesture}")
}
