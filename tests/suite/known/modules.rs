//! Modules, communities and significance on public data.
