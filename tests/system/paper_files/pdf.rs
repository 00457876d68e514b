//! Writing on PDFs.

use serde_json::Value;

use super::{TOLERANCE, disagreement, samples};
use crate::harness::{Desktop, Picture, eventually, sample};

pub const GREEN: [u8; 3] = [0, 255, 0];
const RED_INK: [u8; 3] = [0xd2, 0x3f, 0x31];

/// A page for each set of entries, with its number and a green square of 30 points at (120, 150).
/// The outline leads to the last page, and so does a link on each square.
pub fn file(pages: &[&str]) -> Vec<u8> {
    let page_id = |index: usize| 5 + index * 2;
    let kids: String = (0..pages.len()).map(|index| format!("{} 0 R ", page_id(index))).collect();
    let last = format!("[{} 0 R /Fit]", page_id(pages.len() - 1));
    let font =
        "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>";
    let mut objects = vec![
        "<< /Type /Catalog /Pages 2 0 R /Outlines 3 0 R >>".to_owned(),
        format!("<< /Type /Pages /Count {} /Kids [{kids}] {font} >>", pages.len()),
        "<< /First 4 0 R /Last 4 0 R /Count 1 >>".to_owned(),
        format!("<< /Title (The end) /Parent 3 0 R /Dest {last} >>"),
    ];
    for (index, entries) in pages.iter().enumerate() {
        let link =
            format!("<< /Subtype /Link /Rect [120 150 150 180] /Border [0 0 0] /Dest {last} >>");
        let content = format!(
            "BT /F 12 Tf 70 100 Td (Leaf {}.) Tj ET 0 1 0 rg 120 150 30 30 re f 3 0 0 3 0 0 cm",
            index + 1
        );
        let contents = page_id(index) + 1;
        objects.push(format!(
            "<< /Type /Page /Parent 2 0 R /Contents {contents} 0 R /Annots [{link}] {entries} >>"
        ));
        objects.push(format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()));
    }
    let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (index, object) in objects.iter().enumerate() {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{} 0 obj\n{object}\nendobj\n", index + 1);
    }
    let (size, start) = (objects.len() + 1, file.len());
    format!("{file}xref\n0 {size}\n{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{start}\n%%EOF\n").into()
}

/// The middle of the pixels of one colour.
#[track_caller]
pub fn middle(picture: &Picture, color: [u8; 3]) -> (f64, f64) {
    let found = Vec::from_iter((0..picture.pixels.len()).filter(|at| picture.pixels[*at] == color));
    assert!(!found.is_empty(), "nothing is {color:?}");
    let mean = |part: &dyn Fn(usize) -> usize| {
        found.iter().map(|at| part(*at) as f64 + 0.5).sum::<f64>() / found.len() as f64
    };
    (mean(&|at| at % picture.width), mean(&|at| at / picture.width))
}

fn drawn_by_poppler(desktop: &Desktop, name: &str) -> Picture {
    desktop.tool("pdftoppm", &["-png", "-r", "192", "-cropbox", "-singlefile", name, "poppler"]);
    Picture::read(&desktop.path("poppler.png"))
}

fn resident_mebibytes(pid: i32) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<usize>().unwrap() / 1024
}

#[test]
fn exported_ink_lies_where_it_was_drawn_on_and_beside_cropped_and_turned_pages() {
    let desktop = Desktop::headless(&[]);
    for turn in [0, 90, 180, 270] {
        let page = format!("/MediaBox [-20 10 500 600] /CropBox [50 60 350 300] /Rotate {turn}");
        let (id, _) = desktop.import_bytes("in.pdf", file(&[&page]));
        desktop.ctl(&["turn", &id]);
        let (x, y) = middle(&desktop.screenshot(), GREEN);
        desktop.tap("Red");
        desktop.drag("pen", (x - 10.0, y + 30.0), (x + 30.0, y + 30.0));
        desktop.tap("Blue");
        desktop.drag("pen", (x - 380.0, y), (x - 340.0, y));

        desktop.export(&id, "out.pdf");
        desktop.tool("qpdf", &["--check", "out.pdf"]);
        let page = drawn_by_poppler(&desktop, "out.pdf");
        let square = middle(&page, GREEN);
        for (color, expected) in [(RED_INK, (10.0, 30.0)), ([0x24, 0x56, 0xd6], (-360.0, 0.0))] {
            let ink = middle(&page, color);
            let offset = ((ink.0 - square.0) / 2.0, (ink.1 - square.1) / 2.0);
            assert!(
                (offset.0 - expected.0).hypot(offset.1 - expected.1) < 1.0,
                "{turn}: {offset:?}"
            );
        }
        assert_eq!(desktop.tool("pdfimages", &["-list", "out.pdf"]).lines().count(), 2);
    }
}

#[test]
fn text_links_and_outline_survive_export() {
    let desktop = Desktop::prepared();
    std::fs::write(desktop.path("own.pdf"), file(&["/MediaBox [0 0 300 300]"; 3])).unwrap();
    fn headings(outline: &Value, all: &mut Vec<String>) {
        for heading in outline.as_array().unwrap() {
            all.push(format!("{} {}", heading["title"], heading["destpageposfrom1"]));
            headings(&heading["kids"], all);
        }
    }
    let facts = |name: &str| {
        let json = desktop.tool(
            "qpdf",
            &[
                "--password=openpassword",
                "--json",
                "--json-key=outlines",
                "--password-mode=bytes",
                name,
            ],
        );
        let mut outline = Vec::new();
        headings(&serde_json::from_str::<Value>(&json).unwrap()["outlines"], &mut outline);
        let html = desktop
            .tool("pdftohtml", &["-upw", "openpassword", "-xml", "-i", "-stdout", name, "links"]);
        let links =
            html.split("<a href=\"").skip(1).map(|link| link.split('"').next().unwrap().to_owned());
        (
            outline,
            Vec::from_iter(links),
            desktop.tool("pdftotext", &["-upw", "openpassword", name, "-"]),
        )
    };
    let mut counts = (0, 0);
    for original in samples("pdf").into_iter().chain([desktop.path("own.pdf")]) {
        desktop.export(&desktop.import(&original), "out.pdf");
        let before = facts(original.to_str().unwrap());
        assert!(facts("out.pdf") == before, "{original:?}");
        counts = (counts.0 + before.0.len(), counts.1 + before.1.len());
    }
    assert!(counts.0 > 0 && (counts.1 > 0 || sample("").is_none()));
}

#[test]
fn pages_look_as_poppler_draws_them_before_and_after_export() {
    let desktop = Desktop::prepared();
    for name in ["habibi-rotated", "pdflatex-image", "crazyones-pdfa"] {
        let Some(original) = sample(&format!("files/pdf/{name}.pdf")) else { return };
        let (id, theirs) =
            (desktop.import(&original), drawn_by_poppler(&desktop, original.to_str().unwrap()));
        desktop.export(&id, "out.pdf");
        for ours in [desktop.exported_page(&id, 1), drawn_by_poppler(&desktop, "out.pdf")] {
            assert!(disagreement(&ours, &theirs, 0) < TOLERANCE, "{name}");
        }
    }
}

#[test]
fn a_locked_pdf_needs_its_password_once() {
    let desktop = Desktop::prepared();
    std::fs::write(desktop.path("open.pdf"), file(&["/MediaBox [0 0 300 300]"])).unwrap();
    desktop.tool("qpdf", &["--encrypt", "sésame", "owner", "256", "--", "open.pdf", "locked.pdf"]);
    assert!(desktop.refusal(&["import", "locked.pdf"]).contains("it needs a password"));
    assert!(desktop.refusal(&["import", "locked.pdf", "--password", "x"]).contains("is wrong"));
    let (id, warnings) = desktop.outputs(&["import", "locked.pdf", "--password", "sésame"]);
    assert!(warnings.contains("does not protect"));
    assert_eq!(desktop.exported_text(&id), "Leaf 1.\n");
}

#[test]
fn memory_follows_the_view_and_a_save_costs_what_changed() {
    let desktop = Desktop::headless(&[]);
    let (a4, huge) = ("/MediaBox [0 0 595 842]", "/MediaBox [0 0 14400 14400]");
    let costs = [&[a4; 3][..], &[a4; 300], &[huge; 3]].map(|pages| {
        let (id, _) = desktop.import_bytes("in.pdf", file(pages));
        desktop.ctl(&["turn", &id]);
        let bar = desktop.tree().of_class("scroll-bar")[1].centre().0;
        desktop.drag("pen", (bar, 200.0), (bar, 799.0));
        let stored = || {
            let files = desktop.data_of(&id).read_dir().unwrap().flatten();
            let journals =
                files.filter(|file| file.path().extension().is_some_and(|e| e == "journal"));
            journals.map(|file| file.metadata().unwrap().len()).sum::<u64>()
        };
        let before = stored();
        desktop.drag("pen", (500.0, 400.0), (600.0, 400.0));
        assert!(pages[0] == huge || desktop.screenshot().count(GREEN) > 1400);
        (resident_mebibytes(desktop.pid_of(&id).unwrap()), stored() - before)
    });
    println!("peak MiB and bytes saved: {costs:?}");
    // One huge page, rendered whole even at the least zoom, would take 88 MiB for each copy.
    for (memory, saved) in costs {
        assert!(memory < costs[0].0 + 60 && (1..costs[0].1 + 32).contains(&saved), "{costs:?}");
    }
}

#[test]
fn the_in_box_asks_for_a_password_only_where_one_would_help() {
    let desktop = Desktop::headless(&[]);
    let folder = desktop.notebook().join("in-box");
    std::fs::write(folder.join("password.pdf"), "%PDF-1.7").unwrap();
    std::fs::write(desktop.path("open.pdf"), file(&["/MediaBox [0 0 300 300]"])).unwrap();
    let locked = folder.join("locked.pdf").display().to_string();
    desktop.tool("qpdf", &["--encrypt", "key", "owner", "256", "--", "open.pdf", &locked]);
    let says = |words: &str| desktop.tree().all().iter().any(|node| node.label.ends_with(words));

    desktop.taps("In box,File “password.pdf”");
    eventually("it is refused", || says("cut short"));
    assert!(desktop.tree().of_class("note").is_empty());
    desktop.taps("Dismiss,In box,File “locked.pdf”");
    for (question, answer) in [("needs a password", "lock\n"), ("is wrong", "key\n")] {
        eventually(question, || says(question));
        desktop.type_text(answer);
    }
    eventually("it is a page", || desktop.title() == "locked");
}

#[test]
fn a_pdf_keeps_its_title_and_its_own_pages_beside_a_link() {
    let desktop = Desktop::headless(&[]);
    let section = desktop.ctl(&["new", "section", "--name", "Term"]);
    let before = desktop.ctl(&["new", "paper", "--in", &section]);
    let (id, _) =
        desktop.import_bytes("in.pdf", std::fs::read(desktop.export(&section, "a.pdf")).unwrap());
    desktop.ctl(&["turn", &before]);
    desktop.ctl(&["turn", &id]);
    desktop.barrel_gesture((600.0, 400.0), crate::harness::Gesture::DoubleCircle);
    eventually("there is a link", || desktop.list().len() == 4);
    desktop.export(&id, "out.pdf");
    assert!(desktop.tool("pdfinfo", &["out.pdf"]).contains("Term"));
    assert!(!desktop.tool("pdfimages", &["-list", "out.pdf"]).contains(" image "));
}
