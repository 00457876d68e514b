//! Paths and boxes to coverage, through tiny-skia.

use super::PixelRect;
use super::mask::Mask;
use crate::{Cap, Corners, FillRule, Join, LineStyle, Matrix, Path, PathStep, Point, Rect};

/// Fills a path that is already in device coordinates.
pub(super) fn fill(path: &Path, rule: FillRule, area: PixelRect) -> Mask {
    fill_local(to_local(path, area), rule, area)
}

pub(super) fn stroke(path: &Path, line: &LineStyle, matrix: Matrix, area: PixelRect) -> Mask {
    let stroke = tiny_skia::Stroke {
        width: (line.width * matrix.mean_scale()) as f32,
        miter_limit: LineStyle::MITRE_LIMIT as f32,
        line_cap: match line.cap {
            Cap::Butt => tiny_skia::LineCap::Butt,
            Cap::Round => tiny_skia::LineCap::Round,
            Cap::Square => tiny_skia::LineCap::Square,
        },
        line_join: match line.join {
            Join::Mitre => tiny_skia::LineJoin::Miter,
            Join::Round => tiny_skia::LineJoin::Round,
            Join::Bevel => tiny_skia::LineJoin::Bevel,
        },
        dash: None,
    };
    let outline =
        to_local(&path.transformed(matrix), area).and_then(|path| path.stroke(&stroke, 1.0));
    fill_local(outline, FillRule::Winding, area)
}

pub(super) enum Coverage {
    Solid(PixelRect),
    Partial(Mask),
}

pub(super) fn boxed(
    rect: Rect,
    corners: Corners,
    border: f64,
    matrix: Matrix,
    area: PixelRect,
) -> Coverage {
    let [a, b, c, d, ..] = matrix.0;
    if b != 0.0 || c != 0.0 || a <= 0.0 || d >= 0.0 {
        let path = box_outline(rect, corners, border).transformed(matrix);
        return Coverage::Partial(fill(&path, FillRule::EvenOdd, area));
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
    let is_inside = area.within(pixels.grown(-margin)) == area;
    match (border > 0.0, is_inside || margin == 0) {
        (false, true) => Coverage::Solid(pixels.within(area)),
        (true, true) => Coverage::Solid(PixelRect::default()),
        _ => {
            let path = box_outline(pixels.to_rect(), Corners(radii), border);
            Coverage::Partial(fill(&path, FillRule::EvenOdd, area))
        }
    }
}

/// A box, or the band inside its edge, to be filled by the even-odd rule.
pub(crate) fn box_outline(rect: Rect, corners: Corners, border: f64) -> Path {
    let mut path = Path::rounded(rect, corners);
    if border > 0.0 && border * 2.0 < rect.width().min(rect.height()) {
        let inner_corners = Corners(corners.0.map(|radius| radius - border));
        path.append(Path::rounded(rect.grown(-border), inner_corners));
    }
    path
}

/// Measures from the corner of `area` before narrowing to `f32`, so that far figures stay sharp.
fn to_local(path: &Path, area: PixelRect) -> Option<tiny_skia::Path> {
    let local =
        |point: Point| ((point.x - area.left as f64) as f32, (point.y - area.top as f64) as f32);
    let mut builder = tiny_skia::PathBuilder::new();
    for step in path.steps() {
        match *step {
            PathStep::Move(to) => builder.move_to(local(to).0, local(to).1),
            PathStep::Line(to) => builder.line_to(local(to).0, local(to).1),
            PathStep::Curve(a, b, to) => {
                let [a, b, to] = [a, b, to].map(local);
                builder.cubic_to(a.0, a.1, b.0, b.1, to.0, to.1);
            }
            PathStep::Close => builder.close(),
        }
    }
    builder.finish()
}

fn fill_local(path: Option<tiny_skia::Path>, rule: FillRule, area: PixelRect) -> Mask {
    let mask = tiny_skia::Mask::new(area.width() as u32, area.height() as u32);
    let (Some(path), Some(mut mask)) = (path, mask) else { return Mask::new(PixelRect::default()) };
    let rule = match rule {
        FillRule::EvenOdd => tiny_skia::FillRule::EvenOdd,
        FillRule::Winding => tiny_skia::FillRule::Winding,
    };
    mask.fill_path(&path, rule, true, tiny_skia::Transform::identity());
    Mask { area, coverage: mask.take() }
}
