//! Readers and writers. `docs/formats.md` describes each format and how it is told from the others.
//!
//! A table format is a variant of [`Format`], a test in `detect` and a function that gives a table.
//! Graphs, maps and sets are all read as tables first.

mod cells;
mod columnar;
mod cytoscape;
mod delimited;
mod detect;
mod excel;
mod header;
mod hif;
mod hmetis;
pub(crate) mod hyperedges;
pub(crate) mod input;
mod networks;
pub(crate) mod obo;
pub(crate) mod options;
mod orthologs;
pub(crate) mod output;
pub(crate) mod schype;
mod sets;
mod splitter;
mod tabbed;
pub(crate) mod write;

use std::path::Path;

use crate::convert::graphs::{GraphOptions, graph};
use crate::model::error::{Error, Result};
use crate::model::graph::Graph;
use crate::model::monitor::Monitor;
use crate::model::options::Choice;
use crate::table::{ColumnRef, Table};
use options::{Format, MapOptions, ReadOptions, SetOptions};

/// One call to a reader: the file, the user's options, and where notes go.
struct Request<'a> {
    path: &'a Path,
    options: &'a ReadOptions,
    monitor: &'a Monitor,
    /// Whether the file should hold at least two columns of names.
    wants_pairs: bool,
    /// Headers that the user's options mention.
    expected: Vec<&'a str>,
}

impl<'a> Request<'a> {
    fn new(path: &'a Path, options: &'a ReadOptions, monitor: &'a Monitor) -> Self {
        Self {
            path,
            options,
            monitor,
            wants_pairs: false,
            expected: Vec::new(),
        }
    }

    fn for_pairs(self, columns: &[&'a Option<ColumnRef>]) -> Self {
        let expected = columns.iter().filter_map(|column| match column {
            Some(ColumnRef::Name(name)) => Some(name.as_str()),
            _ => None,
        });
        Self {
            wants_pairs: true,
            expected: expected.collect(),
            ..self
        }
    }

    fn note(&self, text: impl std::fmt::Display) {
        self.monitor
            .note(format!("{}: {text}", self.path.display()));
    }

    fn note_count(&self, number: usize, noun: &str, text: impl FnOnce(String) -> String) {
        self.monitor.note_count(number, noun, |counted| {
            format!("{}: {}", self.path.display(), text(counted))
        });
    }

    fn note_format(&self, format: Format) {
        if self.options.format.is_none() && format != Format::Delimited {
            self.note(format_args!("read as {}", format.word()));
        }
    }

    fn extension(&self) -> String {
        output::extension(self.path)
    }

    fn read(&self) -> Result<Table> {
        self.options.check()?;
        self.read_unnamed()
            .map_err(|error| error.in_file(self.path))
    }

    fn read_unnamed(&self) -> Result<Table> {
        let bytes = input::read_bytes(self.path, self.monitor)?;
        let given = self.options.format;
        // A workbook can hold any format that has tabs.
        let container = given.filter(|&format| tabbed::reader(format).is_none());
        match container.or_else(|| detect::binary_format(&bytes)) {
            Some(Format::Xlsx) => return excel::read(&bytes, self),
            Some(format @ (Format::Parquet | Format::Arrow)) => {
                return columnar::read(bytes, format, self);
            }
            _ if self.options.sheet.is_some() => {
                return Err(Error::argument(
                    "the option sheet is for workbooks, and this is text",
                ));
            }
            _ => {}
        }
        let text = input::Text::decode(bytes, self)?;
        let format = given.unwrap_or_else(|| detect::text_format(&text, self));
        // In SIF a quote is part of a name, and a row of one cell is a node.
        if ![Format::Json, Format::Sif].contains(&format)
            && let Some(table) = tabbed::read_resaved(&text, self)?
        {
            return Ok(table);
        }
        self.note_format(format);
        match tabbed::reader(format) {
            Some(read) => read(&text, self),
            None if format == Format::Json => columnar::read_json(&text, self),
            None => delimited::read(&text, self),
        }
    }

    /// `table` with the columns at `pair` first and as text, less the rows that lack one of them.
    fn pairs_first(&self, table: &Table, pair: [usize; 2]) -> Result<Table> {
        let others = (0..table.width()).filter(|column| !pair.contains(column));
        let mut columns = vec![
            table.at(pair[0]).to_names(self.monitor)?,
            table.at(pair[1]).to_names(self.monitor)?,
        ];
        columns.extend(others.map(|column| table.at(column)));
        let table = table.with_columns(columns)?;
        if !(table.at(0).values.has_nulls() || table.at(1).values.has_nulls()) {
            return Ok(table);
        }
        let whole = table.drop_nulls(&[0, 1])?;
        self.note_count(table.height() - whole.height(), "row", |rows| {
            format!("left out {rows} with a missing name")
        });
        Ok(whole)
    }
}

/// Reads a table. The format, encoding, separator and header are detected unless `options` give
/// them, and gzip is accepted. Whatever is guessed or skipped is noted.
///
/// An error names the file, the line and the cause.
pub fn read_table(
    path: impl AsRef<Path>,
    options: &ReadOptions,
    monitor: &Monitor,
) -> Result<Table> {
    Request::new(path.as_ref(), options, monitor).read()
}

/// Reads a network: [`read_table`], then [`graph`].
pub fn read_graph(
    path: impl AsRef<Path>,
    read: &ReadOptions,
    options: &GraphOptions,
    monitor: &Monitor,
) -> Result<Graph> {
    let columns = [
        &options.source,
        &options.target,
        &options.weight,
        &options.layer,
    ];
    let request = Request::new(path.as_ref(), read, monitor).for_pairs(&columns);
    let table = request.read()?;
    if table.height() == 0 {
        request.note("the file holds no links");
    }
    graph(&table, options, monitor)
}

/// Reads pairs of names, such as orthologs, into the first two columns of a table. Further columns
/// are kept for filtering, and rows that lack a name are left out.
pub fn read_map(
    path: impl AsRef<Path>,
    read: &ReadOptions,
    options: &MapOptions,
    monitor: &Monitor,
) -> Result<Table> {
    let request =
        Request::new(path.as_ref(), read, monitor).for_pairs(&[&options.source, &options.target]);
    let table = request.read()?;
    if table.width() == 0 {
        return Err(Error::data("the file holds no pairs").in_file(request.path));
    }
    let given = [options.source.as_ref(), options.target.as_ref()];
    let is_guess = given.contains(&None);
    let [source, target] =
        given.map(|column| column.map(|column| table.position(column)).transpose());
    let biomart = if is_guess {
        orthologs::biomart_pair(&table, [source?, target?])?
    } else {
        None
    };
    let pair = biomart.map_or_else(|| table.ends(given, &[]), Ok)?;
    if let Some(guess) = table.guess(pair, &[]).filter(|_| is_guess) {
        request.note(guess);
    }
    request.pairs_first(&table, pair)
}

/// Reads sets of nodes, such as GO terms, as a table of `set` and `node` with each pair once.
pub fn read_sets(
    path: impl AsRef<Path>,
    read: &ReadOptions,
    options: &SetOptions,
    monitor: &Monitor,
) -> Result<Table> {
    let request =
        Request::new(path.as_ref(), read, monitor).for_pairs(&[&options.set, &options.node]);
    let table = request.read()?;
    let pair = sets::columns(&table, options, &request)?;
    let names = [(0.into(), "set".to_owned()), (1.into(), "node".to_owned())];
    let pairs = request
        .pairs_first(&table.select(&pair)?, [0, 1])?
        .rename(&names)?;
    let distinct = pairs.unique(vec![0, 1])?;
    request.note_count(
        pairs.height() - distinct.height(),
        "repeated pair",
        |pairs| format!("dropped {pairs}"),
    );
    Ok(distinct)
}
