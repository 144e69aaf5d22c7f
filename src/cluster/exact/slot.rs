//! How an edge's weight is shared among its members.

use std::ops::{Add, AddAssign, Mul, Shr, Sub, SubAssign};

/// Marks the last member of an edge; vertices are numbered below it.
const LAST: u32 = 1 << 31;

/// A whole amount of load. Most cuts fit 64 bits, which halves the memory.
pub(super) trait Amount:
    Copy
    + Send
    + Sync
    + Ord
    + Default
    + From<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Shr<u32, Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;

    /// The caller has checked that the value fits.
    fn from_wide(value: i128) -> Self;
}

impl Amount for i64 {
    const ZERO: Self = 0;

    fn from_wide(value: i128) -> Self {
        value as Self
    }
}

impl Amount for i128 {
    const ZERO: Self = 0;

    fn from_wide(value: i128) -> Self {
        value
    }
}

/// A member of an edge. All that is known of an edge stands in its slots, since a visit to one
/// mostly waits for memory.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot<T> {
    /// The part of the edge's weight that the vertex bears.
    pub part: T,
    vertex: u32,
    /// The flow's note. In an edge's first slot, a label below which no member is. In its second,
    /// the number of leading members that are known to be above that.
    pub memo: u32,
}

impl<T> Slot<T> {
    pub fn new(vertex: u32, part: T, is_last: bool) -> Self {
        let vertex = if is_last { vertex | LAST } else { vertex };
        Self {
            part,
            vertex,
            memo: 0,
        }
    }

    pub fn vertex(&self) -> usize {
        (self.vertex & !LAST) as usize
    }

    pub fn is_last(&self) -> bool {
        self.vertex & LAST != 0
    }
}
