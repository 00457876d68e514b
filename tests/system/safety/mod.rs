//! That no stroke is lost, and that no document can harm another.

mod check;
mod confinement;
mod crashes;
mod disks;
mod fixture;
mod limits;
mod soak;
mod synchronising;
mod versions;

use std::path::{Path, PathBuf};

use crate::harness::Desktop;

/// A level stroke, which its row tells from the others.
fn write_row(desktop: &Desktop, row: u32) {
    let y = 250.0 + 20.0 * f64::from(row);
    desktop.drag("pen", (100.0, y), (500.0, y));
}

fn journals(directory: &Path) -> Vec<PathBuf> {
    let files = directory.read_dir().unwrap().map(|file| file.unwrap().path());
    files.filter(|path| path.extension().is_some_and(|ending| ending == "journal")).collect()
}

fn says(desktop: &Desktop, words: &str) -> bool {
    desktop.tree().all().iter().any(|node| node.label.contains(words))
}

/// What a synchroniser does in one direction: it brings over the files that are missing or shorter.
fn synchronise(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for file in from.read_dir().unwrap().map(Result::unwrap) {
        let (metadata, copy) = (file.metadata().unwrap(), to.join(file.file_name()));
        if metadata.is_dir() {
            synchronise(&file.path(), &copy);
        } else if !copy.metadata().is_ok_and(|copy| copy.len() >= metadata.len()) {
            std::fs::copy(file.path(), to.join(".arriving")).unwrap();
            std::fs::rename(to.join(".arriving"), copy).unwrap();
        }
    }
}

/// A document of an app that is this script, with these keys in its manifest and what is in `app/`.
fn new_script(desktop: &Desktop, script: &str, keys: &str) -> String {
    use std::os::unix::fs::PermissionsExt;
    let folder = desktop.path("app");
    std::fs::write(folder.join("script"), script).unwrap();
    std::fs::set_permissions(folder.join("script"), PermissionsExt::from_mode(0o755)).unwrap();
    let manifest =
        format!("id = 'com.example.script'\nname = 'Script'\nexecutable = 'script'\n{keys}");
    std::fs::write(folder.join("app.toml"), manifest).unwrap();
    desktop.ctl(&["new", &desktop.run(&["app", "install", "app"])])
}
