use std::time::Duration;

use quire_sdk::objects::{Message, Reach};
use serde::{Deserialize, Serialize};

use super::*;

#[test]
fn a_host_in_another_process_has_the_last_word_unless_it_is_silent() {
    let desktop = patient_desktop();
    let host = Remote::page(&desktop, "Host");
    host.run(|app| {
        app.add(&app.page, 1).free().bounds(Bounds::new(0, 0, 300, 300)).on_proposal(
            |_, proposal| match proposal.bounds {
                _ if proposal.child.is_some() || proposal.operation == Operation::Extract => {
                    Decision::Veto
                }
                Bounds { width: 200.., .. } => Decision::Constrain(Bounds::new(0, 0, 199, 10)),
                bounds => Decision::Rewrite(Bounds { x: 7, ..bounds }),
            },
        );
    });
    let guest = host.guest(1);
    guest.run(|app| {
        _ = app.page.label("#2").on_decided(|app, ruling, bounds| app.note((ruling, bounds.width)))
    });
    for width in [50, 250] {
        guest.run(move |app| _ = app.page.bounds(Bounds::new(1, 2, width, 30)));
    }
    guest.run(|app| app.page.extract());
    assert_eq!(guest.notes(), ["(Done, 50)", "(Constrained, 199)", "(Vetoed, 50)"]);
    assert_eq!(bounds(&desktop, 2), [7, 2, 50, 30]);

    desktop.configure("[timing]\nanswer = 1\n[text]\nsize = 16");
    eventually("the settings change", || {
        guest.run(|app| app.session.environment().font_size) == 16.0
    });
    let _hung = host.hang();
    guest.run(|app| _ = app.page.bounds(Bounds::new(1, 2, 250, 30)));
    assert_eq!(bounds(&desktop, 2), [1, 2, 250, 30]);
}

#[test]
fn a_guest_hears_of_its_host_s_moves_and_end_but_cannot_name_it() {
    let desktop = patient_desktop();
    let host = Remote::page(&desktop, "Host");
    host.run(|app| _ = app.add(&app.page, 1).bounds(Bounds::new(0, 0, 50, 50)));
    let guest = host.guest(1);
    guest.run(|app| {
        app.page.on_orphaned(|app| app.note("orphaned"));
        app.page.on_change(|app, notice| {
            app.note((notice.change, notice.cause.is_some(), notice.before.width))
        });
        app.page.list(Scope::Ancestors, None, |app, found| app.note(found.len()));
    });
    host.run(|app| _ = app.find(1).bounds(Bounds::new(5, 0, 60, 50)));
    host.run(|app| app.find(1).extract());
    assert_eq!(
        guest.notes(),
        ["0", "(Moved, false, 50)", "(Sized, false, 50)", "(Extracted, false, 0)", "\"orphaned\""]
    );
}

#[derive(Serialize, Deserialize)]
struct Ask;

impl Message for Ask {
    const NAME: &'static str = "com.example.ask";
    type Reply = u32;
}

#[test]
fn a_message_rises_across_processes_to_the_first_object_that_understands_it() {
    let desktop = patient_desktop();
    let host = Remote::page(&desktop, "Host");
    host.run(|app| {
        let object = app.session.object();
        app.page.receiver(object.on(|_, Ask, call| call.answer(&42)));
        app.add(&app.page, 1);
        app.kept.push(Box::new(object));
    });
    let guest = host.guest(1);
    guest.run(|app| {
        let deaf = app.session.object();
        app.page.receiver(&deaf);
        app.kept.push(Box::new(deaf));
    });
    for reach in [Reach::Root, Reach::ThisProcess] {
        guest.run(move |app| {
            app.session
                .send_up(&app.page, reach, &Ask, Duration::from_secs(60), |app, reply| {
                    app.note(reply)
                })
                .unwrap()
        });
    }
    assert_eq!(guest.notes(), ["Ok(42)", "Err(NotUnderstood(\"com.example.ask\"))"]);
}

#[test]
fn windows_are_sorted_put_beside_each_other_and_listed_with_their_bounds() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Tree");
    app.run(|app| {
        let row = app.add(&app.page, 9).row(0).position(100, 0);
        [3, 1, 2]
            .into_iter()
            .for_each(|tag| _ = app.add(&row, tag).width(10).height(10).border(RED, 2.0));
        row.sort_by(|a, b| a.current_tag().cmp(&b.current_tag()));
        app.add(&app.page, 4).width(10).height(10).put(Side::Below, &app.find(2));
        app.add(&app.page, 5).width(10).height(10).put(Side::Left, &app.find(1));
        assert!(app.find(4).find_above(9) == Some(row.clone()));
        row.list(Scope::Descendants, Some(&app.page), |app, found| {
            found.iter().for_each(|found| {
                app.note((
                    found.window.current_tag(),
                    found.bounds.x,
                    found.bounds.y,
                    found.inner.width,
                ))
            });
        });
    });
    assert_eq!(
        app.notes(),
        [
            "(5, 100, 5, 10)",
            "(1, 110, 5, 6)",
            "(0, 120, 0, 10)",
            "(3, 130, 5, 6)",
            "(2, 120, 10, 6)",
            "(4, 120, 0, 10)"
        ]
    );
}

#[test]
fn a_filed_tree_is_restored_to_the_same_picture_by_another_process() {
    let desktop = patient_desktop();
    let first = Remote::page(&desktop, "Filed");
    let filed = first.run(|app| {
        let frame =
            app.add(&app.page, 1).custom().bounds(Bounds::new(20, 20, 300, 200)).border(RED, 3.0);
        let label = app.add(&frame, 2).text("An old word").text("Name").position(10, 40);
        app.add(&frame, 3)
            .background(RED)
            .width(30)
            .height(9)
            .constrain(Measure::X, Constraint::after(Edge::Max).of(&label));
        app.add(&frame, 4).filed_with_parent(false);
        serde_json::to_string(&frame.file()).unwrap()
    });
    let picture = || desktop.screenshot().part(desktop.tree().labelled("#1").rect);
    let before = picture();
    assert!(before.count([255, 0, 0]) > 3000 && !filed.contains("old word"));

    let second = Remote::page(&desktop, "Restored");
    second.run(move |app| {
        let restore = |text: &str| app.session.restore(&serde_json::from_str(text).unwrap());
        app.note(restore(&filed.replace("set_text", "destroy")).err().unwrap().to_string());
        app.page.add(&restore(&filed).unwrap());
        assert!(app.page.find(4).is_none());
    });
    assert_eq!(second.notes(), ["\"a filed window is damaged: destroy\""]);
    assert_eq!(picture().differences(&before), 0);
}

#[test]
fn a_program_s_page_closes_from_the_notebook() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Passing");
    desktop.tap("Close");
    eventually("the app ends", || app.thread.is_finished());
}
