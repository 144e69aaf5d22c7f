//! Script values as Rust values, and back.

pub(super) mod cells;
pub(super) mod convert;
pub(super) mod keys;
pub(super) mod shards;
pub(crate) mod value;
