//! Paper's tools, as the pen and fingers use them.

use serde_json::{Value, json};

use crate::harness::{Desktop, eventually, loops};

const BLACK_INK: [u8; 3] = [0x1d, 0x23, 0x30];
const PAGE: [i64; 4] = [20, 130, 1100, 560];

impl Desktop {
    /// Draws through these corners at an even pace, and rests at the last for a time.
    pub fn trace(&self, corners: &[(f64, f64)], rest_ms: usize) {
        let between = |pair: &[(f64, f64)]| {
            let ((x, y), (dx, dy)) = (pair[0], (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
            (0..12)
                .map(move |step| (x + dx * f64::from(step) / 12.0, y + dy * f64::from(step) / 12.0))
        };
        let points = corners.windows(2).flat_map(between).chain(corners.last().copied());
        let mut samples =
            Vec::from_iter(points.enumerate().map(|(index, (x, y))| json!([x, y, index * 8])));
        samples
            .extend(corners.last().map(|(x, y)| json!([x + 0.5, y, samples.len() * 8 + rest_ms])));
        self.replay(&[json!({"strokes": [samples]})]);
    }

    /// Fingers that land together, each move from one place to another, and lift together.
    pub fn touch(&self, fingers: &[[(i32, i32); 2]]) {
        let mut lines = "A: 35 0 1280 0 0 0\nA: 36 0 800 0 0 0\n".to_owned();
        // Nothing moves for the first steps, as when real fingers land.
        for step in -8..=11 {
            let mut event = |kind, code, value| {
                lines += &format!(
                    "E: {:.3} {kind:04x} {code:04x} {value}\n",
                    f64::from(step + 8) * 0.015
                )
            };
            for (slot, [from, to]) in (0..).zip(fingers) {
                event(3, 0x2f, slot);
                if step == -8 || step == 11 {
                    event(3, 0x39, if step == 11 { -1 } else { slot });
                }
                event(3, 0x35, from.0 + (to.0 - from.0) * step.clamp(0, 10) / 10);
                event(3, 0x36, from.1 + (to.1 - from.1) * step.clamp(0, 10) / 10);
            }
            event(0, 0, 0);
        }
        std::fs::write(self.path("touch.events"), lines).unwrap();
        self.ctl(&["pen", "touch.events"]);
    }

    /// The box around the ink on the screen: left, top, right and bottom.
    fn inked(&self, color: [u8; 3]) -> [i64; 4] {
        let page = self.screenshot().part(PAGE);
        let found = (0..page.pixels.len()).filter(|at| page.pixels[*at] == color);
        let points = found
            .map(|at| (PAGE[0] + (at % page.width) as i64, PAGE[1] + (at / page.width) as i64));
        points.fold([9999, 9999, 0, 0], |[l, t, r, b], (x, y)| {
            [l.min(x), t.min(y), r.max(x + 1), b.max(y + 1)]
        })
    }

    #[track_caller]
    fn expect_ink(&self, color: [u8; 3], expected: [i64; 4]) {
        let found = self.inked(color);
        assert!(
            found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 4),
            "{found:?} for {expected:?}"
        );
    }
}

fn leaning(y: f64, tilt: i32) -> Value {
    (0..=20).map(|step| json!([100 + step * 20, y, null, 0.7, tilt, 0])).collect()
}

#[test]
fn a_leaning_pencil_shades_and_a_highlighter_leaves_ink_as_dark_as_it_was() {
    let (desktop, _) = Desktop::on_paper(&[]);
    desktop.drag("pen", (100.0, 500.0), (500.0, 500.0));
    let black = desktop.screenshot().part(PAGE).count(BLACK_INK);
    desktop.tap("Highlighter");
    desktop.drag("pen", (90.0, 500.0), (510.0, 500.0));
    let page = desktop.screenshot();
    let [red, _, blue] = page.part([300, 505, 1, 1]).pixels[0];
    assert!(red > 220 && blue < 180 && black > 700 && page.part(PAGE).count(BLACK_INK) == black);

    desktop.tap("Pencil");
    desktop.replay(&[json!({"strokes": [leaning(300.0, 0), leaning(400.0, 60)]})]);
    let [point, side] = [290, 390].map(|y| {
        let reds = Vec::from_iter(
            desktop.screenshot().part([300, y, 1, 20]).pixels.iter().map(|pixel| pixel[0]),
        );
        (reds.iter().filter(|red| **red < 215).count(), *reds.iter().min().unwrap())
    });
    assert!(side.0 >= 3 * point.0 && side.1 > point.1 + 60, "{point:?} {side:?}");
}

#[test]
fn the_eraser_can_take_only_what_it_touches() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    desktop.tap("Options");
    desktop.tap("Erase parts of strokes");
    desktop.drag("eraser", (300.0, 250.0), (300.0, 350.0));
    assert_eq!(
        (desktop.strokes(&paper).len(), desktop.screenshot().part([295, 240, 10, 120]).ink()),
        (2, 0.0)
    );
    desktop.expect_ink(BLACK_INK, [100, 299, 500, 301]);
}

#[test]
fn a_scribble_erases_only_over_ink_and_undo_first_gives_back_both() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let scribble = |y: f64| {
        Vec::from_iter(
            (0..7)
                .map(|pass| (if pass % 2 == 0 { 190.0 } else { 290.0 }, y + f64::from(pass) * 4.0)),
        )
    };
    desktop.trace(&[(200.0, 320.0), (220.0, 300.0), (250.0, 322.0), (280.0, 302.0)], 0);
    desktop.trace(&scribble(500.0), 0);
    assert_eq!(desktop.strokes(&paper).len(), 2);
    desktop.trace(&scribble(300.0), 0);
    assert_eq!(
        (desktop.strokes(&paper).len(), desktop.screenshot().part([180, 280, 130, 60]).ink()),
        (1, 0.0)
    );
    desktop.key("ctrl+z");
    assert_eq!(desktop.strokes(&paper).len(), 3);
}

#[test]
fn resting_the_pen_makes_a_shape() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let crooked = [(200.0, 300.0), (402.0, 306.0), (398.0, 421.0), (204.0, 417.0), (199.0, 305.0)];
    desktop.trace(&crooked, 100);
    desktop.trace(&crooked, 700);
    let strokes = desktop.strokes(&paper);
    let [free, shape] = [0, 1].map(|index| &strokes[index].samples);
    assert!(strokes.len() == 2 && free.len() > 40 && shape.len() == 5);
    assert!(shape.windows(2).all(|side| side[0][0] == side[1][0] || side[0][1] == side[1][1]));
}

#[test]
fn the_lasso_moves_scales_turns_recolours_copies_and_deletes() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let red = [0xd2, 0x3f, 0x31];
    desktop.trace(&[(200.0, 300.0), (300.0, 300.0), (300.0, 340.0)], 0);
    desktop.drag("pen", (800.0, 600.0), (900.0, 600.0));
    desktop.tap("Lasso");
    desktop.trace(&[(170.0, 270.0), (330.0, 270.0), (330.0, 370.0), (170.0, 370.0)], 0);
    desktop.tap("Red");
    desktop.drag("pen", (250.0, 320.0), (350.0, 370.0));
    desktop.expect_ink(red, [300, 350, 400, 390]);
    desktop.drag("pen", (409.0, 399.0), (519.0, 449.0));
    desktop.expect_ink(red, [300, 350, 505, 434]);
    desktop.drag("pen", (402.0, 310.0), (500.0, 392.0));
    desktop.expect_ink(red, [361, 290, 445, 494]);
    desktop.expect_ink(BLACK_INK, [800, 599, 900, 601]);

    for (item, count) in [("Copy", 2), ("Paste", 3), ("Delete", 2)] {
        desktop.tap("Edit");
        desktop.tap(item);
        assert_eq!(desktop.strokes(&paper).len(), count, "{item}");
    }
    desktop.ctl(&["turn", "contents"]);
    desktop.ctl(&["turn", &paper]);
    (0..5).for_each(|_| desktop.key("ctrl+z"));
    desktop.expect_ink(red, [200, 300, 300, 340]);
}

#[test]
fn space_moves_only_what_is_below() {
    let (desktop, _) = Desktop::on_paper(&[]);
    [200.0, 400.0].into_iter().for_each(|y| desktop.drag("pen", (100.0, y), (500.0, y)));
    desktop.tap("Insert space");
    desktop.drag("pen", (700.0, 300.0), (720.0, 450.0));
    desktop.expect_ink(BLACK_INK, [100, 199, 500, 551]);
}

#[test]
fn a_text_box_is_typed_changed_and_found() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.tap("Text");
    desktop.write(&[vec![(200.0, 300.0)]]);
    desktop.type_text("Damping");
    desktop.tap("Done");
    assert!(desktop.screenshot().part([195, 280, 100, 40]).ink() > 100.0);
    desktop.write(&[vec![(220.0, 300.0)]]);
    desktop.tap("Add a paragraph");
    desktop.type_text("and decay");
    desktop.tap("Done");
    assert_eq!(desktop.exported_text(&paper), "Damping\nand decay\n");

    let plain = desktop.screenshot().part([195, 280, 120, 70]);
    desktop.key("ctrl+f");
    desktop.type_text("DECAY");
    desktop.tap("Next");
    eventually("it is lit", || {
        desktop.screenshot().part([195, 280, 120, 70]).differences(&plain) > 2000
    });
}

#[test]
fn a_turn_keeps_what_is_typed_in_a_text_box_unless_it_was_cancelled() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let turn_away_and_back = || ["contents", &paper].map(|page| desktop.ctl(&["turn", page]));
    desktop.tap("Text");
    desktop.write(&[vec![(200.0, 300.0)]]);
    desktop.type_text("Kept");
    turn_away_and_back();
    desktop.write(&[vec![(200.0, 500.0)]]);
    desktop.type_text("Dropped");
    desktop.tap("Cancel");
    turn_away_and_back();
    assert_eq!(desktop.exported_text(&paper), "Kept\n");
}

#[test]
fn a_pinch_zooms_about_the_fingers_within_limits_and_ink_stays_under_the_pen() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.drag("pen", (400.0, 400.0), (500.0, 400.0));
    desktop.touch(&[[(400, 400), (300, 400)], [(500, 400), (600, 400)]]);
    desktop.expect_ink(BLACK_INK, [297, 397, 603, 403]);
    let across = desktop.screenshot().part([450, 390, 1, 20]);
    assert!(across.count(BLACK_INK) >= 5 && across.ink() < 7.0, "it is blurred");

    desktop.drag("pen", (300.0, 500.0), (600.0, 500.0));
    desktop.expect_ink(BLACK_INK, [297, 397, 603, 503]);
    let strokes = desktop.strokes(&paper);
    assert!(
        (strokes[0].width - strokes[1].width).abs() < 0.01
            && (strokes[0].samples[0][0] - strokes[1].samples[0][0]).abs() < 256
    );

    let height = || desktop.tree().of_class("paper")[0].rect[3];
    (0..12).for_each(|_| desktop.key("ctrl+minus"));
    let least = height();
    (0..12).for_each(|_| desktop.key("ctrl+equal"));
    assert_eq!(height(), least * 32);
}

#[test]
fn two_fingers_undo_and_three_redo() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.replay(&[json!({"strokes": [loops(100.0, 400.0)]})]);
    desktop.advance(std::time::Duration::from_secs(2));
    let fingers = [300, 380, 460].map(|x| [(x, 600); 2]);
    for (count, strokes) in [(1, 1), (2, 0), (3, 1)] {
        desktop.touch(&fingers[..count]);
        assert_eq!(desktop.strokes(&paper).len(), strokes, "{count} fingers");
    }
}

#[test]
fn a_hidden_layer_is_safe_from_the_eraser() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let choose = |item| ["View", "Layers", item].into_iter().for_each(|label| desktop.tap(label));
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    choose("Add a layer");
    desktop.drag("pen", (100.0, 400.0), (500.0, 400.0));
    choose("Show Layer 1");
    desktop.expect_ink(BLACK_INK, [100, 399, 500, 401]);
    desktop.drag("eraser", (300.0, 250.0), (300.0, 450.0));
    choose("Show Layer 1");
    desktop.expect_ink(BLACK_INK, [100, 299, 500, 301]);
    assert_eq!(desktop.strokes(&paper).len(), 1);
}

#[test]
fn a_selection_stops_at_the_top_and_can_be_reached_beyond_the_left() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.trace(&[(200.0, 300.0), (400.0, 300.0), (400.0, 500.0)], 0);
    let whole = desktop.exported_page(&paper, 1).ink();
    desktop.key("ctrl+a");
    desktop.drag("pen", (380.0, 480.0), (100.0, 160.0));
    desktop.tap("Pen");
    assert!((desktop.exported_page(&paper, 1).ink() / whole - 1.0).abs() < 0.05);
    desktop.drag("finger", (500.0, 600.0), (900.0, 600.0));
    eventually("all of it shows", || {
        let ink = desktop.screenshot().part([14, 100, 400, 300]).count(BLACK_INK);
        let [left, _, right, bottom] = desktop.inked(BLACK_INK);
        ink > 350 && left > 100 && right < 400 && (295..330).contains(&bottom)
    });
}

#[test]
fn a_text_box_takes_a_word_that_is_still_being_read_at_done() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.tap("Text");
    desktop.write(&[vec![(200.0, 300.0)]]);
    desktop.while_stopped(&paper, || {
        desktop.handwrite("Paragraph 1", "HOTEL");
        desktop.tap("Done");
    });
    eventually("the note has gone", || desktop.tree().find("Done").is_none());
    assert_eq!(desktop.exported_text(&paper), "HOTEL\n");
}
