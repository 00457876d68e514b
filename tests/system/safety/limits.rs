//! A client that asks for too much is refused, and the page beside it takes ink as before.

use std::os::fd::AsFd;

use quire_protocols::client::quire_messages_v1::{self as messages, Event};
use quire_protocols::client::quire_windows_v1::Error;
use quire_protocols::{CHUNK, sealed_file};
use quire_sdk::imagepoint::{Color, DrawingContext, Rect};

use super::write_row;
use crate::harness::app::{App, Remote};
use crate::harness::client::Client;
use crate::harness::{Desktop, eventually};

/// Repeats a request until the client is ended, and returns the error.
fn overstep(
    desktop: &Desktop,
    most: usize,
    mut request: impl FnMut(&mut Client, usize),
) -> (u32, String) {
    let mut client = Client::of(desktop);
    for number in 0..=most {
        request(&mut client, number);
        if number % 1000 == 0 {
            client.catch_up();
        }
    }
    client.commit().unwrap_err()
}

fn assert_ink_works(desktop: &Desktop, paper: &str) {
    desktop.ctl(&["turn", paper]);
    write_row(desktop, 0);
    assert_eq!(desktop.strokes(paper).len(), 1);
}

#[test]
fn too_many_windows_changes_lists_or_addresses_end_only_that_client() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let over = |what: &str| (Error::OverLimit as u32, format!("a client may have at most {what}"));
    assert_eq!(
        overstep(&desktop, 200_000, |client, _| _ = client.window()),
        over("200000 windows")
    );

    let mut window = None;
    let change = |client: &mut Client, _| window.get_or_insert_with(|| client.window()).clear();
    assert_eq!(overstep(&desktop, 1_000_000, change), over("1000000 changes in one commit"));

    let (mut window, text) = (None, "x".repeat(2048));
    let fill = |client: &mut Client, number: usize| {
        window.get_or_insert_with(|| client.window()).set_text(text.clone());
        number.is_multiple_of(32).then(|| client.catch_up());
    };
    assert!(overstep(&desktop, 1 << 17, fill).1.contains("268435456 bytes"));

    let claim = |client: &mut Client, number| client.messages.claim(format!("{number}"));
    assert_eq!(overstep(&desktop, 100_000, claim).0, messages::Error::OverLimit as u32);

    let (mut client, huge) = (Client::of(&desktop), sealed_file(&vec![0; (64 << 20) + 1]).unwrap());
    client.window().draw(huge.as_fd());
    assert_eq!(client.commit().unwrap_err().0, Error::BadList as u32);
    assert_ink_works(&desktop, &paper);
}

fn refusals(client: &mut Client) -> Vec<String> {
    let reason = |event| if let Event::Failed { reason, .. } = event { Some(reason) } else { None };
    client.take().into_iter().filter_map(reason).collect()
}

#[test]
fn a_flood_of_messages_is_refused_and_does_not_end_its_receiver() {
    let desktop = Desktop::headless(&[]);
    let (mut sender, mut receiver) = (Client::of(&desktop), Client::of(&desktop));
    receiver.messages.claim("slow".to_owned());
    receiver.catch_up();
    // More than may wait for a client.
    for serial in 0..(80 << 20) / (16 * CHUNK) {
        (0..16).for_each(|_| sender.messages.payload(vec![0; CHUNK]));
        sender.messages.send(serial as u32, "slow".to_owned(), "flood".to_owned(), 0);
        sender.catch_up();
    }
    assert_eq!(refusals(&mut sender)[0], "slow is not reading its messages");
    receiver.take::<Event>();

    for serial in 0..=20_000 {
        sender.messages.send(serial, "slow".to_owned(), "unanswered".to_owned(), 0);
        if serial % 500 == 0 {
            sender.catch_up();
            receiver.take::<Event>();
        }
    }
    assert_eq!(refusals(&mut sender)[0], "a client may await at most 20000 answers");
    assert_eq!((sender.commit(), receiver.commit()), (Ok(()), Ok(())));
}

#[test]
fn drawing_that_takes_too_long_to_paint_ends_only_its_client() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let remote = Remote::page(&desktop, "Heavy");
    let (release, released) = std::sync::mpsc::channel::<()>();
    remote.run(|app| {
        let mut dc = DrawingContext::new();
        dc.set_color(Color::rgba(0x8040_2010));
        for key in 0..60_000 {
            dc.segment(key).fill_box(Rect::new(0.5, 0.5, 1000.0, 600.0), 200.0);
        }
        // Afterwards, since a job waits until the desktop is idle.
        let draw = move |app: &mut App, _| _ = app.page.draw(&dc.finish());
        app.session.in_background(move || released.recv(), draw).unwrap();
    });
    drop(release);
    eventually("it is ended", || remote.thread.is_finished());
    assert!(remote.thread.join().unwrap().unwrap_err().contains("at most 4 s to paint"));
    assert_ink_works(&desktop, &paper);
}
