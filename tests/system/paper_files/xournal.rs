//! Xournal++ files, against their own XML and against Xournal++.

use std::io::{Cursor, read_to_string};
use std::path::Path;

use super::{TOLERANCE, disagreement, samples, xopp};
use crate::harness::{Desktop, Picture, loops};

/// Pages with what Xournal++ 1.1 cannot read, and would draw otherwise or not at all.
const TOO_NEW: [(&str, usize); 4] = [
    ("imgAttachment/new.xopp", 1), // It crashes on the attachment.
    ("load/links.xopp", 1),
    ("load/text.xopp", 1),  // Wrapped lines.
    ("load/pages.xopp", 4), // A margin on the right.
];

/// Xournal++ 1.1 rounds each glyph's advance and each line's height to whole points, so long lines
/// of small type drift from ours. Of these pages only the rest is compared.
const MOSTLY_TYPE: [&str; 2] = ["README-Eraser-and-padded-box.xopp", "typed-text.xopp"];

fn without_text(desktop: &Desktop, file: &Path) -> std::path::PathBuf {
    let xml = xml_of(file).replace("<text ", "<!--").replace("</text>", "-->");
    std::fs::write(desktop.path("untyped.xopp"), xml).unwrap();
    desktop.path("untyped.xopp")
}

fn xml_of(file: &Path) -> String {
    let bytes = std::fs::read(file).unwrap();
    match bytes[0] {
        0x1f => read_to_string(flate2::read::GzDecoder::new(&bytes[..])),
        b'P' => read_to_string(
            zip::ZipArchive::new(Cursor::new(&bytes)).unwrap().by_name("content.xml").unwrap(),
        ),
        _ => read_to_string(&bytes[..]),
    }
    .unwrap()
}

/// Each thing in a file: its page, what it is, and its measures. Highlighters and pictures may sink
/// below the ink, so only the order among things that are alike is kept.
fn inventory(file: &Path) -> Vec<(usize, String, Vec<f64>)> {
    let xml = xml_of(file);
    let document = roxmltree::Document::parse(&xml).unwrap();
    let (mut things, mut page) = (Vec::new(), 0);
    for node in document.descendants() {
        let get = |name: &str| node.attribute(name).unwrap_or_default();
        let numbers =
            |text: &str| Vec::from_iter(text.split_whitespace().map(|n| n.parse::<f64>().unwrap()));
        let measures = |names: &[&'static str]| {
            Vec::from_iter(names.iter().flat_map(|name| numbers(get(name))))
        };
        let color = match get("color") {
            "black" => "#000000",
            "white" => "#ffffff",
            other => other.get(..7).unwrap_or(other),
        };
        let text = node.text().unwrap_or_default();
        let (kind, what, measures) = match node.tag_name().name() {
            "page" => {
                page += 1;
                ("page", String::new(), measures(&["width", "height"]))
            }
            "background" => (
                "background",
                format!(
                    "{} {color} {} {}",
                    get("type"),
                    get("style"),
                    get("pageno").replace('l', "")
                ),
                vec![],
            ),
            "stroke" => {
                let (points, widths) = (numbers(text), measures(&["width"]));
                let width = |index: usize| *widths.get(index + 1).or(widths.last()).unwrap();
                let widths = Vec::from_iter((0..points.len() / 2 - 1).map(width));
                let kind = if get("tool") == "highlighter" { "highlighter" } else { "pen" };
                (
                    kind,
                    format!("{color} {} {}", get("fill"), node.has_attribute("style")),
                    [points, widths].concat(),
                )
            }
            "text" | "link" => (
                "text",
                format!("{color} {}", text.replace(char::is_whitespace, "")),
                measures(&["x", "y", "size"]),
            ),
            "image" | "teximage" => {
                ("image", get("text").to_owned(), measures(&["left", "top", "right", "bottom"]))
            }
            _ => continue,
        };
        things.push(((page, kind), what, measures));
    }
    things.sort_by_key(|thing| (thing.0, thing.1.clone()));
    things
        .into_iter()
        .map(|((page, kind), what, measures)| (page, format!("{kind} {what}"), measures))
        .collect()
}

/// The pages as Xournal++ draws them, at the size that we do.
fn drawn_by_xournalpp(desktop: &Desktop, file: &Path, pages: usize) -> Vec<Picture> {
    desktop
        .tool("xournalpp", &["--create-img=x.png", "--export-png-dpi=192", file.to_str().unwrap()]);
    let name = |page| if pages == 1 { "x.png".to_owned() } else { format!("x-{page}.png") };
    (1..=pages).map(|page| Picture::read(&desktop.path(&name(page)))).collect()
}

#[test]
fn strokes_texts_pictures_and_backgrounds_come_out_as_they_went_in() {
    let desktop = Desktop::prepared();
    for file in samples("xopp") {
        let id = desktop.import(&file);
        let (before, after) = (inventory(&file), inventory(&desktop.export(&id, "out.xopp")));
        assert_eq!(before.len(), after.len(), "{file:?}");
        for (before, after) in before.iter().zip(&after) {
            assert_eq!(
                (before.0, &before.1, before.2.len()),
                (after.0, &after.1, after.2.len()),
                "{file:?}"
            );
            let is_near = before.2.iter().zip(&after.2).all(|(a, b)| (a - b).abs() < 0.005);
            assert!(is_near, "{file:?}: {before:?} became {after:?}");
        }
        assert_eq!(desktop.strokes(&id).len(), xml_of(&file).matches("<stroke").count());
    }
}

#[test]
fn we_and_xournalpp_draw_its_files_and_our_exports_alike() {
    let (desktop, mut failures) = (Desktop::prepared(), Vec::new());
    for mut file in samples("xopp") {
        if MOSTLY_TYPE.iter().any(|name| file.ends_with(name)) {
            file = without_text(&desktop, &file);
        }
        let (id, pages) = (desktop.import(&file), xml_of(&file).matches("<page ").count());
        let is_too_new =
            |page| TOO_NEW.iter().any(|(name, own)| file.ends_with(name) && *own == page);
        let theirs = (!is_too_new(1)).then(|| drawn_by_xournalpp(&desktop, &file, pages));
        let exported = drawn_by_xournalpp(&desktop, &desktop.export(&id, "out.xopp"), pages);
        for page in (1..=pages).filter(|page| !is_too_new(*page)) {
            let (ours, theirs) =
                (desktop.exported_page(&id, page), &theirs.as_ref().unwrap()[page - 1]);
            let shares =
                [disagreement(&ours, theirs, 0), disagreement(&exported[page - 1], theirs, 0)];
            println!("{:5.2?}% {} {page}", shares.map(|share| share * 100.0), file.display());
            failures.extend(
                shares.iter().any(|share| *share > TOLERANCE).then(|| (file.clone(), page)),
            );
            if file.ends_with("hasse.xopp") {
                assert!(disagreement(&ours, theirs, 4) > TOLERANCE, "the measure sees no shift");
            }
        }
    }
    assert_eq!(failures, []);
}

#[test]
fn xournalpp_draws_what_was_written_here() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.replay(&[serde_json::json!({"strokes": [loops(100.0, 400.0), [[300, 600]]]})]);
    let theirs = drawn_by_xournalpp(&desktop, &desktop.export(&paper, "out.xopp"), 1).remove(0);
    let ours = desktop.exported_page(&paper, 1);
    assert!(ours.ink() > 1000.0 && disagreement(&ours, &theirs, 0) < TOLERANCE);
}

#[test]
fn named_colours_are_those_of_xournalpp() {
    let desktop = Desktop::prepared();
    let inks =
        "black blue red green gray lightblue lightgreen magenta orange yellow white".split(' ');
    let stroke = |(row, ink)| {
        format!("<stroke tool='pen' color='{ink}' width='12'>9 {0} 99 {0}</stroke>", row * 15 + 15)
    };
    let strokes: String = inks.enumerate().map(stroke).collect();
    for paper in ["blue", "pink", "green", "orange", "yellow"] {
        let file =
            xopp(&format!("<background type='solid' color='{paper}' style='plain'/>"), &strokes);
        let ours = desktop.exported_page(&desktop.import_bytes("a.xoj", file).0, 1);
        let theirs = drawn_by_xournalpp(&desktop, &desktop.path("a.xoj"), 1).remove(0);
        for y in (1..=12).map(|row| row * 40) {
            assert!(ours.part([100, y, 1, 1]) == theirs.part([100, y, 1, 1]), "{paper} at {y}");
        }
    }
}
