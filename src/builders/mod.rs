//! Builders: each turns networks or rows into one kind of hypergraph.

mod adjacency;
pub(crate) mod cliques;
mod collect;
pub(crate) mod correlation;
pub(crate) mod generators;
pub(crate) mod interologs;
mod link_set;
pub(crate) mod node_map;
mod notation;
pub(crate) mod parts;
pub(crate) mod paths;
pub(crate) mod patterns;
pub(crate) mod per_link;
pub(crate) mod pool;
mod rebuild;
pub(crate) mod rename;
mod rewire;
mod search;
mod shuffle;
mod symmetry;
pub(crate) mod tuples;
mod word_set;

use crate::model::error::{Error, Result};
use crate::model::options::options;
use crate::text::words::grouped;

pub(crate) const DEFAULT_MAX_EDGES: usize = 100_000_000;

options! {
    /// Options of the builders that have no others.
    pub struct BuildOptions {
        /// Refuse to build more hyperedges than this.
        max_edges: usize = DEFAULT_MAX_EDGES,
    }
}

/// Refuses a `count` of hyperedges above `max_edges`; `narrow` says how to get fewer.
pub(crate) fn check_count(count: usize, max_edges: usize, narrow: &str) -> Result<()> {
    check_count_of("hyperedges", count, max_edges, narrow)
}

/// [`check_count`] for any `things` that `max_edges` limits, such as links.
fn check_count_of(things: &str, count: usize, max_edges: usize, narrow: &str) -> Result<()> {
    if count <= max_edges {
        return Ok(());
    }
    let cause = format!(
        "this would build more than max_edges ({}) {things}",
        grouped(max_edges)
    );
    Err(Error::limit(cause).with_hint(format!("{narrow}; or raise max_edges if memory allows")))
}
