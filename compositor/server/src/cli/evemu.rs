//! evemu recordings: the kernel's events from a pen or a touchscreen.

use std::collections::{BTreeMap, HashMap};

use anyhow::{Context, bail, ensure};

use crate::control::Timed;
use crate::input::{InputEvent, PLAIN_PRESSURE, PenState};
use crate::mode::OutputPoint;

// From linux/input-event-codes.h.
const EV_SYN: u16 = 0;
const EV_KEY: u16 = 1;
const EV_ABS: u16 = 3;
const SYN_REPORT: u16 = 0;
const ABS_X: u16 = 0;
const ABS_Y: u16 = 1;
const ABS_PRESSURE: u16 = 0x18;
const ABS_TILT_X: u16 = 0x1a;
const ABS_TILT_Y: u16 = 0x1b;
const ABS_MT_SLOT: u16 = 0x2f;
const ABS_MT_POSITION_X: u16 = 0x35;
const ABS_MT_POSITION_Y: u16 = 0x36;
const ABS_MT_TRACKING_ID: u16 = 0x39;
const BTN_TOOL_PEN: u16 = 0x140;
const BTN_TOOL_RUBBER: u16 = 0x141;
const BTN_TOOL_AIRBRUSH: u16 = 0x144;
const BTN_TOUCH: u16 = 0x14a;
const BTN_STYLUS: u16 = 0x14b;
const BTN_STYLUS2: u16 = 0x14c;

/// The lean at either end of a tilt axis that states no resolution, as libinput assumes.
const FULL_TILT_DEGREES: f64 = 64.0;

#[derive(Clone, Copy)]
struct Range {
    min: f64,
    max: f64,
    /// Units per radian, for tilt. 0 if unknown.
    resolution: f64,
}

impl Range {
    fn share(self, value: i32) -> f64 {
        ((f64::from(value) - self.min) / (self.max - self.min)).clamp(0.0, 1.0)
    }

    fn degrees(self, value: i32) -> f64 {
        match self.resolution > 0.0 && self.min < 0.0 {
            true => (f64::from(value) / self.resolution).to_degrees(),
            false => (self.share(value) * 2.0 - 1.0) * FULL_TILT_DEGREES,
        }
    }
}

/// `description` gives the header of a recording that has none.
pub fn parse(
    text: &str,
    size: (u32, u32),
    description: impl FnOnce() -> anyhow::Result<String>,
) -> anyhow::Result<Vec<Timed>> {
    let raw = lines(text, "E:", |fields| {
        let time = fields.next()?.parse::<f64>().ok().filter(|time| time.is_finite())? * 1000.0;
        Some((
            time,
            hexadecimal(fields.next()?)?,
            hexadecimal(fields.next()?)?,
            fields.next()?.parse::<i32>().ok()?,
        ))
    })?;
    let Some(&(start, ..)) = raw.first() else {
        bail!("it is neither an evemu recording nor JSON Lines of strokes")
    };
    let mut ranges = ranges(text)?;
    if ranges.is_empty() {
        ranges = self::ranges(&description()?)?;
    }
    let is_touchscreen =
        raw.iter().any(|(_, kind, code, _)| (*kind, *code) == (EV_ABS, ABS_MT_TRACKING_ID));
    let axes = if is_touchscreen { [ABS_MT_POSITION_X, ABS_MT_POSITION_Y] } else { [ABS_X, ABS_Y] };
    let [Some(&x), Some(&y)] = axes.map(|axis| ranges.get(&axis)) else {
        bail!("its device has no position axes")
    };
    let place = |[across, down]: [i32; 2]| {
        OutputPoint(x.share(across) * f64::from(size.0), y.share(down) * f64::from(size.1))
    };

    let (mut pen, mut screen, mut events, mut end) =
        (Pen::default(), Touchscreen::default(), Vec::new(), 0.0);
    for (time, kind, code, value) in raw {
        end = time - start;
        match (kind, is_touchscreen) {
            (EV_SYN, true) if code == SYN_REPORT => {
                events.extend(screen.report(place).into_iter().map(|event| (end, event)))
            }
            (EV_SYN, false) if code == SYN_REPORT => {
                events.extend(pen.report(place, &ranges).into_iter().map(|event| (end, event)))
            }
            (EV_ABS, true) => screen.set(code, value),
            (EV_ABS, false) => _ = pen.axes.insert(code, value),
            (EV_KEY, false) => pen.set_key(code, value != 0),
            _ => {}
        }
    }
    ensure!(!events.is_empty(), "it holds no movement of a pen or a finger");
    events.push((end, if is_touchscreen { InputEvent::TouchCancel } else { InputEvent::PenOut }));
    Ok(events)
}

fn hexadecimal(text: &str) -> Option<u16> {
    u16::from_str_radix(text, 16).ok()
}

fn lines<T>(
    text: &str,
    tag: &str,
    read: impl Fn(&mut std::str::SplitWhitespace) -> Option<T>,
) -> anyhow::Result<Vec<T>> {
    let tagged = text
        .lines()
        .enumerate()
        .filter_map(|(index, line)| Some((index + 1, line.trim_start().strip_prefix(tag)?)));
    tagged
        .map(|(number, rest)| {
            read(&mut rest.split_whitespace())
                .with_context(|| format!("line {number}: a malformed {tag} line"))
        })
        .collect()
}

fn ranges(text: &str) -> anyhow::Result<HashMap<u16, Range>> {
    let axes = lines(text, "A:", |fields| {
        let axis = hexadecimal(fields.next()?)?;
        let mut numbers = fields.map(|field| field.parse::<i32>().ok().map(f64::from));
        Some((
            axis,
            Range {
                min: numbers.next()??,
                max: numbers.next()??,
                resolution: numbers.nth(2).flatten().unwrap_or(0.0),
            },
        ))
    })?;
    Ok(axes.into_iter().filter(|(_, range)| range.max > range.min).collect())
}

#[derive(Default)]
struct Pen {
    axes: HashMap<u16, i32>,
    state: PenState,
    /// Some pens never report their range, and a recording may start with the pen in it.
    is_out: bool,
    is_leaving: bool,
}

impl Pen {
    fn set_key(&mut self, code: u16, is_down: bool) {
        match code {
            BTN_TOUCH => self.state.is_touching = is_down,
            BTN_STYLUS | BTN_STYLUS2 => {
                self.state.buttons[usize::from(code - BTN_STYLUS)] = is_down
            }
            BTN_TOOL_PEN..=BTN_TOOL_AIRBRUSH if is_down => {
                (self.is_out, self.is_leaving, self.state.is_eraser) =
                    (false, false, code == BTN_TOOL_RUBBER);
            }
            // When a pen is flipped in one report, the old tool may go after the new has come.
            BTN_TOOL_PEN..=BTN_TOOL_AIRBRUSH => {
                self.is_leaving = self.state.is_eraser == (code == BTN_TOOL_RUBBER)
            }
            _ => {}
        }
    }

    fn report(
        &mut self,
        place: impl Fn([i32; 2]) -> OutputPoint,
        ranges: &HashMap<u16, Range>,
    ) -> Option<InputEvent> {
        // The report that takes a pen out of range zeroes its position, which must not be drawn to.
        if std::mem::take(&mut self.is_leaving) {
            (self.is_out, self.state) = (true, PenState::default());
            return Some(InputEvent::PenOut);
        }
        self.is_out &= !self.state.is_touching;
        let axis = |code| ranges.get(&code).copied().zip(self.axes.get(&code).copied());
        let pressure =
            axis(ABS_PRESSURE).map_or(PLAIN_PRESSURE, |(range, value)| range.share(value));
        let tilt = [ABS_TILT_X, ABS_TILT_Y]
            .map(|code| axis(code).map_or(0.0, |(range, value)| range.degrees(value)));
        let at = place([axis(ABS_X)?.1, axis(ABS_Y)?.1]);
        (!self.is_out).then_some(InputEvent::Pen(at, PenState { pressure, tilt, ..self.state }))
    }
}

#[derive(Default)]
struct Finger {
    position: [Option<i32>; 2],
    is_down: bool,
    has_changed: bool,
}

#[derive(Default)]
struct Touchscreen {
    slot: u32,
    fingers: BTreeMap<u32, Finger>,
}

impl Touchscreen {
    fn set(&mut self, code: u16, value: i32) {
        let finger = self.fingers.entry(self.slot).or_default();
        match code {
            ABS_MT_SLOT => return self.slot = value as u32,
            ABS_MT_TRACKING_ID => finger.is_down = value >= 0,
            ABS_MT_POSITION_X | ABS_MT_POSITION_Y => {
                finger.position[usize::from(code - ABS_MT_POSITION_X)] = Some(value)
            }
            _ => return,
        }
        finger.has_changed = true;
    }

    fn report(&mut self, place: impl Fn([i32; 2]) -> OutputPoint) -> Vec<InputEvent> {
        let events = self.fingers.iter_mut().filter_map(|(slot, finger)| {
            match std::mem::take(&mut finger.has_changed) {
                true if finger.is_down => Some(InputEvent::Touch(
                    *slot,
                    place([finger.position[0]?, finger.position[1]?]),
                )),
                true => Some(InputEvent::TouchUp(*slot)),
                false => None,
            }
        });
        events.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = "A: 00 0 1000 0 0 0\nA: 01 100 600 0 0 0\nA: 18 0 200 0 0 0\nA: 1a -64 63 0 0 57\nA: 35 0 100 0 0 0\nA: 36 0 100 0 0 0\n";

    fn replayed(reports: &[&[(u16, u16, i32)]]) -> Vec<InputEvent> {
        let events =
            reports.iter().flat_map(|report| report.iter().chain(&[(EV_SYN, SYN_REPORT, 0)]));
        let text: String = events
            .map(|(kind, code, value)| {
                format!("E: 1.5 {kind:04x} {code:04x} {value:04} # a comment\n")
            })
            .collect();
        parse(&text, (200, 100), || Ok(HEADER.to_owned()))
            .unwrap()
            .into_iter()
            .map(|(_, event)| event)
            .collect()
    }

    #[test]
    fn a_pen_that_never_reports_range_writes_and_one_that_leaves_draws_no_line_to_the_corner() {
        let events = replayed(&[
            &[(EV_ABS, ABS_X, 500)],
            &[
                (EV_ABS, ABS_Y, 600),
                (EV_ABS, ABS_PRESSURE, 50),
                (EV_ABS, ABS_TILT_X, 57),
                (EV_KEY, BTN_TOUCH, 1),
            ],
            &[(EV_ABS, ABS_X, 0), (EV_ABS, ABS_Y, 0), (EV_KEY, BTN_TOOL_PEN, 0)],
            &[(EV_ABS, ABS_X, 1)],
            &[(EV_KEY, BTN_TOOL_RUBBER, 1), (EV_KEY, BTN_TOOL_PEN, 0)],
        ]);
        let pen = PenState {
            is_touching: true,
            pressure: 0.25,
            tilt: [1f64.to_degrees(), 0.0],
            ..PenState::default()
        };
        assert_eq!(
            events[..2],
            [InputEvent::Pen(OutputPoint(100.0, 100.0), pen), InputEvent::PenOut]
        );
        assert!(matches!(
            events[2..],
            [
                InputEvent::Pen(_, PenState { is_eraser: true, is_touching: false, .. }),
                InputEvent::PenOut
            ]
        ));
    }

    #[test]
    fn fingers_keep_their_slots() {
        let land = |slot, x| {
            [
                (EV_ABS, ABS_MT_SLOT, slot),
                (EV_ABS, ABS_MT_TRACKING_ID, 7),
                (EV_ABS, ABS_MT_POSITION_X, x),
                (EV_ABS, ABS_MT_POSITION_Y, 50),
            ]
        };
        let events = replayed(&[&land(0, 10), &land(1, 20), &[(EV_ABS, ABS_MT_TRACKING_ID, -1)]]);
        let touch = |slot, x| InputEvent::Touch(slot, OutputPoint(x, 50.0));
        assert_eq!(
            events,
            [touch(0, 20.0), touch(1, 40.0), InputEvent::TouchUp(1), InputEvent::TouchCancel]
        );
    }
}
