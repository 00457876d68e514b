//! The payloads of messages, of parcels and of what an app prints. What is read is written back unchanged.

use std::sync::LazyLock;

use quire_handwriting::{Habits, Point, Recognizer};
use quire_protocols::{
    Message, Parcel, decode, document, encode, handwriting, notebook, object, session,
};
use quire_sdk::Printout;
use quire_sdk::writing::Scribble;

static RECOGNIZER: LazyLock<Recognizer> = LazyLock::new(Recognizer::new);

fn check<M: Message>(bytes: &[u8]) -> Option<M> {
    decode::<M::Reply>(bytes).ok();
    let message = decode::<M>(bytes).ok()?;
    let encoded = encode(&message).expect("it is written");
    assert_eq!(decode::<M>(&encoded).and_then(|again| encode(&again)), Ok(encoded));
    Some(message)
}

macro_rules! check_each {
    ($bytes:expr, $($module:ident::{$($message:ident),*}),*) => { $($(check::<$module::$message>($bytes);)*)* };
}

/// Panics if the input shows a fault.
pub fn fuzz(bytes: &[u8]) {
    check_each!(
        bytes,
        document::{Target, Replace, GuestChanged, Adopt, ShowGuest, OpenFile, CreateFile},
        handwriting::{Learn, Spell, Manage},
        notebook::{Create, Move, Describe, ListServices, Execute, OfferService, Notice, Run},
        object::{Describe, Observe, SetProperty},
        session::{Order}
    );
    decode::<Parcel>(bytes).ok();
    decode::<Scribble>(bytes).ok();
    decode::<Vec<document::Passage>>(bytes).ok();
    Printout::from_bytes(bytes).ok();
    if let Some(handwriting::Translate { strokes, translator }) = check(bytes) {
        let points =
            |stroke: &Vec<[f32; 2]>| Vec::from_iter(stroke.iter().map(|[x, y]| Point::new(*x, *y)));
        RECOGNIZER
            .translate(&Vec::from_iter(strokes.iter().map(points)), &translator, &Habits::default())
            .ok();
    }
}
