//! Links that lead out of the notebook. The user reads each before anything is started.

use std::process::{Command, Stdio};

use quire_protocols::document::OpenAddress;
use quire_sdk::Parcel;
use quire_sdk::objects::Call;
use quire_sdk::toolkit::Note;

use super::Shell;
use crate::desktop_entries::find_program;

const OPENER: &str = "xdg-open";
/// Others could run a file, or reach any program that has claimed a scheme.
const SCHEMES: [&str; 3] = ["http://", "https://", "mailto:"];
/// What is opened must fit in the note, whole.
const LONGEST: usize = 1_000;

pub fn offer(
    shell: &mut Shell,
    id: &str,
    OpenAddress { address }: OpenAddress,
    call: Call<OpenAddress>,
) {
    if !shell.processes.is_open(id) {
        return call.refuse("only a document that is on screen may open an address");
    }
    let (session, copied) = (shell.desk.session(), Parcel::of_text(&address));
    let note =
        Note::new(session, "This link leads to", &format!("{address:.LONGEST$}")).cancel("Cancel");
    let note = note.button("Copy it", move |shell| shell.desk.session().copy(&copied));
    match may_open(&address) {
        true => note.accept("Open it", move |shell| open(shell, &address)).show(),
        false => note.show(),
    };
    call.answer(&())
}

fn may_open(address: &str) -> bool {
    let lower = address.to_ascii_lowercase();
    SCHEMES.iter().any(|scheme| lower.starts_with(scheme))
        && address.len() <= LONGEST
        && !address.contains(char::is_control)
}

fn open(shell: &mut Shell, address: &str) {
    let Some(opener) = find_program(OPENER) else {
        return shell.complain(&"cannot open the link: xdg-utils is not installed");
    };
    let mut command = Command::new(opener);
    let started = shell.desk.spawn(command.arg(address).stdin(Stdio::null()), |shell, status| {
        if !status.success() {
            shell
                .complain(&format!("no program has opened the link: {OPENER} ended with {status}"));
        }
    });
    if shell.report(started).is_some() {
        shell.tell("Handed to your browser or mail program", "");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_web_and_mail_are_opened() {
        let long = format!("https://example.org/{}", "a".repeat(LONGEST));
        assert!(["HTTPS://example.org/é", "mailto:a@example.org"].into_iter().all(may_open));
        let refused = ["file:///bin/sh", "/bin/sh", "--help", "", "http://a\nb", &long];
        assert!(!refused.into_iter().any(may_open));
    }
}
