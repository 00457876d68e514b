use std::cell::RefCell;

use quire_imagepoint::{DrawingContext, LineStyle, Path, Point, Rect};

use super::theme::THEME;
use crate::window::Input;
use crate::{Outcome, Phase, Pointer, Result, Window};

/// Above all that a window is likely to draw itself.
const FEEDBACK: u64 = u64::MAX;

type Step<A> = Box<dyn FnMut(&mut A, Point, Point) -> Result<()>>;
type Feedback = Box<dyn Fn(&mut DrawingContext, Point, Point)>;

/// What follows one drag, from its press to its lift. Each handler gets the point where it began and
/// the one where it is, from the window's origin.
pub struct Tracker<A> {
    travel: f64,
    constrain: Box<dyn Fn(Point, Point) -> Point>,
    feedback: Option<Feedback>,
    update: Option<Step<A>>,
    done: Step<A>,
}

impl<A: 'static> Tracker<A> {
    /// A tracker that shows nothing, and runs `done` when the pen lifts.
    pub fn new<R: Outcome>(mut done: impl FnMut(&mut A, Point, Point) -> R + 'static) -> Self {
        let done = Box::new(move |app: &mut A, from, to| done(app, from, to).into_result());
        Self { travel: 0.0, constrain: Box::new(|_, to| to), feedback: None, update: None, done }
    }

    /// Nothing happens unless the pen first travels this far.
    pub fn after_travel(self, travel: f64) -> Self {
        Self { travel, ..self }
    }

    /// Each point is first put where `constrain` says: on a grid, say.
    pub fn constrain(self, constrain: impl Fn(Point, Point) -> Point + 'static) -> Self {
        Self { constrain: Box::new(constrain), ..self }
    }

    /// With a figure that is drawn anew at each move, and goes at the end.
    pub fn feedback(self, draw: impl Fn(&mut DrawingContext, Point, Point) + 'static) -> Self {
        Self { feedback: Some(Box::new(draw)), ..self }
    }

    /// With a dashed rectangle between the two points as that figure.
    pub fn marquee(self) -> Self {
        self.feedback(|dc, from, to| {
            dc.set_color(THEME.accent).set_line(LineStyle::new(1.5).with_dashes(&[5.0, 4.0], 0.0));
            dc.stroke(Path::rounded(Rect::spanning(from, to), 0.0));
        })
    }

    /// With a handler for each move.
    pub fn on_update<R: Outcome>(
        self,
        mut update: impl FnMut(&mut A, Point, Point) -> R + 'static,
    ) -> Self {
        Self {
            update: Some(Box::new(move |app, from, to| update(app, from, to).into_result())),
            ..self
        }
    }
}

struct Drag<A> {
    tracker: Tracker<A>,
    first: Pointer,
    has_begun: bool,
}

impl<A: 'static> Window<A> {
    /// Asks `begin`, at each press of a pen, mouse or finger, for the tracker that is to follow it.
    /// Dragging out of a scroll window scrolls that.
    pub fn on_drag(&self, begin: impl Fn(&mut A, Pointer) -> Option<Tracker<A>> + 'static) -> Self {
        let (current, itself) = (RefCell::new(None::<Drag<A>>), self.downgrade());
        self.on_pointer(
            Input::Pen | Input::Finger | Input::Motion | Input::Autoscroll,
            move |app, pointer| {
                let mut current = current.borrow_mut();
                if pointer.phase == Phase::Down && current.is_none() {
                    *current = begin(app, pointer).map(|tracker| Drag {
                        tracker,
                        first: pointer,
                        has_begun: false,
                    });
                }
                let is_over = matches!(pointer.phase, Phase::Up | Phase::Cancel);
                let is_its_own = |drag: &mut Drag<A>| {
                    drag.first.device == pointer.device && (is_over || pointer.phase == Phase::Move)
                };
                let (Some(mut drag), Some(window)) =
                    (current.take_if(is_its_own), itself.upgrade())
                else {
                    return Ok(());
                };

                let (tracker, from) = (&mut drag.tracker, drag.first.position);
                drag.has_begun |= from.distance(pointer.position) >= tracker.travel;
                let to = (tracker.constrain)(from, pointer.position);
                if let Some(feedback) = tracker.feedback.as_ref().filter(|_| drag.has_begun) {
                    let mut dc = DrawingContext::new();
                    dc.segment(FEEDBACK);
                    if !is_over {
                        feedback(&mut dc, from, to);
                    }
                    window.draw(&dc.finish());
                }
                let step = match pointer.phase {
                    Phase::Move => tracker.update.as_mut(),
                    Phase::Up => Some(&mut tracker.done),
                    _ => None,
                };
                let outcome =
                    step.filter(|_| drag.has_begun).map_or(Ok(()), |step| step(app, from, to));
                *current = (!is_over).then_some(drag);
                outcome
            },
        )
    }
}
