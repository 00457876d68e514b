//! SVG drawings, which is how Rnote keeps vector pictures and imported PDF pages.

use quire_sdk::imagepoint::{Image, Matrix};
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Resolvers, Tree};

use crate::import::xml;

pub fn parse(bytes: &[u8]) -> Result<Tree, String> {
    let text = xml::decode(bytes)?;
    xml::check_depth(&text)?;
    let mut resolvers = Resolvers::default();
    // A drawing must not read the user's files.
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    Tree::from_str(&text, &Options::default(), &resolvers).map_err(|error| error.to_string())
}

/// `matrix` takes the unit square to pixels, counted from the top.
pub fn render(tree: &Tree, matrix: Matrix, (width, height): (u16, u16)) -> Result<Image, String> {
    let (across, down) = (f64::from(tree.size().width()), f64::from(tree.size().height()));
    let to_unit = Matrix([1.0 / across, 0.0, 0.0, -1.0 / down, 0.0, 1.0]);
    let [a, b, c, d, e, f] = to_unit.then(matrix).0.map(|value| value as f32);
    let mut pixmap = Pixmap::new(width.into(), height.into()).ok_or("it has no area")?;
    resvg::render(tree, Transform::from_row(a, b, c, d, e, f), &mut pixmap.as_mut());
    Image::from_premultiplied(width.into(), height.into(), pixmap.data())
        .map_err(|error| error.to_string())
}
