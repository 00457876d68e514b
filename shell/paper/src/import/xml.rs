//! XML in any encoding, within limits.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use roxmltree::{Document, Error, Node, ParsingOptions};

use super::Reading;

/// The parser calls itself for each level.
const DEEPEST: usize = 200;
const MOST_NODES: u32 = 8_000_000;

fn encoding(bytes: &[u8]) -> &'static Encoding {
    let declared = || {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
        let (declaration, _) = start.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
        let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
        // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
        Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding)
    };
    match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (_, [1..=255, 0, ..]) => UTF_16LE,
        (_, [0, 1..=255, ..]) => UTF_16BE,
        _ => declared().unwrap_or(UTF_8),
    }
}

pub fn decode_lossily(bytes: &[u8]) -> Cow<'_, str> {
    encoding(bytes).decode(bytes).0
}

pub fn decode(bytes: &[u8]) -> Reading<Cow<'_, str>> {
    match encoding(bytes).decode(bytes) {
        (text, _, false) => Ok(text),
        (_, encoding, true) => Err(format!(
            "its text is not valid {}: it is cut short, or must declare its encoding",
            encoding.name()
        )),
    }
}

/// The insides of the start and end tags, in order.
fn tags(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.split_once('<')?.1;
            let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>"), ("!", "")];
            if let Some((_, end)) = skipped.iter().find(|(start, _)| text.starts_with(start)) {
                text = text.split_once(end)?.1;
                continue;
            }
            let mut rest = text;
            loop {
                let at = rest.bytes().position(|byte| matches!(byte, b'>' | b'"' | b'\''))?;
                let (mark, after) = (char::from(rest.as_bytes()[at]), &rest[at + 1..]);
                if mark == '>' {
                    let tag = &text[..text.len() - after.len() - 1];
                    text = after;
                    return Some(tag);
                }
                rest = after.split_once(mark)?.1;
            }
        }
    })
}

pub fn root_name(text: &str) -> Option<&str> {
    let tag = tags(text).next().filter(|_| text.trim_start().starts_with('<'))?;
    tag.split([' ', '\t', '\r', '\n', '/']).next()?.rsplit(':').next()
}

pub fn check_depth(text: &str) -> Reading {
    if text.contains("<!ENTITY") {
        return Err("its XML defines entities, which could expand without limit".to_owned());
    }
    let mut depth = 0usize;
    for tag in tags(text).filter(|tag| !tag.ends_with('/')) {
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + 1 };
        if depth > DEEPEST {
            return Err(format!("its XML is nested over the limit of {DEEPEST} deep"));
        }
    }
    Ok(())
}

pub fn parse(text: &str) -> Reading<Document<'_>> {
    check_depth(text)?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MOST_NODES, ..Default::default() };
    let text = text.trim_start().trim_end_matches(['\0', '\x1a']);
    Document::parse_with_options(text, options).map_err(|error| match error {
        Error::UnexpectedEndOfStream | Error::UnclosedRootNode => "its XML is cut short".to_owned(),
        Error::NodesLimitReached => format!("its XML has over the limit of {MOST_NODES} nodes"),
        error => format!("its XML is damaged: {error}"),
    })
}

pub fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

pub fn elements<'a, 'input>(node: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(Node::is_element)
}

/// All of an element's own text, though comments divide it.
pub fn text<'a>(node: Node<'a, '_>) -> Cow<'a, str> {
    let mut pieces = node.children().filter(Node::is_text).filter_map(|piece| piece.text());
    let first = Cow::Borrowed(pieces.next().unwrap_or_default());
    pieces.fold(first, |all, piece| (all.into_owned() + piece).into())
}

/// A problem, with the line of the element that has it.
pub fn fault(node: Node, problem: impl std::fmt::Display) -> String {
    let line = node.document().text_pos_at(node.range().start).row;
    format!("the <{}> on line {line} {problem}", name(node))
}

pub fn optional_number(node: Node, attribute: &str) -> Reading<Option<f64>> {
    let read = |value: &str| {
        let number = value.trim().parse().ok().filter(|number: &f64| number.is_finite());
        number
            .ok_or_else(|| fault(node, format!("has {attribute}={value:.40?}, which is no number")))
    };
    node.attribute(attribute).map(read).transpose()
}

pub fn number(node: Node, attribute: &str) -> Reading<f64> {
    optional_number(node, attribute)?.ok_or_else(|| fault(node, format!("has no {attribute}")))
}
