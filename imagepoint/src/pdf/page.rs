//! The content of one page, in logical pixels from its lower left.

use pdf_writer::types::{BlendMode, ColorSpaceOperand, LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Name, Primitive, Ref};

use super::POINTS;
use super::resources::{Resources, name};
use crate::image::Filter;
use crate::text::Fonts;
use crate::vector::{self, Mark, Paint};
use crate::{
    Cap, Color, DisplayList, FillRule, Join, LineStyle, Matrix, Path, PathStep, Point, Rect,
};

pub(super) struct Page<'a> {
    pub content: Content,
    pub resources: &'a mut Resources,
    pub bounds: Rect,
}

pub(super) fn content(
    list: &DisplayList,
    view: Rect,
    fonts: &Fonts,
    resources: &mut Resources,
) -> Vec<u8> {
    let matrix = Matrix::translate(-view.left, -view.bottom);
    let mut page = Page { content: Content::new(), resources, bounds: matrix.apply_to_rect(view) };
    page.content.transform([POINTS, 0.0, 0.0, POINTS, 0.0, 0.0]);
    if list.figures().any(|figure| figure.is_dynamic) {
        // Blank paper is clear to a viewer's blending, and would not invert.
        trace(page.content.set_fill_gray(1.0), &Path::rounded(page.bounds, 0.0)).fill_nonzero();
    }
    for figure in vector::marks(list, view, matrix) {
        for mark in &figure.marks {
            page.content.save_state();
            if let Some(clip) = figure.clip {
                trace(&mut page.content, &Path::rounded(clip, 0.0)).clip_nonzero().end_path();
            }
            if figure.inverts || figure.tints {
                let mode = if figure.tints { BlendMode::Multiply } else { BlendMode::Difference };
                let state = page.resources.blending(mode);
                page.set_state(state);
            }
            page.mark(mark, fonts);
            page.content.restore_state();
        }
    }
    page.content.finish().into_vec()
}

impl Page<'_> {
    fn mark(&mut self, mark: &Mark, fonts: &Fonts) {
        match mark {
            Mark::Area { path, rule, paint, except } => {
                if let Some(line) = except {
                    self.leave_out(path, line);
                }
                self.set_paint(*paint);
                match rule {
                    FillRule::EvenOdd => trace_briefly(&mut self.content, path).fill_even_odd(),
                    FillRule::Winding => trace_briefly(&mut self.content, path).fill_nonzero(),
                };
            }
            Mark::Line { path, line, paint } => {
                self.set_paint(*paint);
                trace(set_line(&mut self.content, line), path).stroke();
            }
            Mark::Text { text, matrix, color } => {
                self.set_paint(Paint { color: *color, cells: None });
                self.text(&fonts.typeset(text), *matrix);
            }
            Mark::Image { image, matrix } => {
                let id = self.resources.image(&image.image, image.filter != Filter::Nearest);
                // Viewers give an image a whole extra pixel where it merely touches one.
                let shorter = image.rect.width().min(image.rect.height());
                let rect = image.rect.grown(-(0.005 / matrix.mean_scale()).min(shorter / 100.0));
                let square = Matrix::fitting(Rect::new(0.0, 0.0, 1.0, 1.0), rect);
                self.content.transform(square.then(*matrix).0.map(real)).x_object(Name(&name(id)));
            }
        }
    }

    /// Keeps what is painted next off the band of a line.
    fn leave_out(&mut self, path: &Path, line: &LineStyle) {
        let mut mask = Content::new();
        trace(mask.set_fill_gray(1.0), &Path::rounded(self.bounds, 0.0)).fill_nonzero();
        trace(set_line(mask.set_stroke_gray(0.0), line), path).stroke();
        let shown = path.bounds().and_then(|bounds| bounds.grown(1.0).intersection(self.bounds));
        let Rect { left, bottom, right, top } = shown.unwrap_or_default();
        let bounds = pdf_writer::Rect::new(real(left), real(bottom), real(right), real(top));
        let state = self.resources.mask(&mask.finish(), bounds);
        self.set_state(state);
    }

    fn set_paint(&mut self, Paint { color, cells }: Paint) {
        if color.alpha() < 255 {
            let state = self.resources.alpha(color.alpha());
            self.set_state(state);
        }
        if let Some((pattern, anchor)) = cells {
            let name = name(self.resources.pattern(pattern, color, anchor));
            self.content
                .set_fill_color_space(ColorSpaceOperand::Pattern)
                .set_fill_pattern([], Name(&name));
            self.content
                .set_stroke_color_space(ColorSpaceOperand::Pattern)
                .set_stroke_pattern([], Name(&name));
        } else {
            let [red, green, blue] = channels(color);
            self.content.set_fill_rgb(red, green, blue).set_stroke_rgb(red, green, blue);
        }
    }

    fn set_state(&mut self, state: Ref) {
        self.content.set_parameters(Name(&name(state)));
    }
}

pub(super) fn set_line<'a>(content: &'a mut Content, line: &LineStyle) -> &'a mut Content {
    content.set_line_width(real(line.width)).set_miter_limit(real(line.longest_mitre()));
    content.set_line_cap(match line.cap {
        Cap::Butt => LineCapStyle::ButtCap,
        Cap::Round => LineCapStyle::RoundCap,
        Cap::Square => LineCapStyle::ProjectingSquareCap,
    });
    content.set_line_join(match line.join {
        Join::Mitre => LineJoinStyle::MiterJoin,
        Join::Round => LineJoinStyle::RoundJoin,
        Join::Bevel => LineJoinStyle::BevelJoin,
    });
    if !line.dashes.is_empty() {
        let phase = line.dash_offset.rem_euclid(line.dashes.iter().sum::<f64>() * 2.0);
        content.set_dash_pattern(line.dashes.iter().copied().map(real), real(phase));
    }
    content
}

pub(super) fn trace<'a>(content: &'a mut Content, path: &Path) -> &'a mut Content {
    trace_as(content, path, |point| {
        [point.x, point.y].map(|value| real((value * 100.0).round() / 100.0))
    })
}

/// In whole numbers from near its start, which are shorter and quicker to write. That changes the
/// matrix, so it does not serve for a line, or for anything after this path.
fn trace_briefly<'a>(content: &'a mut Content, path: &Path) -> &'a mut Content {
    let is_small = path.bounds().is_some_and(|bounds| Rect::default().grown(1e6).holds(bounds));
    let (Some(&PathStep::Move(start)), true) = (path.steps().first(), is_small) else {
        return trace(content, path);
    };
    let origin = Point::new(start.x.round(), start.y.round());
    content.transform([0.01, 0.0, 0.0, 0.01, real(origin.x), real(origin.y)]);
    let hundredths = |length: f64| (length * 100.0 + 0.5_f64.copysign(length)) as i32;
    trace_as(content, path, |point| [point.x - origin.x, point.y - origin.y].map(hundredths))
}

/// A hundredth of a pixel is finer than any printer, so `place` need give no more.
fn trace_as<'a, T: Primitive>(
    content: &'a mut Content,
    path: &Path,
    place: impl Fn(Point) -> [T; 2],
) -> &'a mut Content {
    for step in path.steps() {
        let (operator, points): (_, &[Point]) = match *step {
            PathStep::Move(to) => ("m", &[to]),
            PathStep::Line(to) => ("l", &[to]),
            PathStep::Curve(a, b, to) => ("c", &[a, b, to]),
            PathStep::Close => ("h", &[]),
        };
        content.op(operator).operands(points.iter().copied().flat_map(&place));
    }
    content
}

pub(super) fn channels(color: Color) -> [f32; 3] {
    let [red, green, blue, _] = color.channels();
    [red, green, blue].map(|channel| f32::from(channel) / 255.0)
}

/// A number that every reader accepts.
pub(super) fn real(value: f64) -> f32 {
    if value.abs() > 1e-9 { value.clamp(-2e9, 2e9) as f32 } else { 0.0 }
}
