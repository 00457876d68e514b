//! The whole roll as one picture.

use quire_sdk::imagepoint::{DrawingContext, Rect};
use quire_sdk::{Printout, Result};

use crate::canvas::{draw_lines, draw_mark};
use crate::roll::{Roll, SHEET_HEIGHT, sheet_at};

/// That of A4.
const LEAST_WIDTH: f64 = 794.0;
const MARGIN: f64 = 32.0;

/// At least one sheet, grown to hold all the ink.
pub fn printout(roll: &mut Roll) -> Result<Printout> {
    let mut bounds = Rect::new(0.0, 0.0, LEAST_WIDTH, -f64::from(SHEET_HEIGHT));
    let mut dc = DrawingContext::new();
    for sheet in roll.inked_between(0.0, f64::MIN) {
        for (stamp, mark) in roll.sheet(sheet)?.iter().filter(|(_, mark)| !mark.is_erased) {
            bounds.right = bounds.right.max((mark.bounds.right + MARGIN).ceil());
            bounds.bottom = bounds.bottom.min((mark.bounds.bottom - MARGIN).floor());
            draw_mark(&mut dc, *stamp, mark);
        }
        roll.unload(|_| false);
    }
    for sheet in 0..=sheet_at(bounds.bottom + 1.0) {
        draw_lines(dc.segment(sheet.into()), sheet, bounds.right);
    }
    Ok(Printout::new(dc.finish(), bounds))
}
