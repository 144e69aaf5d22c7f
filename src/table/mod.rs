//! Tables: Polars frames that remember how their ids were spelt and where their rows came from.

pub(crate) mod column;
pub(crate) mod grouping;
pub(crate) mod joining;
pub(crate) mod operators;
pub(crate) mod render;
mod rows;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use polars::prelude::{DataFrame, IntoColumn, PolarsError, StringChunked};

use crate::model::error::{Error, Result};
use crate::text::words::{count, quoted, suggestion};
use column::Column;

/// A Polars [`DataFrame`]. Clones share their data.
///
/// A table that was read from text also keeps the spelling of its numbers, so that an id such as
/// `1e5` is still `1e5` when the table becomes a graph, and the line of each row, for errors.
#[derive(Clone)]
pub struct Table(Arc<Data>);

struct Data {
    frame: DataFrame,
    spellings: Vec<Option<StringChunked>>,
    source: Option<Source>,
}

/// The file that a table's rows came from.
#[derive(Clone)]
pub(crate) struct Source {
    pub path: PathBuf,
    /// Each row's line; empty if the file has no lines.
    pub lines: Arc<Vec<u32>>,
    /// Whether a row without a target stands for a node without links, as in SIF.
    pub has_lone_nodes: bool,
}

/// A column, by its header or by its position from 0.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ColumnRef {
    /// The header. If none is equal, one that differs only in case or spacing will do.
    Name(String),
    /// The position from 0.
    Position(usize),
}

impl From<&str> for ColumnRef {
    fn from(name: &str) -> Self {
        Self::Name(name.to_owned())
    }
}

impl From<usize> for ColumnRef {
    fn from(position: usize) -> Self {
        Self::Position(position)
    }
}

impl From<PolarsError> for Error {
    fn from(error: PolarsError) -> Self {
        Self::data(error.to_string().lines().next().unwrap_or_default())
    }
}

/// A header without its case, spaces and punctuation.
pub(crate) fn folded(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

impl Table {
    /// Fails if the columns differ in length, or if two have the same name.
    pub(crate) fn new(columns: Vec<Column>) -> Result<Self> {
        let mut names = foldhash::HashSet::default();
        for column in &columns {
            if !names.insert(column.name()) {
                return Err(Error::argument(format!(
                    "two columns would be called {}",
                    quoted(column.name())
                )));
            }
            if column.len() != columns[0].len() {
                let (name, has, wanted) = (
                    quoted(column.name()),
                    count(column.len(), "value"),
                    columns[0].len(),
                );
                return Err(Error::argument(format!(
                    "column {name} has {has}, but the table has {}",
                    count(wanted, "row")
                )));
            }
        }
        let parts = columns
            .into_iter()
            .map(|column| (column.values.into_column(), column.spelling));
        let (values, spellings) = parts.unzip();
        Ok(Self(Arc::new(Data {
            frame: DataFrame::new_infer_height(values)?,
            spellings,
            source: None,
        })))
    }

    pub(crate) fn with_source(&self, source: Option<Source>) -> Self {
        Self(Arc::new(Data {
            frame: self.0.frame.clone(),
            spellings: self.0.spellings.clone(),
            source,
        }))
    }

    /// A table of the same rows with other columns.
    pub(crate) fn with_columns(&self, columns: Vec<Column>) -> Result<Self> {
        Ok(Self::new(columns)?.with_source(self.0.source.clone()))
    }

    /// The table as a Polars frame.
    pub fn frame(&self) -> &DataFrame {
        &self.0.frame
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.0.frame.height()
    }

    /// The headers.
    pub fn columns(&self) -> Vec<&str> {
        self.0
            .frame
            .columns()
            .iter()
            .map(|column| column.name().as_str())
            .collect()
    }

    pub(crate) fn width(&self) -> usize {
        self.0.frame.width()
    }

    pub(crate) fn source(&self) -> Option<&Source> {
        self.0.source.as_ref()
    }

    pub(crate) fn at(&self, position: usize) -> Column {
        let values = self.0.frame.columns()[position]
            .as_materialized_series()
            .clone();
        Column {
            values,
            spelling: self.0.spellings[position].clone(),
        }
    }

    pub(crate) fn all_columns(&self) -> Vec<Column> {
        (0..self.width())
            .map(|position| self.at(position))
            .collect()
    }

    /// The position of the column with this header, or of the only one that nearly has it.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.0
            .frame
            .columns()
            .iter()
            .position(|column| column.name() == name)
            .or_else(|| {
                let (names, wanted) = (self.columns(), folded(name));
                let mut near =
                    (0..names.len()).filter(|&i| !wanted.is_empty() && folded(names[i]) == wanted);
                near.next().filter(|_| near.next().is_none())
            })
    }

    pub(crate) fn position(&self, column: &ColumnRef) -> Result<usize> {
        let (found, name) = match column {
            ColumnRef::Position(position) => (
                (*position < self.width()).then_some(*position),
                position.to_string(),
            ),
            ColumnRef::Name(name) => (self.find(name), name.clone()),
        };
        found.ok_or_else(|| {
            let shown = if matches!(column, ColumnRef::Name(_)) {
                quoted(&name)
            } else {
                name.clone()
            };
            self.blame(Error::argument(format!("the table has no column {shown}")))
                .with_hint(suggestion(&name, "columns", &self.columns()))
        })
    }

    pub(crate) fn positions(&self, columns: &[ColumnRef]) -> Result<Vec<usize>> {
        columns.iter().map(|column| self.position(column)).collect()
    }

    pub(crate) fn column(&self, column: &ColumnRef) -> Result<Column> {
        Ok(self.at(self.position(column)?))
    }

    /// Names the table's file in `error`.
    pub(crate) fn blame(&self, error: Error) -> Error {
        match self.source() {
            Some(source) => error.in_file(&source.path),
            None => error,
        }
    }

    /// Names the file and line of `row` in `error`, or else the row's number.
    pub(crate) fn blame_row(&self, row: usize, error: Error) -> Error {
        self.blame(
            match self.source().and_then(|source| source.lines.get(row)) {
                Some(&line) => error.at_line(line as usize),
                None => error.within(format_args!("row {row}")),
            },
        )
    }
}

/// The same columns without Polars' cached index of names, whose hashes hold only in the evcxr cell
/// that made it. [`Table::find`] does without it for the same reason.
fn without_index(frame: &DataFrame) -> DataFrame {
    DataFrame::new(frame.height(), frame.columns().to_vec()).unwrap_or_else(|_| frame.clone())
}

impl From<DataFrame> for Table {
    fn from(frame: DataFrame) -> Self {
        let frame = without_index(&frame);
        Self(Arc::new(Data {
            spellings: vec![None; frame.width()],
            frame,
            source: None,
        }))
    }
}

impl From<Table> for DataFrame {
    fn from(table: Table) -> Self {
        without_index(table.frame())
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.frame().equals_missing(other.frame())
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
