//! The bytes are those that `docs/display-lists.md` promises to clients in other languages.

use quire_imagepoint::image::Filter;
use quire_imagepoint::text::{Aspect, Direction, FontGroup, TextAlign, Underline};
use quire_imagepoint::*;

use crate::canvas::*;

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn numbers(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn command(code: u32, fields: &[&[u8]]) -> Vec<u8> {
    let body = fields.concat();
    [words(&[code, body.len() as u32]), body].concat()
}

#[test]
fn a_list_written_from_the_manual_is_the_one_a_context_records() {
    let (red, rect) = (words(&[0xff0000ff]), numbers(&[1.0, 2.0, 4.0, 6.0]));
    let bytes = [
        b"QIPL\x01\0\0\0".to_vec(),
        command(3, &[&words(&[0, 1]), &rect, &numbers(&[0.0, 0.0])]),
        command(
            5,
            &[
                &red,
                &words(&[0xffffffff, 0, 1]),
                &[0xaa, 0x55].repeat(4),
                &numbers(&[0.0, 0.0]),
                &words(&[0, 2]),
                &numbers(&[3.0]),
                &words(&[2, 0]),
                &numbers(&[11.47, 5.0, 0.5]),
                &words(&[2]),
                &numbers(&[7.0, 8.0]),
                &words(&[1]),
                &rect,
            ],
        ),
        command(
            7,
            &[
                &red,
                &numbers(&[1.0, 2.0, 20.0]),
                &words(&[400, 1, 0, 2, 9, 1]),
                b"F",
                &words(&[3, 2, 1, 0]),
                &numbers(&[0.5, 4.0]),
                &words(&[2]),
                b"hi",
            ],
        ),
        command(11, &[&words(&[1, 1]), &[255, 0, 0, 255]]),
        command(10, &[&red, &words(&[0]), &rect, &words(&[1])]),
        command(12, &[&words(&[1])]),
        command(9, &[&red, &numbers(&[1.0, 2.0])]),
    ];
    let recorded = list(|dc| {
        let rect = Rect::new(1.0, 2.0, 3.0, 4.0);
        dc.set_color(RED).clip_to(rect).set_line_pattern(None).set_fill_pattern(Pattern::MIX_50);
        let line = LineStyle::new(3.0).with_cap(Cap::Square).with_radius(5.0);
        dc.set_line(line.with_dashes(&[7.0, 8.0], 0.5)).rectangle(rect);
        let font = Font::new(20.0).with_italic(true).with_aspect(Aspect::Extended);
        let style =
            TextStyle::default().with_align(TextAlign::Bottom).with_underline(Underline::Thin);
        dc.set_font(font.with_group(FontGroup::Script).with_family("F"));
        dc.set_text_style(style.with_direction(Direction::RightToLeft).with_spacing(0.5, 4.0));
        dc.text((1.0, 2.0), "hi").image(
            &Image::from_fn(1, 1, |_, _| BLUE).unwrap(),
            rect,
            Filter::Linear,
        );
        dc.set_dynamic(true).pixel((1.0, 2.0))
    });
    assert_eq!(DisplayList::decode(&bytes.concat()), Ok(recorded));
}
