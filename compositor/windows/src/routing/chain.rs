//! One event's way along its recipients.

use std::collections::VecDeque;

use super::backlog::is_compressible;
use super::holder::Holder;
use super::interceptors::Grab;
use super::queue::Input;
use super::{Router, owner_of};
use crate::{
    Answer, Event, GrabFlags, InputFlags, Owner, Phase, Pointer, Routed, Tree, Verdict, WindowId,
};

#[derive(Clone, Copy, PartialEq)]
enum Stop {
    Filter(u8, WindowId),
    Grabber(WindowId),
    Window(WindowId),
    /// A grab lets nothing past.
    Wall,
    /// The event is a device's report, which from here makes events of its own.
    Contacts,
}

pub(super) struct Flight {
    event: Event,
    stops: VecDeque<Stop>,
    /// The question that is out, and to whom.
    waiting: Option<(u32, Stop)>,
}

const TERMINATE: Answer = Answer { verdict: Verdict::Terminate, grabs: false };
const CONTINUE: Answer = Answer { verdict: Verdict::Continue, grabs: false };

impl Stop {
    fn window(self) -> Option<WindowId> {
        match self {
            Self::Filter(_, id) | Self::Grabber(id) | Self::Window(id) => Some(id),
            Self::Wall | Self::Contacts => None,
        }
    }

    /// A silent filter or grabber must not take the pen from everybody.
    fn default_answer(self) -> Answer {
        if matches!(self, Self::Window(_)) { TERMINATE } else { CONTINUE }
    }
}

impl Router {
    /// The question that the queue waits for.
    pub fn awaited(&self) -> Option<u32> {
        Some(self.flight.as_ref()?.waiting?.0)
    }

    /// Takes an owner's answer to a question.
    pub fn answer(&mut self, tree: &Tree, owner: Owner, question: u32, answer: Answer) {
        self.late.remove(&owner);
        let waiting = self.flight.as_ref().and_then(|flight| flight.waiting);
        if let Some((_, stop)) = waiting.filter(|(asked, stop)| {
            *asked == question && owner_of(tree, stop.window()) == Some(owner)
        }) {
            self.obey(tree, stop, answer);
        } else if let Some((window, event)) =
            self.backlogs.answered(question, |window| owner_of(tree, Some(window)) == Some(owner))
        {
            self.deliver(tree, window, event);
        }
    }

    /// The deadline of the awaited question has passed.
    pub fn stop_waiting(&mut self, tree: &Tree) {
        if let Some((_, stop)) = self.flight.as_ref().and_then(|flight| flight.waiting) {
            self.late.extend(owner_of(tree, stop.window()));
            self.obey(tree, stop, stop.default_answer());
        }
    }

    pub(super) fn pump(&mut self, tree: &mut Tree) {
        let asked = self.flight.as_ref().and_then(|flight| flight.waiting?.1.window());
        if asked.is_some_and(|window| tree.get(window).is_none()) {
            self.stop_waiting(tree);
        }
        while self.awaited().is_none() {
            if let Some((event, stop)) =
                self.flight.as_mut().map(|flight| (flight.event, flight.stops.pop_front()))
            {
                self.visit(tree, event, stop);
            } else if let Some((holder, phase, pointer)) = self.contacts.made.pop_front() {
                self.launch_made(tree, holder, phase, pointer);
            } else if let Some(input) = self.queue.take() {
                tree.lay_out();
                self.launch(tree, input);
            } else {
                return;
            }
        }
    }

    fn launch(&mut self, tree: &mut Tree, input: Input) {
        let (event, addressee, last_stops) = match input {
            Input::Tick(now) => return self.contacts.tick(tree, now),
            Input::Leave { device, takes_back } => {
                self.landings.remove(&device);
                return self.contacts.leave(tree, device, takes_back);
            }
            Input::Report(pointer, is_touching) => {
                let phase = self.contacts.phase_of(pointer.device, is_touching);
                let landing = self.landings.remove(&pointer.device);
                let landing @ (addressee, is_purged) = landing
                    .unwrap_or_else(|| (owner_of(tree, tree.window_at(pointer.position)), false));
                self.landings.extend(is_touching.then_some((pointer.device, landing)));
                if is_purged {
                    return self.contacts.suppress(phase, pointer);
                }
                (Event::Pointer(phase, pointer), addressee, vec![Stop::Contacts])
            }
            Input::Other(event @ Event::Injected(injection)) => {
                let owner = Some(injection.owner);
                let windows = match (injection.listener, injection.position) {
                    (Some(listener), _) => vec![listener],
                    (None, Some(position)) => tree
                        .window_at(position)
                        .into_iter()
                        .flat_map(|hit| tree.path(hit))
                        .map(|(id, _)| id)
                        .collect(),
                    (None, None) => tree.target().into_iter().collect(),
                };
                (
                    event,
                    owner,
                    windows
                        .into_iter()
                        .filter(|id| owner_of(tree, Some(*id)) == owner)
                        .map(Stop::Window)
                        .collect(),
                )
            }
            Input::Other(event) => (
                event,
                owner_of(tree, tree.target()),
                tree.target().map(Stop::Window).into_iter().collect(),
            ),
        };
        let sees = |id| self.interceptors.may_see(tree, id, addressee);
        let filters = self
            .interceptors
            .filters
            .iter()
            .filter(|(_, id)| sees(*id) && tree.windows[*id].input.contains(event.kind()));
        let mut stops: VecDeque<_> =
            filters.map(|&(priority, id)| Stop::Filter(priority, id)).collect();
        if let Some(&Grab { window, kinds, flags }) =
            self.interceptors.grabs.iter().rfind(|grab| sees(grab.window))
        {
            let is_wanted = flags.contains(GrabFlags::EVERYTHING)
                || (kinds | tree.windows[window].input).contains(event.kind());
            stops.extend(is_wanted.then_some(Stop::Grabber(window)));
            let is_walled = (flags.contains(GrabFlags::SWALLOW) && !is_wanted)
                || (flags.contains(GrabFlags::NO_HIT) && matches!(event, Event::Pointer(..)));
            stops.extend(is_walled.then_some(Stop::Wall));
        }
        stops.extend(last_stops);
        self.flight = Some(Flight { event, stops, waiting: None });
    }

    fn launch_made(&mut self, tree: &Tree, holder: Holder, phase: Phase, pointer: Pointer) {
        let local =
            |window| Pointer { position: pointer.position - tree.screen_origin(window), ..pointer };
        match holder {
            Holder::Ink(window) => {
                self.routed.push(Routed::Ink { window, phase, pointer: local(window) })
            }
            Holder::Gesture => self.routed.push(Routed::Ink { window: tree.root, phase, pointer }),
            Holder::Carry => self.routed.push(Routed::Carry { phase, pointer }),
            Holder::Surface(window) => {
                self.routed.push(Routed::Surface { window, phase, pointer: local(window) })
            }
            Holder::Window(first) => {
                let is_own_affair =
                    matches!(phase, Phase::Enter | Phase::Leave | Phase::DragIn | Phase::DragOut);
                let rises = !is_own_affair
                    && tree
                        .get(first)
                        .is_some_and(|window| window.input.contains(InputFlags::ANSWERS));
                let stops = tree
                    .path(first)
                    .take(if rises { usize::MAX } else { 1 })
                    .map(|(id, _)| Stop::Window(id))
                    .collect();
                self.flight =
                    Some(Flight { event: Event::Pointer(phase, pointer), stops, waiting: None });
            }
            _ => {}
        }
    }

    fn visit(&mut self, tree: &mut Tree, event: Event, stop: Option<Stop>) {
        let (stop, id) = match (stop, event) {
            (None, _) => return self.land(false),
            (Some(Stop::Contacts), Event::Pointer(phase, pointer)) => {
                return self.contacts.report(tree, phase, pointer);
            }
            (Some(Stop::Wall | Stop::Contacts), _) => return self.land(true),
            (Some(stop @ (Stop::Filter(_, id) | Stop::Grabber(id) | Stop::Window(id))), _) => {
                (stop, id)
            }
        };
        let Some(window) = tree
            .get(id)
            .filter(|window| stop != Stop::Window(id) || window.input.contains(event.kind()))
        else {
            return;
        };
        if stop == Stop::Window(id) && !window.input.contains(InputFlags::ANSWERS) {
            self.deliver(tree, id, event);
            return self.land(true);
        }
        let question = self.send(tree, id, event, true);
        match (self.late.contains(&window.owner) || self.queue.is_far_behind(), &mut self.flight) {
            (false, Some(flight)) => flight.waiting = Some((question, stop)),
            _ => self.obey(tree, stop, stop.default_answer()),
        }
    }

    fn obey(&mut self, tree: &Tree, stop: Stop, Answer { verdict, grabs }: Answer) {
        let (Some(flight), Some(window)) = (&mut self.flight, stop.window()) else { return };
        flight.waiting = None;
        let has_grab = self.interceptors.grabs.iter().any(|grab| grab.window == window);
        if grabs && !has_grab {
            self.interceptors.grab(
                tree,
                Grab { window, kinds: InputFlags::empty(), flags: GrabFlags::empty() },
                &mut self.routed,
            );
        } else if !grabs && stop == Stop::Grabber(window) {
            self.interceptors.ungrab(window, &mut self.routed);
        }
        match (verdict, stop, flight.event) {
            (Verdict::SkipTo(least), Stop::Filter(..), _) => flight.stops.retain(
                |stop| !matches!(stop, Stop::Filter(priority, _) if u16::from(*priority) < least),
            ),
            (Verdict::Continue | Verdict::SkipTo(_), ..) => {}
            (
                Verdict::Purge,
                Stop::Filter(..),
                Event::Pointer(Phase::Down | Phase::Move, pointer),
            ) => {
                self.landings.entry(pointer.device).and_modify(|(_, is_purged)| *is_purged = true);
                self.contacts.abandon(pointer);
                self.land(true);
            }
            (Verdict::Terminate | Verdict::Purge, ..) => self.land(true),
        }
    }

    fn land(&mut self, is_terminated: bool) {
        match self.flight.take() {
            Some(Flight { event: Event::Pointer(phase, pointer), stops, .. })
                if stops.contains(&Stop::Contacts) =>
            {
                self.contacts.suppress(phase, pointer)
            }
            Some(Flight { event: Event::Injected(injection), .. }) => {
                self.routed.push(Routed::Ended {
                    owner: injection.owner,
                    serial: injection.serial,
                    is_terminated,
                });
            }
            _ => {}
        }
    }

    /// To a window whose answer does not steer the event.
    fn deliver(&mut self, tree: &Tree, window: WindowId, event: Event) {
        let compresses =
            tree.get(window).is_some_and(|window| window.input.contains(InputFlags::COMPRESS));
        for event in self.backlogs.admit(window, event).into_iter().flatten() {
            let is_asked = compresses && is_compressible(&event);
            let question = self.send(tree, window, event, is_asked);
            if is_asked {
                self.backlogs.sent(window, question);
            }
        }
    }

    fn send(&mut self, tree: &Tree, window: WindowId, event: Event, is_asked: bool) -> u32 {
        self.last_question = self.last_question.wrapping_add(is_asked.into());
        let is_inside =
            matches!(event, Event::Pointer(_, pointer) if tree.is_under(window, pointer.position));
        let (origin, question) =
            (tree.screen_origin(window), is_asked.then_some(self.last_question));
        self.routed.push(Routed::Window { window, event, origin, is_inside, question });
        self.last_question
    }
}
