//! The Leiden algorithm (Traag, Waltman and van Eck, 2019), which maximises modularity.
//!
//! A round moves single vertices between parts, rebuilds each part from connected fragments,
//! contracts the fragments to vertices and does the same with those. No step lowers the modularity.
//! A round costs a few passes over the links. Small networks get many rounds and several starts,
//! and the largest get one, since a second adds only about 0.001.
//!
//! The order of the moves is random, but from a given seed, and no result depends on the threads.

use super::connected::{changed_parts, connected_parts};
use super::division::Division;
use super::few_parts;
use super::margins::Margins;
use super::network::Network;
use super::shares::divide_each;
use crate::cluster::moves::{Agenda, STRETCH, renumber, singles};
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::random::Random;

/// A round that adds less modularity than this is the last of its start.
const LEAST_GAIN: f64 = 1e-4;

/// A start ends once its rounds times the network's size would pass this.
const ROUND_BUDGET: usize = 20_000_000;

/// There are as many starts as the network's size goes into this, up to [`MOST_STARTS`].
const START_BUDGET: usize = 500_000;
const MOST_STARTS: usize = 8;

/// The last few vertices can take very many passes to come to rest, and contraction does more for
/// the modularity than they do. So a round limits each level's passes, the more so the larger it is.
const FEWEST_PASSES: usize = 3;
const MOST_PASSES: usize = 32;

/// The last moves end after this many sweeps over the network, or as many as its size goes into
/// [`SWEEP_BUDGET`]. Real networks are at rest long before. On a long chain, whose parts even out
/// their sizes by one vertex at a time for gains of billionths, rest would take quadratic time.
const FEWEST_SWEEPS: usize = 16;
const SWEEP_BUDGET: usize = 50_000_000;

/// The order of the moves keeps together runs of vertices, whose links are together in memory. It
/// has at least this many runs.
const FEWEST_RUNS: usize = 16_384;

pub(super) struct Leiden<'a> {
    pub resolution: f64,
    pub seed: u64,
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
    /// The share of each part's own degree that stays within it.
    pub inside: Vec<f64>,
}

impl Outcome {
    /// `coarse` is the network contracted to the `parts`.
    pub fn new(parts: Vec<u32>, coarse: &Network) -> Self {
        let share = |weight: i64| weight as f64 / coarse.total.max(1) as f64;
        let volumes = || coarse.degrees.iter().copied();
        let within = volumes().zip(coarse.outward());
        let within: Vec<i64> = within.map(|(volume, outward)| volume - outward).collect();
        let inside = |(&within, volume): (&i64, i64)| within as f64 / volume.max(1) as f64;
        let expected = match &coarse.layers {
            Some(layers) => layers.expected(coarse.total),
            None => volumes().map(|volume| share(volume).powi(2)).collect(),
        };
        Self {
            parts,
            observed: within.iter().copied().map(share).collect(),
            expected,
            inside: within.iter().zip(volumes()).map(inside).collect(),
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
    /// Parts that are connected, and that no move of a vertex and no merger of two improves.
    pub fn run(&self, network: &Network) -> Result<Outcome> {
        let mut random = Random::new(self.seed);
        let starts = (START_BUDGET / network.size().max(1)).clamp(1, MOST_STARTS);
        let mut best = self.start(network, &mut random)?;
        for _ in 1..starts {
            let other = self.start(network, &mut random)?;
            if other.modularity(self.resolution) > best.modularity(self.resolution) {
                best = other;
            }
        }
        self.finish(network, best.parts)
    }

    /// Makes rounds from single vertices, for as long as they are worth it.
    fn start(&self, network: &Network, random: &mut Random) -> Result<Outcome> {
        let mut outcome = self.round(network, singles(network.len()), random)?;
        self.monitor.advance(1);
        for _ in 1..ROUND_BUDGET / network.size().max(1) {
            let before = outcome.modularity(self.resolution);
            outcome = self.round(network, outcome.parts, random)?;
            self.monitor.advance(1);
            if outcome.modularity(self.resolution) - before < LEAST_GAIN {
                break;
            }
        }
        Ok(outcome)
    }

    /// One round from `parts`: moves, refines and contracts, until the parts are single vertices.
    fn round(&self, network: &Network, parts: Vec<u32>, random: &mut Random) -> Result<Outcome> {
        let order = random_order(network.len(), random);
        let mut division = Division::new(network, self.resolution, parts);
        let mut agenda = Agenda::new(&order);
        agenda.wake(&order);
        for _ in 0..(2 * ROUND_BUDGET / network.size().max(1)).clamp(FEWEST_PASSES, MOST_PASSES) {
            agenda.pass(&mut division, self.monitor)?;
        }
        let mut parts = division.into_parts();
        if renumber(&mut parts) == network.len() {
            return Ok(Outcome::new(parts, network));
        }
        let mut fragments = self.refine(network, &parts, &order)?;
        let count = renumber(&mut fragments);
        let coarse = network.contract(&fragments, count, self.monitor)?;
        let mut coarse_parts = vec![0; count];
        for (&fragment, &part) in fragments.iter().zip(&parts) {
            coarse_parts[fragment as usize] = part;
        }
        let outcome = self.round(&coarse, coarse_parts, random)?;
        let part_of = |&fragment: &u32| outcome.parts[fragment as usize];
        let parts = fragments.iter().map(part_of).collect();
        Ok(Outcome { parts, ..outcome })
    }

    /// Fragments of `parts`, which are fewer than the vertices.
    fn refine(&self, network: &Network, parts: &[u32], order: &[u32]) -> Result<Vec<u32>> {
        let mut fragments = divide_each(network, parts, |share| {
            let mut division = Division::within(network, self.resolution, parts, share);
            for stretch in order.chunks(STRETCH) {
                self.monitor.check()?;
                for &vertex in stretch.iter().filter(|&&vertex| share.has(vertex)) {
                    division.join_within(vertex, parts);
                }
            }
            Ok(division.into_parts())
        })?;
        if renumber(&mut fragments) == network.len() {
            return Ok(parts.to_vec());
        }
        Ok(fragments)
    }

    /// Moves vertices, splits parts that are not connected and merges parts, until none of the
    /// three changes anything.
    fn finish(&self, network: &Network, mut parts: Vec<u32>) -> Result<Outcome> {
        let mut sweeps_left = FEWEST_SWEEPS.max(SWEEP_BUDGET / network.size().max(1));
        let mut margins = Margins::default();
        // The last division whose parts were known to be connected.
        let mut whole = singles(network.len());
        loop {
            let mut rested = self.moved_to_rest(network, parts, &mut margins, &mut sweeps_left)?;
            let count = renumber(&mut rested);
            parts = connected_parts(
                network,
                &rested,
                &changed_parts(&whole, &rested),
                self.monitor,
            )?;
            let connected = renumber(&mut parts);
            whole.clone_from(&parts);
            margins.regroup(network, self.resolution, &parts, &rested);
            if connected > count && sweeps_left > 0 {
                continue;
            }
            let coarse = few_parts::contract(network, &parts, connected, self.monitor)?;
            let apart = singles(connected);
            let merged =
                self.moved_to_rest(&coarse, apart, &mut Margins::default(), &mut sweeps_left)?;
            if sweeps_left == 0 || merged == singles(connected) {
                return Ok(Outcome::new(parts, &coarse));
            }
            let larger: Vec<u32> = parts.iter().map(|&part| merged[part as usize]).collect();
            margins.regroup(network, self.resolution, &parts, &larger);
            parts = larger;
        }
    }

    /// `parts` after all moves that gain, or as many as the `sweeps_left` allow.
    fn moved_to_rest(
        &self,
        network: &Network,
        parts: Vec<u32>,
        margins: &mut Margins,
        sweeps_left: &mut usize,
    ) -> Result<Vec<u32>> {
        let order = singles(network.len());
        let mut agenda = Agenda::new(&order);
        let mut division = Division::new(network, self.resolution, parts);
        division.swap_margins(margins);
        while *sweeps_left > 0 {
            *sweeps_left -= 1;
            agenda.wake(&division.restless(&agenda.scouts, self.monitor)?);
            if !agenda.settle(&mut division, self.monitor)? {
                break;
            }
        }
        division.swap_margins(margins);
        Ok(division.into_parts())
    }
}

fn random_order(vertices: usize, random: &mut Random) -> Vec<u32> {
    let all = singles(vertices);
    let mut runs: Vec<&[u32]> = all.chunks(1 + vertices / FEWEST_RUNS).collect();
    random.shuffle(&mut runs);
    runs.concat()
}
