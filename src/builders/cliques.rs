//! Cliques, by intersecting bit sets within each node's neighbourhood.
//!
//! The nodes are ranked by degree, and a clique is found only from its lowest node, through links
//! that lead upwards (Chiba and Nishizeki, 1985). So each is found once, and no node has more than
//! `sqrt(2 × links)` neighbours to search. Triangles cost at most that many steps for each link, and
//! each further node multiplies the cost by at most as much again.

use rayon::prelude::*;

use super::BuildOptions;
use super::collect::{Collector, Search, Sink};
use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, Relation};
use crate::model::hypergraph::{Edges, Hypergraph};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;
use crate::model::origin::{Demand, Origin, Shape};
use crate::model::recipe::{Builder, Recipe};

/// The largest `k`.
const LARGEST: usize = 64;

/// One hyperedge for each set of `k` nodes that are all linked, in any layer and direction.
///
/// Each link is turned towards its end of higher degree, which leaves every node at most
/// `sqrt(2 × links)` neighbours to search. Fails unless `k` is 2 to 64, or past `max_edges`.
pub fn cliques(
    graph: &Graph,
    k: usize,
    options: &BuildOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    if !(2..=LARGEST).contains(&k) {
        return Err(Error::argument(format!(
            "k must be from 2 to {LARGEST}, got {k}"
        )));
    }
    let all = graph.neighbours(Relation::ANY);
    let rank = |node: u32| (all[node as usize].len(), node);
    let mut higher = Lists::default();
    for (node, neighbours) in (0..).zip(all.iter()) {
        higher.push(
            neighbours
                .iter()
                .copied()
                .filter(|&other| rank(other) > rank(node)),
        );
    }
    let collector = Collector::new(
        options.max_edges,
        "thin the graph out or choose another k",
        monitor,
    );
    let records = collector
        .run("finding the cliques of nodes", &[Cliques { higher, k }])?
        .swap_remove(0);

    let relation = Relation::ANY;
    let pairs = (0..k as u32).flat_map(|to| (0..to).map(move |from| Demand { from, to, relation }));
    let shape = Shape::Matched(pairs.collect());
    let weights = graph.weights().map(|_| {
        records
            .par_chunks(k)
            .map(|nodes| shape.weight(graph, nodes))
            .collect()
    });
    let edges = Edges {
        members: Lists::uniform(records, k),
        weights,
        ..Edges::default()
    };
    let origin = Origin::in_graph(&format!("{k}-cliques"), graph, vec![shape]);
    let recipe = Recipe::of(Builder::Cliques { k }, graph, options.max_edges);
    Ok(Hypergraph::from_parts(graph.node_set(), edges, origin)?.with_recipe(recipe))
}

/// Finds the cliques whose lowest node is the root.
struct Cliques {
    /// Each node's neighbours of higher rank.
    higher: Lists,
    k: usize,
}

#[derive(Default)]
struct Scratch {
    /// Each node's position among the root's neighbours.
    position: Vec<u32>,
    /// For each of those neighbours, the set of its own. A set has one bit for each position.
    rows: Vec<u64>,
    /// For each depth, the candidates not yet tried.
    open: Vec<u64>,
    /// The nodes chosen so far.
    clique: Vec<u32>,
}

impl Search for Cliques {
    type Scratch = Scratch;

    fn roots(&self) -> usize {
        self.higher.len()
    }

    fn width(&self) -> usize {
        self.k
    }

    fn scratch(&self) -> Scratch {
        Scratch {
            position: vec![NONE; self.higher.len()],
            ..Scratch::default()
        }
    }

    fn search(&self, root: usize, scratch: &mut Scratch, sink: &mut Sink<'_>) -> Result<()> {
        let around = &self.higher[root];
        if around.len() + 1 < self.k {
            return Ok(());
        }
        for (position, &node) in (0..).zip(around) {
            scratch.position[node as usize] = position;
        }
        let outcome = match self.k {
            3 => self.triangles(root as u32, &scratch.position, &mut scratch.clique, sink),
            _ => self.extend(root as u32, scratch, sink),
        };
        for &node in around {
            scratch.position[node as usize] = NONE;
        }
        outcome
    }
}

impl Cliques {
    /// The commonest case, which needs no sets: a neighbour's neighbour that has a `position`.
    fn triangles(
        &self,
        root: u32,
        position: &[u32],
        thirds: &mut Vec<u32>,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        for &second in &self.higher[root as usize] {
            let candidates = &self.higher[second as usize];
            thirds.resize(thirds.len().max(candidates.len()), 0);
            // Every candidate is written and only the count depends on it, to spare a branch.
            let mut count = 0;
            for &third in candidates {
                thirds[count] = third;
                count += usize::from(position[third as usize] != NONE);
            }
            if let Some(records) = sink.found(count)? {
                records.extend(
                    thirds[..count]
                        .iter()
                        .flat_map(|&third| [root, second, third]),
                );
            }
        }
        Ok(())
    }

    /// Grows cliques depth first. The candidates at each depth are linked to all nodes chosen so far.
    fn extend(&self, root: u32, scratch: &mut Scratch, sink: &mut Sink<'_>) -> Result<()> {
        let Scratch {
            position,
            rows,
            open,
            clique,
        } = scratch;
        let around = &self.higher[root as usize];
        let words = around.len().div_ceil(64);
        rows.clear();
        rows.resize(around.len() * words, 0);
        for (row, &node) in rows.chunks_mut(words).zip(around) {
            let places = self.higher[node as usize]
                .iter()
                .map(|&other| position[other as usize]);
            places
                .filter(|&i| i != NONE)
                .for_each(|i| row[i as usize / 64] |= 1 << (i % 64));
        }
        open.clear();
        open.resize(self.k * words, 0);
        (0..around.len()).for_each(|i| open[i / 64] |= 1 << (i % 64));
        clique.clear();
        clique.push(root);
        // `open` has the candidates for the next node; `closed` is the set that they came from.
        let mut closed = open.clone();
        while let Some(depth) = clique.len().checked_sub(1) {
            let level = depth * words..(depth + 1) * words;
            if clique.len() + 1 == self.k {
                if let Some(records) = sink.found(size(&open[level.clone()]))? {
                    while let Some(last) = take_first(&mut open[level.clone()]) {
                        records.extend(clique.iter().chain([&around[last]]));
                    }
                }
                clique.pop();
                continue;
            }
            let Some(next) = take_first(&mut open[level.clone()]) else {
                clique.pop();
                sink.check()?;
                continue;
            };
            for word in 0..words {
                closed[level.end + word] = closed[level.start + word] & rows[next * words + word];
            }
            let deeper = level.end..level.end + words;
            if clique.len() + 1 + size(&closed[deeper.clone()]) >= self.k {
                open[deeper.clone()].copy_from_slice(&closed[deeper]);
                clique.push(around[next]);
            }
        }
        Ok(())
    }
}

/// The number of bits in a set.
fn size(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// Removes a set's lowest bit, and gives its position.
fn take_first(set: &mut [u64]) -> Option<usize> {
    let (i, word) = set.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
    let bit = word.trailing_zeros() as usize;
    *word &= *word - 1;
    Some(64 * i + bit)
}
