//! Sorting strokes into lines, boxes and words by where they lie.

use std::collections::BTreeMap;

use quire_protocols::handwriting::Boxes;

use crate::Point;

/// A stroke, with its left, bottom, right and top.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub points: &'a [Point],
    pub bounds: [f32; 4],
}

impl AsRef<[Point]> for Placed<'_> {
    fn as_ref(&self) -> &[Point] {
        self.points
    }
}

impl<'a> Placed<'a> {
    pub fn new(points: &'a [Point]) -> Option<Self> {
        let finite = points.iter().filter(|point| point.x.is_finite() && point.y.is_finite());
        Some(Self { points, bounds: finite.map(|at| [at.x, at.y, at.x, at.y]).reduce(union)? })
    }

    fn centre(&self) -> (f32, f32) {
        (self.bounds[0].midpoint(self.bounds[2]), self.bounds[1].midpoint(self.bounds[3]))
    }

    fn height(&self) -> f32 {
        self.bounds[3] - self.bounds[1]
    }
}

fn union(a: [f32; 4], b: [f32; 4]) -> [f32; 4] {
    [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
}

pub(super) fn bounds_of(strokes: &[Placed]) -> [f32; 4] {
    strokes.iter().map(|stroke| stroke.bounds).reduce(union).unwrap_or_default()
}

/// From the top down. A line ends where the pen goes back to the left and clear of it; a dot or a
/// bar that is added later joins the line that is nearest.
pub(super) fn lines<'a>(strokes: &[Placed<'a>]) -> Vec<Vec<Placed<'a>>> {
    let mut heights: Vec<_> = strokes.iter().map(Placed::height).collect();
    heights.sort_by(f32::total_cmp);
    let size = heights.get(heights.len() * 3 / 4).copied().unwrap_or_default();
    // Each with the height of its latest letters, which follows a line that slopes.
    let (mut lines, mut current): (Vec<(f32, Vec<Placed>)>, usize) = (Vec::new(), 0);
    for stroke in strokes {
        let ((x, y), is_letter) = (stroke.centre(), stroke.height() > 0.35 * size);
        let distance = |line: &[Placed]| {
            let letters = line.iter().filter(|other| other.height() > 0.35 * size);
            let gap = |other: &&Placed| (other.centre().0 - x).abs();
            let nearest = letters.min_by(|a, b| gap(a).total_cmp(&gap(b)));
            nearest.map_or(0.0, |other| (other.bounds[1] - y).max(y - other.bounds[3]).max(0.0))
        };
        let goes_on = lines.get(current).is_some_and(|(level, line)| {
            let reach = if stroke.bounds[0] > bounds_of(line)[2] - size { 2.0 } else { 0.6 };
            (y - level).abs() <= reach * size
        });
        if !goes_on {
            let gaps = lines.iter().map(|(_, line)| distance(line)).enumerate();
            let nearest = gaps.min_by(|a, b| a.1.total_cmp(&b.1));
            current = match nearest {
                Some((line, gap)) if !is_letter || gap <= 0.6 * size => line,
                _ => lines.len(),
            };
        }
        if current == lines.len() {
            lines.push((y, Vec::new()));
        }
        let (level, line) = &mut lines[current];
        *level = if is_letter { level.midpoint(y) } else { *level };
        line.push(*stroke);
    }
    lines.sort_by(|a, b| b.0.total_cmp(&a.0));
    lines.into_iter().map(|(_, line)| line).collect()
}

pub(super) fn in_boxes<'a>(
    strokes: &[Placed<'a>],
    boxes: Boxes,
) -> BTreeMap<usize, Vec<Placed<'a>>> {
    let mut filled: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for stroke in strokes {
        filled
            .entry(boxes.index_at(stroke.centre().0, stroke.centre().1))
            .or_default()
            .push(*stroke);
    }
    filled
}

/// The bounds of a line's words, which are taken to be parted by its widest gaps.
pub(super) fn word_bounds(line: &[Placed], count: usize) -> Vec<[f32; 4]> {
    let mut strokes = line.to_vec();
    strokes.sort_by(|a, b| a.bounds[0].total_cmp(&b.bounds[0]));
    let mut reach = f32::MIN;
    let gap = |(index, pair): (usize, &[Placed])| {
        reach = reach.max(pair[0].bounds[2]);
        (pair[1].bounds[0] - reach, index + 1)
    };
    let mut gaps: Vec<_> = strokes.windows(2).enumerate().map(gap).collect();
    gaps.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut cuts: Vec<_> = gaps.iter().take(count.saturating_sub(1)).map(|(_, cut)| *cut).collect();
    cuts.extend([0, strokes.len()]);
    cuts.sort_unstable();
    let words = cuts.windows(2).map(|cut| bounds_of(&strokes[cut[0]..cut[1]]));
    words.chain(std::iter::repeat(bounds_of(line))).take(count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Letters 10 wide and 20 high, at these lower left corners.
    fn letters(corners: &[(f32, f32)]) -> Vec<Vec<Point>> {
        corners
            .iter()
            .map(|&(x, y)| vec![Point::new(x, y), Point::new(x + 10.0, y + 20.0)])
            .collect()
    }

    fn placed(strokes: &[Vec<Point>]) -> Vec<Placed<'_>> {
        strokes.iter().filter_map(|stroke| Placed::new(stroke)).collect()
    }

    #[test]
    fn a_sloping_line_is_one_and_a_late_dot_finds_its_line() {
        let slope = (0..12).map(|step| (15.0 * step as f32, -3.0 * step as f32));
        let mut ink = letters(&slope.chain([(0.0, -50.0), (15.0, -52.0)]).collect::<Vec<_>>());
        ink.push(vec![Point::new(20.0, 26.0)]);
        assert_eq!(lines(&placed(&ink)).iter().map(Vec::len).collect::<Vec<_>>(), [13, 2]);
    }

    #[test]
    fn words_part_at_the_widest_gaps() {
        let ink = letters(&[(0.0, 0.0), (50.0, 0.0), (12.0, 0.0), (63.0, 5.0)]);
        assert_eq!(
            word_bounds(&placed(&ink), 2),
            [[0.0, 0.0, 22.0, 20.0], [50.0, 0.0, 73.0, 25.0]]
        );
        assert_eq!(word_bounds(&placed(&ink[..1]), 2).len(), 2);
    }
}
