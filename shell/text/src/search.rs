//! What Find, Replace and Spelling see of a story.

use std::ops::Range;

use quire_sdk::search::{Passage, Replacement, Target};

use crate::editor::Editor;
use crate::story::{GUEST, Story};

/// Each paragraph, and after it its guests.
pub fn passages(story: &Story) -> Vec<Passage> {
    let mut passages = Vec::new();
    for paragraph in story.paragraphs(0..story.len()) {
        let text = story.text(paragraph.clone());
        if !text.trim_matches(GUEST).is_empty() {
            passages.push(Passage::text(story.paragraph_token(paragraph.start), &text, true));
        }
        let guests =
            text.match_indices(GUEST).filter_map(|(at, _)| story.guest_at(paragraph.start + at));
        passages.extend(guests.map(|guest| Passage::Guest(guest.key.clone())));
    }
    passages
}

pub fn locate(story: &Story, target: &Target) -> Option<Range<usize>> {
    match target {
        Target::Mark(token) => story.marked(token),
        Target::Text { token, bytes: [start, end] } => within(story, token, *start..*end),
        Target::Guest(key) => story.place_of_guest(key),
        _ => None,
    }
}

/// Returns how many still applied.
pub fn replace(editor: &mut Editor, replacements: &[Replacement]) -> usize {
    let apply = |Replacement { token, at, old, new }: &Replacement| {
        let found = within(&editor.story, token, *at..at.saturating_add(old.len()));
        let found = found.filter(|found| editor.story.text(found.clone()) == *old)?;
        editor.rewrite(found, new);
        Some(())
    };
    replacements.iter().filter_map(apply).count()
}

fn within(story: &Story, token: &[u8], bytes: Range<usize>) -> Option<Range<usize>> {
    let paragraph = story.paragraph_named(token)?;
    (bytes.start <= bytes.end && bytes.end <= paragraph.len())
        .then(|| story.whole(paragraph.start + bytes.start..paragraph.start + bytes.end))
}

#[cfg(test)]
mod tests {
    use quire_sdk::Embedding;

    use super::*;
    use crate::editor::tests::Draft;

    #[test]
    fn passages_are_found_and_replaced_after_edits_elsewhere() {
        let mut draft = Draft::of("one\nteh cat, teh end|");
        draft.edit(|editor| editor.embed(&Embedding::new("sketch", true, [300, 200])));
        let [_, Passage::Text { token, text, .. }, guest] = &passages(&draft.story)[..] else {
            panic!()
        };
        assert_eq!((&text[..], guest), ("teh cat, teh end", &Passage::Guest("sketch".into())));

        draft.select(0..0);
        draft.keys("zero\n");
        let target = Target::Text { token: token.clone(), bytes: [4, 7] };
        assert_eq!(draft.story.text(locate(&draft.story, &target).unwrap()), "cat");
        let mend =
            |at| Replacement { token: token.clone(), at, old: "teh".into(), new: "thé".into() };
        assert_eq!(draft.edit(|editor| replace(editor, &[usize::MAX, 9, 4, 0].map(mend))), 2);
        assert!(draft.shown().starts_with("zero\none\nthé| cat, thé end"), "{}", draft.shown());
        draft.undo();
        assert!(draft.story.text(0..99).contains("teh cat, teh end"));
    }
}
