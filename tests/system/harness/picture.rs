use std::path::Path;

#[derive(PartialEq)]
pub struct Picture {
    pub width: usize,
    /// Red, green and blue, row by row.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    pub fn read(path: &Path) -> Self {
        let png = tiny_skia::Pixmap::load_png(path).unwrap();
        Self {
            width: png.width() as usize,
            pixels: png.pixels().iter().map(|p| [p.red(), p.green(), p.blue()]).collect(),
        }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.pixels.len() / self.width)
    }

    pub fn part(&self, [x, y, width, height]: [i64; 4]) -> Self {
        let rows = self.pixels.chunks(self.width).skip(y as usize).take(height as usize);
        Self {
            width: width as usize,
            pixels: rows.flat_map(|row| &row[x as usize..(x + width) as usize]).copied().collect(),
        }
    }

    /// Turned a quarter clockwise.
    pub fn turned(&self) -> Self {
        let (width, height) = self.size();
        Self {
            width: height,
            pixels: (0..width)
                .flat_map(|x| (0..height).rev().map(move |y| self.pixels[y * width + x]))
                .collect(),
        }
    }

    /// How many pixels' worth of dark ink there is. Paper and its ruled lines count for nothing.
    pub fn ink(&self) -> f64 {
        self.pixels
            .iter()
            .filter(|[red, ..]| *red < 220)
            .map(|[red, ..]| f64::from(253 - red) / 224.0)
            .sum()
    }

    pub fn count(&self, color: [u8; 3]) -> usize {
        self.pixels.iter().filter(|pixel| **pixel == color).count()
    }

    pub fn differences(&self, other: &Self) -> usize {
        assert_eq!(self.size(), other.size());
        self.pixels.iter().zip(&other.pixels).filter(|(a, b)| a != b).count()
    }
}
