use std::path::Path;

use super::wall;
use crate::harness::{Desktop, eventually};

fn read(
    desktop: &Desktop,
    program: &str,
    arguments: &[&str],
    file: &Path,
    then: &[&str],
) -> String {
    let output = desktop.command(program).args(arguments).arg(file).args(then).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The words on each page.
pub fn pages(desktop: &Desktop, file: &Path) -> Vec<String> {
    read(desktop, "qpdf", &["--check"], file, &[]);
    let text = read(desktop, "pdftotext", &["-layout"], file, &["-"]);
    text.split_terminator('\u{c}')
        .map(|page| page.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn guests_print_in_place_at_the_end_or_not_at_all_and_wait_in_the_out_box_for_a_printer() {
    let (desktop, _) = wall();
    desktop.taps("Pins,Pin up…,Counter,Fewer");
    for (choice, file, expected) in [
        ("In place", "Wall.pdf", &["-1 Fewer More 1"][..]),
        ("At the end", "Wall 2.pdf", &["Counter 1", "-1 Fewer More 2"]),
        ("Left out", "Wall 3.pdf", &["1"]),
    ] {
        desktop.write(&[vec![desktop.tree().of_class("menus")[0].labelled("Document").centre()]]);
        desktop.taps(&format!("Print or send…,{choice},Print"));
        eventually("it cannot be printed", || {
            desktop.tree().find("It waits in the Out box").is_some()
        });
        desktop.taps("Close");
        assert_eq!(pages(&desktop, &desktop.notebook().join("out-box").join(file)), expected);
    }
    assert_eq!(desktop.tree().labels_of("count"), ["3"]);
    desktop.taps("Out box,Wall 2,Save in my documents");
    eventually("it has left", || desktop.tree().labels_of("count") == ["2"]);
    assert_eq!(pages(&desktop, &desktop.path("Wall 2.pdf")).len(), 2);
}

#[test]
fn a_section_is_one_file_with_an_outline_and_is_handed_to_the_spooler() {
    let desktop = Desktop::with_script("lp", r#"cp "$3" "$HOME/spooled $2.pdf" && echo queued"#);
    let term = desktop.ctl(&["new", "section", "--name", "Term"]);
    let physics = desktop.ctl(&["new", "section", "--name", "Physics", "--in", &term]);
    for (name, section) in [("Waves", &physics), ("Heat", &physics), ("Notes", &term)] {
        desktop.ctl(&["new", "paper", "--name", name, "--in", section]);
    }
    desktop.ctl(&["turn", &term]);
    desktop.taps("Document,Print or send…,Letter,Sideways,The document's name,Print");
    eventually("it is printed", || desktop.tree().find("Sent to the printer").is_some());
    let file = desktop.path("spooled Term.pdf");
    assert_eq!(pages(&desktop, &file), ["Waves 1", "Heat 2", "Notes 3"]);
    assert!(read(&desktop, "pdfinfo", &[], &file, &[]).contains("792 x 612"));
    assert_eq!(desktop.notebook().join("out-box").read_dir().unwrap().count(), 0);

    desktop.run(&["export", &term, "-o", "term.pdf"]);
    let about: serde_json::Value = serde_json::from_str(&read(
        &desktop,
        "qpdf",
        &["--json", "--json-key=outlines"],
        Path::new("term.pdf"),
        &[],
    ))
    .unwrap();
    let line = |item: &serde_json::Value| {
        format!("{} {}", item["title"].as_str().unwrap(), item["destpageposfrom1"])
    };
    let outlines = &about["outlines"];
    assert_eq!(
        [&outlines[0], &outlines[0]["kids"][1], &outlines[1]].map(line),
        ["Physics 1", "Heat 2", "Notes 3"]
    );
}

#[test]
fn a_large_page_is_shrunk_or_tiled_and_handed_to_the_mail_program() {
    let desktop = Desktop::with_script("xdg-email", r#"cp "$2" "$HOME/mailed.pdf""#);
    let poster = crate::paper_files::pdf::file(&["/MediaBox [0 0 900 900]"]);
    desktop.ctl(&["turn", &desktop.import_bytes("Poster.pdf", poster).0]);
    for (choice, count) in [("Shrunk", 1), ("Tiled", 4)] {
        desktop.taps(&format!("Document,Print or send…,{choice},Send by mail"));
        eventually("it is sent", || desktop.tree().find("Handed to your mail program").is_some());
        assert_eq!(pages(&desktop, &desktop.path("mailed.pdf")).len(), count);
        desktop.advance(std::time::Duration::from_secs(5));
    }
}
