//! Telling the user's service manager and session bus that there is a display.

use std::os::linux::net::SocketAddrExt;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::{SocketAddr, UnixDatagram};
use std::process::{Command, Stdio};

pub fn announce(socket: &str, x11_display: Option<&str>) {
    let display = format!("WAYLAND_DISPLAY={socket}");
    let x11_display = x11_display.map(|name| format!("DISPLAY={name}"));
    let announce = move || {
        let commands = [
            ["dbus-update-activation-environment", "--systemd", &display, "XDG_CURRENT_DESKTOP"],
            ["systemctl", "--user", "set-environment", &display],
        ];
        commands.iter().any(|[program, arguments @ ..]| {
            Command::new(program)
                .args(arguments)
                .args(&x11_display)
                .env_remove("NOTIFY_SOCKET")
                .stderr(Stdio::null())
                .status()
                .is_ok_and(|status| status.success())
        });
        // Only now, so that the services which wait for us find the display.
        notify_ready()
            .inspect_err(|error| tracing::warn!("cannot tell systemd that we are ready: {error}"))
            .ok();
    };
    std::thread::Builder::new().spawn(announce).ok();
}

fn notify_ready() -> std::io::Result<()> {
    let Some(path) = std::env::var_os("NOTIFY_SOCKET") else { return Ok(()) };
    let address = match path.as_bytes().strip_prefix(b"@") {
        Some(name) => SocketAddr::from_abstract_name(name),
        None => SocketAddr::from_pathname(&path),
    };
    UnixDatagram::unbound()?.send_to_addr(b"READY=1", &address?).map(drop)
}
