//! Rows and cells as script values, and script values as columns and tables.

use std::fmt;
use std::sync::Arc;

use polars::prelude::AnyValue;
use rhai::{Array, Dynamic, Map};

use super::convert::{FromScript, Name, convert, items, list, type_name, wrong};
use crate::model::error::{Error, Result};
use crate::table::column::{Column, json};
use crate::table::{ColumnRef, Table};
use crate::text::words::printable;
use serde_json::Value as Json;

/// One row of a table. Unlike a map it keeps the columns' order, and refuses a misspelt name.
#[derive(Clone)]
pub(in crate::script) struct Row {
    pub table: Table,
    columns: Arc<[Column]>,
    index: usize,
}

pub(in crate::script) fn rows(table: Table) -> impl Iterator<Item = Row> {
    let columns: Arc<[Column]> = table.all_columns().into();
    (0..table.height()).map(move |index| Row {
        table: table.clone(),
        columns: columns.clone(),
        index,
    })
}

impl Row {
    pub fn get(&self, column: &ColumnRef) -> Result<Dynamic> {
        Ok(value_at(
            &self.columns[self.table.position(column)?],
            self.index,
        ))
    }

    pub fn entries(&self) -> impl Iterator<Item = (&str, Dynamic)> {
        self.columns
            .iter()
            .map(|column| (column.name(), value_at(column, self.index)))
    }

    pub fn to_map(&self) -> Map {
        self.entries()
            .map(|(name, value)| (name.into(), value))
            .collect()
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries: Vec<String> = self
            .entries()
            .map(|(name, value)| format!("{name}: {value:?}"))
            .collect();
        write!(f, "Row({})", printable(&entries.join(", ")))
    }
}

pub(in crate::script) fn value_at(column: &Column, row: usize) -> Dynamic {
    match column.values.get(row).unwrap_or(AnyValue::Null) {
        AnyValue::Null => Dynamic::UNIT,
        AnyValue::Boolean(flag) => flag.into(),
        AnyValue::String(text) => text.into(),
        AnyValue::Int64(number) => number.into(),
        AnyValue::Float64(number) => number.into(),
        AnyValue::List(items) | AnyValue::Array(items, _) => {
            values(&items.into()).collect::<Array>().into()
        }
        AnyValue::Float32(number) => f64::from(number).into(),
        cell => match json(cell) {
            Json::String(text) => text.into(),
            other => other
                .as_i64()
                .map_or_else(|| other.to_string().into(), Dynamic::from),
        },
    }
}

pub(in crate::script) fn values(column: &Column) -> impl Iterator<Item = Dynamic> + use<> {
    let column = column.clone();
    (0..column.len()).map(move |row| value_at(&column, row))
}

/// A column of the narrowest type that holds all `cells`; `()` is a missing value.
pub(in crate::script) fn column_of(name: &str, cells: &[Dynamic]) -> Result<Column> {
    let cells: Vec<Dynamic> = cells.iter().map(Dynamic::flatten_clone).collect();
    let all = |test: fn(&Dynamic) -> bool| cells.iter().all(|cell| cell.is_unit() || test(cell));
    let is_plain =
        |cell: &Dynamic| ["int", "float", "bool", "string", "char"].contains(&type_name(cell));
    if cells.iter().all(Dynamic::is_unit) {
        Ok(Column::of_optional_texts(
            name,
            cells.iter().map(|_| None::<&str>),
        ))
    } else if all(Dynamic::is_int) {
        Ok(Column::of_integers(
            name,
            cells.iter().map(|cell| cell.as_int().ok()),
        ))
    } else if all(|cell| cell.is_int() || cell.is_float()) {
        Ok(Column::of_optional_floats(
            name,
            cells.iter().map(|cell| f64::from_script(cell).ok()),
        ))
    } else if all(Dynamic::is_bool) {
        Ok(Column::of_flags(
            name,
            cells.iter().map(|cell| cell.as_bool().ok()),
        ))
    } else if all(|cell| cell.is_array() || cell.is::<Column>()) {
        let lists = cells.iter().map(|cell| {
            if cell.is_unit() {
                Ok(Vec::new())
            } else {
                list::<Name>(cell)
            }
        });
        let lists = lists.collect::<Result<Vec<_>>>()?;
        Ok(Column::of_lists(
            name,
            lists
                .iter()
                .map(|list| list.iter().map(|name| name.0.as_str())),
        ))
    } else if let Some(odd) = cells.iter().find(|cell| !cell.is_unit() && !is_plain(cell)) {
        Err(wrong(
            "numbers, strings or booleans, or else all arrays of names",
            odd,
        ))
    } else {
        Ok(Column::of_optional_texts(
            name,
            cells
                .iter()
                .map(|cell| (!cell.is_unit()).then(|| cell.to_string())),
        ))
    }
}

/// A table of maps, rows or arrays, or of a map of columns. `names` gives the columns and their order.
pub(in crate::script) fn table_of(source: &Dynamic, names: Option<Vec<String>>) -> Result<Table> {
    let column = |name: &str, cells: &Dynamic| {
        Ok(convert::<Column>(format_args!("column {name}"), cells)?.named(name))
    };
    if let Some(map) = source.read_lock::<Map>() {
        let table = Table::new(
            map.iter()
                .map(|(name, cells)| column(name, cells))
                .collect::<Result<_>>()?,
        )?;
        let wanted = names.map(|names| names.into_iter().map(ColumnRef::Name).collect::<Vec<_>>());
        return wanted.map_or(Ok(table.clone()), |wanted| {
            table.select(&table.positions(&wanted)?)
        });
    }
    let rows = items(source).ok_or_else(|| {
        wrong("an array of rows or a map of columns", source).within("the table's source")
    })?;
    let is_fixed = names.is_some();
    let mut columns: Vec<(String, Array)> = names
        .into_iter()
        .flatten()
        .map(|name| (name, Array::new()))
        .collect();
    for (i, row) in rows.iter().map(Dynamic::flatten_clone).enumerate() {
        let entries: Vec<(String, Dynamic)> = if let Some(cells) = items(&row) {
            if cells.len() != columns.len() && (is_fixed || i > 0) {
                return Err(Error::argument(format!(
                    "row {i} has {} cells, but there are {} columns",
                    cells.len(),
                    columns.len()
                )));
            }
            let name = |at: usize| {
                columns
                    .get(at)
                    .map_or_else(|| format!("column_{at}"), |column| column.0.clone())
            };
            cells
                .into_iter()
                .enumerate()
                .map(|(at, cell)| (name(at), cell))
                .collect()
        } else if let Some(row) = row.read_lock::<Row>() {
            row.entries()
                .map(|(name, cell)| (name.to_owned(), cell))
                .collect()
        } else {
            let map: Map = convert(format_args!("row {i}"), &row)?;
            map.into_iter()
                .map(|(name, cell)| (name.into(), cell))
                .collect()
        };
        for (name, cell) in entries {
            if !is_fixed && columns.iter().all(|column| column.0 != name) {
                columns.push((name.clone(), Array::new()));
            }
            if let Some((_, cells)) = columns.iter_mut().find(|column| column.0 == name) {
                cells.resize(i, Dynamic::UNIT);
                cells.push(cell);
            }
        }
    }
    let finish = |(name, mut cells): (String, Array)| {
        if cells.is_empty() && !rows.is_empty() {
            return Err(Error::argument(format!(
                "no row has the key {}",
                crate::text::words::quoted(&name)
            )));
        }
        cells.resize(rows.len(), Dynamic::UNIT);
        column(&name, &cells.into())
    };
    Table::new(columns.into_iter().map(finish).collect::<Result<_>>()?)
}
