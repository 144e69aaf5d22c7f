//! The weighted graph whose modularity is maximised, without listing the pairs of wide hyperedges.
//!
//! A hyperedge of `k` nodes and weight `w` counts as `w / (k - 1)` on each of its pairs. The links
//! of a vertex stand in no fixed order: weights are whole units, so no sum depends on it.

use rayon::prelude::*;

use crate::cluster::moves::{Tally, Units};
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// A hyperedge of more vertices than this is kept whole, as a [`Clique`].
const MOST_LISTED: usize = 16;

/// The links of this many vertices are made and kept together.
const BLOCK: usize = 1024;

/// Packed, since links are nearly all of the memory.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Link {
    pub to: u32,
    pub weight: i64,
}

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

pub(super) struct Network {
    blocks: Vec<Lists<Link>>,
    pub cliques: Vec<Clique>,
    /// The weight of all links of each vertex's nodes, those among themselves included.
    pub degrees: Vec<i64>,
    /// The sum of the degrees, which is twice the weight of all links.
    pub total: i64,
}

/// Lists the links of each of `count` vertices, which `gather` adds up by their other end.
fn blocks_of(
    count: usize,
    monitor: &Monitor,
    gather: impl Fn(u32, &mut Tally) + Sync,
) -> Result<Vec<Lists<Link>>> {
    let block = |tally: &mut Tally, block: usize| {
        let mut lists = Lists::default();
        let mut links = Vec::new();
        for vertex in (block * BLOCK..count).take(BLOCK) {
            monitor.check()?;
            gather(vertex as u32, tally);
            tally.drain(|to, weight| {
                if to != vertex as u32 {
                    links.push(Link { to, weight });
                }
            });
            lists.push(links.drain(..));
        }
        // The copy has no spare capacity.
        Ok(lists.clone())
    };
    let blocks = (0..count.div_ceil(BLOCK)).into_par_iter();
    blocks.map_init(|| Tally::new(count), block).collect()
}

impl Network {
    /// The network of `hypergraph`, whose hyperedges have the distinct nodes `sets`. Each node's
    /// number among the vertices is in `vertices`.
    pub fn of(
        hypergraph: &Hypergraph,
        sets: &Lists,
        vertices: &[u32],
        monitor: &Monitor,
    ) -> Result<Self> {
        let counted =
            (0..sets.len()).filter(|&edge| sets[edge].len() > 1 && hypergraph.weight(edge) > 0.0);
        let largest = counted
            .clone()
            .map(|edge| hypergraph.weight(edge))
            .fold(0.0, f64::max);
        let units = Units::new(largest, sets.items().len());
        let pair_weight = |edge: usize| {
            let others = sets[edge].len() as i64 - 1;
            (units.of(hypergraph.weight(edge)) / others).max(1)
        };
        let mut degrees = vec![0; vertices.len()];
        let mut cliques = Vec::new();
        let mut listed = Lists::default();
        let mut weights = Vec::new();
        for edge in counted {
            monitor.check_at(edge)?;
            let members = sets[edge].iter().map(|&node| vertices[node as usize]);
            let weight = pair_weight(edge);
            let degree = weight * (members.len() as i64 - 1);
            members
                .clone()
                .for_each(|vertex| degrees[vertex as usize] += degree);
            if members.len() <= MOST_LISTED {
                listed.push(members);
                weights.push(weight);
            } else {
                let mut seats: Vec<Seat> =
                    members.map(|vertex| Seat { vertex, nodes: 1 }).collect();
                seats.sort_unstable_by_key(|seat| seat.vertex);
                cliques.push(Clique { seats, weight });
            }
        }
        let edges_of = Lists::grouped(
            vertices.len(),
            listed.pairs().map(|(edge, vertex)| (vertex, edge)),
        );
        let blocks = blocks_of(vertices.len(), monitor, |vertex, tally| {
            for &edge in &edges_of[vertex as usize] {
                let weight = weights[edge as usize];
                listed[edge as usize]
                    .iter()
                    .for_each(|&other| tally.add(other, weight));
            }
        })?;
        Ok(Self {
            blocks,
            cliques,
            total: degrees.iter().sum(),
            degrees,
        })
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    /// The links of `vertex`, but for those in cliques.
    #[inline]
    pub fn links(&self, vertex: u32) -> &[Link] {
        &self.blocks[vertex as usize / BLOCK][vertex as usize % BLOCK]
    }

    /// The sum of the degrees in each of `count` parts.
    pub fn volumes(&self, parts: &[u32], count: usize) -> Vec<i64> {
        let mut volumes = vec![0; count];
        for (&part, &degree) in parts.iter().zip(&self.degrees) {
            volumes[part as usize] += degree;
        }
        volumes
    }

    /// The network whose vertices are the `count` parts of this one.
    pub fn contract(&self, parts: &[u32], count: usize, monitor: &Monitor) -> Result<Self> {
        let members = Lists::grouped(count, parts.iter().copied().zip(0_u32..));
        let cliques = self.cliques.iter().map(|clique| clique.contract(parts));
        let (cliques, narrow): (Vec<_>, Vec<_>) =
            cliques.partition(|clique| clique.seats.len() > MOST_LISTED);
        let narrow_of = places(&narrow, count);
        let blocks = blocks_of(count, monitor, |part, tally| {
            for &vertex in &members[part as usize] {
                for link in self.links(vertex) {
                    tally.add(parts[link.to as usize], link.weight);
                }
            }
            for place in &narrow_of[part as usize] {
                let clique = &narrow[place.clique as usize];
                for seat in &clique.seats {
                    tally.add(seat.vertex, clique.between(place.nodes, seat.nodes));
                }
            }
        })?;
        Ok(Self {
            blocks,
            cliques,
            degrees: self.volumes(parts, count),
            total: self.total,
        })
    }

    /// The weight of the links from `vertex` to all other vertices.
    pub fn outward(&self) -> Vec<i64> {
        let listed = |vertex| self.links(vertex).iter().map(|link| link.weight).sum();
        let mut outward: Vec<i64> = (0..self.len() as u32).map(listed).collect();
        for clique in &self.cliques {
            let nodes: u32 = clique.seats.iter().map(|seat| seat.nodes).sum();
            for seat in &clique.seats {
                outward[seat.vertex as usize] += clique.between(seat.nodes, nodes - seat.nodes);
            }
        }
        outward
    }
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
        seats.sort_unstable_by_key(|seat| seat.vertex);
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

    /// The cliques that are left of it within each of `parts`.
    pub fn split(&self, parts: &[u32]) -> Vec<Self> {
        let part = |seat: &Seat| parts[seat.vertex as usize];
        let mut seats = self.seats.clone();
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
