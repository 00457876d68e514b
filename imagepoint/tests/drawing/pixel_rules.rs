//! Exactly which pixels upright figures paint.

use quire_imagepoint::*;

use crate::canvas::*;

#[test]
fn both_corners_of_a_rectangle_are_truncated() {
    for (corner, pixels) in [(0.0, 0..3), (2.0, 0..4)] {
        let (matrix, rect) = (Matrix::scale(0.35, 0.35), Rect::new(corner, corner, 10.0, 10.0));
        let canvas = Canvas::new(|dc| solid(dc).transform(matrix).rectangle(rect));
        assert_eq!(canvas.extent(), (pixels.clone(), pixels));
        let everything = Rect::new(0.0, 0.0, 99.0, 99.0);
        assert!(
            canvas
                == Canvas::new(|dc| dc.transform(matrix).clip_to(rect).fill_box(everything, 0.0))
        );
    }
}

#[test]
fn truncation_is_towards_the_origin_in_every_orientation() {
    let extents = [0.0, 90.0, 180.0, 270.0].map(|degrees| {
        let matrix = Matrix::rotate(degrees).then(Matrix::translate(50.0, 50.0));
        Canvas::new(|dc| solid(dc).transform(matrix).rectangle(Rect::new(1.9, 2.9, 5.0, 8.0)))
            .extent()
    });
    assert_eq!(extents, [(51..56, 52..60), (40..48, 51..56), (44..49, 40..48), (52..60, 44..49)]);
}

#[test]
fn neighbours_neither_overlap_nor_part() {
    let canvas = Canvas::at_scale(1.25, |dc| {
        solid(dc).set_color(RED.with_alpha(100));
        for x in (0..8).map(|i| f64::from(i) * 6.0) {
            dc.rectangle(Rect::new(x, 0.0, 3.0, 4.0));
            dc.polygon([(x + 3.0, 0.0), (x + 6.0, 0.0), (x + 6.0, 4.0), (x + 3.0, 4.0)]);
        }
        dc
    });
    assert_eq!(canvas.extent(), (0..60, 0..5));
    assert!((0..60).all(|x| canvas.at(x, 2).alpha() == 100));
}

#[test]
fn a_thin_line_takes_the_positive_side_and_leaves_out_its_end() {
    let line = |matrix, ends: [(f64, f64); 2]| {
        let canvas = Canvas::new(|dc| dc.transform(matrix).polyline(ends));
        assert_eq!(canvas.weight(), 8.0);
        canvas.extent()
    };
    assert_eq!(line(Matrix::IDENTITY, [(2.0, 5.0), (10.0, 5.0)]), (2..10, 5..6));
    assert_eq!(line(Matrix::IDENTITY, [(5.0, 10.0), (5.0, 2.0)]), (5..6, 2..10));
    let turned = Matrix::rotate(180.0).then(Matrix::translate(20.0, 20.0));
    assert_eq!(line(turned, [(2.0, 5.0), (10.0, 5.0)]), (10..18, 14..15));
}

#[test]
fn a_border_has_its_spare_pixel_inside() {
    for (width, row) in
        [(1.0, "....#........#.."), (2.0, "...##........##."), (3.0, "...###......###.")]
    {
        let canvas = Canvas::new(|dc| {
            dc.set_line(LineStyle::new(width))
                .set_fill_pattern(None)
                .rectangle(Rect::new(4.0, 4.0, 10.0, 10.0))
        });
        assert_eq!(canvas.row(9, 16), row);
    }
    let ellipse = Canvas::new(|dc| {
        dc.set_line(LineStyle::new(3.0)).ellipse(Rect::new(10.0, 10.0, 40.0, 20.0))
    });
    assert_eq!(ellipse.extent(), (9..51, 9..31));
}

#[test]
fn a_paths_spare_pixel_goes_towards_greater_coordinates() {
    let canvas =
        Canvas::new(|dc| dc.set_line(LineStyle::new(3.0)).polyline([(5.0, 0.0), (5.0, 9.0)]));
    assert_eq!(canvas.row(4, 9), "....###..");
}

#[test]
fn a_six_pixel_line_round_the_window_shows_three() {
    let canvas = Canvas::new(|dc| {
        dc.transform(Matrix::translate(70.0, 9.0)).set_line(LineStyle::new(6.0)).fill_window()
    });
    let row = [2, 3, 296, 297].map(|x| canvas.at(x, 150));
    assert_eq!(row, [Color::BLACK, Color::WHITE, Color::WHITE, Color::BLACK]);
}

#[test]
fn a_pixel_is_one_pixel_of_the_device() {
    let canvas = Canvas::at_scale(2.0, |dc| dc.set_color(RED).pixel((3.9, 4.0)));
    assert_eq!((canvas.extent(), canvas.at(7, 8)), ((7..8, 8..9), RED));
}

#[test]
fn clips_narrow_and_a_turned_one_becomes_its_upright_box() {
    let all = Rect::new(-999.0, -999.0, 1998.0, 1998.0);
    let (first, second) = (Rect::new(0.0, 0.0, 20.0, 20.0), Rect::new(10.0, 5.0, 50.0, 50.0));
    assert_eq!(
        Canvas::new(|dc| dc.clip_to(first).clip_to(second).fill_box(all, 0.0)).extent(),
        (10..20, 5..20)
    );
    let apart = Rect::new(90.0, 90.0, 5.0, 5.0);
    assert_eq!(
        Canvas::new(|dc| dc.clip_to(first).clip_to(apart).clip_to(all).fill_box(all, 0.0)).weight(),
        0.0
    );
    let matrix = Matrix::rotate(45.0).then(Matrix::translate(50.0, 50.0));
    let turned = Canvas::new(|dc| dc.transform(matrix).clip_to(first).fill_box(all, 0.0));
    assert_eq!((turned.extent(), turned.weight()), ((36..64, 50..78), 28.0 * 28.0));
}
