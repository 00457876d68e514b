//! Erasing whole strokes, or only what the eraser passes over.

use quire_sdk::Result;
use quire_sdk::imagepoint::ink::{Sample, Stroke};
use quire_sdk::imagepoint::{Point, Rect};

use crate::model::{Change, Content, Ink, Item, MOST_SAMPLES, Pad, Style};

/// A cut is placed to within this share of the eraser's radius.
const PRECISION: f64 = 0.1;

/// One move of the eraser, in the column.
#[derive(Clone, Copy)]
pub struct Sweep {
    pub from: Point,
    pub to: Point,
    pub radius: f64,
}

impl Sweep {
    pub fn erase(self, pad: &mut Pad, only_parts: bool, change: &mut Change) -> Result<()> {
        for key in pad.touching(self.bounds())? {
            let Some((mark, place)) = pad.mark(key) else { continue };
            let own = Self { from: self.from - place.corner, to: self.to - place.corner, ..self };
            let is_swept = |ink: &&Ink| ink.stroke.is_swept_by(own.from, own.to, own.radius);
            let Some(ink) = mark.item.ink().filter(is_swept) else { continue };
            let Some(pieces) = (if only_parts { own.cut(ink) } else { Some(Vec::new()) }) else {
                continue;
            };
            let (layer, tier) = (mark.item.layer, mark.item.tier);
            for piece in pieces {
                pad.put_on(
                    key.0,
                    Item { layer, tier, content: Content::Stroke(piece) },
                    Some(key),
                    change,
                )?;
            }
            pad.erase(key, change)?;
        }
        Ok(())
    }

    fn bounds(self) -> Rect {
        Rect::spanning(self.from, self.to).grown(self.radius)
    }

    /// What is left of a stroke, or `None` if all is.
    fn cut(self, ink: &Ink) -> Option<Vec<Ink>> {
        let (pen, samples) = (ink.stroke.pen, &ink.stroke.samples);
        let is_spared = |sample: Sample| {
            sample.position().distance_to_line(self.from, self.to)
                > self.radius + pen.width_at(sample) / 2.0
        };
        // Each with whether the pen reported it. Those between are kept only at a cut.
        let mut steps = vec![(*samples.first()?, true)];
        for pair in samples.windows(2) {
            let (from, to) = (pair[0].position(), pair[1].position());
            let is_near = Rect::spanning(from, to).grown(pen.width * 3.0).touches(self.bounds());
            let count = if is_near {
                (from.distance(to) / (self.radius * PRECISION)).min(1e5) as u32
            } else {
                0
            };
            steps.extend((1..count).map(|step| {
                (between(pair[0], pair[1], f64::from(step) / f64::from(count)), false)
            }));
            steps.push((pair[1], true));
        }
        if steps.iter().all(|(sample, _)| is_spared(*sample)) {
            return None;
        }
        let runs = steps.split(|(sample, _)| !is_spared(*sample)).filter(|run| run.len() > 1);
        let piece = |run: &[(Sample, bool)]| {
            let kept = run
                .iter()
                .enumerate()
                .filter(|(at, (_, is_own))| *is_own || *at == 0 || at + 1 == run.len());
            let stroke =
                Stroke::new(pen, kept.map(|(_, (sample, _))| *sample).take(MOST_SAMPLES).collect());
            Ink {
                stroke,
                is_highlight: ink.is_highlight,
                style: Style { fill: None, ..ink.style.clone() },
            }
        };
        Some(runs.map(piece).collect())
    }
}

fn between(from: Sample, to: Sample, share: f64) -> Sample {
    let mix = |a: f64, b: f64| (a + (b - a) * share).round();
    Sample {
        x: mix(from.x.into(), to.x.into()) as i32,
        y: mix(from.y.into(), to.y.into()) as i32,
        time: mix(from.time.into(), to.time.into()) as u32,
        pressure: mix(from.pressure.into(), to.pressure.into()) as u16,
        tilt: from.tilt,
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use quire_sdk::imagepoint::Color;

    use super::*;
    use crate::model::tests::{act, contents, open, upright};
    use crate::model::{A4, Draft, Face};

    #[test]
    fn the_partial_eraser_cuts_between_samples_and_one_undo_mends_the_whole_sweep() {
        let folder = tempfile::tempdir().unwrap();
        let mut pad = open(folder.path(), "a");
        act(&mut pad, |pad, change| pad.put(upright(50.0, -100.0, -300.0), None, change));
        let (whole, mut all) = (contents(&mut pad), Change::default());
        for y in [-200.0, -205.0] {
            let (sweep, mut change) = (
                Sweep { from: (0.0, y).into(), to: (99.0, y).into(), radius: 9.0 },
                Change::default(),
            );
            sweep.erase(&mut pad, true, &mut change).unwrap();
            all.absorb(change);
        }
        pad.remember(all).unwrap();
        let pieces = contents(&mut pad).remove(0).1;
        let ends = pieces.iter().flat_map(|item| item.ink().unwrap().points()).map(|point| point.y);
        let ends = Vec::from_iter(ends);
        assert_eq!(ends.len(), 4);
        for (end, expected) in ends.iter().zip([-100.0, -189.3, -215.7, -300.0]) {
            assert!((end - expected).abs() < 0.6, "{ends:?}");
        }
        pad.undo().unwrap();
        assert_eq!(contents(&mut pad), whole);
    }

    /// 2,000 strokes of 40 points on each sheet.
    fn dense(sheets: usize) -> Draft {
        let scrawl = |index: u32| {
            let corner = Point::new(
                40.0 + f64::from(index % 40) * 18.0,
                -40.0 - f64::from(index / 40) * 21.0,
            );
            let point = |step: u32| (f64::from(step), f64::from(index + step) / 3.0);
            let points = (0..40).map(point).map(|(x, turn)| {
                (corner + Point::new(x / 4.0 + 3.0 * turn.cos(), 6.0 * turn.sin()), 1.0 + x / 80.0)
            });
            let item =
                Item::new(0, Content::Stroke(Ink::traced(Color::BLACK, &Vec::from_iter(points))));
            (item.clone(), item.bounds().unwrap())
        };
        Draft {
            sheets: vec![(Face::blank(A4), (0..2000).map(scrawl).collect()); sheets],
            ..Draft::default()
        }
    }

    #[test]
    #[ignore = "a benchmark"]
    fn benchmarks_a_stroke_in_one_dense_sheet_and_in_a_hundred() {
        let folders = [1, 100].map(|sheets| (sheets, tempfile::tempdir().unwrap()));
        let mut pads = folders.each_ref().map(|(sheets, folder)| {
            act(&mut open(folder.path(), "a"), |pad, _| {
                pad.adopt(dense(*sheets), &mut Change::default())
            });
            open(folder.path(), "a")
        });
        let mut times = [[(); 2]; 2].map(|pair| pair.map(|()| Vec::new()));
        for round in 0..401 {
            for (pad, [adding, erasing]) in pads.iter_mut().zip(&mut times) {
                let at = pad.layout.places[pad.layout.places.len() / 2].corner
                    + Point::new(20.0, -50.0 - f64::from(round));
                let timed = |pad: &mut Pad, edit: &dyn Fn(&mut Pad, &mut Change) -> Result<()>| {
                    let (start, mut change) = (Instant::now(), Change::default());
                    edit(pad, &mut change).unwrap();
                    assert_eq!(change.items().count(), 1);
                    pad.remember(change).unwrap();
                    start.elapsed()
                };
                adding.push(timed(pad, &|pad, change| {
                    pad.put(upright(at.x, at.y, at.y - 9.0), None, change)
                }));
                erasing.push(timed(pad, &|pad, change| {
                    Sweep { from: at, to: at, radius: 2.0 }.erase(pad, false, change)
                }));
            }
        }
        let [one, hundred] =
            times.map(|pair| pair.map(|mut times| *times.select_nth_unstable(200).1));
        for (index, what) in ["adding", "erasing"].into_iter().enumerate() {
            let (one, hundred) = (one[index], hundred[index]);
            println!(
                "{what} a stroke: {one:?} in one sheet, {:.2} times that in 100",
                hundred.div_duration_f64(one)
            );
        }
    }
}
