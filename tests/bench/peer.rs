//! Xournal++ on headless sway.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use quire_testing::Desktop;

use crate::processes::{Process, family, memory, output_of, wait_for_rest, wait_until};
use crate::{SCALE, SCREEN};

pub const NAME: &str = "Xournal++";
pub const WITH_SWAY: &str = "sway and Xournal++";
/// The first that sway tries.
const SOCKET: &str = "wayland-1";
const NOBODY: u32 = 65534;
/// Looking costs the peer processor time too.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub struct Sway<'a> {
    home: &'a Desktop,
    process: Process,
}

impl<'a> Sway<'a> {
    pub fn start(home: &'a Desktop) -> Result<Self> {
        let (width, height) = SCREEN;
        let settings = format!(
            "output * resolution {width}x{height} scale {SCALE}\nxwayland disable\nswaybg_command -\ndefault_border none\n"
        );
        std::fs::write(home.path("sway.conf"), settings)?;
        [SOCKET, "sway.sock"]
            .into_iter()
            .for_each(|name| _ = std::fs::remove_file(home.path(name)));
        let mut sway = home.command("sway");
        sway.args(["--config", "sway.conf"]).env("SWAYSOCK", home.path("sway.sock"));
        sway.env("WLR_BACKENDS", "headless").env("WLR_RENDERER", "pixman");
        // sway does not run as root.
        if home.path("sway.conf").metadata()?.uid() == 0 {
            std::os::unix::fs::chown(home.path(""), Some(NOBODY), None)?;
            sway.uid(NOBODY).gid(NOBODY);
        }
        let process = Process::start(sway.env("WLR_LIBINPUT_NO_DEVICES", "1"))?;
        wait_until("sway is up", Duration::from_millis(1), || home.path(SOCKET).exists())?;
        Ok(Self { home, process })
    }

    /// Returns once the file's ink shows, or with no file once there is a window.
    pub fn open(&self, file: Option<&str>) -> Result<Process> {
        let xournal = Process::start(self.client("xournalpp").args(file))?;
        let has_window = || {
            let tree = output_of(self.client("swaymsg").args(["-t", "get_tree"]));
            tree.is_ok_and(|tree| tree.contains("\"app_id\": \""))
        };
        wait_until("Xournal++ has a window", POLL_INTERVAL, has_window)?;
        wait_until("it shows ink", POLL_INTERVAL, || file.is_none() || self.shows_ink())?;
        Ok(xournal)
    }

    /// Of both, once they rest.
    pub fn memory_with(&self, xournal: &Process) -> Result<f64> {
        wait_for_rest(xournal.pid())?;
        Ok(memory(&[family(self.process.pid()), family(xournal.pid())].concat()))
    }

    /// Whether a patch of the page has both black and white in it.
    fn shows_ink(&self) -> bool {
        let patch = self.client("grim").args(["-g", "640,400 32x32", "-t", "ppm", "-"]).output();
        let levels = patch.map(|patch| patch.stdout).unwrap_or_default();
        let count = |range: std::ops::RangeInclusive<u8>| {
            levels.iter().filter(|level| range.contains(level)).count()
        };
        count(0..=100) > 100 && count(200..=255) > 100
    }

    fn client(&self, program: &str) -> Command {
        let mut command = self.home.command(program);
        command.env("WAYLAND_DISPLAY", SOCKET).env("SWAYSOCK", self.home.path("sway.sock"));
        command.env("NO_AT_BRIDGE", "1");
        command
    }
}
