//! The modules around some seeds. `docs/seeds.md` states the method.
//!
//! `walk` ranks all nodes by their nearness to the seeds, and the nearest are divided into modules.
//! `bins` moves the seeds at random, for a test.

mod bins;
pub(crate) mod walk;

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::clustering::{Cluster, Clustering, Contents, members};
use super::options::{AroundOptions, ModuleOptions};
use super::search::Search;
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use crate::model::random::Random;
use bins::Bins;
use walk::Walk;

const FEWEST_NODES: usize = 3;
const FEWEST_SEEDS: usize = 2;

/// A node that the user starts from. Lists of them are sorted by node, and have each once.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Seed {
    pub node: u32,
    /// It is above 0.
    pub weight: f64,
}

pub(crate) fn is_seed(seeds: &[Seed], node: u32) -> bool {
    seeds.binary_search_by_key(&node, |seed| seed.node).is_ok()
}

/// The nodes by falling score, and then by name.
pub(crate) fn by_falling(scores: &[f64]) -> Vec<u32> {
    let mut order: Vec<u32> = (0..scores.len() as u32).collect();
    order.sort_by(|&a, &b| scores[b as usize].total_cmp(&scores[a as usize]));
    order
}

/// What the searches around any seeds of one hypergraph share.
pub(crate) struct Surroundings<'a> {
    hypergraph: &'a Hypergraph,
    /// The hypergraph without the nodes that stand for layers, which would be near everything.
    links: Hypergraph,
    pub walk: Walk,
    /// Made for the first null round, and kept for the others.
    bins: OnceLock<Bins>,
}

impl<'a> Surroundings<'a> {
    pub fn new(hypergraph: &'a Hypergraph) -> Result<Self> {
        if hypergraph.is_shard() {
            let cause = "seeds are ranked against all nodes, and a shard has only some";
            return Err(Error::argument(cause).with_hint("use the whole hypergraph"));
        }
        let links = hypergraph.without_layer_nodes()?;
        let links = links.unwrap_or_else(|| hypergraph.clone());
        Ok(Self {
            bins: OnceLock::new(),
            hypergraph,
            walk: Walk::new(&links),
            links,
        })
    }

    /// The modules around `seeds`.
    pub fn modules(
        &self,
        seeds: &[Seed],
        options: &AroundOptions,
        monitor: &Monitor,
    ) -> Result<Clustering> {
        options.check()?;
        let mut edges = self
            .links
            .edges_among(&self.nearest(seeds, options.restart, monitor)?);
        edges.retain(|&edge| self.discounted(edge).is_finite());
        let weights = edges.iter().map(|&edge| self.discounted(edge));
        let part = self
            .hypergraph
            .select(&edges, false)
            .with_weights(weights.collect());
        let found = part.modules(&ModuleOptions::default().p(options.p), &monitor.muted())?;

        let in_whole = |module: &Cluster| {
            let edges: Vec<u32> = module
                .edges
                .iter()
                .map(|&edge| edges[edge as usize])
                .collect();
            Cluster {
                id: module.id,
                members: members(self.hypergraph, &edges),
                weight: self.hypergraph.weight_of(&edges),
                score: module.score,
                converged: true,
                edges,
                ..Cluster::default()
            }
        };
        let counts = |cluster: &Cluster| {
            let nodes = cluster
                .nodes()
                .filter(|&node| self.walk.degrees[node as usize] > 0.0);
            let held = nodes.clone().filter(|&node| is_seed(seeds, node));
            nodes.count() >= FEWEST_NODES && held.count() >= FEWEST_SEEDS
        };
        let clusters = found.list().iter().map(in_whole).filter(counts).collect();
        let search = Search::Around {
            search: options.clone(),
            seeds: seeds.to_vec(),
        };
        Ok(Contents::ranked(self.hypergraph, clusters, search).numbered())
    }

    /// The `seeds` at random nodes of like degree. Each `number` gives other nodes.
    pub fn moved(&self, seeds: &[Seed], number: u64) -> Vec<Seed> {
        let bins = || Bins::new(self.hypergraph.node_set(), &self.walk.degrees);
        self.bins
            .get_or_init(bins)
            .moved(seeds, &mut Random::new(number))
    }

    /// For each node, whether it is a seed or among as many others of highest score.
    fn nearest(&self, seeds: &[Seed], restart: f64, monitor: &Monitor) -> Result<Vec<bool>> {
        let scores = self
            .walk
            .scores(&self.walk.visits(seeds, restart, monitor)?);
        let is_other = |&node: &u32| scores[node as usize] > 0.0 && !is_seed(seeds, node);
        let others = by_falling(&scores)
            .into_iter()
            .filter(is_other)
            .take(seeds.len());
        let mut is_kept = vec![false; scores.len()];
        for node in seeds.iter().map(|seed| seed.node).chain(others) {
            is_kept[node as usize] = true;
        }
        Ok(is_kept)
    }

    /// A hyperedge's weight over the root of the geometric mean of its nodes' degrees, since hubs
    /// are linked to much by chance. It is not finite if one of them is cut off.
    fn discounted(&self, edge: u32) -> f64 {
        let nodes = &self.links.members()[edge as usize];
        let logs = nodes
            .iter()
            .map(|&node| libm::log(self.walk.degrees[node as usize]));
        self.links.weight(edge as usize) / libm::exp(logs.sum::<f64>() / (2 * nodes.len()) as f64)
    }
}

impl Clustering {
    /// The seeds, if it came from `modules_around`.
    pub(crate) fn seeds(&self) -> Option<&[Seed]> {
        match &self.contents().search {
            Search::Around { seeds, .. } => Some(seeds),
            _ => None,
        }
    }
}
