//! Measurements and translations, from tables to graphs.
