//! How a hyperedge remembers the links that made it.
//!
//! A builder keeps each hyperedge's nodes in a meaningful order, so a few shared shapes stand in
//! for a list of links per hyperedge, which would be several times the size of the hypergraph.

use super::graph::{Graph, Layer, Link, Relation};

/// Where a hyperedge's links run, by the positions of their ends among its nodes.
#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// Exactly these links.
    Fixed(Vec<Link>),
    /// The links of the graph that meet each relation.
    Matched(Vec<(u32, u32, Relation)>),
    /// The links of the graph from each node to the next; only the shortest if `by_length`.
    Path { by_length: bool },
    /// No network made it: each node is linked to each other one, or each source to each target.
    AllPairs,
}

#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// The call that made the hypergraph, for people to read.
    pub summary: String,
    pub layers: Vec<Layer>,
    /// The layer that pairs the nodes of different networks.
    pub map_layer: Option<u32>,
    pub shapes: Vec<Shape>,
    /// The network that [`Shape::Matched`] and [`Shape::Path`] look links up in.
    pub graph: Option<Graph>,
}

impl Origin {
    pub fn new(summary: String, layers: Vec<Layer>, shapes: Vec<Shape>) -> Self {
        Self {
            summary,
            layers,
            map_layer: None,
            shapes,
            graph: None,
        }
    }

    pub fn without_network(summary: String, directed: bool) -> Self {
        let layer = Layer {
            name: "hyperedge".to_owned(),
            directed,
        };
        Self::new(summary, vec![layer], vec![Shape::AllPairs])
    }

    pub fn in_graph(call: &str, graph: &Graph, shapes: Vec<Shape>) -> Self {
        let summary = format!("{call} of {graph}");
        Self {
            graph: Some(graph.clone()),
            ..Self::new(summary, graph.layer_list().to_vec(), shapes)
        }
    }
}

impl Shape {
    /// Calls `visit` for each step of a hyperedge of `size` nodes that needs a link of the graph.
    pub fn for_each_step(&self, size: usize, mut visit: impl FnMut(usize, usize, Relation)) {
        match self {
            Self::Matched(steps) => {
                steps
                    .iter()
                    .for_each(|&(a, b, relation)| visit(a as usize, b as usize, relation));
            }
            Self::Path { .. } => (1..size).for_each(|b| visit(b - 1, b, Relation::PASSABLE)),
            Self::Fixed(_) | Self::AllPairs => {}
        }
    }

    /// The product of the weights of the links behind `nodes`, which are numbered as in `graph`.
    /// Where several layers hold a step, the heaviest counts.
    pub fn weight(&self, graph: &Graph, nodes: &[u32]) -> f64 {
        let mut product = 1.0;
        self.for_each_step(nodes.len(), |a, b, relation| {
            let links = graph.matching(nodes[a], nodes[b], relation);
            product *= links.map(|link| graph.weight(link)).fold(0.0, f64::max);
        });
        product
    }
}
