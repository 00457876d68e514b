use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use quire_handwriting::{FileError, Mode, recognize_file};

/// In a file y grows downward.
const CARET: &str = r#"{"label": 7, "strokes": [[[0, 50, 0], [20, 0, null], [40.5, 50]]]}"#;

/// The output, and the error with the file's folder left out.
fn run(mode: &str, only: Option<&str>, content: &[u8]) -> io::Result<(String, Option<String>)> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("ink");
    std::fs::write(&path, content)?;
    let mut output = Vec::new();
    let result = recognize_file(mode.parse().map_err(io::Error::other)?, only, &path, &mut output);
    let prefix = format!("{}/", folder.path().display());
    let error = result.err().map(|error| error.to_string().replace(&prefix, ""));
    Ok((String::from_utf8_lossy(&output).into_owned(), error))
}

#[test]
fn plain_and_gzip_give_a_line_for_each_sample() {
    let plain = format!("{CARET}\r\n\n{{\"strokes\": []}}");
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(plain.as_bytes()).unwrap();
    let gzip = encoder.finish().unwrap();
    let expected = "{\"candidates\": [\"caret\"]}\n{\"candidates\": []}\n";
    assert_eq!(run("gesture", None, plain.as_bytes()).unwrap(), (expected.into(), None));
    assert_eq!(run("gesture", None, &gzip).unwrap(), (expected.into(), None));
    assert!(run("gesture", None, &gzip[..30]).unwrap().1.unwrap().starts_with("ink:1: "));
}

#[test]
fn text_is_restricted_and_escaped() {
    let (output, _) = run("char", Some("\""), CARET.as_bytes()).unwrap();
    assert_eq!(output, "{\"candidates\": [\"\\\"\"]}\n");
}

#[test]
fn errors_name_the_file_and_line_and_keep_earlier_results() {
    for bad in ["not json", "{}", r#"{"strokes": [[[1]]]}"#, r#"{"strokes": [[["a", 2]]]}"#] {
        let (output, error) =
            run("gesture", None, format!("{CARET}\n\n{bad}\n").as_bytes()).unwrap();
        assert_eq!(output.lines().count(), 1);
        assert!(error.as_ref().unwrap().starts_with("ink:3: "), "{error:?}");
    }
    let missing = recognize_file(Mode::Gesture, None, Path::new("no-such-ink"), io::sink());
    assert!(missing.unwrap_err().to_string().starts_with("no-such-ink: "));
}

#[test]
fn meaningless_options_are_refused() {
    let refusal = |mode: &str, only| {
        recognize_file(mode.parse().unwrap(), Some(only), Path::new("unread"), io::sink())
    };
    assert!(matches!(refusal("gesture", "a"), Err(FileError::CharactersForGestures)));
    assert!(matches!(refusal("word", ""), Err(FileError::NoCharacters)));
    assert!("page".parse::<Mode>().is_err());
}
