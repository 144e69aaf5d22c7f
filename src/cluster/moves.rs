//! What `modules` and `communities` share: a local search that moves one vertex at a time.
//!
//! Both count weights in whole units. Sums of whole numbers are exact and the same in any order,
//! so a search cannot drift or cycle by rounding, and the order of the input cannot reach it.

use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;

/// Turns weights into whole units, as small as a given total allows.
#[derive(Clone, Copy)]
pub(super) struct Units {
    /// A weight of 1 is 2 to this power in units, so whole weights stay exact.
    exponent: i32,
}

impl Units {
    /// Units in which `count` weights of up to `largest` add up to less than 2^62.
    pub fn new(largest: f64, count: usize) -> Self {
        let (_, weight_bits) = libm::frexp(largest);
        let count_bits = (usize::BITS - count.leading_zeros()) as i32;
        Self {
            exponent: 61 - weight_bits - count_bits,
        }
    }

    /// At least one unit, so that no link is lost beside far heavier ones.
    pub fn of(self, weight: f64) -> i64 {
        (libm::scalbn(weight, self.exponent) as i64).max(1)
    }
}

/// Sums of weight by part, of which few are in use at a time.
pub(super) struct Tally {
    sums: Vec<i64>,
    /// The parts with a sum, up to `used`. It has a spare place, so `add` needs no branch.
    parts: Vec<u32>,
    used: usize,
}

impl Tally {
    pub fn new(parts: usize) -> Self {
        Self {
            sums: vec![0; parts],
            parts: vec![0; parts + 1],
            used: 0,
        }
    }

    /// Adds a `weight` above 0.
    #[inline(always)]
    pub fn add(&mut self, part: u32, weight: i64) {
        let sum = &mut self.sums[part as usize];
        self.parts[self.used] = part;
        self.used += usize::from(*sum == 0);
        *sum += weight;
    }

    #[inline]
    pub fn get(&self, part: u32) -> i64 {
        self.sums[part as usize]
    }

    /// Hands each part and its sum to `visit`, and forgets them.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(u32, i64)) {
        for &part in &self.parts[..self.used] {
            visit(part, std::mem::take(&mut self.sums[part as usize]));
        }
        self.used = 0;
    }
}

/// A division of vertices into parts that can be improved one vertex at a time.
pub(super) trait Moves {
    /// Moves `vertex` to where it gains most, if it gains anywhere, and says whether it moved.
    /// A move marks in `awake` the vertices that may now want to follow.
    fn improve(&mut self, vertex: u32, awake: &mut [bool]) -> bool;
}

/// How many vertices are visited between two looks for an interruption.
const STRETCH: usize = 256;

/// Visits the vertices that are `awake`, in `order` and again, until none is. Says whether any
/// moved.
///
/// A move also changes the size of two parts, and with it the gains of vertices that it does not
/// wake. So only a call with all awake in which nothing moves shows that no move is left.
pub(super) fn settle(
    moves: &mut impl Moves,
    order: &[u32],
    awake: &mut [bool],
    monitor: &Monitor,
) -> Result<bool> {
    let mut any_moved = false;
    loop {
        let mut moved = false;
        for stretch in order.chunks(STRETCH) {
            monitor.check()?;
            for &vertex in stretch {
                if std::mem::take(&mut awake[vertex as usize]) {
                    moved |= moves.improve(vertex, awake);
                }
            }
        }
        if !moved {
            return Ok(any_moved);
        }
        any_moved = true;
    }
}

/// Each vertex in a part of its own.
pub(super) fn singles(vertices: usize) -> Vec<u32> {
    (0..vertices as u32).collect()
}

/// Numbers the parts from 0 in the order of their first vertices, and returns how many there are.
pub(super) fn renumber(parts: &mut [u32]) -> usize {
    let highest = parts.iter().max().map_or(0, |&part| part as usize + 1);
    let mut numbers = vec![NONE; highest];
    let mut count = 0;
    for part in parts {
        let number = &mut numbers[*part as usize];
        if *number == NONE {
            *number = count;
            count += 1;
        }
        *part = *number;
    }
    count as usize
}

/// Sets of vertices that can be joined: a union-find forest whose roots are the lowest vertices.
pub(super) struct Forest(Vec<u32>);

impl Forest {
    pub fn new(vertices: usize) -> Self {
        Self(singles(vertices))
    }

    fn root(&mut self, mut vertex: u32) -> u32 {
        while self.0[vertex as usize] != vertex {
            let grandparent = self.0[self.0[vertex as usize] as usize];
            self.0[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let a = self.root(a);
        let b = self.root(b);
        self.0[a.max(b) as usize] = a.min(b);
    }

    /// Each vertex's set, named by its lowest vertex.
    pub fn into_parts(mut self) -> Vec<u32> {
        // A parent is never above its child, so it has its root by the time the child asks.
        for vertex in 0..self.0.len() {
            self.0[vertex] = self.0[self.0[vertex] as usize];
        }
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_keep_whole_weights_exact_and_their_sum_in_range() {
        let units = Units::new(7.0, 1000);
        assert_eq!(units.of(7.0), 7 * units.of(1.0));
        assert!(units.of(7.0).checked_mul(2000).is_some());
        assert_eq!(Units::new(1e300, 10).of(1e-300), 1);
        assert!(Units::new(5e-324, 1).of(5e-324) > 1 << 50);
    }

    #[test]
    fn a_forest_names_each_set_by_its_lowest_vertex() {
        let mut forest = Forest::new(6);
        for [a, b] in [[5, 4], [4, 3], [1, 5], [0, 2]] {
            forest.join(a, b);
        }
        let mut parts = forest.into_parts();
        assert_eq!(parts, [0, 1, 0, 1, 1, 1]);
        assert_eq!(renumber(&mut parts), 2);
    }
}
