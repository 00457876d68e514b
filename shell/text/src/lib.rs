//! Text, the word processor. `docs/text.md` is its manual.
//!
//! A `story` is the text and its journal, an `editor` changes one, `layout` sets one in lines, and
//! `screen` joins those to windows, the pen and the keys.

#[cfg(test)]
mod benchmarks;
mod editor;
mod exchange;
mod layout;
mod print;
mod screen;
mod search;
mod story;

use std::ops::Range;
use std::rc::Rc;
use std::time::Duration;

use editor::Editor;
use layout::{Setter, Viewport};
use quire_sdk::imagepoint::Size;
use quire_sdk::imagepoint::text::Fonts;
use quire_sdk::objects::notebook::{ADDRESS, Describe};
use quire_sdk::search::{Passage, Replacement, Target};
use quire_sdk::storage::Storage;
use quire_sdk::{
    Context, Document, Embedding, Geometry, Menus, Printout, Result, Selection, Window,
};
use screen::{Contact, Guests, Offer, Page};
use serde::{Deserialize, Serialize};

/// Text that is read at length is a little larger than labels are.
const READING_SIZE: f64 = 1.1;
const PATIENCE: Duration = Duration::from_secs(10);

/// How the text was left. Its places are marks.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct View {
    top: Vec<u8>,
    selection: Vec<u8>,
    size: Option<(f64, f64)>,
}

/// A running Text document.
pub struct Text {
    context: Context<Self>,
    editor: Editor,
    fonts: Fonts,
    viewport: Viewport,
    page: Page,
    guests: Guests,
    contact: Contact,
    offer: Offer,
    /// The x that the caret keeps to while it goes up or down.
    goal: Option<f64>,
}

impl Document for Text {
    fn activate(context: &Context<Self>) -> Result<Self> {
        let (mut editor, fonts) = (Editor::open(context.storage())?, layout::system_fonts()?);
        let (view, screen) = (context.storage().view::<View>(), context.expected_size());
        editor.select(editor.story.marked(&view.selection).unwrap_or_default());
        let (width, height) = view.size.unwrap_or((screen.0.into(), screen.1.into()));
        let top = editor.story.marked(&view.top).unwrap_or_default().start;
        let viewport =
            Viewport::new(setter(context, &fonts), Size::new(width, height), &editor.story, top);
        context.on_environment(|text: &mut Self| text.reflow(text.viewport.size()));
        let (page, guests) = (Page::new(context), Guests::new(&editor.story));
        let (context, contact) = (context.clone(), Contact::default());
        let offer = Offer::restored(editor.selection());
        Ok(Self { context, editor, fonts, viewport, page, guests, contact, offer, goal: None })
    }

    fn open(&mut self, context: &Context<Self>) -> Result<Window<Self>> {
        // One that is embedded must not take the keys from its host just by coming into view.
        let question = Describe { id: context.id().to_owned() };
        context.send(ADDRESS, &question, PATIENCE, |text, answer| {
            if answer.is_ok_and(|itself| itself.page.is_some() || itself.is_floating) {
                text.page.focus();
            }
        })?;
        self.show();
        Ok(self.page.window())
    }

    fn close(&mut self) -> Result<()> {
        self.page.candidates.withdraw();
        let (story, top, size) = (&self.editor.story, self.viewport.top(), self.viewport.size());
        let (top, selection) = (story.mark(top..top), story.mark(self.editor.selection()));
        let (view, storage) = (
            View { top, selection, size: Some((size.width, size.height)) },
            self.context.storage(),
        );
        if view == storage.view() { Ok(()) } else { storage.set_view(&view) }
    }

    fn menus(&self, menus: &mut Menus<Self>) {
        screen::fill_menus(&self.context, menus);
    }

    fn selection(&self) -> Selection {
        if self.editor.selection().is_empty() { Selection::None } else { Selection::Editable }
    }

    fn deselect(&mut self) {
        self.select(self.editor.caret()..self.editor.caret());
    }

    fn print(storage: Storage) -> Result<Printout> {
        print::on_a4(&storage)
    }

    fn flow(storage: Storage, page: Size) -> Result<Printout> {
        print::flow(&storage, page, 0.0)
    }

    fn passages(storage: Storage) -> Result<Vec<Passage>> {
        Ok(search::passages(&story::Story::open(&storage)?))
    }

    fn reveal(&mut self, target: &Target) -> Result<bool> {
        let Some(found) = search::locate(&self.editor.story, target) else { return Ok(false) };
        self.viewport.reveal(&self.editor.story, found.end);
        self.viewport.reveal(&self.editor.story, found.start);
        let was_text = matches!(target, Target::Mark(token) if story::Story::marks_text(token));
        self.select(found.clone());
        Ok(!(was_text && found.is_empty()))
    }

    fn mark(&mut self) -> Result<Option<Vec<u8>>> {
        let (selection, top) = (self.editor.selection(), self.viewport.top());
        Ok(Some(self.editor.story.mark(if selection.is_empty() { top..top } else { selection })))
    }

    fn replace(&mut self, replacements: &[Replacement]) -> Result<usize> {
        self.edit_in_place(|editor| search::replace(editor, replacements))
    }

    fn guest_changed(&mut self, key: &str, now: Option<&Embedding>) -> Result<()> {
        self.change_guest(key, now)
    }
}

fn setter(context: &Context<Text>, fonts: &Fonts) -> Setter {
    let environment = context.environment();
    let fonts = Rc::new(fonts.with_system_family(&environment.font_family));
    Setter { fonts, em: environment.font_size * READING_SIZE, width: 0.0 }
}

impl Text {
    /// Makes an edit, stores it, and scrolls to the caret.
    fn edit<T>(&mut self, edit: impl FnOnce(&mut Editor) -> T) -> Result<T> {
        let outcome = edit(&mut self.editor);
        let reach = self.editor.commit()?;
        self.follow(reach, true).map(|()| outcome)
    }

    /// The same without scrolling.
    fn edit_in_place<T>(&mut self, edit: impl FnOnce(&mut Editor) -> T) -> Result<T> {
        let outcome = edit(&mut self.editor);
        let reach = self.editor.commit()?;
        self.follow(reach, false).map(|()| outcome)
    }

    fn travel(&mut self, is_forward: bool) -> Result<()> {
        let reach = self.editor.travel(is_forward)?;
        self.follow(reach, true)
    }

    fn follow(&mut self, reach: Option<Range<usize>>, shows_caret: bool) -> Result<()> {
        let story = &self.editor.story;
        if let Some(reach) = reach {
            self.viewport.repair(story, reach);
            self.page.candidates.withdraw();
        }
        if shows_caret {
            self.viewport.reveal(story, self.editor.caret());
        }
        self.goal = None;
        self.show();
        self.guests.discard_lost(&self.context, &self.editor.story)
    }

    fn select(&mut self, range: Range<usize>) {
        self.editor.select(range);
        self.goal = None;
        self.show();
    }

    fn scrolled(&mut self, geometry: Geometry) {
        let size = Size::new(geometry.width.into(), geometry.height.into());
        self.page.note_scroll(geometry.scrolled_down);
        if size != self.viewport.size() {
            return self.reflow(size);
        }
        self.viewport.scrolled = geometry.scrolled_down.into();
        self.viewport.settle(&self.editor.story);
        self.show();
    }

    /// Sets the text afresh. The top line stays in view, and so does the caret if it was.
    fn reflow(&mut self, size: Size) {
        let (story, caret) = (&self.editor.story, self.editor.caret());
        let showed_caret = self.viewport.shows(caret);
        self.viewport =
            Viewport::new(setter(&self.context, &self.fonts), size, story, self.viewport.top());
        if showed_caret {
            self.viewport.reveal(story, caret);
        }
        self.page.clear();
        self.show();
    }

    fn show(&mut self) {
        self.page.show(&mut self.viewport, &self.editor);
        self.guests.show(&self.context, self.page.sheet(), &self.viewport);
        self.offer_selection();
    }
}
