//! `quire_window_v1` requests: checked as they arrive, applied at the commit.
//!
//! Each module takes the requests that are its own and hands the rest to the next.

mod check;
mod input;
mod layout;
mod names;
mod paint;
mod query;
mod tree;

pub(super) use check::{Checked, bounds, known};
use quire_protocols::server::quire_window_v1::{QuireWindowV1, Request};
use quire_windows::{Tree, WindowId};
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, Resource};

use super::windows::Change;
use crate::clients::Peer;
use crate::state::State;

impl Dispatch<QuireWindowV1, WindowId> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        _: &QuireWindowV1,
        request: Request,
        id: &WindowId,
        _: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        let owner = Peer::of(client).owner;
        let lease = state.charge(owner, |usage| usage.count_change(&request));
        let change = match (request, lease.flatten()) {
            (Request::Draw { list }, Some(lease)) => paint::draw(*id, list, lease),
            (request, _) => query::change(*id, request, init),
        };
        state.windows.admit(owner, change);
    }
}

pub fn window_id(window: &QuireWindowV1) -> WindowId {
    window.data().copied().unwrap_or_default()
}

pub(super) fn on_state(change: impl FnOnce(&mut State) + 'static) -> Change {
    Box::new(|state| {
        change(state);
        Ok(())
    })
}

fn on_tree(change: impl FnOnce(&mut Tree) + 'static) -> Change {
    on_state(|state| change(&mut state.tree))
}
