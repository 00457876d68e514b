//! Moving and sizing the windows that are no pages.

use serde::{Deserialize, Serialize};
use wayland_server::Resource;
use wayland_server::protocol::wl_surface::WlSurface;

use super::window::Standing;
use super::{Area, Programs};
use crate::clients::Peer;
use crate::state::State;

/// For a conformance suite, which must have several windows on screen where it says.
#[derive(Debug, Serialize, Deserialize)]
pub enum Placing {
    /// From now on windows are no pages, but lie over the notebook at their own size.
    Free,
    /// Puts the corner of a window or a panel at a point, in logical pixels.
    Move {
        /// How many clients have connected since its own.
        age: u64,
        /// The id of its `wl_surface`.
        surface: u32,
        to: (i16, i16),
    },
}

impl Programs {
    /// Where a window lies on the screen, unless it is a page and so cannot be moved.
    pub fn movable_area(&mut self, surface: &WlSurface) -> Option<Area> {
        self.window_mut(surface)
            .filter(|window| window.standing != Standing::Page)
            .map(|window| window.area())
    }

    pub fn move_window(&mut self, surface: &WlSurface, area: Area, resizes: bool) {
        if let Some(window) = self.window_mut(surface) {
            let base =
                window.room.filter(|_| window.standing != Standing::Free).unwrap_or_default();
            window.corner = Some(area.loc - base.loc);
            window.size = resizes.then_some(area.size).or(window.size);
        }
    }
}

impl State {
    pub fn place_windows(&mut self, placing: &Placing) {
        match *placing {
            Placing::Free => self.programs.are_free = true,
            Placing::Move { age, surface, to: (x, y) } => {
                let owner = self.clients.count().wrapping_sub(age);
                let is_meant = |other: &WlSurface| {
                    other.id().protocol_id() == surface
                        && other.client().is_some_and(|client| Peer::of(&client).owner.0 == owner)
                };
                let windows = self
                    .programs
                    .windows
                    .iter_mut()
                    .filter(|window| window.surface().is_some_and(is_meant));
                let to = (x.into(), y.into()).into();
                windows.for_each(|window| window.corner = Some(to));
                self.programs.panels.pin(is_meant, to);
            }
        }
    }
}
