//! The gallery as a screen reader finds it: over AT-SPI, on a bus of the test's own.

use std::sync::{Arc, Mutex};

use zbus::wire::OwnedObjectPath;
use zbus::{Connection, block_on, interface};

use super::{focused, status};
use crate::harness::{Desktop, bus, eventually};

/// What at-spi-bus-launcher answers, with the accessibility bus being this same one.
struct Launcher(String);

#[interface(name = "org.a11y.Bus")]
impl Launcher {
    fn get_address(&self) -> String {
        self.0.clone()
    }
}

struct Status;

#[interface(name = "org.a11y.Status")]
impl Status {
    #[zbus(property)]
    fn is_enabled(&self) -> bool {
        true
    }
}

type Reference = (String, OwnedObjectPath);

/// What at-spi2-registryd answers to an application that announces itself.
struct Registry(Arc<Mutex<Option<Reference>>>);

#[interface(name = "org.a11y.atspi.Socket")]
impl Registry {
    fn embed(&self, plug: Reference) -> (Reference,) {
        *self.0.lock().unwrap() = Some(plug);
        // It must be a unique name, and ours is the first connection to the bus.
        ((":1.0".to_owned(), ROOT.try_into().unwrap()),)
    }
}

const ROOT: &str = "/org/a11y/atspi/accessible/root";

struct Reader(Connection, Arc<Mutex<Option<Reference>>>);

impl Reader {
    fn call<T: serde::de::DeserializeOwned + zbus::wire::Type>(
        &self,
        (peer, path): &Reference,
        method: &str,
        body: &(impl serde::Serialize + zbus::wire::DynamicType),
    ) -> Option<T> {
        let (interface, member) = method.rsplit_once('.').unwrap();
        block_on(self.0.call_method(
            Some(peer.as_str()),
            path.as_str(),
            Some(interface),
            member,
            body,
        ))
        .ok()?
        .body()
        .deserialize()
        .ok()
    }

    /// Each with its role and its name.
    fn all(&self, from: &Reference) -> Vec<(String, Reference)> {
        let accessible = "org.a11y.atspi.Accessible";
        let name: Option<zbus::wire::OwnedVariant> =
            self.call(from, "org.freedesktop.DBus.Properties.Get", &(accessible, "Name"));
        let name = name.and_then(|name| String::try_from(name).ok()).unwrap_or_default();
        let number: u32 =
            self.call(from, &format!("{accessible}.GetRole"), &()).unwrap_or_default();
        let children: Vec<Reference> =
            self.call(from, &format!("{accessible}.GetChildren"), &()).unwrap_or_default();
        [(format!("{number} {name}"), from.clone())]
            .into_iter()
            .chain(children.iter().flat_map(|child| self.all(child)))
            .collect()
    }

    fn find(&self, role: u32, name: &str) -> Reference {
        let mut found = None;
        eventually(&format!("{name} is told with the role {role}"), || {
            let root = self.1.lock().unwrap().clone();
            found = root
                .iter()
                .flat_map(|root| self.all(root))
                .find(|(known, _)| *known == format!("{role} {name}"));
            found.is_some()
        });
        found.unwrap().1
    }
}

// From the enumeration AtspiRole.
const CHECK_BOX: u32 = 7;
const PASSWORD_TEXT: u32 = 40;
const PAGE_TAB: u32 = 37;
const BUTTON: u32 = 43;
const SLIDER: u32 = 51;
const ENTRY: u32 = 79;

#[test]
fn a_screen_reader_finds_reads_and_works_the_controls_of_every_process() {
    let (mut desktop, plugged) = (Desktop::prepared(), Arc::<Mutex<_>>::default());
    let (_daemon, address) = bus::start_daemon(&desktop);
    let services = zbus::connection::Builder::address(address.as_str())
        .name("org.a11y.Bus")
        .name("org.a11y.atspi.Registry")
        .serve_at("/org/a11y/bus", Launcher(address.clone()))
        .serve_at("/org/a11y/bus", Status)
        .serve_at(ROOT, Registry(plugged.clone()));
    let connection = block_on(services.build()).unwrap();
    desktop.start(&[]);
    desktop.open_example("gallery");
    let reader = Reader(connection, plugged);
    let click = |role, name| {
        assert_eq!(
            reader.call(&reader.find(role, name), "org.a11y.atspi.Action.DoAction", &(0,)),
            Some(true)
        )
    };

    reader.find(BUTTON, "Previous page");
    click(CHECK_BOX, "Check box");
    eventually("the box is ticked", || status(&desktop) == "Check box: true");
    let level = ("org.a11y.atspi.Value", "CurrentValue", zbus::wire::Variant::from(25.0));
    reader
        .call::<()>(&reader.find(SLIDER, "Level"), "org.freedesktop.DBus.Properties.Set", &level)
        .unwrap();
    eventually("the slider has moved", || status(&desktop) == "Level: 25");

    click(PAGE_TAB, "Text");
    let text = |role, name| {
        reader
            .call::<String>(&reader.find(role, name), "org.a11y.atspi.Text.GetText", &(0, -1))
            .unwrap()
    };
    assert_eq!([text(ENTRY, "Price"), text(PASSWORD_TEXT, "Secret")], ["9.50", "●●●●●●"]);
    reader
        .call::<bool>(&reader.find(ENTRY, "Age"), "org.a11y.atspi.Component.GrabFocus", &())
        .unwrap();
    eventually("the field has the focus", || focused(&desktop).as_deref() == Some("Age"));
}
