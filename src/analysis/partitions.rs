//! How far two partitions of the same items agree.
//!
//! Both measures come from the table that counts the items of each pair of parts. Only its occupied
//! cells are listed, so `n` items cost `O(n log n)`. The conventions for trivial partitions are
//! scikit-learn's.

/// The sizes of the parts of two partitions, and of their intersections.
pub(super) struct Contingency {
    items: usize,
    first: Vec<usize>,
    second: Vec<usize>,
    both: Vec<usize>,
}

/// How often each distinct key occurs, in rising order so that sums do not depend on the keys.
fn frequencies<T: Ord>(keys: impl Iterator<Item = T>) -> Vec<usize> {
    let mut keys: Vec<T> = keys.collect();
    keys.sort_unstable();
    let mut sizes: Vec<usize> = keys.chunk_by(|a, b| a == b).map(<[T]>::len).collect();
    sizes.sort_unstable();
    sizes
}

/// The number of pairs of items that lie in the same part.
fn pairs_within(sizes: &[usize]) -> i128 {
    let pairs = |&size: &usize| size as i128 * (size as i128 - 1) / 2;
    sizes.iter().map(pairs).sum()
}

impl Contingency {
    /// `parts` has each item's part in the first partition and in the second.
    pub fn new(parts: &[[usize; 2]]) -> Self {
        Self {
            items: parts.len(),
            first: frequencies(parts.iter().map(|parts| parts[0])),
            second: frequencies(parts.iter().map(|parts| parts[1])),
            both: frequencies(parts.iter()),
        }
    }

    fn are_equal(&self) -> bool {
        self.both.len() == self.first.len() && self.both.len() == self.second.len()
    }

    /// The adjusted Rand index of Hubert and Arabie (1985): 1 if equal, and about 0 by chance.
    pub fn adjusted_rand_index(&self) -> f64 {
        if self.are_equal() {
            return 1.0;
        }
        let all = pairs_within(&[self.items]);
        let first = pairs_within(&self.first);
        let second = pairs_within(&self.second);
        let both = pairs_within(&self.both);
        // Both terms are multiplied by `2 * all`, which keeps them whole numbers.
        let above_chance = 2 * (both * all - first * second);
        let at_most = (first + second) * all - 2 * first * second;
        above_chance as f64 / at_most as f64
    }

    /// The mutual information over the arithmetic mean of the two entropies.
    pub fn normalized_mutual_information(&self) -> f64 {
        if self.are_equal() {
            return 1.0;
        }
        let apart = self.entropy(&self.first) + self.entropy(&self.second);
        let mutual = apart - self.entropy(&self.both);
        (2.0 * mutual / apart).clamp(0.0, 1.0)
    }

    fn entropy(&self, sizes: &[usize]) -> f64 {
        let shares = sizes.iter().map(|&size| size as f64 / self.items as f64);
        shares.map(|share| -share * libm::log(share)).sum()
    }
}
