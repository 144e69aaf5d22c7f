//! Reading ahead, for loops that would otherwise wait for one cache miss after another.

use std::hint::black_box;
use std::ops::BitXor;

/// Reads `items` in a loop so short that the processor fetches many at once, ahead of their use.
#[inline(always)]
pub(crate) fn fetch<T: BitXor<Output = T> + Default>(items: impl Iterator<Item = T>) {
    black_box(items.fold(T::default(), |all, item| all ^ item));
}
