//! The window system, as an app made with the SDK meets it.

mod gallery;
mod input;
mod layout;
mod paint;
mod tree;

use quire_sdk::imagepoint::Color;
use quire_sdk::window::*;

use crate::harness::app::{App, Remote};
use crate::harness::{Desktop, eventually};

const RED: Color = Color::rgb(0xff0000);

/// One that waits for its clients however slow the machine is.
fn patient_desktop() -> Desktop {
    Desktop::session("[timing]\nanswer = 10000\nbusy = 10000")
}

/// The bounds of a window of the app's, from the corner of its page.
fn bounds(desktop: &Desktop, tag: u32) -> [i64; 4] {
    let tree = desktop.tree();
    let ([left, top, _, height], rect) =
        (tree.of_class("page")[0].rect, tree.labelled(&format!("#{tag}")).rect);
    [rect[0] - left, top + height - rect[1] - rect[3], rect[2], rect[3]]
}

fn red(desktop: &Desktop) -> usize {
    desktop.screenshot().count([255, 0, 0])
}
