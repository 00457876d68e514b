//! A display list as bytes.

use super::{DisplayList, Figure, MAGIC, Shape, VERSION, op};
use crate::{Matrix, Path, PathStep, Point, Rect};

impl DisplayList {
    /// The list in the form the compositor reads.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Writer(MAGIC.to_vec());
        out.word(VERSION);
        for (key, segment) in &self.segments {
            out.command(op::SEGMENT, |out| out.0.extend(key.to_le_bytes()));
            let (mut matrix, mut clip) = (Matrix::IDENTITY, None);
            for figure in &segment.figures {
                if std::mem::replace(&mut matrix, figure.matrix) != figure.matrix {
                    out.command(op::MATRIX, |out| out.numbers(&matrix.0));
                }
                if std::mem::replace(&mut clip, figure.clip) != figure.clip {
                    out.command(op::CLIP, |out| clip.into_iter().for_each(|clip| out.rect(clip)));
                }
                out.figure(figure);
            }
        }
        out.0
    }
}

struct Writer(Vec<u8>);

impl Writer {
    fn figure(&mut self, figure: &Figure) {
        let code = match figure.shape {
            Shape::Fill { .. } => op::FILL,
            Shape::Stroke { .. } => op::STROKE,
            Shape::Box { .. } => op::BOX,
            Shape::Text { .. } => op::TEXT,
            Shape::Ink(_) => op::INK,
        };
        self.command(code, |out| {
            out.word(figure.color.to_rgba());
            out.shape(&figure.shape);
        });
    }

    fn shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Fill { path, rule } => {
                self.word(*rule as u32);
                self.path(path);
            }
            Shape::Stroke { path, line } => {
                self.numbers(&[line.width]);
                self.word(line.cap as u32);
                self.word(line.join as u32);
                self.path(path);
            }
            Shape::Box { rect, corners, border } => {
                self.rect(*rect);
                self.numbers(&corners.0);
                self.numbers(&[*border]);
            }
            Shape::Text { origin, font, text } => {
                self.numbers(&[origin.x, origin.y, font.size]);
                self.word(font.weight.into());
                self.word(font.italic.into());
                self.string(&font.family);
                self.string(text);
            }
            Shape::Ink(stroke) => {
                self.word(stroke.pen.nib as u32);
                self.numbers(&[stroke.pen.width]);
                self.0.extend(stroke.samples.iter().flat_map(|sample| sample.to_bytes()));
            }
        }
    }

    fn command(&mut self, code: u32, body: impl FnOnce(&mut Self)) {
        self.word(code);
        self.word(0);
        let start = self.0.len();
        body(self);
        let length = (self.0.len() - start) as u32;
        self.0[start - 4..start].copy_from_slice(&length.to_le_bytes());
    }

    fn path(&mut self, path: &Path) {
        for step in path.steps() {
            let (verb, points): (u32, &[Point]) = match *step {
                PathStep::Move(to) => (0, &[to]),
                PathStep::Line(to) => (1, &[to]),
                PathStep::Curve(a, b, to) => (2, &[a, b, to]),
                PathStep::Close => (3, &[]),
            };
            self.word(verb);
            points.iter().for_each(|point| self.numbers(&[point.x, point.y]));
        }
    }

    fn rect(&mut self, rect: Rect) {
        self.numbers(&[rect.left, rect.bottom, rect.right, rect.top]);
    }

    fn string(&mut self, text: &str) {
        self.word(text.len() as u32);
        self.0.extend(text.as_bytes());
    }

    fn numbers(&mut self, numbers: &[f64]) {
        self.0.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }

    fn word(&mut self, word: u32) {
        self.0.extend(word.to_le_bytes());
    }
}
