//! Where a gesture points.

use crate::Gesture::{self, *};
use crate::geometry::{Point, cross};
use crate::stroke::{Stroke, bounds_of};

/// `strokes` is the gesture without its dots, in the order drawn.
pub(crate) fn hot_point(gesture: Gesture, strokes: &[Stroke]) -> Option<Point> {
    let first = strokes.first()?;
    let centre = bounds_of(strokes).centre();
    let lower = |a: &Point, b: &Point| a.y.total_cmp(&b.y);
    let point = match gesture {
        Caret | CaretTap | DoubleCaret => first.points.iter().copied().max_by(lower)?,
        Check | CheckTap | LetterU => first.points.iter().copied().min_by(lower)?,
        CrossOut | Plus => crossing(first, strokes.last()?).unwrap_or(centre),
        Circle | DoubleCircle | Question => centre,
        CircleLine | CircleCrossOut | CircleFlickUp | CircleFlickDown => {
            let ring = strokes.iter().min_by(|a, b| a.straightness().total_cmp(&b.straightness()));
            ring?.bounds.centre()
        }
        LeftBracket | RightBracket => {
            strokes.iter().find_map(|stroke| at_height(stroke, centre.y)).unwrap_or(centre)
        }
        _ => first.start,
    };
    Some(Point::new(point.x, point.y))
}

fn at_height(stroke: &Stroke, y: f32) -> Option<Point> {
    let (from, to) = stroke.segments().find(|(from, to)| (from.y < y) != (to.y < y))?;
    Some(from.towards(to, (y - from.y) / (to.y - from.y)))
}

fn crossing(a: &Stroke, b: &Stroke) -> Option<Point> {
    let (a, b) = (a.resampled(16), b.resampled(16));
    a.windows(2).find_map(|a| b.windows(2).find_map(|b| intersection((a[0], a[1]), (b[0], b[1]))))
}

fn intersection(a: (Point, Point), b: (Point, Point)) -> Option<Point> {
    let (along_a, along_b, between) = (a.0.to(a.1), b.0.to(b.1), a.0.to(b.0));
    let share_a = cross(between, along_b) / cross(along_a, along_b);
    let share_b = cross(between, along_a) / cross(along_a, along_b);
    let inside = -0.01..=1.01;
    (inside.contains(&share_a) && inside.contains(&share_b)).then(|| a.0.towards(a.1, share_a))
}
