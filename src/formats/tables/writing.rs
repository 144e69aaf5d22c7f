//! Writes a table as text in columns, several batches of rows at a time.

use std::io::Write;

use polars::prelude::{DataType, StringChunked};
use rayon::prelude::*;

use super::delimited::is_formula;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::table::Table;
use crate::table::column::Column;

/// Rows turned into text at a time.
const BATCH: usize = 1 << 14;

/// The cells of one column of a batch. Plain numbers need no quotes, and skip the step to text.
enum Cells {
    Integers(Vec<Option<i64>>),
    Floats(Vec<Option<f64>>),
    Texts {
        cells: StringChunked,
        /// Whether a formula gets an apostrophe before it.
        is_guarded: bool,
    },
}

impl Cells {
    fn of(column: &Column, guards: bool) -> Result<Self> {
        Ok(match (column.dtype(), &column.spelling) {
            (DataType::Int64, None) => Self::Integers(column.values.i64()?.iter().collect()),
            (DataType::Float64, None) => Self::Floats(column.values.f64()?.iter().collect()),
            _ => Self::Texts {
                cells: column.plain_text()?,
                is_guarded: guards && !column.is_numeric(),
            },
        })
    }

    fn texts(&self) -> Vec<&str> {
        let Self::Texts { cells, .. } = self else {
            return Vec::new();
        };
        let mut texts = Vec::with_capacity(cells.len());
        for array in cells.downcast_iter() {
            texts.extend(array.iter().map(|cell| cell.unwrap_or("")));
        }
        texts
    }
}

/// For each byte, whether a cell that has it needs more than copying.
const IS_SPECIAL: [bool; 256] = {
    let mut table = [false; 256];
    let mut special = b",;\t\"\r\n".as_slice();
    while let [byte, rest @ ..] = special {
        table[*byte as usize] = true;
        special = rest;
    }
    table
};

/// Whether a reader could take the row that starts with `cell` for a comment, or split it wrongly.
fn misleads(cell: &[u8], is_alone: bool) -> bool {
    matches!(cell.first(), Some(b'#' | b'%' | b'/' | b'!'))
        || cell.starts_with(b"sep=")
        || (is_alone && (cell.is_empty() || cell.iter().any(|byte| b" \t,;:|".contains(byte))))
}

/// Turns the rows of a batch into text.
struct Batch<'a> {
    columns: &'a [Cells],
    texts: Vec<Vec<&'a str>>,
    separator: u8,
}

impl Batch<'_> {
    /// Appends a cell without quotes.
    #[inline]
    fn push_cell(&self, row: usize, column: usize, text: &mut Vec<u8>) {
        match &self.columns[column] {
            Cells::Integers(values) => {
                if let Some(value) = values[row] {
                    text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
                }
            }
            Cells::Floats(values) => {
                if let Some(value) = values[row] {
                    text.extend_from_slice(zmij::Buffer::new().format(value).as_bytes());
                }
            }
            Cells::Texts { is_guarded, .. } => {
                let cell = self.texts[column][row];
                let is_word = cell
                    .as_bytes()
                    .first()
                    .is_some_and(u8::is_ascii_alphanumeric);
                if *is_guarded && !is_word && is_formula(cell) {
                    text.push(b'\'');
                }
                text.extend_from_slice(cell.as_bytes());
            }
        }
    }

    /// Appends a row, with quotes only where a cell needs them. Says whether that will do: other
    /// separators within a row could mislead detection, and spreadsheets that split on them.
    #[inline]
    fn push_plain_row(&self, row: usize, text: &mut Vec<u8>, scratch: &mut Vec<u8>) -> bool {
        for column in 0..self.columns.len() {
            let start = text.len();
            self.push_cell(row, column, text);
            let cell = &text[start..];
            if column == 0 && misleads(cell, self.columns.len() == 1) {
                return false;
            }
            let is_text = matches!(self.columns[column], Cells::Texts { .. });
            if is_text && cell.iter().any(|&byte| IS_SPECIAL[byte as usize]) {
                if self.separator == b',' && memchr::memchr2(b';', b'\t', cell).is_some() {
                    return false;
                }
                let needs_quotes = |byte: &u8| *byte == self.separator || b"\"\r\n".contains(byte);
                if cell.iter().any(needs_quotes) {
                    scratch.clear();
                    scratch.extend(text.drain(start..));
                    push_quoted(scratch, text);
                }
            }
            let is_last = column + 1 == self.columns.len();
            text.push(if is_last { b'\n' } else { self.separator });
        }
        true
    }

    /// Appends a row with quotes around all but its numbers.
    fn push_quoted_row(&self, row: usize, text: &mut Vec<u8>) -> Result<()> {
        let cell = |column| {
            let mut cell = Vec::new();
            self.push_cell(row, column, &mut cell);
            cell
        };
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.separator)
            .quote_style(csv::QuoteStyle::NonNumeric)
            .buffer_capacity(256)
            .from_writer(text);
        (writer.write_record((0..self.columns.len()).map(cell)))
            .map_err(|error| Error::data(error.to_string()))?;
        Ok(writer.flush()?)
    }
}

fn push_quoted(cell: &[u8], text: &mut Vec<u8>) {
    let start = text.len();
    // The room is filled with quotes, so a quote is doubled by leaving the next place as it is.
    text.resize(start + 2 * cell.len() + 2, b'"');
    let room = &mut text[start..];
    let mut at = 1;
    for &byte in cell {
        room[at] = byte;
        at += 1 + usize::from(byte == b'"');
    }
    text.truncate(start + at + 1);
}

fn rows_as_text(columns: &[Column], separator: u8, guards: bool) -> Result<Vec<u8>> {
    let rows = columns.first().map_or(0, Column::len);
    let cells = columns.iter().map(|column| Cells::of(column, guards));
    let cells: Vec<Cells> = cells.collect::<Result<_>>()?;
    let batch = Batch {
        columns: &cells,
        texts: cells.iter().map(Cells::texts).collect(),
        separator,
    };
    let mut text = Vec::with_capacity(8 * rows * columns.len());
    let mut scratch = Vec::new();
    for row in 0..rows {
        let start = text.len();
        if !batch.push_plain_row(row, &mut text, &mut scratch) {
            text.truncate(start);
            batch.push_quoted_row(row, &mut text)?;
        }
    }
    Ok(text)
}

/// If it `guards`, text that a spreadsheet would run gets an apostrophe before it.
pub(crate) fn write(
    table: &Table,
    separator: u8,
    guards: bool,
    out: &mut (dyn Write + Send),
    monitor: &Monitor,
) -> Result<()> {
    let headers = table
        .columns()
        .into_iter()
        .map(|name| Column::of_texts("", [name]));
    let mut ready = vec![rows_as_text(
        &headers.collect::<Vec<_>>(),
        separator,
        guards,
    )?];
    let columns = table.all_columns();
    let batch = |&start: &usize| {
        let slices: Vec<Column> = columns
            .iter()
            .map(|column| column.slice(start, BATCH))
            .collect();
        rows_as_text(&slices, separator, guards)
    };
    let mut write_all = |texts: &[Vec<u8>]| texts.iter().try_for_each(|text| out.write_all(text));
    let starts: Vec<usize> = (0..table.height()).step_by(BATCH).collect();
    for starts in starts.chunks(4 * rayon::current_num_threads()) {
        monitor.check_at(starts[0])?;
        let format = || starts.par_iter().map(batch).collect::<Result<Vec<_>>>();
        let (written, formatted) = rayon::join(|| write_all(&ready), format);
        written?;
        ready = formatted?;
    }
    Ok(write_all(&ready)?)
}
