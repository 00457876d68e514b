//! Words that have been read, and the user's choices among their candidates.

use quire_protocols::handwriting::{ADDRESS, Learn};

use super::{Translation, Word};
use crate::toolkit::segments;
use crate::{Align, Axis, Result, Session, Window};

#[derive(Clone, Default)]
pub(crate) struct Reading {
    /// Each with the candidate that is chosen.
    words: Vec<(Word, usize)>,
}

impl Reading {
    /// A word that was mended stays so while it is read as before.
    pub fn update(&mut self, translation: &Translation) {
        let choose = |(index, word): (usize, &Word)| {
            let earlier =
                self.words.get(index).filter(|(earlier, _)| earlier.text() == word.text());
            let same = earlier.and_then(|earlier| {
                word.candidates.iter().position(|other| other.text == chosen(earlier))
            });
            (word.clone(), same.unwrap_or(0))
        };
        self.words = translation.words.iter().enumerate().map(choose).collect();
    }

    pub fn text(&self) -> String {
        self.words.iter().map(chosen).collect::<Vec<_>>().join(" ")
    }

    pub fn lines(&self) -> String {
        let lines = self.words.chunk_by(|one, next| one.0.place == next.0.place);
        Vec::from_iter(lines.map(|line| Vec::from_iter(line.iter().map(chosen)).join(" ")))
            .join("\n")
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Returns the word's place, and its text now.
    pub fn choose(&mut self, word: usize, candidate: usize) -> Option<(usize, String)> {
        let word = self.words.get_mut(word)?;
        word.1 = candidate;
        Some((word.0.place, chosen(word).to_owned()))
    }

    /// Tells the handwriting service of the words that were mended.
    pub fn teach<A: 'static>(&self, session: &Session<A>) -> Result<()> {
        let mut mended = self.words.iter().filter(|(_, choice)| *choice != 0);
        mended.try_for_each(|word| {
            session.post(ADDRESS, &Learn { read: word.0.text().into(), meant: chosen(word).into() })
        })
    }

    /// Fills a row with each word's candidates. `pick` gets the numbers of a word and of a candidate.
    pub fn offer<A: 'static>(
        &self,
        session: &Session<A>,
        row: &Window<A>,
        pick: impl Fn(&mut A, usize, usize) -> Result<()> + Clone + 'static,
    ) {
        row.remove_children();
        let most = if self.words.len() == 1 { 5 } else { 3 };
        for (index, (word, choice)) in self.words.iter().enumerate() {
            let texts = word.candidates.iter().map(|candidate| candidate.text.as_str()).enumerate();
            let (items, pick): (Vec<_>, _) =
                (texts.filter(|(rank, _)| *rank < most || rank == choice).collect(), pick.clone());
            let choices = segments(session, &format!("Word {}", index + 1), *choice, &items);
            row.add(&choices.on_change(move |app, candidate| pick(app, index, candidate)).window());
        }
    }
}

/// A row for [`Reading::offer`], and the window that it slides in.
pub(crate) fn strip<A: 'static>(session: &Session<A>) -> (Window<A>, Window<A>) {
    let row = session.window("candidates").row(8).align(Align::Min, Align::Centre);
    let view =
        session.window("candidate-strip").scrolling(&[Axis::X]).shrink_wrap(&[Axis::Y]).add(&row);
    (row, view)
}

fn chosen((word, choice): &(Word, usize)) -> &str {
    word.candidates.get(*choice).map_or("", |candidate| &candidate.text)
}
