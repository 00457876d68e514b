use quire_testing::block_letters;
use serde_json::json;

use super::{candidates, gallery, status, tap_in};
use crate::harness::Desktop;

fn corner(desktop: &Desktop, pad: &str) -> (f64, f64) {
    let [x, y, ..] = desktop.tree().labelled(pad).of_class("scratch-paper")[0].rect;
    (x as f64 + 10.0, y as f64 + 26.0)
}

fn scratch(x: f64, y: f64, width: f64) -> Vec<(f64, f64)> {
    (0..8).map(|pass| (x + width * f64::from(pass % 2), y + 3.0 * f64::from(pass))).collect()
}

#[test]
fn a_mended_word_stays_mended_and_is_read_right_from_then_on() {
    let mut desktop = gallery();
    let (x, y) = corner(&desktop, "Ruled pad");
    let write = |desktop: &Desktop| desktop.write(&block_letters("ZO", (x, y), 28.0));
    write(&desktop);
    let [read, meant, ..] = &candidates(&desktop, 1)[..] else { panic!("there is no choice") };
    tap_in(&desktop, "Word 1", meant);
    desktop.write(&block_letters("THE HOTEL", (x, y + 76.0), 28.0));
    tap_in(&desktop, "Ruled pad", "OK");
    assert_eq!(status(&desktop), format!("Ruled pad: \"{meant} THE HOTEL\""));
    assert!(desktop.tree().find("Word 1").is_none());

    desktop.quit();
    desktop.start(&[]);
    desktop.tap("Writing");
    write(&desktop);
    assert_eq!(candidates(&desktop, 1)[0], *meant);
    ["Settings", "Card", "Handwriting", "Forget my corrections", "Close"]
        .into_iter()
        .for_each(|label| desktop.tap(label));
    tap_in(&desktop, "Ruled pad", "Clear");
    write(&desktop);
    assert_eq!(candidates(&desktop, 1)[0], *read);
}

#[test]
fn a_scratch_out_and_the_eraser_take_words_away_but_not_from_a_signature() {
    let desktop = gallery();
    let (x, y) = corner(&desktop, "Scratch paper");
    desktop.write(
        &[block_letters("THE HOTEL", (x, y), 28.0), block_letters("LANE", (x, y + 76.0), 28.0)]
            .concat(),
    );
    assert_eq!(status(&desktop), r#"Scratch paper: "THE HOTEL\nLANE""#);
    desktop.write(&[scratch(x - 4.0, y + 3.0, 76.0)]);
    assert_eq!(status(&desktop), r#"Scratch paper: "HOTEL\nLANE""#);
    let rubbing: Vec<_> = (0..60)
        .map(|step| json!([x + 2.0 * f64::from(step), y + 79.0 + 11.0 * f64::from(step % 3)]))
        .collect();
    desktop.replay(&[json!({"tool": "eraser", "strokes": [rubbing]})]);
    assert_eq!(status(&desktop), r#"Scratch paper: "HOTEL""#);

    let (x, y) = corner(&desktop, "Signature");
    desktop.write(&[block_letters("T", (x, y), 28.0), vec![scratch(x, y, 80.0)]].concat());
    tap_in(&desktop, "Signature", "OK");
    assert_eq!(status(&desktop), "Strokes: 3");
}

#[test]
fn the_settings_hold_the_user_s_words_and_a_damaged_file_is_left_alone() {
    let desktop = gallery();
    let file = desktop.path(".local/share/quire/handwriting.json");
    let add = |word| {
        desktop.tap("New word");
        desktop.type_text(word);
        desktop.tap("Add");
    };
    ["Settings", "Card", "Handwriting", "I write only capitals"]
        .into_iter()
        .for_each(|label| desktop.tap(label));
    ["Zork", "R2D2", "two words"].into_iter().for_each(add);
    assert!(desktop.tree().all().iter().any(|node| node.label.contains("with no space")));
    ["Zork", "Remove the word"].into_iter().for_each(|label| desktop.tap(label));
    let stored: serde_json::Value = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
    assert_eq!(
        stored,
        json!({"format": 1, "capitals-only": true, "words": ["R2D2"], "corrections": []})
    );

    std::fs::write(&file, r#"{"format": 2}"#).unwrap();
    add("Later");
    assert!(desktop.tree().all().iter().any(|node| node.label.contains("newer version")));
    assert_eq!(std::fs::read_to_string(&file).unwrap(), r#"{"format": 2}"#);
}
