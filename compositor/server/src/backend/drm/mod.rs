//! The whole screen, from a console: libseat, udev, DRM and libinput.

mod card;
mod devices;
mod dumb;
mod gles;
mod mapping;
mod outputs;
mod pacing;
mod view;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use anyhow::{Context, anyhow};
use calloop::LoopHandle;
use calloop::channel::Sender;
use smithay::backend::drm::DrmEvent;
use smithay::backend::libinput::LibinputSessionInterface;
use smithay::backend::session::libseat::LibSeatSession;
use smithay::backend::session::{Event as SeatEvent, Session};
use smithay::backend::udev::UdevBackend;
use smithay::reexports::input::Libinput;
pub use view::View;

use super::{Backend, BackendEvent, Image, Importer, Readiness};
use crate::config::Config;
use crate::input::{InputEvent, now};
use crate::mode::{Mode, Panel};
use crate::render::Stage;
use crate::state::{State, watch};
use card::Card;
use devices::Devices;

struct Seat {
    session: LibSeatSession,
    card: Card,
    libinput: Libinput,
    devices: Devices,
    sender: Sender<BackendEvent>,
}

/// A handle on the seat. Clones share it.
#[derive(Clone)]
pub struct Console(Rc<RefCell<Seat>>);

pub(super) fn start(
    config: &Config,
    events: &LoopHandle<'static, State>,
    sender: Sender<BackendEvent>,
) -> anyhow::Result<(Console, Panel)> {
    let (mut session, seat_events) = LibSeatSession::new().map_err(|_| {
        anyhow!("cannot take the seat: log in on a console, with logind or seatd running")
    })?;
    let name = session.seat();
    let (card, vblanks) = Card::open(&mut session, config.display.renderer)?;
    let mut libinput = Libinput::new_with_udev(LibinputSessionInterface::from(session.clone()));
    libinput
        .udev_assign_seat(&name)
        .map_err(|()| anyhow!("cannot read the input devices of {name}: is udev running?"))?;
    let input = calloop::generic::Generic::new(
        libinput.clone(),
        calloop::Interest::READ,
        calloop::Mode::Level,
    );

    let panel = card.panel();
    let console = Console(Rc::new(RefCell::new(Seat {
        session,
        card,
        libinput,
        devices: Devices::default(),
        sender,
    })));
    let seat = console.0.clone();
    watch(events, input, move |_, _, _| {
        seat.borrow_mut().read_input();
        Ok(calloop::PostAction::Continue)
    })?;
    let seat = console.0.clone();
    watch(events, seat_events, move |event, _, _| seat.borrow_mut().hear_seat(event))?;
    let seat = console.0.clone();
    watch(events, UdevBackend::new(&name).context("cannot watch for screens")?, move |_, _, _| {
        seat.borrow_mut().rescan()
    })?;
    let seat = console.0.clone();
    watch(events, vblanks, move |event, metadata, _| match event {
        DrmEvent::VBlank(crtc) => {
            seat.borrow_mut().card.flipped(crtc, metadata.take().map(|metadata| metadata.time))
        }
        DrmEvent::Error(error) => tracing::warn!("the graphics card failed: {error}"),
    })?;
    console.0.borrow_mut().read_input();
    Ok((console, panel))
}

impl Seat {
    fn report(&self, event: BackendEvent) {
        self.sender.send(event).ok();
    }

    fn read_input(&mut self) {
        self.libinput
            .dispatch()
            .inspect_err(|error| tracing::warn!("cannot read input: {error}"))
            .ok();
        while let Some(event) = self.libinput.next() {
            match self.devices.translate(event, &self.card.screens()) {
                Some(BackendEvent::Lid { is_closed }) => {
                    self.card.is_lid_closed = is_closed;
                    self.rescan();
                    if !self.card.is_docked() {
                        self.report(BackendEvent::Lid { is_closed });
                    }
                }
                event => event.into_iter().for_each(|event| self.report(event)),
            }
        }
    }

    fn hear_seat(&mut self, event: SeatEvent) {
        match event {
            SeatEvent::PauseSession => {
                self.card.pause();
                self.libinput.suspend();
                self.read_input();
                for event in [
                    InputEvent::PenOut,
                    InputEvent::TouchCancel,
                    InputEvent::MouseOut,
                    InputEvent::KeysUp,
                ] {
                    self.report(BackendEvent::Input(now(), event));
                }
            }
            SeatEvent::ActivateSession => {
                self.libinput
                    .resume()
                    .inspect_err(|()| tracing::warn!("cannot read the input devices again"))
                    .ok();
                self.card.activate();
                self.report(BackendEvent::Resumed);
                self.read_input();
            }
        }
    }

    fn rescan(&mut self) {
        let was_docked = self.card.is_docked();
        self.card.rescan();
        if was_docked && !self.card.is_docked() && self.card.is_lid_closed {
            self.report(BackendEvent::Lid { is_closed: true });
        }
        self.report(BackendEvent::Resized(self.card.panel()));
    }
}

impl Console {
    pub fn configure(&self, config: &Config, mode: Mode) {
        let seat = &mut *self.0.borrow_mut();
        seat.card.set_mode(mode);
        seat.devices.configure(config, mode);
    }

    pub fn is_active(&self) -> bool {
        self.0.borrow().session.is_active()
    }

    pub fn switch_to(&self, number: i32) {
        self.0
            .borrow_mut()
            .session
            .change_vt(number)
            .inspect_err(|error| tracing::warn!("cannot switch to console {number}: {error}"))
            .ok();
    }

    pub fn set_blank(&self, is_blank: bool) {
        self.0.borrow_mut().card.set_blank(is_blank);
    }

    /// Sets every screen up anew: after sleep, nothing that the card held can be trusted.
    pub fn relight(&self) {
        let seat = &mut *self.0.borrow_mut();
        seat.card.darken();
        seat.rescan();
    }

    pub fn set_keyboard_lights(&self, lights: smithay::input::keyboard::LedState) {
        self.0.borrow_mut().devices.set_lights(lights);
    }

    /// The name of the pen last used on a screen, and how that screen shows the picture.
    pub fn last_pen(&self) -> Option<(String, View)> {
        self.0.borrow().devices.last_pen.clone()
    }
}

impl Backend for Console {
    fn readiness(&mut self) -> Readiness {
        self.0.borrow_mut().card.readiness()
    }

    fn draw(&mut self, stage: Stage) -> anyhow::Result<bool> {
        self.0.borrow_mut().card.draw(stage)
    }

    fn catch_up(&mut self) -> Option<Duration> {
        self.0.borrow_mut().card.present()
    }

    fn is_behind(&self) -> bool {
        self.0.borrow().card.is_behind()
    }

    fn capture(&mut self) -> anyhow::Result<Image> {
        self.0.borrow_mut().card.capture()
    }

    fn with_importer(&mut self, action: &mut dyn FnMut(&mut dyn Importer)) {
        action(self.0.borrow_mut().card.importer());
    }

    fn console(&self) -> Option<&Self> {
        Some(self)
    }
}
