//! One process that reads handwriting for all the others, and enters text into them.

mod panel;
mod service;

use std::process::ExitCode;

use quire_sdk::panel::Panel;

struct Writer {
    service: service::Service,
    panel: panel::WritingPanel,
}

/// Runs until the desktop ends.
pub fn main() -> ExitCode {
    match run() {
        // The desktop has ended, and says why itself.
        Ok(()) | Err(quire_sdk::Error::Connection(_)) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("quire: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> quire_sdk::Result<()> {
    let connection = Panel::connect()?;
    let mut writer = Writer {
        service: service::Service::start(connection.session()),
        panel: panel::WritingPanel::new(&connection),
    };
    connection
        .run(&writer.panel.window(), &mut writer, |writer, error| writer.panel.complain(&error))
}
