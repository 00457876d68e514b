//! The sheet that finds, replaces and checks spelling, in a document and all its guests.

mod replacing;
mod spelling;

use std::collections::HashSet;

use quire_sdk::toolkit::{Action, Field, Frame, label};
use quire_sdk::{Axis, Bounds, Key, Result, Window};

use super::Shell;
use super::pages::Page;
use crate::search::{Hit, Piece, fold};

#[derive(Clone, Copy, PartialEq)]
pub enum Quest {
    Find,
    Spell,
}

pub struct Finder {
    quest: Quest,
    scope: String,
    frame: Frame<Shell>,
    query: Field<Shell>,
    substitute: Field<Shell>,
    suggestions: Window<Shell>,
    status: Window<Shell>,
    /// Each with its document's id.
    hits: Vec<(String, Hit)>,
    current: Option<usize>,
    ignored: HashSet<String>,
}

impl Shell {
    pub(super) fn open_finder(&mut self, scope: &str, quest: Quest) -> Result<()> {
        let (session, is_find) = (self.desk.session(), quest == Quest::Find);
        let query = Field::new(session, "Find").placeholder("Write or type what to find");
        query.on_edit(|shell: &mut Self, _| {
            shell.finder.iter_mut().for_each(|finder| finder.current = None)
        });
        let substitute = Field::new(session, "Replace with").placeholder("Replace with");
        let (suggestions, status) =
            (session.window("suggestions"), label(session, "").text_color(session.theme().faint));
        let can_replace = |shell: &Self| {
            shell
                .finder
                .as_ref()
                .and_then(Finder::hit)
                .is_some_and(|(_, hit)| hit.editable.is_some())
        };
        let stepping =
            |name, step| Action::new(name, move |shell: &mut Self| shell.find_again(step));
        let replace = Action::new("Replace", |shell: &mut Self| shell.replace_hits(false))
            .enabled_when(can_replace);
        let actions = match quest {
            Quest::Find => [
                Action::new("Replace all", |shell: &mut Self| {
                    shell.survey(|shell| shell.replace_hits(true))
                }),
                replace,
                stepping("Previous", -1),
                stepping("Next", 1).key(Key::RETURN),
            ],
            Quest::Spell => [
                Action::new("Add to my words", |shell: &mut Self| shell.pass_word(true))
                    .enabled_when(can_replace),
                Action::new("Ignore", |shell: &mut Self| shell.pass_word(false))
                    .enabled_when(can_replace),
                replace,
                stepping("Next", 1),
            ],
        };
        let body = session.window("finder").column(8).padding(14, 10).limit(Axis::X, 380, u32::MAX);
        body.add(&query.window().visible(is_find))
            .add(&status.kind(quire_sdk::window::Kind::Alert).height(22));
        body.add(&suggestions.visible(!is_find).height(48)).add(&substitute.window());
        body.add(&quire_sdk::toolkit::command_bar(session, &actions));
        let frame =
            Frame::new(session, if is_find { "Find and replace" } else { "Spelling" }, &body);
        frame.on_close(|shell| {
            shell.finder.take().into_iter().for_each(|finder| finder.frame.close())
        });
        self.finder.take().inspect(|old| old.frame.close());
        // In a corner, where it hides the least of what it finds.
        frame.float_at(Bounds::new(i32::from(i16::MAX), -i32::from(i16::MAX), 470, 250));
        is_find.then(|| query.focus());
        let (hits, current, ignored) = Default::default();
        self.finder = Some(Finder {
            quest,
            scope: scope.to_owned(),
            frame,
            query,
            substitute,
            suggestions,
            status,
            hits,
            current,
            ignored,
        });
        if is_find { Ok(()) } else { self.find_again(1) }
    }

    /// Closes the sheet once the user has turned away from what it looks in.
    pub(super) fn close_stray_finder(&mut self) {
        let Some(Finder { scope, .. }) = &self.finder else { return };
        let is_inside = |id| self.pages.catalog.lineage(id).any(|entry| entry.id == *scope);
        let shows = self.place.current.id().is_some_and(is_inside)
            || self.pages.page_holding(scope).is_some_and(|page| self.is_seated(&page))
            || self.is_seated(&Page::Document(scope.clone()));
        self.finder.take_if(|_| !shows).inspect(|finder| finder.frame.close());
    }

    /// The documents are read anew each time, since the user may have changed them.
    fn survey(&mut self, then: impl FnOnce(&mut Self) + 'static) -> Result<()> {
        let Some(finder) = &self.finder else { return Ok(()) };
        let inside =
            self.pages.catalog.inside(Some(&finder.scope)).iter().map(|entry| entry.id.clone());
        let (ids, is_find) =
            (inside.chain([finder.scope.clone()]).collect(), finder.quest == Quest::Find);
        finder.status.text("Looking…");
        self.read_documents(Some(ids), is_find, move |shell| {
            if !is_find {
                return shell.gather_misspellings(then);
            }
            let query = shell
                .finder
                .as_ref()
                .map(|finder| fold(finder.query.current_text().trim()))
                .unwrap_or_default();
            shell.gather(
                |piece| {
                    if query.is_empty() { Vec::new() } else { piece.hits(&query).collect() }
                },
            );
            then(shell)
        })
    }

    fn gather(&mut self, hits: impl Fn(&Piece) -> Vec<Hit>) {
        let Some(finder) = &mut self.finder else { return };
        let scope = self.pages.catalog.find(&finder.scope).ok();
        let pieces =
            scope.into_iter().flat_map(|entry| self.index.traverse(&self.pages.catalog, entry));
        finder.hits = pieces
            .flat_map(|(entry, piece)| hits(piece).into_iter().map(|hit| (entry.id.clone(), hit)))
            .collect();
    }

    fn find_again(&mut self, step: isize) -> Result<()> {
        self.survey(move |shell| {
            let Some(finder) = &mut shell.finder else { return };
            let next = finder.current.map_or(step.min(0), |current| current as isize + step);
            finder.current =
                next.checked_rem_euclid(finder.hits.len() as isize).map(|next| next as usize);
            finder.suggestions.remove_children();
            let (Some(number), Some((id, hit))) = (finder.current, finder.hit().cloned()) else {
                finder.status.text(if finder.quest == Quest::Find {
                    "Nothing was found"
                } else {
                    "No word is misspelt"
                });
                return;
            };
            finder.status.text(&format!("{} of {}: {}", number + 1, finder.hits.len(), hit.quote));
            if let (Quest::Spell, Some(word)) = (finder.quest, hit.editable) {
                finder.substitute.text(&word);
                shell.report(shell.suggest(word));
            }
            shell.visit(&id, Some(hit.target), |shell, _| {
                shell
                    .finder
                    .iter()
                    .filter(|finder| finder.quest == Quest::Find)
                    .for_each(|finder| _ = finder.frame.float())
            });
        })
    }
}

impl Finder {
    fn hit(&self) -> Option<&(String, Hit)> {
        self.hits.get(self.current?)
    }
}
