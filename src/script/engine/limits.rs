//! How deeply scripts may call and nest.

// Rhai's own limits are lower in debug builds, which would then refuse scripts that release builds run.
pub(super) const MOST_CALL_LEVELS: usize = 256;
pub(super) const MOST_NESTING: usize = 256;
