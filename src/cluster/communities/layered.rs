//! A multislice as the network of Mucha et al. (Science 328, 876, 2010): a node has a copy in each
//! layer where it has links, and ties join its copies.
//!
//! The cost is linear, also for a node in very many layers, whose ties are one [`Clique`].

use super::Projected;
use super::clique::{Clique, Seat};
use super::layers::{LayerDegree, Layers};
use super::network::{Link, Network, blocks_of, links_of};
use crate::cluster::moves::{Tally, Units, singles};
use crate::cluster::precision::{count_coarse, warn_of_coarse};
use crate::cluster::slices::Slices;
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// The ties among more copies of a node than this are a clique, and not listed.
const MOST_LISTED: usize = 32;

/// The network whose vertices are the copies, in their order.
pub(super) fn project(
    hypergraph: &Hypergraph,
    coupling: f64,
    is_ordered: bool,
    monitor: &Monitor,
) -> Result<Projected> {
    if !hypergraph.is_multislice() {
        let cause = "the option coupling needs a hypergraph that multislice has built";
        return Err(Error::argument(cause).with_hint("time_slices cuts timed contacts into layers"));
    }
    let (slices, sets) = Slices::of(hypergraph, is_ordered, monitor)?;
    let edges = 0..hypergraph.num_edges();
    let weights = || edges.clone().map(|edge| hypergraph.weight(edge));
    let tie = coupling * (hypergraph.weight_of(&singles(edges.len())) / edges.len() as f64);
    let nodes = || slices.copies.chunk_by(|a, b| a.node == b.node);
    let ties: usize = nodes().map(|copies| copies.len().pow(2)).sum();
    let units = Units::new(weights().fold(tie, f64::max), sets.items().len() + ties);
    warn_of_coarse(
        count_coarse(weights(), units.weight()),
        edges.len(),
        monitor,
    );

    let mut links: Vec<(u32, Link)> = Vec::new();
    let mut link = |a: u32, b: u32, weight: i64| {
        links.extend([(a, Link { to: b, weight }), (b, Link { to: a, weight })]);
    };
    let mut degrees = vec![0; slices.copies.len()];
    for (ends, weight) in sets
        .iter()
        .zip(weights())
        .filter(|&(_, weight)| weight > 0.0)
    {
        link(ends[0], ends[1], units.of(weight));
        ends.iter()
            .for_each(|&end| degrees[end as usize] += units.of(weight));
    }
    let mut cliques = Vec::new();
    let mut first = 0;
    for copies in nodes().take_while(|_| tie > 0.0) {
        let vertices = first..first + copies.len() as u32;
        first = vertices.end;
        let weight = units.of(tie);
        if is_ordered {
            let steps = vertices.zip(copies.windows(2));
            let consecutive = steps.filter(|(_, pair)| pair[0].layer + 1 == pair[1].layer);
            consecutive.for_each(|(vertex, _)| link(vertex, vertex + 1, weight));
        } else if copies.len() <= MOST_LISTED {
            for vertex in vertices.clone() {
                (vertices.start..vertex).for_each(|other| link(other, vertex, weight));
            }
        } else {
            let seats = vertices.map(|vertex| Seat { vertex, nodes: 1 }).collect();
            cliques.push(Clique { seats, weight });
        }
    }

    let links = Lists::grouped(degrees.len(), links.iter().copied());
    let mut tally = Tally::new(degrees.len());
    let block = |block| {
        links_of(block, &mut tally, monitor, |vertex, tally| {
            tally.add_all(&links[vertex], |link| (link.to, link.weight));
        })
    };
    let blocks = blocks_of(0..degrees.len()).into_iter().map(block);
    let mut network = Network::new(blocks.collect::<Result<_>>()?, cliques);
    let mut by_layer = Lists::default();
    for (copy, degree) in slices.copies.iter().zip(degrees) {
        let layer = copy.layer;
        by_layer.push((degree > 0).then_some(LayerDegree { layer, degree }));
    }
    network.layers = Some(Layers::new(by_layer, slices.layers.len()));
    Ok(Projected {
        vertices: singles(network.len()),
        network,
        sets,
        slices: Some(slices),
    })
}
