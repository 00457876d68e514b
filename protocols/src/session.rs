//! What the notebook shell asks of the compositor, for its system menu. No other client may.

use serde::{Deserialize, Serialize};

use crate::Message;

/// The address of the compositor.
pub const ADDRESS: &str = "org.quire.desktop";

/// The colours of the desktop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    /// Dark ink on warm paper.
    #[default]
    Light,
    /// Pale ink on dark paper.
    Dark,
    /// Black on white, with no animation.
    EInk,
}

/// Something to do to the session.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Order {
    /// Nothing: only answer.
    Report,
    /// Turn the picture a quarter clockwise, and hold it there.
    Rotate,
    /// Follow the accelerometer, or hold the present rotation.
    FollowSensor(bool),
    /// Step the backlight up, or with `false` down.
    Brighten(bool),
    /// Store a theme.
    SetTheme(Theme),
    /// Store the size of the system font.
    SetTextSize(f64),
    /// Store the system font's family, which is empty for the default.
    SetFont(String),
    /// Store the pixels to a logical pixel, or none to follow the panel's size.
    SetScale(Option<f64>),
    /// Store which hand writes.
    SetLeftHanded(bool),
    /// Store a pressure curve.
    SetPressure(Vec<[f64; 2]>),
    /// Store a calibration of the pen last used, from where it was aimed and where it landed. The
    /// points are logical pixels from the screen's lower left.
    Calibrate(Vec<[[f64; 2]; 2]>),
    /// Lock the screen.
    Lock,
    /// Suspend the machine.
    Suspend,
    /// Save and end the desktop.
    LogOut,
    /// Save, and turn the machine off.
    PowerOff,
}

/// How things stand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// Whether this is a login session, not a window on another desktop.
    pub is_session: bool,
    /// Whether the machine can be suspended and turned off.
    pub has_power: bool,
    /// Whether there is a backlight.
    pub has_backlight: bool,
    /// Whether the picture follows the accelerometer, if there is one.
    pub follows_sensor: Option<bool>,
    /// Whether a pen has been used that can be calibrated.
    pub can_calibrate: bool,
    /// The pressure curve.
    pub pressure: Vec<[f64; 2]>,
    /// The scale that is stored.
    pub scale: Option<f64>,
}

/// Asks for a picture of the screen, once that has settled.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Capture;

/// The answer.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Captured {
    /// A PNG file.
    Bytes(serde_bytes::ByteBuf),
}

crate::messages! { Capture: "org.quire.desktop.capture" => Captured }

impl Message for Order {
    const NAME: &'static str = "org.quire.desktop.session";
    type Reply = Report;
}
