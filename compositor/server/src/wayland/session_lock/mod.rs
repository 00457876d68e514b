//! Whether the screen is locked, and the locker's process.
//!
//! While it is locked the desk is hidden, so nothing on it is painted or gets input. Only the
//! holder of the lock can unlock; if it dies, the screen stays covered and we start another.

mod requests;

use std::process::Command;
use std::time::Duration;

use quire_imagepoint::Color;
use quire_protocols::server::quire_locker_v1::QuireLockerV1;
use quire_windows::{Owner, Place, Tree, WindowId};
use smithay::reexports::wayland_protocols::ext::session_lock::v1::server::{
    ext_session_lock_manager_v1::ExtSessionLockManagerV1, ext_session_lock_v1::ExtSessionLockV1,
};
use wayland_server::DisplayHandle;

use crate::clients::Role;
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
