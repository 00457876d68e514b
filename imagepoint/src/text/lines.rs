//! Fitting text to a width.

use std::borrow::Cow;

use unicode_linebreak::{BreakOpportunity, linebreaks};

use super::{Direction, Font, Fonts, TextStyle};

/// One line of a paragraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line<'a> {
    /// Its characters, in the order they are read.
    pub text: &'a str,
    /// The direction of its paragraph, which its own first word may not show.
    pub direction: Direction,
}

/// How much room text takes along its line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextExtent {
    /// How many bytes were measured.
    pub length: usize,
    /// Their width, without the letter spacing after the last character.
    pub width: f64,
    /// Their width with that spacing: where more text would join on.
    pub advance: f64,
}

impl Fonts {
    /// How far one line of text advances.
    pub fn measure(&self, text: &str, font: &Font) -> f64 {
        self.shape(text, font, &TextStyle::default()).advance * font.size
    }

    /// The room that text takes in a style; with a `stop`, that of the whole characters that fit.
    pub fn extent(
        &self,
        text: &str,
        font: &Font,
        style: &TextStyle,
        stop: Option<f64>,
    ) -> TextExtent {
        let ruler = Ruler::new(self, text, font, style);
        let length = stop.map_or(text.len(), |stop| ruler.cut(0, stop).0);
        let width = ruler.width(0, length);
        TextExtent { length, width, advance: ruler.0[ruler.mark(length)].1 }
    }

    /// Breaks text into lines no wider than `width`, between words where it can.
    ///
    /// To draw text that mixes directions, use [`lines`](Self::lines).
    pub fn wrap<'a>(&self, text: &'a str, font: &Font, width: f64) -> Vec<&'a str> {
        let lines = self.lines(text, font, &TextStyle::default(), width);
        lines.into_iter().map(|line| line.text).collect()
    }

    /// As [`wrap`](Self::wrap), in a style, and with the direction to draw each line in.
    pub fn lines<'a>(
        &self,
        text: &'a str,
        font: &Font,
        style: &TextStyle,
        width: f64,
    ) -> Vec<Line<'a>> {
        let ruler = Ruler::new(self, text, font, style);
        let mut direction = style.direction.resolved(text);
        let line = |text: &'a str, direction| Line { text: text.trim_end(), direction };
        let mut lines = Vec::new();
        let (mut start, mut fits) = (0, 0);
        for (end, opportunity) in linebreaks(text) {
            let word_end = text[..end].trim_end().len();
            while word_end > start && ruler.width(start, word_end) > width {
                let cut = if fits > start { fits } else { ruler.cut(start, width).1 };
                if cut >= word_end {
                    break;
                }
                lines.push(line(&text[start..cut], direction));
                start = cut;
            }
            fits = end;
            if opportunity == BreakOpportunity::Mandatory {
                lines.push(line(&text[start..end], direction));
                start = end;
                direction = style.direction.resolved(&text[start..]);
            }
        }
        lines
    }

    /// The text, or as much of it as fits in `width` with an ellipsis.
    pub fn shorten<'a>(&self, text: &'a str, font: &Font, width: f64) -> Cow<'a, str> {
        if self.measure(text, font) <= width {
            return text.into();
        }
        let ruler = Ruler::new(self, text, font, &TextStyle::default());
        let mut room = width - self.measure("…", font);
        let mut shortened = String::new();
        // A joined letter can widen when it becomes the last of its word, so measure again.
        for _ in 0..4 {
            let (end, _) = ruler.cut(0, room);
            shortened = format!("{}…", text[..end].trim_end());
            if self.measure(&shortened, font) <= width {
                break;
            }
            room = ruler.width(0, end) - 1e-6;
        }
        shortened.into()
    }
}

/// The places where text can be cut, in reading order, each with the width of all that precedes
/// it; and the letter spacing, which does not count at the end of a line.
struct Ruler(Vec<(usize, f64)>, f64);

impl Ruler {
    fn new(fonts: &Fonts, text: &str, font: &Font, style: &TextStyle) -> Self {
        let shaped = fonts.shape(text, font, style);
        let mut clusters: Vec<_> = shaped.clusters().collect();
        clusters.sort_by_key(|cluster| cluster[0].cluster);
        let (mut marks, mut width) = (Vec::new(), 0.0);
        for cluster in clusters {
            let start = cluster[0].cluster;
            marks.push((start, width));
            width += cluster.iter().map(|glyph| glyph.advance * font.size).sum::<f64>();
            width += style.spacing_after(&text[start..]);
        }
        marks.push((text.len(), width));
        Self(marks, style.letter_spacing)
    }

    fn mark(&self, byte: usize) -> usize {
        self.0.partition_point(|(at, _)| *at < byte).min(self.0.len() - 1)
    }

    fn width(&self, start: usize, end: usize) -> f64 {
        let spacing = if end > start { self.1 } else { 0.0 };
        self.0[self.mark(end)].1 - self.0[self.mark(start)].1 - spacing
    }

    /// The end of what fits in `width` from `start`, and that end but at least one character on.
    fn cut(&self, start: usize, width: f64) -> (usize, usize) {
        let marks = &self.0[self.mark(start)..];
        let fitting =
            marks.iter().skip(1).take_while(|(_, at)| at - marks[0].1 - self.1 <= width).count();
        (marks[fitting].0, marks[fitting.max(1).min(marks.len() - 1)].0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_between_words_and_at_newlines() {
        let (fonts, font) = (Fonts::system().unwrap(), Font::default());
        let width = fonts.measure("the quick", &font) + 1.0;
        assert_eq!(fonts.wrap("the quick fox\nran", &font, width), ["the quick", "fox", "ran"]);
    }

    #[test]
    fn a_word_wider_than_the_line_is_cut_and_nothing_is_lost() {
        let (fonts, font) = (Fonts::system().unwrap(), Font::default());
        for width in [0.0, 30.0] {
            let lines = fonts.wrap("přežvýkavci", &font, width);
            assert!(lines.len() > 2);
            assert_eq!(lines.concat(), "přežvýkavci");
        }
    }

    #[test]
    fn shortened_text_fits() {
        let (fonts, font) = (Fonts::system().unwrap(), Font::default());
        let short = fonts.shorten("Lecture 7: oscillations", &font, 80.0);
        assert!(short.starts_with("Lect") && short.ends_with('…'), "{short}");
        assert!(fonts.measure(&short, &font) <= 80.5);
        assert_eq!(fonts.shorten("Lab", &font, 80.0), "Lab");
    }
}
