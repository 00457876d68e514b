use tempfile::TempDir;

use super::*;
use crate::story::Form;

pub fn exported(storage: &Storage, format: &str) -> (String, Vec<String>) {
    let mut warnings = Vec::new();
    (
        String::from_utf8(Text::export(storage, format, None, &mut warnings).unwrap()).unwrap(),
        warnings,
    )
}

/// Imports a file and exports it in the same format, with the warnings of the import.
fn through(format: &str, bytes: &[u8]) -> Result<(String, Vec<String>)> {
    let (directory, mut warnings) = (TempDir::new().unwrap(), Vec::new());
    let (file, storage) = (
        directory.path().join("file").with_extension(format),
        Storage::open(directory.path(), "here")?,
    );
    std::fs::write(&file, bytes).unwrap();
    Text::import(&file, &storage, &mut warnings)?;
    Ok((exported(&storage, format).0, warnings))
}

#[test]
fn every_encoding_and_line_end_gives_the_same_text() {
    let text = "# Café\n\nGrüße aus Köln: a naïve “résumé” costs 5 €.\n";
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let files = [
        text.into(),
        marked.clone().into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf_16(&marked, u16::to_le_bytes),
        utf_16(&marked, u16::to_be_bytes),
        utf_16(text, u16::to_le_bytes),
        utf_16(text, u16::to_be_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ];
    for (format, file) in files.iter().flat_map(|file| [("txt", file), ("md", file)]) {
        assert_eq!(through(format, file).unwrap(), (text.to_owned(), vec![]), "{file:?}");
    }
    let legacy = [
        (encoding_rs::WINDOWS_1252, text),
        (encoding_rs::WINDOWS_1251, "Съешь ещё этих мягких французских булок.\n"),
        (encoding_rs::SHIFT_JIS, "これは日本語の文章です。\n"),
    ];
    for (encoding, text) in legacy {
        let (read, warnings) = through("txt", &encoding.encode(text).0).unwrap();
        assert_eq!(read, text);
        assert!(warnings[0].contains(encoding.name()));
    }
}

#[test]
fn damage_is_named_and_binary_files_are_refused() {
    let (text, warnings) = through("txt", &["Grüße, Köln ".as_bytes(), b"\xeb"].concat()).unwrap();
    assert!(text == "Grüße, Köln ë\n" && warnings[0].contains("not valid UTF-8"));
    assert!(
        through("md", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01")
            .unwrap_err()
            .to_string()
            .contains("binary")
    );
    assert_eq!(through("md", b"").unwrap(), (String::new(), vec![]));
}

#[test]
fn markdown_comes_back_as_it_was() {
    let text = "# One\n\n###### Six\n\nSome **bold**, *italic*, <u>underlined</u>, ~~struck~~ and `fixed` \
        words,<br>snake_case and 2 \\* 3.\n\n1. first\n   - inner\n   - [x] done\n2. second\n\n   goes on\n\n\
        - [ ] to do\n\n> quoted\n\n```\nfn main() {\n\n    *x\n}\n```\n\n\\# no heading\n";
    assert_eq!(through("md", text.as_bytes()).unwrap(), (text.to_owned(), vec![]));
}

#[test]
fn what_markdown_has_and_text_lacks_is_named_and_its_words_are_kept() {
    let file = "[a](http://b) ![c](d.png) <kbd>e</kbd>\n\n---\n\n| f | g |\n|---|---|\n| | h |\n";
    let (text, warnings) = through("md", file.as_bytes()).unwrap();
    assert_eq!(text, "a (http://b) c (d.png) \\<kbd>e\\</kbd>\n\nf\tg\n\n&#9;h\n");
    for word in ["links", "pictures", "HTML", "rules", "tables"] {
        assert!(warnings.iter().any(|warning| warning.contains(word)), "{word}");
    }
}

#[test]
fn any_characters_in_any_styles_survive_markdown() {
    const BITS: [&str; 20] = [
        "a", "é b", " ", "*", "_", "`", "#", "1.", "- ", "[x]", "<b>", "&amp;", "\\", "~~", ".",
        "\u{2028}", "\t", "!", ">", "=",
    ];
    let mut random = fastrand::Rng::with_seed(3);
    let letters = |paragraph: &Paragraph| {
        let each = paragraph.texts().flat_map(|(text, style)| {
            text.chars().map(move |letter| (letter, (letter != ' ').then_some(style)))
        });
        (paragraph.form, each.collect::<Vec<_>>())
    };
    for _ in 0..3000 {
        let kind = [Kind::Body, Kind::Heading, Kind::Bullet, Kind::Number, Kind::Done, Kind::Quote]
            [random.usize(..6)];
        let mut paragraph = Paragraph::new(Form::new(kind, 0));
        for _ in 0..random.usize(1..6) {
            let style = if random.bool() {
                Style::empty()
            } else {
                Style::from(random.u8(..32) & random.u8(..))
            };
            paragraph.push(BITS[random.usize(..BITS.len())], style);
        }
        let written = markdown_out::write(std::slice::from_ref(&paragraph));
        let read = markdown_in::read(&written, &mut Vec::new());
        assert_eq!(
            read.iter().map(letters).collect::<Vec<_>>(),
            [letters(&paragraph)],
            "{written:?}"
        );
    }
}
