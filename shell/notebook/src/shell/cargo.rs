//! Documents and links on their way somewhere: dragged, on the clipboard, or newly chosen.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use anyhow::Context;
use quire_protocols::document::{Adopt, ChooseGuest};
use quire_sdk::imagepoint::Rect;
use quire_sdk::objects::Call;
use quire_sdk::objects::notebook::Create;
use quire_sdk::toolkit::{Action, Icon, Menu};
use quire_sdk::window::Placement;
use quire_sdk::{Carry, Embedding, Gesture, Parcel, Window};
use uuid::Uuid;

use super::filing::Filing;
use super::pages::Page;
use super::{Shell, applications, creating, page_menu};
use crate::catalog::Link;
use crate::desktop_entries::DesktopEntry;

const MOST_TICKETS: usize = 16;
const USUAL_SIZE: [u16; 2] = [560, 380];

#[derive(Clone)]
pub enum Cargo {
    Document(String, Carry),
    Link(Link),
    New(Create),
    Application(DesktopEntry),
}

/// A parcel holds only a ticket, so a document can take in nothing but what the user has handed it.
#[derive(Default)]
pub struct Hold {
    tickets: VecDeque<(String, Cargo)>,
    pub last_link: Option<Link>,
}

impl Hold {
    fn parcel(&mut self, cargo: Cargo, name: &str) -> Parcel {
        let ticket = Uuid::new_v4().to_string();
        self.tickets.push_front((ticket.clone(), cargo));
        self.tickets.truncate(MOST_TICKETS);
        Parcel::default().with(Parcel::DOCUMENT, ticket).with(Parcel::TEXT, name)
    }

    fn redeem(&self, ticket: &[u8]) -> Option<Cargo> {
        self.tickets
            .iter()
            .find(|(known, _)| known.as_bytes() == ticket)
            .map(|(_, cargo)| cargo.clone())
    }

    pub fn of(&self, parcel: &Parcel) -> Option<Cargo> {
        self.redeem(parcel.get(Parcel::DOCUMENT)?)
    }
}

impl Shell {
    pub(super) fn put_on_clipboard(&mut self, cargo: Cargo, name: &str) {
        let parcel = self.cargo.parcel(cargo, name);
        self.report(self.desk.session().copy(&parcel));
    }

    /// `then` gets the id of what has been put there.
    pub(super) fn unload(
        &mut self,
        cargo: Cargo,
        filing: Filing,
        then: impl FnOnce(&mut Self, anyhow::Result<String>) + 'static,
    ) {
        let outcome = match cargo {
            Cargo::Document(id, Carry::Move) => {
                return self
                    .relocate(&id.clone(), filing, |shell, moved| then(shell, moved.map(|_| id)));
            }
            Cargo::Document(id, _) => self.duplicate(&id, filing),
            Cargo::Link(link) => {
                self.make_link(link, filing.parent.as_deref().unwrap_or_default(), filing.key)
            }
            Cargo::Application(entry) => self.file_program(&entry, filing),
            Cargo::New(mut create) => {
                create.parent = filing.parent;
                self.create(create, filing.key)
            }
        };
        then(self, outcome)
    }

    /// Returns whether the parcel holds anything to file.
    pub(super) fn file_parcel(&mut self, parcel: &Parcel, filing: Filing) -> bool {
        let cargo = self.cargo.of(parcel);
        cargo
            .map(|cargo| self.unload(cargo, filing, |shell, outcome| _ = shell.report(outcome)))
            .is_some()
    }

    pub(super) fn adopt(
        &mut self,
        host: &str,
        Adopt { ticket, in_margin }: Adopt,
        call: Call<Adopt>,
    ) {
        if in_margin && self.place.current.id() != Some(host) {
            return call.refuse("only the page that is turned to has a margin to paste in");
        }
        match self
            .cargo
            .redeem(&ticket)
            .context("what was copied is no longer on offer: copy it again")
        {
            Ok(cargo) => self.embed(cargo, host, in_margin, |outcome| call.conclude(outcome)),
            Err(error) => call.refuse(error),
        }
    }

    pub(super) fn choose_guest(&mut self, host: &str, call: Call<ChooseGuest>) {
        let (call, host) = (Rc::new(RefCell::new(Some(call))), host.to_owned());
        let (answered, chooser) = (call.clone(), host.clone());
        let menu = self.guest_menu(&host, move |shell, cargo| {
            if let Some(call) = answered.take() {
                shell.embed(cargo, &chooser, false, |outcome| call.conclude(outcome.map(Some)))
            }
        });
        if let Some(earlier) = self.chrome.choosing.replace(call).and_then(|earlier| earlier.take())
        {
            earlier.answer(&None);
        }
        menu.pop_up(self.desk.session(), self, &self.chrome.root, Placement::AtPen);
    }

    /// All that can be put in a document.
    pub(super) fn guest_menu(
        &self,
        host: &str,
        chosen: impl Fn(&mut Self, Cargo) + Clone + 'static,
    ) -> Menu<Self> {
        let (made, picked) = (chosen.clone(), chosen.clone());
        let pick = Action::new("Applications…", move |shell: &mut Self| {
            let picked = picked.clone();
            applications::choose(shell, move |shell, entry| {
                picked(shell, Cargo::Application(entry))
            })
        });
        let menu =
            creating::offers(self, false, move |shell, create| made(shell, Cargo::New(create)));
        let menu = menu.divider().action(pick.icon(Icon::PROGRAM)).divider();
        self.links_on_offer(host).into_iter().fold(menu, |menu, link| {
            let (name, chosen) = (
                format!("Link to “{}”", self.pages.title(&Page::Document(link.document.clone()))),
                chosen.clone(),
            );
            menu.action(
                Action::new(&name, move |shell| chosen(shell, Cargo::Link(link.clone())))
                    .icon(Icon::LINK),
            )
        })
    }

    fn embed(
        &mut self,
        cargo: Cargo,
        host: &str,
        in_margin: bool,
        then: impl FnOnce(anyhow::Result<Embedding>) + 'static,
    ) {
        // One that moves within its host keeps its key, by which an undo there finds it.
        let moved = if let Cargo::Document(id, Carry::Move) = &cargo {
            self.pages.catalog.find(id).ok()
        } else {
            None
        };
        let kept = moved
            .filter(|entry| entry.parent.as_deref() == Some(host))
            .and_then(|entry| entry.attributes.key.clone());
        let key = kept.unwrap_or_else(|| Uuid::new_v4().simple().to_string());
        // A host that has left the screen meanwhile may never hear of it.
        let is_placed = !in_margin && self.processes.is_open(host);
        let filing = Filing { key: is_placed.then(|| key.clone()), ..Filing::into(Some(host)) };
        let earlier = moved.and_then(|entry| self.guests.embedding_of(&entry.id));
        self.unload(cargo, filing, move |shell, id| {
            then(id.and_then(|id| {
                let entry = shell.pages.catalog.find(&id)?;
                let size = shell
                    .apps
                    .get(&entry.attributes.app)
                    .ok()
                    .and_then(|app| app.manifest.size)
                    .unwrap_or(USUAL_SIZE);
                let (is_open, size) = earlier
                    .map_or((entry.attributes.link.is_none(), size.map(u32::from)), |was| {
                        (was.is_open, was.size)
                    });
                Ok(Embedding::new(&key, is_open, size))
            }))
        });
    }
}

/// A press on the window starts to move a document, and a tap and a press to copy it. If that ends
/// where it began, the document's menu pops up.
pub fn make_draggable(window: &Window<Shell>, id: &str) {
    for (gesture, carry) in [(Gesture::Press, Carry::Move), (Gesture::TapPress, Carry::Copy)] {
        let (itself, id) = (window.downgrade(), id.to_owned());
        window.on_gesture(gesture, move |shell, drawn| {
            let parcel = parcel_of(shell, &id, carry);
            let outline =
                Rect::new(drawn.hot_point.x - 30.0, drawn.hot_point.y - 22.0, 220.0, 44.0);
            itself
                .upgrade()
                .map_or(Ok(()), |window| window.carry(&parcel, outline, carry, |_, _| ()))
        });
    }
    let page = Page::Document(id.to_owned());
    window.on_drop(move |shell, dropped| {
        if dropped.is_own {
            page_menu::for_item(shell, &page).pop_up(
                shell.desk.session(),
                shell,
                &shell.chrome.root,
                Placement::AtPen,
            );
        }
        Ok(dropped.is_own)
    });
}

pub fn parcel_of(shell: &mut Shell, id: &str, carry: Carry) -> Parcel {
    let name = shell.pages.title(&Page::Document(id.to_owned())).to_owned();
    shell.cargo.parcel(Cargo::Document(id.to_owned(), carry), &name)
}
