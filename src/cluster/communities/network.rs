//! The weighted graph whose modularity is maximised.
//!
//! It consists of listed links and of [`Clique`]s. The links of a vertex stand in no fixed order:
//! weights are whole units, so no sum depends on it.

use std::ops::Range;

use rayon::prelude::*;

use super::clique::{Clique, Seat, places};
use super::layers::Layers;
use crate::cluster::moves::{Tallies, Tally};
use crate::model::error::Result;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// The links of this many vertices are made and kept together.
pub(super) const BLOCK: usize = 256;

/// Threads take the parts of a contraction in runs of about this many vertices, or a larger part alone.
const RUN: usize = 128;

/// A clique that contraction leaves with no more vertices than this has its pairs listed.
const NARROW_CLIQUE: usize = 8;

/// Packed, since links are nearly all of the memory.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Link {
    pub to: u32,
    pub weight: i64,
}

pub(super) struct Network {
    blocks: Vec<Lists<Link>>,
    pub cliques: Vec<Clique>,
    /// The weight of all links of each vertex's nodes, those among themselves included.
    pub degrees: Vec<i64>,
    /// The sum of the degrees, which is twice the weight of all links.
    pub total: i64,
    /// Where each layer has a null model of its own, the degrees in each.
    pub layers: Option<Layers>,
}

/// The links of `vertices`. For each, `gather` adds up its weights to the other vertices in `tally`.
pub(super) fn links_of(
    vertices: Range<usize>,
    tally: &mut Tally,
    monitor: &Monitor,
    mut gather: impl FnMut(usize, &mut Tally),
) -> Result<Lists<Link>> {
    let mut links = Lists::default();
    for vertex in vertices {
        monitor.check()?;
        gather(vertex, tally);
        links.push_with(|list| {
            tally.drain(|to, weight| {
                if to != vertex as u32 {
                    list.push(Link { to, weight });
                }
            });
        });
    }
    Ok(links)
}

/// The vertices of each block among `vertices`, which start with a block.
pub(super) fn blocks_of(vertices: Range<usize>) -> Vec<Range<usize>> {
    let end = vertices.end;
    let starts = vertices.step_by(BLOCK);
    starts.map(|start| start..end.min(start + BLOCK)).collect()
}

/// Joins consecutive `spans`, each of which has a size, into runs of at least the size `least`. The
/// last run takes what is left.
pub(super) fn runs_of(
    spans: impl Iterator<Item = (Range<usize>, usize)>,
    least: usize,
) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut open: Option<Range<usize>> = None;
    let mut held = 0;
    for (span, size) in spans {
        open.get_or_insert(span.clone()).end = span.end;
        held += size;
        if held >= least {
            runs.extend(open.take());
            held = 0;
        }
    }
    runs.extend(open);
    runs
}

impl Network {
    pub fn new(blocks: Vec<Lists<Link>>, cliques: Vec<Clique>) -> Self {
        let mut network = Self {
            blocks,
            cliques,
            degrees: Vec::new(),
            total: 0,
            layers: None,
        };
        network.degrees = network.outward();
        network.total = network.degrees.iter().sum();
        network
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    /// The number of links and of seats in cliques, to which the cost of a pass is proportional.
    pub fn size(&self) -> usize {
        let links = self.blocks.iter().map(|block| block.items().len());
        let seats = self.cliques.iter().map(|clique| clique.seats.len());
        links.chain(seats).sum()
    }

    /// The links of `vertex`, but for those in cliques.
    #[inline]
    pub fn links(&self, vertex: u32) -> &[Link] {
        &self.blocks[vertex as usize / BLOCK][vertex as usize % BLOCK]
    }

    /// The sum of the degrees in each of `count` parts.
    pub fn volumes(&self, parts: &[u32], count: usize) -> Vec<i64> {
        let mut volumes = vec![0; count];
        for (&part, &degree) in parts.iter().zip(&self.degrees) {
            volumes[part as usize] += degree;
        }
        volumes
    }

    /// The network whose vertices are the `count` parts of this one.
    pub fn contract(&self, parts: &[u32], count: usize, monitor: &Monitor) -> Result<Self> {
        let members = Lists::grouped(count, parts.iter().copied().zip(0_u32..));
        let cliques = self.cliques.iter().map(|clique| clique.contract(parts));
        let (narrow, cliques): (Vec<_>, Vec<_>) =
            cliques.partition(|clique| clique.seats.len() <= NARROW_CLIQUE);
        let narrow_of = places(&narrow, count);
        let tallies = Tallies::new(count);
        let run = |run: Range<usize>| {
            let mut lists = Vec::new();
            let mut links = Vec::new();
            let gather = |part: usize, tally: &mut Tally| {
                // Finding many lists, and then copying them, lets their cache misses overlap.
                for vertices in members[part].chunks(BLOCK) {
                    lists.clear();
                    lists.extend(vertices.iter().map(|&vertex| self.links(vertex)));
                    links.clear();
                    lists.iter().for_each(|list| links.extend_from_slice(list));
                    tally.add_all(&links, |link| (parts[link.to as usize], link.weight));
                }
                for place in &narrow_of[part] {
                    let clique = &narrow[place.clique as usize];
                    for seat in &clique.seats {
                        tally.add(seat.vertex, clique.between(place.nodes, seat.nodes));
                    }
                }
            };
            tallies.lend(|tally| links_of(run, tally, monitor, gather))
        };
        let block = |block: Range<usize>| {
            let sized = block.map(|part| (part..part + 1, members[part].len()));
            let runs = runs_of(sized, RUN).into_par_iter().with_max_len(1);
            Ok(Lists::joined(&runs.map(run).collect::<Result<Vec<_>>>()?))
        };
        let blocks = blocks_of(0..count)
            .into_par_iter()
            .with_max_len(1)
            .map(block);
        Ok(Self {
            blocks: blocks.collect::<Result<_>>()?,
            cliques,
            degrees: self.volumes(parts, count),
            total: self.total,
            layers: self.layers.as_ref().map(|layers| layers.contract(&members)),
        })
    }

    /// For each vertex, the sum of the other vertices' `values` times its weights to them.
    pub fn times(&self, values: &[f64]) -> Vec<f64> {
        let product = |link: &Link| link.weight as f64 * values[link.to as usize];
        let sum = |vertex| self.links(vertex).iter().map(product).sum();
        let mut sums: Vec<f64> = (0..self.len() as u32).map(sum).collect();
        for clique in &self.cliques {
            let share = |seat: &Seat| f64::from(seat.nodes) * values[seat.vertex as usize];
            let all: f64 = clique.seats.iter().map(share).sum();
            for seat in &clique.seats {
                let weight = clique.between(seat.nodes, 1) as f64;
                sums[seat.vertex as usize] += weight * (all - share(seat));
            }
        }
        sums
    }

    /// The weight of the links from each vertex to all other vertices.
    pub fn outward(&self) -> Vec<i64> {
        let lists = self.blocks.par_iter().flat_map_iter(Lists::iter);
        let sums = lists.map(|links| links.iter().map(|link| link.weight).sum());
        let mut outward: Vec<i64> = sums.collect();
        for clique in &self.cliques {
            let nodes: u32 = clique.seats.iter().map(|seat| seat.nodes).sum();
            for seat in &clique.seats {
                outward[seat.vertex as usize] += clique.between(seat.nodes, nodes - seat.nodes);
            }
        }
        outward
    }
}
