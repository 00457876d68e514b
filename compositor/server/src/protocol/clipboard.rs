//! The clipboard, as our own clients reach it. What they copy is kept here, so it outlasts them.

use std::fs::File;
use std::io::Write;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;

use quire_protocols::server::quire_query_v1::QuireQueryV1;
use quire_protocols::{Parcel, sealed_file};
use quire_windows::{Owner, WindowId};
use smithay::wayland::selection::SelectionTarget;
use smithay::wayland::selection::data_device::{
    request_data_device_client_selection, set_data_device_selection,
};

use crate::state::State;

/// The names under which other programs offer and ask for text.
const TEXT_NAMES: [&str; 3] = [Parcel::TEXT, "UTF8_STRING", "text/plain"];
const MOST_KINDS: usize = 32;
const LONGEST_KIND: usize = 255;

#[derive(Default)]
pub enum Contents {
    #[default]
    Nothing,
    Ours(Arc<Parcel>),
    /// A Wayland program's, in these types.
    Program(Vec<String>),
    X11(Vec<String>),
}

#[derive(Default)]
pub struct Clipboard {
    pub contents: Contents,
    /// The client that the user has last touched or typed in.
    user: Option<Owner>,
}

pub fn names_of(kind: &str) -> Vec<&str> {
    if TEXT_NAMES.contains(&kind) { TEXT_NAMES.to_vec() } else { vec![kind] }
}

/// The name under which a program offers something of this kind, if it does.
pub fn name_among(offered: &[String], kind: &str) -> Option<String> {
    names_of(kind)
        .into_iter()
        .find(|name| offered.iter().any(|other| other == name))
        .map(str::to_owned)
}

impl Clipboard {
    /// Writes what is ours to a program that has asked for it, and returns `to` if it is not ours.
    pub fn supply(&self, kind: &str, to: OwnedFd) -> Option<OwnedFd> {
        let Contents::Ours(parcel) = &self.contents else { return Some(to) };
        write_out(parcel.clone(), kind, to);
        None
    }
}

/// On a thread, since the program may be slow to read.
pub fn write_out(parcel: Arc<Parcel>, kind: &str, to: OwnedFd) {
    let kind = names_of(kind)[0].to_owned();
    let write = move || {
        rustix::io::ioctl_fionbio(&to, false)?;
        File::from(to).write_all(parcel.get(&kind).unwrap_or_default())
    };
    std::thread::Builder::new().spawn(write).ok();
}

impl State {
    pub fn note_user_in(&mut self, window: WindowId) {
        self.clipboard.user = self.tree.owner_of(window);
    }

    fn may_use_clipboard(&self, owner: Owner) -> bool {
        !self.lock.is_locked()
            && [self.documents.shell(), self.clipboard.user].contains(&Some(owner))
    }

    pub(super) fn set_clipboard(&mut self, owner: Owner, parcel: Parcel) {
        if self.may_use_clipboard(owner) {
            let kinds = parcel
                .kinds()
                .filter(|kind| kind.len() <= LONGEST_KIND && !kind.contains('\0'))
                .take(MOST_KINDS);
            let kinds: Vec<_> = kinds.flat_map(names_of).map(str::to_owned).collect();
            self.xwayland.offer(SelectionTarget::Clipboard, kinds.clone());
            set_data_device_selection(&self.clients.display, &self.globals.seat, kinds, ());
            self.clipboard.contents = Contents::Ours(Arc::new(parcel));
        }
    }

    pub(super) fn ask_clipboard(&mut self, owner: Owner, kinds: &str, query: &QuireQueryV1) {
        let allowed = kinds.lines().filter(|_| self.may_use_clipboard(owner)).collect::<Vec<_>>();
        if let Some((kind, file)) =
            allowed.into_iter().find_map(|kind| Some((kind, self.open_clipboard(kind)?)))
        {
            query.contents(kind.to_owned(), file.as_fd());
        }
        query.done();
    }

    fn open_clipboard(&mut self, kind: &str) -> Option<OwnedFd> {
        let offered = match &self.clipboard.contents {
            Contents::Nothing => return None,
            Contents::Ours(parcel) => return sealed_file(parcel.get(kind)?).ok().map(Into::into),
            Contents::Program(offered) | Contents::X11(offered) => offered,
        };
        let name = name_among(offered, kind)?;
        let (reader, writer) = std::io::pipe().ok()?;
        match self.clipboard.contents {
            Contents::X11(_) => {
                self.xwayland.fetch(SelectionTarget::Clipboard, name, writer.into())
            }
            _ => request_data_device_client_selection(&self.globals.seat, name, writer.into())
                .ok()?,
        }
        Some(reader.into())
    }
}
