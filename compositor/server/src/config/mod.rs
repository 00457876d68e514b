//! The user's settings. `assets/config.toml` explains each.

mod file;
mod parse;
mod values;

use std::collections::BTreeMap;
use std::path::PathBuf;

pub use file::{ConfigFile, DEFAULT_TEXT, Edit, read};
pub use quire_protocols::session::Theme;
use serde::{Deserialize, Serialize};
pub use values::{Calibration, PressureCurve, Within};

use crate::mode::Rotation;

macro_rules! tables {
    ($($name:ident { $($field:ident: $type:ty = $default:expr,)* })*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
        pub struct $name {
            $(pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }
    )*};
}

type Seconds = Within<0, 100_000_000>;
type Milliseconds = Within<0, 1_000_000>;

impl Milliseconds {
    pub fn duration(self) -> std::time::Duration {
        std::time::Duration::from_secs_f64(self.0 / 1000.0)
    }
}

tables! {
    Config {
        display: Display = Display::default(),
        look: Look = Look::default(),
        text: Text = Text::default(),
        pen: Pen = Pen::default(),
        timing: Timing = Timing::default(),
        touch: Touch = Touch::default(),
        keyboard: Keyboard = Keyboard::default(),
        pointer: Pointer = Pointer::default(),
        power: Power = Power::default(),
        lock: Lock = Lock::default(),
        volume: Volume = Volume::default(),
        device: BTreeMap<String, Device> = BTreeMap::new(),
    }
    Display {
        scale: Option<Within<50, 800>> = None,
        rotation: Option<Rotation> = None,
        renderer: Renderer = Renderer::Auto,
        backlight: Option<PathBuf> = None,
    }
    Look {
        theme: Theme = Theme::Light,
        left_handed: bool = false,
    }
    Text {
        font: String = String::new(),
        size: Within<1000, 2400> = Within(15.0),
    }
    Timing {
        tap: Milliseconds = Within(250.0),
        between_taps: Milliseconds = Within(300.0),
        hold: Milliseconds = Within(500.0),
        slop: Within<0, 10_000> = Within(6.0),
        gesture: Milliseconds = Within(400.0),
        writing: Milliseconds = Within(700.0),
        acetate: Milliseconds = Within(800.0),
        answer: Milliseconds = Within(100.0),
        busy: Milliseconds = Within(500.0),
    }
    Pen {
        pressure: PressureCurve = PressureCurve::default(),
        button: ButtonAction = ButtonAction::Barrel,
        second_button: ButtonAction = ButtonAction::Eraser,
    }
    Touch {
        palm_rejection: bool = true,
        palm_delay: Milliseconds = Within(500.0),
    }
    Keyboard {
        layout: String = String::new(),
        variant: String = String::new(),
        options: String = String::new(),
        repeat_delay: Within<5000, 1_000_000> = Within(500.0),
        repeat_rate: Within<0, 20_000> = Within(30.0),
    }
    Pointer {
        speed: Within<-100, 100> = Within(0.0),
        tap_to_click: bool = true,
        natural_scroll: bool = true,
    }
    Power {
        button: PowerAction = PowerAction::Suspend,
        lid: PowerAction = PowerAction::Suspend,
        blank_after: Seconds = Within(300.0),
        suspend_after: Seconds = Within(0.0),
    }
    Lock {
        before_suspend: bool = true,
        when_blank: bool = false,
        command: Vec<String> = Vec::new(),
    }
    Volume {
        up: Vec<String> = Vec::new(),
        down: Vec<String> = Vec::new(),
        mute: Vec<String> = Vec::new(),
    }
    Device {
        output: Option<String> = None,
        calibration: Calibration = Calibration::default(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Renderer {
    Auto,
    Gles,
    Pixman,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ButtonAction {
    Barrel,
    Eraser,
    Scroll,
    Nothing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PowerAction {
    Nothing,
    Blank,
    Lock,
    Suspend,
    LogOut,
    PowerOff,
}

#[cfg(test)]
mod tests;
