//! The network links behind a cluster's hyperedges.
//!
//! A hyperedge does not store its links. It has a [`Shape`], which says between which of its nodes
//! they run, and they are looked up again in the graph that it was built from. Each costs one binary
//! search among the links of a node.

use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::graph::Link;
use crate::model::hypergraph::Hypergraph;
use crate::model::memory::check_memory;
use crate::model::monitor::Monitor;
use crate::model::origin::Shape;
use crate::text::words::grouped;

/// A hyperedge that no network made stands for all pairs of its nodes, which can be very many.
const MOST_PAIRS: usize = 200_000_000;

/// What a link takes at the least until it is a row of a table.
const BYTES_PER_LINK: usize = 110;

/// Finds the links of hyperedges again, between the nodes of the hypergraph.
pub(crate) struct LinkFinder<'a> {
    hypergraph: &'a Hypergraph,
    /// Each node's number in the graph that made the hypergraph.
    in_graph: Vec<u32>,
}

impl<'a> LinkFinder<'a> {
    pub fn new(hypergraph: &'a Hypergraph) -> Self {
        let nodes = hypergraph.node_set();
        let graph = hypergraph.origin().graph.as_ref();
        Self {
            hypergraph,
            in_graph: graph.map_or_else(Vec::new, |graph| nodes.numbers_in(graph.node_set())),
        }
    }

    /// The links of `edges` between nodes that are `wanted`, sorted, each with the number of
    /// hyperedges that it helped to make.
    pub fn count(
        &self,
        edges: &[u32],
        wanted: impl Fn(u32) -> bool,
        monitor: &Monitor,
    ) -> Result<Vec<(Link, u32)>> {
        self.count_checked(edges, wanted, |_| Ok(()), monitor)
    }

    /// [`Self::count`], which stops as soon as `check` refuses the number of links so far.
    fn count_checked(
        &self,
        edges: &[u32],
        wanted: impl Fn(u32) -> bool,
        check: impl Fn(usize) -> Result<()>,
        monitor: &Monitor,
    ) -> Result<Vec<(Link, u32)>> {
        let layers = &self.hypergraph.origin().layers;
        let mut counts = foldhash::HashMap::default();
        let mut links = Vec::new();
        for &edge in edges {
            monitor.check()?;
            self.links_of(edge as usize, &wanted, &mut links);
            for link in &mut links {
                if !layers[link.layer as usize].directed && link.source > link.target {
                    std::mem::swap(&mut link.source, &mut link.target);
                }
            }
            links.sort_unstable();
            links.dedup();
            for link in links
                .drain(..)
                .filter(|link| wanted(link.source) && wanted(link.target))
            {
                *counts.entry(link).or_insert(0) += 1;
            }
            check(counts.len())?;
        }
        let mut counts: Vec<(Link, u32)> = counts.into_iter().collect();
        counts.sort_unstable();
        Ok(counts)
    }

    /// Fills `links`, which is empty, with those of `edge`. Those with an end that is not `wanted`
    /// may be left out.
    fn links_of(&self, edge: usize, wanted: impl Fn(u32) -> bool, links: &mut Vec<Link>) {
        let members = &self.hypergraph.members()[edge];
        match (self.hypergraph.shape(edge), &self.hypergraph.origin().graph) {
            (Shape::AllPairs, _) => return self.all_pairs(edge, wanted, links),
            (Shape::Fixed(fixed), _) => links.extend(fixed),
            (shape, Some(graph)) => {
                let in_graph = members.iter().map(|&node| self.in_graph[node as usize]);
                shape.look_up(graph, &in_graph.collect::<Vec<u32>>(), links);
            }
            (_, None) => {}
        }
        // A shape gives the ends of its links as positions among the members.
        for link in links {
            link.source = members[link.source as usize];
            link.target = members[link.target as usize];
        }
    }

    /// Each pair of a hyperedge's nodes or, if it is directed, each source with each target.
    fn all_pairs(&self, edge: usize, wanted: impl Fn(u32) -> bool, links: &mut Vec<Link>) {
        let [sources, targets] = self.hypergraph.sides(edge).map(|side| {
            let nodes = side.iter().copied();
            nodes.filter(|&node| wanted(node)).collect::<Vec<u32>>()
        });
        for (i, &source) in sources.iter().enumerate() {
            let others = match self.hypergraph.is_directed() {
                true => &targets[..],
                false => &sources[i + 1..],
            };
            links.extend(others.iter().map(|&target| Link::new(0, source, target)));
        }
    }
}

impl Clustering {
    /// Each cluster's links, with their counts. It stops as soon as `check` refuses a number of links
    /// that there are at least.
    pub(crate) fn link_counts(
        &self,
        check: impl Fn(usize) -> Result<()>,
        monitor: &Monitor,
    ) -> Result<Vec<Vec<(Link, u32)>>> {
        let narrow = "keep fewer clusters with `top`, or use the `edges` table";
        let check = |links| {
            check(links)
                .and_then(|()| check_memory("the clusters' links", links, BYTES_PER_LINK, narrow))
        };
        let hypergraph = self.hypergraph();
        let edges = self
            .list()
            .iter()
            .flat_map(|cluster| &cluster.edges)
            .map(|&edge| edge as usize);
        let pairs = edges
            .filter(|&edge| matches!(hypergraph.shape(edge), Shape::AllPairs))
            .map(|edge| match hypergraph.sides(edge).map(<[u32]>::len) {
                [size, 0] => size * (size - 1) / 2,
                [sources, targets] => sources * targets,
            });
        check(pairs.clone().max().unwrap_or(0))?;
        if pairs.sum::<usize>() > MOST_PAIRS {
            let cause = format!(
                "the clusters' hyperedges hold more than {} pairs of nodes",
                grouped(MOST_PAIRS)
            );
            return Err(Error::limit(cause).with_hint(narrow));
        }
        let _task = monitor.begin("finding the links of clusters", self.num_clusters());
        let finder = LinkFinder::new(hypergraph);
        let mut total = 0;
        let mut all = Vec::new();
        for cluster in self.list() {
            let links = finder.count_checked(
                &cluster.edges,
                |_| true,
                |more| check(total + more),
                monitor,
            )?;
            total += links.len();
            all.push(links);
            monitor.advance(1);
        }
        Ok(all)
    }
}
