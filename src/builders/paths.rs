//! Shortest paths as directed hyperedges, from the first node to all the others.
//!
//! Ties can make their number grow exponentially, so they are counted before any is listed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::node_map::{NodeMap, Pair};
use super::{DEFAULT_MAX_EDGES, check_count};
use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, Relation};
use crate::model::hypergraph::{Edges, Hypergraph};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::model::origin::{Origin, Shape};
use crate::text::words::{grouped, quoted};

/// Lengths within this ratio tie, since 0.1 + 0.2 is not 0.3 in floating point.
const SAME_LENGTH: f64 = 1.0 + 1e-12;

/// Long paths fill memory before their number reaches `max_edges`, so their nodes are limited too.
const NODES_PER_PATH: usize = 8;

const NARROW: &str = "give fewer pairs, or set max_length";

options! {
    /// Options of [`shortest_paths`](crate::shortest_paths).
    pub struct PathOptions {
        /// Leave out paths longer than this, in links or, if `weighted`, in length. Default: none.
        max_length: Option<f64> = None,
        /// Whether the links' weights are lengths; every hyperedge then weighs 1.
        weighted: bool = false,
        /// Refuse to build more hyperedges than this.
        max_edges: usize = DEFAULT_MAX_EDGES,
    }
}

struct Network {
    next: Lists,
    /// The length of each step in `next`; all are 1 if there are none.
    lengths: Option<Lists<f64>>,
    max_length: f64,
}

/// The shortest paths from one source. Only the entries of `reached` nodes mean anything.
struct Tree {
    /// Nearest first.
    reached: Vec<u32>,
    distance: Vec<f64>,
    /// The number of paths, and of nodes on them all; floats, since they can be astronomical.
    counts: Vec<[f64; 2]>,
    /// The nodes just before each on its paths.
    before: Vec<Vec<u32>>,
}

/// One hyperedge for each shortest path of each pair, or of all ordered pairs if there are none.
pub(crate) fn build(
    graph: &Graph,
    pairs: Option<&[Pair<'_>]>,
    options: &PathOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    let network = Network::new(graph, options)?;
    let pairs = pairs
        .map(|pairs| NodeMap::new("the list of pairs", pairs, [graph; 2], monitor))
        .transpose()?;
    let wanted = |source: u32| pairs.as_ref().map(|pairs| &pairs.partners[source as usize]);
    let sources: Vec<u32> = graph
        .node_set()
        .ids()
        .filter(|&source| wanted(source).is_none_or(|to| !to.is_empty()))
        .collect();
    let new_tree = || Tree::new(graph.num_nodes());

    let task = monitor.begin("counting paths from nodes", sources.len());
    let totals = [(); 3].map(|()| AtomicUsize::new(0));
    sources
        .par_iter()
        .try_for_each_init(new_tree, |tree, &source| {
            tree.grow(&network, source, monitor)?;
            let sums = tree.targets(wanted(source)).fold([0.0; 3], |sums, target| {
                let [paths, nodes] = tree.counts[target as usize];
                [sums[0] + paths, sums[1] + nodes, sums[2] + 1.0]
            });
            let [paths, nodes, _] = [0, 1, 2].map(|i| {
                let sum = sums[i].min(1e15) as usize;
                totals[i].fetch_add(sum, Relaxed) + sum
            });
            check_count(paths, options.max_edges, NARROW)?;
            let most = options
                .max_edges
                .max(DEFAULT_MAX_EDGES)
                .saturating_mul(NODES_PER_PATH);
            if nodes > most {
                return Err(Error::limit(format!(
                    "the paths would hold more than {} nodes in all",
                    grouped(most)
                ))
                .with_hint(format!("{NARROW}; or raise max_edges if memory allows")));
            }
            Ok(())
        })?;
    drop(task);
    let asked = pairs
        .as_ref()
        .map_or(sources.len() * sources.len().saturating_sub(1), |pairs| {
            pairs.partners.items().len()
        });
    monitor.note_count(asked - totals[2].load(Relaxed), "pair", |pairs| {
        let within = if options.max_length.is_some() {
            " within max_length"
        } else {
            ""
        };
        format!(
            "shortest_paths: no path{within} for {pairs} of {}",
            grouped(asked)
        )
    });

    let _task = monitor.begin("listing paths from nodes", sources.len());
    let list = |tree: &mut Tree, &source: &u32| {
        tree.grow(&network, source, monitor)?;
        let mut paths = Lists::default();
        tree.targets(wanted(source))
            .try_for_each(|target| tree.list(target, &mut paths, monitor))?;
        Ok(paths)
    };
    let mut members = Lists::default();
    for paths in sources
        .par_iter()
        .map_init(new_tree, list)
        .collect::<Result<Vec<Lists>>>()?
    {
        members.append(&paths);
    }
    let shape = Shape::Path {
        by_length: options.weighted,
    };
    let weigh = |_| {
        (0..members.len())
            .into_par_iter()
            .map(|path| shape.weight(graph, &members[path]))
            .collect()
    };
    let weights = graph.weights().filter(|_| !options.weighted).map(weigh);
    let edges = Edges {
        sources: Some(vec![1; members.len()]),
        members,
        weights,
        shapes: Vec::new(),
    };
    Hypergraph::from_parts(
        graph.node_set(),
        edges,
        Origin::in_graph("shortest paths", graph, vec![shape]),
    )
}

impl Network {
    fn new(graph: &Graph, options: &PathOptions) -> Result<Self> {
        let max_length = options.max_length.unwrap_or(f64::MAX);
        if max_length.is_nan() || max_length <= 0.0 {
            return Err(Error::argument(format!(
                "max_length must be above 0, got {max_length}"
            )));
        }
        let next = graph.neighbours(Relation::PASSABLE);
        if !options.weighted {
            return Ok(Self {
                next,
                lengths: None,
                max_length,
            });
        }
        let weights = graph.weights().ok_or_else(|| {
            Error::argument("weighted paths need a graph with weights")
                .with_hint("read the graph with the option `weight`")
        })?;
        if let Some(link) = weights
            .iter()
            .position(|&weight| weight == 0.0)
            .map(|i| graph.link_list()[i])
        {
            let [a, b] = [link.source, link.target].map(|node| quoted(graph.node_set().name(node)));
            return Err(
                Error::data(format!("the link between {a} and {b} has length 0"))
                    .with_hint("lengths must be above 0"),
            );
        }
        let length = |(a, b)| {
            (
                a,
                graph
                    .matching(a, b, Relation::PASSABLE)
                    .map(|i| weights[i])
                    .fold(f64::MAX, f64::min),
            )
        };
        Ok(Self {
            lengths: Some(Lists::grouped(next.len(), next.pairs().map(length))),
            next,
            max_length,
        })
    }
}

impl Tree {
    fn new(nodes: usize) -> Self {
        Self {
            reached: Vec::new(),
            distance: vec![f64::INFINITY; nodes],
            counts: vec![[0.0; 2]; nodes],
            before: vec![Vec::new(); nodes],
        }
    }

    /// Dijkstra's search, which is breadth first and needs no heap when all lengths are 1.
    fn grow(&mut self, network: &Network, source: u32, monitor: &Monitor) -> Result<()> {
        monitor.check()?;
        monitor.advance(1);
        for node in self.reached.drain(..).map(|node| node as usize) {
            (self.distance[node], self.counts[node]) = (f64::INFINITY, [0.0; 2]);
            self.before[node].clear();
        }
        self.distance[source as usize] = 0.0;
        let (mut heap, mut done) = (BinaryHeap::new(), 0);
        self.reached.push(source);
        while let Some(&node) = self.reached.get(done) {
            done += 1;
            let earlier = self.before[node as usize]
                .iter()
                .map(|&before| self.counts[before as usize]);
            let [paths, nodes] = earlier
                .reduce(|a, b| [a[0] + b[0], a[1] + b[1]])
                .unwrap_or([1.0, 0.0]);
            self.counts[node as usize] = [paths, nodes + paths];
            for (step, &next) in network.next[node as usize].iter().enumerate() {
                let length = network
                    .lengths
                    .as_ref()
                    .map_or(1.0, |lengths| lengths[node as usize][step]);
                let (distance, known) = (
                    self.distance[node as usize] + length,
                    self.distance[next as usize],
                );
                // A node that is counted is settled, which keeps ties from forming a cycle.
                if distance / SAME_LENGTH > known.min(network.max_length)
                    || self.counts[next as usize][0] > 0.0
                {
                    continue;
                }
                if distance < known / SAME_LENGTH {
                    self.distance[next as usize] = distance;
                    self.before[next as usize].clear();
                    match network.lengths {
                        Some(_) => heap.push(Reverse((distance.to_bits(), next))),
                        None => self.reached.push(next),
                    }
                }
                self.before[next as usize].push(node);
            }
            let mut nearest = std::iter::from_fn(|| heap.pop()).map(|Reverse((_, next))| next);
            self.reached
                .extend(nearest.find(|&next| self.counts[next as usize][0] == 0.0));
        }
        Ok(())
    }

    /// The `wanted` nodes, or else all, to which a path leads.
    fn targets<'a>(&'a self, wanted: Option<&'a [u32]>) -> impl Iterator<Item = u32> + 'a {
        wanted
            .unwrap_or(&self.reached)
            .iter()
            .copied()
            .filter(|&node| !self.before[node as usize].is_empty())
    }

    fn list(&self, target: u32, paths: &mut Lists, monitor: &Monitor) -> Result<()> {
        // The path so far, backwards, with the number of ways already tried from each node.
        let mut path = vec![(target, 0)];
        while let Some((node, tried)) = path.last_mut() {
            let before = &self.before[*node as usize];
            if let Some(&next) = before.get(*tried) {
                *tried += 1;
                path.push((next, 0));
                continue;
            }
            if before.is_empty() {
                monitor.check()?;
                paths.push(path.iter().rev().map(|step| step.0));
            }
            path.pop();
        }
        Ok(())
    }
}
