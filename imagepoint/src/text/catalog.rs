//! The installed fonts, and which of them answers a request.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use fontdb::{Database, Family, ID, Query, Style, Weight};

use super::{Face, Font, FontMetrics, Memo, ShapedText};

/// The families tried for the interface, best first.
const SANS_FAMILIES: [&str; 6] =
    ["Inter", "Adwaita Sans", "Noto Sans", "Cantarell", "DejaVu Sans", "Liberation Sans"];

/// There is nothing to draw text with.
#[derive(Debug, thiserror::Error)]
#[error("no font found in fontconfig's folders: install one, such as the package fonts-inter")]
#[non_exhaustive]
pub struct NoFonts;

/// The fonts of this machine. Files are mapped when first used.
pub struct Fonts {
    database: Database,
    faces: HashMap<ID, OnceLock<Option<Arc<Face>>>>,
    sans: Arc<Face>,
    matches: Memo<(String, u16, bool), Arc<Face>>,
    fallbacks: Memo<char, Option<Arc<Face>>>,
    pub(super) shaped: Memo<(ID, String), Arc<ShapedText>>,
}

impl Fonts {
    /// Finds the fonts in the folders that fontconfig's configuration names.
    pub fn system() -> Result<Self, NoFonts> {
        let mut database = Database::new();
        database.load_system_fonts();
        let preferred = SANS_FAMILIES.map(Family::Name).into_iter().chain([Family::SansSerif]);
        let preferred = preferred.filter_map(|family| {
            database.query(&Query { families: &[family], ..Query::default() })
        });
        let sans = preferred
            .chain(database.faces().map(|face| face.id))
            .find_map(|id| Face::open(database.face(id)?).filter(|face| face.has('a')))
            .map(Arc::new)
            .ok_or(NoFonts)?;
        let mut faces: HashMap<_, _> = database.faces().map(|f| (f.id, OnceLock::new())).collect();
        faces.insert(sans.id, OnceLock::from(Some(sans.clone())));
        let (matches, fallbacks, shaped) = Default::default();
        Ok(Self { database, faces, sans, matches, fallbacks, shaped })
    }

    /// The vertical measures of the face that answers `font`.
    pub fn metrics(&self, font: &Font) -> FontMetrics {
        self.face(font).metrics(font.size)
    }

    /// How far one line of text advances.
    pub fn measure(&self, text: &str, font: &Font) -> f64 {
        self.shape(text, font).advance * font.size
    }

    pub(crate) fn face(&self, font: &Font) -> Arc<Face> {
        self.matches.get((font.family.clone(), font.weight, font.italic), || {
            let query = Query {
                families: &[Family::Name(&font.family), Family::Name(&self.sans.family)],
                weight: Weight(font.weight),
                style: if font.italic { Style::Italic } else { Style::Normal },
                ..Query::default()
            };
            let face = self.database.query(&query).and_then(|id| self.open(id));
            face.unwrap_or_else(|| self.sans.clone())
        })
    }

    /// The plainest face that can draw `character`.
    pub(super) fn fallback(&self, character: char) -> Option<Arc<Face>> {
        self.fallbacks.get(character, || {
            let mut faces: Vec<_> = self.database.faces().collect();
            faces.sort_by_key(|face| {
                let unusual = (face.style != Style::Normal, face.weight.0.abs_diff(400));
                (unusual, face.monospaced, &face.post_script_name)
            });
            faces.iter().find_map(|face| self.open(face.id).filter(|face| face.has(character)))
        })
    }

    fn open(&self, id: ID) -> Option<Arc<Face>> {
        let open = || Face::open(self.database.face(id)?).map(Arc::new);
        self.faces.get(&id)?.get_or_init(open).clone()
    }
}
