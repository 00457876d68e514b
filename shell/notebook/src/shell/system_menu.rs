//! The menu for the pen, the screen and the machine.

use std::time::Duration;

use quire_sdk::desk::session::{ADDRESS, Order, Report};
use quire_sdk::toolkit::{Icon, Menu};
use quire_sdk::{Error, Result};

use super::{Shell, calibration};

const TIMEOUT: Duration = Duration::from_secs(10);
const HANDS: [(&str, &[[f64; 2]]); 3] = [
    ("Light hand", &[[0.0, 0.0], [0.3, 0.55], [1.0, 1.0]]),
    ("Even hand", &[[0.0, 0.0], [1.0, 1.0]]),
    ("Heavy hand", &[[0.0, 0.0], [0.7, 0.45], [1.0, 1.0]]),
];

pub fn open(shell: &mut Shell) -> Result<()> {
    ask(shell, &Order::Report, show)
}

pub fn order(shell: &mut Shell, order: &Order) -> Result<()> {
    ask(shell, order, |_, _| {})
}

fn ask(shell: &Shell, order: &Order, then: fn(&Shell, Report)) -> Result<()> {
    shell.desk.session().send(ADDRESS, order, TIMEOUT, move |shell, report| {
        report.map(|report| then(shell, report)).map_err(|error| Error::App(error.to_string()))
    })
}

fn show(shell: &Shell, report: Report) {
    let menu = Menu::new(shell.desk.session(), "System");
    let item = |icon, text, what: Order| {
        _ = menu.item(icon, text, true, move |shell: &mut Shell| order(shell, &what))
    };
    for (name, curve) in HANDS {
        item(
            (report.pressure == curve).then_some(Icon::CHECK),
            name,
            Order::SetPressure(curve.to_vec()),
        );
    }
    if report.can_calibrate {
        menu.item(Some(Icon::TARGET), "Calibrate pen", true, calibration::begin);
    }
    menu.divider();
    if report.is_session {
        item(Some(Icon::ROTATE), "Rotate", Order::Rotate);
        if let Some(follows) = report.follows_sensor {
            item(follows.then_some(Icon::CHECK), "Rotate by itself", Order::FollowSensor(!follows));
        }
        if report.has_backlight {
            item(Some(Icon::SUN), "Brighter", Order::Brighten(true));
            item(Some(Icon::DIM), "Dimmer", Order::Brighten(false));
        }
        menu.divider();
        item(Some(Icon::LOCK), "Lock", Order::Lock);
    }
    if report.has_power {
        item(Some(Icon::MOON), "Suspend", Order::Suspend);
    }
    item(Some(Icon::LEAVE), if report.is_session { "Log out" } else { "Quit" }, Order::LogOut);
    if report.has_power {
        item(Some(Icon::POWER), "Power off", Order::PowerOff);
    }
    menu.pop_up(&shell.chrome.system.window());
}
