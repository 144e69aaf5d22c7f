//! Warnings, notes and strict runs.
