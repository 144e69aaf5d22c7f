//! Keeps users' text from being taken for a command by the program that shows it.
//!
//! evcxr, the Rust kernel for Jupyter, reads a cell's standard output and obeys each line that
//! starts with `EVCXR_`: such a line can open a block of HTML, or end the cell. A node or a column
//! may have any name, and so could put a script into a notebook's page.
//!
//! The guard stands here, and not in `notebook`, because a Rust cell can print any of our errors,
//! notes or values by itself. So every layer's text must be safe when it is made.

use std::borrow::Cow;

/// `text` with an invisible word joiner in each marker, which then looks the same but is plain.
pub(crate) fn without_markers(text: &str) -> Cow<'_, str> {
    if text.contains("EVCXR_") {
        text.replace("EVCXR_", "EVCXR\u{2060}_").into()
    } else {
        text.into()
    }
}
