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
const LEAF_OPACITY: f32 = 0.85;
const SHADOW_STRIPS: i32 = 6;

pub struct Turn {
    page: Rectangle<i32, Physical>,
    is_forward: bool,
    paper: Color,
    started: Instant,
    ids: Vec<Id>,
}

impl Turn {
    pub fn new(page: Rectangle<i32, Physical>, is_forward: bool, paper: Color) -> Self {
        let ids = (0..=SHADOW_STRIPS).map(|_| Id::new()).collect();
        Self { page, is_forward, paper, started: Instant::now(), ids }
    }

    pub fn is_over(&self) -> bool {
        self.started.elapsed() >= LENGTH
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = SolidColorRenderElement> {
        let bands = bands(
            self.page.size.w,
            self.started.elapsed().div_duration_f32(LENGTH),
            self.is_forward,
        );
        let [red, green, blue, _] = self
            .paper
            .to_rgba()
            .to_be_bytes()
            .map(|channel| f32::from(channel) / 255.0 * LEAF_OPACITY);
        bands.zip(&self.ids).zip(0..).filter_map(move |(((left, width), id), rank)| {
            let shade = Color32F::new(0.0, 0.0, 0.0, 0.02 * (SHADOW_STRIPS + 1 - rank) as f32);
            let color =
                if rank == 0 { Color32F::new(red, green, blue, LEAF_OPACITY) } else { shade };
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
    let (leaf, strip) =
        ((page_width as f32 * (1.0 - progress.min(1.0)).powi(2)) as i32, page_width / 300 + 1);
    let all = [(0, leaf)]
        .into_iter()
        .chain((0..SHADOW_STRIPS).map(move |rank| (leaf + rank * strip, strip)));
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
            [(0, 1200), (0, 300), (900, 300), (0, 0)]
        );
    }
}
