//! Rasterising and scrolling.

use anyhow::{Context, Result};
use quire_imagepoint::ink::{Nib, Pen, Sample, Stroke};
use quire_imagepoint::raster::{PixelRect, Placement, Raster};
use quire_imagepoint::text::Fonts;
use quire_imagepoint::{Color, DrawingContext, Point};
use serde_json::{Value, json};
use tiny_skia::{LineCap, LineJoin, Paint, PathBuilder, Pixmap, Transform};

use crate::report::{Bar, frame_copy, median, milliseconds, percentiles, row};
use crate::{Measured, SCREEN, notes, with_dense};

/// Pixels to the point, at which a sheet just fits on the screen.
const ZOOM: f64 = 1.9;

/// On one core, and of one width, since that is all that tiny-skia draws.
pub fn raster(times: usize) -> Result<()> {
    let (strokes, fonts) = (Vec::from_iter(notes::strokes(0, times)), Fonts::system()?);
    let mut dc = DrawingContext::new();
    for points in &strokes {
        let samples = points.iter().map(|[x, y, _]| Sample::new(Point::new(*x, -y), 1.0));
        dc.ink(Stroke::new(Pen::new(Color::BLACK, 1.0).with_nib(Nib::Exact), samples.collect()));
    }
    let (list, screen) = (dc.finish(), PixelRect::new(0, 0, SCREEN.0 as i64, SCREEN.1 as i64));
    let mut raster = Raster::new(screen);
    let ours = median(9, || {
        raster = Raster::uniform(screen, [255; 4]);
        Ok(milliseconds(|| {
            raster.draw_list(&list, Placement { origin: (0.0, 0.0), scale: ZOOM }, &fonts)
        })
        .0)
    })?;

    let path = |points: &Vec<[f64; 3]>| {
        let mut path = PathBuilder::new();
        path.move_to(points[0][0] as f32, points[0][1] as f32);
        points[1..].iter().for_each(|[x, y, _]| path.line_to(*x as f32, *y as f32));
        path.finish()
    };
    let paths: Vec<_> = strokes.iter().filter_map(path).collect();
    let line = tiny_skia::Stroke {
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        ..Default::default()
    };
    let (paint, zoom) = (Paint::default(), Transform::from_scale(ZOOM as f32, ZOOM as f32));
    let mut pixmap =
        Pixmap::new(SCREEN.0 as u32, SCREEN.1 as u32).context("the screen is empty")?;
    let theirs = median(9, || {
        pixmap.fill(tiny_skia::Color::WHITE);
        Ok(milliseconds(|| {
            paths.iter().for_each(|path| pixmap.stroke_path(path, &paint, &line, zoom, None))
        })
        .0)
    })?;
    let work = format!("Rasterise {} strokes", strokes.len());
    row(&work, "ms", ours, ("tiny-skia", theirs), Bar::Below(4.0));

    let pairs =
        raster.pixels().iter().zip(pixmap.pixels()).map(|(ours, theirs)| (ours[1], theirs.green()));
    let differences: Vec<_> =
        pairs.filter(|pair| *pair != (255, 255)).map(|(a, b)| f64::from(a.abs_diff(b))).collect();
    let mean = differences.iter().sum::<f64>() / differences.len() as f64;
    row(
        "The same: an inked pixel's difference",
        "levels",
        mean,
        ("black from white", 255.0),
        Bar::None,
    );
    Ok(())
}

/// A finger drags the page up by three screens, 20 pixels at a time, at 120 events a second.
pub fn scroll(times: usize) -> Result<()> {
    let (desktop, id) = with_dense(4, times)?;
    desktop.ctl(&["turn", &id]);
    desktop.take_stats()?;
    let sample = |step: u32| json!([1280, 1400 - 20 * step.min(55), 8 * step]);
    let drag: Value = (0..80).map(sample).collect();
    desktop.replay_in_real_time(&json!({"tool": "finger", "strokes": vec![drag; 4]}))?;
    let ([usual, worst], copy) = (percentiles(&desktop.take_stats()?["scroll_ms"])?, frame_copy()?);
    row("Scroll a dense page one frame, p50", "ms", usual, copy, Bar::Within(2.0));
    row("The same, p99", "ms", worst, copy, Bar::None);
    Ok(())
}
