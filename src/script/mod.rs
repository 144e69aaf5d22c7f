//! The script language: bindings that convert, call and convert back, and the session that runs them.

#[cfg(feature = "cli")]
pub(crate) mod assist;
mod bindings;
mod builtins;
mod convert;
mod diagnose;
mod engine;
#[cfg(feature = "cli")]
pub(crate) mod help;
mod host;
mod interpreter;
mod keys;
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the command shows help"))]
mod registry;
mod rows;
pub(crate) mod session;
mod survey;
pub(crate) mod value;
