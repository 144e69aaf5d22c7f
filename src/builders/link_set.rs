//! The set of the links that a graph has while it is rewired.

use super::word_set::WordSet;

/// A matrix of bits is several times faster than a hash set, and is used up to this many bytes.
const LARGEST_MATRIX: usize = 16 << 20;

/// A matrix also has to be cleared, which may cost no more than this many bytes for each link.
const MATRIX_BYTES_PER_LINK: usize = 1024;

/// A set of pairs of nodes.
pub(super) trait LinkSet {
    fn has(&self, pair: [u32; 2]) -> bool;

    /// Adds a `pair` that it does not have.
    fn add(&mut self, pair: [u32; 2]);

    /// Takes out a `pair` that it has.
    fn take(&mut self, pair: [u32; 2]);

    /// Itself, if it is a set of each pair's [`word`], which is worth fetching ahead.
    fn hashed(&self) -> Option<&WordSet>;
}

#[inline(always)]
pub(super) fn word([a, b]: [u32; 2]) -> u64 {
    u64::from(a) << 32 | u64::from(b)
}

impl LinkSet for WordSet {
    #[inline(always)]
    fn has(&self, pair: [u32; 2]) -> bool {
        self.contains(word(pair))
    }

    #[inline(always)]
    fn add(&mut self, pair: [u32; 2]) {
        self.insert(word(pair));
    }

    #[inline(always)]
    fn take(&mut self, pair: [u32; 2]) {
        self.remove(word(pair));
    }

    fn hashed(&self) -> Option<&WordSet> {
        Some(self)
    }
}

/// A bit for every pair.
pub(super) struct Matrix {
    nodes: usize,
    bits: Vec<u64>,
}

impl Matrix {
    /// An empty one, if it is small enough for so many `nodes` and `links`.
    pub fn new(nodes: usize, links: usize) -> Option<Self> {
        let words = nodes.saturating_mul(nodes).div_ceil(64);
        let is_small = 8 * words <= LARGEST_MATRIX.min(MATRIX_BYTES_PER_LINK * links);
        is_small.then(|| Self {
            nodes,
            bits: vec![0; words],
        })
    }

    /// The word that holds a pair, and its bit there.
    #[inline(always)]
    fn bit_of(&self, [a, b]: [u32; 2]) -> (usize, u64) {
        let bit = a as usize * self.nodes + b as usize;
        (bit / 64, 1 << (bit % 64))
    }
}

impl LinkSet for Matrix {
    #[inline(always)]
    fn has(&self, pair: [u32; 2]) -> bool {
        let (at, bit) = self.bit_of(pair);
        self.bits[at] & bit != 0
    }

    #[inline(always)]
    fn add(&mut self, pair: [u32; 2]) {
        let (at, bit) = self.bit_of(pair);
        self.bits[at] |= bit;
    }

    #[inline(always)]
    fn take(&mut self, pair: [u32; 2]) {
        let (at, bit) = self.bit_of(pair);
        self.bits[at] &= !bit;
    }

    fn hashed(&self) -> Option<&WordSet> {
        None
    }
}
