//! Writes tables as the sheets of a workbook.
//!
//! Text goes into text cells, where a spreadsheet neither runs it nor takes it for a date.

use std::io::Write;
use std::path::Path;

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::MOST_ROWS;
use crate::formats::output::{extension, stage};
use crate::model::error::{Error, Result};
use crate::model::memory::check_memory;
use crate::model::monitor::Monitor;
use crate::table::Table;
use crate::table::column::Column;
use crate::text::words::quoted;

const MOST_COLUMNS: usize = 1 << 14;

/// Excel keeps 15 digits of a number, so a longer whole one is written as text.
const MOST_WHOLE: f64 = 1e15;

/// What a cell takes at the least until the workbook is saved.
const BYTES_PER_CELL: usize = 80;

const MOST_PIXELS_WIDE: u32 = 400;

fn fault(error: XlsxError) -> Error {
    Error::data(format!("cannot write it as an Excel workbook: {error}"))
}

/// Writes an `.xlsx` file with one sheet for each table, under its name and in this order.
///
/// Fails, and leaves any old file whole, on a name that Excel does not allow or a table too large
/// for a sheet.
pub fn write_workbook(
    path: impl AsRef<Path>,
    sheets: &[(impl AsRef<str>, Table)],
    monitor: &Monitor,
) -> Result<()> {
    let path = path.as_ref();
    if extension(path) != "xlsx" {
        return Err(Error::argument("a workbook's name must end in .xlsx").in_file(path));
    }
    if sheets.is_empty() {
        return Err(Error::argument("a workbook needs at least one sheet").in_file(path));
    }
    let fill = |out: &mut (dyn Write + Send)| {
        let mut book = Workbook::new();
        for (name, table) in sheets {
            let _task = monitor.begin("writing rows", table.height());
            let name = name.as_ref();
            named_sheet(name, table, monitor)
                .map(|sheet| book.push_worksheet(sheet))
                .map_err(|error| error.within(format_args!("sheet {}", quoted(name))))?;
        }
        save(book, out)
    };
    stage(path, monitor, fill)?.commit()
}

/// Writes a workbook of one sheet.
pub(in crate::formats) fn write(
    table: &Table,
    out: &mut dyn Write,
    monitor: &Monitor,
) -> Result<()> {
    let mut book = Workbook::new();
    book.push_worksheet(named_sheet("Sheet1", table, monitor)?);
    save(book, out)
}

fn save(mut book: Workbook, out: &mut dyn Write) -> Result<()> {
    // With the time of writing, the same table would never give the same bytes.
    let created = ExcelDateTime::from_ymd(1980, 1, 1).map_err(fault)?;
    book.set_properties(&DocProperties::new().set_creation_datetime(&created));
    Ok(out.write_all(&book.save_to_buffer().map_err(fault)?)?)
}

fn named_sheet(name: &str, table: &Table, monitor: &Monitor) -> Result<Worksheet> {
    let table = table.ready()?;
    let narrow = "write .parquet or .csv instead";
    if table.height() >= MOST_ROWS || table.width() > MOST_COLUMNS {
        let shape = table.shape();
        let cause =
            format!("a sheet holds 1,048,575 rows and 16,384 columns, but the table has {shape}");
        return Err(Error::limit(cause).with_hint(narrow));
    }
    let filled = |column: &polars::prelude::Column| column.len() - column.null_count();
    let cells = table.frame().columns().iter().map(filled).sum();
    check_memory("this sheet", cells, BYTES_PER_CELL, narrow)?;
    let mut sheet = Worksheet::new();
    sheet.set_name(name).map_err(|_| {
        Error::argument("Excel does not allow this name").with_hint(
            "use 1 to 31 characters, with none of [ ] : * ? / \\ and no apostrophe at an end",
        )
    })?;
    sheet.set_freeze_panes(1, 0).map_err(fault)?;
    for (x, column) in (0..).zip(table.all_columns()) {
        write_column(&mut sheet, x, &column, monitor)?;
    }
    sheet.set_autofit_max_width(MOST_PIXELS_WIDE).autofit();
    Ok(sheet)
}

fn write_column(sheet: &mut Worksheet, x: u16, column: &Column, monitor: &Monitor) -> Result<()> {
    let bold = Format::new().set_bold();
    let as_text = Format::new().set_num_format("@");
    let header = sheet.write_string_with_format(0, x, column.name(), &bold);
    header.map_err(fault)?;
    let floats = column.floats().ok();
    let is_float = column.dtype().is_float();
    let is_exact = |value: &f64| value.is_finite() && (is_float || value.abs() < MOST_WHOLE);
    for (row, cell) in column.plain_text()?.iter().enumerate() {
        monitor.check_at(row)?;
        let Some(cell) = cell else {
            continue;
        };
        let y = row as u32 + 1;
        let number = floats.as_ref().and_then(|floats| floats.get(row));
        let written = match number.filter(is_exact) {
            Some(value) if column.dtype().is_bool() => sheet.write_boolean(y, x, value == 1.0),
            Some(value) => sheet.write_number(y, x, value),
            None => sheet.write_string_with_format(y, x, cell, &as_text),
        };
        written.map_err(|error| {
            let name = quoted(column.name());
            fault(error).within(format_args!("row {row} of column {name}"))
        })?;
    }
    Ok(())
}
