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
use crate::text::words::{count, grouped, rounded};

/// The clusters of a hypergraph, numbered from 0 by falling score. Clones share their data.
#[derive(Clone)]
pub struct Clustering(Arc<Data>);

struct Data {
    hypergraph: Hypergraph,
    clusters: Vec<Cluster>,
    /// How the clusters were found, for people to read.
    summary: String,
    /// For each node of the hypergraph, the name to show in place of its id, if it has one.
    labels: Option<Vec<Option<String>>>,
}

/// A cluster as a method leaves it, in the edges of a [`Layout`].
pub(super) struct Found {
    pub edges: Vec<u32>,
    pub bound: f64,
    pub converged: bool,
}

#[derive(Clone)]
pub(crate) struct Cluster {
    /// The number that users know it by. It is not its place in [`Clustering::list`], since a
    /// narrowed clustering keeps its numbers.
    pub id: usize,
    /// The hyperedges, in rising order.
    pub edges: Vec<u32>,
    /// Sorted by node, then role.
    pub members: Vec<Member>,
    pub weight: f64,
    pub score: f64,
    /// Only the methods of `cluster` and `components` have one.
    pub bound: Option<f64>,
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
    b.0.total_cmp(&a.0)
        .then(b.1.cmp(&a.1))
        .then_with(|| a.2.cmp(b.2))
}

impl Cluster {
    pub(super) fn measure(
        hypergraph: &Hypergraph,
        layout: &Layout,
        found: &Found,
        norms: [f64; 2],
    ) -> Self {
        let mut edges: Vec<u32> = layout.hyperedges(&found.edges).collect();
        // Summed in the layout's order, which is the same for any order of the input.
        let weight = edges
            .iter()
            .map(|&edge| hypergraph.weight(edge as usize))
            .sum();
        edges.sort_unstable();
        let members = members(hypergraph, &edges);
        let targets = members.iter().filter(|member| member.is_target).count();
        let score = score(weight, [members.len() - targets, targets], norms);
        // The score is itself a value of R, so it is the better estimate if it is the higher.
        Self {
            id: 0,
            edges,
            members,
            weight,
            score,
            bound: Some(found.bound.max(score)),
            converged: found.converged,
        }
    }

    /// Each node once, whatever its roles.
    pub fn nodes(&self) -> impl Iterator<Item = u32> + Clone {
        self.members
            .chunk_by(|a, b| a.node == b.node)
            .map(|roles| roles[0].node)
    }

    pub fn num_targets(&self) -> usize {
        self.members
            .iter()
            .filter(|member| member.is_target)
            .count()
    }

    pub(super) fn passes(&self, options: &ClusterOptions) -> bool {
        self.edges.len() >= options.min_edges
            && self.nodes().count() >= options.min_nodes
            && self.score >= options.min_score
    }

    fn key(&self) -> (f64, usize, impl Iterator<Item = (u32, bool)>) {
        (
            self.score,
            self.edges.len(),
            self.members
                .iter()
                .map(|member| (member.node, member.is_target)),
        )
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
    let member = |same: &[u32]| Member {
        node: same[0] >> 1,
        is_target: same[0] & 1 == 1,
        degree: same.len() as u32,
    };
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
        for (id, cluster) in clusters.iter_mut().enumerate() {
            cluster.id = id;
        }
        Self(Arc::new(Data {
            hypergraph: hypergraph.clone(),
            clusters,
            summary,
            labels: None,
        }))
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

    /// What to show for a node: its label, or else its id.
    pub(crate) fn label(&self, node: u32) -> &str {
        let label = self
            .0
            .labels
            .as_ref()
            .and_then(|labels| labels[node as usize].as_deref());
        label.unwrap_or_else(|| self.hypergraph().node_set().name(node))
    }

    pub(crate) fn has_labels(&self) -> bool {
        self.0.labels.is_some()
    }

    pub(crate) fn summary(&self) -> &str {
        &self.0.summary
    }

    pub(crate) fn get(&self, id: usize) -> Result<&Cluster> {
        self.0.clusters.get(id).ok_or_else(|| {
            Error::argument(format!("there is no cluster {id}")).with_hint(
                match self.num_clusters() {
                    0 => "no clusters were found".to_owned(),
                    n => format!("the clusters are numbered from 0 to {}", n - 1),
                },
            )
        })
    }
}

impl fmt::Display for Clustering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clusters = self.list();
        write!(f, "Clustering: {}", count(clusters.len(), "cluster"))?;
        let singletons = clusters
            .iter()
            .filter(|cluster| cluster.edges.len() == 1)
            .count();
        if singletons > 0 {
            write!(f, " ({} of a single hyperedge)", grouped(singletons))?;
        }
        let held = grouped(clusters.iter().map(|cluster| cluster.edges.len()).sum());
        write!(
            f,
            " with {held} of {}",
            count(self.hypergraph().num_edges(), "hyperedge")
        )?;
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
