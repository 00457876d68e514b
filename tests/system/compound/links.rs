use super::{id_of, numbers, outline, wall};
use crate::harness::{Desktop, Gesture};

#[test]
fn a_link_follows_its_target_through_a_rename_a_move_and_a_restart_and_tells_of_its_deletion() {
    let (mut desktop, host) = wall();
    desktop.taps("Pins,Pin up…,Counter,More,More for this guest,Copy a link");
    let (index, section) =
        (desktop.ctl(&["new", "pinboard", "--name", "Index"]), desktop.ctl(&["new", "section"]));
    desktop.ctl(&["turn", &index]);
    desktop.taps("Link copied,Edit,Paste");
    desktop.ctl(&["rename", desktop.list()[1]["id"].as_str().unwrap(), "Tally"]);
    desktop.ctl(&["move", &host, "--in", &section]);
    desktop.quit();
    desktop.start(&[]);
    desktop.taps("Tally");
    assert_eq!((desktop.title(), numbers(&desktop)), ("Wall".into(), vec!["1".into()]));

    desktop.taps("Go back");
    desktop.ctl(&["delete", &section]);
    desktop.taps("Deleted: Counter,Put it back,Tally");
    assert_eq!(numbers(&desktop), ["1"]);
}

#[test]
fn a_double_circle_links_any_document_to_the_page_before() {
    let (desktop, _) = wall();
    desktop.ctl(&["turn", &desktop.ctl(&["new", "counter"])]);
    desktop.gesture_at((300.0, 300.0), Gesture::DoubleCircle);
    assert_eq!(outline(&desktop), ["Wall", "Counter", "Counter/Wall"]);
    desktop.taps("Wall");
    assert_eq!(desktop.title(), "Wall");
}

/// What the notebook should be: each document's id, name and parent, in the order of making or moving.
type Model = Vec<(String, String, Option<String>)>;

fn assert_agrees(desktop: &Desktop, model: &Model) {
    fn walk(model: &Model, parent: Option<&String>, found: &mut Model) {
        for entry in model.iter().filter(|entry| entry.2.as_ref() == parent) {
            found.push(entry.clone());
            walk(model, Some(&entry.0), found);
        }
    }
    let (listed, mut expected) = (desktop.list(), Model::new());
    walk(model, None, &mut expected);
    let text = |value: &serde_json::Value| value.as_str().map(str::to_owned);
    let found = listed.iter().map(|entry| {
        (text(&entry["id"]).unwrap(), text(&entry["name"]).unwrap(), text(&entry["parent"]))
    });
    assert_eq!(found.collect::<Model>(), expected);
    let mut pages = 2..;
    for entry in &listed {
        let is_page =
            listed.iter().all(|host| host["id"] != entry["parent"] || host["app"] == "section");
        assert_eq!(entry["page"].as_u64(), is_page.then(|| pages.next().unwrap()));
    }
}

#[test]
fn random_filing_keeps_the_tree_the_page_numbers_and_a_link_right() {
    let (mut desktop, target) = wall();
    desktop.ctl(&["turn", &desktop.ctl(&["new", "counter", "--name", "Home"])]);
    desktop.gesture_at((300.0, 300.0), Gesture::DoubleCircle);
    let (home, mut random, mut trash) =
        (id_of(&desktop, "Home"), fastrand::Rng::with_seed(7), Vec::new());
    let read = |desktop: &Desktop| -> Model {
        let text = |value: &serde_json::Value| value.as_str().map(str::to_owned);
        desktop
            .list()
            .iter()
            .map(|entry| {
                (text(&entry["id"]).unwrap(), text(&entry["name"]).unwrap(), text(&entry["parent"]))
            })
            .collect()
    };
    let mut model = read(&desktop);
    let names = ["../a/b", "..", ".x", "🖋 é", &"n".repeat(1000)];
    for step in 0..120 {
        let present = read(&desktop);
        let free: Vec<_> = present
            .iter()
            .filter(|entry| entry.0 != home && entry.2.as_ref() != Some(&home))
            .collect();
        let [subject, parent] = [(); 2].map(|()| random.choice(&free).map(|entry| entry.0.clone()));
        let parent = parent.filter(|_| random.u8(..4) > 0);
        let run = |arguments: &[&str]| {
            let place = parent.iter().flat_map(|parent| ["--in", parent]);
            let output = desktop.quire().arg("ctl").args(arguments).args(place).output().unwrap();
            let (said, cause) = (
                String::from_utf8(output.stdout).unwrap(),
                String::from_utf8(output.stderr).unwrap(),
            );
            assert!(
                output.status.success()
                    || cause.contains("into itself")
                    || cause.contains("not a section"),
                "{cause}"
            );
            output.status.success().then(|| said.trim_end().to_owned())
        };
        match (random.u8(..12), subject) {
            (0..=3, subject) => {
                let id = if random.bool() { subject } else { trash.pop().or(subject) }
                    .unwrap_or(target.clone());
                let at = model.iter().position(|entry| entry.0 == id).unwrap();
                match run(&["move", &id]) {
                    Some(name) => _ = (model.remove(at), model.push((id, name, parent))),
                    None if model[at].2.as_deref() == Some("trash") => trash.push(id),
                    None => {}
                }
            }
            (4, Some(id)) if present.len() < 30 => {
                let made = run(&["copy", &id]).map(|_| read(&desktop)).unwrap_or_default();
                let copies: Model =
                    made.into_iter().filter(|entry| !present.contains(entry)).collect();
                assert!(copies.first().is_none_or(|copy| copy.2 == parent));
                model.extend(copies);
            }
            (5, Some(id)) => {
                desktop.ctl(&["delete", &id]);
                model.iter_mut().find(|entry| entry.0 == id).unwrap().2 = Some("trash".into());
                trash.push(id);
            }
            (6, _) if step % 3 == 0 => {
                desktop.quit();
                desktop.start(&[]);
            }
            _ => {
                let (app, name) = (
                    random.choice(["section", "pinboard", "paper"]).unwrap(),
                    random.choice(names).unwrap(),
                );
                model.extend(
                    run(&["new", app, "--name", name]).map(|id| (id, name.to_owned(), parent)),
                );
            }
        }
        assert_agrees(&desktop, &model);
        let name = read(&desktop)
            .into_iter()
            .find(|entry| entry.0 == target)
            .map_or("Deleted: Wall".to_owned(), |entry| entry.1);
        assert_eq!(
            desktop.tree().of_class("link")[0].labels_of("label"),
            [name],
            "after step {step}"
        );
    }
}
