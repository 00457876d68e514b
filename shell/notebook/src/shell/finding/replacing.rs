//! Putting other text in the place of what was found.

use std::collections::HashMap;

use quire_protocols::document::Replace;
use quire_sdk::search::{Replacement, Target};

use super::Quest;
use crate::search::fold;
use crate::shell::Shell;

impl Shell {
    pub(super) fn replace_hits(&mut self, is_all: bool) {
        let Some(finder) = &self.finder else { return };
        let (new, mut by_document) =
            (finder.substitute.current_text(), HashMap::<_, Vec<_>>::new());
        for (id, hit) in finder.hits.iter().rev().filter(|hit| is_all || Some(*hit) == finder.hit())
        {
            if let (Target::Text { token, bytes: [at, _] }, Some(old)) =
                (hit.target.clone(), hit.editable.clone())
            {
                by_document.entry(id.clone()).or_default().push(Replacement {
                    token,
                    at,
                    old,
                    new: new.clone(),
                });
            }
        }
        // What takes a hit's place may be a hit too, and is to be passed over.
        let again = fold(&new).matches(&fold(finder.query.current_text().trim())).count();
        let step =
            (!is_all).then_some(if finder.quest == Quest::Find { again as isize } else { 0 });
        self.replace_in_turn(by_document.into_iter().collect(), 0, step);
    }

    /// Only a document that runs can be changed, so each is visited.
    fn replace_in_turn(
        &mut self,
        mut rest: Vec<(String, Vec<Replacement>)>,
        done: usize,
        step: Option<isize>,
    ) {
        let Some((id, replacements)) = rest.pop() else {
            if let Some(finder) = self.finder.as_mut().filter(|_| step.is_none()) {
                finder.status.text(&format!("{done} replaced"));
                finder.current = None;
            }
            let outcome = step.map(|step| self.find_again(step)).transpose();
            self.report(outcome);
            return;
        };
        self.visit(&id.clone(), None, move |shell, _| {
            shell.ask_document(&id, &Replace { replacements }, move |shell, count| {
                shell.replace_in_turn(rest, done + count.unwrap_or(0), step)
            })
        });
    }
}
