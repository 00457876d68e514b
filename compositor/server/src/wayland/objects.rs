//! Who sees a global, and the dispatching of the protocols that we serve without smithay.

use wayland_server::backend::ClientId;
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New, Resource};

use crate::clients::{Peer, Role};
use crate::state::State;

/// Whether a client may watch or drive the others: it is no document, and is in no sandbox.
pub fn is_privileged(client: &Client) -> bool {
    matches!(Peer::of(client).role, Role::Program | Role::Shell)
}

pub enum Audience {
    Everyone,
    Privileged,
}

/// The user data of an [`Object`], whose state is all in [`State`].
pub struct Served;

pub trait Object: Resource + 'static {
    fn hear(&self, _: &mut State, _: Self::Request, _: &mut DataInit<State>) {}

    /// It was destroyed, or its client has gone.
    fn end(&self, _: &mut State) {}
}

impl<O: Object> GlobalDispatch<O, Audience> for State {
    fn can_view(client: Client, audience: &Audience) -> bool {
        matches!(audience, Audience::Everyone) || is_privileged(&client)
    }

    fn bind(
        _: &mut Self,
        _: &DisplayHandle,
        _: &Client,
        new: New<O>,
        _: &Audience,
        init: &mut DataInit<Self>,
    ) {
        init.init(new, Served);
    }
}

impl<O: Object> Dispatch<O, Served> for State {
    fn request(
        state: &mut Self,
        _: &Client,
        object: &O,
        request: O::Request,
        _: &Served,
        _: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        object.hear(state, request, init);
    }

    fn destroyed(state: &mut Self, _: ClientId, object: &O, _: &Served) {
        object.end(state);
    }
}

pub fn is_same_client(one: &impl Resource, other: &impl Resource) -> bool {
    one.id().same_client_as(&other.id())
}
