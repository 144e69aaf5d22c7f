//! Tables and groups of rows.

use rhai::{Array, Dynamic, FnPtr, Map};

use crate::model::error::{Error, Result};
use crate::model::options::{Choice, options};
use crate::script::registry::{Call, Failure, functions};
use crate::script::values::cells::{Row, rows};
use crate::script::values::convert::{convert, list};
use crate::script::values::keys::keys;
use crate::script::values::tables::{column_of, table_of};
use crate::table::column::Column;
use crate::table::grouping::{Aggregate, Groups};
use crate::table::joining::JoinOptions;
use crate::table::reshaping::{ExplodeOptions, PivotOptions, TransposeOptions, UnpivotOptions};
use crate::table::sampling::SampleOptions;
use crate::table::summary::Summary;
use crate::table::{ColumnRef, Table};
use crate::text::words::quoted;

/// A column, an array, one value for every row, or what a function gives for each row.
fn column_for(call: &Call<'_>, table: &Table, values: &Dynamic) -> Result<Column, Failure> {
    if let Some(function) = values.read_lock::<FnPtr>() {
        return results_of(call, table, &function);
    }
    let column: Column = convert("the values", values)?;
    let is_constant = !(values.is_array() || values.is::<Column>());
    Ok(if is_constant {
        column.values.new_from_index(0, table.height()).into()
    } else {
        column
    })
}

/// What `function` gives for each row.
fn results_of(call: &Call<'_>, table: &Table, function: &FnPtr) -> Result<Column, Failure> {
    let cells = rows(table.clone())
        .map(|row| function.call_within_context::<Dynamic>(call.context, (row,)));
    let cells = cells.collect::<Result<Array, _>>()?;
    if !cells.is_empty() && cells.iter().all(Dynamic::is_unit) {
        call.host.warn_in_closure(|| {
            "the closure gave nothing for every row; a string's replace and trim change it in place \
             and give nothing, so use the column's own, as in t[\"id\"].replace(\"old\", \"new\")"
                .to_owned()
        });
    }
    Ok(column_of("", &cells).map_err(|error| error.within("the function's results"))?)
}

fn every(table: &Table) -> Vec<usize> {
    (0..table.width()).collect()
}

fn group_by(call: &Call<'_>, table: &Table, columns: &[ColumnRef]) -> Result<Groups> {
    table
        .group_by(table.positions(columns)?)?
        .checked(call.monitor)
}

/// One summary of each of `columns`, which keep their names.
fn summarise(
    call: &Call<'_>,
    groups: &Groups,
    columns: &[ColumnRef],
    summary: Summary,
) -> Result<Table> {
    let table = groups.table();
    let aggregate = |column| Aggregate {
        name: table.at(column).name().to_owned(),
        column,
        summary,
    };
    let wanted: Vec<_> = table
        .positions(columns)?
        .into_iter()
        .map(aggregate)
        .collect();
    groups.summarise(&wanted, call.monitor)
}

/// What a map from columns to summaries asks of `table`.
fn aggregates(table: &Table, summaries: &Map) -> Result<Vec<Aggregate>> {
    let mut wanted = Vec::new();
    for (name, summaries) in summaries {
        let column = table.position(&name.as_str().into())?;
        let summaries = list::<Summary>(summaries)
            .map_err(|error| error.within(format_args!("the summary of {}", quoted(name))))?;
        wanted.extend(summaries.into_iter().map(|summary| Aggregate {
            name: format!("{name}_{}", summary.word()),
            column,
            summary,
        }));
    }
    Ok(wanted)
}

/// Each column with its new name, from a map of old names to new, or from an array of all the new.
fn new_names(table: &Table, names: &Dynamic) -> Result<Vec<(ColumnRef, String)>> {
    if let Some(map) = names.read_lock::<Map>() {
        let pairs = map
            .iter()
            .map(|(old, new)| Ok((old.as_str().into(), convert("a new name", new)?)));
        return pairs.collect();
    }
    let names: Vec<String> = convert("`names`", names)?;
    if names.len() != table.width() {
        let cause = format!("got {} names for a table of {}", names.len(), table.shape());
        return Err(Error::argument(cause));
    }
    Ok((0..).map(ColumnRef::Position).zip(names).collect())
}

options! {
    /// Options of `Table.sort`.
    pub struct SortOptions {
        /// Whether the largest come first: one value, or an array with one for each column.
        descending: Vec<bool> = vec![false],
    }
}

keys! {
    SortOptions: descending;
    JoinOptions: how right_on max_cells;
    SampleOptions: with_replacement max_cells;
    ExplodeOptions: max_cells;
    PivotOptions: index values aggregate_function max_cells;
    UnpivotOptions: index variable_name value_name max_cells;
    TransposeOptions: column_names include_header header_name;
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
    Method select(_, table: Table, columns: Vec<ColumnRef>) -> Table { table.select(&columns)? }
    Method drop(_, table: Table, columns: Vec<ColumnRef>) -> Table {
        table.select(&table.other_positions(&table.positions(&columns)?))?
    }

    /// Renames one column; or several, by a map from old names to new; or all, by an array.
    /// ```rhai
    /// let t = table([[1, 2]]).rename(["a", "b"]).rename("a", "x").rename(#{ b: "y" });
    /// assert_eq(t.columns, ["x", "y"]);
    /// ```
    Method rename(_, table: Table, column: ColumnRef, name: String) -> Table { table.rename(&[(column, name)])? }
    Method rename(_, table: Table, names: Dynamic) -> Table { table.rename(&new_names(&table, &names)?)? }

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

    /// The rows from `offset`, which counts from 0, or from -1 at the end: `length` of them, or all
    /// that follow.
    /// ```rhai
    /// let t = table(#{ a: [1, 2, 3, 4] });
    /// assert_eq([t.slice(1, 2)["a"].to_array(), t.slice(-1)["a"].to_array()], [[2, 3], [4]]);
    /// ```
    Method slice(_, table: Table, offset: i64, length: usize) -> Table { table.window(offset, length)? }
    Method slice(_, table: Table, offset: i64) -> Table { table.window(offset, usize::MAX)? }

    /// All rows in a random order, or `n` of them drawn at random. The same `seed` always gives the
    /// same rows.
    /// ```rhai
    /// let t = table(#{ gene: ["a", "b", "c", "d"] });
    /// assert_eq([t.shuffle(1).sort("gene"), t.sample(2, 1)], [t, t.shuffle(1).head(2)]);
    /// assert_eq(t.sample(10, 1, #{ with_replacement: true }).height, 10);
    /// ```
    Method shuffle(_, table: Table, seed: i64) -> Table { table.shuffle(seed as u64)? }
    Method sample(_, table: Table, n: usize, seed: i64; options: SampleOptions) -> Table {
        table.sample(n, seed as u64, &options)?
    }

    /// The first row of each combination of values, in the given columns or in all.
    /// ```rhai
    /// let t = table(#{ a: [1, 1, 1], b: [1, 1, 2] });
    /// assert_eq([t.unique().height, t.unique("a").height], [2, 1]);
    /// ```
    Method unique(call, table: Table) -> Table {
        match table.width() {
            0 => table,
            _ => table.group_by(every(&table))?.checked(call.monitor)?.head(1)?,
        }
    }
    Method unique(call, table: Table, columns: Vec<ColumnRef>) -> Table { group_by(call, &table, &columns)?.head(1)? }

    /// The rows that have a value in the given columns, or in all.
    /// ```rhai
    /// let t = table(#{ a: [1, (), 3], b: [1, 2, ()] });
    /// assert_eq([t.drop_nulls().height, t.drop_nulls("a").height], [1, 2]);
    /// ```
    Method drop_nulls(_, table: Table) -> Table { table.drop_nulls(&every(&table))? }
    Method drop_nulls(_, table: Table, columns: Vec<ColumnRef>) -> Table { table.drop_nulls(&table.positions(&columns)?)? }

    /// Puts `value` in place of the missing values of every column that holds its like: a number in
    /// those of numbers, a string in those of text.
    /// ```rhai
    /// let t = table(#{ gene: ["a", ()], score: [(), 2] }).fill_null(0);
    /// assert_eq(t, table(#{ gene: ["a", ()], score: [0, 2] }));
    /// ```
    Method fill_null(_, table: Table, value: Column) -> Table { table.fill_null(&value)? }

    /// The usual statistics of each column, one to a row: `count`, `null_count`, `mean`, `std`, `min`,
    /// `25%`, `50%`, `75%` and `max`. Text has only the counts, `min` and `max`.
    /// ```rhai
    /// let about = table(#{ size: [2, 4, 9, ()] }).describe();
    /// assert_eq(about.filter(about["statistic"] == "mean")["size"][0], 5.0);
    /// ```
    Method describe(_, table: Table) -> Table { table.describe()? }

    /// Groups rows by one column or an array of them, in the order in which groups first appear.
    /// `count` gives each group's rows as `count`; `sum`, `mean`, `median`, `min`, `max` and `list` sum
    /// up columns under their own names; `head` keeps each group's first rows.
    /// ```rhai
    /// let groups = table(#{ cluster: [0, 0, 1], degree: [3, 2, 1] }).group_by("cluster");
    /// assert_eq(groups.count()["count"].to_array(), [2, 1]);
    /// assert_eq(groups.sum("degree")["degree"].to_array(), [5, 1]);
    /// assert_eq(groups.head(1)["degree"].to_array(), [3, 1]);
    /// ```
    Method group_by(call, table: Table, columns: Vec<ColumnRef>) -> Groups { group_by(call, &table, &columns)? }
    Method count(_, groups: Groups) -> Table { groups.count()? }
    Method sum(call, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(call, &groups, &columns, Summary::Sum)? }
    Method mean(call, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(call, &groups, &columns, Summary::Mean)? }
    Method median(call, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(call, &groups, &columns, Summary::Median)? }
    Method min(call, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(call, &groups, &columns, Summary::Min)? }
    Method max(call, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(call, &groups, &columns, Summary::Max)? }
    Method list(call, groups: Groups, columns: Vec<ColumnRef>) -> Table { summarise(call, &groups, &columns, Summary::List)? }
    Method head(_, groups: Groups, n: usize) -> Table { groups.head(n)? }

    /// Several summaries at once, by a map from columns to a summary or an array of them: `count`,
    /// `n_unique`, `sum`, `mean`, `median`, `std`, `min`, `max`, `first` or `list`. Each is called
    /// `COLUMN_SUMMARY`.
    /// ```rhai
    /// let t = table(#{ p: [1, 1], size: [20, 30] }).group_by("p").agg(#{ size: ["mean", "max"] });
    /// assert_eq([t.row(0).size_mean, t.row(0).size_max], [25.0, 30]);
    /// ```
    Method agg(call, groups: Groups, summaries: Map) -> Table {
        groups.summarise(&aggregates(groups.table(), &summaries)?, call.monitor)?
    }

    /// Joins on one column or an array of them, in this table's order. Keys match as they are spelt,
    /// so the number 7 meets the name "7", and the id 1.10 does not meet 1.1; but 7 meets the number
    /// 7.0. A missing key matches nothing. A header that both tables have gets `_right`.
    /// ```rhai
    /// let nodes = table(#{ node: ["7", "8"] });
    /// let names = table(#{ id: [7, 9], label: ["rock", "jazz"] });
    /// assert_eq(nodes.join(names, "node", #{ right_on: "id" })["label"], ["rock"]);
    /// assert_eq(nodes.join(names, "node", #{ right_on: "id", how: "full" })["node"], ["7", "8", "9"]);
    /// ```
    Method join(call, table: Table, other: Table, on: Vec<ColumnRef>; options: JoinOptions) -> Table {
        table.join(&other, &on, &options, call.monitor)?
    }

    /// One row for each item of a column of lists, with the other cells repeated. The lists of several
    /// columns go side by side. An empty list keeps its row, with a missing value.
    /// ```rhai
    /// let t = table(#{ term: ["repair"], genes: ["BRCA1;RAD51"] });
    /// let long = t.with_column("genes", t["genes"].split(";")).explode("genes");
    /// assert_eq(long, table(#{ term: ["repair", "repair"], genes: ["BRCA1", "RAD51"] }));
    /// ```
    Method explode(_, table: Table, columns: Vec<ColumnRef>; options: ExplodeOptions) -> Table {
        table.explode(&table.positions(&columns)?, &options)?
    }

    /// From long to wide: a column for each value of the column `on`, and a row for each value of the
    /// index, both in the order in which they first appear. A cell that gets no value is missing, or 0
    /// if it is a count or a sum.
    /// ```rhai
    /// let long = table(#{ gene: ["a", "a", "b"], tissue: ["gut", "skin", "gut"], level: [1, 2, 3] });
    /// let wide = long.pivot("tissue", #{ index: "gene", values: "level" });
    /// assert_eq(wide, table(#{ gene: ["a", "b"], gut: [1, 3], skin: [2, ()] }));
    /// ```
    Method pivot(call, table: Table, on: ColumnRef; options: PivotOptions) -> Table {
        table.pivot(table.position(&on)?, &options, call.monitor)?
    }

    /// From wide to long: a row for each cell of the columns `on`, or of all but the index. It has the
    /// index, the cell's header and its value.
    /// ```rhai
    /// let long = table(#{ gene: ["a", "b"], gut: [1, 3], skin: [2, 4] }).unpivot(#{ index: "gene" });
    /// assert_eq([long.columns, long["value"].to_array()], [["gene", "variable", "value"], [1, 3, 2, 4]]);
    /// ```
    Method unpivot(_, table: Table; options: UnpivotOptions) -> Table { table.unpivot(None, &options)? }
    Method unpivot(_, table: Table, on: Vec<ColumnRef>; options: UnpivotOptions) -> Table { table.unpivot(Some(&on), &options)? }

    /// Turns rows into columns. They hold numbers if all the old columns did, and else text.
    /// ```rhai
    /// let t = table([["s1", 1, 2], ["s2", 3, 4]], ["sample", "MCM2", "CDC6"]);
    /// let genes = t.transpose(#{ column_names: "sample", include_header: true, header_name: "gene" });
    /// assert_eq(genes, table(#{ gene: ["MCM2", "CDC6"], s1: [1, 2], s2: [3, 4] }));
    /// ```
    Method transpose(call, table: Table; options: TransposeOptions) -> Table { table.transpose(&options, call.monitor)? }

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
