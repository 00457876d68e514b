//! The leaf that is seen to sweep across a page as that is turned. It is laid over the finished
//! picture, so it costs no painting, and input never waits for it.

use std::time::{Duration, Instant};

use quire_imagepoint::Color;
use smithay::backend::renderer::Color32F;
use smithay::backend::renderer::element::solid::SolidColorRenderElement;
use smithay::backend::renderer::element::{Id, Kind};
use smithay::backend::renderer::utils::CommitCounter;
use smithay::utils::{Physical, Rectangle};

const LENGTH: Duration = Duration::from_millis(140);
pub const FRAME: Duration = Duration::from_millis(12);
/// The leaf is seen edge on, and this share of the page wide. A wider one would cost whole frames.
const LEAF_SHARE: i32 = 12;
const SHADOW_STRIPS: i32 = 6;

pub struct Turn {
    page: Rectangle<i32, Physical>,
    is_forward: bool,
    paper: Color,
    started: Instant,
    /// From 0 to 1. It moves only in steps, so that a frame of ink in between need not redraw the leaf.
    progress: f32,
    ids: Vec<Id>,
}

impl Turn {
    pub fn new(page: Rectangle<i32, Physical>, is_forward: bool, paper: Color) -> Self {
        let ids = (0..=SHADOW_STRIPS).map(|_| Id::new()).collect();
        Self { page, is_forward, paper, started: Instant::now(), progress: 0.0, ids }
    }

    pub fn starting_now(self) -> Self {
        Self { started: Instant::now(), ..self }
    }

    pub fn step(&mut self) {
        self.progress = self.started.elapsed().div_duration_f32(LENGTH);
    }

    pub fn is_over(&self) -> bool {
        self.progress >= 1.0
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = SolidColorRenderElement> {
        let bands = bands(self.page.size.w, self.progress, self.is_forward);
        let [red, green, blue, _] =
            self.paper.to_rgba().to_be_bytes().map(|channel| f32::from(channel) / 255.0);
        bands.zip(&self.ids).zip(0..).filter_map(move |(((left, width), id), rank)| {
            let shade = Color32F::new(0.0, 0.0, 0.0, 0.02 * (SHADOW_STRIPS + 1 - rank) as f32);
            let color = if rank == 0 { Color32F::new(red, green, blue, 1.0) } else { shade };
            let band = Rectangle::new(
                (self.page.loc.x + left, self.page.loc.y).into(),
                (width, self.page.size.h).into(),
            );
            Some(SolidColorRenderElement::new(
                id.clone(),
                band.intersection(self.page)?,
                CommitCounter::default(),
                color,
                Kind::Unspecified,
            ))
        })
    }
}

/// The left edge and the width of the leaf, and then of each strip of its shadow.
fn bands(page_width: i32, progress: f32, is_forward: bool) -> impl Iterator<Item = (i32, i32)> {
    let (leaf, strip) = (page_width / LEAF_SHARE, page_width / 300 + 1);
    let edge = (page_width as f32 * (1.0 - progress.min(1.0)).powi(2)) as i32;
    let shadow = (0..SHADOW_STRIPS).map(move |rank| (edge + rank * strip, strip));
    let all = [(edge - leaf, leaf)].into_iter().chain(shadow);
    all.map(
        move |(left, width)| {
            if is_forward { (left, width) } else { (page_width - left - width, width) }
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_leaf_leaves_by_the_left_going_forward_and_by_the_right_going_back() {
        let leaf = |progress, is_forward| bands(1200, progress, is_forward).next().unwrap();
        assert_eq!(
            [leaf(0.0, true), leaf(0.5, true), leaf(0.5, false), leaf(7.0, true)],
            [(1100, 100), (200, 100), (900, 100), (-100, 100)]
        );
    }
}
