//! The formats of gene sets and annotations, and the choice of two columns in any other table.

pub(super) mod annotations;
pub(super) mod choice;
pub(super) mod lines;
