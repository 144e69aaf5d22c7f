//! One hyperedge for each row, with one kind of node for each column.

use crate::model::error::Result;
use crate::model::graph::{Layer, Link};
use crate::model::hypergraph::{Hypergraph, HypergraphBuilder};
use crate::model::origin::{Origin, Shape};
use crate::text::words::listed;

pub(crate) struct TupleBuilder {
    builder: HypergraphBuilder,
    kinds: Vec<String>,
    sources: Option<usize>,
    members: Vec<u32>,
}

impl TupleBuilder {
    /// The `kinds` must differ. The first `sources` of them are sources, if that is given.
    pub fn new(kinds: Vec<String>, sources: Option<usize>) -> Self {
        let mut builder = HypergraphBuilder::new(sources.is_some());
        for kind in &kinds {
            builder.nodes.kind(kind);
        }
        Self {
            builder,
            kinds,
            sources,
            members: Vec::new(),
        }
    }

    /// Adds a row of one name for each kind.
    pub fn push(&mut self, names: &[&str], weight: f64) -> Result<()> {
        self.members.clear();
        self.members.extend(
            (0..)
                .zip(names)
                .map(|(kind, name)| self.builder.nodes.node(kind, name)),
        );
        self.builder.push(&mut self.members, self.sources, weight)
    }

    /// Each pair of columns is a layer of links, directed from a source to a target.
    pub fn finish(self) -> Result<Hypergraph> {
        let (mut layers, mut links) = (Vec::new(), Vec::new());
        for (a, b) in
            (0..self.kinds.len()).flat_map(|a| (a + 1..self.kinds.len()).map(move |b| (a, b)))
        {
            links.push(Link::new(layers.len() as u32, a as u32, b as u32));
            let directed = self
                .sources
                .is_some_and(|sources| a < sources && b >= sources);
            layers.push(Layer {
                name: format!("{}-{}", self.kinds[a], self.kinds[b]),
                directed,
            });
        }
        let summary = format!("tuples of {}", listed(&self.kinds, 8));
        self.builder
            .finish_with(Origin::new(summary, layers, vec![Shape::Fixed(links)]))
    }
}
