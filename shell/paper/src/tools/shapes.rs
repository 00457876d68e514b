//! The line, arrow, rectangle, ellipse or polygon that a stroke was meant to be.

use quire_sdk::imagepoint::{Matrix, Point, Rect};

use crate::geometry::{arrow, ellipse};

/// In pixels. Anything smaller is writing.
const LEAST_SIZE: f64 = 32.0;
const EVEN_POINTS: usize = 128;
// These three are shares of the stroke's size.
const CORNER_DEPTH: f64 = 0.055;
const GREATEST_MEAN_ERROR: f64 = 0.022;
const GREATEST_GAP: f64 = 0.2;
// These three are in degrees.
const LEAST_TURN: f64 = 28.0;
const NEARLY_LEVEL: f64 = 6.0;
const NEARLY_SQUARE: f64 = 18.0;
const MOST_CORNERS: usize = 8;

/// The corners of the shape, which for an ellipse are many.
pub fn recognize(points: &[Point]) -> Option<Vec<Point>> {
    let bounds = Rect::around(points.iter().copied())?;
    let size = Some(bounds.width().hypot(bounds.height())).filter(|size| *size >= LEAST_SIZE)?;
    let points = evenly_spaced(points);
    let (first, last) = (*points.first()?, *points.last()?);
    if first.distance(last) < GREATEST_GAP * size {
        return closed(&points, size);
    }
    let corners = corners(&points, CORNER_DEPTH * size);
    let tip = corners[1];
    let is_barb = |end: &Point| end.distance(tip) < 0.45 * first.distance(tip);
    let sides = Vec::from_iter(corners[2..].iter().map(|end| (tip - first).cross(*end - tip)));
    let has_head = corners[2..].iter().all(is_barb)
        && sides.iter().any(|s| *s > 0.0)
        && sides.iter().any(|s| *s < 0.0);
    let levelled = first
        + Matrix::rotate(level(heading(tip - first))).apply(Point::new(first.distance(tip), 0.0));
    match corners.len() {
        2 => Some(vec![first, levelled]),
        _ if has_head => {
            let barb = corners[2..].iter().map(|end| end.distance(tip)).fold(0.0, f64::max);
            Some(arrow(first, levelled, barb))
        }
        // Chords follow a curve too, but less closely than they do a line with corners.
        ..=MOST_CORNERS => {
            (mean_error(&points, &corners) < GREATEST_MEAN_ERROR * size / 2.0).then_some(corners)
        }
        _ => None,
    }
}

fn closed(points: &[Point], size: f64) -> Option<Vec<Point>> {
    let centre = points.iter().fold(Point::default(), |sum, point| sum + *point)
        * (points.len() as f64).recip();
    // The point farthest out is surely a corner, wherever the pen started.
    let start = (0..points.len())
        .max_by(|a, b| points[*a].distance(centre).total_cmp(&points[*b].distance(centre)))?;
    let polygon = corners(&[&points[start..], &points[..=start]].concat(), CORNER_DEPTH * size);
    let oval = oval(points, centre);
    let (polygon_error, oval_error) = (mean_error(points, &polygon), mean_error(points, &oval));
    if polygon_error < oval_error && (4..=MOST_CORNERS + 1).contains(&polygon.len()) {
        (polygon_error < GREATEST_MEAN_ERROR * size).then(|| rectangle(&polygon).unwrap_or(polygon))
    } else {
        (oval_error < GREATEST_MEAN_ERROR * size).then_some(oval)
    }
}

fn oval(points: &[Point], centre: Point) -> Vec<Point> {
    let doubled = |point: &Point| {
        let Point { x, y } = *point - centre;
        Point::new(x * x - y * y, 2.0 * x * y)
    };
    let angle =
        level(heading(points.iter().map(doubled).fold(Point::default(), |a, b| a + b)) / 2.0);
    let frame = Rect::around(points.iter().map(|point| Matrix::rotate(-angle).apply(*point)))
        .unwrap_or_default();
    let (across, up) = (frame.width() / 2.0, frame.height() / 2.0);
    let is_circle = (across - up).abs() < 0.12 * across.max(up);
    let (across, up) =
        if is_circle { (across.midpoint(up), across.midpoint(up)) } else { (across, up) };
    ellipse(
        Matrix([across, 0.0, 0.0, up, frame.centre().x, frame.centre().y])
            .then(Matrix::rotate(angle)),
    )
}

fn rectangle(polygon: &[Point]) -> Option<Vec<Point>> {
    let &[a, b, c, d, _] = polygon else { return None };
    let sides = [b - a, c - b, d - c, a - d];
    let is_square =
        |index: usize| (turn(sides[index], sides[(index + 1) % 4]) - 90.0).abs() < NEARLY_SQUARE;
    (0..4).all(is_square).then_some(())?;
    // Four times its heading is the same for each side.
    let votes = sides.map(|side| Matrix::rotate(heading(side) * 3.0).apply(side));
    let angle = level(heading(votes.into_iter().fold(Point::default(), |a, b| a + b)) / 4.0);
    let middles = [(a, b), (b, c), (c, d), (d, a)]
        .map(|(from, to)| Matrix::rotate(-angle).apply((from + to) * 0.5));
    let corners =
        Rect::around(middles)?.corners().map(|corner| Matrix::rotate(angle).apply(corner));
    Some([&corners[..], &corners[..1]].concat())
}

fn heading(direction: Point) -> f64 {
    direction.y.atan2(direction.x).to_degrees()
}

fn turn(from: Point, to: Point) -> f64 {
    from.cross(to).atan2(from.dot(to)).to_degrees().abs()
}

/// An angle that is nearly level or upright, made exactly so.
fn level(degrees: f64) -> f64 {
    let square = (degrees / 90.0).round() * 90.0;
    if (degrees - square).abs() < NEARLY_LEVEL { square } else { degrees }
}

fn evenly_spaced(points: &[Point]) -> Vec<Point> {
    let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    let (mut spaced, mut travelled) = (Vec::new(), 0.0);
    for pair in points.windows(2) {
        let step = pair[0].distance(pair[1]);
        loop {
            let along = length * spaced.len() as f64 / EVEN_POINTS as f64 - travelled;
            if along >= step {
                break;
            }
            spaced.push(pair[0] + (pair[1] - pair[0]) * (along / step));
        }
        travelled += step;
    }
    spaced.extend(points.last());
    spaced
}

/// The ends, and the points at which the line turns by more than a waver.
fn corners(points: &[Point], depth: f64) -> Vec<Point> {
    let mut corners = simplified(points, depth);
    while let Some(at) =
        corners.windows(3).position(|run| turn(run[1] - run[0], run[2] - run[1]) < LEAST_TURN)
    {
        corners.remove(at + 1);
    }
    corners
}

fn simplified(points: &[Point], depth: f64) -> Vec<Point> {
    let (first, last) = (points[0], points[points.len() - 1]);
    let offsets = points.iter().map(|point| point.distance_to_line(first, last)).enumerate();
    match offsets.max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((at, offset)) if offset > depth => {
            [&simplified(&points[..=at], depth)[..], &simplified(&points[at..], depth)[1..]]
                .concat()
        }
        _ => vec![first, last],
    }
}

fn mean_error(points: &[Point], shape: &[Point]) -> f64 {
    let error = |point: &Point| {
        shape
            .windows(2)
            .map(|side| point.distance_to_line(side[0], side[1]))
            .fold(f64::MAX, f64::min)
    };
    points.iter().map(error).sum::<f64>() / points.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As a hand would draw it: wavering by two pixels, turned, and begun anywhere.
    fn by_hand(corners: &[(f64, f64)], degrees: f64) -> Vec<Point> {
        let points =
            evenly_spaced(&Vec::from_iter(corners.iter().map(|corner| Point::from(*corner))));
        let waver = |index: usize| {
            Point::new((index as f64 * 0.31).sin(), (index as f64 * 0.23).cos()) * 2.0
        };
        points
            .iter()
            .enumerate()
            .map(|(index, point)| Matrix::rotate(degrees).apply(*point + waver(index)))
            .collect()
    }

    fn arc(across: f64, up: f64, degrees: u32) -> Vec<(f64, f64)> {
        (0..degrees)
            .map(|step| f64::from(step).to_radians())
            .map(|at| (across * at.cos(), up * at.sin()))
            .collect()
    }

    #[test]
    fn each_shape_is_found_at_any_angle() {
        let box_from_its_side =
            [(80.0, 0.0), (200.0, 0.0), (205.0, 120.0), (0.0, 125.0), (0.0, 0.0), (70.0, 2.0)];
        let arrow = [(0.0, 0.0), (200.0, 0.0), (165.0, 25.0), (200.0, 0.0), (165.0, -25.0)];
        let triangle = [(0.0, 0.0), (200.0, 0.0), (90.0, 150.0), (4.0, 6.0)];
        let pentagon =
            [(0.0, 100.0), (95.0, 31.0), (59.0, -81.0), (-59.0, -81.0), (-95.0, 31.0), (0.0, 98.0)];
        for degrees in [0.0, 3.0, 30.0, 100.0, 215.0] {
            let found = |corners: &[(f64, f64)]| recognize(&by_hand(corners, degrees)).unwrap();
            let counts = [&[(0.0, 0.0), (200.0, 0.0)][..], &triangle, &pentagon]
                .map(|corners| found(corners).len());
            assert_eq!(counts, [2, 4, 6], "at {degrees}");
            let (rectangle, arrow) = (found(&box_from_its_side), found(&arrow));
            assert!(
                rectangle.len() == 5
                    && rectangle
                        .windows(3)
                        .all(|run| (turn(run[1] - run[0], run[2] - run[1]) - 90.0).abs() < 1e-6)
            );
            assert_eq!((rectangle[0].y - rectangle[1].y).abs() < 1e-6, degrees < NEARLY_LEVEL);
            assert!(arrow.len() == 5 && arrow[1] == arrow[3]);
            let radii = Vec::from_iter(
                found(&arc(120.0, 60.0, 355)).iter().map(|point| point.distance(Point::default())),
            );
            let (least, most) =
                radii.iter().fold((f64::MAX, 0.0f64), |(a, b), r| (a.min(*r), b.max(*r)));
            assert!(radii.len() > 32 && (least - 60.0).abs() < 4.0 && (most - 120.0).abs() < 4.0);
            assert!(found(&arc(80.0, 80.0, 365)).len() > 32);
        }
    }

    #[test]
    fn writing_and_curves_are_left_alone() {
        let loops = Vec::from_iter(
            (0..300)
                .map(f64::from)
                .map(|t| (t * 0.6 + 15.0 * (t / 5.0).cos(), 25.0 * (t / 5.0).sin())),
        );
        for points in [loops, arc(100.0, 100.0, 180), arc(8.0, 8.0, 360)] {
            assert_eq!(recognize(&by_hand(&points, 0.0)), None);
        }
        assert_eq!(recognize(&[]), None);
    }
}
