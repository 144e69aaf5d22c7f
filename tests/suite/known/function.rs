//! Comparison, enrichment and connections on public data.
