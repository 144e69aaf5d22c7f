//! The formats of gene sets and annotations. Each gives `set` and `node`, then its further columns.

use super::Request;
use super::cells::Cells;
use super::detect::tabs;
use super::header::{SAMPLE, words};
use super::input::Text;
use super::networks::too_few;
use super::options::SetOptions;
use crate::model::error::{Error, Result};
use crate::table::Table;
use crate::text::words::{listed, quoted};

/// `set`, a description, then the members.
pub(super) fn read_gmt(text: &Text, request: &Request<'_>) -> Result<Table> {
    let mut cells = Cells::of_pairs(["set", "node"])?;
    for (number, line) in text.content(&['#']) {
        request.monitor.check()?;
        let row = tabs(line);
        too_few(&row, 2, "GMT", number)?;
        row[2..]
            .iter()
            .filter(|node| !node.is_empty())
            .try_for_each(|node| cells.push(number, [row[0], node]))?;
    }
    cells.finish(request)
}

/// The set is the GO id and the node the symbol. A row qualified with NOT is no annotation.
pub(super) fn read_gaf(text: &Text, request: &Request<'_>) -> Result<Table> {
    let columns = [
        ("set", 4),
        ("node", 2),
        ("id", 1),
        ("database", 0),
        ("qualifier", 3),
        ("reference", 5),
        ("evidence", 6),
        ("aspect", 8),
        ("name", 9),
        ("synonyms", 10),
        ("type", 11),
        ("taxon", 12),
        ("date", 13),
        ("assigned_by", 14),
    ];
    let (mut cells, mut denied) = (Cells::of_pairs(columns.map(|column| column.0))?, 0);
    cells.name_columns = 3;
    for (number, line) in text.content(&['!', '#']) {
        request.monitor.check_at(number)?;
        let row = tabs(line);
        too_few(&row, 15, "GAF", number)?;
        if row[3]
            .split('|')
            .any(|qualifier| qualifier.trim().eq_ignore_ascii_case("not"))
        {
            denied += 1;
        } else {
            cells.push(number, columns.map(|column| row[column.1]))?;
        }
    }
    request.note_count(denied, "row", |rows| {
        format!("left out {rows} qualified with NOT")
    });
    cells.finish(request)
}

/// The positions of the sets and of the nodes in `table`.
pub(super) fn columns(
    table: &Table,
    options: &SetOptions,
    request: &Request<'_>,
) -> Result<[usize; 2]> {
    let names = table.columns();
    let choose = |given: &Option<_>, own: &str, hints: &[&str]| {
        let mut hinted = (0..names.len()).filter(|&i| {
            words(names[i])
                .iter()
                .any(|word| hints.contains(&word.as_str()))
        });
        let only = hinted.next().filter(|_| hinted.next().is_none());
        given
            .as_ref()
            .map_or(Ok(table.find(own).or(only)), |column| {
                table.position(column).map(Some)
            })
    };
    let set = choose(
        &options.set,
        "set",
        &[
            "set", "term", "go", "pathway", "module", "complex", "group", "category",
        ],
    )?;
    let node = choose(
        &options.node,
        "node",
        &["node", "gene", "protein", "symbol", "member"],
    )?;
    let is_go = |column: usize| {
        table
            .at(column)
            .slice(0, SAMPLE)
            .text()
            .is_ok_and(|text| text.iter().flatten().any(|cell| cell.starts_with("GO:")))
    };
    let pair = match (set, node, names.len()) {
        (Some(set), Some(node), _) if set != node => [set, node],
        (Some(set), _, 2) if options.node.is_none() => [set, 1 - set],
        (_, Some(node), 2) if options.set.is_none() => [1 - node, node],
        (None, None, 2) if is_go(1) => [1, 0],
        (None, None, 2) => [0, 1],
        _ => {
            let cause = format!(
                "cannot tell the sets and the nodes among the columns {}",
                listed(&names, 12)
            );
            return Err(table.blame(Error::argument(cause)).with_hint(
                "choose two with the options set and node, by header or by position from 0",
            ));
        }
    };
    if (options.set.is_none() || options.node.is_none())
        && pair.map(|column| names[column]) != ["set", "node"]
    {
        request.note(format_args!(
            "took {} as the sets and {} as the nodes",
            quoted(names[pair[0]]),
            quoted(names[pair[1]])
        ));
    }
    Ok(pair)
}
