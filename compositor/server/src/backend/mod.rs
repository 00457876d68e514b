//! Where frames go and input comes from.

mod software;
mod wayland;
mod x11;

use anyhow::bail;
use calloop::LoopHandle;
use calloop::channel::Sender;
pub use software::Image;
use software::{Host, Software};

use crate::input::{InputEvent, Keymap};
use crate::mode::{Mode, PanelPoint, Rotation};
use crate::render::Stage;
use crate::state::State;

const DEFAULT_SIZE: (u32, u32) = (1280, 800);
pub const LONGEST_SIDE: u32 = 16384;
/// Logical pixels scrolled by one notch of a wheel.
const WHEEL_NOTCH: f64 = 48.0;
const TITLE: &str = "Quire";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    /// A window where there is a display, and otherwise headless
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
    pub scale: Option<f64>,
}

impl Options {
    pub fn is_headless(&self) -> bool {
        self.chosen() == Kind::Headless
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
            Kind::Auto => Kind::Headless,
            kind => kind,
        }
    }

    fn mode(&self) -> Mode {
        Mode {
            panel: self.size.unwrap_or(DEFAULT_SIZE),
            scale: self.scale.unwrap_or(1.0),
            rotation: Rotation::None,
        }
    }
}

pub enum BackendEvent {
    /// With the device's time in milliseconds.
    Input(u32, InputEvent<PanelPoint>),
    Resized {
        panel: (u32, u32),
        scale: f64,
    },
    Keymap(Keymap),
    /// The back end has something to show that it could not before.
    Redraw,
    /// The user closed the window.
    Closed,
    Lost(anyhow::Error),
}

pub trait Backend {
    /// Composites what has changed. Returns whether anything had.
    fn draw(&mut self, stage: Stage) -> anyhow::Result<bool>;

    /// The last frame, upright.
    fn capture(&mut self) -> anyhow::Result<Image>;
}

struct Headless;

impl Host for Headless {
    fn present(
        &mut self,
        _: &software::Frame,
        _: &[quire_imagepoint::raster::PixelRect],
    ) -> anyhow::Result<()> {
        Ok(())
    }
}

pub fn start(
    options: &Options,
    events: &LoopHandle<'static, State>,
    sender: Sender<BackendEvent>,
) -> anyhow::Result<(Box<dyn Backend>, Mode)> {
    let host: Box<dyn Host> = match options.chosen() {
        Kind::Wayland => Box::new(wayland::connect(*options, events, sender)?),
        Kind::X11 => Box::new(x11::connect(options.mode(), sender)?),
        Kind::Drm => bail!(
            "this version cannot drive a screen from the console: use --backend wayland, x11 or headless"
        ),
        Kind::Auto | Kind::Headless => Box::new(Headless),
    };
    Ok((Box::new(Software::new(host)?), options.mode()))
}
