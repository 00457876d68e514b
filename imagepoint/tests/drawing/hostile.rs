//! Lists that no sensible client sends end in a named error or in bounded work.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use quire_imagepoint::image::Filter;
use quire_imagepoint::raster::{PixelRect, Placement, Raster};
use quire_imagepoint::*;

use crate::canvas::*;

const VIEW: Rect = Rect { left: 0.0, bottom: 0.0, right: 64.0, top: 64.0 };

fn refusal(bytes: &[u8]) -> String {
    DisplayList::decode(bytes).unwrap_err().to_string()
}

fn command(code: u32, words: &[u32]) -> Vec<u8> {
    let words = [&[1, code, words.len() as u32 * 4], words].concat();
    b"QIPL".iter().copied().chain(words.iter().flat_map(|word| word.to_le_bytes())).collect()
}

fn draw_on_every_device(list: &DisplayList) {
    Raster::new(PixelRect::new(0, 0, 80, 80)).draw_list(
        list,
        Placement::showing(VIEW, 1.25),
        &FONTS,
    );
    svg::document(list, VIEW);
    pdf_of(&[(list, VIEW)]);
    list.hit_test(VIEW, &FONTS);
    list.exact_bounds(&FONTS);
}

#[test]
fn each_limit_has_its_name() {
    let long_path = list(|dc| dc.polyline((0..100_001).map(|i| (f64::from(i), 0.0))));
    let backward_dash =
        list(|dc| dc.set_line(LineStyle::new(1.0).with_dashes(&[-1.0], 0.0)).rectangle(VIEW));
    let refusals = [
        (long_path.encode(), "100,000 steps"),
        (backward_dash.encode(), "negative"),
        (list(|dc| dc.text((0.0, 0.0), &"a".repeat(65_537))).encode(), "too long"),
        (list(|dc| dc.set_font(Font::new(4e9)).text((0.0, 0.0), "a")).encode(), "too far"),
        (list(|dc| dc.ellipse(Rect::new(f64::NAN, 0.0, 1.0, 1.0))).encode(), "NaN"),
        (command(11, &[u32::MAX, u32::MAX]), "too large"),
        (command(11, &[8000, 8000, 0]), "cut short"),
        (command(10, &[0, 0]), "no samples"),
    ];
    for (bytes, name) in refusals {
        assert!(refusal(&bytes).contains(name), "{}", refusal(&bytes));
    }
}

#[test]
fn dashes_too_fine_to_see_make_a_solid_line() {
    let line = LineStyle::new(2.0).with_dashes(&[1e-9], 0.0);
    let drawing = list(|dc| dc.set_line(line).polyline([(-4e9, 9.0), (4e9, 9.0)]));
    assert_eq!(Canvas::new(|dc| dc.list(&drawing)).weight(), 600.0);
    assert!(!svg::document(&drawing, VIEW).contains("dasharray"));
}

#[test]
fn a_line_that_crosses_itself_millions_of_times_is_drawn() {
    let zigzag = (0..20_000).map(|i| (f64::from(i * 7919 % 101), f64::from(i % 2 * 50)));
    let canvas = Canvas::new(|dc| dc.set_line(LineStyle::round(2.0)).polyline(zigzag));
    assert_eq!((canvas.at(50, 25), canvas.extent()), (Color::BLACK, (0..101, 0..51)));
}

#[test]
fn huge_figures_are_still_right_where_they_show() {
    let triangle =
        Canvas::new(|dc| dc.fill(Path::through([(-4e9, -4e9), (4e9, -4e9), (4e9, 4e9)])));
    assert_near(triangle.weight(), 45_000.0, 50.0);
    let circle = Canvas::new(|dc| solid(dc).ellipse(Rect::new(100.0, -1e9, 2e9, 2e9)));
    assert_near(circle.weight(), 60_000.0, 300.0);
    let stem = Canvas::new(|dc| dc.set_font(Font::new(1e8)).text((-1.2e7, -3e7), "l"));
    assert_eq!(stem.weight(), 90_000.0);
}

fn extreme() -> impl Strategy<Value = f64> {
    let sizes = vec![0.0, 1e-300, 1e-9, 0.3, 1.0, 1e3, 4e4, 1e7, 2e9, f64::NAN, f64::INFINITY];
    let signed = (prop::sample::select(sizes), any::<bool>())
        .prop_map(|(size, minus)| if minus { -size } else { size });
    prop_oneof![3 => 0.0..64.0, 1 => signed]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn extreme_numbers_upset_no_device(kind in 0..9, style in 0..3_usize, n in prop::array::uniform16(extreme())) {
        let drawing = list(|dc| {
            let matrices = [Matrix::IDENTITY, Matrix::scale(n[12], n[13]), Matrix([n[12], 0.5, n[13], 1.0, n[14], 0.0])];
            let line = LineStyle::new(n[8].abs()).with_radius(n[9].abs());
            let line = line.with_cap([Cap::Butt, Cap::Round, Cap::Square][style]).with_join([Join::Round, Join::Bevel, Join::Mitre][style]);
            dc.set_line(if n[15] < 32.0 { line } else { line.with_dashes(&[n[10].abs(), n[11].abs()], n[9]) });
            dc.transform(matrices[style]).align_patterns(Some(Point::new(n[10], n[11]))).set_fill_pattern(Pattern::GRID);
            let (rect, points) = (Rect::new(n[0], n[1], n[2], n[3]), [0, 2, 4, 6].map(|i| (n[i], n[i + 1])));
            let spaced = TextStyle::default().with_spacing(n[5], n[6]).with_strikeout(true);
            match kind {
                0 => dc.polygon(points),
                1 => dc.bezier(points),
                2 => dc.sector(rect, points[2], points[3]),
                3 => dc.rectangle(rect),
                4 => dc.frame_box(rect, n[4]),
                5 => dc.image(&Image::from_grey(5, 3, &[9; 15]).unwrap(), rect, Filter::Best),
                6 => dc.set_font(dejavu_black(n[4].abs())).set_text_style(spaced).text(points[0], "a א\u{301}"),
                7 => dc.clip_to(rect).pixel(points[2]).fill_box(VIEW, 0.0),
                _ => dc.stroke(Path::ellipse(rect)),
            }
        });
        draw_on_every_device(&drawing);
        if let Ok(decoded) = DisplayList::decode(&drawing.encode()) {
            prop_assert_eq!(decoded, drawing);
        }
    }

    #[test]
    fn any_text_is_wrapped_without_loss(text in "[a1 (\n\tאبّ\u{200d}\u{202b}\u{202e}\u{2067}\u{2069}\u{2029}\u{1c}é😀]{0,12}", width in 0.0..60.0) {
        let visible = |text: &str| text.replace(char::is_whitespace, "");
        prop_assert_eq!(visible(&FONTS.wrap(&text, &Font::default(), width).concat()), visible(&text));
        prop_assert!(text.starts_with(FONTS.shorten(&text, &Font::default(), width).trim_end_matches('…')));
    }
}

/// Bolder than any installed face, so that it is drawn from thickened outlines.
fn dejavu_black(size: f64) -> Font {
    Font::new(size).with_family("DejaVu Sans").with_weight(900)
}
