//! Looking through a document's earlier versions, and restoring one.

use std::cell::Cell;
use std::rc::Rc;

use super::revert::Wish;
use super::{Context, Document};
use crate::imagepoint::{DisplayList, Matrix, Rect};
use crate::search::Passage;
use crate::storage::{Stamp, Storage};
use crate::toolkit::{Action, List, Note, paragraph};
use crate::{Axis, Result, Window};

const WIDTH: u32 = 400;
const PREVIEW_HEIGHT: u32 = 260;
const LIST_HEIGHT: u32 = 176;
const MOST_WORDS: usize = 60;

pub(super) fn action<D: Document>(context: &Context<D>) -> Action<D> {
    let context = context.clone();
    Action::new("Earlier versions…", move |_| browse(&context))
}

fn browse<D: Document>(context: &Context<D>) -> Result<()> {
    context.undo.end_step()?;
    let journal = context.storage().journal();
    journal.write()?;
    let versions: Rc<[Stamp]> = journal.versions(Stamp::now())?.into();
    let Some(&newest) = versions.first() else {
        Note::new(context, "Earlier versions", "There are none yet.").cancel("Close").show();
        return Ok(());
    };
    let (chosen, named) = (Rc::new(Cell::new(newest)), versions.clone());
    let count = versions.len();
    let list = List::of_text(
        context,
        "Versions",
        move |_| count,
        move |_, row| format!("Version {}: {}", count - row, moment(named[row])),
    );
    list.select([0]).window().limit(Axis::Y, LIST_HEIGHT, LIST_HEIGHT);
    let frame = context.window("preview").width(WIDTH).height(PREVIEW_HEIGHT);
    frame.border(context.theme().faint, 1.0).add(&preview(context, newest)?);
    let note = Note::new(context, "Earlier versions", "").with(&frame).with(&list.window());

    let (shown, picked, restored) = (context.clone(), chosen.clone(), context.clone());
    list.on_pick(move |_, row| {
        picked.set(versions[row]);
        preview(&shown, versions[row]).map(|preview| _ = frame.remove_children().add(&preview))
    });
    note.cancel("Cancel")
        .accept("Restore", move |_| restored.restart(Wish::Restore(chosen.get())))
        .show();
    Ok(())
}

fn moment(version: Stamp) -> String {
    let time =
        jiff::Timestamp::from_nanosecond(version.to_nanoseconds().into()).unwrap_or_default();
    time.to_zoned_datetime(jiff::tz::TimeZone::system()).strftime("%-d %B %Y, %H:%M").to_string()
}

/// Its first page, or for a type that does not print, its first words.
fn preview<D: Document>(context: &Context<D>, version: Stamp) -> Result<Window<D>> {
    let storage = Storage::as_of(context.storage().directory(), Some(version))?;
    let Some(page) = D::print(storage.clone())?.pages.into_iter().next() else {
        let passages = D::passages(storage)?;
        let words = passages.iter().filter_map(|passage| match passage {
            Passage::Text { text, .. } => Some(text.as_str()),
            _ => None,
        });
        let words: Vec<_> = words.flat_map(str::split_whitespace).take(MOST_WORDS).collect();
        return Ok(paragraph(context, &words.join(" ")).padding(12, 12));
    };
    let (width, height) = (page.bounds.width(), page.bounds.height());
    let scale = (f64::from(WIDTH) / width).min(f64::from(PREVIEW_HEIGHT) / height);
    let room =
        Rect::new((f64::from(WIDTH) - width * scale) / 2.0, 0.0, width * scale, height * scale);
    let mut list = DisplayList::default();
    list.append(&page.list, Matrix::fitting(page.bounds, room), Some(room));
    Ok(context.window("version").label(&moment(version)).draw(&list))
}
