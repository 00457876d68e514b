//! The graphic state, and the calls that change its paint.

use std::sync::Arc;

use super::{DrawingContext, Unit};
use crate::list::Clip;
use crate::{Color, FillRule, Font, LineStyle, Matrix, Pattern, Point, Rect, TextStyle};

/// All that decides how a figure is drawn. It can be kept, and given to any context.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GraphicState {
    /// What 1 measures. A logical pixel by default.
    pub unit: Unit,
    /// From a figure's coordinates to units.
    pub matrix: Matrix,
    /// The foreground. Black by default.
    pub color: Color,
    /// The background. White by default.
    pub background: Color,
    /// How lines are drawn.
    pub line: LineStyle,
    /// The paint of lines: foreground by default, or `None` to leave their band unpainted.
    pub line_pattern: Option<Pattern>,
    /// The paint inside closed figures: background by default, or `None`.
    pub fill_pattern: Option<Pattern>,
    /// Which parts of a path are inside.
    pub fill_rule: FillRule,
    /// Whether a figure's line is at least one device pixel wide. On by default.
    pub holds_detail: bool,
    /// Whether the foreground inverts what is below it.
    pub is_dynamic: bool,
    /// The font of text.
    pub font: Font,
    /// How text is set.
    pub text_style: TextStyle,
    pub(super) clip: Option<Arc<Clip>>,
    /// In the window's coordinates; `None` follows the origin.
    pub(super) anchor: Option<Point>,
    /// The scale that lines keep while they are held.
    pub(super) held_scale: Option<f64>,
}

impl Default for GraphicState {
    fn default() -> Self {
        Self {
            unit: Unit::default(),
            matrix: Matrix::IDENTITY,
            color: Color::BLACK,
            background: Color::WHITE,
            line: LineStyle::default(),
            line_pattern: Some(Pattern::FOREGROUND),
            fill_pattern: Some(Pattern::BACKGROUND),
            fill_rule: FillRule::default(),
            holds_detail: true,
            is_dynamic: false,
            font: Font::default(),
            text_style: TextStyle::default(),
            clip: None,
            anchor: None,
            held_scale: None,
        }
    }
}

impl DrawingContext {
    /// The present state.
    pub fn state(&self) -> &GraphicState {
        &self.state
    }

    /// Replaces the whole state. `GraphicState::default()` is that of a new context.
    pub fn set_state(&mut self, state: GraphicState) -> &mut Self {
        self.state = state;
        self
    }

    /// Sets the foreground: the colour of everything but ink and images, which bring their own.
    pub fn set_color(&mut self, color: Color) -> &mut Self {
        self.state.color = color;
        self
    }

    /// Sets the background, which patterns and stencils use.
    pub fn set_background(&mut self, color: Color) -> &mut Self {
        self.state.background = color;
        self
    }

    /// Exchanges the foreground and the background.
    pub fn swap_colors(&mut self) -> &mut Self {
        std::mem::swap(&mut self.state.color, &mut self.state.background);
        self
    }

    /// Sets how paths are stroked.
    pub fn set_line(&mut self, line: LineStyle) -> &mut Self {
        self.state.line = line;
        self
    }

    /// While on, later changes of scale and unit leave lines as thick as they are now.
    pub fn hold_line(&mut self, holds: bool) -> &mut Self {
        let scale = self.state.held_scale.unwrap_or(self.to_window().mean_scale());
        self.state.held_scale = holds.then_some(scale);
        self
    }

    /// While off, a figure's line vanishes when it is under half a device pixel wide.
    pub fn hold_detail(&mut self, holds: bool) -> &mut Self {
        self.state.holds_detail = holds;
        self
    }

    /// Sets the paint of lines. With `None` their band is left as it is.
    pub fn set_line_pattern(&mut self, pattern: impl Into<Option<Pattern>>) -> &mut Self {
        self.state.line_pattern = pattern.into();
        self
    }

    /// Sets the paint inside closed figures. With `None` they are only outlined.
    pub fn set_fill_pattern(&mut self, pattern: impl Into<Option<Pattern>>) -> &mut Self {
        self.state.fill_pattern = pattern.into();
        self
    }

    /// Puts a corner of the patterns' tiles on `point`, or with `None` on the origin as it moves.
    pub fn align_patterns(&mut self, point: Option<Point>) -> &mut Self {
        self.state.anchor = point.map(|point| self.to_window().apply(point));
        self
    }

    /// Sets how paths are filled.
    pub fn set_fill_rule(&mut self, rule: FillRule) -> &mut Self {
        self.state.fill_rule = rule;
        self
    }

    /// While on, the foreground inverts what is below it and the background paints nothing.
    /// Drawing the same figure again restores every pixel.
    pub fn set_dynamic(&mut self, is_dynamic: bool) -> &mut Self {
        self.state.is_dynamic = is_dynamic;
        self
    }

    /// Confines drawing to the upright box around `rect`, or with `None` lifts every limit.
    /// The pixels are those that [`fill_box`](Self::fill_box) would paint.
    pub fn set_clip(&mut self, rect: Option<Rect>) -> &mut Self {
        let rounded = rect.map(|rect| self.to_window().apply_to_rect(rect));
        self.state.clip = Clip { rounded, truncated: None }.shared();
        self
    }

    /// Narrows the present clip to the upright box around `rect`.
    /// The pixels are those that a borderless [`rectangle`](Self::rectangle) would paint.
    pub fn clip_to(&mut self, rect: Rect) -> &mut Self {
        let matrix = self.to_window();
        let truncated = Some((matrix.apply_to_rect(rect), matrix.origin()));
        let present = self.state.clip.as_deref().copied().unwrap_or_default();
        let nothing = Clip { rounded: Some(Rect::default()), truncated: None };
        self.state.clip =
            present.within(&Clip { rounded: None, truncated }).unwrap_or(nothing).shared();
        self
    }
}
