//! The census as a list of parts for each clique.
//!
//! Where a clique is spread over very many parts, only the fuller ones are read, and always the
//! vertex's own. That can overlook a gain but never overstate one, so every move improves.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::cluster::communities::clique::{Clique, Place, Seat};
use crate::cluster::moves::Tally;

/// A vertex reads no more than this many of a clique's parts. So many are also searched for a part
/// in less time than an index takes to keep.
const MOST_READ: usize = 256;

pub(super) struct Spreads {
    /// Each clique on the parts in place of the vertices, roughly the fullest first.
    cliques: Vec<Clique>,
    /// Where a clique has a part, for those that stand beyond [`MOST_READ`].
    positions: HashMap<[u32; 2], u32>,
}

impl Spreads {
    pub fn new(mut cliques: Vec<Clique>) -> Self {
        let mut positions = HashMap::default();
        for (clique, Clique { seats, .. }) in (0..).zip(&mut cliques) {
            seats.sort_by_key(|seat| Reverse(seat.nodes));
            let keys = seats.iter().map(|seat| [clique, seat.vertex]);
            positions.extend(keys.zip(0..).skip(MOST_READ));
        }
        Self { cliques, positions }
    }

    /// Where `part` stands in `clique`, if that is beyond what is read.
    #[inline]
    fn far_position(&self, clique: u32, part: u32) -> Option<usize> {
        if self.cliques[clique as usize].seats.len() <= MOST_READ {
            return None;
        }
        self.positions.get(&[clique, part]).map(|&at| at as usize)
    }

    #[inline]
    fn position(&self, clique: u32, part: u32) -> Option<usize> {
        let mut read = self.cliques[clique as usize].seats.iter().take(MOST_READ);
        self.far_position(clique, part)
            .or_else(|| read.position(|seat| seat.vertex == part))
    }

    /// Adds the weights from a vertex of the part `own` with these `places` to each part. Returns
    /// that to itself.
    pub fn count(&self, places: &[Place], own: u32, tally: &mut Tally) -> i64 {
        let mut to_itself = 0;
        for place in places {
            let clique = &self.cliques[place.clique as usize];
            let weight = clique.between(place.nodes, 1);
            let entry = |seat: &Seat| (seat.vertex, weight * i64::from(seat.nodes));
            tally.add_each(
                clique.seats[..clique.seats.len().min(MOST_READ)]
                    .iter()
                    .map(entry),
            );
            if let Some(at) = self.far_position(place.clique, own) {
                tally.add(own, entry(&clique.seats[at]).1);
            }
            to_itself += weight * i64::from(place.nodes);
        }
        to_itself
    }

    pub fn shift(&mut self, Place { clique, nodes }: Place, from: u32, to: u32) {
        if let Some(left) = self.position(clique, from) {
            let seats = &mut self.cliques[clique as usize].seats;
            seats[left].nodes -= nodes;
            if seats[left].nodes == 0 {
                let last = seats.len() - 1;
                self.swap(clique, left, last);
                self.cliques[clique as usize].seats.pop();
                if last >= MOST_READ {
                    self.positions.remove(&[clique, from]);
                }
            }
        }
        let found = self.position(clique, to);
        let seats = &mut self.cliques[clique as usize].seats;
        let mut at = found.unwrap_or(seats.len());
        if found.is_none() {
            seats.push(Seat {
                vertex: to,
                nodes: 0,
            });
            if at >= MOST_READ {
                self.positions.insert([clique, to], at as u32);
            }
        }
        seats[at].nodes += nodes;
        // As in a heap, a part that grows rises towards the front.
        let nodes_at = |spreads: &Self, at: usize| spreads.cliques[clique as usize].seats[at].nodes;
        while at >= MOST_READ && nodes_at(self, at) > nodes_at(self, at / 2) {
            self.swap(clique, at, at / 2);
            at /= 2;
        }
    }

    /// Swaps two seats of `clique`.
    #[inline]
    fn swap(&mut self, clique: u32, one: usize, other: usize) {
        let seats = &mut self.cliques[clique as usize].seats;
        seats.swap(one, other);
        if one.max(other) < MOST_READ {
            return;
        }
        for at in [one, other] {
            let key = [clique, seats[at].vertex];
            match at < MOST_READ {
                true => self.positions.remove(&key),
                false => self.positions.insert(key, at as u32),
            };
        }
    }
}
