//! xdg-activation: the program in use may turn the notebook to another, as when it opens a link.

use std::time::Duration;

use smithay::wayland::xdg_activation::{
    XdgActivationHandler, XdgActivationState, XdgActivationToken, XdgActivationTokenData,
};
use wayland_server::Client;
use wayland_server::protocol::wl_surface::WlSurface;

use crate::state::State;

/// After this the user has gone on to something else.
const TOKEN_LIFE: Duration = Duration::from_secs(10);

impl XdgActivationHandler for State {
    fn activation_state(&mut self) -> &mut XdgActivationState {
        &mut self.globals.activation
    }

    fn token_created(&mut self, _: XdgActivationToken, data: XdgActivationTokenData) -> bool {
        self.globals.activation.retain_tokens(|_, old| old.timestamp.elapsed() < TOKEN_LIFE);
        let has_keyboard = |client: Client| Some(client.id()) == data.client_id;
        self.keyboard_client().is_some_and(has_keyboard)
    }

    fn request_activation(
        &mut self,
        token: XdgActivationToken,
        data: XdgActivationTokenData,
        surface: WlSurface,
    ) {
        self.globals.activation.remove_token(&token);
        if data.timestamp.elapsed() < TOKEN_LIFE {
            self.bring_forward(&surface);
        }
    }
}

smithay::delegate_xdg_activation!(State);
