//! Reading Markdown.

use std::collections::BTreeSet;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};
use quire_sdk::Report;

use crate::story::{Form, Fragment, Kind, LINE_BREAK, Paragraph, Style};

/// The tags that stand for a style. The first of each is the one that is written.
pub const TAGS: [(&str, Style); 9] = [
    ("u", Style::UNDERLINE),
    ("b", Style::BOLD),
    ("i", Style::ITALIC),
    ("s", Style::STRUCK),
    ("code", Style::CODE),
    ("ins", Style::UNDERLINE),
    ("strong", Style::BOLD),
    ("em", Style::ITALIC),
    ("del", Style::STRUCK),
];

#[derive(Default)]
struct Reader {
    paragraphs: Fragment,
    /// Whether text joins the last paragraph.
    is_open: bool,
    /// Whether that is an item with nothing in it yet.
    is_fresh_item: bool,
    lists: Vec<Kind>,
    quotes: usize,
    is_verbatim: bool,
    styles: Vec<Style>,
    /// Of each link that is open.
    addresses: Vec<String>,
    losses: BTreeSet<&'static str>,
}

pub fn read(text: &str, report: &mut dyn Report) -> Fragment {
    let options = Options::ENABLE_TASKLISTS
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TABLES
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    let mut reader = Reader::default();
    Parser::new_ext(text, options).for_each(|event| reader.take(event));
    reader.losses.iter().for_each(|loss| report.warn(loss));
    reader.paragraphs
}

impl Reader {
    fn take(&mut self, event: Event) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Text(text) | Event::Html(text) if self.is_verbatim => self.write_verbatim(&text),
            Event::Text(text) => self.write(&text, Style::empty()),
            Event::Code(text) => self.write(&text, Style::CODE),
            Event::InlineHtml(html) => self.take_tag(&html),
            Event::SoftBreak => self.write(" ", Style::empty()),
            Event::HardBreak => self.write(&LINE_BREAK.to_string(), Style::empty()),
            Event::TaskListMarker(is_done) => {
                if let Some(item) = self.paragraphs.last_mut() {
                    item.form.kind = if is_done { Kind::Done } else { Kind::Task };
                }
            }
            Event::Rule => self.lose("horizontal rules are left out"),
            _ => {}
        }
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Paragraph => self.is_open = self.is_fresh_item,
            Tag::Heading { level, .. } => self.begin(Form::new(Kind::Heading, level as usize - 1)),
            Tag::BlockQuote(_) => (self.quotes, self.is_fresh_item) = (self.quotes + 1, false),
            Tag::CodeBlock(_) | Tag::MetadataBlock(_) => {
                (self.is_verbatim, self.is_open) = (true, false)
            }
            Tag::HtmlBlock => {
                (self.is_verbatim, self.is_open) = (true, false);
                self.lose("HTML is shown as its source");
            }
            Tag::List(first) => {
                if first.is_some_and(|first| first != 1) {
                    self.lose("numbered lists start at 1");
                }
                self.lists.push(if first.is_some() { Kind::Number } else { Kind::Bullet });
            }
            Tag::Item => {
                if self.lists.len() > Form::LEVELS {
                    self.lose("lists are nested no more than six deep");
                }
                let kind = self.lists.last().copied().unwrap_or(Kind::Bullet);
                self.begin(Form::new(kind, self.lists.len().saturating_sub(1)));
                self.is_fresh_item = true;
            }
            Tag::Table(_) => self.lose("tables become lines with tabs between their cells"),
            Tag::TableHead | Tag::TableRow => self.is_open = false,
            Tag::TableCell if self.is_open => self.write("\t", Style::empty()),
            Tag::TableCell => self.write("", Style::empty()),
            Tag::Emphasis => self.styles.push(Style::ITALIC),
            Tag::Strong => self.styles.push(Style::BOLD),
            Tag::Strikethrough => self.styles.push(Style::STRUCK),
            Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. } => {
                self.addresses.push(String::new())
            }
            Tag::Link { dest_url, .. } => {
                self.lose("links become their text, followed by their address");
                self.addresses.push(dest_url.into_string());
            }
            Tag::Image { dest_url, .. } => {
                self.lose("pictures become their description, followed by their address");
                self.addresses.push(dest_url.into_string());
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Emphasis => self.close_style(Style::ITALIC),
            TagEnd::Strong => self.close_style(Style::BOLD),
            TagEnd::Strikethrough => self.close_style(Style::STRUCK),
            TagEnd::Link | TagEnd::Image => {
                if let Some(address) = self.addresses.pop().filter(|address| !address.is_empty()) {
                    self.write(&format!(" ({address})"), Style::empty());
                }
            }
            TagEnd::TableCell => {}
            block => {
                match block {
                    TagEnd::List(_) => _ = self.lists.pop(),
                    TagEnd::BlockQuote(_) => self.quotes -= 1,
                    _ => {}
                }
                (self.is_open, self.is_fresh_item, self.is_verbatim) = (false, false, false);
                self.styles.clear();
            }
        }
    }

    fn take_tag(&mut self, html: &str) {
        let name = html.trim_matches(['<', '>', '/', ' ']).to_ascii_lowercase();
        match TAGS.iter().find(|(tag, _)| *tag == name) {
            Some((_, style)) if html.starts_with("</") => self.close_style(*style),
            Some((_, style)) => self.styles.push(*style),
            None if name == "br" => self.take(Event::HardBreak),
            None => {
                self.lose("HTML is shown as its source");
                self.write(html, Style::empty());
            }
        }
    }

    fn close_style(&mut self, style: Style) {
        self.styles.iter().rposition(|open| *open == style).map(|index| self.styles.remove(index));
    }

    fn begin(&mut self, form: Form) {
        self.paragraphs.push(Paragraph::new(form));
        (self.is_open, self.is_fresh_item) = (true, false);
    }

    fn write(&mut self, text: &str, style: Style) {
        if !self.is_open {
            self.begin(match self.quotes {
                _ if self.is_verbatim => Form::new(Kind::Code, self.lists.len()),
                0 => Form::new(Kind::Body, self.lists.len()),
                quotes => Form::new(Kind::Quote, self.lists.len() + quotes - 1),
            });
        }
        let style = self.styles.iter().fold(style, |all, open| all | *open);
        self.paragraphs
            .last_mut()
            .into_iter()
            .for_each(|last| last.push(&text.replace('\n', " "), style));
        self.is_fresh_item = false;
    }

    fn write_verbatim(&mut self, text: &str) {
        for line in text.split_inclusive('\n') {
            self.write(line.trim_end_matches('\n'), Style::empty());
            self.is_open = !line.ends_with('\n');
        }
    }

    fn lose(&mut self, what: &'static str) {
        self.losses.insert(what);
    }
}
