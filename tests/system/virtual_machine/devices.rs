//! Input devices, made through uinput.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use evdev::uinput::VirtualDevice;
use evdev::{
    AbsInfo, AbsoluteAxisCode as Abs, AttributeSet, InputEvent, KeyCode as Key, PropType,
    RelativeAxisCode, SwitchCode, UinputAbsSetup,
};

use crate::harness::client::Client;
use crate::harness::{Desktop, eventually};

pub const KEY: u16 = 1;
pub const REL: u16 = 2;
pub const ABS: u16 = 3;
pub const SWITCH: u16 = 5;
pub const TIP: Key = Key::BTN_TOOL_PEN;
pub const ERASER: Key = Key::BTN_TOOL_RUBBER;
/// Of the pen and the touchscreen, to a pixel of the 1280 by 800 panel.
const UNITS: f64 = 20.0;

pub type At = (f64, f64);
/// The type, code and value.
type Event = (u16, u16, i32);
/// The code, least and greatest value, and resolution.
type Axis = (u16, i32, i32, i32);

pub struct Device {
    device: Option<VirtualDevice>,
    node: PathBuf,
    /// An emulated compositor is far slower than a pen, so each report waits for it.
    pacer: RefCell<Client>,
    pub is_paced: bool,
}

impl Device {
    pub fn pen(desktop: &Desktop) -> Self {
        let axes = [
            (0, 0, 25600, 80),
            (1, 0, 16000, 80),
            (0x18, 0, 4095, 0),
            (0x1a, -64, 63, 57),
            (0x1b, -64, 63, 57),
        ];
        Self::stylus(desktop, "Test pen", &axes)
    }

    /// The pen of an evemu recording, and its reports.
    pub fn recorded(desktop: &Desktop, path: &Path) -> (Self, Vec<Vec<Event>>) {
        let text = std::fs::read_to_string(path).unwrap();
        let fields = |tag| {
            text.lines().filter_map(move |line| {
                Some(line.strip_prefix(tag)?.split_whitespace().collect::<Vec<_>>())
            })
        };
        let (code, number) = (
            |text: &str| u16::from_str_radix(text, 16).unwrap(),
            |text: &str| text.parse::<i32>().unwrap(),
        );
        let axes: Vec<_> =
            fields("A:").map(|f| (code(f[0]), number(f[1]), number(f[2]), number(f[5]))).collect();
        let events: Vec<_> = fields("E:").map(|f| (code(f[1]), code(f[2]), number(f[3]))).collect();
        (
            Self::stylus(desktop, "Recorded pen", &axes),
            events.split(|event| event.0 == 0).map(<[_]>::to_vec).collect(),
        )
    }

    pub fn touchscreen(desktop: &Desktop) -> Self {
        let axes = [
            (0, 0, 25600, 80),
            (1, 0, 16000, 80),
            (0x35, 0, 25600, 80),
            (0x36, 0, 16000, 80),
            (0x2f, 0, 9, 0),
            (0x39, 0, 65535, 0),
        ];
        Self::plug(desktop, on_screen("Test touchscreen", &[Key::BTN_TOUCH], &axes))
    }

    pub fn keyboard(desktop: &Desktop) -> Self {
        Self::plug(
            desktop,
            named("Test keyboard")
                .with_keys(&(1..128).map(Key).collect::<AttributeSet<_>>())
                .unwrap(),
        )
    }

    pub fn mouse(desktop: &Desktop) -> Self {
        let axes = AttributeSet::from_iter([
            RelativeAxisCode::REL_X,
            RelativeAxisCode::REL_Y,
            RelativeAxisCode::REL_WHEEL,
        ]);
        let buttons = AttributeSet::from_iter([Key::BTN_LEFT, Key::BTN_RIGHT]);
        Self::plug(
            desktop,
            named("Test mouse").with_keys(&buttons).unwrap().with_relative_axes(&axes).unwrap(),
        )
    }

    pub fn lid(desktop: &Desktop) -> Self {
        Self::plug(
            desktop,
            named("Test lid")
                .with_switches(&AttributeSet::from_iter([SwitchCode::SW_LID]))
                .unwrap(),
        )
    }

    fn stylus(desktop: &Desktop, name: &'static str, axes: &[Axis]) -> Self {
        let mut pen = Self::plug(
            desktop,
            on_screen(
                name,
                &[Key::BTN_TOUCH, TIP, ERASER, Key::BTN_STYLUS, Key::BTN_STYLUS2],
                axes,
            ),
        );
        pen.come_and_go();
        pen
    }

    /// Until it has seen a pen leave, libinput takes any pause for that.
    pub fn come_and_go(&mut self) {
        self.report(&[(KEY, TIP.0, 1), (0, 0, 0), (KEY, TIP.0, 0)]);
    }

    pub fn unplug(&mut self) {
        self.device = None;
    }

    fn plug(desktop: &Desktop, builder: evdev::uinput::VirtualDeviceBuilder) -> Self {
        let mut device = builder.build().unwrap();
        let node = device.enumerate_dev_nodes_blocking().unwrap().next().unwrap().unwrap();
        let device = Self {
            device: Some(device),
            node,
            pacer: RefCell::new(Client::of(desktop)),
            is_paced: true,
        };
        device.wait_until_opened(desktop);
        device
    }

    pub fn is_opened(&self, desktop: &Desktop) -> bool {
        let mut files = std::fs::read_dir(format!("/proc/{}/fd", desktop.pid())).unwrap();
        files.any(|file| {
            file.and_then(|file| file.path().read_link()).is_ok_and(|target| target == self.node)
        })
    }

    pub fn wait_until_opened(&self, desktop: &Desktop) {
        eventually("the compositor opens the device", || self.is_opened(desktop));
        self.pacer.borrow_mut().commit().unwrap();
    }

    pub fn report(&mut self, events: &[Event]) {
        self.device
            .as_mut()
            .unwrap()
            .emit(
                &events
                    .iter()
                    .map(|&(kind, code, value)| InputEvent::new(kind, code, value))
                    .collect::<Vec<_>>(),
            )
            .unwrap();
        if self.is_paced {
            self.pacer.borrow_mut().catch_up();
        }
    }

    pub fn chord(&mut self, keys: &[Key]) {
        let presses = keys.iter().map(|key| (key, 1)).chain(keys.iter().rev().map(|key| (key, 0)));
        presses.for_each(|(key, value)| self.report(&[(KEY, key.0, value)]));
    }

    pub fn hover(&mut self, tool: Key, at: At) {
        self.report(&[&position([0, 1], at)[..], &[(KEY, tool.0, 1)]].concat());
    }

    /// Draws a straight line, and stays down at its end. The pressure runs between the two given.
    pub fn press_along(&mut self, tool: Key, from: At, to: At, pressure: (f64, f64)) {
        self.hover(tool, from);
        // libinput averages the last four positions, so the end is reported until it is reached.
        for share in (0..16).map(|step| (f64::from(step) / 12.0).min(1.0) + f64::from(step) * 1e-4)
        {
            let mix = |a: f64, b: f64| a + (b - a) * share;
            let force = (ABS, Abs::ABS_PRESSURE.0, (mix(pressure.0, pressure.1) * 4095.0) as i32);
            self.report(
                &[
                    &position([0, 1], (mix(from.0, to.0), mix(from.1, to.1)))[..],
                    &[force, (KEY, Key::BTN_TOUCH.0, 1)],
                ]
                .concat(),
            );
        }
    }

    pub fn lift(&mut self, tool: Key) {
        self.report(&[(ABS, Abs::ABS_PRESSURE.0, 0), (KEY, Key::BTN_TOUCH.0, 0)]);
        self.report(&[(KEY, tool.0, 0)]);
    }

    pub fn stroke(&mut self, tool: Key, from: At, to: At) {
        self.press_along(tool, from, to, (0.5, 0.5));
        self.lift(tool);
    }

    pub fn tap(&mut self, at: At) {
        self.hover(TIP, at);
        self.report(&[(ABS, Abs::ABS_PRESSURE.0, 2000), (KEY, Key::BTN_TOUCH.0, 1)]);
        self.lift(TIP);
    }

    /// Lands a finger and drags it, without lifting.
    pub fn drag(&mut self, from: At, to: At) {
        let place = |at| [position([0x35, 0x36], at), position([0, 1], at)].concat();
        self.report(
            &[&[(ABS, Abs::ABS_MT_TRACKING_ID.0, 1), (KEY, Key::BTN_TOUCH.0, 1)], &place(from)[..]]
                .concat(),
        );
        self.report(&place(to));
    }

    pub fn lift_finger(&mut self) {
        self.report(&[(ABS, Abs::ABS_MT_TRACKING_ID.0, -1), (KEY, Key::BTN_TOUCH.0, 0)]);
    }
}

fn position(codes: [u16; 2], at: At) -> [Event; 2] {
    [(ABS, codes[0], (at.0 * UNITS) as i32), (ABS, codes[1], (at.1 * UNITS) as i32)]
}

fn named(name: &'static str) -> evdev::uinput::VirtualDeviceBuilder<'static> {
    VirtualDevice::builder().unwrap().name(name)
}

fn on_screen(
    name: &'static str,
    keys: &[Key],
    axes: &[Axis],
) -> evdev::uinput::VirtualDeviceBuilder<'static> {
    let builder =
        named(name).with_keys(&keys.iter().copied().collect::<AttributeSet<_>>()).unwrap();
    let builder = builder.with_properties(&AttributeSet::from_iter([PropType::DIRECT])).unwrap();
    axes.iter().fold(builder, |builder, &(code, min, max, resolution)| {
        builder
            .with_absolute_axis(&UinputAbsSetup::new(
                Abs(code),
                AbsInfo::new(0, min, max, 0, 0, resolution),
            ))
            .unwrap()
    })
}
