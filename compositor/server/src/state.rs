//! The parts of the compositor, and the one step that brings them into agreement.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Context;
use calloop::{EventLoop, LoopHandle};
use quire_imagepoint::text::Fonts;
use quire_windows::{Acetate, SystemFont, Tree};
use wayland_server::Display;

use crate::accessibility::Accessibility;
use crate::backend::{self, BackendEvent};
use crate::clients::{Clients, Socket};
use crate::control::Control;
use crate::input::Input;
use crate::mode::Mode;
use crate::protocol::{
    self, Carrying, Clipboard, Documents, Exposures, Messages, Pages, Panel, Windows,
};
use crate::render::Screen;
use crate::session::{self, Session};
use crate::shell::Shell;
use crate::wayland::{Globals, Lock, Programs, Xwayland};

pub struct Options {
    pub backend: backend::Options,
    pub session: session::Options,
    pub notebook: PathBuf,
    pub socket: Option<String>,
    pub allow_input: bool,
}

pub struct State {
    pub events: LoopHandle<'static, Self>,
    pub clients: Clients,
    pub tree: Tree,
    pub acetate: Acetate,
    pub screen: Screen,
    pub input: Input,
    pub windows: Windows,
    pub pages: Pages,
    pub panel: Panel,
    pub carrying: Carrying,
    pub clipboard: Clipboard,
    pub exposures: Exposures,
    pub messages: Messages,
    pub documents: Documents,
    pub globals: Globals,
    pub programs: Programs,
    pub xwayland: Xwayland,
    pub accessibility: Accessibility,
    pub control: Control,
    pub shell: Shell,
    pub session: Session,
    pub lock: Lock,
}

/// Runs the desktop until it ends. Returns whether it ended well; if not, the cause has been told.
pub fn run(options: Options) -> anyhow::Result<bool> {
    crate::render::hold_freed_memory();
    let socket = Socket::bind(options.socket.as_deref())?;
    let fonts = Arc::new(Fonts::system()?);
    let mut event_loop = EventLoop::try_new().context("cannot start the event loop")?;
    let events = event_loop.handle();

    let (sender, backend_events) = calloop::channel::channel();
    let config = options.session.config.clone().unwrap_or_default();
    let (backend, panel) = backend::start(&options.backend, &config, &events, sender)?;
    let mode = Mode { panel: panel.size, scale: panel.scale, rotation: panel.mounting };
    watch(&events, backend_events, |event, _, state| {
        if let calloop::channel::Event::Msg(event) = event {
            state.hear_backend(event);
        }
    })?;

    let display = Display::new().context("cannot start a Wayland display")?;
    protocol::advertise(&display.handle());
    let greeting = options.backend.greeting(&socket.name);
    let mut tree = Tree::new(SystemFont::new(fonts.clone()));
    let mut state = State {
        lock: Lock::new(&mut tree, &display.handle())?,
        tree,
        session: Session::new(options.session, panel, &events)?,
        acetate: Acetate::default(),
        control: Control::new(
            &options.notebook,
            options.allow_input || options.backend.is_headless(),
        ),
        screen: Screen::new(backend, mode, fonts, &events)?,
        input: Input::default(),
        accessibility: Accessibility::start(&events)?,
        windows: Windows::new(display.handle()),
        pages: Pages::default(),
        panel: Panel::default(),
        carrying: Carrying::default(),
        clipboard: Clipboard::default(),
        exposures: Exposures::default(),
        messages: Messages::default(),
        documents: Documents::default(),
        globals: Globals::new(&display.handle(), &events)?,
        programs: Programs::default(),
        xwayland: Xwayland::default(),
        shell: Shell::new(options.notebook, &socket.name, greeting, &events)?,
        clients: Clients::new(display, socket, &events)?,
        events,
    };
    state.advertise_dmabuf();
    state.prepare_xwayland();
    state.prepare_gesture_ink();
    state.apply_config(None);
    state.start_shell()?;
    state.start_panel();

    let outcome = loop {
        let has_work = state.control.has_work() && state.input.router.awaited().is_none();
        let timeout = has_work.then_some(std::time::Duration::ZERO);
        event_loop.dispatch(timeout, &mut state).context("the event loop failed")?;
        state.refresh();
        if let Some(outcome) = state.shell.take_outcome() {
            break outcome;
        }
    };
    state.session.end();
    state.clients.close_socket();
    outcome
}

/// Adds a source to the loop for good.
pub fn watch<S: calloop::EventSource + 'static>(
    events: &LoopHandle<'static, State>,
    source: S,
    callback: impl FnMut(S::Event, &mut S::Metadata, &mut State) -> S::Ret + 'static,
) -> anyhow::Result<calloop::RegistrationToken> {
    events
        .insert_source(source, callback)
        .map_err(|error| error.error)
        .context("cannot watch for events")
}

impl State {
    /// Runs `action` after `delay`, unless the token is removed from the loop first.
    pub fn after(
        &self,
        delay: std::time::Duration,
        action: impl FnOnce(&mut Self) + 'static,
    ) -> Option<calloop::RegistrationToken> {
        let mut action = Some(action);
        let fire = move |_, _: &mut _, state: &mut Self| {
            action.take().into_iter().for_each(|action| action(state));
            calloop::timer::TimeoutAction::Drop
        };
        watch(&self.events, calloop::timer::Timer::from_duration(delay), fire).ok()
    }

    fn hear_backend(&mut self, event: BackendEvent) {
        match event {
            BackendEvent::Input(time, event) => {
                let mode = self.screen.mode();
                self.handle_input(time, event.upright(mode));
            }
            BackendEvent::Upright(time, event) => self.handle_input(time, event),
            BackendEvent::Resized(panel) => self.set_panel(panel),
            BackendEvent::Resumed => self.resume(),
            BackendEvent::Lid { is_closed } => self.move_lid(is_closed),
            BackendEvent::Keymap(keymap) => self.adopt_keymap(keymap),
            BackendEvent::Redraw => self.screen.invalidate(),
            BackendEvent::Closed => self.quit(None),
            BackendEvent::Lost(error) => self.quit(Some(error)),
        }
    }

    fn refresh(&mut self) {
        self.advance_replay();
        self.route_input();
        self.refresh_programs();
        self.settle_windows();
        self.follow_field();
        self.keep_field_in_view();
        self.report_exposures();
        self.deliver_kept_strokes();
        self.refresh_screen();
        self.confirm_lock();
        self.report_frames();
        self.tell_screen_readers();
        self.allow_sleep_once_covered();
        self.answer_when_idle();
        self.flush_clients();
    }
}
