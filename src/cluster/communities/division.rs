//! A division of a network into parts, and the move of a single vertex that raises its modularity.
//!
//! A vertex of degree `d` is worth `w - resolution * d * V / total` to a part of volume `V` to which
//! it has links of weight `w`. It goes where it is worth most, and among equals to the lowest part.

use super::census::Census;
use super::network::Network;
use crate::cluster::moves::{Moves, Tally, singles};

/// A gain below this share of a vertex's degree may be rounding.
const NOISE: f64 = 1e-12;

pub(super) struct Division<'a> {
    network: &'a Network,
    resolution: f64,
    /// Each vertex's part. There are as many numbers for parts as vertices.
    parts: Vec<u32>,
    /// The sum of the degrees in each part.
    volumes: Vec<i64>,
    /// The numbers of some parts that no vertex is in.
    spare: Vec<u32>,
    census: Census,
    tally: Tally,
}

impl<'a> Division<'a> {
    pub fn new(network: &'a Network, resolution: f64, parts: Vec<u32>) -> Self {
        let mut is_used = vec![false; parts.len()];
        parts.iter().for_each(|&part| is_used[part as usize] = true);
        Self {
            network,
            resolution,
            volumes: network.volumes(&parts, parts.len()),
            spare: (0..parts.len() as u32)
                .filter(|&part| !is_used[part as usize])
                .collect(),
            census: Census::new(&network.cliques, &parts),
            tally: Tally::new(parts.len()),
            parts,
        }
    }

    /// Single vertices that will join only within each of `parts`, by [`Self::join_within`].
    pub fn within(network: &'a Network, resolution: f64, parts: &[u32]) -> Self {
        let cliques = network
            .cliques
            .iter()
            .flat_map(|clique| clique.split(parts));
        let singles = singles(network.len());
        Self {
            network,
            resolution,
            volumes: network.degrees.clone(),
            spare: Vec::new(),
            census: Census::new(&cliques.collect::<Vec<_>>(), &singles),
            tally: Tally::new(network.len()),
            parts: singles,
        }
    }

    pub fn into_parts(self) -> Vec<u32> {
        self.parts
    }

    /// Lets a vertex that is still alone join the best part within its part of `outer`.
    ///
    /// A vertex joins only a part that it is linked to, and none ever leaves, so the parts that
    /// this builds are connected.
    pub fn join_within(&mut self, vertex: u32, outer: &[u32]) {
        let degree = self.network.degrees[vertex as usize];
        if self.parts[vertex as usize] != vertex || self.volumes[vertex as usize] != degree {
            return;
        }
        let home = outer[vertex as usize];
        for link in self.network.links(vertex) {
            if outer[link.to as usize] == home {
                self.tally.add(self.parts[link.to as usize], link.weight);
            }
        }
        self.go_to_best(vertex);
    }

    /// Moves `vertex` to the best of the parts in the tally, or out alone. Says whether it moved.
    #[inline(always)]
    fn go_to_best(&mut self, vertex: u32) -> bool {
        let own = self.parts[vertex as usize];
        self.census.count(vertex, own, &mut self.tally);
        let degree = self.network.degrees[vertex as usize];
        let toll = self.resolution * (degree as f64 / self.network.total as f64);
        let rest = self.volumes[own as usize] - degree;
        let present_worth = self.tally.get(own) as f64 - toll * rest as f64;
        let mut best = None;
        let mut best_worth = 0.0;
        self.tally.drain(|part, weight| {
            let worth = weight as f64 - toll * self.volumes[part as usize] as f64;
            if worth >= best_worth && part != own && (worth > best_worth || Some(part) < best) {
                best = Some(part);
                best_worth = worth;
            }
        });
        if degree == 0 || best_worth <= present_worth + NOISE * degree as f64 {
            return false;
        }
        // A vertex that gains by leaving is not alone, so some part is empty.
        let Some(to) = best.or_else(|| self.spare.pop()) else {
            return false;
        };
        self.parts[vertex as usize] = to;
        self.volumes[own as usize] = rest;
        self.volumes[to as usize] += degree;
        if rest == 0 {
            self.spare.push(own);
        }
        self.census.shift(vertex, own, to);
        true
    }
}

impl Moves for Division<'_> {
    fn improve(&mut self, vertex: u32, awake: &mut [bool]) -> bool {
        let links = self.network.links(vertex);
        for link in links {
            self.tally.add(self.parts[link.to as usize], link.weight);
        }
        if !self.go_to_best(vertex) {
            return false;
        }
        let part = self.parts[vertex as usize];
        for link in links {
            awake[link.to as usize] |= self.parts[link.to as usize] != part;
        }
        true
    }
}
