//! Tables and groups of rows.

use rhai::{Array, Dynamic, FnPtr, Map};

use crate::model::error::{Error, Result};
use crate::model::options::{Choice, options};
use crate::script::registry::{Call, Failure, functions};
use crate::script::values::cells::{Row, column_of, rows, table_of};
use crate::script::values::convert::{convert, list};
use crate::script::values::keys::keys;
use crate::table::column::Column;
use crate::table::grouping::Groups;
use crate::table::joining::Join;
use crate::table::operators::Summary;
use crate::table::{ColumnRef, Table};
use crate::text::words::quoted;

/// A column, an array, one value for every row, or what a function gives for each row.
fn column_for(call: &Call<'_>, table: &Table, values: &Dynamic) -> Result<Column, Failure> {
    if let Some(function) = values.read_lock::<FnPtr>() {
        let cells = rows(table.clone())
            .map(|row| function.call_within_context::<Dynamic>(call.context, (row,)));
        let cells = cells.collect::<Result<Array, _>>()?;
        return Ok(column_of("", &cells).map_err(|error| error.within("the function's results"))?);
    }
    let column: Column = convert("the values", values)?;
    let is_constant = !(values.is_array() || values.is::<Column>());
    Ok(if is_constant {
        column.values.new_from_index(0, table.height()).into()
    } else {
        column
    })
}

fn every(table: &Table) -> Vec<usize> {
    (0..table.width()).collect()
}

/// One summary of each of `columns`, which keep their names.
fn summarise(groups: &Groups, columns: &[ColumnRef], summary: Summary) -> Result<Table> {
    let (table, names) = (groups.table(), groups.table().columns());
    let wanted = table
        .positions(columns)?
        .into_iter()
        .map(|position| (names[position].to_owned(), position, summary));
    groups.summarise(&wanted.collect::<Vec<_>>())
}

options! {
    /// Options of `Table.sort`.
    pub struct SortOptions {
        /// Whether the largest come first: one value, or an array with one for each column.
        descending: Vec<bool> = vec![false],
    }
}

options! {
    /// Options of `Table.join`.
    pub struct JoinOptions {
        /// Which rows to keep: inner, left, semi (those with a match) or anti.
        how: Join = Join::Inner,
        /// The key columns of the other table. Default: the same as this one's.
        right_on: Option<Vec<ColumnRef>> = None,
    }
}

keys! {
    SortOptions: descending;
    JoinOptions: how right_on;
}

functions! {
    "Tables";

    /// A table of an array of maps, rows or arrays, or of a map of columns. `()` is a missing value.
    /// Rhai sorts a map's keys, so give `columns` to choose their order, or to name those of arrays.
    /// ```rhai
    /// let t = table([#{ p: 1, size: 24 }, #{ p: 2, size: 170 }], ["size", "p"]);
    /// assert_eq(t, table([[24, 1], [170, 2]], ["size", "p"]));
    /// ```
    Function table(_, rows: Dynamic) -> Table { table_of(&rows, None)? }
    Function table(_, rows: Dynamic, columns: Vec<String>) -> Table { table_of(&rows, Some(columns))? }

    /// The number of rows, the number of columns, and the headers. `t["score"]` and `t[0]` are columns.
    /// ```rhai
    /// let t = table(#{ a: [1, 2, 3], b: [4, 5, 6] });
    /// assert_eq([t.height, t.width, t.columns, t["b"][0]], [3, 2, ["a", "b"], 4]);
    /// ```
    Property height(_, table: Table) -> i64 { table.height() as i64 }
    Property width(_, table: Table) -> i64 { table.width() as i64 }
    Property columns(_, table: Table) -> Array { table.columns().into_iter().map(Into::into).collect() }

    /// One row, counted from 0; `for row in t` gives them all. `row.score` and `row["score"]` are its
    /// cells. A row cannot change, but `to_map` gives a map that can.
    /// ```rhai
    /// let row = table(#{ gene: ["a", "b"], score: [1, 2] }).row(1);
    /// assert_eq([row.gene, row.to_map().score], ["b", 2]);
    /// ```
    Method row(_, table: Table, i: usize) -> Row {
        let missing = || Error::argument(format!("there is no row {i} in a table of {}", table.shape()));
        rows(table.slice(i, 1)?).next().ok_or_else(missing)?
    }
    Method to_map(_, row: Row) -> Map { row.to_map() }

    /// The rows where a column of booleans is true, or for which a function of the row is. The column
    /// is far faster.
    /// ```rhai
    /// let t = table(#{ gene: ["a", "b", "c"], score: [1, 2, 3] });
    /// assert_eq(t.filter((t["score"] > 1) & (t["gene"] != "c")).height, 1);
    /// assert_eq(t.filter(|row| row.score > 1).height, 2);
    /// ```
    Method filter(call, table: Table, condition: Dynamic) -> Table {
        table.filter(&column_for(call, &table, &condition)?.named("condition"))?
    }

    /// The given columns in the given order, or all but those.
    /// ```rhai
    /// let t = table(#{ a: [1], b: [2], c: [3] });
    /// assert_eq([t.select(["c", 0]).columns, t.drop("b").columns], [["c", "a"], ["a", "c"]]);
    /// ```
    Method select(_, table: Table, columns: Vec<ColumnRef>) -> Table { table.select(&table.positions(&columns)?)? }
    Method drop(_, table: Table, columns: Vec<ColumnRef>) -> Table {
        let (dropped, mut kept) = (table.positions(&columns)?, every(&table));
        kept.retain(|column| !dropped.contains(column));
        table.select(&kept)?
    }

    /// Renames one column; or several, by a map from old names to new; or all, by an array.
    /// ```rhai
    /// let t = table([[1, 2]]).rename(["a", "b"]).rename("a", "x").rename(#{ b: "y" });
    /// assert_eq(t.columns, ["x", "y"]);
    /// ```
    Method rename(_, table: Table, column: ColumnRef, name: String) -> Table { table.rename(&[(column, name)])? }
    Method rename(_, table: Table, names: Dynamic) -> Table {
        let pairs: Vec<(ColumnRef, String)> = match names.read_lock::<Map>() {
            Some(map) => map.iter().map(|(old, new)| Ok((old.as_str().into(), convert("a new name", new)?))).collect::<Result<_>>()?,
            None => (0..).map(ColumnRef::Position).zip(convert::<Vec<String>>("`names`", &names)?).collect(),
        };
        if !names.is_map() && pairs.len() != table.width() {
            return Err(Error::argument(format!("got {} names for a table of {}", pairs.len(), table.shape())).into());
        }
        table.rename(&pairs)?
    }

    /// Adds or replaces a column: a column, an array, one value for all rows, or a function of the row.
    /// ```rhai
    /// let t = table(#{ edges: [6, 3], nodes: [4, 3] });
    /// assert_eq(t.with_column("density", t["edges"] / t["nodes"])["density"][0], 1.5);
    /// assert_eq(t.with_column("big", |row| row.edges > 5)["big"].to_array(), [true, false]);
    /// ```
    Method with_column(call, table: Table, name: String, values: Dynamic) -> Table {
        table.with_column(column_for(call, &table, &values)?.named(&name))?
    }

    /// Sorts by one column or an array of them. Ties keep their order, and missing values and NaN come last.
    /// ```rhai
    /// assert_eq(table(#{ a: [2, 3, 1] }).sort("a", #{ descending: true })["a"].to_array(), [3, 2, 1]);
    /// ```
    Method sort(_, table: Table, by: Vec<ColumnRef>; options: SortOptions) -> Table {
        table.sort(&by, &options.descending)?
    }

    /// The first or the last `n` rows; 10 if `n` is left out.
    /// ```rhai
    /// let t = table(#{ a: [1, 2, 3] });
    /// assert_eq([t.head(1)["a"][0], t.tail(1)["a"][0], t.head().height], [1, 3, 3]);
    /// ```
    Method head(_, table: Table, n: usize) -> Table { table.slice(0, n)? }
    Method head(_, table: Table) -> Table { table.slice(0, 10)? }
    Method tail(_, table: Table, n: usize) -> Table { table.slice(table.height().saturating_sub(n), n)? }
    Method tail(_, table: Table) -> Table { table.slice(table.height().saturating_sub(10), 10)? }

    /// The first row of each combination of values, in the given columns or in all.
    /// ```rhai
    /// let t = table(#{ a: [1, 1, 1], b: [1, 1, 2] });
    /// assert_eq([t.unique().height, t.unique("a").height], [2, 1]);
    /// ```
    Method unique(_, table: Table) -> Table { if table.width() == 0 { table } else { table.unique(every(&table))? } }
    Method unique(_, table: Table, columns: Vec<ColumnRef>) -> Table { table.unique(table.positions(&columns)?)? }

    /// The rows that have a value in the given columns, or in all.
    /// ```rhai
    /// let t = table(#{ a: [1, (), 3], b: [1, 2, ()] });
    /// assert_eq([t.drop_nulls().height, t.drop_nulls("a").height], [1, 2]);
    /// ```
    Method drop_nulls(_, table: Table) -> Table { table.drop_nulls(&every(&table))? }
    Method drop_nulls(_, table: Table, columns: Vec<ColumnRef>) -> Table { table.drop_nulls(&table.positions(&columns)?)? }

    /// Groups rows by one column or an array of them, in the order in which groups first appear.
    /// `count` gives each group's rows as `count`; `sum`, `mean`, `min`, `max` and `list` sum up
    /// columns under their own names; `head` keeps each group's first rows.
    /// ```rhai
    /// let groups = table(#{ cluster: [0, 0, 1], degree: [3, 2, 1] }).group_by("cluster");
    /// assert_eq(groups.count()["count"].to_array(), [2, 1]);
    /// assert_eq(groups.sum("degree")["degree"].to_array(), [5, 1]);
    /// assert_eq(groups.head(1)["degree"].to_array(), [3, 1]);
    /// ```
    Method group_by(_, table: Table, columns: Vec<ColumnRef>) -> Groups { table.group_by(table.positions(&columns)?)? }
    Method count(_, groups: Groups) -> Table { groups.count()? }
    Method sum(_, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(&groups, &columns, Summary::Sum)? }
    Method mean(_, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(&groups, &columns, Summary::Mean)? }
    Method min(_, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(&groups, &columns, Summary::Min)? }
    Method max(_, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(&groups, &columns, Summary::Max)? }
    Method list(_, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(&groups, &columns, Summary::List)? }
    Method head(_, groups: Groups, n: usize) -> Table { groups.head(n)? }

    /// Several summaries at once, by a map from columns to a summary or an array of them: `count`,
    /// `n_unique`, `sum`, `mean`, `median`, `std`, `min`, `max`, `first` or `list`. Each is called
    /// `COLUMN_SUMMARY`.
    /// ```rhai
    /// let t = table(#{ p: [1, 1], size: [20, 30] }).group_by("p").agg(#{ size: ["mean", "max"] });
    /// assert_eq([t.row(0).size_mean, t.row(0).size_max], [25.0, 30]);
    /// ```
    Method agg(_, groups: Groups, summaries: Map) -> Table {
        let mut wanted = Vec::new();
        for (name, summaries) in &summaries {
            let position = groups.table().position(&name.as_str().into())?;
            let summaries = list::<Summary>(summaries).map_err(|error| error.within(format_args!("the summary of {}", quoted(name))))?;
            wanted.extend(summaries.into_iter().map(|summary| (format!("{name}_{}", summary.word()), position, summary)));
        }
        groups.summarise(&wanted)?
    }

    /// Joins on one column or an array of them, in this table's order. Keys match as they are spelt,
    /// so the number 7 meets the name "7". A name in both tables gets `_right`.
    /// ```rhai
    /// let names = table(#{ id: [7], label: ["rock"] });
    /// assert_eq(table(#{ node: ["7", "8"] }).join(names, "node", #{ right_on: "id" })["label"].to_array(), ["rock"]);
    /// ```
    Method join(call, table: Table, other: Table, on: Vec<ColumnRef>; options: JoinOptions) -> Table {
        table.join(&other, [&on, options.right_on.as_ref().unwrap_or(&on)], options.how, call.monitor)?
    }

    /// The rows of all the tables, which must have the same columns.
    /// ```rhai
    /// assert_eq(concat([table(#{ a: [1] }), table(#{ a: [2.5] })])["a"].sum(), 3.5);
    /// ```
    Function concat(_, tables: Vec<Table>) -> Table { Table::concat(&tables)? }

    /// The table as text with up to `rows` rows, where `print` shows 30.
    /// ```rhai
    /// assert(table(#{ gene: ["MCM2"] }).to_text(1000).contains("MCM2"));
    /// ```
    Method to_text(_, table: Table, rows: usize) -> String { table.to_text(rows) }
}
