//! The clipboard, the primary selection, drag and drop, and data control.

use std::os::fd::OwnedFd;

use smithay::input::Seat;
use smithay::wayland::selection::data_device::{
    ClientDndGrabHandler, DataDeviceHandler, DataDeviceState, DataDeviceUserData,
    DataSourceUserData, set_data_device_focus,
};
use smithay::wayland::selection::primary_selection::{
    PrimarySelectionHandler, PrimarySelectionState, set_primary_focus,
};
use smithay::wayland::selection::{
    SelectionHandler, SelectionSource, SelectionTarget, ext_data_control as ext,
    wlr_data_control as wlr,
};
use wayland_server::protocol::wl_data_device::WlDataDevice;
use wayland_server::protocol::wl_data_device_manager::{Request, WlDataDeviceManager};
use wayland_server::protocol::wl_data_source::WlDataSource;
use wayland_server::protocol::wl_surface::WlSurface;
use wayland_server::{
    Client, DataInit, Dispatch, DisplayHandle, delegate_dispatch, delegate_global_dispatch,
};

use super::objects::is_privileged;
use crate::protocol::Contents;
use crate::state::State;

pub(super) struct Selections {
    clipboard: DataDeviceState,
    primary: PrimarySelectionState,
    wlr_control: wlr::DataControlState,
    ext_control: ext::DataControlState,
}

impl Selections {
    pub fn new(display: &DisplayHandle) -> Self {
        let primary = PrimarySelectionState::new::<State>(display);
        Self {
            clipboard: DataDeviceState::new::<State>(display),
            wlr_control: wlr::DataControlState::new::<State, _>(
                display,
                Some(&primary),
                is_privileged,
            ),
            ext_control: ext::DataControlState::new::<State, _>(
                display,
                Some(&primary),
                is_privileged,
            ),
            primary,
        }
    }
}

impl State {
    /// Only the client with the keyboard is offered the selections.
    pub(super) fn offer_selections(&self, client: Option<Client>) {
        set_data_device_focus(&self.clients.display, &self.globals.seat, client.clone());
        set_primary_focus(&self.clients.display, &self.globals.seat, client);
    }
}

/// smithay makes no offer to a device that is made while its client has the keyboard.
impl Dispatch<WlDataDeviceManager, ()> for State {
    fn request(
        state: &mut Self,
        client: &Client,
        manager: &WlDataDeviceManager,
        request: Request,
        _: &(),
        display: &DisplayHandle,
        init: &mut DataInit<Self>,
    ) {
        let is_device = matches!(request, Request::GetDataDevice { .. });
        DataDeviceState::request(state, client, manager, request, &(), display, init);
        if is_device && state.keyboard_client().as_ref() == Some(client) {
            [None, Some(client.clone())].into_iter().for_each(|to| state.offer_selections(to));
        }
    }
}

impl SelectionHandler for State {
    /// Our own selections are those of X11 clients, and what documents have copied.
    type SelectionUserData = ();

    fn new_selection(
        &mut self,
        target: SelectionTarget,
        source: Option<SelectionSource>,
        _: Seat<Self>,
    ) {
        let kinds = source.map(|source| source.mime_types()).unwrap_or_default();
        *self.clipboard.contents(target) = Contents::Program(kinds.clone());
        self.xwayland.offer(target, kinds);
    }

    fn send_selection(
        &mut self,
        target: SelectionTarget,
        mime: String,
        to: OwnedFd,
        _: Seat<Self>,
        _: &(),
    ) {
        if let Some(to) = self.clipboard.supply(target, &mime, to) {
            self.xwayland.fetch(target, mime, to);
        }
    }
}

impl ClientDndGrabHandler for State {
    fn started(&mut self, source: Option<WlDataSource>, icon: Option<WlSurface>, _: Seat<Self>) {
        self.start_dragging(source, icon);
    }

    fn dropped(&mut self, _: Option<WlSurface>, _: bool, _: Seat<Self>) {
        self.input.surfaces.drag = None;
    }
}

impl DataDeviceHandler for State {
    fn data_device_state(&self) -> &DataDeviceState {
        &self.globals.selections.clipboard
    }
}

impl PrimarySelectionHandler for State {
    fn primary_selection_state(&self) -> &PrimarySelectionState {
        &self.globals.selections.primary
    }
}

impl wlr::DataControlHandler for State {
    fn data_control_state(&self) -> &wlr::DataControlState {
        &self.globals.selections.wlr_control
    }
}

impl ext::DataControlHandler for State {
    fn data_control_state(&self) -> &ext::DataControlState {
        &self.globals.selections.ext_control
    }
}

delegate_global_dispatch!(State: [WlDataDeviceManager: ()] => DataDeviceState);
delegate_dispatch!(State: [WlDataDevice: DataDeviceUserData] => DataDeviceState);
delegate_dispatch!(State: [WlDataSource: DataSourceUserData] => DataDeviceState);
smithay::delegate_primary_selection!(State);
smithay::delegate_data_control!(State);
smithay::delegate_ext_data_control!(State);
