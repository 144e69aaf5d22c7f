//! The result of clustering: clusters measured, filtered and numbered.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;

use super::layout::Layout;
use super::options::ClusterOptions;
use super::score::score;
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::words::{count, grouped, rounded};

/// The clusters of a hypergraph, numbered from 0 by falling score. Clones share their data.
#[derive(Clone)]
pub struct Clustering(Arc<Data>);

struct Data {
    hypergraph: Hypergraph,
    clusters: Vec<Cluster>,
    /// How the clusters were found, for people to read.
    summary: String,
}

/// A cluster as a method leaves it, in the edges of a [`Layout`].
pub(super) struct Found {
    pub edges: Vec<u32>,
    pub bound: f64,
    pub converged: bool,
}

pub(crate) struct Cluster {
    /// The hyperedges, in rising order.
    pub edges: Vec<u32>,
    /// Sorted by node, then role.
    pub members: Vec<Member>,
    pub weight: f64,
    pub score: f64,
    pub bound: f64,
    pub converged: bool,
}

/// A node in one role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Member {
    pub node: u32,
    pub is_target: bool,
    /// The number of the cluster's hyperedges that hold it so.
    pub degree: u32,
}

/// The word for a role in tables.
pub(crate) fn role(is_directed: bool, is_target: bool) -> &'static str {
    match (is_directed, is_target) {
        (false, _) => "member",
        (true, false) => "source",
        (true, true) => "target",
    }
}

/// The order of clusters, given the score, the number of hyperedges and the sorted members of each.
pub(crate) fn rank<M: Iterator<Item: Ord>>(a: (f64, usize, M), b: (f64, usize, M)) -> Ordering {
    b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)).then_with(|| a.2.cmp(b.2))
}

impl Cluster {
    pub(super) fn measure(hypergraph: &Hypergraph, layout: &Layout, found: &Found, norms: [f64; 2]) -> Self {
        let mut edges: Vec<u32> = layout.hyperedges(&found.edges).collect();
        // Summed in the layout's order, which is the same for any order of the input.
        let weight = edges.iter().map(|&edge| hypergraph.weight(edge as usize)).sum();
        edges.sort_unstable();
        let members = members(hypergraph, &edges);
        let targets = members.iter().filter(|member| member.is_target).count();
        let score = score(weight, [members.len() - targets, targets], norms);
        // The score is itself a value of R, so it is the better estimate if it is the higher.
        Self { edges, members, weight, score, bound: found.bound.max(score), converged: found.converged }
    }

    /// Each node once, whatever its roles.
    pub fn nodes(&self) -> impl Iterator<Item = u32> + Clone {
        self.members.chunk_by(|a, b| a.node == b.node).map(|roles| roles[0].node)
    }

    pub fn num_targets(&self) -> usize {
        self.members.iter().filter(|member| member.is_target).count()
    }

    pub(super) fn passes(&self, options: &ClusterOptions) -> bool {
        self.edges.len() >= options.min_edges
            && self.nodes().count() >= options.min_nodes
            && self.score >= options.min_score
    }

    fn key(&self) -> (f64, usize, impl Iterator<Item = (u32, bool)>) {
        (self.score, self.edges.len(), self.members.iter().map(|member| (member.node, member.is_target)))
    }
}

/// The nodes of some hyperedges with their degrees, sorted by node and then role.
pub(crate) fn members(hypergraph: &Hypergraph, edges: &[u32]) -> Vec<Member> {
    let mut keys = Vec::new();
    for &edge in edges {
        for (side, nodes) in (0..).zip(hypergraph.sides(edge as usize)) {
            keys.extend(nodes.iter().map(|&node| node << 1 | side));
        }
    }
    keys.sort_unstable();
    let member =
        |same: &[u32]| Member { node: same[0] >> 1, is_target: same[0] & 1 == 1, degree: same.len() as u32 };
    keys.chunk_by(|a, b| a == b).map(member).collect()
}

impl Clustering {
    pub(super) fn assemble(
        hypergraph: &Hypergraph,
        layout: &Layout,
        found: Vec<Found>,
        options: &ClusterOptions,
        summary: String,
    ) -> Self {
        let mut clusters: Vec<Cluster> = (found.into_par_iter())
            .map(|found| Cluster::measure(hypergraph, layout, &found, options.norms()))
            .filter(|cluster| cluster.passes(options))
            .collect();
        clusters.sort_unstable_by(|a, b| rank(a.key(), b.key()));
        clusters.truncate(options.top.unwrap_or(usize::MAX));
        Self(Arc::new(Data { hypergraph: hypergraph.clone(), clusters, summary }))
    }

    /// The number of clusters.
    pub fn num_clusters(&self) -> usize {
        self.0.clusters.len()
    }

    /// The hypergraph that was clustered.
    pub fn hypergraph(&self) -> &Hypergraph {
        &self.0.hypergraph
    }

    /// One cluster as a hypergraph of its own. Fails if there is no such cluster.
    pub fn subgraph(&self, id: usize) -> Result<Hypergraph> {
        Ok(self.hypergraph().select(&self.get(id)?.edges, false))
    }

    pub(crate) fn list(&self) -> &[Cluster] {
        &self.0.clusters
    }

    pub(crate) fn summary(&self) -> &str {
        &self.0.summary
    }

    pub(crate) fn get(&self, id: usize) -> Result<&Cluster> {
        self.0.clusters.get(id).ok_or_else(|| {
            Error::argument(format!("there is no cluster {id}")).with_hint(match self.num_clusters() {
                0 => "no clusters were found".to_owned(),
                n => format!("the clusters are numbered from 0 to {}", n - 1),
            })
        })
    }
}

impl fmt::Display for Clustering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clusters = self.list();
        write!(f, "Clustering: {}", count(clusters.len(), "cluster"))?;
        let singletons = clusters.iter().filter(|cluster| cluster.edges.len() == 1).count();
        if singletons > 0 {
            write!(f, " ({} of a single hyperedge)", grouped(singletons))?;
        }
        let held = grouped(clusters.iter().map(|cluster| cluster.edges.len()).sum());
        write!(f, " with {held} of {}", count(self.hypergraph().num_edges(), "hyperedge"))?;
        match clusters.first() {
            Some(best) => write!(f, "; top score {}", rounded(best.score)),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for Clustering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
