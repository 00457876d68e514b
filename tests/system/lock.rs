//! The lock screen. Passwords are checked in the virtual machine, which has an account for it.

use rustix::process::Signal;
use wayland_client::protocol::{wl_compositor::WlCompositor, wl_output::WlOutput};
use wayland_protocols::ext::session_lock::v1::client::ext_session_lock_manager_v1::ExtSessionLockManagerV1;
use wayland_protocols::ext::session_lock::v1::client::ext_session_lock_surface_v1 as lock_surface;
use wayland_protocols::ext::session_lock::v1::client::ext_session_lock_v1::{
    Event, ExtSessionLockV1,
};

use crate::harness::client::Client;
use crate::harness::{Desktop, eventually, signal};

fn ask_for_lock(client: &Client) -> ExtSessionLockV1 {
    client
        .globals
        .bind::<ExtSessionLockManagerV1, _, _>(&client.handle(), 1..=1, ())
        .unwrap()
        .lock(&client.handle(), ())
}

fn locker(desktop: &Desktop) -> i32 {
    let mut pid = None;
    eventually("a lock screen shows", || {
        pid = desktop.tree().of_class("lock-screen").first().map(|screen| screen.pid);
        pid.is_some()
    });
    pid.unwrap()
}

#[test]
fn nothing_of_the_notebook_shows_or_takes_input_even_when_the_locker_dies() {
    let desktop = Desktop::session("");
    let paper = desktop.turn_to_new_paper();
    desktop.tap("Red");
    desktop.drag("pen", (100.0, 200.0), (300.0, 200.0));
    desktop.tap("Options");
    desktop.ctl(&["key", "super+l"]);
    for _ in 0..2 {
        let pid = locker(&desktop);
        signal(pid, Signal::KILL);
        desktop.drag("pen", (100.0, 300.0), (300.0, 300.0));
        desktop.ctl(&["key", "ctrl+z"]);
        assert_eq!(
            desktop.screenshot().part([0, 0, 400, 400]).count([0xeb, 0xe7, 0xde]),
            400 * 400
        );
        eventually("another locker runs", || locker(&desktop) != pid);
    }
    assert_eq!(desktop.strokes(&paper).len(), 1);
}

#[test]
fn a_password_can_be_entered_by_pen_finger_or_keyboard() {
    let desktop = Desktop::session("[lock]\ncommand = [\"no-such-locker\"]\n");
    desktop.tap("System");
    desktop.tap("Lock");
    locker(&desktop);
    ["Shift", "Q", "w", "#+=", "~", "äéñ", "ß", "Backspace"]
        .into_iter()
        .for_each(|key| desktop.tap(key));
    let key = desktop.tree().labelled("é").centre();
    desktop.drag("finger", key, key);
    let by_screen = desktop.screenshot();
    desktop.ctl(&["key", "Escape"]);
    assert!(desktop.screenshot().differences(&by_screen) > 0);
    desktop.ctl(&["type", "Qw~é"]);
    assert_eq!(desktop.screenshot().differences(&by_screen), 0);
}

#[test]
fn another_program_can_lock_and_only_it_can_unlock() {
    let desktop = Desktop::headless(&[]);
    let (mut holder, mut intruder) = (Client::of(&desktop), Client::of(&desktop));
    let (lock, handle) = (ask_for_lock(&holder), holder.handle());
    let surface = holder
        .globals
        .bind::<WlCompositor, _, _>(&handle, 1..=1, ())
        .unwrap()
        .create_surface(&handle, ());
    lock.get_lock_surface(
        &surface,
        &holder.globals.bind::<WlOutput, _, _>(&handle, 1..=1, ()).unwrap(),
        &handle,
        (),
    );
    assert!(matches!(holder.expect()[..], [Event::Locked]));
    assert!(matches!(
        holder.expect()[..],
        [lock_surface::Event::Configure { width: 1280, height: 800, .. }]
    ));

    let refused = ask_for_lock(&intruder);
    assert!(matches!(intruder.expect()[..], [Event::Finished]));
    refused.unlock_and_destroy();
    assert!(intruder.commit().is_err() && desktop.is_locked());

    lock.unlock_and_destroy();
    holder.commit().unwrap();
    assert!(!desktop.is_locked());
}

#[test]
fn when_another_program_s_lock_dies_ours_takes_over() {
    let desktop = Desktop::headless(&[]);
    let mut holder = Client::of(&desktop);
    ask_for_lock(&holder);
    holder.expect::<Event>();
    drop(holder);
    let mut successor = Client::of(&desktop);
    ask_for_lock(&successor);
    assert!(matches!(successor.expect()[..], [Event::Finished]));
    locker(&desktop);
}
