//! The limit on the tables that a call makes out of much smaller ones.

use super::Table;
use super::column::Column;
use crate::model::checks::check_size;
use crate::model::error::{Error, Result};
use crate::model::nodes::NONE;
use crate::text::words::grouped;

/// The default of the option `max_cells`. So many cells take one or two gigabytes.
pub(super) const MAX_CELLS: usize = 100_000_000;

/// A result of no more than so many times the cells of its input is never refused.
const HARMLESS_GROWTH: usize = 4;

/// How large the result of one call may be.
pub(super) struct Room<'a> {
    pub call: &'a str,
    /// The cells of the tables that it was given.
    pub given: usize,
    pub max_cells: usize,
    /// How else to get a smaller result.
    pub narrow: &'a str,
}

impl Room<'_> {
    /// Fails if a result of this shape, whose lists hold so many `items`, would not fit.
    pub fn check(&self, [rows, columns]: [usize; 2], items: usize) -> Result<()> {
        let cells = rows.saturating_mul(columns).saturating_add(items);
        if cells > self.given.saturating_mul(HARMLESS_GROWTH) {
            check_size(
                self.call,
                cells,
                "cell",
                ("max_cells", self.max_cells),
                self.narrow,
            )?;
        }
        if rows >= NONE as usize {
            let cause = format!(
                "{} would make {} rows, which no table can hold",
                self.call,
                grouped(rows)
            );
            return Err(Error::limit(cause).with_hint(self.narrow));
        }
        Ok(())
    }
}

impl Table {
    /// Its cells and the items of its lists.
    pub(super) fn cells(&self) -> Result<usize> {
        Ok(self.height() * self.width() + items(&self.all_columns(), |_| 1)?)
    }
}

/// The items in the lists of `columns`, once each row is repeated as often as `copies` says.
pub(super) fn items(columns: &[Column], copies: impl Fn(usize) -> usize) -> Result<usize> {
    let mut items = 0_usize;
    for column in columns
        .iter()
        .filter(|column| column.dtype().is_list() || column.dtype().is_array())
    {
        for (row, length) in column.list_len()?.integers()?.iter().enumerate() {
            items = items.saturating_add(copies(row).saturating_mul(length.unwrap_or(0) as usize));
        }
    }
    Ok(items)
}
