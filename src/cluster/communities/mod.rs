//! Communities: the division of the nodes by modularity, and the hyperedges that follow them.

mod census;
mod clique;
mod connected;
mod division;
mod eigen;
mod few_parts;
mod groups;
mod kmeans;
mod layered;
mod layers;
mod leiden;
mod margins;
mod network;
mod projection;
mod shares;

use std::sync::Arc;

use rayon::prelude::*;

use super::clustering::{Cluster, Clustering, Contents, Division, members, set_members};
use super::moves::STRETCH;
use super::options::{CommunityOptions, Resolution};
use super::search::Search;
use super::slices::Slices;
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::nodes::NONE;
use crate::text::words::rounded;
use leiden::{Leiden, Outcome};
use network::Network;
use projection::project;

impl Hypergraph {
    /// Divides the nodes into broad groups such as topics or classes, by modularity.
    ///
    /// A hyperedge of `k` nodes and weight `w` counts as `w / (k - 1)` on each of its pairs, whatever
    /// their roles. Every part is connected. Each hyperedge joins the part that holds most of its
    /// nodes, and a cluster's score is its part's share of the
    /// [`modularity`](Clustering::modularity). The result depends neither on the order of the input
    /// nor on the number of threads.
    ///
    /// With `groups`, the communities are gathered into that many groups, which need not be
    /// connected. With `coupling`, a node of a [`multislice`](crate::multislice) can belong to
    /// another community in each layer (Mucha et al., 2010).
    ///
    /// It fails on a [`shard`](Self::shard), on an option out of range, or if `monitor` is
    /// interrupted.
    ///
    /// ```
    /// use hcscript::{CommunityOptions, Hyperedge, Monitor, hypergraph};
    ///
    /// let sets = ["abc", "abd", "cde", "efg", "fgh", "egh"];
    /// let h = hypergraph(sets.map(|set| Hyperedge::new(set.chars())))?;
    /// let found = h.communities(&CommunityOptions::default(), &Monitor::default())?;
    /// assert_eq!(found.num_clusters(), 2);
    /// assert!(found.modularity() > Some(0.3));
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn communities(&self, options: &CommunityOptions, monitor: &Monitor) -> Result<Clustering> {
        options.check()?;
        if self.is_shard() {
            let cause = "communities cannot be found in a shard, since modularity weighs each part against the whole hypergraph";
            return Err(Error::argument(cause).with_hint(
                "call communities on the whole; modules and cluster do work in shards",
            ));
        }
        let Projected {
            network,
            sets,
            vertices,
            slices,
        } = match options.coupling {
            Some(coupling) => layered::project(self, coupling, options.ordered, monitor)?,
            None => self.projected(monitor)?,
        };
        let (outcome, resolution) = search(&network, options, monitor)?;
        drop(network);

        let part_of = |&vertex: &u32| outcome.parts[vertex as usize];
        let parts: Vec<u32> = vertices.iter().map(part_of).collect();
        let homes = homes(&sets, &outcome.parts, monitor)?;
        drop(sets);
        let mut clusters = self.clusters_of(&homes, &outcome, resolution, monitor)?;
        let own = match &slices {
            Some(slices) => slices.nodes_by_home(&parts, clusters.len()),
            None => Lists::grouped(clusters.len(), parts.iter().copied().zip(0_u32..)),
        };
        set_members(self, &mut clusters, &own);
        if let Some(groups) = options.groups {
            let left_out = clusters
                .drain(groups..)
                .map(|cluster| cluster.nodes().count());
            monitor.note_count(left_out.sum(), "node", |nodes| {
                format!("communities: no group for {nodes} in separate pieces that are too small")
            });
        }
        let mut contents = Contents::ranked(self, clusters, Search::Communities(options.clone()));
        contents.division = Some(Division {
            homes: parts,
            modularity: outcome.modularity(resolution),
            resolution,
            slices: slices.map(Arc::new),
        });
        Ok(contents.numbered())
    }

    /// The network of the nodes.
    fn projected(&self, monitor: &Monitor) -> Result<Projected> {
        let mut sets = self.node_sets();
        let Numbering { vertices, counts } = Numbering::by_rising_count(&sets, self.num_nodes());
        let members = sets.items_mut().par_iter_mut();
        members.for_each(|member| *member = vertices[*member as usize]);
        let _task = monitor.begin("linking the members of hyperedges", sets.items().len());
        Ok(Projected {
            network: project(self, &sets, &counts, monitor)?,
            sets,
            vertices,
            slices: None,
        })
    }

    /// The modularity, at a resolution of 1, of each node's part among `count`.
    pub(super) fn modularity_of(
        &self,
        parts: &[u32],
        count: usize,
        monitor: &Monitor,
    ) -> Result<f64> {
        let projected = self.projected(monitor)?;
        let mut of_vertices = vec![0; parts.len()];
        for (&vertex, &part) in projected.vertices.iter().zip(parts) {
            of_vertices[vertex as usize] = part;
        }
        let coarse = projected.network.contract(&of_vertices, count, monitor)?;
        Ok(Outcome::new(of_vertices, &coarse).modularity(1.0))
    }

    /// The nodes of each hyperedge, each once even if it is both a source and a target.
    pub(crate) fn node_sets(&self) -> Lists {
        if !self.is_directed() {
            return self.members().clone();
        }
        let mut sets = Lists::default();
        let mut last_edge = vec![usize::MAX; self.num_nodes()];
        for (edge, members) in self.members().iter().enumerate() {
            let is_new =
                |&node: &u32| std::mem::replace(&mut last_edge[node as usize], edge) != edge;
            sets.push(members.iter().copied().filter(is_new));
        }
        sets
    }

    /// One cluster for each part of `outcome`, with the part's number for an id, given the part of
    /// each hyperedge in `homes`. All nodes of its hyperedges are still its members.
    fn clusters_of(
        &self,
        homes: &[u32],
        outcome: &Outcome,
        resolution: f64,
        monitor: &Monitor,
    ) -> Result<Vec<Cluster>> {
        let scores: Vec<f64> = outcome.scores(resolution).collect();
        let placed = homes
            .iter()
            .copied()
            .zip(0_u32..)
            .filter(|&(home, _)| home != NONE);
        let edges = Lists::grouped(scores.len(), placed);
        monitor.note_count(homes.len() - edges.items().len(), "hyperedge", |edges| {
            format!("{edges} can join no cluster, for lack of nodes")
        });
        let cluster = |(part, score): (usize, f64)| {
            monitor.check()?;
            // A part that is outnumbered in all its hyperedges has none, and is still a community.
            let edges = &edges[part];
            Ok(Cluster {
                id: part,
                edges: edges.to_vec(),
                members: members(self, edges),
                weight: self.weight_of(edges),
                score,
                converged: true,
                inside: Some(outcome.inside[part]),
                ..Cluster::default()
            })
        };
        scores.into_par_iter().enumerate().map(cluster).collect()
    }

    /// The weight of `edges`, summed from the lightest so that their order does not matter.
    pub(super) fn weight_of(&self, edges: &[u32]) -> f64 {
        if !self.is_weighted() {
            return edges.len() as f64;
        }
        let mut weights: Vec<f64> = edges
            .iter()
            .map(|&edge| self.weight(edge as usize))
            .collect();
        weights.sort_unstable_by(f64::total_cmp);
        weights.iter().fold(0.0, |sum, weight| sum + weight)
    }
}

/// A hypergraph as the network whose modularity is maximised.
struct Projected {
    network: Network,
    /// The vertices of each hyperedge.
    sets: Lists,
    /// Each node's vertex, or with `slices` each copy's.
    vertices: Vec<u32>,
    slices: Option<Slices>,
}

/// The communities or groups that `options` ask for, and the resolution to measure them at.
fn search(
    network: &Network,
    options: &CommunityOptions,
    monitor: &Monitor,
) -> Result<(Outcome, f64)> {
    let _task = monitor.begin("searching for communities, in rounds", 0);
    let leiden = |resolution| Leiden {
        resolution,
        seed: options.seed as u64,
        monitor,
    };
    let resolution = match options.resolution {
        Resolution::Fixed(resolution) => resolution,
        Resolution::Fit => {
            let resolution = fitted_resolution(&leiden(1.0).run(network)?);
            monitor.note(format!(
                "communities: fitted a resolution of {}",
                rounded(resolution)
            ));
            resolution
        }
    };
    let outcome = match options.groups {
        Some(count) => groups::find(network, count, leiden(resolution))?,
        None => leiden(resolution).run(network)?,
    };
    Ok((outcome, resolution))
}

/// The nodes as vertices of the network.
struct Numbering {
    /// Each node's vertex.
    vertices: Vec<u32>,
    /// How many hyperedges hold each vertex.
    counts: Vec<u32>,
}

impl Numbering {
    /// Numbers the nodes by how many of `sets` hold them, and then by name. The busy nodes, which
    /// most links lead to, then stand together in memory.
    fn by_rising_count(sets: &Lists, nodes: usize) -> Self {
        let mut counts = vec![0_u32; nodes];
        for &node in sets.items() {
            counts[node as usize] += 1;
        }
        let mut order: Vec<(u32, u32)> = counts.into_iter().zip(0..).collect();
        order.par_sort_by_key(|&(count, _)| count);
        let mut vertices = vec![0; nodes];
        for (vertex, &(_, node)) in (0..).zip(&order) {
            vertices[node as usize] = vertex;
        }
        let counts = order.into_iter().map(|(count, _)| count).collect();
        Self { vertices, counts }
    }
}

/// For each of `sets`, the part that holds most of its vertices, or [`NONE`] if it has none.
fn homes(sets: &Lists, parts: &[u32], monitor: &Monitor) -> Result<Vec<u32>> {
    let _task = monitor.begin("giving hyperedges their communities", sets.len());
    let mut homes = vec![NONE; sets.len()];
    let stretches = homes.par_chunks_mut(STRETCH).enumerate();
    stretches.try_for_each_init(Vec::new, |votes, (stretch, homes)| {
        for (home, edge) in homes.iter_mut().zip(stretch * STRETCH..) {
            let vote = |&vertex: &u32| Vote {
                part: parts[vertex as usize],
                vertex,
            };
            votes.clear();
            votes.extend(sets[edge].iter().map(vote));
            *home = majority(votes);
        }
        monitor.advance(homes.len());
        monitor.check()
    })?;
    Ok(homes)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Vote {
    part: u32,
    vertex: u32,
}

/// The part with most `votes`. Among tied parts it is that of the lowest vertex, which is the node
/// of least degree, and then the first by name.
fn majority(votes: &mut [Vote]) -> u32 {
    if let [a, b, c] = votes
        && (a.part == b.part || a.part == c.part)
    {
        return a.part;
    }
    votes.sort_unstable();
    let parties = votes.chunk_by(|a, b| a.part == b.part);
    let winner = parties.min_by_key(|votes| (std::cmp::Reverse(votes.len()), votes[0].vertex));
    winner.map_or(NONE, |votes| votes[0].part)
}

/// Newman's estimate of the resolution at which modularity is the likelihood of a planted
/// partition (Phys. Rev. E 94, 052315, 2016). It is 1 where the parts give nothing to go by.
fn fitted_resolution(outcome: &Outcome) -> f64 {
    let observed: f64 = outcome.observed.iter().sum();
    let expected: f64 = outcome.expected.iter().sum();
    let within = observed / expected;
    let between = (1.0 - observed) / (1.0 - expected);
    let estimate = (within - between) / libm::log(within / between);
    if 1.0 - observed > 1e-12 && estimate.is_finite() && estimate > 0.0 {
        estimate
    } else {
        1.0
    }
}
