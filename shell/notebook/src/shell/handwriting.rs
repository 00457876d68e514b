//! What the shell asks of the handwriting service: its card of settings, and showing the panel.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use quire_protocols::handwriting::{ADDRESS, AddWord, Manage, Report};
use quire_sdk::objects::SendError;
use quire_sdk::toolkit::{Action, Button, Card, Field, List, Look, Selecting, switch};
use quire_sdk::writing::{Translator, Unit};
use quire_sdk::{Align, Result, Session};

use super::Shell;

const PATIENCE: Duration = Duration::from_secs(10);

/// The service's last report, and the list that shows its words.
#[derive(Clone)]
struct Habits {
    session: Session<Shell>,
    report: Rc<RefCell<Report>>,
    is_stale: Rc<std::cell::Cell<bool>>,
}

pub fn toggle_panel(shell: &mut Shell) -> Result<()> {
    shell
        .desk
        .session()
        .send(ADDRESS, &Manage::TogglePanel, PATIENCE, |shell, answer| _ = heard(shell, answer))
}

fn heard<T>(shell: &Shell, answer: Result<T, SendError>) -> Option<T> {
    shell.report(answer.map_err(|error| format!("the handwriting service: {error}")))
}

impl Habits {
    fn manage(&self, order: Manage) -> Result<()> {
        let habits = self.clone();
        self.session.send(ADDRESS, &order, PATIENCE, move |shell, answer| {
            heard(shell, answer).map(|report| habits.report.replace(report));
            habits.is_stale.set(true);
        })
    }

    fn add(&self, word: &str) -> Result<()> {
        let message = AddWord { word: word.trim().to_owned() };
        self.session.send(ADDRESS, &message, PATIENCE, |shell, answer| _ = heard(shell, answer))?;
        self.manage(Manage::Report)
    }
}

pub fn card() -> Card<Shell> {
    Card::new("Handwriting", |shell: &Shell, rows| {
        let session = rows.session();
        let habits =
            Habits { session: session.clone(), report: Rc::default(), is_stale: Rc::default() };
        shell.report(habits.manage(Manage::Report));
        let [set, shown, counted, named, added, removed, forgotten, tallied, followed] =
            [(); 9].map(|()| habits.clone());

        let capitals = switch(session, "I write only capitals")
            .showing(move |_| shown.report.borrow().capitals_only);
        capitals.on_change(move |_, is_on| {
            set.report.borrow_mut().capitals_only = is_on;
            set.manage(Manage::SetCapitalsOnly(is_on))
        });
        rows.row("Letters", &capitals.window());

        let field =
            Field::new(session, "New word").placeholder("A name or a term of yours").max_length(64);
        let emptied = field.translator(Translator::default().unit(Unit::Word));
        let add = Button::text(session, "Add")
            .look(Look::Plain)
            .on_press(move |_| added.add(&emptied.current_text()).map(|()| _ = emptied.text("")));
        add.key(quire_sdk::Key::RETURN).window().align(Align::Fill, Align::Max);
        rows.row(
            "Add a word",
            &session.window("row").row(8).add(&field.window().weight(1)).add(&add.window()),
        );

        let words = List::of_text(
            session,
            "Your words",
            move |_| counted.report.borrow().words.len(),
            move |_, index| named.report.borrow().words.get(index).cloned().unwrap_or_default(),
        );
        words
            .selecting(Selecting::AtMostOne)
            .window()
            .height(130)
            .border(session.theme().hairline, 1.0);
        let (refreshed, chosen, any) = (words.clone(), words.clone(), words.clone());
        capitals.window().follow(move |_, _| {
            _ = followed.is_stale.take().then(|| refreshed.select([]).refresh())
        });
        rows.row("Your words", &words.window().corners(session.theme().radius));

        let remove = Action::new("Remove the word", move |_: &mut Shell| {
            let word = chosen
                .selected()
                .first()
                .and_then(|index| removed.report.borrow().words.get(*index).cloned());
            word.map_or(Ok(()), |word| removed.manage(Manage::RemoveWord(word)))
        });
        let forget = Action::new("Forget my corrections", move |_: &mut Shell| {
            forgotten.manage(Manage::ForgetCorrections)
        });
        let actions = [
            remove.enabled_when(move |_| !any.selected().is_empty()),
            forget.enabled_when(move |_| tallied.report.borrow().corrections > 0),
        ];
        let buttons =
            actions.map(|action| Button::for_action(session, &action).look(Look::Plain).window());
        rows.row("", &session.window("row").row(8).add(&buttons[0]).add(&buttons[1]));
    })
}
