//! The guest's view of its own machine: QEMU's monitor is on the second serial port.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use serde_json::{Value, json};

use crate::harness::{Picture, eventually};

/// The same folder on the host, which is QEMU's working directory.
const RESULTS: &str = "/results";

pub struct Machine {
    monitor: BufReader<File>,
    requests: u32,
}

impl Machine {
    pub fn connect() -> Self {
        assert!(
            Path::new("/quire-test-guest").exists(),
            "this test runs only in the guest of `make test-vm`"
        );
        let mut machine = Self {
            monitor: BufReader::new(
                File::options().read(true).write(true).open("/dev/ttyS1").unwrap(),
            ),
            requests: 0,
        };
        // The port may have echoed half of QEMU's greeting back to it. This byte resets its parser.
        let is_greeted = (0..3).any(|_| {
            machine.monitor.get_mut().write_all(b"\xff\n").unwrap();
            machine.try_asking("qmp_capabilities", json!({})).is_some()
        });
        assert!(is_greeted, "QEMU's monitor does not answer");
        machine
    }

    /// What a screen shows. The picture is kept under `name`, to be looked at.
    pub fn screen(&mut self, head: u32, name: &str) -> Picture {
        let file = format!("{name}.png");
        let answer = self.ask(
            "screendump",
            json!({"filename": file, "format": "png", "device": "card", "head": head}),
        );
        assert!(answer.get("return").is_some(), "{answer}");
        Picture::read(&Path::new(RESULTS).join(file))
    }

    pub fn plug_second_screen(&self, is_plugged: bool) {
        std::fs::write(
            "/sys/class/drm/card0-Virtual-2/status",
            if is_plugged { "on" } else { "off" },
        )
        .unwrap();
        std::fs::write("/sys/class/drm/card0/uevent", "change").unwrap();
    }

    pub fn is_lit(&self, number: u32) -> bool {
        let read = |name| {
            std::fs::read_to_string(format!("/sys/class/drm/card0-Virtual-{number}/{name}"))
                .unwrap()
        };
        read("enabled") == "enabled\n" && read("dpms") == "On\n"
    }

    pub fn console(&self) -> String {
        std::fs::read_to_string("/sys/class/tty/tty0/active").unwrap().trim().to_owned()
    }

    pub fn return_to_first_console(&self) {
        assert!(
            std::process::Command::new("/busybox").args(["chvt", "1"]).status().unwrap().success()
        );
        eventually("the first console is back", || self.console() == "tty1");
    }

    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.try_asking(command, arguments).expect("QEMU's monitor does not answer")
    }

    /// The port's reads time out.
    fn try_asking(&mut self, command: &str, arguments: Value) -> Option<Value> {
        self.requests += 1;
        let request = json!({"execute": command, "arguments": arguments, "id": self.requests});
        self.monitor.get_mut().write_all(format!("{request}\n").as_bytes()).unwrap();
        let mut answers = (&mut self.monitor)
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(&line.unwrap()).ok());
        answers.find(|answer| answer["id"] == self.requests)
    }
}
