//! A logbook: too long for a `Data`, so it appends to the journal, and undoes with a command.

use quire_sdk::storage::Journal;
use quire_sdk::toolkit::{Button, Field, List, label};
use quire_sdk::{Command, Context, Document, Error, Result, Window};
use serde::{Deserialize, Serialize};

const PART: u64 = 0;

#[derive(Serialize, Deserialize)]
enum Record {
    Add(String),
    RemoveLast,
    /// The entries so far can no longer be taken back.
    Sign,
}

struct Logbook {
    journal: Journal,
    entries: Vec<String>,
    signed: usize,
}

impl Logbook {
    fn take(&mut self, record: Record) {
        match record {
            Record::Add(entry) => self.entries.push(entry),
            Record::RemoveLast => _ = self.entries.pop(),
            Record::Sign => self.signed = self.entries.len(),
        }
    }

    fn store(&mut self, record: Record) -> Result<()> {
        self.journal.append(PART, &record).map(|_| self.take(record))
    }
}

#[derive(Serialize, Deserialize)]
struct AddEntry(String);

impl Command<Logbook> for AddEntry {
    const NAME: &'static str = "add-entry";

    fn apply(&self, log: &mut Logbook) -> Result<()> {
        log.store(Record::Add(self.0.clone()))
    }

    fn revert(&self, log: &mut Logbook) -> Result<()> {
        if log.entries.len() <= log.signed {
            return Err(Error::App("a signed entry cannot be taken back".to_owned()));
        }
        log.store(Record::RemoveLast)
    }
}

impl Document for Logbook {
    fn activate(context: &Context<Self>) -> Result<Self> {
        context.register::<AddEntry>();
        let mut log = Self { journal: context.storage().journal(), entries: Vec::new(), signed: 0 };
        log.journal.read(PART)?.into_iter().for_each(|(_, record)| log.take(record));
        Ok(log)
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        let (field, performer, maker) =
            (Field::new(context, "New entry"), context.clone(), context.clone());
        let written = field.clone();
        let add = Button::text(context, "Add").on_press(move |log| {
            let entry = AddEntry(written.value());
            written.text("");
            if entry.0.is_empty() { Ok(()) } else { performer.perform(log, &entry) }
        });
        let sign = Button::text(context, "Sign").on_press(|log| log.store(Record::Sign));
        let entries = List::new(
            context,
            "Entries",
            |log: &Self| log.entries.len(),
            move |log, index| {
                maker.window("entry").padding(10, 0).add(&label(&maker, &log.entries[index]))
            },
        );
        let bar = context.window("bar").row(8).add(&field.window().weight(1));
        let page = context.window("logbook").column(8).padding(16, 16);
        Ok(page.add(&bar.add(&add.window()).add(&sign.window())).add(&entries.window().weight(1)))
    }
}

fn main() -> std::process::ExitCode {
    quire_sdk::run::<Logbook>()
}
