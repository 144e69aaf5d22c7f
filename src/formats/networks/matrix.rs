//! Adjacency matrices. A cell that is neither empty nor zero is a link from its row to its column.

use foldhash::HashMap;

use super::document::Document;
use crate::formats::input::layout::line_of;
use crate::formats::input::request::Request;
use crate::model::error::{Error, Result};
use crate::model::memory::check_memory;
use crate::table::Table;
use crate::table::column::Column;
use crate::table::judge::cells::is_whole;
use crate::table::judge::header::is_same_label;

/// A cell that is a link.
pub(crate) struct Entry {
    pub row: usize,
    pub column: usize,
    pub value: f64,
    pub line: usize,
}

/// What a link takes at the least until it is a row of a table.
const BYTES_PER_LINK: usize = 150;

fn check_room(links: usize) -> Result<()> {
    let narrow = "set the weak links to 0 first, or make the network with correlation_graph";
    check_memory("the links of this matrix", links, BYTES_PER_LINK, narrow)
}

/// The nodes of a matrix, in the order of its rows and of its columns.
pub(super) enum Labels {
    /// Rows and columns are the same nodes.
    Square(Vec<String>),
    /// They are nodes of two kinds.
    Rectangular([Vec<String>; 2]),
}

/// The table of a matrix's links.
///
/// They are undirected if the matrix is symmetric or has only one triangle, and weighted unless all
/// are 1. The diagonal is left out.
pub(super) fn table_of(
    mut entries: Vec<Entry>,
    labels: Labels,
    request: &Request<'_>,
) -> Result<Table> {
    let mut document = Document::default();
    let mut is_directed = false;
    let (names, kinds) = match labels {
        Labels::Square(names) => {
            entries.retain(|entry| entry.row != entry.column);
            is_directed = settle_direction(&mut entries, request);
            (vec![names], &[None][..])
        }
        Labels::Rectangular(names) => (names.into(), &[Some("row"), Some("column")][..]),
    };
    check_room(entries.len())?;
    let id = |side: usize, position: usize| format!("{} {position}", side.min(names.len() - 1));
    for (side, names) in names.iter().enumerate() {
        for (position, name) in names.iter().enumerate() {
            let node = document.node(&id(side, position), 0);
            node.own_name = Some(name.clone());
            node.kind = kinds[side].map(str::to_owned);
        }
    }
    let is_weighted = entries.iter().any(|entry| entry.value != 1.0);
    for entry in entries {
        request.monitor.check()?;
        let link = document.link(
            [&id(0, entry.row), &id(1, entry.column)],
            is_directed,
            entry.line,
        );
        if is_weighted {
            document.set(link, "weight", zmij::Buffer::new().format(entry.value));
        }
    }
    document.finish(request)
}

/// Says whether the links are directed. Of a symmetric matrix it keeps one triangle.
fn settle_direction(entries: &mut Vec<Entry>, request: &Request<'_>) -> bool {
    let is_upper = |entry: &Entry| entry.row < entry.column;
    if request.wants_directions {
        return true;
    } else if entries.iter().all(is_upper) || !entries.iter().any(is_upper) {
        return false;
    }
    let place = |entry: &Entry| ([entry.row, entry.column], entry.value);
    let values: HashMap<_, _> = entries.iter().map(place).collect();
    // Programs work out the two halves apart, so their last digits may differ.
    let is_mirrored = |entry: &Entry| {
        let mirror = values.get(&[entry.column, entry.row]);
        mirror.is_some_and(|mirror| (mirror - entry.value).abs() <= 1e-6 * mirror.abs())
    };
    let is_symmetric = entries.iter().all(is_mirrored);
    match is_symmetric {
        true => entries.retain(is_upper),
        false => request.note("the matrix is not symmetric, so links go from rows to columns"),
    }
    !is_symmetric
}

/// For each column after the first, the row that has its label, if the table is such a square.
fn rows_of_columns(table: &Table) -> Option<Vec<usize>> {
    if table.width() != table.height() + 1 || table.height() < 2 {
        return None;
    }
    let labels = table.at(0).text().ok()?;
    let rows: HashMap<&str, usize> = labels.iter().flatten().zip(0..).collect();
    let row = |(position, header): (usize, &&str)| {
        let is_in_place = is_same_label(header, labels.get(position)?);
        rows.get(header)
            .copied()
            .or(is_in_place.then_some(position))
    };
    let headers = table.columns();
    let found: Option<Vec<usize>> = headers[1..].iter().enumerate().map(row).collect();
    found.filter(|_| rows.len() == table.height())
}

fn is_numbers(column: &Column) -> bool {
    column.is_numeric() || column.dtype().is_bool() || column.is_blank()
}

pub(crate) fn is_labelled(table: &Table, _: &Request<'_>) -> bool {
    rows_of_columns(table).is_some() && table.all_columns()[1..].iter().all(is_numbers)
}

/// Rows and columns without labels are called by their positions from 0.
pub(crate) fn links(table: &Table, request: &Request<'_>) -> Result<Table> {
    if table.width() == 0 {
        return Err(Error::data("the file holds no matrix"));
    }
    let headers = table.columns();
    let square = rows_of_columns(table);
    let has_row_labels = square.is_some() || headers[0] == "index" || !is_numbers(&table.at(0));
    let first = usize::from(has_row_labels);
    let is_made_up = |header: &&str| header.strip_prefix("column_").is_some_and(is_whole);
    let has_column_labels = !headers.iter().all(is_made_up);

    let mut entries = Vec::new();
    for (column, cells) in table.all_columns()[first..].iter().enumerate() {
        request.monitor.check()?;
        // Half of them may be the mirror images of the others.
        check_room(entries.len() / 2)?;
        let column = square.as_ref().map_or(column, |rows| rows[column]);
        for (row, value) in cells.floats()?.iter().enumerate() {
            if let Some(value) = value.filter(|&value| value != 0.0 && !value.is_nan()) {
                let line = line_of(table, row);
                entries.push(Entry {
                    row,
                    column,
                    value,
                    line,
                });
            }
        }
    }
    entries.sort_by_key(|entry| entry.row);

    let numbered = |count: usize| (0..count).map(|position| position.to_string()).collect();
    let columns: Vec<String> = match has_column_labels {
        true => headers[first..]
            .iter()
            .map(|header| header.to_string())
            .collect(),
        false => numbered(table.width() - first),
    };
    let rows: Vec<String> = match has_row_labels {
        true => (table.at(0).text()?.iter())
            .map(|cell| cell.unwrap_or("").to_owned())
            .collect(),
        false => numbered(table.height()),
    };
    let is_square = rows.len() == columns.len();
    let labels = match (has_row_labels, has_column_labels) {
        _ if square.is_some() => Labels::Square(rows),
        (_, false) if is_square => Labels::Square(rows),
        (false, true) if is_square => Labels::Square(columns),
        _ => Labels::Rectangular([rows, columns]),
    };
    table_of(entries, labels, request)
}
