//! `quire-shell`: the notebook, the handwriting service and the built-in document types. `quire` starts it.

use quire_accessories::{Calculator, Clock, Lesson};
use quire_notebook::App;
use quire_paper::Paper;
use quire_sdk::toolkit::Icon;
use quire_text::Text;

static APPS: &[App] = &[
    App::new::<Paper>("paper", "Paper", Icon::PAPER).exchanging::<Paper>(),
    App::new::<Text>("text", "Text", Icon::TEXT).exchanging::<Text>(),
    App::new::<Calculator>("calculator", "Calculator", Icon::ACCESSORIES).accessory([320, 420]),
    App::new::<Clock>("clock", "Clock", Icon::CLOCK).accessory([260, 280]),
    App::new::<Lesson>("start-here", "Start here", Icon::HELP).first_page(),
];

fn main() -> std::process::ExitCode {
    if std::env::args_os().skip(1).eq(["writing"]) {
        return quire_writing::main();
    }
    quire_notebook::main(APPS)
}
