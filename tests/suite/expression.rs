//! Correlation graphs and renaming.
