//! ext-idle-notify and idle-inhibit. An inhibitor counts only while its surface is on screen.

use calloop::LoopHandle;
use smithay::reexports::wayland_protocols::ext::idle_notify::v1::server::{
    ext_idle_notification_v1::ExtIdleNotificationV1, ext_idle_notifier_v1::ExtIdleNotifierV1,
};
use smithay::wayland::idle_inhibit::{IdleInhibitHandler, IdleInhibitManagerState};
use smithay::wayland::idle_notify::{
    IdleNotificationUserData, IdleNotifierHandler, IdleNotifierState,
};
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{
    Client, DataInit, DisplayHandle, GlobalDispatch, New, Resource, delegate_dispatch,
};

use super::objects::is_privileged;
use super::surfaces::root_of;
use crate::state::State;

pub(super) struct Idle {
    notifier: IdleNotifierState<State>,
    inhibitors: Vec<WlSurface>,
}

impl Idle {
    pub fn new(display: &DisplayHandle, events: &LoopHandle<'static, State>) -> Self {
        IdleInhibitManagerState::new::<State>(display);
        Self { notifier: IdleNotifierState::new(display, events.clone()), inhibitors: Vec::new() }
    }
}

impl State {
    pub fn tell_idle_watchers_of_input(&mut self) {
        self.globals.idle.notifier.notify_activity(&self.globals.seat);
    }

    pub(super) fn weigh_idle_inhibitors(&mut self) {
        let idle = &mut self.globals.idle;
        idle.inhibitors.retain(Resource::is_alive);
        let is_shown = |surface| self.programs.origin_of(&root_of(surface)).is_some();
        let is_inhibited = idle.inhibitors.iter().any(is_shown);
        if idle.notifier.is_inhibited() != is_inhibited {
            idle.notifier.set_is_inhibited(is_inhibited);
            self.keep_awake(is_inhibited);
        }
    }
}

impl IdleInhibitHandler for State {
    fn inhibit(&mut self, surface: WlSurface) {
        self.globals.idle.inhibitors.push(surface);
    }

    fn uninhibit(&mut self, surface: WlSurface) {
        let inhibitors = &mut self.globals.idle.inhibitors;
        if let Some(index) = inhibitors.iter().position(|other| *other == surface) {
            inhibitors.swap_remove(index);
        }
    }
}

impl IdleNotifierHandler for State {
    fn idle_notifier_state(&mut self) -> &mut IdleNotifierState<Self> {
        &mut self.globals.idle.notifier
    }
}

/// Short timeouts would give away the rhythm of what is typed elsewhere.
impl GlobalDispatch<ExtIdleNotifierV1, ()> for State {
    fn can_view(client: Client, _: &()) -> bool {
        is_privileged(&client)
    }

    fn bind(
        _: &mut Self,
        _: &DisplayHandle,
        _: &Client,
        new: New<ExtIdleNotifierV1>,
        _: &(),
        init: &mut DataInit<Self>,
    ) {
        init.init(new, ());
    }
}

delegate_dispatch!(State: [ExtIdleNotifierV1: ()] => IdleNotifierState<State>);
delegate_dispatch!(State: [ExtIdleNotificationV1: IdleNotificationUserData] => IdleNotifierState<State>);
smithay::delegate_idle_inhibit!(State);
