use std::rc::Rc;

use quire_sdk::imagepoint::{Point, Size};

use super::*;
use crate::editor::tests::{Draft, random_edit};
use crate::story::{Story, Style};

const PROSE: &str =
    "Damping takes the same share of the amplitude in every period, so the envelope falls. ";

pub fn viewport(story: &Story, top: usize) -> Viewport {
    let setter = Setter { fonts: Rc::new(system_fonts().unwrap()), em: 16.0, width: 0.0 };
    Viewport::new(setter, Size::new(500.0, 600.0), story, top)
}

fn text_of(line: &Line, story: &Story) -> String {
    story.text(line.start()..line.end())
}

#[test]
fn lines_fit_the_column_and_hold_all_of_the_text() {
    let text = format!("{}\n\n{}\ta\u{2028}漢字漢字", PROSE.repeat(3), "w".repeat(90));
    let draft = Draft::of(&text);
    let view = viewport(&draft.story, 0);
    assert_eq!(view.lines().map(|line| text_of(line, &draft.story)).collect::<String>(), text);
    assert!(view.lines().take(4).all(|line| text_of(line, &draft.story).ends_with(' ')));
    assert!(
        view.lines()
            .all(|line| line.caret_x(line.start() + line.last) <= view.setter().width + 5.0)
    );
}

#[test]
fn right_to_left_text_starts_on_the_right_and_holds_latin_the_right_way_round() {
    let mut draft = Draft::of("שלום abc עולם");
    draft.story.set_style(0..4, Style::BOLD, true);
    let view = viewport(&draft.story, 0);
    let line = view.line_of(0).unwrap();
    let x = [0, 2, 6, 9, 11, 10, 15, 21].map(|at| line.caret_x(at));
    assert_eq!(x[0].round(), view.setter().width);
    assert!(x.is_sorted_by(|a, b| a > b), "{x:?}");
    assert_eq!(line.caret_near(x[4] + 1.0), 11);
    assert_eq!(line.boxes(&(6..10)).len(), 2);
}

#[test]
fn repaired_lines_are_those_that_would_be_set_afresh() {
    for seed in 0..6 {
        let (mut draft, mut random) =
            (Draft::of(&format!("{0}\n{0}", PROSE.repeat(3))), fastrand::Rng::with_seed(seed));
        let mut view = viewport(&draft.story, 0);
        for step in 0..150 {
            let reach = if random.u8(..5) == 0 {
                draft.travel(random.bool())
            } else {
                random_edit(&mut draft, &mut random);
                draft.commit()
            };
            reach.unwrap().into_iter().for_each(|reach| view.repair(&draft.story, reach));
            view.reveal(&draft.story, draft.caret());
            assert!(view.caret_box(draft.caret()).is_some(), "seed {seed}, step {step}");
            for line in view.lines() {
                let fresh = view.setter().line(
                    &draft.story,
                    Cursor::new(&draft.story, line.start()),
                    line.top,
                    usize::MAX,
                );
                assert_eq!(line, &fresh, "seed {seed}, step {step}");
            }
            let lines: Vec<_> = view.lines().collect();
            assert!(lines.windows(2).all(|pair| (pair[0].end(), pair[0].bottom()) == (pair[1].start(), pair[1].top)));
        }
    }
}

#[test]
fn a_megabyte_is_set_only_near_the_view_and_a_key_redraws_little() {
    for ending in ["\n", ""] {
        let mut draft = Draft::of(&(PROSE.repeat(4) + ending).repeat(3000));
        let (middle, end) = (draft.story.len() / 2, draft.story.len());
        let mut view = viewport(&draft.story, middle);
        assert!(view.shows(middle) && view.lines().count() < 90);
        view.redraw(0..0, None);

        // The same letter again, so that no line has reason to break elsewhere; and well below the
        // short line that a jump into a long paragraph leaves, which an edit beside it would mend.
        let place = middle + 500..middle + 501;
        let letter = draft.story.text(place.clone());
        draft.select(place);
        draft.type_text(&letter);
        let reach = draft.commit().unwrap().unwrap();
        view.repair(&draft.story, reach);
        let segments = view.redraw(0..0, None).segments().count();
        assert!(segments < 30, "a line takes four, and there were {segments}");

        for at in [end, 0, middle] {
            view.reveal(&draft.story, at);
            assert!(view.shows(at) && view.lines().count() < 90);
        }
        // As the thumb of the scroll bar would.
        view.scrolled = 0.0;
        view.settle(&draft.story);
        assert_eq!((view.top(), view.scrolled), (0, 0.0));
    }
}

#[test]
fn scrolling_up_from_an_estimated_place_never_jumps_and_ends_at_the_top() {
    let draft =
        Draft::of(&(format!("{PROSE}\n").repeat(200) + &"short\n".repeat(400) + &PROSE.repeat(40)));
    let mut view = viewport(&draft.story, draft.story.len());
    while view.scrolled > 0.0 {
        let (step, at) = (view.scrolled.min(400.0), view.top());
        let on_screen = |view: &Viewport| -view.caret_box(at).unwrap().top - view.scrolled;
        let before = on_screen(&view);
        view.scrolled -= step;
        view.settle(&draft.story);
        assert!(on_screen(&view) == before + step || view.scrolled == 0.0);
    }
    assert_eq!(view.caret_near(Point::new(0.0, 0.0)), 0);
}
