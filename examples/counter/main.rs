//! A document that counts taps.

use quire_sdk::imagepoint::Font;
use quire_sdk::storage::{Journal, Storage};
use quire_sdk::toolkit::Button;
use quire_sdk::{Align, Document, Flow, Result, Session, Window};

/// The part of the journal that holds the count.
const COUNT: u64 = 0;

struct Counter {
    session: Session<Self>,
    journal: Journal,
    count: i64,
    number: Window<Self>,
}

impl Counter {
    fn add(&mut self, step: i64) -> Result<()> {
        self.count += step;
        self.number.text(&self.count.to_string());
        self.journal.append(COUNT, &self.count).map(drop)
    }
}

impl Document for Counter {
    fn activate(session: &Session<Self>, storage: Storage) -> Result<Self> {
        let journal = storage.journal();
        let count = journal.last(COUNT)?.map_or(0, |(_, count)| count);
        let number = session.window("number").font(&Font::new(96.0));
        number.text(&count.to_string()).text_flow(Flow::Line, Align::Centre);
        Ok(Self { session: session.clone(), journal, count, number })
    }

    fn open(&mut self) -> Result<Window<Self>> {
        let buttons = self.session.window("buttons").row(8);
        for (text, step) in [("Fewer", -1), ("More", 1)] {
            let button = Button::text(&self.session, text);
            buttons.add(&button.on_press(move |counter| counter.add(step)).window().weight(1));
        }
        let page = self.session.window("counter").column(12).align(Align::Centre, Align::Centre);
        Ok(page.add(&self.number).add(&buttons))
    }
}

fn main() -> Result<()> {
    quire_sdk::run::<Counter>()
}
