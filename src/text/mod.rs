//! The wording of messages: counts, quotations, suggestions, and why two names fail to meet.
//!
//! Every layer writes messages, so this one stands below them all and imports none.

pub(crate) mod mismatch;
pub(crate) mod words;
