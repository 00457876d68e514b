//! The pages of a PDF, as they show: cropped and turned.

use hayro::hayro_interpret::InterpreterSettings;
use hayro::hayro_interpret::util::TransformExt;
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use hayro::kurbo::Affine;
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources};
use hayro::{RenderCache, RenderSettings};
use quire_sdk::imagepoint::{Image, Matrix};

use crate::model::POINT;

pub fn explain(error: LoadPdfError) -> String {
    match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => "it needs a password",
        LoadPdfError::Decryption(_) => "the PDF is encrypted in a way that is not supported",
        LoadPdfError::Invalid => "the PDF is damaged",
    }
    .to_owned()
}

pub fn page(file: &Pdf, index: usize) -> Result<&Page<'_>, String> {
    file.pages()
        .get(index)
        .ok_or_else(|| format!("the PDF has no page {}", index.saturating_add(1)))
}

/// In our units.
pub fn size(page: &Page) -> (f64, f64) {
    let (width, height) = page.render_dimensions();
    let unit = page.raw().get::<f64>(b"UserUnit").filter(|unit| *unit > 0.0).unwrap_or(1.0);
    (f64::from(width) * unit * POINT, f64::from(height) * unit * POINT)
}

/// From the page's own coordinates to the unit square.
pub fn to_unit_square(page: &Page) -> Matrix {
    let (width, height) = page.render_dimensions();
    let downward = Matrix(page.initial_transform(true).to_kurbo().as_coeffs());
    downward.then(Matrix([1.0 / f64::from(width), 0.0, 0.0, -1.0 / f64::from(height), 0.0, 1.0]))
}

/// `matrix` takes the unit square to pixels, counted from the top. The paper is left clear.
pub fn render(page: &Page, matrix: Matrix, (width, height): (u16, u16)) -> Result<Image, String> {
    let mut context = RenderContext::new(width, height);
    hayro::render_into(
        page,
        &RenderCache::new(),
        &InterpreterSettings::default(),
        &RenderSettings::default(),
        &mut context,
        Affine::new(to_unit_square(page).then(matrix).0),
    );
    context.flush();
    let mut pixmap = Pixmap::new(width, height);
    context.render_with(&mut pixmap, &mut Resources::default(), RasterizerSettings::default());
    Image::from_premultiplied(width.into(), height.into(), pixmap.data_as_u8_slice())
        .map_err(|error| error.to_string())
}
