//! The engine: Rhai with our types and functions, and its errors in our words.

mod aliases;
mod aside;
mod builtins;
mod diagnose;
mod division;
pub(super) mod interpreter;
mod limits;
pub(super) mod lookup;
mod setup;
mod source;
pub(super) mod stack;
mod survey;
