//! What can be found in a document, and the places that finds and links lead to.

use quire_sdk::imagepoint::{Matrix, Rect};
use quire_sdk::search::{Passage, Replacement, Target};
use quire_sdk::storage::{Stamp, Storage};
use quire_sdk::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::Paper;
use crate::art::words::Words;
use crate::art::{Gallery, guarded, pdf};
use crate::model::{Content, Item, ItemKey, Pad, Place, SheetId, UNIT_SQUARE};

/// A sheet, or an item on it. Links store it.
#[derive(Serialize, Deserialize)]
struct Token {
    sheet: SheetId,
    /// The first of the items that it was made from, so that it is found after being moved or changed.
    item: Option<Stamp>,
    /// Left, bottom, right and top on the sheet.
    area: Option<[f64; 4]>,
}

impl Token {
    fn bytes(sheet: SheetId, item: Option<Stamp>, area: Option<Rect>) -> Result<Vec<u8>> {
        let token = Self {
            sheet,
            item,
            area: area.map(|area| [area.left, area.bottom, area.right, area.top]),
        };
        quire_sdk::objects::encode(&token).map_err(|error| Error::App(error.to_string()))
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        quire_sdk::objects::decode(bytes).ok()
    }
}

fn printed_words(gallery: &mut Gallery, place: &Place) -> Option<Words> {
    let backdrop = place.face.backdrop.as_ref().filter(|page| page.is_pdf())?;
    let file = gallery.pdf(&backdrop.file).ok()?;
    guarded(|| pdf::page(&file, backdrop.page).map(Words::of)).ok()
}

pub fn passages(storage: &Storage) -> Result<Vec<Passage>> {
    let pad = Pad::open(storage)?;
    let (mut gallery, mut passages) = (Gallery::new(&pad.files), Vec::new());
    for place in pad.pages()? {
        let (sheet, whole) = (pad.peek(place.id)?, Token::bytes(place.id, None, None)?);
        passages.extend(
            printed_words(&mut gallery, place)
                .map(|words| Passage::text(whole.clone(), &words.text(), false)),
        );
        let mut marks = sheet.in_paint_order();
        // A guest on a hidden layer still has its place.
        marks.retain(|mark| pad.outline.shows(mark.item.layer) || mark.item.guest().is_some());
        let ink =
            marks.iter().filter(|mark| mark.item.is_writing()).filter_map(|mark| mark.item.ink());
        let strokes: Vec<Vec<_>> =
            ink.map(|ink| ink.points().map(|at| [at.x as f32, at.y as f32]).collect()).collect();
        passages.extend((!strokes.is_empty()).then(|| Passage::ink(whole, strokes)));
        marks.sort_by(|a, b| b.bounds.top.total_cmp(&a.bounds.top));
        for mark in marks {
            match &mark.item.content {
                Content::Text(text) => passages.push(Passage::text(
                    Token::bytes(place.id, Some(mark.ancestor), None)?,
                    &text.text,
                    true,
                )),
                Content::Guest(guest) => passages.push(Passage::Guest(guest.embedding.key.clone())),
                _ => {}
            }
        }
    }
    Ok(passages)
}

impl Paper {
    pub(crate) fn make_mark(&mut self) -> Result<Vec<u8>> {
        let selected = self.selection.as_ref().and_then(|selection| {
            Some((self.pad.mark(*selection.keys.first()?)?, selection.bounds))
        });
        let view = self.canvas.view();
        let (place, item, area) = match selected {
            Some(((mark, place), bounds)) => (place, Some(mark.ancestor), bounds),
            None => (self.pad.layout.at(view.centre().y), None, view),
        };
        Token::bytes(place.id, item, Some(place.to_sheet().apply_to_rect(area)))
    }

    /// Returns whether it is still there.
    pub(crate) fn go_to_target(&mut self, target: &Target) -> Result<bool> {
        let (area, is_lit) = match target {
            Target::Guest(key) => (self.find_guest(key)?.map(|(_, bounds)| bounds), false),
            Target::Mark(token) | Target::Text { token, .. } | Target::Ink { token, .. } => {
                match Token::read(token) {
                    Some(token) => (
                        self.area_of(&token, target)?,
                        token.item.is_some() || token.area.is_none(),
                    ),
                    None => (None, false),
                }
            }
            _ => (None, false),
        };
        match area {
            Some(area) if is_lit || !matches!(target, Target::Mark(_)) => {
                self.canvas.reveal(&mut self.pad, area)?
            }
            Some(view) => self.canvas.scroll_to(&mut self.pad, (view.left, view.top).into())?,
            None => {}
        }
        self.found = area.filter(|_| is_lit);
        self.show_state();
        Ok(area.is_some())
    }

    pub(crate) fn replace_text(&mut self, replacements: &[Replacement]) -> Result<usize> {
        let mut count = 0;
        self.edit(|pad, change| {
            for Replacement { token, at, old, new } in replacements {
                let Some(key) =
                    Token::read(token).map(|token| item_of(pad, &token)).transpose()?.flatten()
                else {
                    continue;
                };
                let bytes = *at..at.saturating_add(old.len());
                let reword = |mut item: Item| {
                    if let Content::Text(text) = &mut item.content
                        && text.text.get(bytes.clone()) == Some(old)
                    {
                        text.text.replace_range(bytes, new);
                        count += 1;
                    }
                    item
                };
                let mut step = Default::default();
                pad.remake(key, reword, &mut step)?;
                change.absorb(step);
            }
            Ok(())
        })?;
        Ok(count)
    }

    /// In the column.
    fn area_of(&mut self, token: &Token, target: &Target) -> Result<Option<Rect>> {
        let rect = |[left, bottom, right, top]: [f64; 4]| {
            Rect::spanning((left, bottom).into(), (right, top).into())
        };
        if token.item.is_some() {
            let found = item_of(&mut self.pad, token)?.and_then(|key| self.pad.mark(key));
            return Ok(found.map(|(mark, place)| {
                let selected = token.area.map(rect).filter(|selected| {
                    place.id == token.sheet && selected.holds(mark.bounds.grown(-0.5))
                });
                place.to_column().apply_to_rect(selected.unwrap_or(mark.bounds))
            }));
        }
        let Some(place) = self.pad.layout.place(token.sheet).cloned() else { return Ok(None) };
        let area = match target {
            Target::Ink { area, .. } => Some(rect(area.map(f64::from))),
            Target::Text { bytes: [start, end], .. } => {
                let unit = printed_words(self.canvas.gallery(), &place)
                    .and_then(|words| words.around(*start..*end));
                unit.map(|unit| Matrix::fitting(UNIT_SQUARE, place.face.rect()).apply_to_rect(unit))
            }
            _ => token.area.map(rect),
        };
        Ok(area.map(|area| place.to_column().apply_to_rect(area)))
    }
}

fn item_of(pad: &mut Pad, token: &Token) -> Result<Option<ItemKey>> {
    token.item.map_or(Ok(None), |first| pad.heir_of(ItemKey(token.sheet, first)))
}
