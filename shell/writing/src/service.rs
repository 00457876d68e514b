//! The object that reads ink and learns.

use std::collections::BTreeMap;
use std::time::Duration;

use quire_handwriting::{Habits, Point, Recognizer, store};
use quire_protocols::handwriting::{
    ADDRESS, AddWord, Learn, Manage, Report, Spell, Translate, Translation,
};
use quire_sdk::objects::{Call, Object, Sender};
use quire_sdk::{Session, Timer};

use crate::Writer;

/// The word list takes megabytes, and is quick to load again.
const UNLOAD_AFTER: Duration = Duration::from_secs(600);

const MOST_SUGGESTED: usize = 4;

pub struct Service {
    session: Session<Writer>,
    _object: Object<Writer>,
    loaded: Option<(Recognizer, Habits)>,
    unloading: Option<Timer>,
}

impl Service {
    pub fn start(session: &Session<Writer>) -> Self {
        let object = session.well_known_object(ADDRESS);
        object.on(|writer, ink: Translate, call: Call<_>| {
            call.conclude(writer.service.translate(&ink))
        });
        object.on(|writer, lesson: Learn, call: Call<_>| {
            call.conclude(writer.service.learn(&lesson))
        });
        object.on(|writer, words: Spell, call: Call<_>| call.conclude(writer.service.spell(words)));
        object.on(|writer, AddWord { word }, call: Call<_>| {
            let added = writer.service.change(|habits| habits.add_word(&word));
            call.conclude(added.and_then(|added| added.map_err(|error| error.to_string())))
        });
        object.on(|writer, order: Manage, call: Call<_>| match (call.sender(), order) {
            (Sender::Shell, Manage::TogglePanel) => {
                writer.panel.toggle();
                call.answer(&Report::default())
            }
            (Sender::Shell, order) => call.conclude(writer.service.manage(order)),
            _ => call.refuse("only the notebook may ask that"),
        });
        Self { session: session.clone(), _object: object, loaded: None, unloading: None }
    }

    fn load(&mut self) -> &mut (Recognizer, Habits) {
        self.unloading =
            Some(self.session.after(UNLOAD_AFTER, |writer| writer.service.loaded = None));
        self.loaded.get_or_insert_with(|| {
            let habits = store::read()
                .inspect_err(|problem| eprintln!("quire: {problem}"))
                .unwrap_or_default();
            let mut recognizer = Recognizer::new();
            recognizer.set_personal_words(habits.words());
            (recognizer, habits)
        })
    }

    fn translate(
        &mut self,
        Translate { strokes, translator }: &Translate,
    ) -> Result<Translation, String> {
        let points = |stroke: &Vec<[f32; 2]>| {
            stroke.iter().map(|[x, y]| Point::new(*x, *y)).collect::<Vec<_>>()
        };
        let (recognizer, habits) = self.load();
        let strokes: Vec<_> = strokes.iter().map(points).collect();
        recognizer.translate(&strokes, translator, habits).map_err(|error| error.to_string())
    }

    fn spell(
        &mut self,
        Spell { words, suggests }: Spell,
    ) -> Result<BTreeMap<String, Vec<String>>, &str> {
        let (recognizer, _) = self.load();
        if !recognizer.knows("the") {
            return Err("there is no word list: install the package scowl or wamerican");
        }
        let plain = |word: &str| word.replace('’', "'");
        let unknown = words.into_iter().filter(|word| !recognizer.knows(&plain(word))).enumerate();
        let suggestions = |rank, word: &str| {
            if suggests && rank < MOST_SUGGESTED {
                recognizer.suggest(&plain(word))
            } else {
                Vec::new()
            }
        };
        Ok(unknown.map(|(rank, word)| (word.clone(), suggestions(rank, &word))).collect())
    }

    /// A word that the user has picked out, and that no list has, becomes one of their own.
    fn learn(&mut self, Learn { read, meant }: &Learn) -> Result<(), String> {
        let word = meant.trim_matches(|character: char| !character.is_alphanumeric());
        let is_new = word.len() > 2
            && !word.contains(' ')
            && word.contains(char::is_alphabetic)
            && !self.load().0.knows(word);
        self.change(|habits| {
            habits.correct(read, meant);
            is_new.then(|| habits.add_word(word));
        })
    }

    fn manage(&mut self, order: Manage) -> Result<Report, String> {
        match order {
            Manage::RemoveWord(word) => self.change(|habits| habits.remove_word(&word))?,
            Manage::SetCapitalsOnly(is_on) => self.change(|habits| habits.capitals_only = is_on)?,
            Manage::ForgetCorrections => self.change(Habits::forget_corrections)?,
            Manage::Report | Manage::TogglePanel => {}
        }
        let habits = store::read()?;
        let words = habits.words().cloned().collect();
        Ok(Report { words, corrections: habits.corrections(), capitals_only: habits.capitals_only })
    }

    fn change<T>(&mut self, change: impl FnOnce(&mut Habits) -> T) -> Result<T, String> {
        let (changed, outcome) = store::change(change)?;
        if let Some((recognizer, habits)) = &mut self.loaded {
            recognizer.set_personal_words(changed.words());
            *habits = changed;
        }
        Ok(outcome)
    }
}
