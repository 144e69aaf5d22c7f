//! What the formats share that are ordinary tables with known columns.

use polars::prelude::StringChunked;

use crate::model::error::{Error, Result};
use crate::table::Table;
use crate::text::words::quoted;

/// The number of rows by which a layout is recognised.
const SAMPLE: usize = 100;

/// Whether the column at `position` has cells near its top, and all of those pass `test`.
pub(crate) fn all_cells(table: &Table, position: usize, test: impl Fn(&str) -> bool) -> bool {
    let passes =
        |cells: StringChunked| cells.null_count() < cells.len() && cells.iter().flatten().all(test);
    position < table.width() && table.at(position).slice(0, SAMPLE).text().is_ok_and(passes)
}

/// Whether more than half of the cells near the top of the column at `position` pass `test`.
pub(crate) fn most_cells(table: &Table, position: usize, test: impl Fn(&str) -> bool) -> bool {
    let passes = |cells: StringChunked| {
        let passing = cells.iter().flatten().filter(|cell| test(cell)).count();
        2 * passing > cells.len() - cells.null_count()
    };
    position < table.width() && table.at(position).slice(0, SAMPLE).text().is_ok_and(passes)
}

pub(crate) fn has_headers(table: &Table, headers: &[&str]) -> bool {
    headers.iter().all(|header| table.find(header).is_some())
}

/// The position of the column with this `header`, which `format` must have.
pub(crate) fn required(table: &Table, header: &str, format: &str) -> Result<usize> {
    table.find(header).ok_or_else(|| {
        Error::data(format!(
            "{format} has a column {}, but this table has none",
            quoted(header)
        ))
    })
}

/// Fails if `table` has fewer columns than `format`.
pub(crate) fn check_width(table: &Table, least: usize, format: &str) -> Result<()> {
    if table.width() < least {
        return Err(Error::data(format!(
            "{format} has at least {least} columns, but this table has {}",
            table.width()
        )));
    }
    Ok(())
}

/// `table` with its first columns called by `headers`.
pub(crate) fn with_headers(table: &Table, headers: &[&str]) -> Result<Table> {
    let mut columns = table.all_columns();
    for (column, header) in columns.iter_mut().zip(headers) {
        *column = column.clone().named(header);
    }
    table.with_columns(columns)
}

/// The line of the file on which `row` stood, or else its number from 1.
pub(crate) fn line_of(table: &Table, row: usize) -> usize {
    let line = table.source().and_then(|source| source.lines.get(row));
    line.map_or(row + 1, |&line| line as usize)
}
