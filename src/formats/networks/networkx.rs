//! NetworkX's edge list: two nodes, and the link's attributes as Python prints a dictionary.

use super::document::Document;
use crate::formats::input::request::{Request, Subject};
use crate::formats::input::sample::{Sample, each_line};
use crate::formats::input::{Text, trim};
use crate::model::error::{Error, Result};
use crate::table::Table;

pub(crate) fn fits(sample: &Sample<'_>) -> bool {
    let request = sample.request;
    let counts_columns = request
        .expected
        .iter()
        .any(|name| name.starts_with("column_"));
    request.wanted == Subject::Network
        && !counts_columns
        && !sample.rows.is_empty()
        && sample.lines(&['#']).all(|line| parts(line).is_some())
}

/// The ends on a line, and what stands within the braces of its dictionary.
fn parts(line: &str) -> Option<([&str; 2], &str)> {
    let line = line.strip_suffix('}')?;
    let brace = line
        .find("{'")
        .or_else(|| line.strip_suffix('{').map(str::len))?;
    let separator = line[..brace]
        .chars()
        .next_back()
        .filter(|c| " \t,;|".contains(*c))?;
    match split_outside(line[..brace - 1].trim_end(), separator)[..] {
        [source, target] => Some(([source, target], &line[brace + 1..])),
        _ => None,
    }
}

/// Splits `text` at each `mark` that is outside Python's brackets and strings.
fn split_outside(text: &str, mark: char) -> Vec<&str> {
    let mut depth = 0_usize;
    let mut quote = None;
    let mut previous = ' ';
    let is_cut = |c: char| {
        match (quote, c) {
            (Some(open), _) if c == open && previous != '\\' => quote = None,
            (Some(_), _) => {}
            // An apostrophe within a word, as in IMP2', opens no string.
            (None, '\'' | '"') if !previous.is_alphanumeric() => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        previous = c;
        c == mark && depth == 0 && quote.is_none()
    };
    text.split(is_cut)
        .map(trim)
        .filter(|part| !part.is_empty())
        .collect()
}

/// A Python value as plain text. NumPy prints its numbers as `np.float64(0.5)`.
fn plain(value: &str) -> &str {
    let wrapped = value
        .strip_prefix("np.")
        .and_then(|rest| rest.split_once('('));
    let value = wrapped.map_or(value, |(_, inner)| inner.strip_suffix(')').unwrap_or(inner));
    let unquoted = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    match value {
        "None" => "",
        _ => unquoted('\'').or_else(|| unquoted('"')).unwrap_or(value),
    }
}

pub(crate) fn read(text: &Text, request: &Request<'_>) -> Result<Table> {
    let mut document = Document::default();
    each_line(text.content(&['#']), request, |number, line| {
        let invalid = || {
            Error::data("a line of NetworkX's edge list has two nodes and a dictionary").with_hint(
                "if names hold spaces, write the file with delimiter=\"\\t\" or as GraphML",
            )
        };
        let (ends, dictionary) = parts(trim(line)).ok_or_else(invalid)?;
        let mut attributes = Vec::new();
        for entry in split_outside(dictionary, ',') {
            let key = *split_outside(entry, ':').first().ok_or_else(invalid)?;
            let value = entry
                .strip_prefix(key)
                .and_then(|rest| rest.strip_prefix(':'));
            attributes.push([plain(key), plain(trim(value.ok_or_else(invalid)?))]);
        }
        let link = document.link(ends, false, number);
        attributes
            .iter()
            .for_each(|[key, value]| document.set(link, key, value));
        Ok(())
    })?;
    document.finish(request)
}
