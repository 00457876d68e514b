//! Telling clients what has happened to their windows, and holding them to their deadlines.

use quire_protocols::server::quire_window_v1::{self as wire, QuireWindowV1};
use quire_windows::{
    Bounds, Change, Decision, LayoutError, Notice, Outcome, Place, Proposal, WindowId,
};

use crate::state::State;

/// x, y, width and height, held to what 32 bits can say.
pub fn on_the_wire(Bounds { corner, size }: Bounds) -> [i32; 4] {
    [corner.x, corner.y, size.x, size.y]
        .map(|length| length.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
}

impl State {
    /// Runs a layout episode, and tells clients what it and routing have done.
    pub fn settle_windows(&mut self) {
        self.tree.lay_out();
        match (self.tree.awaits_layout(), self.windows.layout_deadline) {
            (true, None) => {
                self.windows.layout_deadline =
                    self.after(self.session.config.timing.answer.duration(), |state| {
                        state.windows.layout_deadline = None;
                        state.tree.stop_awaiting_layout();
                    });
            }
            (true, Some(_)) => {}
            (false, _) => {
                self.windows
                    .layout_deadline
                    .take()
                    .into_iter()
                    .for_each(|timer| self.events.remove(timer));
                self.tree.ask_for_repaints();
            }
        }
        for notice in self.tree.take_notices() {
            self.control.note_activity();
            self.deliver(notice);
        }
    }

    fn deliver(&mut self, notice: Notice) -> Option<()> {
        let windows = &self.windows;
        match notice {
            Notice::Dismissed(id) => windows.resource(id)?.dismissed(),
            Notice::Orphaned(id) => windows.resource(id)?.orphaned(),
            Notice::Geometry(id) => {
                let window = self.tree.get(id)?;
                let [right, down, width, height] =
                    on_the_wire(Bounds { corner: window.scroll_offset(), ..window.bounds() });
                match windows.resource(id) {
                    Some(window) => window.geometry(width, height, right, down),
                    None => self.programs.resize(id, width, height),
                }
            }
            Notice::Changed { window, cause, change } => {
                let (change, before) = match change {
                    Change::Inserted => (wire::Change::Inserted, Bounds::default()),
                    Change::Extracted => (wire::Change::Extracted, Bounds::default()),
                    Change::Moved(before) => (wire::Change::Moved, before),
                    Change::Sized(before) => (wire::Change::Sized, before),
                };
                let [x, y, width, height] = on_the_wire(before);
                windows.resource(window)?.changed(
                    change,
                    self.known_to(window, cause).as_ref(),
                    x,
                    y,
                    width,
                    height,
                );
            }
            Notice::Proposed { parent, child, serial, proposal } => {
                self.consult(parent, child, serial, proposal)?
            }
            Notice::Decided { child, outcome, bounds } => {
                let outcome = match outcome {
                    Outcome::Done => wire::Outcome::Done,
                    Outcome::Vetoed => wire::Outcome::Vetoed,
                    Outcome::Constrained => wire::Outcome::Constrained,
                };
                let [x, y, width, height] = on_the_wire(bounds);
                windows.resource(child)?.decided(outcome, x, y, width, height);
            }
            Notice::LayOut { window, size, children } => {
                let resource = windows.resource(window)?;
                for (child, wish) in children {
                    resource.wish(
                        self.known_to(window, child).as_ref(),
                        wish.x as i32,
                        wish.y as i32,
                    );
                }
                resource.lay_out(size.x as i32, size.y as i32);
            }
            Notice::LayoutFailed(id, error) => {
                let code = match error {
                    LayoutError::TableLoop => wire::LayoutError::TableLoop,
                    LayoutError::CustomLoop => wire::LayoutError::CustomLoop,
                    LayoutError::Endless => wire::LayoutError::Endless,
                };
                windows.resource(id)?.layout_failed(code, error.to_string());
            }
            Notice::Repaint(owner, parts) => {
                for (id, [x, y, width, height]) in
                    parts.into_iter().map(|(id, rect)| (id, on_the_wire(rect)))
                {
                    windows.resource(id).inspect(|window| window.repaint(x, y, width, height));
                }
                windows.bindings.get(&owner)?.resource.repaints_sent();
            }
        }
        Some(())
    }

    fn consult(
        &self,
        parent: WindowId,
        child: WindowId,
        serial: u32,
        proposal: Proposal,
    ) -> Option<()> {
        self.after(self.session.config.timing.answer.duration(), move |state| {
            state.tree.decide(serial, None, Decision::Allow)
        });
        let (operation, bounds) = match proposal {
            Proposal::Insert(_, Place::Back, bounds) => (wire::Operation::InsertAtBack, bounds),
            Proposal::Insert(_, _, bounds) => (wire::Operation::InsertInFront, bounds),
            Proposal::Bounds(bounds) => (wire::Operation::SetBounds, bounds),
            Proposal::Extract => (wire::Operation::Extract, Bounds::default()),
        };
        let [x, y, width, height] = on_the_wire(bounds);
        self.windows.resource(parent)?.proposal(
            serial,
            operation,
            self.known_to(parent, child).as_ref(),
            x,
            y,
            width,
            height,
        );
        Some(())
    }

    /// `other` as the owner of `window` may name it, which is only if it is theirs too.
    pub fn known_to(&self, window: WindowId, other: WindowId) -> Option<QuireWindowV1> {
        self.windows
            .resource(other)
            .filter(|_| self.tree.owner_of(window) == self.tree.owner_of(other))
    }
}
