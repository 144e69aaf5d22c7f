//! Operations on one table. Each finds row numbers and takes them, so spellings and lines follow.

use std::sync::Arc;

use polars::prelude::{DataFrame, IdxCa, IntoColumn, SortMultipleOptions};

use super::column::Column;
use super::{ColumnRef, Source, Table};
use crate::model::error::{Error, Result};
use crate::text::words::count;

/// The name of the row numbers in a frame of keys.
pub(super) const ROW: &str = "row";

/// A frame of `keys`, named by their positions, and of row numbers.
pub(super) fn key_frame(
    keys: impl IntoIterator<Item = Column>,
) -> Result<(DataFrame, Vec<String>)> {
    let keys: Vec<Column> = keys
        .into_iter()
        .enumerate()
        .map(|(i, key)| key.named(&i.to_string()))
        .collect();
    if keys.is_empty() {
        return Err(Error::argument("the list of columns is empty"));
    }
    let names = keys.iter().map(|key| key.name().to_owned()).collect();
    let frame = DataFrame::new_infer_height(
        keys.into_iter()
            .map(|key| key.values.into_column())
            .collect(),
    )?;
    Ok((frame.with_row_index(ROW.into(), None)?, names))
}

impl Table {
    pub(crate) fn take(&self, rows: &IdxCa) -> Result<Self> {
        let columns = self
            .all_columns()
            .iter()
            .map(|column| column.take(rows))
            .collect::<Result<_>>()?;
        let source = self.source().map(|source| {
            let lines = rows
                .iter()
                .filter_map(|row| source.lines.get(row? as usize).copied());
            Source {
                lines: Arc::new(lines.collect()),
                ..source.clone()
            }
        });
        Ok(Self::new(columns)?.with_source(source))
    }

    pub(crate) fn take_rows(&self, rows: impl IntoIterator<Item = usize>) -> Result<Self> {
        self.take(&IdxCa::from_vec(
            ROW.into(),
            rows.into_iter().map(|row| row as u32).collect(),
        ))
    }

    /// The rows where `mask` is true.
    pub(crate) fn filter(&self, mask: &Column) -> Result<Self> {
        if mask.len() != self.height() {
            let (has, rows) = (count(mask.len(), "value"), count(self.height(), "row"));
            return Err(Error::argument(format!(
                "the condition has {has}, but the table has {rows}"
            ))
            .with_hint("build the condition from the table that you filter"));
        }
        self.take_rows(
            mask.flags()?
                .iter()
                .enumerate()
                .filter(|entry| entry.1 == Some(true))
                .map(|entry| entry.0),
        )
    }

    pub(crate) fn slice(&self, start: usize, len: usize) -> Result<Self> {
        self.take_rows((start..self.height()).take(len))
    }

    pub(crate) fn select(&self, positions: &[usize]) -> Result<Self> {
        self.with_columns(
            positions
                .iter()
                .map(|&position| self.at(position))
                .collect(),
        )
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
                let (has, rows) = (count(column.len(), "value"), count(self.height(), "row"));
                return Err(Error::argument(format!(
                    "the new column has {has}, but the table has {rows}"
                )));
            }
            None => columns.push(column),
        }
        self.with_columns(columns)
    }

    /// A stable sort, with missing values and NaN last.
    pub(crate) fn sort(&self, by: &[ColumnRef], descending: &[bool]) -> Result<Self> {
        if ![1, by.len()].contains(&descending.len()) {
            return Err(Error::argument(
                "descending needs one value, or one for each column",
            ));
        }
        let key = |column| match self.column(column)? {
            key if key.dtype().is_integer() => Ok(key),
            key if key.is_numeric() || key.dtype().is_bool() => Ok(key.numbers()?.into()),
            key => key.to_text(),
        };
        let (frame, names) = key_frame(by.iter().map(key).collect::<Result<Vec<_>>>()?)?;
        let options = SortMultipleOptions::default()
            .with_order_descending_multi(descending.iter().copied().cycle().take(by.len()))
            .with_nulls_last(true)
            .with_maintain_order(true);
        self.take(frame.sort(names, options)?.column(ROW)?.idx()?)
    }

    /// The rows that have a value in all the columns at `positions`.
    pub(crate) fn drop_nulls(&self, positions: &[usize]) -> Result<Self> {
        let mut is_whole = vec![true; self.height()];
        for &position in positions {
            let present = self.at(position).values.is_not_null();
            is_whole
                .iter_mut()
                .zip(present.iter())
                .for_each(|(whole, present)| *whole &= present == Some(true));
        }
        self.take_rows((0..self.height()).filter(|&row| is_whole[row]))
    }
}
