//! Reads hypergraph files: tells their formats apart, and reads the plainest, one hyperedge a line.

use std::borrow::Cow;
use std::path::Path;

use super::detect::{is_gmt, tabs};
use super::header::{are_numbered, is_all_words, is_made_up};
use super::input::{Text, read_bytes, trim};
use super::options::{HypergraphFormat, ReadHypergraphOptions, ReadOptions};
use super::splitter::{SPACES, Splitter};
use super::{Request, hif, hmetis, schype};
use crate::model::error::{Error, Result};
use crate::model::hypergraph::{Hypergraph, HypergraphBuilder};
use crate::model::monitor::Monitor;
use crate::text::words::listed;

const SAMPLE: usize = 1000;

/// Reads a hypergraph in SCHype's format, HIF or hMETIS, or with one hyperedge a line.
///
/// The format is detected unless `options` give it, and gzip is accepted. An error names the file,
/// the line and the cause, or the option that settles a file which could mean two things.
pub fn read_hypergraph(
    path: impl AsRef<Path>,
    options: &ReadHypergraphOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    let read = ReadOptions::default()
        .separator(options.separator.clone())
        .encoding(options.encoding.clone());
    read.check()?;
    with_text(path.as_ref(), &read, monitor, |text, request| {
        let format = options
            .format
            .or(options.separator.as_ref().map(|_| HypergraphFormat::Lines));
        match format.map_or_else(|| detect(text, request), Ok)? {
            HypergraphFormat::Schype => schype::read(text, request, None),
            HypergraphFormat::Lines => read_lines(text, request),
            HypergraphFormat::Hif => hif::read(text, request),
            HypergraphFormat::Hmetis => hmetis::read(text, request),
        }
    })
}

/// Reads a file's text and has `parse` fill a builder from it.
pub(super) fn with_text(
    path: &Path,
    options: &ReadOptions,
    monitor: &Monitor,
    parse: impl FnOnce(&Text, &Request<'_>) -> Result<HypergraphBuilder>,
) -> Result<Hypergraph> {
    let request = Request::new(path, options, monitor);
    let attempt = || {
        let text = Text::decode(read_bytes(path, monitor)?, &request)?;
        let _task = monitor.begin("reading lines", 0);
        let builder = parse(&text, &request)?;
        drop(text);
        builder.finish(&path.file_name().unwrap_or_default().to_string_lossy())
    };
    attempt().map_err(|error| error.in_file(path))
}

/// The separator that Excel's first line `sep=;` declares.
fn declared_separator(text: &Text) -> Option<&str> {
    text.lines()
        .next()?
        .1
        .strip_prefix("sep=")
        .filter(|mark| [",", ";", "|", "\t"].contains(mark))
}

fn sample(text: &Text) -> Vec<&str> {
    text.content(&['#'])
        .take(SAMPLE)
        .map(|(_, line)| trim(line))
        .collect()
}

fn either(a: &str, b: &str, why: &str) -> Error {
    Error::argument(format!("the file could be of two formats: {why}"))
        .with_hint(format!("give format: \"{a}\" or format: \"{b}\""))
}

fn detect(text: &Text, request: &Request<'_>) -> Result<HypergraphFormat> {
    match request.extension().as_str() {
        "hif" | "json" => return Ok(HypergraphFormat::Hif),
        "hgr" => return Ok(HypergraphFormat::Hmetis),
        "schype" => return Ok(HypergraphFormat::Schype),
        _ if text.whole().starts_with(schype::SIGNATURE) => return Ok(HypergraphFormat::Schype),
        _ if text.is_json() => return Ok(HypergraphFormat::Hif),
        _ if hmetis::is_announced(text) => return Ok(HypergraphFormat::Hmetis),
        _ if declared_separator(text).is_some() => return Ok(HypergraphFormat::Lines),
        _ => {}
    }
    let sample = sample(text);
    let any = |test: fn(&str) -> bool| sample.iter().any(|line| test(line));
    if request.extension() == "gmt"
        || (!sample.is_empty() && sample.iter().all(|line| is_gmt(&tabs(line))))
    {
        return Err(Error::argument(
            "this is GMT, whose lines start with a set's name and description",
        )
        .with_hint(
            "use hypergraph(read_sets(path).group_by(\"set\").list(\"node\")[1].to_array())",
        ));
    }
    let is_marked = |line: &str| {
        let has_weight = line
            .rsplit_once('>')
            .is_some_and(|parts| parts.1.trim().parse::<f64>().is_ok());
        has_weight
            || line
                .split([' ', '\t'])
                .any(|word| word == ">" || word.starts_with('|') || word.ends_with('|'))
    };
    if any(is_marked) {
        return Ok(HypergraphFormat::Schype);
    } else if hmetis::fits(text) {
        return match any(|line| line.starts_with('%')) {
            true => Ok(HypergraphFormat::Hmetis),
            false => Err(either(
                "hmetis",
                "lines",
                "its first line may be a hyperedge, or count them",
            )),
        };
    } else if !sample.is_empty() && sample.iter().all(|line| line.matches('|').count() == 1) {
        return Err(either(
            "schype",
            "lines",
            "a bar may part sources from targets, or belong to a name",
        ));
    }
    let separator = separator(&sample)?;
    let (first, frame) = top(text, separator);
    if frame == Frame::Indexed {
        return Ok(HypergraphFormat::Lines);
    } else if is_all_words(&first) || (is_made_up(&first) && [SPACES, "\t"].contains(&separator)) {
        request.note(format_args!(
            "took the first line ({}) as a hyperedge; for a table with a header use read_table, then tuples",
            listed(&first, 3)
        ));
    }
    match separator {
        "\t" if any(|line| line.split('\t').any(|name| trim(name).contains(' '))) => Err(either(
            "schype",
            "lines",
            "it has tabs, so a space may part two nodes, or belong to a name",
        )),
        "\t" | SPACES if !any(|line| line.contains(['|', '>', '"'])) => {
            Ok(HypergraphFormat::Schype)
        }
        _ => Ok(HypergraphFormat::Lines),
    }
}

/// Hyperedges differ in size, so a separator shows itself by being in every line that has several words.
fn separator(sample: &[&str]) -> Result<&'static str> {
    let with = |mark: &str| sample.iter().filter(|line| line.contains(mark)).count();
    if with("\t") > 0 {
        return Ok("\t");
    }
    let mark = if with(";") >= with(",") { ";" } else { "," };
    let spaced_only = sample
        .iter()
        .filter(|line| line.contains(' ') && !line.contains(mark))
        .count();
    match with(mark) {
        0 if with(" ") == 0 && with("|") > 0 => Ok("|"),
        0 => Ok(SPACES),
        marked if marked > 4 * spaced_only => Ok(mark),
        marked if spaced_only >= marked => Ok(SPACES),
        _ => Err(Error::argument(format!(
            "some lines are split by \"{mark}\" and some by spaces"
        ))
        .with_hint("give the option separator")),
    }
}

/// What R and pandas add when they write hyperedges as the rows of a frame.
#[derive(Clone, Copy, PartialEq)]
enum Frame {
    None,
    Headed,
    /// A header, and a number before each row.
    Indexed,
}

/// The cells of the first line, and what that shows.
fn top<'a>(text: &'a Text, separator: &str) -> (Vec<Cow<'a, str>>, Frame) {
    let splitter = Splitter {
        separator: Some(separator),
    };
    let mut rows = text
        .content(&['#'])
        .take(SAMPLE)
        .map(|(_, line)| splitter.cells(line));
    let (first, rows): (_, Vec<_>) = (rows.next().unwrap_or_default(), rows.collect());
    let is_even = !rows.is_empty() && rows.iter().all(|row| row.len() == first.len());
    let frame = match is_even {
        true if first[0].is_empty() && are_numbered(rows.iter().map(Vec::as_slice)) => {
            Frame::Indexed
        }
        true if is_made_up(&first) && !rows.iter().flatten().any(|cell| first.contains(cell)) => {
            Frame::Headed
        }
        _ => Frame::None,
    };
    (first, frame)
}

fn read_lines(text: &Text, request: &Request<'_>) -> Result<HypergraphBuilder> {
    let declared = declared_separator(text);
    let separator = request
        .options
        .separator
        .as_deref()
        .or(declared)
        .map_or_else(|| self::separator(&sample(text)), Ok)?;
    let frame = top(text, separator).1;
    if frame != Frame::None {
        let index = if frame == Frame::Indexed {
            ", the row numbers"
        } else {
            ""
        };
        request.note(format_args!(
            "left out the header{index} and any NA, as R and pandas write them"
        ));
    }
    let (splitter, mut builder, mut cells) = (
        Splitter {
            separator: Some(separator),
        },
        HypergraphBuilder::default(),
        Vec::new(),
    );
    for (number, line) in text
        .content(&['#'])
        .skip((declared.is_some() || frame != Frame::None).into())
    {
        request.monitor.check_at(number)?;
        let split = splitter.split(line, line, &mut super::input::Lines::none(), &mut cells);
        split.map_err(|error| error.at_line(number))?;
        cells.drain(..usize::from(frame == Frame::Indexed).min(cells.len()));
        // A spreadsheet pads the shorter rows with empty cells, and R with NA.
        cells.retain(|cell| !cell.is_empty() && (frame == Frame::None || cell != "NA"));
        if !cells.is_empty() {
            builder.push_names(
                cells.iter().map(|cell| &**cell),
                None::<std::iter::Empty<_>>,
                1.0,
            )?;
        }
    }
    Ok(builder)
}
