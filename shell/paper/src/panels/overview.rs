//! All the sheets, small.

use std::cell::RefCell;

use quire_sdk::imagepoint::image::Filter;
use quire_sdk::imagepoint::raster::{Placement, Raster};
use quire_sdk::imagepoint::{DrawingContext, Image, LineStyle, Rect, Size, Target};
use quire_sdk::toolkit::{Bar, Frame, List, Selecting, command_bar, label};
use quire_sdk::{Align, Axis, Flow, Gesture, Origin, Window};

use crate::Paper;
use crate::art::Gallery;
use crate::export::draw_sheet;
use crate::model::{Pad, Place, fonts};

const PICTURE: (f64, f64) = (120.0, 150.0);

pub struct Overview {
    frame: Frame<Paper>,
    list: List<Paper>,
}

impl Overview {
    pub fn refresh(&self) {
        self.list.refresh();
    }

    pub fn chosen(&self) -> Option<usize> {
        self.list.selected().first().copied()
    }

    pub fn choose(&self, index: usize) {
        self.list.select([index]).reveal(index);
    }
}

impl Paper {
    pub(super) fn show_overview(&mut self) {
        let (session, gallery) = (&self.session, RefCell::new(Gallery::new(&self.pad.files)));
        let count = |paper: &Paper| paper.pad.layout.places.len();
        let list = List::new(session, "Sheets", count, move |paper, index| {
            tile(paper, index, &mut gallery.borrow_mut())
        });
        list.item_size(Some(PICTURE.0 as u32 + 28), PICTURE.1 as u32 + 44)
            .selecting(Selecting::One);
        list.on_pick(|paper, index| {
            let id = paper.pad.layout.places.get(index).map(|place| place.id);
            id.map_or(Ok(()), |id| paper.go_to(id, 0.0))
        });
        list.on_gesture(Gesture::DoubleTap, |paper, _| paper.close_overview());
        list.window().limit(Axis::X, 640, u32::MAX).limit(Axis::Y, 420, u32::MAX);
        let frame = Frame::new(session, "Sheets", &list.window()).on_close(Self::close_overview);
        frame
            .set_bar(Bar::Commands, Some(&command_bar(session, &super::sheets::actions())))
            .float();

        let (overview, current) = (Overview { frame, list }, self.current_index());
        self.close_overview();
        overview.choose(current);
        self.overview = Some(overview);
    }

    fn close_overview(&mut self) {
        self.overview.take().inspect(|overview| overview.frame.close());
    }
}

fn tile(paper: &Paper, index: usize, gallery: &mut Gallery) -> Window<Paper> {
    let (session, mut dc) = (&paper.session, DrawingContext::new());
    if let Some(place) = paper.pad.layout.places.get(index) {
        let zoom = (PICTURE.0 / place.face.width).min(PICTURE.1 / place.face.height);
        let [x, y] =
            [place.face.width, place.face.height].map(|side| (side * zoom / 2.0).round().max(1.0));
        let rect = Rect::new(-x, -y, 2.0 * x, 2.0 * y);
        // A sheet that cannot be drawn says why when it is turned to.
        if let Some(image) =
            miniature(&paper.pad, place, zoom * session.environment().scale, gallery)
        {
            dc.image(&image, rect, Filter::Best);
        }
        dc.set_color(session.theme().track)
            .set_line(LineStyle::new(1.0))
            .frame_box(rect.grown(1.0), 0.0);
    }
    let picture = session.window("miniature").origin(Origin::Centre).weight(1).draw(&dc.finish());
    let number = label(session, &(index + 1).to_string()).text_flow(Flow::Line, Align::Centre);
    session
        .window("sheet")
        .label(&format!("Sheet {}", index + 1))
        .column(2)
        .padding(6, 6)
        .add(&picture)
        .add(&number)
}

fn miniature(pad: &Pad, place: &Place, scale: f64, gallery: &mut Gallery) -> Option<Image> {
    let (sheet, rect) = (pad.peek(place.id).ok()?, place.face.rect());
    let items = sheet.in_paint_order().into_iter().map(|mark| &mark.item);
    let mut dc = DrawingContext::for_target(Target::new(Size::default(), scale));
    let items = items.filter(|item| pad.outline.shows(item.layer));
    draw_sheet(&mut dc, place, rect, items, gallery, (Some(scale * 2.0), scale * 2.0)).ok()?;
    let placement = Placement::showing(rect, scale);
    let mut raster = Raster::uniform(placement.snap(rect), [255; 4]);
    raster.draw_list(&dc.finish(), placement, fonts()?);
    raster.into_image().ok()
}
