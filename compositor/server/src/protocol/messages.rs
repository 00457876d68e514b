//! `quire_messages_v1`: the router of object messages.

use std::collections::HashMap;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Mutex;
use std::time::Duration;

use calloop::RegistrationToken;
use quire_protocols::server::quire_messages_v1::{Error, QuireMessagesV1, Request, Sender, Status};
use quire_protocols::session::{ADDRESS, Capture, Order};
use quire_protocols::{CHUNK, LARGEST_PAYLOAD, Message, decode, encode, wire_text};
use quire_windows::{Owner, WindowId};
use wayland_server::backend::ClientId;
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New, Resource};

use super::limits::{MOST_ADDRESSES, MOST_CALLS, Tally, has_room_for_mail};
use super::window_id;
use crate::clients::{Peer, Role};
use crate::control;
use crate::state::State;

const LONGEST_NAME: usize = 255;
const RESERVED: &str = "org.quire.";

/// The sender of a message, who is owed exactly one answer.
pub struct Caller {
    resource: QuireMessagesV1,
    serial: u32,
}

impl Caller {
    pub fn is_waiting(&self) -> bool {
        self.resource.is_alive()
    }

    pub fn reply(self, answer: anyhow::Result<impl serde::Serialize>) {
        match answer.and_then(|answer| Ok(encode(&answer)?)) {
            Ok(payload) => self.answer(&payload),
            Err(error) => self.refuse(&format!("{error:#}")),
        }
    }

    fn answer(self, payload: &[u8]) {
        send_payload(&self.resource, payload);
        self.resource.answered(self.serial);
    }

    pub fn refuse(self, reason: &str) {
        self.fail(Status::Refused, reason);
    }

    fn fail(self, status: Status, reason: &str) {
        self.resource.failed(self.serial, status, wire_text(reason, CHUNK));
    }
}

fn send_payload(resource: &QuireMessagesV1, payload: &[u8]) {
    payload.chunks(CHUNK).for_each(|chunk| resource.payload(chunk.to_vec()));
}

struct Call {
    /// The caller's.
    owner: Owner,
    caller: Caller,
    receiver: QuireMessagesV1,
    deadline: Option<RegistrationToken>,
    /// If the receiver does not understand it: where a message on its way up the tree goes next.
    ascent: Option<Ascent>,
}

struct Ascent {
    /// The nearest last.
    addresses: Vec<String>,
    message: String,
    payload: Vec<u8>,
    role: Role,
    timeout: u32,
}

#[derive(Default)]
pub struct Messages {
    objects: HashMap<String, QuireMessagesV1>,
    /// Those who are to be told when an address is given up.
    watchers: HashMap<String, Vec<QuireMessagesV1>>,
    calls: HashMap<u32, Call>,
    last_call: u32,
    addresses_held: Tally,
    calls_made: Tally,
    /// For the shell's next answer.
    pub(super) attachment: Option<OwnedFd>,
}

impl Messages {
    fn take_call(&mut self, call: u32) -> Option<Call> {
        self.calls.remove(&call).inspect(|call| self.calls_made.remove(call.owner))
    }

    fn release(&mut self, address: &str) {
        self.objects.remove(address);
        self.watchers
            .remove(address)
            .into_iter()
            .flatten()
            .for_each(|watcher| watcher.gone(address.to_owned()));
    }
}

/// The payload that a client is part way through sending.
type Payload = Mutex<Vec<u8>>;

struct Letter {
    address: String,
    message: String,
    payload: Vec<u8>,
    from: QuireMessagesV1,
}

impl State {
    fn route(&mut self, role: &Role, letter: Letter, caller: Option<Caller>, timeout: u32) {
        if letter.address == ADDRESS {
            let Some(caller) = caller else { return };
            return match (role, letter.message.as_str()) {
                (Role::Program, control::MESSAGE) => self.obey(&letter.payload, caller),
                (Role::Shell, Order::NAME) => caller.reply(
                    decode(&letter.payload)
                        .map_err(Into::into)
                        .and_then(|order| self.carry_out(order)),
                ),
                (Role::Shell, Capture::NAME) => self.capture_when_idle(caller),
                (_, control::MESSAGE | Order::NAME | Capture::NAME) => {
                    caller.refuse("this client may not ask that of the desktop")
                }
                _ => caller.fail(Status::NotUnderstood, &letter.message),
            };
        }
        let Some(receiver) = self.messages.objects.get(&letter.address).cloned() else {
            return caller.into_iter().for_each(|caller| {
                caller.fail(Status::NoObject, &format!("there is no object {}", letter.address))
            });
        };
        let owner = letter.from.client().map(|client| Peer::of(&client).owner).unwrap_or_default();
        if !has_room_for_mail(&receiver, letter.payload.len()) {
            let reason = format!("{} is not reading its messages", letter.address);
            return caller.into_iter().for_each(|caller| caller.refuse(&reason));
        }
        if caller.is_some() && self.messages.calls_made.add(owner) > MOST_CALLS {
            self.messages.calls_made.remove(owner);
            let reason = format!("a client may await at most {MOST_CALLS} answers");
            return caller.into_iter().for_each(|caller| caller.refuse(&reason));
        }
        let call = caller.map_or(0, |caller| {
            let call = self.messages.last_call.checked_add(1).unwrap_or(1);
            let expire = move |state: &mut Self| {
                let reason = format!("no answer came within {timeout} ms");
                state
                    .messages
                    .take_call(call)
                    .into_iter()
                    .for_each(|call| call.caller.fail(Status::TimedOut, &reason));
            };
            let deadline = (timeout > 0)
                .then(|| self.after(Duration::from_millis(timeout.into()), expire))
                .flatten();
            self.messages.calls.insert(
                call,
                Call { owner, caller, receiver: receiver.clone(), deadline, ascent: None },
            );
            self.messages.last_call = call;
            call
        });
        if *role == Role::Program {
            self.screen.stats.note_order();
        }
        let (sender, document) = match role {
            _ if letter.from == receiver => (Sender::Itself, ""),
            Role::Program | Role::Sandboxed | Role::Locker | Role::Panel => (Sender::Program, ""),
            Role::Document(id) => (Sender::Document, id.as_str()),
            Role::Shell => (Sender::Shell, ""),
        };
        send_payload(&receiver, &letter.payload);
        receiver.message(call, letter.address, letter.message, sender, document.to_owned());
    }

    /// Offers a message to the next object above its window.
    fn ascend(&mut self, mut ascent: Ascent, caller: Caller) {
        ascent.addresses.retain(|address| self.messages.objects.contains_key(address));
        let Some(address) = ascent.addresses.pop() else {
            return caller.fail(Status::NotUnderstood, &ascent.message);
        };
        let letter = Letter {
            address,
            message: ascent.message.clone(),
            payload: ascent.payload.clone(),
            from: caller.resource.clone(),
        };
        let earlier = self.messages.last_call;
        self.route(&ascent.role, letter, Some(caller), ascent.timeout);
        let made = Some(self.messages.last_call).filter(|call| *call != earlier);
        if let Some(call) = made.and_then(|call| self.messages.calls.get_mut(&call)) {
            call.ascent = Some(ascent);
        }
    }

    fn addresses_above(&self, window: WindowId, is_own_only: bool) -> Vec<String> {
        let owner = self.tree.owner_of(window);
        let lineage = self
            .tree
            .lineage(window)
            .take_while(|(_, window)| !is_own_only || Some(window.owner()) == owner);
        let mut addresses: Vec<_> = lineage
            .filter_map(|(id, _)| Some(self.windows.names.get(&id)?.address.clone()))
            .collect();
        addresses.reverse();
        addresses
    }

    /// Ends a call, if it was made to `receiver`.
    fn end_call(&mut self, receiver: &QuireMessagesV1, call: u32) -> Option<Call> {
        self.messages.calls.get(&call).filter(|call| call.receiver == *receiver)?;
        self.messages
            .take_call(call)
            .inspect(|call| call.deadline.into_iter().for_each(|token| self.events.remove(token)))
    }
}

impl GlobalDispatch<QuireMessagesV1, ()> for State {
    /// A message can start a program outside the sandbox.
    fn can_view(client: Client, _: &()) -> bool {
        Peer::of(&client).role != Role::Sandboxed
    }

    fn bind(
        _: &mut Self,
        _: &DisplayHandle,
        _: &Client,
        new: New<QuireMessagesV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        init.init(new, Payload::default());
    }
}

impl Dispatch<QuireMessagesV1, Payload> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        resource: &QuireMessagesV1,
        request: Request,
        payload: &Payload,
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
        let (Ok(mut payload), role) = (payload.lock(), &Peer::of(client).role) else { return };
        let owner = Peer::of(client).owner;
        let longest_name = match &request {
            Request::Claim { address } | Request::Watch { address } => address.len(),
            Request::SendUp { message, .. } => message.len(),
            Request::Send { address, message, .. } | Request::Post { address, message } => {
                address.len().max(message.len())
            }
            _ => 0,
        };
        if longest_name > LONGEST_NAME {
            return resource
                .post_error(Error::TooLarge, "an address or a message's name exceeds 255 bytes");
        }
        state.control.note_activity();
        match request {
            Request::Claim { address } => {
                let is_reserved = address.is_empty()
                    || address == ADDRESS
                    || (address.starts_with(RESERVED)
                        && !matches!(role, Role::Shell | Role::Panel));
                if is_reserved || state.messages.objects.contains_key(&address) {
                    return resource.denied(address);
                }
                if state.messages.addresses_held.add(owner) > MOST_ADDRESSES {
                    let reason = format!("a client may hold at most {MOST_ADDRESSES} addresses");
                    return resource.post_error(Error::OverLimit, reason);
                }
                state.messages.objects.insert(address, resource.clone());
            }
            Request::Release { address }
                if state.messages.objects.get(&address) == Some(resource) =>
            {
                state.messages.addresses_held.remove(owner);
                state.messages.release(&address);
            }
            Request::Watch { address } if state.messages.objects.contains_key(&address) => {
                let watchers = state.messages.watchers.entry(address).or_default();
                watchers.retain(|other| other.is_alive() && other != resource);
                watchers.push(resource.clone());
            }
            Request::Watch { address } => resource.gone(address),
            Request::Payload { bytes } if payload.len() + bytes.len() > LARGEST_PAYLOAD => {
                resource.post_error(Error::TooLarge, "a payload exceeds 16 MiB");
            }
            Request::Payload { bytes } => payload.extend(bytes),
            Request::Send { serial, address, message, timeout } => {
                let letter = Letter {
                    address,
                    message,
                    payload: std::mem::take(&mut payload),
                    from: resource.clone(),
                };
                state.route(
                    role,
                    letter,
                    Some(Caller { resource: resource.clone(), serial }),
                    timeout,
                );
            }
            Request::Post { address, message } => {
                state.route(
                    role,
                    Letter {
                        address,
                        message,
                        payload: std::mem::take(&mut payload),
                        from: resource.clone(),
                    },
                    None,
                    0,
                );
            }
            Request::SendUp { serial, window, message, timeout, own_only } => {
                let (addresses, payload) = (
                    state.addresses_above(window_id(&window), own_only != 0),
                    std::mem::take(&mut *payload),
                );
                state.ascend(
                    Ascent { addresses, message, payload, role: role.clone(), timeout },
                    Caller { resource: resource.clone(), serial },
                );
            }
            Request::Answer { call } => {
                let payload = std::mem::take(&mut *payload);
                let file = state.messages.attachment.take_if(|_| *role == Role::Shell);
                if let Some(Call { caller, .. }) = state.end_call(resource, call) {
                    file.inspect(|file| caller.resource.file(file.as_fd()));
                    caller.answer(&payload);
                }
            }
            Request::Fail { call, status, reason } => match (
                state.end_call(resource, call),
                status.into_result().unwrap_or(Status::Refused),
            ) {
                (Some(Call { caller, ascent: Some(ascent), .. }), Status::NotUnderstood) => {
                    state.ascend(ascent, caller)
                }
                (call, status) => {
                    call.into_iter().for_each(|call| call.caller.fail(status, &reason))
                }
            },
            _ => {}
        }
    }

    fn destroyed(state: &mut Self, _: ClientId, resource: &QuireMessagesV1, _: &Payload) {
        let theirs: Vec<_> =
            state.messages.objects.extract_if(|_, holder| holder == resource).collect();
        theirs.iter().for_each(|(address, _)| state.messages.release(address));
        state.messages.addresses_held.retain(|owner| state.clients.pid_of(owner).is_some());
        for call in state.messages.calls.keys().copied().collect::<Vec<_>>() {
            state.end_call(resource, call).into_iter().for_each(|call| {
                call.caller.fail(Status::PeerGone, "the receiver ended before it answered")
            });
        }
    }
}
