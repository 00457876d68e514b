//! InkML: the strokes of all sheets, one below the other, with their times, pressures and tilts.

use quire_sdk::Result;
use quire_sdk::imagepoint::ink::{Nib, Sample};

use super::Job;
use crate::model::{Ink, Style};

/// A sample counts in 256ths of a 96th of an inch.
const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<ink xmlns="http://www.w3.org/2003/InkML">
<definitions>
<context xml:id="pen"><inkSource xml:id="source">
<traceFormat>
<channel name="X" type="integer" units="in"/>
<channel name="Y" type="integer" units="in"/>
<channel name="F" type="integer" max="65535" units="dev"/>
<channel name="T" type="integer" units="ms"/>
<channel name="OTx" type="integer" units="deg"/>
<channel name="OTy" type="integer" units="deg"/>
</traceFormat>
<channelProperties>
<channelProperty channel="X" name="resolution" value="24576" units="1/in"/>
<channelProperty channel="Y" name="resolution" value="24576" units="1/in"/>
</channelProperties>
</inkSource></context>
"#;

pub fn write(job: &mut Job) -> Result<Vec<u8>> {
    let (mut brushes, mut traces) = (std::collections::HashMap::new(), String::new());
    let (mut file, top) = (HEAD.to_owned(), job.places[0].corner.y);
    if job.places.iter().any(|place| place.along_roll.is_none()) {
        job.losses.note("sheets and their backgrounds are left out");
    }
    for index in 0..job.places.len() {
        let (place, items) = job.page(index, false)?;
        let down = ((top - place.corner.y) * 256.0).round() as i64;
        for item in &items {
            let Some(ink) = item.ink() else {
                job.losses.note("texts and pictures are left out");
                continue;
            };
            if ink.style != Style::default() {
                job.losses.note("dashes, fills and square ends are left out");
            }
            if item.layer > 0 {
                job.losses.note("layers are merged");
            }
            let count = brushes.len();
            let brush = *brushes.entry(brush(ink)).or_insert_with_key(|properties| {
                file += &format!("<brush xml:id=\"brush{count}\">\n{properties}</brush>\n");
                count
            });
            let point = |&Sample { x, y, time, pressure, tilt: [across, up] }: &Sample| {
                format!("{x} {} {pressure} {time} {across} {}", down - i64::from(y), -i16::from(up))
            };
            let points = ink.stroke.samples.iter().map(point).collect::<Vec<_>>().join(",");
            traces += &format!(
                "<trace contextRef=\"#pen\" brushRef=\"#brush{brush}\">{points}</trace>\n"
            );
        }
    }
    Ok((file + "</definitions>\n" + &traces + "</ink>\n").into_bytes())
}

fn brush(ink: &Ink) -> String {
    let pen = ink.stroke.pen;
    let size = format!("{:.5}\" units=\"mm", pen.width * 25.4 / 96.0);
    let properties = [
        ("width", Some(size.clone())),
        ("height", Some(size)),
        ("color", Some(format!("#{:06X}", pen.color.to_rgba() >> 8))),
        ("transparency", Some((255 - pen.color.alpha()).to_string())),
        ("ignorePressure", (pen.nib == Nib::Felt).then(|| "true".to_owned())),
        ("rasterOp", ink.is_highlight.then(|| "maskPen".to_owned())),
        ("quireNib", Some((pen.nib as u32).to_string())),
    ];
    let line = |(name, value): (&str, Option<String>)| {
        Some(format!("<brushProperty name=\"{name}\" value=\"{}\"/>\n", value?))
    };
    properties.into_iter().filter_map(line).collect()
}
