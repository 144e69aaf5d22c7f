//! The innermost layer: graphs, hypergraphs and what every other layer shares.

pub(crate) mod error;
pub(crate) mod graph;
pub(crate) mod hypergraph;
pub(crate) mod lists;
pub(crate) mod mismatch;
pub(crate) mod monitor;
pub(crate) mod nodes;
pub(crate) mod options;
pub(crate) mod origin;
pub(crate) mod words;
