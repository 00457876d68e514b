//! `quire-lock`: the lock screen. `quire` starts it.

fn main() -> std::process::ExitCode {
    quire_lock::run().map_or_else(
        |error| {
            eprintln!("quire: {error}");
            std::process::ExitCode::FAILURE
        },
        |()| std::process::ExitCode::SUCCESS,
    )
}
