//! A display list as bytes.

use std::collections::HashMap;

use super::{Clip, DisplayList, Drawn, Figure, MAGIC, Outline, Shape, Text, VERSION, op};
use crate::{Image, Matrix, Path, PathStep, Point, Rect};

impl DisplayList {
    /// The list in the form the compositor reads. An image drawn many times is written once.
    pub fn encode(&self) -> Vec<u8> {
        let mut out = Writer { bytes: MAGIC.to_vec(), images: HashMap::new() };
        out.word(VERSION);
        for (key, segment) in &self.segments {
            out.command(op::SEGMENT, |out| out.bytes.extend(key.to_le_bytes()));
            let (mut matrix, mut clip, mut is_dynamic) = (Matrix::IDENTITY, &None, false);
            for figure in &segment.figures {
                if std::mem::replace(&mut matrix, figure.matrix) != figure.matrix {
                    out.command(op::MATRIX, |out| out.numbers(&matrix.0));
                }
                if *std::mem::replace(&mut clip, &figure.clip) != figure.clip {
                    out.command(op::CLIP, |out| {
                        out.clip(clip.as_deref().copied().unwrap_or_default())
                    });
                }
                if std::mem::replace(&mut is_dynamic, figure.is_dynamic) != figure.is_dynamic {
                    out.command(op::DYNAMIC, |out| out.word(is_dynamic.into()));
                }
                out.figure(figure);
            }
        }
        out.bytes
    }
}

struct Writer {
    bytes: Vec<u8>,
    /// The number of each image written so far.
    images: HashMap<usize, u32>,
}

impl Writer {
    fn figure(&mut self, figure: &Figure) {
        let code = match &figure.shape {
            Shape::Fill { .. } => op::FILL,
            Shape::Drawn(_) => op::FIGURE,
            Shape::Box { .. } => op::BOX,
            Shape::Text(_) => op::TEXT,
            Shape::Ink(_) => op::INK,
            Shape::Pixel(_) => op::PIXEL,
            Shape::Image(placed) => {
                self.samples(&placed.image);
                op::IMAGE
            }
        };
        self.command(code, |out| {
            out.word(figure.color.to_rgba());
            out.shape(&figure.shape);
        });
    }

    fn samples(&mut self, image: &Image) {
        if !self.images.contains_key(&image.identity()) {
            self.images.insert(image.identity(), self.images.len() as u32);
            self.command(op::SAMPLES, |out| {
                out.words(&[image.width(), image.height()]);
                out.bytes.extend(image.pixels().as_flattened());
            });
        }
    }

    fn shape(&mut self, shape: &Shape) {
        match shape {
            Shape::Fill { path, rule } => {
                self.word(*rule as u32);
                self.path(path);
            }
            Shape::Drawn(drawn) => self.drawn(drawn),
            Shape::Box { rect, corners, border } => {
                self.rect(*rect);
                self.numbers(&corners.0);
                self.numbers(&[*border]);
            }
            Shape::Text(text) => self.text(text),
            Shape::Ink(stroke) => {
                self.word(stroke.pen.nib as u32 | if stroke.pen.tints { super::TINTS } else { 0 });
                self.numbers(&[stroke.pen.width]);
                stroke.samples.iter().for_each(|sample| self.bytes.extend(sample.to_bytes()));
            }
            Shape::Pixel(point) => self.numbers(&[point.x, point.y]),
            Shape::Image(placed) => {
                self.word(self.images[&placed.image.identity()]);
                self.rect(placed.rect);
                self.word(placed.filter as u32);
            }
        }
    }

    fn drawn(&mut self, drawn: &Drawn) {
        self.word(drawn.background.to_rgba());
        for pattern in [drawn.line_pattern, drawn.fill_pattern] {
            self.optional(pattern, |out, pattern| out.bytes.extend(pattern.0));
        }
        self.numbers(&[drawn.anchor.x, drawn.anchor.y]);
        self.words(&[drawn.rule as u32, drawn.fit as u32]);
        let line = &drawn.line;
        self.numbers(&[line.width]);
        self.words(&[line.cap as u32, line.join as u32]);
        self.numbers(&[line.mitre_limit, line.radius, line.dash_offset]);
        self.word(line.dashes.len() as u32);
        self.numbers(&line.dashes);
        let (kind, rect, path) = match &drawn.outline {
            Outline::Path(path) => (0, None, Some(path)),
            Outline::Rectangle(rect) => (1, Some(*rect), None),
            Outline::Framed(rect, path) => (2, Some(*rect), Some(path)),
        };
        self.word(kind);
        rect.into_iter().for_each(|rect| self.rect(rect));
        path.into_iter().for_each(|path| self.path(path));
    }

    fn text(&mut self, Text { origin, font, style, text }: &Text) {
        self.numbers(&[origin.x, origin.y, font.size]);
        self.words(&[font.weight.into(), font.italic.into(), font.monospaced.into()]);
        self.words(&[font.aspect as u32, font.group as u32]);
        self.string(&font.family);
        self.words(&[style.align as u32, style.direction as u32]);
        self.words(&[style.underline as u32, style.strikeout.into()]);
        self.numbers(&[style.letter_spacing, style.word_spacing]);
        self.string(text);
    }

    fn clip(&mut self, clip: Clip) {
        self.optional(clip.rounded, Self::rect);
        self.optional(clip.truncated, |out, (rect, origin)| {
            out.rect(rect);
            out.numbers(&[origin.x, origin.y]);
        });
    }

    fn optional<T>(&mut self, value: Option<T>, write: impl FnOnce(&mut Self, T)) {
        self.word(value.is_some().into());
        if let Some(value) = value {
            write(self, value);
        }
    }

    fn words(&mut self, words: &[u32]) {
        words.iter().for_each(|word| self.word(*word));
    }

    fn command(&mut self, code: u32, body: impl FnOnce(&mut Self)) {
        self.word(code);
        self.word(0);
        let start = self.bytes.len();
        body(self);
        let length = (self.bytes.len() - start) as u32;
        self.bytes[start - 4..start].copy_from_slice(&length.to_le_bytes());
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
        self.bytes.extend(text.as_bytes());
    }

    fn numbers(&mut self, numbers: &[f64]) {
        self.bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }

    fn word(&mut self, word: u32) {
        self.bytes.extend(word.to_le_bytes());
    }
}
