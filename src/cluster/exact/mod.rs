//! Provably best clusters at p = q = 1, by minimum cuts in whole numbers.
//!
//! A step rounds a piece's weights ([`units`]), takes its best clusters ([`nested`], or [`hull`] if
//! it is directed) and leaves the pieces of the rest. Both searches ask [`cut`] for the sets that
//! are denser than a [`price`], and that builds a [`network`] and runs a [`flow`] in it.
//!
//! Invariant: each cluster is a connected piece of the largest set of top score in what is left.

mod cut;
mod distances;
mod evening;
mod extraction;
mod flow;
mod hull;
mod lines;
mod nested;
mod network;
mod price;
mod slot;
mod units;

use std::sync::Mutex;

use super::layout::Layout;
use super::options::ClusterOptions;
use super::piece::Piece;
use super::schedule::{Outcome, Step};
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use cut::Cutter;
use extraction::{Extraction, Ledger};
use hull::Hull;

pub(super) struct Exact<'a>(Ledger<'a>);

impl<'a> Exact<'a> {
    pub fn new(
        hypergraph: &'a Hypergraph,
        layout: &'a Layout,
        options: &'a ClusterOptions,
        monitor: &'a Monitor,
    ) -> Self {
        // Where the cuts fall decides when twins merge, and so the order in which a cluster's
        // weights are added. Halving could move the last bit of a sum that is not exact.
        let may_halve = rayon::current_num_threads() > 1 && units::has_exact_sums(hypergraph);
        Self(Ledger {
            hypergraph,
            layout,
            options,
            cutter: Cutter { monitor, may_halve },
            best: Mutex::default(),
        })
    }
}

impl Step for Exact<'_> {
    type Memory = Hull;

    fn step(&self, piece: Piece, mut hull: Hull) -> Result<Outcome<Hull>> {
        let ledger = &self.0;
        ledger.cutter.monitor.check()?;
        let piece = piece.merge_twins_if_due();
        let rounded = units::rounded(&piece);
        let mut extraction = Extraction {
            ledger,
            names: &piece.edges,
            scale: rounded.scale,
            taken: vec![false; piece.num_edges()],
            clusters: Vec::new(),
        };
        if piece.is_directed() {
            hull.extract(&mut extraction, &rounded.piece)?;
        } else {
            nested::extract(&mut extraction, rounded.piece)?;
        }
        if extraction.clusters.is_empty() {
            return Ok(Outcome::default());
        }

        let left_over = ledger.left_over(&piece, &extraction.taken);
        let mut pieces = piece.split(&left_over);
        pieces.sort_by_key(|piece| piece.members.len());
        // The largest piece inherits the hull.
        if piece.is_directed()
            && let Some((_, others)) = pieces.split_last()
        {
            let mut lost = piece.names_where(|edge| !left_over[edge]);
            lost.extend(others.iter().flat_map(|piece| &piece.edges));
            hull.lose(&lost);
        }
        Ok(Outcome {
            clusters: extraction.clusters,
            pieces,
            memory: hull,
        })
    }
}
