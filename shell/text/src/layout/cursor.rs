use super::Line;
use crate::story::{Form, Kind, Numbering, Story};

/// How far into a paragraph its first letter is looked for, to tell its direction.
const OPENING: usize = 128;

/// The start of a line, with all that must be known there of what came before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cursor {
    pub at: usize,
    pub starts_paragraph: bool,
    pub form: Form,
    /// That of the paragraph before, if there is one.
    pub above: Option<Kind>,
    pub numbering: Numbering,
    pub is_backward: bool,
}

impl Cursor {
    pub fn new(story: &Story, at: usize) -> Self {
        let start = story.paragraph_start(at);
        let before = |start: &usize| Some(story.paragraph_start(start.checked_sub(1)?));
        let mut forms = Vec::new();
        for form in std::iter::successors(Some(start), before).map(|start| story.form(start)) {
            forms.push(form);
            if Numbering::restarts_at(form) {
                break;
            }
        }
        Self {
            at,
            starts_paragraph: at == start,
            form: story.form(start),
            above: before(&start).map(|start| story.form(start).kind),
            numbering: forms.into_iter().rfold(Numbering::default(), Numbering::after),
            is_backward: is_backward(story, start),
        }
    }

    /// That of the line after, unless this is the last.
    pub fn after(line: &Line, story: &Story) -> Option<Self> {
        let (at, before) = (Some(line.end()).filter(|at| *at <= story.len())?, line.cursor);
        if story.text(at - 1..at) != "\n" {
            return Some(Self { at, starts_paragraph: false, ..before });
        }
        let (form, above, is_backward) =
            (story.form(at), Some(before.form.kind), is_backward(story, at));
        Some(Self {
            at,
            starts_paragraph: true,
            form,
            above,
            numbering: before.numbering.after(form),
            is_backward,
        })
    }

    /// Whether its paragraph still has the same form and direction.
    pub fn holds(&self, story: &Story) -> bool {
        let start = story.paragraph_start(self.at);
        (self.form, self.is_backward) == (story.form(start), is_backward(story, start))
    }
}

fn is_backward(story: &Story, start: usize) -> bool {
    unicode_bidi::get_base_direction(&story.text(start..start + OPENING)[..])
        == unicode_bidi::Direction::Rtl
}
