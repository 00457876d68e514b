use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::ink::{Pen, Sample, Stroke};
use crate::{DrawingContext, FillRule, Font, Matrix, Rect};

static FONTS: LazyLock<Fonts> = LazyLock::new(|| Fonts::system().unwrap());
const AREA: PixelRect = PixelRect::new(0, 0, 160, 160);

fn placement(scale: f64) -> Placement {
    Placement { origin: (0.0, 160.0), scale }
}

fn drawn(scale: f64, draw: impl FnOnce(&mut DrawingContext) -> &mut DrawingContext) -> Raster {
    let (mut dc, mut raster) = (DrawingContext::new(), Raster::new(AREA));
    draw(&mut dc);
    raster.draw_list(&dc.finish(), placement(scale), &FONTS);
    raster
}

/// The painted area, in pixels.
fn weight(raster: &Raster) -> f64 {
    raster.pixels().iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum()
}

fn level_stroke(pressure: f64) -> Stroke {
    let samples = (0..=20).map(|i| Sample::new((10.0 + f64::from(i) * 5.0, 40.3).into(), pressure));
    Stroke::new(Pen::new(Color::BLACK, 2.0), samples.collect())
}

#[test]
fn the_origin_is_at_the_lower_left_and_pixels_are_bgra() {
    let raster = drawn(1.0, |dc| {
        dc.set_color(Color::rgb(0xff8000)).fill_box(Rect::new(0.0, 0.0, 1.0, 1.0), 0.0)
    });
    assert_eq!(raster.pixels()[159 * 160], [0x00, 0x80, 0xff, 0xff]);
    assert_eq!(weight(&raster), 1.0);
}

#[test]
fn neighbouring_boxes_neither_overlap_nor_part_at_a_fractional_scale() {
    let raster = drawn(1.5, |dc| {
        dc.set_color(Color::rgba(0x00000080));
        (0..10).fold(dc, |dc, i| dc.fill_box(Rect::new(f64::from(i) * 3.0, 0.0, 3.0, 2.0), 0.0))
    });
    assert_eq!(raster.pixels()[159 * 160..][..45], [[0, 0, 0, 0x80]; 45]);
}

#[test]
fn a_frame_lies_inside_its_box() {
    assert_eq!(weight(&drawn(1.0, |dc| dc.frame_box(Rect::new(5.0, 5.0, 10.0, 10.0), 0.0))), 36.0);
}

#[test]
fn pressure_sets_the_width_and_a_light_hand_still_shows() {
    for (pressure, width) in [(0.0, 0.9), (0.5, 2.0), (1.0, 3.1)] {
        let measured = weight(&drawn(1.0, |dc| dc.ink(level_stroke(pressure)))) / 100.0;
        assert!((measured - width).abs() < 0.12, "{measured} at pressure {pressure}");
    }
}

#[test]
fn sparse_samples_keep_their_corner() {
    let samples =
        [(10.0, 150.0), (80.0, 10.0), (150.0, 150.0)].map(|at| Sample::new(at.into(), 0.5));
    let raster =
        drawn(1.0, |dc| dc.ink(Stroke::new(Pen::new(Color::BLACK, 2.0), samples.to_vec())));
    let lowest_row = raster.pixels().iter().rposition(|pixel| pixel[3] > 128).unwrap() / 160;
    assert!((144..=151).contains(&lowest_row), "{lowest_row}");
}

#[test]
fn turned_text_has_the_weight_of_upright_text() {
    let text = |degrees| {
        weight(&drawn(1.0, |dc| {
            dc.transform(Matrix::translate(40.0, 20.0)).transform(Matrix::rotate(degrees));
            dc.set_font(Font::new(24.0)).text((0.0, 0.0), "Quire")
        }))
    };
    assert!(text(0.0) > 100.0);
    assert!((text(90.0) / text(0.0) - 1.0).abs() < 0.05, "{} {}", text(0.0), text(90.0));
}

fn any_stroke() -> impl Strategy<Value = Stroke> {
    let step = (-9.0..9.0, -9.0..9.0, 0.0..1.0, prop_oneof![9 => Just(1.0), 1 => Just(6.0)]);
    (prop::collection::vec(step, 1..40), 1.0..6.0, any::<u32>()).prop_map(
        |(steps, width, color)| {
            let mut at = crate::Point::new(45.0, 45.0);
            let samples =
                steps.into_iter().map(|(x, y, pressure, stride): (f64, f64, f64, f64)| {
                    at = at + crate::Point::new(x, y) * stride;
                    Sample::new(at, 0.4 + pressure / 5.0)
                });
            Stroke::new(Pen::new(Color::rgba(color | 0x80), width), samples.collect())
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(2), ..Default::default() })]

    #[test]
    fn live_ink_equals_the_finished_stroke(stroke in any_stroke(), scale in prop::sample::select(vec![1.0, 1.25, 2.0])) {
        let mut live = LiveInk::new(stroke.pen, placement(scale), AREA);
        let mut screen = Raster::new(AREA);
        for sample in &stroke.samples {
            live.extend(&[*sample]);
            for tile in live.tiles() {
                let (damage, raster) = (tile.take_damage(), tile.raster());
                for y in damage.rows() {
                    screen.row(damage, y).copy_from_slice(&raster.pixels()[raster.area().span(damage, y)]);
                }
            }
        }
        prop_assert!(screen == drawn(scale, |dc| dc.ink(stroke.clone())));
    }

    #[test]
    fn the_vector_outline_covers_the_same_pixels(mut stroke in any_stroke()) {
        stroke.pen.color = Color::BLACK;
        let ink = drawn(2.0, |dc| dc.ink(stroke.clone()));
        let outline = drawn(2.0, |dc| dc.set_fill_rule(FillRule::Winding).fill(stroke.outline()));
        let differences = ink.pixels().iter().zip(outline.pixels()).map(|(a, b)| a[3].abs_diff(b[3]));
        prop_assert!(differences.max() < Some(160));
    }
}

#[test]
fn runs_fill_their_area_exactly_however_many_pixels_they_hold() {
    let area = PixelRect::new(0, 0, 10, 5);
    for lengths in [&[3, 0, 17, 1][..], &[16, 34], &[49, 300, 2], &[]] {
        let runs = (1..).zip(lengths).map(|(shade, times)| ([shade; 4], *times));
        let mut plain = Vec::from_iter(runs.clone().flat_map(|(pixel, times)| vec![pixel; times]));
        plain.resize(50, [0; 4]);
        assert_eq!(Raster::of_runs(area, runs).pixels(), plain);
    }
}
