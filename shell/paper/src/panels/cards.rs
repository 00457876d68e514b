//! The cards of the option sheet.

use quire_sdk::toolkit::{Card, Field, Rows, check_box, pop_up_choice, segments, slider};
use quire_sdk::{Error, Result};

use crate::Paper;
use crate::model::{A4, Face, LETTER, POINT, Pattern, Ruling};
use crate::tools::Kit;

const MILLIMETRE: f64 = 96.0 / 25.4;
const PATTERNS: [(Pattern, &str); 7] = [
    (Pattern::Blank, "Blank"),
    (Pattern::Ruled, "Ruled"),
    (Pattern::Grid, "Grid"),
    (Pattern::Dots, "Dots"),
    (Pattern::IsometricGrid, "Isometric grid"),
    (Pattern::IsometricDots, "Isometric dots"),
    (Pattern::Staves, "Staves"),
];

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Roll,
    A4,
    Letter,
    Custom,
}

pub fn cards() -> Vec<Card<Paper>> {
    vec![Card::new("Writing", writing), Card::new("Paper", paper)]
}

fn writing(paper: &Paper, rows: &Rows<Paper>) {
    let (session, kit) = (rows.session(), paper.kit);
    let measure = |name, value: f64, step: f64, most, set: fn(&mut Kit, f64)| {
        let control = slider(session, name, (value / step).round() as i32, 2..=most);
        rows.setting(name, &control, move |paper, steps| {
            paper.adjust(|kit| set(kit, f64::from(steps) * step))
        });
    };
    measure("Width", kit.tip().width, kit.usual_width() / 10.0, 40, |kit, width| {
        kit.tip_mut().width = width
    });
    measure("Eraser size", kit.eraser_radius, 1.0, 40, |kit, radius| kit.eraser_radius = radius);
    measure("Text size", kit.text_size, 2.0 * POINT, 24, |kit, size| kit.text_size = size);
    let flag = |name, text, value: bool, set: fn(&mut Kit, bool)| {
        let control = check_box(session, text).set_value(value);
        rows.setting(name, &control, move |paper, is_on| paper.adjust(|kit| set(kit, is_on)));
    };
    flag("Shapes", "Rest the pen to make one", kit.snaps_shapes, |kit, is_on| {
        kit.snaps_shapes = is_on
    });
    flag("Scratch-out", "Scribble over ink to erase it", kit.scratches_out, |kit, is_on| {
        kit.scratches_out = is_on
    });
}

fn paper(paper: &Paper, rows: &Rows<Paper>) {
    let (session, place) = (rows.session(), paper.current_place());
    let format = match (place.face.width, place.face.height) {
        _ if place.along_roll.is_some() => Format::Roll,
        (width, height) if (width - A4.0).abs() + (height - A4.1).abs() < 2.0 => Format::A4,
        size if size == LETTER => Format::Letter,
        _ => Format::Custom,
    };
    let formats = [
        (Format::Roll, "Roll"),
        (Format::A4, "A4"),
        (Format::Letter, "Letter"),
        (Format::Custom, "Custom"),
    ];
    let format = segments(session, "Size", format, &formats);
    let sides = [("Width in mm", place.face.width), ("Height in mm", place.face.height)].map(
        |(name, side)| {
            let (field, format) = (Field::integer(session, name, 10..=5000), format.clone());
            field.text(&format!("{:.0}", side / MILLIMETRE));
            (name, field.on_edit(move |_, _| _ = format.set_value(Format::Custom).set_dirty(true)))
        },
    );
    let is_for_all = segments(session, "For", true, &[(true, "All sheets"), (false, "This sheet")]);

    let (custom, scope) = (sides.clone().map(|(_, field)| field), is_for_all.clone());
    rows.setting("Size", &format, move |paper, format| {
        let side = |index: usize| {
            custom[index].current_text().trim().parse().ok().map(|mm: f64| mm * MILLIMETRE)
        };
        let size = match format {
            Format::Roll => return paper.edit(|pad, change| pad.unroll(change)).map(drop),
            Format::A4 => A4,
            Format::Letter => LETTER,
            Format::Custom => {
                side(0).zip(side(1)).ok_or(Error::App("give a width and a height".to_owned()))?
            }
        };
        paper.resize_sheets(size, scope.value())
    });
    sides.iter().for_each(|(name, field)| _ = rows.setting(name, field, |_, _| ()));
    let scope = is_for_all.clone();
    rows.setting(
        "Ruling",
        &pop_up_choice(session, "Pattern", place.face.ruling.pattern, &PATTERNS),
        move |paper, pattern| {
            let sheets = paper.plain_sheets(scope.value());
            let rule = |face: &mut Face| face.ruling = Ruling::new(pattern);
            paper.edit(|pad, change| pad.restyle(&sheets, rule, change)).map(drop)
        },
    );
    rows.row("For", &is_for_all.window());
}

impl Paper {
    fn resize_sheets(&mut self, size: (f64, f64), is_for_all: bool) -> Result<()> {
        let mut sheets = self.plain_sheets(is_for_all);
        sheets.retain(|id| {
            self.pad.layout.place(*id).is_some_and(|place| place.along_roll.is_none())
        });
        let resized = self.edit(|pad, change| {
            if pad.outline.roll.is_endless {
                pad.cut_roll(size, change)?;
            }
            pad.resize(&sheets, size, change)
        });
        resized.map(drop)
    }

    /// Those that are not the page of a PDF or a picture.
    fn plain_sheets(&self, is_for_all: bool) -> Vec<crate::model::SheetId> {
        let places = if is_for_all {
            &self.pad.layout.places[..]
        } else {
            std::slice::from_ref(self.current_place())
        };
        places.iter().filter(|place| place.face.backdrop.is_none()).map(|place| place.id).collect()
    }
}
