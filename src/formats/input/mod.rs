//! What every reader stands on: a file's bytes, its text, its first rows, and the cells it gives.

pub(crate) mod bytes;
pub(super) mod cells;
mod encoding;
pub(super) mod layout;
pub(super) mod request;
pub(super) mod sample;
mod text;

pub(super) use bytes::{check_size, read_bytes};
pub(crate) use text::read_script;
pub(super) use text::{Lines, Text, count_lines, tabs, trim};
