use super::{Context, Document, Selection, Standard};
use crate::toolkit::{Action, Button, Icon, Menu, menu_bar};
use crate::{Gesture, Key, Outcome, Parcel, Session, Window};

/// The bar above a document: Document, Edit and Options, then its own menus, then its tools.
///
/// The keys and gestures of its actions work anywhere on the document, but for those in the
/// [dynamic](Menu::dynamic) part of a menu.
pub struct Menus<D: 'static> {
    session: Session<D>,
    /// Document, Edit, Options and the app's own.
    menus: Vec<Menu<D>>,
    /// The end of Document, after what the app adds to that.
    ending: Menu<D>,
    tools: Vec<Window<D>>,
    is_shown: bool,
}

const DOCUMENT: usize = 0;
const OPTIONS: usize = 2;

impl<D: Document> Menus<D> {
    /// Has the app carry out a standard item. Move, Copy and Delete are enabled as its
    /// [selection](Document::selection) allows, and any other always.
    pub fn handle<R: Outcome>(
        &mut self,
        item: Standard,
        handler: impl Fn(&mut D) -> R + 'static,
    ) -> &mut Self {
        let allows = move |document: &D| match item {
            Standard::Move | Standard::Delete => document.selection() == Selection::Editable,
            Standard::Copy => document.selection() != Selection::None,
            _ => true,
        };
        self.replace(item, Some(item.action(handler).enabled_when(allows)))
    }

    /// Puts any action in the place of a standard item, or with `None` removes that.
    pub fn replace(&mut self, item: Standard, action: Option<Action<D>>) -> &mut Self {
        for menu in self.menus[..=OPTIONS].iter_mut().chain([&mut self.ending]) {
            menu.replace(item.name(), action.as_ref());
        }
        self
    }

    /// Adds a menu. If there is one of its name, its items join that.
    pub fn add(&mut self, menu: Menu<D>) -> &mut Self {
        match self.menus.iter_mut().find(|other| other.name() == menu.name()) {
            Some(same) => *same = same.clone().divider().extended(menu),
            None => self.menus.push(menu),
        }
        self
    }

    /// Adds any window to the tools.
    pub fn tool(&mut self, window: &Window<D>) -> &mut Self {
        self.tools.push(window.clone());
        self
    }

    /// Adds a button to the tools for the action of this name, which is in one of the menus.
    pub fn tool_for(&mut self, name: &str) -> &mut Self {
        let menus = self.menus.iter().chain([&self.ending]);
        let action = menus.flat_map(Menu::actions).find(|action| action.name() == name);
        self.tools.extend(action.map(|action| Button::for_action(&self.session, action).window()));
        self
    }

    /// Starts with the bar hidden, as suits an accessory. A counter-flick or F11 brings it back.
    pub fn hide(&mut self) -> &mut Self {
        self.is_shown = false;
        self
    }

    pub(super) fn standard(context: &Context<D>) -> Self {
        let menus = vec![document_menu(context), edit_menu(context), options_menu(context)];
        let ending = [Standard::Help, Standard::About, Standard::Trash];
        let ending = with_served(Menu::new(""), context, &ending);
        Self { session: Session::clone(context), menus, ending, tools: Vec::new(), is_shown: true }
    }

    pub(super) fn around(mut self, context: &Context<D>, body: &Window<D>) -> Window<D> {
        let is_shown = std::rc::Rc::new(std::cell::Cell::new(self.is_shown));
        let (flipped, followed) = (is_shown.clone(), is_shown.clone());
        let flip = Action::new("Show the menu bar", move |_| flipped.set(!flipped.get()))
            .checked_when(move |_| is_shown.get());
        self.menus[DOCUMENT] = self.menus[DOCUMENT].clone().extended(self.ending);
        self.menus[OPTIONS] = self.menus[OPTIONS]
            .clone()
            .divider()
            .action(flip.key(Key::function(11)).gesture(Gesture::CounterFlick));

        let (shown, tested) = (context.clone(), context.clone());
        let options = Action::new("Options", move |document| shown.show_options(document, None));
        let options = options.enabled_when(move |document: &D| !document.cards(&tested).is_empty());
        let page = menu_bar(&self.session, &self.menus, &self.tools, body);
        page.bind(
            &options.key(Key::new(',').ctrl()).gesture(Gesture::Check).gesture(Gesture::LetterU),
        );
        page.follow(move |_, page| {
            _ = page.children().first().map(|bar| bar.visible(followed.get()))
        })
    }
}

fn served<D: Document>(context: &Context<D>, item: Standard) -> Action<D> {
    let ([run, enabled, checked], id) =
        ([(); 3].map(|()| context.services.clone()), item.service().unwrap_or_default());
    let action =
        item.action(move |_| run.execute(id)).enabled_when(move |_| enabled.find(id).is_some());
    match item {
        Standard::Tab | Standard::KeepRunning => action.checked_when(move |_| {
            checked.find(id).is_some_and(|service| service.is_checked == Some(true))
        }),
        _ => action,
    }
}

fn with_served<D: Document>(menu: Menu<D>, context: &Context<D>, items: &[Standard]) -> Menu<D> {
    items.iter().fold(menu.divider(), |menu, item| menu.action(served(context, *item)))
}

fn document_menu<D: Document>(context: &Context<D>) -> Menu<D> {
    let [marked, reverted, tested, undone, offered] = [(); 5].map(|()| context.clone());
    let menu = Menu::new("Document")
        .action(Standard::Checkpoint.action(move |_| marked.checkpoint()))
        .action(
            Standard::Revert
                .action(move |_| reverted.ask_to_revert())
                .enabled_when(move |_| tested.reverter.can_revert()),
        )
        .action(super::versions::action(context))
        .dynamic(move |_| {
            let context = undone.clone();
            let undo =
                Action::new("Undo the revert", move |_| context.undo_revert()).icon(Icon::UNDO);
            undone.reverter.undoable().map(|_| undo).into_iter().fold(Menu::new(""), Menu::action)
        });
    let menu = with_served(
        menu,
        context,
        &[
            Standard::Rename,
            Standard::Duplicate,
            Standard::SaveAsStationery,
            Standard::Tab,
            Standard::KeepRunning,
        ],
    );
    with_served(menu, context, &[Standard::Print, Standard::Export]).dynamic(move |_| {
        let others = offered
            .services
            .known
            .borrow()
            .clone()
            .into_iter()
            .filter(|service| service.id.contains('.'));
        others.fold(Menu::new(""), |menu, service| {
            let services = offered.services.clone();
            menu.action(Action::new(&service.name, move |_| services.execute(&service.id)))
        })
    })
}

fn edit_menu<D: Document>(context: &Context<D>) -> Menu<D> {
    let [undo, can_undo, redo, can_redo] = [(); 4].map(|()| context.undo.clone());
    let menu = Menu::new("Edit")
        .action(
            Standard::Undo
                .action(move |document: &mut D| undo.travel(document, false))
                .enabled_when(move |_| can_undo.can_undo()),
        )
        .action(
            Standard::Redo
                .action(move |document: &mut D| redo.travel(document, true))
                .enabled_when(move |_| can_redo.can_redo()),
        )
        .divider();
    let (pasted, unhandled) =
        (context.clone(), |item: Standard| item.action(|_| ()).enabled_when(|_| false));
    let paste = Standard::Paste.action(move |_| {
        let context = pasted.clone();
        pasted.paste(&[Parcel::DOCUMENT], move |_, parcel| {
            context.take_in(&parcel, true, |_, _| ()).map(drop)
        })
    });
    let items = [
        unhandled(Standard::Move),
        unhandled(Standard::Copy),
        paste,
        unhandled(Standard::Delete),
        unhandled(Standard::SelectAll),
    ];
    let menu = items.into_iter().fold(menu, Menu::action);
    menu.divider().action(served(context, Standard::Find)).action(served(context, Standard::Spell))
}

fn options_menu<D: Document>(context: &Context<D>) -> Menu<D> {
    let context = context.clone();
    Menu::new("Options").dynamic(move |document: &D| {
        document.cards(&context).iter().fold(Menu::new(""), |menu, card| {
            let (context, name) = (context.clone(), card.name().to_owned());
            menu.action(Action::new(&format!("{name}…"), move |document| {
                context.show_options(document, Some(&name))
            }))
        })
    })
}
