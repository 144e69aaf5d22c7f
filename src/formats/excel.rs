//! Excel workbooks.

use std::borrow::Cow;
use std::io::{Cursor, Read, Write};

use calamine::{DataRef, Reader, Xlsx};
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::cells::MOST_COLUMNS;
use super::header::{self, Row, SAMPLE};
use super::input::{check_size, trim};
use super::{Request, tabbed};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::table::{ColumnRef, Table};
use crate::text::words::{grouped, listed, quoted, suggestion};

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// A few cells far to the right make rows far longer than the file.
const MOST_CELLS: usize = 100_000_000;

const MOST_ROWS: usize = 1 << 20;

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::data(format!("cannot read it as an Excel workbook: {error}"))
        .with_hint("a zip archive must be unpacked first")
}

/// Decompresses everything once, since the sizes that an archive declares can be false.
fn check_expansion(bytes: &[u8], monitor: &Monitor) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut size = 0;
    for i in 0..archive.len() {
        let mut part = archive.by_index(i).map_err(damaged)?;
        while let read @ 1.. = std::io::copy(&mut part.by_ref().take(1 << 20), &mut std::io::sink())
            .map_err(damaged)?
        {
            size += read;
            monitor.check()?;
            check_size(size, bytes.len() as u64)?;
        }
    }
    Ok(())
}

/// The first `most` rows of a sheet that hold anything, and the places of its dates.
fn rows_of(
    book: &mut Book<'_>,
    sheet: &str,
    most: usize,
    request: &Request<'_>,
) -> Result<(Vec<Row<'static>>, Vec<usize>)> {
    let mut reader = match book.worksheet_cells_reader(sheet) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(Default::default()),
        reader => reader.map_err(damaged)?,
    };
    let (mut rows, mut dates, mut size): (Vec<Row<'_>>, _, _) = (Vec::new(), Vec::new(), 0);
    while let Some(cell) = reader
        .next_cell()
        .map_err(damaged)?
        .filter(|_| rows.len() <= most)
    {
        request.monitor.check()?;
        let (line, column) = (
            cell.get_position().0 as usize + 1,
            cell.get_position().1 as usize,
        );
        let text = match cell.get_value() {
            DataRef::DateTime(date) if date.is_datetime() => {
                dates.push(line);
                let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
                let time = format!(" {hour:02}:{minute:02}:{second:02}");
                format!(
                    "{year}-{month:02}-{day:02}{}",
                    if time == " 00:00:00" { "" } else { &time }
                )
            }
            DataRef::Float(number) if *number != 0.0 && !(1e-5..1e16).contains(&number.abs()) => {
                format!("{number:e}")
            }
            value => trim(&calamine::Data::from(value.clone()).to_string()).to_owned(),
        };
        if text.is_empty() || line <= request.options.skip {
            continue;
        }
        if rows.last().is_none_or(|row| row.0 != line) {
            rows.push((line, Vec::new()));
        }
        if let Some((_, row)) = rows.last_mut() {
            size += (column + 1).saturating_sub(row.len());
            if line > MOST_ROWS || column >= MOST_COLUMNS || size > MOST_CELLS {
                return Err(Error::limit(format!(
                    "the sheet spans more than {} cells",
                    grouped(MOST_CELLS)
                ))
                .at_line(line));
            }
            row.resize(row.len().max(column + 1), Cow::Borrowed(""));
            row[column] = text.into();
        }
    }
    Ok((rows, dates))
}

fn choose_sheet(book: &mut Book<'_>, request: &Request<'_>) -> Result<String> {
    let names = book.sheet_names();
    let (found, wanted) = match &request.options.sheet {
        Some(ColumnRef::Position(position)) => (names.get(*position), position.to_string()),
        Some(ColumnRef::Name(name)) => (
            names
                .iter()
                .find(|sheet| sheet.to_lowercase() == name.to_lowercase()),
            name.clone(),
        ),
        None => {
            let mut filled = Vec::new();
            for name in &names {
                filled.extend((!rows_of(book, name, 1, request)?.0.is_empty()).then_some(name));
            }
            if filled.len() > 1 {
                return Err(Error::argument(format!(
                    "the workbook has data in the sheets {}",
                    listed(filled, 12)
                ))
                .with_hint("choose one with the option sheet"));
            }
            (filled.pop().or(names.first()), String::new())
        }
    };
    found.cloned().ok_or_else(|| {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        Error::argument(format!("the workbook has no sheet {}", quoted(&wanted)))
            .with_hint(suggestion(&wanted, "sheets", &names))
    })
}

pub(super) fn read(bytes: &[u8], request: &Request<'_>) -> Result<Table> {
    check_expansion(bytes, request.monitor)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheet = choose_sheet(&mut book, request)?;
    let (mut rows, dates) = rows_of(&mut book, &sheet, usize::MAX, request)?;
    request.note_count(dates.len(), "cell", |cells| {
        format!(
            "found a date in {cells}, first in row {}; Excel turns gene names such as SEPT2 into dates",
            dates[0]
        )
    });
    let width = rows.iter().map(|row| row.1.len()).max().unwrap_or(0);
    let margin = rows
        .iter()
        .filter_map(|row| row.1.iter().position(|cell| !cell.is_empty()))
        .min()
        .unwrap_or(0);
    for (i, (_, row)) in rows.iter_mut().enumerate() {
        if i < SAMPLE {
            row.resize(width, Cow::Borrowed(""));
        }
        row.drain(..margin);
    }
    if let Some(table) = tabbed::read_sheet(&rows, request)? {
        return Ok(table);
    }
    let start = header::find(&rows[..rows.len().min(SAMPLE)], None, false, request)?;
    let mut cells = start.cells;
    rows[start.rows..]
        .iter()
        .try_for_each(|(line, row)| cells.push(*line, row))?;
    cells.finish(request)
}

/// Text goes into text cells, where a spreadsheet neither runs it nor takes it for a date.
pub(super) fn write(table: &Table, out: &mut dyn Write, monitor: &Monitor) -> Result<()> {
    if table.height() >= MOST_ROWS || table.width() > 1 << 14 {
        return Err(Error::limit(format!(
            "a sheet holds 1,048,575 rows and 16,384 columns, but the table has {}",
            table.shape()
        ))
        .with_hint("write .parquet or .csv instead"));
    }
    let fault =
        |error: XlsxError| Error::data(format!("cannot write it as an Excel workbook: {error}"));
    let mut book = Workbook::new();
    let (sheet, bold, as_text) = (
        book.add_worksheet(),
        Format::new().set_bold(),
        Format::new().set_num_format("@"),
    );
    sheet.set_freeze_panes(1, 0).map_err(fault)?;
    for (x, column) in (0..).zip(table.all_columns()) {
        sheet
            .write_string_with_format(0, x, column.name(), &bold)
            .map_err(fault)?;
        let (text, floats) = (column.plain_text()?, column.floats().ok());
        for (row, cell) in text
            .iter()
            .enumerate()
            .filter_map(|(row, cell)| Some((row, cell?)))
        {
            monitor.check_at(row)?;
            let y = row as u32 + 1;
            let is_exact = |value: &f64| {
                value.is_finite() && (column.dtype().is_float() || value.abs() < 1e15)
            };
            match floats
                .as_ref()
                .and_then(|floats| floats.get(row))
                .filter(is_exact)
            {
                Some(value) if column.dtype().is_bool() => sheet.write_boolean(y, x, value == 1.0),
                Some(value) => sheet.write_number(y, x, value),
                None => sheet.write_string_with_format(y, x, cell, &as_text),
            }
            .map_err(|error| {
                fault(error).within(format_args!(
                    "row {row} of column {}",
                    quoted(column.name())
                ))
            })?;
        }
    }
    sheet.set_autofit_max_width(400).autofit();
    Ok(out.write_all(&book.save_to_buffer().map_err(fault)?)?)
}
