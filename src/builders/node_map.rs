//! Resolves pairs of names, such as orthologs, to the nodes of two graphs.

use std::ops::Range;

use crate::model::error::{Error, Result};
use crate::model::graph::Graph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::nodes::Nodes;
use crate::text::mismatch::{near_miss, near_miss_clause};
use crate::text::words::{grouped, listed, quoted};

/// Two names, as a map or a list of pairs gives them.
pub(crate) struct Pair<'a> {
    pub names: [&'a str; 2],
    /// A kind counts only in a graph that has it; otherwise a name stands for its nodes of any kind.
    pub kinds: [Option<&'a str>; 2],
    pub weight: f64,
}

impl Pair<'_> {
    fn nodes(&self, side: usize, nodes: &Nodes) -> Range<u32> {
        match self.kinds[side].filter(|kind| nodes.kinds().iter().any(|known| known == kind)) {
            Some(kind) => nodes
                .find(kind, self.names[side])
                .map_or(0..0, |node| node..node + 1),
            None => nodes.named(self.names[side]),
        }
    }
}

/// For each node of one graph, its partners in another, sorted.
pub(super) struct NodeMap {
    pub partners: Lists,
    weights: Lists<f64>,
}

impl NodeMap {
    /// Notes the pairs that match no nodes, and fails if none matches. `what` names the pairs.
    pub fn new(
        what: &str,
        pairs: &[Pair<'_>],
        graphs: [&Graph; 2],
        monitor: &Monitor,
    ) -> Result<Self> {
        let [first, second] = graphs.map(Graph::node_set);
        let (mut found, mut missing, mut unmatched) = (Vec::new(), [Vec::new(), Vec::new()], 0);
        let mut ambiguous = 0;
        for (i, pair) in pairs.iter().enumerate() {
            monitor.check_at(i)?;
            let (from, to, [a, b], weight) = (
                pair.nodes(0, first),
                pair.nodes(1, second),
                pair.names,
                pair.weight,
            );
            ambiguous += usize::from(from.len() * to.len() > 1);
            missing[0].extend(from.is_empty().then_some(a));
            missing[1].extend(to.is_empty().then_some(b));
            unmatched += usize::from(from.is_empty() || to.is_empty());
            found.extend(from.flat_map(|from| to.clone().map(move |to| (from, to, weight))));
        }
        if found.is_empty() && !pairs.is_empty() && first.len() > 0 && second.len() > 0 {
            return Err(no_match(what, pairs, graphs));
        }
        monitor.note_count(unmatched, "pair", |count| {
            let clause = |side: usize| {
                near_miss_clause(missing[side].iter().copied(), graphs[side].node_set().names())
            };
            let example = quoted(missing.iter().flatten().min().unwrap_or(&""));
            let total = grouped(pairs.len());
            format!(
                "{what}: left out {count} of {total} with a name that is no node, such as {example}{}{}",
                clause(0),
                clause(1)
            )
        });
        monitor.note_count(ambiguous, "pair", |count| {
            format!("{what}: a name stands for nodes of several kinds in {count}; the columns source_kind and target_kind choose")
        });
        let given = found.len();
        found.sort_unstable_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(b.2.total_cmp(&a.2)));
        found.dedup_by_key(|pair| (pair.0, pair.1));
        monitor.note_count(given - found.len(), "repeated pair", |count| {
            format!("{what}: dropped {count}")
        });
        Ok(Self::from_sorted(first.len(), &found))
    }

    fn from_sorted(nodes: usize, pairs: &[(u32, u32, f64)]) -> Self {
        Self {
            partners: Lists::grouped(nodes, pairs.iter().map(|pair| (pair.0, pair.1))),
            weights: Lists::grouped(nodes, pairs.iter().map(|pair| (pair.0, pair.2))),
        }
    }

    /// The same pairs, from the second graph, which has `nodes` nodes.
    pub fn reversed(&self, nodes: usize) -> Self {
        let pairs = self.partners.pairs().zip(self.weights.items());
        Self::from_sorted(
            nodes,
            &pairs
                .map(|((a, b), &weight)| (b, a, weight))
                .collect::<Vec<_>>(),
        )
    }

    /// The weight of a pair, if the map has it.
    pub fn weight(&self, a: u32, b: u32) -> Option<f64> {
        let at = self.partners[a as usize].binary_search(&b).ok()?;
        Some(self.weights[a as usize][at])
    }
}

fn no_match(what: &str, pairs: &[Pair<'_>], graphs: [&Graph; 2]) -> Error {
    let column = |side: usize| pairs.iter().map(move |pair| pair.names[side]);
    let nodes = graphs.map(Graph::node_set);
    let samples = [0, 1].map(|side| {
        let (given, known) = (
            listed(column(side).take(3), 3),
            listed(nodes[side].names().take(3), 3),
        );
        format!(
            "column {side} has names like {given}, and graph {} has {known}",
            quoted(graphs[side].name())
        )
    });
    let is_swapped = pairs
        .iter()
        .any(|pair| (0..2).all(|side| !nodes[side].named(pair.names[1 - side]).is_empty()));
    let near = |side: usize| {
        near_miss(
            column(side).filter(|name| nodes[side].named(name).is_empty()),
            nodes[side].names(),
        )
    };
    let hint = match near(0).or_else(|| near(1)) {
        _ if is_swapped => {
            "the columns match the other way round: swap the graphs, or use map.select([1, 0])"
                .to_owned()
        }
        Some(hint) => hint,
        None => "both must use the same sort of identifier".to_owned(),
    };
    Error::data(format!(
        "{what} matches no pair of nodes: {}; {}",
        samples[0], samples[1]
    ))
    .with_hint(hint)
}
