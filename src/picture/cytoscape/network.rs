//! All clusters as one network, in GraphML and in SIF with a table of nodes.

use std::path::Path;

use crate::cluster::around::is_seed;
use crate::cluster::clustering::{Cluster, Clustering};
use crate::formats::networks::writing::{Network, Part};
use crate::formats::options::WriteOptions;
use crate::formats::output::{Staged, stage};
use crate::model::error::Result;
use crate::model::graph::Link;
use crate::model::monitor::Monitor;
use crate::table::column::Column;

/// Takes each cluster's links with their counts, the x and y of each node of the hypergraph, and
/// `more` columns with a row for each member, in the order of the nodes.
pub(super) fn of_clustering<'a>(
    found: &'a Clustering,
    counts: &[Vec<(Link, u32)>],
    positions: &[[f64; 2]],
    more: Vec<Column>,
) -> Result<Network<'a>> {
    let hypergraph = found.hypergraph();
    // The clusters of which each node is a member, the best first.
    let mut homes: Vec<Vec<&Cluster>> = vec![Vec::new(); hypergraph.num_nodes()];
    for cluster in found.list() {
        cluster
            .nodes()
            .for_each(|node| homes[node as usize].push(cluster));
    }
    let all = hypergraph.node_set();
    let nodes: Vec<u32> = all
        .ids()
        .filter(|&node| !homes[node as usize].is_empty())
        .collect();
    homes.retain(|homes| !homes.is_empty());
    let id_list = |homes: &Vec<&Cluster>| {
        let ids = homes.iter().map(|cluster| cluster.id);
        ids.collect::<serde_json::Value>().to_string()
    };
    let coordinates = |axis: usize| {
        nodes
            .iter()
            .map(move |&node| positions[node as usize][axis])
    };
    let mut columns = vec![
        Column::of_counts("cluster", homes.iter().map(|homes| homes[0].id)),
        Column::of_texts("clusters", homes.iter().map(id_list)),
        Column::of_floats("score", homes.iter().map(|homes| homes[0].score)),
        Column::of_floats("x", coordinates(0)),
        Column::of_floats("y", coordinates(1)),
    ];
    let flags = |seeds| Column::of_flags("seed", nodes.iter().map(|&node| is_seed(seeds, node)));
    columns.extend(found.seeds().map(flags).into_iter().chain(more));
    let nodes = Part {
        items: nodes,
        columns,
    };

    let clusters = found.list().iter().zip(counts);
    let ids = clusters.flat_map(|(cluster, links)| std::iter::repeat_n(cluster.id, links.len()));
    let rows = counts.iter().flatten();
    let links = Part {
        items: rows.clone().map(|&(link, _)| link).collect(),
        columns: vec![
            Column::of_counts("cluster", ids),
            Column::of_counts("count", rows.map(|&(_, count)| count as usize)),
        ],
    };
    Network::new(all, &hypergraph.origin().layers, nodes, links, |node| {
        found.label(node)
    })
}

/// Stages `clusters.graphml`, and `clusters.sif` with `nodes.tsv`, in `folder`.
pub(super) fn stage_all(
    network: &Network<'_>,
    folder: &Path,
    monitor: &Monitor,
) -> Result<Vec<Staged>> {
    Ok(vec![
        stage(&folder.join("clusters.graphml"), monitor, |out| {
            network.write_graphml(out)
        })?,
        stage(&folder.join("clusters.sif"), monitor, |out| {
            network.write_sif(out)
        })?,
        network
            .node_table
            .stage(&folder.join("nodes.tsv"), &WriteOptions::default(), monitor)?,
    ])
}
