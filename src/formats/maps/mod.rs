//! The formats of orthology and sequence search. Each gives pairs of names.

pub(super) mod biomart;
pub(super) mod blast;
pub(super) mod databases;
pub(super) mod groups;
pub(super) mod inparanoid;
pub(super) mod orthofinder;
pub(super) mod species;
