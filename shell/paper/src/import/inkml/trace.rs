//! One InkML trace as a stroke.

use quire_sdk::imagepoint::ink::{Nib, Pen, Sample, Stroke};
use quire_sdk::imagepoint::{Color, Point};
use roxmltree::Node;

use super::context::{Context, Definitions};
use crate::import::{Reading, xml};
use crate::losses::Losses;
use crate::model::Ink;

const KNOWN_CHANNELS: [&str; 8] = ["X", "Y", "F", "T", "OTx", "OTy", "OA", "OE"];

pub fn read<'a>(
    node: Node,
    context: &Context<'a>,
    all: &Definitions<'a>,
    losses: &mut Losses,
) -> Reading<Ink> {
    let channels = context.channels()?;
    let regular = channels.iter().filter(|channel| !channel.is_intermittent).count();
    let rows = decode(&xml::text(node), regular, channels.len())
        .map_err(|problem| xml::fault(node, problem))?;
    for channel in channels.iter().filter(|channel| !KNOWN_CHANNELS.contains(&channel.name)) {
        losses.note(format!("the channel {:.40} is left out", channel.name));
    }
    if context.is_transformed {
        losses.note("the canvas's transform is not applied");
    }
    let [x, y, force, time, tilt_x, tilt_y, azimuth, elevation] =
        KNOWN_CHANNELS.map(|name| channels.iter().position(|channel| channel.name == name));
    let (x, y) = x.zip(y).ok_or_else(|| xml::fault(node, "has no X and Y channels"))?;
    let value = |row: &[f64], index: usize| row[index] * channels[index].scale;
    let force = force.map(|index| {
        let hardest = || rows.iter().map(|row| row[index]).fold(1.0, f64::max);
        (index, channels[index].least, channels[index].greatest.unwrap_or_else(hardest))
    });
    let samples = rows.iter().map(|row| {
        let position = Point::new(value(row, x), -value(row, y));
        let tilt = match (tilt_x.zip(tilt_y), azimuth.zip(elevation)) {
            (Some((x, y)), _) => [value(row, x), -value(row, y)],
            // Office writes zeros for a pen that reports no angles.
            (_, Some((azimuth, elevation))) if row[elevation] != 0.0 => {
                let (turn, lean) = (value(row, azimuth).to_radians(), 90.0 - value(row, elevation));
                [lean * turn.cos(), lean * turn.sin()]
            }
            _ => [0.0; 2],
        };
        Sample {
            time: time.map_or(0, |time| (value(row, time) - value(&rows[0], time)) as u32),
            tilt: tilt.map(|degrees| degrees.round().clamp(-90.0, 90.0) as i8),
            ..Sample::new(
                position,
                force.map_or(0.5, |(at, least, most)| (row[at] - least) / (most - least)),
            )
        }
    });
    let (pen, is_highlight) = pen(context, all, force.is_some(), losses)?;
    Ok(Ink { is_highlight, ..Ink::new(Stroke::new(pen, samples.collect())) })
}

/// Also whether it is a highlighter.
fn pen<'a>(
    context: &Context<'a>,
    all: &Definitions<'a>,
    has_force: bool,
    losses: &mut Losses,
) -> Reading<(Pen, bool)> {
    let word = |name| context.property(name, all)?.attribute("value").map(str::trim);
    let digits = word("color").unwrap_or("#000000").trim_start_matches('#');
    let rgb =
        u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 6).unwrap_or_else(|| {
            losses.note(format!("the colour {digits:.40?} is drawn black"));
            0
        });
    let transparency = context.length("transparency", all)?.unwrap_or(0.0) as u8;
    let (width, height) = (context.length("width", all)?, context.length("height", all)?);
    if word("tip").is_some_and(|tip| tip != "ellipse")
        || width.zip(height).is_some_and(|(w, h)| w != h)
    {
        losses.note("tips that are not round are drawn round");
    }
    let is_even = !has_force || matches!(word("ignorePressure"), Some("1" | "true"));
    let nib = match word("quireNib").and_then(|code| Nib::from_code(code.parse().ok()?)) {
        Some(nib) => nib,
        None if is_even => Nib::Felt,
        None => Nib::Round,
    };
    let width = width.into_iter().chain(height).reduce(f64::max).unwrap_or(2.0);
    let is_highlight = word("rasterOp") == Some("maskPen")
        || (transparency > 0 && word("tip") == Some("rectangle"));
    let alpha = if is_highlight && transparency == 0 { 128 } else { 255 - transparency };
    Ok((Pen::new(Color::rgb(rgb).with_alpha(alpha), width).with_nib(nib), is_highlight))
}

#[derive(Clone, Copy, Default)]
struct Track {
    value: f64,
    velocity: f64,
    acceleration: f64,
    /// Whether the numbers are values (0), or first (1) or second (2) differences.
    order: u8,
}

/// The values of each point. A prefix says how a channel's numbers are meant until the next.
fn decode(text: &str, least: usize, most: usize) -> Reading<Vec<Vec<f64>>> {
    let (mut tracks, mut rows) = (vec![Track::default(); most], Vec::new());
    for point in text.split(',').filter(|point| !point.trim().is_empty()) {
        let (mut rest, mut count) = (point.trim(), 0);
        let wrong_count = || format!("has the point {:.60?}, but {least} channels", point.trim());
        while !rest.is_empty() {
            let track = tracks.get_mut(count).ok_or_else(wrong_count)?;
            if let Some(order) = rest.chars().next().and_then(|prefix| "!'\"".find(prefix)) {
                (track.order, rest) = (order as u8, rest[1..].trim_start());
            }
            let (word, after) = rest.split_at(word_length(rest));
            let number = match word {
                "*" | "?" => {
                    [track.value, track.velocity, track.acceleration][usize::from(track.order)]
                }
                "T" => 1.0,
                "F" => 0.0,
                _ => parse(word).ok_or_else(|| format!("holds {rest:.20?}, which is no number"))?,
            };
            let velocity =
                [number - track.value, number, track.velocity + number][usize::from(track.order)];
            track.acceleration = velocity - track.velocity;
            track.value = if track.order == 0 { number } else { track.value + velocity };
            track.velocity = if rows.is_empty() { 0.0 } else { velocity };
            (rest, count) = (after.trim_start(), count + 1);
        }
        if count < least {
            return Err(wrong_count());
        }
        rows.push(tracks.iter().map(|track| track.value).collect());
    }
    Ok(rows)
}

/// Numbers need no space between them where a sign or a second point shows the break.
fn word_length(text: &str) -> usize {
    let (bytes, mut has_point) = (text.as_bytes(), false);
    let is_hex = text.trim_start_matches('-').starts_with('#');
    let ends = |(index, byte): (usize, &u8)| match byte {
        b'0'..=b'9' => false,
        b'-' | b'+' => index > 0 && (is_hex || !matches!(bytes[index - 1], b'e' | b'E')),
        b'.' => std::mem::replace(&mut has_point, true),
        b'e' | b'E' => false,
        b'#' => index > 1 || !is_hex,
        _ => !(is_hex && byte.is_ascii_hexdigit()),
    };
    match bytes.first() {
        Some(b'*' | b'?' | b'T' | b'F') => 1,
        _ => bytes.iter().enumerate().position(ends).unwrap_or(bytes.len()),
    }
}

fn parse(word: &str) -> Option<f64> {
    match word.contains('#') {
        true => {
            i64::from_str_radix(&word.replacen('#', "", 1), 16).ok().map(|number| number as f64)
        }
        false => word.parse().ok().filter(|number: &f64| number.is_finite()),
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn differences_add_up_and_numbers_need_no_spaces() {
        let rows = decode("100 200,'10'-5,\"1\"2,0-3,* *,!7!#1F, 1.5e1.5", 2, 2).unwrap();
        let expected = [[100, 200], [110, 195], [121, 192], [132, 186], [143, 177], [7, 31]];
        assert_eq!(rows[..6], expected.map(|row| row.map(f64::from)));
        assert_eq!(rows[6], [15.0, 0.5]);
        assert_eq!(decode("1 2 T,3 4", 2, 3).unwrap(), [[1.0, 2.0, 1.0], [3.0, 4.0, 1.0]]);
        for bad in ["1 2,3", "1 2 3", "1 é", "1 '"] {
            assert!(decode(bad, 2, 2).is_err(), "{bad}");
        }
    }
}
