//! Finished strokes, kept until their document has stored them, and sent again if it dies first.

use std::collections::{HashMap, VecDeque};

use quire_imagepoint::ink::Stroke;
use quire_windows::{Device, Owner, Scope, StrokeId, WindowId};

use crate::state::State;

/// For each document: an hour or two of writing.
const MOST_KEPT: usize = 4096;
/// A stroke that has been the first in line at this many deaths is taken to be their cause.
const MOST_DELIVERIES: u32 = 6;

struct Kept {
    id: StrokeId,
    stroke: Stroke,
    /// The class and label of the window that it was written on.
    window: (String, String),
    /// The last process that got it.
    sent_to: Owner,
    deliveries: u32,
}

#[derive(Default)]
pub(super) struct KeptStrokes {
    /// The document of each process that confirms its strokes.
    enrolled: HashMap<Owner, String>,
    by_document: HashMap<String, VecDeque<Kept>>,
    /// The processes that have yet to get what earlier ones left.
    heirs: Vec<Owner>,
}

impl KeptStrokes {
    pub fn enrol(&mut self, owner: Owner, document: &str) {
        let is_new = self.enrolled.insert(owner, document.to_owned()).is_none();
        if is_new && self.by_document.contains_key(document) {
            self.heirs.push(owner);
        }
    }

    pub fn withdraw(&mut self, owner: Owner) {
        self.enrolled.remove(&owner);
        self.heirs.retain(|heir| *heir != owner);
    }

    pub fn confirm(&mut self, document: &str, id: StrokeId) {
        let Some(kept) = self.by_document.get_mut(document) else { return };
        kept.iter().position(|kept| kept.id == id).map(|index| kept.remove(index));
        if kept.is_empty() {
            self.by_document.remove(document);
        }
    }

    /// What a process leaves when it is asked to end, as on a full disk, has not harmed it.
    pub fn note_orderly_end(&mut self, owner: Owner) {
        let kept = self.enrolled.get(&owner).and_then(|id| self.by_document.get_mut(id));
        kept.into_iter().flatten().for_each(|kept| kept.deliveries = 0);
    }

    fn keep(&mut self, kept: Kept) {
        let Some(document) = self.enrolled.get(&kept.sent_to) else { return };
        let all = self.by_document.entry(document.clone()).or_default();
        if all.len() >= MOST_KEPT {
            all.pop_front();
        }
        all.push_back(kept);
    }
}

impl State {
    /// Hands the stroke that a device has written to its window.
    pub fn finish_stroke(&mut self, window: WindowId, device: Device) {
        let Some((id, stroke)) = self.acetate.finish(device) else { return };
        self.windows.send_stroke(window, id, stroke);
        let paper = self.tree.get(window).filter(|window| !window.is_acetate());
        if let Some((paper, (class, label))) = paper.zip(self.windows.name(window)) {
            let (window, stroke) = ((class.to_owned(), label.to_owned()), stroke.clone());
            let kept = Kept { id, stroke, window, sent_to: paper.owner(), deliveries: 0 };
            self.documents.strokes.keep(kept);
        }
    }

    /// Waits until an heir is laid out, since only then does it know what a position means.
    pub fn deliver_kept_strokes(&mut self) {
        for heir in std::mem::take(&mut self.documents.strokes.heirs) {
            match self.outermost_window(heir).filter(|_| !self.tree.awaits_layout()) {
                Some(outermost) => self.deliver_to(heir, outermost),
                None => self.documents.strokes.heirs.push(heir),
            }
        }
    }

    fn outermost_window(&self, owner: Owner) -> Option<WindowId> {
        let host = self.documents.host_of(owner).filter(|host| self.tree.is_on_screen(*host))?;
        let mut guests = self.tree.get(host)?.children().iter().copied();
        guests.find(|id| self.tree.owner_of(*id) == Some(owner))
    }

    fn deliver_to(&mut self, heir: Owner, outermost: WindowId) {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for id in self.tree.list(outermost, Scope::Descendants).into_iter().chain([outermost]) {
            if let Some(name) =
                self.windows.name(id).filter(|_| self.tree.owner_of(id) == Some(heir))
            {
                by_name.entry(name).or_default().push(id);
            }
        }
        let KeptStrokes { enrolled, by_document, .. } = &mut self.documents.strokes;
        let Some(all) = enrolled.get(&heir).and_then(|id| by_document.get_mut(id)) else { return };
        all.pop_front_if(|first| {
            first.deliveries += 1;
            first.deliveries > MOST_DELIVERIES
        });
        for kept in all.iter_mut().filter(|kept| kept.sent_to != heir) {
            let windows = by_name.get(&(kept.window.0.as_str(), kept.window.1.as_str()));
            if let Some(&[window]) = windows.map(Vec::as_slice) {
                kept.sent_to = heir;
                self.windows.send_stroke(window, kept.id, &kept.stroke);
            }
        }
        self.control.note_activity();
    }
}
