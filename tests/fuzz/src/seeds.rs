//! First inputs, for the targets that no file in the repository suits.

use quire_protocols::document::{Embedding, Passage, ShowGuest};
use quire_protocols::handwriting::{Translate, Translator};
use quire_protocols::notebook::Create;
use quire_protocols::{Parcel, encode};
use quire_sdk::Printout;
use quire_sdk::imagepoint::image::Filter;
use quire_sdk::imagepoint::ink::{Pen, Sample, Stroke};
use quire_sdk::imagepoint::raster::{PixelRect, Raster};
use quire_sdk::imagepoint::{Color, DrawingContext, LineStyle, Matrix, Path, Rect};

/// Writes them into each target's folder in `corpus`.
pub fn write(corpus: &std::path::Path) -> anyhow::Result<()> {
    let write = |target: &str, seeds: Vec<Vec<u8>>| {
        let file = |number| corpus.join(target).join(format!("seed-{number}"));
        seeds.iter().enumerate().try_for_each(|(number, bytes)| std::fs::write(file(number), bytes))
    };
    let (corners, rect) =
        ([(5.0, 5.0), (30.0, 50.0), (60.0, 9.0)], Rect::new(4.0, 4.0, 40.0, 30.0));
    let samples = corners.map(|corner| Sample::new(corner.into(), 0.5)).to_vec();
    let image = Raster::uniform(PixelRect::new(0, 0, 3, 2), [9, 9, 9, 200]).into_image()?;
    let figures: [&dyn Fn(&mut DrawingContext); 7] = [
        &|dc| _ = dc.fill(Path::rounded(rect, 6.0)),
        &|dc| {
            _ = dc.set_line(LineStyle::round(3.0).with_dashes(&[4.0, 2.0], 1.0)).polyline(corners)
        },
        &|dc| _ = dc.ellipse(rect).rectangle(rect),
        &|dc| _ = dc.clip_to(rect).frame_box(rect, 3.0),
        &|dc| _ = dc.text((2.0, 20.0), "Aé שלום"),
        &|dc| _ = dc.ink(Stroke::new(Pen::new(Color::BLACK, 2.0), samples.clone())),
        &|dc| {
            _ = dc.transform(Matrix([1.0, 0.3, -0.3, 1.0, 0.0, 0.0])).image(
                &image,
                rect,
                Filter::Best,
            )
        },
    ];
    let lists = figures.map(|draw| {
        let mut dc = DrawingContext::new();
        draw(&mut dc);
        dc.finish()
    });
    write("display_list", lists.iter().map(|list| list.encode()).collect())?;

    let strokes = vec![corners.map(|(x, y)| [x as f32, y as f32]).to_vec()];
    let messages = vec![
        encode(&Create::new("paper"))?,
        encode(&ShowGuest {
            embedding: Embedding::new("key", true, [300, 200]),
            token: "token".into(),
        })?,
        encode(&Parcel::of_text("text"))?,
        encode(&[Passage::text("a", "text", true), Passage::ink("b", strokes.clone())])?,
        encode(&Translate { strokes, translator: Translator::default() })?,
        Printout::new(lists[0].clone(), rect).to_bytes()?,
    ];
    write("messages", messages)?;
    write(
        "pen_files",
        vec![
            br#"{"strokes": [[[1, 2, null, 0.5, 3, 4]]], "tool": "finger", "button": true}"#.into(),
        ],
    )?;
    let stroke =
        "<stroke tool='pen' color='red' width='1 2' style='dash' fill='9'>1 2 3 4</stroke>";
    let page = format!(
        "<xournal><page width='90' height='90'><background type='solid' style='graph'/><layer>{stroke}</layer></page></xournal>"
    );
    let (ink, text) = ("<ink><trace>1 2, '3 '4</trace></ink>", "# A\n\n- [x] **b** `c`\n\n> 1. d");
    Ok(write("importers", vec![page.into(), ink.into(), text.into()])?)
}
