//! The sealed memory files that carry display lists.

use std::fs::File;
use std::io::{Error, Result, Write};
use std::os::fd::OwnedFd;
use std::os::unix::fs::FileExt;

use rustix::fs::{MemfdFlags, SealFlags, fcntl_add_seals, fcntl_get_seals, memfd_create};

/// The most bytes that a peer reads from one.
pub const LARGEST_SEALED: usize = 64 << 20;

/// A file that holds `bytes` and can no longer change.
pub fn sealed_file(bytes: &[u8]) -> Result<File> {
    let mut file =
        File::from(memfd_create("display list", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?);
    file.write_all(bytes)?;
    fcntl_add_seals(&file, SealFlags::WRITE | SealFlags::SHRINK | SealFlags::GROW)?;
    Ok(file)
}

/// What a peer's file holds. Only a memfd can carry seals, so this never waits for a disk or a pipe.
pub fn read_sealed_file(fd: OwnedFd) -> Result<Vec<u8>> {
    if !fcntl_get_seals(&fd).is_ok_and(|seals| seals.contains(SealFlags::WRITE | SealFlags::SHRINK))
    {
        return Err(Error::other(
            "a display list must be a memfd sealed against writing and shrinking",
        ));
    }
    let file = File::from(fd);
    let length = file.metadata()?.len();
    if length > LARGEST_SEALED as u64 {
        return Err(Error::other(format!(
            "a display list of {length} bytes exceeds the limit of 64 MiB"
        )));
    }
    let mut bytes = vec![0; length as usize];
    file.read_exact_at(&mut bytes, 0)?;
    Ok(bytes)
}
