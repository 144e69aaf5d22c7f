//! Turns the rows of a table into hyperedges.

use polars::prelude::StringChunked;

use super::graphs::name_in;
use crate::builders::tuples::TupleBuilder;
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
    if positions.is_empty() {
        return Err(Error::argument("tuples needs at least one column"));
    }
    if let Some(i) = (0..positions.len()).find(|&i| positions[..i].contains(&positions[i])) {
        return Err(Error::argument(format!(
            "column {} is given twice",
            quoted(table.columns()[positions[i]])
        )));
    }
    let sources = options
        .sources
        .as_ref()
        .map(|sources| table.positions(sources))
        .transpose()?;
    if let Some(sources) = &sources {
        positions.sort_by_key(|position| !sources.contains(position));
        let are_given = sources.iter().all(|source| positions.contains(source));
        if sources.is_empty()
            || !are_given
            || positions.iter().all(|position| sources.contains(position))
        {
            return Err(Error::argument(
                "sources must be some of the tuple's columns, but not all",
            ));
        }
    }
    check_count(table.height(), options.max_edges, "filter the table first")?;
    let weights = options
        .weight
        .as_ref()
        .map(|weight| table.weights(table.position(weight)?))
        .transpose()?;
    let cells = positions
        .iter()
        .map(|&position| table.names(position, monitor))
        .collect::<Result<Vec<_>>>()?;
    let kinds = positions
        .iter()
        .map(|&position| table.columns()[position].to_owned())
        .collect();
    let sources = sources.map(|sources| {
        positions
            .iter()
            .filter(|position| sources.contains(position))
            .count()
    });

    let _task = monitor.begin("reading tuples", table.height());
    let mut builder = TupleBuilder::new(kinds, sources);
    let mut cells: Vec<_> = cells.iter().map(StringChunked::iter).collect();
    let (mut names, mut incomplete) = (Vec::new(), 0);
    for row in 0..table.height() {
        monitor.check_at(row)?;
        names.clear();
        names.extend(cells.iter_mut().filter_map(|cells| name_in(cells.next()?)));
        if names.len() == positions.len() {
            builder.push(&names, weights.as_ref().map_or(1.0, |weights| weights[row]))?;
        } else {
            incomplete += 1;
        }
    }
    monitor.note_count(incomplete, "row", |rows| {
        format!("tuples: left out {rows} with a missing name")
    });
    builder.finish()
}
