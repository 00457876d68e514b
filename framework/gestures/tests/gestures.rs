//! The recogniser as the compositor uses it. Ink here has y growing upward.

use std::f32::consts::TAU;

use quire_gestures::Gesture::{self, *};
use quire_gestures::training::{
    Ink, Split, generated, gesture_in, is_no_gesture, load, samples_folder,
};
use quire_gestures::{Point, Recognizer};

fn ink(strokes: &[&[(i16, i16)]]) -> Ink {
    let point = |&(x, y): &(i16, i16)| Point::new(x.into(), y.into());
    strokes.iter().map(|stroke| stroke.iter().map(point).collect()).collect()
}

/// Around (50, 50), with a radius of 30.
fn ring(turns: u8) -> Ink {
    let angles = (0..=24 * turns).map(|step| f32::from(step) / 24.0 * TAU);
    vec![angles.map(|t| Point::new(50.0 + 30.0 * t.cos(), 50.0 + 30.0 * t.sin())).collect()]
}

fn best(ink: &Ink) -> Option<Gesture> {
    Recognizer::new().recognize(ink).first().map(|candidate| candidate.gesture)
}

fn backwards(ink: &Ink) -> Ink {
    ink.iter().map(|stroke| stroke.iter().rev().copied().collect()).collect()
}

fn share(inks: &[Ink], wanted: Option<Gesture>) -> f32 {
    inks.iter().filter(|ink| best(ink) == wanted).count() as f32 / inks.len() as f32
}

const CARET: &[(i16, i16)] = &[(0, 0), (25, 60), (50, 0)];
const CHECK: &[(i16, i16)] = &[(0, 25), (18, 0), (60, 65)];
const CROSS: &[&[(i16, i16)]] = &[&[(10, 90), (80, 20)], &[(90, 90), (15, 15)]];
const ZIGZAG: &[(i16, i16)] = &[(0, 20), (80, 17), (2, 12), (82, 9), (0, 4), (78, 0)];
const QUESTION: &[(i16, i16)] =
    &[(0, 60), (6, 75), (20, 80), (34, 75), (40, 60), (34, 47), (20, 38), (20, 15)];

/// Gestures whose meaning does not depend on direction, with their hot points.
fn undirected() -> Vec<(Gesture, Ink, (f32, f32))> {
    vec![
        (Caret, ink(&[CARET]), (25.0, 60.0)),
        (CaretTap, ink(&[CARET, &[(25, 10)]]), (25.0, 60.0)),
        (DoubleCaret, ink(&[CARET, &[(55, 0), (80, 64), (105, 0)]]), (25.0, 60.0)),
        (Check, ink(&[CHECK]), (18.0, 0.0)),
        (CheckTap, ink(&[CHECK, &[(18, 45)]]), (18.0, 0.0)),
        (CrossOut, ink(CROSS), (50.0, 50.0)),
        (Plus, ink(&[&[(0, 33), (60, 33)], &[(27, 60), (27, 0)]]), (27.0, 33.0)),
        (Circle, ring(1), (50.0, 50.0)),
        (DoubleCircle, ring(2), (50.0, 50.0)),
        (CircleLine, [ring(1), ink(&[&[(10, 50), (105, 52)]])].concat(), (50.0, 50.0)),
        (CircleCrossOut, [ring(1), ink(CROSS)].concat(), (50.0, 50.0)),
        (LeftBracket, ink(&[&[(30, 70), (0, 70), (0, 0), (30, 0)]]), (0.0, 35.0)),
        (RightBracket, ink(&[&[(0, 70), (30, 70), (30, 0), (0, 0)]]), (30.0, 35.0)),
        (Question, ink(&[QUESTION]), (20.0, 47.5)),
        (Question, ink(&[QUESTION, &[(20, 0)]]), (20.0, 47.5)),
        (ScratchOut, ink(&[ZIGZAG]), (0.0, 20.0)),
        (CounterFlick, ink(&[&[(0, 0), (2, 70), (5, 3)]]), (0.0, 0.0)),
        (
            LetterU,
            ink(&[&[(0, 60), (0, 18), (6, 5), (20, 0), (34, 5), (40, 18), (40, 60)]]),
            (20.0, 0.0),
        ),
        (LetterN, ink(&[&[(0, 0), (0, 60), (40, 0), (40, 60)]]), (0.0, 0.0)),
        (
            LetterF,
            ink(&[&[(0, 60), (0, 0)], &[(0, 60), (38, 60)], &[(0, 32), (28, 32)]]),
            (0.0, 60.0),
        ),
        (
            LetterI,
            ink(&[&[(20, 60), (20, 0)], &[(0, 60), (40, 60)], &[(0, 0), (40, 0)]]),
            (20.0, 60.0),
        ),
    ]
}

#[test]
fn hot_points_are_where_the_gesture_points() {
    for (gesture, ink, (x, y)) in undirected() {
        let found = Recognizer::new().recognize(&ink)[0];
        assert_eq!(found.gesture, gesture);
        let miss = (found.hot_point.x - x).hypot(found.hot_point.y - y);
        assert!(miss < 1.5, "{gesture}: {:?}", found.hot_point);
    }
}

#[test]
fn size_order_and_direction_do_not_matter() {
    for (gesture, ink, _) in undirected() {
        assert_eq!(best(&backwards(&ink)), Some(gesture));
        assert_eq!(best(&ink.iter().rev().cloned().collect()), Some(gesture));
        for scale in [0.3, 12.0] {
            let moved = |p: &Point| Point::new(p.x * scale + 900.0, p.y * scale - 400.0);
            let scaled = ink.iter().map(|stroke| stroke.iter().map(moved).collect()).collect();
            assert_eq!(best(&scaled), Some(gesture), "at scale {scale}");
        }
    }
}

#[test]
fn direction_matters_where_it_is_the_meaning() {
    let pairs = [
        (ink(&[&[(0, 0), (3, 50)]]), FlickUp, FlickDown),
        (ink(&[&[(0, 0), (50, 4)]]), FlickRight, FlickLeft),
        (ink(&[&[(0, 0), (3, 50)], &[(15, 2), (16, 47)]]), DoubleFlickUp, DoubleFlickDown),
        (ink(&[&[(0, 0), (50, 0), (50, 50)]]), RightUp, DownLeft),
        ([ring(1), ink(&[&[(50, 5), (52, 95)]])].concat(), CircleFlickUp, CircleFlickDown),
    ];
    for (ink, as_drawn, reversed) in pairs {
        assert_eq!((best(&ink), best(&backwards(&ink))), (Some(as_drawn), Some(reversed)));
    }
}

#[test]
fn a_press_is_a_tap_held_for_the_hold_time() {
    let dot = Point::new(5.0, 5.0);
    let touch = |down: u32, up: u32| vec![dot.at(down), dot.at(up)];
    assert_eq!(best(&vec![touch(0, 499)]), Some(Tap));
    assert_eq!(best(&vec![touch(0, 500)]), Some(Press));
    assert_eq!(best(&vec![touch(u32::MAX - 100, 450)]), Some(Press));
    assert_eq!(best(&vec![touch(900, 100)]), Some(Tap));
    assert_eq!(best(&vec![touch(0, 60), touch(200, 800)]), Some(TapPress));
}

#[test]
fn a_bounce_of_the_pen_is_not_a_dot() {
    assert_eq!(best(&ink(&[&[(1, 1)], CARET])), Some(Caret));
}

#[test]
fn other_ink_is_rejected() {
    let others = [
        ("diagonal", ink(&[&[(0, 0), (50, 50)]])),
        ("distant taps", ink(&[&[(0, 0)], &[(200, 0)]])),
        ("star", ink(&[&[(10, 0), (40, 80), (70, 0), (0, 50), (80, 50), (10, 0)]])),
        ("Z", ink(&[&[(0, 50), (50, 50), (0, 0), (50, 0)]])),
        ("opposed lines", ink(&[&[(0, 0), (60, 0)], &[(60, 20), (0, 20)]])),
    ];
    for (name, ink) in others {
        assert_eq!(best(&ink), None, "{name}");
    }
}

#[test]
fn generated_variations_are_recognised() {
    let mut rng = fastrand::Rng::with_seed(99);
    for &gesture in Gesture::ALL.iter().filter(|gesture| !gesture.name().starts_with("letter")) {
        let inks: Vec<Ink> = (0..200).map(|_| generated(&mut rng, gesture).unwrap()).collect();
        assert!(share(&inks, Some(gesture)) >= 0.95, "{gesture}");
    }
}

#[test]
fn names_lead_back_to_their_gestures() {
    assert!(Gesture::ALL.iter().all(|&g| Gesture::from_name(g.name()) == Some(g)));
    assert_eq!(Gesture::from_name("cross-out"), Some(CrossOut));
}

#[test]
fn extreme_input_gives_finite_answers() {
    assert_eq!(best(&vec![]), None);
    assert_eq!(best(&vec![vec![], vec![Point::new(f32::NAN, 0.0)]]), None);
    assert_eq!(best(&vec![vec![Point::new(3.0, 3.0); 1_000_000]]), Some(Tap));
    assert_eq!(best(&vec![vec![Point::new(3.0, 3.0)]; 100_000]), None);

    let values = [0.0, 1e-40, 1e-20, 1.0, 40.0, -90.0, 1e11, f32::MAX, f32::INFINITY, f32::NAN];
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..20_000 {
        let mut strokes: Ink = vec![Vec::new(); rng.usize(1..4)];
        for _ in 0..rng.usize(0..12) {
            let point = Point::new(rng.choice(values).unwrap(), rng.choice(values).unwrap());
            rng.choice(&mut strokes).unwrap().push(point);
        }
        let mut recognizer = Recognizer::new();
        recognizer.tap_size = rng.choice(values).unwrap();
        for found in recognizer.recognize(&strokes) {
            assert!((found.hot_point.x + found.hot_point.y + found.confidence).is_finite());
        }
    }
}

#[test]
fn real_gestures_of_strangers_are_recognised() {
    let Some(folder) = samples_folder("real gestures") else { return };
    let samples = ["dollar1", "mmg"].map(|name| load(&folder, name, Split::Test).unwrap()).concat();
    let barred = [Caret, Check, Circle, Pigtail, LeftBracket, RightBracket, Question, CrossOut];
    let gestures: Vec<_> =
        samples.iter().filter(|s| gesture_in(s).is_some_and(|g| barred.contains(&g))).collect();
    let wrong = gestures.iter().filter(|s| best(&s.strokes) != gesture_in(s)).count();
    assert!(gestures.len() > 500 && wrong * 100 <= gestures.len(), "{wrong} wrong");

    let others: Vec<Ink> = samples.into_iter().filter(is_no_gesture).map(|s| s.strokes).collect();
    assert!(share(&others, None) >= 0.95);
}

#[test]
fn real_words_are_not_scratch_outs() {
    let Some(folder) = samples_folder("real words") else { return };
    let words = load(&folder, "unipen-words", Split::Test).unwrap();
    let scratches = |stroke: &Vec<Point>| Recognizer::new().is_scratch_out(stroke);
    let taken = words.iter().filter(|word| word.strokes.iter().any(scratches)).count();
    assert!(taken * 1000 < words.len(), "{taken} of {}", words.len());
    assert!(scratches(&ink(&[ZIGZAG])[0]));
}
