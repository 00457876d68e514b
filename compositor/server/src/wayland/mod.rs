//! The standard protocols, through smithay, for ordinary clients.

mod leaf;
mod programs;
mod session_lock;
mod surfaces;

use anyhow::anyhow;
pub use leaf::{parts, surface_at};
pub use programs::Programs;
pub use session_lock::Lock;
use smithay::input::keyboard::XkbConfig;
use smithay::input::{Seat, SeatHandler, SeatState};
use smithay::output::{self, Output, PhysicalProperties, Subpixel};
use smithay::utils::Transform;
use smithay::wayland::compositor::CompositorState;
use smithay::wayland::fractional_scale::FractionalScaleManagerState;
use smithay::wayland::output::{OutputHandler, OutputManagerState};
use smithay::wayland::selection::SelectionHandler;
use smithay::wayland::selection::data_device::{
    ClientDndGrabHandler, DataDeviceHandler, DataDeviceState, ServerDndGrabHandler,
    set_data_device_focus,
};
use smithay::wayland::shell::xdg::XdgShellState;
use smithay::wayland::shell::xdg::decoration::XdgDecorationState;
use smithay::wayland::shm::ShmState;
use smithay::wayland::tablet_manager::{TabletManagerState, TabletSeatHandler};
use smithay::wayland::viewporter::ViewporterState;
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{DisplayHandle, Resource};

use crate::mode::Mode;
use crate::state::State;

const REPEAT_DELAY_MS: i32 = 500;
const REPEATS_PER_SECOND: i32 = 30;
const REFRESH_MILLIHERTZ: i32 = 60_000;

pub struct Globals {
    compositor: CompositorState,
    shm: ShmState,
    xdg_shell: XdgShellState,
    data_device: DataDeviceState,
    seats: SeatState<State>,
    pub seat: Seat<State>,
    pub output: Output,
}

impl Globals {
    pub fn new(display: &DisplayHandle) -> anyhow::Result<Self> {
        let mut seats = SeatState::new();
        let mut seat = seats.new_wl_seat(display, "seat0");
        seat.add_keyboard(XkbConfig::default(), REPEAT_DELAY_MS, REPEATS_PER_SECOND)
            .map_err(|_| anyhow!("cannot load the keyboard layout: check XKB_DEFAULT_LAYOUT, and that xkb-data is installed"))?;
        seat.add_pointer();
        seat.add_touch();

        let (make, model) = ("Quire".to_owned(), "Notebook".to_owned());
        let properties =
            PhysicalProperties { size: (0, 0).into(), subpixel: Subpixel::Unknown, make, model };
        let output = Output::new("quire".to_owned(), properties);
        output.create_global::<State>(display);

        OutputManagerState::new_with_xdg_output::<State>(display);
        XdgDecorationState::new::<State>(display);
        TabletManagerState::new::<State>(display);
        ViewporterState::new::<State>(display);
        FractionalScaleManagerState::new::<State>(display);
        Ok(Self {
            compositor: CompositorState::new_v6::<State>(display),
            shm: ShmState::new::<State>(display, []),
            xdg_shell: XdgShellState::new_with_capabilities::<State>(display, []),
            data_device: DataDeviceState::new::<State>(display),
            seats,
            seat,
            output,
        })
    }

    /// Clients are told of the upright picture, and never need to turn their buffers.
    pub fn describe_output(&self, mode: Mode) {
        let size = (mode.screen().right as i32, mode.screen().bottom as i32).into();
        let current = output::Mode { size, refresh: REFRESH_MILLIHERTZ };
        self.output.modes().into_iter().for_each(|old| self.output.delete_mode(old));
        self.output.set_preferred(current);
        let scale = output::Scale::Fractional(mode.scale);
        self.output.change_current_state(Some(current), Some(Transform::Normal), Some(scale), None);
    }
}

impl SeatHandler for State {
    type KeyboardFocus = WlSurface;
    type PointerFocus = WlSurface;
    type TouchFocus = WlSurface;

    fn seat_state(&mut self) -> &mut SeatState<Self> {
        &mut self.globals.seats
    }

    fn led_state_changed(&mut self, _: &Seat<Self>, lights: smithay::input::keyboard::LedState) {
        self.screen.backend.console().inspect(|console| console.set_keyboard_lights(lights));
    }

    fn focus_changed(&mut self, seat: &Seat<Self>, focused: Option<&WlSurface>) {
        set_data_device_focus(&self.clients.display, seat, focused.and_then(Resource::client));
    }
}

impl DataDeviceHandler for State {
    fn data_device_state(&self) -> &DataDeviceState {
        &self.globals.data_device
    }
}

impl SelectionHandler for State {
    type SelectionUserData = ();
}

impl ClientDndGrabHandler for State {}
impl ServerDndGrabHandler for State {}
impl TabletSeatHandler for State {}
impl OutputHandler for State {}

smithay::delegate_seat!(State);
smithay::delegate_data_device!(State);
smithay::delegate_tablet_manager!(State);
smithay::delegate_output!(State);
