//! The clipboard and the primary selection, as our own clients reach them. What they put there is
//! kept here, so it outlasts them.

use std::fs::File;
use std::io::Write;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;

use quire_protocols::server::quire_query_v1::QuireQueryV1;
use quire_protocols::server::quire_windows_v1::Board;
use quire_protocols::{Parcel, sealed_file};
use quire_windows::{Owner, WindowId};
use smithay::wayland::selection::{SelectionTarget, data_device, primary_selection};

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
    copied: Contents,
    selected: Contents,
    /// The client that the user has last touched or typed in.
    user: Option<Owner>,
}

pub(super) fn target_of(board: Board) -> SelectionTarget {
    if board == Board::Primary { SelectionTarget::Primary } else { SelectionTarget::Clipboard }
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
    pub fn contents(&mut self, target: SelectionTarget) -> &mut Contents {
        match target {
            SelectionTarget::Clipboard => &mut self.copied,
            SelectionTarget::Primary => &mut self.selected,
        }
    }

    /// Writes what is ours to a program that has asked for it, and returns `to` if it is not ours.
    pub fn supply(&mut self, target: SelectionTarget, kind: &str, to: OwnedFd) -> Option<OwnedFd> {
        let Contents::Ours(parcel) = self.contents(target) else { return Some(to) };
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

    /// Offers Wayland programs what is none of theirs, or with no kinds withdraws that.
    pub fn announce_selection(&self, target: SelectionTarget, kinds: Vec<String>) {
        let (display, seat) = (&self.clients.display, &self.globals.seat);
        match (target, kinds.is_empty()) {
            (SelectionTarget::Clipboard, true) => {
                data_device::clear_data_device_selection(display, seat)
            }
            (SelectionTarget::Clipboard, false) => {
                data_device::set_data_device_selection(display, seat, kinds, ())
            }
            (SelectionTarget::Primary, true) => {
                primary_selection::clear_primary_selection(display, seat)
            }
            (SelectionTarget::Primary, false) => {
                primary_selection::set_primary_selection(display, seat, kinds, ())
            }
        }
    }

    /// Has the Wayland program that made the offer write it out.
    pub fn fetch_from_program(
        &self,
        target: SelectionTarget,
        kind: String,
        to: OwnedFd,
    ) -> Option<()> {
        let seat = &self.globals.seat;
        match target {
            SelectionTarget::Clipboard => {
                data_device::request_data_device_client_selection(seat, kind, to).ok()
            }
            SelectionTarget::Primary => {
                primary_selection::request_primary_client_selection(seat, kind, to).ok()
            }
        }
    }

    pub(super) fn set_clipboard(&mut self, owner: Owner, target: SelectionTarget, parcel: Parcel) {
        if self.may_use_clipboard(owner) {
            let kinds = parcel
                .kinds()
                .filter(|kind| kind.len() <= LONGEST_KIND && !kind.contains('\0'))
                .take(MOST_KINDS);
            let kinds: Vec<_> = kinds.flat_map(names_of).map(str::to_owned).collect();
            self.xwayland.offer(target, kinds.clone());
            self.announce_selection(target, kinds);
            *self.clipboard.contents(target) = Contents::Ours(Arc::new(parcel));
        }
    }

    pub(super) fn ask_clipboard(
        &mut self,
        owner: Owner,
        target: SelectionTarget,
        kinds: &str,
        query: &QuireQueryV1,
    ) {
        let allowed = kinds.lines().filter(|_| self.may_use_clipboard(owner)).collect::<Vec<_>>();
        if let Some((kind, file)) =
            allowed.into_iter().find_map(|kind| Some((kind, self.open_clipboard(target, kind)?)))
        {
            query.contents(kind.to_owned(), file.as_fd());
        }
        query.done();
    }

    fn open_clipboard(&mut self, target: SelectionTarget, kind: &str) -> Option<OwnedFd> {
        let (name, is_x11) = match self.clipboard.contents(target) {
            Contents::Nothing => return None,
            Contents::Ours(parcel) => return sealed_file(parcel.get(kind)?).ok().map(Into::into),
            Contents::Program(offered) => (name_among(offered, kind)?, false),
            Contents::X11(offered) => (name_among(offered, kind)?, true),
        };
        let (reader, writer) = std::io::pipe().ok()?;
        match is_x11 {
            true => self.xwayland.fetch(target, name, writer.into()),
            false => self.fetch_from_program(target, name, writer.into())?,
        }
        Some(reader.into())
    }
}
