//! What can be said about a finished clustering: its links, its overlaps and what its clusters do.

pub(crate) mod enrich;
pub(crate) mod links;
pub(crate) mod overlap;
mod statistics;
