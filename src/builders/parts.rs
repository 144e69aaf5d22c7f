//! Parts of a hypergraph, and the graph of its pairs. All take time linear in what they make.

use super::{BuildOptions, check_count_of};
use crate::cluster::score::NodeName;
use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, GraphBuilder, Link};
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::memory::check_memory;
use crate::model::monitor::Monitor;
use crate::text::mismatch::{near_miss, near_miss_clause};
use crate::text::words::{grouped, listed};

/// What a pair takes at the least until it is a link of a graph.
const BYTES_PER_PAIR: usize = 48;

impl Hypergraph {
    /// The hyperedges that lie wholly among `nodes`. A name without a kind stands for its nodes of
    /// every kind, and the layers of a [`multislice`](crate::multislice) need not be named.
    ///
    /// A note counts the names that are no nodes. Fails if none is one.
    ///
    /// ```
    /// use hcscript::{Hyperedge, Monitor, hypergraph};
    ///
    /// let h = hypergraph([Hyperedge::new(["a", "b"]), Hyperedge::new(["b", "c"])])?;
    /// assert_eq!(h.subgraph(&["a".into(), "b".into()], &Monitor::default())?.num_edges(), 1);
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn subgraph(&self, nodes: &[NodeName], monitor: &Monitor) -> Result<Self> {
        let all = self.node_set();
        let mut is_chosen = vec![false; all.len()];
        let mut absent = Vec::new();
        for name in nodes {
            let found = name.nodes_in(all)?;
            absent.extend(found.is_empty().then(|| name.name()));
            found
                .into_iter()
                .for_each(|node| is_chosen[node as usize] = true);
        }
        let absent = absent.iter().copied();
        if absent.len() == nodes.len() && !nodes.is_empty() {
            let cause = format!(
                "the names are no nodes: they are like {}, and the hypergraph's like {}",
                listed(absent.clone().take(3), 3),
                listed(all.names().take(3), 3)
            );
            return Err(Error::data(cause).with_hint_if(near_miss(absent, all.names())));
        }
        monitor.note_count(absent.len(), "name", |names| {
            let clause = near_miss_clause(absent, all.names());
            format!(
                "subgraph: the hypergraph lacks {names} of {}{clause}",
                grouped(nodes.len())
            )
        });
        let links = self.without_layer_nodes()?;
        Ok(self.select(
            &links.as_ref().unwrap_or(self).edges_among(&is_chosen),
            false,
        ))
    }

    /// The hyperedges all of whose nodes are chosen.
    pub(crate) fn edges_among(&self, is_chosen: &[bool]) -> Vec<u32> {
        let edges = (0..).zip(self.members().iter());
        let inside = edges.filter(|(_, nodes)| nodes.iter().all(|&node| is_chosen[node as usize]));
        inside.map(|(edge, _)| edge).collect()
    }

    /// The `k`-core: what is left when every node in fewer than `k` hyperedges is taken out, with
    /// those hyperedges, until there is none. Weights and roles play no part.
    ///
    /// ```
    /// use hcscript::{Hyperedge, Monitor, hypergraph};
    ///
    /// let h = hypergraph(["ab", "bc", "ac", "cd"].map(|link| Hyperedge::new(link.chars())))?;
    /// assert_eq!(h.core(2, &Monitor::default())?.num_edges(), 3);
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn core(&self, k: usize, monitor: &Monitor) -> Result<Self> {
        let sets = self.node_sets();
        let edges_of = Lists::grouped(
            self.num_nodes(),
            sets.pairs().map(|(edge, node)| (node, edge)),
        );
        let mut degrees: Vec<usize> = edges_of.iter().map(<[u32]>::len).collect();
        let mut leaving: Vec<usize> = (0..degrees.len())
            .filter(|&node| degrees[node] < k)
            .collect();
        let mut is_left = vec![true; sets.len()];
        while let Some(node) = leaving.pop() {
            monitor.check()?;
            for &edge in &edges_of[node] {
                if !std::mem::take(&mut is_left[edge as usize]) {
                    continue;
                }
                for &other in &sets[edge as usize] {
                    leaving.extend((degrees[other as usize] == k).then_some(other as usize));
                    degrees[other as usize] -= 1;
                }
            }
        }
        let left: Vec<u32> = (0..sets.len() as u32)
            .filter(|&edge| is_left[edge as usize])
            .collect();
        Ok(self.select(&left, false))
    }

    /// The graph that links every two nodes of a hyperedge, or each source to each target. A link
    /// weighs the sum of the hyperedges that hold its pair. Fails past `max_edges` pairs.
    ///
    /// ```
    /// use hcscript::{BuildOptions, Hyperedge, Monitor, hypergraph};
    ///
    /// let h = hypergraph([Hyperedge::new(["a", "b", "c"])])?;
    /// assert_eq!(h.pairs(&BuildOptions::default(), &Monitor::default())?.num_links(), 3);
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn pairs(&self, options: &BuildOptions, monitor: &Monitor) -> Result<Graph> {
        let is_directed = self.is_directed();
        let pairs = (0..self.num_edges()).map(|edge| match self.sides(edge).map(<[u32]>::len) {
            [sources, targets] if is_directed => sources * targets,
            [size, _] => size * size.saturating_sub(1) / 2,
        });
        let (widest, pairs) = (pairs.clone().max().unwrap_or(0), pairs.sum());
        let narrow = "leave out the widest hyperedges";
        check_count_of("pairs", pairs, options.max_edges, narrow)?;
        // Pairs that repeat take no room, but those of one hyperedge do not repeat.
        check_memory("pairs", widest, BYTES_PER_PAIR, narrow)?;

        let mut builder = GraphBuilder::default();
        builder.is_weighted = true;
        let numbers = builder.nodes.absorb(self.node_set(), str::to_owned);
        let layer = builder.layer("pairs", is_directed)?;
        // Each sum is taken from the lightest hyperedge up, whatever the order of the input.
        let mut order: Vec<usize> = (0..self.num_edges()).collect();
        order.sort_by(|&a, &b| self.weight(a).total_cmp(&self.weight(b)));
        let starts = order
            .iter()
            .flat_map(|&edge| self.sides(edge)[0].iter().map(move |&node| (node, edge)));
        let edges_from = Lists::grouped(self.num_nodes(), starts);
        let mut sums = foldhash::HashMap::<u32, f64>::default();
        for (source, edges) in (0..).zip(edges_from.iter()) {
            monitor.check()?;
            for &edge in edges {
                let others = self.sides(edge)[usize::from(is_directed)].iter();
                for &target in
                    others.filter(|&&other| other > source || is_directed && other != source)
                {
                    *sums.entry(target).or_default() += self.weight(edge);
                }
            }
            // A hub's table is given up, since emptying it would cost its size for every later node.
            for (target, weight) in std::mem::take(&mut sums) {
                builder.link(
                    Link::new(layer, numbers[source as usize], numbers[target as usize]),
                    weight,
                );
            }
        }
        // What there is to say of the names was said when the hypergraph was made.
        Ok(builder.finish("pairs", &monitor.muted()))
    }
}
