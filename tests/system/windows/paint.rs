use quire_sdk::imagepoint::image::ImageDevice;
use quire_sdk::imagepoint::text::Fonts;
use quire_sdk::imagepoint::{DrawingContext, Path, Rect, Size};

use super::*;

#[test]
fn a_tall_window_is_asked_for_only_what_comes_into_view() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Rows");
    app.run(|app| {
        let view = app.add(&app.page, 1).scrolling(&[Axis::Y]).bounds(Bounds::new(0, 0, 100, 160));
        app.add(&view, 2).height(128_000).origin(Origin::UpperLeft).on_repaint(|app, dc, rect| {
            app.note((rect.y, rect.height));
            dc.set_color(RED).fill_box(Rect::new(0.0, -1e6, 10.0, 2e6), 0.0);
        });
    });
    app.run(|app| _ = app.find(1).scroll_by(0, 1));
    app.run(|app| _ = app.find(1).scroll_to(0, 0));
    app.run(|app| _ = app.find(2).reveal(Bounds::new(0, -128_000, 1, 1), None));
    app.run(|app| _ = app.find(2).dirty(Bounds::new(0, -127_950, 5, 5), true));
    assert_eq!(app.notes(), ["(-160, 160)", "(-176, 16)", "(-128000, 160)", "(-127950, 5)"]);
    assert_eq!(red(&desktop), 1600);
}

#[test]
fn a_drawing_is_copied_erased_and_kept_off_a_guest() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Copy");
    app.run(|app| {
        let mut dc = DrawingContext::new();
        dc.set_color(RED).fill_box(Rect::new(0.0, 0.0, 40.0, 40.0), 0.0);
        app.page.draw(&dc.finish()).copy_rect(
            Bounds::new(20, 20, 50, 50),
            (200, 200),
            CopyFlags::empty(),
        );
        app.page.erase(Bounds::new(0, 0, 40, 10)).style(Style::OverChildren, true);
        app.add(&app.page, 1).bounds(Bounds::new(0, 30, 10, 10)).background(Color::WHITE);
    });
    assert_eq!(red(&desktop), 1200 + 400);
    let _guest = app.guest(1);
    assert_eq!(red(&desktop), 1100 + 400);
}

#[test]
fn windows_that_were_never_on_screen_are_recorded_for_an_image_device() {
    let desktop = patient_desktop();
    let app = Remote::page(&desktop, "Recording");
    app.run(|app| {
        let row = app.session.window("row").row(0);
        app.add(&row, 1).weight(3).height(20);
        app.add(&row, 2).weight(1).background(RED);
        row.record((80, 0), |app, recording| {
            let mut device = ImageDevice::new(Size::new(80.0, 20.0), 2.0).unwrap();
            device.draw(&recording.list, &Fonts::system().unwrap());
            app.note((recording.size, [59.0, 61.0].map(|x| device.pixel((x, 10.0)) == Some(RED))));
        });
    });
    assert_eq!(app.notes(), ["((80, 20), [false, true])"]);
}

#[test]
fn a_number_that_is_none_or_too_large_is_named_and_ends_only_that_app() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    for number in [f64::NAN, f64::INFINITY, 1e300] {
        let app = Remote::page(&desktop, "Numbers");
        app.run(move |app| {
            let mut dc = DrawingContext::new();
            dc.fill(Path::through([(0.0, 0.0), (number, 9.0), (9.0, 0.0)]));
            app.page.draw(&dc.finish());
        });
        eventually("the app ends", || app.thread.is_finished());
        let error = app.thread.join().unwrap().unwrap_err();
        assert!(error.contains("number"), "{error}");
    }
    desktop.ctl(&["turn", &paper]);
    desktop.drag("pen", (100.0, 300.0), (500.0, 300.0));
    assert_eq!(desktop.strokes(&paper).len(), 1);
}
