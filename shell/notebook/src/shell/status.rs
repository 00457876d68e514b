//! The time, the network and the battery, at the end of the bookshelf.

use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use quire_sdk::window::WeakWindow;
use quire_sdk::{Align, Flow, Session, Timer, Window};

use super::Shell;

/// With this set, as to `10:42`, that alone is shown, so that screenshots can be compared.
const FIXED: &str = "QUIRE_FIXED_TIME";

pub fn window(session: &Session<Shell>) -> Window<Shell> {
    let words = |class| session.window(class).text_flow(Flow::Line, Align::Max);
    let (time, machine) = (
        words("time").font(&session.theme().strong),
        words("machine").font(&session.theme().small),
    );
    let status =
        session.window("machine-status").column(2).padding(10, 0).align(Align::Fill, Align::Centre);
    status.add(&time).add(&machine.text_color(session.theme().faint));
    let timer = Rc::new(Cell::new(None));
    match std::env::var(FIXED) {
        Ok(fixed) => _ = time.text(&fixed),
        Err(_) => update(session, [time.downgrade(), machine.downgrade()], &timer),
    }
    status.hold(timer)
}

/// It wakes once a minute.
fn update(
    session: &Session<Shell>,
    windows: [WeakWindow<Shell>; 2],
    timer: &Rc<Cell<Option<Timer>>>,
) {
    let now = Timestamp::try_from(session.wall_clock())
        .unwrap_or_default()
        .to_zoned_datetime(TimeZone::system());
    let machine =
        [network(Path::new("/sys/class/net")), battery(Path::new("/sys/class/power_supply"))];
    let texts = [
        now.strftime("%H:%M").to_string(),
        machine.into_iter().flatten().collect::<Vec<_>>().join("  "),
    ];
    windows
        .iter()
        .zip(texts)
        .for_each(|(window, text)| _ = window.upgrade().map(|window| window.text(&text)));
    let (rest, itself) =
        (Duration::from_secs(60 - u64::from(now.second().unsigned_abs())), Rc::downgrade(timer));
    timer.set(Some(session.after(rest, move |shell| {
        _ = itself.upgrade().map(|timer| update(shell.desk.session(), windows, &timer))
    })));
}

fn attribute(device: &Path, name: &str) -> String {
    std::fs::read_to_string(device.join(name)).unwrap_or_default().trim().to_owned()
}

/// Bridges, tunnels and the loopback have no device, and do not count.
fn network(class: &Path) -> Option<String> {
    let real: Vec<_> = crate::apps::files_in(class)
        .into_iter()
        .filter(|link| link.join("device").exists())
        .collect();
    let up = real
        .iter()
        .filter(|link| attribute(link, "operstate") == "up")
        .map(|link| link.join("wireless").exists())
        .min();
    (!real.is_empty()).then(|| {
        up.map_or("Offline", |is_wireless| if is_wireless { "Wi-Fi" } else { "Wired" }).to_owned()
    })
}

/// A pen's own battery does not count.
fn battery(class: &Path) -> Option<String> {
    let is_ours = |supply: &std::path::PathBuf| {
        attribute(supply, "type") == "Battery" && attribute(supply, "scope") != "Device"
    };
    let batteries: Vec<_> = crate::apps::files_in(class).into_iter().filter(is_ours).collect();
    let levels: Vec<u8> = batteries
        .iter()
        .filter_map(|battery| attribute(battery, "capacity").parse().ok())
        .collect();
    let level =
        levels.iter().map(|level| usize::from(*level)).sum::<usize>().checked_div(levels.len())?;
    let is_charging = batteries.iter().any(|battery| attribute(battery, "status") == "Charging");
    Some(format!("{level}%{}", if is_charging { " charging" } else { "" }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn class(files: &[(&str, &str)]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            std::fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path().join(name), format!("{text}\n")).unwrap();
        }
        folder
    }

    #[test]
    fn only_the_machine_s_own_batteries_and_real_links_count() {
        let pen = [("wacom/type", "Battery"), ("wacom/scope", "Device"), ("wacom/capacity", "3")];
        let own = [("BAT0/type", "Battery"), ("BAT0/capacity", "84"), ("BAT0/status", "Charging")];
        assert_eq!(
            [&pen[..], &[pen, own].concat()].map(|files| battery(class(files).path())),
            [None, Some("84% charging".into())]
        );
        let links = [
            ("br0/operstate", "up"),
            ("eth0/device", ""),
            ("eth0/operstate", "down"),
            ("wlan0/device", ""),
            ("wlan0/wireless", ""),
            ("wlan0/operstate", "up"),
        ];
        assert_eq!(
            [1, 3, 6].map(|count| network(class(&links[..count]).path())),
            [None, Some("Offline".into()), Some("Wi-Fi".into())]
        );
    }
}
