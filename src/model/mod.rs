//! Graphs and hypergraphs, and what every layer above them shares: errors, options and the monitor.

pub(crate) mod checks;
pub(crate) mod details;
pub(crate) mod error;
pub(crate) mod fetch;
pub(crate) mod fork;
pub(crate) mod graph;
pub(crate) mod hypergraph;
pub(crate) mod lists;
pub(crate) mod memory;
pub(crate) mod monitor;
pub(crate) mod nodes;
pub(crate) mod options;
pub(crate) mod origin;
pub(crate) mod random;
pub(crate) mod recipe;
pub(crate) mod slices;
