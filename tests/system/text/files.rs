use crate::harness::Desktop;

#[test]
fn a_windows_file_is_imported_and_printed_as_real_text_on_several_pages() {
    let desktop = Desktop::prepared();
    let lines: String =
        (1..=90).map(|number| format!("Línea {number} of the letter.\r\n")).collect();
    let file: Vec<_> =
        format!("\u{feff}{lines}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (id, warnings) = desktop.import_bytes("Letter.TXT", file);
    assert_eq!((desktop.exported_text(&id), warnings), (lines.replace('\r', ""), String::new()));

    let pdf = desktop.export(&id, "letter.pdf");
    let printed = desktop.command("pdftotext").arg(pdf).arg("-").output().unwrap().stdout;
    let printed = String::from_utf8(printed).unwrap();
    assert_eq!(printed.matches('\u{c}').count(), 3);
    assert!(printed.split_whitespace().eq(lines.split_whitespace()), "{printed}");
}

#[test]
fn a_file_that_is_not_text_is_refused_and_leaves_no_page() {
    let desktop = Desktop::prepared();
    desktop.import_bytes("first.md", "words");
    let before = desktop.list().len();
    std::fs::write(desktop.path("picture.txt"), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01").unwrap();
    assert!(desktop.refusal(&["import", "picture.txt"]).contains("binary data"));
    assert_eq!(desktop.list().len(), before);
}

#[test]
fn the_document_menu_exports_markdown_with_the_latest_edit() {
    let page = super::Page::of("Some **bold** words\n");
    page.type_text("New. ");
    page.taps("Document,Export in another format,Markdown…,Export,Replace");
    page.tap("Close");
    let written = std::fs::read_to_string(page.path("page.md")).unwrap();
    assert_eq!(written, "New. Some **bold** words\n");
}
