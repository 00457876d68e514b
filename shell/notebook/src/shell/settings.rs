//! The sheet of settings. Each takes effect at once, and is stored in the configuration file.

use quire_sdk::desk::session::{Order, Report, Theme};
use quire_sdk::imagepoint::text::Fonts;
use quire_sdk::toolkit::{Card, OptionSheet, pop_up_choice, segments, slider};
use quire_sdk::{Result, Scheme};

use super::Shell;
use super::system_menu::{ask, order};

const HANDS: [(&[[f64; 2]], &str); 3] = [
    (&[[0.0, 0.0], [0.3, 0.55], [1.0, 1.0]], "Light hand"),
    (&[[0.0, 0.0], [1.0, 1.0]], "Even hand"),
    (&[[0.0, 0.0], [0.7, 0.45], [1.0, 1.0]], "Heavy hand"),
];
/// Of a screen on which this sheet still fits.
const LEAST_SIDE: f64 = 480.0;
const SCALES: [(Option<f64>, &str); 7] = [
    (None, "To suit the screen"),
    (Some(1.0), "100%"),
    (Some(1.25), "125%"),
    (Some(1.5), "150%"),
    (Some(2.0), "200%"),
    (Some(2.5), "250%"),
    (Some(3.0), "300%"),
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
        if report.is_session {
            let pixels = f64::from(now.size.0.min(now.size.1)) * now.scale;
            let fits =
                |(scale, _): &(Option<f64>, _)| scale.is_none_or(|it| pixels / it >= LEAST_SIDE);
            let scales = Vec::from_iter(SCALES.into_iter().filter(fits));
            let scale = pop_up_choice(session, "Scale", report.scale, &scales);
            let scale = scale.on_change(|shell, scale| order(shell, &Order::SetScale(scale)));
            rows.row("Scale", &scale.window());
        }
        let fonts = Fonts::system().ok();
        let families = fonts.iter().flat_map(Fonts::families).map(|name| (name.to_owned(), name));
        let families = Vec::from_iter([(String::new(), "Default")].into_iter().chain(families));
        let font = pop_up_choice(session, "Font", now.font_family.clone(), &families);
        rows.row(
            "Font",
            &font.on_change(|shell, font| order(shell, &Order::SetFont(font))).window(),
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
