//! The SVG device.

use std::fmt::{self, Write};

use crate::list::{Figure, Shape};
use crate::raster::{Placement, box_outline};
use crate::{Color, DisplayList, FillRule, Join, LineStyle, Matrix, Path, PathStep, Point, Rect};

/// An SVG document that shows the part of `list` inside `view`, one CSS pixel to the unit.
pub fn document(list: &DisplayList, view: Rect) -> String {
    fmt::from_fn(|out| write_document(out, list, view)).to_string()
}

fn write_document(out: &mut impl Write, list: &DisplayList, view: Rect) -> fmt::Result {
    let (width, height) = (number(view.width()), number(view.height()));
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
    writeln!(out, r#" viewBox="0 0 {width} {height}">"#)?;
    let page = Placement::showing(view, 1.0).matrix();
    for (index, figure) in list.in_paint_order().flat_map(|segment| &segment.figures).enumerate() {
        if let Some(clip) = figure.clip {
            let clip = data(&Path::rounded(clip, 0.0), page);
            write!(out, r#"<clipPath id="c{index}"><path d="{clip}"/></clipPath>"#)?;
            write!(out, r#"<g clip-path="url(#c{index})">"#)?;
        }
        write_figure(out, figure, figure.matrix.then(page))?;
        writeln!(out, "{}", if figure.clip.is_some() { "</g>" } else { "" })?;
    }
    writeln!(out, "</svg>")
}

fn write_figure(out: &mut impl Write, figure: &Figure, matrix: Matrix) -> fmt::Result {
    let mut fill = |path: &Path, rule| {
        let rule = if rule == FillRule::EvenOdd { r#" fill-rule="evenodd""# } else { "" };
        write!(out, r#"<path {}{rule} d="{}"/>"#, paint("fill", figure.color), data(path, matrix))
    };
    match &figure.shape {
        Shape::Fill { path, rule } => fill(path, *rule),
        Shape::Ink(stroke) => fill(&stroke.outline(), FillRule::Winding),
        Shape::Box { rect, corners, border } => {
            fill(&box_outline(*rect, *corners, *border), FillRule::EvenOdd)
        }
        Shape::Stroke { path, line } => {
            let width = number(line.width * matrix.mean_scale());
            let cap = ["butt", "round", "square"][line.cap as usize];
            let join = match line.join {
                Join::Mitre => "miter",
                Join::Round => "round",
                Join::Bevel => "bevel",
            };
            write!(out, r#"<path fill="none" {}"#, paint("stroke", figure.color))?;
            write!(
                out,
                r#" stroke-width="{width}" stroke-linecap="{cap}" stroke-linejoin="{join}""#
            )?;
            let limit = LineStyle::MITRE_LIMIT;
            write!(out, r#" stroke-miterlimit="{limit}" d="{}"/>"#, data(path, matrix))
        }
        Shape::Text { origin, font, text } => {
            let [a, b, c, d, e, f] =
                Matrix([1.0, 0.0, 0.0, -1.0, origin.x, origin.y]).then(matrix).0;
            let family = if font.family.is_empty() { "Inter" } else { &font.family };
            let style = if font.italic { "italic" } else { "normal" };
            write!(
                out,
                r#"<text transform="matrix({a} {b} {c} {d} {e} {f})" xml:space="preserve""#
            )?;
            write!(
                out,
                r#" font-family="{}, sans-serif" font-size="{}""#,
                escaped(family),
                font.size
            )?;
            write!(out, r#" font-weight="{}" font-style="{style}""#, font.weight)?;
            write!(out, " {}>{}</text>", paint("fill", figure.color), escaped(text))
        }
    }
}

fn paint(property: &str, color: Color) -> String {
    let solid = format!(r##"{property}="#{:06x}""##, color.to_rgba() >> 8);
    match color.alpha() {
        255 => solid,
        alpha => format!(r#"{solid} {property}-opacity="{:.3}""#, f64::from(alpha) / 255.0),
    }
}

fn data(path: &Path, matrix: Matrix) -> String {
    let at = |point: Point| {
        let point = matrix.apply(point);
        format!("{} {}", number(point.x), number(point.y))
    };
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
