//! `quire-shell`: the notebook, the handwriting service and the built-in document types. `quire` starts it.

use quire_notebook::App;
use quire_paper::Paper;
use quire_sdk::toolkit::Icon;

static APPS: [App; 1] = [App::new::<Paper>("paper", "Paper", Icon::PAPER).exchanging::<Paper>()];

fn main() -> std::process::ExitCode {
    if std::env::args_os().skip(1).eq(["writing"]) {
        return quire_writing::main();
    }
    quire_notebook::main(&APPS)
}
