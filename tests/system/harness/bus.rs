//! A private bus, with stand-ins for logind and iio-sensor-proxy.
//!
//! Names and signatures are those of org.freedesktop.login1(5) and of the net.hadess.SensorProxy
//! reference, so a call of any other form fails here as it would there.

use std::io::{BufRead, BufReader, PipeReader};
use std::process::Stdio;
use std::sync::{Arc, Mutex, MutexGuard};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use zbus::wire::{OwnedObjectPath, Variant};
use zbus::{Connection, OwnedFd, block_on, interface};

use super::{Desktop, Process};

const MANAGER: &str = "/org/freedesktop/login1";
const SESSION: &str = "/org/freedesktop/login1/session/_37";
const SENSOR: &str = "/net/hadess/SensorProxy";

#[derive(Default)]
pub struct Record {
    pub calls: Vec<String>,
    /// What each inhibits and how, and the pipe that it lasts as long as.
    inhibitors: Vec<(String, PipeReader)>,
    orientation: String,
    pub denies: bool,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Record>>);

impl Shared {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap()
    }

    fn note(&self, call: String) -> zbus::fdo::Result<()> {
        self.record().calls.push(call);
        if self.record().denies {
            Err(zbus::fdo::Error::AccessDenied("not on this machine".into()))
        } else {
            Ok(())
        }
    }
}

struct Manager(Shared);

#[interface(name = "org.freedesktop.login1.Manager")]
impl Manager {
    fn get_session(&self, _id: &str) -> OwnedObjectPath {
        SESSION.try_into().unwrap()
    }

    fn inhibit(&self, what: &str, _who: &str, _why: &str, mode: &str) -> OwnedFd {
        let (reader, writer) = std::io::pipe().unwrap();
        self.0.record().inhibitors.push((format!("{what} {mode}"), reader));
        std::os::fd::OwnedFd::from(writer).into()
    }

    fn suspend(&self, interactive: bool) -> zbus::fdo::Result<()> {
        self.0.note(format!("Suspend {interactive}"))
    }

    fn power_off(&self, interactive: bool) -> zbus::fdo::Result<()> {
        self.0.note(format!("PowerOff {interactive}"))
    }
}

struct Session(Shared);

#[interface(name = "org.freedesktop.login1.Session")]
impl Session {
    fn set_locked_hint(&self, locked: bool) -> zbus::fdo::Result<()> {
        self.0.note(format!("SetLockedHint {locked}"))
    }

    fn set_brightness(
        &self,
        subsystem: &str,
        name: &str,
        brightness: u32,
    ) -> zbus::fdo::Result<()> {
        self.0.note(format!("SetBrightness {subsystem} {name} {brightness}"))
    }
}

struct Sensor(Shared);

#[interface(name = "net.hadess.SensorProxy")]
impl Sensor {
    fn claim_accelerometer(&self) -> zbus::fdo::Result<()> {
        self.0.note("ClaimAccelerometer".to_owned())
    }

    #[zbus(property)]
    fn has_accelerometer(&self) -> bool {
        true
    }

    #[zbus(property)]
    fn accelerometer_orientation(&self) -> String {
        self.0.record().orientation.clone()
    }
}

/// The desktop's system and session bus in one, and its address.
pub fn start_daemon(desktop: &Desktop) -> (Process, String) {
    let policy = r#"<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>"#;
    let config = format!(
        "<busconfig><listen>unix:path={}</listen>{policy}</busconfig>",
        desktop.path("bus").display()
    );
    std::fs::write(desktop.path("bus.conf"), config).unwrap();
    let daemon = desktop
        .command("dbus-daemon")
        .args(["--config-file=bus.conf", "--nofork", "--print-address"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn();
    let mut daemon = Process(daemon.expect("dbus-daemon is installed"));
    let address = BufReader::new(daemon.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (daemon, address)
}

pub struct Bus {
    connection: Connection,
    shared: Shared,
    _daemon: Process,
}

impl Bus {
    /// With logind on it.
    pub fn start(desktop: &Desktop) -> Self {
        let (daemon, address) = start_daemon(desktop);
        let shared = Shared::default();
        let builder =
            zbus::connection::Builder::address(address.as_str()).name("org.freedesktop.login1");
        let builder = builder
            .serve_at(MANAGER, Manager(shared.clone()))
            .serve_at(SESSION, Session(shared.clone()));
        Self {
            connection: block_on(builder.serve_at(SENSOR, Sensor(shared.clone())).build()).unwrap(),
            shared,
            _daemon: daemon,
        }
    }

    pub fn record(&self) -> MutexGuard<'_, Record> {
        self.shared.record()
    }

    pub fn was_called(&self, call: &str) -> bool {
        self.record().calls.iter().any(|made| made == call)
    }

    pub fn inhibitors(&self) -> Vec<String> {
        let is_held = |pipe: &PipeReader| {
            poll(&mut [PollFd::new(pipe, PollFlags::HUP)], Some(&Timespec::default())) == Ok(0)
        };
        self.record()
            .inhibitors
            .iter()
            .filter(|(_, pipe)| is_held(pipe))
            .map(|(what, _)| what.clone())
            .collect()
    }

    pub fn prepare_for_sleep(&self, start: bool) {
        block_on(self.connection.emit_signal(
            None::<&str>,
            MANAGER,
            "org.freedesktop.login1.Manager",
            "PrepareForSleep",
            &(start,),
        ))
        .unwrap();
    }

    /// Lock or Unlock.
    pub fn tell_session(&self, signal: &str) {
        block_on(self.connection.emit_signal(
            None::<&str>,
            SESSION,
            "org.freedesktop.login1.Session",
            signal,
            &(),
        ))
        .unwrap();
    }

    pub fn start_sensor(&self, orientation: &str) {
        self.record().orientation = orientation.to_owned();
        block_on(self.connection.request_name("net.hadess.SensorProxy")).unwrap();
    }

    pub fn turn(&self, orientation: &str) {
        self.record().orientation = orientation.to_owned();
        let changed = std::collections::HashMap::from([(
            "AccelerometerOrientation",
            Variant::from(orientation),
        )]);
        let body = ("net.hadess.SensorProxy", changed, Vec::<&str>::new());
        block_on(self.connection.emit_signal(
            None::<&str>,
            SENSOR,
            "org.freedesktop.DBus.Properties",
            "PropertiesChanged",
            &body,
        ))
        .unwrap();
    }
}
