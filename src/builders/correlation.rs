//! Graphs of correlated rows.
