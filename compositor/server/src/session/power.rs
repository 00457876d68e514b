//! Blanking, suspending, the lid, and the keys that belong to the machine.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use calloop::RegistrationToken;
use smithay::input::keyboard::{Keysym, ModifiersState};

use super::bus::Request;
use super::{Backlight, Session, volume};
use crate::config::PowerAction;
use crate::state::State;

/// The press of the power button that wakes a machine may reach us after it has woken.
const POWER_KEY_PAUSE: Duration = Duration::from_secs(2);
const POWER_OFF_PATIENCE: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(super) struct Power {
    pub has_logind: bool,
    is_blank: bool,
    is_kept_awake: bool,
    last_input: Option<Instant>,
    idle_timer: Option<RegistrationToken>,
    /// Sleep waits until the locked screen shows.
    is_delaying_sleep: bool,
    resumed: Option<Instant>,
    turns_off_at_end: bool,
}

impl Session {
    pub fn is_blank(&self) -> bool {
        self.power.is_blank
    }

    pub fn report_locked(&self, is_locked: bool) {
        self.ask(Request::SetLocked(is_locked));
    }

    /// The last thing that the desktop does, once all is saved.
    pub fn end(&self) {
        if self.power.turns_off_at_end {
            let (done, wait) = mpsc::channel();
            self.ask(Request::PowerOff(done));
            wait.recv_timeout(POWER_OFF_PATIENCE).ok();
        }
    }

    pub(super) fn backlight(&self) -> Option<Backlight> {
        Backlight::find(self.config.display.backlight.as_deref()).filter(|_| self.is_login())
    }

    pub(super) fn brighten(&self, is_up: bool) {
        self.backlight()
            .into_iter()
            .for_each(|backlight| self.ask(Request::Brighten(backlight, is_up)));
    }

    fn ask(&self, request: Request) {
        if let Some(bus) = &self.bus {
            bus.ask(request);
        }
    }
}

impl State {
    pub(super) fn act(&mut self, action: PowerAction) {
        match action {
            PowerAction::Nothing => {}
            PowerAction::Blank => self.set_blank(true),
            PowerAction::Lock => self.lock_screen(),
            PowerAction::Suspend if self.session.power.has_logind => {
                self.session.ask(Request::Suspend)
            }
            PowerAction::Suspend => {
                self.prepare_for_sleep();
                self.set_blank(true);
            }
            PowerAction::LogOut | PowerAction::PowerOff => {
                self.session.power.turns_off_at_end = action == PowerAction::PowerOff;
                self.quit(None);
            }
        }
    }

    /// Does what a key of the machine's does. Returns whether it was one.
    pub fn press_system_key(&mut self, keysym: Keysym, modifiers: &ModifiersState) -> bool {
        let consoles = Keysym::XF86_Switch_VT_1.raw()..=Keysym::XF86_Switch_VT_12.raw();
        let session = &self.session;
        match keysym {
            _ if !session.is_login() => return false,
            Keysym::XF86_PowerOff
                if session.power.resumed.is_some_and(|at| at.elapsed() < POWER_KEY_PAUSE) => {}
            Keysym::XF86_PowerOff => self.act(session.config.power.button),
            Keysym::XF86_ScreenSaver => self.lock_screen(),
            Keysym::l if modifiers.logo => self.lock_screen(),
            Keysym::XF86_MonBrightnessUp => session.brighten(true),
            Keysym::XF86_MonBrightnessDown => session.brighten(false),
            Keysym::XF86_AudioRaiseVolume => {
                volume::change(&session.config.volume, volume::Change::Up)
            }
            Keysym::XF86_AudioLowerVolume => {
                volume::change(&session.config.volume, volume::Change::Down)
            }
            Keysym::XF86_AudioMute => volume::change(&session.config.volume, volume::Change::Mute),
            _ if consoles.contains(&keysym.raw()) => {
                self.screen.backend.console().inspect(|console| {
                    console.switch_to((keysym.raw() - consoles.start()) as i32 + 1)
                });
            }
            _ => return false,
        }
        true
    }

    /// The lid has moved, and there is no other screen.
    pub fn move_lid(&mut self, is_closed: bool) {
        if is_closed { self.act(self.session.config.power.lid) } else { _ = self.note_input() }
    }

    /// The user is there. Returns whether that woke the screen.
    pub fn note_input(&mut self) -> bool {
        self.tell_idle_watchers_of_input();
        self.session.power.last_input = Some(Instant::now());
        let was_blank = self.session.power.is_blank;
        self.set_blank(false);
        if was_blank || self.session.power.idle_timer.is_none() {
            self.arm_idle_timer();
        }
        was_blank
    }

    /// While a program shows a film, the lack of input neither blanks nor suspends.
    pub fn keep_awake(&mut self, is_kept_awake: bool) {
        self.session.power.is_kept_awake = is_kept_awake;
        self.session.power.last_input = Some(Instant::now());
        self.arm_idle_timer();
    }

    /// We have the seat again, after sleep or another console.
    pub fn resume(&mut self) {
        (self.session.power.resumed, self.session.power.is_delaying_sleep) =
            (Some(Instant::now()), false);
        self.session.ask(Request::DelaySleep);
        self.note_input();
        self.input.ignore_waking_press(crate::input::now());
        self.screen.backend.console().inspect(|console| console.relight());
    }

    pub(super) fn prepare_for_sleep(&mut self) {
        if self.session.config.lock.before_suspend {
            self.lock_screen();
        }
        self.session.power.is_delaying_sleep = true;
    }

    pub fn allow_sleep_once_covered(&mut self) {
        if self.session.power.is_delaying_sleep && !self.is_lock_pending() {
            self.session.power.is_delaying_sleep = false;
            self.session.ask(Request::AllowSleep);
        }
    }

    /// One timer serves, however much input comes: when it fires early, it is set again.
    pub(super) fn arm_idle_timer(&mut self) {
        self.session
            .power
            .idle_timer
            .take()
            .into_iter()
            .for_each(|timer| self.events.remove(timer));
        if !self.session.is_login() || self.session.power.is_kept_awake {
            return;
        }
        let idle = self.session.power.last_input.get_or_insert_with(Instant::now).elapsed();
        let config = &self.session.config.power;
        let blank =
            (!self.session.power.is_blank).then_some((config.blank_after.0, PowerAction::Blank));
        let steps = blank
            .into_iter()
            .chain([(config.suspend_after.0, PowerAction::Suspend)])
            .filter(|(seconds, _)| *seconds > 0.0);
        let Some((seconds, action)) = steps.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        let limit = Duration::from_secs_f64(seconds);
        self.session.power.idle_timer = self.after(limit.saturating_sub(idle), move |state| {
            state.session.power.idle_timer = None;
            let is_due = state.session.power.last_input.is_some_and(|at| at.elapsed() >= limit);
            // On another console, someone else may be hard at work.
            let has_seat = state.screen.backend.console().is_none_or(|console| console.is_active());
            if is_due && has_seat {
                state.act(action);
            }
            if !is_due || (has_seat && action == PowerAction::Blank) {
                state.arm_idle_timer();
            }
        });
    }

    fn set_blank(&mut self, is_blank: bool) {
        if std::mem::replace(&mut self.session.power.is_blank, is_blank) == is_blank {
            return;
        }
        if is_blank && self.session.config.lock.when_blank {
            self.lock_screen();
        }
        self.screen.backend.console().inspect(|console| console.set_blank(is_blank));
        self.screen.invalidate();
    }
}
