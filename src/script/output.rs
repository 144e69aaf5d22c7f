//! What a running script hands to its front end.

use super::values::value::Value;

/// What a script gives its front end while it runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Output {
    /// A line from `print`.
    Print(String),
    /// A note on something that was dropped or guessed. One that starts with `warning: ` says that
    /// the result may be wrong. No note comes twice from one script or cell.
    Note(String),
    /// A value from `display`, to be shown as richly as the front end can.
    Display(Value),
}
