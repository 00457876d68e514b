//! `quire_windows_v1`: each client's windows, and its changes that wait for a commit.

use std::collections::HashMap;
use std::time::Instant;

use quire_protocols::server::quire_window_v1::QuireWindowV1;
use quire_protocols::server::quire_windows_v1::{Error, QuireWindowsV1, Request};
use quire_windows::{Owner, StrokeId, TreeError, WindowId};
use wayland_server::backend::ClientId;
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New, Resource};

use crate::clients::Peer;
use crate::state::State;

pub type Change = Box<dyn FnOnce(&mut State) -> Result<(), TreeError>>;

pub(super) struct Binding {
    pub resource: QuireWindowsV1,
    pub pending: Vec<Change>,
    pid: i32,
    /// Since when it has owed a pong.
    behind_since: Option<Instant>,
}

pub(super) struct Entry {
    pub resource: QuireWindowV1,
    pub class: String,
    pub label: String,
    pub token: Option<String>,
}

#[derive(Default)]
pub struct Windows {
    pub(super) bindings: HashMap<Owner, Binding>,
    pub(super) entries: HashMap<WindowId, Entry>,
    /// The host that each unused token names.
    offers: HashMap<String, WindowId>,
    ping: u32,
}

impl Windows {
    /// A window's class and label, as its client gave them.
    pub fn name(&self, id: WindowId) -> Option<(&str, &str)> {
        self.entries.get(&id).map(|entry| (entry.class.as_str(), entry.label.as_str()))
    }

    /// Asks every client whether it has caught up.
    pub fn ping(&mut self) {
        self.ping = self.ping.wrapping_add(1);
        for binding in self.bindings.values_mut() {
            binding.resource.ping(self.ping);
            binding.behind_since.get_or_insert_with(Instant::now);
        }
    }

    /// The processes that have not answered the last ping, and since when they have been behind.
    pub fn unanswered(&self) -> impl Iterator<Item = (i32, Instant)> {
        self.bindings.values().filter_map(|binding| Some((binding.pid, binding.behind_since?)))
    }

    pub(super) fn resource(&self, id: WindowId) -> Option<&QuireWindowV1> {
        self.entries.get(&id).map(|entry| &entry.resource)
    }

    pub fn queue(
        &mut self,
        owner: Owner,
        change: impl FnOnce(&mut State) -> Result<(), TreeError> + 'static,
    ) {
        if let Some(binding) = self.bindings.get_mut(&owner) {
            binding.pending.push(Box::new(change));
        }
    }

    /// Makes a token for `host`.
    pub(super) fn offer(&mut self, host: WindowId) -> String {
        let token = uuid::Uuid::new_v4().simple().to_string();
        if let Some(entry) = self.entries.get_mut(&host) {
            entry.token.replace(token.clone()).map(|old| self.offers.remove(&old));
            self.offers.insert(token.clone(), host);
        }
        token
    }

    pub(super) fn redeem(&mut self, token: &str) -> Option<WindowId> {
        self.offers.remove(token)
    }
}

impl State {
    pub(super) fn destroy_window(&mut self, id: WindowId) {
        self.tree.destroy(id);
        self.windows
            .entries
            .remove(&id)
            .and_then(|entry| entry.token)
            .map(|token| self.windows.offers.remove(&token));
    }

    /// Makes `guest` the frontmost child of `host`, and tells the host.
    pub fn embed(&mut self, guest: WindowId, host: WindowId) -> Result<(), TreeError> {
        self.tree.insert(guest, host, None)?;
        self.windows.resource(host).inspect(|host| host.guest());
        Ok(())
    }

    fn commit_windows(&mut self, owner: Owner) -> Result<(), TreeError> {
        let pending = self
            .windows
            .bindings
            .get_mut(&owner)
            .map(|binding| std::mem::take(&mut binding.pending));
        pending.into_iter().flatten().try_for_each(|change| change(self))
    }

    fn retire_stroke(&mut self, owner: Owner, stroke: StrokeId) {
        let window = self.acetate.waiting_on(stroke).and_then(|id| self.tree.get(id));
        if window.is_some_and(|window| window.owner() == owner) {
            self.tree.touch();
            self.acetate.retire(stroke, self.tree.revision());
        }
    }
}

impl GlobalDispatch<QuireWindowsV1, ()> for State {
    fn bind(
        state: &mut Self,
        _: &DisplayHandle,
        client: &Client,
        new: New<QuireWindowsV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        let &Peer { owner, pid, .. } = Peer::of(client);
        let resource = init.init(new, owner);
        if state.windows.bindings.contains_key(&owner) {
            return resource.post_error(Error::AlreadyBound, "quire_windows_v1 is already bound");
        }
        state
            .windows
            .bindings
            .insert(owner, Binding { resource, pending: Vec::new(), pid, behind_since: None });
        state.control.note_activity();
    }
}

impl Dispatch<QuireWindowsV1, Owner> for State {
    fn request(
        state: &mut Self,
        _: &Client,
        resource: &QuireWindowsV1,
        request: Request,
        &owner: &Owner,
        _: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        match request {
            Request::CreateWindow { id } => {
                let window = state.tree.create(owner);
                let (resource, class, label) =
                    (init.init(id, window), "window".to_owned(), String::new());
                state.windows.entries.insert(window, Entry { resource, class, label, token: None });
            }
            Request::Commit => {
                state.control.note_activity();
                if let Err(error) = state.commit_windows(owner) {
                    let code = match error {
                        TreeError::Cycle => Error::Cycle,
                        TreeError::NotSibling => Error::NotSibling,
                        TreeError::TooDeep => Error::TooDeep,
                    };
                    resource.post_error(code, error.to_string());
                }
            }
            Request::RetireStroke { id_hi, id_lo } => state.windows.queue(owner, move |state| {
                state.retire_stroke(owner, StrokeId(u64::from(id_hi) << 32 | u64::from(id_lo)));
                Ok(())
            }),
            Request::Pong { serial } if serial == state.windows.ping => {
                state
                    .windows
                    .bindings
                    .entry(owner)
                    .and_modify(|binding| binding.behind_since = None);
            }
            _ => {}
        }
    }

    fn destroyed(state: &mut Self, _: ClientId, _: &QuireWindowsV1, &owner: &Owner) {
        state.windows.bindings.remove(&owner);
        let is_theirs =
            |id: &WindowId| state.tree.get(*id).is_some_and(|window| window.owner() == owner);
        let windows: Vec<_> = state.windows.entries.keys().copied().filter(is_theirs).collect();
        windows.into_iter().for_each(|id| state.destroy_window(id));
    }
}
