//! Figures, lines, patterns and dynamic drawing.

use std::f64::consts::PI;

use quire_imagepoint::*;

use crate::canvas::*;
use crate::sheet::Sheet;

const OVAL: Rect = Rect { left: 20.0, bottom: 20.0, right: 220.0, top: 120.0 };

#[test]
fn ovals_have_their_areas_and_sweep_anticlockwise() {
    let (east, north, whole) = ((999.0, 70.0), (120.0, 71.0), PI * 100.0 * 50.0);
    assert_near(Canvas::new(|dc| solid(dc).ellipse(OVAL)).weight(), whole, 30.0);
    assert_near(Canvas::new(|dc| solid(dc).sector(OVAL, north, east)).weight(), whole * 0.75, 30.0);
    assert_near(
        Canvas::new(|dc| solid(dc).chord(OVAL, east, north)).weight(),
        whole / 4.0 - 2500.0,
        15.0,
    );
    assert_eq!(Canvas::new(|dc| solid(dc).sector(OVAL, east, north)).extent(), (120..220, 70..120));
    let end = Path::arc(OVAL, (130.0, 80.0), north).steps()[0];
    assert!(matches!(end, PathStep::Move(at) if (at.x - 120.0 - (at.y - 70.0)).abs() < 1e-9));
}

#[test]
fn open_figures_are_never_filled() {
    let canvas = Canvas::new(|dc| {
        solid(dc).arc(OVAL, (0.0, 0.0), (0.0, 99.0)).polyline([
            (0.0, 0.0),
            (50.0, 0.0),
            (0.0, 50.0),
        ]);
        dc.bezier([(0.0, 0.0), (50.0, 0.0), (50.0, 50.0), (0.0, 50.0)])
            .set_line(LineStyle::round(9.0));
        dc.polyline([(9.0, 9.0)])
    });
    assert_eq!(canvas.weight(), 0.0);
}

#[test]
fn the_fill_rule_decides_the_middle_of_a_star() {
    let star = [(12.0, 14.0), (30.0, 70.0), (48.0, 14.0), (1.0, 49.0), (59.0, 49.0)];
    let middle = |rule| Canvas::new(|dc| solid(dc).set_fill_rule(rule).polygon(star)).at(30, 40);
    assert_eq!([FillRule::EvenOdd, FillRule::Winding].map(middle), [Color::CLEAR, Color::BLACK]);
}

#[test]
fn fill_and_outline_share_no_pixel() {
    let half = RED.with_alpha(128);
    let canvas = Canvas::new(|dc| {
        dc.set_color(half).set_background(half).set_line(LineStyle::new(9.0)).ellipse(OVAL)
    });
    assert!(canvas.painted().all(|(x, y)| canvas.at(x, y).alpha() <= 129));
    assert!((18..222).all(|x| canvas.at(x, 70).alpha() >= 127), "there is no seam either");

    let rect = Rect::new(4.0, 4.0, 10.0, 10.0);
    let bandless =
        Canvas::new(|dc| dc.set_line(LineStyle::new(4.0)).set_line_pattern(None).rectangle(rect));
    assert_eq!(bandless.row(9, 16), "......######....");
}

#[test]
fn caps_add_half_a_width_at_each_end() {
    for (cap, area) in [(Cap::Butt, 800.0), (Cap::Square, 1200.0), (Cap::Round, 800.0 + PI * 100.0)]
    {
        let line = LineStyle::new(20.0).with_cap(cap);
        assert_near(
            Canvas::new(|dc| dc.set_line(line).polyline([(20.0, 20.0), (60.0, 20.0)])).weight(),
            area,
            5.0,
        );
    }
}

#[test]
fn a_mitre_is_cut_off_under_ten_degrees_or_at_its_limit() {
    let tip = |degrees: f64, line: LineStyle| {
        let rise = 100.0 * (degrees / 2.0).to_radians().tan();
        let corner = Path::through([(0.0, 50.0 - rise), (100.0, 50.0), (0.0, 50.0 + rise)]);
        Dc::new().bounds_of(&FONTS, |dc| _ = dc.set_line(line).stroke(corner)).unwrap().right
    };
    assert_near(tip(10.5, LineStyle::new(4.0)), 121.9, 0.1);
    assert!(tip(9.5, LineStyle::new(4.0)) < 101.0);
    assert!(tip(10.5, LineStyle::new(4.0).with_mitre_limit(4.0)) < 101.0);
}

fn thickness(prepare: impl FnOnce(&mut Dc) -> &mut Dc) -> f64 {
    let canvas = Canvas::new(|dc| {
        let ends = [(0.0, 50.0), (300.0, 50.0)].map(Point::from);
        let back = prepare(dc).from_window().unwrap();
        dc.polyline(ends.map(|end| back.apply(end)))
    });
    canvas.weight() / 300.0
}

#[test]
fn lines_scale_by_the_mean_unless_held() {
    let (line, stretch) = (|| LineStyle::new(4.0), Matrix::scale(2.0, 1.0));
    assert_eq!(thickness(|dc| dc.set_line(line()).transform(stretch)), 6.0);
    assert_eq!(
        thickness(|dc| dc
            .set_line(line())
            .hold_line(true)
            .transform(stretch)
            .set_unit(Unit::Point)),
        4.0
    );
    assert_eq!(
        thickness(|dc| dc.set_line(line()).hold_line(true).transform(stretch).hold_line(false)),
        6.0
    );
}

#[test]
fn a_hairline_shows_only_while_detail_is_held() {
    assert_eq!(thickness(|dc| dc.set_line(LineStyle::new(0.01))), 1.0);
    assert_eq!(thickness(|dc| dc.set_line(LineStyle::new(0.49)).hold_detail(false)), 0.0);
    assert_eq!(thickness(|dc| dc.set_line(LineStyle::new(0.5)).hold_detail(false)), 1.0);
}

#[test]
fn dashes_keep_their_phase_however_far_back_the_line_starts() {
    let row = |start: f64, dashes: &[f64], offset| {
        let line = LineStyle::new(1.0).with_dashes(dashes, offset);
        Canvas::new(|dc| dc.set_line(line).polyline([(start, 5.0), (4.0, 5.0), (1e9, 5.0)]))
            .row(5, 12)
    };
    assert_eq!(row(0.0, &[3.0, 2.0], 0.0), "###..###..##");
    assert_eq!(row(0.0, &[3.0, 2.0], 1.0), "##..###..###");
    assert_eq!(row(0.0, &[2.0], 0.0), "##..##..##..");
    assert_eq!(row(-1e9, &[3.0, 2.0], 0.0), "###..###..##");
}

#[test]
fn patterns_tile_from_the_origin_or_the_anchor() {
    let row = |x: f64, prepare: fn(&mut Dc) -> &mut Dc| {
        let canvas = Canvas::new(|dc| {
            solid(dc).set_fill_pattern(Pattern::GRID).set_background(Color::CLEAR);
            prepare(dc).rectangle(Rect::new(x, 0.0, 20.0, 20.0))
        });
        canvas.row(3, 12)
    };
    assert_eq!(row(0.0, |dc| dc), "#.......#...");
    assert_eq!(row(2.0, |dc| dc), "........#...");
    assert_eq!(row(0.0, |dc| dc.transform(Matrix::translate(2.0, 0.0))), "..#.......#.");
    assert_eq!(row(0.0, |dc| dc.align_patterns(Some(Point::new(3.0, 0.0)))), "...#.......#");
    let mix = Canvas::new(|dc| {
        solid(dc).set_fill_pattern(Pattern::MIX_75).set_background(Color::CLEAR).rectangle(OVAL)
    });
    assert_eq!(mix.weight(), 15_000.0);
}

#[test]
fn dynamic_drawing_shows_on_every_tone_and_undoes_itself() {
    let ramp =
        Image::from_fn(256, 2, |x, y| Color::rgb(x * 0x010101).with_alpha([255, 99][y as usize]))
            .unwrap();
    let rect = Rect::new(0.0, 0.0, 256.0, 200.0);
    let drawn = |times, figures: &DisplayList| {
        Canvas::new(|dc| {
            (0..times).fold(dc.image(&ramp, rect, image::Filter::Nearest), |dc, _| {
                dc.set_dynamic(true).list(figures)
            })
        })
    };
    let line = list(|dc| dc.polyline([(0.0, 150.0), (256.0, 150.0)]));
    let (before, once) = (drawn(0, &line), drawn(1, &line));
    let red = |canvas: &Canvas, x| (canvas.at(x, 150).to_rgba() >> 24) as u8;
    assert!((0..256).all(|x| red(&before, x).abs_diff(red(&once, x)) >= 64));

    let figures = Sheet::new(&crate::sheet::FIGURES[..16], 1.0).list;
    assert!(drawn(1, &figures) != before && drawn(2, &figures) == before);
}
