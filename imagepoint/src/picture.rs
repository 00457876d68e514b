//! Picture segments: drawings that can be edited piece by piece, hit-tested and saved.

use crate::list::{Figure, ListError, Segment, Shape};
use crate::text::Fonts;
use crate::{Color, DisplayList, DrawingContext, Hit, LineStyle, Matrix, Rect};

/// Graphics in order from back to front. Add, replace, move and remove them as in any `Vec`.
///
/// ```
/// use quire_imagepoint::{DrawingContext, Graphic, Matrix, Picture, Rect};
///
/// let mut picture = Picture::default();
/// picture.graphics.push(Graphic::new(|dc| _ = dc.ellipse(Rect::new(0.0, 0.0, 40.0, 20.0))));
/// picture.graphics[0].transform(Matrix::translate(10.0, 10.0));
/// assert_eq!(Picture::decode(&picture.encode()).as_ref(), Ok(&picture));
/// DrawingContext::new().picture(&picture);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// The last is on top.
    pub graphics: Vec<Graphic>,
}

/// One or more figures with their own colours, patterns, lines, fonts and matrices.
#[derive(Clone, Debug, PartialEq)]
pub struct Graphic {
    /// A graphic that is not visible is neither drawn nor hit.
    pub is_visible: bool,
    list: DisplayList,
}

impl Graphic {
    /// What `draw` draws into a new context.
    pub fn new(draw: impl FnOnce(&mut DrawingContext)) -> Self {
        DrawingContext::new().graphic(draw)
    }

    /// Its figures, to draw, measure or hit-test alone.
    pub fn list(&self) -> &DisplayList {
        &self.list
    }

    /// Moves, stretches or turns it for good.
    pub fn transform(&mut self, matrix: Matrix) {
        self.list =
            Self::of(self.list.figures().filter_map(|figure| figure.placed(matrix, None))).list;
    }

    /// Changes the foreground of all its figures.
    pub fn set_color(&mut self, color: Color) {
        self.edit(|figure| {
            figure.color = color;
            if let Shape::Ink(stroke) = &mut figure.shape {
                stroke.pen.color = color;
            }
        });
    }

    /// Changes the background of the figures that have one.
    pub fn set_background(&mut self, color: Color) {
        self.edit(|figure| {
            if let Shape::Drawn(drawn) = &mut figure.shape {
                drawn.background = color;
            }
        });
    }

    /// Changes the line of the figures that have one.
    pub fn set_line(&mut self, line: &LineStyle) {
        self.edit(|figure| {
            if let Shape::Drawn(drawn) = &mut figure.shape {
                drawn.line = line.scaled(1.0);
            }
        });
    }

    /// The characters of its text figures.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.list.figures().filter_map(|figure| match &figure.shape {
            Shape::Text(text) => Some(text.text.as_str()),
            _ => None,
        })
    }

    /// Lets `change` rewrite the characters of each of its text figures.
    pub fn edit_texts(&mut self, mut change: impl FnMut(&mut String)) {
        self.edit(|figure| {
            if let Shape::Text(text) = &mut figure.shape {
                change(&mut text.text);
            }
        });
    }

    fn edit(&mut self, mut change: impl FnMut(&mut Figure)) {
        let mut figures: Vec<_> = self.list.figures().cloned().collect();
        figures.iter_mut().for_each(&mut change);
        self.list = Self::of(figures).list;
    }

    /// Whether it is drawn dynamically is for the context that replays it to say.
    fn of(figures: impl IntoIterator<Item = Figure>) -> Self {
        let mut list = DisplayList { segments: vec![(0, Segment::default())] };
        figures.into_iter().for_each(|figure| list.push(Figure { is_dynamic: false, ..figure }));
        Self { is_visible: true, list }
    }
}

impl Picture {
    /// The topmost graphic with an index under `below` that `rect` meets, and how.
    /// Pass `usize::MAX` to search them all, and the last answer to search behind it.
    pub fn hit_test(&self, rect: Rect, below: usize, fonts: &Fonts) -> Option<(usize, Hit)> {
        let graphics = self.graphics.iter().enumerate().take(below).rev();
        graphics
            .filter(|(_, graphic)| graphic.is_visible)
            .map(|(index, graphic)| (index, graphic.list.hit_test(rect, fonts)))
            .find(|(_, hit)| *hit != Hit::Outside)
    }

    /// The box around the visible graphics.
    pub fn bounds(&self, fonts: &Fonts) -> Option<Rect> {
        self.visible().filter_map(|list| list.exact_bounds(fonts)).reduce(Rect::union)
    }

    /// Moves, stretches or turns every graphic for good.
    pub fn transform(&mut self, matrix: Matrix) {
        self.graphics.iter_mut().for_each(|graphic| graphic.transform(matrix));
    }

    /// The picture as bytes: a display list with a segment for each graphic.
    pub fn encode(&self) -> Vec<u8> {
        let segments = (0..).zip(&self.graphics).flat_map(|(index, graphic): (u64, _)| {
            let key = index * 2 + u64::from(!graphic.is_visible);
            graphic.list.segments().map(move |(_, segment)| (key, segment.clone()))
        });
        DisplayList { segments: segments.collect() }.encode()
    }

    /// Reads and checks what [`encode`](Self::encode) wrote.
    pub fn decode(bytes: &[u8]) -> Result<Self, ListError> {
        let graphics = DisplayList::decode(bytes)?.into_segments();
        Ok(graphics
            .map(|(key, segment)| Graphic {
                is_visible: key % 2 == 0,
                ..Graphic::of(segment.figures)
            })
            .collect())
    }

    fn visible(&self) -> impl Iterator<Item = &DisplayList> {
        self.graphics.iter().filter(|graphic| graphic.is_visible).map(Graphic::list)
    }
}

impl FromIterator<Graphic> for Picture {
    fn from_iter<I: IntoIterator<Item = Graphic>>(graphics: I) -> Self {
        Self { graphics: graphics.into_iter().collect() }
    }
}

impl DrawingContext {
    /// What `draw` draws from the present state, in logical pixels. Nothing is recorded here.
    pub fn graphic(&self, draw: impl FnOnce(&mut Self)) -> Graphic {
        Graphic::of(self.rehearse(draw).figures().cloned())
    }

    /// Draws a picture's visible graphics, as [`list`](Self::list) draws a list.
    pub fn picture(&mut self, picture: &Picture) -> &mut Self {
        picture.visible().fold(self, Self::list)
    }
}
