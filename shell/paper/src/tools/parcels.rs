//! The selection on its way to other documents and programs, and what comes from them.

use quire_sdk::imagepoint::image::ImageFile;
use quire_sdk::imagepoint::{DrawingContext, Matrix, Point, Rect};
use quire_sdk::objects::{decode, encode};
use quire_sdk::writing::Scribble;
use quire_sdk::{Carry, Dropped, Error, Parcel, Printout, Result};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::Paper;
use crate::draw::{self, Palette};
use crate::model::{Content, FileName, FilePage, Ink, Item, ItemKey, Picture, TextBox};

const ITEMS: &str = "application/x-quire-paper";
const KINDS: [&str; 5] = [ITEMS, Parcel::DOCUMENT, Parcel::INK, Parcel::PNG, Parcel::TEXT];
/// In pixels, between something and a copy that is pasted while it shows.
const COPY_OFFSET: f64 = 24.0;
/// Of the view, which is all that pasted text or a pasted picture takes.
const SHARE: f64 = 0.7;

/// Items that are measured in the column, and the files of their pictures.
#[derive(Serialize, Deserialize)]
struct Cutting {
    items: Vec<Item>,
    files: Vec<(FileName, ByteBuf)>,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::App(format!("cannot carry that over: {cause}"))
}

pub(super) fn bounds_of(items: &[Item]) -> Option<Rect> {
    items.iter().filter_map(Item::bounds).reduce(Rect::union)
}

impl Paper {
    pub(crate) fn copy_selection(&mut self) -> Result<()> {
        let items = self.portable()?.into_iter().map(|(_, item)| item).collect::<Vec<_>>();
        let mut parcel = self.parcel(items.clone())?;
        if let Some(bounds) = bounds_of(&items) {
            let mut dc = DrawingContext::new();
            for item in &items {
                match &item.content {
                    Content::Picture(picture) => self.canvas.gallery().art(&picture.source)?.draw(
                        &mut dc,
                        Matrix(picture.matrix),
                        2.0,
                    )?,
                    _ => draw::item(&mut dc, item, &Palette::PRINT),
                }
            }
            parcel = parcel.with(
                Parcel::PNG,
                Printout::new(dc.finish(), bounds.grown(4.0)).to_png(&mut Vec::new())?,
            );
        }
        self.pasted = 0;
        self.session.copy(&parcel)
    }

    pub(crate) fn cut_selection(&mut self) -> Result<()> {
        self.copy_selection()?;
        let keys: Vec<_> = self.portable()?.into_iter().map(|(key, _)| key).collect();
        self.erase_items(&keys)
    }

    pub(crate) fn paste(&mut self) {
        self.session.paste(&KINDS, |paper, parcel| paper.take_parcel(&parcel, None).map(drop));
    }

    pub(crate) fn carry_selection(&mut self, carry: Carry) -> Result<()> {
        let (keys, items): (Vec<_>, Vec<_>) = self.portable()?.into_iter().unzip();
        let Some(bounds) = self.selection.as_ref().map(|selection| selection.bounds) else {
            return Ok(());
        };
        let outline = self.canvas.projection().to_window().apply_to_rect(bounds);
        self.canvas.paper.carry(&self.parcel(items)?, outline, carry, move |paper, is_taken| {
            if is_taken { paper.erase_items(&keys) } else { Ok(()) }
        })
    }

    pub(crate) fn take_drop(&mut self, dropped: &Dropped) -> Result<bool> {
        let corner = self
            .canvas
            .projection()
            .to_column()
            .apply(Point::new(dropped.bounds.left, dropped.bounds.top));
        match self
            .selection
            .as_ref()
            .map(|selection| selection.bounds)
            .filter(|_| dropped.is_own && dropped.carry == Carry::Move)
        {
            Some(was) => self
                .transform_selection(Matrix::translate(corner.x - was.left, corner.y - was.top))
                .map(|()| true),
            // A row of the contents is far wider than what it stands for.
            None if dropped.parcel.get(Parcel::DOCUMENT).is_some() => self.take_parcel(
                &dropped.parcel,
                Some(
                    self.canvas
                        .projection()
                        .to_column()
                        .apply(dropped.at + Point::new(-30.0, 22.0)),
                ),
            ),
            None => self.take_parcel(&dropped.parcel, Some(corner)),
        }
    }

    /// What is selected, but for guests, which are moved and copied by their own frames.
    pub(super) fn portable(&mut self) -> Result<Vec<(ItemKey, Item)>> {
        let lifted = self
            .selected()
            .into_iter()
            .filter_map(|key| self.pad.lifted(key).transpose().map(|item| Ok((key, item?))));
        lifted
            .filter(|found| !found.as_ref().is_ok_and(|(_, item)| item.guest().is_some()))
            .collect()
    }

    fn parcel(&self, items: Vec<Item>) -> Result<Parcel> {
        let (mut scribble, mut texts, mut names) =
            (Scribble::default(), Vec::new(), std::collections::BTreeSet::new());
        for item in &items {
            match &item.content {
                Content::Stroke(ink) if item.is_writing() => _ = scribble.add(ink.stroke.clone()),
                Content::Text(text) => texts.push(text.text.clone()),
                Content::Picture(picture) => _ = names.insert(picture.source.file.clone()),
                _ => {}
            }
        }
        let files = names
            .into_iter()
            .map(|name| Ok((name.clone(), ByteBuf::from(self.pad.files.read(&name)?.to_vec()))))
            .collect::<Result<_>>()?;
        let mut parcel =
            Parcel::default().with(ITEMS, encode(&Cutting { items, files }).map_err(failed)?);
        if !scribble.is_empty() {
            parcel = parcel.with(Parcel::INK, encode(&scribble).map_err(failed)?);
        }
        Ok(if texts.is_empty() { parcel } else { parcel.with(Parcel::TEXT, texts.join("\n")) })
    }

    /// `corner` is where its upper left one is to be, in the column. Returns whether it holds anything for us.
    fn take_parcel(&mut self, parcel: &Parcel, corner: Option<Point>) -> Result<bool> {
        if self
            .session
            .adopt(parcel, move |paper, embedding| paper.adopt_guest(embedding, corner))?
        {
            return Ok(true);
        }
        let (items, view) = (self.unpack(parcel)?, self.canvas.view());
        let Some(bounds) = bounds_of(&items) else { return Ok(false) };
        self.pasted += 1;
        let offset = COPY_OFFSET * f64::from(self.pasted) / self.canvas.projection().zoom;
        let shift = match corner {
            Some(corner) => corner - Point::new(bounds.left, bounds.top),
            None if parcel.get(ITEMS).is_some() && view.touches(bounds) => {
                Point::new(offset, -offset)
            }
            None => view.centre() - bounds.centre(),
        };
        let moved = |item: Item| Item {
            layer: self.kit.layer,
            ..item.transformed(Matrix::translate(shift.x, shift.y))
        };
        self.place(items.into_iter().map(moved).collect()).map(|()| true)
    }

    fn unpack(&self, parcel: &Parcel) -> Result<Vec<Item>> {
        let (item, view) = (|content| Item::new(0, content), self.canvas.view());
        let keep = |bytes: &[u8], extension: &str| {
            let name = FileName::of(bytes, extension);
            self.pad.files.keep(&name, bytes).map(|()| name)
        };
        Ok(match KINDS.into_iter().find_map(|kind| Some((kind, parcel.get(kind)?))) {
            Some((ITEMS, bytes)) => {
                let Cutting { mut items, files } = decode(bytes).map_err(failed)?;
                files
                    .iter()
                    .try_for_each(|(name, bytes)| keep(bytes, name.extension()).map(drop))?;
                items.retain(|item| item.guest().is_none());
                items
            }
            Some((Parcel::INK, bytes)) => {
                let scribble: Scribble = decode(bytes).map_err(failed)?;
                scribble
                    .strokes()
                    .map(|stroke| item(Content::Stroke(Ink::new(stroke.clone()))))
                    .collect()
            }
            Some((Parcel::PNG, bytes)) => {
                let size = ImageFile::decode(bytes).map_err(failed)?.size;
                let scale =
                    ((view.width() / size.width).min(view.height() / size.height) * SHARE).min(1.0);
                let (rect, source) = (
                    Rect::new(0.0, 0.0, size.width * scale, size.height * scale),
                    FilePage { file: keep(bytes, "png")?, page: 0 },
                );
                vec![item(Content::Picture(Box::new(Picture::filling(rect, source))))]
            }
            Some((_, bytes)) => {
                let mut text = TextBox::new(
                    String::from_utf8_lossy(bytes).trim_end(),
                    Point::default(),
                    self.kit.text_size,
                    draw::BLACK_INK.to_rgba(),
                );
                text.wrap = Some(view.width() * SHARE).filter(|room| text.frame().width() > *room);
                vec![item(Content::Text(Box::new(text)))]
            }
            None => Vec::new(),
        })
    }
}
