//! A file's text, and its lines.

use std::path::Path;

use super::bytes::read_bytes;
use super::encoding::{line_at, to_utf8};
use super::request::Request;
use crate::formats::options::ReadOptions;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;

const MOST_LINE_BYTES: usize = 64 << 20;

/// A script's text, in whichever encoding its editor saved it.
pub(crate) fn read_script(path: &Path, monitor: &Monitor) -> Result<String> {
    let options = ReadOptions::default();
    let text = read_bytes(path, monitor)
        .and_then(|bytes| Text::decode(bytes, &Request::new(path, &options, monitor)));
    Ok(text.map_err(|error| error.in_file(path))?.whole)
}

/// A file's text.
pub(crate) struct Text {
    whole: String,
    skip: usize,
}

/// Lines with their numbers from 1. A line ends with LF, CRLF or CR.
#[derive(Clone)]
pub(crate) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', self.rest.as_bytes()).unwrap_or(self.rest.len());
        let (line, rest) = self.rest.split_at(end);
        let ending = if rest.starts_with("\r\n") { 2 } else { 1 };
        self.rest = rest.get(ending..).unwrap_or("");
        self.number += 1;
        Some((self.number, line))
    }
}

impl<'a> Lines<'a> {
    pub fn none() -> Self {
        Self {
            rest: "",
            number: 0,
        }
    }

    /// The number of the last line given.
    pub fn number(&self) -> usize {
        self.number
    }

    /// The text after the last line given.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Moves on to `rest`, which is `lines` further.
    pub fn jump(&mut self, rest: &'a str, lines: usize) {
        self.rest = rest;
        self.number += lines;
    }
}

/// A cell less its surrounding spaces, and the byte-order marks that joined files leave inside.
#[inline]
pub(crate) fn trim(cell: &str) -> &str {
    match (cell.as_bytes().first(), cell.as_bytes().last()) {
        (Some(first), Some(last)) if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'),
    }
}

pub(crate) fn count_lines(text: &str) -> usize {
    memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).count() - text.matches("\r\n").count()
}

/// The trimmed cells of a line that has tabs between them.
pub(crate) fn tabs(line: &str) -> Vec<&str> {
    line.split('\t').map(trim).collect()
}

/// Where the first line starts that is too long. It takes one leap for each longest line allowed.
fn long_line(bytes: &[u8]) -> Option<usize> {
    let mut start = 0;
    loop {
        match memchr::memrchr2(b'\n', b'\r', bytes.get(start..=start + MOST_LINE_BYTES)?) {
            Some(end) => start += end + 1,
            None => return Some(start),
        }
    }
}

impl Text {
    pub fn new(whole: String) -> Self {
        Self { whole, skip: 0 }
    }

    pub fn decode(bytes: Vec<u8>, request: &Request<'_>) -> Result<Self> {
        let mut whole = to_utf8(bytes, request)?;
        if whole.starts_with('\u{feff}') {
            whole.drain(..3);
        }
        // Some Windows tools end a file with Ctrl-Z.
        whole.truncate(whole.trim_end_matches('\u{1a}').len());
        if let Some(at) = memchr::memchr(0, whole.as_bytes()) {
            return Err(Error::data("the file holds a zero byte, so it is not text")
                .at_line(line_at(whole.as_bytes(), at)));
        }
        let text = Self {
            whole,
            skip: request.options.skip,
        };
        // JSON and XML are often one long line.
        if !text.is_json()
            && !text.whole.starts_with('<')
            && let Some(at) = long_line(text.whole.as_bytes())
        {
            let error = Error::limit("the line is longer than 64 MiB");
            return Err(error.at_line(line_at(text.whole.as_bytes(), at)));
        }
        Ok(text)
    }

    pub fn whole(&self) -> &str {
        &self.whole
    }

    /// Whether the text starts as a JSON object with a key does, or an array of such objects.
    pub fn is_json(&self) -> bool {
        let start = self.whole.trim_start();
        let inner = start.strip_prefix('[').map(str::trim_start);
        let object = inner
            .unwrap_or(start)
            .strip_prefix('{')
            .map(str::trim_start);
        let has_key = |rest: &str| {
            rest.strip_prefix('"')
                .and_then(|key| key.split_once('"'))
                .is_some_and(|key| key.1.trim_start().starts_with(':'))
        };
        object.is_some_and(|rest| has_key(rest) || (rest.starts_with('}') && rest.len() < 8))
            || inner.is_some_and(|rest| rest.trim_end() == "]")
    }

    pub fn lines(&self) -> Lines<'_> {
        let mut lines = Lines {
            rest: &self.whole,
            number: 0,
        };
        lines.by_ref().take(self.skip).for_each(drop);
        lines
    }

    /// The lines that are not blank and start with none of `comments`.
    pub fn content(
        &self,
        comments: &'static [char],
    ) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.lines().filter(move |(_, line)| {
            trim(line)
                .chars()
                .next()
                .is_some_and(|first| !comments.contains(&first))
        })
    }
}
