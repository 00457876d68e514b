//! The clipboard and the primary selection, between X11 and Wayland.
//!
//! Each transfer has a thread, since either side may be slow or never answer.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use smithay::wayland::selection::SelectionTarget;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::Event;
use x11rb::protocol::xfixes::{ConnectionExt as _, SelectionEventMask};
use x11rb::protocol::xproto::{
    AtomEnum, ConnectionExt as _, CreateWindowAux, EventMask, PropMode, Property,
    SELECTION_NOTIFY_EVENT, SelectionNotifyEvent, SelectionRequestEvent, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::manager::{Atoms, Manager, News};

const TARGETS: [SelectionTarget; 2] = [SelectionTarget::Clipboard, SelectionTarget::Primary];
const PATIENCE: Duration = Duration::from_secs(10);
/// The same text, in Wayland's name and X11's. Other types have one name.
const TEXT: (&str, &str) = ("text/plain;charset=utf-8", "UTF8_STRING");
const LONGEST_TYPE: usize = 255;
/// The head of a request that sets a property.
const REQUEST_OVERHEAD: usize = 32;

/// Returns the root, and a new window that hears of its properties.
pub(super) fn hidden_window(x: &RustConnection) -> anyhow::Result<(u32, u32)> {
    let (root, window) =
        (x.setup().roots.first().context("it has no screen")?.root, x.generate_id()?);
    let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
    x.create_window(0, window, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &events)?;
    Ok((root, window))
}

fn selection_atom(atoms: &Atoms, target: SelectionTarget) -> u32 {
    if target == SelectionTarget::Clipboard { atoms.CLIPBOARD } else { AtomEnum::PRIMARY.into() }
}

fn atom_for(x: &RustConnection, mime: &str) -> anyhow::Result<u32> {
    Ok(x.intern_atom(false, if mime == TEXT.0 { TEXT.1 } else { mime }.as_bytes())?.reply()?.atom)
}

fn mime_for(x: &RustConnection, atom: u32) -> Option<String> {
    let name = String::from_utf8(x.get_atom_name(atom).ok()?.reply().ok()?.name).ok()?;
    let mime = if name == TEXT.1 { TEXT.0.to_owned() } else { name };
    (mime.contains('/') && !mime.contains('\0') && mime.len() <= LONGEST_TYPE).then_some(mime)
}

/// The other side learns of a failure by getting no data.
fn in_background(transfer: impl FnOnce() -> anyhow::Result<()> + Send + 'static) {
    std::thread::Builder::new().spawn(transfer).ok();
}

pub(super) fn fetch(display: String, target: SelectionTarget, mime: String, mut to: File) {
    in_background(move || {
        rustix::io::ioctl_fionbio(&to, false)?;
        convert(&display, target, &mime, &mut to)
    });
}

/// Reads an X11 client's selection, over a connection whose events are all this transfer's.
fn convert(
    display: &str,
    target: SelectionTarget,
    mime: &str,
    to: &mut impl Write,
) -> anyhow::Result<()> {
    let (x, _) = RustConnection::connect(Some(display))?;
    let (atoms, (_, window), kind) =
        (Atoms::new(&x)?.reply()?, hidden_window(&x)?, atom_for(&x, mime)?);
    x.convert_selection(window, selection_atom(&atoms, target), kind, kind, CURRENT_TIME)?;
    let mut is_in_parts = false;
    loop {
        x.flush()?;
        match x.poll_for_event()? {
            Some(Event::SelectionNotify(notice)) => {
                ensure!(notice.property != NONE, "it was refused")
            }
            Some(Event::PropertyNotify(notice))
                if is_in_parts && notice.state == Property::NEW_VALUE => {}
            Some(_) => continue,
            None => {
                let ready = poll(
                    &mut [PollFd::new(x.stream(), PollFlags::IN)],
                    Some(&Timespec::try_from(PATIENCE)?),
                )?;
                ensure!(ready > 0, "its owner does not answer");
                continue;
            }
        }
        let part = x.get_property(true, window, kind, AtomEnum::ANY, 0, u32::MAX / 4)?.reply()?;
        if part.type_ == atoms.INCR {
            is_in_parts = true;
            continue;
        }
        to.write_all(&part.value)?;
        if !is_in_parts || part.value.is_empty() {
            return Ok(());
        }
    }
}

impl Manager {
    pub fn watch_selections(&self) -> anyhow::Result<()> {
        self.x.xfixes_query_version(1, 0)?.reply()?;
        let changes = SelectionEventMask::SET_SELECTION_OWNER
            | SelectionEventMask::SELECTION_WINDOW_DESTROY
            | SelectionEventMask::SELECTION_CLIENT_CLOSE;
        for target in TARGETS {
            self.x.xfixes_select_selection_input(
                self.window,
                selection_atom(&self.atoms, target),
                changes,
            )?;
        }
        Ok(())
    }

    pub fn offer(&self, target: SelectionTarget, mimes: Vec<String>) -> anyhow::Result<()> {
        let (selection, owner) = (
            selection_atom(&self.atoms, target),
            if mimes.is_empty() { NONE } else { self.window },
        );
        self.offers.lock().ok().context("another thread has failed")?.insert(selection, mimes);
        self.x.set_selection_owner(owner, selection, CURRENT_TIME)?;
        Ok(())
    }

    pub fn selection_changed(self: &Arc<Self>, selection: u32, owner: u32) {
        let Some(target) = self.target_of(selection).filter(|_| owner != self.window) else {
            return;
        };
        if owner == NONE {
            return self.tell(News::Offer(target, Vec::new()));
        }
        let manager = self.clone();
        in_background(move || {
            let mut kinds = Vec::new();
            convert(&manager.display, target, "TARGETS", &mut kinds)?;
            let mimes = kinds
                .as_chunks()
                .0
                .iter()
                .filter_map(|atom| mime_for(&manager.x, u32::from_ne_bytes(*atom)))
                .collect();
            if manager.x.get_selection_owner(selection)?.reply()?.owner == owner {
                manager.tell(News::Offer(target, mimes));
            }
            Ok(())
        });
    }

    pub fn answer(self: &Arc<Self>, request: SelectionRequestEvent) {
        let manager = self.clone();
        in_background(move || {
            let SelectionRequestEvent { time, requestor, selection, target, property, .. } =
                request;
            let property = manager.supply(&request).map_or(NONE, |()| property);
            let notice = SelectionNotifyEvent {
                response_type: SELECTION_NOTIFY_EVENT,
                sequence: 0,
                time,
                requestor,
                selection,
                target,
                property,
            };
            manager.x.send_event(false, requestor, EventMask::NO_EVENT, notice)?;
            Ok(manager.x.flush()?)
        });
    }

    fn target_of(&self, selection: u32) -> Option<SelectionTarget> {
        TARGETS.into_iter().find(|target| selection_atom(&self.atoms, *target) == selection)
    }

    fn supply(&self, request: &SelectionRequestEvent) -> anyhow::Result<()> {
        let (x, &SelectionRequestEvent { requestor, selection, target: kind, property, .. }) =
            (&self.x, request);
        let mimes = self
            .offers
            .lock()
            .ok()
            .and_then(|offers| offers.get(&selection).cloned())
            .unwrap_or_default();
        let kinds =
            mimes.iter().map(|mime| atom_for(x, mime)).collect::<anyhow::Result<Vec<_>>>()?;
        if kind == self.atoms.TARGETS {
            x.change_property32(
                PropMode::REPLACE,
                requestor,
                property,
                AtomEnum::ATOM,
                &[&kinds[..], &[kind]].concat(),
            )?;
            return Ok(());
        }
        let (mime, _) = mimes
            .into_iter()
            .zip(kinds)
            .find(|(_, other)| *other == kind)
            .context("there is no such type")?;
        let (ours, theirs) = UnixStream::pair()?;
        ours.set_read_timeout(Some(PATIENCE))?;
        self.tell(News::Request(
            self.target_of(selection).context("there is no such selection")?,
            mime,
            theirs.into(),
        ));
        let (mut data, most) = (Vec::new(), x.maximum_request_bytes() - REQUEST_OVERHEAD);
        ensure!(
            ours.take(most as u64).read_to_end(&mut data)? < most,
            "it is too large for one request"
        );
        x.change_property8(PropMode::REPLACE, requestor, property, kind, &data)?;
        Ok(())
    }
}
