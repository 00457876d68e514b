//! Paths and boxes to coverage, through tiny-skia.

use super::mask::Mask;
use super::{Part, PixelRect, crowded};
use crate::list::box_outline;
use crate::{Corners, FillRule, LineStyle, Matrix, Path, PathStep, Point, Rect};

/// The most steps that tiny-skia is given at once.
const MOST_STEPS: usize = 2048;

/// Fills the part in `cell` of a path that is already in device coordinates.
pub(super) fn fill(path: &Path, rule: FillRule, cell: PixelRect) -> Mask {
    let area = path.bounds().map(PixelRect::covering).unwrap_or_default().within(cell);
    if is_whole_pixels(path) {
        return Mask { area, coverage: vec![255; area.width() * area.height()] };
    }
    let Some(mut mask) = tiny_skia::Mask::new(area.width() as u32, area.height() as u32) else {
        return Mask::default();
    };
    let path = path.confined_area(area.to_rect().grown(1.0));
    if path.steps().len() > MOST_STEPS {
        return crowded::fill(&path, rule, area);
    }
    let corner = Point::new(area.left as f64, area.top as f64);
    let rule = match rule {
        FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        FillRule::Winding => tiny_skia::FillRule::Winding,
    };
    if let Some(path) = path.to_skia(corner) {
        mask.fill_path(&path, rule, true, tiny_skia::Transform::identity());
    }
    Mask { area, coverage: mask.take() }
}

/// Whether it is one upright rectangle on the pixel grid, as the band of a ruled line is.
fn is_whole_pixels(path: &Path) -> bool {
    use PathStep::{Close, Line, Move};
    let (Some(&[Move(a), Line(b), Line(c), Line(d)]), rest) =
        (path.steps().first_chunk(), path.steps().get(4..))
    else {
        return false;
    };
    let is_upright = |b: Point, d: Point| (b, d) == (Point::new(c.x, a.y), Point::new(a.x, c.y));
    (is_upright(b, d) || is_upright(d, b))
        && [a.x, a.y, c.x, c.y].iter().all(|edge| edge.fract() == 0.0)
        && rest.into_iter().flatten().all(|step| [Line(a), Close].contains(step))
}

/// Strokes the part in `cell` of a path. The path and the line are in device coordinates.
pub(super) fn stroke(path: &Path, line: &LineStyle, cell: PixelRect) -> Mask {
    fill(&path.band(line, cell.to_rect()), FillRule::Winding, cell)
}

pub(super) enum Coverage {
    Solid(PixelRect),
    Partial(Mask),
}

/// Pixels that a filled box surely covers whole.
pub(super) fn solid_part(rect: Rect, corners: Corners, matrix: Matrix) -> Option<PixelRect> {
    let radius = corners.0.into_iter().fold(0.0, f64::max) * matrix.mean_scale();
    let pixels = is_upright(matrix).then(|| PixelRect::nearest(matrix.apply_to_rect(rect)))?;
    Some(pixels.grown(-(radius.min(1e9).ceil() as i64)))
}

fn is_upright(Matrix([a, b, c, d, ..]): Matrix) -> bool {
    b == 0.0 && c == 0.0 && a > 0.0 && d < 0.0
}

pub(super) fn boxed(
    rect: Rect,
    corners: Corners,
    border: f64,
    matrix: Matrix,
    Part { cell, area }: Part,
) -> Coverage {
    if !is_upright(matrix) {
        let path = box_outline(rect, corners, border).transformed(matrix);
        return Coverage::Partial(fill(&path, FillRule::EvenOdd, cell));
    }

    let scale = matrix.mean_scale();
    let mut pixels = PixelRect::nearest(matrix.apply_to_rect(rect));
    if rect.width() > 0.0 && rect.height() > 0.0 {
        pixels.right = pixels.right.max(pixels.left + 1);
        pixels.bottom = pixels.bottom.max(pixels.top + 1);
    }
    let border = if border > 0.0 { (border * scale).floor().max(1.0) } else { 0.0 };
    // Turned over, since the device's y grows downward.
    let mut radii = corners.0.map(|radius| radius * scale);
    radii.reverse();

    let margin = radii.into_iter().fold(border, f64::max).min(1e9).ceil() as i64;
    let inner = pixels.grown(-margin);
    let misses_corners = (inner.left <= area.left && area.right <= inner.right)
        || (inner.top <= area.top && area.bottom <= inner.bottom);
    match border > 0.0 {
        false if misses_corners || margin == 0 => Coverage::Solid(pixels.within(area)),
        true if area.within(inner) == area => Coverage::Solid(PixelRect::default()),
        _ => {
            let path = box_outline(pixels.to_rect(), Corners(radii), border);
            Coverage::Partial(fill(&path, FillRule::EvenOdd, cell))
        }
    }
}
