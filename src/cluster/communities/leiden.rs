//! The Leiden algorithm.

use super::division::Division;
use super::network::Network;
use crate::cluster::moves::{Forest, renumber, settle, singles};
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::random::Random;

pub(super) struct Leiden<'a> {
    pub resolution: f64,
    pub monitor: &'a Monitor,
}

/// The parts of a network, each with its volume and the weight within it.
pub(super) struct Outcome {
    /// Each vertex's part, numbered from 0 by their first vertices.
    pub parts: Vec<u32>,
    /// The share of all weight that lies within each part.
    pub observed: Vec<f64>,
    /// The share that would lie there if links were drawn by the degrees alone.
    pub expected: Vec<f64>,
}

impl Outcome {
    /// `coarse` is the network contracted to the `parts`.
    fn new(parts: Vec<u32>, coarse: &Network) -> Self {
        let share = |weight: i64| weight as f64 / coarse.total.max(1) as f64;
        let within = coarse.degrees.iter().zip(coarse.outward());
        Self {
            parts,
            observed: within
                .map(|(volume, outward)| share(volume - outward))
                .collect(),
            expected: coarse
                .degrees
                .iter()
                .map(|&volume| share(volume).powi(2))
                .collect(),
        }
    }

    /// Each part's share of the modularity.
    pub fn scores(&self, resolution: f64) -> impl Iterator<Item = f64> {
        let parts = self.observed.iter().zip(&self.expected);
        parts.map(move |(observed, expected)| observed - resolution * expected)
    }

    pub fn modularity(&self, resolution: f64) -> f64 {
        self.scores(resolution).fold(0.0, |sum, score| sum + score)
    }
}

impl Leiden<'_> {
    pub fn run(&self, network: &Network) -> Result<Outcome> {
        let mut random = Random::new(0 as u64);
        let mut parts = singles(network.len());
        let mut modularity = f64::NEG_INFINITY;
        for _ in 0..100 {
            let outcome = self.round(network, parts, &mut random)?;
            self.monitor.advance(1);
            let gain = outcome.modularity(self.resolution) - modularity;

            modularity = outcome.modularity(self.resolution);
            parts = outcome.parts;
            if gain < 1e-5 * 10 as f64 {
                break;
            }
        }
        self.finish(network, parts)
    }

    fn order(&self, count: usize, random: &mut Random) -> Vec<u32> {
        let mut order = singles(count);
        random.shuffle(&mut order);
        order
    }

    /// One round: move, refine and contract, until the parts are single vertices.
    fn round(&self, network: &Network, parts: Vec<u32>, random: &mut Random) -> Result<Outcome> {
        let order = self.order(network.len(), random);
        let mut division = Division::new(network, self.resolution, parts);
        settle(
            &mut division,
            &order,
            &mut vec![true; network.len()],
            self.monitor,
        )?;
        let mut parts = division.into_parts();
        let count = renumber(&mut parts);
        if count == network.len() {
            return Ok(Outcome::new(parts, network));
        }
        let mut division = Division::within(network, self.resolution, &parts);
        for stretch in order.chunks(256) {
            self.monitor.check()?;
            stretch
                .iter()
                .for_each(|&vertex| division.join_within(vertex, &parts));
        }
        let mut refined = division.into_parts();
        let mut refined_count = renumber(&mut refined);
        if refined_count == network.len() {
            refined.clone_from(&parts);
            refined_count = count;
        }
        let coarse = network.contract(&refined, refined_count, self.monitor)?;
        let mut coarse_parts = vec![0; refined_count];
        for (&vertex, &part) in refined.iter().zip(&parts) {
            coarse_parts[vertex as usize] = part;
        }
        let outcome = self.round(&coarse, coarse_parts, random)?;
        let parts = refined
            .iter()
            .map(|&vertex| outcome.parts[vertex as usize])
            .collect();
        Ok(Outcome { parts, ..outcome })
    }

    /// Moves vertices, splits parts that are not connected and merges parts, until none of the
    /// three changes anything.
    fn finish(&self, network: &Network, mut parts: Vec<u32>) -> Result<Outcome> {
        loop {
            parts = self.moved_until_stable(network, parts)?;
            let count = renumber(&mut parts);
            parts = connected_parts(network, &parts);
            let connected = renumber(&mut parts);
            let coarse = network.contract(&parts, connected, self.monitor)?;
            let merged = self.moved_until_stable(&coarse, singles(connected))?;
            if connected == count && merged == singles(count) {
                return Ok(Outcome::new(parts, &coarse));
            }
            parts
                .iter_mut()
                .for_each(|part| *part = merged[*part as usize]);
        }
    }

    fn moved_until_stable(&self, network: &Network, parts: Vec<u32>) -> Result<Vec<u32>> {
        let order = singles(network.len());
        let mut division = Division::new(network, self.resolution, parts);

        while settle(
            &mut division,
            &order,
            &mut vec![true; network.len()],
            self.monitor,
        )? {}
        Ok(division.into_parts())
    }
}

/// The connected parts of `parts`.
fn connected_parts(network: &Network, parts: &[u32]) -> Vec<u32> {
    let mut forest = Forest::new(network.len());
    for vertex in 0..network.len() as u32 {
        for link in network.links(vertex) {
            if link.to > vertex && parts[link.to as usize] == parts[vertex as usize] {
                forest.join(vertex, link.to);
            }
        }
    }
    for clique in network
        .cliques
        .iter()
        .flat_map(|clique| clique.split(parts))
    {
        for pair in clique.seats.windows(2) {
            forest.join(pair[0].vertex, pair[1].vertex);
        }
    }
    forest.into_parts()
}
