//! The result of clustering: clusters filtered and numbered, with the search that found them.

use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;

use super::layout::Layout;
pub(crate) use super::measure::{
    Cluster, Found, Member, Nesting, distinct_nodes, members, rank, role, set_members, sizes,
};
use super::search::Search;
use super::slices::Slices;
use super::tested::Test;
use super::tree::{adopt, parents};
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::nodes::NONE;
use crate::text::words::{count, grouped, listed, rounded};

/// The clusters of a hypergraph, numbered from 0 by falling score. Clones share their data.
#[derive(Clone)]
pub struct Clustering(Arc<Contents>);

/// All that a clustering is made of.
#[derive(Clone)]
pub(crate) struct Contents {
    pub hypergraph: Hypergraph,
    /// In the order of their ids.
    pub clusters: Vec<Cluster>,
    pub search: Search,
    /// Only communities and partitions have one.
    pub division: Option<Division>,
    /// For each node of the hypergraph, the name to show in place of its id, if it has one.
    pub labels: Option<Arc<[Option<String>]>>,
    /// If there is one, every cluster has its verdict.
    pub test: Option<Test>,
    /// Where the data came from, if the clustering was read from a file that says so.
    pub inputs: Vec<String>,
}

/// How communities, or the groups of a partition, divide the nodes.
#[derive(Clone)]
pub(crate) struct Division {
    /// Each node's cluster, or [`NONE`] if it is in none that was kept. With `slices`, each copy's.
    pub homes: Vec<u32>,
    pub modularity: f64,
    /// The resolution that the modularity was maximised and measured at.
    pub resolution: f64,
    /// Only coupled communities have them.
    pub slices: Option<Arc<Slices>>,
}

impl From<Contents> for Clustering {
    fn from(contents: Contents) -> Self {
        Self(Arc::new(contents))
    }
}

impl Contents {
    /// Filters the `clusters` as `search` says, and sorts them. They keep the ids that they have.
    pub(super) fn ranked(
        hypergraph: &Hypergraph,
        mut clusters: Vec<Cluster>,
        search: Search,
    ) -> Self {
        let filters = search.filters();
        let all_parents = parents(&clusters);
        clusters.retain(|cluster| filters.passes(cluster));
        clusters.sort_unstable_by(|a, b| rank(a.key(), b.key()).then(a.id.cmp(&b.id)));
        clusters.truncate(filters.top.unwrap_or(usize::MAX));
        adopt(&mut clusters, &all_parents);
        Self {
            hypergraph: hypergraph.clone(),
            clusters,
            search,
            division: None,
            labels: None,
            test: None,
            inputs: Vec::new(),
        }
    }

    /// Numbers the clusters from 0, in their order. Parents and homes follow.
    pub(super) fn numbered(mut self) -> Clustering {
        let highest = self.clusters.iter().map(|cluster| cluster.id).max();
        let mut numbers = vec![NONE; highest.map_or(0, |id| id + 1)];
        for (number, cluster) in self.clusters.iter_mut().enumerate() {
            numbers[cluster.id] = number as u32;
            cluster.id = number;
        }
        for nesting in self
            .clusters
            .iter_mut()
            .flat_map(|cluster| &mut cluster.nesting)
        {
            nesting.parent = nesting.parent.map(|parent| numbers[parent] as usize);
        }
        for home in self
            .division
            .iter_mut()
            .flat_map(|division| &mut division.homes)
        {
            *home = numbers.get(*home as usize).copied().unwrap_or(NONE);
        }
        self.into()
    }
}

impl Clustering {
    /// Measures, filters and numbers what a method has `found` in the edges of `layout`.
    pub(super) fn assemble(
        hypergraph: &Hypergraph,
        layout: &Layout,
        found: Vec<Found>,
        search: Search,
    ) -> Self {
        let norms = search.norms();
        let measure = |found: Found| Cluster::measure(hypergraph, layout, &found, norms);
        let mut clusters: Vec<Cluster> = found.into_par_iter().map(measure).collect();
        if !search.has_bounds() {
            clusters.iter_mut().for_each(|cluster| cluster.bound = None);
        }
        Contents::ranked(hypergraph, clusters, search).numbered()
    }

    /// The number of clusters.
    pub fn num_clusters(&self) -> usize {
        self.0.clusters.len()
    }

    /// The hypergraph that was clustered.
    pub fn hypergraph(&self) -> &Hypergraph {
        &self.0.hypergraph
    }

    /// The modularity of [`communities`](Hypergraph::communities), at the resolution that they were
    /// found at and before any was filtered out, or that of a [`partition`](Hypergraph::partition).
    /// Other methods have none.
    pub fn modularity(&self) -> Option<f64> {
        Some(self.0.division.as_ref()?.modularity)
    }

    /// The resolution of the [`modularity`](Self::modularity), which tells what `fit` has chosen.
    pub fn resolution(&self) -> Option<f64> {
        Some(self.0.division.as_ref()?.resolution)
    }

    /// One cluster as a hypergraph of its own. Fails if there is no such cluster.
    pub fn subgraph(&self, id: usize) -> Result<Hypergraph> {
        Ok(self.hypergraph().select(&self.get(id)?.edges, false))
    }

    /// The clustering with only the clusters `ids`, in any order. They keep their numbers, so
    /// tables made before still fit. Fails if there is no such cluster.
    ///
    /// ```
    /// use hcscript::{Hyperedge, Monitor, hypergraph};
    ///
    /// let h = hypergraph([Hyperedge::new(["a", "b"]), Hyperedge::new(["c", "d"])])?;
    /// let second = h.components(&Monitor::default())?.keep(&[1])?;
    /// assert_eq!(second.num_clusters(), 1);
    /// assert!(second.subgraph(1).is_ok() && second.subgraph(0).is_err());
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn keep(&self, ids: &[usize]) -> Result<Self> {
        let mut ids = ids.to_vec();
        ids.sort_unstable();
        ids.dedup();
        let clusters = ids.iter().map(|&id| self.get(id).cloned());
        let mut clusters: Vec<Cluster> = clusters.collect::<Result<_>>()?;
        adopt(&mut clusters, &parents(self.list()));
        let mut division = self.0.division.clone();
        for home in division.iter_mut().flat_map(|division| &mut division.homes) {
            if ids.binary_search(&(*home as usize)).is_err() {
                *home = NONE;
            }
        }
        Ok(Self::from(Contents {
            hypergraph: self.0.hypergraph.clone(),
            clusters,
            search: self.0.search.clone(),
            division,
            labels: self.0.labels.clone(),
            test: self.0.test.clone(),
            inputs: self.0.inputs.clone(),
        }))
    }

    pub(crate) fn contents(&self) -> &Contents {
        &self.0
    }

    pub(crate) fn list(&self) -> &[Cluster] {
        &self.0.clusters
    }

    /// The nodes that are members of any cluster, each once and in rising order.
    pub(crate) fn member_nodes(&self) -> Vec<u32> {
        let mut nodes: Vec<u32> = self.list().iter().flat_map(Cluster::nodes).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// Each node's one cluster, by its id, or [`NONE`]. For communities that is the node's part, or
    /// that of most of its copies, and in a tree the smallest cluster that holds it. Otherwise it
    /// is the cluster in which its degree is highest, and of those the first.
    pub(crate) fn homes(&self) -> Vec<u32> {
        let num_nodes = self.hypergraph().num_nodes();
        if let Some(Division { homes, slices, .. }) = &self.0.division {
            let usual = |slices: &Arc<Slices>| slices.usual_homes(homes, num_nodes);
            return slices.as_ref().map_or_else(|| homes.clone(), usual);
        }
        let mut homes = vec![NONE; num_nodes];
        if self.tree().is_some() {
            for cluster in self.largest_first() {
                cluster
                    .nodes()
                    .for_each(|node| homes[node as usize] = cluster.id as u32);
            }
            return homes;
        }
        let mut highest = vec![0; homes.len()];
        for cluster in self.list() {
            for roles in cluster.members.chunk_by(|a, b| a.node == b.node) {
                let node = roles[0].node as usize;
                let degree: u32 = roles.iter().map(|member| member.degree).sum();
                if degree > highest[node] {
                    highest[node] = degree;
                    homes[node] = cluster.id as u32;
                }
            }
        }
        homes
    }

    /// The clusters by their falling numbers of hyperedges, so that a parent precedes its children.
    pub(crate) fn largest_first(&self) -> Vec<&Cluster> {
        let mut clusters: Vec<&Cluster> = self.list().iter().collect();
        clusters.sort_by_key(|cluster| std::cmp::Reverse(cluster.edges.len()));
        clusters
    }

    /// Each hyperedge's cluster, by its id, or [`NONE`]. In a tree it is the smallest.
    pub(crate) fn edge_homes(&self) -> Vec<u32> {
        let mut homes = vec![NONE; self.hypergraph().num_edges()];
        for cluster in self.largest_first() {
            for &edge in &cluster.edges {
                homes[edge as usize] = cluster.id as u32;
            }
        }
        homes
    }

    /// What to show for a node: its label, or else its id.
    pub(crate) fn label(&self, node: u32) -> &str {
        let labels = self.0.labels.as_ref();
        let label = labels.and_then(|labels| labels[node as usize].as_deref());
        label.unwrap_or_else(|| self.hypergraph().node_set().name(node))
    }

    pub(crate) fn has_labels(&self) -> bool {
        self.0.labels.is_some()
    }

    /// How the clusters were found, for people to read.
    pub(crate) fn summary(&self) -> String {
        let mut summary = self.0.search.summary();
        if let Some(division) = &self.0.division {
            summary += &format!(
                "; modularity {} at resolution {}",
                rounded(division.modularity),
                rounded(division.resolution)
            );
        }
        summary
    }

    /// The cluster with this id.
    pub(crate) fn get(&self, id: usize) -> Result<&Cluster> {
        let clusters = self.list();
        if let Ok(place) = clusters.binary_search_by_key(&id, |cluster| cluster.id) {
            return Ok(&clusters[place]);
        }
        let hint = match clusters.last() {
            None => "no clusters were found".to_owned(),
            Some(last) if last.id + 1 == clusters.len() => {
                format!("the clusters are numbered from 0 to {}", last.id)
            }
            Some(_) => {
                let ids = clusters.iter().map(|cluster| cluster.id.to_string());
                format!("those kept are {}", listed(ids, 12).replace('"', ""))
            }
        };
        Err(Error::argument(format!("there is no cluster {id}")).with_hint(hint))
    }
}

impl fmt::Display for Clustering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clusters = self.list();
        write!(f, "Clustering: {}", count(clusters.len(), "cluster"))?;
        let sizes = clusters.iter().map(|cluster| cluster.edges.len());
        let singletons = sizes.clone().filter(|&size| size == 1).count();
        if singletons > 0 {
            write!(f, " ({} of a single hyperedge)", grouped(singletons))?;
        }
        if let Some(tree) = self.tree() {
            write!(f, " at {}", count(tree.levels().len(), "level"))?;
        }
        let roots = clusters.iter().filter(|cluster| cluster.parent().is_none());
        let held = roots.map(|cluster| cluster.edges.len()).sum();
        let all = count(self.hypergraph().num_edges(), "hyperedge");
        write!(f, " with {} of {all}", grouped(held))?;
        match (self.modularity(), clusters.first()) {
            (Some(modularity), _) => write!(f, "; modularity {}", rounded(modularity)),
            (None, Some(best)) => write!(f, "; top score {}", rounded(best.score)),
            (None, None) => Ok(()),
        }
    }
}

impl fmt::Debug for Clustering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
