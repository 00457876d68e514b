//! Which words are misspelt, and what to put in their place. The handwriting service has the words.

use std::collections::HashSet;
use std::time::Duration;

use quire_protocols::handwriting::{ADDRESS, Spell};
use quire_sdk::toolkit::{Button, Look, tool_bar};
use quire_sdk::{Align, Result};
use unicode_segmentation::UnicodeSegmentation;

use crate::search::{Hit, Piece};
use crate::shell::Shell;

const PATIENCE: Duration = Duration::from_secs(30);

impl Shell {
    pub(super) fn gather_misspellings(&mut self, then: impl FnOnce(&mut Self) + 'static) {
        self.gather(checked_words);
        let words = self
            .finder
            .iter()
            .flat_map(|finder| &finder.hits)
            .filter_map(|(_, hit)| hit.editable.clone());
        let message =
            Spell { words: words.collect::<HashSet<_>>().into_iter().collect(), suggests: false };
        self.report(self.desk.session().send(ADDRESS, &message, PATIENCE, |shell, unknown| {
            let (Some(unknown), Some(finder)) = (shell.report(unknown), &mut shell.finder) else {
                return;
            };
            let is_wrong =
                |word: &String| unknown.contains_key(word) && !finder.ignored.contains(word);
            finder.hits.retain(|(_, hit)| hit.editable.as_ref().is_some_and(is_wrong));
            then(shell)
        }));
    }

    pub(super) fn suggest(&self, word: String) -> Result<()> {
        self.desk.session().send(
            ADDRESS,
            &Spell { words: vec![word], suggests: true },
            PATIENCE,
            |shell, unknown| {
                let (session, words) =
                    (shell.desk.session(), unknown.unwrap_or_default().into_values().flatten());
                let button = |word: String| {
                    let button = Button::text(session, &word).look(Look::Plain);
                    button
                        .on_press(move |shell: &mut Self| {
                            shell
                                .finder
                                .iter()
                                .for_each(|finder| _ = finder.substitute.text(&word));
                            shell.replace_hits(false)
                        })
                        .window()
                };
                let bar = tool_bar(session, &words.map(button).collect::<Vec<_>>())
                    .align(Align::Fill, Align::Centre);
                shell
                    .finder
                    .iter()
                    .for_each(|finder| _ = finder.suggestions.remove_children().add(&bar));
            },
        )
    }

    pub(super) fn pass_word(&mut self, is_learnt: bool) -> Result<()> {
        let Some(finder) = &mut self.finder else { return Ok(()) };
        let word = finder.hit().and_then(|(_, hit)| hit.editable.clone()).unwrap_or_default();
        if is_learnt {
            self.desk.session().add_personal_word(&word)?;
        }
        finder.ignored.insert(word);
        self.find_again(0)
    }
}

/// Only English words that can be changed are checked.
fn checked_words(piece: &Piece) -> Vec<Hit> {
    let Piece::Text { text, is_editable: true, .. } = piece else { return Vec::new() };
    let is_checked = |word: &str| {
        word.len() > 1
            && word.chars().all(|letter| letter.is_ascii_alphabetic() || "'’".contains(letter))
    };
    let words = text.unicode_word_indices().filter(|(_, word)| is_checked(word));
    words.filter_map(|(at, word)| piece.hit_at(at..at + word.len())).collect()
}
