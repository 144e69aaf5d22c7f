//! Columns.

use rhai::{Array, Dynamic};

use crate::model::error::{Error, Result};
use crate::script::registry::functions;
use crate::script::values::cells::{value_at, values};
use crate::table::Table;
use crate::table::column::Column;
use crate::table::operators::Summary;

fn summary(column: &Column, summary: Summary) -> Result<Dynamic> {
    let rows: Vec<u32> = (0..column.len() as u32).collect();
    Ok(value_at(&column.summarise(summary, &[&rows])?, 0))
}

/// Part `index` of `text`, counted from the end if it is negative.
fn part(text: &str, separator: &str, index: i64) -> Option<String> {
    match usize::try_from(index) {
        Ok(index) => text.split(separator).nth(index),
        Err(_) => text.rsplit(separator).nth(!index as usize),
    }
    .map(str::to_owned)
}

functions! {
    "Columns";

    /// A column's length, header and values. Columns take `+ - * /`, comparisons, `&`, `|` and `!`, with
    /// another column or a single value; `c[i]` and `for value in c` give their cells.
    /// ```rhai
    /// let c = table(#{ a: [1, 2] })["a"];
    /// assert_eq([c.len(), c.name, (c * 2 + 1).to_array()], [2, "a", [3, 5]]);
    /// ```
    Method len(_, column: Column) -> i64 { column.len() as i64 }
    Property len(_, column: Column) -> i64 { column.len() as i64 }
    Property name(_, column: Column) -> String { column.name().to_owned() }
    Method to_array(_, column: Column) -> Array { values(&column).collect() }

    /// One value for a whole column. Missing values are left out, as is NaN except from counts, and `()`
    /// is the answer if none remain. Booleans count as 1 and 0.
    /// ```rhai
    /// let c = table(#{ a: [1, 2, 6, ()] })["a"];
    /// assert_eq([c.sum(), c.mean(), c.median(), c.min(), c.max(), c.count()], [9, 3.0, 2.0, 1, 6, 3]);
    /// ```
    Method sum(_, column: Column) -> Dynamic { summary(&column, Summary::Sum)? }
    Method mean(_, column: Column) -> Dynamic { summary(&column, Summary::Mean)? }
    Method median(_, column: Column) -> Dynamic { summary(&column, Summary::Median)? }
    Method std(_, column: Column) -> Dynamic { summary(&column, Summary::Deviation)? }
    Method min(_, column: Column) -> Dynamic { summary(&column, Summary::Min)? }
    Method max(_, column: Column) -> Dynamic { summary(&column, Summary::Max)? }
    Method count(_, column: Column) -> Dynamic { summary(&column, Summary::Count)? }
    Method n_unique(_, column: Column) -> Dynamic { summary(&column, Summary::Distinct)? }

    /// Each different value once, in the order in which they first appear.
    /// ```rhai
    /// assert_eq(table(#{ a: [2, 1, 2] })["a"].unique().to_array(), [2, 1]);
    /// ```
    Method unique(_, column: Column) -> Column { Table::new(vec![column])?.unique(vec![0])?.at(0) }

    /// For each cell: whether it is in an array or another column, or whether it is missing.
    /// ```rhai
    /// let c = table(#{ a: ["x", "y", ()] })["a"];
    /// assert_eq([c.is_in(["y"]).to_array(), c.is_null().to_array()], [[false, true, false], [false, false, true]]);
    /// ```
    Method is_in(_, column: Column, values: Column) -> Column { column.is_in(&values)? }
    Method is_null(_, column: Column) -> Column { column.values.is_null().into() }

    /// For each cell, whether it holds, starts with or ends with a text, taken literally.
    /// ```rhai
    /// let c = table(#{ a: ["MCM2", "CDC6"] })["a"];
    /// assert_eq([c.contains("C").sum(), c.starts_with("MCM").sum(), c.ends_with("7").sum()], [2, 1, 0]);
    /// ```
    Method contains(_, column: Column, text: String) -> Column { column.test_text(|cell| cell.contains(&text))? }
    Method starts_with(_, column: Column, text: String) -> Column { column.test_text(|cell| cell.starts_with(&text))? }
    Method ends_with(_, column: Column, text: String) -> Column { column.test_text(|cell| cell.ends_with(&text))? }

    /// Changes each cell's text. `part` splits it and keeps one part, counted from 0, or from -1 at the end.
    /// ```rhai
    /// let c = table(#{ a: ["sp|p04637|P53"] })["a"];
    /// assert_eq([c.part("|", 1).to_upper()[0], c.replace("sp|", "").to_lower()[0]], ["P04637", "p04637|p53"]);
    /// ```
    Method to_upper(_, column: Column) -> Column { column.map_text(|cell| Some(cell.to_uppercase()))? }
    Method to_lower(_, column: Column) -> Column { column.map_text(|cell| Some(cell.to_lowercase()))? }
    Method trim(_, column: Column) -> Column { column.map_text(|cell| Some(cell.trim().to_owned()))? }
    Method replace(_, column: Column, old: String, new_text: String) -> Column { column.map_text(|cell| Some(cell.replace(&old, &new_text)))? }
    Method part(_, column: Column, separator: String, index: i64) -> Column { column.map_text(|cell| part(cell, &separator, index))? }

    /// Joins a column's cells into one string.
    /// ```rhai
    /// assert_eq(table(#{ a: ["x", "y"] })["a"].join(", "), "x, y");
    /// ```
    Method join(_, column: Column, separator: String) -> String {
        column.text()?.iter().flatten().collect::<Vec<_>>().join(&separator)
    }

    /// Converts a column. A cell that is no number is an error, and `to_int` drops fractions.
    /// ```rhai
    /// let c = table(#{ a: ["2.5"] })["a"];
    /// assert_eq([c.to_float()[0], c.to_int()[0], c.to_int().to_text()[0]], [2.5, 2, "2"]);
    /// ```
    Method to_float(_, column: Column) -> Column { column.to_float()? }
    Method to_int(_, column: Column) -> Column { column.to_int()? }
    Method to_text(_, column: Column) -> Column { column.to_text()? }

    /// Mathematics for each cell. `log` is to base 10, as in Rhai.
    /// ```rhai
    /// let c = table(#{ a: [0.001] })["a"];
    /// assert_eq(c.log().abs().round(2)[0], 3.0);
    /// ```
    Method abs(_, column: Column) -> Column { column.map_floats(f64::abs)? }
    Method sqrt(_, column: Column) -> Column { column.map_floats(f64::sqrt)? }
    Method ln(_, column: Column) -> Column { column.map_floats(f64::ln)? }
    Method log(_, column: Column) -> Column { column.map_floats(f64::log10)? }
    Method round(_, column: Column, places: usize) -> Column {
        if places > 15 {
            return Err(Error::argument(format!("places must be at most 15, got {places}")).into());
        }
        let scale = 10_f64.powi(places as i32);
        column.map_floats(|value| if value.abs() < 1e15 { (value * scale).round() / scale } else { value })?
    }
}
