//! What only a mouse has: relative motion, confinement, a cursor, and surfaces that move under it.

use std::sync::Mutex;

use quire_windows::Device;
use smithay::backend::renderer::utils::with_renderer_surface_state;
use smithay::input::pointer::{CursorImageAttributes, CursorImageStatus, RelativeMotionEvent};
use smithay::wayland::compositor::{RegionAttributes, with_states};
use smithay::wayland::pointer_constraints::{PointerConstraint, with_pointer_constraint};
use wayland_server::protocol::wl_surface::WlSurface;

use crate::input::{InputEvent, now, sane};
use crate::mode::OutputPoint;
use crate::render::CursorShape;
use crate::state::State;
use crate::wayland::{Hit, Position, Spot};

#[derive(Default)]
pub(super) struct Following {
    has_moved: bool,
    /// Whether it is the device last used.
    is_present: bool,
    /// Where a host last said that it was.
    reported: Option<Position>,
    /// What lay under it at the last look, and whether a menu was open.
    seen: (Option<Hit>, bool),
}

fn is_in(region: Option<&RegionAttributes>, at: Position) -> bool {
    region.is_none_or(|region| region.contains(at.to_i32_floor()))
}

impl State {
    /// Turns the mouse's motion into a position that its constraint allows.
    pub(in crate::input) fn steer_mouse(&mut self, time: u32, event: InputEvent) -> InputEvent {
        let (mode, before) = (self.screen.mode(), self.mouse_position());
        let following = &mut self.input.surfaces.mouse;
        let safe = |(x, y)| Position::from((sane(x, 1e6), sane(y, 1e6)));
        let (wanted, delta, delta_unaccel) = match event {
            InputEvent::Mouse(OutputPoint(x, y)) => {
                let at = safe((x, y)).downscale(mode.scale);
                let by = at - following.reported.replace(at).unwrap_or(at);
                (at, by, by)
            }
            InputEvent::MouseBy { by, unaccelerated } => {
                let size =
                    Position::from((mode.screen().right as f64, mode.screen().bottom as f64));
                let end = (size - Position::from((1.0, 1.0))).downscale(mode.scale);
                let at =
                    if following.has_moved { before } else { size.downscale(2.0 * mode.scale) }
                        + safe(by);
                (
                    (at.x.clamp(0.0, end.x), at.y.clamp(0.0, end.y)).into(),
                    safe(by),
                    safe(unaccelerated),
                )
            }
            InputEvent::MouseOut | InputEvent::Pen(..) | InputEvent::Touch(..) => {
                (following.is_present, following.reported) = (false, None);
                return event;
            }
            _ => return event,
        };
        (following.has_moved, following.is_present) = (true, true);
        let at = self.constrained(before, wanted).unwrap_or(wanted);
        if let Some(pointer) =
            self.globals.seat.get_pointer().filter(|_| self.under_mouse().is_some())
        {
            pointer.relative_motion(
                self,
                None,
                &RelativeMotionEvent { delta, delta_unaccel, utime: u64::from(time) * 1000 },
            );
            // Otherwise the motion follows, in the same frame.
            if at == before {
                pointer.frame(self);
            }
        }
        let at = at.upscale(mode.scale);
        InputEvent::Mouse(OutputPoint(at.x, at.y))
    }

    /// Gives a resting mouse to whatever has come under it, and lets the program in use constrain it.
    pub fn follow_mouse(&mut self) -> Option<()> {
        let at = self.mouse_position();
        if self.input.surfaces.mouse.is_present && !self.input.mouse.is_touching {
            let seen = (self.programs.hit(None, at), self.programs.has_open_menu());
            if std::mem::replace(&mut self.input.surfaces.mouse.seen, seen.clone()) != seen {
                self.move_mouse(self.input.clocks.last_event.map_or_else(now, |(time, _)| time));
                self.route_input();
            }
        }
        let (hit, pointer) = (self.under_mouse()?, self.globals.seat.get_pointer()?);
        let is_allowed = self.has_keyboard(&hit.surface);
        with_pointer_constraint(&hit.surface, &pointer, |constraint| match constraint {
            Some(constraint) if constraint.is_active() && !is_allowed => constraint.deactivate(),
            Some(constraint)
                if !constraint.is_active()
                    && is_allowed
                    && is_in(constraint.region(), at - hit.origin) =>
            {
                constraint.activate()
            }
            _ => {}
        });
        Some(())
    }

    /// A client that has locked the mouse says where it shows its own cursor.
    pub fn move_locked_mouse(&mut self, surface: &WlSurface, to: Position) -> Option<()> {
        let hit = self
            .under_mouse()
            .filter(|hit| hit.surface == *surface && self.has_keyboard(surface))?;
        let at = Some(hit.origin + to)
            .filter(|at| self.programs.hit(None, *at).as_ref() == Some(&hit))?;
        let pixel = at.upscale(self.screen.mode().scale);
        self.input.mouse.at = OutputPoint(pixel.x, pixel.y);
        self.input.surfaces.pointer.last.0 = self.mouse_position();
        Some(())
    }

    pub fn choose_cursor(&mut self) {
        self.screen.set_arrow(match self.wanted_cursor() {
            Some(CursorImageStatus::Named(icon)) => Some(CursorShape::from(*icon)),
            Some(_) if !self.lock.is_locked() => None,
            _ => Some(CursorShape::Arrow),
        });
    }

    /// A host draws its own cursor.
    pub(super) fn cursor_surface(&self) -> Option<(WlSurface, Spot)> {
        let wanted = self.wanted_cursor().filter(|_| self.screen.backend.console().is_some())?;
        let CursorImageStatus::Surface(surface) = wanted else { return None };
        let hotspot = with_states(surface, |data| {
            Some(data.data_map.get::<Mutex<CursorImageAttributes>>()?.lock().ok()?.hotspot)
        });
        Some((surface.clone(), self.mouse_position().to_i32_round() - hotspot?))
    }

    fn wanted_cursor(&self) -> Option<&CursorImageStatus> {
        let surfaces = &self.input.surfaces;
        surfaces
            .cursor
            .as_ref()
            .filter(|_| surfaces.mouse.is_present && self.under_mouse().is_some())
    }

    pub(in crate::input) fn mouse_position(&self) -> Position {
        Position::from((self.input.mouse.at.0, self.input.mouse.at.1))
            .downscale(self.screen.mode().scale)
    }

    fn under_mouse(&self) -> Option<Hit> {
        let pointer = &self.input.surfaces.pointer;
        pointer.last.1.clone().filter(|_| pointer.device == Some(Device::Mouse))
    }

    fn constrained(&self, before: Position, wanted: Position) -> Option<Position> {
        let (hit, pointer) = (self.under_mouse()?, self.globals.seat.get_pointer()?);
        let size =
            with_renderer_surface_state(&hit.surface, |state| state.surface_size())??.to_f64();
        with_pointer_constraint(&hit.surface, &pointer, |constraint| {
            let constraint = constraint.filter(|constraint| constraint.is_active())?;
            let PointerConstraint::Confined(confined) = &*constraint else { return Some(before) };
            let within = |at: Position| {
                Position::from((at.x.min(size.w - 1.0).max(0.0), at.y.min(size.h - 1.0).max(0.0)))
            };
            // It slides along the region's edge.
            let steps = [wanted, (wanted.x, before.y).into(), (before.x, wanted.y).into()];
            let allowed = steps
                .into_iter()
                .map(|at| within(at - hit.origin))
                .find(|at| is_in(confined.region(), *at));
            Some(allowed.map_or(before, |at| hit.origin + at))
        })
    }
}
