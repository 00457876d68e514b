//! The commands of the Document menu that the notebook carries out, or passes on to their managers.

use std::time::Duration;

use anyhow::{Context, bail, ensure};
use quire_sdk::objects::Watch;
use quire_sdk::objects::notebook::{Event, Execute, OfferService, Service};
use quire_sdk::toolkit::{Field, Menu, Note};
use quire_sdk::{Error, Standard};

use super::filing::Filing;
use super::finding::Quest;
use super::pages::Page;
use super::{Shell, help, out_box, print_sheet};

const TIMEOUT: Duration = Duration::from_secs(30);
const MOST_MANAGERS: usize = 32;

/// The services that other processes offer.
#[derive(Default)]
pub struct Managers(Vec<(OfferService, Watch)>);

fn service(id: &str, name: &str, is_checked: Option<bool>) -> Service {
    let mut service = Service::default();
    (service.id, service.name, service.is_checked) = (id.to_owned(), name.to_owned(), is_checked);
    service
}

impl Shell {
    pub(super) fn offer_service(&mut self, offer: OfferService) -> anyhow::Result<()> {
        let (id, managers) = (offer.id.clone(), &mut self.managers.0);
        ensure!(id.contains('.'), "the service {id:?} needs a reverse-DNS name");
        ensure!(
            managers.iter().all(|(other, _)| other.id != id),
            "the service {id} is already offered"
        );
        ensure!(managers.len() < MOST_MANAGERS, "there can be at most {MOST_MANAGERS} services");
        let withdraw = move |shell: &mut Self| {
            shell.managers.0.retain(|(other, _)| other.id != id);
            shell.announce(Event::Services, &id);
        };
        let (watch, id) = (self.desk.session().on_gone(&offer.manager, withdraw), offer.id.clone());
        managers.push((offer, watch));
        self.announce(Event::Services, &id);
        Ok(())
    }

    pub(super) fn services_for(&self, id: &str) -> anyhow::Result<Vec<Service>> {
        use Standard::*;
        let entry = self.pages.document(id)?;
        let (is_filed, is_document) = (!self.pages.is_accessory(id), entry.is_process());
        let has_contents = is_filed && (is_document || entry.is_section());
        let own = [
            (Rename, is_filed, None),
            (Duplicate, is_filed, None),
            (SaveAsStationery, is_filed && is_document, None),
            (Tab, entry.page.is_some() && is_filed, Some(entry.has_tab())),
            (KeepRunning, is_filed && is_document, Some(self.apps.is_hot(entry))),
            (Print, has_contents, None),
            (Export, has_contents, None),
            (Find, has_contents, None),
            (Spell, has_contents, None),
            (Help, true, None),
            (About, is_document, None),
            (Trash, is_filed, None),
        ];
        let own = own.into_iter().filter(|(_, is_offered, _)| *is_offered);
        let own = own.filter_map(|(item, _, is_checked)| {
            Some(service(item.service()?, item.name(), is_checked))
        });
        Ok(own
            .chain(self.managers.0.iter().map(|(offer, _)| service(&offer.id, &offer.name, None)))
            .collect())
    }

    pub(super) fn execute(&mut self, execute: &Execute) -> anyhow::Result<()> {
        let Some((OfferService { manager, name, .. }, _)) =
            self.managers.0.iter().find(|(offer, _)| offer.id == execute.service)
        else {
            return execute.documents.iter().try_for_each(|id| self.serve(&execute.service, id));
        };
        let name = name.clone();
        Ok(self.desk.session().send(manager, execute, TIMEOUT, move |_, answer| {
            answer.map_err(|error| Error::App(format!("{name}: {error}")))
        })?)
    }

    pub(super) fn serve(&mut self, service: &str, id: &str) -> anyhow::Result<()> {
        if service == "restart" {
            let reverted = id.to_owned();
            self.restart_and(id, move |shell| {
                let started = shell.gather_guests(&reverted);
                shell.report(started);
            });
            return Ok(());
        }
        let offered = self.services_for(id)?.into_iter().find(|offered| offered.id == service);
        let turned_on = offered
            .with_context(|| format!("there is no service {service:?} for this document"))?
            .is_checked
            .map(|is_on| !is_on);
        let entry = self.pages.document(id)?.clone();
        match service {
            "rename" => self.ask_for_name(id, &entry.attributes.name),
            "duplicate" => self
                .duplicate(id, Filing::into(entry.parent.as_deref()))
                .map(|copy| self.turn(Page::Document(copy), None))?,
            "stationery" => self.save_as_stationery(id).map(|name| {
                self.tell(
                    "Saved as stationery",
                    &format!("“{name}” is now under Stationery and Create."),
                )
            })?,
            "tab" => self.change(id, |attributes| attributes.tab = turned_on)?,
            "hot" => self.change(id, |attributes| attributes.hot = turned_on)?,
            "print" => print_sheet::open(self, id)?,
            "find" => self.open_finder(id, Quest::Find)?,
            "spell" => self.open_finder(id, Quest::Spell)?,
            "export" => out_box::queue(self, &entry, out_box::Route::Folder)?,
            "help" => help::show(self, Some(&entry.attributes.app)),
            "about" => self.show_about(&entry.attributes.app)?,
            "trash" => self.delete(id, true, |shell, outcome| _ = shell.report(outcome)),
            _ => bail!("the notebook cannot carry out {service:?}"),
        }
        Ok(())
    }

    fn ask_for_name(&self, id: &str, name: &str) {
        let (session, id) = (self.desk.session(), id.to_owned());
        let is_some = |name: &str| {
            Some(name.trim().to_owned())
                .filter(|name| !name.is_empty())
                .ok_or("Give it a name".to_owned())
        };
        let field = Field::new(session, "Name")
            .max_length(usize::MAX)
            .validate(is_some)
            .text(name)
            .select_all();
        let note = Note::new(session, "Rename", "").with(&field.window()).cancel("Cancel");
        let rename = move |shell: &mut Self| {
            let is_valid = field.settle(shell)?;
            let outcome =
                is_valid.then(|| shell.change(&id, |attributes| attributes.name = field.value()));
            Ok(outcome.map(|outcome| shell.report(outcome)).is_some())
        };
        note.accept_if("Rename", rename).show();
    }

    fn show_about(&self, app: &str) -> anyhow::Result<()> {
        let manifest = &self.apps.get(app)?.manifest;
        let version = manifest.version.as_ref().map(|version| format!("Version {version}"));
        let lines = [
            version,
            manifest.author.clone(),
            manifest.copyright.clone(),
            Some(manifest.id.clone()),
        ];
        let text = lines.into_iter().flatten().collect::<Vec<_>>().join("\n");
        Note::new(self.desk.session(), &manifest.name, &text).cancel("Close").show();
        Ok(())
    }
}

/// The Document menu of something that has no process to show one.
pub fn menu_for(shell: &Shell, id: &str) -> Menu<Shell> {
    let offered = shell.services_for(id).unwrap_or_default();
    let action = |item: Standard| {
        let (service, id) = (
            offered.iter().find(|service| Some(service.id.as_str()) == item.service())?.clone(),
            id.to_owned(),
        );
        let is_checked = service.is_checked;
        let action = item.action(move |shell: &mut Shell| {
            let outcome = shell.serve(&service.id, &id);
            shell.report(outcome);
        });
        Some(is_checked.map_or(action.clone(), |is_on| action.checked_when(move |_| is_on)))
    };
    let items = [
        Standard::Rename,
        Standard::Duplicate,
        Standard::Tab,
        Standard::Print,
        Standard::Export,
        Standard::Trash,
    ];
    items.into_iter().filter_map(action).fold(Menu::new("Document"), Menu::action)
}
