//! Adding, copying, moving and deleting sheets.

use quire_sdk::imagepoint::Point;
use quire_sdk::toolkit::{Action, Icon, Menu};
use quire_sdk::{Key, Result};

use super::icon;
use crate::Paper;
use crate::model::{Face, GAP, Place, SheetId};

pub fn menu() -> Menu<Paper> {
    let overview =
        Action::new("All sheets", Paper::show_overview).icon(icon!("sheets")).key(Key::new('o'));
    let each = actions().into_iter().rev().fold(Menu::new("This sheet"), Menu::action);
    Menu::new("").action(overview).submenu(each)
}

/// They act on the current sheet, and not on the roll.
pub fn actions() -> Vec<Action<Paper>> {
    let has_neighbour = |step| {
        move |paper: &Paper| {
            let places = &paper.pad.layout.places;
            let other =
                paper.current_index().checked_add_signed(step).and_then(|index| places.get(index));
            other.is_some_and(|other| {
                other.along_roll.or(paper.current_place().along_roll).is_none()
            })
        }
    };
    let (is_sheet, is_not_first, is_not_last) =
        (has_neighbour(0), has_neighbour(-1), has_neighbour(1));
    let delete = |paper: &mut Paper| {
        let id = paper.current_place().id;
        paper.edit(|pad, change| pad.remove_sheet(id, change)).map(drop)
    };
    vec![
        Action::new("Delete sheet", delete)
            .icon(Icon::TRASH)
            .enabled_when(move |paper| is_sheet(paper) && paper.pad.layout.places.len() > 1),
        Action::new("Move earlier", |paper: &mut Paper| paper.move_sheet(-1))
            .icon(Icon::UP)
            .enabled_when(is_not_first),
        Action::new("Move later", |paper: &mut Paper| paper.move_sheet(2))
            .icon(Icon::DOWN)
            .enabled_when(is_not_last),
        Action::new("Copy sheet", |paper: &mut Paper| paper.add_sheet(true))
            .icon(Icon::COPY)
            .enabled_when(is_sheet),
        Action::new("Add sheet", |paper: &mut Paper| paper.add_sheet(false))
            .icon(Icon::ADD)
            .key(Key::new('n'))
            .enabled_when(is_sheet),
    ]
}

impl Paper {
    /// The sheet that is chosen in the overview, or else the one that a third of the view is above.
    pub(crate) fn current_index(&self) -> usize {
        let (view, layout) = (self.canvas.view(), &self.pad.layout);
        let chosen = self.overview.as_ref().and_then(|overview| overview.chosen());
        let in_view =
            || layout.index_at(view.top - view.height().min(layout.at(view.top).face.height) / 3.0);
        chosen.filter(|index| *index < layout.places.len()).unwrap_or_else(in_view)
    }

    pub(crate) fn current_place(&self) -> &Place {
        &self.pad.layout.places[self.current_index()]
    }

    /// `down` is a share of the sheet's height.
    pub(crate) fn go_to(&mut self, id: SheetId, down: f64) -> Result<()> {
        let Some(index) = self.pad.layout.index_of(id) else { return Ok(()) };
        self.overview.iter().for_each(|overview| overview.choose(index));
        let place = &self.pad.layout.places[index];
        let corner =
            Point::new(self.canvas.view().left, place.corner.y - place.face.height * down + GAP);
        self.canvas.scroll_to(&mut self.pad, corner)
    }

    fn add_sheet(&mut self, is_copy: bool) -> Result<()> {
        let (index, Place { id: model, face, .. }) =
            (self.current_index(), self.current_place().clone());
        let (id, backdrop) = (SheetId::random(), face.backdrop.clone().filter(|_| is_copy));
        self.edit(|pad, change| {
            pad.bind(id, Face { backdrop, ..face }, index + 1, change)?;
            // A guest is one document, and is copied by its own frame.
            let mut marks = pad.load(model)?.in_paint_order();
            marks.retain(|mark| is_copy && mark.item.guest().is_none());
            let items = Vec::from_iter(marks.into_iter().map(|mark| mark.item.clone()));
            items.into_iter().try_for_each(|item| pad.put_on(id, item, None, change))
        })?;
        self.go_to(id, 0.0)
    }

    /// Puts the current sheet before the one that is so many places on.
    fn move_sheet(&mut self, places: isize) -> Result<()> {
        let (index, Place { id, face, .. }) = (self.current_index(), self.current_place().clone());
        self.edit(|pad, change| pad.bind(id, face, index.saturating_add_signed(places), change))?;
        self.go_to(id, 0.0)
    }
}
