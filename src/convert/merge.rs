//! Puts the result tables of shards together again.

use crate::cluster::clustering::{Clustering, rank};
use crate::cluster::options::at_least_one;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::table::column::Column;
use crate::table::{ColumnRef, Table};
use crate::text::words::listed;

/// The result tables of one run. `clusters` and `nodes` are needed to number the clusters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ResultTables {
    /// As [`Clustering::clusters`](crate::Clustering::clusters) gives it.
    pub clusters: Table,
    /// As [`Clustering::nodes`](crate::Clustering::nodes) gives it.
    pub nodes: Table,
    /// As [`Clustering::edges`](crate::Clustering::edges) gives it.
    pub edges: Option<Table>,
    /// As [`Clustering::links`](crate::Clustering::links) gives it.
    pub links: Option<Table>,
    /// The number of hyperedges in all shards together, or 0 if that is not known.
    total: usize,
}

impl ResultTables {
    /// The two tables that are needed; set `edges` and `links` to have those merged too.
    pub fn new(clusters: Table, nodes: Table) -> Self {
        Self {
            clusters,
            nodes,
            edges: None,
            links: None,
            total: 0,
        }
    }

    /// All four tables of a shard's clustering.
    pub fn of(found: &Clustering, monitor: &Monitor) -> Result<Self> {
        let (edges, links) = (Some(found.edges()?), Some(found.links(monitor)?));
        let total = found.hypergraph().num_edges_of_whole();
        Ok(Self {
            clusters: found.clusters()?,
            nodes: found.nodes()?,
            edges,
            links,
            total,
        })
    }
}

options! {
    /// Options of [`merge_shards`].
    pub struct MergeOptions {
        /// Keep only this many of the best clusters; give the value that the shards had. Default: all.
        top: Option<usize> = None,
    }
}

fn integers(table: &Table, name: &str) -> Result<Vec<Option<usize>>> {
    Ok(table
        .column(&name.into())?
        .floats()?
        .iter()
        .map(|cell| cell.map(|value| value as usize))
        .collect())
}

/// Renumbers the tables of all [shards](crate::Hypergraph::shard), in any order, into exactly those
/// that one run on the whole hypergraph gives.
///
/// Fails if the tables of a shard do not belong together, or if a shard is given twice. A missing
/// shard always shows in those made by [`ResultTables::of`], and in others if it leaves a gap in
/// the numbers of the `edges`.
pub fn merge_shards(shards: &[ResultTables], options: &MergeOptions) -> Result<ResultTables> {
    at_least_one("top", options.top.unwrap_or(1))?;
    if shards.is_empty() {
        return Err(Error::argument("there are no shards to merge"));
    }
    let starts: Vec<usize> = (0..=shards.len())
        .map(|end| {
            shards[..end]
                .iter()
                .map(|shard| shard.clusters.height())
                .sum()
        })
        .collect();
    // One table of all shards, and each row's cluster in a numbering that runs through them all.
    let stack =
        |pick: fn(&ResultTables) -> Option<&Table>| -> Result<Option<(Table, Vec<Option<usize>>)>> {
            let tables: Vec<Table> = shards.iter().filter_map(pick).cloned().collect();
            if tables.is_empty() {
                return Ok(None);
            } else if tables.len() < shards.len() {
                return Err(Error::argument("every shard must have the same tables"));
            }
            let mut ids = Vec::new();
            for (table, range) in tables.iter().zip(starts.windows(2)) {
                for (row, id) in integers(table, "cluster")?.into_iter().enumerate() {
                    if id.is_some_and(|id| id >= range[1] - range[0]) {
                        return Err(table.blame_row(
                            row,
                            Error::data("this cluster is not in its shard's clusters table"),
                        ));
                    }
                    ids.push(id.map(|id| range[0] + id));
                }
            }
            Ok(Some((Table::concat(&tables)?, ids)))
        };
    let (Some(clusters), Some(nodes)) = (
        stack(|shard| Some(&shard.clusters))?,
        stack(|shard| Some(&shard.nodes))?,
    ) else {
        return Err(Error::argument("there are no shards to merge"));
    };
    let numbers = renumbering(&clusters, &nodes, options.top.unwrap_or(usize::MAX))?;
    let renumber = |(table, ids): (Table, Vec<Option<usize>>)| {
        table.with_column(Column::of_integers(
            "cluster",
            ids.iter().map(|&id| numbers[id?]),
        ))
    };
    let by_cluster = |stacked| {
        let table = renumber(stacked)?;
        table
            .drop_nulls(&[table.position(&"cluster".into())?])?
            .sort(&["cluster".into()], &[false])
    };
    let total = shards.iter().map(|shard| shard.total).max().unwrap_or(0);
    let edges = stack(|shard| shard.edges.as_ref())?;
    let edges = edges
        .map(|stacked| by_edge(&renumber(stacked)?, total))
        .transpose()?;
    let links = stack(|shard| shard.links.as_ref())?
        .map(by_cluster)
        .transpose()?;
    Ok(ResultTables {
        clusters: by_cluster(clusters)?,
        nodes: by_cluster(nodes)?,
        edges,
        links,
        total,
    })
}

fn by_edge(edges: &Table, total: usize) -> Result<Table> {
    let sorted = edges.sort(&["edge".into()], &[false])?;
    let missing = |edge| Error::data(format!("no shard has hyperedge {edge}, so one is missing"));
    match integers(&sorted, "edge")?
        .into_iter()
        .enumerate()
        .find(|&(row, edge)| edge != Some(row))
    {
        Some((row, Some(edge))) if edge > row => Err(missing(row)),
        Some((row, _)) => Err(Error::data(format!(
            "two shards have hyperedge {}",
            row.saturating_sub(1)
        ))),
        None if sorted.height() < total => Err(missing(sorted.height())),
        None => Ok(sorted),
    }
}

/// The final number of each cluster, unless it falls outside the `top`.
fn renumbering(
    clusters: &(Table, Vec<Option<usize>>),
    nodes: &(Table, Vec<Option<usize>>),
    top: usize,
) -> Result<Vec<Option<i64>>> {
    let total = clusters.0.height();
    if clusters
        .1
        .iter()
        .enumerate()
        .any(|(row, &id)| id != Some(row))
    {
        return Err(
            Error::data("a shard's clusters table is not numbered from 0 in order")
                .with_hint("merge the tables as they were written"),
        );
    }
    let scores: Vec<f64> = clusters
        .0
        .column(&"score".into())?
        .floats()?
        .iter()
        .map(|score| score.unwrap_or(0.0))
        .collect();
    let sizes = integers(&clusters.0, "edges")?;
    let text = |name: &str| nodes.0.column(&ColumnRef::from(name))?.text();
    let (names, kinds, roles) = (text("node")?, text("kind")?, text("role")?);
    let mut members = vec![Vec::new(); total];
    for (id, member) in nodes
        .1
        .iter()
        .zip(names.iter().zip(kinds.iter()).zip(roles.iter()))
    {
        id.iter().for_each(|&id| members[id].push(member));
    }
    members
        .iter_mut()
        .for_each(|members| members.sort_unstable());
    let key = |id: usize| (scores[id], sizes[id].unwrap_or(0), members[id].iter());
    let mut order: Vec<usize> = (0..total).collect();
    order.sort_by(|&a, &b| rank(key(a), key(b)));
    if let Some(pair) = order
        .windows(2)
        .find(|pair| rank(key(pair[0]), key(pair[1])).is_eq())
    {
        let names = listed(members[pair[0]].iter().filter_map(|member| member.0.0), 3);
        return Err(
            Error::data(format!("two shards have the cluster of {names}"))
                .with_hint("give each shard once"),
        );
    }
    let mut numbers = vec![None; total];
    order
        .into_iter()
        .take(top)
        .zip(0..)
        .for_each(|(id, number)| numbers[id] = Some(number));
    Ok(numbers)
}
