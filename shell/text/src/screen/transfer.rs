//! The clipboard, the primary selection, and dragging text in and out.

use std::ops::Range;
use std::time::Duration;

use quire_sdk::imagepoint::Rect;
use quire_sdk::writing::{Scribble, Translator};
use quire_sdk::{Carry, Dropped, Error, Parcel, Result, Timer, Window};
use serde::de::DeserializeOwned;

use super::writing::context;
use crate::Text;
use crate::exchange::plain;
use crate::story::Fragment;

/// A [`Fragment`] in CBOR.
const RICH: &str = "application/x-quire-text";
const WANTED: [&str; 4] = [RICH, Parcel::DOCUMENT, Parcel::TEXT, Parcel::INK];
/// A selection that is still being dragged out is not copied at each step.
const SETTLING: Duration = Duration::from_millis(100);

/// What was selected when the text was last shown.
pub struct Offer {
    range: Range<usize>,
    _settling: Option<Timer>,
}

impl Offer {
    /// One that was restored is not offered, since the user has made others since.
    pub fn restored(range: Range<usize>) -> Self {
        Self { range, _settling: None }
    }
}

pub fn listen(sheet: &Window<Text>) {
    sheet.on_drop(Text::take_drop).on_carry_over(|text, point| {
        text.page.landing =
            point.map(|point| text.editor.word_edge(text.viewport.caret_near(point)));
        text.show();
    });
}

fn decoded<T: DeserializeOwned>(parcel: &Parcel, kind: &str) -> Option<T> {
    ciborium::from_reader(parcel.get(kind)?).ok()
}

/// Words from within one item are wanted without its bullet.
fn words_of(fragment: &Fragment) -> String {
    if let [alone] = &fragment[..] { alone.plain() } else { plain(fragment) }
}

fn lament(has_lost_guests: bool) -> Result<()> {
    let news = "Embedded documents were left out. Drag each by its own title or icon.";
    if has_lost_guests { Err(Error::App(news.into())) } else { Ok(()) }
}

impl Text {
    pub(super) fn copy(&mut self) -> Result<()> {
        if self.editor.selection().is_empty() { Ok(()) } else { self.context.copy(&self.parcel()?) }
    }

    pub(super) fn cut(&mut self) -> Result<()> {
        self.copy()?;
        self.edit(|editor| editor.delete(editor.selection()))
    }

    pub(super) fn paste(&mut self, keeps_styles: bool) -> Result<()> {
        let wanted = if keeps_styles { &WANTED[..] } else { &[Parcel::TEXT] };
        self.context.paste(wanted, Self::take_pasted);
        Ok(())
    }

    pub(super) fn paste_selection(&mut self) {
        self.context.paste_selection(&[Parcel::TEXT], Self::take_pasted);
    }

    fn take_pasted(&mut self, parcel: Parcel) -> Result<()> {
        match (decoded::<Fragment>(&parcel, RICH), parcel.text()) {
            (Some(fragment), _) => lament(self.edit(|editor| editor.paste(fragment))?),
            (None, Some(words)) => self.edit(|editor| editor.insert(&words)),
            (None, None) => self.take_other(&parcel, self.editor.caret()).map(drop),
        }
    }

    pub(crate) fn offer_selection(&mut self) {
        let range = self.editor.selection();
        if range != self.offer.range {
            let offer = |text: &mut Self| {
                let words = words_of(&text.editor.story.fragment(text.editor.selection()));
                text.context.offer_selection(&Parcel::of_text(&words))
            };
            let _settling = (!range.is_empty()).then(|| self.context.after(SETTLING, offer));
            self.offer = Offer { range, _settling };
        }
    }

    pub(super) fn carry(&mut self, carry: Carry) -> Result<()> {
        let selection = self.editor.selection();
        let Some(outline) = self.viewport.boxes(selection.clone()).into_iter().reduce(Rect::union)
        else {
            return Ok(());
        };
        let mark = self.editor.story.mark(selection);
        self.page.sheet().carry(
            &self.parcel()?,
            outline,
            carry,
            move |text: &mut Self, has_moved| {
                let Some(original) = text.editor.story.marked(&mark).filter(|_| has_moved) else {
                    return Ok(());
                };
                text.edit_in_place(|editor| {
                    editor.select(original);
                    editor.delete_selected_text();
                })
            },
        )
    }

    fn parcel(&self) -> Result<Parcel> {
        let (fragment, mut rich) =
            (self.editor.story.fragment(self.editor.selection()), Vec::new());
        ciborium::into_writer(&fragment, &mut rich)
            .map_err(|error| Error::App(format!("cannot copy the text: {error}")))?;
        Ok(Parcel::default().with(RICH, rich).with(Parcel::TEXT, words_of(&fragment)))
    }

    fn take_drop(&mut self, dropped: &Dropped) -> Result<bool> {
        let (at, parcel) =
            (self.editor.word_edge(self.viewport.caret_near(dropped.at)), &dropped.parcel);
        self.page.landing = None;
        if parcel.kinds().any(|kind| ![RICH, Parcel::TEXT].contains(&kind)) {
            dropped.keep_original();
        }
        match (
            decoded::<Fragment>(parcel, RICH),
            parcel.text().filter(|_| parcel.get(Parcel::DOCUMENT).is_none()),
        ) {
            _ if dropped.is_own && dropped.carry == Carry::Move => {
                self.edit_in_place(|editor| editor.move_selection(at))?
            }
            (Some(fragment), _) => {
                let has_lost_guests =
                    self.edit_in_place(|editor| editor.drop_words(at, fragment))?;
                // An error here would tell the source that nothing had been taken.
                self.page
                    .sheet()
                    .hold(self.context.after(Duration::ZERO, move |_| lament(has_lost_guests)));
            }
            (None, Some(words)) => self.edit_in_place(|editor| {
                editor.move_caret(at, false);
                editor.write_words(&words);
            })?,
            (None, None) => return self.take_other(parcel, at),
        }
        self.page.focus();
        Ok(true)
    }

    /// Takes in a document or ink, and returns whether the parcel holds either.
    fn take_other(&mut self, parcel: &Parcel, at: usize) -> Result<bool> {
        let mark = self.editor.story.mark(at..at);
        let Some(ink) = decoded::<Scribble>(parcel, Parcel::INK) else {
            return self.context.adopt(parcel, move |text, guest| text.embed(&mark, &guest));
        };
        let translator = Translator::default().after(&context(&self.editor.story, at));
        self.context.translate(
            ink.strokes(),
            &translator,
            move |text: &mut Self, translation| {
                let words = translation?.text();
                text.edit(|editor| {
                    editor.select(editor.story.marked(&mark).unwrap_or_default());
                    editor.write_words(&words);
                })
            },
        )?;
        Ok(true)
    }
}
