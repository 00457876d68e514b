//! Units, matrices and the graphic state.

use quire_imagepoint::*;

use crate::canvas::*;

fn square(side: f64) -> Rect {
    Rect::new(0.0, 0.0, side, side)
}

#[test]
fn an_inch_is_an_inch_in_every_unit_on_every_device() {
    let units = [
        (Unit::Logical, 96.0),
        (Unit::Point, 72.0),
        (Unit::Twip, 1440.0),
        (Unit::Mil, 1000.0),
        (Unit::Metric, 2540.0),
    ];
    for (unit, inch) in units {
        for (scale, pixels) in [(1.0, 96), (1.25, 120), (2.0, 192)] {
            let canvas =
                Canvas::at_scale(scale, |dc| solid(dc).set_unit(unit).rectangle(square(inch)));
            assert_eq!(canvas.extent(), (0..pixels, 0..pixels), "{unit:?} at {scale}");
        }
    }
}

#[test]
fn device_layout_and_rule_units_follow_the_target() {
    let side = |unit, side| {
        Canvas::at_scale(1.5, |dc| solid(dc).set_unit(unit).rectangle(square(side))).extent().0
    };
    assert_eq!(side(Unit::Device, 7.0), 0..7);
    assert_eq!(side(Unit::Layout, 16.0), 0..45);
    assert_eq!(side(Unit::Rule, 4.0), 0..6);
}

#[test]
fn scaling_by_2_and_3_makes_an_inch_square_2_by_3_inches() {
    let canvas = Canvas::new(|dc| {
        solid(dc).set_unit(Unit::Point).transform(Matrix::scale(2.0, 3.0)).rectangle(square(72.0))
    });
    assert_eq!(canvas.extent(), (0..192, 0..288));
}

#[test]
fn world_units_divide_whichever_target_is_bound() {
    let mut dc = Dc::for_target(Target::new(Size::new(640.0, 480.0), 1.0));
    dc.set_unit(Unit::World(Size::new(100.0, 200.0)));
    assert_eq!(dc.to_window().apply(Point::new(50.0, 100.0)), Point::new(320.0, 240.0));
    assert_eq!(dc.bind(Target::page(Size::new(50.0, 50.0))).size.width, 640.0);
    assert_eq!(dc.from_window().unwrap().apply(Point::new(25.0, 25.0)), Point::new(50.0, 100.0));
    assert!(dc.target().is_printing);
}

#[test]
fn matrices_go_before_or_after_those_already_set() {
    let origin = |add: fn(&mut Dc, Matrix) -> &mut Dc| {
        let mut dc = Dc::new();
        add(dc.transform(Matrix::scale(2.0, 2.0)), Matrix::translate(5.0, 0.0));
        dc.to_window().apply(Point::default()).x
    };
    assert_eq!((origin(Dc::transform), origin(Dc::transform_after)), (10.0, 5.0));
}

#[test]
fn font_scales_multiply_and_outlast_the_matrix() {
    let mut dc = Dc::new();
    dc.set_unit(Unit::Point).set_font(Font::new(1.0)).scale_font(12.0).scale_font(9.0);
    dc.transform(Matrix::rotate(30.0)).set_matrix(Matrix::IDENTITY);
    assert_eq!((dc.em(), dc.state().unit), (Size::new(108.0, 108.0), Unit::Point));
    assert_eq!(
        dc.set_font(Font::new(18.0)).transform(Matrix::scale(2.0, 3.0)).em(),
        Size::new(36.0, 54.0)
    );
}

#[test]
fn a_saved_state_draws_alike_in_another_context() {
    let mut first = Dc::new();
    first.set_color(RED).swap_colors().transform(Matrix::rotate(10.0)).clip_to(square(9.0));
    let second = list(|dc| dc.set_state(first.state().clone()).ellipse(square(20.0)));
    assert_eq!(first.ellipse(square(20.0)).recorded(), &second);
    assert_eq!((first.state().color, first.state().background), (Color::WHITE, RED));
}

#[test]
fn an_appended_list_paints_in_key_order_under_its_matrix_and_clips() {
    let inner = list(|dc| {
        dc.segment(2).set_color(RED).fill_box(square(5.0), 0.0);
        dc.segment(1).set_color(BLUE).set_clip(Some(square(8.0))).fill_box(square(50.0), 0.0)
    });
    let mut outer = list(|dc| dc.segment(7));
    let matrix = Matrix::scale(2.0, 2.0).then(Matrix::translate(10.0, 10.0));
    outer.append(&inner, matrix, Some(Rect::new(12.0, 0.0, 99.0, 99.0)));
    assert_eq!(outer.segments().map(|(key, _)| key).collect::<Vec<_>>(), [7]);
    let canvas = Canvas::new(|dc| dc.list(&outer));
    assert_eq!(canvas.extent(), (12..26, 10..26));
    assert_eq!((canvas.at(19, 19), canvas.at(20, 20)), (RED, BLUE));
}
