//! Embedded documents. The notebook runs them, in windows that are placed here.

use std::collections::{BTreeMap, BTreeSet};

use quire_sdk::imagepoint::Rect;
use quire_sdk::window::Input;
use quire_sdk::{Align, Context, Embedding, Result, Window};

use super::bounds;
use crate::Text;
use crate::layout::Viewport;
use crate::story::Story;

/// A guest can be dragged this much larger before the text makes way.
const ROOM_TO_GROW: f64 = 4000.0;

pub struct Guests {
    /// The keys of those in the story.
    held: BTreeSet<String>,
    /// Those near the view, each with its width and the window around it.
    shown: BTreeMap<String, ((Embedding, u32), Window<Text>)>,
}

fn keys(story: &Story) -> BTreeSet<String> {
    story.guests().map(|guest| guest.key.clone()).collect()
}

impl Guests {
    pub fn new(story: &Story) -> Self {
        Self { held: keys(story), shown: BTreeMap::new() }
    }

    pub fn show(&mut self, context: &Context<Text>, sheet: &Window<Text>, viewport: &Viewport) {
        let mut before = std::mem::take(&mut self.shown);
        for (guest, rect) in viewport.lines().filter_map(|line| viewport.setter().guest_of(line)) {
            // Two devices that have each moved a guest leave it in two places.
            if self.shown.contains_key(&guest.key) {
                continue;
            }
            let (rect, look) = (viewport.on_page(rect), (guest.clone(), rect.width() as u32));
            let berth = match before.remove(&guest.key) {
                Some((same, berth)) if same == look => berth,
                outdated => {
                    outdated.inspect(|(_, berth)| berth.extract());
                    let berth = context.window("berth").input(Input::Transparent, true);
                    sheet
                        .add(&berth.add(
                            &context.guest(guest).width(look.1).align(Align::Min, Align::Max),
                        ));
                    berth
                }
            };
            berth.bounds(bounds(Rect {
                right: rect.right + ROOM_TO_GROW,
                bottom: rect.bottom - ROOM_TO_GROW,
                ..rect
            }));
            self.shown.insert(guest.key.clone(), (look, berth));
        }
        before.into_values().for_each(|(_, berth)| berth.extract());
    }

    /// Sends to the Trash those that have been deleted since the last call.
    pub fn discard_lost(&mut self, context: &Context<Text>, story: &Story) -> Result<()> {
        let before = std::mem::replace(&mut self.held, keys(story));
        before.difference(&self.held).try_for_each(|key| context.discard_guest(key))
    }
}

impl Text {
    pub(super) fn choose_guest(&mut self) -> Result<()> {
        let mark = self.editor.story.mark(self.editor.caret()..self.editor.caret());
        self.context.choose_guest(move |text, guest| text.embed(&mark, &guest))
    }

    pub(super) fn embed(&mut self, mark: &[u8], guest: &Embedding) -> Result<()> {
        self.edit(|editor| {
            if let Some(earlier) = editor.story.place_of_guest(&guest.key) {
                editor.delete_words(earlier);
            }
            editor.select(editor.story.marked(mark).unwrap_or(editor.selection()));
            editor.embed(guest);
        })
    }

    pub(crate) fn change_guest(&mut self, key: &str, now: Option<&Embedding>) -> Result<()> {
        let Some(place) = self.editor.story.place_of_guest(key) else { return Ok(()) };
        // The notebook has already dealt with one that it removes.
        self.guests.held.remove(key);
        self.edit_in_place(|editor| match now {
            Some(guest) => editor.story.set_guest(place.start, guest),
            None => editor.aside(|editor| editor.delete_words(place)),
        })
    }
}
