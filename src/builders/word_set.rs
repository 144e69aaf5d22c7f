//! A set of 64-bit words, for swaps that look up and replace millions of them at random.
//!
//! A large set is bound by the wait for memory. A general hash set reads two places for a lookup,
//! and cannot be asked to fetch them ahead. This one reads one line of the cache, and compares all its
//! words without a branch.

use foldhash::HashSet;

use crate::model::fetch::fetch;

/// Marks a free slot, so it is never in the set.
const FREE: u64 = u64::MAX;

const SLOTS: usize = 7;

/// On average. About one bucket in a hundred then has more words than slots.
const WORDS_PER_BUCKET: usize = 3;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Bucket {
    slots: [u64; SLOTS],
    /// How many more of its words are in the set's overflow.
    spilt: u64,
}

impl Bucket {
    /// The first slot that holds `word`, or [`SLOTS`].
    #[inline(always)]
    fn find(&self, word: u64) -> usize {
        let slots = self.slots.iter().enumerate().rev();
        slots.fold(SLOTS, |found, (at, &held)| {
            std::hint::select_unpredictable(held == word, at, found)
        })
    }
}

pub(super) struct WordSet {
    buckets: Vec<Bucket>,
    overflow: HashSet<u64>,
}

impl WordSet {
    /// A set for about so many `words`.
    pub fn new(words: usize) -> Self {
        let empty = Bucket {
            slots: [FREE; SLOTS],
            spilt: 0,
        };
        Self {
            buckets: vec![empty; words / WORDS_PER_BUCKET + 1],
            overflow: HashSet::default(),
        }
    }

    /// The bucket of `word`. Both halves of a product with an odd constant stir all its bits.
    #[inline(always)]
    fn home(&self, word: u64) -> usize {
        let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
        let stirred = product as u64 ^ (product >> 64) as u64;
        ((u128::from(stirred) * self.buckets.len() as u128) >> 64) as usize
    }

    /// Brings the buckets of `words` into the cache.
    #[inline(always)]
    pub fn fetch(&self, words: &[u64]) {
        fetch(
            words
                .iter()
                .map(|&word| self.buckets[self.home(word)].spilt),
        );
    }

    #[inline(always)]
    pub fn contains(&self, word: u64) -> bool {
        let bucket = &self.buckets[self.home(word)];
        bucket.find(word) < SLOTS || (bucket.spilt > 0 && self.overflow.contains(&word))
    }

    /// Adds a `word` that is not in the set.
    #[inline(always)]
    pub fn insert(&mut self, word: u64) {
        let home = self.home(word);
        let bucket = &mut self.buckets[home];
        let at = bucket.find(FREE);
        match bucket.slots.get_mut(at) {
            Some(slot) => *slot = word,
            None => bucket.spilt += u64::from(self.overflow.insert(word)),
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, word: u64) {
        let home = self.home(word);
        let bucket = &mut self.buckets[home];
        let at = bucket.find(word);
        match bucket.slots.get_mut(at) {
            Some(slot) => *slot = FREE,
            None => bucket.spilt -= u64::from(self.overflow.remove(&word)),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn it_holds_what_a_hash_set_holds_even_when_overfull() {
        let mut random = fastrand::Rng::with_seed(1);
        for most in [1, 2, 5, 40] {
            let mut ours = WordSet::new(most / 4);
            let mut wanted = HashSet::new();
            for _ in 0..20_000 {
                let word = random.u64(..3 * most as u64);
                assert_eq!(ours.contains(word), wanted.contains(&word));
                if wanted.len() < most && random.u8(..4) > 0 {
                    if wanted.insert(word) {
                        ours.insert(word);
                    }
                } else {
                    ours.remove(word);
                    wanted.remove(&word);
                }
            }
        }
    }
}
