//! The powers of the lock screen. The compositor grants them only to the locker that it starts.

use std::cell::Cell;
use std::rc::Rc;

use quire_protocols::client::quire_locker_v1::QuireLockerV1;
use wayland_protocols::ext::session_lock::v1::client::ext_session_lock_manager_v1::ExtSessionLockManagerV1;
use wayland_protocols::ext::session_lock::v1::client::ext_session_lock_v1::Event;

use crate::{Error, Result, Session, Window};

/// A hold on the locked screen. If its process dies, the screen stays locked.
pub struct Locker<A> {
    session: Session<A>,
    proxy: QuireLockerV1,
    manager: ExtSessionLockManagerV1,
}

impl<A: 'static> Locker<A> {
    /// Connects as the locker.
    pub fn connect() -> Result<Self> {
        let (session, absence) =
            (Session::connect()?, "only the compositor can start the lock screen");
        Ok(Self {
            proxy: session.link.bind(absence)?,
            manager: session.link.bind(absence)?,
            session,
        })
    }

    /// The connection.
    pub fn session(&self) -> &Session<A> {
        &self.session
    }

    /// Covers the screen with a window, and runs handlers until `may_unlock`.
    pub fn run(
        &self,
        cover: &Window<A>,
        app: &mut A,
        may_unlock: impl Fn(&A) -> bool,
        report: impl Fn(&mut A, Error),
    ) -> Result<()> {
        let link = &self.session.link;
        let (lock, is_granted) = (self.manager.lock(&link.handle, ()), Rc::new(Cell::new(None)));
        let answer = is_granted.clone();
        link.listen(&lock, move |_, event| {
            answer.set(Some(matches!(event, Event::Locked)));
            Ok(())
        });
        self.proxy.set_cover(self.session.stage.show(cover).edit());
        self.session.run(
            app,
            |app| is_granted.get().is_some_and(|is_granted| !is_granted || may_unlock(app)),
            report,
        )?;
        if is_granted.get() == Some(true) && may_unlock(app) {
            lock.unlock_and_destroy();
            link.finish();
        }
        Ok(())
    }
}
