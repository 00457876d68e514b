//! A tree of words that knows the best score under each prefix.

use crate::ctc::IMPOSSIBLE;

/// A prefix of at least one word, or the empty prefix.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Place(u32);

impl Place {
    pub const ROOT: Self = Self(0);
}

struct Node {
    byte: u8,
    /// The root stands for none in both, since it is nobody's child.
    first_child: Place,
    next_sibling: Place,
    word: f32,
    best: f32,
}

pub(super) struct Trie(Vec<Node>);

impl Trie {
    pub fn new() -> Self {
        let mut trie = Self(Vec::new());
        trie.push(0, Place::ROOT);
        trie
    }

    /// A word given twice keeps its higher score.
    pub fn insert(&mut self, word: impl IntoIterator<Item = u8>, score: f32) {
        let mut place = Place::ROOT;
        for byte in word {
            place = self.child(place, byte).unwrap_or_else(|| {
                let child = self.push(byte, self.node(place).first_child);
                self.node_mut(place).first_child = child;
                child
            });
            self.node_mut(place).best = self.best(place).max(score);
        }
        self.node_mut(place).word = self.word(place).max(score);
    }

    pub fn child(&self, place: Place, byte: u8) -> Option<Place> {
        let first = self.node(place).first_child;
        std::iter::successors(Some(first), |&child| Some(self.node(child).next_sibling))
            .take_while(|&child| child != Place::ROOT)
            .find(|&child| self.node(child).byte == byte)
    }

    /// The score of the word that ends here, or [`IMPOSSIBLE`].
    pub fn word(&self, place: Place) -> f32 {
        self.node(place).word
    }

    /// The best score of a word that starts this way, or [`IMPOSSIBLE`] at the root.
    pub fn best(&self, place: Place) -> f32 {
        self.node(place).best
    }

    fn push(&mut self, byte: u8, next_sibling: Place) -> Place {
        let (word, best) = (IMPOSSIBLE, IMPOSSIBLE);
        self.0.push(Node { byte, first_child: Place::ROOT, next_sibling, word, best });
        Place(self.0.len() as u32 - 1)
    }

    fn node(&self, place: Place) -> &Node {
        &self.0[place.0 as usize]
    }

    fn node_mut(&mut self, place: Place) -> &mut Node {
        &mut self.0[place.0 as usize]
    }
}
