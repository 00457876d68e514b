//! What surrounds every page: the sheet it lies on, the title bar and the tabs.

use quire_sdk::desk::Desk;
use quire_sdk::imagepoint::Corners;
use quire_sdk::toolkit::{Banner, Button, Icon};
use quire_sdk::{Align, Axis, Flow, Key, Phase, Session, Window};

use super::Shell;
use super::pages::{Page, Pages};

const DESK_MARGIN: u32 = 10;
const PAGE_RADIUS: u32 = 10;
const TITLE_BAR_HEIGHT: u32 = 48;
/// Of each end of the title bar. They are equal, to keep the title in the middle.
const TITLE_BAR_END: u32 = 124;

pub struct Chrome {
    session: Session<Shell>,
    pub root: Window<Shell>,
    pub system: Button<Shell>,
    title: Window<Shell>,
    number: Window<Shell>,
    previous: Button<Shell>,
    next: Button<Shell>,
    close: Button<Shell>,
    body: Window<Shell>,
    tabs: Window<Shell>,
    /// What the tabs show: each one's page and name, and the current one.
    tabs_shown: (Vec<(Page, String)>, Option<Page>),
    pub banner: Banner<Shell>,
}

impl Chrome {
    pub fn new(desk: &Desk<Shell>) -> Self {
        let (session, theme) = (desk.session(), desk.session().theme());
        let centred = |class| {
            session
                .window(class)
                .text_color(theme.ink)
                .text_flow(Flow::Line, Align::Centre)
                .weight(1)
        };
        let (title, number) =
            (centred("title").font(&theme.title), centred("page-number").font(&theme.body));
        let turner = |icon, label, key: Key, step| {
            Button::icon(session, icon, label)
                .on_press_or_key(key.alt(), move |shell: &mut Shell| shell.turn_by(step))
        };
        let previous = turner(Icon::PREVIOUS, "Previous page", Key::PAGE_UP, -1);
        let next = turner(Icon::NEXT, "Next page", Key::PAGE_DOWN, 1);
        let close = Button::icon(session, Icon::CLOSE, "Close").on_press(|shell| {
            if let Page::Program(handle) = shell.place.current {
                shell.desk.close_program(handle);
            }
        });
        let end = || session.window("title-bar-end").row(0).width(TITLE_BAR_END);
        let title_bar = session.window("title-bar").row(8).padding(10, 4).height(TITLE_BAR_HEIGHT);
        let system =
            Button::icon(session, Icon::SETTINGS, "System").on_press(super::system_menu::open);
        title_bar.add(&end().add(&system.window()).add(&close.window())).add(&title);
        title_bar.add(&end().add(&previous.window()).add(&number).add(&next.window()));

        let body = session.window("page-area").weight(1);
        body.on_geometry(|shell, geometry| {
            shell.desk.set_program_size(geometry.width, geometry.height)
        });
        let sheet = session
            .window("sheet")
            .column(0)
            .padding_each(0, PAGE_RADIUS - 1, 0, 0)
            .add(&title_bar)
            .add(&body);
        sheet.background(theme.paper).border(theme.hairline, 1.0).corners(f64::from(PAGE_RADIUS));

        // The tabs overlap the sheet's border, so that the current one is of a piece with it.
        let tabs = session.window("tabs").column(4).align(Align::Fill, Align::Max);
        let tab_strip =
            session.window("tab-strip").scrolling(&[Axis::Y]).add(&tabs).width(theme.target + 1);
        tab_strip.align(Align::Max, Align::Fill).padding(0, TITLE_BAR_HEIGHT - 4);
        let banner = Banner::new(session);
        let book = session.window("book").padding(DESK_MARGIN, DESK_MARGIN);
        book.add(&session.window("sheet-room").padding_each(0, 0, theme.target, 0).add(&sheet));
        book.add(&tab_strip).add(&banner.window());
        let root = session.window("notebook").background(theme.desk).add(&book);
        root.on_key(Key::HOME.alt(), |shell| shell.turn(Page::Contents, None));
        desk.set_root(&root);

        let (session, tabs_shown) = (session.clone(), Default::default());
        Self {
            session,
            root,
            system,
            title,
            number,
            previous,
            next,
            close,
            body,
            tabs,
            tabs_shown,
            banner,
        }
    }

    pub fn set_body(&self, body: &Window<Shell>) {
        self.body.remove_children().add(body);
    }

    /// Makes the title bar and tabs those of `page`.
    pub fn describe(&mut self, pages: &Pages, page: &Page) {
        self.title.text(pages.title(page));
        self.number.text(&pages.number(page).map(|number| number.to_string()).unwrap_or_default());
        self.previous.enabled(pages.beside(page, -1).is_some());
        self.next.enabled(pages.beside(page, 1).is_some());
        self.close.window().visible(matches!(page, Page::Program(_)));

        let sections =
            pages.catalog.entries().iter().filter(|entry| entry.depth == 0 && entry.is_section());
        let sections =
            sections.map(|entry| (Page::Document(entry.id.clone()), entry.attributes.name.clone()));
        let current = match page {
            Page::Document(id) => {
                pages.catalog.outermost(id).map(|entry| Page::Document(entry.id.clone()))
            }
            other => Some(other.clone()),
        };
        let wanted = (
            [(Page::Contents, "Contents".to_owned())].into_iter().chain(sections).collect(),
            current,
        );
        if self.tabs_shown != wanted {
            self.tabs_shown = wanted;
            self.tabs.remove_children();
            for (page, name) in &self.tabs_shown.0 {
                self.tabs.add(&self.tab(
                    page.clone(),
                    name,
                    Some(page) == self.tabs_shown.1.as_ref(),
                ));
            }
        }
    }

    fn tab(&self, page: Page, name: &str, is_current: bool) -> Window<Shell> {
        let (theme, radius) = (self.session.theme(), f64::from(PAGE_RADIUS));
        let face = self
            .session
            .window("label")
            .text(name)
            .text_flow(Flow::Turned, Align::Centre)
            .padding(0, 18);
        face.limit(Axis::Y, 108, 180).corners(Corners([0.0, radius, radius, 0.0]));
        let tab = self.session.window("tab").label(name).add(&face);
        if is_current {
            face.background(theme.paper).font(&theme.strong).text_color(theme.accent);
        } else {
            face.background(theme.tab).font(&theme.body).text_color(theme.ink);
            tab.padding_each(1, 0, 2, 0);
        }
        tab.on_press(move |shell, pointer| {
            if pointer.phase == Phase::Up && pointer.is_inside {
                shell.turn(page.clone(), None);
            }
        })
    }
}

/// A few words in the middle of a page.
pub fn notice(session: &Session<Shell>, heading: &str, explanation: &str) -> Window<Shell> {
    let theme = session.theme();
    let words = |text| session.window("label").text(text).text_flow(Flow::Wrapped, Align::Centre);
    let notice = session.window("notice").column(10).padding(24, 24).limit(Axis::X, 0, 560);
    notice.add(&words(heading).font(&theme.title).text_color(theme.ink));
    notice
        .add(&words(explanation).font(&theme.body).text_color(theme.faint))
        .align(Align::Centre, Align::Centre)
}

/// Stands in for a document that could not start, or has crashed.
pub fn failure(session: &Session<Shell>, reason: &str) -> Window<Shell> {
    let again = Button::text(session, "Open it again").selected(true);
    again.on_press(|shell| shell.turn(shell.place.current.clone(), None));
    notice(session, "This page is not running", reason)
        .add(&again.window().align(Align::Centre, Align::Fill))
}
