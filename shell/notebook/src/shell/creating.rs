//! New documents: blank, from stationery, and as accessories.

use std::path::PathBuf;

use anyhow::Context;
use quire_sdk::objects::notebook::{Create, Event};
use quire_sdk::toolkit::{Action, Icon, Menu};

use super::pages::{Page, Shelf};
use super::{Shell, applications};
use crate::apps::DocumentType;
use crate::catalog::{Attributes, SECTION};

impl Shell {
    /// Returns the new document's id.
    pub(super) fn create(
        &mut self,
        Create { app, parent, name, stationery, .. }: Create,
        key: Option<String>,
    ) -> anyhow::Result<String> {
        let found =
            (app != SECTION).then(|| DocumentType::called(self.apps.built_in, &app)).transpose()?;
        let source = |wanted: &String| {
            let offered = found.iter().flat_map(|app| self.stationery_of(app));
            offered
                .into_iter()
                .find(|(name, _)| name == wanted)
                .map(|(_, path)| path)
                .with_context(|| format!("{app} has no stationery called {wanted:?}"))
        };
        let source = stationery.as_ref().map(source).transpose()?;
        let (app, kind) = found.as_ref().map_or((SECTION, "Section"), |found| {
            (
                &found.manifest.id,
                found.manifest.default_name.as_ref().unwrap_or(&found.manifest.name),
            )
        });

        let (catalog, parent) = (&mut self.pages.catalog, parent.as_deref());
        let name = name.unwrap_or_else(|| {
            catalog.unused_name(stationery.as_deref().unwrap_or(kind), parent, None)
        });
        catalog.ensure_can_hold(parent, app)?;
        let mut attributes = Attributes::new(app, &name);
        attributes.key = key;
        let id = catalog.create(attributes, parent, source.as_deref())?;
        self.reread_apps();
        self.changed(Event::Created, &id);
        Ok(id)
    }

    pub(super) fn save_as_stationery(&mut self, id: &str) -> anyhow::Result<String> {
        let (entry, mut shelf) =
            (self.pages.catalog.find(id)?, self.pages.shelf(Shelf::Stationery));
        let name = shelf.unused_name(&entry.attributes.name, None, None);
        shelf.create(
            Attributes::new(&entry.attributes.app, &name),
            None,
            Some(&entry.directory),
        )?;
        Ok(name)
    }

    /// Each accessory is one document, which is made when it is first used.
    pub(super) fn open_accessory(&mut self, app: &DocumentType) -> anyhow::Result<()> {
        let (shelf, id) = (&mut self.pages.accessories, &app.manifest.id);
        let known = shelf
            .children(None)
            .find(|entry| entry.attributes.app == *id)
            .map(|entry| entry.id.clone());
        let id = match known {
            Some(known) => known,
            None => shelf.create(Attributes::new(id, &app.manifest.name), None, None)?,
        };
        self.float(&Page::Document(id), None);
        Ok(())
    }

    /// What the app ships, and then the user's own.
    fn stationery_of(&self, app: &DocumentType) -> Vec<(String, PathBuf)> {
        let shelf = self.pages.shelf(Shelf::Stationery);
        let own = shelf.children(None).filter(|entry| entry.attributes.app == app.manifest.id);
        let shipped = app.shipped("stationery").into_iter().filter(|(_, path)| path.is_dir());
        shipped
            .chain(own.map(|entry| (entry.attributes.name.clone(), entry.directory.clone())))
            .collect()
    }
}

/// A blank document of each type, perhaps a section, and all stationery.
pub fn offers(
    shell: &Shell,
    for_section: bool,
    chosen: impl Fn(&mut Shell, Create) + Clone + 'static,
) -> Menu<Shell> {
    let offer = |name: &str, icon, app: &str, stationery: Option<&str>| {
        let (mut create, chosen) = (Create::new(app), chosen.clone());
        create.stationery = stationery.map(str::to_owned);
        Action::new(name, move |shell| chosen(shell, create.clone())).icon(icon)
    };
    // An accessory is no page, but can lie in one.
    let types = shell
        .apps
        .all
        .iter()
        .filter(|app| app.manifest.create || (app.manifest.accessory && !for_section));
    let blanks = types.map(|app| offer(&app.manifest.name, app.icon, &app.manifest.id, None));
    let menu = blanks
        .chain(for_section.then(|| offer("Section", Icon::SECTION, SECTION, None)))
        .fold(Menu::new("Create"), Menu::action);
    shell.apps.all.iter().fold(menu.divider(), |menu, app| {
        let each = shell
            .stationery_of(app)
            .into_iter()
            .map(|(name, _)| offer(&name, app.icon, &app.manifest.id, Some(&name)));
        each.fold(menu, Menu::action)
    })
}

/// What makes a page in `parent`. A section stays in view, to be filled; anything else opens.
pub fn menu(shell: &Shell, parent: Option<&str>) -> Menu<Shell> {
    let parent = parent.map(str::to_owned);
    let menu = offers(shell, true, move |shell, mut create| {
        create.parent = parent.clone();
        let (opens, outcome) = (create.app != SECTION, shell.create(create, None));
        shell
            .report(outcome)
            .filter(|_| opens)
            .into_iter()
            .for_each(|id| shell.turn(Page::Document(id), None));
    });
    menu.divider().action(
        Action::new("Applications…", |shell| {
            applications::choose(shell, Shell::start_application)
        })
        .icon(Icon::PROGRAM),
    )
}
