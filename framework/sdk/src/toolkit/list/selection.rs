//! Which rows of a list are selected. It is kept apart from their windows, which come and go.

use std::collections::BTreeSet;
use std::ops::Range;

/// How many rows of a [`List`](super::List) can be selected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selecting {
    /// A tap selects nothing.
    #[default]
    Nothing,
    /// A tap selects its row alone.
    One,
    /// The same, but a tap on the selected row leaves none.
    AtMostOne,
    /// A tap selects its row too, or no longer.
    Many,
}

#[derive(Default)]
pub(super) struct Selection {
    mode: Selecting,
    pub rows: BTreeSet<usize>,
    /// The row that the keys act on.
    pub cursor: usize,
}

impl Selection {
    pub fn set_mode(&mut self, mode: Selecting) {
        self.mode = mode;
    }

    pub fn set(&mut self, rows: impl IntoIterator<Item = usize>) {
        self.rows = rows.into_iter().collect();
        self.cursor = self.rows.first().copied().unwrap_or(self.cursor);
    }

    pub fn pick(&mut self, row: usize) {
        self.cursor = row;
        if self.mode == Selecting::Nothing {
            return;
        }
        let was_selected = self.rows.remove(&row);
        if self.mode != Selecting::Many {
            self.rows.clear();
        }
        self.rows.extend((self.mode == Selecting::One || !was_selected).then_some(row));
    }

    pub fn include(&mut self, row: usize) {
        if !self.rows.contains(&row) {
            self.pick(row);
        }
    }

    pub fn confine(&mut self, count: usize) {
        self.rows.split_off(&count);
        self.cursor = self.cursor.min(count.saturating_sub(1));
    }

    pub fn splice(&mut self, removed: Range<usize>, inserted: usize) {
        let moved = |row: usize| match row {
            _ if row < removed.start => Some(row),
            _ if row < removed.end => None,
            _ => Some(row - removed.len() + inserted),
        };
        self.rows = self.rows.iter().copied().filter_map(moved).collect();
        self.cursor = moved(self.cursor).unwrap_or(removed.start);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn taps_select_as_the_mode_allows() {
        for (mode, expected) in [
            (Selecting::Nothing, &[][..]),
            (Selecting::One, &[3]),
            (Selecting::AtMostOne, &[]),
            (Selecting::Many, &[1]),
        ] {
            let mut selection = Selection { mode, ..Selection::default() };
            [1, 3, 3].into_iter().for_each(|row| selection.pick(row));
            assert_eq!(Vec::from_iter(selection.rows), expected, "{mode:?}");
        }
    }

    #[test]
    fn the_selection_stays_with_its_rows() {
        let mut selection = Selection::default();
        selection.set([1, 4, 9]);
        selection.splice(3..5, 7);
        assert_eq!(Vec::from_iter(selection.rows), [1, 14]);
    }
}
