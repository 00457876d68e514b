//! Keeps the compositor supplied with the sheets near the view, and with no others.

use std::collections::{BTreeMap, HashMap};

use quire_sdk::imagepoint::{Color, DisplayList, DrawingContext, LineStyle, Matrix, Size, Target};
use quire_sdk::{Result, Window};

use super::pictures::{Lens, Pictures, Placed};
use crate::Paper;
use crate::art::Gallery;
use crate::draw::{self, Palette};
use crate::model::{Content, ItemKey, Mark, Pad, Place, UNIT_SQUARE};

/// Sheets this many pixels from the view are kept drawn, since the compositor scrolls without asking.
const LOOKAHEAD: f64 = 1000.0;
/// A list is sent once it holds about this many samples of ink.
const MOST_SAMPLES_A_LIST: usize = 1 << 20;

/// The segments below all items, of which each sheet has one of each.
#[derive(Clone, Copy)]
enum Ground {
    Paper,
    Backdrop,
    Ruling,
}

impl Ground {
    fn key(self, index: usize) -> u64 {
        index as u64 * 3 + self as u64
    }
}

pub struct Painter {
    window: Window<Paper>,
    /// For sheets of the theme's paper.
    pub palette: Palette,
    pub lens: Lens,
    pub pictures: Pictures,
    /// By index. They stay loaded, so that their items keep their keys.
    shown: BTreeMap<usize, Place>,
}

impl Painter {
    pub fn new(window: &Window<Paper>, palette: Palette, lens: Lens, pad: &Pad) -> Self {
        let pictures = Pictures::new(Gallery::new(&pad.files));
        Self { window: window.clone(), palette, lens, pictures, shown: BTreeMap::new() }
    }

    /// Takes everything off the window but the pictures, which show as last rendered.
    pub fn start_over(&mut self) {
        self.window.clear();
        self.shown.clear();
        let to_window = self.lens.projection.to_window();
        self.pictures.keys().for_each(|key| self.send(self.pictures.drawn(key, to_window)));
    }

    /// Brings in the sheets that have come near the view, and takes back the rest.
    pub fn follow(&mut self, pad: &mut Pad) -> Result<()> {
        if self.shown.iter().any(|(index, place)| pad.layout.places.get(*index) != Some(place)) {
            self.start_over();
        }
        let near = self.lens.projection.to_column().apply_to_rect(self.lens.view.grown(LOOKAHEAD));
        let near = pad.layout.near(near);
        let mut dc = DrawingContext::new();
        for (index, place) in self.shown.extract_if(.., |index, _| !near.contains(index)) {
            dc.segment(Ground::Paper.key(index)).segment(Ground::Ruling.key(index));
            let marks = pad.loaded(place.id).into_iter().flat_map(|sheet| sheet.shown());
            marks.for_each(|(_, mark)| _ = dc.segment(mark.paint_order()));
        }
        self.send(dc.finish());
        let mut outcome = Ok(());
        for index in near {
            if !self.shown.contains_key(&index) {
                let place = pad.layout.places[index].clone();
                outcome = outcome.and(pad.load(place.id).map(drop));
                self.draw_sheet(pad, index, &place);
                self.shown.insert(index, place);
            }
        }
        pad.unload(|id| self.shown.values().any(|place| place.id == id));
        outcome
    }

    /// Shows items as they now are, moved by a matrix of the column.
    pub fn redraw(&self, pad: &Pad, keys: impl Iterator<Item = ItemKey>, moved: Matrix) {
        let is_shown = |key: &ItemKey| self.shown.values().any(|place| place.id == key.0);
        self.draw_marks(pad, keys.filter(is_shown).filter_map(|key| pad.mark(key)), moved);
    }

    /// Renders the pictures in view. With `is_idle`, renders one more that is near it. Returns
    /// whether any is left for such a moment.
    pub fn sharpen(&mut self, pad: &Pad, mut is_idle: bool) -> Result<bool> {
        let (wanted, lens) = (self.pictures_near(pad), self.lens);
        let gone = self.pictures.retain(&wanted);
        self.send(gone);
        let (mut outcome, mut is_any_left) = (Ok(()), false);
        for (key, placed) in &wanted {
            let is_near = Pictures::is_small(placed, lens)
                && self.pictures.lacks(*key, placed, lens, lens.view.grown(LOOKAHEAD));
            if self.pictures.lacks(*key, placed, lens, lens.view)
                || (is_near && std::mem::take(&mut is_idle))
            {
                outcome = outcome.and(self.pictures.render(*key, placed, lens));
                self.send(self.pictures.drawn(*key, lens.projection.to_window()));
            } else {
                is_any_left |= is_near;
            }
        }
        outcome.map(|()| is_any_left)
    }

    fn pictures_near(&self, pad: &Pad) -> HashMap<u64, Placed> {
        let mut near = HashMap::new();
        for (index, place) in &self.shown {
            if let Some(source) = place.face.backdrop.clone() {
                let matrix = Matrix::fitting(UNIT_SQUARE, place.rect());
                near.insert(Ground::Backdrop.key(*index), Placed { source, matrix });
            }
            for (_, mark) in pad.loaded(place.id).into_iter().flat_map(|sheet| sheet.shown()) {
                if let Content::Picture(picture) = &mark.item.content
                    && pad.outline.shows(mark.item.layer)
                {
                    let matrix = Matrix(picture.matrix).then(place.to_column());
                    near.insert(
                        mark.paint_order(),
                        Placed { source: picture.source.clone(), matrix },
                    );
                }
            }
        }
        near
    }

    fn draw_sheet(&self, pad: &Pad, index: usize, place: &Place) {
        let mut dc = DrawingContext::for_target(Target::new(Size::default(), self.lens.scale));
        let (projection, palette) = (self.lens.projection, self.palette.on(&place.face));
        let (paper, matrix) = (projection.paper(place), projection.sheet_to_window(place));
        dc.segment(Ground::Paper.key(index));
        if place.along_roll.is_none() {
            let outline = matrix.apply_to_rect(paper).grown(1.0);
            dc.set_color(self.palette.rule).set_line(LineStyle::new(1.0)).frame_box(outline, 0.0);
        }
        dc.transform(matrix);
        if pad.layout.has_sheets() {
            dc.set_color(place.face.color.map_or(palette.paper, Color::rgba)).fill_box(paper, 0.0);
        }
        draw::ruling(
            dc.segment(Ground::Ruling.key(index)),
            place,
            (paper.left, paper.right),
            &palette,
        );
        self.send(dc.finish());
        let marks = pad.loaded(place.id).into_iter().flat_map(|sheet| sheet.shown());
        let marks = marks.filter(|(_, mark)| !matches!(mark.item.content, Content::Picture(_)));
        self.draw_marks(pad, marks.map(|(_, mark)| (mark, place)), Matrix::IDENTITY);
    }

    fn draw_marks<'a>(
        &self,
        pad: &Pad,
        marks: impl Iterator<Item = (&'a Mark, &'a Place)>,
        moved: Matrix,
    ) {
        let to_window = moved.then(self.lens.projection.to_window());
        let (mut dc, mut samples) = (DrawingContext::new(), 0);
        for (mark, place) in marks {
            let shows = !mark.is_erased && pad.outline.shows(mark.item.layer);
            if shows && matches!(mark.item.content, Content::Picture(_)) {
                self.send(self.pictures.drawn(mark.paint_order(), to_window));
                continue;
            }
            dc.segment(mark.paint_order()).set_matrix(place.to_column().then(to_window));
            if shows {
                draw::item(&mut dc, &mark.item, &self.palette.on(&place.face));
            }
            samples += mark.item.ink().map_or(100, |ink| ink.stroke.samples.len() + 10);
            if samples > MOST_SAMPLES_A_LIST {
                self.send(std::mem::take(&mut dc).finish());
                samples = 0;
            }
        }
        self.send(dc.finish());
    }

    fn send(&self, list: DisplayList) {
        if list.segments().next().is_some() {
            self.window.draw(&list);
        }
    }
}
