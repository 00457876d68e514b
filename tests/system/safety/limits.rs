//! A client that asks for too much is refused, and the page beside it takes ink as before.

use std::io::Write;
use std::net::Shutdown;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;

use quire_protocols::client::quire_messages_v1::{self as messages, Event};
use quire_protocols::client::quire_windows_v1::Error;
use quire_protocols::{CHUNK, sealed_file};
use quire_sdk::imagepoint::image::Filter;
use quire_sdk::imagepoint::raster::{PixelRect, Raster};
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

#[test]
fn a_document_that_oversteps_and_runs_on_is_killed_and_its_page_names_the_limit() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let globals = Client::of(&desktop).globals.contents().clone_list();
    let global = globals.iter().find(|global| global.interface == "quire_windows_v1").unwrap();
    let words = |words: &[u32]| Vec::from_iter(words.iter().flat_map(|word| word.to_ne_bytes()));
    // wl_display.get_registry, wl_registry.bind, and create_window once too often.
    let mut requests = words(&[1, 12 << 16 | 1, 2, 2, 44 << 16, global.name, 17]);
    requests.extend(b"quire_windows_v1\0\0\0\0".iter().chain(&words(&[1, 3])));
    requests.extend((0..=200_000).flat_map(|window| words(&[3, 12 << 16 | 1, 4 + window])));
    std::fs::create_dir_all(desktop.path("app/resources")).unwrap();
    std::fs::write(desktop.path("app/resources/requests"), requests).unwrap();
    let script = "#!/bin/bash\ncat \"$QUIRE_RESOURCES/requests\" >&$WAYLAND_SOCKET\nexec sleep 600";
    let id = super::new_script(&desktop, script, "");
    assert!(desktop.refusal(&["ctl", "turn", &id]).contains("at most 200000 windows"));
    assert_eq!(desktop.pid_of(&id), None);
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
        for _ in 0..60_000 {
            dc.fill_box(Rect::new(0.5, 0.5, 1000.0, 600.0), 200.0);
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

#[test]
fn drawing_counts_for_as_long_as_it_is_kept() {
    let desktop = Desktop::headless(&[]);
    let image = Raster::new(PixelRect::new(0, 0, 3900, 4000)).into_image().unwrap();
    let mut dc = DrawingContext::new();
    dc.image(&image, Rect::new(0.0, 0.0, 9.0, 9.0), Filter::Nearest);
    let (list, mut client) = (sealed_file(&dc.finish().encode()).unwrap(), Client::of(&desktop));
    let same = client.window();
    for _ in 0..9 {
        same.draw(list.as_fd());
        client.commit().unwrap();
    }
    let mut draw_another = || {
        client.window().draw(list.as_fd());
        client.commit()
    };
    (0..7).for_each(|_| draw_another().unwrap());
    assert!(draw_another().unwrap_err().1.contains("536870912 bytes of drawing"));
}

#[test]
fn a_client_that_never_stops_sending_holds_up_no_ink() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    let socket = UnixStream::connect(desktop.socket()).unwrap();
    let (mut requests, mut events) = (socket.try_clone().unwrap(), socket.try_clone().unwrap());
    let syncs = [1, 12 << 16, 2].map(u32::to_ne_bytes).as_flattened().repeat(4096);
    let flood = std::thread::spawn(move || while requests.write_all(&syncs).is_ok() {});
    std::thread::spawn(move || std::io::copy(&mut events, &mut std::io::sink()));
    assert_ink_works(&desktop, &paper);
    assert!(!flood.is_finished());
    socket.shutdown(Shutdown::Both).unwrap();
}
