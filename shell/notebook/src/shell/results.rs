//! Searching the whole notebook, from the contents page.

use std::ops::Range;
use std::rc::Rc;

use quire_sdk::search::Target;
use quire_sdk::toolkit::{Button, Field, Icon, List, label};
use quire_sdk::{Align, Key, Session, Window};

use super::pages::Page;
use super::{Shell, placeholders};
use crate::search::fold;

const MOST_RESULTS: usize = 500;
const MOST_PER_DOCUMENT: usize = 20;

struct Found {
    id: String,
    /// None where it is the name that matches.
    target: Option<Target>,
    quote: String,
    marked: Range<usize>,
}

/// The field, which outlasts each listing, and what it has found.
pub struct Search {
    pub bar: Window<Shell>,
    pub results: Window<Shell>,
    field: Field<Shell>,
    is_prepared: bool,
    /// The listing that it was last on.
    listing: Page,
}

impl Search {
    pub fn new(session: &Session<Shell>) -> Self {
        let field =
            Field::new(session, "Find in the notebook").placeholder("Write or type to find");
        field.on_edit(|shell: &mut Shell, _| shell.search());
        // The index loads while the first word is being written.
        field.on_focus(Shell::expect_search).paper().on_ink(|shell, _| shell.expect_search());
        let clear = Button::icon(session, Icon::CLOSE, "End the search").key(Key::ESCAPE).on_press(
            |shell| {
                shell.search.field.text("");
                shell.show_results();
            },
        );
        clear
            .window()
            .align(Align::Fill, Align::Max)
            .follow(|shell, clear| _ = clear.visible(shell.search.is_active()));
        let glass =
            Icon::FIND.window(session, session.theme().faint).height(session.theme().target);
        let bar = session.window("search-bar").row(8).padding_each(22, 0, 16, 10);
        bar.add(&glass.align(Align::Fill, Align::Max))
            .add(&field.window().weight(1))
            .add(&clear.window());
        let results = session.window("results").visible(false);
        Self { bar, results, field, is_prepared: false, listing: Page::Contents }
    }

    pub fn is_active(&self) -> bool {
        !self.field.current_text().trim().is_empty()
    }

    pub fn focus(&self) {
        self.field.select_all().focus();
    }

    /// Documents may have changed, so the next search reads them again. The results are still there
    /// for one who comes back from them.
    pub fn enter(&mut self, listing: &Page) {
        self.is_prepared = false;
        if std::mem::replace(&mut self.listing, listing.clone()) != *listing {
            self.field.text("");
        }
    }

    pub fn leave(&self) {
        self.field.blur();
    }
}

impl Shell {
    pub(super) fn search(&mut self) -> quire_sdk::Result<()> {
        if self.search.is_active() {
            self.expect_search()?;
        }
        self.show_results();
        Ok(())
    }

    fn expect_search(&mut self) -> quire_sdk::Result<()> {
        match std::mem::replace(&mut self.search.is_prepared, true) {
            true => Ok(()),
            false => self.prepare_search(),
        }
    }

    pub(super) fn show_results(&mut self) {
        let (session, results) = (self.desk.session(), self.search.results.remove_children());
        if !self.search.is_active() {
            results.visible(false);
            return;
        }
        let found: Rc<[Found]> =
            self.matches(&fold(self.search.field.current_text().trim())).into();
        let (count, shown) = (found.len(), found.clone());
        let list = List::new(
            session,
            "Results",
            move |_| count,
            move |shell, index| row(shell, &shown[index]),
        );
        list.item_size(None, 58).on_pick(move |shell, index| {
            shell.visit(&found[index].id, found[index].target.clone(), |_, _| ())
        });
        results.visible(true).add(&match (count, self.index.is_reading()) {
            (0, true) => placeholders::notice(
                session,
                "Looking…",
                "Handwriting that is new is still being read.",
            ),
            (0, false) => placeholders::notice(
                session,
                "Nothing was found",
                "Names, text, PDF files and handwriting were searched.",
            ),
            _ => list.window(),
        });
    }

    /// Names come first.
    fn matches(&self, query: &str) -> Vec<Found> {
        let entries =
            || self.pages.catalog.entries().iter().filter(|entry| entry.attributes.link.is_none());
        let named = entries().filter(|entry| fold(&entry.attributes.name).contains(query));
        let named = named.map(|entry| Found {
            id: entry.id.clone(),
            target: None,
            quote: String::new(),
            marked: 0..0,
        });
        let words: Vec<_> = query.split_whitespace().map(memchr::memmem::Finder::new).collect();
        let likely = entries().filter_map(|entry| {
            Some((entry, self.index.summary(&entry.id).filter(|summary| summary.has_all(&words))?))
        });
        let inside = likely.flat_map(|(entry, summary)| {
            let hits =
                summary.pieces().iter().flat_map(|piece| piece.hits(query)).take(MOST_PER_DOCUMENT);
            hits.map(|hit| Found {
                id: entry.id.clone(),
                target: Some(hit.target),
                quote: hit.quote,
                marked: hit.marked,
            })
        });
        named.chain(inside).take(MOST_RESULTS).collect()
    }
}

fn row(shell: &Shell, found: &Found) -> Window<Shell> {
    let (session, theme, pages) =
        (shell.desk.session(), shell.desk.session().theme(), &shell.pages);
    let (page, holder) =
        (Page::Document(found.id.clone()), pages.page_holding(&found.id).unwrap_or(Page::Contents));
    let name = if page == holder {
        pages.title(&page).to_owned()
    } else {
        format!("{}, in {}", pages.title(&page), pages.title(&holder))
    };
    let icon = match found.target {
        Some(Target::Ink { .. }) => Icon::PEN,
        _ => pages.entry(&page).map_or(Icon::PROGRAM, |entry| shell.apps.icon_of(entry)),
    };
    let words = session
        .window("words")
        .column(2)
        .weight(1)
        .align(Align::Fill, Align::Centre)
        .add(&label(session, &name));
    words.add(
        &label(session, &found.quote)
            .font(&theme.small)
            .text_color(theme.faint)
            .caret(Some((found.marked.start, found.marked.end)))
            .visible(!found.quote.is_empty()),
    );
    let number =
        label(session, &pages.number(&holder).map(|number| number.to_string()).unwrap_or_default());
    let row = session.window("result").label(&name).row(12).padding_each(16, 0, 26, 0);
    row.add(&icon.window(session, theme.ink)).add(&words).add(&number)
}
