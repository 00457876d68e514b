//! InkML.

use super::samples;
use crate::harness::{Desktop, loops};

#[test]
fn every_trace_becomes_a_stroke_with_all_its_points() {
    let desktop = Desktop::prepared();
    for file in samples("inkml") {
        let xml = std::fs::read_to_string(&file).unwrap();
        let document = roxmltree::Document::parse(&xml).unwrap();
        let traces = document.descendants().filter(|node| node.tag_name().name() == "trace");
        let mut wanted =
            Vec::from_iter(traces.map(|trace| trace.text().unwrap().split(',').count()));
        let strokes = desktop.strokes(&desktop.import(&file));
        let mut found = Vec::from_iter(strokes.iter().map(|stroke| stroke.samples.len()));
        wanted.sort();
        found.sort();
        assert_eq!(found, wanted, "{file:?}");
    }
}

#[test]
fn what_was_written_comes_back_exactly() {
    let (desktop, paper) = Desktop::on_paper(&[]);
    desktop.tap("Red");
    desktop.replay(&[serde_json::json!({"strokes": [loops(100.0, 400.0)]})]);
    let copy = desktop.import(desktop.export(&paper, "out.inkml"));
    let [before, after] = [paper, copy].map(|id| desktop.strokes(&id).remove(0));
    assert_eq!((before.nib, before.color, before.samples), (after.nib, after.color, after.samples));
    assert!((before.width - after.width).abs() < 1e-4);
}

#[test]
fn units_and_encodings_are_honoured() {
    let desktop = Desktop::prepared();
    let ink = |encoding| {
        format!(
            "<?xml version='1.0' encoding='{encoding}'?><ink><!-- é --><traceFormat>\
         <channel name='Y' units='mm'/><channel name='X' units='in'/></traceFormat>\
         <trace>25.4 2, '12.7 '0.5</trace></ink>"
        )
    };
    let wide: Vec<u8> = ink("UTF-16").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let latin: Vec<u8> = ink("ISO-8859-1").chars().map(|character| character as u8).collect();
    for bytes in [ink("UTF-8").into_bytes(), [&[0xfe, 0xff], &wide[..]].concat(), wide, latin] {
        let stroke = desktop.strokes(&desktop.import_bytes("a.inkml", bytes).0).remove(0);
        let points = stroke.samples.iter().map(|sample| [sample[0] / 256, sample[1] / 256]);
        assert_eq!(Vec::from_iter(points), [[192, -96], [240, -144]]);
    }
}

#[test]
fn a_trace_that_is_only_defined_comes_in_if_a_view_shows_it() {
    let desktop = Desktop::prepared();
    let ink = "<ink><definitions><trace xml:id='a'>1 1, 9 9</trace><trace>2 2, 7 7</trace>\
               </definitions><traceView traceDataRef='#a'/></ink>";
    let (id, warnings) = desktop.import_bytes("a.inkml", ink);
    assert!(desktop.strokes(&id).len() == 1 && warnings.contains("no view shows"), "{warnings}");
}
