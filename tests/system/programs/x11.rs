//! X11 programs, through Xwayland.

use std::io::Read;

use rustix::process::Signal;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, CreateWindowAux, PropMode, WindowClass};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::{BLUE, GREEN, RED};
use crate::harness::{Desktop, Process, eventually, is_running, signal};

/// What the desktop gives its programs as `DISPLAY`.
fn display(desktop: &Desktop) -> String {
    let shell = desktop.tree().of_class("title")[0].pid;
    let environment = std::fs::read_to_string(format!("/proc/{shell}/environ")).unwrap();
    environment
        .split('\0')
        .find_map(|pair| pair.strip_prefix("DISPLAY="))
        .expect("Xwayland is installed")
        .to_owned()
}

fn server(desktop: &Desktop) -> Option<i32> {
    let children =
        std::fs::read_to_string(format!("/proc/{0}/task/{0}/children", desktop.pid())).unwrap();
    let is_server = |pid: &&str| {
        std::fs::read_to_string(format!("/proc/{pid}/comm")).is_ok_and(|name| name == "Xwayland\n")
    };
    children.split_whitespace().find(is_server).map(|pid| pid.parse().unwrap())
}

fn open(
    x: &RustConnection,
    [left, top, width, height]: [i16; 4],
    [red, green, blue]: [u8; 3],
    parent: Option<u32>,
    is_menu: bool,
) -> u32 {
    let (window, root) = (x.generate_id().unwrap(), x.setup().roots[0].root);
    let look = CreateWindowAux::new()
        .background_pixel(u32::from_be_bytes([0, red, green, blue]))
        .override_redirect(u32::from(is_menu));
    x.create_window(
        0,
        window,
        root,
        left,
        top,
        width as u16,
        height as u16,
        0,
        WindowClass::INPUT_OUTPUT,
        0,
        &look,
    )
    .unwrap();
    x.change_property8(PropMode::REPLACE, window, AtomEnum::WM_NAME, AtomEnum::STRING, b"Caf\xe9")
        .unwrap();
    if let Some(parent) = parent {
        x.change_property32(
            PropMode::REPLACE,
            window,
            AtomEnum::WM_TRANSIENT_FOR,
            AtomEnum::WINDOW,
            &[parent],
        )
        .unwrap();
    }
    x.map_window(window).unwrap().check().unwrap();
    window
}

fn await_writing(desktop: &Desktop) {
    eventually("it has written", || {
        desktop.screenshot().part(desktop.page()).part([0, 0, 30, 14]).ink() > 20.0
    });
}

#[test]
fn xterm_starts_the_server_takes_keys_and_pen_and_outlives_a_crash_of_it() {
    let mut desktop = Desktop::headless(&[]);
    assert_eq!(server(&desktop), None);
    for text in ["é$ one\n", "two\n"] {
        desktop.launch(&["xterm", "-T", "Old", "-e", "echo quill; exec cat >typed"]);
        desktop.await_title("Old");
        await_writing(&desktop);
        desktop.ctl(&["type", text]);
        eventually("the line is read", || desktop.read("typed") == text);
        desktop.drag("pen", desktop.on_page(3, 8), desktop.on_page(300, 8));
        let primary = || desktop.client("wl-paste").arg("--primary").output().unwrap().stdout;
        eventually("the word is selected", || primary().starts_with(b"quill"));

        signal(server(&desktop).unwrap(), Signal::KILL);
        desktop.await_title("Notebook");
    }
    desktop.launch(&["xterm", "-e", "echo quill; exec cat"]);
    await_writing(&desktop);
    desktop.tap("Close");
    desktop.await_title("Notebook");
    let server = server(&desktop).unwrap();
    desktop.quit();
    eventually("the server ends with the desktop", || !is_running(server));
}

#[test]
fn windows_dialogs_and_menus_are_placed_and_a_grab_of_the_server_holds_up_nothing() {
    let desktop = Desktop::headless(&[]);
    let (x, _) = RustConnection::connect(Some(&display(&desktop))).unwrap();
    let page = open(&x, [0, 0, 50, 50], RED, None, false);
    desktop.await_title("Café");
    let [left, top, width, height] = desktop.page();
    eventually("it fills its page", || desktop.extent_of(RED) == Some(desktop.page()));
    let place = x.get_geometry(page).unwrap().reply().unwrap();
    assert_eq!([place.x, place.y].map(i64::from), [left, top]);

    open(&x, [0, 0, 200, 100], BLUE, Some(page), false);
    let centred = [left + (width - 200) / 2, top + (height - 100) / 2, 200, 100];
    eventually("the dialog shows", || desktop.extent_of(BLUE) == Some(centred));
    open(&x, [5, 30, 60, 80], GREEN, None, true);
    eventually("the menu shows", || desktop.extent_of(GREEN) == Some([5, 30, 60, 80]));

    x.grab_server().unwrap();
    open(&x, [0, 0, 50, 50], RED, None, false);
    desktop.tap("Close");
    let paper = desktop.turn_to_new_paper();
    desktop.drag("pen", (100.0, 200.0), (300.0, 200.0));
    assert_eq!((desktop.strokes(&paper).len(), desktop.extent_of(GREEN)), (1, None));
}

#[test]
fn the_clipboard_passes_both_ways() {
    let desktop = Desktop::headless(&[]);
    let xclip = |arguments: &[&str]| {
        let mut command = desktop.command("xclip");
        command.env("DISPLAY", display(&desktop)).args(["-selection", "clipboard"]).args(arguments);
        Process(
            command
                .stdout(std::process::Stdio::piped())
                .stderr(std::process::Stdio::null())
                .spawn()
                .unwrap(),
        )
    };
    let (_owner, mut pasted) = (desktop.copy("façade"), String::new());
    xclip(&["-out"]).0.stdout.take().unwrap().read_to_string(&mut pasted).unwrap();
    assert_eq!(pasted, "façade");

    // So much is sent in parts.
    let long = "façade ".repeat(1 << 19);
    std::fs::write(desktop.path("long"), &long).unwrap();
    let owner = xclip(&["-quiet", "-in", "long"]);
    eventually("it is pasted", || desktop.paste() == long);
    drop(owner);
    let types = || desktop.client("wl-paste").arg("--list-types").output().unwrap().stdout;
    eventually("it goes with its owner", || types().is_empty());
}
