//! Writing Markdown.

use super::markdown_in::{self, TAGS};
use crate::story::{Kind, LINE_BREAK, Numbering, Paragraph, Style};

/// From the outermost to the innermost.
const DELIMITERS: [(Style, &str, &str); 4] = [
    (Style::UNDERLINE, "<u>", "</u>"),
    (Style::STRUCK, "~~", "~~"),
    (Style::BOLD, "**", "**"),
    (Style::ITALIC, "*", "*"),
];

pub fn write(paragraphs: &[Paragraph]) -> String {
    let (mut out, mut numbering, mut was_item) = (String::new(), Numbering::default(), false);
    // The width of the marker of each item that is open.
    let mut markers: Vec<usize> = Vec::new();
    for block in paragraphs.chunk_by(|a, b| a.form.kind == Kind::Code && a.form == b.form) {
        let (form, text) = (block[0].form, || inline(&block[0]));
        numbering = numbering.after(form);
        if form.kind != Kind::Code && !form.kind.is_item() && block[0].texts().next().is_none() {
            continue;
        }
        markers.truncate(if form.kind == Kind::Heading { 0 } else { form.level() });
        let indent = " ".repeat(markers.iter().sum());
        let marker = if form.kind == Kind::Number {
            format!("{}. ", numbering.number(form))
        } else {
            "- ".to_owned()
        };
        let written = match form.kind {
            Kind::Body => text(),
            Kind::Heading => format!("{} {}", "#".repeat(form.level() + 1), text()),
            Kind::Quote => "> ".repeat(form.level() + 1 - markers.len()) + &text(),
            Kind::Code => fenced(block),
            Kind::Bullet | Kind::Number => marker.clone() + &text(),
            Kind::Task => format!("- [ ] {}", text()),
            Kind::Done => format!("- [x] {}", text()),
        };
        // An empty item straight under a line of text would make that a heading.
        let is_tight = was_item && form.kind.is_item() && !block[0].runs.is_empty();
        if !out.is_empty() && !is_tight {
            out.push('\n');
        }
        written
            .lines()
            .for_each(|line| out.extend([if line.is_empty() { "" } else { &indent }, line, "\n"]));
        was_item = form.kind.is_item();
        markers.extend(was_item.then_some(marker.len()));
    }
    out
}

fn fenced(block: &[Paragraph]) -> String {
    let code: String = block.iter().map(|line| line.plain() + "\n").collect();
    let fence = ticks_around(&code, 3);
    format!("{fence}\n{code}{fence}")
}

fn ticks_around(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// Asterisks mean a style only beside certain characters. Where they would be misread, tags are used.
fn inline(paragraph: &Paragraph) -> String {
    let delimited = delimited(paragraph);
    let is_plain = paragraph.texts().all(|(_, style)| style.is_empty());
    let reads_back = || match &markdown_in::read(&delimited, &mut Vec::new())[..] {
        [read] => letters(read).eq(letters(paragraph)),
        _ => false,
    };
    if is_plain || reads_back() { delimited } else { with_safe_edges(tagged(paragraph)) }
}

/// The style of a space is not worth a tag.
fn letters(paragraph: &Paragraph) -> impl Iterator<Item = (char, Option<Style>)> {
    paragraph.texts().flat_map(|(text, style)| {
        text.chars().map(move |letter| (letter, (letter != ' ').then_some(style)))
    })
}

fn delimited(paragraph: &Paragraph) -> String {
    let (mut out, mut open) = (String::new(), Vec::<(Style, &str, &str)>::new());
    for (text, style) in paragraph.texts().chain([("", Style::empty())]) {
        let kept = open.iter().take_while(|(each, ..)| style.contains(*each)).count();
        let spaces = out.split_off(out.trim_end_matches(' ').len());
        out.extend(open.drain(kept..).rev().map(|(.., closing)| closing));
        let words = text.trim_start_matches(' ');
        out.extend([&spaces, &text[..text.len() - words.len()]]);
        if words.is_empty() {
            continue;
        }
        for delimiter in DELIMITERS {
            if style.contains(delimiter.0) && !open.contains(&delimiter) {
                out.push_str(delimiter.1);
                open.push(delimiter);
            }
        }
        if style.contains(Style::CODE) {
            let (ticks, pad) = (ticks_around(words, 1), if words.contains('`') { " " } else { "" });
            out.extend([&ticks, pad, words, pad, &ticks]);
        } else {
            out.push_str(&escaped(words, out.is_empty()));
        }
    }
    with_safe_edges(out)
}

fn tagged(paragraph: &Paragraph) -> String {
    let run = |(index, (text, style)): (usize, (&str, Style))| {
        let tags = style.iter().filter_map(|style| TAGS.iter().find(|(_, each)| *each == style));
        tags.fold(escaped(text, index == 0), |inner, (tag, _)| format!("<{tag}>{inner}</{tag}>"))
    };
    paragraph.texts().enumerate().map(run).collect()
}

fn escaped(text: &str, starts_line: bool) -> String {
    let mut out = String::new();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let is_special = match character {
            '\\' | '*' | '`' | '[' | ']' | '~' | '<' => true,
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            '&' => !after.starts_with(' '),
            '#' => (starts_line && at == 0) || after.is_empty(),
            '-' | '+' | '>' | '=' | '|' | ':' => starts_line && at == 0,
            '.' | ')' => {
                starts_line
                    && (1..10).contains(&at)
                    && before.bytes().all(|byte| byte.is_ascii_digit())
                    && !after.starts_with(char::is_alphanumeric)
            }
            _ => false,
        };
        match character {
            LINE_BREAK => out.push_str("<br>"),
            _ => out.extend(is_special.then_some('\\').into_iter().chain([character])),
        }
    }
    out
}

/// Markdown drops the spaces at the ends of a line, or takes them for code; and it takes a line that
/// is one tag for HTML.
fn with_safe_edges(mut line: String) -> String {
    let entity = |space: char| format!("&#{};", u32::from(space));
    if let Some(first) = line.chars().next().filter(|first| matches!(first, ' ' | '\t')) {
        line.replace_range(..1, &entity(first));
    }
    if let Some(last) = line.chars().next_back().filter(|last| matches!(last, ' ' | '\t')) {
        line.replace_range(line.len() - 1.., &entity(last));
    }
    if line == "<br>" { entity(LINE_BREAK) } else { line }
}
