//! Chooses, renames and adds the columns of a table. Its rows stay as they are.

use super::column::Column;
use super::{ColumnRef, Table};
use crate::model::error::{Error, Result};
use crate::text::words::count;

impl Table {
    /// The given columns in the given order, by their headers, their positions or [`ColumnRef`]s.
    ///
    /// Fails if a column is missing, or is given twice.
    ///
    /// ```
    /// use hcscript::{Table, polars::df};
    ///
    /// let table = Table::from(df!("gene" => ["MCM2"], "score" => [0.5], "size" => [3])?);
    /// assert_eq!(table.select(&["size", "gene"])?.columns(), ["size", "gene"]);
    /// assert_eq!(table.select(&[1])?.columns(), ["score"]);
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn select<C: Into<ColumnRef> + Clone>(&self, columns: &[C]) -> Result<Self> {
        let column = |column: &C| self.column(&column.clone().into());
        self.with_columns(columns.iter().map(column).collect::<Result<_>>()?)
    }

    pub(crate) fn rename(&self, names: &[(ColumnRef, String)]) -> Result<Self> {
        let mut columns = self.all_columns();
        for (column, name) in names {
            columns[self.position(column)?].values.rename(name.into());
        }
        self.with_columns(columns)
    }

    /// Adds `column`, or puts it in place of the one with its name.
    pub(crate) fn with_column(&self, column: Column) -> Result<Self> {
        let mut columns = self.all_columns();
        match columns.iter_mut().find(|old| old.name() == column.name()) {
            Some(old) if column.len() == self.height() => *old = column,
            Some(_) => {
                return Err(Error::argument(format!(
                    "the new column has {}, but the table has {}",
                    count(column.len(), "value"),
                    count(self.height(), "row")
                )));
            }
            None => columns.push(column),
        }
        self.with_columns(columns)
    }
}
