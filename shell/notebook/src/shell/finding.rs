//! The sheet that finds, replaces and checks spelling, in a document and all its guests.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use quire_protocols::document::Replace;
use quire_protocols::handwriting::{ADDRESS, Spell};
use quire_sdk::search::{Replacement, Target};
use quire_sdk::toolkit::{Action, Button, Field, Frame, Look, label, tool_bar};
use quire_sdk::{Align, Axis, Bounds, Key, Result, Window};
use unicode_segmentation::UnicodeSegmentation;

use super::Shell;
use super::pages::Page;
use crate::search::{Hit, Piece, fold};

const PATIENCE: Duration = Duration::from_secs(30);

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
            let query = shell
                .finder
                .as_ref()
                .map(|finder| fold(finder.query.current_text().trim()))
                .unwrap_or_default();
            if is_find {
                shell.gather(|piece| {
                    if query.is_empty() { Vec::new() } else { piece.hits(&query).collect() }
                });
                return then(shell);
            }
            shell.gather(checked_words);
            let words = shell
                .finder
                .iter()
                .flat_map(|finder| &finder.hits)
                .filter_map(|(_, hit)| hit.editable.clone());
            let message = Spell {
                words: words.collect::<HashSet<_>>().into_iter().collect(),
                suggests: false,
            };
            shell.report(shell.desk.session().send(
                ADDRESS,
                &message,
                PATIENCE,
                |shell, unknown| {
                    let (Some(unknown), Some(finder)) = (shell.report(unknown), &mut shell.finder)
                    else {
                        return;
                    };
                    let is_wrong = |word: &String| {
                        unknown.contains_key(word) && !finder.ignored.contains(word)
                    };
                    finder.hits.retain(|(_, hit)| hit.editable.as_ref().is_some_and(is_wrong));
                    then(shell)
                },
            ));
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

    fn suggest(&self, word: String) -> Result<()> {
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

    fn pass_word(&mut self, is_learnt: bool) -> Result<()> {
        let Some(finder) = &mut self.finder else { return Ok(()) };
        let word = finder.hit().and_then(|(_, hit)| hit.editable.clone()).unwrap_or_default();
        if is_learnt {
            self.desk.session().add_personal_word(&word)?;
        }
        finder.ignored.insert(word);
        self.find_again(0)
    }

    fn replace_hits(&mut self, is_all: bool) {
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

impl Finder {
    fn hit(&self) -> Option<&(String, Hit)> {
        self.hits.get(self.current?)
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
