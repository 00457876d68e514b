//! Quire as a window on another desktop.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{self, ConfigureWindowAux, ConnectionExt, ImageFormat};
use x11rb::protocol::xtest::ConnectionExt as _;

use crate::harness::{Desktop, Picture, Process, QUIRE, eventually};

const BLUE: [u8; 3] = [0x24, 0x56, 0xd6];

/// Runs a second Quire as a page of `outer`.
pub fn nest_in(outer: &Desktop, options: &[&str]) -> Desktop {
    let inner = outer.neighbour();
    let notebook = inner.notebook();
    outer.ctl(
        &[
            &["run", "--", QUIRE, "--socket", "second", "--notebook", notebook.to_str().unwrap()],
            options,
        ]
        .concat(),
    );
    inner.ctl(&["wait"]);
    inner
}

fn shows_exactly(outer: &Desktop, inner: &Desktop) -> bool {
    let (shown, own) =
        (outer.screenshot().part(outer.tree().of_class("program")[0].rect), inner.screenshot());
    shown == own
}

#[test]
fn quire_inside_quire_gets_pressure_tilt_eraser_touch_and_keys() {
    let outer = Desktop::headless(&[]);
    let inner = nest_in(&outer, &["--allow-input"]);
    let paper = inner.turn_to_new_paper();
    assert_eq!(outer.title(), "Quire");

    let pressure = |step: u32| 0.1 + f64::from(step) * 0.04;
    let samples: Value = (0..=20)
        .map(|step| json!([200 + step * 20, 400, step * 5, pressure(step), 30, -20]))
        .collect();
    outer.replay(&[json!({"strokes": [samples]})]);
    eventually("the stroke is stored", || inner.strokes(&paper).len() == 1);
    let stroke = inner.strokes(&paper).remove(0);
    assert_eq!(stroke.samples.len(), 21);
    assert!(
        stroke
            .pressures()
            .into_iter()
            .zip(0..)
            .all(|(got, step)| (got - pressure(step)).abs() < 1e-4),
        "{stroke:?}"
    );
    assert_eq!(stroke.samples[20][2..], [100, 58982, 30, 20]);
    eventually("the host shows the ink", || shows_exactly(&outer, &inner));
    assert!(outer.screenshot().part([190, 395, 420, 10]).ink() > 700.0);

    outer.drag("eraser", (300.0, 350.0), (300.0, 450.0));
    eventually("it is erased", || inner.strokes(&paper).is_empty());
    outer.ctl(&["key", "ctrl+z"]);
    eventually("it is back", || inner.strokes(&paper).len() == 1);

    let top = || inner.tree().of_class("paper")[0].rect[1];
    let before = top();
    outer.drag("finger", (800.0, 600.0), (800.0, 450.0));
    eventually("it scrolls", || top() == before - 150);

    outer.tap("Close");
    eventually("the page goes", || outer.title() == "Notebook");
    assert_eq!(inner.pid_of(&paper), None);
}

#[test]
fn a_nested_window_follows_its_host_s_size_and_scale() {
    for (scale, title_bar_height) in [("1.5", 72), ("2", 96)] {
        let outer = Desktop::headless(&["--scale", scale, "--size", "1320x1020"]);
        let inner = nest_in(&outer, &["--allow-input"]);
        for rotation in ["0", "90"] {
            outer.ctl(&["rotate", rotation]);
            let page = outer.tree().of_class("program")[0].rect;
            let fits =
                |own: [i64; 4]| (own[2] - page[2]).abs() <= 1 && (own[3] - page[3]).abs() <= 1;
            eventually("it fits its page", || fits(inner.tree().rect));
            assert_eq!(inner.tree().of_class("title-bar")[0].rect[3], title_bar_height);
        }
        let paper = inner.turn_to_new_paper();
        outer.drag("pen", (300.0, 700.0), (600.0, 700.0));
        eventually("the ink is under the pen", || {
            outer.screenshot().part([290, 694, 320, 12]).ink() > 800.0
        });
        assert_eq!(inner.strokes(&paper).len(), 1);
    }
}

#[test]
fn a_rotated_nested_window_inks_under_the_pen() {
    let outer = Desktop::headless(&[]);
    let inner = nest_in(&outer, &[]);
    inner.turn_to_new_paper();
    assert!(inner.refusal(&["ctl", "screenshot", "a.png"]).contains("--allow-input"));
    assert!(inner.refusal(&["ctl", "type", "a"]).contains("--allow-input"));
    for (rotation, y) in [("90", 300), ("180", 400), ("270", 500)] {
        inner.ctl(&["rotate", rotation]);
        outer.drag("pen", (400.0, y as f64), (600.0, y as f64));
        eventually("the ink is under the pen", || {
            outer.screenshot().part([390, y - 4, 220, 8]).ink() > 380.0
        });
    }
}

#[test]
fn it_runs_under_weston_and_saves_when_weston_goes() {
    let mut desktop = Desktop::prepared();
    let options = [
        "--backend=headless-backend.so",
        "--use-pixman",
        "--debug",
        "--no-config",
        "--socket=weston",
        "--width=1000",
        "--height=700",
    ];
    let weston = Process(
        desktop
            .command("weston")
            .args(options)
            .stderr(Stdio::null())
            .spawn()
            .expect("weston is installed"),
    );
    eventually("weston listens", || {
        std::os::unix::net::UnixStream::connect(desktop.path("weston")).is_ok()
    });
    desktop.start_with(
        desktop
            .quire()
            .args(["--size", "800x500", "--allow-input"])
            .env("WAYLAND_DISPLAY", "weston")
            .stderr(Stdio::null()),
    );

    let paper = desktop.turn_to_new_paper();
    desktop.tap("Blue");
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    let own = desktop.screenshot();
    assert_eq!(own.size(), (800, 500));
    eventually("weston shows the same ink", || {
        desktop
            .command("weston-screenshooter")
            .env("WAYLAND_DISPLAY", "weston")
            .env("XDG_PICTURES_DIR", desktop.path(""))
            .status()
            .unwrap();
        let files = std::fs::read_dir(desktop.path("")).unwrap().map(|file| file.unwrap().path());
        let newest =
            files.filter(|file| file.to_str().unwrap().contains("wayland-screenshot")).max();
        newest.is_some_and(|file| Picture::read(&file).count(BLUE) == own.count(BLUE))
    });

    drop(weston);
    assert!(!desktop.wait().success());
    assert_eq!((desktop.pid_of(&paper), desktop.strokes(&paper).len()), (None, 1));
}

#[test]
fn under_x11_a_mouse_draws_scrolls_and_the_window_resizes() {
    let mut desktop = Desktop::prepared();
    let options =
        ["-displayfd", "1", "-screen", "0", "1000x700x24", "-nolisten", "tcp", "-noreset"];
    let mut xvfb = Process(
        desktop
            .command("Xvfb")
            .args(options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is installed"),
    );
    let display = format!(
        ":{}",
        BufReader::new(xvfb.0.stdout.take().unwrap()).lines().next().unwrap().unwrap()
    );
    desktop.start_with(
        desktop.quire().args(["--size", "800x500", "--allow-input"]).env("DISPLAY", &display),
    );
    let paper = desktop.turn_to_new_paper();

    let (x, _) = x11rb::connect(Some(&display)).unwrap();
    let root = x.setup().roots[0].root;
    let fake = |kind, detail, at: (i16, i16)| {
        x.xtest_fake_input(kind, detail, 0, root, at.0, at.1, 0).unwrap().check().unwrap()
    };
    let click = |button| {
        [xproto::BUTTON_PRESS_EVENT, xproto::BUTTON_RELEASE_EVENT]
            .map(|kind| fake(kind, button, (0, 0)))
    };
    let shows_our_frame = |width: u16, height: u16| {
        let bytes = x
            .get_image(ImageFormat::Z_PIXMAP, root, 0, 0, width, height, !0)
            .unwrap()
            .reply()
            .unwrap()
            .data;
        let pixels =
            bytes.as_chunks().0.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect();
        Picture { width: width.into(), pixels } == desktop.screenshot()
    };

    fake(xproto::MOTION_NOTIFY_EVENT, 0, (100, 300));
    fake(xproto::BUTTON_PRESS_EVENT, 1, (0, 0));
    (1..=20).for_each(|step| fake(xproto::MOTION_NOTIFY_EVENT, 0, (100 + step * 20, 300)));
    fake(xproto::BUTTON_RELEASE_EVENT, 1, (0, 0));
    eventually("the stroke is stored", || desktop.strokes(&paper).len() == 1);
    assert!(desktop.screenshot().part([90, 295, 420, 10]).ink() > 750.0);
    eventually("X shows it", || shows_our_frame(800, 500));

    click(5);
    eventually("the wheel scrolls", || desktop.screenshot().part([90, 247, 420, 10]).ink() > 750.0);

    let window = x.query_tree(root).unwrap().reply().unwrap().children[0];
    x.configure_window(window, &ConfigureWindowAux::new().width(950).height(650))
        .unwrap()
        .check()
        .unwrap();
    eventually("it fills the larger window", || shows_our_frame(950, 650));
    desktop.quit();
}
