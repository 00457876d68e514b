use std::time::Duration;

use quire_sdk::objects::notebook::{self, Execute, Notice, OfferService};
use quire_sdk::objects::standard::*;
use quire_sdk::objects::{Call, Class, Message, Object};
use serde::{Deserialize, Serialize};

use crate::harness::app::{App, Remote};
use crate::harness::{Desktop, eventually};

const PATIENCE: Duration = Duration::from_secs(60);
const SUBJECT: &str = "com.example.subject";

#[derive(Debug, Serialize, Deserialize)]
struct Greet(String);
#[derive(Debug, Serialize, Deserialize)]
struct Bounce(u32);
quire_sdk::messages! { Greet: "com.example.greet" => String, Bounce: "com.example.bounce" => u32 }

fn pair(desktop: &Desktop) -> (Remote<'_>, Remote<'_>) {
    (Remote::page(desktop, "One"), Remote::page(desktop, "Other"))
}

fn serve<T: Send + 'static>(
    remote: &Remote,
    address: &'static str,
    prepare: impl FnOnce(Object<App>) -> (Object<App>, T) + Send + 'static,
) -> T {
    remote.run(move |app| {
        let (object, result) = prepare(app.session.well_known_object(address));
        app.kept.push(Box::new(object));
        result
    })
}

fn subject(app: &App) -> &Object<App> {
    app.kept[0].downcast_ref().unwrap()
}

/// The answer, as text.
fn send<M: Message<Reply: std::fmt::Debug> + Send>(
    remote: &Remote,
    address: &'static str,
    message: M,
) -> String {
    remote.run(move |app| {
        app.session.send(address, &message, PATIENCE, |app, answer| app.note(answer)).unwrap()
    });
    remote.notes().pop().unwrap()
}

#[test]
fn a_message_climbs_the_classes_and_each_chooses_when_its_ancestor_runs() {
    #[derive(Default)]
    struct Visits(u32);
    let desktop = Desktop::headless(&[]);
    let (owner, other) = pair(&desktop);
    serve(&owner, SUBJECT, |object| {
        let plain = Class::new("com.example.plain").on(|_, Greet(name), call| {
            call.state::<Visits>().borrow_mut().0 += 1;
            let visits = call.state::<Visits>().borrow().0;
            call.answer(&format!("hello {name} {visits}"))
        });
        let loud = plain.subclass("com.example.quiet").subclass("com.example.loud").on(
            |app, greet: Greet, call| {
                let answer = call.ask_ancestor(app, &greet).map(|answer| answer.to_uppercase());
                call.conclude(answer)
            },
        );
        let object =
            object.of(&loud.on_any("com.example.", |app: &mut App, name, _| app.note(name)));
        object.on(|app, Greet(name), call| call.pass_on(app, &Greet(name + "!")));
        (object, ())
    });
    assert_eq!(send(&other, SUBJECT, Greet("you".into())), r#"Ok("HELLO YOU! 1")"#);
    let called = owner.run(|app| {
        let object = app.kept.pop().unwrap();
        let answer = object.downcast_ref::<Object<App>>().unwrap().call(app, &Greet("me".into()));
        app.kept.push(object);
        answer
    });
    assert_eq!(called.as_deref(), Ok("HELLO ME! 2"));
    assert!(
        send(&other, SUBJECT, Describe {})
            .contains(r#"["com.example.loud", "com.example.quiet", "com.example.plain"]"#)
    );
    send(&other, SUBJECT, Bounce(0));
    assert_eq!(owner.notes(), [r#""com.example.bounce""#]);
    assert!(
        send(&other, SUBJECT, Changed { object: String::new() }).starts_with("Err(NotUnderstood")
    );
}

#[test]
fn an_ancestor_that_calls_its_own_object_reaches_the_subclass() {
    let desktop = Desktop::headless(&[]);
    let (owner, other) = pair(&desktop);
    serve(&owner, SUBJECT, |object| {
        let base = Class::new("com.example.base").on(|_, Bounce(_), call| call.answer(&1)).on(
            |app, Greet(name), call| {
                let times = call.call_itself(app, &Bounce(0));
                call.conclude(times.map(|times| name.repeat(times as usize)))
            },
        );
        let derived = base.subclass("com.example.derived").on(|_, Bounce(_), call| call.answer(&2));
        (object.of(&derived), ())
    });
    assert_eq!(send(&other, SUBJECT, Greet("ha".into())), r#"Ok("haha")"#);
}

#[test]
fn two_processes_that_send_to_each_other_while_they_wait_do_not_deadlock() {
    let desktop = Desktop::headless(&[]);
    let (one, other) = pair(&desktop);
    for (remote, own, peer) in
        [(&one, "com.example.a", "com.example.b"), (&other, "com.example.b", "com.example.a")]
    {
        serve(remote, own, move |object| {
            object.on(move |app, Bounce(left), call| match left {
                0 => {
                    call.answer(&0);
                    Ok(())
                }
                _ => app.session.send(peer, &Bounce(left - 1), PATIENCE, |_, hops| {
                    call.conclude(hops.map(|hops| hops + 1))
                }),
            });
            (object, ())
        });
    }
    assert_eq!(send(&one, "com.example.b", Bounce(9)), "Ok(9)");
}

#[test]
fn a_send_to_a_hung_or_dead_peer_ends_in_an_error_that_says_which() {
    let desktop = Desktop::headless(&[]);
    let (owner, other) = pair(&desktop);
    serve(&owner, SUBJECT, |object| {
        object.on(|app, _: Bounce, call| app.kept.push(Box::new(call)));
        (object, ())
    });
    let tell = |app: &mut App, answer: Result<u32, quire_sdk::objects::SendError>| {
        app.note(answer.unwrap_err().to_string())
    };
    let hears =
        |expected: &str| eventually(expected, || other.notes() == [format!("{expected:?}")]);
    other.run(move |app| {
        app.session.send(SUBJECT, &Bounce(0), Duration::from_millis(20), tell).unwrap()
    });
    hears("the receiver did not answer in time");
    other.run(move |app| app.session.send(SUBJECT, &Bounce(0), PATIENCE, tell).unwrap());
    owner.die();
    hears("the receiver ended before it answered");
    other.run(move |app| app.session.send(SUBJECT, &Bounce(0), PATIENCE, tell).unwrap());
    hears("there is no such object");
    let huge = Greet("x".repeat(17 << 20));
    assert!(
        other
            .run(move |app| app.session.post(SUBJECT, &huge).unwrap_err().to_string())
            .contains("16 MiB")
    );
}

#[test]
fn observers_are_told_in_order_and_are_scavenged_with_their_process() {
    let desktop = Desktop::headless(&[]);
    let (owner, other) = pair(&desktop);
    serve(&owner, SUBJECT, |object| (object, ()));
    for (observer, index) in [("com.example.late", None), ("com.example.early", Some(0))] {
        serve(&other, observer, move |object| {
            object.on(move |app, Changed { .. }, _: Call<_>| app.note(observer));
            (object, ())
        });
        assert_eq!(send(&other, SUBJECT, Observe { observer: observer.into(), index }), "Ok(())");
    }
    owner.run(|app| subject(app).changed().unwrap());
    assert_eq!(other.notes(), [r#""com.example.early""#, r#""com.example.late""#]);

    owner.run(|app| {
        app.kept.push(Box::new(app.session.on_gone("com.example.late", |app| app.note("gone"))))
    });
    other.die();
    eventually("the watcher is told", || owner.notes() == [r#""gone""#]);
    eventually("the observers are dropped", || {
        owner.run(|app| subject(app).observers().is_empty())
    });
}

#[test]
fn capabilities_and_the_key_guard_properties_observing_and_sending() {
    let desktop = Desktop::headless(&[]);
    let (owner, other) = pair(&desktop);
    let key = serve(&owner, SUBJECT, |object| {
        let key = object.key().to_owned();
        (object, key)
    });
    let get = |key: Option<&str>| {
        send(
            &other,
            SUBJECT,
            GetProperty { name: "com.example.mood".into(), key: key.map(Into::into) },
        )
    };
    assert_eq!(get(None), "Ok([])");
    send(
        &other,
        SUBJECT,
        SetProperty { name: "com.example.mood".into(), value: vec![7].into(), key: None },
    );
    owner.run(|app| {
        _ = subject(app).allow(Capability::Properties, false).allow(Capability::Observe, false)
    });
    assert_eq!(get(Some(&key)), "Ok([7])");
    assert!(get(Some("guess")).contains("lacks the capability Properties"));
    assert!(
        send(&other, SUBJECT, Observe { observer: SUBJECT.into(), index: None })
            .contains("Observe")
    );

    owner.run(|app| _ = subject(app).allow(Capability::Send, false));
    assert!(send(&other, SUBJECT, Describe {}).contains("only from its own process"));
    assert!(send(&owner, SUBJECT, Describe {}).starts_with("Ok"));
}

#[test]
fn destruction_can_be_vetoed_and_the_object_answers_its_observers_to_the_last() {
    let desktop = Desktop::headless(&[]);
    let (owner, other) = pair(&desktop);
    let key = serve(&owner, SUBJECT, |object| {
        object.on(|app, destroy: Destroy, call| match call.state::<bool>().replace(true) {
            false => {
                call.refuse("not yet");
                Ok(())
            }
            true => call.pass_on(app, &destroy),
        });
        let key = object.key().to_owned();
        (object, key)
    });
    serve(&other, "com.example.mourner", |object| {
        object.observe(SUBJECT).unwrap();
        object.on(|app, Ending { object }, call| {
            app.session.send(&object, &Describe {}, PATIENCE, |app, answer| {
                app.note(answer.is_ok());
                call.answer(&())
            })
        });
        (object, ())
    });
    assert!(send(&other, SUBJECT, Destroy { key: Some(key.clone()) }).contains("not yet"));
    assert!(send(&other, SUBJECT, Destroy { key: None }).contains("lacks the capability Destroy"));
    other.run(|app| {
        app.session
            .send(SUBJECT, &Destroy { key: Some(key) }, PATIENCE, |app, answer| app.note(answer))
            .unwrap()
    });
    assert_eq!(other.notes(), ["true", "Ok(())"]);
    assert_eq!(send(&other, SUBJECT, Describe {}), "Err(NoObject)");
    assert!(!owner.run(|app| subject(app).is_alive()));
}

#[test]
fn the_notebook_tells_its_observers_and_passes_commands_to_their_manager() {
    let mut desktop = Desktop::headless(&[]);
    desktop.install_example("counter");
    let id = desktop.ctl(&["new", "counter"]);
    let manager = Remote::page(&desktop, "Manager");
    serve(&manager, SUBJECT, |object| {
        object.observe(notebook::ADDRESS).unwrap();
        object.on(|app, Notice { event, .. }, _: Call<_>| app.note(event));
        object.on(|app, Execute { documents, .. }, call| {
            app.note(documents);
            call.answer(&())
        });
        (object, ())
    });
    send(
        &manager,
        notebook::ADDRESS,
        OfferService {
            id: "com.example.send".into(),
            name: "Send".into(),
            manager: SUBJECT.into(),
        },
    );
    desktop.ctl(&["turn", &id]);
    desktop.taps("Document,Send,Contents");
    let copy = desktop.ctl(&["copy", &id]);
    [&["rename", &copy, "Copy"][..], &["move", &copy], &["delete", &copy]]
        .into_iter()
        .for_each(|command| _ = desktop.ctl(command));
    assert_eq!(
        manager.notes(),
        ["Opened", &format!("{:?}", [&id]), "Closed", "Created", "Changed", "Moved", "Deleted"]
    );
    desktop.run(&["app", "remove", "counter"]);
    eventually("the removal is announced", || manager.notes() == ["AppRemoved"]);
    drop(manager);
    desktop.quit();
}
