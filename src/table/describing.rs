//! The usual statistics of every column of a table.

use super::Table;
use super::column::Column;
use super::numbers::QuantileOptions;
use super::stacking::stack;
use super::summary::Summary;
use crate::model::error::Result;

const STATISTICS: [&str; 9] = [
    "count",
    "null_count",
    "mean",
    "std",
    "min",
    "25%",
    "50%",
    "75%",
    "max",
];

impl Table {
    /// The column `statistic`, and beside it each column's values of those: floats for numbers and
    /// booleans, and text for all else.
    pub(crate) fn describe(&self) -> Result<Self> {
        let mut header = "statistic".to_owned();
        while self.columns().contains(&header.as_str()) {
            header.push('_');
        }
        let mut columns = vec![Column::of_texts(&header, STATISTICS)];
        for column in self.all_columns() {
            columns.push(statistics(&column)?.named(column.name()));
        }
        Self::new(columns)
    }
}

/// The [`STATISTICS`] of one column.
fn statistics(column: &Column) -> Result<Column> {
    let has_numbers = column.is_numeric() || column.dtype().is_bool();
    let has_order = !column.dtype().is_nested();
    let number = |value: Option<f64>| Column::of_optional_floats("", [value]);
    let summary = |summary, applies: bool| match applies {
        true => column.summarise(summary),
        false => Ok(number(None)),
    };
    let quantile = |share| match has_numbers {
        true => column
            .quantile(share, &QuantileOptions::default())
            .map(number),
        false => Ok(number(None)),
    };
    let cells = [
        column.summarise(Summary::Count)?,
        Column::of_counts("", [column.values.null_count()]),
        summary(Summary::Mean, has_numbers)?,
        summary(Summary::Deviation, has_numbers)?,
        summary(Summary::Min, has_order)?,
        quantile(0.25)?,
        quantile(0.5)?,
        quantile(0.75)?,
        summary(Summary::Max, has_order)?,
    ];
    let convert = if has_numbers {
        Column::to_float
    } else {
        Column::to_text
    };
    stack(cells.iter().map(convert).collect::<Result<_>>()?)
}
