//! From the bytes of a file, in whatever encoding, to clean text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use quire_sdk::Report;

use crate::story::Story;

/// How much of a file its encoding is guessed from.
const SAMPLE: usize = 1 << 20;

pub fn decode(bytes: &[u8], report: &mut dyn Report) -> Result<String, &'static str> {
    // A file that is refused needs no warnings.
    let mut warnings = Vec::new();
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf_32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf_32(rest, u32::from_be_bytes),
        _ => {
            let (text, encoding, is_damaged) = encoding_of(bytes, &mut warnings).decode(bytes);
            if !is_damaged {
                text.into_owned()
            } else if encoding == UTF_8 {
                warnings.warn("some bytes are not valid UTF-8, and were read as windows-1252");
                mixed(bytes)
            } else {
                warnings.warn(&format!(
                    "some bytes are not valid {}, and show as \u{fffd}",
                    encoding.name()
                ));
                text.into_owned()
            }
        }
    };
    // DOS ended a file with Ctrl+Z, and some programs pad one with zeros.
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    let controls = text
        .chars()
        .filter(|character| character.is_control() && !character.is_whitespace())
        .count();
    if controls > 8.max(text.len() / 20) || text.contains("\0\0") {
        return Err("it holds binary data, not text");
    }
    warnings.iter().for_each(|warning| report.warn(warning));
    if controls > 0 {
        report.warn(&format!("control characters are left out ({controls} of them)"));
    }
    Ok(Story::cleaned(text))
}

/// UTF-8 into which a program has put some legacy text.
fn mixed(bytes: &[u8]) -> String {
    let parts = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    parts.collect()
}

fn utf_32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> String {
    let character = |unit: &[u8]| char::from_u32(number(unit.try_into().ok()?));
    bytes.chunks(4).map(|unit| character(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn encoding_of(bytes: &[u8], report: &mut dyn Report) -> &'static Encoding {
    if let Some(encoding) =
        Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf_16(bytes))
    {
        return encoding;
    }
    // Legacy text is hardly ever valid UTF-8 by chance, so what mostly is has only been damaged.
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        (
            valid + chunk.valid().chars().filter(|character| !character.is_ascii()).count(),
            invalid + chunk.invalid().len(),
        )
    });
    if invalid * 3 <= valid {
        return UTF_8;
    }
    let from = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(64);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[from..bytes.len().min(from + SAMPLE)], bytes.len() <= from + SAMPLE);
    let guess = detector.guess(None, Utf8Detection::Deny);
    report.warn(&format!(
        "the file is not UTF-8, and was read as {}: if letters are wrong, save it as UTF-8",
        guess.name()
    ));
    guess
}

/// Spaces, line ends and Latin letters give UTF-16 zeros, nearly all on one side of their pairs.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, []) = bytes.as_chunks::<2>() else { return None };
    let [first, second] = [0, 1]
        .map(|side| pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count());
    let is_likely = |many: usize, few: usize| many > 4 * few && many * 25 >= pairs.len();
    let guess = is_likely(second, first)
        .then_some(UTF_16LE)
        .or(is_likely(first, second).then_some(UTF_16BE));
    guess.filter(|_| (first + second) * 2 >= pairs.len() || !is_utf_8_but_for_zeros(bytes))
}

/// Other scripts in UTF-16 have few zeros, but hardly ever pass this.
fn is_utf_8_but_for_zeros(bytes: &[u8]) -> bool {
    let is_text =
        |character: char| character == '\0' || character.is_whitespace() || !character.is_control();
    str::from_utf8(bytes).is_ok_and(|text| text.chars().all(is_text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_zero_does_not_make_a_short_file_utf_16() {
        let read = |bytes: &[u8]| decode(bytes, &mut Vec::new()).unwrap();
        for text in ["Café\0\nnotes", "Caf\0é\nnotes", "Café\nnotes\0"] {
            assert_eq!(read(text.as_bytes()), "Café\nnotes");
        }
        for text in ["notes", "Привет, мир", "中文\n笔记"] {
            assert_eq!(read(&Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))), text);
        }
    }
}
