//! The user's files, and the web. A document can open neither itself, so the notebook asks the user.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use quire_protocols::Message;
use quire_protocols::document::{CreateFile, OpenAddress, OpenFile};
use rustix::fs::{FallocateFlags, fallocate};
use rustix::io::Errno;

use super::{Context, Document};
use crate::objects::notebook::ADDRESS;
use crate::{Error, Outcome, Result, Session};

const PATIENCE: Duration = Duration::from_hours(24);

/// A file that the user has picked.
#[derive(Debug)]
#[non_exhaustive]
pub struct Picked {
    /// Where it is. This cannot be opened.
    pub path: PathBuf,
    /// The file itself.
    pub file: File,
}

/// So that a full disk is found before any of a file that is being replaced has been written over.
fn reserve(file: &File, length: usize) -> std::io::Result<()> {
    match fallocate(file, FallocateFlags::KEEP_SIZE, 0, length as u64) {
        Err(error @ (Errno::NOSPC | Errno::DQUOT)) => Err(error.into()),
        _ => Ok(()),
    }
}

impl<D: Document> Context<D> {
    /// Has the user pick a file to read, with one of these extensions, which are in lower case. With
    /// none, any will do. `then` does not run if they cancel.
    pub fn open_file<R: Outcome>(
        &self,
        title: &str,
        extensions: &[&str],
        then: impl FnOnce(&mut D, Picked) -> R + 'static,
    ) -> Result<()> {
        let extensions = extensions.iter().map(|extension| extension.to_string()).collect();
        self.pick(&OpenFile { title: title.to_owned(), extensions }, then)
    }

    /// Asks the user where `bytes` are to go, offering the document's name with this extension, and
    /// writes them there. `then` does not run if they cancel.
    pub fn save_file<R: Outcome>(
        &self,
        extension: &str,
        bytes: Vec<u8>,
        then: impl FnOnce(&mut D, PathBuf) -> R + 'static,
    ) -> Result<()> {
        let write = move |document: &mut D, Picked { path, mut file }| {
            reserve(&file, bytes.len())
                .and_then(|()| file.write_all(&bytes))
                .and_then(|()| file.set_len(bytes.len() as u64))
                .and_then(|()| file.sync_all())
                .map_err(Error::file("write", &path))?;
            then(document, path).into_result()
        };
        self.pick(&CreateFile { extension: extension.to_owned() }, write)
    }

    /// Shows the user an address, which they may copy or, if it is for the web or for mail, open.
    pub fn open_address(&self, address: &str) -> Result<()> {
        let request = OpenAddress { address: address.to_owned() };
        self.send(ADDRESS, &request, PATIENCE, |_, answer| answer.map_err(Error::from))
    }

    fn pick<R: Outcome>(
        &self,
        request: &impl Message<Reply = Option<String>>,
        then: impl FnOnce(&mut D, Picked) -> R + 'static,
    ) -> Result<()> {
        let post = Session::clone(self).post;
        self.send(ADDRESS, request, PATIENCE, move |document, path| {
            match path?.zip(post.file.take()) {
                Some((path, file)) => {
                    then(document, Picked { path: path.into(), file }).into_result()
                }
                None => Ok(()),
            }
        })
    }
}
