//! Where frames go and input comes from.

mod drm;
mod software;
mod wayland;
mod x11;

use std::time::Duration;

use calloop::LoopHandle;
use calloop::channel::Sender;
use smithay::backend::allocator::dmabuf::Dmabuf;
use smithay::backend::allocator::format::FormatSet;
use software::{Canvas, Host, Hosted};

use crate::config::Config;
use crate::input::{InputEvent, Keymap};
use crate::mode::{Panel, PanelPoint};
use crate::render::Stage;
use crate::state::State;

const DEFAULT_SIZE: (u32, u32) = (1280, 800);
pub const LONGEST_SIDE: u32 = 16384;
/// Logical pixels scrolled by one notch of a wheel.
pub const WHEEL_NOTCH: f64 = 48.0;
const TITLE: &str = "Quire";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// A window where there is a display, the whole screen on a console, and otherwise headless
    Auto,
    /// The whole screen, from a console
    Drm,
    /// A window on a Wayland desktop
    Wayland,
    /// A window on an X11 desktop
    X11,
    /// No screen: drive it with `quire ctl`
    Headless,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub kind: Kind,
    pub size: Option<(u32, u32)>,
}

impl Options {
    pub fn is_headless(&self) -> bool {
        self.chosen() == Kind::Headless
    }

    pub fn takes_the_seat(&self) -> bool {
        self.chosen() == Kind::Drm
    }

    /// What to tell someone who may have expected a window.
    pub fn greeting(&self, socket: &str) -> Option<String> {
        (self.kind == Kind::Auto && self.is_headless())
            .then(|| format!("no display, so running headless; to see it: quire --socket {socket} ctl screenshot quire.png"))
    }

    fn chosen(&self) -> Kind {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        match self.kind {
            Kind::Auto if is_set("WAYLAND_DISPLAY") => Kind::Wayland,
            Kind::Auto if is_set("DISPLAY") => Kind::X11,
            Kind::Auto if is_on_console() => Kind::Drm,
            Kind::Auto => Kind::Headless,
            kind => kind,
        }
    }
}

/// Whether we were started on a virtual terminal of a machine that has a graphics card.
fn is_on_console() -> bool {
    let terminal = std::fs::read_link("/proc/self/fd/0").unwrap_or_default();
    let is_terminal = terminal
        .to_str()
        .and_then(|name| name.strip_prefix("/dev/tty"))
        .is_some_and(|number| number.parse::<u8>().is_ok());
    (is_terminal || std::env::var_os("XDG_VTNR").is_some())
        && std::path::Path::new("/dev/dri").is_dir()
}

pub enum BackendEvent {
    /// With the device's time in milliseconds.
    Input(u32, InputEvent<PanelPoint>),
    /// The same, from a back end that has mapped it onto the picture itself.
    Upright(u32, InputEvent),
    Resized(Panel),
    Keymap(Keymap),
    /// The back end has something to show that it could not before.
    Redraw,
    /// We have the seat again.
    Resumed,
    Lid {
        is_closed: bool,
    },
    /// The user closed the window.
    Closed,
    Lost(anyhow::Error),
}

/// Rows of blue, green, red and one unused byte, from the top.
pub struct Image {
    pub width: usize,
    pub pixels: Vec<[u8; 4]>,
}

/// When a back end wants the next frame drawn.
pub enum Readiness {
    Now,
    After(Duration),
    /// After an event of its own.
    Later,
}

/// A renderer, as a taker of clients' dmabufs.
pub trait Importer {
    fn formats(&self) -> FormatSet;
    fn imports(&mut self, dmabuf: &Dmabuf) -> bool;

    /// The device number of its GPU.
    fn gpu(&self) -> Option<u64> {
        None
    }
}

pub trait Backend {
    fn readiness(&mut self) -> Readiness {
        Readiness::Now
    }

    /// Composites what has changed. Returns whether anything had.
    fn draw(&mut self, stage: Stage) -> anyhow::Result<bool>;

    /// Shows the last frame wherever that was not possible before. Returns when to try again.
    fn catch_up(&mut self) -> Option<Duration> {
        None
    }

    /// Whether the last frame is still on its way to a screen.
    fn is_behind(&self) -> bool {
        false
    }

    /// The last frame, upright.
    fn capture(&mut self) -> anyhow::Result<Image>;

    fn with_importer(&mut self, action: &mut dyn FnMut(&mut dyn Importer));

    /// The seat, if this back end has taken it.
    fn console(&self) -> Option<&drm::Console> {
        None
    }
}

pub fn start(
    options: &Options,
    config: &Config,
    events: &LoopHandle<'static, State>,
    sender: Sender<BackendEvent>,
) -> anyhow::Result<(Box<dyn Backend>, Panel)> {
    let size = options.size.unwrap_or(DEFAULT_SIZE);
    let host: Option<Box<dyn Host>> = match options.chosen() {
        Kind::Drm => {
            return drm::start(config, events, sender)
                .map(|(console, panel)| (Box::new(console) as _, panel));
        }
        Kind::Wayland => Some(Box::new(wayland::connect(*options, events, sender)?)),
        Kind::X11 => Some(Box::new(x11::connect(size, sender)?)),
        Kind::Auto | Kind::Headless => None,
    };
    Ok((Box::new(Hosted(Canvas::new()?, host)), Panel::window(size, 1.0)))
}
