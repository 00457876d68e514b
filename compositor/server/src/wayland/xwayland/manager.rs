//! The X11 window manager: one thread hears the server, and another carries out orders.

use std::collections::HashMap;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Mutex, mpsc};

use smithay::utils::{Logical, Size};
use smithay::wayland::selection::SelectionTarget;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::composite::{ConnectionExt as _, Redirect};
use x11rb::protocol::res::{ClientIdMask, ClientIdSpec, ConnectionExt as _};
use x11rb::protocol::xproto::{
    self, AtomEnum, ChangeWindowAttributesAux, ClientMessageEvent, ConfigureNotifyEvent,
    ConfigureWindowAux, ConnectionExt as _, EventMask, InputFocus, PropMode, StackMode,
};
use x11rb::rust_connection::{DefaultStream, RustConnection};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::selections;
use crate::wayland::{Area, Spot};

const WITHDRAWN: u32 = 0;
const NORMAL: u32 = 1;
/// In units of four bytes.
const LONGEST_PROPERTY: u32 = 512;

x11rb::atom_manager! {
    pub Atoms: AtomsCookie {
        WL_SURFACE_ID, WM_S0, WM_STATE, WM_PROTOCOLS, WM_DELETE_WINDOW, WM_TAKE_FOCUS,
        _NET_SUPPORTED, _NET_SUPPORTING_WM_CHECK, _NET_ACTIVE_WINDOW, _NET_WM_NAME,
        CLIPBOARD, TARGETS, INCR, UTF8_STRING,
    }
}

pub struct Facts {
    /// The id of its `wl_surface`.
    pub surface: u32,
    pub title: String,
    pub parent: Option<u32>,
    pub area: Area,
    pub is_unmanaged: bool,
    pub pid: i32,
}

pub(super) enum News {
    /// Of a window that is mapped.
    Described(u32, Facts),
    WantsSize(u32, Size<i32, Logical>),
    Gone(u32),
    /// The types of an X11 client's selection.
    Offer(SelectionTarget, Vec<String>),
    /// For a Wayland client's selection.
    Request(SelectionTarget, String, OwnedFd),
}

pub(super) enum Order {
    Configure(u32, Spot, Option<Size<i32, Logical>>),
    Focus(u32),
    Close(u32),
    Disconnect(u32),
    Offer(SelectionTarget, Vec<String>),
}

pub(super) struct Manager {
    pub x: RustConnection,
    pub atoms: Atoms,
    pub display: String,
    pub news: calloop::channel::Sender<News>,
    /// Ours, never shown.
    pub window: u32,
    /// The types of each selection that it holds for a Wayland client.
    pub offers: Mutex<HashMap<u32, Vec<String>>>,
    root: u32,
}

/// The threads end with the server. A request fails mostly because its window has just gone, which
/// is no cause for a message.
pub(super) fn start(
    stream: UnixStream,
    display: String,
    news: calloop::channel::Sender<News>,
) -> std::io::Result<mpsc::Sender<Order>> {
    let (sender, orders) = mpsc::channel();
    let run = move || {
        let manager = Arc::new(Manager::new(stream, display, news)?);
        orders.try_iter().for_each(|order| _ = manager.obey(order));
        // The server takes no other client until now, when the selections are in place.
        manager.x.set_selection_owner(manager.window, manager.atoms.WM_S0, CURRENT_TIME)?;
        let obedient = manager.clone();
        std::thread::Builder::new()
            .spawn(move || orders.into_iter().for_each(|order| _ = obedient.obey(order)))?;
        let mut surfaces = HashMap::new();
        while let Ok(event) = manager.x.flush().and_then(|()| manager.x.wait_for_event()) {
            manager.hear(event, &mut surfaces).ok();
        }
        anyhow::Ok(())
    };
    let complain = |error| tracing::warn!("cannot manage X11 windows: {error:#}");
    std::thread::Builder::new()
        .name("x11".to_owned())
        .spawn(move || run().unwrap_or_else(complain))?;
    Ok(sender)
}

impl Manager {
    fn new(
        stream: UnixStream,
        display: String,
        news: calloop::channel::Sender<News>,
    ) -> anyhow::Result<Self> {
        let x = RustConnection::connect_to_stream(DefaultStream::from_unix_stream(stream)?.0, 0)?;
        let (atoms, (root, window)) = (Atoms::new(&x)?.reply()?, selections::hidden_window(&x)?);
        let children = EventMask::SUBSTRUCTURE_REDIRECT | EventMask::SUBSTRUCTURE_NOTIFY;
        x.change_window_attributes(root, &ChangeWindowAttributesAux::new().event_mask(children))?;
        x.composite_redirect_subwindows(root, Redirect::MANUAL)?;
        for on in [root, window] {
            x.change_property32(
                PropMode::REPLACE,
                on,
                atoms._NET_SUPPORTING_WM_CHECK,
                AtomEnum::WINDOW,
                &[window],
            )?;
        }
        x.change_property8(
            PropMode::REPLACE,
            window,
            atoms._NET_WM_NAME,
            atoms.UTF8_STRING,
            b"Quire",
        )?;
        x.change_property32(
            PropMode::REPLACE,
            root,
            atoms._NET_SUPPORTED,
            AtomEnum::ATOM,
            &[atoms._NET_ACTIVE_WINDOW],
        )?;
        let manager = Self { x, atoms, display, news, window, root, offers: Mutex::default() };
        manager.watch_selections()?;
        Ok(manager)
    }

    fn hear(
        self: &Arc<Self>,
        event: Event,
        surfaces: &mut HashMap<u32, u32>,
    ) -> anyhow::Result<()> {
        let (x, atoms) = (&self.x, &self.atoms);
        let set_state = |window, state| {
            x.change_property32(
                PropMode::REPLACE,
                window,
                atoms.WM_STATE,
                atoms.WM_STATE,
                &[state, NONE],
            )
        };
        let described =
            [AtomEnum::WM_NAME.into(), AtomEnum::WM_TRANSIENT_FOR.into(), atoms._NET_WM_NAME];
        let mut changed = None;
        match event {
            Event::MapRequest(request) => {
                x.change_window_attributes(
                    request.window,
                    &ChangeWindowAttributesAux::new().event_mask(EventMask::PROPERTY_CHANGE),
                )?;
                x.configure_window(request.window, &ConfigureWindowAux::new().border_width(0))?;
                set_state(request.window, NORMAL)?;
                x.map_window(request.window)?;
            }
            Event::ConfigureRequest(request) if surfaces.contains_key(&request.window) => {
                self.tell(News::WantsSize(
                    request.window,
                    (request.width.into(), request.height.into()).into(),
                ));
            }
            Event::ConfigureRequest(request) => {
                _ = x.configure_window(
                    request.window,
                    &ConfigureWindowAux::from_configure_request(&request),
                )?
            }
            Event::ClientMessage(message) if message.type_ == atoms.WL_SURFACE_ID => {
                surfaces.insert(message.window, message.data.as_data32()[0]);
                changed = Some(message.window);
            }
            Event::ConfigureNotify(notice) => changed = Some(notice.window),
            Event::PropertyNotify(notice) if described.contains(&notice.atom) => {
                changed = Some(notice.window)
            }
            Event::UnmapNotify(notice) if surfaces.remove(&notice.window).is_some() => {
                self.tell(News::Gone(notice.window));
                set_state(notice.window, WITHDRAWN)?;
            }
            Event::XfixesSelectionNotify(notice) => {
                self.selection_changed(notice.selection, notice.owner)
            }
            Event::SelectionRequest(request) => self.answer(request),
            _ => {}
        }
        if let Some((window, surface)) = changed.and_then(|window| surfaces.get_key_value(&window))
        {
            self.tell(News::Described(*window, self.describe(*window, *surface)?));
        }
        Ok(())
    }

    pub fn tell(&self, news: News) {
        self.news.send(news).ok();
    }

    fn property(
        &self,
        window: u32,
        name: impl Into<u32>,
    ) -> anyhow::Result<xproto::GetPropertyReply> {
        Ok(self.x.get_property(false, window, name, AtomEnum::ANY, 0, LONGEST_PROPERTY)?.reply()?)
    }

    fn describe(&self, window: u32, surface: u32) -> anyhow::Result<Facts> {
        let at = self.x.get_geometry(window)?.reply()?;
        let mut name = self.property(window, self.atoms._NET_WM_NAME)?;
        if name.value.is_empty() {
            name = self.property(window, AtomEnum::WM_NAME)?;
        }
        let client = self
            .x
            .res_query_client_ids(&[ClientIdSpec {
                client: window,
                mask: ClientIdMask::LOCAL_CLIENT_PID,
            }])?
            .reply()?;
        Ok(Facts {
            surface,
            title: match name.type_ == self.atoms.UTF8_STRING {
                true => String::from_utf8_lossy(&name.value).into_owned(),
                false => name.value.into_iter().map(char::from).collect(),
            },
            parent: self
                .property(window, AtomEnum::WM_TRANSIENT_FOR)?
                .value32()
                .and_then(|mut ids| ids.next()),
            area: Area::new(
                (at.x.into(), at.y.into()).into(),
                (at.width.into(), at.height.into()).into(),
            ),
            is_unmanaged: self.x.get_window_attributes(window)?.reply()?.override_redirect,
            pid: client.ids.first().and_then(|id| id.value.first()).map_or(0, |pid| *pid as i32),
        })
    }

    /// Returns whether the window takes part in that protocol.
    fn signal(&self, window: u32, protocol: u32) -> anyhow::Result<bool> {
        let known = self.property(window, self.atoms.WM_PROTOCOLS)?;
        let takes_part =
            known.value32().is_some_and(|mut known| known.any(|other| other == protocol));
        if takes_part {
            let message = ClientMessageEvent::new(
                32,
                window,
                self.atoms.WM_PROTOCOLS,
                [protocol, CURRENT_TIME, 0, 0, 0],
            );
            self.x.send_event(false, window, EventMask::NO_EVENT, message)?;
        }
        Ok(takes_part)
    }

    fn obey(&self, order: Order) -> anyhow::Result<()> {
        let x = &self.x;
        match order {
            Order::Configure(window, corner, size) => {
                let (width, height) =
                    size.map(|size| (size.w.max(1) as u32, size.h.max(1) as u32)).unzip();
                x.configure_window(
                    window,
                    &ConfigureWindowAux::new().x(corner.x).y(corner.y).width(width).height(height),
                )?;
                // The server says nothing if nothing has changed, but a request is owed an answer.
                let xproto::GetGeometryReply { x: left, y, width, height, .. } =
                    x.get_geometry(window)?.reply()?;
                let response_type = xproto::CONFIGURE_NOTIFY_EVENT;
                let notice = ConfigureNotifyEvent {
                    response_type,
                    event: window,
                    window,
                    x: left,
                    y,
                    width,
                    height,
                    ..Default::default()
                };
                x.send_event(false, window, EventMask::STRUCTURE_NOTIFY, notice)?;
            }
            Order::Focus(window) => {
                x.configure_window(
                    window,
                    &ConfigureWindowAux::new().stack_mode(StackMode::ABOVE),
                )?;
                x.set_input_focus(InputFocus::POINTER_ROOT, window, CURRENT_TIME)?;
                x.change_property32(
                    PropMode::REPLACE,
                    self.root,
                    self.atoms._NET_ACTIVE_WINDOW,
                    AtomEnum::WINDOW,
                    &[window],
                )?;
                self.signal(window, self.atoms.WM_TAKE_FOCUS)?;
            }
            Order::Close(window) if self.signal(window, self.atoms.WM_DELETE_WINDOW)? => {}
            Order::Close(window) | Order::Disconnect(window) => _ = x.kill_client(window)?,
            Order::Offer(target, mimes) => self.offer(target, mimes)?,
        }
        Ok(x.flush()?)
    }
}
