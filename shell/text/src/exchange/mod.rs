//! Plain text and Markdown files.

mod decode;
mod markdown_in;
mod markdown_out;

use std::io::Read;
use std::path::Path;

use quire_sdk::storage::Storage;
use quire_sdk::{Error, Exchange, Report, Result};

use crate::Text;
use crate::story::{Kind, Numbering, Paragraph, Story, Style};

const LARGEST_FILE: u64 = 32 << 20;

impl Exchange for Text {
    const IMPORTS: &'static [&'static str] = &["txt", "md", "markdown"];
    const EXPORTS: &'static [&'static str] = &["txt", "md"];

    fn import(file: &Path, storage: &Storage, report: &mut dyn Report) -> Result<()> {
        let mut bytes = Vec::new();
        std::fs::File::open(file)
            .and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes))
            .map_err(Error::file("read", file))?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(Error::malformed(file, "Text takes files of up to 32 MiB"));
        }
        let text =
            decode::decode(&bytes, report).map_err(|problem| Error::malformed(file, problem))?;
        let mut story = Story::open(storage)?;
        if file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("txt")) {
            story.insert(0, text.strip_suffix('\n').unwrap_or(&text), Style::empty());
        } else {
            story.insert_fragment(0, &markdown_in::read(&text, report));
        }
        story.commit(false).map(drop)
    }

    fn export(
        storage: &Storage,
        format: &str,
        page: Option<usize>,
        report: &mut dyn Report,
    ) -> Result<Vec<u8>> {
        if page.is_some() {
            return Err(Error::App(format!(
                "a .{format} file has no pages: export the whole text"
            )));
        }
        let story = Story::open(storage)?;
        let paragraphs = story.fragment(0..story.len());
        if story.guests().next().is_some() {
            report.warn("embedded documents and links to documents are left out");
        }
        if format == "md" {
            return Ok(markdown_out::write(&paragraphs).into_bytes());
        }
        let is_styled = |paragraph: &Paragraph| {
            paragraph.form.kind == Kind::Heading
                || paragraph.texts().any(|(_, style)| !style.is_empty())
        };
        if paragraphs.iter().any(is_styled) {
            report.warn("plain text has no headings, bold or other styles: Markdown keeps them");
        }
        Ok((plain(&paragraphs) + if story.len() > 0 { "\n" } else { "" }).into_bytes())
    }
}

/// A line for each paragraph, with lists as one would type them.
pub fn plain(paragraphs: &[Paragraph]) -> String {
    let mut numbering = Numbering::default();
    let line = |paragraph: &Paragraph| {
        let form = paragraph.form;
        numbering = numbering.after(form);
        let marker = match form.kind {
            Kind::Heading => return paragraph.plain(),
            Kind::Bullet => "- ",
            Kind::Number => &format!("{}. ", numbering.number(form)),
            Kind::Task => "[ ] ",
            Kind::Done => "[x] ",
            Kind::Quote => "> ",
            Kind::Body | Kind::Code => "",
        };
        "  ".repeat(form.level()) + marker + &paragraph.plain()
    };
    paragraphs.iter().map(line).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
pub mod tests;
