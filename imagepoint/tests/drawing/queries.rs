//! Hit tests, bounds and pictures.

use quire_imagepoint::*;

use crate::canvas::*;
use crate::sheet::{FIGURES, TEXT};

const SQUARE: Rect = Rect { left: 20.0, bottom: 20.0, right: 80.0, top: 80.0 };

fn spot(x: f64, y: f64) -> Rect {
    Rect::new(x, y, 0.0, 0.0).grown(1.0)
}

#[test]
fn a_hit_is_on_the_edge_inside_a_fill_or_outside() {
    let mut dc = Dc::new();
    dc.transform(Matrix::scale(3.0, 3.0)).set_line(LineStyle::new(8.0));
    let hit = |dc: &Dc, x, y| dc.hit_test(spot(x, y), &FONTS, |dc| _ = dc.ellipse(SQUARE));
    let along = [14.0, 16.0, 22.0, 26.0, 50.0].map(|x| hit(&dc, x, 50.0));
    assert_eq!(along, [Hit::Outside, Hit::Edge, Hit::Edge, Hit::Inside, Hit::Inside]);
    assert_eq!(hit(&dc, 21.0, 21.0), Hit::Outside);
    assert_eq!(hit(dc.set_background(Color::CLEAR), 50.0, 50.0), Hit::Outside);
    assert_eq!(hit(dc.clip_to(Rect::new(50.0, 0.0, 50.0, 99.0)), 20.0, 50.0), Hit::Outside);
    assert_eq!(dc.finish(), DisplayList::default());
}

#[test]
fn text_is_hit_in_its_box_and_a_polyline_only_on_its_line() {
    let drawing =
        list(|dc| dc.text((100.0, 0.0), "a b").polyline([(0.0, 0.0), (50.0, 0.0), (50.0, 50.0)]));
    let hits = [(110.0, 5.0), (140.0, 5.0), (25.0, 25.0), (40.0, 9.0), (50.0, 25.0)];
    let hits = hits.map(|(x, y)| drawing.hit_test(spot(x, y), &FONTS));
    assert_eq!(hits, [Hit::Inside, Hit::Outside, Hit::Outside, Hit::Outside, Hit::Edge]);
}

#[test]
fn bounds_are_in_the_contexts_coordinates() {
    let mut dc = Dc::new();
    dc.set_unit(Unit::Twip).transform(Matrix::rotate(30.0)).set_line(LineStyle::new(4.0));
    let bounds = dc
        .bounds_of(&FONTS, |dc| _ = dc.rectangle(SQUARE).ellipse(Rect::new(0.0, 40.0, 9.0, 9.0)))
        .unwrap();
    for (edge, expected) in [(bounds.left, -2.0), (bounds.bottom, 18.0), (bounds.right, 82.0)] {
        assert_near(edge, expected, 0.05);
    }
}

#[test]
fn the_bounds_of_every_panel_are_those_of_its_pixels() {
    // Inverting a clear canvas paints nothing, and a mask's clear samples count in its bounds.
    let panels = FIGURES
        .iter()
        .chain(TEXT)
        .filter(|(name, _)| !["dynamic", "image mask", "alpha; no pixel twice"].contains(name));
    for (name, draw) in panels {
        let drawing = list(|dc| draw(dc.transform(Matrix::translate(50.0, 50.0))));
        let bounds = drawing.exact_bounds(&FONTS).unwrap();
        let (columns, rows) = Canvas::new(|dc| dc.list(&drawing)).extent();
        let painted = [columns.start, rows.start, columns.end, rows.end].map(f64::from);
        let exact = [bounds.left, bounds.bottom, bounds.right, bounds.top];
        assert!(
            (0..4).all(|i| (painted[i] - exact[i]).abs() <= 2.0),
            "{name}: {painted:?} {exact:?}"
        );
        let loose =
            drawing.segments().find_map(|(_, segment)| segment.bounds()).unwrap().grown(1e-3);
        assert_eq!(loose.union(bounds), loose, "{name}");
    }
}

fn two_squares() -> Picture {
    let square = |x, color| {
        Graphic::new(|dc| _ = dc.set_background(color).rectangle(Rect::new(x, 0.0, 40.0, 40.0)))
    };
    [square(0.0, RED), square(20.0, BLUE)].into_iter().collect()
}

#[test]
fn a_picture_is_searched_from_the_top_and_skips_what_is_hidden() {
    let mut picture = two_squares();
    assert_eq!(picture.hit_test(spot(40.0, 20.0), usize::MAX, &FONTS), Some((1, Hit::Inside)));
    assert_eq!(picture.hit_test(spot(40.0, 20.0), 1, &FONTS), Some((0, Hit::Edge)));
    picture.graphics[1].is_visible = false;
    assert_eq!(picture.hit_test(spot(50.0, 20.0), usize::MAX, &FONTS), None);
    assert_eq!(Canvas::new(|dc| dc.picture(&picture)).extent(), (0..40, 0..40));
}

#[test]
fn a_picture_replays_its_edits_under_the_present_matrix() {
    let mut picture = two_squares();
    picture.graphics.swap(0, 1);
    picture.graphics[0].set_background(Color::BLACK);
    picture.graphics.iter_mut().for_each(|graphic| graphic.set_line(&LineStyle::new(0.0)));
    picture.transform(Matrix::translate(10.0, 0.0));
    assert_eq!(picture.bounds(&FONTS), Some(Rect::new(10.0, 0.0, 60.0, 40.0)));
    let canvas = Canvas::new(|dc| {
        dc.set_background(BLUE).transform(Matrix::scale(2.0, 2.0)).picture(&picture)
    });
    assert_eq!(
        (canvas.extent(), canvas.at(99, 9), canvas.at(100, 9)),
        ((20..140, 0..80), RED, Color::BLACK)
    );
}

#[test]
fn a_saved_picture_keeps_everything() {
    let mut picture: Picture =
        FIGURES.iter().chain(TEXT).map(|(_, draw)| Graphic::new(|dc| _ = draw(dc))).collect();
    picture.graphics.insert(2, Graphic::new(|_| {}));
    picture.graphics[3].is_visible = false;
    picture.graphics[15].set_color(RED);
    picture.graphics[21].edit_texts(|text| text.push('!'));
    let read = Picture::decode(&picture.encode()).unwrap();
    assert!(read == picture);
    assert_eq!(read.graphics[21].texts().next(), Some("Quiet paper!"));
}
