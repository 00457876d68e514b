//! One process at a time in a directory.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::fs::{FlockOperation, fcntl_lock};
use rustix::process::{Flock, FlockType, fcntl_getlk};

use crate::{Error, Result};

const FILE: &str = "lock";
/// Time for a process whose desktop has just died to save and exit.
const PATIENCE: Duration = Duration::from_secs(1);

/// A POSIX record lock, which ends with its process and can be asked who holds it.
///
/// Closing any descriptor of the file lets go, so the holder must not call [`Lock::holder`] on the
/// same directory.
pub struct Lock {
    _file: File,
}

impl Lock {
    /// Locks a directory for as long as the result lives.
    pub fn take(directory: &Path) -> Result<Self> {
        let file = File::options().append(true).create(true).open(directory.join(FILE));
        let file = file.map_err(Error::file("write in", directory))?;
        let deadline = Instant::now() + PATIENCE;
        while let Err(error) = fcntl_lock(&file, FlockOperation::NonBlockingLockExclusive) {
            if Instant::now() > deadline {
                let in_use =
                    holder_of(&file).map(|pid| Error::InUse { path: directory.to_owned(), pid });
                return Err(in_use.unwrap_or_else(|| Error::file("lock", directory)(error)));
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        Ok(Self { _file: file })
    }

    /// The process that has a directory locked.
    pub fn holder(directory: &Path) -> Option<i32> {
        holder_of(&File::open(directory.join(FILE)).ok()?)
    }
}

fn holder_of(file: &File) -> Option<i32> {
    Some(fcntl_getlk(file, &Flock::from(FlockType::WriteLock)).ok()??.pid?.as_raw_pid())
}
