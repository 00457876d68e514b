use super::{centre, id_of, numbers, outline};
use crate::harness::{Desktop, eventually};

fn notebook(options: &[&str]) -> Desktop {
    let desktop = Desktop::headless(options);
    desktop.install_example("counter");
    let section = desktop.ctl(&["new", "section", "--name", "Work"]);
    desktop.ctl(&["new", "counter", "--name", "Plan", "--in", &section]);
    ["Zebra", "Apple"]
        .into_iter()
        .for_each(|name| _ = desktop.ctl(&["new", "counter", "--name", name]));
    desktop
}

fn rows(desktop: &Desktop) -> Vec<String> {
    desktop.tree().labels_of("contents-row")
}

fn row(desktop: &Desktop, name: &str, down: f64) -> (f64, f64) {
    let (x, y) = desktop.tree().labelled("Pages").labelled(name).centre();
    (x, y + down)
}

#[test]
fn rows_are_reordered_filed_copied_and_thrown_away_by_dragging() {
    let desktop = notebook(&[]);
    desktop.carry(row(&desktop, "Apple", 0.0), row(&desktop, "Work", -17.0), false);
    assert_eq!(outline(&desktop), ["Apple", "Work", "Work/Plan", "Zebra"]);
    desktop.carry(row(&desktop, "Zebra", 0.0), row(&desktop, "Plan", -12.0), false);
    let icon = desktop.tree().labelled("Pages").of_class("icon")[0].centre();
    desktop.carry(icon, row(&desktop, "Work", 4.0), true);
    assert_eq!(outline(&desktop), ["Apple", "Work", "Work/Zebra", "Work/Plan", "Work/Apple"]);
    desktop.carry(row(&desktop, "Plan", 0.0), centre(&desktop, "Trash"), false);
    desktop.carry(row(&desktop, "Work", 0.0), row(&desktop, "Zebra", 12.0), false);
    assert!(desktop.tree().all().iter().any(|node| node.label.contains("into itself")));
    assert_eq!(rows(&desktop), ["Apple", "Work", "Zebra", "Apple"]);

    desktop.carry(row(&desktop, "Zebra", 0.0), row(&desktop, "Zebra", 0.0), false);
    desktop.taps("Move by pasting,Edit,Paste");
    assert_eq!(outline(&desktop), ["Apple", "Work", "Work/Apple", "Zebra"]);
}

#[test]
fn the_view_folds_sorts_and_shows_thumbnails_and_is_kept() {
    let mut desktop = notebook(&[]);
    desktop.taps("Zebra,More,Contents,Fold Work,View,By name");
    assert_eq!(rows(&desktop), ["Apple", "Work", "Zebra"]);
    desktop.quit();
    desktop.start(&[]);
    desktop.taps("Unfold Work");
    assert_eq!(rows(&desktop), ["Apple", "Work", "Plan", "Zebra"]);
    desktop.taps("View,Thumbnails");
    let (tree, picture) = (desktop.tree(), desktop.screenshot());
    let blue = tree
        .of_class("thumbnail")
        .iter()
        .map(|card| picture.part(card.rect).count([0x24, 0x56, 0xd6]) > 0)
        .collect::<Vec<_>>();
    assert_eq!((blue[0], blue[2]), (false, true), "only the page that was seen has a picture");
}

#[test]
fn pages_are_retraced_floated_and_put_side_by_side_on_any_screen() {
    for (size, axis) in [("1280x800", 0), ("800x1280", 1)] {
        let desktop = notebook(&["--size", size]);
        desktop.taps("Zebra,More,Next page,Go back");
        assert_eq!(desktop.title(), "Zebra");
        desktop.taps("Go forward,Page,Open beside");
        assert_eq!(
            (desktop.title(), desktop.tree().labels_of("side-title")),
            ("Zebra".into(), vec!["Apple".into()])
        );
        let sheets = ["sheet", "side-sheet"].map(|class| desktop.tree().of_class(class)[0].rect);
        assert!(
            sheets[0][axis] != sheets[1][axis]
                && sheets[0][1 - axis] == sheets[1][1 - axis]
                && numbers(&desktop).len() == 2
        );

        desktop.taps("Close this sheet,Page,Float,Contents");
        assert_eq!(
            (numbers(&desktop), desktop.pid_of(&id_of(&desktop, "Apple"))),
            (vec!["1".into()], None)
        );
        desktop.ctl(&["turn", &id_of(&desktop, "Zebra")]);
        desktop.taps("Page,Full screen");
        assert_eq!(desktop.tree().of_class("page-body")[0].rect, desktop.tree().rect);
        desktop.taps("Leave full screen,Contents");
        assert!(numbers(&desktop).is_empty());
    }
}

#[test]
fn a_search_finds_names_and_what_any_app_keeps_in_its_data() {
    let desktop = notebook(&[]);
    desktop.ctl(&["new", "calculator", "--name", "Sums", "--in", &id_of(&desktop, "Plan")]);
    desktop.ctl(&["turn", &id_of(&desktop, "Sums")]);
    desktop.taps("4,7,1,1,Contents");
    desktop.handwrite("Find in the notebook", "PL");
    assert_eq!(desktop.tree().labels_of("result"), ["Plan", "Apple"]);
    desktop.taps("End the search,Find in the notebook");
    desktop.type_text("711");
    eventually("it is found", || desktop.tree().labels_of("result") == ["Sums, in Plan"]);
    desktop.tap("Sums, in Plan");
    assert_eq!(
        (desktop.title(), desktop.tree().labels_of("value")),
        ("Plan".into(), vec!["4711".into()])
    );
}

#[test]
fn a_search_stays_with_the_listing_that_it_began_on() {
    let desktop = notebook(&[]);
    desktop.tap("Find in the notebook");
    desktop.type_text("zeb");
    desktop.taps("Zebra,Contents");
    assert_eq!(desktop.tree().labels_of("result"), ["Zebra"]);
    assert!(!desktop.tree().labelled("Find in the notebook").is("focused"));
    desktop.ctl(&["turn", &id_of(&desktop, "Work")]);
    assert_eq!(rows(&desktop), ["Plan"]);
}
