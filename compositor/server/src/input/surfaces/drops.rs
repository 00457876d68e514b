//! Drags that pass between documents and ordinary programs. They always copy.

use std::io::Read;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;

use quire_imagepoint::Point;
use quire_protocols::Parcel;
use quire_windows::WindowId;
use smithay::backend::input::ButtonState;
use smithay::input::Seat;
use smithay::input::pointer::{ButtonEvent, GrabStartData, MotionEvent};
use smithay::utils::SERIAL_COUNTER;
use smithay::wayland::selection::data_device::{
    ServerDndGrabHandler, SourceMetadata, start_dnd, with_source_metadata,
};
use wayland_server::protocol::wl_data_device_manager::DndAction;
use wayland_server::protocol::wl_data_source::WlDataSource;

use crate::input::{LEFT_BUTTON, now};
use crate::protocol::{name_among, names_of, write_out};
use crate::state::{State, watch};
use crate::wayland::Position;

/// What both sides understand, best first.
const KINDS: [&str; 2] = [Parcel::PNG, Parcel::TEXT];
const MOST_BYTES: u64 = 64 << 20;

/// What a document is dragging, or last dragged, since a program asks for it after the drop.
#[derive(Default)]
pub struct Outgoing {
    parcel: Option<Arc<Parcel>>,
    is_under_way: bool,
}

impl State {
    /// Asks a program for what it drags, and drops that at `at` once it has all come.
    pub(super) fn take_from_program(
        &mut self,
        source: &WlDataSource,
        leaf: WindowId,
        at: Point,
    ) -> Option<()> {
        let offered = with_source_metadata(source, |about| about.mime_types.clone()).ok()?;
        let named = |kind| Some((kind, name_among(&offered, kind)?));
        let ((kind, name), (reader, writer)) =
            (KINDS.into_iter().find_map(named)?, std::io::pipe().ok()?);
        source.send(name, writer.as_fd());
        let (sender, arrival) = calloop::channel::channel();
        watch(&self.events, arrival, move |event, _, state| {
            if let calloop::channel::Event::Msg(bytes) = event {
                state.drop_for_program(&Parcel::default().with(kind, bytes), leaf, at);
            }
        })
        .ok()?;
        let read = move || {
            let mut bytes = Vec::new();
            let length = reader.take(MOST_BYTES + 1).read_to_end(&mut bytes).ok()?;
            (1..=MOST_BYTES).contains(&(length as u64)).then(|| sender.send(bytes).ok())
        };
        std::thread::Builder::new().spawn(read).ok().map(drop)
    }

    pub fn offer_to_programs(&mut self, parcel: Option<Parcel>) {
        // The text of a dragged document is only its name.
        let parcel = parcel.filter(|parcel| parcel.get(Parcel::DOCUMENT).is_none());
        self.input.surfaces.outgoing =
            Outgoing { parcel: parcel.map(Arc::new), ..Outgoing::default() };
    }

    /// Returns whether a program is under the pen, and is offered what is dragged.
    pub fn drag_over_programs(&mut self, pen: Option<Point>) -> bool {
        let height = self.screen.mode().logical_size().1 as f64;
        let location: Position = pen.map(|pen| (pen.x, height - pen.y).into()).unwrap_or_default();
        let leaf = pen.and_then(|pen| self.tree.reachable_at(pen));
        let under = leaf.and_then(|leaf| self.programs.hit(Some(leaf), location));
        let (outgoing, seat) = (&mut self.input.surfaces.outgoing, self.globals.seat.clone());
        let (Some(parcel), Some(pointer)) = (&outgoing.parcel, seat.get_pointer()) else {
            return false;
        };
        let (is_over, serial) = (under.is_some(), SERIAL_COUNTER.next_serial());
        if is_over && !std::mem::replace(&mut outgoing.is_under_way, true) {
            let kinds = KINDS.into_iter().filter(|kind| parcel.get(kind).is_some());
            let about = SourceMetadata {
                mime_types: kinds.flat_map(names_of).map(str::to_owned).collect(),
                dnd_action: DndAction::Copy,
            };
            let start = GrabStartData { focus: None, button: LEFT_BUTTON, location };
            start_dnd(&self.clients.display.clone(), &seat, self, serial, Some(start), None, about);
        }
        if self.input.surfaces.outgoing.is_under_way {
            pointer.motion(
                self,
                under.map(|hit| (hit.surface, hit.origin)),
                &MotionEvent { location, serial, time: now() },
            );
        }
        is_over
    }

    pub fn release_over_programs(&mut self) {
        let outgoing = &mut self.input.surfaces.outgoing;
        if std::mem::take(&mut outgoing.is_under_way)
            && let Some(pointer) = self.globals.seat.get_pointer()
        {
            let serial = SERIAL_COUNTER.next_serial();
            pointer.button(
                self,
                &ButtonEvent {
                    serial,
                    time: now(),
                    button: LEFT_BUTTON,
                    state: ButtonState::Released,
                },
            );
        }
    }
}

impl ServerDndGrabHandler for State {
    fn send(&mut self, kind: String, to: OwnedFd, _: Seat<Self>) {
        if let Some(parcel) = self.input.surfaces.outgoing.parcel.clone() {
            write_out(parcel, &kind, to);
        }
    }
}
