//! Rnote's texts and pictures.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use quire_sdk::imagepoint::{Image, Matrix, Point};
use serde_json::Value;

use super::{UPWARD, affine, color, number, rectangle, variant};
use crate::art::svg;
use crate::import::{Builder, Reading};
use crate::model::{Align, Content, FileName, FilePage, Picture, TextBox};

pub fn text(stroke: &Value, builder: &mut Builder) -> Reading<Content> {
    let (words, mut style) =
        (stroke["text"].as_str().ok_or("it has no text")?, stroke["text_style"].clone());
    for ranged in stroke["text_style"]["ranged_text_attributes"].as_array().into_iter().flatten() {
        let is_whole = ranged["range"]["start"] == 0
            && ranged["range"]["end"].as_u64() >= Some(words.len() as u64);
        match variant(&ranged["attribute"]) {
            Some((key, value)) if is_whole && key.starts_with("font_") => {
                style[key] = value.clone()
            }
            Some(("text_color", value)) if is_whole => style["color"] = value.clone(),
            Some((_, Value::Bool(false))) => {}
            _ => builder.losses.note("underlines, and styles of part of a text, are left out"),
        }
    }
    let (size, color) = (number(&style["font_size"])?, color(&style["color"]).unwrap_or(0xff));
    let align = match style["alignment"].as_str() {
        Some("center") => Align::Center,
        Some("end") => Align::Right,
        Some("fill") => {
            builder.losses.note("justified text is set ragged");
            Align::Left
        }
        _ => Align::Left,
    };
    Ok(Content::Text(Box::new(TextBox {
        family: style["font_family"].as_str().unwrap_or("serif").to_owned(),
        weight: style["font_weight"].as_u64().unwrap_or(400).clamp(1, 1000) as u16,
        italic: style["font_style"] == "italic",
        wrap: style["max_width"].as_f64().filter(|width| *width >= 1.0),
        align,
        matrix: UPWARD.then(affine(stroke)?).then(UPWARD).0,
        ..TextBox::new(words, Point::default(), size, color)
    })))
}

pub fn drawing(stroke: &Value, builder: &mut Builder) -> Reading<Content> {
    let text = stroke["svg_data"].as_str().ok_or("it has no drawing")?;
    svg::parse(text.as_bytes())?;
    if text.contains("<text") {
        builder.losses.note("text inside SVG pictures is not drawn");
    }
    placed(stroke, builder.keep(text.as_bytes(), "svg"))
}

pub fn bitmap(stroke: &Value, builder: &mut Builder) -> Reading<Content> {
    let image = &stroke["image"];
    let bytes = BASE64_STANDARD.decode(image["data"].as_str().unwrap_or_default());
    let mut bytes = bytes.map_err(|_| "its data is damaged")?;
    match image["memory_format"].as_str().unwrap_or_default() {
        "R8g8b8a8Premultiplied" => {}
        "B8g8r8a8Premultiplied" => bytes.chunks_exact_mut(4).for_each(|pixel| pixel.swap(0, 2)),
        other => return Err(format!("its pixels are in the unknown format {other:.40?}")),
    }
    let (width, height) = (number(&image["pixel_width"])?, number(&image["pixel_height"])?);
    let image = Image::from_premultiplied(width as u32, height as u32, &bytes);
    let png =
        image.map_err(|error| error.to_string())?.to_png().map_err(|error| error.to_string())?;
    placed(stroke, builder.keep(&png, "png"))
}

fn placed(stroke: &Value, file: FileName) -> Reading<Content> {
    let centred = Matrix([2.0, 0.0, 0.0, -2.0, -1.0, 1.0]);
    let matrix = centred.then(rectangle(&stroke["rectangle"])?).then(UPWARD).0;
    Ok(Content::Picture(Box::new(Picture {
        source: FilePage { file, page: 0 },
        matrix,
        formula: None,
    })))
}
