//! `quire_window_v1` events.

use quire_imagepoint::ink::{Sample, Stroke};
use quire_protocols::CHUNK;
use quire_protocols::server::quire_window_v1::{self as wire, Modifiers, PointerState};
use quire_windows::{Chord, Device, Notice, Phase, Pointer, StrokeId, Tool, WindowId};

use super::Windows;
use crate::state::State;

impl Windows {
    pub fn send_pointer(&self, id: WindowId, phase: Phase, pointer: &Pointer, is_inside: bool) {
        let phase = match phase {
            Phase::Enter => wire::Phase::Enter,
            Phase::Leave => wire::Phase::Leave,
            Phase::Down => wire::Phase::Down,
            Phase::Move => wire::Phase::Move,
            Phase::Up => wire::Phase::Up,
            Phase::Cancel => wire::Phase::Cancel,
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
        let &Pointer { position, pressure, tilt: [tilt_x, tilt_y], time, .. } = pointer;
        let pressure = (pressure * 65535.0).round() as u32;
        self.resource(id).inspect(|w| {
            w.pointer(
                phase, tool, device, time, position.x, position.y, pressure, tilt_x, tilt_y, state,
            )
        });
    }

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

    pub fn send_character(&self, id: WindowId, text: String, chord: Chord) {
        self.resource(id).inspect(|window| {
            window.character(text, chord.keysym, Modifiers::from_bits_truncate(chord.modifiers))
        });
    }

    pub fn send_key(&self, id: WindowId, chord: Chord) {
        self.resource(id).inspect(|window| {
            window.key(chord.keysym, Modifiers::from_bits_truncate(chord.modifiers))
        });
    }
}

impl State {
    /// Tells clients what layout and routing have done to their windows.
    pub fn deliver_notices(&mut self) {
        for notice in self.tree.take_notices() {
            self.control.note_activity();
            match notice {
                Notice::Dismissed(id) => {
                    _ = self.windows.resource(id).inspect(|window| window.dismissed())
                }
                Notice::Geometry(id) => {
                    let Some(window) = self.tree.get(id) else { continue };
                    let (size, offset) = (window.bounds().size, window.scroll_offset());
                    let [width, height, right, down] =
                        [size.x, size.y, offset.x, offset.y].map(|length| length as i32);
                    match self.windows.resource(id) {
                        Some(window) => window.geometry(width, height, right, down),
                        None => self.programs.resize(id, width, height),
                    }
                }
            }
        }
    }
}
