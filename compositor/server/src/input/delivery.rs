//! From the router to windows, live ink and programs, and the router's clocks.

use std::time::{Duration, Instant};

use calloop::RegistrationToken;
use quire_windows::{Device, Event, Phase, Pointer, Routed, StrokeId, Window, WindowId};

use crate::state::State;

#[derive(Default)]
pub(super) struct Clocks {
    /// The last event's time, and when it came. A replay's clock runs ahead of ours.
    pub last_event: Option<(u32, Instant)>,
    tick: Option<(u32, RegistrationToken)>,
    question: Option<(u32, RegistrationToken)>,
    wipe: Option<RegistrationToken>,
}

const TAP_TRAVEL: f64 = 8.0;

impl State {
    pub fn route_input(&mut self) {
        for routed in self.input.router.run(&mut self.tree) {
            self.control.note_activity();
            match routed {
                Routed::Window { window, event, origin, is_inside, question } => {
                    self.send_event(window, event, origin, is_inside, question);
                    if let Event::Pointer(phase @ (Phase::Down | Phase::Up), pointer) = event {
                        self.input.presses_ended += u64::from(phase == Phase::Up);
                        self.watch_for_slowness(window, pointer.position);
                    }
                    match event {
                        Event::Pointer(phase, pointer) => {
                            self.follow_pointer(window, phase, &pointer)
                        }
                        Event::Key(_) => self.note_user_in(window),
                        _ => {}
                    }
                }
                Routed::Ink { window, phase, pointer } => self.ink(window, phase, &pointer),

                Routed::Surface { window, phase: Phase::Hover, pointer } => {
                    self.point_at_surface(window, Phase::Move, &pointer)
                }
                Routed::Surface { window, phase, pointer } => {
                    if phase == Phase::Up
                        && pointer.position.distance(self.input.last_press) < TAP_TRAVEL
                    {
                        self.summon_panel_in_program(window, &pointer);
                    }
                    self.follow_pointer(window, phase, &pointer);
                    self.point_at_surface(window, phase, &pointer)
                }
                Routed::Carry { phase, pointer } => self.follow_carrying(phase, &pointer),
                Routed::Role(window, role) => self.send_role(window, role),
                Routed::Ended { owner, serial, is_terminated } => {
                    self.windows.send_end_of_injection(owner, serial, is_terminated)
                }
            }
        }
        self.input.router.take_gestures().iter().for_each(|ink| self.recognize_gesture(ink));
        self.wind_clocks();
        self.hide_busy_clock_if_done();
    }

    /// Lets time pass for holds, gestures, coasting lists and every app's timers.
    pub fn advance_clock(&mut self, time: u32, milliseconds: u32) {
        self.input.clocks.last_event = Some((time, Instant::now()));
        self.input.router.tick(time);
        self.windows.advance_clocks(milliseconds);
    }

    pub(super) fn wipe_acetate(&mut self) {
        if self.acetate.wipe(|window| self.tree.get(window).is_some_and(Window::is_acetate)) {
            self.screen.invalidate();
        }
    }

    fn follow_pointer(&mut self, window: WindowId, phase: Phase, pointer: &Pointer) {
        match phase {
            Phase::Down | Phase::Up => {
                self.panel.note_press(pointer.device);
                self.note_user_in(window);
                self.input.last_press = pointer.position;
            }
            // A replay waits here, as a hand would, until the drag has begun.
            Phase::Hold(_) => self.input.presses_ended += 1,
            Phase::Tap(_) => {
                self.panel.note_press(pointer.device);
                self.summon_panel_at(pointer);
            }
            Phase::Pause if self.tree.get(window).is_some_and(Window::is_acetate) => {
                self.acetate.wipe(|other| other == window);
                self.screen.invalidate();
            }
            _ => {}
        }
    }

    fn wind_clocks(&mut self) {
        let (awaited, deadline) =
            (self.input.router.awaited(), self.input.router.deadline(&self.tree));
        let Clocks { tick, question, last_event, .. } = &mut self.input.clocks;
        let stale = [
            question.take_if(|(asked, _)| Some(*asked) != awaited),
            tick.take_if(|(time, _)| Some(*time) != deadline),
        ];
        stale.into_iter().flatten().for_each(|(_, timer)| self.events.remove(timer));

        let (awaited, deadline) = (
            awaited.filter(|_| question.is_none()),
            deadline.filter(|_| tick.is_none()).zip(*last_event),
        );
        if let Some(awaited) = awaited {
            let give_up = |state: &mut Self| {
                state.input.clocks.question = None;
                state.input.router.stop_waiting(&state.tree);
            };
            self.input.clocks.question = self
                .after(self.session.config.timing.answer.duration(), give_up)
                .map(|timer| (awaited, timer));
        }
        if let Some((time, (then, instant))) = deadline {
            let delay = Duration::from_millis((time.wrapping_sub(then) as i32).max(0) as u64)
                .saturating_sub(instant.elapsed());
            let tick = move |state: &mut Self| {
                state.input.clocks.tick = None;
                state.input.router.tick(time);
            };
            self.input.clocks.tick = self.after(delay, tick).map(|timer| (time, timer));
        }
    }

    /// The report of the lift adds no sample: its pressure is zero, and would pinch the line.
    fn ink(&mut self, window: WindowId, phase: Phase, pointer: &Pointer) {
        let is_full = phase == Phase::Move && self.acetate.extend(pointer);
        let is_over = matches!(phase, Phase::Up | Phase::Cancel);
        self.panel.note_ink();
        if is_full || is_over {
            self.finish_stroke(window, pointer.device);
        }
        if let Some(mut pen) =
            self.tree.get(window).and_then(Window::ink).filter(|_| is_full || phase == Phase::Down)
        {
            pen.color = self.tree.palette().resolve(pen.color);
            let (high, low) = uuid::Uuid::new_v4().as_u64_pair();
            self.acetate.begin(StrokeId(high ^ low), window, pen, pointer);
        }
        if !is_over {
            self.screen.note_ink();
        }
        // A mouse never leaves, so a pause stands for that.
        self.input.clocks.wipe.take().into_iter().for_each(|timer| self.events.remove(timer));
        if is_over && pointer.device != Device::Pen {
            self.input.clocks.wipe =
                self.after(self.session.config.timing.acetate.duration(), Self::wipe_acetate);
        }
    }
}
