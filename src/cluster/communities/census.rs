//! How the nodes of each clique are spread over the parts, kept up to date as vertices move.
//!
//! A vertex reads its weight to the parts of a clique from here, in place of listing the clique's
//! pairs. The counts are a [`Grid`] where the parts are few and most cliques reach many of them, and
//! otherwise [`Spreads`]. Both give the same weights.

mod grid;
mod spreads;

use super::clique::{Clique, Place, places};
use crate::cluster::moves::Tally;
use crate::model::lists::Lists;
use grid::Grid;
use spreads::Spreads;

pub(super) struct Census {
    counts: Counts,
    /// Of each vertex, or of none if there are no cliques.
    places: Lists<Place>,
}

enum Counts {
    Grid(Grid),
    Spreads(Spreads),
}

impl Census {
    pub fn new(cliques: &[Clique], parts: &[u32]) -> Self {
        let spreads = || {
            Spreads::new(
                cliques
                    .iter()
                    .map(|clique| clique.contract(parts))
                    .collect(),
            )
        };
        let count = if cliques.is_empty() { 0 } else { parts.len() };
        Self {
            counts: Grid::new(cliques, parts)
                .map_or_else(|| Counts::Spreads(spreads()), Counts::Grid),
            places: places(cliques, count),
        }
    }

    /// Whether `vertex` is in any clique.
    #[inline]
    pub fn is_seated(&self, vertex: u32) -> bool {
        self.places.len() > 0 && !self.places[vertex as usize].is_empty()
    }

    /// Adds the weight from `vertex`, which is in the part `own`, to the parts of its cliques.
    #[inline]
    pub fn count(&self, vertex: u32, own: u32, tally: &mut Tally) {
        if self.is_seated(vertex) {
            let places = &self.places[vertex as usize];
            // Both count the vertex among the nodes of its part.
            let to_itself = match &self.counts {
                Counts::Grid(grid) => grid.count(places, tally),
                Counts::Spreads(spreads) => spreads.count(places, own, tally),
            };
            tally.take_back(own, to_itself);
        }
    }

    /// Records that `vertex` has gone from one part to another.
    #[inline]
    pub fn shift(&mut self, vertex: u32, from: u32, to: u32) {
        if !self.is_seated(vertex) {
            return;
        }
        if let Counts::Grid(grid) = &mut self.counts
            && !grid.make_room(to)
        {
            self.counts = Counts::Spreads(Spreads::new(grid.cliques()));
        }
        let places = &self.places[vertex as usize];
        match &mut self.counts {
            Counts::Grid(grid) => grid.shift(places, from, to),
            Counts::Spreads(spreads) => places
                .iter()
                .for_each(|&place| spreads.shift(place, from, to)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::clique::Seat;
    use super::*;

    #[test]
    fn the_weights_stay_those_of_the_pairs_as_vertices_move() {
        const VERTICES: u32 = 150;
        for (seed, first_parts) in [(1, 3), (2, 20), (3, VERTICES)] {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut clique = |odds: u8| {
                let vertices: Vec<u32> = (0..VERTICES).filter(|_| random.u8(..odds) == 0).collect();
                let seats = vertices.into_iter().map(|vertex| Seat {
                    vertex,
                    nodes: 1 + vertex % 3,
                });
                Clique {
                    seats: seats.collect(),
                    weight: odds.into(),
                }
            };
            let cliques = [1, 2, 3, 9].map(&mut clique);
            let mut parts: Vec<u32> = (0..VERTICES).map(|vertex| vertex % first_parts).collect();
            let mut census = Census::new(&cliques, &parts);
            assert_eq!(
                matches!(census.counts, Counts::Grid(_)),
                first_parts < VERTICES
            );
            let mut tally = Tally::new(parts.len());
            for step in 0..2000 {
                let vertex = random.u32(..VERTICES);
                let own = parts[vertex as usize];
                let mut wanted = vec![0; parts.len()];
                for clique in &cliques {
                    let ours = clique.seats.iter().find(|seat| seat.vertex == vertex);
                    for seat in clique.seats.iter().filter(|seat| seat.vertex != vertex) {
                        let weight = clique.between(ours.map_or(0, |ours| ours.nodes), seat.nodes);
                        wanted[parts[seat.vertex as usize] as usize] += weight;
                    }
                }
                let mut found = vec![0; parts.len()];
                census.count(vertex, own, &mut tally);
                tally.drain(|part, weight| found[part as usize] = weight);
                assert_eq!(found, wanted);
                // The parts grow in number, until no grid has room for them.
                let to = random.u32(..=(step / 20));
                if to != own {
                    census.shift(vertex, own, to);
                    parts[vertex as usize] = to;
                }
            }
        }
    }
}
