//! Translates a graph's names.
