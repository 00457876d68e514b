//! security-context: whoever connects to a sandbox's socket sees no privileged global.

use std::convert::Infallible;
use std::os::unix::net::UnixStream;

use calloop::{EventSource, Poll, PostAction, Readiness, Token, TokenFactory};
use smithay::wayland::security_context::{
    SecurityContext, SecurityContextHandler, SecurityContextListenerSource, SecurityContextState,
};
use wayland_server::DisplayHandle;

use super::objects::is_privileged;
use crate::clients::Role;
use crate::state::{State, watch};

pub(super) fn advertise(display: &DisplayHandle) {
    SecurityContextState::new::<State, _>(display, is_privileged);
}

impl SecurityContextHandler for State {
    fn context_created(&mut self, source: SecurityContextListenerSource, _: SecurityContext) {
        let accept =
            |stream, _: &mut _, state: &mut Self| state.clients.accept(stream, Role::Sandboxed);
        if let Err(error) = watch(&self.events, Listener(source), accept) {
            tracing::warn!("a sandbox has no socket: {error:#}");
        }
    }
}

/// The socket is a client's, so its failure must end only the listening, and not the event loop.
struct Listener(SecurityContextListenerSource);

impl EventSource for Listener {
    type Event = UnixStream;
    type Metadata = ();
    type Ret = ();
    type Error = Infallible;

    fn process_events<F: FnMut(UnixStream, &mut ())>(
        &mut self,
        readiness: Readiness,
        token: Token,
        mut accept: F,
    ) -> Result<PostAction, Infallible> {
        let mut has_accepted = false;
        let outcome = self.0.process_events(readiness, token, |stream, nothing| {
            has_accepted = true;
            accept(stream, nothing);
        });
        // A socket that was shut down is ready for ever, with nobody to accept.
        Ok(outcome.ok().filter(|_| has_accepted).unwrap_or(PostAction::Remove))
    }

    fn register(&mut self, poll: &mut Poll, tokens: &mut TokenFactory) -> calloop::Result<()> {
        self.0.register(poll, tokens)
    }

    fn reregister(&mut self, poll: &mut Poll, tokens: &mut TokenFactory) -> calloop::Result<()> {
        self.0.reregister(poll, tokens)
    }

    fn unregister(&mut self, poll: &mut Poll) -> calloop::Result<()> {
        self.0.unregister(poll)
    }
}

smithay::delegate_security_context!(State);
