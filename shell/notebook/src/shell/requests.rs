//! The notebook as an object: what other processes can ask of it.

use quire_sdk::Session;
use quire_sdk::objects::notebook::{ADDRESS, Create, Run, Turn};
use quire_sdk::objects::{Call, Message, Object, Sender};

use super::Shell;
use super::pages::Page;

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
    object.on(turn).on(not_for_documents(create)).on(not_for_documents(Shell::launch));
    object
}

fn not_for_documents<M: Message>(
    handler: fn(&mut Shell, M, Call<M>),
) -> impl Fn(&mut Shell, M, Call<M>) {
    move |shell, message, call| match call.sender() {
        Sender::Program | Sender::Shell => handler(shell, message, call),
        _ => call.refuse(format!("a document may not send {}", M::NAME)),
    }
}

fn create(shell: &mut Shell, Create { app, parent, name }: Create, call: Call<Create>) {
    match shell.create(
        &app,
        name.as_deref(),
        parent.as_deref().filter(|parent| *parent != "contents"),
    ) {
        Ok(id) => call.answer(&id),
        Err(error) => call.refuse(format!("{error:#}")),
    }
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
