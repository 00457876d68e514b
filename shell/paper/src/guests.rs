//! Other documents, and reference buttons, that lie on the sheets.

use std::collections::HashMap;

use quire_sdk::imagepoint::{Point, Rect};
use quire_sdk::{Embedding, Result, Window};

use crate::Paper;
use crate::model::{Change, Content, Guest, Item, ItemKey, Sheet};

/// The windows of the guests near the view, by key, each with the embedding that it was made for.
#[derive(Default)]
pub struct Guests(HashMap<String, (Embedding, Window<Paper>)>);

fn scaled(embedding: &Embedding, by: f64) -> Embedding {
    Embedding::new(
        &embedding.key,
        embedding.is_open,
        embedding.size.map(|side| (f64::from(side) * by).round().max(1.0) as u32),
    )
}

impl Paper {
    /// `corner` is the upper left one, in the column.
    pub(crate) fn choose_guest(&mut self, corner: Option<Point>) -> Result<()> {
        self.session.choose_guest(move |paper, embedding| paper.put_guest(embedding, corner, None))
    }

    /// Where a guest goes that the user has not pointed out a place for: in the first clear band from
    /// the top of the view, or over that if the sheets have none.
    fn free_corner(&self, height: f64) -> Point {
        const MARGIN: f64 = 32.0;
        let (view, layout, band) = (self.canvas.view(), &self.pad.layout, height + MARGIN);
        let sheets =
            layout.places.iter().filter_map(|place| Some((place, self.pad.loaded(place.id)?)));
        let mut taken = Vec::from_iter(sheets.flat_map(|(place, sheet)| {
            sheet.shown().map(|(_, mark)| place.to_column().apply_to_rect(mark.bounds))
        }));
        taken.sort_by(|a, b| b.top.total_cmp(&a.top));
        let clear = taken.iter().fold(view.top, |top, item| {
            if item.top > top - band { top.min(item.bottom) } else { top }
        });
        let is_known = self.pad.loaded(layout.at(clear - band).id).is_some();
        let (top, step) =
            match clear == view.top || (is_known && clear - band >= layout.extent.bottom) {
                true => (clear, MARGIN),
                false => (view.top, MARGIN + 52.0 * (self.guests.0.len() % 6) as f64),
            };
        Point::new(view.left.max(0.0) + step, top - step)
    }

    /// One that is dropped or pasted may be here already, and then has the size it had on the screen.
    pub(crate) fn adopt_guest(
        &mut self,
        embedding: Embedding,
        corner: Option<Point>,
    ) -> Result<()> {
        let earlier = self.find_guest(&embedding.key)?.map(|(item, _)| item);
        let zoom = earlier.map_or(1.0, |_| self.canvas.projection().zoom);
        self.put_guest(scaled(&embedding, 1.0 / zoom), corner, earlier)
    }

    fn put_guest(
        &mut self,
        embedding: Embedding,
        wanted: Option<Point>,
        earlier: Option<ItemKey>,
    ) -> Result<()> {
        self.show_layer()?;
        let height = f64::from(embedding.extent()[1]);
        let corner = wanted.unwrap_or_else(|| self.free_corner(height));
        let item = Item::new(
            self.kit.layer,
            Content::Guest(Box::new(Guest { embedding, corner: [corner.x, corner.y] })),
        );
        self.edit(|pad, change| {
            earlier.map_or(Ok(()), |earlier| pad.erase(earlier, change))?;
            pad.put(item, None, change)
        })?;
        let view = self.canvas.view();
        let hidden = (view.bottom - (corner.y - height)).min(view.top - corner.y);
        if wanted.is_none() && hidden > 0.0 {
            self.canvas.scroll_to(&mut self.pad, Point::new(view.left, view.top - hidden))?;
            self.show_state();
        }
        Ok(())
    }

    pub(crate) fn change_guest(&mut self, key: &str, now: Option<&Embedding>) -> Result<()> {
        let Some((item, _)) = self.find_guest(key)? else { return Ok(()) };
        let (mut change, zoom) = (Change::default(), self.canvas.projection().zoom);
        let changed = |mut item: Item| {
            if let (Content::Guest(guest), Some(now)) = (&mut item.content, now) {
                guest.embedding = scaled(now, 1.0 / zoom);
            }
            item
        };
        if now.is_some() {
            self.pad.remake(item, changed, &mut change)
        } else {
            self.pad.erase(item, &mut change)
        }?;
        self.pad.remember(change.clone())?;
        // The notebook has taken it away itself, so there is nothing to discard.
        self.show_only(&change)
    }

    /// Its item, and its bounds in the column.
    pub(crate) fn find_guest(&self, key: &str) -> Result<Option<(ItemKey, Rect)>> {
        let (near, far): (Vec<_>, Vec<_>) =
            self.pad.layout.places.iter().partition(|place| self.pad.loaded(place.id).is_some());
        for place in near.into_iter().chain(far) {
            let on = |sheet: &Sheet| {
                sheet
                    .guests()
                    .find(|(.., guest)| guest.embedding.key == key)
                    .map(|(stamp, mark, _)| (stamp, mark.bounds))
            };
            let found = self.pad.loaded(place.id).map_or_else(
                || self.pad.peek(place.id).map(|sheet| on(&sheet)),
                |sheet| Ok(on(sheet)),
            )?;
            if let Some((stamp, bounds)) = found {
                return Ok(Some((
                    ItemKey(place.id, stamp),
                    place.to_column().apply_to_rect(bounds),
                )));
            }
        }
        Ok(None)
    }

    /// Sends to the Trash the guests that a change has erased, and not only moved.
    pub(crate) fn discard_guests(&mut self, change: &Change) -> Result<()> {
        let mut keys_of = |items: &[ItemKey]| -> Result<Vec<String>> {
            items.iter().try_for_each(|item| self.pad.load(item.0).map(drop))?;
            Ok(items
                .iter()
                .filter_map(|item| {
                    Some(self.pad.mark(*item)?.0.item.guest()?.embedding.key.clone())
                })
                .collect())
        };
        let (erased, kept) = (keys_of(&change.erased)?, keys_of(&change.written)?);
        erased
            .iter()
            .filter(|key| !kept.contains(key))
            .try_for_each(|key| self.session.discard_guest(key))
    }

    /// A guest's window grows with the zoom, but what is in it does not.
    pub(crate) fn place_guests(&mut self) {
        let (projection, mut earlier) =
            (self.canvas.projection(), std::mem::take(&mut self.guests.0));
        for (place, mark, guest) in
            self.pad.loaded_guests().filter(|(_, mark, _)| self.pad.outline.shows(mark.item.layer))
        {
            let (wanted, key) = (scaled(&guest.embedding, projection.zoom), &guest.embedding.key);
            let is_good = |(made, _): &(Embedding, _)| {
                *made == wanted || (self.canvas.is_pinching() && made.is_open == wanted.is_open)
            };
            let (made, window) = match earlier.remove(key) {
                Some(known) if is_good(&known) => known,
                _ if self.guests.0.contains_key(key) => continue,
                other => {
                    other.inspect(|(_, window)| window.extract());
                    let window = self.session.guest(&wanted);
                    self.canvas.paper.add(&window);
                    (wanted.clone(), window)
                }
            };
            let ([width, height], corner) = (
                wanted.extent(),
                projection
                    .sheet_to_window(place)
                    .apply(Point::new(mark.bounds.left, mark.bounds.top)),
            );
            window
                .width(width)
                .height(height)
                .position(corner.x as i32, corner.y as i32 - height as i32);
            self.guests.0.insert(key.clone(), (made, window));
        }
        earlier.values().for_each(|(_, window)| window.extract());
    }

    pub(crate) fn drop_guests(&mut self) {
        self.guests.0.drain().for_each(|(_, (_, window))| window.extract());
    }
}
