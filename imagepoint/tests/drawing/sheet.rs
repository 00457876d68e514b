//! A sheet of everything that can be drawn, a panel for each.

use quire_imagepoint::image::{Filter, ImageDevice, Polarity};
use quire_imagepoint::ink::{Pen, Sample, Stroke};
use quire_imagepoint::text::{Aspect, FontGroup, TextAlign, Underline};
use quire_imagepoint::*;

use crate::canvas::{Dc, FONTS};

const INK: Color = Color::rgb(0x1f2430);
const ACCENT: Color = Color::rgb(0x2456d6);
const WASH: Color = Color::rgb(0xdbe5fb);
const AMBER: Color = Color::rgb(0xf0a020);
const PANEL: Size = Size::new(160.0, 128.0);
const COLUMNS: usize = 5;
const FRAME: Rect = Rect { left: 4.0, bottom: 4.0, right: 124.0, top: 80.0 };

pub type Panel = (&'static str, fn(&mut Dc) -> &mut Dc);

pub const FIGURES: &[Panel] = &[
    ("polyline", |dc| dc.polyline([(4., 4.), (30., 76.), (60., 20.), (90., 60.), (124., 60.)])),
    ("bezier, spline", |dc| {
        dc.bezier([(4., 44.), (40., 120.), (80., 10.), (124., 80.)]).set_color(ACCENT);
        dc.spline(
            (4., 16.),
            [[(24., 50.), (44., 30.), (64., 16.)], [(84., 2.), (104., -4.), (124., 36.)]],
        )
    }),
    ("arc", |dc| dc.arc(FRAME, (124., 80.), (64., 0.))),
    ("sector", |dc| dc.sector(FRAME, (124., 80.), (124., 4.))),
    ("chord", |dc| dc.chord(FRAME, (124., 50.), (40., 0.))),
    ("rectangle, radius", |dc| {
        dc.rectangle(Rect::new(4., 4., 52., 76.)).set_line(LineStyle::new(2.).with_radius(14.));
        dc.rectangle(Rect::new(68., 4., 56., 76.))
    }),
    ("ellipse", |dc| dc.ellipse(FRAME)),
    ("polygon: both fill rules", |dc| {
        let star = |x: f64| {
            [(12., 14.), (30., 70.), (48., 14.), (1., 49.), (59., 49.)].map(|(a, b)| (a + x, b))
        };
        dc.polygon(star(2.)).set_fill_rule(FillRule::Winding).polygon(star(68.))
    }),
    ("caps", |dc| {
        for (y, cap) in [(70., Cap::Butt), (42., Cap::Round), (14., Cap::Square)] {
            let ends = [(16., y), (112., y)];
            dc.set_color(ACCENT).set_line(LineStyle::new(16.).with_cap(cap)).polyline(ends);
            dc.set_color(Color::WHITE).set_line(LineStyle::new(2.)).polyline(ends);
        }
        dc
    }),
    ("joins", |dc| {
        for (x, join) in [(8., Join::Mitre), (52., Join::Round), (96., Join::Bevel)] {
            dc.set_line(LineStyle::new(10.).with_join(join)).polyline([
                (x, 8.),
                (x + 14., 60.),
                (x + 28., 8.),
            ]);
        }
        dc
    }),
    ("dashes", |dc| {
        dc.set_line(LineStyle::new(2.).with_dashes(&[10., 4.], 0.)).rectangle(FRAME);
        dc.set_line(LineStyle::round(4.).with_dashes(&[0., 8.], 0.)).set_color(ACCENT);
        dc.bezier([(16., 20.), (40., 100.), (90., -10.), (112., 64.)])
    }),
    ("patterns", |dc| {
        use Pattern as P;
        let all = [P::MIX_75, P::MIX_50, P::MIX_25, P::MIX_12, P::RISING, P::FALLING, P::GRID];
        dc.set_line(LineStyle::new(0.)).set_color(ACCENT);
        for (index, pattern) in (0..).zip(all) {
            let (x, y) = (f64::from(index % 4) * 32., 44. - f64::from(index / 4) * 40.);
            dc.set_fill_pattern(pattern).rectangle(Rect::new(x, y, 28., 36.));
        }
        dc.set_line(LineStyle::new(8.)).set_line_pattern(P::MIX_50).set_fill_pattern(None);
        dc.ellipse(Rect::new(100., 8., 22., 28.))
    }),
    ("alpha; no pixel twice", |dc| {
        dc.set_color(AMBER)
            .fill_box(Rect::new(0., 34., 128., 16.), 0.)
            .set_line(LineStyle::new(10.));
        dc.set_color(ACCENT.with_alpha(150)).set_background(INK.with_alpha(70));
        dc.ellipse(Rect::new(10., 10., 50., 64.))
            .set_line_pattern(None)
            .rectangle(Rect::new(70., 10., 50., 64.))
    }),
    ("clip, matrix", |dc| {
        dc.clip_to(FRAME)
            .transform(Matrix::translate(64., 42.))
            .set_background(ACCENT.with_alpha(30));
        (0..6).fold(dc, |dc, _| {
            dc.transform(Matrix::rotate(30.)).ellipse(Rect::new(-66., -14., 132., 28.))
        })
    }),
    ("dynamic", |dc| {
        dc.set_color(ACCENT).fill_box(Rect::new(4., 4., 40., 76.), 0.);
        dc.set_color(INK).fill_box(Rect::new(44., 4., 40., 76.), 0.).set_dynamic(true);
        dc.set_line(LineStyle::new(4.).with_dashes(&[8., 4.], 9.))
            .rectangle(Rect::new(20., 20., 94., 47.))
    }),
    ("boxes, pixels, ink", |dc| {
        dc.set_color(WASH).fill_box(Rect::new(4., 48., 56., 32.), Corners([0., 12., 0., 12.]));
        dc.set_color(INK).frame_box(Rect::new(68., 48., 56., 32.), 8.);
        (0..10).for_each(|i| _ = dc.pixel((78. + f64::from(i) * 4., 64.)));
        let samples = (0..=60).map(f64::from).map(|i| {
            let at = Point::new(12. + i * 1.75 + (i / 2.).cos() * 8., 20. + (i / 2.).sin() * 14.);
            Sample::new(at, 0.5 + (i / 9.).sin() / 2.)
        });
        dc.ink(Stroke::new(Pen::new(ACCENT, 2.), samples.collect()))
    }),
    ("image: nearest, best", |dc| {
        let coarse = sunset().resized(8, 8, Filter::Best).unwrap();
        dc.image(&coarse, Rect::new(0., 12., 64., 64.), Filter::Nearest);
        dc.image(&sunset(), Rect::new(68., 12., 64., 64.), Filter::Best)
    }),
    ("image, turned", |dc| {
        dc.transform(Matrix::rotate(20.).then(Matrix::translate(64., 42.)));
        dc.image(&sunset(), Rect::new(-44., -28., 88., 56.), Filter::Best)
    }),
    ("image mask", |dc| {
        let leaf = Image::from_fn(256, 256, |x, y| {
            let is_near = |corner: Point| corner.distance(Point::new(x.into(), y.into())) < 200.;
            let is_leaf = is_near(Point::new(28., 28.)) && is_near(Point::new(228., 228.));
            if is_leaf && (x < 90 || (x + y).abs_diff(256) > 5) {
                Color::BLACK
            } else {
                Color::WHITE
            }
        });
        let (leaf, square) = (leaf.unwrap(), |x| Rect::new(x, 12., 64., 64.));
        dc.set_color(ACCENT).image_mask(&leaf, square(0.), Polarity::Dark);
        dc.set_color(AMBER).set_background(Color::CLEAR).image_mask(
            &leaf,
            square(68.),
            Polarity::Light,
        )
    }),
    ("off-screen copy, stencil", |dc| {
        let mut device = ImageDevice::new(Size::new(40., 40.), dc.target().scale).unwrap();
        let mut own = device.context();
        own.set_background(AMBER).set_line(LineStyle::new(4.)).sector(
            Rect::new(3., 3., 34., 34.),
            (40., 32.),
            (40., 8.),
        );
        device.draw(&own.finish(), &FONTS);
        let copy = device.copy(None).unwrap();
        dc.copy_image(&copy, (12., 22.)).set_color(ACCENT).stencil(
            &copy,
            (72., 22.),
            Polarity::Dark,
        )
    }),
];

pub const TEXT: &[Panel] = &[
    ("weights, italic", |dc| {
        let font = Font::new(17.);
        let fonts = [
            font.clone().with_weight(300),
            font.clone(),
            font.clone().with_weight(700),
            font.with_italic(true),
        ];
        lines(dc, "Quiet paper", fonts)
    }),
    ("groups", |dc| {
        let groups = [FontGroup::SansSerif, FontGroup::Transitional, FontGroup::Typewriter];
        lines(dc, "Quiet paper", groups.map(|group| Font::new(17.).with_group(group)))
    }),
    ("synthesis", |dc| {
        let font = Font::new(16.).with_family("Inter");
        let serif = Font::new(16.).with_family("DejaVu Serif").with_weight(900);
        let [narrow, wide] =
            [Aspect::Condensed, Aspect::Extended].map(|to| font.clone().with_aspect(to));
        lines(dc, "Mild winter", [narrow, wide, font.with_monospaced(true), serif])
    }),
    ("rules, spacing", |dc| {
        let plain = TextStyle::default();
        let styles = [
            plain.with_underline(Underline::Thin),
            plain.with_underline(Underline::Thick),
            plain.with_strikeout(true),
            plain.with_spacing(3., 8.),
        ];
        (0..).zip(styles).fold(dc, |dc, (row, style)| {
            dc.set_text_style(style).text((4., 68. - f64::from(row) * 21.), "Quiet paper")
        })
    }),
    ("alignment", |dc| {
        dc.set_color(AMBER)
            .fill_box(Rect::new(0., 41., 132., 1.), 0.)
            .set_color(INK)
            .set_font(Font::new(22.));
        let all = [TextAlign::Baseline, TextAlign::Top, TextAlign::Middle, TextAlign::Bottom];
        (0..).zip(all).fold(dc, |dc, (column, align)| {
            dc.set_text_style(TextStyle::default().with_align(align))
                .text((2. + f64::from(column) * 33., 42.), "hp")
        })
    }),
    ("kerning, marks", |dc| {
        dc.set_font(Font::new(20.)).text((4., 56.), "AVATAR To");
        dc.set_font(Font::new(20.).with_family("DejaVu Serif"))
            .text((4., 20.), "office q\u{303} z\u{30c}")
    }),
    ("fallback", |dc| {
        dc.set_font(Font::new(18.)).text((4., 56.), "Ink ✎ ♞ ∮").text((4., 20.), "Բարեւ ენა")
    }),
    ("right to left", |dc| {
        dc.set_font(Font::new(17.))
            .text((4., 56.), "שלום 123 עולם")
            .text((4., 20.), "Hi مرحبا بالعالم")
    }),
    ("paragraphs", |dc| {
        let text = "Lines break between words.\nהמחברת של Quire פתוחה תמיד.";
        dc.set_font(Font::new(13.)).paragraph((4., 68.), 124., text, &FONTS);
        dc
    }),
    ("turned, stretched", |dc| {
        dc.set_font(Font::new(18.))
            .scoped(|dc| _ = dc.transform(Matrix::scale(1., 2.5)).text((72., 4.), "Quire"));
        dc.set_color(ACCENT).transform(Matrix::rotate(45.)).text((30., 2.), "Quire")
    }),
];

fn lines<'a>(dc: &'a mut Dc, text: &str, fonts: impl IntoIterator<Item = Font>) -> &'a mut Dc {
    (0..)
        .zip(fonts)
        .fold(dc, |dc, (row, font)| dc.set_font(font).text((4., 68. - f64::from(row) * 21.), text))
}

/// A picture with smooth tones and hard edges, and no symmetry.
pub fn sunset() -> Image {
    let image = Image::from_fn(256, 256, |x, y| {
        let at = Point::new(x.into(), y.into());
        match at {
            _ if at.y > 170. + (at.x / 36.).sin() * 24. => Color::rgb(0x1c3050),
            _ if at.distance(Point::new(170., 100.)) < 44. => Color::rgb(0xffe080),
            _ => Color::rgb((40 + y * 3 / 4) << 16 | (70 + y / 8) << 8 | (200 - y / 2)),
        }
    });
    image.unwrap()
}

pub struct Sheet {
    pub list: DisplayList,
    pub view: Rect,
    pub panels: Vec<(&'static str, Rect)>,
}

impl Sheet {
    pub fn new(panels: &[Panel], scale: f64) -> Self {
        let rows = panels.len().div_ceil(COLUMNS) as f64;
        let size = Size::new(COLUMNS as f64 * PANEL.width, rows * PANEL.height);
        let mut dc = Dc::for_target(Target::new(size, scale));
        dc.set_line(LineStyle::new(0.)).fill_window().set_line(LineStyle::new(2.));
        dc.set_color(INK).set_background(WASH);
        let panels = panels.iter().enumerate().map(|(index, (name, draw))| {
            let x = (index % COLUMNS) as f64 * PANEL.width;
            let y = size.height - (index / COLUMNS + 1) as f64 * PANEL.height;
            dc.scoped(|dc| {
                _ = dc
                    .set_color(Color::rgb(0x667085))
                    .set_font(Font::new(11.))
                    .text((x + 16., y + 12.), name)
            });
            dc.scoped(|dc| _ = draw(dc.transform(Matrix::translate(x + 16., y + 32.))));
            (*name, Rect::new(x, y, PANEL.width, PANEL.height))
        });
        let panels = panels.collect();
        Self { list: dc.finish(), view: Rect::new(0., 0., size.width, size.height), panels }
    }

    pub fn whole(scale: f64) -> Self {
        Self::new(&[FIGURES, TEXT].concat(), scale)
    }

    pub fn on_screen(&self, scale: f64) -> Image {
        let mut device =
            ImageDevice::new(Size::new(self.view.width(), self.view.height()), scale).unwrap();
        device.draw(&DisplayList::decode(&self.list.encode()).unwrap(), &FONTS);
        device.to_image()
    }
}
