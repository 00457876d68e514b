//! Two-colour tiles for lines and fills.

/// An 8 by 8 tile of logical pixels, each either foreground or background.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(pub(crate) [u8; 8]);

impl Pattern {
    /// All foreground.
    pub const FOREGROUND: Self = Self([0xff; 8]);
    /// All background.
    pub const BACKGROUND: Self = Self([0; 8]);
    /// Three quarters foreground.
    pub const MIX_75: Self = Self::MIX_25.inverted();
    /// Half foreground.
    pub const MIX_50: Self = Self([0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55]);
    /// A quarter foreground.
    pub const MIX_25: Self = Self([0x88, 0x22, 0x88, 0x22, 0x88, 0x22, 0x88, 0x22]);
    /// An eighth foreground.
    pub const MIX_12: Self = Self([0x88, 0, 0x22, 0, 0x88, 0, 0x22, 0]);
    /// Diagonals that rise to the right.
    pub const RISING: Self = Self([0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80]);
    /// Diagonals that fall to the right.
    pub const FALLING: Self = Self([0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01]);
    /// Level and upright lines.
    pub const GRID: Self = Self([0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0x80, 0xff]);

    /// A tile from its rows, top first. The high bit is on the left, and 1 is foreground.
    pub const fn new(rows: [u8; 8]) -> Self {
        Self(rows)
    }

    /// The tile with foreground and background exchanged.
    pub const fn inverted(self) -> Self {
        Self((!u64::from_le_bytes(self.0)).to_le_bytes())
    }

    /// Whether the cell `column` to the right of a tile's corner and `row` below it is foreground.
    pub(crate) fn is_foreground(self, column: i64, row: i64) -> bool {
        self.0[(row & 7) as usize] & (0x80 >> (column & 7)) != 0
    }

    /// The column and row of each foreground cell.
    pub(crate) fn cells(self) -> impl Iterator<Item = (i64, i64)> {
        (0..64).map(|cell| (cell % 8, cell / 8)).filter(move |&(x, y)| self.is_foreground(x, y))
    }
}
