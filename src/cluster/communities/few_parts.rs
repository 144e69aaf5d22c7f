//! Contracts a large network to a few parts, in one sweep over its links as they lie in memory.
//!
//! The general contraction takes one part after another, and so jumps about in the network.

use rayon::prelude::*;

use super::network::{Link, Network, blocks_of};
use crate::model::error::Result;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// Each thread sums the weights between the parts in a matrix, which must be small beside the network.
const MOST_PARTS: usize = 1024;
const LINKS_PER_ENTRY: usize = 4;
const MOST_MATRICES: usize = 8;

/// As [`Network::contract`], but the links of a vertex may stand in another order.
pub(super) fn contract(
    network: &Network,
    parts: &[u32],
    count: usize,
    monitor: &Monitor,
) -> Result<Network> {
    let is_plain = network.cliques.is_empty() && network.layers.is_none();
    if !is_plain
        || count == 0
        || count > MOST_PARTS
        || LINKS_PER_ENTRY * count * count > network.size()
    {
        return network.contract(parts, count, monitor);
    }
    let shares = rayon::current_num_threads().min(MOST_MATRICES);
    let blocks = blocks_of(0..network.len());
    let matrix = |share: usize| {
        let mut weights = vec![0; count * count];
        for block in blocks.iter().skip(share).step_by(shares) {
            monitor.check()?;
            for vertex in block.clone() {
                let row = &mut weights[parts[vertex] as usize * count..][..count];
                for link in network.links(vertex as u32) {
                    row[parts[link.to as usize] as usize] += link.weight;
                }
            }
        }
        Ok(weights)
    };
    let matrices: Vec<Vec<i64>> = (0..shares)
        .into_par_iter()
        .map(matrix)
        .collect::<Result<_>>()?;
    let block = |block: std::ops::Range<usize>| {
        let mut links = Lists::default();
        for part in block {
            let weight = |to: usize| {
                matrices
                    .iter()
                    .map(|weights| weights[part * count + to])
                    .sum()
            };
            let others = (0..count).filter(|&to| to != part);
            let row = others.map(|to| Link {
                to: to as u32,
                weight: weight(to),
            });
            links.push(row.filter(|link| link.weight > 0));
        }
        links
    };
    let mut coarse = Network::new(
        blocks_of(0..count).into_iter().map(block).collect(),
        Vec::new(),
    );
    coarse.degrees = network.volumes(parts, count);
    coarse.total = network.total;
    Ok(coarse)
}
