//! PDF: our figures as vectors, over the original pages with their text, links and outline.

use std::collections::BTreeMap;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::Array;
use hayro::hayro_syntax::page::Page;
use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::writers::Annotation;
use pdf_writer::{Chunk, Content, Name, Ref, Str};
use quire_sdk::Result;
use quire_sdk::imagepoint::{DrawingContext, Matrix, Rect, pdf};

use super::pdf_copy::{Copier, Numbers};
use super::print::PICTURE_SCALE;
use super::{Job, failed};
use crate::art::navigation::catalog;
use crate::art::{self, guarded};
use crate::model::{self, FileName, FilePage, POINT, UNIT_SQUARE, fonts};

/// The largest page that the PDF device draws.
const LONGEST_SIDE: f64 = 19_000.0;
const KEPT_OF_CATALOG: [&[u8]; 7] =
    [b"Outlines", b"Names", b"Dests", b"AcroForm", b"OCProperties", b"Lang", b"PageMode"];
const KEPT_OF_PAGE: [&[u8]; 2] = [b"Group", b"UserUnit"];

/// What is needed of a sheet once its figures are drawn. It is measured in the sheet.
struct Leaf {
    original: Option<FilePage>,
    sheet: Rect,
    bounds: Rect,
    links: Vec<(Rect, String)>,
}

pub fn write(job: &mut Job) -> Result<Vec<u8>> {
    let mut figures = pdf::Document::new(fonts().ok_or_else(|| failed("no font is installed"))?);
    let (mut leaves, mut originals) = (Vec::new(), BTreeMap::new());
    for index in 0..job.places.len() {
        let page = job.printed_page(index)?;
        let original = page.place.face.backdrop.clone().filter(FilePage::is_pdf);
        if let Some(FilePage { file, .. }) = &original {
            originals.insert(file.clone(), job.gallery.pdf(file)?);
        }
        let list = page.draw(&mut job.gallery, original.is_none().then_some(PICTURE_SCALE))?;
        let shrink = (LONGEST_SIDE / page.bounds.width().max(page.bounds.height())).min(1.0);
        let (mut dc, shrink) = (DrawingContext::new(), Matrix::scale(shrink, shrink));
        dc.transform(shrink).list(&list);
        figures.add_page(&dc.finish(), shrink.apply_to_rect(page.bounds)).map_err(failed)?;

        let scan = page.place.face.backdrop.as_ref().filter(|_| original.is_none());
        let mut pictures = Vec::from_iter(
            scan.map(|source| (source, Matrix::fitting(UNIT_SQUARE, page.place.face.rect()))),
        );
        let mut links = Vec::new();
        for item in &page.items {
            match &item.content {
                model::Content::Text(text) => links.extend(item.bounds().zip(text.link.clone())),
                model::Content::Picture(picture)
                    if matches!(picture.source.file.extension(), "pdf" | "svg") =>
                {
                    job.losses.note("formulas and vector pictures become pixels, 384 to the inch");
                }
                model::Content::Picture(picture) => {
                    pictures.push((&picture.source, Matrix(picture.matrix)))
                }
                _ => {}
            }
        }
        for (source, matrix) in pictures {
            if job.gallery.art(source)?.is_reduced(matrix, PICTURE_SCALE) {
                job.losses
                    .note("a picture is reduced to 384 pixels to the inch, or 12 million in all");
            }
        }
        leaves.push(Leaf { original, sheet: page.place.face.rect(), bounds: page.bounds, links });
    }
    if originals.len() > 1 {
        job.losses.note("the outline, named links and form of only the first PDF are kept");
    }
    if originals.values().any(|file| catalog(file).contains_key(b"StructTreeRoot")) {
        job.losses.note("the PDF's tags for screen readers are left out");
    }
    let figures =
        Pdf::new(figures.finish().map_err(failed)?).map_err(art::pdf::explain).map_err(failed)?;
    let originals = originals.iter().map(|(name, file)| (name, &**file));
    guarded(|| assemble(&leaves, Some(&figures), originals)).map_err(failed)
}

/// The same pages, with no password.
pub fn decrypted(original: &Pdf) -> Result<Vec<u8>, String> {
    let file = FileName::of(&[], "pdf");
    let leaf = |page| {
        let original = Some(FilePage { file: file.clone(), page });
        Leaf { original, sheet: UNIT_SQUARE, bounds: UNIT_SQUARE, links: Vec::new() }
    };
    let leaves: Vec<_> = (0..original.pages().len()).map(leaf).collect();
    assemble(&leaves, None, [(&file, original)].into_iter())
}

fn assemble<'a>(
    leaves: &[Leaf],
    figures: Option<&Pdf>,
    originals: impl Iterator<Item = (&'a FileName, &'a Pdf)>,
) -> Result<Vec<u8>, String> {
    let (numbers, mut file) = (Numbers::new(), pdf_writer::Pdf::new());
    let mut copiers: BTreeMap<_, _> =
        originals.map(|(name, file)| (name, Copier::new(file, &numbers))).collect();
    let mut figures = figures.map(|figures| Copier::new(figures, &numbers));
    let (tree, ids) = (numbers.next(), Vec::from_iter(leaves.iter().map(|_| numbers.next())));
    // All pages get their numbers first, since a link may lead forward.
    let mut bases = Vec::new();
    for (leaf, id) in leaves.iter().zip(&ids) {
        let copier =
            leaf.original.as_ref().and_then(|at| Some((copiers.get_mut(&at.file)?, at.page)));
        bases.push(match copier {
            Some((copier, index)) => {
                let page = art::pdf::page(copier.source, index)?;
                Some((page, copier.redirect(page, *id)))
            }
            None => None,
        });
    }
    for (index, (leaf, base)) in leaves.iter().zip(bases).enumerate() {
        let to_page = match base {
            Some((page, _)) => Matrix::fitting(leaf.sheet, UNIT_SQUARE)
                .then(art::pdf::to_unit_square(page).inverse().ok_or("a page has no area")?),
            None => Matrix::translate(-leaf.bounds.left, -leaf.bounds.bottom)
                .then(Matrix::scale(1.0 / POINT, 1.0 / POINT)),
        };
        let copier = leaf.original.as_ref().and_then(|at| copiers.get_mut(&at.file));
        let mut base = base.zip(copier);
        let mut forms = Vec::from_iter(
            base.as_mut().map(|((page, _), copier)| copier.form(page, Matrix::IDENTITY, &mut file)),
        );
        if let Some(figures) = &mut figures {
            let page = art::pdf::page(figures.source, index)?;
            let onto =
                art::pdf::to_unit_square(page).then(Matrix::fitting(UNIT_SQUARE, leaf.bounds));
            forms.push(figures.form(page, onto.then(to_page), &mut file));
        }
        write_page(&mut file, [ids[index], tree, numbers.next()], leaf, to_page, &forms, base);
    }
    file.pages(tree).count(ids.len() as i32).kids(ids);
    let mut root = file.catalog(numbers.next());
    root.pages(tree);
    let first = leaves.iter().find_map(|leaf| leaf.original.as_ref());
    let mut about = None;
    if let Some(copier) = first.and_then(|first| copiers.get_mut(&first.file)) {
        about = Some(copier.source.metadata());
        let order = leaves.iter().map(|leaf| leaf.original.as_ref().map(|at| at.page));
        let is_in_order = order.eq((0..copier.source.pages().len()).map(Some));
        let is_kept =
            |key: &[u8]| KEPT_OF_CATALOG.contains(&key) || (is_in_order && key == b"PageLabels");
        copier.entries(&catalog(copier.source), &mut root, is_kept);
    }
    drop(root);
    if let Some(about) = about {
        let texts = [&about.title, &about.author, &about.subject, &about.keywords];
        let texts = ["Title", "Author", "Subject", "Keywords"].into_iter().zip(texts);
        file.document_info(numbers.next()).pairs(
            texts.filter_map(|(key, text)| Some((Name(key.as_bytes()), Str(text.as_ref()?)))),
        );
    }
    copiers.into_values().chain(figures).for_each(|copier| copier.finish(&mut file));
    Ok(file.finish())
}

/// `base` is the original page, with whether this is the first time that it shows.
fn write_page<'a>(
    file: &mut Chunk,
    [id, tree, contents]: [Ref; 3],
    leaf: &Leaf,
    to_page: Matrix,
    forms: &[Ref],
    mut base: Option<((&Page<'a>, bool), &mut Copier<'a>)>,
) {
    let placed = |rect| {
        let Rect { left, bottom, right, top } = to_page.apply_to_rect(rect);
        pdf_writer::Rect::new(left as f32, bottom as f32, right as f32, top as f32)
    };
    let named = || [Name(b"First"), Name(b"Second")].into_iter().zip(forms.iter().copied());
    let mut content = Content::new();
    named().for_each(|(name, _)| _ = content.x_object(name));
    file.stream(contents, &content.finish());

    let mut page = file.page(id);
    page.parent(tree).contents(contents).media_box(placed(leaf.bounds));
    page.resources().x_objects().pairs(named());
    if let Some(((original, _), copier)) = &mut base {
        page.rotate(original.rotation() as i32 * 90);
        copier.entries(original.raw(), &mut page, |key| KEPT_OF_PAGE.contains(&key));
    }
    let mut notes = page.insert(Name(b"Annots")).array();
    if let Some(((original, true), copier)) = base {
        let own = original.raw().get::<Array>(b"Annots").unwrap_or_default();
        own.raw_iter().for_each(|note| copier.value(note, notes.push(), 0));
    }
    for (rect, address) in &leaf.links {
        let mut link = notes.push().start::<Annotation>();
        link.subtype(AnnotationType::Link).rect(placed(*rect)).border(0.0, 0.0, 0.0, None);
        link.action().action_type(ActionType::Uri).uri(Str(address.as_bytes()));
    }
}
