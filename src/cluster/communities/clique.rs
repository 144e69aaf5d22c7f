//! A wide hyperedge as a whole, which stands for its pairs without listing them.

use super::shares::Share;
use crate::model::lists::Lists;

/// A vertex of a clique, and how many of the hyperedge's nodes it stands for.
#[derive(Clone, Copy, Default)]
pub(super) struct Seat {
    pub vertex: u32,
    pub nodes: u32,
}

/// A wide hyperedge: every two of its nodes are linked by `weight`.
#[derive(Clone)]
pub(super) struct Clique {
    /// Sorted by vertex.
    pub seats: Vec<Seat>,
    pub weight: i64,
}

impl Clique {
    /// The weight between two disjoint sets of its nodes, of these sizes.
    #[inline]
    pub fn between(&self, ours: u32, theirs: u32) -> i64 {
        self.weight * i64::from(ours) * i64::from(theirs)
    }

    /// The same clique on the `parts` of its vertices.
    pub fn contract(&self, parts: &[u32]) -> Self {
        let seat = |seat: &Seat| Seat {
            vertex: parts[seat.vertex as usize],
            nodes: seat.nodes,
        };
        let mut seats: Vec<Seat> = self.seats.iter().map(seat).collect();
        // While the vertices are alone, they are their own parts.
        if !seats.is_sorted_by_key(|seat| seat.vertex) {
            seats.sort_unstable_by_key(|seat| seat.vertex);
        }
        seats.dedup_by(|next, kept| {
            let is_same = next.vertex == kept.vertex;
            kept.nodes += if is_same { next.nodes } else { 0 };
            is_same
        });
        Self {
            seats,
            weight: self.weight,
        }
    }

    /// The cliques that are left of it within each of the `parts` of a `share`.
    pub fn split(&self, parts: &[u32], share: Share<'_>) -> Vec<Self> {
        let part = |seat: &Seat| parts[seat.vertex as usize];
        let mut seats = self.seats.clone();
        seats.retain(|seat| share.has(seat.vertex));
        seats.sort_by_key(part);
        let groups = seats
            .chunk_by(|a, b| part(a) == part(b))
            .filter(|seats| seats.len() > 1);
        groups
            .map(|seats| Self {
                seats: seats.to_vec(),
                weight: self.weight,
            })
            .collect()
    }
}

/// A clique that a vertex sits in, and for how many of its nodes.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub clique: u32,
    pub nodes: u32,
}

/// The places of each of `count` vertices in `cliques`.
pub(super) fn places(cliques: &[Clique], count: usize) -> Lists<Place> {
    let places = (0..)
        .zip(cliques)
        .flat_map(|(clique, Clique { seats, .. })| {
            seats.iter().map(move |seat| {
                (
                    seat.vertex,
                    Place {
                        clique,
                        nodes: seat.nodes,
                    },
                )
            })
        });
    Lists::grouped(count, places)
}
