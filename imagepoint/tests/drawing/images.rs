//! Sampled and cached images, bitmaps and off-screen devices.

use quire_imagepoint::image::{Bitmap, Filter, ImageDevice, ImageError, Polarity};
use quire_imagepoint::*;

use crate::canvas::*;
use crate::sheet::sunset;

/// Red and blue above, black and white below.
fn quarters() -> Image {
    Image::from_fn(2, 2, |x, y| [RED, BLUE, Color::BLACK, Color::WHITE][(y * 2 + x) as usize])
        .unwrap()
}

#[test]
fn an_image_fills_its_rectangle_and_turns_with_the_matrix() {
    let drawn = |matrix| {
        Canvas::new(|dc| {
            dc.transform(matrix).set_dynamic(true).image(
                &quarters(),
                Rect::new(0.0, 0.0, 20.0, 10.0),
                Filter::Nearest,
            )
        })
    };
    let upright = drawn(Matrix::IDENTITY);
    assert_eq!(
        (upright.extent(), upright.at(9, 5), upright.at(10, 4)),
        ((0..20, 0..10), RED, Color::WHITE)
    );
    let turned = drawn(Matrix::rotate(90.0).then(Matrix::translate(10.0, 0.0)));
    assert_eq!((turned.extent(), turned.at(0, 0), turned.at(0, 19)), ((0..10, 0..20), RED, BLUE));
}

#[test]
fn only_the_best_filter_keeps_the_tone_of_fine_lines() {
    let lines =
        Image::from_fn(512, 512, |x, _| if x % 8 == 0 { Color::BLACK } else { Color::WHITE })
            .unwrap();
    let tone = |filter| lines.resized(16, 16, filter).unwrap().color(8, 8).unwrap().to_rgba() >> 24;
    assert_eq!([Filter::Nearest, Filter::Linear].map(tone), [0, 128]);
    assert_near(tone(Filter::Best).into(), 255.0 * 7.0 / 8.0, 1.0);
}

#[test]
fn a_mask_paints_in_the_two_colours() {
    let mask = Image::from_grey(2, 1, &[127, 128]).unwrap();
    for (polarity, colors) in
        [(Polarity::Light, [Color::CLEAR, RED]), (Polarity::Dark, [RED, Color::CLEAR])]
    {
        let canvas = Canvas::new(|dc| {
            dc.set_color(RED).set_background(Color::CLEAR).image_mask(
                &mask,
                Rect::new(0.0, 0.0, 2.0, 1.0),
                polarity,
            )
        });
        assert_eq!([canvas.at(0, 0), canvas.at(1, 0)], colors);
    }
}

#[test]
fn a_cached_image_is_copied_unscaled_by_its_hot_spot() {
    let canvas = Canvas::at_scale(1.5, |dc| {
        dc.transform(Matrix::scale(2.0, 2.0));
        let cached =
            dc.cache_image(&quarters(), Size::new(4.0, 4.0), (1.0, 2.0), Filter::Nearest).unwrap();
        let mask = Image::from_fn(12, 12, |x, _| if x == 5 { Color::BLACK } else { Color::WHITE })
            .unwrap();
        dc.set_matrix(Matrix::scale(10.0, 10.0))
            .copy_image(&cached.masked(&mask).unwrap(), (2.0, 2.0))
    });
    assert_eq!(canvas.extent(), (27..39, 24..36));
    assert_eq!([31, 32, 33].map(|x| canvas.at(x, 30)), [RED, Color::CLEAR, BLUE]);
}

#[test]
fn an_off_screen_device_is_white_and_copies_exactly() {
    let mut device = ImageDevice::new(Size::new(40.0, 40.0), 1.25).unwrap();
    device.draw(
        &list(|dc| {
            dc.image(&sunset(), Rect::new(8.0, 8.0, 32.0, 32.0), Filter::Best)
                .set_color(RED)
                .pixel((4.0, 0.0))
        }),
        &FONTS,
    );
    let pixels = [(4.0, 0.0), (0.0, 4.0), (40.0, 0.0), (f64::NAN, 0.0)].map(|at| device.pixel(at));
    assert_eq!(pixels, [Some(RED), Some(Color::WHITE), None, None]);

    let copy = device.copy(Some(Rect::new(8.0, 8.0, 99.0, 99.0))).unwrap();
    let canvas = Canvas::at_scale(1.25, |dc| dc.copy_image(&copy, (101.0, 0.0)));
    assert_eq!(canvas.extent(), (126..166, 0..40));
    assert!(
        canvas.painted().all(|(x, y)| Some(canvas.at(x, y))
            == device.to_image().color(x as u32 - 116, 39 - y as u32))
    );
    assert_eq!(device.copy(Some(Rect::new(50.0, 0.0, 9.0, 9.0))), None);
}

#[test]
fn a_bitmap_is_edited_without_disturbing_what_was_drawn_from_it() {
    let original = quarters();
    let mut bitmap = Bitmap::from(original.clone());
    bitmap.set(1, 0, RED);
    bitmap.set(0, 1, RED);
    bitmap.set(2, 0, RED);
    let changes = bitmap.take_changes();
    assert_eq!(
        (changes.samples, changes.whole, changes.mask),
        (Some([(0, 0), (1, 1)]), false, false)
    );
    assert_eq!(original, quarters());

    bitmap.set_mask(0, 0, false);
    bitmap.fill(Color::WHITE);
    bitmap.invert();
    bitmap.lighten();
    bitmap.resize(4, 4, Filter::Best).unwrap();
    assert_eq!(
        [1, 2].map(|x| bitmap.to_image().color(x, 0).unwrap()),
        [Color::CLEAR, Color::rgb(0x404040)]
    );
    assert!(matches!(bitmap.take_changes(), changes if changes.whole && changes.mask));
}

#[test]
fn an_image_drawn_many_times_travels_once() {
    let image = sunset();
    let drawing = list(|dc| {
        (0..50).fold(dc, |dc, key| {
            dc.segment(key).image(&image, Rect::new(0.0, 0.0, 9.0, 9.0), Filter::Best)
        })
    });
    let again = DisplayList::decode(&drawing.encode()).unwrap().encode();
    assert!(again.len() < 256 * 256 * 4 + 4000, "{}", again.len());
}

#[test]
fn impossible_sizes_are_refused() {
    for (width, height) in [(0, 5), (40_000, 1), (9000, 9000), (u32::MAX, u32::MAX)] {
        assert!(matches!(Image::from_fn(width, height, |_, _| RED), Err(ImageError::Size(..))));
    }
    assert!(matches!(Image::from_rgba(2, 2, &[0; 15]), Err(ImageError::Mismatch)));
    assert!(ImageDevice::new(Size::new(f64::NAN, 1e99), 1.0).is_err());
    assert!(
        Dc::new().cache_image(&quarters(), Size::new(1e12, 9.0), (0.0, 0.0), Filter::Best).is_err()
    );
}
