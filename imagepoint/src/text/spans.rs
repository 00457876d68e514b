//! Where each character of a line lies, for carets and selections.

use super::shape::directional_runs;
use super::{Font, Fonts, TextStyle};

/// The stretch of a line that one character takes, measured from the line's left end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Span {
    /// The byte at which the character starts.
    pub byte: usize,
    /// Where it begins, which in right-to-left text is its right side.
    pub from: f64,
    /// Where it ends.
    pub to: f64,
}

impl Fonts {
    /// The span of every character of one line, in the order of the text. The characters of a
    /// ligature share it equally. Letter and word spacing are not counted.
    pub fn spans(&self, text: &str, font: &Font, style: &TextStyle) -> Vec<Span> {
        let (shaped, mut left) = (self.shape(text, font, style), 0.0);
        let mut clusters = Vec::new();
        for glyphs in shaped.clusters() {
            let width = glyphs.iter().map(|glyph| glyph.advance).sum::<f64>() * font.size;
            clusters.push((glyphs[0].cluster, left, width));
            left += width;
        }
        clusters.sort_by_key(|(start, ..)| *start);

        let (runs, mut spans) = (directional_runs(text, style.direction), Vec::new());
        for (index, &(start, left, width)) in clusters.iter().enumerate() {
            let end = clusters.get(index + 1).map_or(text.len(), |(next, ..)| *next);
            let characters = text.get(start..end).unwrap_or_default().char_indices();
            let step = width / characters.clone().count() as f64;
            let is_backward = runs.iter().any(|(run, backward)| *backward && run.contains(&start));
            let (first, step) = if is_backward { (left + width, -step) } else { (left, step) };
            spans.extend(characters.zip(0..).map(|((offset, _), count)| {
                let from = first + step * f64::from(count);
                Span { byte: start + offset, from, to: from + step }
            }));
        }
        spans
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spans_tile_the_line_and_run_backward_through_hebrew() {
        let (fonts, font, text) = (Fonts::system().unwrap(), Font::default(), "fin אב");
        let spans = fonts.spans(text, &font, &TextStyle::default());
        assert_eq!(spans.iter().map(|span| span.byte).collect::<Vec<_>>(), [0, 1, 2, 3, 4, 6]);
        assert!(spans[..4].iter().all(|span| span.from < span.to));
        assert!((spans[4].from - fonts.measure(text, &font)).abs() < 1e-9);
        assert!((spans[5].to - spans[3].to).abs() < 1e-9);
    }
}
