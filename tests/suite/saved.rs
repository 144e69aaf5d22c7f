//! Saved clusterings.
