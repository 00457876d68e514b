//! Files that are cut short, mislabelled, too large, or that reach for other files.

use std::io::{Cursor, Write};

use super::{STROKE, gzip, pdf, samples, xopp};
use crate::harness::Desktop;

impl Desktop {
    /// Why a file is refused. Nothing of it may be left.
    #[track_caller]
    fn refused(&self, name: &str, bytes: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), bytes).unwrap();
        let complaint = self.refusal(&["import", name]);
        assert!(complaint.contains(name), "{complaint}");
        let left = self.notebook().read_dir().unwrap().flatten();
        assert_eq!(left.filter(|entry| entry.path().is_dir()).count(), 0, "{name}");
        complaint
    }
}

fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in entries {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn png() -> Vec<u8> {
    let mut picture = tiny_skia::Pixmap::new(40, 30).unwrap();
    picture.fill(tiny_skia::Color::from_rgba8(0, 0, 255, 255));
    picture.encode_png().unwrap()
}

#[test]
fn half_of_any_sample_is_refused() {
    let desktop = Desktop::prepared();
    for file in ["xopp", "rnote", "inkml", "pdf", "tiff"].into_iter().flat_map(samples) {
        let bytes = std::fs::read(&file).unwrap();
        let complaint =
            desktop.refused(file.file_name().unwrap().to_str().unwrap(), &bytes[..bytes.len() / 2]);
        assert!(complaint.contains("cut short"), "{complaint}");
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let desktop = Desktop::prepared();
    let (notes, png, zeros) = (xopp("", STROKE), png(), vec![b' '; 65 << 20]);
    std::fs::write(desktop.path("source.pdf"), pdf::file(&["/MediaBox [0 0 200 200]"])).unwrap();
    desktop.tool("pdftoppm", &["-jpeg", "-singlefile", "source.pdf", "photo"]);
    let jpeg = std::fs::read(desktop.path("photo.jpg")).unwrap();
    let huge = [
        &jpeg[..2],
        &[0xff, 0xc0, 0, 11, 8, 0xff, 0, 0xff, 0, 1, 1, 0x11, 0],
        b"\xff\xda\0\x08\x01\x01\0\0\x3f\0\xff\xd9",
    ]
    .concat();
    let laughs = "<!DOCTYPE ink [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><ink>&b;</ink>";
    let cases: [(&str, Vec<u8>, &str); 15] = [
        ("empty.pdf", Vec::new(), "it is empty"),
        ("picture.pdf", png.clone(), "named as a PDF, but is a PNG picture"),
        ("notes.rnote", gzip(notes.as_bytes()), "but is a Xournal++ file"),
        ("letter.xopp", b"Dear reader".to_vec(), "it is not a PDF, Xournal++"),
        ("page.inkml", b"<html><p>Not found</p></html>".to_vec(), "starts <html>"),
        ("office.xopp", zip(&[("word.xml", b"<a/>")]), "no content.xml"),
        ("half.png", png[..png.len() / 2].to_vec(), "cut short"),
        ("half.jpg", jpeg[..jpeg.len() - 99].to_vec(), "cut short"),
        ("word.xopp", notes.replace("120", "far").into(), "line 1 holds \"far\""),
        ("vast.xopp", notes.replace("300", "1e9").into(), "a side may be from"),
        ("bomb.xopp", gzip(&zeros), "limit of 64 MiB"),
        ("zip-bomb.xopp", zip(&[("content.xml", &zeros)]), "limit of 64 MiB"),
        ("huge.jpg", huge, "too large"),
        ("laughs.inkml", laughs.into(), "entities"),
        ("deep.inkml", format!("<ink>{}", "<a b='/>'>".repeat(100_000)).into(), "nested"),
    ];
    for (name, bytes, cause) in cases {
        let complaint = desktop.refused(name, bytes);
        assert!(complaint.contains(cause), "{complaint}");
    }
    desktop.import("photo.jpg");
}

#[test]
fn the_good_files_among_bad_ones_are_imported() {
    let desktop = Desktop::prepared();
    std::fs::write(desktop.path("good.png"), png()).unwrap();
    let output =
        desktop.quire().args(["import", "good.png", "absent.pdf", "good.png"]).output().unwrap();
    let ids = String::from_utf8(output.stdout).unwrap();
    assert!(
        !output.status.success()
            && String::from_utf8(output.stderr).unwrap().contains("absent.pdf")
    );
    assert_eq!((ids.lines().count(), desktop.list().len()), (2, 2));
}

#[test]
fn only_real_backgrounds_are_copied_in_and_the_ink_comes_without_them() {
    let desktop = Desktop::prepared();
    std::fs::write(desktop.path("diary.txt"), "Dear diary").unwrap();
    std::fs::write(desktop.path("blue.png"), png()).unwrap();
    let naming = |kind, name| {
        xopp(
            &format!("<background type='{kind}' domain='absolute' filename='{name}' pageno='1'/>"),
            STROKE,
        )
    };
    let refused = [
        ("pdf", "absent.pdf"),
        ("pdf", "diary.txt"),
        ("pdf", "blue.png"),
        ("pixmap", "diary.txt"),
        ("pixmap", "."),
    ];
    for (kind, name) in refused {
        let (id, warnings) = desktop.import_bytes("a.xopp", naming(kind, name));
        assert!(warnings.contains(&format!("the background {name} is left out")), "{warnings}");
        assert_eq!((desktop.strokes(&id).len(), desktop.kept_files(&id).len()), (1, 1));
    }
    let attached =
        "<image left='0' top='0' right='9' bottom='9'><attachment path='blue.png'/></image>";
    let (id, warnings) = desktop.import_bytes("a.xopp", xopp("", attached));
    assert!(warnings.contains("a picture is left out") && desktop.kept_files(&id).len() == 1);

    let (id, warnings) = desktop.import_bytes("a.xopp", naming("pixmap", "moved/from/blue.png"));
    assert!(warnings.is_empty() && desktop.exported_page(&id, 1).count([0, 0, 255]) > 400_000);
}

#[test]
fn a_drawing_cannot_show_the_users_files() {
    let desktop = Desktop::prepared();
    std::fs::write(desktop.path("blue.png"), png()).unwrap();
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='30'><rect width='40' height='30' fill='red'/>\
         <image width='40' height='30' href='{}'/></svg>",
        desktop.path("blue.png").display()
    );
    let rectangle =
        serde_json::json!({"cuboid": {"half_extents": [20, 15]}, "affine": [1, 0, 0, 1, 50, 50]});
    let file = serde_json::json!({"version": "0.15.0", "data": {"engine_snapshot": {
        "document": {"format": {"width": 100, "height": 100}},
        "stroke_components": [{"value": {"vectorimage": {"svg_data": svg, "rectangle": rectangle}}}],
    }}});
    let page = desktop.exported_page(&desktop.import_bytes("a.rnote", file.to_string()).0, 1);
    assert_eq!((page.count([255, 0, 0]), page.count([0, 0, 255])), (4800, 0));
}
