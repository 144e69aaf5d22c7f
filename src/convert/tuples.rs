//! Turns the rows of a table into hyperedges.

use std::ops::Range;

use polars::prelude::StringChunked;

use super::graphs::name_in;
use crate::builders::tuples::{Cells, Rows};
use crate::builders::{DEFAULT_MAX_EDGES, check_count};
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::table::{ColumnRef, Table};
use crate::text::words::quoted;

options! {
    /// Options of [`tuples`].
    pub struct TupleOptions {
        /// The column of weights. Default: none.
        weight: Option<ColumnRef> = None,
        /// The columns that are sources, which makes the hyperedges directed. Default: none.
        sources: Option<Vec<ColumnRef>> = None,
        /// Refuse to build more hyperedges than this.
        max_edges: usize = DEFAULT_MAX_EDGES,
    }
}

/// One hyperedge for each row, of its cells in `columns`; each column is a kind of node.
///
/// Rows with a missing name are left out, with a note.
pub fn tuples(
    table: &Table,
    columns: &[ColumnRef],
    options: &TupleOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    let mut positions = table.positions(columns)?;
    check_columns(table, &positions)?;
    let sources = match &options.sources {
        Some(sources) => Some(sources_first(&mut positions, &table.positions(sources)?)?),
        None => None,
    };
    check_count(table.height(), options.max_edges, "filter the table first")?;
    let weights = match &options.weight {
        Some(weight) => Some(table.weights(table.position(weight)?)?),
        None => None,
    };
    let mut kinds = Vec::new();
    let mut names = Vec::new();
    for position in positions {
        kinds.push(table.columns()[position].to_owned());
        names.push(table.names(position, monitor)?);
    }
    let rows = Rows {
        kinds,
        sources,
        weights,
        height: table.height(),
    };
    rows.build(&NameColumns(names), monitor)
}

fn check_columns(table: &Table, positions: &[usize]) -> Result<()> {
    if positions.is_empty() {
        return Err(Error::argument("tuples needs at least one column"));
    }
    for (i, position) in positions.iter().enumerate() {
        if positions[..i].contains(position) {
            let name = quoted(table.columns()[*position]);
            return Err(Error::argument(format!("column {name} is given twice")));
        }
    }
    Ok(())
}

/// Moves the `sources` to the front of `positions`, and counts them.
fn sources_first(positions: &mut [usize], sources: &[usize]) -> Result<usize> {
    positions.sort_by_key(|position| !sources.contains(position));
    let count = positions.partition_point(|position| sources.contains(position));
    let are_given = sources.iter().all(|source| positions.contains(source));
    if !are_given || count == 0 || count == positions.len() {
        let cause = "sources must be some of the tuple's columns, but not all";
        return Err(Error::argument(cause));
    }
    Ok(count)
}

struct NameColumns(Vec<StringChunked>);

impl Cells for NameColumns {
    fn visit(&self, column: usize, rows: Range<usize>, mut each: impl FnMut(Option<&str>)) {
        let cells = self.0[column].slice(rows.start as i64, rows.len());
        for chunk in cells.downcast_iter() {
            for cell in chunk {
                each(name_in(cell));
            }
        }
    }
}
