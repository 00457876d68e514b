//! The installed fonts, and which of them answers a request.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use fontdb::{Database, Family, ID, Query, Stretch, Style, Weight};

use super::font::Request;
use super::shape::ShapeKey;
use super::{Aspect, Face, Font, FontGroup, Memo, ShapedText};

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
    library: Arc<Library>,
    sans: Arc<Face>,
    user_input: String,
    matches: Memo<Request, Arc<Face>>,
    pub(super) shaped: Memo<ShapeKey, Arc<ShapedText>>,
}

/// What every catalog made from one scan shares.
struct Library {
    database: Database,
    faces: HashMap<ID, OnceLock<Option<Arc<Face>>>>,
    /// Plain faces first; among equals the well-known sans, other sans, typewriter, the rest.
    by_plainness: OnceLock<Vec<(ID, FontGroup)>>,
    fallbacks: Memo<char, Option<Arc<Face>>>,
}

impl Fonts {
    /// Finds the fonts in the folders that fontconfig's configuration names.
    pub fn system() -> Result<Self, NoFonts> {
        let mut database = Database::new();
        database.load_system_fonts();
        let faces = database.faces().map(|face| (face.id, OnceLock::new())).collect();
        let (by_plainness, fallbacks) = Default::default();
        let library = Library { database, faces, by_plainness, fallbacks };
        let preferred = SANS_FAMILIES.map(Family::Name).into_iter().chain([Family::SansSerif]);
        let sans = preferred
            .filter_map(|family| library.regular(family))
            .chain(library.database.faces().map(|face| face.id))
            .find_map(|id| library.open(id).filter(|face| face.has('a')))
            .ok_or(NoFonts)?;
        Ok(Self::new(Arc::new(library), sans, String::new()))
    }

    /// A catalog whose default face is of `family`; if that is empty or not installed, this one's.
    /// It shares this catalog's files and glyph pictures, and reads no folder.
    pub fn with_system_family(&self, family: &str) -> Self {
        let face = self.library.regular(Family::Name(family)).and_then(|id| self.library.open(id));
        let sans = face.unwrap_or_else(|| self.sans.clone());
        Self::new(self.library.clone(), sans, self.user_input.clone())
    }

    /// A catalog in which `family` answers [`FontGroup::UserInput`].
    pub fn with_user_input_family(&self, family: &str) -> Self {
        Self::new(self.library.clone(), self.sans.clone(), family.to_owned())
    }

    /// The names of the installed families, in order.
    pub fn families(&self) -> Vec<&str> {
        let names = self.library.database.faces().filter_map(|face| face.families.first());
        let names: std::collections::BTreeSet<_> = names.map(|(name, _)| name.as_str()).collect();
        names.into_iter().collect()
    }

    /// The installed face that answers `font`, as it is before any synthesis.
    pub fn matched(&self, font: &Font) -> Font {
        let face = self.face(&font.into());
        Font {
            family: face.family.clone(),
            size: font.size,
            weight: face.weight,
            italic: face.is_italic,
            monospaced: face.is_monospaced,
            aspect: face.aspect,
            group: FontGroup::of(&face.family, face.is_monospaced),
        }
    }

    fn new(library: Arc<Library>, sans: Arc<Face>, user_input: String) -> Self {
        Self { library, sans, user_input, matches: Memo::default(), shaped: Memo::default() }
    }

    pub(super) fn face(&self, request: &Request) -> Arc<Face> {
        self.matches.get(request.clone(), || {
            let family = |name: &str| self.library.closest(name, request);
            let of_group = |accepts: &dyn Fn(FontGroup) -> bool| {
                let mut faces = self.library.by_plainness().iter();
                let face = faces.find_map(|(id, group)| {
                    accepts(*group).then(|| self.library.open(*id)).flatten()
                })?;
                family(&face.family)
            };
            let by_group = || match request.group {
                FontGroup::UserInput => family(&self.user_input),
                FontGroup::Default if request.monospaced => {
                    of_group(&|group| group == FontGroup::Typewriter)
                }
                FontGroup::Default => None,
                wanted if wanted == FontGroup::of(&self.sans.family, self.sans.is_monospaced) => {
                    None
                }
                wanted => of_group(&|group| group == wanted)
                    .or_else(|| of_group(&|group| group.has_serifs() && wanted.has_serifs())),
            };
            let face = family(&request.family).or_else(by_group);
            face.or_else(|| family(&self.sans.family)).unwrap_or_else(|| self.sans.clone())
        })
    }

    /// A face that can draw `character`, as like the request as its family allows.
    pub(super) fn fallback(&self, character: char, request: &Request) -> Option<Arc<Face>> {
        let library = &self.library;
        let plain = Some(self.sans.clone()).filter(|sans| sans.has(character)).or_else(|| {
            library.fallbacks.get(character, || {
                let mut faces = library.by_plainness().iter();
                faces.find_map(|(id, _)| library.open(*id).filter(|face| face.has(character)))
            })
        })?;
        let alike = self.face(&Request { family: plain.family.clone(), ..*request });
        Some(if alike.has(character) { alike } else { plain })
    }
}

impl Library {
    fn regular(&self, family: Family) -> Option<ID> {
        self.database.query(&Query { families: &[family], ..Query::default() })
    }

    fn closest(&self, family: &str, request: &Request) -> Option<Arc<Face>> {
        self.open(self.database.query(&Query {
            families: &[Family::Name(family)],
            weight: Weight(request.weight),
            style: if request.italic { Style::Italic } else { Style::Normal },
            stretch: match request.aspect {
                Aspect::Normal => Stretch::Normal,
                Aspect::Condensed => Stretch::Condensed,
                Aspect::Extended => Stretch::Expanded,
            },
        })?)
    }

    fn by_plainness(&self) -> &[(ID, FontGroup)] {
        self.by_plainness.get_or_init(|| {
            let faces = self.database.faces().filter_map(|face| {
                let family = &face.families.first()?.0;
                Some((face, family, FontGroup::of(family, face.monospaced)))
            });
            let mut faces: Vec<_> = faces.collect();
            faces.sort_by_key(|(face, family, group)| {
                let unusual = (face.style != Style::Normal, face.weight.0.abs_diff(400));
                let kind = (*group != FontGroup::SansSerif, *group != FontGroup::Typewriter);
                let is_unknown = !SANS_FAMILIES.contains(&family.as_str());
                (unusual, is_unknown, kind, family.len(), &face.post_script_name)
            });
            faces.into_iter().map(|(face, _, group)| (face.id, group)).collect()
        })
    }

    fn open(&self, id: ID) -> Option<Arc<Face>> {
        let open = || Face::open(self.database.face(id)?).map(Arc::new);
        self.faces.get(&id)?.get_or_init(open).clone()
    }
}
