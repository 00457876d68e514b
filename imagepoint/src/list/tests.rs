use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::ink::{Pen, Sample, Stroke};
use crate::raster::{PixelRect, Placement, Raster};
use crate::text::Fonts;
use crate::{Color, DrawingContext, Image, LineStyle, Path, Pattern};

fn every_figure() -> DisplayList {
    let mut dc = DrawingContext::new();
    dc.fill(Path::circle((10.0, 10.0), 5.0)).segment(7).transform(Matrix::rotate(30.0));
    dc.set_clip(Some(Rect::new(0.0, 0.0, 40.0, 40.0))).set_line(LineStyle::round(2.0));
    dc.stroke(Path::rounded(Rect::new(1.0, 2.0, 30.0, 20.0), 4.0)).set_clip(None);
    dc.frame_box(Rect::new(3.0, 3.0, 9.0, 9.0), 2.0).text((4.0, 4.0), "Žluť").segment(3);
    let samples = [(1.0, 2.0), (20.0, 9.5), (30.0, 3.0)].map(|at| Sample::new(at.into(), 0.5));
    dc.ink(Stroke::new(Pen::new(Color::rgb(0x2456d6), 2.0), samples.to_vec())).segment(9);
    let (rect, image) =
        (Rect::new(2.0, 2.0, 30.0, 20.0), Image::from_grey(2, 1, &[0, 255]).unwrap());
    dc.segment(8).clip_to(rect).set_line(LineStyle::new(3.0).with_dashes(&[4.0, 2.0], 1.0));
    dc.set_fill_pattern(Pattern::RISING).sector(rect, (0.0, 0.0), (9.0, 0.0)).rectangle(rect);
    dc.image(&image, rect, Default::default()).set_dynamic(true).pixel((5.0, 5.0));
    dc.finish()
}

#[test]
fn a_figure_stays_small_for_dense_pages_of_ink() {
    assert!(size_of::<Figure>() <= 144, "{}", size_of::<Figure>());
}

#[test]
fn a_list_survives_its_encoding() {
    assert_eq!(DisplayList::decode(&every_figure().encode()), Ok(every_figure()));
}

#[test]
fn numbers_that_cannot_be_drawn_are_refused_by_name() {
    for (x, scale, problem) in
        [(f64::NAN, 1.0, "NaN"), (f64::INFINITY, 1.0, "too large"), (1e9, 1e9, "too far")]
    {
        let mut dc = DrawingContext::new();
        dc.transform(Matrix::scale(scale, scale)).fill_box(Rect::new(x, 0.0, 1.0, 1.0), 0.0);
        let error = DisplayList::decode(&dc.finish().encode()).unwrap_err().to_string();
        assert!(error.contains(problem), "{error}");
    }
}

#[test]
fn a_list_cut_inside_a_command_is_refused() {
    let bytes = every_figure().encode();
    let error = DisplayList::decode(&bytes[..bytes.len() - 1]).unwrap_err();
    assert_eq!(error, DisplayList::decode(&bytes[..bytes.len() - 5]).unwrap_err());
    assert!(error.to_string().contains("cut short"));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_damaged_list_is_refused_or_drawn(damage in prop::collection::vec(any::<(usize, u8)>(), 1..4)) {
        static FONTS: std::sync::LazyLock<Fonts> = std::sync::LazyLock::new(|| Fonts::system().unwrap());
        let mut bytes = every_figure().encode();
        let length = bytes.len();
        damage.into_iter().for_each(|(at, byte)| bytes[at % length] = byte);
        if let Ok(list) = DisplayList::decode(&bytes) {
            prop_assert_eq!(&DisplayList::decode(&list.encode()).unwrap(), &list);
            let area = PixelRect::new(0, 0, 48, 48);
            let placement = Placement { origin: (0.0, 48.0), scale: 1.0 };
            Raster::new(area).draw_list(&list, placement, &FONTS);
        }
    }
}
