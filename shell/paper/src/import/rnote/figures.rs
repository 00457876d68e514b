//! Rnote's brush strokes and shapes.

use quire_sdk::imagepoint::{Color, Matrix, Point};
use serde_json::Value;

use super::{UPWARD, affine, color, either, number, point, rectangle, variant};
use crate::geometry::{arrow, ellipse};
use crate::import::{Builder, Reading};
use crate::model::{Content, Ink, Style};

/// Curves become lines about this long.
const CHORD: f64 = 1.5;

pub fn brush(stroke: &Value, builder: &mut Builder) -> Reading<Content> {
    let element =
        |value: &Value| Ok::<_, String>((point(&value["pos"])?, number(&value["pressure"])?));
    let path = &stroke["path"];
    let mut points = Vec::from_iter(path.get("start").map(element).transpose()?);
    // Before 0.5.9 a path was a list of segments, each with its own start.
    for segment in path.get("segments").unwrap_or(path).as_array().ok_or("it has no path")? {
        let (_, segment) = variant(segment).ok_or("a segment is damaged")?;
        let end = element(either(segment, &["end", "element"]))?;
        if points.is_empty() {
            points.push(segment.get("start").map_or(Ok(end), element)?);
        }
        let start = points[points.len() - 1];
        let pressure = |share: f64| start.1 + (end.1 - start.1) * share;
        points.extend(curve(start.0, segment, end.0)?.map(|(at, share)| (at, pressure(share))));
    }
    let power = match variant(&stroke["style"]).and_then(|(_, s)| s["pressure_curve"].as_str()) {
        Some("const") => 0.0,
        Some("sqrt") => 0.5,
        Some("cbrt") => 1.0 / 3.0,
        Some("pow2") => 2.0,
        Some("pow3") => 3.0,
        _ => 1.0,
    };
    let points =
        points.into_iter().map(|(at, pressure)| (at, pressure.clamp(0.0, 1.0).powf(power)));
    let ink = styled(points, &stroke["style"], builder)?;
    Ok(Content::Stroke(Ink { style: Style::default(), ..ink }))
}

/// The points after `start` of a line or a Bézier curve, each with its share of the way.
fn curve(
    start: Point,
    segment: &Value,
    end: Point,
) -> Reading<impl Iterator<Item = (Point, f64)> + use<>> {
    let controls = ["cp", "cp1", "cp2"].into_iter().filter_map(|key| segment.get(key)).map(point);
    let hull: Vec<_> =
        [Ok(start)].into_iter().chain(controls).chain([Ok(end)]).collect::<Reading<_>>()?;
    let length: f64 = hull.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    let pieces = if hull.len() == 2 { 1.0 } else { (length / CHORD).ceil().clamp(1.0, 128.0) };
    Ok((1..=pieces as u32).map(move |piece| {
        let (share, mut hull) = (f64::from(piece) / pieces, hull.clone());
        while hull.len() > 1 {
            hull = hull.windows(2).map(|pair| pair[0] + (pair[1] - pair[0]) * share).collect();
        }
        (hull[0], share)
    }))
}

pub fn shape(stroke: &Value, builder: &mut Builder) -> Reading<Content> {
    let (kind, shape) = variant(&stroke["shape"]).ok_or("it has no shape")?;
    let points = match kind {
        "line" | "quadbez" | "cubbez" => {
            let start = point(&shape["start"])?;
            let rest = curve(start, shape, point(&shape["end"])?)?.map(|(at, _)| at);
            [start].into_iter().chain(rest).collect()
        }
        "arrow" => {
            let width = variant(&stroke["style"]).and_then(|(_, s)| s["stroke_width"].as_f64());
            arrow(point(&shape["start"])?, point(&shape["tip"])?, 10.0 + 1.8 * width.unwrap_or(2.0))
        }
        "rect" => {
            let matrix = rectangle(shape)?;
            let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0)];
            corners.map(|corner| matrix.apply(corner.into())).to_vec()
        }
        "ellipse" => {
            let radii = point(&shape["radii"])?;
            ellipse(Matrix::scale(radii.x, radii.y).then(affine(shape)?))
        }
        "polyline" | "polygon" => {
            let (start, path) = (&shape["start"], shape["path"].as_array().into_iter().flatten());
            let closing = (kind == "polygon").then_some(start);
            [start].into_iter().chain(path).chain(closing).map(point).collect::<Reading<_>>()?
        }
        other => return Err(format!("the shape {other:.40?} is unknown")),
    };
    styled(points.into_iter().map(|at| (at, 1.0)), &stroke["style"], builder).map(Content::Stroke)
}

/// Each point comes with its share of the style's width.
fn styled(
    points: impl Iterator<Item = (Point, f64)>,
    style: &Value,
    builder: &mut Builder,
) -> Reading<Ink> {
    let (kind, style) = variant(style).ok_or("it has no style")?;
    if kind != "smooth" {
        builder.losses.note(format!("strokes in the {kind:.40} style are drawn smooth"));
    }
    let width = number(either(style, &["stroke_width", "width"]))?;
    let points: Vec<_> = points.map(|(at, share)| (UPWARD.apply(at), width * share)).collect();
    let mut ink = Ink::traced(Color::rgba(color(&style["stroke_color"]).unwrap_or(0)), &points);
    ink.style.fill = color(&style["fill_color"]).filter(|fill| fill & 0xff > 0);
    let dashes: &[f64] = match style["line_style"].as_str().unwrap_or("solid") {
        "solid" => &[],
        "dotted" => &[0.01, 2.7],
        _ => &[3.0, 3.0],
    };
    if !dashes.is_empty() {
        builder.losses.note("dashes and dots are spaced anew");
    }
    ink.style.dashes = dashes.iter().map(|length| length * width).collect();
    Ok(ink)
}
