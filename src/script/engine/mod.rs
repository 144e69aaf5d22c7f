//! The engine: Rhai with our types and functions, and its errors in our words.

mod builtins;
pub(super) mod diagnose;
mod division;
pub(super) mod interpreter;
mod limits;
mod setup;
mod stack;
mod survey;
