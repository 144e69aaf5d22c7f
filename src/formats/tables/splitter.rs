//! Splits lines into cells, and finds out which separator a file uses.

use std::borrow::Cow;

use crate::formats::input::{Lines, count_lines, trim};
use crate::model::error::{Error, Result};

/// The separator that stands for any run of spaces and tabs.
pub(crate) const SPACES: &str = " ";

/// In order of preference, where they fit equally well.
const MARKS: [&str; 5] = ["\t", "::", ";", ",", "|"];

#[derive(Clone, Copy)]
pub(crate) struct Splitter<'s> {
    /// None for a single column.
    pub separator: Option<&'s str>,
}

impl Splitter<'_> {
    /// The cell at the start of `rest`, and the text after its separator if it has one.
    #[inline]
    fn cut<'a>(&self, rest: &'a str) -> (&'a str, Option<&'a str>) {
        let at = match self.separator.map(str::as_bytes) {
            None => None,
            Some(b" ") => rest.bytes().position(|byte| byte == b' ' || byte == b'\t'),
            Some(&[mark]) => rest.bytes().position(|byte| byte == mark),
            Some(_) => self.separator.and_then(|separator| rest.find(separator)),
        };
        match at {
            None => (rest, None),
            Some(at) if self.separator == Some(SPACES) => (
                &rest[..at],
                Some(rest[at..].trim_start()).filter(|rest| !rest.is_empty()),
            ),
            Some(at) => (
                &rest[..at],
                Some(&rest[at + self.separator.map_or(0, str::len)..]),
            ),
        }
    }

    /// Sets `cells` to those of `line`, trimmed and unquoted. A quoted cell may go on in the lines
    /// that follow, which are then taken from `lines`; `whole` is the text from `line` onwards.
    pub fn split<'a>(
        &self,
        line: &'a str,
        whole: &'a str,
        lines: &mut Lines<'a>,
        cells: &mut Vec<Cow<'a, str>>,
    ) -> Result<()> {
        cells.clear();
        // `rest` runs to the end of the current line, and `whole` to the end of the text.
        let mut rest = line;
        let mut whole = whole;
        loop {
            let padding = rest
                .bytes()
                .take_while(|&byte| {
                    byte == b' ' || (byte == b'\t' && self.separator == Some(SPACES))
                })
                .count();
            let quoted = if rest[padding..].starts_with('"') {
                self.quoted(&whole[padding + 1..], rest.len() - padding - 1)?
            } else {
                None
            };
            let next = match quoted {
                Some((cell, length)) => {
                    let end = padding + 1 + length;
                    cells.push(cell);
                    if end > rest.len() {
                        let (before, after) = whole.split_at(end);
                        lines.jump(after, count_lines(before) - 1);
                        rest = lines.next().map_or("", |line| line.1);
                    } else {
                        rest = &rest[end..];
                    }
                    whole = &whole[end..];
                    self.cut(rest).1
                }
                None => {
                    let (cell, next) = self.cut(if self.separator == Some(SPACES) {
                        &rest[padding..]
                    } else {
                        rest
                    });
                    cells.push(trim(cell).into());
                    next
                }
            };
            let Some(next) = next else { return Ok(()) };
            whole = &whole[rest.len() - next.len()..];
            rest = next;
        }
    }

    /// The cell that `text` holds after an opening quote, and its length with the closing one.
    /// Returns nothing if the quote is just a character of the cell, as in `"artsy" film`.
    fn quoted<'a>(
        &self,
        text: &'a str,
        line_length: usize,
    ) -> Result<Option<(Cow<'a, str>, usize)>> {
        // Files with tabs or spaces often do not quote at all, so there a lone quote is no fault.
        let is_strict = matches!(self.separator, Some("," | ";"));
        let mut end = 0;
        loop {
            match text[end..].find('"').map(|at| end + at) {
                Some(at) if text[at + 1..].starts_with('"') => end = at + 2,
                Some(at) => {
                    let after = text[at + 1..].trim_start_matches(' ');
                    let ends_cell = after.is_empty()
                        || after.starts_with(['\n', '\r'])
                        || self.separator.is_some_and(|separator| {
                            after.starts_with(separator) || text[at + 1..].starts_with(separator)
                        })
                        || (self.separator == Some(SPACES) && after.starts_with('\t'));
                    if ends_cell {
                        let cell = trim(&text[..at]);
                        return Ok(Some((
                            if end > 0 {
                                cell.replace("\"\"", "\"").into()
                            } else {
                                cell.into()
                            },
                            at + 1,
                        )));
                    } else if at < line_length {
                        return Ok(None);
                    }
                    break;
                }
                None => break,
            }
        }
        match is_strict {
            true => Err(Error::data("a quote is opened here and never closed")
                .with_hint("write a quote within a cell as \"\" inside quotes")),
            false => Ok(None),
        }
    }

    /// The cells of one line on its own, which must close its quotes.
    pub fn checked_cells<'a>(&self, line: &'a str) -> Result<Vec<Cow<'a, str>>> {
        let mut cells = Vec::new();
        self.split(line, line, &mut Lines::none(), &mut cells)?;
        Ok(cells)
    }

    /// The cells of one line on its own.
    pub fn cells<'a>(&self, line: &'a str) -> Vec<Cow<'a, str>> {
        let mut cells = Vec::new();
        // A cell that goes on in the next line ends this one.
        if self
            .split(line, line, &mut Lines::none(), &mut cells)
            .is_err()
        {
            cells.push("…".into());
        }
        cells
    }
}

/// The most common value, and how often it occurs; the earliest among equals.
pub(crate) fn mode(values: impl Iterator<Item = usize> + Clone) -> Option<(usize, usize)> {
    let counted = values.clone().map(|value| {
        (
            value,
            values.clone().filter(|&other| other == value).count(),
        )
    });
    counted.reduce(|best, next| if next.1 > best.1 { next } else { best })
}

/// The separator that gives most of the `sample` lines the same number of cells, and at least two.
/// Spaces count only if `spaces_allowed`, and lose to any mark that does as well.
pub(crate) fn detect(sample: &[&str], spaces_allowed: bool) -> Option<&'static str> {
    let fit = |separator: &str| {
        let splitter = Splitter {
            separator: Some(separator),
        };
        let widths: Vec<usize> = sample
            .iter()
            .map(|line| splitter.cells(line).len())
            .filter(|&width| width > 1)
            .collect();
        (
            mode(widths.iter().copied()).map_or(0, |mode| mode.1),
            widths.len(),
        )
    };
    let has_inner_tab = |line: &&&str| line.trim().contains('\t');
    if 2 * sample.iter().filter(has_inner_tab).count() > sample.len()
        && 2 * fit("\t").1 > sample.len()
    {
        return Some("\t");
    }
    let fits = MARKS.map(|mark| (mark, fit(mark)));
    // Quotes that open after commas, and never after semicolons, show which of the two parts cells.
    let opens_quote = |mark: &str| sample.iter().any(|line| line.contains(mark));
    let is_comma_quoted = opens_quote(",\"") && !opens_quote(";\"") && fit(",").0 >= fit(";").0;
    let best = fits
        .iter()
        .filter(|(mark, _)| !(is_comma_quoted && *mark == ";"))
        .filter(|(_, fit)| 2 * fit.1 >= sample.len().max(1))
        .rev()
        .max_by_key(|(_, fit)| fit.0);
    let spaces = fit(SPACES);
    let spaces_fit = spaces_allowed && 2 * spaces.1 > sample.len();
    let Some(&(mark, (lines, _))) = best else {
        return spaces_fit.then_some(SPACES);
    };
    // A mark beside a space is a padded separator. Otherwise a bar may be part of ids such as
    // sp|P04637|P53_HUMAN, and a comma between digits part of a number or of ADE5,7.
    // A tab at the end of a line is stray.
    let marks = sample.iter().flat_map(|line| {
        line.match_indices(mark)
            .map(move |(at, _)| (&line[..at], &line[at + mark.len()..]))
    });
    let is_within_word = |(before, after): (&str, &str)| match mark {
        "," => {
            before.ends_with(|c: char| c.is_ascii_digit())
                && after.starts_with(|c: char| c.is_ascii_digit())
        }
        "|" => !before.ends_with(' ') && !after.starts_with(' '),
        "\t" => trim(after).is_empty(),
        _ => false,
    };
    Some(
        if spaces_fit && spaces.0 >= lines && marks.into_iter().all(is_within_word) {
            SPACES
        } else {
            mark
        },
    )
}
