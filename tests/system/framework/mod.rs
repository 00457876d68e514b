//! What a document gets without asking: its life cycle, its menus, and objects.

mod filing;
mod life;
mod objects;
mod scaffold;

use crate::harness::Desktop;

/// That of the frontmost counter.
fn count(desktop: &Desktop) -> String {
    desktop.tree().labels_of("number").pop().unwrap_or_default()
}
