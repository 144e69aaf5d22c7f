//! A pattern's symmetries, and the conditions that let each subgraph match only once.
//!
//! A symmetry is a permutation of the pattern's nodes that leaves its clauses as they are. The
//! conditions are those of Grochow and Kellis (2007): of all arrangements of a match that its
//! symmetries give, exactly one meets them. A permutation is held as its `image`, the node that takes
//! the place of each. A pattern has at most 8 nodes, so all 40,320 permutations can be tried.

use super::notation::{Clause, Pattern, common};
use crate::model::graph::Graph;

/// Two nodes of a pattern, to which a match must give nodes of the graph in this order.
pub(super) struct Ascending {
    pub lower: usize,
    pub higher: usize,
}

pub(super) struct Symmetries {
    pub ascending: Vec<Ascending>,
    /// Rearrangements that are no symmetry, yet can match the very same links: one of a pattern
    /// with a forbidden link on one side only, or with a clause for any layer beside one for a
    /// named layer.
    near: Vec<Vec<usize>>,
}

impl Symmetries {
    /// Fixes the nodes in the search's `order`, each as the lowest of those it can be exchanged
    /// with, so that each condition prunes as early as it can.
    pub fn of(pattern: &Pattern, order: &[usize]) -> Self {
        let is_symmetry = |image: &Vec<usize>| {
            pattern
                .clauses
                .iter()
                .all(|clause| pattern.clauses.binary_search(&clause.moved(image)).is_ok())
        };
        let (mut group, near): (Vec<_>, Vec<_>) =
            rearrangements(pattern).into_iter().partition(is_symmetry);
        let mut ascending = Vec::new();
        for &node in order {
            let others = (0..order.len()).filter(|&other| other != node);
            ascending.extend(
                others
                    .filter(|&other| group.iter().any(|image| image[node] == other))
                    .map(|higher| Ascending {
                        lower: node,
                        higher,
                    }),
            );
            group.retain(|image| image[node] == node);
        }
        Self { ascending, near }
    }

    /// Whether the conditions can let a repeat through, which [`Self::is_repeat`] must catch.
    pub fn has_near(&self) -> bool {
        !self.near.is_empty()
    }

    /// Whether the search also finds the links of the match `nodes` in a lower arrangement.
    pub fn is_repeat(&self, pattern: &Pattern, graph: &Graph, nodes: &[u32]) -> bool {
        let links = |nodes: &[u32]| {
            let each = pattern
                .required()
                .flat_map(|c| graph.matching(nodes[c.a], nodes[c.b], c.relation));
            let mut links: Vec<usize> = each.collect();
            links.sort_unstable();
            links.dedup();
            links
        };
        self.near.iter().any(|image| {
            let other: Vec<u32> = image.iter().map(|&node| nodes[node]).collect();
            let holds = |c: &Clause| {
                graph
                    .matching(other[c.a], other[c.b], c.relation)
                    .next()
                    .is_some()
                    != c.is_forbidden
            };
            *other < *nodes
                && self
                    .ascending
                    .iter()
                    .all(|pair| other[pair.lower] < other[pair.higher])
                && pattern.clauses.iter().all(holds)
                && links(&other) == links(nodes)
        })
    }
}

/// The permutations that keep sources as sources, and take each required clause to one that the
/// same link could satisfy.
fn rearrangements(pattern: &Pattern) -> Vec<Vec<usize>> {
    let size = pattern.names.len();
    let could_share = |clause: Clause| {
        let mut there = pattern
            .required()
            .filter(|other| (other.a, other.b) == (clause.a, clause.b));
        there.any(|other| common(other.relation, clause.relation).is_some())
    };
    // The images grow one node at a time, and each is dropped as soon as a clause rules it out.
    let mut images = vec![Vec::new()];
    for node in 0..size {
        let free = |image: &Vec<usize>, to: usize| {
            !image.contains(&to) && (to < pattern.sources) == (node < pattern.sources)
        };
        let extended = images.iter().flat_map(|image: &Vec<usize>| {
            (0..size)
                .filter(|&to| free(image, to))
                .map(|to| [image, &[to][..]].concat())
                .collect::<Vec<_>>()
        });
        let fits = |image: &Vec<usize>| {
            pattern
                .required()
                .filter(|c| c.b == node)
                .all(|c| could_share(c.moved(image)))
        };
        images = extended.filter(fits).collect();
    }
    images
}
