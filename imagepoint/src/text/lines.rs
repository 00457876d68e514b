//! Fitting text to a width.

use std::borrow::Cow;

use unicode_linebreak::{BreakOpportunity, linebreaks};

use super::{Font, Fonts};

impl Fonts {
    /// Breaks text into lines no wider than `width`, between words where it can.
    pub fn wrap<'a>(&self, text: &'a str, font: &Font, width: f64) -> Vec<&'a str> {
        let ruler = Ruler::new(self, text, font);
        let mut lines = Vec::new();
        let (mut start, mut fits) = (0, 0);
        for (end, opportunity) in linebreaks(text) {
            let word_end = text[..end].trim_end().len();
            while word_end > start && ruler.width(start, word_end) > width {
                let cut = if fits > start { fits } else { ruler.cut(start, width).1 };
                if cut >= word_end {
                    break;
                }
                lines.push(text[start..cut].trim_end());
                start = cut;
            }
            fits = end;
            if opportunity == BreakOpportunity::Mandatory {
                lines.push(text[start..end].trim_end());
                start = end;
            }
        }
        lines
    }

    /// The text, or as much of it as fits in `width` with an ellipsis.
    pub fn shorten<'a>(&self, text: &'a str, font: &Font, width: f64) -> Cow<'a, str> {
        if self.measure(text, font) <= width {
            return text.into();
        }
        let (end, _) = Ruler::new(self, text, font).cut(0, width - self.measure("…", font));
        format!("{}…", text[..end].trim_end()).into()
    }
}

/// The places where text can be cut, each with the width of all that precedes it.
struct Ruler(Vec<(usize, f64)>);

impl Ruler {
    fn new(fonts: &Fonts, text: &str, font: &Font) -> Self {
        let shaped = fonts.shape(text, font);
        let mut glyphs: Vec<_> = shaped.glyphs.iter().map(|g| (g.cluster, g.advance)).collect();
        glyphs.sort_by_key(|(cluster, _)| *cluster);
        let (mut marks, mut width) = (Vec::new(), 0.0);
        for cluster in glyphs.chunk_by(|a, b| a.0 == b.0) {
            marks.push((cluster[0].0, width));
            width += cluster.iter().map(|(_, advance)| advance * font.size).sum::<f64>();
        }
        marks.push((text.len(), width));
        Self(marks)
    }

    fn mark(&self, byte: usize) -> usize {
        self.0.partition_point(|(at, _)| *at < byte).min(self.0.len() - 1)
    }

    fn width(&self, start: usize, end: usize) -> f64 {
        self.0[self.mark(end)].1 - self.0[self.mark(start)].1
    }

    /// The end of what fits in `width` from `start`, and that end but at least one character on.
    fn cut(&self, start: usize, width: f64) -> (usize, usize) {
        let marks = &self.0[self.mark(start)..];
        let fitting = marks.iter().skip(1).take_while(|(_, at)| at - marks[0].1 <= width).count();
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
