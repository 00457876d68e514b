//! The login session: settings, logind, the accelerometer and installation.

use std::os::unix::net::UnixDatagram;

use crate::harness::bus::Bus;
use crate::harness::{Desktop, QUIRE, eventually, is_running};

const INHIBITORS: [&str; 2] = ["sleep delay", "handle-power-key:handle-lid-switch block"];

fn with_logind(config: &str) -> (Desktop, Bus) {
    let mut desktop = Desktop::prepared();
    let bus = Bus::start(&desktop);
    desktop.configure(config);
    desktop.start(&["--session"]);
    eventually("logind is asked to wait for us", || bus.inhibitors() == INHIBITORS);
    (desktop, bus)
}

fn choose(desktop: &Desktop, item: &str) {
    desktop.tap("System");
    desktop.tap(item);
}

fn size(desktop: &Desktop) -> [i64; 2] {
    let [.., width, height] = desktop.tree().rect;
    [width, height]
}

fn banner(desktop: &Desktop) -> String {
    desktop.tree().of_class("banner").iter().flat_map(|banner| banner.labels_of("label")).collect()
}

#[test]
fn settings_apply_when_saved_and_a_mistake_leaves_the_last_good_ones() {
    let mut desktop = Desktop::prepared();
    desktop.start(&["--session"]);
    let title_bar = || desktop.tree().of_class("title-bar")[0].rect[3];
    desktop.configure("\u{feff}[display]\r\nscale = 2\r\n");
    eventually("the scale changes", || title_bar() == 96);

    desktop.configure("[display]\nscale = 1\nrotaton = 90\n");
    eventually("the mistake shows", || {
        banner(&desktop).contains("config.toml, line 3: unknown field `rotaton`")
    });
    assert!(desktop.refusal(&["config"]).contains("line 3"));
    assert_eq!(title_bar(), 96);

    std::fs::write(desktop.path("new"), "[display]\nrotation = 90\n").unwrap();
    std::fs::rename(desktop.path("new"), desktop.config()).unwrap();
    eventually("it is mended", || size(&desktop) == [800, 1280] && banner(&desktop).is_empty());
}

#[test]
fn a_mistake_does_not_stop_the_desktop_from_starting() {
    assert!(banner(&Desktop::session("[pen\n")).contains("line 1"));
}

#[test]
fn the_keyboard_layout_is_that_of_the_settings() {
    let desktop = Desktop::session("[keyboard]\nlayout = \"ru,de\"\n");
    let paper = desktop.turn_to_new_paper();
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    // The key that is Cyrillic "en" here is Z in the second, Latin, layout.
    desktop.ctl(&["key", "ctrl+Cyrillic_en"]);
    assert_eq!(desktop.strokes(&paper), []);
}

#[test]
fn the_picture_follows_a_sensor_that_starts_late_until_it_is_turned_by_hand() {
    let (desktop, bus) = with_logind("");
    bus.start_sensor("left-up");
    eventually("it turns", || size(&desktop) == [800, 1280]);
    assert!(bus.was_called("ClaimAccelerometer"));
    bus.turn("normal");
    eventually("it turns back", || size(&desktop) == [1280, 800]);

    choose(&desktop, "Rotate");
    eventually("that is stored", || desktop.run(&["config"]).contains("\"rotation\": 90"));
    bus.turn("bottom-up");
    assert_eq!(size(&desktop), [800, 1280]);
    choose(&desktop, "Rotate by itself");
    eventually("it follows again", || size(&desktop) == [1280, 800]);
}

#[test]
fn sleep_waits_until_the_screen_is_locked() {
    let (desktop, bus) = with_logind("");
    desktop.ctl(&["key", "XF86PowerOff"]);
    eventually("logind is asked to suspend", || bus.was_called("Suspend false"));
    assert!(!desktop.is_locked());

    bus.prepare_for_sleep(true);
    eventually("sleep is allowed", || bus.inhibitors() == INHIBITORS[1..]);
    assert!(desktop.is_locked() && bus.was_called("SetLockedHint true"));
    bus.prepare_for_sleep(false);
    eventually("the next sleep is delayed too", || bus.inhibitors().len() == 2);
    assert!(desktop.is_locked());

    bus.tell_session("Unlock");
    eventually("logind unlocks", || bus.was_called("SetLockedHint false") && !desktop.is_locked());
    bus.tell_session("Lock");
    eventually("logind locks", || desktop.tree().of_class("lock-screen").len() == 1);
}

#[test]
fn an_idle_desktop_suspends() {
    let (_desktop, bus) = with_logind("[power]\nblank-after = 0.05\nsuspend-after = 0.5\n");
    eventually("logind is asked to suspend", || bus.was_called("Suspend false"));
}

#[test]
fn a_refusal_is_shown_and_powering_off_saves_first() {
    let (mut desktop, bus) = with_logind("");
    let paper = desktop.turn_to_new_paper();
    let pid = desktop.pid_of(&paper).unwrap();
    bus.record().denies = true;
    choose(&desktop, "Suspend");
    eventually("the refusal shows", || banner(&desktop).starts_with("cannot suspend"));

    bus.record().denies = false;
    desktop.configure("[power]\nbutton = \"power-off\"\n");
    eventually("logind is asked to power off", || {
        desktop.quire().args(["ctl", "key", "XF86PowerOff"]).output().unwrap();
        bus.was_called("PowerOff false")
    });
    assert!(!is_running(pid) && desktop.wait().success());
}

#[test]
fn the_backlight_and_volume_keys_work() {
    let (desktop, bus) =
        with_logind("[display]\nbacklight = \"panel0\"\n[volume]\nup = [\"touch\", \"louder\"]\n");
    std::fs::create_dir(desktop.path("panel0")).unwrap();
    [("brightness", "360\n"), ("max_brightness", "1440\n")].into_iter().for_each(
        |(name, level)| std::fs::write(desktop.path("panel0").join(name), level).unwrap(),
    );
    desktop.ctl(&["key", "XF86MonBrightnessUp"]);
    choose(&desktop, "Dimmer");
    eventually("both steps are set", || {
        ["490", "250"]
            .iter()
            .all(|level| bus.was_called(&format!("SetBrightness backlight panel0 {level}")))
    });
    desktop.ctl(&["key", "XF86AudioRaiseVolume"]);
    eventually("the mixer runs", || desktop.path("louder").exists());
}

#[test]
fn without_any_service_the_session_runs_and_offers_only_what_works() {
    let desktop = Desktop::session("");
    desktop.tap("System");
    let items = desktop.tree().labels_of("menu-item");
    assert!(
        items.ends_with(&["Lock".to_owned(), "Log out".to_owned()]) && banner(&desktop).is_empty(),
        "{items:?}"
    );
    desktop.ctl(&["key", "XF86PowerOff"]);
    assert!(desktop.is_locked());
}

#[test]
fn a_window_on_another_desktop_leaves_the_machine_alone() {
    let mut desktop = Desktop::prepared();
    let bus = Bus::start(&desktop);
    desktop.configure("[display]\nrotation = 90\n");
    desktop.start(&[]);
    desktop.ctl(&["key", "XF86PowerOff"]);
    assert!(!desktop.is_locked() && bus.inhibitors().is_empty() && size(&desktop) == [1280, 800]);
}

#[test]
fn the_service_manager_is_told_when_the_desktop_is_up() {
    let mut desktop = Desktop::prepared();
    let manager = UnixDatagram::bind(desktop.path("notify")).unwrap();
    desktop.start_with(
        desktop
            .quire()
            .args(["--backend", "headless", "--session"])
            .env("NOTIFY_SOCKET", desktop.path("notify")),
    );
    manager.set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    let mut message = [0; 7];
    manager.recv(&mut message).unwrap();
    assert_eq!(&message, b"READY=1");
}

#[test]
fn make_install_places_a_working_session_and_uninstall_removes_it() {
    let mut desktop = Desktop::prepared();
    let (root, built) =
        (desktop.path("staging area"), std::path::Path::new(QUIRE).parent().unwrap());
    let make = |desktop: &Desktop, goal| {
        let variables = [
            "PREFIX=/opt/q".to_owned(),
            format!("DESTDIR={}", root.display()),
            format!("BUILT={}", built.display()),
        ];
        assert!(
            desktop
                .command("make")
                .args(["-s", "-C", env!("CARGO_MANIFEST_DIR"), goal])
                .args(variables)
                .env_remove("MAKEFLAGS")
                .status()
                .unwrap()
                .success()
        );
    };
    make(&desktop, "install");
    for (file, line) in [
        ("opt/q/share/wayland-sessions/quire.desktop", "Exec=/opt/q/bin/quire-session"),
        ("opt/q/bin/quire-session", "exec \"/opt/q/bin/quire\" --backend drm"),
        ("opt/q/lib/systemd/user/quire.service", "ExecStart=/opt/q/bin/quire "),
        ("opt/q/lib/systemd/user/quire-shutdown.target", "Conflicts=graphical-session.target"),
        ("opt/q/share/xdg-desktop-portal/quire-portals.conf", "[preferred]"),
        ("opt/q/share/man/man1/quire-ctl-pen.1", "Without pauses"),
        ("opt/q/share/bash-completion/completions/quire", "--allow-input"),
        ("etc/pam.d/quire", "auth include login"),
    ] {
        assert!(std::fs::read_to_string(root.join(file)).unwrap().contains(line), "{file}");
    }
    let mut installed = desktop.command(root.join("opt/q/bin/quire").to_str().unwrap());
    desktop.start_with(installed.args([
        "--backend",
        "headless",
        "--socket",
        "first",
        "--notebook",
        "installed",
    ]));
    desktop.turn_to_new_paper();
    desktop.quit();

    make(&desktop, "uninstall");
    assert_eq!(
        desktop.command("find").arg(&root).args(["-type", "f"]).output().unwrap().stdout,
        b""
    );
}

#[test]
fn the_scale_is_chosen_in_the_settings_and_stored() {
    let desktop = Desktop::session("");
    desktop.taps("Settings,Scale");
    assert!(desktop.tree().find("200%").is_none());
    desktop.tap("125%");
    eventually("it is stored", || desktop.run(&["config"]).contains("\"scale\": 1.25"));
    assert_eq!(desktop.tree().of_class("title-bar")[0].rect[3], 60);
}
