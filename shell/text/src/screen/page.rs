//! The windows, and keeping them up to date.

use quire_sdk::imagepoint::{Color, Rect};
use quire_sdk::toolkit::{ScrollView, label};
use quire_sdk::window::{Input, Kind, Role};
use quire_sdk::writing::{Candidates, Guides, ScratchPaper, Translator};
use quire_sdk::{Align, Axis, Origin, Session, Window};

use super::{bounds, contact, gestures, keys, transfer, writing};
use crate::Text;
use crate::editor::Editor;
use crate::layout::Viewport;

/// The bytes on each side of the caret that the writing panel and screen readers are told of.
const CONTEXT: usize = 200;
/// Gestures on the last line may start this far below it.
const GESTURE_ROOM: f64 = 40.0;

const FORMER_ENTRIES: usize = 8;

pub struct Page {
    view: ScrollView<Text>,
    sheet: Window<Text>,
    /// Takes the keys. It has no width, and goes wherever the caret does.
    entry: Window<Text>,
    /// Keys that were typed before an entry was replaced may still be on their way to it.
    former_entries: Vec<Window<Text>>,
    /// The space after the text, where the pen writes.
    tail: ScratchPaper<Text>,
    hint: Window<Text>,
    pub candidates: Candidates<Text>,
    /// How far the compositor has scrolled, or has been told to.
    scrolled: u32,
    has_focus: bool,
    /// Where what is being dragged would land.
    pub landing: Option<usize>,
}

fn new_entry(session: &Session<Text>) -> Window<Text> {
    let entry =
        session.window("text-entry").label("Text").kind(Kind::TextField).text_color(Color::CLEAR);
    let itself = entry.downgrade();
    entry.input(Input::Transparent, true).on_role(move |text: &mut Text, role, _| {
        let is_current = itself.upgrade().is_some_and(|entry| entry == text.page.entry);
        if is_current && matches!(role, Role::Target | Role::NotTarget) {
            text.page.has_focus = role == Role::Target;
            text.show();
        }
    });
    keys::listen(&entry);
    entry.on_activated(|text| text.page.focus())
}

impl Page {
    pub fn new(session: &Session<Text>) -> Self {
        let entry = new_entry(session);
        let hint = label(session, "Write or type here").text_color(session.theme().faint);
        let tail = ScratchPaper::new(session, "Space to write", Guides::Blank).keeping_ink(false);
        let sheet = session.window("text-sheet").free().origin(Origin::UpperLeft).shrink_wrap(&[]);
        sheet.add(&hint.input(Input::Transparent, true)).add(&tail.window()).add(&entry);
        let view = ScrollView::new(session, &sheet, &[Axis::Y]);
        view.scroller().on_geometry(Text::scrolled);
        let candidates = Candidates::new(session);
        let strip = candidates.window().background(session.theme().paper).padding(16, 6);
        view.window().add(&strip.align(Align::Fill, Align::Min));

        contact::listen(&sheet);
        gestures::listen(&sheet);
        transfer::listen(&sheet);
        writing::listen(&tail);
        Self {
            view,
            sheet,
            entry,
            former_entries: Vec::new(),
            tail,
            hint,
            candidates,
            scrolled: 0,
            has_focus: false,
            landing: None,
        }
    }

    /// The window to show. Until it is tapped or typed in, it leaves the writing panel down.
    pub fn window(&self) -> Window<Text> {
        self.entry.input(Input::Entry, false);
        self.view.window()
    }

    /// The window that the text is drawn on.
    pub fn sheet(&self) -> &Window<Text> {
        &self.sheet
    }

    pub fn focus(&self) {
        self.entry.become_target();
    }

    /// From now on the keys that type come here, whoever has bound them.
    pub fn note_typing(&self) {
        self.entry.input(Input::Entry, true);
    }

    /// Takes the keys with a new entry, which is what brings up the writing panel after a touch.
    pub fn focus_afresh(&mut self, session: &Session<Text>) {
        self.entry.extract();
        self.former_entries.insert(0, std::mem::replace(&mut self.entry, new_entry(session)));
        self.former_entries.truncate(FORMER_ENTRIES);
        self.sheet.add(&self.entry.input(Input::Entry, true).become_target());
    }

    pub fn note_scroll(&mut self, scrolled: u32) {
        self.scrolled = scrolled;
    }

    pub fn clear(&self) {
        self.sheet.clear();
    }

    pub fn show(&mut self, viewport: &mut Viewport, editor: &Editor) {
        let caret = (self.has_focus && editor.selection().is_empty()).then_some(editor.caret());
        self.sheet.height(viewport.page_height() as u32);
        self.sheet.draw(&viewport.redraw(editor.selection(), self.landing.or(caret)));
        if std::mem::replace(&mut self.scrolled, viewport.scrolled as u32) != self.scrolled {
            self.view.scroller().scroll_to(0, self.scrolled);
        }
        self.place_entry(viewport, editor);
        self.place_tail(viewport, editor);
    }

    fn place_entry(&self, viewport: &Viewport, editor: &Editor) {
        let (story, selection) = (&editor.story, editor.selection());
        let paragraph = story.paragraph(selection.start);
        let near = story.whole(
            paragraph.start.max(selection.start.saturating_sub(CONTEXT))
                ..paragraph.end.min(selection.start + CONTEXT),
        );
        let ends = (selection.start - near.start, selection.end.min(near.end) - near.start);
        self.entry.text(&story.text(near)).caret(Some(ends));
        let place = viewport.caret_box(editor.caret()).filter(|_| viewport.shows(editor.caret()));
        // Out of view, it would draw the page back to itself when the writing panel opens.
        let place = place.unwrap_or(Rect::new(0.0, -viewport.scrolled, 0.0, -1.0));
        self.entry.bounds(bounds(Rect { right: place.left, ..place }));
    }

    fn place_tail(&self, viewport: &Viewport, editor: &Editor) {
        let (story, width) = (&editor.story, viewport.size().width);
        let empty_line = viewport
            .line_of(story.len())
            .filter(|last| last.cells.is_empty() && !last.cursor.form.kind.is_item());
        let top = match empty_line {
            _ if story.len() == 0 => 0.0,
            Some(last) if last.cursor.form.kind == crate::story::Kind::Body => {
                viewport.text_bottom() - last.height + GESTURE_ROOM
            }
            _ => viewport.text_bottom() + GESTURE_ROOM,
        };
        self.tail.window().bounds(bounds(Rect::new(
            0.0,
            -top,
            width,
            top - viewport.page_height(),
        )));
        self.tail.translator(Translator::default().after(&writing::context(story, story.len())));

        let start = viewport.caret_box(0).filter(|_| story.len() == 0);
        self.hint.visible(start.is_some());
        start.map(|start| {
            self.hint.bounds(bounds(Rect { left: start.left + 6.0, right: width, ..start }))
        });
    }
}
