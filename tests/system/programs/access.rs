//! Who sees which globals.

use std::os::fd::AsFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixListener;

use wayland_protocols::wp::security_context::v1::client::wp_security_context_manager_v1::WpSecurityContextManagerV1;

use super::program::Program;
use crate::harness::{Desktop, eventually};

const PRIVILEGED: [&str; 9] = [
    "ext_data_control_manager_v1",
    "ext_idle_notifier_v1",
    "ext_session_lock_manager_v1",
    "wp_security_context_manager_v1",
    "zwlr_data_control_manager_v1",
    "zwlr_layer_shell_v1",
    "zwlr_screencopy_manager_v1",
    "zwp_input_method_manager_v2",
    "zwp_virtual_keyboard_manager_v1",
];

fn list_globals(desktop: &Desktop, socket: &str) -> String {
    String::from_utf8(
        desktop.client("wayland-info").env("WAYLAND_DISPLAY", socket).output().unwrap().stdout,
    )
    .unwrap()
}

/// The globals that a plain program sees, and that are not in this output of wayland-info.
fn missing_from(desktop: &Desktop, list: &str) -> Vec<String> {
    let all = Program::of(desktop).globals.contents().clone_list().into_iter();
    let mut missing: Vec<_> = all
        .map(|global| global.interface)
        .filter(|name| !list.contains(&format!("'{name}'")))
        .collect();
    missing.sort();
    missing
}

#[test]
fn a_sandbox_sees_no_privileged_global_and_cannot_send_messages() {
    let desktop = Desktop::headless(&[]);
    let (mut engine, listener) =
        (Program::of(&desktop), UnixListener::bind(desktop.path("sandbox")).unwrap());
    let (closed, _open) = std::io::pipe().unwrap();
    engine
        .bind::<WpSecurityContextManagerV1>()
        .create_listener(listener.as_fd(), closed.as_fd(), &engine.handle(), ())
        .commit();
    engine.commit().unwrap();
    let mut hidden = [&PRIVILEGED[..], &["quire_messages_v1"]].concat();
    hidden.sort();
    assert_eq!(missing_from(&desktop, &list_globals(&desktop, "sandbox")), hidden);

    rustix::net::shutdown(&listener, rustix::net::Shutdown::Both).unwrap();
    desktop.turn_to_new_paper();
}

#[test]
fn a_document_sees_no_privileged_global() {
    let desktop = Desktop::headless(&[]);
    let script = desktop.path("lister");
    std::fs::write(&script, "#!/bin/sh\nwayland-info >~/listing && mv ~/listing ~/globals\n")
        .unwrap();
    std::fs::set_permissions(&script, PermissionsExt::from_mode(0o755)).unwrap();
    // Unconfined, so that it can leave its list in the home directory.
    let manifest = format!(
        "id = 'com.example.lister'\nname = 'Lister'\nexecutable = {script:?}\nconfined = false"
    );
    std::fs::write(desktop.path("app.toml"), manifest).unwrap();
    desktop.run(&["app", "install", "."]);
    desktop.refusal(&["ctl", "turn", &desktop.ctl(&["new", "lister"])]);
    eventually("it has made its list", || desktop.path("globals").exists());
    assert_eq!(missing_from(&desktop, &desktop.read("globals")), PRIVILEGED);
}
