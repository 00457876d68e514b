//! Xournal++ and Xournal files. They count in points, with y downward.

mod background;
mod items;

use std::path::Path;

use background::Backgrounds;
use roxmltree::Node;

use super::source::Source;
use super::{Builder, Opener, Reading, xml};
use crate::model::{Face, Layer, MOST_LAYERS, POINT};

const NEWEST_VERSION: f64 = 5.0;

pub fn read(path: &Path, open: Opener, source: &mut Source, builder: &mut Builder) -> Reading {
    let text = xml::decode(&source.content)?;
    let document = xml::parse(&text)?;
    let root = document.root_element();
    if xml::optional_number(root, "fileversion")?.is_some_and(|version| version > NEWEST_VERSION) {
        builder.losses.note("it is from a newer Xournal++, and may hold more than is read");
    }
    let mut backgrounds = Backgrounds::new(path, open);
    let pages = xml::elements(root).filter(|node| xml::name(*node) == "page").count();
    for node in xml::elements(root) {
        match xml::name(node) {
            "page" => {
                builder.report.progress(builder.draft.sheets.len(), pages);
                let size = (xml::number(node, "width")?, xml::number(node, "height")?);
                let (mut face, mut layers) = (Face::blank((size.0 * POINT, size.1 * POINT)), 0..);
                for part in xml::elements(node) {
                    match xml::name(part) {
                        "background" => {
                            backgrounds.read(part, &mut face, &mut source.archive, builder)?;
                        }
                        "layer" => {
                            let layer = add_layer(part, layers.next().unwrap_or(0), builder);
                            for item in xml::elements(part) {
                                items::read(item, layer, &mut source.archive, builder)?;
                            }
                        }
                        _ => skip(part, builder),
                    }
                }
                builder.end_sheet(face)?;
            }
            "title" | "preview" => {}
            _ => skip(node, builder),
        }
    }
    Ok(())
}

/// Each page has its own layers there, and here all share them.
fn add_layer(node: Node, index: usize, builder: &mut Builder) -> u16 {
    if index >= MOST_LAYERS.into() {
        builder.losses.note(format!("layers above the first {MOST_LAYERS} are merged"));
        return MOST_LAYERS - 1;
    }
    let layers = &mut builder.draft.layers;
    layers.resize(layers.len().max(index + 1), Layer::default());
    match node.attribute("name") {
        Some(name) if layers[index].name.is_empty() => layers[index].name = name.to_owned(),
        Some(name) if layers[index].name != name => {
            builder
                .losses
                .note(format!("the layer {name:.40?} takes its name from an earlier page"));
        }
        _ => {}
    }
    index as u16
}

fn skip(node: Node, builder: &mut Builder) {
    builder.losses.note(match xml::name(node) {
        "audio" | "timestamp" => "sound recordings are left out".to_owned(),
        name => format!("<{name:.40}> is not understood, and is left out"),
    });
}

/// `#rrggbbaa`, or one of Xournal's names.
fn color(node: Node, names: &[(&str, u32)]) -> Reading<u32> {
    let value = node.attribute("color").unwrap_or("black").trim();
    let named = names.iter().chain(&INKS).find(|(name, _)| *name == value);
    let digits = value.strip_prefix('#').unwrap_or_default();
    match (named, u32::from_str_radix(digits, 16), digits.len()) {
        (Some(&(_, rgb)), ..) | (_, Ok(rgb), 6) => Ok(rgb << 8 | 0xff),
        (_, Ok(rgba), 8) => Ok(rgba),
        _ => Err(xml::fault(node, format!("has the unknown colour {value:.40?}"))),
    }
}

const INKS: [(&str, u32); 11] = [
    ("black", 0x000000),
    ("blue", 0x3333cc),
    ("red", 0xff0000),
    ("green", 0x008000),
    ("gray", 0x808080),
    ("lightblue", 0x00c0ff),
    ("lightgreen", 0x00ff00),
    ("magenta", 0xff00ff),
    ("orange", 0xff8000),
    ("yellow", 0xffff00),
    ("white", 0xffffff),
];
