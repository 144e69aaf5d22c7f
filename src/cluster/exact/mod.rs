//! Provably best clusters at p = q = 1, by minimum cuts in whole numbers.

mod cut;
mod flow;
mod hull;
mod nested;
mod network;
mod units;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Mutex;

use super::clustering::{Cluster, Found};
use super::layout::Layout;
use super::options::{ClusterOptions, Partition};
use super::piece::{Piece, negated};
use super::schedule::{Outcome, Step};
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::{Monitor, lock};

pub(super) struct Exact<'a> {
    hypergraph: &'a Hypergraph,
    layout: &'a Layout,
    options: &'a ClusterOptions,
    monitor: &'a Monitor,
    /// The bits of the `top` best scores so far; positive floats order as their bits do.
    best: Mutex<BinaryHeap<Reverse<u64>>>,
}

/// One step's work on a piece. Its copy of the piece has whole weights, and calls each edge by its
/// position in the original.
struct Extraction<'a> {
    method: &'a Exact<'a>,
    original: &'a Piece,
    /// The number of whole units in a weight of 1.
    scale: f64,
    /// The edges that are in a cluster.
    taken: Vec<bool>,
    clusters: Vec<Found>,
}

impl<'a> Exact<'a> {
    pub fn new(
        hypergraph: &'a Hypergraph,
        layout: &'a Layout,
        options: &'a ClusterOptions,
        monitor: &'a Monitor,
    ) -> Self {
        Self {
            hypergraph,
            layout,
            options,
            monitor,
            best: Mutex::default(),
        }
    }

    /// A score below which no cluster can reach the result, less a margin for rounded weights.
    fn floor(&self) -> f64 {
        let best = lock(&self.best);
        let last = best.peek().filter(|_| Some(best.len()) == self.options.top);
        last.map_or(self.options.min_score, |last| f64::from_bits(last.0)) * (1.0 - 1e-6)
    }

    fn record(&self, found: &Found) {
        let Some(top) = self.options.top else { return };
        let cluster = Cluster::measure(self.hypergraph, self.layout, found, [1.0; 2]);
        if cluster.passes(self.options) {
            let mut best = lock(&self.best);
            best.push(Reverse(cluster.score.to_bits()));
            if best.len() > top {
                best.pop();
            }
        }
    }

    /// The pieces that remain of `piece` once its `taken` edges are in clusters.
    fn remainder(&self, piece: &Piece, taken: &[bool]) -> Vec<Piece> {
        match self.options.partition {
            Partition::Edges => piece.split(&negated(taken)),
            Partition::Nodes => piece.split(&piece.edges_apart_from(taken)),
        }
    }
}

impl Extraction<'_> {
    /// [`Exact::floor`] in whole units.
    fn floor(&self) -> f64 {
        self.method.floor() * self.scale
    }

    /// Makes a cluster of each connected piece of a densest set.
    fn emit(&mut self, set: &Piece) {
        set.pieces()
            .iter()
            .for_each(|cluster| self.emit_connected(cluster));
    }

    fn emit_connected(&mut self, cluster: &Piece) {
        cluster
            .edges
            .iter()
            .for_each(|&edge| self.taken[edge as usize] = true);
        let edges = cluster
            .edges
            .iter()
            .map(|&edge| self.original.edges[edge as usize])
            .collect();
        // The bound is raised to the score when the cluster is measured.
        let found = Found {
            edges,
            bound: 0.0,
            converged: true,
        };
        self.method.record(&found);
        self.method.monitor.advance(cluster.num_edges());
        self.clusters.push(found);
    }
}

impl Step for Exact<'_> {
    fn step(&self, piece: Piece) -> Result<Outcome> {
        self.monitor.check()?;
        let piece = piece.merge_twins_if_due();
        let (weights, scale) = units::whole_weights(&piece);
        let edges = (0..piece.num_edges() as u32).collect();
        let (runs, members, twins) = (
            piece.runs.clone(),
            piece.members.clone(),
            piece.twins.clone(),
        );
        let whole = Piece {
            weights,
            edges,
            runs,
            members,
            twins,
            ..piece
        };
        let taken = vec![false; piece.num_edges()];
        let mut extraction = Extraction {
            method: self,
            original: &piece,
            scale,
            taken,
            clusters: Vec::new(),
        };
        let is_more_wanted = match piece.is_directed() {
            true => hull::extract(&mut extraction, &whole)?,
            false => nested::extract(&mut extraction, whole)?,
        };
        let pieces = if is_more_wanted {
            self.remainder(&piece, &extraction.taken)
        } else {
            Vec::new()
        };
        Ok(Outcome {
            clusters: extraction.clusters,
            pieces,
        })
    }
}
