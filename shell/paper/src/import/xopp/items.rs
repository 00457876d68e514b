//! The strokes, texts and pictures of a Xournal++ layer.

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use quire_sdk::imagepoint::{Color, Point};
use roxmltree::Node;

use crate::import::source::Archive;
use crate::import::{Builder, Reading, xml};
use crate::model::{Align, Content, Ends, Ink, POINT, Picture, Style, TextBox};

/// Xournal++ draws every highlighter with this opacity, whatever its file says.
const HIGHLIGHTER_ALPHA: u8 = 120;

pub fn read(
    node: Node,
    layer: u16,
    archive: &mut Option<Archive>,
    builder: &mut Builder,
) -> Reading {
    if node.attribute("fn").is_some_and(|recording| !recording.is_empty()) {
        builder.losses.note("sound recordings are left out");
    }
    let content = match xml::name(node) {
        "stroke" => Content::Stroke(stroke(node, builder)?),
        "text" | "link" => Content::Text(Box::new(text(node, builder)?)),
        "image" | "teximage" => match picture(node, archive, builder)? {
            Some(picture) => Content::Picture(Box::new(picture)),
            None => return Ok(()),
        },
        _ => {
            super::skip(node, builder);
            return Ok(());
        }
    };
    builder.add(layer, content);
    Ok(())
}

fn point(x: f64, y: f64) -> Point {
    Point::new(x * POINT, -y * POINT)
}

fn numbers(node: Node, text: &str) -> Reading<Vec<f64>> {
    // Xournal wrote decimal commas in some locales.
    let read = |word: &str| {
        let number = word.parse().or_else(|_| word.replace(',', ".").parse());
        number.map_err(|_| xml::fault(node, format!("holds {word:.40?}, which is no number")))
    };
    text.split_ascii_whitespace().map(read).collect()
}

fn stroke(node: Node, builder: &mut Builder) -> Reading<Ink> {
    let mut widths = numbers(node, node.attribute("width").unwrap_or_default())?;
    widths.extend(numbers(node, node.attribute("pressures").unwrap_or_default())?);
    let (nominal, widths) = widths.split_first().ok_or_else(|| xml::fault(node, "has no width"))?;
    let tool = node.attribute("tool").unwrap_or("pen");
    let widths = if tool == "highlighter" { &[] } else { widths };
    let coordinates = numbers(node, &xml::text(node))?;
    let (pairs, odd) = coordinates.as_chunks();
    let mut points = Vec::with_capacity(pairs.len());
    for (index, [x, y]) in pairs.iter().enumerate().filter(|(_, [x, y])| (x + y).is_finite()) {
        let width = widths.get(index).or(widths.last()).filter(|width| width.is_finite());
        points.push((point(*x, *y), width.unwrap_or(nominal).max(0.0) * POINT));
    }
    if !odd.is_empty() || points.len() < pairs.len() {
        builder.losses.note("points with a missing or infinite coordinate are left out");
    }

    let fill = xml::optional_number(node, "fill")?.filter(|alpha| *alpha >= 0.0);
    let color = Color::rgba(super::color(node, &[])?);
    let color = match tool {
        "highlighter" => color.with_alpha(fill.map_or(HIGHLIGHTER_ALPHA, |alpha| alpha as u8)),
        "eraser" => Color::WHITE,
        _ => color.with_alpha(255),
    };
    let dashes = match node.attribute("style").unwrap_or("plain") {
        "plain" | "solid" => Vec::new(),
        "dash" => vec![6.0, 3.0],
        "dashdot" => vec![6.0, 3.0, 0.5, 3.0],
        "dot" => vec![0.5, 3.0],
        other => {
            let custom = other.strip_prefix("cust:").and_then(|list| numbers(node, list).ok());
            custom.filter(|lengths| lengths.len() <= 16).unwrap_or_else(|| {
                builder.losses.note(format!("the line style {other:.40?} is drawn solid"));
                Vec::new()
            })
        }
    };
    let ends = match node.attribute("capStyle") {
        Some("butt") => Ends::Butt,
        Some("square") => Ends::Square,
        _ => Ends::Round,
    };
    let style = Style {
        dashes: dashes.into_iter().map(|length| length * POINT).collect(),
        fill: fill.map(|alpha| color.with_alpha(alpha as u8).to_rgba()),
        ends,
    };
    Ok(Ink { is_highlight: tool == "highlighter", style, ..Ink::traced(color, &points) })
}

fn text(node: Node, builder: &mut Builder) -> Reading<TextBox> {
    let corner = point(xml::number(node, "x")?, xml::number(node, "y")?);
    let (size, color) = (xml::number(node, "size")? * POINT, super::color(node, &[])? | 0xff);
    let mut text = TextBox::new(&xml::text(node), corner, size, color);
    // Pango's description: a family, and then words for its style.
    let mut words: Vec<_> = node.attribute("font").unwrap_or("Sans").split_whitespace().collect();
    while let [_, .., word] = words[..] {
        match word.to_lowercase().replace('-', "").as_str() {
            "italic" | "oblique" => text.italic = true,
            "thin" | "ultralight" | "light" => text.weight = 300,
            "medium" => text.weight = 500,
            "semibold" => text.weight = 600,
            "bold" => text.weight = 700,
            "ultrabold" | "heavy" => text.weight = 800,
            "regular" | "book" => {}
            _ => break,
        }
        words.pop();
    }
    text.family = words.join(" ").trim_end_matches(',').to_owned();
    text.wrap = xml::optional_number(node, "wrap")?.filter(|wrap| *wrap >= 1.0).map(|w| w * POINT);
    text.align = match node.attribute("align") {
        Some("center") => Align::Center,
        Some("right") => Align::Right,
        _ => Align::Left,
    };
    text.link = node.attribute("url").map(str::to_owned);
    if node.attribute("justify") == Some("true") {
        builder.losses.note("justified text is set ragged");
    }
    Ok(text)
}

fn picture(
    node: Node,
    archive: &mut Option<Archive>,
    builder: &mut Builder,
) -> Reading<Option<Picture>> {
    let corner = |x, y| Ok::<_, String>(point(xml::number(node, x)?, xml::number(node, y)?));
    let (first, last) = (corner("left", "top")?, corner("right", "bottom")?);
    let attachment = xml::elements(node).find_map(|child| child.attribute("path"));
    let bytes = match (attachment, archive) {
        (Some(name), Some(archive)) => archive.entry(name)?.ok_or("it is not in the archive"),
        (Some(_), None) => Err("it is not in the file"),
        (None, _) => {
            let digits = xml::text(node).replace(|c: char| c.is_whitespace() || c == '=', "");
            BASE64_STANDARD_NO_PAD.decode(digits).map_err(|_| "its data is damaged")
        }
    };
    match bytes.map_err(str::to_owned).and_then(|bytes| builder.keep_art(&bytes)) {
        Ok(source) => {
            // A picture whose corners are swapped is mirrored.
            let matrix = [last.x - first.x, 0.0, 0.0, first.y - last.y, first.x, last.y];
            Ok(Some(Picture { source, matrix, formula: node.attribute("text").map(str::to_owned) }))
        }
        Err(problem) => {
            builder.losses.note(format!("a picture is left out: {problem}"));
            Ok(None)
        }
    }
}
