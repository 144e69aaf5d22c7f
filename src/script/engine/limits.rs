//! How deeply scripts may call and nest, and the stack that this needs.

// Rhai's own limits are lower in debug builds, which would then refuse scripts that release builds run.
pub(super) const MOST_CALL_LEVELS: usize = 256;
pub(super) const MOST_NESTING: usize = 256;

/// The stack that scripts run on: enough for those limits without optimisation. It is only reserved.
pub(super) const STACK_BYTES: usize = 1 << 30;
