//! Live ink: strokes that the server shows until their window has drawn them itself.

use quire_imagepoint::ink::{Pen, Sample, Stroke, predict};
use quire_imagepoint::raster::{InkTile, LiveInk};

use crate::{Device, InkPlace, Pointer, WindowId};

/// Past this many samples a contact goes on as a new stroke.
const LONGEST_STROKE: usize = 1 << 16;
/// A window that never draws its strokes keeps only this many on the screen.
const MOST_WAITING: usize = 4096;

/// Names a stroke to the window it was written on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StrokeId(pub u64);

#[derive(Clone, Copy, PartialEq)]
enum State {
    Writing(Device),
    Waiting,
    /// The window's own stroke is in the tree from this revision on.
    Retired(u64),
}

struct LiveStroke {
    id: StrokeId,
    window: WindowId,
    state: State,
    stroke: Stroke,
    start_time: u32,
    /// The ink as last shown, the number of samples in it, and the guess that it ran on to.
    drawn: Option<(LiveInk, usize, Option<Sample>)>,
}

/// All the live ink of a screen.
#[derive(Default)]
pub struct Acetate {
    strokes: Vec<LiveStroke>,
}

impl Acetate {
    /// Starts a stroke. `pointer` is in the window's coordinates.
    pub fn begin(&mut self, id: StrokeId, window: WindowId, pen: Pen, pointer: &Pointer) {
        if self.strokes.len() >= MOST_WAITING {
            let oldest = self.strokes.iter().position(|live| live.state == State::Waiting);
            oldest.map(|index| self.strokes.remove(index));
        }
        let (state, stroke) = (State::Writing(pointer.device), Stroke::new(pen, Vec::new()));
        self.strokes.push(LiveStroke {
            id,
            window,
            state,
            stroke,
            start_time: pointer.time,
            drawn: None,
        });
        self.extend(pointer);
    }

    /// Adds a sample to the stroke that its device is writing. Returns whether the stroke is full.
    pub fn extend(&mut self, pointer: &Pointer) -> bool {
        let Some(live) = self.written_by(pointer.device) else { return false };
        let mut sample = Sample::new(pointer.position, pointer.pressure);
        sample.time = pointer.time.wrapping_sub(live.start_time);
        sample.tilt = pointer.tilt.map(|degrees| degrees.round() as i8);
        live.stroke.samples.push(sample);
        live.stroke.samples.len() >= LONGEST_STROKE
    }

    /// Ends the stroke that `device` is writing. It stays on screen until it is retired.
    pub fn finish(&mut self, device: Device) -> Option<(StrokeId, &Stroke)> {
        let live = self.written_by(device)?;
        live.state = State::Waiting;
        Some((live.id, &live.stroke))
    }

    /// The window that a finished stroke waits for.
    pub fn waiting_on(&self, id: StrokeId) -> Option<WindowId> {
        self.strokes
            .iter()
            .find(|live| live.id == id && live.state == State::Waiting)
            .map(|live| live.window)
    }

    /// Notes that pictures of the tree's `revision` and later hold the window's own stroke.
    pub fn retire(&mut self, id: StrokeId, revision: u64) {
        self.strokes
            .iter_mut()
            .filter(|live| live.id == id)
            .for_each(|live| live.state = State::Retired(revision));
    }

    /// Drops the ink that a picture of `revision` makes needless, as that picture comes on screen.
    pub fn sweep(&mut self, revision: u64, exists: impl Fn(WindowId) -> bool) {
        self.strokes.retain(|live| match live.state {
            State::Retired(since) => since > revision,
            _ => exists(live.window),
        });
    }

    /// Drops the finished strokes on these windows. Returns whether there were any.
    pub fn wipe(&mut self, is_wiped: impl Fn(WindowId) -> bool) -> bool {
        self.strokes
            .extract_if(.., |live| live.state == State::Waiting && is_wiped(live.window))
            .count()
            > 0
    }

    /// Whether any stroke is under way.
    pub fn is_being_written(&self) -> bool {
        self.strokes.iter().any(|live| matches!(live.state, State::Writing(_)))
    }

    /// The windows that have live ink on them.
    pub fn windows(&self) -> Vec<WindowId> {
        let mut windows: Vec<_> = self.strokes.iter().map(|live| live.window).collect();
        windows.dedup();
        windows
    }

    /// Brings a window's ink up to date, and lists its tiles from back to front.
    pub fn tiles(&mut self, place: InkPlace) -> impl Iterator<Item = (StrokeId, &mut InkTile)> {
        self.strokes.iter_mut().filter(move |live| live.window == place.window).flat_map(
            move |live| {
                let InkPlace { placement, clip, .. } = place;
                live.drawn.take_if(|(ink, ..)| !ink.is_drawn_for(placement, clip));
                let (ink, count, guessed) = live.drawn.get_or_insert_with(|| {
                    (LiveInk::new(live.stroke.pen, placement, clip), 0, None)
                });
                // A mouse that stops says nothing more, and would leave the guess standing.
                let is_pen_down = live.state == State::Writing(Device::Pen);
                let guess = predict(&live.stroke.samples).filter(|_| is_pen_down);
                if *count < live.stroke.samples.len() || *guessed != guess {
                    ink.extend_ahead(&live.stroke.samples[*count..], guess);
                    (*count, *guessed) = (live.stroke.samples.len(), guess);
                }
                let id = live.id;
                ink.tiles().map(move |tile| (id, tile))
            },
        )
    }

    fn written_by(&mut self, device: Device) -> Option<&mut LiveStroke> {
        self.strokes.iter_mut().rfind(|live| live.state == State::Writing(device))
    }
}
