//! Figures reduced to the marks that SVG and PDF have in common.

use crate::list::{Drawn, Figure, PlacedImage, Shape, Text, box_outline};
use crate::{Color, DisplayList, FillRule, LineStyle, Matrix, Path, Pattern, Point, Rect};

/// A line with more dashes than this is written solid, to spare the program that shows it.
const MOST_DASHES: f64 = 100_000.0;

/// A figure's marks, in the coordinates of the page.
pub(crate) struct Marks<'a> {
    pub clip: Option<Rect>,
    /// If so, the marks are white and are to be blended by difference.
    pub inverts: bool,
    /// Whether they are to be blended by multiplying.
    pub tints: bool,
    pub marks: Vec<Mark<'a>>,
}

pub(crate) enum Mark<'a> {
    /// The inside of a path, less the band of the line `except` along it.
    Area {
        path: Path,
        rule: FillRule,
        paint: Paint,
        except: Option<LineStyle>,
    },
    Line {
        path: Path,
        line: LineStyle,
        paint: Paint,
    },
    Text {
        text: &'a Text,
        matrix: Matrix,
        color: Color,
    },
    Image {
        image: &'a PlacedImage,
        matrix: Matrix,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Paint {
    pub color: Color,
    /// If given, only the pattern's foreground is painted, in tiles with a corner at the point.
    pub cells: Option<(Pattern, Point)>,
}

/// The marks of the figures that may show in `view`. `page` leads to the page's coordinates.
pub(crate) fn marks(
    list: &DisplayList,
    view: Rect,
    page: Matrix,
) -> impl Iterator<Item = Marks<'_>> {
    list.figures().filter_map(move |figure| {
        figure.visible(figure.drawable_bounds()?.intersection(view)?)?;
        let clip = figure.clip.as_ref().and_then(|_| figure.visible(view));
        let inverts = figure.is_dynamic && !matches!(figure.shape, Shape::Image(_));
        let color = match &figure.shape {
            _ if inverts => Color::WHITE,
            Shape::Ink(stroke) => figure.color.with_alpha(stroke.mean_color().alpha()),
            _ => figure.color,
        };
        let marks = marks_of(figure, color, page, page.apply_to_rect(view));
        Some(Marks {
            clip: clip.map(|clip| page.apply_to_rect(clip)),
            inverts,
            tints: figure.tints(),
            marks,
        })
    })
}

fn marks_of(figure: &Figure, color: Color, page: Matrix, view: Rect) -> Vec<Mark<'_>> {
    let matrix = figure.matrix.then(page);
    let area = |path: Path, rule| {
        let path = path.confined_area(view.grown(1.0)).into_owned();
        vec![Mark::Area { path, rule, paint: Paint { color, cells: None }, except: None }]
    };
    match &figure.shape {
        Shape::Fill { path, rule } => area(path.transformed(matrix), *rule),
        Shape::Ink(stroke) => area(stroke.outline().transformed(matrix), FillRule::Winding),
        Shape::Box { rect, corners, border } => {
            area(box_outline(*rect, *corners, *border).transformed(matrix), FillRule::EvenOdd)
        }
        Shape::Pixel(point) => {
            let Point { x, y } = figure.matrix.apply(*point);
            area(Path::rounded(Rect::new(x, y, 1.0, 1.0), 0.0).transformed(page), FillRule::Winding)
        }
        Shape::Text(text) => vec![Mark::Text { text, matrix, color }],
        Shape::Image(image) => vec![Mark::Image { image, matrix }],
        Shape::Drawn(drawn) => {
            let background = if figure.is_dynamic { Color::CLEAR } else { drawn.background };
            let layers = |pattern| layers(pattern, [color, background], page.apply(drawn.anchor));
            let (fills, lines) = (layers(drawn.fill_pattern), layers(drawn.line_pattern));
            drawn_marks(drawn, matrix, view, [fills, lines], figure.is_dynamic)
        }
    }
}

fn drawn_marks<'a>(
    drawn: &Drawn,
    matrix: Matrix,
    view: Rect,
    [fills, lines]: [Vec<Paint>; 2],
    inverts: bool,
) -> Vec<Mark<'a>> {
    let (mut path, mut line) = (drawn.path(matrix), drawn.line.scaled(matrix.mean_scale()));
    let period: f64 = line.dashes.iter().sum();
    if period <= 0.0 || path.longest_length() / period > MOST_DASHES {
        line.dashes.clear();
    }
    // Dashes are counted along the whole path, so a dashed one cannot be cut short.
    let is_closed = path.steps().last() == Some(&crate::PathStep::Close);
    if line.dashes.is_empty() && (is_closed || fills.is_empty()) {
        path = path.confined(view.grown(line.reach() + 1.0)).into_owned();
    }
    let has_band = line.width > 0.0;
    let hides_fill =
        lines.first().is_some_and(|paint| paint.cells.is_none() && paint.color.alpha() == 255);
    let except = (has_band && (inverts || !hides_fill)).then(|| line.clone());
    let fills = fills.into_iter().map(|paint| Mark::Area {
        path: path.clone(),
        rule: drawn.rule,
        paint,
        except: except.clone(),
    });
    let lines = lines.into_iter().filter(|_| has_band);
    fills
        .chain(lines.map(|paint| Mark::Line { path: path.clone(), line: line.clone(), paint }))
        .collect()
}

/// A two-colour pattern as coats of one colour each.
fn layers(
    pattern: Option<Pattern>,
    [foreground, background]: [Color; 2],
    anchor: Point,
) -> Vec<Paint> {
    let solid = |color| Paint { color, cells: None };
    let cells = |color, pattern| Paint { color, cells: Some((pattern, anchor)) };
    let mut layers = match pattern {
        None => vec![],
        Some(Pattern::FOREGROUND) => vec![solid(foreground)],
        Some(Pattern::BACKGROUND) => vec![solid(background)],
        // Cells that only meet would show seams when smoothed.
        Some(pattern) if foreground.alpha() == 255 => {
            vec![solid(background), cells(foreground, pattern)]
        }
        Some(pattern) => vec![cells(background, pattern.inverted()), cells(foreground, pattern)],
    };
    layers.retain(|paint| paint.color.alpha() > 0);
    layers
}
