use std::cell::Cell;

use quire_imagepoint::Color;

use super::{Button, Icon};
use crate::{Align, Axis, Key, Outcome, Session, Window};

/// A list of commands that pops up. It is built anew each time, so it is never out of date.
pub struct Menu<A> {
    session: Session<A>,
    popup: Window<A>,
    items: Window<A>,
    /// A divider waits for the item after it, so that none is doubled or ends the menu.
    needs_divider: Cell<bool>,
}

impl<A: 'static> Menu<A> {
    /// A button that pops up a menu, which `fill` gives its items.
    pub fn button(
        session: &Session<A>,
        text: &str,
        fill: impl Fn(&A, &Self) + 'static,
    ) -> Button<A> {
        let button = Button::text(session, text);
        let (session, anchor, text) =
            (session.clone(), button.window().downgrade(), text.to_owned());
        button.on_press(move |app| {
            let menu = Self::new(&session, &text);
            fill(app, &menu);
            anchor.upgrade().inspect(|anchor| menu.pop_up(anchor));
        })
    }

    /// A menu with no items.
    pub fn new(session: &Session<A>, label: &str) -> Self {
        let theme = session.theme();
        let items = session.window("items").column(0);
        let card = session
            .window("card")
            .scrolling(&[Axis::Y])
            .padding(5, 5)
            .limit(Axis::X, 200, 420)
            .add(&items);
        card.background(theme.card).border(theme.hairline, 1.0).corners(theme.radius + 4.0);
        let popup = session.window("menu").label(label).padding_each(0, 3, 2, 0).add(&card);
        popup.background(theme.hovered).corners(theme.radius + 5.0);
        let itself = popup.downgrade();
        popup.on_key(Key::ESCAPE, move |_| _ = itself.upgrade().inspect(Window::extract));
        Self { session: session.clone(), popup, items, needs_divider: Cell::new(false) }
    }

    /// Shows the menu beneath `anchor`.
    pub fn pop_up(&self, anchor: &Window<A>) {
        self.popup.pop_up(anchor);
    }

    /// Adds a line between groups of items.
    pub fn divider(&self) -> &Self {
        self.needs_divider.set(!self.items.children().is_empty());
        self
    }

    /// Adds a command. Choosing it closes the menu.
    pub fn item<R: Outcome>(
        &self,
        icon: Option<Icon>,
        text: &str,
        is_enabled: bool,
        handler: impl Fn(&mut A) -> R + 'static,
    ) -> &Self {
        let (session, theme) = (&self.session, self.session.theme());
        if self.needs_divider.take() {
            let line = session.window("line").height(1).background(theme.hairline);
            self.items.add(&session.window("divider").padding(10, 4).add(&line));
        }
        let color = if is_enabled { theme.ink } else { theme.disabled };
        let icon = icon.map_or_else(
            || Icon::CHECK.window(session, Color::CLEAR),
            |icon| icon.window(session, color),
        );
        let words =
            session.window("label").text(text).font(&theme.body).text_color(color).weight(1);
        let row = session
            .window("menu-item")
            .label(text)
            .row(10)
            .padding_each(10, 0, 16, 0)
            .add(&icon)
            .add(&words);
        let popup = self.popup.downgrade();
        Button::around(session, &row).enabled(is_enabled).on_press(move |app| {
            popup.upgrade().inspect(Window::extract);
            handler(app)
        });
        self.items.add(&row);
        self
    }
}

/// A page's bar of menus and tools above its `body`. The tools keep to the right.
pub fn menu_bar<A: 'static>(
    session: &Session<A>,
    menus: &[Window<A>],
    tools: &[Window<A>],
    body: &Window<A>,
) -> Window<A> {
    let theme = session.theme();
    let bar = session.window("menu-bar").row(2).padding_each(10, 4, 10, 0).height(theme.target + 4);
    let gap = session.window("gap").weight(1);
    menus.iter().chain([&gap]).chain(tools).for_each(|part| _ = bar.add(part));
    let divider = session.window("divider").height(1).background(theme.hairline);
    session
        .window("page")
        .column(0)
        .add(&bar)
        .add(&divider)
        .add(&body.weight(1).align(Align::Fill, Align::Fill))
}
