//! Controls that show a share of a length. The compositor lays them out by weights, so they need
//! not know their size.

use std::cell::Cell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::Control;
use super::theme::THEME;
use crate::window::{Condition, Input, Kind};
use crate::{Align, Axis, Flow, Key, Phase, Session, Window};

const WHOLE: f64 = 10_000.0;
const KNOB: u32 = 22;

fn share_out<A: 'static>([filled, rest]: &[Window<A>; 2], share: f64) {
    let weight = (share.clamp(0.0, 1.0) * WHOLE).round();
    filled.weight(weight as u16);
    rest.weight((WHOLE - weight) as u16);
}

/// A bar that shows how much of some work is done.
pub struct Progress<A> {
    session: Session<A>,
    window: Window<A>,
    parts: [Window<A>; 2],
    axis: Axis,
}

impl<A: 'static> Progress<A> {
    /// An empty bar, that fills from the left or from the bottom.
    pub fn new(session: &Session<A>, label: &str, axis: Axis) -> Self {
        let parts = [
            session.window("filled").background(THEME.accent).corners(4.0),
            session.window("rest"),
        ];
        let bar =
            session.window("track").background(THEME.well).border(THEME.outline, 1.0).corners(5.0);
        let window = session.window("progress").label(label).kind(Kind::Progress).add(&bar);
        match axis {
            Axis::X => (
                bar.row(0).height(10).add(&parts[0]).add(&parts[1]),
                window.column(3).align(Align::Fill, Align::Centre),
            ),
            Axis::Y => (
                bar.column(0).width(10).add(&parts[1]).add(&parts[0]),
                window.row(5).align(Align::Centre, Align::Fill),
            ),
        };
        window.limit(axis, 120, u32::MAX);
        let progress = Self { session: session.clone(), window, parts, axis };
        progress.set(0, 1);
        progress
    }

    /// With labels at even steps from one end to the other.
    pub fn scale(self, labels: &[&str]) -> Self {
        let mut labels: Vec<_> = labels.iter().enumerate().collect();
        let (last, scale) = (labels.len().saturating_sub(1), self.session.window("scale"));
        match self.axis {
            Axis::X => scale.row(0),
            Axis::Y => scale.column(0),
        };
        if self.axis == Axis::Y {
            labels.reverse();
        }
        for (index, text) in labels {
            let align = if index == 0 {
                Align::Min
            } else if index == last {
                Align::Max
            } else {
                Align::Centre
            };
            let words =
                super::label(&self.session, text).font(&THEME.small).text_color(THEME.faint);
            match self.axis {
                Axis::X => words.text_flow(Flow::Line, align),
                Axis::Y => words.align(Align::Min, align),
            };
            let cell = self.session.window("step").shrink_wrap(&[self.axis.other()]).add(&words);
            scale.add(&cell.weight(if align == Align::Centre { 2 } else { 1 }));
        }
        self.window.add(&scale);
        self
    }

    /// The window to put in a parent.
    pub fn window(&self) -> Window<A> {
        self.window.clone()
    }

    /// Shows that `done` of `total` is done.
    pub fn set(&self, done: usize, total: usize) {
        let share = done.min(total) as f64 / total.max(1) as f64;
        share_out(&self.parts, share);
        self.window.range(0..=100, (share * 100.0).round() as i32);
    }
}

/// A knob on a line. Its handlers run when the knob is let go, and for each arrow key.
pub fn slider<A: 'static>(
    session: &Session<A>,
    label: &str,
    value: i32,
    range: RangeInclusive<i32>,
) -> Control<A, i32> {
    let (min, max) = (*range.start(), *range.end().max(range.start()));
    let span = (f64::from(max) - f64::from(min)).max(1.0);
    let parts = ["filled", "rest"]
        .map(|class| session.window(class).height(4).corners(2.0).background(THEME.track));
    let knob = session.window("knob").width(KNOB).height(KNOB).corners(f64::from(KNOB / 2));
    let line = session
        .window("slider")
        .label(label)
        .kind(Kind::Slider)
        .row(0)
        .corners(THEME.radius)
        .padding(4, 0);
    line.height(THEME.target)
        .limit(Axis::X, 140, u32::MAX)
        .add(&parts[0])
        .add(&knob)
        .add(&parts[1]);

    Control::new(&session.window("control").add(&line), value.clamp(min, max), |setter| {
        let (travel, is_live) = (Rc::new(Cell::new(1.0)), Rc::new(Cell::new(true)));
        let measured = travel.clone();
        line.on_geometry(move |_, geometry| {
            measured.set(f64::from(geometry.width.saturating_sub(KNOB + 8).max(1)))
        });
        let preview = {
            let parts = parts.clone();
            move |value: i32| share_out(&parts, (f64::from(value) - f64::from(min)) / span)
        };
        let (dragged, keyed, asked, previewed, can_drag) =
            (setter.clone(), setter.clone(), setter, preview.clone(), is_live.clone());
        line.on_pointer(Input::Pen | Input::Finger | Input::Motion, move |app, pointer| {
            let share = (pointer.position.x - f64::from(KNOB / 2 + 4)) / travel.get();
            let value = ((f64::from(min) + share * span).round() as i32).clamp(min, max);
            match pointer.phase {
                Phase::Down | Phase::Move if can_drag.get() => previewed(value),
                Phase::Cancel => dragged.value().into_iter().for_each(&previewed),
                Phase::Up => return dragged.choose(app, value),
                _ => {}
            }
            Ok(())
        });
        line.on_typing(move |app, key, _| {
            let step = (span / 20.0).ceil() as i32;
            let step = match key {
                Key::RIGHT | Key::UP => step,
                Key::LEFT | Key::DOWN => -step,
                Key::END => return keyed.choose(app, max),
                Key::HOME => return keyed.choose(app, min),
                _ => return Ok(()),
            };
            keyed.change(app, |value| value.saturating_add(step).clamp(min, max))
        });
        line.on_value_asked(move |app, value| asked.choose(app, value.clamp(min, max)));
        move |value: &i32, is_enabled| {
            let tint = if is_enabled { THEME.accent } else { THEME.disabled };
            is_live.set(is_enabled);
            preview(*value);
            parts[0].background(tint);
            knob.background(tint);
            line.range(min..=max, *value)
                .input(Input::Focusable, is_enabled)
                .condition(Condition::Unavailable, !is_enabled);
        }
    })
}
