//! The lock screen: ext-session-lock, and the locker's process.
//!
//! While it is locked the desk is hidden, so nothing on it is painted or gets input. Only the
//! holder of the lock can unlock; if it dies, the screen stays covered and we start another.
//! smithay's handler is not used because it also unlocks for a client whose lock was refused.

use std::process::Command;
use std::time::Duration;

use quire_imagepoint::Color;
use quire_protocols::server::quire_locker_v1::{self, QuireLockerV1};
use quire_windows::{Owner, Place, Tree, WindowId};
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
use crate::shell::executable;
use crate::state::State;

const LOCKER: &str = "quire-lock";
const RESTART_DELAY: Duration = Duration::from_millis(300);
const COVER_COLOR: Color = Color::rgb(0xebe7de);

pub struct Lock {
    /// What the lock hides: the shell's root window, and the writing panel beneath it.
    pub desk: WindowId,
    pub notebook: WindowId,
    pub panel: WindowId,
    pub cover: WindowId,
    /// While locked, the first revision of the tree in which the desk is hidden.
    since: Option<u64>,
    /// Whether the cover has reached the screen.
    is_shown: bool,
    /// With whether it has been told that the screen is locked.
    holder: Option<(ExtSessionLockV1, bool)>,
    has_locker: bool,
}

impl Lock {
    pub fn new(tree: &mut Tree, display: &DisplayHandle) -> anyhow::Result<Self> {
        display.create_global::<State, ExtSessionLockManagerV1, ()>(1, ());
        display.create_global::<State, QuireLockerV1, ()>(1, ());
        let [desk, notebook, panel, cover] = [(); 4].map(|()| tree.create(Owner::default()));
        [desk, cover].into_iter().try_for_each(|id| tree.insert(id, tree.root(), Place::Front))?;
        [notebook, panel].into_iter().try_for_each(|id| tree.insert(id, desk, Place::Front))?;
        tree.edit_rules(desk, |rules| {
            rules.layout = quire_windows::Layout::Line { axis: quire_windows::Axis::Y, gap: 0 }
        });
        tree.edit_rules(notebook, |rules| rules.weight = 1);
        tree.edit_look(cover, |look| look.background = COVER_COLOR);
        tree.edit_rules(cover, |rules| rules.visible = false);
        Ok(Self {
            desk,
            notebook,
            panel,
            cover,
            since: None,
            is_shown: false,
            holder: None,
            has_locker: false,
        })
    }

    pub fn is_locked(&self) -> bool {
        self.since.is_some()
    }

    fn is_held_by(&self, lock: &ExtSessionLockV1) -> bool {
        self.holder.as_ref().is_some_and(|(holder, _)| holder == lock)
    }
}

impl State {
    pub fn lock_screen(&mut self) {
        if self.lock.since.is_some() {
            return;
        }
        // Without a locker of our own to fall back on, there might be no way back in.
        if let Err(error) = executable(LOCKER) {
            return self.tell_user(&format!("the screen is not locked: {error:#}"));
        }
        self.set_covered(true);
        let configured =
            self.session.config.lock.command.split_first().map(|(program, arguments)| {
                let mut command = Command::new(program);
                command.args(arguments);
                command
            });
        self.start_locker(configured);
    }

    pub fn unlock_screen(&mut self) {
        self.lock.holder.take().inspect(|(holder, _)| holder.finished());
        self.set_covered(false);
    }

    /// Whether the screen is locked, but may still show the desk.
    pub fn is_lock_pending(&self) -> bool {
        self.lock.is_locked() && !self.lock.is_shown
    }

    pub fn confirm_lock(&mut self) {
        self.lock.is_shown |= self.lock.since.is_some_and(|since| self.screen.has_presented(since));
        let is_pending = self.is_lock_pending();
        if let (Some((holder, is_told @ false)), false) = (&mut self.lock.holder, is_pending) {
            holder.locked();
            *is_told = true;
        }
    }

    fn set_covered(&mut self, is_covered: bool) {
        if self.lock.since.is_some() == is_covered {
            return;
        }
        self.tree.edit_rules(self.lock.desk, |rules| rules.visible = !is_covered);
        self.tree.edit_rules(self.lock.cover, |rules| rules.visible = is_covered);
        (self.lock.since, self.lock.is_shown) = (is_covered.then_some(self.tree.revision()), false);
        self.session.report_locked(is_covered);
        self.control.note_activity();
        self.focus_program();
    }

    fn start_locker(&mut self, configured: Option<Command>) {
        if self.lock.since.is_none() || self.lock.holder.is_some() || self.lock.has_locker {
            return;
        }
        let started = configured.map_or_else(|| executable(LOCKER), Ok).and_then(|command| {
            self.start_client(command, Role::Locker, |state, _| {
                state.lock.has_locker = false;
                state.restart_locker_soon();
            })
        });
        self.lock.has_locker = started.inspect_err(|error| tracing::warn!("{error:#}")).is_ok();
        if !self.lock.has_locker {
            self.restart_locker_soon();
        }
    }

    fn restart_locker_soon(&mut self) {
        if self.lock.since.is_some() {
            self.after(RESTART_DELAY, |state| state.start_locker(None));
        }
    }
}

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
