//! The notebook as an object: what other processes can ask of it.

use quire_protocols::document::{
    Attend, ChooseGuest, Deselect, DiscardGuest, ShowGuest, TakeSelection, Unsaved, Warn,
};
use quire_sdk::Session;
use quire_sdk::objects::notebook::{
    ADDRESS, Create, Delete, Describe, Description, Duplicate, Execute, ListServices, Move,
    OfferService, Rename, Rescan, Run, Turn,
};
use quire_sdk::objects::standard::Capability;
use quire_sdk::objects::{Call, Message, Object, Sender};

use super::filing::Filing;
use super::pages::Page;
use super::{Shell, addresses, picker};

/// A call that is answered when a page has drawn.
pub enum Waiter {
    Turn(Call<Turn>),
    Run(Call<Run>),
}

impl Waiter {
    pub fn answer(self) {
        match self {
            Self::Turn(call) => call.answer(&()),
            Self::Run(call) => call.answer(&()),
        }
    }

    pub fn refuse(self, reason: &str) {
        match self {
            Self::Turn(call) => call.refuse(reason),
            Self::Run(call) => call.refuse(reason),
        }
    }
}

pub fn serve(session: &Session<Shell>) -> Object<Shell> {
    let object = session.well_known_object(ADDRESS);
    object.allow(Capability::Properties, false).on(turn);
    object
        .on(|shell, offer: OfferService, call: Call<_>| call.conclude(shell.offer_service(offer)));
    object.on(about_itself(
        |message: &Describe| std::slice::from_ref(&message.id),
        |shell, message| describe(shell, &message.id),
    ));
    object.on(about_itself(
        |message: &ListServices| std::slice::from_ref(&message.id),
        |shell, message| shell.services_for(&message.id),
    ));
    object.on(about_itself(
        |message: &Execute| &message.documents,
        |shell, message| shell.execute(&message),
    ));

    object.on(from_documents(|shell, id, Attend { address }, call| {
        call.answer(&shell.processes.attend(id, address))
    }));
    object.on(from_documents(|shell, host, ChooseGuest {}, call| shell.choose_guest(host, call)));
    object.on(from_documents(|shell, owner, TakeSelection {}, call| {
        for id in Vec::from_iter(shell.processes.ids().filter(|id| id != owner)) {
            shell.ask_document(&id, &Deselect {}, |_, _| ());
        }
        call.answer(&())
    }));
    object.on(from_documents(|shell, id, Unsaved { is_unsaved }, call| {
        call.answer(&shell.note_unsaved(id, is_unsaved))
    }));
    object.on(from_documents(|shell, id, Warn { news }, call| {
        let name = shell.pages.title(&Page::Document(id.to_owned()));
        call.answer(&shell.complain(&format!("“{name:.80}”: {news:.600}")))
    }));
    object.on(from_documents(Shell::adopt)).on(from_documents(addresses::offer));
    object.on(from_documents(picker::open_for)).on(from_documents(picker::create_for));
    object.on(from_documents(|shell, host, show: ShowGuest, call| {
        call.answer(&shell.show_guest(host, show))
    }));
    object.on(from_documents(|shell, host, DiscardGuest { key }, call| {
        call.answer(&shell.discard_guest(host, &key))
    }));

    object.on(not_for_documents(Shell::run_for_script));
    object.on(not_for_documents(|shell, Rescan {}, call| call.conclude(shell.rescan())));
    object.on(not_for_documents(|shell, mut create: Create, call| {
        create.parent = in_notebook(create.parent);
        call.conclude(shell.create(create, None))
    }));
    object.on(not_for_documents(|shell, Rename { id, name }, call| {
        call.conclude(shell.change(&id, |attributes| attributes.name = name))
    }));
    object.on(not_for_documents(|shell, Duplicate { id, parent }, call| {
        call.conclude(shell.duplicate(&id, Filing::into(in_notebook(parent).as_deref())))
    }));
    object.on(not_for_documents(|shell, Move { id, parent }, call| {
        shell.relocate(&id, Filing::into(in_notebook(parent).as_deref()), |_, name| {
            call.conclude(name)
        })
    }));
    object.on(not_for_documents(|shell, Delete { id }, call| {
        shell.delete(&id, true, |_, outcome| call.conclude(outcome))
    }));
    object
}

fn in_notebook(parent: Option<String>) -> Option<String> {
    parent.filter(|parent| parent != "contents")
}

fn not_for_documents<M: Message>(
    handler: fn(&mut Shell, M, Call<M>),
) -> impl Fn(&mut Shell, M, Call<M>) {
    move |shell, message, call| match call.sender() {
        Sender::Program | Sender::Itself => handler(shell, message, call),
        _ => call.refuse(format!("a document may not send {}", M::NAME)),
    }
}

/// `handler` gets the sender's id.
fn from_documents<M: Message>(
    handler: fn(&mut Shell, &str, M, Call<M>),
) -> impl Fn(&mut Shell, M, Call<M>) {
    move |shell, message, call| match call.sender().clone() {
        Sender::Document(id) => handler(shell, &id, message, call),
        _ => call.refuse(format!("only a document may send {}", M::NAME)),
    }
}

fn about_itself<M: Message>(
    named: fn(&M) -> &[String],
    handler: fn(&mut Shell, M) -> anyhow::Result<M::Reply>,
) -> impl Fn(&mut Shell, M, Call<M>) {
    move |shell, message, call| match call.sender() {
        Sender::Document(own) if named(&message).iter().any(|id| id != own) => {
            call.refuse(format!("a document may send {} only about itself", M::NAME))
        }
        _ => call.conclude(handler(shell, message)),
    }
}

fn describe(shell: &Shell, id: &str) -> anyhow::Result<Description> {
    let (entry, mut about) = (shell.pages.document(id)?, Description::default());
    (about.name, about.app) = (entry.attributes.name.clone(), entry.attributes.app.clone());
    (about.parent, about.page) =
        (entry.parent.clone(), shell.pages.number(&Page::Document(id.to_owned())));
    about.children.extend(shell.pages.catalog.children(Some(id)).map(|child| child.id.clone()));
    (about.is_active, about.is_open) = (shell.processes.is_active(id), shell.processes.is_open(id));
    (about.is_floating, about.is_hot, about.has_tab) =
        (shell.floats.has(id), shell.apps.is_hot(entry), entry.has_tab());
    Ok(about)
}

fn turn(shell: &mut Shell, Turn { page }: Turn, call: Call<Turn>) {
    if page == "contents" {
        return shell.turn(Page::Contents, Some(Waiter::Turn(call)));
    }
    match shell.pages.catalog.find(&page) {
        Ok(_) => shell.turn(Page::Document(page), Some(Waiter::Turn(call))),
        Err(error) => call.refuse(error),
    }
}
