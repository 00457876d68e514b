//! The pages that were turned to, for going back and forward.

use super::pages::Page;

const MOST: usize = 100;

#[derive(Default)]
pub struct History {
    /// The nearest is last in each.
    back: Vec<Page>,
    forward: Vec<Page>,
}

impl History {
    pub fn leave(&mut self, page: Page) {
        self.forward.clear();
        self.back.push(page);
        self.back.drain(..self.back.len().saturating_sub(MOST));
    }

    /// The documents that were left, the latest first.
    pub fn documents(&self) -> impl Iterator<Item = &str> {
        self.back.iter().rev().filter_map(Page::id)
    }

    pub fn peek(&self, is_forward: bool, is_fit: impl Fn(&Page) -> bool) -> Option<&Page> {
        if is_forward { &self.forward } else { &self.back }.iter().rfind(|page| is_fit(page))
    }

    /// Pages that are not fit are dropped on the way.
    pub fn step(
        &mut self,
        is_forward: bool,
        current: Page,
        is_fit: impl Fn(&Page) -> bool,
    ) -> Option<Page> {
        let (from, to) = if is_forward {
            (&mut self.forward, &mut self.back)
        } else {
            (&mut self.back, &mut self.forward)
        };
        std::iter::from_fn(|| from.pop()).find(is_fit).inspect(|_| to.push(current))
    }
}
