//! Document ▸ Earlier versions.

use super::write_row;
use crate::harness::{Desktop, eventually};

#[test]
fn an_earlier_version_is_shown_and_restored_and_the_later_one_stays_on_the_list() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    write_row(&desktop, 0);
    ["Document", "Checkpoint"].into_iter().for_each(|label| desktop.tap(label));
    (1..4).for_each(|row| write_row(&desktop, row));
    let restore = |version: &str, strokes| {
        ["Document", "Earlier versions…"].into_iter().for_each(|label| desktop.tap(label));
        let tree = desktop.tree();
        let row = tree.all().into_iter().find(|node| node.label.starts_with(version)).unwrap();
        desktop.tap(&row.label);
        let preview = desktop.screenshot().part(desktop.tree().of_class("version")[0].rect);
        desktop.tap("Restore");
        eventually("it is restored", || desktop.strokes(&paper).len() == strokes);
        desktop.ctl(&["turn", &paper]);
        preview
    };
    let earlier = restore("Version 1", 1);
    write_row(&desktop, 5);
    assert!(restore("Version 2", 4).ink() > earlier.ink());
}
