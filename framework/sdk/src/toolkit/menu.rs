use std::cell::RefCell;
use std::rc::Rc;

use quire_imagepoint::{Color, DrawingContext, Path};

use super::theme::THEME;
use super::{Action, Button, Icon, Look};
use crate::window::{Condition, Kind, Placement, WeakWindow};
use crate::{Axis, Key, Session, Window};

/// A list of actions that pops up. Its windows are made each time, so they are never out of date.
pub struct Menu<A> {
    name: String,
    entries: Vec<Entry<A>>,
}

type Made<A, T> = Rc<dyn Fn(&A) -> T>;

enum Entry<A> {
    Action(Action<A>),
    Divider,
    Submenu(Menu<A>),
    Dynamic(Made<A, Menu<A>>),
    Window(Made<A, Window<A>>),
}

impl<A> Clone for Menu<A> {
    fn clone(&self) -> Self {
        let copy = |entry: &Entry<A>| match entry {
            Entry::Action(action) => Entry::Action(action.clone()),
            Entry::Divider => Entry::Divider,
            Entry::Submenu(menu) => Entry::Submenu(menu.clone()),
            Entry::Dynamic(make) => Entry::Dynamic(make.clone()),
            Entry::Window(make) => Entry::Window(make.clone()),
        };
        Self { name: self.name.clone(), entries: self.entries.iter().map(copy).collect() }
    }
}

impl<A: 'static> Menu<A> {
    /// A menu with no items.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), entries: Vec::new() }
    }

    /// With one more item. Choosing it closes the menu, and then performs the action.
    pub fn action(self, action: Action<A>) -> Self {
        self.with(Entry::Action(action))
    }

    /// With a line between the items before and after. None is doubled, or ends the menu.
    pub fn divider(self) -> Self {
        self.with(Entry::Divider)
    }

    /// With an item that pulls another menu out to the side.
    pub fn submenu(self, menu: Self) -> Self {
        self.with(Entry::Submenu(menu))
    }

    /// With the items of whatever menu `make` gives, each time that this one opens.
    pub fn dynamic(self, make: impl Fn(&A) -> Self + 'static) -> Self {
        self.with(Entry::Dynamic(Rc::new(make)))
    }

    /// With any window as an item, made each time that the menu opens.
    pub fn window(self, make: impl Fn(&A) -> Window<A> + 'static) -> Self {
        self.with(Entry::Window(Rc::new(make)))
    }

    /// With all the items of another menu.
    pub fn extended(mut self, other: Self) -> Self {
        self.entries.extend(other.entries);
        self
    }

    /// What it is called.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Puts `action` in place of the item called `name`, or with `None` removes that.
    pub fn replace(&mut self, name: &str, action: Option<&Action<A>>) {
        self.entries.retain_mut(|entry| match entry {
            Entry::Action(old) if old.name == name => {
                action.map(|new| *old = new.clone()).is_some()
            }
            _ => true,
        });
    }

    /// Its actions and those of its submenus, but for the dynamic ones.
    pub fn actions(&self) -> Vec<&Action<A>> {
        let each = self.entries.iter().flat_map(|entry| match entry {
            Entry::Action(action) => vec![action],
            Entry::Submenu(menu) => menu.actions(),
            _ => Vec::new(),
        });
        each.collect()
    }

    /// A button with the menu's name, that pops it up.
    pub fn button(&self, session: &Session<A>) -> Button<A> {
        self.attach(session, &Button::text(session, &self.name))
    }

    /// Has a button pop the menu up.
    pub fn attach(&self, session: &Session<A>, button: &Button<A>) -> Button<A> {
        let (menu, session) = (self.clone(), session.clone());
        let anchor = button.window().condition(Condition::HasMenu, true).downgrade();
        button.on_press(move |app| {
            _ = anchor.upgrade().map(|anchor| menu.pop_up(&session, app, &anchor, Placement::Below))
        })
    }

    /// Shows the menu by `anchor`, until the user chooses from it or presses elsewhere.
    pub fn pop_up(&self, session: &Session<A>, app: &A, anchor: &Window<A>, placement: Placement) {
        self.open(session, app, None).pop_up(anchor, placement);
    }

    fn with(mut self, entry: Entry<A>) -> Self {
        self.entries.push(entry);
        self
    }

    fn flattened(&self, app: &A) -> Vec<Entry<A>> {
        let each = self.clone().entries.into_iter().flat_map(|entry| match entry {
            Entry::Dynamic(make) => make(app).flattened(app),
            other => vec![other],
        });
        each.collect()
    }

    /// Closing `outermost` takes all its submenus with it.
    fn open(&self, session: &Session<A>, app: &A, outermost: Option<&WeakWindow<A>>) -> Window<A> {
        let items = session.window("items").column(0);
        let popup = session.window("menu").label(&self.name).kind(Kind::Menu).raised();
        popup.scrolling(&[Axis::Y]).padding(5, 5).limit(Axis::X, 200, 440).add(&items);
        let (itself, outermost) =
            (popup.downgrade(), outermost.cloned().unwrap_or(popup.downgrade()));
        let close = move |_: &mut A| _ = itself.upgrade().inspect(Window::extract);
        popup.on_key(Key::ESCAPE, close.clone());

        let opened = Opened { session: session.clone(), outermost, submenu: Rc::default() };
        let entries = self.flattened(app);
        let groups = entries
            .split(|entry| matches!(entry, Entry::Divider))
            .filter(|group| !group.is_empty());
        for (index, group) in groups.enumerate() {
            if index > 0 {
                items.add(&session.window("gap").padding(10, 4).add(&super::divider(session)));
            }
            for window in group.iter().filter_map(|entry| opened.item(app, entry)) {
                let close = close.clone();
                items.add(
                    &window
                        .on_typing(move |app, key, _| _ = (key == Key::LEFT).then(|| close(app))),
                );
            }
        }
        if items.children().is_empty() {
            items.add(
                &super::label(session, "Nothing here").text_color(THEME.faint).padding(12, 10),
            );
        }
        popup
    }
}

struct Opened<A> {
    session: Session<A>,
    outermost: WeakWindow<A>,
    submenu: Rc<RefCell<Option<WeakWindow<A>>>>,
}

impl<A: 'static> Opened<A> {
    fn item(&self, app: &A, entry: &Entry<A>) -> Option<Window<A>> {
        let (session, outermost) = (&self.session, self.outermost.clone());
        match entry {
            Entry::Window(make) => Some(make(app)),
            Entry::Action(action) => {
                let icon = action
                    .is_checked(app)
                    .map_or(action.icon, |is_on| is_on.then_some(Icon::CHECK));
                let key = action.keys.first().map(|key| {
                    super::label(session, &key.to_string())
                        .font(&THEME.small)
                        .text_color(THEME.faint)
                });
                let button = self.row(
                    icon,
                    &action.name,
                    action.swatch.map(|color| swatch(session, color)).or(key),
                );
                Some(
                    button
                        .on_press(move |_| _ = outermost.upgrade().inspect(Window::extract))
                        .performing(action)
                        .window(),
                )
            }
            Entry::Submenu(menu) => {
                let button =
                    self.row(None, &menu.name, Some(Icon::NEXT.window(session, THEME.faint)));
                let anchor = button.window().condition(Condition::HasMenu, true).downgrade();
                let (menu, session, submenu) =
                    (menu.clone(), session.clone(), self.submenu.clone());
                let pull = move |app: &mut A| {
                    let popup = menu.open(&session, app, Some(&outermost));
                    submenu
                        .replace(Some(popup.downgrade()))
                        .and_then(|old| old.upgrade())
                        .inspect(Window::extract);
                    anchor.upgrade().inspect(|anchor| popup.pop_up(anchor, Placement::Beside));
                };
                let by_key = pull.clone();
                Some(
                    button
                        .on_press(pull)
                        .window()
                        .on_typing(move |app, key, _| _ = (key == Key::RIGHT).then(|| by_key(app))),
                )
            }
            Entry::Divider | Entry::Dynamic(_) => None,
        }
    }

    fn row(&self, icon: Option<Icon>, text: &str, end: Option<Window<A>>) -> Button<A> {
        let (picture, words) = (
            self.session.window("icon").width(24).origin(crate::Origin::Centre),
            super::label(&self.session, text),
        );
        let row = self.session.window("menu-item").label(text).row(10).padding_each(10, 0, 10, 0);
        row.add(&picture).add(&words.weight(1).padding_each(0, 0, 14, 0));
        end.map(|end| row.add(&end));
        let button = Button::around(&self.session, &row).look(Look::Row);
        row.kind(Kind::MenuItem);
        button.face().tint_text(&words);
        icon.inspect(|icon| button.face().tint_icon(&picture, *icon));
        button
    }
}

fn swatch<A: 'static>(session: &Session<A>, color: Color) -> Window<A> {
    let mut dc = DrawingContext::new();
    dc.set_color(THEME.track).fill(Path::circle((0.0, 0.0), 9.0));
    dc.set_color(color).fill(Path::circle((0.0, 0.0), 8.0));
    session.window("swatch").width(24).origin(crate::Origin::Centre).draw(&dc.finish())
}
