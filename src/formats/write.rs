//! Writes tables, graphs and hypergraphs in the format that the file's extension names.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use polars::prelude::StringChunked;
use rayon::prelude::*;

use super::hypergraphs::{hif, schype};
use super::options::{Format, WriteOptions};
use super::output::{Staged, extension, stage};
use super::tables::delimited::is_formula;
use super::{columnar, cytoscape, excel};
use crate::model::error::{Error, Result};
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use crate::table::Table;
use crate::table::column::Column;

/// Rows turned into text at a time.
const BATCH: usize = 1 << 15;

pub(crate) fn unknown_extension(path: &Path, choices: &str) -> Error {
    Error::argument("the extension names no format for this")
        .in_file(path)
        .with_hint(format!("use {choices}"))
}

impl Table {
    /// Writes `.csv`, `.tsv` (or `.txt`), `.xlsx`, `.json`, `.parquet` or `.arrow`, gzipped if `.gz`
    /// follows. A failure leaves any old file whole.
    pub fn write(
        &self,
        path: impl AsRef<Path>,
        options: &WriteOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        self.stage(path.as_ref(), options, monitor)?.commit()
    }

    pub(super) fn stage(
        &self,
        path: &Path,
        options: &WriteOptions,
        monitor: &Monitor,
    ) -> Result<Staged> {
        let _task = monitor.begin("writing rows", self.height());
        match extension(path).as_str() {
            "csv" => stage(path, |out| {
                write_delimited(self, b',', !options.raw, out, monitor)
            }),
            "tsv" | "txt" | "tab" => stage(path, |out| {
                write_delimited(self, b'\t', false, out, monitor)
            }),
            "xlsx" => stage(path, |out| excel::write(self, out, monitor)),
            "json" => stage(path, |out| columnar::write_json(self, out, monitor)),
            "parquet" => stage(path, |out| columnar::write(self, Format::Parquet, out)),
            "arrow" | "feather" | "ipc" => {
                stage(path, |out| columnar::write(self, Format::Arrow, out))
            }
            _ => Err(unknown_extension(
                path,
                ".csv, .tsv, .xlsx, .json, .parquet or .arrow",
            )),
        }
    }
}

impl Graph {
    /// Writes `.sif` or `.graphml`, or else [`Self::links`] in any format of [`Table::write`].
    pub fn write(
        &self,
        path: impl AsRef<Path>,
        options: &WriteOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let path = path.as_ref();
        match extension(path).as_str() {
            "sif" => stage(path, |out| {
                cytoscape::Network::of_graph(self)?.write_sif(out)
            })?
            .commit(),
            "graphml" => stage(path, |out| {
                cytoscape::Network::of_graph(self)?.write_graphml(out)
            })?
            .commit(),
            _ => self.links()?.write(path, options, monitor),
        }
    }
}

impl Hypergraph {
    /// Writes HIF (`.hif`, `.json`) or SCHype's format (`.txt`, `.schype`), gzipped if `.gz` follows.
    ///
    /// Fails, and leaves any old file whole, on a name or a hyperedge that the format cannot hold.
    pub fn write(&self, path: impl AsRef<Path>, monitor: &Monitor) -> Result<()> {
        let path = path.as_ref();
        let _task = monitor.begin("writing hyperedges", self.num_edges());
        match extension(path).as_str() {
            "hif" | "json" => stage(path, |out| hif::write(self, out, monitor))?.commit(),
            "txt" | "schype" => stage(path, |out| schype::write(self, out, monitor))?.commit(),
            _ => Err(unknown_extension(
                path,
                ".hif or .json for HIF, or .txt for SCHype's format; h.edges is a table",
            )),
        }
    }
}

/// Whether a reader could take the row that starts with `cell` for a comment, or split it wrongly.
fn needs_quotes(cell: &str, is_alone: bool) -> bool {
    cell.starts_with(['#', '%', '/', '!'])
        || cell.starts_with("sep=")
        || (is_alone && cell.contains([' ', '\t', ',', ';', ':', '|']))
}

fn delimited_rows(columns: &[(StringChunked, bool)], separator: u8) -> Result<Vec<u8>> {
    let fault = |error: csv::Error| Error::data(error.to_string());
    let writer = |style| {
        csv::WriterBuilder::new()
            .delimiter(separator)
            .quote_style(style)
            .from_writer(Vec::new())
    };
    let (mut plain, mut text) = (writer(csv::QuoteStyle::Necessary), Vec::new());
    let finish = |writer: csv::Writer<Vec<u8>>| {
        writer
            .into_inner()
            .map_err(|error| Error::from(error.into_error()))
    };
    let mut cells: Vec<_> = columns
        .iter()
        .map(|(cells, is_guarded)| (cells.iter(), *is_guarded))
        .collect();
    let mut row: Vec<Cow<'_, str>> = Vec::new();
    for _ in 0..columns.first().map_or(0, |column| column.0.len()) {
        row.clear();
        row.extend(cells.iter_mut().map(|(cells, is_guarded)| {
            match cells.next().flatten().unwrap_or("") {
                cell if *is_guarded && is_formula(cell) => format!("'{cell}").into(),
                cell => Cow::from(cell),
            }
        }));
        let record = row.iter().map(|cell| cell.as_bytes());
        // Other separators within a row could mislead detection, and spreadsheets that split on them.
        if needs_quotes(&row[0], row.len() == 1)
            || (separator == b',' && row.iter().any(|cell| cell.contains([';', '\t'])))
        {
            let mut quoting = writer(csv::QuoteStyle::NonNumeric);
            quoting.write_record(record).map_err(fault)?;
            text.extend(finish(std::mem::replace(
                &mut plain,
                writer(csv::QuoteStyle::Necessary),
            ))?);
            text.extend(finish(quoting)?);
        } else {
            plain.write_record(record).map_err(fault)?;
        }
    }
    text.extend(finish(plain)?);
    Ok(text)
}

fn write_delimited(
    table: &Table,
    separator: u8,
    guards: bool,
    out: &mut dyn Write,
    monitor: &Monitor,
) -> Result<()> {
    let rows = |columns: &mut dyn Iterator<Item = Column>| {
        let texts =
            columns.map(|column| Ok((column.plain_text()?, guards && !column.is_numeric())));
        delimited_rows(&texts.collect::<Result<Vec<_>>>()?, separator)
    };
    out.write_all(&rows(
        &mut table
            .columns()
            .into_iter()
            .map(|name| Column::of_texts("", [name])),
    )?)?;
    let (columns, starts): (_, Vec<usize>) = (
        table.all_columns(),
        (0..table.height()).step_by(BATCH).collect(),
    );
    for starts in starts.chunks(2 * rayon::current_num_threads()) {
        monitor.check_at(starts[0])?;
        let batch =
            |&start: &usize| rows(&mut columns.iter().map(|column| column.slice(start, BATCH)));
        for text in starts.par_iter().map(batch).collect::<Result<Vec<_>>>()? {
            out.write_all(&text)?;
        }
    }
    Ok(())
}
