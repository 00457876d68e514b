//! Pouring a story into pages.

use std::rc::Rc;

use quire_sdk::imagepoint::{DrawingContext, Matrix, Rect, Size};
use quire_sdk::storage::Storage;
use quire_sdk::{Printout, Result};

use crate::layout::{Cursor, Line, Setter, system_fonts};
use crate::story::{Kind, Story};

const A4: Size = Size::new(793.7, 1122.5);
const MARGIN: f64 = 84.0;
/// 11 points.
const EM: f64 = 11.0 * 96.0 / 72.0;

pub fn on_a4(storage: &Storage) -> Result<Printout> {
    flow(storage, A4, MARGIN)
}

pub fn flow(storage: &Storage, page: Size, margin: f64) -> Result<Printout> {
    let (story, room) = (Story::open(storage)?, page.height - 2.0 * margin);
    let setter =
        Setter { fonts: Rc::new(system_fonts()?), em: EM, width: page.width - 2.0 * margin };
    let (mut printout, mut lines) = (Printout::default(), Vec::<Line>::new());
    let mut next = Some(Cursor::new(&story, 0));
    while let Some(cursor) = next {
        let line = setter.line(&story, cursor, lines.last().map_or(0.0, Line::bottom), usize::MAX);
        next = Cursor::after(&line, &story);
        // Empty lines run off the foot, so that they never make a page of their own.
        let overflows = !line.cells.is_empty()
            && lines.first().is_some_and(|first| line.bottom() - first.top - first.gap > room);
        lines.push(line);
        if overflows {
            let rest = lines.split_off(page_break(&lines));
            add_page(&mut printout, &setter, &std::mem::replace(&mut lines, rest), page, margin);
        }
    }
    add_page(&mut printout, &setter, &lines, page, margin);
    Ok(printout)
}

/// How many lines stay on a page that the last does not fit. Neither a heading nor a paragraph's
/// first line is left alone at the foot.
fn page_break(lines: &[Line]) -> usize {
    let is_good = |count: &usize| {
        let (last, next) = (lines[count - 1].cursor, lines[*count].cursor);
        last.form.kind != Kind::Heading && (next.starts_paragraph || !last.starts_paragraph)
    };
    let most = lines.len() - 1;
    (1..=most).rev().take(4).find(is_good).unwrap_or(most)
}

fn add_page(printout: &mut Printout, setter: &Setter, lines: &[Line], page: Size, margin: f64) {
    let top = lines.first().map_or(0.0, |first| first.top + first.gap);
    let (mut dc, onto_page) =
        (DrawingContext::new(), Matrix::translate(margin, page.height - margin + top));
    dc.transform(onto_page);
    for line in lines {
        setter.draw_backdrop(line, &mut dc);
        setter.draw(line, &mut dc);
    }
    printout.add_page(dc.finish(), Rect::new(0.0, 0.0, page.width, page.height));
    let guests = lines.iter().filter_map(|line| setter.guest_of(line)).map(|(guest, rect)| {
        let rect = onto_page.apply_to_rect(rect);
        (guest.key.clone(), Rect { bottom: rect.bottom.max(margin), ..rect })
    });
    if let Some(printed) = printout.pages.last_mut() {
        printed.guests.extend(guests);
    }
}

#[cfg(test)]
mod tests {
    use quire_sdk::Embedding;

    use super::*;
    use crate::editor::tests::Draft;

    #[test]
    fn a_heading_goes_to_the_page_of_the_guest_that_follows_it() {
        let mut draft = Draft::of("|");
        draft.keys("one\ntwo\n# Figure\n");
        draft.edit(|editor| editor.embed(&Embedding::new("sketch", true, [900, 200])));
        let pages = flow(&draft.storage, Size::new(400.0, 280.0), 0.0).unwrap().pages;
        let [(key, rect)] = &pages[1].guests[..] else { panic!() };
        assert_eq!(
            (pages.len(), &key[..], rect.width(), rect.height()),
            (2, "sketch", 400.0, 200.0)
        );
        assert!((225.0..245.0).contains(&rect.top), "the heading is above it: {rect:?}");
    }
}
