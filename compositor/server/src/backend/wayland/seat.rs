//! The host's mouse, touchscreen and keyboard.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::time::Duration;

use smithay_client_toolkit::dispatch2::Dispatch2;
use smithay_client_toolkit::reexports::csd_frame::{DecorationsFrame, FrameClick};
use smithay_client_toolkit::seat::pointer::{
    AxisScroll, CursorIcon, PointerData, PointerEvent, PointerEventKind, PointerHandler, ThemeSpec,
    ThemedPointer,
};
use smithay_client_toolkit::seat::{Capability, SeatHandler, SeatState};
use wayland_client::globals::GlobalList;
use wayland_client::protocol::wl_keyboard::{self, KeyState, KeymapFormat, WlKeyboard};
use wayland_client::protocol::wl_pointer::WlPointer;
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::protocol::wl_touch::{self, WlTouch};
use wayland_client::{Connection, Proxy, QueueHandle, WEnum};

use super::Guest;
use super::tablet::Tablets;
use crate::backend::{BackendEvent, WHEEL_NOTCH};
use crate::input::{InputEvent, Keymap, LEFT_BUTTON, now};

const LARGEST_KEYMAP: u32 = 4 << 20;

pub(super) struct Seats {
    state: SeatState,
    pub tablets: Tablets,
    pointer: Option<ThemedPointer>,
    keyboard: Option<WlKeyboard>,
    touch: Option<WlTouch>,
    /// The fingers that landed on the notebook, not on our frame.
    fingers: Vec<i32>,
}

impl Seats {
    pub fn new(globals: &GlobalList, handle: &QueueHandle<Guest>) -> Self {
        let (state, tablets) = (SeatState::new(globals, handle), Tablets::new(globals, handle));
        state.seats().for_each(|seat| tablets.watch(&seat, handle));
        Self { state, tablets, pointer: None, keyboard: None, touch: None, fingers: Vec::new() }
    }
}

impl SeatHandler for Guest {
    fn seat_state(&mut self) -> &mut SeatState {
        &mut self.seats.state
    }

    fn new_seat(&mut self, _: &Connection, handle: &QueueHandle<Self>, seat: WlSeat) {
        self.seats.tablets.watch(&seat, handle);
    }

    fn new_capability(
        &mut self,
        _: &Connection,
        handle: &QueueHandle<Self>,
        seat: WlSeat,
        capability: Capability,
    ) {
        let seats = &mut self.seats;
        match capability {
            Capability::Keyboard => {
                _ = seats.keyboard.get_or_insert_with(|| seat.get_keyboard(handle, Device))
            }
            Capability::Touch => {
                _ = seats.touch.get_or_insert_with(|| seat.get_touch(handle, Device))
            }
            Capability::Pointer if seats.pointer.is_none() => {
                let (shm, cursor) = (self.shm.wl_shm(), self.compositor.create_surface(handle));
                seats.pointer = seats
                    .state
                    .get_pointer_with_theme::<_, ()>(
                        handle,
                        &seat,
                        shm,
                        cursor,
                        ThemeSpec::default(),
                    )
                    .ok();
            }
            _ => {}
        }
    }

    fn remove_capability(
        &mut self,
        _: &Connection,
        _: &QueueHandle<Self>,
        _: WlSeat,
        capability: Capability,
    ) {
        let event = match capability {
            Capability::Keyboard => self.seats.keyboard.take().map(|_| InputEvent::KeysUp),
            Capability::Touch => self.seats.touch.take().map(|_| InputEvent::TouchCancel),
            Capability::Pointer => self.seats.pointer.take().map(|_| InputEvent::MouseOut),
            _ => None,
        };
        event.into_iter().for_each(|event| self.input(now(), event));
    }

    fn remove_seat(&mut self, _: &Connection, _: &QueueHandle<Self>, _: WlSeat) {}
}

impl PointerHandler for Guest {
    fn pointer_frame(
        &mut self,
        connection: &Connection,
        _: &QueueHandle<Self>,
        pointer: &WlPointer,
        events: &[PointerEvent],
    ) {
        for event in events {
            let cursor = if event.surface == *self.window.surface() {
                self.point_at_notebook(event)
            } else {
                self.point_at_frame(pointer, event)
            };
            if let (Some(cursor), Some(pointer)) = (cursor, &self.seats.pointer) {
                // Without a cursor theme, the host's own cursor stays.
                pointer.set_cursor(connection, cursor).ok();
            }
        }
    }
}

impl Guest {
    fn point_at_notebook(&self, event: &PointerEvent) -> Option<CursorIcon> {
        let travel = |axis: AxisScroll| match (axis.value120, axis.discrete) {
            (0, 0) => axis.absolute,
            (0, notches) => f64::from(notches) * WHEEL_NOTCH,
            (parts, _) => f64::from(parts) / 120.0 * WHEEL_NOTCH,
        };
        let place = InputEvent::Mouse(self.window.to_panel(event.position));
        let (time, input) = match event.kind {
            PointerEventKind::Enter { .. } => (now(), place),
            PointerEventKind::Leave { .. } => (now(), InputEvent::MouseOut),
            PointerEventKind::Motion { time } => (time, place),
            PointerEventKind::Press { time, button, .. } => {
                (time, InputEvent::MouseButton { button, is_pressed: true })
            }
            PointerEventKind::Release { time, button, .. } => {
                (time, InputEvent::MouseButton { button, is_pressed: false })
            }
            PointerEventKind::Axis { time, horizontal, vertical, .. } => {
                (time, InputEvent::Wheel(travel(horizontal), travel(vertical)))
            }
        };
        self.input(time, input);
        matches!(event.kind, PointerEventKind::Enter { .. }).then_some(CursorIcon::Default)
    }

    fn point_at_frame(&mut self, pointer: &WlPointer, event: &PointerEvent) -> Option<CursorIcon> {
        let (frame, (x, y)) = (self.window.frame.as_mut()?, event.position);
        match event.kind {
            PointerEventKind::Enter { .. } | PointerEventKind::Motion { .. } => {
                return frame.click_point_moved(Duration::ZERO, &event.surface.id(), x, y);
            }
            PointerEventKind::Leave { .. } => frame.click_point_left(),
            PointerEventKind::Press { time, button, serial }
            | PointerEventKind::Release { time, button, serial } => {
                let click =
                    if button == LEFT_BUTTON { FrameClick::Normal } else { FrameClick::Alternate };
                let is_pressed = matches!(event.kind, PointerEventKind::Press { .. });
                let action =
                    frame.on_click(Duration::from_millis(time.into()), click, is_pressed)?;
                if self.window.act(action, pointer.data::<PointerData<()>>()?.seat(), serial) {
                    self.report(BackendEvent::Closed);
                }
            }
            PointerEventKind::Axis { .. } => {}
        }
        None
    }
}

struct Device;

impl Dispatch2<WlTouch, Guest> for Device {
    fn event(
        &self,
        guest: &mut Guest,
        _: &WlTouch,
        event: wl_touch::Event,
        _: &Connection,
        _: &QueueHandle<Guest>,
    ) {
        let (window, fingers) = (&guest.window, &mut guest.seats.fingers);
        let (time, input) = match event {
            wl_touch::Event::Down { time, surface, id, x, y, .. }
                if surface == *window.surface() =>
            {
                fingers.push(id);
                (time, InputEvent::Touch(id as u32, window.to_panel((x, y))))
            }
            wl_touch::Event::Motion { time, id, x, y } if fingers.contains(&id) => {
                (time, InputEvent::Touch(id as u32, window.to_panel((x, y))))
            }
            wl_touch::Event::Up { time, id, .. } => {
                fingers.retain(|finger| *finger != id);
                (time, InputEvent::TouchUp(id as u32))
            }
            wl_touch::Event::Cancel => {
                fingers.clear();
                (now(), InputEvent::TouchCancel)
            }
            _ => return,
        };
        guest.input(time, input);
    }
}

impl Dispatch2<WlKeyboard, Guest> for Device {
    fn event(
        &self,
        guest: &mut Guest,
        _: &WlKeyboard,
        event: wl_keyboard::Event,
        _: &Connection,
        _: &QueueHandle<Guest>,
    ) {
        match event {
            wl_keyboard::Event::Keymap {
                format: WEnum::Value(KeymapFormat::XkbV1),
                fd,
                size: size @ ..LARGEST_KEYMAP,
            } => {
                let mut bytes = vec![0; size as usize];
                if File::from(fd).read_exact_at(&mut bytes, 0).is_ok() {
                    guest.report(BackendEvent::Keymap(Keymap::Text(
                        String::from_utf8_lossy(&bytes).replace('\0', ""),
                    )));
                }
            }
            wl_keyboard::Event::Key {
                time,
                key,
                state: WEnum::Value(state @ (KeyState::Pressed | KeyState::Released)),
                ..
            } => {
                guest.input(
                    time,
                    InputEvent::Key { code: key, is_pressed: state == KeyState::Pressed },
                );
            }
            wl_keyboard::Event::Leave { .. } => guest.input(now(), InputEvent::KeysUp),
            _ => {}
        }
    }
}
