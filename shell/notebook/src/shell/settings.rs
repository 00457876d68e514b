//! The sheet of settings. Each takes effect at once, and is stored in the configuration file.

use quire_sdk::desk::session::{Order, Report, Theme};
use quire_sdk::toolkit::{Card, OptionSheet, segments, slider};
use quire_sdk::{Result, Scheme};

use super::Shell;
use super::system_menu::{ask, order};

const HANDS: [(&[[f64; 2]], &str); 3] = [
    (&[[0.0, 0.0], [0.3, 0.55], [1.0, 1.0]], "Light hand"),
    (&[[0.0, 0.0], [1.0, 1.0]], "Even hand"),
    (&[[0.0, 0.0], [0.7, 0.45], [1.0, 1.0]], "Heavy hand"),
];

pub fn open(shell: &mut Shell) -> Result<()> {
    ask(shell, &Order::Report, |shell, report| {
        let sheet = OptionSheet::new(
            shell.desk.session(),
            "Settings",
            vec![card(report), super::handwriting::card()],
        );
        shell.floats.settings = None;
        sheet.show(shell, None);
        shell.floats.settings = Some(sheet);
    })
}

fn card(report: Report) -> Card<Shell> {
    Card::new("Screen and pen", move |_, rows| {
        let (session, now) = (rows.session(), rows.session().environment());
        let theme = match now.scheme {
            Scheme::Dark => Theme::Dark,
            Scheme::EInk => Theme::EInk,
            _ => Theme::Light,
        };
        let theme = segments(
            session,
            "Theme",
            theme,
            &[(Theme::Light, "Light"), (Theme::Dark, "Dark"), (Theme::EInk, "E-ink")],
        );
        rows.row(
            "Theme",
            &theme.on_change(|shell, theme| order(shell, &Order::SetTheme(theme))).window(),
        );
        let size = slider(session, "Text size", now.font_size.round() as i32, 10..=24);
        rows.row(
            "Text size",
            &size.on_change(|shell, size| order(shell, &Order::SetTextSize(size.into()))).window(),
        );
        let hand = segments(
            session,
            "Writing hand",
            now.is_left_handed,
            &[(true, "Left"), (false, "Right")],
        );
        rows.row(
            "Writing hand",
            &hand.on_change(|shell, is_left| order(shell, &Order::SetLeftHanded(is_left))).window(),
        );
        let pressure = segments(
            session,
            "Pressure",
            report.pressure.clone(),
            &HANDS.map(|(curve, name)| (curve.to_vec(), name)),
        );
        rows.row(
            "Pressure",
            &pressure.on_change(|shell, curve| order(shell, &Order::SetPressure(curve))).window(),
        );
    })
}
