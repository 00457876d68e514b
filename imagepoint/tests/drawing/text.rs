//! Font matching, synthesis, metrics and the setting of text.

use quire_imagepoint::text::{Aspect, Direction, FontGroup, TextAlign, Underline};
use quire_imagepoint::*;

use crate::canvas::*;

fn dejavu(size: f64) -> Font {
    Font::new(size).with_family("DejaVu Sans")
}

fn written(font: Font, style: TextStyle, text: &str) -> Canvas {
    Canvas::new(|dc| dc.set_font(font).set_text_style(style).text((20.0, 100.0), text))
}

#[test]
fn an_installed_family_wins_and_otherwise_the_group_decides() {
    let serif = Font::new(12.0).with_group(FontGroup::Transitional);
    assert_eq!(FONTS.matched(&serif.clone().with_family("Inter")).family, "Inter");
    assert_eq!(FONTS.matched(&serif.with_family("No Such Family")).group, FontGroup::Transitional);
    assert_ne!(
        FONTS.matched(&Font::new(12.0).with_group(FontGroup::Venetian)).group,
        FontGroup::SansSerif
    );
    assert!(FONTS.matched(&Font::new(12.0).with_monospaced(true)).monospaced);
    assert_eq!(FONTS.matched(&dejavu(12.0).with_weight(900)).weight, 700);
}

#[test]
fn the_system_and_input_families_can_be_chosen() {
    let (plain, input) = (Font::default(), Font::default().with_group(FontGroup::UserInput));
    let fonts = FONTS.with_user_input_family("DejaVu Sans Mono").with_system_family("DejaVu Serif");
    assert_eq!(
        [&plain, &input].map(|font| fonts.matched(font).family),
        ["DejaVu Serif", "DejaVu Sans Mono"]
    );
    assert_eq!(
        fonts.measure("Quire", &plain),
        FONTS.measure("Quire", &plain.clone().with_family("DejaVu Serif"))
    );
    for family in ["", "No Such Family"] {
        assert_eq!(FONTS.with_system_family(family).matched(&input).family, "Inter");
    }
    assert!(FONTS.families().contains(&"DejaVu Serif"));
}

#[test]
fn what_a_family_lacks_is_imitated() {
    let inter = Font::new(40.0).with_family("Inter");
    let width = |font: &Font, text| FONTS.measure(text, font);
    let narrow = inter.clone().with_aspect(Aspect::Condensed);
    assert_near(width(&narrow, "minimum") / width(&inter, "minimum"), 0.82, 1e-9);
    assert_near(FONTS.metrics(&narrow).space_width, width(&narrow, " "), 1e-9);
    assert_eq!(FONTS.matched(&narrow).aspect, Aspect::Normal);

    let fixed = inter.with_monospaced(true);
    assert_near(width(&fixed, "iiii"), width(&fixed, "W->M"), 1e-9);
    assert!(FONTS.char_metrics('W', &fixed).ink.unwrap().width() <= width(&fixed, "W"));

    let weight =
        |weight| written(dejavu(40.0).with_weight(weight), TextStyle::default(), "Hill").weight();
    assert!(weight(900) > weight(700) * 1.1);
}

#[test]
fn metrics_describe_the_ink() {
    let (font, metrics) = (dejavu(100.0), FONTS.metrics(&dejavu(100.0)));
    let rows = written(font.clone(), TextStyle::default(), "x").extent().1;
    assert_near(f64::from(rows.end - 100), metrics.x_height, 1.0);
    assert!(metrics.min_y <= metrics.descender && metrics.descender < metrics.underline_position);
    assert!(metrics.underline_position < 0.0 && metrics.cap_height < metrics.max_y);
    let j = FONTS.char_metrics('j', &font).ink.unwrap();
    assert!(j.left < 0.0 && j.bottom < 0.0);
    assert_eq!(FONTS.char_metrics(' ', &font).ink, None);
}

#[test]
fn pairs_are_kerned_and_missing_letters_come_from_another_font() {
    let font = Font::new(40.0);
    assert!(
        FONTS.measure("AV", &font) < FONTS.measure("A", &font) + FONTS.measure("V", &font) - 1.0
    );
    let [alef, bet, none] =
        ["א", "ב", "\u{10fffd}"].map(|text| written(font.clone(), TextStyle::default(), text));
    assert!(alef != bet && alef != none && none.weight() > 0.0);
}

#[test]
fn the_origin_can_lie_on_four_lines() {
    let metrics = FONTS.metrics(&dejavu(40.0));
    let heights = [0.0, metrics.ascender, metrics.x_height / 2.0, metrics.descender];
    for (align, height) in
        [TextAlign::Baseline, TextAlign::Top, TextAlign::Middle, TextAlign::Bottom]
            .into_iter()
            .zip(heights)
    {
        let foot =
            written(dejavu(40.0), TextStyle::default().with_align(align), "H").extent().1.start;
        assert_near(foot.into(), 100.0 - height, 0.5);
    }
}

#[test]
fn rules_cross_spaces_and_take_their_size_from_the_font() {
    let (font, plain) = (dejavu(46.0), TextStyle::default());
    let rule = |style| written(font.clone(), style, "   ").extent();
    let (thin, thick) =
        (rule(plain.with_underline(Underline::Thin)), rule(plain.with_underline(Underline::Thick)));
    assert_near(thin.0.len() as f64, FONTS.measure("   ", &font), 0.5);
    assert_eq!((thin.1.len(), thick.1.len()), (2, 4));
    assert!(thin.1.end <= 100 && rule(plain.with_strikeout(true)).1.start > 108);
}

#[test]
fn spacing_comes_between_characters_and_runs_join_up() {
    let (font, style) = (
        Font::new(20.0).with_family("DejaVu Sans Mono"),
        TextStyle::default().with_spacing(3.0, -5.0),
    );
    let extent = FONTS.extent("ab cd", &font, &style, None);
    assert_near(extent.width, FONTS.measure("ab cd", &font) + 4.0 * 3.0 - 5.0, 1e-9);
    assert_near(extent.advance, extent.width + 3.0, 1e-9);
    let pieces = Canvas::new(|dc| {
        let next =
            dc.set_font(font.clone()).set_text_style(style).text_run((20.0, 100.0), "ab c", &FONTS);
        dc.text(next, "d")
    });
    assert!(pieces == written(font, style, "ab cd"));
}

#[test]
fn a_stop_keeps_the_whole_characters_that_fit() {
    let (font, style, text) = (dejavu(20.0), TextStyle::default(), "no e\u{301}x");
    let fit = |stop| &text[..FONTS.extent(text, &font, &style, Some(stop)).length];
    let through_accent = FONTS.extent(text, &font, &style, None).width - FONTS.measure("x", &font);
    assert_eq!(
        [-1.0, through_accent - 0.1, through_accent + 0.1, 1e9].map(fit),
        ["", "no ", "no e\u{301}", text]
    );
}

#[test]
fn control_characters_do_not_move_the_pen_off_its_line() {
    let rows = written(dejavu(20.0), TextStyle::default(), "a\nb\tc\r\u{c}\0d").extent().1;
    assert!(rows.start >= 95 && rows.end <= 120, "{rows:?}");
}

#[test]
fn mixed_directions_are_put_in_reading_order() {
    let font = Font::new(20.0).with_family("DejaVu Sans");
    let one_by_one = |pieces: &[&str]| {
        Canvas::new(|dc| {
            dc.set_font(font.clone());
            pieces.iter().fold(Point::new(20.0, 100.0), |at, piece| dc.text_run(at, piece, &FONTS));
            dc
        })
    };
    let plain = TextStyle::default();
    assert!(written(font.clone(), plain, "אב 12 ג!") == one_by_one(&["!", "ג", " 12 ", "ב", "א"]));
    assert!(written(font.clone(), plain, "x אב!") == one_by_one(&["x ", "ב", "א", "!"]));
    let backward = plain.with_direction(Direction::RightToLeft);
    assert!(written(font.clone(), backward, "x אב!") == one_by_one(&["!", "ב", "א", " x"]));
}

#[test]
fn arabic_letters_join() {
    let font = dejavu(30.0);
    assert!(FONTS.measure("ببب", &font) < FONTS.measure("ب", &font) * 2.0);
}

#[test]
fn backward_text_wraps_and_shortens_from_its_start() {
    let (font, text) = (dejavu(20.0), "אחת שתיים Quire שלוש\nend");
    let lines =
        FONTS.lines(text, &font, &TextStyle::default(), FONTS.measure("Quire שלוש", &font) + 5.0);
    let lines: Vec<_> = lines.iter().map(|line| (line.text, line.direction)).collect();
    let (backward, forward) = (Direction::RightToLeft, Direction::LeftToRight);
    assert_eq!(lines, [("אחת שתיים", backward), ("Quire שלוש", backward), ("end", forward)]);

    let arabic = "مرحبا بالعالم الجميل";
    for width in (25..140).map(f64::from) {
        let short = FONTS.shorten(arabic, &font, width);
        assert!(arabic.starts_with(short.trim_end_matches('…')));
        assert!(FONTS.measure(&short, &font) <= width, "{short} in {width}");
    }
}
