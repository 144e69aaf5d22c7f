//! What `modules` and `communities` share: a local search that moves one vertex at a time.
//!
//! Both count weights in whole units. Sums of whole numbers are exact and the same in any order,
//! so a search cannot drift or cycle by rounding, and the order of the input cannot reach it.

mod scouts;
mod tally;

use super::piece::Piece;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;
pub(super) use scouts::Scouts;
use scouts::{Pace, Visits};
pub(super) use tally::{Tallies, Tally};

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

    pub fn of_piece(piece: &Piece) -> Self {
        let largest = piece.weights.iter().copied().fold(0.0, f64::max);
        Self::new(largest, piece.num_edges())
    }

    /// The weight that one unit stands for.
    pub fn weight(self) -> f64 {
        libm::scalbn(1.0, -self.exponent)
    }

    /// At least one unit, so that no link is lost beside far heavier ones.
    pub fn of(self, weight: f64) -> i64 {
        (libm::scalbn(weight, self.exponent) as i64).max(1)
    }
}

/// Where a vertex gains most.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choice {
    Stay,
    Join(u32),
    /// Go out alone.
    Leave,
}

impl Choice {
    /// The part to move to, if any, given the `spare` numbers of empty parts.
    #[inline]
    pub fn destination(self, spare: &mut Vec<u32>) -> Option<u32> {
        match self {
            Self::Stay => None,
            Self::Join(part) => Some(part),
            // A vertex that gains by leaving is not alone, so some part is empty.
            Self::Leave => spare.pop(),
        }
    }
}

/// A division of vertices into parts that can be improved one vertex at a time.
pub(super) trait Moves: Send {
    /// Moves `vertex` to where it gains most, if it gains anywhere, and says whether it moved.
    /// A move nudges the vertices that may now want to follow.
    fn improve(&mut self, vertex: u32, agenda: &mut Agenda<'_>) -> bool;

    /// The number of links that a visit to `vertex` reads.
    fn cost(&self, vertex: u32) -> usize;

    /// Reads ahead what visits to a few `vertices` will read, so that their cache misses overlap.
    fn fetch(&mut self, vertices: &[u32]);

    /// Has `scouts` find out which of `vertices` would stay where they are. Nothing moves.
    fn look_ahead(&mut self, vertices: &[u32], scouts: &Scouts);

    /// Whether `vertex` was found to stay, and no move since can have changed that.
    fn is_sure_to_stay(&self, vertex: u32) -> bool;
}

/// A pass of fewer visits than this stays on one thread.
const FEWEST_SCOUTED: usize = 256;

/// A loop over vertices or edges takes so many between two looks for an interruption.
pub(super) const STRETCH: usize = 256;

/// With more vertices than this, what a visit reads is mostly not in the cache. It is then fetched
/// ahead for so many vertices at a time.
const MOST_CACHED: usize = 100_000;
const FETCHED: usize = 32;

/// A vertex with more links than this has enough cache misses of its own to overlap.
pub(super) const MOST_FETCHED_LINKS: usize = 48;

/// A vertex is visited again after one nudge, and one more for each time that it has this many
/// links. Otherwise every step of a chain of moves around a hub would cost the hub's degree.
const LINKS_PER_NUDGE: usize = 64;

/// The vertices that are due a visit.
///
/// A move also changes the size of two parts, and with it the gains of vertices that it does not
/// nudge. So only a pass over all vertices in which none moves shows that no move is left.
pub(super) struct Agenda<'a> {
    order: &'a [u32],
    /// Each vertex's place in `order`.
    places: Vec<u32>,
    /// The places of the vertices for the next pass.
    due: Vec<u32>,
    /// How many more nudges each vertex waits for, which is 0 if it is due.
    patience: Vec<u32>,
    pub scouts: Scouts,
}

impl<'a> Agenda<'a> {
    /// An empty agenda for vertices that are visited in `order`.
    pub fn new(order: &'a [u32]) -> Self {
        let mut places = vec![0; order.len()];
        for (place, &vertex) in (0..).zip(order) {
            places[vertex as usize] = place;
        }
        Self {
            order,
            places,
            due: Vec::new(),
            patience: vec![1; order.len()],
            scouts: Scouts::new(order.len()),
        }
    }

    /// Makes `vertices` due, however patient they are.
    pub fn wake(&mut self, vertices: &[u32]) {
        for &vertex in vertices {
            if std::mem::take(&mut self.patience[vertex as usize]) > 0 {
                self.due.push(self.places[vertex as usize]);
            }
        }
    }

    /// Tells `vertex` that a neighbour has moved.
    #[inline]
    pub fn nudge(&mut self, vertex: u32) {
        let patience = &mut self.patience[vertex as usize];
        if *patience == 1 {
            self.due.push(self.places[vertex as usize]);
        }
        *patience = patience.saturating_sub(1);
    }

    /// Visits the vertices that are due, in order. Says whether any moved.
    pub fn pass(&mut self, moves: &mut impl Moves, monitor: &Monitor) -> Result<bool> {
        let mut due = std::mem::take(&mut self.due);
        due.sort_unstable();
        for place in &mut due {
            *place = self.order[*place as usize];
        }
        if due.len() < FEWEST_SCOUTED || rayon::current_num_threads() == 1 {
            return self
                .visit(&due, moves, monitor)
                .map(|visits| visits.moved > 0);
        }
        // A thread outside the pool would fall asleep at every look ahead.
        rayon::scope(|_| self.visit_behind_scouts(&due, moves, monitor))
    }

    fn visit(
        &mut self,
        vertices: &[u32],
        moves: &mut impl Moves,
        monitor: &Monitor,
    ) -> Result<Visits> {
        let mut visits = Visits::default();
        for stretch in vertices.chunks(FETCHED) {
            monitor.check()?;
            if self.order.len() > MOST_CACHED {
                moves.fetch(stretch);
            }
            for &vertex in stretch {
                let cost = moves.cost(vertex);
                self.patience[vertex as usize] = (1 + cost / LINKS_PER_NUDGE) as u32;
                if !moves.is_sure_to_stay(vertex) {
                    visits.made += cost + 1;
                    if moves.improve(vertex, self) {
                        visits.moved += cost + 1;
                    }
                }
            }
        }
        Ok(visits)
    }

    /// Visits one window of `vertices` after another, with a look ahead wherever that is paying.
    fn visit_behind_scouts(
        &mut self,
        mut vertices: &[u32],
        moves: &mut impl Moves,
        monitor: &Monitor,
    ) -> Result<bool> {
        let mut moved = false;
        let mut pace = Pace::default();
        while !vertices.is_empty() {
            let window = pace.window(vertices, |vertex| moves.cost(vertex) + 1);
            let ahead = vertices.split_off(..window.len).unwrap_or_default();
            if window.is_scouted {
                moves.look_ahead(ahead, &self.scouts);
            }
            let visits = self.visit(ahead, moves, monitor)?;
            pace.learn(window, visits, self.scouts.had_help());
            moved |= visits.moved > 0;
        }
        Ok(moved)
    }

    /// Makes passes until no vertex is due. Says whether any moved.
    pub fn settle(&mut self, moves: &mut impl Moves, monitor: &Monitor) -> Result<bool> {
        let mut moved = false;
        while !self.due.is_empty() {
            moved |= self.pass(moves, monitor)?;
        }
        Ok(moved)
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
    fn parts_are_numbered_by_their_first_vertices() {
        let mut parts = [7, 2, 7, 0];
        assert_eq!((renumber(&mut parts), parts), (3, [0, 1, 0, 2]));
    }
}
