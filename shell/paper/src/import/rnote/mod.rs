//! Rnote files, from version 0.5 on. They count in 96ths of an inch, with y downward.

mod figures;
mod objects;

use quire_sdk::imagepoint::{Matrix, Point};
use serde_json::Value;

use super::{Builder, Reading};
use crate::model::{Content, Face, Layer, Pattern, Ruling};

const NEWEST_VERSION: (u32, u32) = (0, 15);
const UPWARD: Matrix = Matrix::scale(1.0, -1.0);

pub fn read(content: &[u8], builder: &mut Builder) -> Reading {
    let file: Value = serde_json::from_slice(content).map_err(|error| match error.is_eof() {
        true => "its JSON is cut short".to_owned(),
        false => format!("its JSON is damaged: {error}"),
    })?;
    let version = file["version"].as_str().ok_or("it is JSON, but not from Rnote")?;
    let mut numbers = version.split('.').map(|number| number.parse::<u32>().ok());
    if numbers.next().flatten().zip(numbers.next().flatten()).is_none_or(|v| v > NEWEST_VERSION) {
        builder
            .losses
            .note(format!("it is from Rnote {version:.20}, and may hold more than is read"));
    }
    let data = &file["data"];
    let store = either(data, &["engine_snapshot", "store_snapshot"]);
    let document = [&store["document"], &data["document"], &data["sheet"]];
    let document = document.into_iter().find(|value| value.is_object());
    let (Some(document), Some(strokes)) = (document, store["stroke_components"].as_array()) else {
        return Err(format!("the format of Rnote {version:.20} is not understood"));
    };

    let mut ordered = Vec::new();
    for (index, slot) in strokes.iter().enumerate() {
        let is_trashed = store["trash_components"][index]["value"]["trashed"] == true;
        let chrono = &store["chrono_components"][index]["value"];
        let stroke = variant(&slot["value"]).filter(|_| !is_trashed);
        ordered
            .extend(stroke.map(|stroke| ((depth(&chrono["layer"]), chrono["t"].as_u64()), stroke)));
    }
    ordered.sort_by_key(|(order, _)| *order);
    for (index, &((depth, _), (kind, stroke))) in ordered.iter().enumerate() {
        builder.report.progress(index, ordered.len());
        let contents = match kind {
            "brushstroke" => figures::brush(stroke, builder),
            "shapestroke" => figures::shape(stroke, builder),
            "textstroke" => objects::text(stroke, builder),
            "vectorimage" => objects::drawing(stroke, builder),
            "bitmapimage" => objects::bitmap(stroke, builder),
            _ => Err("its kind is unknown".to_owned()),
        };
        let layer = (depth - USER_DEPTH).clamp(0, 255) as u16;
        let layers = &mut builder.draft.layers;
        layers.resize(layers.len().max(usize::from(layer) + 1), Layer::default());
        match contents {
            Ok(Content::Stroke(mut ink)) => {
                ink.is_highlight = depth == HIGHLIGHTER_DEPTH;
                builder.add(layer, Content::Stroke(ink));
            }
            Ok(content) => builder.add(layer, content),
            Err(problem) => builder.losses.note(format!("a {kind:.40} is left out: {problem}")),
        }
    }
    bind(document, builder)
}

const HIGHLIGHTER_DEPTH: i64 = 2;
const USER_DEPTH: i64 = 3;

fn depth(layer: &Value) -> i64 {
    match layer.as_str().map(str::to_lowercase).as_deref() {
        Some("document") => 0,
        Some("image") => 1,
        Some("highlighter") => HIGHLIGHTER_DEPTH,
        _ => USER_DEPTH + variant(layer).and_then(|(_, n)| n.as_i64()).unwrap_or(0).clamp(0, 255),
    }
}

/// A document of fixed size becomes sheets, and any other a roll.
fn bind(document: &Value, builder: &mut Builder) -> Reading {
    let settings = document.get("config").unwrap_or(document);
    let (format, background) = (&settings["format"], &settings["background"]);
    let mut face = Face::blank((number(&format["width"])?, number(&format["height"])?));
    face.color = color(&background["color"]).map(|color| color | 0xff);
    let cell = point(&background["pattern_size"]).unwrap_or(Point::new(32.0, 32.0));
    let pattern = match background["pattern"].as_str().unwrap_or("none") {
        "lines" => Pattern::Ruled,
        "grid" => Pattern::Grid,
        "dots" => Pattern::Dots,
        "isometric_grid" => Pattern::IsometricGrid,
        "isometric_dots" => Pattern::IsometricDots,
        "none" => Pattern::Blank,
        other => {
            builder.losses.note(format!("the ruling {other:.40?} is left out"));
            Pattern::Blank
        }
    };
    if matches!(pattern, Pattern::Grid | Pattern::Dots) && cell.x != cell.y {
        builder.losses.note("the ruling's oblong cells become square");
    }
    let (spacing, color) = (cell.y.max(1.0), color(&background["pattern_color"]));
    face.ruling = Ruling { spacing, color, clear: [0.0; 3], ..Ruling::new(pattern) };

    let is_fixed = settings["layout"] == "fixed_size";
    builder.draft.is_roll = !is_fixed;
    // An infinite canvas may be written on above and left of its origin, and a roll may not.
    let ink = builder.bounds().filter(|_| !is_fixed).unwrap_or_default();
    let whole = |overhang: f64, step: f64| (overhang.max(0.0) / step).ceil() * step;
    let shift = Matrix::translate(whole(-ink.left - 1.0, spacing), -whole(ink.top - 1.0, spacing));
    let pages = number(&document["height"]).ok().filter(|_| is_fixed).unwrap_or(0.0) / face.height;
    builder.end_column(&face, shift, pages.round() as usize)
}

/// The name and contents of an enum's variant.
fn variant(value: &Value) -> Option<(&str, &Value)> {
    value.as_object()?.iter().next().map(|(name, value)| (name.as_str(), value))
}

fn either<'a>(value: &'a Value, keys: &[&str]) -> &'a Value {
    keys.iter().find_map(|key| value.get(key)).unwrap_or(&Value::Null)
}

fn number(value: &Value) -> Reading<f64> {
    value.as_f64().ok_or_else(|| "a number is missing".to_owned())
}

fn point(value: &Value) -> Reading<Point> {
    Ok(Point::new(number(&value[0])?, number(&value[1])?))
}

fn color(value: &Value) -> Option<u32> {
    let [r, g, b, a] =
        ["r", "g", "b", "a"].map(|key| Some((value[key].as_f64()? * 255.0).round() as u8));
    Some(u32::from_be_bytes([r?, g?, b?, a?]))
}

/// Column by column: three by three, or since 0.15 three by two.
fn affine(owner: &Value) -> Reading<Matrix> {
    let values = owner.get("transform").unwrap_or(owner)["affine"].as_array();
    let values: Reading<Vec<_>> = values.into_iter().flatten().map(number).collect();
    match values?[..] {
        [a, b, c, d, e, f] | [a, b, _, c, d, _, e, f, _] => Ok(Matrix([a, b, c, d, e, f])),
        _ => Err("its transform is missing".to_owned()),
    }
}

/// From the square between -1 and 1 to a rectangle.
fn rectangle(value: &Value) -> Reading<Matrix> {
    let half = point(&value["cuboid"]["half_extents"])?;
    Ok(Matrix::scale(half.x, half.y).then(affine(value)?))
}
