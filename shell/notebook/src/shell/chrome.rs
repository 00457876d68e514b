//! What surrounds every page: the sheet it lies on, the title bar, the tabs and the bookshelf.

use std::cell::RefCell;
use std::rc::Rc;

use quire_protocols::document::ChooseGuest;
use quire_sdk::desk::Desk;
use quire_sdk::objects::Call;
use quire_sdk::toolkit::{Action, Button, Icon, Look, Menu, tab_bar};
use quire_sdk::window::{Kind, Side};
use quire_sdk::{Align, Axis, Flow, Gesture, Key, Session, Window};

use super::pages::{Page, Pages};
use super::{Shell, bookshelf, cork, page_menu, system_menu};

const DESK_MARGIN: u32 = 10;
const PAGE_RADIUS: u32 = 10;
const TITLE_BAR_HEIGHT: u32 = 48;
/// Of each end of the title bar. They are equal, to keep the title in the middle where there is room.
const TITLE_BAR_END: u32 = 160;

/// Each tab's page and name, the current one, and their side.
type Tabs = (Vec<(Page, String)>, Page, Side);

pub struct Chrome {
    session: Session<Shell>,
    pub root: Window<Shell>,
    pub sheet: Window<Shell>,
    pub cork: Window<Shell>,
    pub news: Window<Shell>,
    pub system: Button<Shell>,
    /// The document that waits for the user to choose from the menu of guests.
    pub choosing: Option<Rc<RefCell<Option<Call<ChooseGuest>>>>>,
    title: Window<Shell>,
    number: Window<Shell>,
    close: Button<Shell>,
    body: Window<Shell>,
    book: Window<Shell>,
    /// What is hidden while the page fills the screen, and what shows only then.
    trimmings: [Window<Shell>; 3],
    way_back: Window<Shell>,
    side_sheet: Window<Shell>,
    side_body: Window<Shell>,
    sheets: Window<Shell>,
    tabs: Window<Shell>,
    tabs_shown: Option<Tabs>,
    is_filling: bool,
}

fn sheet(session: &Session<Shell>, class: &str) -> Window<Shell> {
    let sheet = session
        .window(class)
        .column(0)
        .padding_each(0, PAGE_RADIUS - 1, 0, 0)
        .weight(1)
        .shrink_wrap(&[]);
    sheet
        .background(session.theme().paper)
        .border(session.theme().hairline, 1.0)
        .corners(f64::from(PAGE_RADIUS))
}

fn title_bar(session: &Session<Shell>) -> Window<Shell> {
    session.window("title-bar").row(8).padding(10, 4).height(TITLE_BAR_HEIGHT)
}

fn centred(session: &Session<Shell>, class: &str) -> Window<Shell> {
    session.window(class).text_flow(Flow::Line, Align::Centre).weight(1)
}

fn turning_actions() -> [Action<Shell>; 4] {
    let turning = |name, step| {
        Action::new(name, move |shell: &mut Shell| shell.turn_by(step))
            .enabled_when(move |shell| shell.pages.beside(&shell.place.current, step).is_some())
    };
    let retracing = |name, is_forward| {
        let can = move |shell: &Shell| {
            shell
                .place
                .history
                .peek(is_forward, |page| shell.place.may_return_to(&shell.pages, page))
                .is_some()
        };
        Action::new(name, move |shell: &mut Shell| shell.retrace(is_forward)).enabled_when(can)
    };
    [
        turning("Previous page", -1)
            .icon(Icon::PREVIOUS)
            .key(Key::PAGE_UP.alt())
            .gesture(Gesture::FlickRight),
        turning("Next page", 1)
            .icon(Icon::NEXT)
            .key(Key::PAGE_DOWN.alt())
            .gesture(Gesture::FlickLeft),
        retracing("Go back", false).icon(Icon::BACK).key(Key::PAGE_UP.alt().shift()),
        retracing("Go forward", true).icon(Icon::LINK).key(Key::PAGE_DOWN.alt().shift()),
    ]
}

/// The second sheet, and where its page goes.
fn side_sheet(session: &Session<Shell>) -> (Window<Shell>, Window<Shell>) {
    fn page(shell: &Shell) -> Option<Page> {
        shell.place.beside.as_ref().map(|seat| seat.page.clone())
    }
    let title = centred(session, "side-title").font(&session.theme().title).kind(Kind::Heading);
    title.follow(|shell, title| _ = page(shell).map(|page| title.text(shell.pages.title(&page))));
    let take = Button::icon(session, Icon::ZOOM, "Turn to this page")
        .on_press(|shell| _ = page(shell).map(|page| shell.turn(page, None)));
    let close = Button::icon(session, Icon::CLOSE, "Close this sheet")
        .on_press(|shell| shell.put_beside(None));
    let (bar, body) = (
        title_bar(session).add(&take.window()).add(&title).add(&close.window()),
        session.window("side-area").weight(1),
    );
    (sheet(session, "side-sheet").visible(false).add(&bar).add(&body), body)
}

impl Chrome {
    pub fn new(desk: &Desk<Shell>) -> Self {
        let (session, theme) = (desk.session(), desk.session().theme());
        let (title, number) = (
            centred(session, "title").font(&theme.title).kind(Kind::Heading),
            centred(session, "page-number"),
        );
        let actions = turning_actions();
        let [previous, next, back, forward] =
            actions.each_ref().map(|action| Button::for_action(session, action));
        let can_go_forward = actions[3].clone();
        forward
            .window()
            .follow(move |shell, button| _ = button.visible(can_go_forward.is_enabled(shell)));
        let close =
            Button::icon(session, Icon::CLOSE, "Close").on_press(Shell::close_current_program);
        let system = Button::icon(session, Icon::POWER, "System").on_press(system_menu::open);
        let more = Menu::new("Page")
            .dynamic(page_menu::for_current)
            .attach(session, &Button::icon(session, Icon::MORE, "Page"));

        let end = |parts: &[Window<Shell>]| {
            parts.iter().fold(
                session.window("title-bar-end").row(0).limit(Axis::X, TITLE_BAR_END, u32::MAX),
                |end, part| end.add(part),
            )
        };
        let start = end(&[system.window(), close.window(), back.window(), forward.window()]);
        let bar = title_bar(session).add(&start).add(&title).on_geometry(move |_, bar| {
            let is_cramped = bar.width < 4 * TITLE_BAR_END;
            start.limit(Axis::X, if is_cramped { 0 } else { TITLE_BAR_END }, u32::MAX);
        });
        bar.add(&end(&[
            more.window(),
            previous.repeating().window(),
            number.clone(),
            next.repeating().window(),
        ]));
        actions.iter().for_each(|action| _ = bar.bind(action));
        title.help("Flick left or right here to turn the page. Draw a circle to rename it, or tap twice to float it.");
        title.on_gesture(Gesture::Circle, |shell, _| {
            let outcome =
                shell.place.current.clone().id().map(|id| shell.serve("rename", id)).transpose();
            shell.report(outcome);
        });
        title.on_gesture(Gesture::DoubleTap, |shell, _| {
            shell.float(&shell.place.current.clone(), None)
        });
        title.on_gesture(Gesture::FlickUp, |shell, _| shell.chrome.fill_screen(true));

        let (body, cork) =
            (session.window("page-area").weight(1), session.window("cork-margin").column(0));
        body.on_geometry(|shell, geometry| {
            shell.desk.set_program_size(geometry.width, geometry.height)
        });
        let page = session.window("page-and-margin").column(0).weight(1).add(&body).add(&cork);
        cork::catch(&page);
        let (sheet, (side_sheet, side_body)) =
            (sheet(session, "sheet").add(&bar).add(&page), side_sheet(session));

        // The tabs overlap the sheet's border, so that the current one is of a piece with it.
        let (sheets, tabs) = (
            session.window("sheet-room"),
            session.window("tab-room").padding(0, TITLE_BAR_HEIGHT - 4),
        );
        let book = session.window("book").weight(1).add(&sheets).add(&tabs);
        let (root, shelf) =
            (session.window("notebook").background(theme.desk), bookshelf::window(session));
        let way_back = Button::icon(session, Icon::ZOOM, "Leave full screen")
            .look(Look::Plain)
            .on_press(|shell| shell.chrome.fill_screen(false));
        let way_back = session
            .window("corner")
            .padding(6, 6)
            .align(Align::Max, Align::Min)
            .visible(false)
            .add(&way_back.window());
        root.add(&session.window("desktop").column(0).add(&book).add(&shelf)).add(&way_back);
        let news = session.window("news-room").padding(16, 84).align(Align::Centre, Align::Min);
        root.add(&news.input(quire_sdk::window::Input::Transparent, true));
        root.on_key(Key::HOME.alt(), |shell| shell.turn(Page::Contents, None));
        root.on_key(Key::function(11).alt(), |shell| {
            shell.chrome.fill_screen(!shell.chrome.is_filling)
        });
        desk.set_root(&root);
        let (session, trimmings) = (session.clone(), [bar, tabs.clone(), shelf]);
        let (choosing, tabs_shown, is_filling) = Default::default();
        Self {
            session,
            root,
            sheet,
            cork,
            system,
            choosing,
            title,
            number,
            close,
            news,
            body,
            book,
            trimmings,
            way_back,
            side_sheet,
            side_body,
            sheets,
            tabs,
            tabs_shown,
            is_filling,
        }
    }

    pub fn set_body(&self, body: &Window<Shell>) {
        self.body.remove_children().add(body);
    }

    pub fn set_beside(&self, body: Option<&Window<Shell>>) {
        self.side_sheet.visible(body.is_some());
        self.side_body.remove_children();
        body.map(|body| self.side_body.add(body));
    }

    pub fn fill_screen(&mut self, is_filling: bool) {
        self.is_filling = is_filling;
        self.arrange();
    }

    /// Makes the title bar and the tabs those of `page`.
    pub fn describe(&mut self, pages: &Pages, page: &Page) {
        self.title.text(pages.title(page));
        self.number.text(&pages.number(page).map(|number| number.to_string()).unwrap_or_default());
        self.close.window().visible(pages.program_on(page).is_some());
        self.show_tabs(pages, page);
        self.arrange();
    }

    /// The current page lies by the tabs; on an upright screen, above the other.
    fn arrange(&self) {
        let environment = self.session.environment();
        let (is_left, is_wide) =
            (environment.is_left_handed, environment.size.0 >= environment.size.1);
        let (margin, breadth) =
            if self.is_filling { (0, 0) } else { (DESK_MARGIN, self.session.theme().target) };
        self.trimmings.iter().for_each(|trimming| _ = trimming.visible(!self.is_filling));
        self.way_back.visible(self.is_filling);
        self.book.padding_each(margin, 0, margin, margin);
        self.sheet
            .padding_each(0, margin.min(PAGE_RADIUS - 1), 0, 0)
            .corners(f64::from(margin.min(PAGE_RADIUS)));
        self.sheet.border(self.session.theme().hairline, margin.min(1).into());
        self.sheets.padding_each(breadth * u32::from(is_left), 0, breadth * u32::from(!is_left), 0);
        let _ =
            if is_wide { self.sheets.row(DESK_MARGIN) } else { self.sheets.column(DESK_MARGIN) };
        let order = if is_wide && !is_left {
            [&self.side_sheet, &self.sheet]
        } else {
            [&self.sheet, &self.side_sheet]
        };
        if !self.sheets.children().iter().eq(order) {
            order.into_iter().for_each(|sheet| _ = self.sheets.add(sheet));
        }
    }

    fn show_tabs(&mut self, pages: &Pages, page: &Page) {
        let tabbed = pages.catalog.entries().iter().filter(|entry| entry.has_tab());
        let tabbed =
            tabbed.map(|entry| (Page::Document(entry.id.clone()), entry.attributes.name.clone()));
        let running = pages.loose_programs().map(|program| Page::Program(program.handle));
        let running = running.map(|page| (page.clone(), pages.title(&page).to_owned()));
        let contents = (Page::Contents, "Contents".to_owned());
        let all: Vec<_> = [contents].into_iter().chain(tabbed).chain(running).collect();
        let current =
            page.id().and_then(|id| pages.catalog.lineage(id).find(|entry| entry.has_tab()));
        let current = current.map_or(page.clone(), |entry| Page::Document(entry.id.clone()));
        let is_left = self.session.environment().is_left_handed;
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
        for (tab, (page, _)) in
            tabs.window().children().iter().flat_map(Window::children).zip(wanted.0)
        {
            tab.on_drop(move |shell, dropped| {
                Ok(!matches!(page, Page::Program(_))
                    && shell.file_parcel(&dropped.parcel, super::filing::Filing::into(page.id())))
            });
        }
        self.tabs
            .remove_children()
            .add(&tabs.window())
            .align(if is_left { Align::Min } else { Align::Max }, Align::Fill);
    }
}
