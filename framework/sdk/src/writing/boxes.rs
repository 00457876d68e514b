//! Text that lies in boxes, a character to each.

use quire_imagepoint::{Font, Rect};
use unicode_segmentation::UnicodeSegmentation;

use super::Boxes;
use crate::toolkit::THEME;
use crate::{Align, Flow, Window};

pub(super) fn window<A: 'static>(paper: &Window<A>, boxes: Boxes) -> Window<A> {
    let (table, font) =
        (paper.another("boxes").column(0), Font::new(f64::from(boxes.height) * 0.36));
    for _ in 0..boxes.rows {
        let row = paper.another("box-row").row(0);
        for _ in 0..boxes.columns {
            let face =
                paper.another("box").font(&font).text_flow(Flow::Line, Align::Centre).corners(5.0);
            face.background(THEME.well).border(THEME.hairline, 1.0).shrink_wrap(&[]);
            let room =
                paper.another("box-room").width(boxes.width as u32).height(boxes.height as u32);
            row.add(&room.padding(1, 1).add(&face));
        }
        table.add(&row);
    }
    table
}

/// Shows a text in the boxes of a paper's window, with one box marked.
pub(crate) fn show<A: 'static>(paper: &Window<A>, text: &str, marked: Option<usize>) {
    let mut characters = text.graphemes(true);
    for (index, face) in paper.descendants().filter(|window| window.is_a(&["box"])).enumerate() {
        let (edge, width) =
            if marked == Some(index) { (THEME.accent, 2.0) } else { (THEME.hairline, 1.0) };
        face.text(characters.next().unwrap_or_default()).border(edge, width);
    }
}

/// Boxes that are skipped hold spaces.
pub(crate) fn overwritten(text: &str, index: usize, character: &str) -> String {
    let mut characters: Vec<_> = text.graphemes(true).collect();
    characters.resize(characters.len().max(index + 1), " ");
    characters[index] = character;
    characters.concat()
}

/// Without the characters whose boxes the middle of `area` crosses. Those after them close up.
pub(crate) fn erased(text: &str, boxes: Boxes, area: Rect) -> String {
    let slack = (f64::from(boxes.width) / 3.0).min(area.width() / 2.0);
    let [first, last] = [area.left + slack, area.right - slack]
        .map(|x| boxes.index_at(x as f32, area.centre().y as f32));
    text.graphemes(true)
        .zip(0..)
        .filter(|(_, index)| !(first..=last).contains(index))
        .map(|(kept, _)| kept)
        .collect()
}
