//! Calibrating the pen: a target near each corner of the screen, one after another.

use quire_sdk::desk::session::Order;
use quire_sdk::imagepoint::Point;
use quire_sdk::toolkit::{Button, Icon, Look};
use quire_sdk::{Align, Geometry, Key, Phase, Pointer, Result, Window};

use super::{Shell, placeholders, system_menu};

/// As shares of the screen's width and height.
const TARGETS: [(f64, f64); 4] = [(0.12, 0.88), (0.88, 0.88), (0.88, 0.12), (0.12, 0.12)];
const TARGET_SIDE: u32 = 24;
/// A tap further than this from the target was not aimed at it.
const FURTHEST_MISS: f64 = 90.0;

pub struct Calibration {
    screen: Window<Shell>,
    target: Window<Shell>,
    size: (f64, f64),
    /// Where each tap was aimed, and where it landed.
    taps: Vec<[[f64; 2]; 2]>,
}

impl Calibration {
    fn aim(&self) -> Point {
        let (x, y) = TARGETS[self.taps.len() % TARGETS.len()];
        Point::new((x * self.size.0).round(), (y * self.size.1).round())
    }

    fn show_target(&self) {
        let (aim, half) = (self.aim(), TARGET_SIDE as i32 / 2);
        self.target.position(aim.x as i32 - half, aim.y as i32 - half);
    }
}

pub fn begin(shell: &mut Shell) {
    let (session, theme) = (shell.desk.session(), shell.desk.session().theme());
    let target = Icon::TARGET.window(session, theme.accent).label("Target").height(TARGET_SIDE);
    let cancel = Button::text(session, "Cancel")
        .look(Look::Plain)
        .key(Key::ESCAPE)
        .on_press(|shell: &mut Shell| _ = end(shell));
    let words = placeholders::notice(
        session,
        "Calibrate the pen",
        "Hold it as you do when writing, and tap the middle of each target.",
    );
    let screen =
        session.window("calibration").background(theme.paper).on_pen(tapped).on_geometry(resized);
    screen
        .add(&session.window("targets").free().add(&target))
        .add(&words.add(&cancel.window().align(Align::Centre, Align::Fill)));
    shell.chrome.root.add(&screen);
    shell.calibration = Some(Calibration { screen, target, size: (0.0, 0.0), taps: Vec::new() });
}

fn resized(shell: &mut Shell, geometry: Geometry) {
    if let Some(calibration) = &mut shell.calibration {
        (calibration.size, calibration.taps) =
            ((geometry.width.into(), geometry.height.into()), Vec::new());
        calibration.show_target();
    }
}

fn tapped(shell: &mut Shell, pointer: Pointer) -> Result<()> {
    let Some(calibration) = &mut shell.calibration else { return Ok(()) };
    let (aim, landed) = (calibration.aim(), pointer.position);
    match pointer.phase {
        Phase::Down if aim.distance(landed) <= FURTHEST_MISS => {
            calibration.taps.push([[aim.x, aim.y], [landed.x, landed.y]])
        }
        Phase::Up if calibration.taps.len() >= TARGETS.len() => {
            let taps = end(shell);
            return system_menu::order(shell, &Order::Calibrate(taps));
        }
        Phase::Up => calibration.show_target(),
        _ => {}
    }
    Ok(())
}

fn end(shell: &mut Shell) -> Vec<[[f64; 2]; 2]> {
    shell
        .calibration
        .take()
        .inspect(|calibration| calibration.screen.extract())
        .map(|calibration| calibration.taps)
        .unwrap_or_default()
}
