//! The clusters: their figures, their hyperedges, and the nodes' labels and communities.
//!
//! Figures are stored and not computed again, so a later change to a method cannot alter a saved
//! result. A cluster's members follow from its hyperedges.

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::archive::{Reader, Writer, damaged, ensure, numbers};
use crate::cluster::clustering::{Cluster, Clustering, Contents, Division, Member, members};
use crate::cluster::search::Search;
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::nodes::NONE;
use crate::table::column::Column;

/// The table that users know, which the reader takes the figures from.
const CLUSTERS: &str = "clusters";
/// The cluster of each hyperedge.
const EDGES: &str = "assignment/edges";
/// The community of each node.
const NODES: &str = "assignment/nodes";
const LABELS: &str = "labels";

#[derive(Serialize, Deserialize)]
pub(super) struct ClusteringEntry {
    search: Search,
    labelled: bool,
    communities: Option<CommunitiesEntry>,
}

#[derive(Serialize, Deserialize)]
struct CommunitiesEntry {
    modularity: f64,
    resolution: f64,
}

pub(super) fn write(found: &Clustering, archive: &mut Writer<'_>) -> Result<ClusteringEntry> {
    let contents = found.contents();
    archive.table(CLUSTERS, &found.clusters()?)?;
    archive.columns(EDGES, vec![numbers("cluster", found.edge_homes())])?;
    if let Some(division) = &contents.division {
        let homes = division.homes.iter().copied();
        archive.columns(NODES, vec![numbers("cluster", homes)])?;
    }
    if let Some(labels) = &contents.labels {
        let labels = Column::of_optional_texts("label", labels.iter().map(Option::as_ref));
        archive.columns(LABELS, vec![labels])?;
    }
    Ok(ClusteringEntry {
        search: contents.search.clone(),
        labelled: contents.labels.is_some(),
        communities: contents.division.as_ref().map(|division| CommunitiesEntry {
            modularity: division.modularity,
            resolution: division.resolution,
        }),
    })
}

/// All of the clustering but its inputs.
pub(super) fn read(
    entry: ClusteringEntry,
    hypergraph: Hypergraph,
    archive: &mut Reader<'_>,
) -> Result<Contents> {
    let is_division = matches!(entry.search, Search::Communities(_));
    ensure(
        is_division == entry.communities.is_some(),
        "the communities do not fit the method",
    )?;
    // No method makes more clusters than there are hyperedges or nodes.
    let most_clusters = hypergraph.num_edges().max(hypergraph.num_nodes());
    let mut clusters = read_figures(most_clusters, archive)?;

    let table = archive.table(EDGES)?;
    table.check_height(hypergraph.num_edges(), "hyperedge")?;
    let edges = group(
        &table.optional_numbers("cluster", most_clusters)?,
        &clusters,
    )?;
    let can_join = |&edge: &u32| {
        let [sources, targets] = hypergraph.sides(edge as usize).map(<[u32]>::len);
        match is_division {
            true => sources + targets > 0,
            false => sources > 0 && (targets > 0 || !hypergraph.is_directed()),
        }
    };
    ensure(
        edges.items().iter().all(can_join),
        "a cluster has a hyperedge that lacks nodes",
    )?;
    clusters
        .par_iter_mut()
        .enumerate()
        .for_each(|(place, cluster)| {
            cluster.edges = edges[place].to_vec();
            cluster.members = members(&hypergraph, &cluster.edges);
        });

    let mut division = None;
    if let Some(communities) = entry.communities {
        let table = archive.table(NODES)?;
        table.check_height(hypergraph.num_nodes(), "node")?;
        let homes = table.optional_numbers("cluster", most_clusters)?;
        add_nodes_of_bare_communities(&homes, &mut clusters)?;
        division = Some(Division {
            homes,
            modularity: communities.modularity,
            resolution: communities.resolution,
        });
    }
    let has_nodes = |cluster: &Cluster| !cluster.members.is_empty();
    ensure(clusters.iter().all(has_nodes), "a cluster is empty")?;

    let labels = entry
        .labelled
        .then(|| read_labels(hypergraph.num_nodes(), archive));
    Ok(Contents {
        labels: labels.transpose()?,
        hypergraph,
        clusters,
        search: entry.search,
        division,
        inputs: Vec::new(),
    })
}

/// The clusters without their hyperedges and members. Their ids are below `limit`.
fn read_figures(limit: usize, archive: &mut Reader<'_>) -> Result<Vec<Cluster>> {
    let table = archive.table(CLUSTERS)?;
    let ids = table.numbers("cluster", limit)?;
    ensure(
        ids.is_sorted_by(|a, b| a < b),
        "the clusters are not in the order of their numbers",
    )?;
    let scores = table.floats("score")?;
    let bounds = table.optional_floats("bound")?;
    let weights = table.weights()?;
    let converged = table.flags("converged")?;
    let cluster = |row: usize| Cluster {
        id: ids[row] as usize,
        edges: Vec::new(),
        members: Vec::new(),
        weight: weights[row],
        score: scores[row],
        bound: bounds[row],
        converged: converged[row],
    };
    Ok((0..table.height()).map(cluster).collect())
}

/// For each of the `clusters`, the rows of `homes` that have its id.
fn group(homes: &[u32], clusters: &[Cluster]) -> Result<Lists> {
    let mut places = vec![NONE; clusters.last().map_or(0, |last| last.id + 1)];
    for (place, cluster) in (0..).zip(clusters) {
        places[cluster.id] = place;
    }
    let placed = homes.iter().zip(0_u32..).filter(|&(&home, _)| home != NONE);
    let placed =
        placed.map(|(&home, row)| (places.get(home as usize).map_or(NONE, |&place| place), row));
    if placed.clone().any(|(place, _)| place == NONE) {
        return Err(damaged(
            "something is assigned to a cluster that is not there",
        ));
    }
    Ok(Lists::grouped(clusters.len(), placed))
}

/// A community without hyperedges has the nodes whose home it is for its members.
fn add_nodes_of_bare_communities(homes: &[u32], clusters: &mut [Cluster]) -> Result<()> {
    let nodes = group(homes, clusters)?;
    for (cluster, nodes) in clusters.iter_mut().zip(nodes.iter()) {
        if cluster.edges.is_empty() {
            cluster.members.extend(nodes.iter().map(|&node| Member {
                node,
                is_target: false,
                degree: 0,
            }));
        }
    }
    Ok(())
}

fn read_labels(num_nodes: usize, archive: &mut Reader<'_>) -> Result<Arc<[Option<String>]>> {
    let table = archive.table(LABELS)?;
    table.check_height(num_nodes, "node")?;
    let labels = table.texts("label")?;
    Ok(labels
        .iter()
        .map(|label| label.map(str::to_owned))
        .collect())
}
