//! Deals a hypergraph's pieces out to several jobs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::layout::Layout;
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;

impl Hypergraph {
    /// Part `index` of `count`, counted from 0: whole pieces, balanced by size.
    ///
    /// Pieces are clustered independently, so [`merge_shards`](crate::merge_shards) can turn the
    /// shards' tables into those of a single run. Hyperedges keep their numbers, and those that can
    /// join no cluster go to shard 0. A piece is never cut, so the largest must fit one machine.
    pub fn shard(&self, index: usize, count: usize, monitor: &Monitor) -> Result<Self> {
        if index >= count {
            return Err(
                Error::argument(format!("there is no shard {index} of {count}"))
                    .with_hint("shards are numbered from 0 up to one less than their count"),
            );
        }
        let (layout, mut pieces) = Layout::of(self, monitor)?;
        pieces.sort_by_key(|piece| Reverse(piece.members.len()));
        let mut loads: BinaryHeap<_> = (0..count.min(pieces.len()))
            .map(|shard| Reverse((0, shard)))
            .collect();
        let unusable = (0..self.num_edges()).filter(|&edge| index == 0 && !self.can_cluster(edge));
        let mut chosen: Vec<u32> = unusable.map(|edge| edge as u32).collect();
        for piece in &pieces {
            if let Some(mut lightest) = loads.peek_mut() {
                lightest.0.0 += piece.members.len();
                if lightest.0.1 == index {
                    chosen.extend(layout.hyperedges(&piece.edges));
                }
            }
        }
        chosen.sort_unstable();
        Ok(self.select(&chosen, true))
    }
}
