//! What a finished stroke becomes: ink, a shape, or the end of what it scratched out.

use quire_gestures::Recognizer;
use quire_sdk::Result;
use quire_sdk::imagepoint::Rect;
use quire_sdk::imagepoint::ink::{Nib, Sample, Stroke};

use super::shapes;
use crate::Paper;
use crate::model::{Content, Ink, Item, ItemKey, Pad};

/// The pen must rest this long, within this many pixels, for a shape.
const HOLD_MS: u32 = 500;
const HOLD_SLOP: f64 = 4.0;
/// A scratch-out takes the strokes of which it covers this share.
const COVERED_SHARE: f64 = 0.6;
const SCRATCH_MARGIN: f64 = 8.0;

impl Paper {
    /// The stroke is in the window's coordinates.
    pub(crate) fn write(&mut self, stroke: Stroke) -> Result<()> {
        let (kit, nib) = (self.kit, stroke.pen.nib);
        // Shading with the pencil or the highlighter is the same movement.
        let is_scratch = kit.scratches_out && nib == Nib::Round && is_scratch_out(&stroke);
        let shape = held(&stroke.samples).filter(|_| kit.snaps_shapes && !is_scratch);
        let shape = shape.and_then(|samples| {
            shapes::recognize(&Vec::from_iter(samples.iter().map(|s| s.position())))
        });

        let mut ink = Ink { is_highlight: nib == Nib::Felt, ..Ink::new(stroke) };
        ink.stroke.pen.color = self.canvas.stored_color(ink.stroke.pen.color);
        let shape = shape.map(|points| {
            let points = Vec::from_iter(points.into_iter().map(|point| (point, ink.mean_width())));
            Ink { is_highlight: ink.is_highlight, ..Ink::traced(ink.stroke.mean_color(), &points) }
        });
        let to_column = self.canvas.projection().to_column();
        let item = |ink| Item::new(kit.layer, Content::Stroke(ink)).transformed(to_column);
        let (written, margin) = (item(ink), SCRATCH_MARGIN * to_column.mean_scale());

        let scratched =
            written.ink().filter(|_| is_scratch).map(|ink| covered(&mut self.pad, ink, margin));
        let scratched = scratched.transpose()?.unwrap_or_default();
        self.show_layer()?;
        // The stroke is a step of its own, so that undo mends a wrong guess at what it meant.
        let as_written = self.edit(|pad, change| pad.put(written, None, change))?.written;
        if shape.is_some() || !scratched.is_empty() {
            self.edit(|pad, change| {
                as_written.iter().chain(&scratched).try_for_each(|key| pad.erase(*key, change))?;
                shape.map_or(Ok(()), |shape| pad.put(item(shape), None, change))
            })?;
        }
        Ok(())
    }
}

fn is_scratch_out(stroke: &Stroke) -> bool {
    let point = |sample: &Sample| {
        quire_gestures::Point::new(sample.position().x as f32, sample.position().y as f32)
    };
    Recognizer::new().is_scratch_out(&Vec::from_iter(stroke.samples.iter().map(point)))
}

/// The samples up to where the pen came to rest, if it did.
fn held(samples: &[Sample]) -> Option<&[Sample]> {
    let last = samples.last()?;
    let moving = samples
        .iter()
        .rposition(|sample| sample.position().distance(last.position()) > HOLD_SLOP)?;
    (last.time.saturating_sub(samples[moving + 1].time) >= HOLD_MS).then(|| &samples[..=moving + 1])
}

fn covered(pad: &mut Pad, scratch: &Ink, margin: f64) -> Result<Vec<ItemKey>> {
    let area = scratch.stroke.bounds().unwrap_or_default().grown(margin);
    let mut keys = pad.touching(area)?;
    keys.retain(|key| {
        let Some((mark, place)) = pad.mark(*key) else { return false };
        let Some(ink) = mark.item.ink() else { return false };
        let points = Vec::from_iter(ink.points().map(|point| point + place.corner));
        let inside = points.iter().filter(|point| area.holds(Rect::spanning(**point, **point)));
        inside.count() as f64 >= COVERED_SHARE * points.len() as f64
            && points
                .iter()
                .zip(points.iter().skip(1).chain(points.last()))
                .any(|(from, to)| scratch.stroke.is_swept_by(*from, *to, margin))
    });
    Ok(keys)
}
