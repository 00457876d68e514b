//! `quire-shell`: the notebook and the built-in document types. `quire` starts it.

use quire_notebook::App;
use quire_sdk::toolkit::Icon;

static APPS: [App; 1] = [App::new::<quire_paper::Paper>("paper", "Paper", Icon::PAPER)];

fn main() -> std::process::ExitCode {
    quire_notebook::main(&APPS)
}
