//! Chooses and orders the rows of a table. Their spellings and lines follow them.

use std::sync::Arc;

use polars::prelude::{BooleanChunked, DataFrame, IdxCa, IntoColumn, Series, SortMultipleOptions};
use rayon::prelude::*;

use super::column::Column;
use super::{ColumnRef, Source, Table};
use crate::model::error::{Error, Result};
use crate::model::fork::check_not_forked;
use crate::text::words::count;

/// The name of the row numbers in a [`numbered_frame`].
pub(super) const ROW: &str = "row";

/// With fewer rows than this, waking another thread costs more than it saves.
pub(super) const MANY_ROWS: usize = 1 << 16;

/// A frame of row numbers and of `columns`, which are named by their positions. Polars can move its
/// rows about, and the numbers then tell where the spellings and the lines must go.
pub(super) fn numbered_frame(columns: Vec<Series>) -> Result<DataFrame> {
    if columns.is_empty() {
        return Err(no_columns());
    }
    let named = columns.into_iter().enumerate();
    let named = named.map(|(i, column)| column.with_name(i.to_string().into()).into_column());
    Ok(DataFrame::new_infer_height(named.collect())?.with_row_index(ROW.into(), None)?)
}

pub(super) fn no_columns() -> Error {
    Error::argument("the list of columns is empty")
}

/// What `pick` makes of each of `columns`, on all threads if it has many `rows` to move.
pub(super) fn each_column(
    columns: &[Column],
    rows: usize,
    pick: impl Fn(&Column) -> Result<Column> + Sync + Send,
) -> Result<Vec<Column>> {
    if rows < MANY_ROWS {
        return columns.iter().map(pick).collect();
    }
    columns.par_iter().map(pick).collect()
}

impl Table {
    /// This table's file, with the lines that `pick` chooses if it has any.
    fn source_with(&self, pick: impl FnOnce(&[u32]) -> Vec<u32>) -> Option<Source> {
        let mut source = self.source()?.clone();
        if !source.lines.is_empty() {
            source.lines = Arc::new(pick(&source.lines));
        }
        Some(source)
    }

    /// The given rows. For a missing number there is a row of missing values.
    pub(crate) fn take(&self, rows: &IdxCa) -> Result<Self> {
        let columns = each_column(&self.all_columns(), rows.len(), |column| column.take(rows))?;
        let source = self.source_with(|lines| {
            let rows = rows.rechunk();
            let rows = rows.cont_slice().unwrap_or_default().iter();
            rows.map(|&row| lines[row as usize]).collect()
        });
        Ok(Self::new(columns)?.with_source(source))
    }

    /// [`Self::take`] for rows that are all there.
    pub(super) fn gather(&self, rows: Vec<u32>) -> Result<Self> {
        if rows.iter().copied().eq(0..self.height() as u32) {
            return Ok(self.clone());
        }
        self.take(&IdxCa::from_vec(ROW.into(), rows))
    }

    pub(crate) fn take_rows(&self, rows: impl IntoIterator<Item = usize>) -> Result<Self> {
        self.gather(rows.into_iter().map(|row| row as u32).collect())
    }

    /// The rows where `mask`, a Polars series of booleans, is true. A null is not true.
    ///
    /// Fails unless the mask has one value for each row.
    ///
    /// ```
    /// use hcscript::polars::prelude::{ChunkCompareIneq, df};
    ///
    /// let table = hcscript::Table::from(df!("gene" => ["a", "b"], "score" => [0.5, 2.0])?);
    /// let is_high = table.frame().column("score")?.f64()?.gt(1.0);
    /// assert_eq!(table.filter(is_high)?.height(), 1);
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn filter(&self, mask: impl Into<Series>) -> Result<Self> {
        let mask = Column::from(mask.into());
        if mask.len() != self.height() {
            return Err(Error::argument(format!(
                "the condition has {}, but the table has {}",
                count(mask.len(), "value"),
                count(self.height(), "row")
            ))
            .with_hint("build the condition from the table that you filter"));
        }
        let mask = mask.flags()?.rechunk().into_owned();
        let all = self.all_columns();
        let columns = || each_column(&all, mask.len(), |column| column.filter(&mask));
        let source = || self.source_with(|lines| lines_where(lines, &mask));
        let (columns, source) = match mask.len() < MANY_ROWS {
            true => (columns(), source()),
            false => rayon::join(columns, source),
        };
        Ok(Self::new(columns?)?.with_source(source))
    }

    pub(crate) fn slice(&self, start: usize, len: usize) -> Result<Self> {
        self.take_rows((start..self.height()).take(len))
    }

    /// [`Self::slice`] with an `offset` that counts from the end if it is negative. As in Polars, those
    /// of the `len` rows that would lie before the first are lost.
    pub(crate) fn window(&self, offset: i64, len: usize) -> Result<Self> {
        let height = self.height() as i128;
        let start = i128::from(offset) + if offset < 0 { height } else { 0 };
        let [start, end] = [start, start + len as i128].map(|row| row.clamp(0, height) as usize);
        self.take_rows(start..end)
    }

    /// The rows in the order of the columns `by`. `descending` has one value for all of them, or one
    /// for each. Ties keep their order, and missing values and NaN come last.
    ///
    /// ```
    /// use hcscript::{Table, polars::df};
    ///
    /// let table = Table::from(df!("gene" => ["a", "b"], "score" => [0.5, 2.0])?);
    /// let best_first = table.sort(&["score".into()], &[true])?;
    /// assert_eq!(best_first.frame().column("gene")?.str()?.get(0), Some("b"));
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn sort(&self, by: &[ColumnRef], descending: &[bool]) -> Result<Self> {
        if ![1, by.len()].contains(&descending.len()) {
            return Err(Error::argument(
                "descending needs one value, or one for each column",
            ));
        }
        let keys = by.iter().map(|column| self.column(column)?.sort_keys());
        let frame = numbered_frame(keys.collect::<Result<_>>()?)?;
        let names: Vec<String> = (0..by.len()).map(|i| i.to_string()).collect();
        let options = SortMultipleOptions::default()
            .with_order_descending_multi(descending.iter().copied().cycle().take(by.len()))
            .with_nulls_last(true)
            .with_maintain_order(true);
        check_not_forked("sort")?;
        self.take(frame.sort(names, options)?.column(ROW)?.idx()?)
    }

    /// The rows that have a value in all the columns at `positions`.
    pub(crate) fn drop_nulls(&self, positions: &[usize]) -> Result<Self> {
        match complete_rows(&self.columns_at(positions)) {
            Some(is_complete) => self.filter(is_complete),
            None => Ok(self.clone()),
        }
    }
}

/// For each row, whether all `columns` have a value in it; `None` if they have in every row.
pub(super) fn complete_rows(columns: &[Column]) -> Option<BooleanChunked> {
    let with_gaps = columns.iter().filter(|column| column.values.has_nulls());
    with_gaps
        .map(|column| column.values.is_not_null())
        .reduce(|a, b| &a & &b)
}

/// The `lines` where a `mask` of one chunk is true.
fn lines_where(lines: &[u32], mask: &BooleanChunked) -> Vec<u32> {
    let mask = mask.downcast_as_array();
    let is_true = match mask.validity() {
        Some(is_present) => mask.values() & is_present,
        None => mask.values().clone(),
    };
    let mut kept = Vec::with_capacity(is_true.set_bits());
    kept.extend(is_true.true_idx_iter().map(|row| lines[row]));
    kept
}
