//! The host's pens, through tablet-v2.

use std::collections::HashMap;
use std::sync::Arc;

use smithay_client_toolkit::dispatch2::Dispatch2;
use wayland_client::backend::ObjectData;
use wayland_client::globals::GlobalList;
use wayland_client::protocol::wl_seat::WlSeat;
use wayland_client::{Connection, Proxy, QueueHandle, WEnum};
use wayland_protocols::wp::cursor_shape::v1::client::wp_cursor_shape_device_v1::{
    Shape, WpCursorShapeDeviceV1,
};
use wayland_protocols::wp::cursor_shape::v1::client::wp_cursor_shape_manager_v1::WpCursorShapeManagerV1;
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_manager_v2::ZwpTabletManagerV2;
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_pad_group_v2::{
    self as group, ZwpTabletPadGroupV2,
};
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_pad_ring_v2::ZwpTabletPadRingV2;
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_pad_strip_v2::ZwpTabletPadStripV2;
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_pad_v2::ZwpTabletPadV2;
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_seat_v2::{
    self as seat, ZwpTabletSeatV2,
};
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_tool_v2::{
    ButtonState, Capability, Event, Type, ZwpTabletToolV2,
};
use wayland_protocols::wp::tablet::zv2::client::zwp_tablet_v2::ZwpTabletV2;

use super::{Guest, Ignored};
use crate::input::{BTN_STYLUS, InputEvent, PenState, now};

pub(super) struct Tablets {
    manager: Option<ZwpTabletManagerV2>,
    cursors: Option<WpCursorShapeManagerV1>,
    tools: HashMap<ZwpTabletToolV2, Tool>,
}

/// What the host has said of a tool, up to the next frame event.
#[derive(Default)]
struct Tool {
    position: (f64, f64),
    pen: PenState,
    has_pressure: bool,
    is_over_notebook: bool,
    is_leaving: bool,
    cursor: Option<WpCursorShapeDeviceV1>,
}

impl Tablets {
    pub fn new(globals: &GlobalList, handle: &QueueHandle<Guest>) -> Self {
        Self {
            manager: globals.bind(handle, 1..=1, Ignored).ok(),
            cursors: globals.bind(handle, 1..=1, Ignored).ok(),
            tools: HashMap::new(),
        }
    }

    pub fn watch(&self, seat: &WlSeat, handle: &QueueHandle<Guest>) {
        self.manager.iter().for_each(|manager| _ = manager.get_tablet_seat(seat, handle, Parent));
    }
}

/// The user data of objects that matter only for the objects that their events make.
struct Parent;

impl<P: Proxy> Dispatch2<P, Guest> for Parent {
    fn event(&self, _: &mut Guest, _: &P, _: P::Event, _: &Connection, _: &QueueHandle<Guest>) {}

    fn event_created_child(opcode: u16, handle: &QueueHandle<Guest>) -> Arc<dyn ObjectData> {
        let is = |interface: &wayland_client::backend::protocol::Interface| {
            P::interface().name == interface.name
        };
        match opcode {
            seat::EVT_TOOL_ADDED_OPCODE if is(ZwpTabletSeatV2::interface()) => {
                handle.make_data::<ZwpTabletToolV2, _>(Stylus)
            }
            seat::EVT_TABLET_ADDED_OPCODE if is(ZwpTabletSeatV2::interface()) => {
                handle.make_data::<ZwpTabletV2, _>(Ignored)
            }
            _ if is(ZwpTabletSeatV2::interface()) => handle.make_data::<ZwpTabletPadV2, _>(Self),
            _ if is(ZwpTabletPadV2::interface()) => {
                handle.make_data::<ZwpTabletPadGroupV2, _>(Self)
            }
            group::EVT_RING_OPCODE => handle.make_data::<ZwpTabletPadRingV2, _>(Ignored),
            _ => handle.make_data::<ZwpTabletPadStripV2, _>(Ignored),
        }
    }
}

struct Stylus;

impl Dispatch2<ZwpTabletToolV2, Guest> for Stylus {
    fn event(
        &self,
        guest: &mut Guest,
        proxy: &ZwpTabletToolV2,
        event: Event,
        _: &Connection,
        handle: &QueueHandle<Guest>,
    ) {
        let tablets = &mut guest.seats.tablets;
        let tool = tablets.tools.entry(proxy.clone()).or_default();
        match event {
            Event::Type { tool_type } => {
                tool.pen.is_eraser = tool_type == WEnum::Value(Type::Eraser)
            }
            Event::Capability { capability } => {
                tool.has_pressure |= capability == WEnum::Value(Capability::Pressure)
            }
            Event::ProximityIn { serial, surface, .. } => {
                (tool.is_over_notebook, tool.is_leaving) =
                    (surface == *guest.window.surface(), false);
                if let Some(cursors) = &tablets.cursors {
                    let cursor = tool
                        .cursor
                        .get_or_insert_with(|| cursors.get_tablet_tool_v2(proxy, handle, Ignored));
                    cursor.set_shape(serial, Shape::Crosshair);
                }
            }
            Event::ProximityOut => {
                (tool.is_leaving, tool.pen.is_touching, tool.pen.buttons) =
                    (true, false, [false; 2])
            }
            Event::Down { .. } => tool.pen.is_touching = true,
            Event::Up => tool.pen.is_touching = false,
            Event::Motion { x, y } => tool.position = (x, y),
            Event::Pressure { pressure } => tool.pen.pressure = f64::from(pressure) / 65535.0,
            Event::Tilt { tilt_x, tilt_y } => tool.pen.tilt = [tilt_x, tilt_y],
            Event::Button { button, state, .. } => {
                tool.pen.buttons[usize::from(button != BTN_STYLUS)] =
                    state == WEnum::Value(ButtonState::Pressed)
            }
            Event::Frame { time } if tool.is_over_notebook => {
                let pen = if tool.has_pressure {
                    tool.pen
                } else {
                    PenState { pressure: crate::input::PLAIN_PRESSURE, ..tool.pen }
                };
                let (position, is_leaving) =
                    (guest.window.to_panel(tool.position), tool.is_leaving);
                tool.is_over_notebook = !is_leaving;
                guest.input(time, InputEvent::Pen(position, pen));
                if is_leaving {
                    guest.input(time, InputEvent::PenOut);
                }
            }
            Event::Removed => {
                let tool = tablets.tools.remove(proxy).unwrap_or_default();
                tool.cursor.iter().for_each(WpCursorShapeDeviceV1::destroy);
                proxy.destroy();
                if tool.is_over_notebook {
                    guest.input(now(), InputEvent::PenOut);
                }
            }
            _ => {}
        }
    }
}
