use quire_protocols::server::quire_windows_v1::{QuireWindowsV1, Scheme};
use quire_protocols::{CHUNK, wire_text};

use crate::config::{Look, Text, Theme};

/// What clients are told of the screen, the system font and the theme.
#[derive(Clone, Default, PartialEq)]
pub struct Environment {
    pub size: (i64, i64),
    pub scale: f64,
    pub text: Text,
    pub look: Look,
}

impl Environment {
    pub(super) fn send(&self, to: &QuireWindowsV1) {
        let Self { size: (width, height), scale, text, look } = self;
        let scheme = match look.theme {
            Theme::Light => Scheme::Light,
            Theme::Dark => Scheme::Dark,
            Theme::EInk => Scheme::EInk,
        };
        let (family, hand) = (wire_text(&text.font, CHUNK), look.left_handed.into());
        to.environment(*width as i32, *height as i32, *scale, family, text.size.0, scheme, hand);
    }
}
