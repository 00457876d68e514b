use std::cell::RefCell;
use std::rc::Rc;

use super::{Action, Bar, Card, Frame, Rows, ScrollView, command_bar, pop_up_choice};
use crate::{Axis, Key, Result, Session, Window};

/// A floating frame that shows one [`Card`] of settings at a time, while the app goes on working.
///
/// It closes when the user closes it, or when its last handle is dropped.
pub struct OptionSheet<A: 'static>(Rc<Sheet<A>>);

/// The name of the card that shows, and its rows.
type Top<A> = (String, Rc<Rows<A>>);

struct Sheet<A: 'static> {
    session: Session<A>,
    frame: Frame<A>,
    holder: Window<A>,
    cards: RefCell<Vec<Card<A>>>,
    top: RefCell<Option<Top<A>>>,
    own_commands: RefCell<Vec<Action<A>>>,
}

impl<A> Clone for OptionSheet<A> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A> Drop for Sheet<A> {
    fn drop(&mut self) {
        self.frame.close();
    }
}

impl<A: 'static> OptionSheet<A> {
    /// A sheet that is not shown yet.
    pub fn new(session: &Session<A>, title: &str, cards: Vec<Card<A>>) -> Self {
        let holder = session.window("cards").limit(Axis::X, 440, u32::MAX);
        let frame = Frame::new(
            session,
            title,
            &ScrollView::new(session, &holder.padding(10, 0), &[Axis::Y]).window(),
        );
        frame.window().limit(Axis::X, 0, 640);
        let (top, own_commands) = Default::default();
        let sheet = Rc::new(Sheet {
            session: session.clone(),
            frame,
            holder,
            cards: RefCell::new(cards),
            top,
            own_commands,
        });
        let (itself, environment) = (Rc::downgrade(&sheet), RefCell::new(session.environment()));
        sheet.holder.follow(move |_, _| {
            let Some(sheet) = itself.upgrade() else { return };
            let now = sheet.session.link.environment.borrow();
            if *environment.borrow() != *now {
                environment.replace(now.clone());
                sheet.frame.grow_to_fit();
            }
        });
        Self(sheet)
    }

    /// Gives it other cards, from the next time that it is shown.
    pub fn set_cards(&self, cards: Vec<Card<A>>) -> Self {
        self.0.cards.replace(cards);
        self.clone()
    }

    /// Makes it a command sheet, with these buttons in place of Apply. They can call [`apply`](Self::apply).
    pub fn commands(&self, actions: Vec<Action<A>>) -> Self {
        self.0.own_commands.replace(actions);
        self.clone()
    }

    /// Floats the sheet, with the card of this name on top and its rows made anew. With `None` that
    /// is the card last shown, or the first.
    pub fn show(&self, app: &A, card: Option<&str>) {
        let (Sheet { session, frame, holder, .. }, cards) =
            (&*self.0, self.0.cards.borrow().clone());
        let last = self.0.top.borrow().as_ref().map(|(name, _)| name.clone());
        let wanted = cards.iter().find(|other| Some(other.name()) == card.or(last.as_deref()));
        let Some(card) = wanted.or(cards.first()) else { return self.close() };

        let names: Vec<_> = cards.iter().map(|card| (card.name.clone(), card.name())).collect();
        let (choice, itself) =
            (pop_up_choice(session, "Card", card.name.clone(), &names), Rc::downgrade(&self.0));
        choice.on_change(move |app, name| {
            _ = itself.upgrade().map(|sheet| Self(sheet).show(app, Some(&name)))
        });
        frame.set_bar(Bar::Title, (cards.len() > 1).then_some(&choice.window().padding(4, 0)));

        let rows = Rc::new(card.build(session, app));
        holder.remove_children().add(&rows.window);
        let own = self.0.own_commands.borrow().clone();
        let commands =
            if own.is_empty() && rows.has_settings() { self.standard_commands(card) } else { own };
        frame.set_bar(
            Bar::Commands,
            (!commands.is_empty()).then_some(&command_bar(session, &commands)),
        );
        self.0.top.replace(Some((card.name.clone(), rows)));
        frame.float();
        frame.grow_to_fit();
    }

    /// Makes the top card's rows anew, if the sheet is showing.
    pub fn refresh(&self, app: &A) {
        if self.is_showing() {
            self.show(app, None);
        }
    }

    /// Marks all of the top card as touched, so that Apply gives it to what is selected now.
    pub fn selection_changed(&self) {
        self.rows().inspect(|rows| rows.make_dirty());
    }

    /// Applies the touched controls of the top card. Returns `false`, having applied nothing, if a
    /// field is not valid.
    pub fn apply(&self, app: &mut A) -> Result<bool> {
        self.rows().map_or(Ok(true), |rows| rows.apply(app))
    }

    /// Whether it floats.
    pub fn is_showing(&self) -> bool {
        self.0.frame.is_floating()
    }

    /// Takes it away. It can be shown again.
    pub fn close(&self) {
        self.0.frame.close();
    }

    fn rows(&self) -> Option<Rc<Rows<A>>> {
        Some(self.0.top.borrow().as_ref()?.1.clone())
    }

    fn standard_commands(&self, card: &Card<A>) -> Vec<Action<A>> {
        let command = |name, closes: bool| {
            let (itself, applies) = (Rc::downgrade(&self.0), card.applies.clone());
            let apply = move |app: &mut A| {
                let Some(sheet) = itself.upgrade().map(Self) else { return Ok(()) };
                sheet.apply(app).map(|is_valid| _ = (is_valid && closes).then(|| sheet.close()))
            };
            Action::new(name, apply)
                .enabled_when(move |app| applies.as_ref().is_none_or(|test| test(app)))
        };
        vec![command("Apply", false), command("Apply and close", true).key(Key::RETURN)]
    }
}
