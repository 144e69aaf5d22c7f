//! Sorts items that carry a number, faster than by comparisons alone.
//!
//! One pass of a counting sort deals the items into buckets by the leading bits of their numbers,
//! and the free threads then sort the buckets. It costs a second array, and at worst, when one
//! bucket gets everything, as much time as an ordinary sort.

use super::team;

/// Fewer items than this are sorted at once.
const FEW: usize = 512;

/// More buckets than 2 to this power would make the dealing miss the cache.
const MOST_BITS: u32 = 14;

/// The items in the order of their `key`. Its `lead` must never fall as the key rises.
pub(in crate::cluster) fn sorted<T: Copy + Default + Send, K: Ord>(
    mut items: Vec<T>,
    lead: impl Fn(&T) -> u64,
    key: impl Fn(&T) -> K + Sync,
) -> Vec<T> {
    if items.len() < FEW {
        items.sort_unstable_by_key(key);
        return items;
    }
    let mut lowest = u64::MAX;
    let mut highest = 0;
    for item in &items {
        lowest = lowest.min(lead(item));
        highest = highest.max(lead(item));
    }
    let bits = items.len().ilog2().min(MOST_BITS);
    let shift = (u64::BITS - (highest - lowest).leading_zeros()).saturating_sub(bits);
    let bucket = |item: &T| ((lead(item) - lowest) >> shift) as usize;

    // Each bucket's size, then its start, and after the dealing its end.
    let mut bounds = vec![0; 1 << bits];
    items.iter().for_each(|item| bounds[bucket(item)] += 1);
    let mut total = 0;
    for bound in &mut bounds {
        total += std::mem::replace(bound, total);
    }
    let mut dealt = vec![T::default(); items.len()];
    for item in items {
        let next = &mut bounds[bucket(&item)];
        dealt[*next] = item;
        *next += 1;
    }
    sort_buckets(&mut dealt, 0, &bounds, &key);
    dealt
}

/// Sorts each bucket of `items`, which begin at `offset` in the array that `ends` refers to.
fn sort_buckets<T: Send, K: Ord>(
    items: &mut [T],
    offset: usize,
    ends: &[usize],
    key: &(impl Fn(&T) -> K + Sync),
) {
    if items.len() >= 8 * FEW && ends.len() > 1 {
        let middle = ends.partition_point(|&end| end < offset + items.len() / 2);
        let (left_ends, right_ends) = ends.split_at(middle.clamp(1, ends.len() - 1));
        let border = left_ends[left_ends.len() - 1];
        let (left, right) = items.split_at_mut(border - offset);
        team::both(
            true,
            || sort_buckets(left, offset, left_ends, key),
            || sort_buckets(right, border, right_ends, key),
        );
        return;
    }
    let mut start = offset;
    for &end in ends {
        if end - start > 1 {
            items[start - offset..end - offset].sort_unstable_by_key(key);
        }
        start = end;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_standard_sort_however_the_numbers_are_spread() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [0, 100, 600, 20_000] {
            for largest in [0, 5, 1 << 20, u64::MAX] {
                let skewed = |_| random.u64(..=largest) >> random.u32(..20);
                let mut items: Vec<u64> = (0..length).map(skewed).collect();
                let got = super::sorted(items.clone(), |item| item / 2, |&item| item);
                items.sort_unstable();
                assert_eq!(got, items);
            }
        }
    }
}
