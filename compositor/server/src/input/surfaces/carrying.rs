//! What a contact carries: a dialog that is moved or sized, or the icon of a drag and drop.

use quire_windows::{Device, Phase};
use smithay::reexports::wayland_protocols::xdg::shell::server::xdg_toplevel::ResizeEdge;
use smithay::utils::{SERIAL_COUNTER, Serial};
use wayland_server::Resource;
use wayland_server::protocol::wl_data_source::WlDataSource;
use wayland_server::protocol::wl_surface::WlSurface;

use super::Report;
use crate::input::now;
use crate::state::State;
use crate::wayland::{Area, Position, Spot};

pub struct Drag {
    pub(super) device: Device,
    pub(super) source: Option<WlDataSource>,
    icon: Option<WlSurface>,
    /// The icon's origin, from the contact.
    offset: Spot,
}

pub(super) struct Carry {
    device: Device,
    window: WlSurface,
    /// With none, it is moved.
    edges: ResizeEdge,
    from: (Position, Area),
}

impl Drag {
    pub fn move_icon(&mut self, surface: &WlSurface, by: Spot) {
        if self.icon.as_ref() == Some(surface) {
            self.offset += by;
        }
    }
}

impl State {
    /// smithay has found that the serial is that of the pointer's press, or else of a finger's.
    pub fn start_dragging(&mut self, source: Option<WlDataSource>, icon: Option<WlSurface>) {
        let (surfaces, seat) = (&mut self.input.surfaces, &self.globals.seat);
        let is_pointer_s =
            |serial| seat.get_pointer().is_some_and(|pointer| pointer.has_grab(serial));
        let contacts = surfaces.contacts.iter();
        let device = contacts
            .max_by_key(|(_, contact)| (is_pointer_s(contact.serial), u32::from(contact.serial)));
        surfaces.drag =
            device.map(|(&device, _)| Drag { device, source, icon, offset: Spot::default() });
    }

    /// The dragged icon and a client's own cursor, each with its origin on the screen.
    pub fn carried_surfaces(&self) -> impl Iterator<Item = (WlSurface, Spot)> {
        let surfaces = &self.input.surfaces;
        let icon = surfaces.drag.as_ref().and_then(|drag| {
            Some((
                drag.icon.clone()?,
                surfaces.contacts.get(&drag.device)?.at.to_i32_round() + drag.offset,
            ))
        });
        icon.into_iter().chain(self.cursor_surface())
    }

    pub fn start_carrying(
        &mut self,
        window: &WlSurface,
        serial: Serial,
        edges: ResizeEdge,
    ) -> Option<()> {
        let surfaces = &mut self.input.surfaces;
        let (&device, contact) =
            surfaces.contacts.iter().find(|(_, contact)| contact.serial == serial)?;
        contact.hit.as_ref().filter(|hit| {
            hit.surface.id().same_client_as(&window.id()) && surfaces.carry.is_none()
        })?;
        let (at, time) = (contact.at, now());
        surfaces.carry = Some(Carry {
            device,
            window: window.clone(),
            edges,
            from: (at, self.programs.movable_area(window)?),
        });
        match device {
            Device::Touch(slot) => {
                let serial = SERIAL_COUNTER.next_serial();
                self.send_touch(
                    slot,
                    Report { device, phase: Phase::Cancel, at, under: None, serial, time },
                )
            }
            Device::Pen | Device::Mouse => {
                self.globals.tablet.leave(time);
                self.withdraw_pointer(device, at, time);
            }
        }
        Some(())
    }

    /// Returns whether the report was of a contact that carries a window.
    pub(super) fn carry_window(&mut self, report: &Report) -> bool {
        let carry = &mut self.input.surfaces.carry;
        let Some(Carry { window, edges, from: (start, area), .. }) =
            carry.as_ref().filter(|carry| carry.device == report.device)
        else {
            return false;
        };
        let travel: Spot = (report.at - *start).to_i32_round();
        let pulls = |edge: ResizeEdge| u32::from(*edges) & u32::from(edge) != 0;
        let along =
            |start: i32, length: i32, travel: i32, [first, last]: [ResizeEdge; 2]| match edges {
                ResizeEdge::None => (start + travel, length),
                _ if pulls(first) => (start + travel.min(length - 1), (length - travel).max(1)),
                _ if pulls(last) => (start, (length + travel).max(1)),
                _ => (start, length),
            };
        let (x, width) =
            along(area.loc.x, area.size.w, travel.x, [ResizeEdge::Left, ResizeEdge::Right]);
        let (y, height) =
            along(area.loc.y, area.size.h, travel.y, [ResizeEdge::Top, ResizeEdge::Bottom]);
        self.programs.move_window(
            window,
            Area::new((x, y).into(), (width, height).into()),
            *edges != ResizeEdge::None,
        );
        carry.take_if(|_| matches!(report.phase, Phase::Up | Phase::Cancel));
        true
    }
}
