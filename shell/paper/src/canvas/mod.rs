//! The scrolling, zooming view of a document.

mod painter;
mod pen;
mod pictures;
mod projection;

use std::cell::Cell;
use std::time::Duration;

use painter::Painter;
use pictures::Lens;
pub use projection::Projection;
use quire_sdk::imagepoint::{Color, Matrix, Point, Rect};
use quire_sdk::toolkit::ScrollView;
use quire_sdk::{Axis, Context, Geometry, Origin, Result, Scheme, Session, Timer, Window};
use serde::{Deserialize, Serialize};

use crate::Paper;
use crate::draw::Palette;
use crate::model::{Change, Layout, Pad};

/// Pictures that are not yet in view wait for a pause this long.
const IDLE: Duration = Duration::from_millis(60);

/// Where the view was left.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Viewpoint {
    /// `None` is full size, or as much less as lets the sheets fit.
    pub zoom: Option<f64>,
    /// In the column: how far right of where it starts, which for sheets is at their middle.
    across: f64,
    down: f64,
}

impl Viewpoint {
    /// The upper left corner, in the window, of a view this wide.
    fn corner(self, layout: &Layout, projection: Projection, width: f64) -> Point {
        let (home, share) = home(layout);
        projection.to_window().apply(Point::new(home + self.across, -self.down))
            - Point::new(share * width, 0.0)
    }
}

/// The x of the column that a new view starts at, and the share of the view that lies left of it.
fn home(layout: &Layout) -> (f64, f64) {
    if layout.has_sheets() { (layout.width / 2.0, 0.5) } else { (0.0, 0.0) }
}

pub struct Canvas {
    session: Session<Paper>,
    scroll: ScrollView<Paper>,
    pub paper: Window<Paper>,
    painter: Painter,
    zoom: Option<f64>,
    idle: Option<Timer>,
    /// That of the window, at least.
    size: (u32, u32),
    has_overlay: Cell<bool>,
    /// Pictures are then stretched, and rendered again only at the end.
    is_pinching: bool,
}

impl Canvas {
    pub fn new(session: &Context<Paper>, pad: &Pad, viewpoint: Viewpoint) -> Self {
        let paper = session.window("paper").origin(Origin::UpperLeft).free().shrink_wrap(&[]);
        let scroll = ScrollView::new(session, &paper, &[Axis::X, Axis::Y]);
        let zoom = viewpoint.zoom;
        let (environment, (width, height)) = (session.environment(), session.expected_size());
        let (width, height) = (f64::from(width), f64::from(height));
        let (projection, size) = Projection::of(&pad.layout, wanted_zoom(zoom, pad, width), width);
        let corner = viewpoint.corner(&pad.layout, projection, width);
        let left = corner.x.min(f64::from(size.0) - width).max(0.0);
        let view = Rect::new(left.round(), corner.y.min(0.0).round(), width, -height);
        let lens = Lens { projection, view, scale: environment.scale };
        let painter = Painter::new(&paper, theme_palette(session), lens, pad);
        Self {
            session: Session::clone(session),
            scroll,
            paper,
            painter,
            zoom,
            idle: None,
            size,
            has_overlay: Cell::new(false),
            is_pinching: false,
        }
    }

    pub fn window(&self) -> Window<Paper> {
        self.scroll.window()
    }

    /// In pixels. Until it has been laid out, it is taken to fill the screen.
    pub fn width(&self) -> u32 {
        Some(self.painter.lens.view.width() as u32)
            .filter(|width| *width > 0)
            .unwrap_or(self.session.environment().size.0)
    }

    pub fn scroller(&self) -> Window<Paper> {
        self.scroll.scroller()
    }

    pub fn viewpoint(&self, layout: &Layout) -> Viewpoint {
        let (view, (home, share)) = (self.view(), home(layout));
        let slides = f64::from(self.size.0) > self.painter.lens.view.width();
        let across = if slides { view.left + share * view.width() - home } else { 0.0 };
        Viewpoint { zoom: self.zoom, across, down: -view.top }
    }

    pub fn projection(&self) -> Projection {
        self.painter.lens.projection
    }

    pub fn is_pinching(&self) -> bool {
        self.is_pinching
    }

    /// The part of the column that shows.
    pub fn view(&self) -> Rect {
        self.projection().to_column().apply_to_rect(self.painter.lens.view)
    }

    pub fn open(&mut self, pad: &mut Pad) -> Result<()> {
        let view = self.painter.lens.view;
        self.scroller().scroll_to(view.left as u32, -view.top as u32);
        self.repaint(pad)
    }

    pub fn follow(&mut self, pad: &mut Pad, geometry: Geometry) -> Result<()> {
        let Geometry { width, height, scrolled_right, scrolled_down, .. } = geometry;
        let (left, top) = (scrolled_right.into(), -f64::from(scrolled_down));
        let is_resized = self.painter.lens.view.width() != f64::from(width);
        let before = self.viewpoint(&pad.layout);
        self.painter.lens.view = Rect::new(left, top, width.into(), -f64::from(height));
        // The scroll that is reported then has been cut short to suit the old zoom.
        if is_resized {
            self.fit(pad, None);
            self.place(before.corner(&pad.layout, self.projection(), width.into()));
        }
        self.refresh(pad)
    }

    /// Shows what a change has done.
    pub fn show(&mut self, pad: &mut Pad, change: &Change) -> Result<()> {
        if !change.settings.is_empty() {
            return self.repaint(pad);
        }
        self.painter.redraw(pad, change.items(), Matrix::IDENTITY);
        let has_moved = self.fit(pad, Some(self.view().centre()));
        let is_ink = |key| pad.mark(key).is_some_and(|(mark, _)| mark.item.ink().is_some());
        // Looking for pictures would cost as much as there is ink near the view.
        if !has_moved && change.items().all(is_ink) {
            self.painter.follow(pad)
        } else {
            self.refresh(pad)
        }
    }

    /// Zooms, and puts a point of the column at a point that is measured from the view's lower left.
    pub fn zoom(
        &mut self,
        pad: &mut Pad,
        zoom: f64,
        (anchor, at): (Point, Point),
        is_final: bool,
    ) -> Result<()> {
        (self.zoom, self.is_pinching) = (Some(zoom), !is_final);
        self.fit(pad, None);
        let above = Point::new(-at.x, self.painter.lens.view.height() - at.y);
        self.place(self.projection().to_window().apply(anchor) + above);
        self.refresh(pad)
    }

    /// The point of the column at a point that is measured from the view's lower left.
    pub fn under(&self, at: Point) -> Point {
        let view = self.painter.lens.view;
        self.projection().to_column().apply(at + Point::new(view.left, view.bottom))
    }

    /// Scrolls to a part of the column, if its top does not show.
    pub fn reveal(&mut self, pad: &mut Pad, rect: Rect) -> Result<()> {
        let view = self.view();
        if (Rect { bottom: rect.top, ..rect }).touches(view) || rect.holds(view) {
            return Ok(());
        }
        let is_beside = rect.left > view.right || rect.right < view.left;
        let left = if is_beside { rect.centre().x - view.width() / 2.0 } else { view.left };
        self.scroll_to(pad, Point::new(left, rect.top + view.height() / 3.0))
    }

    /// Puts a point of the column at the view's upper left corner.
    pub fn scroll_to(&mut self, pad: &mut Pad, corner: Point) -> Result<()> {
        self.place(self.projection().to_window().apply(corner));
        self.refresh(pad)
    }

    fn repaint(&mut self, pad: &mut Pad) -> Result<()> {
        self.painter.palette = theme_palette(&self.session);
        self.painter.lens.scale = self.session.environment().scale;
        let roll = pad.outline.roll.face.color.map_or(self.painter.palette.paper, Color::rgba);
        let beside = self.painter.palette.on(&pad.layout.places[0].face).beside;
        self.paper.background(if pad.layout.has_sheets() { beside } else { roll });
        if !self.fit(pad, None) {
            self.painter.start_over();
        }
        self.refresh(pad)
    }

    fn refresh(&mut self, pad: &mut Pad) -> Result<()> {
        let followed = self.painter.follow(pad);
        if self.is_pinching { followed } else { followed.and(self.sharpen(pad, false)) }
    }

    fn sharpen(&mut self, pad: &Pad, is_idle: bool) -> Result<()> {
        let go_on = |paper: &mut Paper| paper.canvas.sharpen(&paper.pad, true);
        self.idle = self.painter.sharpen(pad, is_idle)?.then(|| self.session.after(IDLE, go_on));
        Ok(())
    }

    /// Sizes the window for the layout and the zoom, keeping `anchor` where it is on the screen, or
    /// else the top of the view. Returns whether that moved the sheets, and so cleared the window.
    fn fit(&mut self, pad: &Pad, anchor: Option<Point>) -> bool {
        let Lens { view, projection: old, .. } = self.painter.lens;
        let zoom = wanted_zoom(self.zoom, pad, view.width());
        let (new, (width, height)) = Projection::of(&pad.layout, zoom, view.width());
        self.paper.limit(Axis::X, width, u32::MAX).limit(Axis::Y, height, u32::MAX);
        (self.painter.lens.projection, self.size) = (new, (width, height));
        let corner = match anchor {
            Some(anchor) => {
                Point::new(view.left, view.top) + new.to_window().apply(anchor)
                    - old.to_window().apply(anchor)
            }
            None => Point::new(view.left, view.top * new.zoom / old.zoom),
        };
        if corner.distance(Point::new(view.left, view.top)) > 0.5 {
            self.place(corner);
        }
        if new != old {
            self.painter.start_over();
        }
        new != old
    }

    /// Scrolls, and draws for the new view without waiting to be told of it.
    fn place(&mut self, corner: Point) {
        let view = &mut self.painter.lens.view;
        let right = corner.x.min(f64::from(self.size.0) - view.width()).round() as u32;
        let down = (-corner.y).min(f64::from(self.size.1) - view.height()).round() as u32;
        *view = Rect::new(right.into(), -f64::from(down), view.width(), -view.height());
        self.scroll.scroller().scroll_to(right, down);
    }
}

fn wanted_zoom(chosen: Option<f64>, pad: &Pad, view_width: f64) -> f64 {
    let fitting = || Projection::fitting(&pad.layout, view_width).min(1.0);
    chosen.unwrap_or_else(|| if pad.layout.has_sheets() { fitting() } else { 1.0 })
}

fn theme_palette(session: &Session<Paper>) -> Palette {
    let (theme, is_dark) = (session.theme(), session.environment().scheme == Scheme::Dark);
    Palette {
        paper: theme.paper,
        beside: theme.well,
        rule: theme.pressed,
        dot: theme.track,
        ink: theme.ink,
        is_dark,
    }
}
