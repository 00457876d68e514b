//! The standard protocols, for ordinary clients.
//!
//! Each file serves one protocol, and only changes state. [`programs`] then works out, once in a
//! turn of the loop, where every surface lies and which has the keyboard.

mod activation;
mod decoration;
mod dmabuf;
mod idle;
mod input_method;
mod layer_shell;
mod objects;
mod programs;
mod screen_capture;
mod screening;
mod seat;
mod security_context;
mod selection;
mod session_lock;
mod subsurfaces;
mod surfaces;
mod tablet;
mod text_input;
mod virtual_keyboard;
mod xdg_shell;
mod xwayland;

use anyhow::anyhow;
use calloop::LoopHandle;
pub use programs::{Area, Hit, Placing, Position, Programs, Spot};
pub use session_lock::Lock;
use smithay::input::keyboard::XkbConfig;
use smithay::input::{Seat, SeatState};
use smithay::output::{self, Output, PhysicalProperties, Subpixel};
use smithay::utils::Transform;
use smithay::wayland::compositor::CompositorState;
use smithay::wayland::cursor_shape::CursorShapeManagerState;
use smithay::wayland::fractional_scale::FractionalScaleManagerState;
use smithay::wayland::output::{OutputHandler, OutputManagerState};
use smithay::wayland::pointer_constraints::PointerConstraintsState;
use smithay::wayland::pointer_gestures::PointerGesturesState;
use smithay::wayland::presentation::PresentationState;
use smithay::wayland::relative_pointer::RelativePointerManagerState;
use smithay::wayland::shell::kde::decoration::KdeDecorationState;
use smithay::wayland::shell::wlr_layer::WlrLayerShellState;
use smithay::wayland::shell::xdg::XdgShellState;
use smithay::wayland::shm::ShmState;
use smithay::wayland::viewporter::ViewporterState;
use smithay::wayland::xdg_activation::XdgActivationState;
use smithay::wayland::xdg_foreign::XdgForeignState;
pub use surfaces::root_of;
use wayland_server::DisplayHandle;
pub use xwayland::Xwayland;

use crate::mode::Mode;
use crate::state::State;

const REPEAT_DELAY_MS: i32 = 500;
const REPEATS_PER_SECOND: i32 = 30;
const REFRESH_MILLIHERTZ: i32 = 60_000;

/// What each protocol remembers.
pub struct Globals {
    compositor: CompositorState,
    shm: ShmState,
    dmabuf: smithay::wayland::dmabuf::DmabufState,
    xdg_shell: XdgShellState,
    foreign: XdgForeignState,
    activation: XdgActivationState,
    decoration: KdeDecorationState,
    layer_shell: WlrLayerShellState,
    selections: selection::Selections,
    idle: idle::Idle,
    captures: screen_capture::Captures,
    text_inputs: text_input::TextInputs,
    input_method: input_method::InputMethod,
    virtual_keyboards: virtual_keyboard::VirtualKeyboards,
    seats: SeatState<State>,
    pub tablet: tablet::Tablet,
    pub seat: Seat<State>,
    pub output: Output,
}

impl Globals {
    pub fn new(
        display: &DisplayHandle,
        events: &LoopHandle<'static, State>,
    ) -> anyhow::Result<Self> {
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
        ViewporterState::new::<State>(display);
        FractionalScaleManagerState::new::<State>(display);
        PresentationState::new::<State>(display, rustix::time::ClockId::Monotonic as u32);
        PointerGesturesState::new::<State>(display);
        RelativePointerManagerState::new::<State>(display);
        PointerConstraintsState::new::<State>(display);
        CursorShapeManagerState::new::<State>(display);
        security_context::advertise(display);
        Ok(Self {
            compositor: CompositorState::new_v6::<State>(display),
            shm: ShmState::new::<State>(display, []),
            dmabuf: smithay::wayland::dmabuf::DmabufState::new(),
            xdg_shell: xdg_shell::advertise(display),
            foreign: XdgForeignState::new::<State>(display),
            activation: XdgActivationState::new::<State>(display),
            decoration: decoration::advertise(display),
            layer_shell: WlrLayerShellState::new_with_filter::<State, _>(
                display,
                objects::is_privileged,
            ),
            selections: selection::Selections::new(display),
            idle: idle::Idle::new(display, events),
            captures: screen_capture::Captures::new(display),
            text_inputs: text_input::TextInputs::new(display),
            input_method: input_method::InputMethod::new(display),
            virtual_keyboards: virtual_keyboard::VirtualKeyboards::new(display),
            tablet: tablet::Tablet::new(display),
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

impl OutputHandler for State {}

smithay::delegate_output!(State);
