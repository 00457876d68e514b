//! A small cache that threads can share.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

/// A map that is emptied when full: its users can work any entry out again.
pub(crate) struct Memo<K, V>(Mutex<(HashMap<K, V>, usize)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    const CAPACITY: usize = 4096;

    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        self.get_weighing(key, 1, make)
    }

    /// For a value that takes the room of `weight` ordinary ones.
    pub fn get_weighing(&self, key: K, weight: usize, make: impl FnOnce() -> V) -> V {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = lock().0.get(&key) {
            return value.clone();
        }
        let value = make();
        let (map, load) = &mut *lock();
        if *load >= Self::CAPACITY {
            map.clear();
            *load = 0;
        }
        map.insert(key, value.clone());
        *load += weight;
        value
    }
}
