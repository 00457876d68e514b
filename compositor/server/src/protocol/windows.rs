//! `quire_windows_v1`: each client's windows, and its changes that wait for a commit.

use std::collections::HashMap;
use std::time::Instant;

use calloop::RegistrationToken;
use quire_protocols::server::quire_window_v1::{Condition, Kind, QuireWindowV1};
use quire_protocols::server::quire_windows_v1::{self as wire, Error, QuireWindowsV1, Request};
use quire_protocols::{decode, read_sealed_file};
use quire_windows::{
    Answer, Bounds, Decision, Owner, Place, StrokeId, TreeError, Verdict, WindowId,
};
use slotmap::SecondaryMap;
use wayland_server::backend::{ClientId, ObjectId};
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New, Resource};

use super::Environment;
use super::clipboard::target_of;
use super::limits::Usage;
use super::window::{Checked, bounds, known, on_state};
use crate::clients::{Peer, Role};
use crate::state::State;

pub type Change = Box<dyn FnOnce(&mut State) -> Result<(), TreeError>>;

pub(super) struct Binding {
    pub resource: QuireWindowsV1,
    pending: Vec<Change>,
    pub usage: Usage,
    pid: i32,
    ping: u32,
    /// Since when it has owed a pong.
    behind_since: Option<Instant>,
}

impl Binding {
    fn ping(&mut self) {
        self.ping = self.ping.wrapping_add(1);
        self.resource.ping(self.ping);
        self.behind_since.get_or_insert_with(Instant::now);
    }
}

/// What a window is called, and what it is to a screen reader.
#[derive(Default)]
pub struct Names {
    pub class: String,
    pub label: String,
    pub address: String,
    pub description: String,
    pub kind: Option<Kind>,
    pub condition: Option<Condition>,
    /// The least, the greatest and the present value.
    pub range: Option<[i32; 3]>,
    pub writing_rules: Vec<u8>,
    token: Option<String>,
}

pub struct Windows {
    display: DisplayHandle,
    pub(super) bindings: HashMap<Owner, Binding>,
    /// An id is a third the size of the resource that it stands for.
    objects: SecondaryMap<WindowId, ObjectId>,
    pub(super) names: HashMap<WindowId, Names>,
    /// The host that each unused token names.
    offers: HashMap<String, WindowId>,
    /// The answers to `lay_out` that are part way in.
    pub(super) places: HashMap<WindowId, Vec<Bounds>>,
    pub(super) layout_deadline: Option<RegistrationToken>,
    environment: Environment,
}

impl Windows {
    pub fn new(display: DisplayHandle) -> Self {
        let (bindings, objects, names, offers, places, layout_deadline, environment) =
            Default::default();
        Self { display, bindings, objects, names, offers, places, layout_deadline, environment }
    }

    /// The class and label of a client's window.
    pub fn name(&self, id: WindowId) -> Option<(&str, &str)> {
        let names = self.names.get(&id).map(|names| (names.class.as_str(), names.label.as_str()));
        self.objects
            .contains_key(id)
            .then(|| names.filter(|(class, _)| !class.is_empty()).unwrap_or(("window", "")))
    }

    pub fn announce(&mut self, environment: Environment) {
        if std::mem::replace(&mut self.environment, environment) != self.environment {
            self.bindings.values().for_each(|binding| self.environment.send(&binding.resource));
        }
    }

    pub fn names(&self, id: WindowId) -> Option<&Names> {
        self.names.get(&id)
    }

    pub fn advance_clocks(&self, milliseconds: u32) {
        self.bindings.values().for_each(|binding| binding.resource.clock_advanced(milliseconds));
    }

    /// Asks every client whether it has caught up.
    pub fn ping_all(&mut self) {
        self.bindings.values_mut().for_each(Binding::ping);
    }

    pub fn ping(&mut self, owner: Owner) {
        self.bindings.get_mut(&owner).map(Binding::ping);
    }

    pub fn behind_since(&self, owner: Owner) -> Option<Instant> {
        self.bindings.get(&owner)?.behind_since
    }

    /// The processes that have not answered the last ping, and since when they have been behind.
    pub fn unanswered(&self) -> impl Iterator<Item = (i32, Instant)> {
        self.bindings.values().filter_map(|binding| Some((binding.pid, binding.behind_since?)))
    }

    pub fn queue(
        &mut self,
        owner: Owner,
        change: impl FnOnce(&mut State) -> Result<(), TreeError> + 'static,
    ) {
        self.admit(owner, Ok(Box::new(change)));
    }

    /// Queues a change, or ends the client for asking it.
    pub(super) fn admit(&mut self, owner: Owner, change: Checked<Change>) {
        match (self.bindings.get_mut(&owner), change) {
            (Some(binding), Ok(change)) => binding.pending.push(change),
            (Some(binding), Err((code, message))) => binding.resource.post_error(code, message),
            (None, _) => {}
        }
    }

    pub fn resource(&self, id: WindowId) -> Option<QuireWindowV1> {
        QuireWindowV1::from_id(&self.display, self.objects.get(id)?.clone()).ok()
    }

    pub(super) fn edit_names(&mut self, id: WindowId, edit: impl FnOnce(&mut Names)) {
        if self.objects.contains_key(id) {
            edit(self.names.entry(id).or_default());
        }
    }

    /// Makes a token for `host`.
    pub(super) fn offer(&mut self, host: WindowId) -> String {
        let token = uuid::Uuid::new_v4().simple().to_string();
        if self.objects.contains_key(host) {
            self.names
                .entry(host)
                .or_default()
                .token
                .replace(token.clone())
                .map(|old| self.offers.remove(&old));
            self.offers.insert(token.clone(), host);
        }
        token
    }

    pub(super) fn redeem(&mut self, token: &str) -> Option<WindowId> {
        self.offers.remove(token)
    }

    fn forget(&mut self, id: WindowId) {
        self.objects.remove(id);
        self.places.remove(&id);
        self.names
            .remove(&id)
            .and_then(|names| names.token)
            .map(|token| self.offers.remove(&token));
    }
}

impl State {
    pub(super) fn windows_of(&self, owner: Owner) -> Vec<WindowId> {
        self.windows.objects.keys().filter(|id| self.tree.owner_of(*id) == Some(owner)).collect()
    }

    pub(super) fn destroy_window(&mut self, id: WindowId) {
        self.withdraw_page(id);
        let binding =
            self.tree.owner_of(id).and_then(|owner| self.windows.bindings.get_mut(&owner));
        binding.into_iter().for_each(|binding| binding.usage.remove_window());
        self.tree.destroy(id);
        self.windows.forget(id);
    }

    /// Makes `guest` the frontmost child of `host`, and tells the host.
    pub fn embed(&mut self, guest: WindowId, host: WindowId) -> Result<(), TreeError> {
        self.tree.propose_insertion(guest, host, Place::Front)?;
        self.tree.set_still(host, None);
        self.windows.resource(host).inspect(|host| host.guest());
        Ok(())
    }

    fn commit_windows(&mut self, owner: Owner) -> Checked<()> {
        self.control.note_activity();
        let pending = self
            .windows
            .bindings
            .get_mut(&owner)
            .map(|binding| std::mem::take(&mut binding.pending));
        // The shell fills windows that documents offer, and one that lies too deep must not end it.
        let is_shell = self.documents.shell() == Some(owner);
        let apply = |change: Change| {
            change(self).or_else(|error| {
                if is_shell && error == TreeError::TooDeep { Ok(()) } else { Err(error) }
            })
        };
        pending.into_iter().flatten().try_for_each(apply).map_err(|error| {
            let code = match error {
                TreeError::Cycle => Error::Cycle,
                TreeError::NotSibling => Error::NotSibling,
                TreeError::TooDeep => Error::TooDeep,
            };
            (code, error.to_string())
        })
    }

    fn retire_stroke(&mut self, owner: Owner, stroke: StrokeId) {
        let window = self.acetate.waiting_on(stroke).and_then(|id| self.tree.get(id));
        if window.is_some_and(|window| window.owner() == owner && !window.is_acetate()) {
            self.tree.touch();
            self.acetate.retire(stroke, self.tree.revision());
        }
    }
}

fn change(owner: Owner, request: Request) -> Checked<Change> {
    Ok(match request {
        Request::RetireStroke { id_hi, id_lo } => on_state(move |state| {
            state.retire_stroke(owner, StrokeId(u64::from(id_hi) << 32 | u64::from(id_lo)))
        }),
        Request::DeclineGesture { serial } => {
            on_state(move |state| state.decline_gesture(owner, serial))
        }
        Request::EndDrop { serial, reception } => {
            let reception = known(reception)?;
            on_state(move |state| state.end_drop(owner, serial, reception))
        }
        Request::SetClipboard { board, parcel } => {
            let target = target_of(known(board)?);
            let parcel = read_sealed_file(parcel).ok().and_then(|bytes| decode(&bytes).ok());
            on_state(move |state| {
                parcel.into_iter().for_each(|parcel| state.set_clipboard(owner, target, parcel))
            })
        }
        Request::EndRepaint => on_state(move |state| state.tree.end_repaint(owner)),
        Request::Decide { serial, decision, x, y, width, height } => {
            let bounds = bounds(x, y, width, height)?;
            let decision = match known(decision)? {
                wire::Decision::Rewrite => Decision::Rewrite(bounds, false),
                wire::Decision::RewriteAtBack => Decision::Rewrite(bounds, true),
                wire::Decision::Veto => Decision::Veto,
                wire::Decision::Constrain => Decision::Constrain(bounds),
                _ => Decision::Allow,
            };
            on_state(move |state| state.tree.decide(serial, Some(owner), decision))
        }
        Request::Answer { question, verdict, priority, grabs } => {
            let verdict = match known(verdict)? {
                wire::Verdict::Terminate => Verdict::Terminate,
                wire::Verdict::Skip => Verdict::SkipTo(priority.min(256) as u16),
                wire::Verdict::Purge => Verdict::Purge,
                _ => Verdict::Continue,
            };
            on_state(move |state| {
                state.input.router.answer(
                    &state.tree,
                    owner,
                    question,
                    Answer { verdict, grabs: grabs != 0 },
                )
            })
        }
        _ => on_state(|_| {}),
    })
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
        let &Peer { owner, pid, ref role, .. } = Peer::of(client);
        let resource = init.init(new, owner);
        if state.windows.bindings.contains_key(&owner) {
            return resource.post_error(Error::AlreadyBound, "quire_windows_v1 is already bound");
        }
        if *role == Role::Shell {
            state.input.router.trust(owner);
        }
        state.windows.environment.send(&resource);
        state.windows.bindings.insert(
            owner,
            Binding {
                resource,
                pending: Vec::new(),
                usage: Usage::default(),
                pid,
                ping: 0,
                behind_since: None,
            },
        );
        state.control.note_activity();
    }
}

impl Dispatch<QuireWindowsV1, Owner> for State {
    fn request(
        state: &mut Self,
        _: &Client,
        _: &QuireWindowsV1,
        request: Request,
        &owner: &Owner,
        _: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        state.charge(owner, |usage| usage.count(&request));
        match request {
            Request::CreateWindow { id } => {
                let window = state.tree.create(owner);
                state.windows.objects.insert(window, init.init(id, window).id());
            }
            Request::AskClipboard { query, board, kinds } => {
                let query = init.init(query, ());
                let ask = known(board).map(target_of).map(|target| {
                    on_state(move |state| state.ask_clipboard(owner, target, &kinds, &query))
                });
                state.windows.admit(owner, ask);
            }
            Request::Commit => {
                if let Err(error) = state.commit_windows(owner) {
                    state.windows.admit(owner, Err(error));
                }
            }
            Request::Pong { serial } => {
                let binding =
                    state.windows.bindings.get_mut(&owner).filter(|binding| binding.ping == serial);
                binding.into_iter().for_each(|binding| binding.behind_since = None);
            }
            other => state.windows.admit(owner, change(owner, other)),
        }
    }

    fn destroyed(state: &mut Self, _: ClientId, _: &QuireWindowsV1, &owner: &Owner) {
        state.send_picture(owner);
        state.windows.bindings.remove(&owner);
        state.tree.end_repaint(owner);
        state.windows_of(owner).into_iter().for_each(|id| state.destroy_window(id));
    }
}
