//! The requests of ext-session-lock, and of our own locker.
//!
//! smithay's handler is not used because it also unlocks for a client whose lock was refused.

use quire_protocols::server::quire_locker_v1::{self, QuireLockerV1};
use quire_windows::{Place, WindowId};
use smithay::reexports::wayland_protocols::ext::session_lock::v1::server::{
    ext_session_lock_manager_v1::{self as manager, ExtSessionLockManagerV1},
    ext_session_lock_surface_v1::{self as lock_surface, ExtSessionLockSurfaceV1},
    ext_session_lock_v1::{Error, ExtSessionLockV1, Request},
};
use smithay::wayland::compositor::give_role;
use wayland_server::backend::ClientId;
use wayland_server::{Client, DataInit, Dispatch, DisplayHandle, GlobalDispatch, New, Resource};

use crate::clients::{Peer, Role};
use crate::protocol::window_id;
use crate::state::State;

impl GlobalDispatch<ExtSessionLockManagerV1, ()> for State {
    fn can_view(client: Client, _: &()) -> bool {
        matches!(Peer::of(&client).role, Role::Program | Role::Locker)
    }

    fn bind(
        _: &mut Self,
        _: &DisplayHandle,
        _: &Client,
        new: New<ExtSessionLockManagerV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        init.init(new, ());
    }
}

impl Dispatch<ExtSessionLockManagerV1, ()> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        _: &ExtSessionLockManagerV1,
        request: manager::Request,
        _: &(),
        _: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        let manager::Request::Lock { id } = request else { return };
        let lock = init.init(id, ());
        // A locked screen is taken over only by a locker that we started.
        if state.lock.holder.is_some()
            || (state.lock.since.is_some() && Peer::of(client).role != Role::Locker)
        {
            return lock.finished();
        }
        state.lock.holder = Some((lock, false));
        state.set_covered(true);
    }
}

impl Dispatch<ExtSessionLockV1, ()> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        lock: &ExtSessionLockV1,
        request: Request,
        _: &(),
        _: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        let is_confirmed = state.lock.holder == Some((lock.clone(), true));
        match request {
            Request::GetLockSurface { id, surface, .. } => {
                let leaf = state.tree.create_surface(Peer::of(client).owner);
                let resource = init.init(id, leaf);
                if give_role(&surface, "ext_session_lock_surface_v1").is_err() {
                    lock.post_error(Error::Role, "the surface already has a role");
                } else if state.lock.is_held_by(lock)
                    && state.tree.insert(leaf, state.lock.cover, Place::Front).is_ok()
                {
                    state.programs.lock_surfaces.push((leaf, surface, resource));
                }
            }
            Request::UnlockAndDestroy if is_confirmed => {
                state.lock.holder = None;
                state.set_covered(false);
            }
            Request::UnlockAndDestroy if state.lock.since.is_some() => {
                lock.post_error(Error::InvalidUnlock, "this lock was never granted")
            }
            Request::Destroy if is_confirmed => {
                lock.post_error(Error::InvalidDestroy, "the screen is still locked")
            }
            _ => {}
        }
    }

    fn destroyed(state: &mut Self, _: ClientId, lock: &ExtSessionLockV1, _: &()) {
        if state.lock.is_held_by(lock) {
            state.lock.holder = None;
            state.restart_locker_soon();
        }
    }
}

impl Dispatch<ExtSessionLockSurfaceV1, WindowId> for State {
    fn request(
        _: &mut Self,
        _: &Client,
        _: &ExtSessionLockSurfaceV1,
        _: lock_surface::Request,
        _: &WindowId,
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
    }

    fn destroyed(state: &mut Self, _: ClientId, _: &ExtSessionLockSurfaceV1, leaf: &WindowId) {
        state.programs.lock_surfaces.retain(|(other, ..)| other != leaf);
        state.tree.destroy(*leaf);
    }
}

impl GlobalDispatch<QuireLockerV1, ()> for State {
    fn can_view(client: Client, _: &()) -> bool {
        Peer::of(&client).role == Role::Locker
    }

    fn bind(
        _: &mut Self,
        _: &DisplayHandle,
        _: &Client,
        new: New<QuireLockerV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        init.init(new, ());
    }
}

impl Dispatch<QuireLockerV1, ()> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        _: &QuireLockerV1,
        request: quire_locker_v1::Request,
        _: &(),
        _: &DisplayHandle,
        _: &mut DataInit<Self>,
    ) {
        if let quire_locker_v1::Request::SetCover { window } = request {
            state.windows.queue(Peer::of(client).owner, move |state| {
                state.tree.insert(window_id(&window), state.lock.cover, Place::Front)
            });
        }
    }
}
