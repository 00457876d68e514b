//! The menu for the screen and the machine.

use std::time::Duration;

use quire_sdk::desk::session::{ADDRESS, Order, Report};
use quire_sdk::toolkit::{Action, Icon, Menu, Note};
use quire_sdk::window::Placement;
use quire_sdk::{Error, Result};

use super::pages::Page;
use super::{Shell, calibration};

const TIMEOUT: Duration = Duration::from_secs(10);

pub fn open(shell: &mut Shell) -> Result<()> {
    ask(shell, &Order::Report, show)
}

pub fn order(shell: &mut Shell, order: &Order) -> Result<()> {
    ask(shell, order, |_, _| {})
}

pub fn ask(shell: &Shell, order: &Order, then: fn(&mut Shell, Report)) -> Result<()> {
    shell.desk.session().send(ADDRESS, order, TIMEOUT, move |shell, report| {
        report.map(|report| then(shell, report)).map_err(Error::from)
    })
}

/// Asks first where that would lose something.
fn choose(shell: &mut Shell, what: &Order) -> Result<()> {
    let unsaved = shell.processes.unsaved().pop();
    let Some(id) = unsaved.filter(|_| matches!(what, Order::LogOut | Order::PowerOff)) else {
        return order(shell, what);
    };
    let (page, what) = (Page::Document(id), what.clone());
    let text = format!("The disk refuses the last changes to “{}”.", shell.pages.title(&page));
    Note::new(shell.desk.session(), "Not all is saved", &text)
        .button("Lose them", move |shell| order(shell, &what))
        .cancel("Stay")
        .show();
    Ok(())
}

fn show(shell: &mut Shell, report: Report) {
    let Report { is_session, has_power, has_backlight, follows_sensor, can_calibrate, .. } = report;
    let item =
        |icon, name, what: Order| Action::new(name, move |shell| choose(shell, &what)).icon(icon);
    let follows = follows_sensor == Some(true);
    let screen = [
        (can_calibrate, Action::new("Calibrate pen", calibration::begin).icon(Icon::TARGET)),
        (is_session, item(Icon::ROTATE, "Rotate", Order::Rotate)),
        (
            is_session && follows_sensor.is_some(),
            item(Icon::CHECK, "Rotate by itself", Order::FollowSensor(!follows))
                .checked_when(move |_| follows),
        ),
        (is_session && has_backlight, item(Icon::SUN, "Brighter", Order::Brighten(true))),
        (is_session && has_backlight, item(Icon::DIM, "Dimmer", Order::Brighten(false))),
    ];
    let machine = [
        (is_session, item(Icon::LOCK, "Lock", Order::Lock)),
        (has_power, item(Icon::MOON, "Suspend", Order::Suspend)),
        (true, item(Icon::LEAVE, if is_session { "Log out" } else { "Quit" }, Order::LogOut)),
        (has_power, item(Icon::POWER, "Power off", Order::PowerOff)),
    ];
    let menu = [&screen[..], &machine].into_iter().fold(Menu::new("System"), |menu, group| {
        group
            .iter()
            .filter(|(is_offered, _)| *is_offered)
            .fold(menu.divider(), |menu, (_, action)| menu.action(action.clone()))
    });
    menu.pop_up(shell.desk.session(), shell, &shell.chrome.system.window(), Placement::Below);
}
