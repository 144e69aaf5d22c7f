//! Saved results, which open again whole.
