//! How the files of typed tables start.

use crate::formats::input::sample::Sample;

/// Any other zip archive has been unpacked before this is asked.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub(crate) fn is_parquet(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PAR1\x15")
        || (bytes.len() >= 8 && bytes.starts_with(b"PAR1") && bytes.ends_with(b"PAR1"))
}

/// The stream format has no name at its start, only the mark that stands before each message.
pub(crate) fn is_arrow(bytes: &[u8]) -> bool {
    bytes.starts_with(b"ARROW1\0\0") || bytes.starts_with(&[0xff; 4])
}

pub(crate) fn is_json(sample: &Sample<'_>) -> bool {
    sample.text.is_json() || sample.request.extension == "json"
}
