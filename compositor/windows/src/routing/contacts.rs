//! Following each device over the tree, and telling taps, holds and crossings from its reports.
//!
//! A contact goes to the frontmost window under it and rises through its ancestors, across
//! processes, to the first that asks for it. That window keeps the contact until it ends.

use std::collections::{HashMap, VecDeque};

use quire_imagepoint::Point;

use super::fling::{Fling, LAST_MOMENT};
use super::gesture::{self, Draft, GestureInk, MOST_SAMPLES};
use super::holder::Holder;
use super::writing::Writing;
use crate::{Device, InputFlags, Owner, Phase, Pointer, Style, Timing, Tool, Tree, WindowId};

const AUTOSCROLL_INTERVAL: u32 = 40;

#[derive(Clone, Copy)]
struct Contact {
    holder: Holder,
    first: Pointer,
    last: Pointer,
    /// Where the holder last heard that it was.
    told: Point,
    has_strayed: bool,
    is_held: bool,
    taps_before: u32,
    /// The window that it is in, of those that ask for crossings.
    over: Option<WindowId>,
    next_autoscroll: Option<u32>,
    /// The window that it landed on, while it may yet turn out a gesture or a drag.
    undecided: Option<WindowId>,
}

#[derive(Default)]
pub(super) struct Contacts {
    pub timing: Timing,
    contacts: HashMap<Device, Contact>,
    hovering: HashMap<Device, (WindowId, Pointer)>,
    /// While the pen is in range, the window that was told so.
    in_range: Option<(Option<WindowId>, Pointer)>,
    /// The last tap's lift, and how many there were in a row.
    taps: Option<(Pointer, u32)>,
    /// The samples of each contact: all while they may be a gesture, and else the last few.
    trails: HashMap<Device, Vec<Pointer>>,
    draft: Option<Draft>,
    writing: Option<Writing>,
    fling: Option<Fling>,
    pub gestures: Vec<GestureInk>,
    /// The events made, with their first recipients.
    pub made: VecDeque<(Holder, Phase, Pointer)>,
}

fn has_come(now: u32, time: u32) -> bool {
    now.wrapping_sub(time) as i32 >= 0
}

impl Contacts {
    /// What a report amounts to.
    pub fn phase_of(&self, device: Device, is_touching: bool) -> Phase {
        match (self.contacts.contains_key(&device), is_touching) {
            (false, true) => Phase::Down,
            (true, true) => Phase::Move,
            (true, false) => Phase::Up,
            (false, false) => Phase::Hover,
        }
    }

    pub fn report(&mut self, tree: &mut Tree, phase: Phase, pointer: Pointer) {
        if pointer.device == Device::Pen && self.in_range.is_none() {
            let told = tree
                .wanting(pointer.position, InputFlags::RANGE)
                .filter(|id| !tree.windows[*id].is_surface);
            self.tell(told, Phase::InRange, pointer);
            self.in_range = Some((told, pointer));
        }
        match phase {
            Phase::Down => self.press(tree, pointer),
            Phase::Move => self.drag(tree, pointer),
            Phase::Up => self.lift(tree, pointer),
            _ => {}
        }
        if matches!(phase, Phase::Up | Phase::Hover) && !matches!(pointer.device, Device::Touch(_))
        {
            self.hover(
                tree,
                pointer,
                tree.wanting(pointer.position, InputFlags::HOVER | InputFlags::HOVER_MOTION),
            );
        }
    }

    /// A filter or a grab has ended a report. No window is left with a contact that never ends.
    pub fn suppress(&mut self, phase: Phase, pointer: Pointer) {
        match phase {
            Phase::Down => self.abandon(pointer),
            Phase::Up => self.cancel(pointer.device),
            _ => {}
        }
    }

    /// The device is gone. A stroke that it was writing is kept; a press is called off.
    pub fn leave(&mut self, tree: &mut Tree, device: Device, takes_back: bool) {
        self.contacts
            .get(&device)
            .filter(|_| takes_back)
            .inspect(|contact| contact.holder.take_back(tree));
        self.cancel(device);
        if self.writing.and_then(|writing| writing.lift).is_some_and(|lift| lift.device == device) {
            self.end_writing();
        }
        if self.draft.as_ref().is_some_and(|draft| draft.device() == Some(device)) {
            self.end_gesture();
        }
        if let Some(&(_, pointer)) = self.hovering.get(&device) {
            self.hover(tree, pointer, None);
        }
        if let Some((told, pointer)) = self.in_range.take_if(|_| device == Device::Pen) {
            self.tell(told, Phase::OutOfRange, pointer);
        }
    }

    /// Takes away the contacts that `owner` has.
    pub fn release(&mut self, tree: &Tree, owner: Owner) {
        let is_theirs = |contact: &&Contact| {
            contact
                .holder
                .window()
                .and_then(|id| tree.get(id))
                .is_some_and(|window| window.owner == owner)
        };
        let theirs: Vec<_> =
            self.contacts.values().filter(is_theirs).map(|contact| contact.last).collect();
        theirs.into_iter().for_each(|pointer| self.abandon(pointer));
    }

    /// Gives a contact that `owner` has to a drag, and returns where it is.
    pub fn carry(&mut self, tree: &Tree, owner: Owner) -> Option<Point> {
        let is_theirs = |contact: &&mut Contact| matches!(contact.holder, Holder::Window(id) if tree.owner_of(id) == Some(owner));
        let contact = self.contacts.values_mut().find(is_theirs)?;
        self.made.push_back((contact.holder, Phase::Cancel, contact.last));
        *contact = Contact { has_strayed: true, ..Contact::new(Holder::Carry, contact.last) };
        Some(contact.last.position)
    }

    /// Calls a contact off. It reaches nobody until it lifts.
    pub fn abandon(&mut self, pointer: Pointer) {
        self.cancel(pointer.device);
        self.contacts.insert(
            pointer.device,
            Contact { has_strayed: true, ..Contact::new(Holder::Nobody, pointer) },
        );
    }

    pub fn is_under_way(&self) -> bool {
        self.fling.is_some() || self.gesture_due().or(self.writing_due()).is_some()
    }

    /// When the next hold, step of scrolling or end of a gesture is due.
    pub fn deadline(&self, tree: &Tree) -> Option<u32> {
        let times = self.contacts.values().flat_map(|contact| {
            contact.hold_time(tree, &self.timing).into_iter().chain(contact.next_autoscroll)
        });
        let times = times
            .chain(self.fling.map(|fling| fling.next_step))
            .chain(self.gesture_due())
            .chain(self.writing_due());
        times.reduce(|a, b| if has_come(a, b) { b } else { a })
    }

    pub fn tick(&mut self, tree: &mut Tree, now: u32) {
        if let Some(fling) = self.fling.filter(|fling| has_come(now, fling.next_step)) {
            self.fling = fling.step(tree, now);
        }
        if self.gesture_due().is_some_and(|due| has_come(now, due)) {
            self.end_gesture();
        }
        if self.writing_due().is_some_and(|due| has_come(now, due)) {
            self.end_writing();
        }
        for contact in self.contacts.values_mut() {
            if let Some(time) =
                contact.hold_time(tree, &self.timing).filter(|time| has_come(now, *time))
            {
                contact.is_held = true;
                match &mut contact.holder {
                    Holder::Handle(handle) => handle.start_on(Style::DRAG_ON_HOLD),
                    holder => self.made.extend(holder.window().map(|id| {
                        (
                            Holder::Window(id),
                            Phase::Hold(contact.taps_before),
                            Pointer { time, ..contact.last },
                        )
                    })),
                }
            }
            if contact.next_autoscroll.take_if(|time| has_come(now, *time)).is_some()
                && let Some((scroller, steps, step)) =
                    contact.holder.autoscroll(tree, contact.last.position)
            {
                tree.scroll_by(scroller, steps, step);
                tree.lay_out();
                contact.next_autoscroll = Some(now.wrapping_add(AUTOSCROLL_INTERVAL));
                self.made.push_back((
                    contact.holder,
                    Phase::Move,
                    Pointer { time: now, ..contact.last },
                ));
            }
        }
    }

    fn press(&mut self, tree: &mut Tree, pointer: Pointer) {
        let (holder, undecided) = self.claim(tree, &pointer);
        let inked = if let Holder::Ink(window) = holder { Some(window) } else { None };
        if self.writing.map(|writing| writing.window) != inked {
            self.end_writing();
            self.writing = inked.and_then(|window| Writing::begin(tree, window));
        }
        if matches!(holder, Holder::Ink(_) | Holder::Surface(_)) && self.writing.is_none() {
            tree.unfocus();
        }
        self.trails.insert(pointer.device, vec![pointer]);
        if let (Holder::Surface(surface), Device::Pen | Device::Mouse) = (holder, pointer.device) {
            self.hover(tree, pointer, Some(surface));
        }
        let is_in_a_row = |(lift, _): &(Pointer, u32)| {
            pointer.time.wrapping_sub(lift.time) <= self.timing.between_taps
                && lift.position.distance(pointer.position) <= 3.0 * self.timing.slop
        };
        let taps_before = self.taps.take().filter(is_in_a_row).map_or(0, |(_, count)| count);
        let over = crossed(tree, holder, pointer.position);
        self.contacts.insert(
            pointer.device,
            Contact { taps_before, over, undecided, ..Contact::new(holder, pointer) },
        );
        self.made.push_back((holder, Phase::Down, pointer));
        holder.follow(tree, pointer.position, pointer.position);
    }

    /// Who gets a new contact, and where it landed if it may become a gesture.
    fn claim(&mut self, tree: &mut Tree, pointer: &Pointer) -> (Holder, Option<WindowId>) {
        if pointer.tool == Tool::Pen
            && self.draft.as_ref().is_some_and(|draft| draft.is_joined_by(pointer))
        {
            return (Holder::Gesture, None);
        }
        self.end_gesture();
        if let Some(writing) = self.writing.filter(|writing| writing.catches(tree, pointer)) {
            return (Holder::Ink(writing.window), None);
        }
        let Some(hit) = tree.reachable_at(pointer.position) else {
            tree.popups.clone().into_iter().for_each(|(popup, _)| tree.dismiss(popup));
            return (Holder::Nobody, None);
        };
        let holder = Holder::claiming(tree, hit, pointer);
        // A touch that stops a moving list was not aimed at whichever row was passing.
        let caught =
            self.fling.take().map(|fling| fling.scroller).filter(|id| tree.is_within(hit, *id));
        let may_gesture = pointer.tool == Tool::Pen && tree.hears_gestures(hit);
        match (holder, caught) {
            (Holder::Window(_) | Holder::Pan { .. }, Some(scroller))
                if holder.only_presses(tree) =>
            {
                (Holder::Pan { scroller, offset: tree.windows[scroller].scroll_offset() }, None)
            }
            (Holder::Pan { .. }, _) if may_gesture => (Holder::Nobody, Some(hit)),
            _ if may_gesture && holder.only_presses(tree) => (holder, Some(hit)),
            (Holder::Ink(_) | Holder::Window(_) | Holder::Handle(_), _)
                if may_gesture && pointer.barrel =>
            {
                (Holder::Gesture, None)
            }
            _ => (holder, None),
        }
    }

    /// Hands the contact to a gesture or to scrolling, once its trail shows which it is.
    fn decide(&mut self, tree: &Tree, contact: &mut Contact, is_over: bool) {
        let (pointer, is_drawing) = (contact.last, matches!(contact.holder, Holder::Gesture));
        let trail = self.trails.entry(pointer.device).or_default();
        if contact.undecided.is_none() && !is_drawing {
            trail.retain(|sample| pointer.time.wrapping_sub(sample.time) <= LAST_MOMENT);
        }
        trail.truncate(MOST_SAMPLES);
        trail.push(pointer);
        let is_open = !is_drawing
            || (!pointer.barrel && gesture::is_long(pointer.position - contact.first.position));
        let verdict = match contact.undecided {
            Some(hit) if is_open => tree.judge_stroke(hit, trail, is_over),
            Some(_) => None,
            None => contact
                .holder
                .panning(tree, pointer.position - contact.first.position, pointer.tool)
                .filter(|_| !is_over),
        };
        let before = match verdict {
            Some(Holder::Gesture) if is_drawing => return,
            Some(verdict) => std::mem::replace(&mut contact.holder, verdict),
            None => return,
        };
        self.made.push_back((before, Phase::Cancel, pointer));
        if let Holder::Gesture = contact.holder {
            let phases = [Phase::Down].into_iter().chain(std::iter::repeat(Phase::Move));
            self.made.extend(
                phases
                    .zip(&trail[..trail.len() - 1])
                    .map(|(phase, sample)| (Holder::Gesture, phase, *sample)),
            );
        } else {
            contact.undecided = None;
            self.gestures.extend(is_drawing.then(Vec::new));
        }
    }

    fn drag(&mut self, tree: &mut Tree, pointer: Pointer) {
        let Some(mut contact) = self.contacts.get(&pointer.device).copied() else { return };
        if contact.holder.window().is_some_and(|id| !tree.is_on_screen(id)) {
            return self.abandon(pointer);
        }
        contact.last = pointer;
        contact.has_strayed |= contact.first.position.distance(pointer.position) > self.timing.slop;
        self.decide(tree, &mut contact, false);
        match &mut contact.holder {
            Holder::Handle(handle) if contact.has_strayed => handle.start_on(Style::DRAG_ON_TRAVEL),
            Holder::Window(id) if !has_moved(tree, *id, contact.told, pointer.position) => {}
            holder => {
                contact.told = pointer.position;
                self.made.push_back((*holder, Phase::Move, pointer));
            }
        }
        let over = crossed(tree, contact.holder, pointer.position);
        if over != contact.over {
            self.tell(std::mem::replace(&mut contact.over, over), Phase::DragOut, pointer);
            self.tell(over, Phase::DragIn, pointer);
        }
        if contact.next_autoscroll.is_none()
            && contact.holder.autoscroll(tree, pointer.position).is_some()
        {
            contact.next_autoscroll = Some(pointer.time.wrapping_add(AUTOSCROLL_INTERVAL));
        }
        contact.holder.follow(tree, contact.first.position, pointer.position);
        self.contacts.insert(pointer.device, contact);
    }

    fn lift(&mut self, tree: &mut Tree, pointer: Pointer) {
        let Some(mut contact) = self.contacts.remove(&pointer.device) else { return };
        contact.last = pointer;
        self.decide(tree, &mut contact, true);
        let trail = self.trails.remove(&pointer.device).unwrap_or_default();
        match contact.holder {
            Holder::Gesture => {
                let mut ink = self.draft.take().map(|draft| draft.ink).unwrap_or_default();
                ink.push(trail);
                self.draft =
                    Some(Draft { ink, due: pointer.time.wrapping_add(self.timing.gesture) });
            }
            Holder::Pan { scroller, .. } if contact.has_strayed => {
                contact.holder.follow(tree, contact.first.position, pointer.position);
                tree.lay_out();
                self.fling = Fling::thrown(tree, scroller, &trail).filter(|_| self.timing.coasts);
            }
            Holder::Pan { .. } | Holder::Nobody
                if !contact.has_strayed && tree.popups.is_empty() =>
            {
                tree.unfocus()
            }
            _ => {}
        }
        let was_writing = self.note_lift(contact.holder, pointer);
        let Some(window) = contact.holder.window().filter(|id| tree.is_on_screen(*id)) else {
            let phase =
                if matches!(contact.holder, Holder::Carry) { Phase::Up } else { Phase::Cancel };
            return self.made.push_back((contact.holder, phase, pointer));
        };
        self.made.push_back((contact.holder, Phase::Up, pointer));
        if let Holder::Handle(handle) = contact.holder {
            handle.lift(tree, contact.has_strayed);
        }
        if !contact.has_strayed
            && !was_writing
            && !contact.is_held
            && pointer.time.wrapping_sub(contact.first.time) <= self.timing.tap
        {
            let count = contact.taps_before.saturating_add(1);
            self.taps = Some((pointer, count));
            self.tell(Some(window), Phase::Tap(count), pointer);
            if tree.windows[window].is_acetate() {
                self.end_writing();
            }
        }
    }

    fn cancel(&mut self, device: Device) {
        self.trails.remove(&device);
        let Some(contact) = self.contacts.remove(&device) else { return };
        self.made.push_back((contact.holder, Phase::Cancel, contact.last));
        self.note_lift(contact.holder, contact.last);
        if let Holder::Gesture = contact.holder {
            self.draft = None;
            self.gestures.push(Vec::new());
        }
    }

    /// A gesture does not end while one of its strokes is being drawn.
    fn gesture_due(&self) -> Option<u32> {
        let is_drawing =
            self.contacts.values().any(|contact| matches!(contact.holder, Holder::Gesture));
        self.draft.as_ref().filter(|_| !is_drawing).map(|draft| draft.due)
    }

    /// Returns whether the stroke went on with handwriting that had already begun.
    fn note_lift(&mut self, holder: Holder, pointer: Pointer) -> bool {
        let writing = self.writing.as_mut().filter(|_| matches!(holder, Holder::Ink(_)));
        writing.and_then(|writing| writing.lift.replace(pointer)).is_some()
    }

    fn writing_due(&self) -> Option<u32> {
        let is_inking =
            self.contacts.values().any(|contact| matches!(contact.holder, Holder::Ink(_)));
        Some(self.writing.filter(|_| !is_inking)?.lift?.time.wrapping_add(self.timing.writing))
    }

    fn end_writing(&mut self) {
        if let Some(Writing { window, lift: Some(lift) }) = self.writing.take() {
            self.tell(Some(window), Phase::Pause, lift);
        }
    }

    fn end_gesture(&mut self) {
        self.gestures.extend(self.draft.take().map(|draft| draft.ink));
    }

    fn hover(&mut self, tree: &Tree, pointer: Pointer, target: Option<WindowId>) {
        let holder = |id| {
            if tree.get(id).is_some_and(|window| window.is_surface) {
                Holder::Surface(id)
            } else {
                Holder::Window(id)
            }
        };
        let before = self.hovering.get(&pointer.device).copied();
        match (before, target) {
            (Some((id, told)), Some(same))
                if id == same && !has_moved(tree, id, told.position, pointer.position) =>
            {
                return;
            }
            (Some((id, _)), Some(same)) if id == same => {
                self.made.push_back((holder(id), Phase::Hover, pointer))
            }
            _ => {
                self.made.extend(before.map(|(id, _)| (holder(id), Phase::Leave, pointer)));
                self.made.extend(target.map(|id| (holder(id), Phase::Enter, pointer)));
            }
        }
        self.hovering.remove(&pointer.device);
        self.hovering.extend(target.map(|id| (pointer.device, (id, pointer))));
    }

    fn tell(&mut self, window: Option<WindowId>, phase: Phase, pointer: Pointer) {
        self.made.extend(window.map(|id| (Holder::Window(id), phase, pointer)));
    }
}

impl Contact {
    fn new(holder: Holder, pointer: Pointer) -> Self {
        let (has_strayed, is_held, taps_before, over, next_autoscroll, undecided) =
            Default::default();
        Self {
            holder,
            first: pointer,
            last: pointer,
            told: pointer.position,
            has_strayed,
            is_held,
            taps_before,
            over,
            next_autoscroll,
            undecided,
        }
    }

    /// When it becomes a hold, if anybody would care.
    fn hold_time(&self, tree: &Tree, timing: &Timing) -> Option<u32> {
        let matters = matches!(self.holder, Holder::Handle(_))
            || tree.get(self.holder.window()?)?.input.contains(InputFlags::HOLD);
        (matters && !self.has_strayed && !self.is_held)
            .then(|| self.first.time.wrapping_add(timing.hold))
    }
}

fn has_moved(tree: &Tree, id: WindowId, from: Point, to: Point) -> bool {
    from.distance(to) >= 1.0
        || tree
            .get(id)
            .is_some_and(|window| window.is_surface || window.input.contains(InputFlags::FINE))
}

/// Only the process that has a contact hears where it goes.
fn crossed(tree: &Tree, holder: Holder, point: Point) -> Option<WindowId> {
    let Holder::Window(id) = holder else { return None };
    tree.wanting(point, InputFlags::CROSSING)
        .filter(|over| tree.owner_of(*over) == tree.owner_of(id))
}
