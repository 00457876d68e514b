//! `quire app new`.

use std::fs;
use std::path::Path;

use anyhow::{Context, ensure};

use crate::commands::print;

const FILES: [(&str, &str); 6] = [
    ("Cargo.toml", include_str!("../../../../assets/scaffold/Cargo.toml.in")),
    ("app.toml", include_str!("../../../../assets/scaffold/app.toml.in")),
    ("src/main.rs", include_str!("../../../../examples/counter/main.rs")),
    ("tests/app.rs", include_str!("../../../../assets/scaffold/test.rs.in")),
    ("icon.svg", include_str!("../../../../examples/counter/icon.svg")),
    (".gitignore", "/target\n"),
];

/// `source` is the folder or git URL of Quire's source.
pub fn create(folder: &Path, source: Option<&str>) -> anyhow::Result<()> {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    let words: Vec<_> = name.split([' ', '-', '_']).filter(|word| !word.is_empty()).collect();
    ensure!(
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && words.concat().chars().all(|letter| letter.is_ascii_alphanumeric()),
        "cannot name an app {name:?}: use ASCII letters, digits, spaces and dashes, and begin with a letter"
    );
    let package = words.join("-").to_lowercase();
    let title = words.join(" ");
    let title = title[..1].to_uppercase() + &title[1..];
    let [sdk, testing] = ["sdk", "testing"].map(|part| dependency(source, part));
    let values =
        [("@PACKAGE@", package), ("@TITLE@", title), ("@SDK@", sdk?), ("@TESTING@", testing?)];

    ensure!(
        folder.read_dir().is_ok_and(|mut files| files.next().is_none()) || !folder.exists(),
        "{} already exists",
        folder.display()
    );
    for (file, template) in FILES {
        let text = values
            .iter()
            .fold(template.to_owned(), |text, (mark, value)| text.replace(mark, value));
        let path = folder.join(file);
        fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| fs::write(&path, text))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    eprintln!("In it, run `cargo test`; then `cargo build --release` and `quire app install .`");
    print(&format!("{}\n", folder.display()))
}

fn dependency(source: Option<&str>, part: &str) -> anyhow::Result<String> {
    let quoted = |text: &str| toml_edit::Value::from(text).to_string();
    if let Some(url) = source.filter(|source| source.contains("://")) {
        return Ok(format!("{{ git = {} }}", quoted(url)));
    }
    let root = Path::new(source.unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/../..")));
    let folder = root.join("framework").join(part);
    let folder = folder.canonicalize().with_context(|| {
        format!("cannot find {}: name Quire's source with --sdk", folder.display())
    })?;
    Ok(format!("{{ path = {} }}", quoted(&folder.to_string_lossy())))
}
