//! A day on a tablet: DRM, libinput, libseat and PAM, in the guest that `make test-vm` boots.

mod devices;
mod machine;

use std::os::unix::process::CommandExt;

use devices::{ABS, At, Device, ERASER, KEY, REL, SWITCH, TIP};
use evdev::KeyCode as Key;
use machine::Machine;
use rustix::process::Signal;

use crate::harness::{Desktop, Picture, eventually, sample, signal};

/// The account that `tests/vm/init` makes. Its password is "Ink 7".
const USER: u32 = 1000;
/// libinput stamps events with the real time, so this has to be waited out.
const PALM_DELAY: std::time::Duration = std::time::Duration::from_millis(500);

#[test]
#[ignore = "runs in the guest of `make test-vm`"]
fn with_pixman() {
    day("pixman");
}

#[test]
#[ignore = "runs in the guest of `make test-vm`"]
fn with_gles() {
    day("gles");
}

struct Tablet {
    renderer: &'static str,
    desktop: Desktop,
    machine: Machine,
    pen: Device,
    glass: Device,
    paper: String,
    /// Clockwise.
    quarter_turns: usize,
}

fn day(renderer: &'static str) {
    let (machine, mut desktop) = (Machine::connect(), Desktop::prepared());
    // Without a GPU, the default is pixman.
    desktop.configure(if renderer == "gles" { "[display]\nrenderer = \"gles\"\n" } else { "" });
    ["", ".config", ".config/quire"].into_iter().for_each(|folder| {
        std::os::unix::fs::chown(desktop.path(folder), Some(USER), Some(USER)).unwrap()
    });
    std::fs::create_dir(desktop.notebook()).unwrap();
    std::fs::write(desktop.notebook().join("notebook.json"), r#"{"format": 1}"#).unwrap();
    std::os::unix::fs::chown(desktop.notebook(), Some(USER), Some(USER)).unwrap();
    let mut quire = desktop.quire();
    desktop.spawn(quire.arg("--allow-input").env("XDG_VTNR", "1").uid(USER).gid(USER));
    eventually("the desktop is up", || {
        desktop.quire().args(["ctl", "wait"]).status().unwrap().success()
    });

    let (pen, glass) = (Device::pen(&desktop), Device::touchscreen(&desktop));
    let mut tablet =
        Tablet { renderer, desktop, machine, pen, glass, paper: String::new(), quarter_turns: 0 };
    type Step = fn(&mut Tablet);
    let steps: [(&str, Step); 12] = [
        ("start", |_| {}),
        ("write", Tablet::write_and_erase),
        ("palm", Tablet::rest_a_palm),
        ("rotate", Tablet::rotate),
        ("mirror", Tablet::mirror),
        ("unplug", Tablet::unplug),
        ("console", Tablet::switch_console),
        ("upright", Tablet::turn_upright),
        ("recording", Tablet::replay_recording),
        ("mouse", Tablet::use_mouse_and_keyboard),
        ("lock", Tablet::lock_and_unlock),
        ("calibrate", Tablet::calibrate),
    ];
    for (name, step) in steps {
        step(&mut tablet);
        tablet.look(name);
        println!("{renderer}: {name}");
    }
    tablet.tap("System");
    let at = tablet.on_panel(tablet.desktop.tree().labelled("Log out").centre());
    tablet.pen.tap(at);
    assert!(tablet.desktop.wait().success());
}

impl Tablet {
    fn on_panel(&self, (x, y): At) -> At {
        [(x, y), (1280.0 - y, x), (1280.0 - x, 800.0 - y), (y, 800.0 - x)][self.quarter_turns]
    }

    fn tap(&mut self, label: &str) {
        let at = self.on_panel(self.desktop.tree().labelled(label).centre());
        self.pen.tap(at);
    }

    /// QEMU's picture of the panel, once it is the compositor's own frame, turned.
    fn look(&mut self, name: &str) -> Picture {
        let mut screen = None;
        eventually(&format!("the panel shows the frame after {name}"), || {
            let frame = (0..self.quarter_turns)
                .fold(self.desktop.screenshot(), |picture, _| picture.turned());
            *screen.insert(self.machine.screen(0, &format!("{}-{name}", self.renderer))) == frame
        });
        screen.unwrap()
    }

    fn expect_strokes(&self, count: usize) {
        eventually(&format!("{count} strokes are stored"), || {
            self.desktop.strokes(&self.paper).len() == count
        });
    }

    /// Writes a level line on the panel, and finds it there and in the journal.
    fn write_at(&mut self, y: f64) {
        let count = self.desktop.strokes(&self.paper).len();
        self.pen.stroke(TIP, (300.0, y), (700.0, y));
        self.expect_strokes(count + 1);
        assert!(self.look("ink").part([295, y as i64 - 3, 410, 6]).ink() > 700.0);
    }

    fn scrolled(&self) -> i64 {
        let tree = self.desktop.tree();
        tree.of_class("scroll-window")[0].rect[1] - tree.of_class("paper")[0].rect[1]
    }

    fn scroll_by_finger(&mut self, distance: i64) {
        let (before, from, to) = (
            self.scrolled(),
            self.on_panel((400.0, 500.0)),
            self.on_panel((400.0, 500.0 - distance as f64)),
        );
        std::thread::sleep(PALM_DELAY);
        self.glass.drag(from, to);
        // A finger that lifts on the move throws the page.
        std::thread::sleep(std::time::Duration::from_millis(300));
        self.glass.lift_finger();
        assert_eq!(self.scrolled(), before + distance);
    }

    fn write_and_erase(&mut self) {
        let maps = std::fs::read_to_string(format!("/proc/{}/maps", self.desktop.pid())).unwrap();
        assert!(
            self.renderer == "pixman" || maps.contains("_dri.so") || maps.contains("libgallium")
        );
        self.tap("Create");
        self.tap("Paper");
        self.desktop.ctl(&["wait"]);
        self.paper = self.desktop.list()[0]["id"].as_str().unwrap().to_owned();

        self.pen.press_along(TIP, (100.0, 200.0), (700.0, 200.0), (0.1, 0.95));
        assert!(self.look("live").part([90, 195, 620, 10]).ink() > 900.0);
        self.pen.lift(TIP);
        self.expect_strokes(1);
        let (pressures, screen) =
            (self.desktop.strokes(&self.paper)[0].pressures(), self.look("pressure"));
        assert!(pressures[0] < 0.15 && pressures[pressures.len() - 1] > 0.9, "{pressures:?}");
        assert!(
            screen.part([590, 195, 100, 10]).ink() > 1.8 * screen.part([110, 195, 100, 10]).ink()
        );

        self.write_at(260.0);
        self.pen.stroke(ERASER, (500.0, 235.0), (500.0, 290.0));
        self.expect_strokes(1);
        assert_eq!(self.look("erased").part([290, 250, 420, 20]).ink(), 0.0);

        self.pen.hover(TIP, (900.0, 610.0));
        assert!(self.look("hover").part([895, 605, 10, 10]).ink() > 5.0);
        let frames = self.desktop.stats()["frames"].clone();
        (0..8).for_each(|step| self.pen.hover(TIP, (900.0 + f64::from(step % 2) * 0.6, 610.0)));
        assert_eq!(self.desktop.stats()["frames"], frames);
        self.pen.lift(TIP);
    }

    fn rest_a_palm(&mut self) {
        self.scroll_by_finger(32);
        self.pen.hover(TIP, (300.0, 300.0));
        self.glass.drag((900.0, 600.0), (900.0, 400.0));
        self.glass.lift_finger();
        self.pen.lift(TIP);
        assert_eq!(self.scrolled(), 32);

        // Unpaced, so that the hand and the pen come as close together as they do outside an emulator.
        std::thread::sleep(PALM_DELAY);
        self.glass.is_paced = false;
        self.glass.drag((900.0, 600.0), (900.0, 400.0));
        self.glass.is_paced = true;
        self.write_at(300.0);
        self.glass.lift_finger();
        assert_eq!(self.scrolled(), 32);
    }

    fn rotate_once(&mut self) {
        self.tap("System");
        self.tap("Rotate");
        self.quarter_turns = (self.quarter_turns + 1) % 4;
    }

    /// At each rotation: the tip, whose x alone changes; its tilt; the eraser; and a finger.
    fn check_rotation(&mut self) {
        self.pen.report(&[(ABS, 0x1a, 30)]);
        self.write_at(420.0);
        self.pen.report(&[(ABS, 0x1a, 0)]);
        let strokes = self.desktop.strokes(&self.paper);
        let tilt = strokes.last().unwrap().samples.last().map(|sample| [sample[4], sample[5]]);
        assert_eq!(tilt, Some([[30, 0], [0, 30], [-30, 0], [0, -30]][self.quarter_turns]));
        self.pen.stroke(ERASER, (330.0, 405.0), (330.0, 435.0));
        self.expect_strokes(strokes.len() - 1);
        self.scroll_by_finger(32);
    }

    fn rotate(&mut self) {
        self.rotate_once();
        self.check_rotation();
    }

    fn turn_upright(&mut self) {
        for _ in 0..2 {
            self.rotate();
        }
        self.rotate_once();
    }

    fn mirror(&mut self) {
        self.machine.plug_second_screen(true);
        let name = format!("{}-second-screen", self.renderer);
        eventually("the second screen shows the picture upright between bars", || {
            let mirror = self.machine.screen(1, &name);
            let (width, height) = mirror.size();
            let bar = (width as i64 - height as i64 * 800 / 1280) / 2;
            let paper = mirror.part([bar + 20, 300, 10, 2]).count([0xfd, 0xfc, 0xf8]);
            let title = mirror.part([width as i64 / 2 - 40, 10, 60, 25]).ink();
            paper > 0
                && title > 20.0
                && mirror.part([0, 0, bar, height as i64]).count([0; 3]) == bar as usize * height
        });
        let before = self.machine.screen(1, &name);
        self.write_at(500.0);
        eventually("the mirror shows the ink", || {
            self.machine.screen(1, &name).differences(&before) > 200
        });
        self.machine.plug_second_screen(false);
        eventually("the second screen goes dark", || !self.machine.is_lit(2));
    }

    fn unplug(&mut self) {
        let count = self.desktop.strokes(&self.paper).len();
        self.pen.press_along(TIP, (300.0, 560.0), (700.0, 560.0), (0.5, 0.5));
        self.pen.unplug();
        self.expect_strokes(count + 1);
        assert!(self.look("unplugged").part([295, 557, 410, 6]).ink() > 700.0);

        std::thread::sleep(PALM_DELAY);
        self.glass.drag((600.0, 400.0), (600.0, 400.0));
        self.glass.unplug();
        self.glass = Device::touchscreen(&self.desktop);
        self.scroll_by_finger(32);
        self.pen = Device::pen(&self.desktop);
        self.write_at(600.0);
    }

    fn switch_console(&mut self) {
        let mut keyboard = Device::keyboard(&self.desktop);
        keyboard.chord(&[Key::KEY_LEFTCTRL, Key::KEY_LEFTALT, Key::KEY_F2]);
        eventually("the second console shows", || {
            self.machine.console() == "tty2" && !self.pen.is_opened(&self.desktop)
        });
        let count = self.desktop.strokes(&self.paper).len();
        self.pen.stroke(TIP, (300.0, 640.0), (700.0, 640.0));
        self.machine.return_to_first_console();
        self.pen.wait_until_opened(&self.desktop);
        self.pen.come_and_go();
        self.look("returned");
        std::thread::sleep(PALM_DELAY);
        self.write_at(680.0);
        self.expect_strokes(count + 1);
    }

    fn replay_recording(&mut self) {
        let Some(path) = sample("files/evdev/evemu/Wacom_Cintiq_13HD_touch_Pen.events") else {
            return;
        };
        self.paper = self.desktop.turn_to_new_paper();
        let (mut pen, reports) = Device::recorded(&self.desktop, &path);
        reports.iter().for_each(|report| pen.report(report));
        self.expect_strokes(2);
        let through_libinput = self.desktop.strokes(&self.paper);

        self.paper = self.desktop.turn_to_new_paper();
        self.desktop.ctl(&["pen", path.to_str().unwrap(), "--fast"]);
        for (real, replayed) in through_libinput.iter().zip(self.desktop.strokes(&self.paper)) {
            let [a, b] = [real, &replayed].map(|stroke| stroke.samples[0]);
            assert!((a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < 4 * 256, "{a:?} {b:?}");
        }
    }

    fn use_mouse_and_keyboard(&mut self) {
        self.paper = self.desktop.turn_to_new_paper();
        let (mut mouse, mut keyboard) =
            (Device::mouse(&self.desktop), Device::keyboard(&self.desktop));
        mouse.report(&[(REL, 0, 1)]);
        assert!(self.look("cursor").part([636, 396, 20, 24]).ink() > 60.0);
        for _ in 0..3 {
            mouse.report(&[(KEY, Key::BTN_LEFT.0, 1)]);
            (0..4).for_each(|_| mouse.report(&[(REL, 0, 20), (REL, 1, 5)]));
            mouse.report(&[(KEY, Key::BTN_LEFT.0, 0)]);
            // Or libinput takes the next press for the button's bouncing.
            self.desktop.ctl(&["wait"]);
        }
        self.expect_strokes(3);
        mouse.report(&[(REL, 8, -1)]);
        assert_eq!(self.scrolled(), 48);

        [Key::KEY_LEFTCTRL, Key::KEY_Z]
            .into_iter()
            .for_each(|key| keyboard.report(&[(KEY, key.0, 1)]));
        self.expect_strokes(0);
    }

    fn lock_and_unlock(&mut self) {
        let locker = |tablet: &Self| {
            tablet.desktop.tree().of_class("lock-screen").first().map(|screen| screen.pid)
        };
        let mut lid = Device::lid(&self.desktop);
        lid.report(&[(SWITCH, 0, 1)]);
        eventually("it locks and goes dark", || !self.machine.is_lit(1) && locker(self).is_some());
        lid.report(&[(SWITCH, 0, 0)]);
        self.look("locked");

        let first = locker(self).unwrap();
        signal(first, Signal::KILL);
        eventually("another locker runs", || locker(self).is_some_and(|pid| pid != first));
        ["x", "Unlock"].into_iter().for_each(|key| self.tap(key));
        eventually("a wrong password is refused", || {
            self.desktop.tree().labels_of("message") == ["That is not the password"]
        });
        self.look("refused");

        ["Shift", "I", "n", "k", "Space", "7"].into_iter().for_each(|key| self.tap(key));
        let unlock = self.desktop.tree().labelled("Unlock").centre();
        std::thread::sleep(PALM_DELAY);
        self.glass.drag(unlock, unlock);
        self.glass.lift_finger();
        eventually("it unlocks", || !self.desktop.is_locked());
        self.write_at(300.0);
    }

    fn calibrate(&mut self) {
        let astray = |(x, y): At| (x * 1.01 + 6.0, y - 9.0);
        self.tap("System");
        self.tap("Calibrate pen");
        self.look("targets");
        (0..4).for_each(|_| self.pen.tap(astray(self.desktop.tree().labelled("Target").centre())));
        eventually("the calibration is stored", || {
            self.desktop.run(&["config"]).contains("Test pen")
        });
        self.pen.stroke(TIP, astray((300.0, 500.0)), astray((700.0, 500.0)));
        let screen = self.look("calibrated");
        assert!(
            screen.part([297, 497, 406, 6]).ink() > 700.0
                && screen.part([705, 480, 30, 40]).ink() == 0.0
        );
    }
}
