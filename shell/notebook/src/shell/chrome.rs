//! What surrounds every page: the sheet it lies on, the title bar, the tabs and the cork margin.

use quire_sdk::desk::Desk;
use quire_sdk::toolkit::{Action, Button, Icon, divider, tab_bar, tool_bar};
use quire_sdk::window::{Placement, Side};
use quire_sdk::{Align, Axis, Flow, Gesture, Key, Session, Window};

use super::installed::Apps;
use super::pages::{Page, Pages};
use super::{Shell, bookshelf, creating, system_menu};

const DESK_MARGIN: u32 = 10;
const PAGE_RADIUS: u32 = 10;
const TITLE_BAR_HEIGHT: u32 = 48;
/// Of each end of the title bar. They are equal, to keep the title in the middle.
const TITLE_BAR_END: u32 = 124;

/// Each tab's page and name, the current one, and their side.
type Tabs = (Vec<(Page, String)>, Page, Side);

pub struct Chrome {
    session: Session<Shell>,
    pub root: Window<Shell>,
    pub system: Button<Shell>,
    title: Window<Shell>,
    number: Window<Shell>,
    close: Button<Shell>,
    body: Window<Shell>,
    cork: Window<Shell>,
    sheet_room: Window<Shell>,
    tabs: Window<Shell>,
    tabs_shown: Option<Tabs>,
}

impl Chrome {
    pub fn new(desk: &Desk<Shell>) -> Self {
        let (session, theme) = (desk.session(), desk.session().theme());
        let centred = |class| session.window(class).text_flow(Flow::Line, Align::Centre).weight(1);
        let (title, number) = (
            centred("title").font(&theme.title).kind(quire_sdk::window::Kind::Heading),
            centred("page-number"),
        );
        let turning = |name, step| {
            let action = Action::new(name, move |shell: &mut Shell| shell.turn_by(step));
            action
                .enabled_when(move |shell| shell.pages.beside(&shell.place.current, step).is_some())
        };
        let previous = turning("Previous page", -1)
            .icon(Icon::PREVIOUS)
            .key(Key::PAGE_UP.alt())
            .gesture(Gesture::FlickRight);
        let next = turning("Next page", 1)
            .icon(Icon::NEXT)
            .key(Key::PAGE_DOWN.alt())
            .gesture(Gesture::FlickLeft);
        let close = Button::icon(session, Icon::CLOSE, "Close").on_press(|shell| {
            if let Page::Program(handle) = shell.place.current {
                shell.desk.close_program(handle);
            }
        });
        let system = Button::icon(session, Icon::POWER, "System").on_press(system_menu::open);

        let end = || session.window("title-bar-end").row(0).width(TITLE_BAR_END);
        let arrow = |action| Button::for_action(session, action).repeating().window();
        let title_bar = session.window("title-bar").row(8).padding(10, 4).height(TITLE_BAR_HEIGHT);
        title_bar.add(&end().add(&system.window()).add(&close.window())).add(&title);
        title_bar.add(&end().add(&arrow(&previous)).add(&number).add(&arrow(&next)));
        title_bar.bind(&previous).bind(&next);
        title.help("Flick left or right here to turn the page. Draw a circle to rename it.");
        title.on_gesture(Gesture::Circle, |shell, _| {
            let outcome =
                shell.place.current.clone().id().map(|id| shell.serve("rename", id)).transpose();
            shell.report(outcome);
        });

        let (body, cork) =
            (session.window("page-area").weight(1), session.window("cork-margin").column(0));
        body.on_geometry(|shell, geometry| {
            shell.desk.set_program_size(geometry.width, geometry.height)
        });
        let itself = body.downgrade();
        body.on_gesture(Gesture::DoubleCaret, move |shell, drawn| {
            let menu = creating::blank_menu(shell, shell.place.current.id());
            itself.upgrade().inspect(|body| {
                menu.pop_up(shell.desk.session(), shell, body, Placement::At(drawn.hot_point))
            });
        });
        let sheet = session
            .window("sheet")
            .column(0)
            .padding_each(0, PAGE_RADIUS - 1, 0, 0)
            .add(&title_bar)
            .add(&body)
            .add(&cork);
        sheet.background(theme.paper).border(theme.hairline, 1.0).corners(f64::from(PAGE_RADIUS));

        // The tabs overlap the sheet's border, so that the current one is of a piece with it.
        let (sheet_room, tabs) = (
            session.window("sheet-room").add(&sheet),
            session.window("tab-room").padding(0, TITLE_BAR_HEIGHT - 4),
        );
        let book = session
            .window("book")
            .padding_each(DESK_MARGIN, 0, DESK_MARGIN, DESK_MARGIN)
            .weight(1)
            .add(&sheet_room)
            .add(&tabs);
        let root = session.window("notebook").background(theme.desk);
        root.add(&session.window("desktop").column(0).add(&book).add(&bookshelf::window(session)));
        root.on_key(Key::HOME.alt(), |shell| shell.turn(Page::Contents, None));
        desk.set_root(&root);
        Self {
            session: session.clone(),
            root,
            system,
            title,
            number,
            close,
            body,
            cork,
            sheet_room,
            tabs,
            tabs_shown: None,
        }
    }

    pub fn set_body(&self, body: &Window<Shell>) {
        self.body.remove_children().add(body);
    }

    /// Makes the title bar, the tabs and the cork margin those of `page`.
    pub fn describe(&mut self, pages: &Pages, apps: &Apps, page: &Page) {
        self.title.text(pages.title(page));
        self.number.text(&pages.number(page).map(|number| number.to_string()).unwrap_or_default());
        self.close.window().visible(matches!(page, Page::Program(_)));
        self.show_tabs(pages, page);

        let embedded = pages.catalog.children(page.id()).filter(|entry| entry.page.is_none());
        let buttons: Vec<_> = embedded
            .map(|entry| {
                let (button, id) = (
                    Button::captioned(
                        &self.session,
                        apps.icon_of(entry),
                        &entry.attributes.name,
                        Axis::X,
                    ),
                    entry.id.clone(),
                );
                button.on_press(move |shell| shell.float(&id, None)).window().limit(Axis::X, 0, 240)
            })
            .collect();
        self.cork.remove_children().visible(!buttons.is_empty());
        self.cork.add(&divider(&self.session)).add(&tool_bar(&self.session, &buttons));
    }

    fn show_tabs(&mut self, pages: &Pages, page: &Page) {
        let tabbed = pages.catalog.entries().iter().filter(|entry| entry.has_tab());
        let tabbed =
            tabbed.map(|entry| (Page::Document(entry.id.clone()), entry.attributes.name.clone()));
        let all: Vec<_> =
            [(Page::Contents, "Contents".to_owned())].into_iter().chain(tabbed).collect();
        let current =
            page.id().and_then(|id| pages.catalog.lineage(id).find(|entry| entry.has_tab()));
        let current = current.map_or(page.clone(), |entry| Page::Document(entry.id.clone()));
        let (is_left, breadth) =
            (self.session.environment().is_left_handed, self.session.theme().target);
        let wanted = (all, current, if is_left { Side::Left } else { Side::Right });
        if self.tabs_shown.replace(wanted.clone()).as_ref() == Some(&wanted) {
            return;
        }
        let items: Vec<_> =
            wanted.0.iter().map(|(page, name)| (page.clone(), name.as_str())).collect();
        let tabs = tab_bar(&self.session, wanted.2, wanted.1, &items).on_change(|shell, page| {
            // The bar now shows the tab that was tapped, which need not stay the current one.
            shell.chrome.tabs_shown = None;
            shell.turn(page, None)
        });
        self.tabs
            .remove_children()
            .add(&tabs.window())
            .align(if is_left { Align::Min } else { Align::Max }, Align::Fill);
        self.sheet_room.padding_each(
            breadth * u32::from(is_left),
            0,
            breadth * u32::from(!is_left),
            0,
        );
    }
}
