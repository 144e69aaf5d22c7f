//! Tables: Polars frames that remember how their ids were spelt and where their rows came from.

pub(crate) mod column;
mod deferred;
mod describing;
pub(crate) mod grouping;
mod headers;
pub(crate) mod joining;
pub(crate) mod judge;
mod keys;
pub(crate) mod numbers;
pub(crate) mod operators;
pub(crate) mod render;
pub(crate) mod reshaping;
mod rows;
pub(crate) mod sampling;
mod selecting;
mod size;
mod stacking;
mod strings;
pub(crate) mod summary;
mod text;

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use polars::prelude::{DataFrame, IntoColumn, PolarsError, StringChunked};

use crate::model::error::{Error, Result};
use crate::text::words::{count, quoted, suggestion};
use column::Column;
use deferred::Deferrable;
pub(crate) use headers::folded;

/// A Polars [`DataFrame`]. Clones share their data.
///
/// A table that was read from text also keeps the spelling of its numbers, so that an id such as
/// `1e5` is still `1e5` when the table becomes a graph, and the line of each row, for errors.
/// [`filter`](Self::filter), [`select`](Self::select), [`sort`](Self::sort) and
/// [`join`](Self::join) keep both, which a round trip through a [`DataFrame`] does not.
#[derive(Clone)]
pub struct Table(Deferrable<Data>);

#[derive(Default)]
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
    /// The headers of the columns that the format declares to be names, whatever they look like.
    pub name_columns: Arc<[String]>,
}

impl Source {
    /// A file that has no lines, and declares nothing.
    pub fn of(path: &std::path::Path) -> Self {
        Self {
            path: path.to_owned(),
            lines: Arc::default(),
            has_lone_nodes: false,
            name_columns: Arc::default(),
        }
    }
}

/// A column, by its header or by its position from 0.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ColumnRef {
    /// The header. If none is equal, one that differs only in case or spacing will do, but
    /// not one that differs in a sign, as `CD4+` does from `CD4-`.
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
                return Err(Error::argument(format!(
                    "column {} has {}, but the table has {}",
                    quoted(column.name()),
                    count(column.len(), "value"),
                    count(columns[0].len(), "row")
                )));
            }
        }
        let parts = columns
            .into_iter()
            .map(|column| (column.values.into_column(), column.spelling));
        let (values, spellings) = parts.unzip();
        Ok(Self::of(Data {
            frame: DataFrame::new_infer_height(values)?,
            spellings,
            source: None,
        }))
    }

    fn of(data: Data) -> Self {
        Self(Deferrable::Ready(Arc::new(data)))
    }

    /// A table that `make` builds when it is first used, since that is costly and may never happen.
    /// Only scripts hold such a table. Whoever takes one from them calls [`Self::ready`], which
    /// reports any failure.
    pub(crate) fn deferred(make: impl Fn() -> Result<Self> + Send + Sync + 'static) -> Self {
        Self(Deferrable::later(move || make()?.0.get().cloned()))
    }

    /// Whether it is [deferred](Self::deferred), and has not been built so far.
    pub(crate) fn is_pending(&self) -> bool {
        self.0.is_pending()
    }

    /// The same table, built if it was [deferred](Self::deferred).
    pub(crate) fn ready(&self) -> Result<Self> {
        Ok(Self(Deferrable::Ready(self.0.get()?.clone())))
    }

    /// A deferred table that cannot be built has no columns, so any use of one is still an error.
    fn data(&self) -> &Data {
        static EMPTY: LazyLock<Data> = LazyLock::new(Data::default);
        match self.0.get() {
            Ok(data) => data,
            Err(_) => &EMPTY,
        }
    }

    pub(crate) fn with_source(&self, source: Option<Source>) -> Self {
        Self::of(Data {
            frame: self.data().frame.clone(),
            spellings: self.data().spellings.clone(),
            source,
        })
    }

    /// A table of the same rows with other columns.
    pub(crate) fn with_columns(&self, columns: Vec<Column>) -> Result<Self> {
        Ok(Self::new(columns)?.with_source(self.data().source.clone()))
    }

    /// The table as a Polars frame.
    pub fn frame(&self) -> &DataFrame {
        &self.data().frame
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.data().frame.height()
    }

    /// The headers.
    pub fn columns(&self) -> Vec<&str> {
        self.data()
            .frame
            .columns()
            .iter()
            .map(|column| column.name().as_str())
            .collect()
    }

    pub(crate) fn width(&self) -> usize {
        self.data().frame.width()
    }

    pub(crate) fn source(&self) -> Option<&Source> {
        self.data().source.as_ref()
    }

    pub(crate) fn at(&self, position: usize) -> Column {
        let values = self.data().frame.columns()[position]
            .as_materialized_series()
            .clone();
        Column {
            values,
            spelling: self.data().spellings[position].clone(),
        }
    }

    pub(crate) fn columns_at(&self, positions: &[usize]) -> Vec<Column> {
        positions.iter().map(|&at| self.at(at)).collect()
    }

    /// The positions of all columns but the `taken`.
    pub(crate) fn other_positions(&self, taken: &[usize]) -> Vec<usize> {
        let mut is_free = vec![true; self.width()];
        taken.iter().for_each(|&at| is_free[at] = false);
        (0..self.width()).filter(|&at| is_free[at]).collect()
    }

    pub(crate) fn all_columns(&self) -> Vec<Column> {
        (0..self.width())
            .map(|position| self.at(position))
            .collect()
    }

    /// The position of the column with this header, or of the only one that nearly has it.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        // The frame keeps its schema, which is a hash map.
        let exact = self.frame().schema().index_of(name);
        exact.or_else(|| headers::only_near(name, &self.columns()))
    }

    pub(crate) fn position(&self, column: &ColumnRef) -> Result<usize> {
        self.0.get()?;
        let missing = |shown: &str, name: &str| {
            self.blame(Error::argument(format!("the table has no column {shown}")))
                .with_hint(suggestion(name, "columns", &self.columns()))
        };
        match column {
            ColumnRef::Name(name) => self.find(name).ok_or_else(|| missing(&quoted(name), name)),
            ColumnRef::Position(position) if *position < self.width() => Ok(*position),
            ColumnRef::Position(position) => {
                let number = position.to_string();
                Err(missing(&number, &number))
            }
        }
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
        Self::of(Data {
            spellings: vec![None; frame.width()],
            frame,
            source: None,
        })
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
