//! Changes the shape of a table: from lists to rows, between long and wide, and on its side.
//!
//! Each operation works out which old cell goes where, and has Polars gather them. Polars' own
//! `unpivot` and `transpose` would lose the spelling of ids, and its `pivot` is not in the eager API.

use polars::prelude::IntoSeries;

use super::column::Column;
use super::grouping::warn_of_spellings;
use super::joining::with_gaps;
use super::keys::Numbering;
use super::rows::{ROW, numbered_frame};
use super::size::{MAX_CELLS, Room, items};
use super::stacking::stack;
use super::summary::{Summariser, Summary};
use super::{ColumnRef, Table};
use crate::model::error::{Error, Result};
use crate::model::fork::check_not_forked;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;
use crate::model::options::options;
use crate::text::words::{count, grouped, listed, quoted};

const MOST_COLUMNS: usize = 100_000;

options! {
    /// Options of [`Table::explode`].
    pub struct ExplodeOptions {
        /// Refuse to make more cells than this, unless the input has a quarter as many.
        max_cells: usize = MAX_CELLS,
    }
}

options! {
    /// Options of [`Table::pivot`].
    pub struct PivotOptions {
        /// The columns that say which row a value goes to. Default: all but `on` and `values`.
        index: Option<Vec<ColumnRef>> = None,
        /// The columns that fill the cells. Default: all but `on` and `index`.
        values: Option<Vec<ColumnRef>> = None,
        /// How to sum up the values that fall in one cell, by one of the summaries of `agg`.
        /// Default: two such values are an error.
        aggregate_function: Option<Summary> = None,
        /// Refuse to make more cells than this, unless the input has a quarter as many.
        max_cells: usize = MAX_CELLS,
    }
}

options! {
    /// Options of [`Table::unpivot`].
    pub struct UnpivotOptions {
        /// The columns to repeat beside each value, such as the gene's name. Default: none.
        index: Option<Vec<ColumnRef>> = None,
        /// The name of the new column of old headers.
        variable_name: String = "variable".to_owned(),
        /// The name of the new column of values.
        value_name: String = "value".to_owned(),
        /// Refuse to make more cells than this, unless the input has a quarter as many.
        max_cells: usize = MAX_CELLS,
    }
}

options! {
    /// Options of [`Table::transpose`].
    pub struct TransposeOptions {
        /// The column whose cells become the headers. Default: they are `column_0` and so on.
        column_names: Option<ColumnRef> = None,
        /// Whether the old headers become a first column.
        include_header: bool = false,
        /// The name of that column.
        header_name: String = "column".to_owned(),
    }
}

fn check_width(columns: usize, hint: &str) -> Result<()> {
    if columns <= MOST_COLUMNS {
        return Ok(());
    }
    let cause = format!(
        "the result would have {}, but the limit is {} columns",
        count(columns, "column"),
        grouped(MOST_COLUMNS)
    );
    Err(Error::limit(cause).with_hint(hint))
}

/// The cells of `column` as headers.
fn headers(column: &Column) -> Result<Vec<String>> {
    let cells = column.text()?;
    let headers = cells.iter().map(|cell| cell.unwrap_or("null").to_owned());
    Ok(headers.collect())
}

impl Table {
    /// One row for each item of the lists at `positions`, which go side by side. An empty or missing
    /// list keeps its row, with a missing value.
    pub(crate) fn explode(&self, positions: &[usize], options: &ExplodeOptions) -> Result<Self> {
        let lists = self.select(positions)?.all_columns();
        let lists = lists.iter().map(|column| Ok(column.lists()?.into_series()));
        let frame = numbered_frame(lists.collect::<Result<_>>()?)?;
        self.check_lengths(positions)?;
        let room = Room {
            call: "explode",
            given: self.cells()?,
            max_cells: options.max_cells,
            narrow: "the other columns are repeated for each item, so select only those that you need",
        };
        let lengths = self.at(positions[0]).list_len()?.integers()?;
        let copies: Vec<usize> = lengths
            .iter()
            .map(|length| length.unwrap_or(0).max(1) as usize)
            .collect();
        let items = items(&self.columns_at(&self.other_positions(positions)), |row| {
            copies[row]
        })?;
        room.check([copies.iter().sum(), self.width()], items)?;
        let names: Vec<String> = (0..positions.len()).map(|i| i.to_string()).collect();
        let how = polars::prelude::ExplodeOptions {
            empty_as_null: true,
            keep_nulls: true,
        };
        check_not_forked("explode")?;
        let frame = frame.explode(&names, how)?;

        // Repeating a list for each of its items would take memory by the square of its length.
        let mut columns = self.all_columns();
        for &position in positions {
            let name = columns[position].name();
            columns[position] = Column::of_flags(name, vec![false; self.height()]);
        }
        let repeated = self
            .with_columns(columns)?
            .take(frame.column(ROW)?.idx()?)?;
        let mut columns = repeated.all_columns();
        for (&position, name) in positions.iter().zip(&names) {
            let items = Column::from(frame.column(name)?.as_materialized_series().clone());
            columns[position] = items.named(columns[position].name());
        }
        repeated.with_columns(columns)
    }

    /// Fails unless the lists at `positions` are equally long in every row.
    fn check_lengths(&self, positions: &[usize]) -> Result<()> {
        for pair in self.columns_at(positions).windows(2) {
            let first = pair[0].list_len()?.integers()?;
            let second = pair[1].list_len()?.integers()?;
            let mut lengths = first.iter().zip(second.iter());
            if let Some(row) = lengths.position(|(a, b)| a.unwrap_or(0) != b.unwrap_or(0)) {
                let error = Error::data(format!(
                    "the lists in {} and {} differ in length",
                    quoted(pair[0].name()),
                    quoted(pair[1].name())
                ));
                let hint = "explode one column after the other to get all pairs of their items";
                return Err(self.blame_row(row, error).with_hint(hint));
            }
        }
        Ok(())
    }

    /// From long to wide: a column for each value of `on`, and a row for each key of the index, both
    /// in the order in which they first appear.
    pub(crate) fn pivot(
        &self,
        on: usize,
        options: &PivotOptions,
        monitor: &Monitor,
    ) -> Result<Self> {
        let given = |columns: &Option<Vec<ColumnRef>>| {
            let positions = columns.as_ref().map(|columns| self.positions(columns));
            positions.transpose()
        };
        let rest = |taken: &[usize]| self.other_positions(&[taken, &[on]].concat());
        let index = match (given(&options.index)?, given(&options.values)?) {
            (Some(index), _) => index,
            (None, Some(values)) => rest(&values),
            (None, None) => Vec::new(),
        };
        let values = given(&options.values)?.unwrap_or_else(|| rest(&index));
        if index.is_empty() || values.is_empty() {
            return Err(Error::argument(
                "pivot needs a column for its index, and one for its values",
            )
            .with_hint("name them in the options index and values"));
        }
        let numbering = |keys: &[usize]| -> Result<Numbering> {
            let keys = self.columns_at(keys);
            let numbering = Numbering::of(&keys)?;
            warn_of_spellings(&keys, &numbering, monitor)?;
            Ok(numbering)
        };
        let rows = numbering(&index)?;
        let columns = numbering(&[on])?;
        let hint = "pivot makes a column for each different value of `on`";
        check_width(columns.len() * values.len(), hint)?;
        let room = Room {
            call: "pivot",
            given: self.cells()?,
            max_cells: options.max_cells,
            narrow: hint,
        };
        room.check([rows.len(), columns.len() * values.len()], 0)?;

        // The cells that get a value are numbered, and `grid` has those numbers column by column.
        let mut grid = vec![vec![NONE; rows.len()]; columns.len()];
        let mut cells = Vec::with_capacity(self.height());
        let mut filled = 0;
        for (i, (&row, &column)) in rows.groups.iter().zip(&columns.groups).enumerate() {
            let cell = &mut grid[column as usize][row as usize];
            if *cell == NONE {
                *cell = filled;
                filled += 1;
            } else if options.aggregate_function.is_none() {
                return Err(self.second_value(i, &[&index[..], &[on]].concat())?);
            }
            cells.push(*cell);
        }

        let summariser = Summariser::new(&cells, filled as usize);
        let summary = options.aggregate_function.unwrap_or(Summary::First);
        let names = headers(&self.at(on).gather(columns.firsts)?)?;
        let mut result = self.select(&index)?.gather(rows.firsts)?.all_columns();
        for value in self.columns_at(&values) {
            let summaries = summariser.summarise(&value, summary)?;
            for (name, cells) in names.iter().zip(&grid) {
                monitor.check()?;
                let mut column = summaries.take(&with_gaps(cells.clone()))?;
                if matches!(summary, Summary::Count | Summary::Distinct | Summary::Sum) {
                    column = column.fill_null(&Column::of_counts("", [0]))?;
                }
                result.push(match values.len() {
                    1 => column.named(name),
                    _ => column.named(&format!("{}_{name}", value.name())),
                });
            }
        }
        Self::new(result)
    }

    /// The error for a `row` whose `keys` an earlier row has too.
    fn second_value(&self, row: usize, keys: &[usize]) -> Result<Error> {
        let mut cells = Vec::new();
        for key in self.columns_at(keys) {
            cells.extend(headers(&key.slice(row, 1))?);
        }
        let error = Error::data(format!(
            "a second value for the cell of {}",
            listed(cells, 6)
        ));
        let hint = "say how to combine them with the option aggregate_function, such as \"mean\"";
        Ok(self.blame_row(row, error).with_hint(hint))
    }

    /// From wide to long: a row for each cell of the columns `on`, one column after the other. Without
    /// `on` they are all but the index.
    pub(crate) fn unpivot(
        &self,
        on: Option<&[ColumnRef]>,
        options: &UnpivotOptions,
    ) -> Result<Self> {
        let index = self.positions(options.index.as_deref().unwrap_or_default())?;
        let on = match on {
            Some(on) => self.positions(on)?,
            None => self.other_positions(&index),
        };
        if on.is_empty() {
            return Err(Error::argument("there are no columns to unpivot"));
        }
        let room = Room {
            call: "unpivot",
            given: self.cells()?,
            max_cells: options.max_cells,
            narrow: "select fewer columns, or filter the rows first",
        };
        let items = items(&self.columns_at(&index), |_| on.len())?;
        room.check([self.height() * on.len(), index.len() + 2], items)?;
        let rows = (0..on.len()).flat_map(|_| 0..self.height());
        let repeated = self.select(&index)?.take_rows(rows)?;
        let values = self.columns_at(&on);
        let names = Column::of_texts(&options.variable_name, values.iter().map(Column::name));
        let of_each = (0..on.len() as u32).flat_map(|i| std::iter::repeat_n(i, self.height()));
        let mut columns = repeated.all_columns();
        columns.push(names.gather(of_each.collect())?);
        columns.push(stack(values)?.named(&options.value_name));
        repeated.with_columns(columns)
    }

    /// Rows as columns, which all get the type that the old columns have in common, or else text.
    pub(crate) fn transpose(&self, options: &TransposeOptions, monitor: &Monitor) -> Result<Self> {
        let height = self.height();
        check_width(height, "each row would become a column")?;
        let mut old = self.all_columns();
        let names = match &options.column_names {
            Some(column) => headers(&old.remove(self.position(column)?))?,
            None => (0..height).map(|i| format!("column_{i}")).collect(),
        };
        if old.is_empty() {
            return Err(Error::argument("there are no columns to transpose"));
        }
        let mut columns = Vec::new();
        if options.include_header {
            let old_headers = old.iter().map(Column::name);
            columns.push(Column::of_texts(&options.header_name, old_headers));
        }
        let width = old.len();
        let cells = stack(old)?;
        for (row, name) in names.iter().enumerate() {
            monitor.check()?;
            let places = (0..width).map(|column| (column * height + row) as u32);
            columns.push(cells.gather(places.collect())?.named(name));
        }
        let hint =
            "the cells that become headers must all differ; unique() keeps the first of each";
        Self::new(columns).map_err(|error| error.with_hint(hint))
    }
}
