//! The protocols, spoken by hand.

use std::io::Write;
use std::os::fd::AsFd;

use quire_protocols::client::quire_messages_v1::{Event, Sender, Status};
use quire_protocols::client::quire_window_v1::{self as window, Place, QuireWindowV1};
use quire_protocols::client::quire_windows_v1::Error;
use rustix::fs::{MemfdFlags, SealFlags, fcntl_add_seals, memfd_create};
use wayland_client::WEnum;

use crate::harness::Desktop;
use crate::harness::client::Client;

fn draw(window: &QuireWindowV1, bytes: &[u8], seals: SealFlags) {
    let mut file = std::fs::File::from(memfd_create("list", MemfdFlags::ALLOW_SEALING).unwrap());
    file.write_all(bytes).unwrap();
    fcntl_add_seals(&file, seals).unwrap();
    window.draw(file.as_fd());
}

fn failure(client: &mut Client) -> Status {
    match client.expect().remove(0) {
        Event::Failed { status: WEnum::Value(status), .. } => status,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_client_s_mistake_is_named_and_ends_only_that_client() {
    type Mistake = fn(&QuireWindowV1, &QuireWindowV1);
    let mistakes: [(Mistake, Error, &str); 5] = [
        (
            |a, b| {
                [(a, b), (b, a)]
                    .into_iter()
                    .for_each(|(child, parent)| child.insert(parent, Place::Front))
            },
            Error::Cycle,
            "descendant",
        ),
        (|a, b| a.insert_beside(b, Place::Front), Error::NotSibling, "sibling"),
        (|a, _| a.set_padding(-1, 0, 0, 0), Error::BadValue, "-1"),
        (|a, _| draw(a, b"QIPL\x01\0\0\0", SealFlags::empty()), Error::BadList, "sealed"),
        (
            |a, _| {
                draw(a, b"QIPL\x01\0\0\0\x63\0\0\0\0\0\0\0", SealFlags::WRITE | SealFlags::SHRINK)
            },
            Error::BadList,
            "byte 8: unknown command",
        ),
    ];
    let (desktop, paper) = Desktop::on_paper(&[]);
    for (mistake, expected, cause) in mistakes {
        let mut client = Client::of(&desktop);
        mistake(&client.window(), &client.window());
        let (code, message) = client.commit().unwrap_err();
        assert!(code == expected as u32 && message.contains(cause), "{code}: {message}");
    }
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    assert_eq!(desktop.strokes(&paper).len(), 1);
}

#[test]
fn a_token_embeds_one_guest_once() {
    let desktop = Desktop::headless(&[]);
    let (mut host, mut guest) = (Client::of(&desktop), Client::of(&desktop));
    host.window().offer();
    host.commit().unwrap();
    let [window::Event::Token { token }] = &host.take()[..] else { panic!("no token came") };

    for (token, guests) in [("a guess", 0), (token, 1), (token, 0)] {
        guest.window().embed(token.to_owned());
        assert!(
            guest.take::<window::Event>().is_empty() && host.take::<window::Event>().is_empty()
        );
        guest.commit().unwrap();
        assert_eq!(host.take::<window::Event>().len(), guests);
    }
}

#[test]
fn only_the_shell_and_documents_see_their_globals() {
    let desktop = Desktop::headless(&[]);
    let globals = Client::of(&desktop).globals.contents().clone_list();
    let ours: Vec<_> = globals
        .into_iter()
        .map(|global| global.interface)
        .filter(|name| name.starts_with("quire"))
        .collect();
    assert_eq!(ours, ["quire_windows_v1", "quire_messages_v1"]);
}

#[test]
fn a_send_ends_in_an_answer_a_timeout_or_word_that_the_peer_has_gone() {
    let desktop = Desktop::headless(&[]);
    let (mut sender, mut receiver) = (Client::of(&desktop), Client::of(&desktop));
    let send = |sender: &mut Client, timeout| {
        sender.messages.send(7, "com.example.echo".into(), "com.example.say".into(), timeout);
        sender.commit().unwrap();
    };
    send(&mut sender, 0);
    assert_eq!(failure(&mut sender), Status::NoObject);

    receiver.messages.claim("com.example.echo".into());
    receiver.commit().unwrap();
    (0..100).for_each(|_| sender.messages.payload(vec![1; 3000]));
    send(&mut sender, 0);
    let (mut length, mut call) = (0, 0);
    while call == 0 {
        for event in receiver.expect() {
            match event {
                Event::Payload { bytes } => length += bytes.len(),
                Event::Message { call: number, sender: WEnum::Value(Sender::Program), .. } => {
                    call = number
                }
                other => panic!("{other:?}"),
            }
        }
    }
    assert_eq!(length, 300_000);
    sender.messages.answer(call);
    assert!(sender.take::<Event>().is_empty(), "only the receiver may answer");
    receiver.messages.answer(call);
    receiver.commit().unwrap();
    assert!(matches!(sender.expect()[..], [Event::Answered { serial: 7 }]));

    send(&mut sender, 1);
    assert_eq!(failure(&mut sender), Status::TimedOut);
    send(&mut sender, 0);
    drop(receiver);
    assert_eq!(failure(&mut sender), Status::PeerGone);
}

#[test]
fn the_notebook_s_address_is_its_own_and_it_declines_what_it_cannot_read() {
    let desktop = Desktop::headless(&[]);
    let mut client = Client::of(&desktop);
    for address in ["org.quire.anything", ""] {
        client.messages.claim(address.into());
        assert!(matches!(client.expect()[..], [Event::Denied { .. }]));
    }
    for message in ["com.example.unknown", "org.quire.notebook.turn"] {
        client.messages.payload(vec![0xff]);
        client.messages.send(1, "org.quire.notebook".into(), message.into(), 0);
        assert_eq!(failure(&mut client), Status::NotUnderstood);
    }
}

#[test]
fn the_xml_makes_headers_that_c_and_cpp_can_compile() {
    let desktop = Desktop::prepared();
    for file in ["windows", "messages", "documents"] {
        let xml = format!("{}/protocols/quire-{file}-v1.xml", env!("CARGO_MANIFEST_DIR"));
        let run = |program, arguments: &[&str]| {
            assert!(
                desktop.command(program).args(arguments).status().unwrap().success(),
                "{program} on {file}"
            )
        };
        run("wayland-scanner", &["--strict", "client-header", &xml, "header.h"]);
        ["cc", "c++"]
            .into_iter()
            .for_each(|compiler| run(compiler, &["-fsyntax-only", "header.h"]));
    }
}
