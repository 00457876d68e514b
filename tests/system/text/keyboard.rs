use rustix::process::Signal;
use serde_json::json;

use super::Page;
use crate::harness::{Desktop, signal};

#[test]
fn a_text_is_written_styled_and_undone_by_keys_alone() {
    let page = Page::of("");
    page.type_text("# Plan\nbuy some ");
    page.key("ctrl+b");
    page.type_text("milk\n");
    page.keys("ctrl+b ctrl+9");
    page.type_text("call Zoë");
    page.keys("ctrl+Return Up Home ctrl+shift+Right ctrl+i");
    assert_eq!(page.markdown(), "# Plan\n\n*buy* some **milk**\n\n- [x] call Zoë");

    page.turn_away_and_back();
    page.keys("ctrl+z ctrl+z ctrl+z");
    assert_eq!(page.markdown(), "# Plan\n\nbuy some **milk**\n\n- [ ] call&#32;");
    page.keys("ctrl+y ctrl+shift+z");
    page.tap("Undo");
    assert_eq!(page.markdown(), "# Plan\n\nbuy some **milk**\n\n- [ ] call Zoë");
}

#[test]
fn the_clipboard_takes_styles_to_another_text_and_plain_words_on_request() {
    let mut page = Page::of("## Title\n\n- **bold** item");
    page.keys("ctrl+a ctrl+x");
    assert_eq!(page.markdown(), "");
    page.id = page.ctl(&["new", "text"]);
    page.ctl(&["turn", &page.id]);
    page.keys("ctrl+v Return Return ctrl+shift+v");
    assert_eq!(page.markdown(), "## Title\n\n- **bold** item\n\nTitle\n\n\\- bold item");
}

#[test]
fn what_has_shown_outlives_the_process() {
    let page = Page::of("");
    page.type_text("no need to save");
    signal(page.pid_of(&page.id).unwrap(), Signal::KILL);
    assert_eq!(page.markdown(), "no need to save");
}

#[test]
fn a_long_text_follows_the_caret_and_is_found_as_it_was_left() {
    let paragraphs: String =
        (0..12_000).map(|n| format!("Paragraph {n} {}\n\n", "of some words ".repeat(5))).collect();
    let page = Page::of(&paragraphs);
    let view = page
        .tree()
        .of_class("scroll-window")
        .into_iter()
        .find(|view| view.find("Space to write").is_some())
        .unwrap()
        .rect;
    page.keys("ctrl+End Page_Up Page_Up ctrl+Up");
    page.type_text("here ");
    let (spoken, caret, picture) = (page.spoken(), page.caret(), page.screenshot().part(view));
    assert!(spoken.starts_with("here Paragraph 119"), "{spoken}");
    assert!((view[1]..view[1] + view[3]).contains(&(caret.1 as i64)) && picture.ink() > 2000.0);

    page.turn_away_and_back();
    assert_eq!(page.spoken(), spoken);
    assert!((page.caret().1 - caret.1).abs() < 40.0, "{caret:?} {:?}", page.caret());
    page.key("ctrl+Home");
    assert!(page.spoken().starts_with("Paragraph 0 ") && page.caret().1 < view[1] as f64 + 60.0);
}

#[test]
fn text_from_a_script_or_the_panel_ignores_the_locks_and_leaves_them_on() {
    let page = Page::of("");
    page.tap("Space to write");
    page.key("Caps_Lock");
    page.type_text("Café ");
    press_real_key(&page, KEY_A);
    assert_eq!(page.markdown(), "Café A");
}

#[test]
fn text_from_a_script_or_the_panel_leaves_the_second_layout_on() {
    let desktop =
        Desktop::session("[keyboard]\nlayout = \"us,ru\"\noptions = \"grp:caps_toggle\"\n");
    let text = desktop.ctl(&["new", "text"]);
    desktop.ctl(&["turn", &text]);
    desktop.tap("Space to write");
    press_real_key(&desktop, KEY_CAPSLOCK);
    desktop.type_text("a");
    press_real_key(&desktop, KEY_A);
    assert_eq!(desktop.exported_text(&text).trim(), "aф");
}

const KEY_A: u32 = 30;
const KEY_CAPSLOCK: u32 = 58;

fn press_real_key(desktop: &Desktop, code: u32) {
    let press = |is_pressed| json!([0, {"Key": {"code": code, "is_pressed": is_pressed}}]);
    let events = json!({"Replay": {"events": [press(true), press(false)], "is_fast": true, "is_first": true}});
    std::fs::write(desktop.path("script"), events.to_string()).unwrap();
    let script = std::fs::File::open(desktop.path("script")).unwrap();
    assert!(desktop.quire().args(["ctl", "script"]).stdin(script).status().unwrap().success());
}
