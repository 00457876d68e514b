//! The menu of layers.

use quire_sdk::Result;
use quire_sdk::toolkit::{Action, Field, Icon, Menu, Note};

use crate::Paper;
use crate::model::{Item, Layer, Setting};

pub fn menu() -> Menu<Paper> {
    let add = |paper: &mut Paper| {
        let index = paper.pad.outline.layers.len() as u16;
        paper.alter_layer(index, |_| ()).map(|()| paper.adjust(|kit| kit.layer = index))
    };
    Menu::new("Layers")
        .dynamic(|paper| each_layer(paper, write_on))
        .divider()
        .dynamic(|paper| each_layer(paper, show))
        .divider()
        .action(Action::new("Add a layer", add).icon(Icon::ADD))
        .action(Action::new("Rename the layer…", Paper::ask_layer_name).icon(Icon::RENAME))
}

/// From front to back.
fn each_layer(paper: &Paper, action: fn(&Paper, u16) -> Action<Paper>) -> Menu<Paper> {
    let layers = (0..paper.pad.outline.layers.len() as u16).rev();
    layers.map(|index| action(paper, index)).fold(Menu::new(""), Menu::action)
}

fn write_on(paper: &Paper, layer: u16) -> Action<Paper> {
    let name = paper.pad.outline.layer_name(layer);
    if paper.selection.is_some() {
        let send = move |paper: &mut Paper| paper.alter_selection(|item| Item { layer, ..item });
        return Action::new(&format!("Move to {name}"), send)
            .enabled_when(move |paper| paper.pad.outline.shows(layer));
    }
    Action::new(&format!("Write on {name}"), move |paper: &mut Paper| {
        paper.adjust(|kit| kit.layer = layer)
    })
    .checked_when(move |paper| paper.kit.layer == layer)
}

fn show(paper: &Paper, index: u16) -> Action<Paper> {
    let flip = move |paper: &mut Paper| paper.alter_layer(index, |layer| layer.is_hidden ^= true);
    Action::new(&format!("Show {}", paper.pad.outline.layer_name(index)), flip)
        .checked_when(move |paper| paper.pad.outline.shows(index))
}

impl Paper {
    pub(crate) fn alter_layer(&mut self, index: u16, alter: impl FnOnce(&mut Layer)) -> Result<()> {
        let mut layer =
            self.pad.outline.layers.get(usize::from(index)).cloned().unwrap_or_default();
        alter(&mut layer);
        self.edit(|pad, change| pad.set([Setting::Layer(index, layer)], change)).map(drop)
    }

    fn ask_layer_name(&mut self) {
        let index = self.kit.layer;
        let field = Field::new(&self.session, "Name")
            .text(&self.pad.outline.layer_name(index))
            .select_all();
        let note =
            Note::new(&self.session, "Rename the layer", "").with(&field.window()).cancel("Cancel");
        note.accept("Rename", move |paper| {
            paper.alter_layer(index, |layer| layer.name = field.current_text())
        })
        .show();
    }
}
