//! The controls, as the gallery example shows them.

mod controls;
mod screen_reader;
mod surfaces;

use crate::harness::Desktop;

fn gallery(tab: &str) -> Desktop {
    let (desktop, _) = Desktop::on_example("gallery");
    desktop.tap(tab);
    desktop
}

/// What the gallery says was last done.
fn status(desktop: &Desktop) -> String {
    desktop.tree().labels_of("status").concat()
}

fn focused(desktop: &Desktop) -> Option<String> {
    desktop.tree().all().into_iter().find(|node| node.is("focused")).map(|node| node.label.clone())
}

fn keys(desktop: &Desktop, keys: &str) {
    keys.split(' ').for_each(|key| desktop.key(key));
}
