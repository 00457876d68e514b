//! logind and iio-sensor-proxy, on threads of their own.

use std::sync::mpsc;

use calloop::channel::Sender;
use futures_lite::StreamExt;
use zbus::proxy::{Builder, CacheProperties};
use zbus::wire::OwnedObjectPath;
use zbus::{Connection, OwnedFd, Proxy, block_on};

use super::Backlight;
use crate::mode::Rotation;

const LOGIND: &str = "org.freedesktop.login1";
const SENSORS: &str = "net.hadess.SensorProxy";

pub enum BusEvent {
    /// logind has answered.
    Ready,
    /// The machine will sleep once [`Request::AllowSleep`] is sent.
    Sleeping,
    Woken,
    Lock,
    Unlock,
    /// `None` while the device lies flat.
    Orientation(Option<Rotation>),
    Failed(String),
}

pub enum Request {
    Suspend,
    /// Dropping the sender says that it is done.
    PowerOff(mpsc::Sender<()>),
    AllowSleep,
    DelaySleep,
    SetLocked(bool),
    Brighten(Backlight, bool),
}

pub struct Bus(mpsc::Sender<Request>);

impl Bus {
    pub fn start(events: Sender<BusEvent>) -> std::io::Result<Self> {
        let (requests, inbox) = mpsc::channel();
        let sensor_events = events.clone();
        std::thread::Builder::new()
            .name("logind".to_owned())
            .spawn(move || serve(&inbox, &events))?;
        spawn("sensor", move || block_on(follow_sensor(&sensor_events)))?;
        Ok(Self(requests))
    }

    pub fn ask(&self, request: Request) {
        self.0.send(request).ok();
    }
}

fn spawn(
    name: &'static str,
    work: impl FnOnce() -> zbus::Result<()> + Send + 'static,
) -> std::io::Result<()> {
    let run = move || work().inspect_err(|error| tracing::info!("doing without {name}: {error}"));
    std::thread::Builder::new().name(name.to_owned()).spawn(run).map(drop)
}

async fn proxy(
    connection: &Connection,
    service: &'static str,
    path: &str,
    interface: &'static str,
    cache: CacheProperties,
) -> zbus::Result<Proxy<'static>> {
    Builder::new(connection)
        .destination(service)
        .path(path.to_owned())
        .interface(interface)
        .cache_properties(cache)
        .build()
        .await
}

struct Logind {
    manager: Proxy<'static>,
    /// Absent when we were not started from a login.
    session: Option<Proxy<'static>>,
    _keys: Option<OwnedFd>,
    sleep_delay: Option<OwnedFd>,
}

impl Logind {
    async fn connect(events: &Sender<BusEvent>) -> zbus::Result<Self> {
        let connection = Connection::system().await?;
        let at = async |path: &str, interface| {
            proxy(&connection, LOGIND, path, interface, CacheProperties::No).await
        };
        let manager = at("/org/freedesktop/login1", "org.freedesktop.login1.Manager").await?;
        // "auto" also finds the session of a user service, and gives the path that signals come from.
        let id = std::env::var("XDG_SESSION_ID").unwrap_or("auto".to_owned());
        let session = match manager.call::<_, _, OwnedObjectPath>("GetSession", &(id,)).await {
            Ok(path) => Some(at(path.as_str(), "org.freedesktop.login1.Session").await?),
            Err(_) => None,
        };
        let mut signals = manager.receive_signal("PrepareForSleep").await?.boxed();
        if let Some(session) = &session {
            signals = signals.or(session.receive_all_signals().await?).boxed();
        }
        let mut logind = Self { manager, session, _keys: None, sleep_delay: None };
        logind.sleep_delay = Some(logind.delay_sleep().await?);
        logind._keys = logind
            .inhibit("handle-power-key:handle-lid-switch", "Quire handles them itself", "block")
            .await
            .ok();

        let events = events.clone();
        spawn("logind signals", move || {
            block_on(
                signals.filter_map(|signal| hear(&signal)).for_each(|event| _ = events.send(event)),
            );
            Ok(())
        })?;
        Ok(logind)
    }

    async fn inhibit(&self, what: &str, why: &str, mode: &str) -> zbus::Result<OwnedFd> {
        self.manager.call("Inhibit", &(what, "Quire", why, mode)).await
    }

    async fn delay_sleep(&self) -> zbus::Result<OwnedFd> {
        self.inhibit("sleep", "The screen must be locked first", "delay").await
    }

    async fn obey(&mut self, request: &Request) -> anyhow::Result<()> {
        let explained =
            |action: &'static str| move |error| anyhow::anyhow!("cannot {action}: {error}");
        match (request, &self.session) {
            (Request::Suspend, _) => {
                self.manager.call("Suspend", &(false,)).await.map_err(explained("suspend"))?
            }
            (Request::PowerOff(_), _) => {
                self.manager.call("PowerOff", &(false,)).await.map_err(explained("power off"))?
            }
            (Request::AllowSleep, _) => self.sleep_delay = None,
            (Request::DelaySleep, _) => self.sleep_delay = self.delay_sleep().await.ok(),
            (Request::SetLocked(is_locked), Some(session)) => {
                _ = session.call_method("SetLockedHint", &(is_locked,)).await
            }
            (Request::Brighten(backlight, is_up), Some(session)) => {
                let level = backlight.next_level(*is_up)?;
                session
                    .call("SetBrightness", &("backlight", backlight.name(), level))
                    .await
                    .map_err(explained("set the brightness"))?
            }
            (other, None) => obey_alone(other)?,
        }
        Ok(())
    }
}

fn obey_alone(request: &Request) -> anyhow::Result<()> {
    match request {
        Request::Brighten(backlight, is_up) => backlight.set_level(backlight.next_level(*is_up)?),
        _ => Ok(()),
    }
}

fn hear(signal: &zbus::Message) -> Option<BusEvent> {
    match signal.header().member()?.as_str() {
        "PrepareForSleep" if signal.body().deserialize().ok()? => Some(BusEvent::Sleeping),
        "PrepareForSleep" => Some(BusEvent::Woken),
        "Lock" => Some(BusEvent::Lock),
        "Unlock" => Some(BusEvent::Unlock),
        _ => None,
    }
}

fn serve(requests: &mpsc::Receiver<Request>, events: &Sender<BusEvent>) {
    let logind = block_on(Logind::connect(events))
        .inspect_err(|error| tracing::info!("doing without logind: {error}"));
    let mut logind = logind.inspect(|_| _ = events.send(BusEvent::Ready)).ok();
    for request in requests {
        let outcome = logind
            .as_mut()
            .map_or_else(|| obey_alone(&request), |logind| block_on(logind.obey(&request)));
        match (outcome, request) {
            // The desktop has ended by now.
            (Err(error), Request::PowerOff(_done)) => eprintln!("quire: {error:#}"),
            (Err(error), _) => _ = events.send(BusEvent::Failed(format!("{error:#}"))),
            (Ok(()), _) => {}
        }
    }
}

/// The service may start after us, or start again, and forgets our claim when it does.
async fn follow_sensor(events: &Sender<BusEvent>) -> zbus::Result<()> {
    let (connection, path) = (Connection::system().await?, "/net/hadess/SensorProxy");
    let sensor = proxy(&connection, SENSORS, path, SENSORS, CacheProperties::No).await?;
    let properties =
        proxy(&connection, SENSORS, path, "org.freedesktop.DBus.Properties", CacheProperties::No)
            .await?;
    let owners = sensor.receive_owner_changed().await?.map(|_| true);
    let changes = properties.receive_signal("PropertiesChanged").await?.map(|_| false);
    let mut news = std::pin::pin!(futures_lite::stream::once(true).chain(owners.or(changes)));
    while let Some(is_new_owner) = news.next().await {
        if is_new_owner && sensor.call_method("ClaimAccelerometer", &()).await.is_err() {
            continue;
        }
        if let (Ok(true), Ok(edge)) = (
            sensor.get_property("HasAccelerometer").await,
            sensor.get_property::<String>("AccelerometerOrientation").await,
        ) {
            events.send(BusEvent::Orientation(Rotation::for_edge_up(&edge))).ok();
        }
    }
    Ok(())
}
