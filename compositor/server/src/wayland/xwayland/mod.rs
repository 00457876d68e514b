//! X11 programs, through an Xwayland that starts when the first of them connects.
//!
//! Any X11 client can make the server stop answering, so all talk with it is on other threads, and
//! only [`News`] and [`Order`]s pass between them and the event loop. That is why smithay's window
//! manager, which waits for replies in the loop, is not used.

mod display;
mod manager;
mod selections;

use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};
use std::sync::mpsc::Sender;

use anyhow::Context;
use calloop::generic::Generic;
use calloop::{Interest, Mode, PostAction, RegistrationToken};
use display::Display;
use manager::{Facts, News, Order};
use smithay::utils::{Logical, Size};
use smithay::wayland::selection::SelectionTarget;
use wayland_server::Client;
use wayland_server::protocol::wl_surface::WlSurface;

use super::programs::{Kind, Spot};
use crate::clients::{Peer, Role};
use crate::protocol::Contents;
use crate::state::{State, watch};

const SERVER: &str = "Xwayland";

pub struct Window {
    pub id: u32,
    pub facts: Facts,
    /// Its surface comes by another connection than the news of it, and so may be late.
    pub surface: Option<WlSurface>,
    orders: Sender<Order>,
    /// The size that it has asked for since it was last configured.
    wish: Option<Size<i32, Logical>>,
    told: Option<(Spot, Option<Size<i32, Logical>>)>,
    is_active: bool,
}

impl Window {
    pub fn close(&self) {
        self.orders.send(Order::Close(self.id)).ok();
    }

    pub fn disconnect(&self) {
        self.orders.send(Order::Disconnect(self.id)).ok();
    }

    /// It is put where it is on our screen, so that its menus come up in the right place.
    pub fn configure(&mut self, corner: Spot, size: Option<Size<i32, Logical>>, is_active: bool) {
        if self.facts.is_unmanaged {
            return;
        }
        let wish = self.wish.take();
        if self.told.replace((corner, size)) != Some((corner, size)) || wish.is_some() {
            self.orders.send(Order::Configure(self.id, corner, size.or(wish))).ok();
        }
        if !std::mem::replace(&mut self.is_active, is_active) && is_active {
            self.orders.send(Order::Focus(self.id)).ok();
        }
    }
}

#[derive(Default)]
pub struct Xwayland {
    display: Option<Display>,
    /// They wait for the first client, while there is no server.
    watches: Vec<RegistrationToken>,
    server: Option<(Client, Sender<Order>)>,
    /// The types of the selections that Wayland clients hold.
    offers: Vec<(SelectionTarget, Vec<String>)>,
}

impl Xwayland {
    /// What `DISPLAY` should be.
    pub fn display(&self) -> Option<&str> {
        self.display.as_ref().map(|display| display.name.as_str())
    }

    pub fn offer(&mut self, target: SelectionTarget, mimes: Vec<String>) {
        self.offers.retain(|(other, _)| *other != target);
        self.offers.push((target, mimes.clone()));
        self.server.as_ref().inspect(|(_, orders)| _ = orders.send(Order::Offer(target, mimes)));
    }

    pub fn fetch(&self, target: SelectionTarget, mime: String, to: OwnedFd) {
        if let Some(display) = self.display().filter(|_| self.server.is_some()) {
            selections::fetch(display.to_owned(), target, mime, to.into());
        }
    }
}

impl State {
    /// Takes a display number, if Xwayland is installed.
    pub fn prepare_xwayland(&mut self) {
        let path = std::env::var_os("PATH").unwrap_or_default();
        if std::env::split_paths(&path).any(|directory| directory.join(SERVER).is_file()) {
            let display = Display::take_first_free();
            self.xwayland.display = display
                .inspect_err(|error| tracing::warn!("X11 programs have no display: {error}"))
                .ok();
            self.await_x11_client();
        }
    }

    pub(super) fn pair_x11_windows(&mut self) {
        let Some((client, _)) = &self.xwayland.server else { return };
        for kind in self.programs.kinds_mut() {
            if let Kind::X11(window @ Window { surface: None, .. }) = kind {
                window.surface = client
                    .object_from_protocol_id(&self.clients.display, window.facts.surface)
                    .ok();
            }
        }
    }

    /// Those who waited for a server that has failed are turned away, lest it be started for ever.
    fn await_x11_client(&mut self) {
        for listener in self.xwayland.display.iter().flat_map(|display| &display.listeners) {
            while listener.accept().is_ok() {}
            let Ok(listener) = listener.try_clone() else { continue };
            let called = |_, _: &mut _, state: &mut Self| {
                state.xwayland.watches.drain(..).for_each(|watch| state.events.remove(watch));
                if let Err(error) = state.start_xwayland() {
                    tracing::warn!("{error:#}");
                    state.await_x11_client();
                }
                Ok(PostAction::Continue)
            };
            let source = Generic::new(listener, Interest::READ, Mode::Level);
            self.xwayland.watches.extend(watch(&self.events, source, called));
        }
    }

    fn start_xwayland(&mut self) -> anyhow::Result<()> {
        let display = self.xwayland.display.as_ref().context("there is no X11 display")?;
        let ((ours, theirs), [first, second]) = (UnixStream::pair()?, &display.listeners);
        let mut command = Command::new(SERVER);
        command
            .args([&display.name, "-rootless", "-noreset"])
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let mut inherited = Vec::new();
        for (option, file) in
            [("-wm", theirs.as_fd()), ("-listenfd", first.as_fd()), ("-listenfd", second.as_fd())]
        {
            // The copy stays open across exec.
            let copy = rustix::io::dup(file)?;
            command.args([option, &copy.as_raw_fd().to_string()]);
            inherited.push(copy);
        }
        let (reporter, news) = calloop::channel::channel();
        let orders = manager::start(ours, display.name.clone(), reporter)?;
        watch(&self.events, news, |event, _, state| {
            if let calloop::channel::Event::Msg(news) = event {
                state.hear_x11(news);
            }
        })?;
        self.start_client(command, Role::Program, |state, status| {
            tracing::warn!("{SERVER} has ended ({status})");
            state.xwayland.server = None;
            state.remove_windows(|kind| matches!(kind, Kind::X11(_)));
            [SelectionTarget::Clipboard, SelectionTarget::Primary]
                .into_iter()
                .for_each(|target| state.take_x11_offer(target, Vec::new()));
            state.await_x11_client();
        })?;
        self.xwayland
            .offers
            .iter()
            .for_each(|(target, mimes)| _ = orders.send(Order::Offer(*target, mimes.clone())));
        self.xwayland.server = self.clients.newest().map(|client| (client.clone(), orders));
        Ok(())
    }

    fn x11_window(&mut self, id: u32) -> Option<&mut Window> {
        self.programs.kinds_mut().find_map(|kind| match kind {
            Kind::X11(window) if window.id == id => Some(window),
            _ => None,
        })
    }

    fn hear_x11(&mut self, news: News) -> Option<()> {
        let (client, orders) = self.xwayland.server.clone()?;
        match news {
            News::Described(id, facts) => match self.x11_window(id) {
                Some(window) => {
                    window.surface.take_if(|_| window.facts.surface != facts.surface);
                    window.facts = facts;
                }
                None => {
                    let (pid, (surface, wish, told, is_active)) = (facts.pid, Default::default());
                    let window = Window { id, facts, orders, surface, wish, told, is_active };
                    self.add_window(Kind::X11(window), Peer::of(&client).owner, pid);
                }
            },
            News::WantsSize(id, size) => self.x11_window(id)?.wish = Some(size),
            News::Gone(id) => {
                self.remove_windows(|kind| matches!(kind, Kind::X11(window) if window.id == id))
            }
            News::Offer(target, mimes) => self.take_x11_offer(target, mimes),
            News::Request(target, mime, to) => {
                let to = self.clipboard.supply(target, &mime, to)?;
                self.fetch_from_program(target, mime, to)?
            }
        }
        Some(())
    }

    /// Without types it is withdrawn, unless a Wayland client has made another since.
    fn take_x11_offer(&mut self, target: SelectionTarget, mimes: Vec<String>) {
        self.xwayland.offers.retain(|(other, _)| *other != target || mimes.is_empty());
        let contents = self.clipboard.contents(target);
        *contents = match (&contents, mimes.is_empty()) {
            (_, false) => Contents::X11(mimes.clone()),
            (Contents::X11(_), true) => Contents::Nothing,
            (_, true) => return,
        };
        self.announce_selection(target, mimes);
    }
}
