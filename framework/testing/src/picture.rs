use std::path::Path;

/// A screenshot, or part of one.
#[derive(PartialEq)]
pub struct Picture {
    /// In pixels.
    pub width: usize,
    /// Red, green and blue, row by row.
    pub pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// Reads a PNG file. Its alpha is ignored.
    pub fn read(path: &Path) -> Self {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(std::fs::read(path).unwrap()));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        let color = |pixel: &[u8]| pixel.first_chunk().copied().unwrap_or([pixel[0]; 3]);
        Self {
            width: frame.width as usize,
            pixels: bytes.chunks(frame.color_type.samples()).map(color).collect(),
        }
    }

    /// The width and height.
    pub fn size(&self) -> (usize, usize) {
        (self.width, self.pixels.len() / self.width)
    }

    /// What lies in the [rectangle](crate::Node::rect) of a window.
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

    /// How many pixels have just this colour.
    pub fn count(&self, color: [u8; 3]) -> usize {
        self.pixels.iter().filter(|pixel| **pixel == color).count()
    }

    /// How many pixels differ from those of another picture of the same size.
    pub fn differences(&self, other: &Self) -> usize {
        assert_eq!(self.size(), other.size());
        self.pixels.iter().zip(&other.pixels).filter(|(a, b)| a != b).count()
    }
}
