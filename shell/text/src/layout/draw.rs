//! Drawing a line, for the screen and for print alike.

use quire_sdk::imagepoint::{Color, DrawingContext, LineStyle, Path, Point, Rect, TextStyle, Tone};

use super::setter::{GUEST_MARGIN, INDENT};
use super::{Line, Setter};
use crate::story::{Kind, Style};

const INK: Color = Color::tone(Tone::Ink);
const FAINT: Color = Color::tone(Tone::Faint);

impl Setter {
    /// Draws what lies behind the text and the selection.
    pub fn draw_backdrop(&self, line: &Line, dc: &mut DrawingContext) {
        let (cursor, outward) = (line.cursor, -self.inward(line) * self.em);
        let (kind, outer) = (cursor.form.kind, line.edge + outward);
        let is_joined = cursor.above == Some(kind) || !cursor.starts_paragraph;
        let height = if is_joined { line.height } else { line.height - line.gap };
        let (far, tone) = match kind {
            Kind::Quote => (outer + 3.0 * self.inward(line), Tone::Track),
            Kind::Code => (if cursor.is_backward { 0.0 } else { self.width }, Tone::Well),
            _ => return,
        };
        dc.set_color(Color::tone(tone))
            .fill_box(Rect::new(outer, -line.bottom(), far - outer, height), 0.0);
    }

    pub fn draw(&self, line: &Line, dc: &mut DrawingContext) {
        let (form, baseline) = (line.cursor.form, -line.top - line.baseline);
        if line.cursor.starts_paragraph {
            self.draw_marker(line, baseline, dc);
        }
        dc.set_color(if form.kind == Kind::Done { FAINT } else { INK });
        for run in &line.runs {
            dc.set_font(run.font.clone())
                .set_text_style(run.style)
                .text((run.left, baseline), &run.text);
        }
    }

    /// Whether an x lies on the box of a task, or near enough for a pen.
    pub fn is_on_check_box(&self, line: &Line, x: f64) -> bool {
        let outside = (line.edge - x) * self.inward(line) / self.em;
        line.cursor.starts_paragraph
            && line.cursor.form.kind.unticked() == Kind::Task
            && (0.2..INDENT + 0.7).contains(&outside)
    }

    /// The guest of a line, with its room.
    pub fn guest_of<'a>(&self, line: &'a Line) -> Option<(&'a quire_sdk::Embedding, Rect)> {
        let cell = line.cells.first()?;
        let Rect { left, bottom, right, top } = line.rect(cell.from, cell.to);
        Some((
            line.guest.as_ref()?,
            Rect { left, bottom: bottom + GUEST_MARGIN, right, top: top - GUEST_MARGIN },
        ))
    }

    fn inward(&self, line: &Line) -> f64 {
        if line.cursor.is_backward { -1.0 } else { 1.0 }
    }

    fn draw_marker(&self, line: &Line, baseline: f64, dc: &mut DrawingContext) {
        let (form, em) = (line.cursor.form, self.em);
        let centre = Point::new(line.edge - self.inward(line) * em * 1.1, baseline + em * 0.34);
        let square = Rect::spanning(centre, centre).grown((em * 0.5).round());
        match form.kind {
            Kind::Bullet if form.level() % 2 == 0 => {
                dc.set_color(INK).fill(Path::circle(centre, em * 0.16))
            }
            Kind::Bullet => dc
                .set_color(INK)
                .set_line(LineStyle::new(em * 0.07))
                .stroke(Path::circle(centre, em * 0.15)),
            Kind::Number => {
                let (number, font) =
                    (line.cursor.numbering.number(form), self.font(form, Style::empty()));
                let (text, left) = match line.cursor.is_backward {
                    true => (format!(".{number}"), line.edge + em * 0.5),
                    false => (
                        format!("{number}."),
                        line.edge - em * 0.5 - self.fonts.measure(&format!("{number}."), &font),
                    ),
                };
                dc.set_color(INK)
                    .set_font(font)
                    .set_text_style(TextStyle::default())
                    .text((left, baseline), &text)
            }
            Kind::Task => {
                dc.set_color(FAINT).set_line(LineStyle::new(em * 0.09)).frame_box(square, em * 0.25)
            }
            Kind::Done => {
                let tick = [(-0.25, 0.0), (-0.07, -0.19), (0.26, 0.2)]
                    .map(|(x, y)| centre + Point::new(x, y) * em);
                dc.set_color(Color::tone(Tone::Accent)).fill_box(square, em * 0.25);
                dc.set_color(Color::tone(Tone::OnAccent))
                    .set_line(LineStyle::round(em * 0.11))
                    .stroke(Path::through(tick))
            }
            _ => dc,
        };
    }
}
