//! Charts of tables and of scores.

mod axis;
mod chart;
pub(crate) mod enrichment;
pub(crate) mod histogram;
mod scores;
pub(crate) mod tables;
