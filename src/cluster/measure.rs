//! One cluster: its hyperedges, its members and its score.

use std::cmp::Ordering;

use super::layout::Layout;
use super::options::ClusterOptions;
use super::score::score;
use crate::model::hypergraph::Hypergraph;

/// A cluster as a method leaves it, in the edges of a [`Layout`].
pub(crate) struct Found {
    pub edges: Vec<u32>,
    pub bound: f64,
    pub converged: bool,
}

#[derive(Clone)]
pub(crate) struct Cluster {
    /// The number that users know it by. It is not its place in the list of clusters, since a
    /// narrowed clustering keeps its numbers.
    pub id: usize,
    /// The hyperedges, in rising order. Only a community can have none.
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
    let (our_score, our_edges, our_members) = a;
    let (their_score, their_edges, their_members) = b;
    their_score
        .total_cmp(&our_score)
        .then(their_edges.cmp(&our_edges))
        .then_with(|| our_members.cmp(their_members))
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
        let weights = edges.iter().map(|&edge| hypergraph.weight(edge as usize));
        let weight = weights.sum();
        edges.sort_unstable();
        let members = members(hypergraph, &edges);
        let targets = members.iter().filter(|member| member.is_target).count();
        let score = score(weight, [members.len() - targets, targets], norms);
        Self {
            id: 0,
            edges,
            members,
            weight,
            score,
            // The score is a value of the function that the eigenvalue maximises, so where it is
            // the higher, it is the better estimate.
            bound: Some(found.bound.max(score)),
            converged: found.converged,
        }
    }

    /// Each node once, whatever its roles.
    pub fn nodes(&self) -> impl Iterator<Item = u32> + Clone {
        let nodes = self.members.chunk_by(|a, b| a.node == b.node);
        nodes.map(|roles| roles[0].node)
    }

    pub fn num_targets(&self) -> usize {
        let members = self.members.iter();
        members.filter(|member| member.is_target).count()
    }

    pub(super) fn passes(&self, options: &ClusterOptions) -> bool {
        options.filters().passes(self)
    }

    /// What [`rank`] orders it by.
    pub(super) fn key(&self) -> (f64, usize, impl Iterator<Item = (u32, bool)>) {
        let members = self.members.iter();
        let members = members.map(|member| (member.node, member.is_target));
        (self.score, self.edges.len(), members)
    }
}

/// The nodes of some hyperedges with their degrees, sorted by node and then role.
pub(crate) fn members(hypergraph: &Hypergraph, edges: &[u32]) -> Vec<Member> {
    // A key is a node's number, and then one bit for its role.
    let member = |key: u32, degree: u32| Member {
        node: key >> 1,
        is_target: key & 1 == 1,
        degree,
    };
    let keys = edges.iter().flat_map(|&edge| {
        let [sources, targets] = hypergraph.sides(edge as usize);
        let sources = sources.iter().map(|&node| node << 1);
        sources.chain(targets.iter().map(|&node| node << 1 | 1))
    });
    // Counting costs a pass over all nodes, which only a large cluster repays.
    if edges.len() >= hypergraph.num_nodes() / 8 {
        let mut degrees = vec![0; 2 * hypergraph.num_nodes()];
        keys.for_each(|key| degrees[key as usize] += 1);
        let held = (0..).zip(degrees).filter(|&(_, degree)| degree > 0);
        return held.map(|(key, degree)| member(key, degree)).collect();
    }
    let mut sorted = Vec::new();
    keys.for_each(|key| sorted.push(key));
    sorted.sort_unstable();
    let runs = sorted.chunk_by(|a, b| a == b);
    runs.map(|run| member(run[0], run.len() as u32)).collect()
}
