//! The search for a pattern's matches: one node at a time, by intersecting sorted neighbour lists.
//!
//! It is the backtracking of Ullmann (1976), with the symmetry conditions of Grochow and Kellis
//! (2007). The pattern's nodes are chosen in a fixed order, in which each is linked to an earlier
//! one. The nodes chosen so far always meet every clause between them, so the last choice completes
//! a match. A step costs one intersection for each clause; the number of steps can grow as the
//! graph's highest degree to the power of the pattern's size.

use foldhash::HashMap;

use super::adjacency::sift;
use super::collect::{Search, Sink};
use super::notation::{MOST_NODES, Pattern, reversed};
use super::symmetry::Symmetries;
use crate::model::error::Result;
use crate::model::graph::{Graph, Relation};
use crate::model::lists::Lists;

/// A guess at the share of candidates that pass one more required link. It affects only the speed.
const SHARE_KEPT: f64 = 0.1;

/// The neighbour lists of each relation that some pattern asks about, in both directions.
pub(super) struct Neighbours(HashMap<Relation, Lists>);

impl Neighbours {
    pub fn of(graph: &Graph, patterns: &[Pattern]) -> Self {
        let mut lists = HashMap::default();
        for clause in patterns.iter().flat_map(|pattern| &pattern.clauses) {
            for relation in [clause.relation, reversed(clause.relation)] {
                lists
                    .entry(relation)
                    .or_insert_with(|| graph.neighbours(relation));
            }
        }
        Self(lists)
    }
}

/// A clause between the node of a [`Stage`] and one that was chosen before.
struct Constraint<'a> {
    earlier: usize,
    /// For each node of the graph, those to which it stands in the clause's relation.
    neighbours: &'a Lists,
}

impl<'a> Constraint<'a> {
    /// The nodes that have the clause's link to the earlier one, given the `nodes` chosen so far.
    #[inline]
    fn linked(&self, nodes: &[u32]) -> &'a [u32] {
        &self.neighbours[nodes[self.earlier] as usize]
    }
}

/// How one node of the pattern is chosen, given those before it.
struct Stage<'a> {
    node: usize,
    /// The links that it must have. Only the first stage has none.
    required: Vec<Constraint<'a>>,
    /// The links that it must not have.
    forbidden: Vec<Constraint<'a>>,
    /// Earlier nodes that must be lower, to break symmetries.
    above: Vec<usize>,
    /// The graph's nodes that have enough links of each relation to play this part.
    is_possible: Vec<bool>,
}

impl Stage<'_> {
    /// Lists the `candidates` that meet the stage's clauses, given the `nodes` chosen so far.
    #[inline]
    fn list_candidates(&self, nodes: &[u32], candidates: &mut Vec<u32>) {
        candidates.clear();
        let lists = self.required.iter().map(|link| link.linked(nodes));
        let numbered = lists.enumerate();
        let Some((shortest, start)) = numbered.clone().min_by_key(|(_, list)| list.len()) else {
            return;
        };
        let floors = self.above.iter().map(|&other| nodes[other] + 1);
        let lowest = floors.max().unwrap_or(0);
        let start = &start[start.partition_point(|&node| node < lowest)..];
        candidates.extend(
            start
                .iter()
                .filter(|&&node| self.is_possible[node as usize]),
        );
        for (_, list) in numbered.filter(|&(number, _)| number != shortest) {
            sift(candidates, list, true);
        }
        for link in &self.forbidden {
            sift(candidates, link.linked(nodes), false);
        }
    }
}

/// Finds the matches of one pattern. A root is the graph's node that plays the first stage's part.
pub(super) struct Matcher<'a> {
    graph: &'a Graph,
    pattern: &'a Pattern,
    stages: Vec<Stage<'a>>,
    symmetries: Symmetries,
    is_induced: bool,
}

impl<'a> Matcher<'a> {
    pub fn new(
        graph: &'a Graph,
        pattern: &'a Pattern,
        neighbours: &'a Neighbours,
        is_induced: bool,
    ) -> Self {
        let size = pattern.names.len();
        let mut possible: Vec<Vec<bool>> = (0..size)
            .map(|node| possible_nodes(graph, pattern, node, neighbours))
            .collect();
        let order = plan(pattern, &possible, neighbours);
        let symmetries = Symmetries::of(pattern, &order);
        let stages = order.iter().enumerate().map(|(depth, &node)| {
            let constraints = |is_forbidden: bool| {
                let clauses = pattern
                    .clauses
                    .iter()
                    .filter(|clause| clause.is_forbidden == is_forbidden);
                let earlier = clauses
                    .filter_map(|clause| clause.towards(node))
                    .filter(|(other, _)| order[..depth].contains(other));
                earlier
                    .map(|(earlier, relation)| Constraint {
                        earlier,
                        neighbours: &neighbours.0[&relation],
                    })
                    .collect()
            };
            let above = symmetries
                .ascending
                .iter()
                .filter(|pair| pair.higher == node)
                .map(|pair| pair.lower)
                .collect();
            Stage {
                node,
                required: constraints(false),
                forbidden: constraints(true),
                above,
                is_possible: std::mem::take(&mut possible[node]),
            }
        });
        Self {
            graph,
            pattern,
            stages: stages.collect(),
            symmetries,
            is_induced,
        }
    }

    /// Tries every node for the stage at `depth`. The recursion is at most [`MOST_NODES`] deep.
    fn descend(
        &self,
        depth: usize,
        nodes: &mut [u32],
        scratch: &mut [Vec<u32>],
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        let [candidates, scratch @ ..] = scratch else {
            return Ok(());
        };
        sink.check()?;
        let stage = &self.stages[depth];
        stage.list_candidates(nodes, candidates);
        // No node of the graph plays two parts.
        for earlier in &self.stages[..depth] {
            if let Ok(at) = candidates.binary_search(&nodes[earlier.node]) {
                candidates.remove(at);
            }
        }
        let is_last = depth + 1 == self.stages.len();
        if self.is_induced || (is_last && self.symmetries.has_near()) {
            candidates.retain(|&node| {
                nodes[stage.node] = node;
                (!self.is_induced || self.has_no_further_links(depth, nodes))
                    && !(is_last && self.symmetries.is_repeat(self.pattern, self.graph, nodes))
            });
        }
        if !is_last {
            for &node in candidates.iter() {
                nodes[stage.node] = node;
                self.descend(depth + 1, nodes, scratch, sink)?;
            }
        } else if let Some(records) = sink.found(candidates.len())? {
            for &node in candidates.iter() {
                nodes[stage.node] = node;
                records.extend_from_slice(nodes);
            }
        }
        Ok(())
    }

    /// Whether every link between the node at `depth` and an earlier one is asked for.
    fn has_no_further_links(&self, depth: usize, nodes: &[u32]) -> bool {
        let node = self.stages[depth].node;
        self.stages[..depth].iter().all(|earlier| {
            let from = nodes[earlier.node];
            self.graph.link_list()[self.graph.between(from, nodes[node])]
                .iter()
                .all(|&link| {
                    let mut asked = self
                        .pattern
                        .required()
                        .filter_map(|clause| clause.towards(node));
                    asked.any(|(other, relation)| {
                        other == earlier.node && self.graph.meets(link, from, relation)
                    })
                })
        })
    }
}

impl Search for Matcher<'_> {
    type Scratch = [Vec<u32>; MOST_NODES];

    fn roots(&self) -> usize {
        self.graph.num_nodes()
    }

    fn width(&self) -> usize {
        self.stages.len()
    }

    fn scratch(&self) -> Self::Scratch {
        Default::default()
    }

    fn search(&self, root: usize, scratch: &mut Self::Scratch, sink: &mut Sink<'_>) -> Result<()> {
        if !self.stages[0].is_possible[root] {
            return Ok(());
        }
        self.descend(
            1,
            &mut [root as u32; MOST_NODES][..self.width()],
            scratch,
            sink,
        )
    }
}

/// For each node of the graph, whether it has enough links of each relation to play `node`'s part.
fn possible_nodes(
    graph: &Graph,
    pattern: &Pattern,
    node: usize,
    neighbours: &Neighbours,
) -> Vec<bool> {
    let mut asked: Vec<Relation> = pattern
        .required()
        .filter_map(|clause| clause.towards(node))
        .map(|(_, relation)| reversed(relation))
        .collect();
    asked.sort_unstable();
    let mut is_possible = vec![true; graph.num_nodes()];
    for same in asked.chunk_by(|a, b| a == b) {
        for (flag, list) in is_possible.iter_mut().zip(neighbours.0[&same[0]].iter()) {
            *flag &= list.len() >= same.len();
        }
    }
    is_possible
}

/// The order in which to choose nodes: greedily by the expected number of candidates, from the
/// start that gives the fewest partial matches in all.
fn plan(pattern: &Pattern, possible: &[Vec<bool>], neighbours: &Neighbours) -> Vec<usize> {
    // The search meets a node in proportion to its degree, so that is how degrees are averaged.
    let degrees: HashMap<Relation, f64> = (pattern.required())
        .flat_map(|clause| [clause.relation, reversed(clause.relation)])
        .map(|relation| {
            let lists = &neighbours.0[&relation];
            let squares: f64 = lists.iter().map(|list| (list.len() as f64).powi(2)).sum();
            (relation, squares / lists.items().len().max(1) as f64)
        })
        .collect();
    // The candidates to expect for `node`, if a link leads to it from those in `order`.
    let branching = |order: &[usize], node: usize| {
        let links = pattern
            .required()
            .filter_map(|clause| clause.towards(node))
            .filter(|(other, _)| order.contains(other));
        let least = links
            .clone()
            .map(|(_, relation)| degrees[&relation])
            .min_by(f64::total_cmp)?;
        Some(least * SHARE_KEPT.powi(links.count() as i32 - 1))
    };
    let from = |start: usize| {
        let mut partial = possible[start]
            .iter()
            .filter(|&&is_possible| is_possible)
            .count() as f64;
        let mut order = vec![start];
        let mut cost = partial;
        loop {
            let open = (0..possible.len()).filter(|node| !order.contains(node));
            let next = open
                .filter_map(|node| Some((branching(&order, node)?, node)))
                .min_by(|(a, _), (b, _)| a.total_cmp(b));
            let Some((branching, node)) = next else {
                return (cost, order);
            };
            partial *= branching;
            cost += partial;
            order.push(node);
        }
    };
    let plans = (0..possible.len()).map(from);
    let cheapest = plans.min_by(|(a, _), (b, _)| a.total_cmp(b));
    cheapest.map(|(_, order)| order).unwrap_or_default()
}
