//! Fingers that do not scroll: two pinch, or tap to undo; three tap to redo; one taps a link.

use std::time::Duration;

use quire_sdk::imagepoint::Point;
use quire_sdk::window::Input;
use quire_sdk::{Phase, Pointer, Result, Timer};

use crate::Paper;

const TAP_MS: u32 = 350;
const SLOP: f64 = 12.0;
/// Each step of a pinch sends all the ink in view again.
const PINCH_DELAY: Duration = Duration::from_millis(25);

struct Finger {
    device: u32,
    /// From the view's lower left corner.
    first: Point,
    last: Point,
}

/// From the first finger's landing to the last one's lifting.
#[derive(Default)]
pub struct Fingers {
    down: Vec<Finger>,
    most: usize,
    began: u32,
    is_tap: bool,
    pinch: Option<Pinch>,
    step: Option<Timer>,
}

#[derive(Clone, Copy)]
struct Pinch {
    /// The point of the column that stays between the fingers.
    anchor: Point,
    /// The zoom for each pixel between them.
    zoom_per_pixel: f64,
}

impl Fingers {
    /// The middle between the first two, and how far apart they are.
    fn span(&self) -> Option<(Point, f64)> {
        let [a, b, ..] = &self.down[..] else { return None };
        Some(((a.last + b.last) * 0.5, a.last.distance(b.last).max(1.0)))
    }
}

impl Paper {
    pub(crate) fn touch(&mut self, pointer: Pointer) -> Result<()> {
        let Pointer { device, position, phase, time, .. } = pointer;
        let fingers = &mut self.fingers;
        if phase == Phase::Down {
            if fingers.down.is_empty() {
                *fingers = Fingers { began: time, is_tap: true, ..Fingers::default() };
            }
            fingers.down.push(Finger { device, first: position, last: position });
            fingers.most = fingers.most.max(fingers.down.len());
            fingers.pinch = fingers.span().map(|(middle, apart)| Pinch {
                anchor: self.canvas.under(middle),
                zoom_per_pixel: self.canvas.projection().zoom / apart,
            });
        }
        let Some(index) = fingers.down.iter().position(|finger| finger.device == device) else {
            return Ok(());
        };
        fingers.down[index].last = position;
        fingers.is_tap &=
            phase != Phase::Cancel && fingers.down[index].first.distance(position) < SLOP;
        let outcome = match phase {
            Phase::Up | Phase::Cancel => self.lift_finger(index, pointer),
            _ => {
                fingers.step.get_or_insert_with(|| {
                    self.session.after(PINCH_DELAY, |paper: &mut Self| paper.pinch(false))
                });
                Ok(())
            }
        };
        // Asking for their moves keeps two fingers from scrolling.
        self.canvas.scroller().input(Input::Motion, self.fingers.down.len() > 1);
        outcome
    }

    fn lift_finger(&mut self, index: usize, pointer: Pointer) -> Result<()> {
        let pinched = self.pinch(true);
        let fingers = &mut self.fingers;
        fingers.down.remove(index);
        fingers.pinch = None;
        let is_tap = fingers.is_tap && pointer.time.wrapping_sub(fingers.began) <= TAP_MS;
        match fingers.most {
            _ if !is_tap || !fingers.down.is_empty() => pinched,
            1 => self.follow_link(self.canvas.under(pointer.position)),
            2 => self.undo(),
            3 => self.redo(),
            _ => Ok(()),
        }
    }

    fn pinch(&mut self, is_last: bool) -> Result<()> {
        self.fingers.step = None;
        let pinch = self.fingers.pinch.zip(self.fingers.span()).filter(|_| !self.fingers.is_tap);
        let Some((Pinch { anchor, zoom_per_pixel }, (middle, apart))) = pinch else {
            return Ok(());
        };
        let zoomed =
            self.canvas.zoom(&mut self.pad, zoom_per_pixel * apart, (anchor, middle), is_last);
        self.show_state();
        zoomed
    }
}
