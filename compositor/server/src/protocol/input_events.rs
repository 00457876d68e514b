//! The input events of `quire_window_v1`.

use quire_imagepoint::Point;
use quire_imagepoint::ink::{Sample, Stroke};
use quire_protocols::CHUNK;
use quire_protocols::server::quire_window_v1::{
    self as wire, Modifiers, PointerState, QuireWindowV1,
};
use quire_windows::{
    Chord, Device, Event, Key, KeyPhase, Owner, Phase, Pointer, Role, StrokeId, Tool, WindowId,
};

use super::Windows;
use crate::state::State;

impl State {
    /// `origin` is where the window's origin is on the screen.
    pub fn send_event(
        &self,
        id: WindowId,
        event: Event,
        origin: Point,
        is_inside: bool,
        question: Option<u32>,
    ) {
        let Some(window) = self.windows.resource(id) else { return };
        question.inspect(|question| window.question(*question));
        match event {
            Event::Pointer(phase, pointer) => {
                send_pointer(&window, phase, pointer, origin, is_inside)
            }
            Event::Key(key) => send_key(&window, key),
            Event::Injected(injection) => {
                let (at, [kind, data]) = (
                    injection.position.map(|position| position - origin).unwrap_or_default(),
                    injection.words,
                );
                window.injected(
                    kind,
                    data,
                    injection.time,
                    at.x,
                    at.y,
                    self.known_to(id, injection.from).as_ref(),
                );
            }
        }
    }

    pub fn send_role(&self, id: WindowId, role: Role) {
        let (role, other) = match role {
            Role::Target(true) => (wire::Role::Target, None),
            Role::Target(false) => (wire::Role::NotTarget, None),
            Role::Grabbing(other) => (wire::Role::Grabbing, other),
            Role::NotGrabbing(other) => (wire::Role::NotGrabbing, other),
            Role::NotFiltering => (wire::Role::NotFiltering, None),
        };
        let other = other.and_then(|other| self.known_to(id, other));
        self.windows.resource(id).inspect(|window| window.role(role, other.as_ref()));
    }
}

impl Windows {
    pub fn send_stroke(&self, id: WindowId, StrokeId(name): StrokeId, stroke: &Stroke) {
        let Some(window) = self.resource(id) else { return };
        for samples in stroke.samples.chunks(CHUNK / Sample::BYTES) {
            window.samples(samples.iter().flat_map(|sample| sample.to_bytes()).collect());
        }
        window.stroke(
            (name >> 32) as u32,
            name as u32,
            stroke.pen.nib as u32,
            stroke.pen.color.to_rgba(),
            stroke.pen.width,
        );
    }

    pub fn send_bound_key(&self, id: WindowId, chord: Chord) {
        self.resource(id).inspect(|window| {
            window.key(chord.keysym, Modifiers::from_bits_truncate(chord.modifiers))
        });
    }

    pub fn send_end_of_injection(&self, owner: Owner, serial: u32, is_terminated: bool) {
        self.bindings
            .get(&owner)
            .inspect(|binding| binding.resource.injection_ended(serial, is_terminated.into()));
    }
}

fn send_key(window: &QuireWindowV1, Key { phase, code, chord, character }: Key) {
    let (modifiers, text) =
        (Modifiers::from_bits_truncate(chord.modifiers), character.into_iter().collect());
    match phase {
        KeyPhase::Down | KeyPhase::Up => {
            window.key_state(code, (phase == KeyPhase::Down).into(), chord.keysym, modifiers)
        }
        KeyPhase::Typed => window.character(text, chord.keysym, modifiers, 1),
        KeyPhase::Repeated(count) => window.character(text, chord.keysym, modifiers, count),
    }
}

fn send_pointer(
    window: &QuireWindowV1,
    phase: Phase,
    pointer: Pointer,
    origin: Point,
    is_inside: bool,
) {
    let (phase, taps) = match phase {
        Phase::Enter => (wire::Phase::Enter, 0),
        Phase::Leave => (wire::Phase::Leave, 0),
        Phase::Down => (wire::Phase::Down, 0),
        Phase::Move => (wire::Phase::Move, 0),
        Phase::Up => (wire::Phase::Up, 0),
        Phase::Cancel => (wire::Phase::Cancel, 0),
        Phase::Hover => (wire::Phase::Hover, 0),
        Phase::DragIn => (wire::Phase::DragIn, 0),
        Phase::DragOut => (wire::Phase::DragOut, 0),
        Phase::InRange => (wire::Phase::InRange, 0),
        Phase::OutOfRange => (wire::Phase::OutOfRange, 0),
        Phase::Tap(taps) => (wire::Phase::Tap, taps),
        Phase::Hold(taps) => (wire::Phase::Hold, taps),
        Phase::Pause => (wire::Phase::Pause, 0),
    };
    let tool = match pointer.tool {
        Tool::Pen => wire::Tool::Pen,
        Tool::Eraser => wire::Tool::Eraser,
        Tool::Finger => wire::Tool::Finger,
    };
    let device = match pointer.device {
        Device::Pen => 0,
        Device::Mouse => 1,
        Device::Touch(slot) => slot.saturating_add(2),
    };
    let mut state = PointerState::empty();
    state.set(PointerState::Inside, is_inside);
    state.set(PointerState::Barrel, pointer.barrel);
    let Pointer { position: screen, pressure, tilt: [tilt_x, tilt_y], time, .. } = pointer;
    let (at, pressure) = (screen - origin, (pressure * 65535.0).round() as u32);
    window.pointer(
        phase, tool, device, time, at.x, at.y, pressure, tilt_x, tilt_y, state, screen.x, screen.y,
        taps,
    );
}
