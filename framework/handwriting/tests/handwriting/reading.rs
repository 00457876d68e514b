use std::fs;

use quire_handwriting::{CharacterSet, Point, Recognizer, Unit, WordList};

use crate::block_letters::write;

const ALL: CharacterSet = CharacterSet::ALL;
const UNITS: [Unit; 3] = [Unit::Character, Unit::Word, Unit::Line];

fn without_list() -> Recognizer {
    Recognizer::with_word_list(WordList::default())
}

fn best(ink: &[Vec<Point>], unit: Unit, only: CharacterSet) -> String {
    without_list().recognize(ink, unit, only).remove(0).text
}

#[test]
fn reads_without_any_word_list() {
    assert_eq!(best(&write("A"), Unit::Character, ALL), "A");
    assert_eq!(best(&write("HOTEL"), Unit::Word, ALL), "HOTEL");
    assert_eq!(best(&write("THE HOTEL"), Unit::Line, ALL), "THE HOTEL");
    assert_eq!(best(&write("THE HOTEL"), Unit::Word, ALL), "THEHOTEL");
}

#[test]
fn a_word_outside_the_list_can_be_written() {
    let recognizer = Recognizer::with_word_list(WordList::from_frequencies([("hotel", 1.0)]));
    assert_eq!(recognizer.recognize(&write("HATEL"), Unit::Word, ALL)[0].text, "HATEL");
}

#[test]
fn scale_place_and_sampling_rate_do_not_matter() {
    for (scale, samples) in [(0.001, 1u16), (1.0, 7), (3000.0, 500)] {
        let redraw = |stroke: &Vec<Point>| {
            let mut points = vec![(stroke[0].x, stroke[0].y)];
            for pair in stroke.windows(2) {
                let (a, b) = (pair[0], pair[1]);
                let shares = (1..=samples).map(|k| f32::from(k) / f32::from(samples));
                points.extend(shares.map(|t| (a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t)));
            }
            points.into_iter().map(|(x, y)| Point::new((x - 700.0) * scale, y * scale)).collect()
        };
        let ink: Vec<Vec<Point>> = write("TALENT").iter().map(redraw).collect();
        assert_eq!(best(&ink, Unit::Word, ALL), "TALENT", "at scale {scale}");
    }
}

#[test]
fn candidates_are_ranked_distinct_and_within_the_set() {
    for unit in UNITS {
        for only in [('0'..='9').collect(), "xyz".chars().collect(), ALL] {
            let candidates = without_list().recognize(&write("LO"), unit, only);
            assert!(!candidates.is_empty());
            assert!(candidates.is_sorted_by(|a, b| a.confidence >= b.confidence));
            for (rank, candidate) in candidates.iter().enumerate() {
                assert!(candidate.text.chars().all(|c| only.contains(c)), "{candidate:?}");
                assert!(candidates[..rank].iter().all(|other| other.text != candidate.text));
            }
        }
    }
}

#[test]
fn the_set_decides_between_look_alikes() {
    assert_eq!(best(&write("O"), Unit::Character, ('0'..='9').collect()), "0");
    assert_eq!(best(&write("O"), Unit::Character, ('A'..='Z').collect()), "O");
    assert_eq!(best(&write("O"), Unit::Character, ('a'..='z').collect()), "o");
}

#[test]
fn a_personal_word_wins_until_it_is_removed() {
    let mut recognizer = without_list();
    let read = |r: &Recognizer| r.recognize(&write("HELLO"), Unit::Word, ALL).remove(0).text;
    recognizer.set_personal_words(["HELL0", "", "naïve"]);
    assert_eq!(read(&recognizer), "HELL0");
    recognizer.set_personal_words(["other"]);
    assert_eq!(read(&recognizer), "HELLO");
}

#[test]
fn scowl_is_preferred_to_a_plain_list() {
    let folder = tempfile::tempdir().unwrap();
    let entries = || WordList::from_folder(folder.path()).len();
    assert_eq!(entries(), 0);
    fs::write(folder.path().join("words"), b"one\ntwo\ncaf\xe9\n\nthree\n").unwrap();
    assert_eq!(entries(), 3);
    fs::create_dir(folder.path().join("scowl")).unwrap();
    fs::write(folder.path().join("scowl/english-words.10"), "the\n").unwrap();
    assert_eq!(entries(), 1);
}

#[test]
fn no_ink_and_endless_ink_have_no_reading() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise = vec![(0..1_000_000).map(|_| Point::new(rng.f32(), rng.f32())).collect()];
    let dots = vec![vec![Point::new(1.0, 1.0)]; 100_000];
    for unit in UNITS {
        for ink in [&vec![], &vec![vec![]], &vec![vec![Point::new(f32::NAN, 1.0)]], &noise, &dots] {
            assert_eq!(without_list().recognize(ink, unit, ALL), []);
        }
        assert_eq!(without_list().recognize(&write("A"), unit, " é".chars().collect()), []);
    }
}

#[test]
fn extreme_coordinates_give_finite_answers() {
    let values = [0.0, 1e-44, 1e-20, 1.0, -90.0, 1e11, f32::MIN, f32::MAX, f32::INFINITY, f32::NAN];
    let (recognizer, mut rng) = (without_list(), fastrand::Rng::with_seed(2));
    for unit in UNITS.into_iter().cycle().take(300) {
        let mut ink = vec![Vec::new(); rng.usize(1..4)];
        for _ in 0..rng.usize(1..7) {
            let point = Point::new(rng.choice(values).unwrap(), rng.choice(values).unwrap());
            rng.choice(&mut ink).unwrap().push(point);
        }
        for candidate in recognizer.recognize(&ink, unit, ALL) {
            assert!(!candidate.text.is_empty() && (0.0..=1.0).contains(&candidate.confidence));
        }
    }
}
