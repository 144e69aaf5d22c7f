//! How the nodes of each clique are spread over the parts, kept up to date as vertices move.
//!
//! A vertex reads its weight to the parts of a clique from here, in place of listing the clique's
//! pairs. Where a clique is spread over very many parts, only the fuller ones are read, and always
//! the vertex's own. That can overlook a gain but never overstate one, so every move improves.

use foldhash::HashMap;

use super::clique::{Clique, Place, Seat, places};
use crate::cluster::moves::Tally;
use crate::model::lists::Lists;

/// A vertex reads no more than this many of a clique's parts.
const MOST_READ: usize = 256;

pub(super) struct Census {
    /// Each clique on the parts in place of the vertices, roughly the fullest first.
    spreads: Vec<Clique>,
    /// Where each part stands in the spread of each clique.
    positions: HashMap<[u32; 2], u32>,
    places: Lists<Place>,
}

impl Census {
    pub fn new(cliques: &[Clique], parts: &[u32]) -> Self {
        let mut spreads: Vec<Clique> = cliques
            .iter()
            .map(|clique| clique.contract(parts))
            .collect();
        let mut positions = HashMap::default();
        for (clique, spread) in (0..).zip(&mut spreads) {
            spread
                .seats
                .sort_by_key(|seat| std::cmp::Reverse(seat.nodes));
            positions.extend(
                spread
                    .seats
                    .iter()
                    .map(|seat| [clique, seat.vertex])
                    .zip(0..),
            );
        }
        let count = if cliques.is_empty() { 0 } else { parts.len() };
        Self {
            spreads,
            positions,
            places: places(cliques, count),
        }
    }

    /// Adds the weight from `vertex`, which is in the part `own`, to the parts of its cliques.
    #[inline]
    pub fn count(&self, vertex: u32, own: u32, tally: &mut Tally) {
        if self.spreads.is_empty() {
            return;
        }
        for place in &self.places[vertex as usize] {
            let spread = &self.spreads[place.clique as usize];
            for seat in spread
                .seats
                .iter()
                .take(MOST_READ)
                .filter(|seat| seat.vertex != own)
            {
                tally.add(seat.vertex, spread.between(place.nodes, seat.nodes));
            }
            let at_home = spread.seats[self.positions[&[place.clique, own]] as usize].nodes;
            if at_home > place.nodes {
                tally.add(own, spread.between(place.nodes, at_home - place.nodes));
            }
        }
    }

    /// Records that `vertex` has gone from one part to another.
    #[inline]
    pub fn shift(&mut self, vertex: u32, from: u32, to: u32) {
        if self.spreads.is_empty() {
            return;
        }
        for &Place { clique, nodes } in &self.places[vertex as usize] {
            let seats = &mut self.spreads[clique as usize].seats;
            let left = self.positions[&[clique, from]] as usize;
            seats[left].nodes -= nodes;
            if seats[left].nodes == 0 {
                self.positions.remove(&[clique, from]);
                seats.swap_remove(left);
                if let Some(seat) = seats.get(left) {
                    self.positions.insert([clique, seat.vertex], left as u32);
                }
            }
            let mut at = *self.positions.entry([clique, to]).or_insert_with(|| {
                seats.push(Seat {
                    vertex: to,
                    nodes: 0,
                });
                seats.len() as u32 - 1
            }) as usize;
            seats[at].nodes += nodes;
            // As in a heap, a part that grows rises towards the front.
            while at >= MOST_READ && seats[at].nodes > seats[at / 2].nodes {
                seats.swap(at, at / 2);
                self.positions.insert([clique, seats[at].vertex], at as u32);
                at /= 2;
                self.positions.insert([clique, to], at as u32);
            }
        }
    }
}
