//! Columns, and the few methods that arrays and numbers share with them.

use rhai::{Array, Dynamic};

use crate::model::error::Result;
use crate::script::registry::{Call, functions};
use crate::script::values::cells::{value_at, values};
use crate::script::values::keys::keys;
use crate::script::values::value::Value;
use crate::table::Table;
use crate::table::column::Column;
use crate::table::numbers::{QuantileOptions, RankOptions, rounding};
use crate::table::sampling::SampleOptions;
use crate::table::summary::Summary;

fn summary(column: &Column, summary: Summary) -> Result<Dynamic> {
    Ok(value_at(&column.summarise(summary)?, 0))
}

/// What an operation on the rows of a table makes of one column.
fn as_table(column: Column, change: impl FnOnce(Table) -> Result<Table>) -> Result<Column> {
    Ok(change(Table::new(vec![column])?)?.at(0))
}

fn unique(call: &Call<'_>, column: Column) -> Result<Column> {
    as_table(column, |table| {
        table.group_by(vec![0])?.checked(call.monitor)?.head(1)
    })
}

/// An item of an array as `print` shows it, unless it is missing.
fn item_text(item: &Dynamic) -> Option<String> {
    match item.flatten_clone() {
        item if item.is_unit() => None,
        item if item.is_string() || item.is_char() => Some(item.to_string()),
        item => Some(Value(item).to_string()),
    }
}

/// Part `index` of `text`, counted from the end if it is negative.
fn part(text: &str, separator: &str, index: i64) -> Option<String> {
    match usize::try_from(index) {
        Ok(index) => text.split(separator).nth(index),
        Err(_) => text.rsplit(separator).nth(!index as usize),
    }
    .map(str::to_owned)
}

keys! {
    RankOptions: method descending;
    QuantileOptions: interpolation;
}

functions! {
    "Columns";

    /// A column's length, header and values. Columns take `+ - * / % **`, comparisons, `&`, `|` and
    /// `!`, with another column or a single value; `c[i]` and `for value in c` give their cells.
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
    Method n_unique(call, column: Column) -> Dynamic { summary(&unique(call, column)?, Summary::Count)? }

    /// The value below which a `share` of the values lie, from 0 to 1. Missing values and NaN are left
    /// out. The default is that of R and NumPy, so `quantile(0.5)` is the median.
    /// ```rhai
    /// let c = table(#{ a: [10, 20, 30, 40, 50] })["a"];
    /// assert_eq([c.quantile(0.875), c.quantile(0.875, #{ interpolation: "lower" })], [45.0, 40.0]);
    /// ```
    Method quantile(_, column: Column, share: f64; options: QuantileOptions) -> Dynamic {
        column.quantile(share, &options)?.map_or(Dynamic::UNIT, Dynamic::from)
    }

    /// Each value's place in order, from 1 for the least. Missing values and NaN get none.
    /// ```rhai
    /// let c = table(#{ a: [5, 9, 5] })["a"];
    /// assert_eq(c.rank(), [1.5, 3.0, 1.5]);
    /// assert_eq(c.rank(#{ method: "min", descending: true }), [2, 1, 2]);
    /// ```
    Method rank(_, column: Column; options: RankOptions) -> Column { column.rank(&options)? }

    /// The sum of each value and all above it. Missing values and NaN are passed over.
    /// ```rhai
    /// assert_eq(table(#{ a: [1, 2, (), 4] })["a"].cum_sum(), [1, 3, (), 7]);
    /// ```
    Method cum_sum(_, column: Column) -> Column { column.cum_sum()? }

    /// Fills each missing value with `value`, or with the cell beside it if `value` is a column.
    /// ```rhai
    /// let t = table(#{ id: ["P04637", "Q9Y6K9"], symbol: ["TP53", ()] });
    /// assert_eq(t["symbol"].fill_null("unknown"), ["TP53", "unknown"]);
    /// assert_eq(t["symbol"].fill_null(t["id"]), ["TP53", "Q9Y6K9"]);
    /// ```
    Method fill_null(_, column: Column, value: Column) -> Column { column.fill_null(&value)? }

    /// Some of the cells, chosen as the same methods of a table choose its rows. To part a column from
    /// the rest of its rows, as a permutation test does, put its shuffle back with `with_column`.
    /// ```rhai
    /// let c = table(#{ a: [1, 2, 3, 4] })["a"];
    /// assert_eq(c.slice(1, 2), [2, 3]);
    /// assert_eq([c.shuffle(7).sum(), c.sample(3, 7).n_unique()], [10, 3]);
    /// ```
    Method slice(_, column: Column, offset: i64, length: usize) -> Column { as_table(column, |t| t.window(offset, length))? }
    Method slice(_, column: Column, offset: i64) -> Column { as_table(column, |t| t.window(offset, usize::MAX))? }
    Method shuffle(_, column: Column, seed: i64) -> Column { as_table(column, |t| t.shuffle(seed as u64))? }
    Method sample(_, column: Column, n: usize, seed: i64; options: SampleOptions) -> Column {
        as_table(column, |t| t.sample(n, seed as u64, &options))?
    }

    /// Each different value once, in the order in which they first appear.
    /// ```rhai
    /// assert_eq(table(#{ a: [2, 1, 2] })["a"].unique().to_array(), [2, 1]);
    /// ```
    Method unique(call, column: Column) -> Column { unique(call, column)? }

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

    /// Regular expressions, in the [syntax](https://docs.rs/regex/latest/regex/#syntax) that Polars
    /// has. Write one in backticks, where a backslash is itself. `matches` says whether the pattern is
    /// found anywhere in a cell. `extract` gives a `group` of the first match: by default what the first
    /// brackets caught, or all of it if there are none. `extract_all` gives a list of all matches. In the
    /// new text of `replace_all`, `$1` stands for the first group.
    /// ```rhai
    /// let c = table(#{ id: ["ENSG0141.18", "MT-CO1"] })["id"];
    /// assert_eq(c.matches(`^ENSG\d+`), [true, false]);
    /// assert_eq(c.extract(`\.(\d+)$`), ["18", ()]);
    /// assert_eq(c.extract_all(`\d+`), [["0141", "18"], ["1"]]);
    /// assert_eq(c.replace_all(`\.\d+$`, ""), ["ENSG0141", "MT-CO1"]);
    /// ```
    Method matches(_, column: Column, pattern: String) -> Column { column.matches(&pattern)? }
    Method extract(_, column: Column, pattern: String) -> Column { column.extract(&pattern, None)? }
    Method extract(_, column: Column, pattern: String, group: usize) -> Column { column.extract(&pattern, Some(group))? }
    Method extract_all(_, column: Column, pattern: String) -> Column { column.extract_all(&pattern)? }
    Method replace_all(_, column: Column, pattern: String, new_text: String) -> Column { column.replace_all(&pattern, &new_text)? }

    /// A part of each cell's text, and its number of characters. `start` counts from 0, or from -1 at
    /// the end; without a `length` the part runs to the end.
    /// ```rhai
    /// let c = table(#{ id: ["YBR160W"] })["id"];
    /// assert_eq([c.sub_string(1, 2)[0], c.sub_string(-1)[0], c.len_chars()[0]], ["BR", "W", 7]);
    /// ```
    Method sub_string(_, column: Column, start: i64, length: usize) -> Column { column.sub_string(start, Some(length))? }
    Method sub_string(_, column: Column, start: i64) -> Column { column.sub_string(start, None)? }
    Method len_chars(_, column: Column) -> Column { column.len_chars()? }

    /// `split` cuts each cell's text into a list at a literal `separator`, `list_join` makes each list
    /// one text, and `list_len` counts its items. `explode` gives each item a row.
    /// ```rhai
    /// let genes = table(#{ genes: ["MCM2;MCM3", "CDC6"] })["genes"].split(";");
    /// assert_eq([genes[0], genes.list_len()[0]], [["MCM2", "MCM3"], 2]);
    /// assert_eq(genes.list_join(", "), ["MCM2, MCM3", "CDC6"]);
    /// ```
    Method split(_, column: Column, separator: String) -> Column { column.split(&separator)? }
    Method list_join(_, column: Column, separator: String) -> Column { column.list_join(&separator)? }
    Method list_len(_, column: Column) -> Column { column.list_len()? }

    /// Joins all cells of a column, or all items of an array, into one string. Missing ones are left out.
    /// ```rhai
    /// assert_eq(table(#{ a: ["x", "y"] })["a"].join(", "), "x, y");
    /// assert_eq(["MCM", 2].join(""), "MCM2");
    /// ```
    Method join(_, column: Column, separator: String) -> String {
        column.text()?.iter().flatten().collect::<Vec<_>>().join(&separator)
    }
    Method join(_, items: Array, separator: String) -> String {
        items.iter().filter_map(item_text).collect::<Vec<_>>().join(&separator)
    }

    /// Converts a column. A cell that is no number is an error, and `to_int` drops fractions.
    /// ```rhai
    /// let c = table(#{ a: ["2.5"] })["a"];
    /// assert_eq([c.to_float()[0], c.to_int()[0], c.to_int().to_text()[0]], [2.5, 2, "2"]);
    /// ```
    Method to_float(_, column: Column) -> Column { column.to_float()? }
    Method to_int(_, column: Column) -> Column { column.to_int()? }
    Method to_text(_, column: Column) -> Column { column.to_text()? }

    /// Mathematics for each cell. `ln` is the natural logarithm, and `log` is to base 10, as in Rhai.
    /// ```rhai
    /// let t = table(#{ p: [0.001], fold: [8] });
    /// assert_eq([(-t["p"].log10()).round(2)[0], t["fold"].log2()[0], 8.0.log2()], [3.0, 3.0, 3.0]);
    /// assert_close(t["fold"].ln().exp()[0], 8, 1e-12);
    /// ```
    Method abs(_, column: Column) -> Column { column.map_floats(f64::abs)? }
    Method sqrt(_, column: Column) -> Column { column.map_floats(f64::sqrt)? }
    Method exp(_, column: Column) -> Column { column.map_floats(f64::exp)? }
    Method ln(_, column: Column) -> Column { column.map_floats(f64::ln)? }
    Method log(_, column: Column) -> Column { column.map_floats(f64::log10)? }
    Method log2(_, column: Column) -> Column { column.map_floats(f64::log2)? }
    Method log2(_, number: f64) -> f64 { number.log2() }
    Method log2(_, number: i64) -> f64 { (number as f64).log2() }
    Method log10(_, column: Column) -> Column { column.map_floats(f64::log10)? }
    Method log10(_, number: f64) -> f64 { number.log10() }
    Method log10(_, number: i64) -> f64 { (number as f64).log10() }

    /// Rounds each cell, or a single number, to so many decimal `places`. Halves go away from zero.
    /// ```rhai
    /// let c = table(#{ a: [2.5, 0.126] })["a"];
    /// assert_eq([c.round()[0], c.round(2)[1], (2.0 / 3.0).round(3)], [3.0, 0.13, 0.667]);
    /// ```
    Method round(_, column: Column) -> Column { column.map_floats(f64::round)? }
    Method round(_, column: Column, places: usize) -> Column { column.map_floats(rounding(places)?)? }
    Method round(_, number: f64, places: usize) -> f64 { rounding(places)?(number) }
    Method round(_, number: i64, places: usize) -> i64 { rounding(places).map(|_| number)? }
}
