//! Items as the elements of a Xournal++ layer.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use quire_sdk::Result;
use quire_sdk::imagepoint::ink::Nib;
use quire_sdk::imagepoint::{Color, Matrix, Rect};

use crate::export::print::PICTURE_SCALE;
use crate::export::{Job, escaped};
use crate::losses::Losses;
use crate::model::{Align, Content, Ends, Ink, Item, POINT, Picture, TextBox};

pub fn element(job: &mut Job, item: &Item) -> Result<String> {
    match &item.content {
        Content::Stroke(ink) => Ok(stroke(ink, &mut job.losses)),
        Content::Text(text_box) => Ok(text(text_box, &mut job.losses)),
        // The notebook warns of these.
        Content::Guest(_) => Ok(String::new()),
        Content::Picture(own) => picture(job, own, item.bounds().unwrap_or_default()),
    }
}

fn in_points(lengths: impl Iterator<Item = f64>) -> String {
    lengths.map(|length| format!("{:.4}", length / POINT)).collect::<Vec<_>>().join(" ")
}

fn stroke(ink: &Ink, losses: &mut Losses) -> String {
    let mut points: Vec<_> = ink.points().collect();
    // Xournal++ refuses a stroke of one point.
    points.resize(points.len().max(2), points.first().copied().unwrap_or_default());
    let mut widths = vec![ink.widths().fold(0.0, f64::max)];
    if ink.widths().any(|width| width != widths[0]) && !ink.is_highlight {
        widths.extend(ink.widths().take(points.len() - 1));
    }
    let (tool, color) = match ink.stroke.mean_color() {
        color if ink.is_highlight => ("highlighter", color.with_alpha(0x7f)),
        color => ("pen", on_white(color)),
    };
    if !ink.is_highlight
        && (ink.stroke.pen.nib == Nib::Pencil || ink.stroke.pen.color.alpha() < 255)
    {
        losses.note("pencil and translucent strokes become plain pen in a paler colour");
    }
    let mut style = String::new();
    if let Some(fill) = ink.style.fill {
        style += &format!(" fill=\"{}\"", fill & 0xff);
        if fill >> 8 != color.to_rgba() >> 8 {
            losses.note("fills take the colour of their outline");
        }
    }
    if !ink.style.dashes.is_empty() {
        style += &format!(" style=\"cust: {}\"", in_points(ink.style.dashes.iter().copied()));
    }
    let ends = match ink.style.ends {
        Ends::Round => "round",
        Ends::Butt => "butt",
        Ends::Square => "square",
    };
    let (color, widths) = (color.to_rgba(), in_points(widths.into_iter()));
    let points = in_points(points.iter().flat_map(|point| [point.x, -point.y]));
    format!(
        "<stroke tool=\"{tool}\" color=\"#{color:08x}\" width=\"{widths}\" capStyle=\"{ends}\"{style}>{points}</stroke>\n"
    )
}

fn on_white(color: Color) -> Color {
    let blend =
        |channel: u8| 255 - (u32::from(255 - channel) * u32::from(color.alpha()) / 255) as u8;
    Color::rgba(u32::from_be_bytes(color.to_rgba().to_be_bytes().map(blend))).with_alpha(255)
}

/// Lines are broken here, since only the newest Xournal++ wraps them.
fn text(text: &TextBox, losses: &mut Losses) -> String {
    let [a, b, c, d, x, y] = text.matrix;
    if b.abs() + c.abs() + (a - d).abs() > 1e-6 {
        losses.note("turned and stretched text is set upright");
    }
    if text.link.is_some() || text.align != Align::Left {
        losses.note("links and centred text become plain text");
    }
    let lines: Vec<_> = text.lay_out().0.into_iter().map(|(_, line)| line).collect();
    let words = escaped(&if text.wrap.is_some() { lines.join("\n") } else { text.text.clone() });
    let family = if text.family.is_empty() { "Inter" } else { &text.family };
    let (bold, italic) =
        (if text.weight >= 600 { " Bold" } else { "" }, if text.italic { " Italic" } else { "" });
    let [size, x, y] =
        [text.size * Matrix(text.matrix).mean_scale(), x, -y].map(|length| length / POINT);
    let (family, color) = (escaped(family), text.color);
    format!(
        "<text font=\"{family}{bold}{italic}\" size=\"{size:.4}\" x=\"{x:.4}\" y=\"{y:.4}\" color=\"#{color:08x}\">{words}</text>\n"
    )
}

fn picture(job: &mut Job, picture: &Picture, bounds: Rect) -> Result<String> {
    let [left, top, right, bottom] =
        [bounds.left, -bounds.top, bounds.right, -bounds.bottom].map(|edge| edge / POINT);
    let edges =
        format!("left=\"{left:.4}\" top=\"{top:.4}\" right=\"{right:.4}\" bottom=\"{bottom:.4}\"");
    if let Some(formula) = picture.formula.as_deref().filter(|_| picture.matrix[1] == 0.0) {
        let data = BASE64_STANDARD.encode(job.pad.files.read(&picture.source.file)?);
        return Ok(format!("<teximage text=\"{}\" {edges}>{data}</teximage>\n", escaped(formula)));
    }
    if matches!(picture.source.file.extension(), "pdf" | "svg") {
        job.losses.note("vector pictures become pixels");
    }
    let png = super::png(job, &picture.source, Matrix(picture.matrix), bounds, PICTURE_SCALE)?;
    Ok(format!("<image {edges}>{}</image>\n", BASE64_STANDARD.encode(png)))
}
