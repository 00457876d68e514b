//! `app.toml`. `docs/apps.md` describes its keys.

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use serde::{Deserialize, Serialize};

pub const FILE: &str = "app.toml";

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct Manifest {
    pub id: String,
    pub name: String,
    /// From the manifest's folder, as the icon is.
    pub executable: PathBuf,
    pub icon: Option<PathBuf>,
    pub version: Option<String>,
    pub author: Option<String>,
    pub copyright: Option<String>,
    pub default_name: Option<String>,
    /// Of the frame that it floats in.
    pub size: Option<[u16; 2]>,
    #[serde(default = "yes")]
    pub create: bool,
    #[serde(default)]
    pub accessory: bool,
    #[serde(default)]
    pub hot: bool,
    #[serde(default)]
    pub prints: bool,
    #[serde(default)]
    pub searches: bool,
    #[serde(default = "yes")]
    pub confined: bool,
    #[serde(default)]
    pub network: bool,
}

fn yes() -> bool {
    true
}

impl Manifest {
    pub fn built_in(id: &str, name: &str) -> Self {
        let (executable, icon, copyright, default_name, size, accessory, hot) = Default::default();
        let (version, author) =
            (Some(env!("CARGO_PKG_VERSION").to_owned()), Some("The Quire contributors".to_owned()));
        let (id, name) = (id.to_owned(), name.to_owned());
        Self {
            id,
            name,
            executable,
            icon,
            version,
            author,
            copyright,
            default_name,
            size,
            create: true,
            accessory,
            hot,
            prints: true,
            searches: true,
            confined: true,
            network: false,
        }
    }

    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let text = std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        Self::parse(text.trim_start_matches('\u{feff}')).with_context(|| path.display().to_string())
    }

    fn parse(text: &str) -> anyhow::Result<Self> {
        let manifest: Self = toml_edit::de::from_str(text).map_err(|error| {
            let before = text.bytes().take(error.span().map_or(0, |span| span.start));
            anyhow!(
                "line {}: {}",
                before.filter(|byte| *byte == b'\n').count() + 1,
                error.message().trim()
            )
        })?;
        let Self { id, name, .. } = &manifest;
        let is_word = |word: &str| {
            !word.is_empty()
                && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        };
        ensure!(
            id.contains('.') && id.split('.').all(is_word) && id.len() <= 200,
            "the id {id:?} is not a reverse-DNS name, such as \"com.example.counter\""
        );
        ensure!(!id.starts_with("org.quire."), "ids that begin with org.quire. are reserved");
        ensure!(
            !name.trim().is_empty() && !name.contains(char::is_control),
            "the name must be one line, and not empty"
        );
        ensure!(
            manifest.size.into_iter().flatten().all(|side| side >= 100),
            "each side of the size must be at least 100"
        );
        Ok(manifest)
    }
}
