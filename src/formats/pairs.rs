//! Two columns of a table as pairs of names, as maps and sets have them.

use std::borrow::Cow;

use super::input::request::Request;
use crate::model::error::{Error, Result};
use crate::table::Table;
use crate::table::column::Column;
use crate::table::judge::lists::ListMark;
use crate::text::syntax::setting;
use crate::text::words::{grouped, quoted};

/// A group stands for all pairs of its genes, which a small file can make very many.
const MOST_PAIRS: usize = 50_000_000;

/// What tools write where there is no name.
const NO_NAME: [&str; 3] = ["-", "*", "---"];

pub(super) fn check_count(pairs: usize) -> Result<()> {
    if pairs > MOST_PAIRS {
        let cause = format!("the groups hold more than {} pairs", grouped(MOST_PAIRS));
        return Err(Error::limit(cause).with_hint("leave the largest groups out of the file"));
    }
    Ok(())
}

/// `table` with the columns at `pair` first and as text. Where they may hold `lists`, each pair of
/// names gets a row. Rows that lack a name are left out.
pub(super) fn first(
    table: &Table,
    pair: [usize; 2],
    lists: [bool; 2],
    request: &Request<'_>,
) -> Result<Table> {
    let mut columns = Vec::new();
    for position in pair {
        let column = table.at(position);
        let has_integers = pair.iter().any(|&end| table.at(end).dtype().is_integer());
        let ids = table.whole_ids(position);
        columns.push(match ids.filter(|ids| has_integers || ids.has_nulls()) {
            Some(ids) => Column::from(ids).named(column.name()),
            None => column.to_names(request.monitor)?,
        });
    }
    let names = [columns[0].text()?, columns[1].text()?];
    let others = (0..table.width()).filter(|position| !pair.contains(position));
    columns.extend(others.map(|position| table.at(position)));
    let table = table.with_columns(columns)?;

    let marks =
        [0, 1].map(|side| lists[side].then(|| ListMark::of(names[side].iter().flatten()))?);
    let is_name = |cell: Option<&str>| cell.is_some_and(|cell| !NO_NAME.contains(&cell));
    if marks == [None, None] && names.iter().all(|cells| cells.iter().all(is_name)) {
        return Ok(table);
    }
    let mut rows = Vec::new();
    let mut pairs = [Vec::new(), Vec::new()];
    let mut nameless = 0;
    for (row, cells) in names[0].iter().zip(names[1].iter()).enumerate() {
        request.monitor.check_at(row)?;
        let cells = [cells.0, cells.1].map(|cell| cell.filter(|_| is_name(cell)));
        let [Some(first), Some(second)] = cells else {
            nameless += 1;
            continue;
        };
        let [firsts, seconds] = [(first, marks[0]), (second, marks[1])].map(|(cell, mark)| {
            mark.map_or_else(|| vec![Cow::from(cell)], |mark| mark.split(cell))
        });
        nameless += usize::from(firsts.is_empty() || seconds.is_empty());
        check_count(rows.len() + firsts.len() * seconds.len())?;
        for first in firsts {
            rows.extend(seconds.iter().map(|_| row));
            pairs[0].extend(seconds.iter().map(|_| first.clone()));
            pairs[1].extend(seconds.iter().cloned());
        }
    }
    if rows.is_empty() && nameless > 0 {
        let [first, second] = [0, 1].map(|side| quoted(table.columns()[side]));
        request.warn(format_args!(
            "no row has a name in both {first} and {second}"
        ));
    }
    request.note_count(nameless, "row", |rows| {
        format!("left out {rows} with a missing name")
    });
    let mut columns = Vec::new();
    for ((header, mark), cells) in table.columns().into_iter().zip(marks).zip(pairs) {
        if mark.is_some() {
            request.note(format_args!(
                "split the lists in column {} ({} keeps them whole)",
                quoted(header),
                setting("lists", false)
            ));
        }
        columns.push(Column::of_texts::<Cow<'_, str>>(header, cells));
    }
    let table = table.take_rows(rows)?;
    columns.extend(table.all_columns().into_iter().skip(2));
    table.with_columns(columns)
}
