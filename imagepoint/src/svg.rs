//! The SVG device.

use std::collections::HashMap;
use std::fmt::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::image::Filter;
use crate::list::{PlacedImage, Text};
use crate::raster::Placement;
use crate::text::{Aspect, Direction, FontGroup, TextAlign, Underline};
use crate::vector::{self, Mark, Paint};
use crate::{Color, DisplayList, FillRule, Join, LineStyle, Matrix, Path, PathStep, Point, Rect};

const HARD_IMAGE_SIDE: u32 = 256;

/// An SVG document that shows the part of `list` inside `view`, one CSS pixel to the unit.
///
/// Text stays text, so its face and exact width are up to the program that shows the document.
pub fn document(list: &DisplayList, view: Rect) -> String {
    fmt::from_fn(|out| Writer { out, ids: 0, images: HashMap::new() }.document(list, view))
        .to_string()
}

struct Writer<W> {
    out: W,
    ids: usize,
    /// The id of each image written so far.
    images: HashMap<(usize, bool), usize>,
}

impl<W: Write> Writer<W> {
    fn document(&mut self, list: &DisplayList, view: Rect) -> fmt::Result {
        let (width, height) = (number(view.width()), number(view.height()));
        write!(
            self.out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#
        )?;
        writeln!(self.out, r#" viewBox="0 0 {width} {height}">"#)?;
        for figure in vector::marks(list, view, Placement::showing(view, 1.0).matrix()) {
            let mut group = String::new();
            if let Some(clip) = figure.clip {
                let (id, clip) = (self.new_id(), data(&Path::rounded(clip, 0.0)));
                write!(self.out, r#"<clipPath id="i{id}"><path d="{clip}"/></clipPath>"#)?;
                write!(group, r#" clip-path="url(#i{id})""#)?;
            }
            if figure.inverts {
                group.push_str(r#" style="mix-blend-mode:difference""#);
            } else if figure.tints {
                group.push_str(r#" style="mix-blend-mode:multiply""#);
            }
            if !group.is_empty() {
                write!(self.out, "<g{group}>")?;
            }
            figure.marks.iter().try_for_each(|mark| self.mark(mark))?;
            writeln!(self.out, "{}", if group.is_empty() { "" } else { "</g>" })?;
        }
        writeln!(self.out, "</svg>")
    }

    fn mark(&mut self, mark: &Mark) -> fmt::Result {
        match mark {
            Mark::Area { path, rule, paint, except } => {
                let (mut attributes, data) = (self.paint("fill", *paint)?, data(path));
                if *rule == FillRule::EvenOdd {
                    attributes.push_str(r#" fill-rule="evenodd""#);
                }
                if let Some(line) = except {
                    let (id, line) = (self.new_id(), line_attributes(line));
                    write!(self.out, r#"<mask id="i{id}" maskUnits="userSpaceOnUse">"#)?;
                    write!(
                        self.out,
                        r#"<path fill="white" stroke="black" {line} d="{data}"/></mask>"#
                    )?;
                    write!(attributes, r#" mask="url(#i{id})""#)?;
                }
                write!(self.out, r#"<path {attributes} d="{data}"/>"#)
            }
            Mark::Line { path, line, paint } => {
                let (paint, line) = (self.paint("stroke", *paint)?, line_attributes(line));
                write!(self.out, r#"<path fill="none" {paint} {line} d="{}"/>"#, data(path))
            }
            Mark::Text { text, matrix, color } => self.text(text, *matrix, *color),
            Mark::Image { image, matrix } => self.image(image, *matrix),
        }
    }

    /// Writes any definition that the paint needs, and returns the attributes that use it.
    fn paint(&mut self, property: &str, paint: Paint) -> Result<String, fmt::Error> {
        let Some((pattern, Point { x, y })) = paint.cells else {
            return Ok(solid(property, paint.color));
        };
        let (id, x, y) = (self.new_id(), x.rem_euclid(8.0), y.rem_euclid(8.0));
        write!(self.out, r#"<pattern id="i{id}" patternUnits="userSpaceOnUse" x="{x}" y="{y}""#)?;
        write!(self.out, r#" width="8" height="8"><path {} d=""#, solid("fill", paint.color))?;
        pattern.cells().try_for_each(|(x, y)| write!(self.out, "M{x} {y}h1v1h-1Z"))?;
        write!(self.out, r#""/></pattern>"#)?;
        Ok(format!(r#"{property}="url(#i{id})""#))
    }

    fn image(&mut self, placed: &PlacedImage, matrix: Matrix) -> fmt::Result {
        let (image, is_hard) = (&placed.image, placed.filter == Filter::Nearest);
        let fresh = self.new_id();
        let id = *self.images.entry((image.identity(), is_hard)).or_insert(fresh);
        if id == fresh {
            // Some viewers smooth every image, so hard samples are written as blocks.
            let block =
                if is_hard { HARD_IMAGE_SIDE / image.width().max(image.height()) } else { 1 };
            let blocks = (block > 1).then(|| {
                image.resized(image.width() * block, image.height() * block, Filter::Nearest)
            });
            let png = blocks.and_then(Result::ok).as_ref().unwrap_or(image).to_png();
            let png = BASE64_STANDARD.encode(png.unwrap_or_default());
            let (width, height) = (image.width(), image.height());
            write!(self.out, r#"<defs><image id="i{id}" width="{width}" height="{height}""#)?;
            if is_hard {
                write!(
                    self.out,
                    r#" image-rendering="optimizeSpeed" style="image-rendering:pixelated""#
                )?;
            }
            write!(self.out, r#" href="data:image/png;base64,{png}"/></defs>"#)?;
        }
        write!(
            self.out,
            r##"<use href="#i{id}" {}/>"##,
            transform(placed.sample_matrix().then(matrix))
        )
    }

    fn text(
        &mut self,
        Text { origin, font, style, text }: &Text,
        matrix: Matrix,
        color: Color,
    ) -> fmt::Result {
        // No font is at hand, so these are the usual heights, in ems.
        let height = match style.align {
            TextAlign::Baseline => 0.0,
            TextAlign::Top => 0.95,
            TextAlign::Middle => 0.27,
            TextAlign::Bottom => -0.24,
        };
        let stretch = match font.aspect {
            Aspect::Normal => 1.0,
            Aspect::Condensed => 0.82,
            Aspect::Extended => 1.2,
        };
        let place = Matrix([stretch, 0.0, 0.0, -1.0, origin.x, origin.y - height * font.size]);
        let generic = match font.group {
            group if group.has_serifs() => "serif",
            FontGroup::Script => "cursive",
            group if group == FontGroup::Typewriter || font.monospaced => "monospace",
            _ => "Inter, sans-serif",
        };
        let family = Some(escaped(&font.family) + ", ").filter(|_| !font.family.is_empty());
        let slant = if font.italic { "italic" } else { "normal" };
        let out = &mut self.out;
        write!(out, r#"<text {} xml:space="preserve""#, transform(place.then(matrix)))?;
        write!(
            out,
            r#" font-family="{}{generic}" font-size="{}""#,
            family.unwrap_or_default(),
            font.size
        )?;
        write!(out, r#" font-weight="{}" font-style="{slant}""#, font.weight)?;
        for (name, spacing) in [("letter", style.letter_spacing), ("word", style.word_spacing)] {
            if spacing != 0.0 {
                write!(out, r#" {name}-spacing="{}""#, spacing / stretch)?;
            }
        }
        match (style.underline != Underline::None, style.strikeout) {
            (true, true) => write!(out, r#" text-decoration="underline line-through""#)?,
            (true, false) => write!(out, r#" text-decoration="underline""#)?,
            (false, true) => write!(out, r#" text-decoration="line-through""#)?,
            (false, false) => {}
        }
        if style.direction.resolved(text) == Direction::RightToLeft {
            write!(out, r#" direction="rtl" text-anchor="end""#)?;
        }
        write!(out, " {}>{}</text>", solid("fill", color), escaped(text))
    }

    fn new_id(&mut self) -> usize {
        self.ids += 1;
        self.ids
    }
}

fn line_attributes(line: &LineStyle) -> String {
    let cap = ["butt", "round", "square"][line.cap as usize];
    let join = match line.join {
        Join::Mitre => "miter",
        Join::Round => "round",
        Join::Bevel => "bevel",
    };
    let (width, limit) = (number(line.width), line.longest_mitre());
    let solid = format!(
        r#"stroke-width="{width}" stroke-linecap="{cap}" stroke-linejoin="{join}" stroke-miterlimit="{limit}""#
    );
    let dashes: Vec<_> = line.dashes.iter().map(f64::to_string).collect();
    match dashes.join(" ") {
        dashes if dashes.is_empty() => solid,
        dashes => format!(
            r#"{solid} stroke-dasharray="{dashes}" stroke-dashoffset="{}""#,
            line.dash_offset
        ),
    }
}

fn transform(Matrix([a, b, c, d, e, f]): Matrix) -> String {
    format!(r#"transform="matrix({a} {b} {c} {d} {e} {f})""#)
}

fn solid(property: &str, color: Color) -> String {
    let solid = format!(r##"{property}="#{:06x}""##, u32::from_be_bytes(color.channels()) >> 8);
    match color.alpha() {
        255 => solid,
        alpha => format!(r#"{solid} {property}-opacity="{:.3}""#, f64::from(alpha) / 255.0),
    }
}

fn data(path: &Path) -> String {
    let at = |point: Point| format!("{} {}", number(point.x), number(point.y));
    let steps = path.steps().iter().map(|step| match *step {
        PathStep::Move(to) => format!("M{}", at(to)),
        PathStep::Line(to) => format!("L{}", at(to)),
        PathStep::Curve(a, b, to) => format!("C{} {} {}", at(a), at(b), at(to)),
        PathStep::Close => "Z".to_owned(),
    });
    steps.collect()
}

fn number(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn escaped(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::DrawingContext;

    #[test]
    fn figures_are_turned_over_and_text_is_escaped() {
        let mut dc = DrawingContext::new();
        dc.fill_box(Rect::new(1.0, 0.0, 2.0, 3.0), 0.0).text((5.0, 2.0), "a<b & \"c\"");
        let svg = document(&dc.finish(), Rect::new(0.0, 0.0, 20.0, 10.0));
        assert!(svg.contains(r#"d="M1 10L3 10L3 7L1 7Z""#), "{svg}");
        assert!(svg.contains("matrix(1 0 0 1 5 8)"), "{svg}");
        assert!(svg.contains(">a&lt;b &amp; &quot;c&quot;</text>"), "{svg}");
    }
}
