//! Copying objects out of one PDF into another, with all that they refer to.

use std::collections::HashMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Dict, MaybeRef, Name, Object, ObjectIdentifier, Stream};
use hayro::hayro_syntax::page::Page;
use pdf_writer::{Chunk, Filter, Null, Obj, Rect, Ref, Str};
use quire_sdk::imagepoint::Matrix;

const DEEPEST: usize = 64;

/// Hands out the numbers of the new file's objects.
pub struct Numbers(std::cell::Cell<Ref>);

impl Numbers {
    pub fn new() -> Self {
        Self(Ref::new(1).into())
    }

    pub fn next(&self) -> Ref {
        self.0.replace(self.0.get().next())
    }
}

pub struct Copier<'a> {
    pub source: &'a Pdf,
    numbers: &'a Numbers,
    /// `None` for a page that is left out.
    copies: HashMap<ObjectIdentifier, Option<Ref>>,
    pending: Vec<(ObjectIdentifier, Ref)>,
}

impl<'a> Copier<'a> {
    pub fn new(source: &'a Pdf, numbers: &'a Numbers) -> Self {
        let pages = source.pages().iter().filter_map(|page| page.raw().obj_id());
        let copies = pages.chain([source.xref().root_id()]).map(|id| (id, None)).collect();
        Self { source, numbers, copies, pending: Vec::new() }
    }

    /// Makes links to a page lead to the first new page that shows it. Returns whether this is it.
    pub fn redirect(&mut self, page: &Page, to: Ref) -> bool {
        let id = page.raw().obj_id();
        id.is_none_or(|id| *self.copies.entry(id).or_default().get_or_insert(to) == to)
    }

    /// Writes a page's content as a form that shows only what the page did.
    pub fn form(&mut self, page: &Page<'a>, matrix: Matrix, file: &mut Chunk) -> Ref {
        let (id, content) = (self.numbers.next(), deflated_content(page));
        let mut form = file.form_xobject(id, &content);
        form.filter(Filter::FlateDecode);
        let crop = page.intersected_crop_box();
        form.bbox(Rect::new(crop.x0 as f32, crop.y0 as f32, crop.x1 as f32, crop.y1 as f32));
        form.matrix(matrix.0.map(|value| value as f32));
        let ancestors = std::iter::successors(Some(page.raw().clone()), |node| node.get(b"Parent"));
        match ancestors.take(DEEPEST).find(|node| node.contains_key(b"Resources")) {
            Some(owner) => self.entries(&owner, &mut form, |key| key == b"Resources"),
            None => _ = form.resources(),
        }
        id
    }

    pub fn entries(
        &mut self,
        from: &Dict<'a>,
        to: &mut pdf_writer::Dict,
        is_wanted: impl Fn(&[u8]) -> bool,
    ) {
        for (key, value) in from.entries().filter(|(key, _)| is_wanted(key)) {
            self.value(value, to.insert(pdf_writer::Name(&key)), 0);
        }
    }

    pub fn value(&mut self, value: MaybeRef<Object<'a>>, to: Obj, depth: usize) {
        match value {
            MaybeRef::Ref(id) => match self.copy_of(id.into()) {
                Some(copy) => to.primitive(copy),
                None => to.primitive(Null),
            },
            MaybeRef::NotRef(Object::Boolean(flag)) => to.primitive(flag),
            MaybeRef::NotRef(Object::Number(number)) => match i32::try_from(number.as_i64()) {
                Ok(whole) if f64::from(whole) == number.as_f64() => to.primitive(whole),
                _ => to.primitive(number.as_f32()),
            },
            MaybeRef::NotRef(Object::String(text)) => to.primitive(Str(&text)),
            MaybeRef::NotRef(Object::Name(name)) => to.primitive(pdf_writer::Name(&name)),
            MaybeRef::NotRef(Object::Array(array)) if depth < DEEPEST => {
                let mut copy = to.array();
                array.raw_iter().for_each(|value| self.value(value, copy.push(), depth + 1));
            }
            MaybeRef::NotRef(Object::Dict(dict)) if depth < DEEPEST => {
                let mut copy = to.dict();
                for (key, value) in dict.entries() {
                    self.value(value, copy.insert(pdf_writer::Name(&key)), depth + 1);
                }
            }
            MaybeRef::NotRef(_) => to.primitive(Null),
        }
    }

    /// Writes the objects that have been referred to.
    pub fn finish(mut self, file: &mut Chunk) {
        while let Some((id, copy)) = self.pending.pop() {
            match self.source.xref().get::<Object>(id) {
                Some(Object::Stream(stream)) => {
                    let data = stream.raw_data();
                    self.entries(stream.dict(), &mut file.stream(copy, &data), |key| {
                        key != b"Length"
                    });
                }
                Some(Object::Dict(dict))
                    if dict.get::<Name>(b"Type").is_some_and(|kind| &*kind == b"Pages") =>
                {
                    file.indirect(copy).primitive(Null);
                }
                Some(object) => self.value(MaybeRef::NotRef(object), file.indirect(copy), 0),
                None => file.indirect(copy).primitive(Null),
            }
        }
    }

    fn copy_of(&mut self, id: ObjectIdentifier) -> Option<Ref> {
        *self.copies.entry(id).or_insert_with(|| {
            let copy = self.numbers.next();
            self.pending.push((id, copy));
            Some(copy)
        })
    }
}

fn deflated_content(page: &Page) -> Vec<u8> {
    let is_just_deflated = |stream: &Stream| {
        stream.dict().get::<Name>(b"Filter").is_some_and(|filter| &*filter == b"FlateDecode")
            && !stream.dict().contains_key(b"DecodeParms")
    };
    if let Some(stream) = page.raw().get::<Stream>(b"Contents").filter(is_just_deflated) {
        return stream.raw_data().into_owned();
    }
    let bytes = page.page_stream().unwrap_or_default();
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    // Writing to memory cannot fail.
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap_or_default()
}
