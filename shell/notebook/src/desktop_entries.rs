//! The ordinary programs that are installed, as their desktop entries describe them.

use std::collections::{BTreeMap, HashMap};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use quire_sdk::imagepoint::Image;
use quire_sdk::imagepoint::image::ImageFile;

const ICON_FOLDERS: [&str; 6] = ["48x48", "64x64", "scalable", "128x128", "256x256", "32x32"];
const ICON_SIDE: u32 = 64;
const DEEPEST_FOLDER: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct DesktopEntry {
    /// As in `org.gnome.Calculator.desktop`.
    pub id: String,
    pub name: String,
    /// A program, and its arguments.
    pub command: Vec<String>,
    pub directory: Option<PathBuf>,
    icon: Option<String>,
}

fn data_folders() -> impl Iterator<Item = PathBuf> {
    let folders = xdg::BaseDirectories::new();
    folders.get_data_home().into_iter().chain(folders.get_data_dirs())
}

/// Those that menus are to show, by name. Of several with one id, the user's own counts.
pub fn installed() -> Vec<DesktopEntry> {
    let mut files = BTreeMap::new();
    data_folders().for_each(|folder| gather(&folder.join("applications"), "", &mut files));
    let locale = ["LC_ALL", "LC_MESSAGES", "LANG"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
    let read = |(id, path): (String, PathBuf)| {
        parse(
            &id,
            &String::from_utf8_lossy(&std::fs::read(path).ok()?),
            locale.as_deref().unwrap_or_default(),
        )
    };
    let mut entries: Vec<_> = files.into_iter().filter_map(read).collect();
    entries.sort_by_cached_key(|entry| entry.name.to_lowercase());
    entries
}

fn gather(folder: &Path, prefix: &str, files: &mut BTreeMap<String, PathBuf>) {
    for path in folder.read_dir().into_iter().flatten().flatten().map(|file| file.path()) {
        let id = format!("{prefix}{}", path.file_name().unwrap_or_default().to_string_lossy());
        if id.ends_with(".desktop") {
            files.entry(id).or_insert(path);
        } else if prefix.matches('-').count() < DEEPEST_FOLDER {
            gather(&path, &format!("{id}-"), files);
        }
    }
}

pub fn find_program(name: &str) -> Option<PathBuf> {
    let is_executable = |path: &PathBuf| {
        path.metadata()
            .is_ok_and(|about| about.is_file() && about.permissions().mode() & 0o111 != 0)
    };
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .map(|folder| folder.join(name))
        .find(is_executable)
}

fn parse(id: &str, text: &str, locale: &str) -> Option<DesktopEntry> {
    let group = text
        .trim_start_matches('\u{feff}')
        .lines()
        .map(str::trim)
        .skip_while(|line| *line != "[Desktop Entry]")
        .skip(1);
    let pairs =
        group.take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once('='));
    let values: HashMap<_, _> =
        pairs.map(|(key, value)| (key.trim_end(), unescaped(value.trim_start()))).collect();
    let value = |key: &str| values.get(key).map(String::as_str);
    let names_us = |key| {
        value(key).map(|desktops| {
            desktops.split(';').any(|desktop| desktop.eq_ignore_ascii_case("quire"))
        })
    };
    let is_hidden = ["Hidden", "NoDisplay"].map(value).contains(&Some("true"))
        || names_us("OnlyShowIn") == Some(false)
        || names_us("NotShowIn") == Some(true)
        || value("TryExec").is_some_and(|program| find_program(program).is_none());
    if is_hidden || value("Type") != Some("Application") {
        return None;
    }
    let language = locale.split(['.', '@']).next().unwrap_or_default();
    let name = [language, language.split('_').next()?]
        .into_iter()
        .find_map(|language| value(&format!("Name[{language}]")))
        .or(value("Name"))?;
    // There are no files to open, so each field code stands for nothing, or for the name.
    let is_code = |word: &String| {
        word.len() == 2 && word.starts_with('%') && !["%%", "%c"].contains(&word.as_str())
    };
    let expand = |word: String| {
        word.split("%%").map(|part| part.replace("%c", name)).collect::<Vec<_>>().join("%")
    };
    let mut command: Vec<_> = shlex::split(value("Exec")?)?
        .into_iter()
        .filter(|word| !is_code(word))
        .map(expand)
        .collect();
    command.first()?;
    if value("Terminal") == Some("true") {
        let terminal = [("xdg-terminal-exec", "--"), ("x-terminal-emulator", "-e"), ("foot", "--")]
            .into_iter()
            .find(|(name, _)| find_program(name).is_some())?;
        command.splice(..0, [terminal.0, terminal.1].map(String::from));
    }
    let (directory, icon) = (
        value("Path").filter(|path| !path.is_empty()).map(Into::into),
        value("Icon").map(Into::into),
    );
    Some(DesktopEntry { id: id.to_owned(), name: name.to_owned(), command, directory, icon })
}

fn unescaped(value: &str) -> String {
    let plain = |part: &str| part.replace("\\s", " ").replace("\\n", "\n").replace("\\t", "\t");
    value.split("\\\\").map(plain).collect::<Vec<_>>().join("\\")
}

impl DesktopEntry {
    /// From the fallback theme, in which every program must put its own.
    pub fn icon(&self) -> Option<Image> {
        let name = self.icon.as_ref()?;
        let folders = data_folders().flat_map(|data| {
            ICON_FOLDERS
                .map(|size| data.join(format!("icons/hicolor/{size}/apps")))
                .into_iter()
                .chain([data.join("pixmaps")])
        });
        let themed = folders.flat_map(|folder| {
            ["png", "svg"].map(|ending| folder.join(format!("{name}.{ending}")))
        });
        Some(PathBuf::from(name))
            .filter(|path| path.is_absolute())
            .into_iter()
            .chain(themed)
            .find_map(|path| read_icon(&path))
    }
}

fn read_icon(path: &Path) -> Option<Image> {
    use resvg::{tiny_skia, usvg};
    if path.extension()? != "svg" {
        return ImageFile::open(path).ok().map(|file| file.image);
    }
    let tree = usvg::Tree::from_str(
        &std::fs::read_to_string(path).ok()?,
        &Default::default(),
        &Default::default(),
    )
    .ok()?;
    let (mut pixmap, scale) = (
        tiny_skia::Pixmap::new(ICON_SIDE, ICON_SIDE)?,
        ICON_SIDE as f32 / tree.size().width().max(tree.size().height()),
    );
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Image::from_premultiplied(ICON_SIDE, ICON_SIDE, pixmap.data()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entry(lines: &str) -> Option<DesktopEntry> {
        parse(
            "a.desktop",
            &format!(
                "# note\n[Desktop Entry]\r\nType=Application\nName=Plain\n{lines}\n[Desktop Action b]\nExec=other"
            ),
            "de_AT.UTF-8",
        )
    }

    #[test]
    fn a_command_is_unquoted_and_loses_its_field_codes() {
        let entry =
            entry("Name[de] = Schlicht\nExec=\"/opt/my app\" --title=%c 100%% \"a\\\\\\\\b\" %U")
                .unwrap();
        assert_eq!(entry.command, ["/opt/my app", "--title=Schlicht", "100%", "a\\b"]);
    }

    #[test]
    fn what_is_hidden_or_meant_for_others_is_left_out() {
        for line in [
            "NoDisplay=true",
            "Hidden=true",
            "OnlyShowIn=KDE;",
            "NotShowIn=GNOME;Quire;",
            "TryExec=no-such-program",
            "Exec=%F",
        ] {
            assert_eq!(entry(&format!("Exec=a\n{line}")), None, "{line}");
        }
        assert!(entry("Exec=a\nOnlyShowIn=Quire;").is_some());
    }
}
