//! `quire`: the compositor, and the command line.

fn main() -> std::process::ExitCode {
    quire_compositor::main()
}
