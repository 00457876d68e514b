//! A PDF's outline and links.

use std::collections::HashSet;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{self, Array, Dict, MaybeRef, Name, Object};
use quire_sdk::imagepoint::{Point, Rect};

use super::pdf::to_unit_square;

const MOST_NODES: usize = 20_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    /// A page, and how far down it: from 0 to 1.
    Page(usize, f64),
    Address(String),
}

#[derive(Debug, PartialEq)]
pub struct Heading {
    pub title: String,
    pub depth: usize,
    pub target: Target,
}

pub fn catalog(file: &Pdf) -> Dict<'_> {
    file.xref().get(file.xref().root_id()).unwrap_or_default()
}

pub fn outline(file: &Pdf) -> Vec<Heading> {
    let first = catalog(file).get::<Dict>(b"Outlines").and_then(|root| root.get::<Dict>(b"First"));
    let mut pending = Vec::from_iter(first.map(|node| (node, 0)));
    let (mut headings, mut seen) = (Vec::new(), HashSet::new());
    while let Some((node, depth)) = pending.pop().filter(|_| seen.len() < MOST_NODES) {
        if !seen.insert(node.data().as_ptr()) {
            continue;
        }
        pending.extend(node.get::<Dict>(b"Next").map(|next| (next, depth)));
        pending.extend(node.get::<Dict>(b"First").map(|child| (child, depth + 1)));
        let title = node.get::<object::String>(b"Title").map(|title| text(&title));
        let heading = title.zip(target(file, &node));
        headings.extend(heading.map(|(title, target)| Heading { title, depth, target }));
    }
    headings
}

/// Where the link at a point of the unit square leads.
pub fn link_at(file: &Pdf, page: usize, point: Point) -> Option<Target> {
    let page = file.pages().get(page)?;
    page.raw().get::<Array>(b"Annots")?.iter::<Dict>().find_map(|note| {
        note.get::<Name>(b"Subtype").filter(|kind| &**kind == b"Link")?;
        let [left, bottom, right, top] = note.get::<[f64; 4]>(b"Rect")?;
        let area = Rect::spanning((left, bottom).into(), (right, top).into());
        let is_hit = to_unit_square(page).apply_to_rect(area).holds(Rect::spanning(point, point));
        is_hit.then(|| target(file, &note))?
    })
}

fn target(file: &Pdf, node: &Dict) -> Option<Target> {
    let action = node.get::<Dict>(b"A").unwrap_or_default();
    if let Some(address) = action.get::<object::String>(b"URI") {
        return Some(Target::Address(String::from_utf8_lossy(&address).into_owned()));
    }
    let own = || action.get::<Object>(b"D").filter(|_| !action.contains_key(b"F"));
    let destination = match node.get::<Object>(b"Dest").or_else(own)? {
        Object::Name(name) => named(file, &name)?,
        Object::String(name) => named(file, &name)?,
        other => other,
    };
    let destination = match destination {
        Object::Dict(wrapper) => wrapper.get::<Array>(b"D")?,
        other => other.into_array()?,
    };
    let mut parts = destination.raw_iter();
    let index = match parts.next()? {
        MaybeRef::Ref(id) => {
            file.pages().iter().position(|page| page.raw().obj_id() == Some(id.into()))?
        }
        MaybeRef::NotRef(number) => number.into_i32()?.try_into().ok()?,
    };
    let mut parts = destination.iter::<Object>().skip(1);
    let kind = parts.next().and_then(Object::into_name);
    let numbers: Vec<_> = parts.map(|part| part.into_f32().map(f64::from)).collect();
    let corner = match (kind.as_deref(), &numbers[..]) {
        (Some(b"XYZ"), [x, Some(y), ..]) => Some((x.unwrap_or(0.0), *y)),
        (Some(b"FitH" | b"FitBH"), [Some(y), ..]) => Some((0.0, *y)),
        _ => None,
    };
    let to_unit = to_unit_square(file.pages().get(index)?);
    let down = corner.map_or(0.0, |corner| 1.0 - to_unit.apply(corner.into()).y);
    Some(Target::Page(index, down.clamp(0.0, 1.0)))
}

fn named<'a>(file: &'a Pdf, name: &[u8]) -> Option<Object<'a>> {
    let catalog = catalog(file);
    if let Some(found) = catalog.get::<Dict>(b"Dests").and_then(|all| all.get(name)) {
        return Some(found);
    }
    let mut pending = vec![catalog.get::<Dict>(b"Names")?.get::<Dict>(b"Dests")?];
    for _ in 0..MOST_NODES {
        let node = pending.pop()?;
        let limits = node.get::<Vec<object::String>>(b"Limits").unwrap_or_default();
        if matches!(&limits[..], [least, most] if name < &**least || name > &**most) {
            continue;
        }
        pending.extend(node.get::<Array>(b"Kids").unwrap_or_default().iter::<Dict>());
        let mut pairs = node.get::<Array>(b"Names").unwrap_or_default().flex_iter();
        while let Some((key, value)) = pairs.next::<object::String>().zip(pairs.next::<Object>()) {
            if *key == *name {
                return Some(value);
            }
        }
    }
    None
}

/// A text string is marked as Unicode, or else is nearly Latin-1.
fn text(bytes: &[u8]) -> String {
    encoding_rs::WINDOWS_1252.decode(bytes).0.replace(char::is_control, " ").trim().to_owned()
}
