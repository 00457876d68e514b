//! Translators: what their rules do to the reading of the same ink.

use quire_handwriting::{Habits, Point, Recognizer, WordList};
use quire_protocols::handwriting::{
    Boxes, Case, Class, Insistence, Matching, Template, Translation, Translator, Unit,
};

use crate::block_letters::{write, write_at};

fn recognizer() -> Recognizer {
    Recognizer::with_word_list(WordList::from_frequencies(
        ["hello", "then", "the", "lane", "hotel"].map(|word| (word, 1.0)),
    ))
}

fn translate(ink: &[Vec<Point>], rules: Translator) -> Translation {
    recognizer().translate(ink, &rules, &Habits::default()).expect("the rules are sound")
}

fn read(text: &str, rules: Translator) -> String {
    translate(&write(text), rules).text()
}

#[test]
fn lines_are_cut_into_words_that_each_have_their_place_and_candidates() {
    let translation = translate(
        &[write_at("THE HOTEL", 0.0), write_at("LANE", -18.0)].concat(),
        Translator::default(),
    );
    assert_eq!(translation.text(), "THE HOTEL\nLANE");
    assert_eq!(translation.words[1].bounds, [34.0, -10.0, 74.0, 0.0]);
    for word in &translation.words {
        assert!(
            word.candidates.len() > 1
                && word.candidates.is_sorted_by(|a, b| a.confidence >= b.confidence)
        );
        assert!(
            (word.candidates.iter().map(|candidate| candidate.confidence).sum::<f32>() - 1.0).abs()
                < 1e-4
        );
    }
    assert_eq!(read("THE LANE", Translator::default().unit(Unit::Word)), "THELANE");
}

#[test]
fn barred_classes_are_in_no_candidate() {
    let rules =
        [Class::Capitals, Class::LowerCase, Class::CommonPunctuation, Class::OtherPunctuation];
    let translation = translate(
        &write("SO2"),
        rules.into_iter().fold(Translator::default(), Translator::without),
    );
    assert_eq!(translation.text(), "502");
    assert!(
        translation.words[0]
            .candidates
            .iter()
            .all(|one| one.text.bytes().all(|byte| b" 0123456789".contains(&byte)))
    );
}

#[test]
fn a_template_is_preferred_demanded_or_forced() {
    let by = |template: &Template, insistence| {
        Translator::default().template(template.clone(), Matching::Exact, insistence)
    };
    let (picture, words) =
        (Template::Picture("A9A9".into()), Template::Words(vec!["Hotel".into(), "Moon".into()]));
    assert_eq!(read("SSOO", by(&picture, Insistence::Coerce)), "S5O0");
    assert_eq!(read("HOTEL", by(&words, Insistence::Prefer)), "Hotel");
    let stranger = [Insistence::Ignore, Insistence::Prefer, Insistence::Veto]
        .map(|insistence| read("THE", by(&words, insistence)));
    assert_eq!(stranger, ["THE", "THE", ""]);
    assert_eq!(read("MOAN", by(&words, Insistence::Coerce)), "Moon");
    let proposed = translate(&write("THEN"), by(&words, Insistence::Propose));
    assert_eq!(proposed.text(), "THEN");
    assert!(
        proposed.words[0].candidates.iter().any(|candidate| candidate.text == "Hotel"),
        "{proposed:?}"
    );
    let broken = by(&Template::Picture("[0-9".into()), Insistence::Veto);
    assert!(
        recognizer()
            .translate(&write("1"), &broken, &Habits::default())
            .unwrap_err()
            .to_string()
            .contains("unclosed")
    );
}

#[test]
fn the_dictionary_can_veto_or_propose() {
    let by = |insistence| read("HATEL", Translator::default().dictionary(insistence));
    assert_eq!([Insistence::Ignore, Insistence::Coerce].map(by), ["HATEL", "HOTEL"]);
    assert_eq!(read("WXKZ", Translator::default().dictionary(Insistence::Veto)), "");
}

#[test]
fn capitals_alone_stand_for_a_sentence() {
    let mut habits = Habits::default();
    habits.capitals_only = true;
    let read = |rules| recognizer().translate(&write("THE HOTEL"), &rules, &habits).unwrap().text();
    assert_eq!(read(Translator::default()), "The hotel");
    assert_eq!(read(Translator::default().after("At ")), "the hotel");
    assert_eq!(read(Translator::default().case(Case::Upper)), "THE HOTEL");
    let name = recognizer().translate(&write("HALL"), &Translator::default().after("To "), &habits);
    let name = &name.unwrap().words[0].candidates;
    assert_eq!([&name[0].text, &name[1].text], ["hall", "Hall"]);
}

#[test]
fn in_a_box_size_and_place_tell_what_shape_cannot() {
    let put = |text, column: f32, top: f32, scale: f32| {
        let place =
            |at: &Point| Point::new(column * 40.0 + 10.0 + at.x * scale, at.y * scale - top);
        write_at(text, 0.0)
            .iter()
            .map(|stroke| stroke.iter().map(place).collect())
            .collect::<Vec<_>>()
    };
    let dot = vec![vec![Point::new(100.0, -45.0)]];
    let mut rules = Translator::default();
    rules.boxes = Some(Boxes { width: 40.0, height: 56.0, columns: 4, rows: 2 });
    let words = translate(
        &[put("W", 0.0, 8.0, 3.8), put("W", 1.0, 28.0, 1.8), dot, put("7", 1.0, 64.0, 3.8)]
            .concat(),
        rules,
    )
    .words;
    let read: Vec<_> = words.iter().map(|word| (word.place, word.text())).collect();
    assert_eq!(read, [(0, "W"), (1, "w"), (2, "."), (5, "7")]);
}

#[test]
fn no_ink_and_no_rules_can_upset_it() {
    let (mut random, recognizer) = (fastrand::Rng::with_seed(3), recognizer());
    for _ in 0..150 {
        let mut number =
            || random.choice([0.0, 1.0, -40.0, 25.0, 60.0, 1e30, f32::NAN, f32::INFINITY]).unwrap();
        let ink: Vec<Vec<_>> = (0..4)
            .map(|length| (0..length).map(|_| Point::new(number(), number())).collect())
            .collect();
        let boxes = Boxes {
            width: number(),
            height: number(),
            columns: random.u16(..3),
            rows: random.u16(..3),
        };
        let codes: String = (0..random.usize(..5))
            .map(|_| random.choice("9aAx[]-\\é ".chars().collect::<Vec<_>>()).unwrap())
            .collect();
        let template = [
            Template::Picture(codes.clone()),
            Template::Characters(codes.clone()),
            Template::Words(vec![codes.clone()]),
        ];
        let matching =
            random.choice([Matching::Exact, Matching::Prefix, Matching::Repeated]).unwrap();
        let mut rules = Translator::default().after(&codes).case(Case::Sentence);
        rules = rules.template(
            random.choice(template).unwrap(),
            matching,
            random.choice([Insistence::Ignore, Insistence::Coerce]).unwrap(),
        );
        (rules.boxes, rules.only) =
            (random.bool().then_some(boxes), random.bool().then_some(codes));
        let words =
            recognizer.translate(&ink, &rules, &Habits::default()).unwrap_or_default().words;
        assert!(words.iter().all(|word| !word.text().is_empty()), "{rules:?}");
    }
}
