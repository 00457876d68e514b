//! The duties of a login session: the screen's rotation, power, and the user's settings.
//!
//! Every service that it talks to may be absent, which only takes away what that service does.

mod backlight;
mod bus;
mod orders;
mod power;
mod startup;
mod volume;

use std::path::PathBuf;

pub use backlight::Backlight;
use bus::{Bus, BusEvent};
use calloop::LoopHandle;
use calloop::channel::Event;
use quire_imagepoint::Palette;
use quire_windows::Timing;

use crate::config::{self, Config, ConfigFile, Theme};
use crate::mode::{Mode, Panel, Rotation};
use crate::protocol::Environment;
use crate::state::{State, watch};

pub struct Session {
    pub config: Config,
    file: Option<ConfigFile>,
    /// What is wrong with the configuration, until it is mended.
    pub problem: Option<String>,
    /// Present in a login session.
    bus: Option<Bus>,
    /// Whether the user's service manager is to be told of the display.
    announces: bool,
    panel: Panel,
    fixed_scale: Option<f64>,
    turn: Rotation,
    /// Present once an accelerometer has spoken.
    sensed: Option<Rotation>,
    power: power::Power,
}

/// The settings to start with. A mistake does not stop the desktop from starting.
pub fn first_config(path: Option<&PathBuf>) -> Result<Config, String> {
    path.map_or(Ok(Config::default()), |path| config::read(path))
        .map_err(|error| format!("{error:#}"))
}

pub struct Options {
    pub config_path: Option<PathBuf>,
    pub config: Result<Config, String>,
    pub is_login: bool,
    pub announces: bool,
    pub scale: Option<f64>,
}

impl Session {
    pub fn new(
        options: Options,
        panel: Panel,
        events: &LoopHandle<'static, State>,
    ) -> anyhow::Result<Self> {
        let (changes, configs) = calloop::channel::channel();
        let file = options
            .config_path
            .map(|path| ConfigFile::watch(path, options.config.clone(), changes))
            .transpose()?;
        watch(events, configs, |event, _, state| {
            if let Event::Msg(config) = event {
                state.hear_config(config);
            }
        })?;
        let (sender, news) = calloop::channel::channel();
        watch(events, news, |event, _, state| {
            if let Event::Msg(event) = event {
                state.hear_bus(event);
            }
        })?;
        Ok(Self {
            problem: options.config.clone().err(),
            config: options.config.unwrap_or_default(),
            file,
            bus: options.is_login.then(|| Bus::start(sender)).transpose()?,
            announces: options.announces,
            panel,
            fixed_scale: options.scale,
            turn: Rotation::None,
            sensed: None,
            power: power::Power::default(),
        })
    }

    pub fn is_login(&self) -> bool {
        self.bus.is_some()
    }
}

impl State {
    /// Brings all into line with the settings. `before` is what they were, unless this is the start.
    pub fn apply_config(&mut self, before: Option<&Config>) {
        if self.session.is_login() {
            let config = &self.session.config;
            if before.is_none_or(|before| before.display.rotation != config.display.rotation) {
                self.session.turn =
                    config.display.rotation.or(self.session.sensed).unwrap_or_default();
            }
            if before.is_none_or(|before| before.keyboard != config.keyboard) {
                self.configure_keyboard();
            }
            self.arm_idle_timer();
        }
        let Config { look, text, timing, .. } = self.session.config.clone();
        if before.is_none_or(|before| before.text != text) {
            self.set_system_font(&text.font, text.size.0);
        }
        if before.is_none_or(|before| before.look.theme != look.theme) {
            self.tree.set_palette(match look.theme {
                Theme::Light => Palette::LIGHT,
                Theme::Dark => Palette::DARK,
                Theme::EInk => Palette::E_INK,
            });
        }
        let [tap, between_taps, hold, gesture, writing] =
            [timing.tap, timing.between_taps, timing.hold, timing.gesture, timing.writing]
                .map(|time| time.0 as u32);
        let (slop, coasts) = (timing.slop.0, look.theme != Theme::EInk);
        self.input.router.set_timing(Timing {
            tap,
            between_taps,
            hold,
            slop,
            gesture,
            writing,
            coasts,
        });
        self.update_mode();
    }

    pub fn set_panel(&mut self, panel: Panel) {
        self.session.panel = panel;
        self.update_mode();
    }

    /// Turns the picture, until the settings or the accelerometer next say otherwise.
    pub fn rotate(&mut self, turn: Rotation) {
        self.session.turn = turn;
        self.update_mode();
    }

    /// The shell has filled the screen, for the first time or after a crash.
    pub fn session_came_up(&mut self) {
        self.session.problem.clone().inspect(|problem| self.tell_user(problem));
        if std::mem::take(&mut self.session.announces) {
            startup::announce(self.shell.socket(), self.xwayland.display());
        }
    }

    pub fn tell_user(&self, problem: &str) {
        eprintln!("quire: {problem}");
        self.documents.send_notice(problem);
    }

    fn update_mode(&mut self) {
        let Session { panel, fixed_scale, turn, config, .. } = &self.session;
        let configured =
            config.display.scale.filter(|_| self.session.is_login()).map(|scale| scale.0);
        let mode = Mode {
            panel: panel.size,
            scale: fixed_scale.or(configured).unwrap_or(panel.scale),
            rotation: panel.mounting.then(*turn),
        };
        self.screen.backend.console().inspect(|console| console.configure(config, mode));
        let (text, look) = (config.text.clone(), config.look.clone());
        self.windows.announce(Environment {
            size: mode.logical_size(),
            scale: mode.scale,
            text,
            look,
        });
        self.set_mode(mode);
    }

    fn hear_config(&mut self, config: Result<Config, String>) {
        match config {
            Ok(config) => {
                self.session.problem.take().inspect(|_| self.documents.send_notice(""));
                let before = std::mem::replace(&mut self.session.config, config);
                self.apply_config(Some(&before));
            }
            Err(problem) => {
                self.tell_user(&problem);
                self.session.problem = Some(problem);
            }
        }
    }

    fn hear_bus(&mut self, event: BusEvent) {
        match event {
            BusEvent::Ready => self.session.power.has_logind = true,
            BusEvent::Sleeping => self.prepare_for_sleep(),
            BusEvent::Woken => self.resume(),
            BusEvent::Lock => self.lock_screen(),
            BusEvent::Unlock => self.unlock_screen(),
            BusEvent::Failed(problem) => self.tell_user(&problem),
            BusEvent::Orientation(sensed) => {
                self.session.sensed = Some(sensed.or(self.session.sensed).unwrap_or_default());
                if let (Some(turn), None) = (sensed, self.session.config.display.rotation) {
                    self.rotate(turn);
                }
            }
        }
    }
}
