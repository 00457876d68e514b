//! A contact of the pen that does not write: erasing, lassoing, dragging, and making space.

use std::time::Duration;

use quire_sdk::imagepoint::{DrawingContext, LineStyle, Matrix, Path, Point, Rect};
use quire_sdk::{Carry, Phase, Pointer, Result, Timer};

use super::eraser::Sweep;
use super::{Grip, Selection, Tool};
use crate::Paper;
use crate::model::{Change, FARTHEST, ItemKey};

/// The pen reports faster than the screen can show a heap of ink moving.
const PREVIEW_DELAY: Duration = Duration::from_millis(12);
/// In pixels. A contact that goes no further is a tap.
const SLOP: f64 = 3.0;

pub struct Contact {
    device: u32,
    /// In the column. Never empty.
    path: Vec<Point>,
    work: Work,
    preview: Option<Timer>,
}

enum Work {
    /// All of it is one step of undo.
    Erase(Change),
    Lasso,
    Drag(Grip),
    /// Moves these down, or up by at most so much.
    Space(Vec<ItemKey>, f64),
    Text,
}

impl Contact {
    fn ends(&self) -> (Point, Point) {
        (self.path[0], self.path[self.path.len() - 1])
    }

    fn motion(&self) -> Matrix {
        let (from, to) = self.ends();
        match self.work {
            Work::Drag(grip) => grip.matrix(from, to),
            Work::Space(_, room) => Matrix::translate(0.0, (to.y - from.y).min(room)),
            _ => Matrix::IDENTITY,
        }
    }
}

impl Paper {
    pub(crate) fn point(&mut self, pointer: Pointer) -> Result<()> {
        let projection = self.canvas.projection();
        let at = projection.to_column().apply(pointer.position);
        if pointer.phase == Phase::Down {
            self.end_contact(false)?;
            let work = self.start_work(pointer, at)?;
            self.contact = work.map(|work| Contact {
                device: pointer.device,
                path: vec![at],
                work,
                preview: None,
            });
        }
        let is_own = |contact: &&mut Contact| contact.device == pointer.device;
        let Some(contact) = self.contact.as_mut().filter(is_own) else { return Ok(()) };
        if let (Phase::Hold(taps), Work::Drag(Grip::Move)) = (pointer.phase, &contact.work) {
            self.end_contact(false)?;
            return self.carry_selection(if taps == 0 { Carry::Move } else { Carry::Copy });
        }
        let from = contact.ends().1;
        contact.path.push(at);
        contact.preview.get_or_insert_with(|| self.session.after(PREVIEW_DELAY, Self::preview));
        if let Work::Erase(all) = &mut contact.work {
            let (radius, mut change) =
                (self.kit.eraser_radius.max(1.0) / projection.zoom, Change::default());
            let erased = Sweep { from, to: at, radius }.erase(
                &mut self.pad,
                self.kit.erases_parts,
                &mut change,
            );
            let shown = self.canvas.show(&mut self.pad, &change);
            all.absorb(change);
            erased.and(shown)?;
        }
        match pointer.phase {
            Phase::Up => self.end_contact(true),
            Phase::Cancel => self.end_contact(false),
            _ => Ok(()),
        }
    }

    /// A contact that is not complete is called off, but what it has erased stays erased.
    pub(crate) fn end_contact(&mut self, is_complete: bool) -> Result<()> {
        let Some(contact) = self.contact.take() else { return Ok(()) };
        let ((from, to), motion, zoom) =
            (contact.ends(), contact.motion(), self.canvas.projection().zoom);
        let has_moved = is_complete && from.distance(to) * zoom > SLOP;
        let moving = self.moving(&contact.work).to_vec();
        self.canvas.preview(&self.pad, &moving, Matrix::IDENTITY);
        let outcome = match contact.work {
            Work::Erase(change) => self.pad.remember(change),
            Work::Lasso if is_complete => Selection::caught(&mut self.pad, &contact.path, zoom)
                .and_then(|caught| {
                    self.selection = caught;
                    let is_tap =
                        contact.path.iter().all(|point| point.distance(from) * zoom <= SLOP);
                    if self.selection.is_none() && is_tap { self.follow_link(from) } else { Ok(()) }
                }),
            Work::Drag(_) if has_moved => self.transform_selection(motion),
            Work::Space(keys, _) if has_moved => {
                let down = -motion.apply(Point::default()).y;
                self.edit(|pad, change| pad.lower(&keys, down, change)).map(drop)
            }
            Work::Text if is_complete => self.type_at(from),
            _ => Ok(()),
        };
        self.show_state();
        outcome
    }

    fn start_work(&mut self, pointer: Pointer, at: Point) -> Result<Option<Work>> {
        let tool =
            if pointer.tool == quire_sdk::Tool::Eraser { Tool::Eraser } else { self.kit.tool };
        let grip = self
            .selection
            .as_ref()
            .and_then(|selection| selection.grip(at, self.canvas.projection().zoom));
        if let Some(grip) = grip.filter(|_| tool == Tool::Lasso) {
            return Ok(Some(Work::Drag(grip)));
        }
        self.selection = None;
        Ok(Some(match tool {
            Tool::Eraser => Work::Erase(Change::default()),
            Tool::Lasso => Work::Lasso,
            Tool::Text => Work::Text,
            Tool::Space => {
                let place = self.pad.layout.at(at.y);
                let room = (place.corner.y + place.along_roll.unwrap_or(0.0) - at.y).max(0.0);
                Work::Space(self.items_below(at.y)?, room)
            }
            _ => return Ok(None),
        }))
    }

    /// To the end of the sheet or of the roll, in the hidden layers too.
    fn items_below(&mut self, y: f64) -> Result<Vec<ItemKey>> {
        let first = self.pad.layout.index_at(y);
        let places = &self.pad.layout.places[first..];
        let places = if places[0].along_roll.is_some() { places } else { &places[..1] };
        let mut keys = Vec::new();
        for (id, top) in Vec::from_iter(places.iter().map(|place| (place.id, place.corner.y))) {
            let below =
                self.pad.load(id)?.shown().filter(|(_, mark)| top + mark.bounds.centre().y < y);
            keys.extend(below.map(|(stamp, _)| ItemKey(id, stamp)));
        }
        Ok(keys)
    }

    fn moving<'a>(&'a self, work: &'a Work) -> &'a [ItemKey] {
        match (work, &self.selection) {
            (Work::Drag(_), Some(selection)) => &selection.keys,
            (Work::Space(keys, _), _) => keys,
            _ => &[],
        }
    }

    fn preview(&mut self) {
        self.contact.iter_mut().for_each(|contact| contact.preview = None);
        if let Some(contact) = &self.contact {
            self.canvas.preview(&self.pad, self.moving(&contact.work), contact.motion());
        }
        self.draw_overlay();
    }

    /// Draws the selection, the search's find and the tool at work, over everything.
    pub(crate) fn draw_overlay(&self) {
        self.canvas.overlay(|dc: &mut DrawingContext| {
            let (projection, theme) = (self.canvas.projection(), self.session.theme());
            let (to_window, motion) =
                (projection.to_window(), self.contact.as_ref().map(Contact::motion));
            if let Some(found) = self.found {
                dc.set_color(theme.highlight)
                    .fill_box(to_window.apply_to_rect(found).grown(2.0), 3.0);
            }
            if let Some(selection) = &self.selection {
                selection.draw(
                    dc,
                    motion.unwrap_or_default().then(to_window),
                    projection.zoom,
                    [theme.accent, theme.paper],
                );
            }
            let Some(contact) = &self.contact else { return };
            let (from, to) = (to_window.apply(contact.ends().0), to_window.apply(contact.ends().1));
            dc.set_color(theme.accent).set_line(LineStyle::new(1.0));
            match contact.work {
                Work::Erase(_) => {
                    dc.stroke(Path::circle(to, self.kit.eraser_radius.clamp(1.0, 99.0)))
                }
                Work::Lasso => {
                    let points = contact.path.iter().step_by(contact.path.len() / 4096 + 1);
                    dc.set_line(LineStyle::round(1.5).with_dashes(&[4.0, 5.0], 0.0));
                    dc.stroke(Path::through(points.map(|point| to_window.apply(*point))))
                }
                Work::Space(..) => dc
                    .set_color(theme.highlight)
                    .fill_box(Rect::new(0.0, from.y, FARTHEST, to.y - from.y), 0.0),
                Work::Drag(_) | Work::Text => dc,
            };
        });
    }
}
