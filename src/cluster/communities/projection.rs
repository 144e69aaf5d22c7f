//! Turns hyperedges into the links of a [`Network`].
//!
//! A hyperedge of `k` nodes and weight `w` counts as `w / (k - 1)` on each of its pairs, which keeps
//! every node's degree (Kumar et al., 2020). Narrow hyperedges have their pairs listed and wide ones
//! become cliques, so time and memory are linear in the size of the hypergraph.

use std::ops::Range;

use rayon::prelude::*;

use super::clique::{Clique, Seat};
use super::network::{BLOCK, Link, Network, blocks_of, links_of, runs_of};
use crate::cluster::moves::{Tally, Units};
use crate::cluster::precision::{count_coarse, warn_of_coarse};
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// A hyperedge of more nodes than this is always a clique.
const WIDEST_LISTED: usize = 64;

/// Listed pairs are faster than cliques, so hyperedges are listed, from the narrowest up, while
/// they make no more links than this, or than [`LINKS_PER_MEMBER`] allows.
const FREE_LINKS: usize = 1 << 24;
const LINKS_PER_MEMBER: usize = 4;

/// The links are made for one band of vertices after another, which bounds the scratch memory.
const BANDS: usize = 8;

/// The network of `hypergraph`, given the distinct vertices of each hyperedge in `sets`, and the
/// number of sets that hold each vertex.
pub(super) fn project(
    hypergraph: &Hypergraph,
    sets: &Lists,
    counts: &[u32],
    monitor: &Monitor,
) -> Result<Network> {
    let projection = Projection::new(hypergraph, sets);
    let weights = (0..sets.len()).map(|edge| hypergraph.weight(edge));
    let coarse = count_coarse(weights, projection.units.weight());
    warn_of_coarse(coarse, sets.len(), monitor);
    // The hubs take longest, so they go first.
    let bands = bands(counts).into_par_iter().rev().with_max_len(1);
    let blocks = bands.map(|band| projection.links(band, counts, monitor));
    let blocks = blocks.collect::<Result<Vec<_>>>()?;
    let blocks = blocks.into_iter().rev().flatten().collect();
    Ok(Network::new(blocks, projection.cliques()))
}

/// Cuts the vertices, between blocks, into bands whose `counts` have about equal sums.
fn bands(counts: &[u32]) -> Vec<Range<usize>> {
    let sum = |counts: &[u32]| counts.iter().map(|&count| count as usize).sum::<usize>();
    let share = sum(counts).div_ceil(BANDS);
    let blocks = blocks_of(0..counts.len()).into_iter();
    runs_of(
        blocks.map(|block| (block.clone(), sum(&counts[block]))),
        share,
    )
}

/// A listed hyperedge as one of its vertices sees it.
#[derive(Clone, Copy, Default)]
struct Spoke {
    edge: u32,
    /// The other vertices of a triple, or [`Spoke::WIDER`]. A pair counts as a triple that has its
    /// other vertex twice. Nearly all hyperedges are that narrow, and need not be looked up.
    others: [u32; 2],
}

impl Spoke {
    const WIDER: [u32; 2] = [u32::MAX; 2];
}

struct Projection<'a> {
    hypergraph: &'a Hypergraph,
    sets: &'a Lists,
    units: Units,
    /// The most nodes that a listed hyperedge has.
    widest: usize,
    /// The weight of every hyperedge, if they have no weights of their own.
    common_weight: Option<i64>,
}

impl<'a> Projection<'a> {
    fn new(hypergraph: &'a Hypergraph, sets: &'a Lists) -> Self {
        let mut largest = 0.0_f64;
        let mut links_by_width = [0; WIDEST_LISTED + 1];
        for (edge, set) in sets.iter().enumerate().filter(|(_, set)| set.len() > 1) {
            largest = largest.max(hypergraph.weight(edge));
            if let Some(links) = links_by_width.get_mut(set.len()) {
                *links += set.len() * (set.len() - 1);
            }
        }
        let most = FREE_LINKS.max(LINKS_PER_MEMBER * sets.items().len());
        let mut listed = 0;
        let widths = links_by_width.iter().take_while(|&&links| {
            listed += links;
            listed <= most
        });
        let units = Units::new(largest, sets.items().len());
        Self {
            hypergraph,
            sets,
            units,
            common_weight: (!hypergraph.is_weighted()).then(|| units.of(1.0)),
            widest: widths.count() - 1,
        }
    }

    /// The weight of each pair in a hyperedge of `width` nodes, which are at least three.
    #[inline]
    fn pair_weight(&self, edge: u32, width: usize) -> i64 {
        let own_weight = || self.units.of(self.hypergraph.weight(edge as usize));
        let weight = self.common_weight.unwrap_or_else(own_weight);
        match width {
            3 => (weight / 2).max(1),
            _ => (weight / (width as i64 - 1)).max(1),
        }
    }

    /// The hyperedges that have weight and a number of nodes within `widths`.
    fn edges(&self, widths: Range<usize>) -> impl Iterator<Item = (u32, &[u32])> {
        (0..).zip(self.sets.iter()).filter(move |&(edge, set)| {
            widths.contains(&set.len()) && self.hypergraph.weight(edge as usize) > 0.0
        })
    }

    fn cliques(&self) -> Vec<Clique> {
        let clique = |(edge, set): (u32, &[u32])| {
            let seats = set.iter().map(|&vertex| Seat { vertex, nodes: 1 });
            let mut seats: Vec<Seat> = seats.collect();
            seats.sort_unstable_by_key(|seat| seat.vertex);
            let weight = self.pair_weight(edge, set.len());
            Clique { seats, weight }
        };
        let wide = self.edges(self.widest + 1..usize::MAX);
        wide.map(clique).collect()
    }

    /// The blocks of links of the vertices in `band`.
    fn links(
        &self,
        band: Range<usize>,
        counts: &[u32],
        monitor: &Monitor,
    ) -> Result<Vec<Lists<Link>>> {
        let mut tally = Tally::new(counts.len());
        let mut links = Vec::new();
        let blocks = blocks_of(band.clone()).into_iter();
        let spokes = self.spokes(band, counts, monitor)?;
        let block = |(block, spokes): (Range<usize>, Vec<(u32, Spoke)>)| {
            let spokes = Lists::grouped(BLOCK, spokes.iter().copied());
            monitor.advance(spokes.items().len());
            let made = links_of(block, &mut tally, monitor, |vertex, tally| {
                for spokes in spokes[vertex % BLOCK].chunks(BLOCK) {
                    links.clear();
                    spokes.iter().for_each(|spoke| self.list(spoke, &mut links));
                    tally.add_all(&links, |link| (link.to, link.weight));
                }
            });
            made.map(Lists::shrunk)
        };
        blocks.zip(spokes).map(block).collect()
    }

    /// For each block of `band` its spokes, each with its vertex's place in the block.
    fn spokes(
        &self,
        band: Range<usize>,
        counts: &[u32],
        monitor: &Monitor,
    ) -> Result<Vec<Vec<(u32, Spoke)>>> {
        let room = |counts: &[u32]| Vec::with_capacity(counts.iter().sum::<u32>() as usize);
        let mut blocks: Vec<_> = counts[band.clone()].chunks(BLOCK).map(room).collect();
        let mut deal = |seats: &[(u32, u32)]| {
            for &(edge, at) in seats {
                let (set, at) = (&self.sets[edge as usize], at as usize);
                let others = match set.len() {
                    2 => [set[1 - at]; 2],
                    3 => [set[(at + 1) % 3], set[(at + 2) % 3]],
                    _ => Spoke::WIDER,
                };
                let place = set[at] as usize - band.start;
                blocks[place / BLOCK].push(((place % BLOCK) as u32, Spoke { edge, others }));
            }
            monitor.check()
        };
        // Whether a vertex is in the band is unpredictable, so each is written and only the count
        // depends on it.
        let mut seats = [(0, 0); BLOCK + WIDEST_LISTED];
        let mut count = 0;
        for (edge, set) in self.edges(2..self.widest + 1) {
            for (at, &vertex) in (0..).zip(set) {
                seats[count] = (edge, at);
                count += usize::from((vertex as usize).wrapping_sub(band.start) < band.len());
            }
            if count >= BLOCK {
                deal(&seats[..std::mem::take(&mut count)])?;
            }
        }
        deal(&seats[..count])?;
        Ok(blocks)
    }

    /// Adds a spoke's links to `links`. Those of a wider one include a loop.
    #[inline]
    fn list(&self, spoke: &Spoke, links: &mut Vec<Link>) {
        let others = match spoke.others {
            Spoke::WIDER => &self.sets[spoke.edge as usize],
            _ => &spoke.others[..],
        };
        let weight = self.pair_weight(spoke.edge, others.len().max(3));
        links.extend(others.iter().map(|&to| Link { to, weight }));
    }
}
