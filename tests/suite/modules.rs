//! Modules and communities against their definitions.
