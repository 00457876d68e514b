//! An X11 display number, held with its sockets until a client calls for a server.

use std::io::{self, Write};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::{SocketAddr, UnixListener};
use std::path::PathBuf;

use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};

const DIRECTORY: &str = "/tmp/.X11-unix";
const NUMBERS: std::ops::Range<u32> = 0..64;

/// A file that goes when it is dropped.
struct Claim(PathBuf);

impl Drop for Claim {
    fn drop(&mut self) {
        std::fs::remove_file(&self.0).ok();
    }
}

pub(super) struct Display {
    pub name: String,
    /// Clients try the abstract socket first, and then the file.
    pub listeners: [UnixListener; 2],
    _claims: [Claim; 2],
}

impl Display {
    pub fn take_first_free() -> io::Result<Self> {
        if std::fs::create_dir(DIRECTORY).is_ok() {
            std::fs::set_permissions(DIRECTORY, PermissionsExt::from_mode(0o1777))?;
        }
        let mut outcome = Err(io::ErrorKind::AddrInUse.into());
        for number in NUMBERS {
            outcome = outcome.or_else(|_| Self::take(number));
        }
        outcome
    }

    fn take(number: u32) -> io::Result<Self> {
        let (socket, lock) = (format!("{DIRECTORY}/X{number}"), format!("/tmp/.X{number}-lock"));
        // First, since it is exclusive, and goes with its process: some servers make no lock file.
        let unnamed = UnixListener::bind_addr(&SocketAddr::from_abstract_name(&socket)?)?;
        let holder = std::fs::read_to_string(&lock)
            .ok()
            .and_then(|text| Pid::from_raw(text.trim().parse::<u32>().ok()?.try_into().ok()?));
        if holder.is_some_and(|holder| test_kill_process(holder) == Err(Errno::SRCH)) {
            std::fs::remove_file(&lock)?;
            std::fs::remove_file(&socket).ok();
        }
        let (mut file, lock) = (std::fs::File::create_new(&lock)?, Claim(lock.into()));
        writeln!(file, "{:>10}", std::process::id())?;
        let listeners = [unnamed, UnixListener::bind(&socket)?];
        let _claims = [Claim(socket.into()), lock];
        listeners.iter().try_for_each(|listener| listener.set_nonblocking(true))?;
        Ok(Self { name: format!(":{number}"), listeners, _claims })
    }
}
