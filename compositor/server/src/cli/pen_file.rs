//! The files that `quire ctl pen` replays. All of a file is read before any of it is played.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use serde::Deserialize;

use super::evemu;
use crate::control::Timed;
use crate::input::{InputEvent, PLAIN_PRESSURE, PenState};
use crate::mode::OutputPoint;

/// Between samples that give no time, and between lines.
const STEP_MS: f64 = 8.0;

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Tool {
    #[default]
    Pen,
    Eraser,
    Finger,
}

#[derive(Deserialize)]
struct Line {
    /// Each sample is x, y, and then optionally time, pressure, and tilt to the right and downward.
    strokes: Vec<Vec<Vec<Option<f64>>>>,
    #[serde(default)]
    tool: Tool,
    #[serde(default)]
    button: bool,
}

/// `size` is that of the output, onto which a recording is mapped.
pub fn read(path: &Path, size: (u32, u32)) -> anyhow::Result<Vec<Timed>> {
    let events = parse(&read_text(path)?, size, || description_beside(path));
    events.with_context(|| format!("cannot replay {}", path.display()))
}

/// For the fuzzer. Returns the number of events.
#[doc(hidden)]
pub fn parse_pen_file(bytes: &[u8]) -> anyhow::Result<usize> {
    let text = crate::text_file::decode(bytes);
    parse(&text, (1280, 800), || Ok(String::new())).map(|events| events.len())
}

fn parse(
    text: &str,
    size: (u32, u32),
    description: impl FnOnce() -> anyhow::Result<String>,
) -> anyhow::Result<Vec<Timed>> {
    let first = text.lines().map(str::trim).find(|line| !line.is_empty());
    match first.is_none_or(|line| line.starts_with(['{', '['])) {
        true => parse_lines(text),
        false => evemu::parse(text, size, description),
    }
}

fn read_text(path: &Path) -> anyhow::Result<String> {
    let mut bytes = Vec::new();
    let read = match path == Path::new("-") {
        true => std::io::stdin().read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    read.with_context(|| format!("cannot read {}", path.display()))?;
    Ok(crate::text_file::decode(&bytes))
}

/// A recording named `Device.what.events` may leave its header to `Device.desc`.
fn description_beside(path: &Path) -> anyhow::Result<String> {
    let device =
        path.file_name().and_then(|name| name.to_str()?.split('.').next()).unwrap_or_default();
    read_text(&path.with_file_name(format!("{device}.desc"))).context("it gives no axis ranges")
}

fn parse_lines(text: &str) -> anyhow::Result<Vec<Timed>> {
    let mut events = Vec::new();
    for (index, text) in text.lines().enumerate().filter(|(_, text)| !text.trim().is_empty()) {
        let line = serde_json::from_str(text).map_err(|error| {
            let problem = error.to_string();
            anyhow::anyhow!(
                "{}",
                problem.rsplit_once(" at line ").map_or(&*problem, |(problem, _)| problem)
            )
        });
        line.and_then(|line| add_line(&mut events, &line))
            .with_context(|| format!("line {}", index + 1))?;
    }
    Ok(events)
}

fn add_line(events: &mut Vec<Timed>, line: &Line) -> anyhow::Result<()> {
    let mut time = events.last().map_or(0.0, |(time, _)| *time);
    // The file's time of the sample before. A step back in it, as to a new origin, takes a plain step.
    let mut last_given: Option<f64> = None;
    for stroke in &line.strokes {
        let mut last = None;
        for sample in stroke {
            let field = |index: usize| sample.get(index).copied().flatten();
            let (Some(x), Some(y)) = (field(0), field(1)) else {
                bail!("a sample must start with its x and y")
            };
            let pressure = field(3).unwrap_or(PLAIN_PRESSURE);
            ensure!((0.0..=1.0).contains(&pressure), "a pressure is {pressure}, not from 0 to 1");
            let step = field(2)
                .zip(last_given)
                .map(|(given, before)| given - before)
                .filter(|step| *step >= 0.0);
            (time, last_given) = (time + step.unwrap_or(STEP_MS), field(2));

            let (at, tilt) = (OutputPoint(x, y), [4, 5].map(|index| field(index).unwrap_or(0.0)));
            let pen = PenState {
                is_eraser: line.tool == Tool::Eraser,
                is_touching: true,
                buttons: [line.button, false],
                pressure,
                tilt,
            };
            events.push((
                time,
                if line.tool == Tool::Finger {
                    InputEvent::Touch(0, at)
                } else {
                    InputEvent::Pen(at, pen)
                },
            ));
            last = Some((at, PenState { is_touching: false, pressure: 0.0, ..pen }));
        }
        let lift = |(at, pen)| {
            if line.tool == Tool::Finger {
                InputEvent::TouchUp(0)
            } else {
                InputEvent::Pen(at, pen)
            }
        };
        events.extend(last.map(|last| (time, lift(last))));
    }
    if line.tool != Tool::Finger {
        events.push((time, InputEvent::PenOut));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn absent_times_and_pressures_get_their_defaults() {
        let events = parse_lines("{\"strokes\": [[[1, 2], [3, 4, null, 0.9]]]}\n\n{\"strokes\": [[[5, 6, 100], [5, 6, 130]]], \"tool\": \"finger\"}").unwrap();
        let times: Vec<_> = events.iter().map(|(time, _)| *time).collect();
        assert_eq!(times, [8.0, 16.0, 16.0, 16.0, 24.0, 54.0, 54.0]);
        assert!(matches!(
            events[0].1,
            InputEvent::Pen(
                OutputPoint(1.0, 2.0),
                PenState { pressure: 0.5, is_touching: true, .. }
            )
        ));
        assert!(matches!(
            events[2].1,
            InputEvent::Pen(OutputPoint(3.0, 4.0), PenState { is_touching: false, .. })
        ));
        assert_eq!([events[3].1, events[6].1], [InputEvent::PenOut, InputEvent::TouchUp(0)]);
    }

    #[test]
    fn a_mistake_names_its_line() {
        for (line, problem) in [
            (r#"{"strokes": [[[1]]]}"#, "x and y"),
            (r#"{"strokes": [[[1, 2, 0, 512]]]}"#, "512"),
            (r#"{"tool": "brush"}"#, "brush"),
        ] {
            let error =
                format!("{:#}", parse_lines(&format!("{{\"strokes\": []}}\n{line}")).unwrap_err());
            assert!(error.starts_with("line 2: ") && error.contains(problem), "{error}");
        }
    }
}
