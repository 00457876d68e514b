//! The object at which a document takes the notebook's messages.

use std::rc::Rc;

use ciborium::Value;
use quire_protocols::document::{
    Attend, Deselect, GuestChanged, GuestRemoved, MakeMark, Passage, Replace, Target,
};
use serde_bytes::ByteBuf;

use super::Document;
use super::guests::Guests;
use crate::objects::notebook::ADDRESS;
use crate::objects::{Call, Message, Object, Sender};
use crate::storage::Storage;
use crate::{Result, Session};

pub(super) fn attend<D: Document>(
    session: &Session<D>,
    guests: &Rc<Guests<D>>,
) -> Result<Object<D>> {
    let (object, guests) = (session.object(), guests.clone());
    object.on(from_shell(|document: &mut D, target: Target| document.reveal(&target)));
    object.on(from_shell(|document: &mut D, MakeMark {}| Ok(document.mark()?.map(ByteBuf::from))));
    object.on(from_shell(|document: &mut D, Deselect {}| {
        document.deselect();
        Ok(())
    }));
    object.on(from_shell(|document: &mut D, Replace { replacements }| {
        document.replace(&replacements)
    }));
    object.on(from_shell(|document: &mut D, GuestRemoved { key }| {
        document.guest_changed(&key, None)
    }));
    object.on(from_shell(move |document: &mut D, GuestChanged { embedding, is_passing }| {
        guests.resize(&embedding);
        if is_passing { Ok(()) } else { document.guest_changed(&embedding.key, Some(&embedding)) }
    }));
    session.post(ADDRESS, &Attend { address: object.address().to_owned() })?;
    Ok(object)
}

fn from_shell<D, M: Message>(
    handler: impl Fn(&mut D, M) -> Result<M::Reply>,
) -> impl Fn(&mut D, M, Call<M>) {
    move |document, message, call| match call.sender() {
        Sender::Shell => call.conclude(handler(document, message)),
        _ => call.refuse("only the notebook may ask that"),
    }
}

/// Every string in the values of a document's [`Data`](super::Data).
pub(super) fn strings_in_data(storage: &Storage) -> Result<Vec<Passage>> {
    let (mut values, mut passages) = (storage.all_data()?, Vec::new());
    while let Some(value) = values.pop() {
        match value {
            Value::Text(text) => passages.push(Passage::text([], &text, false)),
            Value::Array(items) => values.extend(items.into_iter().rev()),
            Value::Map(fields) => values.extend(fields.into_iter().rev().map(|(_, value)| value)),
            _ => {}
        }
    }
    Ok(passages)
}
