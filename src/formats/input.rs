//! The one place where files become text: gzip, encodings, line ends and size limits.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Request;
use super::options::ReadOptions;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::text::words::{nearest, quoted};

const MIB: usize = 1 << 20;
const MOST_LINE_BYTES: usize = 64 * MIB;
const MOST_BYTES: u64 = 8 << 30;
/// Real data shrinks by 3 to 30 times. Past [`FREE_BYTES`], more than this is a damaged or hostile file.
const MOST_EXPANSION: u64 = 200;
const FREE_BYTES: u64 = 256 << 20;

/// Refuses data that has grown to `size` bytes from `packed` ones.
pub(super) fn check_size(size: u64, packed: u64) -> Result<()> {
    if size > MOST_BYTES {
        return Err(Error::limit("the file holds more than 8 GiB")
            .with_hint("keep only the rows that you need first"));
    }
    if size > FREE_BYTES && size / MOST_EXPANSION > packed {
        return Err(Error::limit(format!(
            "the file expands to over 256 MiB and {MOST_EXPANSION} times its size"
        ))
        .with_hint("if it is what you expect, decompress it first"));
    }
    Ok(())
}

/// A file's bytes, decompressed if it is gzip.
pub(super) fn read_bytes(path: &Path, monitor: &Monitor) -> Result<Vec<u8>> {
    let fault = |error| Error::io("read the file", &error);
    let file =
        std::fs::File::open(path).map_err(|error| fault(error).with_hint_if(similar_file(path)))?;
    let size = file.metadata().map_err(fault)?.len();
    check_size(size, size)?;
    let mut file = BufReader::new(file);
    let is_gzip = file.fill_buf().map_err(fault)?.starts_with(&[0x1f, 0x8b]);
    let mut reader: Box<dyn Read> = if is_gzip {
        Box::new(flate2::bufread::MultiGzDecoder::new(file))
    } else {
        Box::new(file)
    };
    let _task = monitor.begin("reading megabytes", 0);
    let mut bytes = Vec::with_capacity(size as usize + 1);
    loop {
        monitor.check()?;
        let read = reader
            .by_ref()
            .take(MIB as u64)
            .read_to_end(&mut bytes)
            .map_err(|error| match is_gzip {
                true => Error::data(format!("the gzip data is damaged or cut short: {error}")),
                false => fault(error),
            })?;
        // A pipe has no size to compare with.
        check_size(bytes.len() as u64, if size == 0 { u64::MAX } else { size })?;
        monitor.advance(1);
        if read == 0 || bytes.starts_with(&[0; 8]) {
            return Ok(bytes);
        }
    }
}

fn similar_file(path: &Path) -> Option<String> {
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .take(10_000);
    let mut names: Vec<String> = entries
        .map(|entry| entry.file_name().to_string_lossy().into_owned())
        .collect();
    names.sort_unstable();
    let (names, wanted): (Vec<&str>, _) = (
        names.iter().map(String::as_str).collect(),
        path.file_name()?.to_string_lossy(),
    );
    match nearest(&wanted, &names)
        .filter(|name| *name != wanted && strsim::levenshtein(name, &wanted) <= 3)
    {
        Some(name) => Some(format!("there is a file {} there", quoted(name))),
        None if path.is_relative() => Some(format!(
            "paths start from {}",
            std::env::current_dir().ok()?.display()
        )),
        None => None,
    }
}

/// A script's text, in whichever encoding its editor saved it.
pub(crate) fn read_script(path: &Path, monitor: &Monitor) -> Result<String> {
    let options = ReadOptions::default();
    let text = read_bytes(path, monitor)
        .and_then(|bytes| Text::decode(bytes, &Request::new(path, &options, monitor)));
    Ok(text.map_err(|error| error.in_file(path))?.whole)
}

/// A file's text.
pub(super) struct Text {
    whole: String,
    skip: usize,
}

/// Lines with their numbers from 1. A line ends with LF, CRLF or CR.
#[derive(Clone)]
pub(super) struct Lines<'a> {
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
        self.rest = &rest[if rest.starts_with("\r\n") {
            2
        } else {
            rest.len().min(1)
        }..];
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

    /// The text after the last line given.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Moves on to `rest`, which is `lines` further, past a cell that spans lines.
    pub fn jump(&mut self, rest: &'a str, lines: usize) {
        (self.rest, self.number) = (rest, self.number + lines);
    }
}

/// A cell less its surrounding spaces, and the byte-order marks that joined files leave inside.
#[inline]
pub(super) fn trim(cell: &str) -> &str {
    match (cell.as_bytes().first(), cell.as_bytes().last()) {
        (Some(first), Some(last)) if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'),
    }
}

pub(super) fn count_lines(text: &str) -> usize {
    memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).count() - text.matches("\r\n").count()
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    count_lines(&String::from_utf8_lossy(&bytes[..offset])) + 1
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
        // JSON is often one long line, and has a limit on nesting instead.
        if text.whole.len() > MOST_LINE_BYTES && !text.is_json() {
            text.lines()
                .find(|(_, line)| line.len() > MOST_LINE_BYTES)
                .map_or(Ok(()), |(number, _)| {
                    Err(Error::limit("the line is longer than 64 MiB").at_line(number))
                })?;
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

fn to_utf8(bytes: Vec<u8>, request: &Request<'_>) -> Result<String> {
    let foreign: [(&[u8], &str); 7] = [
        (b"PK\x03\x04", "a zip archive or a workbook"),
        (b"BZh91AY", "compressed with bzip2"),
        (b"\xfd7zXZ", "compressed with xz"),
        (b"\x28\xb5\x2f\xfd", "compressed with Zstandard"),
        (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook"),
        (b"\xff\xfe\0\0", "UTF-32 text"),
        (b"\0\0\xfe\xff", "UTF-32 text"),
    ];
    if let Some((_, what)) = foreign.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::data(format!("the file is {what}"))
            .with_hint("unpack it, or save it as UTF-8 text"));
    }
    let given = request.options.encoding.as_ref().map(|label| {
        let known = Encoding::for_label(label.as_bytes())
            .or_else(|| Encoding::for_label(label.replace(['-', '_'], "").as_bytes()));
        known.ok_or_else(|| {
            Error::argument(format!("unknown encoding {}", quoted(label)))
                .with_hint("try \"utf-8\", \"utf-16le\" or \"windows-1252\"")
        })
    });
    let marked = Encoding::for_bom(&bytes).map(|mark| mark.0);
    let declared = marked
        .or(given.transpose()?)
        .or_else(|| unmarked_utf16(&bytes));
    if let Some(encoding) = declared.filter(|&encoding| encoding != UTF_8) {
        let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes);
        return match text.find('\u{fffd}').filter(|_| is_damaged) {
            Some(at) => Err(
                Error::data(format!("the text is not valid {}", encoding.name()))
                    .at_line(line_at(text.as_bytes(), at)),
            ),
            None => Ok(text.into_owned()),
        };
    }
    String::from_utf8(bytes).or_else(|error| {
        let (bytes, at) = (error.as_bytes(), error.utf8_error().valid_up_to());
        // Windows-1252 forms valid UTF-8 only by accident, so much of it means a damaged or mixed file.
        let (mut valid, mut invalid) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            invalid += chunk.invalid().len();
        }
        if declared.is_some() || valid * 4 > invalid {
            return Err(Error::data("the text is not valid UTF-8")
                .at_line(line_at(bytes, at))
                .with_hint("give its `encoding`, or mend the line"));
        }
        request.note(format_args!(
            "line {} is not UTF-8, so the file was read as Windows-1252; `encoding` names another",
            line_at(bytes, at)
        ));
        Ok(WINDOWS_1252
            .decode_without_bom_handling(bytes)
            .0
            .into_owned())
    })
}

/// UTF-16 without a byte-order mark shows itself by a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(1000)];
    let zeros = [0, 1].map(|half| units.iter().filter(|unit| unit[half] == 0).count());
    match zeros {
        [low, high] if high > units.len() / 4 && low < high.div_ceil(8) => Some(UTF_16LE),
        [high, low] if high > units.len() / 4 && low < high.div_ceil(8) => Some(UTF_16BE),
        _ => None,
    }
}
