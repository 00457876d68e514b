use quire_imagepoint::ink::{Pen, Sample, Stroke};
use quire_imagepoint::{Color, DrawingContext, Point, Rect};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

/// Strokes in the order written. It can be stored, as in a [`Data`](crate::Data).
///
/// Deleting a stroke leaves the others their numbers.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Stored>", into = "Vec<Stored>")]
pub struct Scribble(Vec<Option<Stroke>>);

#[derive(Serialize, Deserialize)]
struct Stored {
    nib: u32,
    color: u32,
    width: f64,
    samples: ByteBuf,
}

impl Scribble {
    /// Adds a stroke, and returns its number.
    pub fn add(&mut self, stroke: Stroke) -> usize {
        self.0.push(Some(stroke));
        self.0.len() - 1
    }

    /// Takes a stroke out.
    pub fn delete(&mut self, number: usize) -> Option<Stroke> {
        self.0.get_mut(number)?.take()
    }

    /// Takes out the strokes that pass a test. Returns how many there were.
    pub fn delete_if(&mut self, mut test: impl FnMut(&Stroke) -> bool) -> usize {
        self.0.iter_mut().filter_map(|slot| slot.take_if(|stroke| test(stroke))).count()
    }

    /// Whether no stroke is left.
    pub fn is_empty(&self) -> bool {
        self.strokes().next().is_none()
    }

    /// The strokes that are left.
    pub fn strokes(&self) -> impl Iterator<Item = &Stroke> {
        self.0.iter().flatten()
    }

    /// Those whose bounds touch a rectangle, with their numbers.
    pub fn touching(&self, area: Rect) -> impl Iterator<Item = (usize, &Stroke)> {
        let numbered =
            self.0.iter().enumerate().filter_map(|(number, slot)| Some((number, slot.as_ref()?)));
        numbered
            .filter(move |(_, stroke)| stroke.bounds().is_some_and(|bounds| bounds.touches(area)))
    }

    /// Around all of the ink.
    pub fn bounds(&self) -> Option<Rect> {
        self.strokes().filter_map(Stroke::bounds).reduce(Rect::union)
    }

    /// Moves all of the ink.
    pub fn shift(&mut self, by: Point) {
        let by = Sample::new(by, 0.0);
        for sample in self.0.iter_mut().flatten().flat_map(|stroke| &mut stroke.samples) {
            (sample.x, sample.y) = (sample.x.saturating_add(by.x), sample.y.saturating_add(by.y));
        }
    }

    /// Draws it.
    pub fn draw(&self, context: &mut DrawingContext) {
        self.strokes().for_each(|stroke| _ = context.ink(stroke.clone()));
    }
}

impl Extend<Stroke> for Scribble {
    fn extend<I: IntoIterator<Item = Stroke>>(&mut self, strokes: I) {
        self.0.extend(strokes.into_iter().map(Some));
    }
}

impl From<Vec<Stored>> for Scribble {
    fn from(stored: Vec<Stored>) -> Self {
        let stroke = |Stored { nib, color, width, samples }| {
            let mut pen = Pen::new(Color::rgba(color), width);
            pen.nib = quire_imagepoint::ink::Nib::from_code(nib).unwrap_or_default();
            Some(Stroke::new(pen, Sample::from_bytes(&samples)?))
        };
        Self(stored.into_iter().map(stroke).collect())
    }
}

impl From<Scribble> for Vec<Stored> {
    fn from(scribble: Scribble) -> Self {
        let stored = |Stroke { pen, samples, .. }: &Stroke| Stored {
            nib: pen.nib as u32,
            color: pen.color.to_rgba(),
            width: pen.width,
            samples: ByteBuf::from(
                samples.iter().flat_map(|sample| sample.to_bytes()).collect::<Vec<_>>(),
            ),
        };
        scribble.strokes().map(stored).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strokes_keep_their_numbers_and_are_stored_whole() {
        let pen = Pen::new(Color::tone(quire_imagepoint::Tone::Ink), 2.0);
        let mut scribble = Scribble::default();
        scribble.extend(
            [0.0, 50.0, 100.0]
                .map(|x| Stroke::new(pen, vec![Sample::new(Point::new(x, 0.0), 0.5)])),
        );
        scribble.delete(0);
        scribble.shift(Point::new(10.0, 0.0));
        let numbers = |left| {
            scribble
                .touching(Rect::new(left, -5.0, 500.0, 10.0))
                .map(|hit| hit.0)
                .collect::<Vec<_>>()
        };
        assert_eq!((numbers(0.0), numbers(105.0)), (vec![1, 2], vec![2]));
        assert_eq!(scribble.bounds().unwrap().centre(), Point::new(85.0, 0.0));
        let again: Scribble =
            quire_protocols::decode(&quire_protocols::encode(&scribble).unwrap()).unwrap();
        assert!(again.strokes().eq(scribble.strokes()));
    }
}
