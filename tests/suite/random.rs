//! Seeded random hypergraphs.

use fastrand::Rng;
use hcscript::{ClusterOptions, Clustering, Hyperedge, Hypergraph, Monitor, hypergraph};

use crate::reference::Edge;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Weights {
    Unit,
    Whole,
    Decimal,
    Any,
}

pub const WEIGHTS: [Weights; 4] = [
    Weights::Unit,
    Weights::Whole,
    Weights::Decimal,
    Weights::Any,
];

/// Hyperedges of one size or of mixed sizes up to `largest`, on nodes of uneven popularity.
pub fn edges(
    random: &mut Rng,
    nodes: usize,
    count: usize,
    largest: usize,
    directed: bool,
    weights: Weights,
) -> Vec<Edge> {
    let fixed = random
        .bool()
        .then(|| [(); 2].map(|()| random.usize(1..=largest.min(nodes))));
    let edge = |_| {
        let side = |side: usize| {
            let (size, mut members) = (
                fixed.map_or(random.usize(1..=largest.min(nodes)), |sizes| sizes[side]),
                Vec::new(),
            );
            while members.len() < size {
                let node = (random.f64().powf(1.5) * nodes as f64) as usize;
                members.extend((!members.contains(&node)).then_some(node));
            }
            members
        };
        let sides = (0..1 + usize::from(directed)).map(side).collect();
        let weight = match weights {
            Weights::Unit => 1.0,
            Weights::Whole => f64::from(random.u8(0..6)),
            Weights::Decimal => f64::from(random.u8(1..30)) / 10.0,
            Weights::Any => 0.01 + 3.0 * random.f64(),
        };
        Edge { sides, weight }
    };
    (0..count).map(edge).collect()
}

pub fn build(edges: &[Edge]) -> Hypergraph {
    let convert = |edge: &Edge| match &edge.sides[..] {
        [nodes] => Hyperedge::new(nodes).weight(edge.weight),
        sides => Hyperedge::directed(&sides[0], &sides[1]).weight(edge.weight),
    };
    hypergraph(edges.iter().map(convert)).unwrap()
}

pub fn cluster(edges: &[Edge], options: &ClusterOptions) -> Clustering {
    build(edges).cluster(options, &Monitor::default()).unwrap()
}
