//! The whole window tree for screen readers, through AccessKit.
//!
//! The compositor speaks for every client, so a document in any language is read, and embedded ones
//! are read in their place. While no screen reader listens, nothing is built.

mod nodes;

use accesskit::{
    Action, ActionData, ActionHandler, ActionRequest, ActivationHandler, DeactivationHandler,
    TreeUpdate,
};
use accesskit_unix::Adapter;
use calloop::LoopHandle;
use calloop::channel::{Event, Sender};
use quire_windows::{InputFlags, WindowId};

use crate::state::{State, watch};

pub struct Accessibility {
    adapter: Option<Adapter>,
    /// The revision of the tree, and the target, that screen readers were last told of.
    told: Option<(u64, Option<WindowId>)>,
}

/// Carries the adapter's calls from its thread to the event loop. `None` asks for the tree.
#[derive(Clone)]
struct Relay(Sender<Option<ActionRequest>>);

impl ActivationHandler for Relay {
    fn request_initial_tree(&mut self) -> Option<TreeUpdate> {
        self.0.send(None).ok().and(None)
    }
}

impl ActionHandler for Relay {
    fn do_action(&mut self, request: ActionRequest) {
        self.0.send(Some(request)).ok();
    }
}

impl DeactivationHandler for Relay {
    fn deactivate_accessibility(&mut self) {}
}

impl Accessibility {
    pub fn start(events: &LoopHandle<'static, State>) -> anyhow::Result<Self> {
        let (sender, requests) = calloop::channel::channel();
        watch(events, requests, |event, _, state| match event {
            Event::Msg(Some(request)) => _ = state.act_for_screen_reader(request),
            _ => state.accessibility.invalidate(),
        })?;
        let relay = Relay(sender);
        let mut adapter = Adapter::new(relay.clone(), relay.clone(), relay);
        adapter.update_window_focus_state(true);
        Ok(Self { adapter: Some(adapter), told: None })
    }

    /// Something has changed that does not show.
    pub fn invalidate(&mut self) {
        self.told = None;
    }
}

impl State {
    pub fn tell_screen_readers(&mut self) {
        let now = Some((self.tree.revision(), self.tree.target()));
        if std::mem::replace(&mut self.accessibility.told, now) != now
            && let Some(mut adapter) = self.accessibility.adapter.take()
        {
            adapter.update_if_active(|| self.accessible_tree());
            self.accessibility.adapter = Some(adapter);
        }
    }

    /// Only what the pen could reach can be acted on, so a locked screen stays locked.
    fn act_for_screen_reader(&mut self, request: ActionRequest) -> Option<()> {
        let id =
            Some(nodes::window_of(request.target_node)).filter(|id| self.tree.is_reachable(*id))?;
        let (window, range) = (self.windows.resource(id)?, self.windows.names(id)?.range);
        self.control.note_activity();
        self.note_user_in(id);
        match (request.action, request.data, range) {
            (Action::Click, ..) => window.activated(),
            (Action::Focus, ..) if self.tree.get(id)?.input().contains(InputFlags::FOCUSABLE) => {
                self.input.router.note_key();
                self.tree.focus(id);
            }
            (Action::SetValue, Some(ActionData::NumericValue(value)), Some([min, max, _])) => {
                window.value_asked((value.round() as i32).min(max).max(min))
            }
            _ => {}
        }
        Some(())
    }
}
