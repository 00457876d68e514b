//! What the command line may say. Its comments are the help and the manual.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::ctl;
use crate::backend;

/// A desktop for the pen: the screen is a notebook, and every page a live document.
///
/// With no command it runs the desktop: in a window where there is a display, on the whole screen
/// from a console, and otherwise headless. Tap Create, then Paper, and write. All is saved as you go.
#[derive(Parser)]
#[command(name = "quire", version)]
pub struct Arguments {
    /// The notebook's directory [default: quire/notebook under XDG_DATA_HOME]
    #[arg(long, global = true, value_name = "DIR")]
    pub notebook: Option<PathBuf>,

    /// The desktop's Wayland socket, in XDG_RUNTIME_DIR [default: quire-0, quire-1, ...]
    #[arg(long, global = true, value_name = "NAME")]
    pub socket: Option<String>,

    /// Where the desktop shows
    #[arg(long, default_value = "auto")]
    pub backend: backend::Kind,

    /// The output's size in pixels [default: 1280x800]
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<(u32, u32)>,

    /// Pixels per logical pixel [default: the host's, or 1]
    #[arg(long, value_parser = parse_scale)]
    pub scale: Option<f64>,

    /// Let `quire ctl` send input and take screenshots, as it always can when headless
    #[arg(long)]
    pub allow_input: bool,

    /// Be a login session, with any back end, and tell the user's service manager of the display
    #[arg(long)]
    pub session: bool,

    /// The settings [default: quire/config.toml under XDG_CONFIG_HOME]
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,

    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Drive a running desktop
    #[command(subcommand)]
    Ctl(ctl::Action),
    /// Make, install, list and remove types of document
    #[command(subcommand)]
    App(AppCommand),
    /// Check the configuration, and print the settings in force as JSON
    Config {
        /// Print the commented default file instead
        #[arg(long)]
        default: bool,
    },
    /// Verify the notebook, and exit with 0 if it is whole
    Check {
        /// Mend what can be mended, keeping the damaged originals
        #[arg(long)]
        repair: bool,
    },
    /// List the notebook's documents
    List {
        /// As an array of {id, name, app, parent, page, pid}
        #[arg(long)]
        json: bool,
    },
    /// Find words in names, text, PDF files and handwriting
    Search {
        /// In any case
        text: String,
        /// As an array of {id, name, snippet}
        #[arg(long)]
        json: bool,
    },
    /// Make a document of each file, and print its id
    Import {
        /// PDF, Xournal++, Rnote, InkML, PNG, JPEG, TIFF, text or Markdown
        #[arg(required = true)]
        files: Vec<PathBuf>,
        /// For a locked PDF [default: ask on the terminal]
        #[arg(long, allow_hyphen_values = true)]
        password: Option<String>,
    },
    /// Write a document to a file
    Export {
        /// The document
        id: String,
        /// A name that ends in .pdf, .svg, .png, .xopp, .inkml, .txt or .md
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
        /// Only this page, counted from 1
        #[arg(long, value_name = "N")]
        page: Option<usize>,
    },
    /// Read recorded ink, and print the candidates for each sample
    Recognize {
        /// What each sample is
        #[arg(long = "as", value_name = "KIND", value_parser = ["char", "word", "line", "gesture"])]
        kind: String,
        /// The characters that may be read
        #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
        only: Option<String>,
        /// JSON Lines, plain or gzip
        file: PathBuf,
    },
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
}

#[derive(Subcommand)]
pub enum AppCommand {
    /// Make a working app, with a test, in a new folder of this name
    New {
        /// Its name, or a path that ends in it
        name: PathBuf,
        /// The folder or git URL of Quire's source [default: where this one was built]
        #[arg(long, value_name = "SOURCE")]
        sdk: Option<String>,
    },
    /// Install an app for this user, and print its id
    Install {
        /// Its app.toml, or the folder that holds that
        path: PathBuf,
        /// In place of the one that the manifest names
        #[arg(long, value_name = "FILE")]
        executable: Option<PathBuf>,
    },
    /// Print each type's id and name
    List,
    /// Remove an app. Its documents stay
    Remove {
        /// Its id or name
        name: String,
    },
}

fn parse_size(text: &str) -> Result<(u32, u32), String> {
    let side = |text: &str| {
        text.trim().parse().ok().filter(|side| (1..=backend::LONGEST_SIDE).contains(side))
    };
    let size =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or_else(|| {
        format!(
            "expected a width and height such as 1280x800, each at most {}",
            backend::LONGEST_SIDE
        )
    })
}

fn parse_scale(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|scale| (0.5..=8.0).contains(scale))
        .ok_or_else(|| "expected a number from 0.5 to 8".to_owned())
}
