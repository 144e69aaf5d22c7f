//! How a hyperedge remembers the links that made it.
//!
//! A builder keeps each hyperedge's nodes in a meaningful order, so a few shared shapes stand in
//! for a list of links per hyperedge, which would be several times the size of the hypergraph.

use super::graph::{Graph, Layer, Link, Relation};

/// Where a hyperedge's links run, by the positions of their ends among its nodes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// Exactly these links.
    Fixed(Vec<Link>),
    /// The links of the graph that meet each demand.
    Matched(Vec<Demand>),
    /// The links of the graph from each node to the next; only the shortest if `by_length`.
    Path { by_length: bool },
    /// No network made it: each node is linked to each other one, or each source to each target,
    /// in the first layer.
    AllPairs,
}

/// A relation in which two of a hyperedge's nodes stand, by their positions in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Demand {
    pub from: u32,
    pub to: u32,
    pub relation: Relation,
}

/// What made a hypergraph's hyperedges.
#[derive(Clone, Debug)]
pub(crate) struct Origin {
    /// The call that made the hypergraph, for people to read.
    pub summary: String,
    pub layers: Vec<Layer>,
    /// The layer that pairs the nodes of different networks.
    pub map_layer: Option<u32>,
    pub shapes: Vec<Shape>,
    /// The pattern that the hyperedges of each shape matched. It is empty if none matched any.
    pub patterns: Vec<Option<String>>,
    /// The network that [`Shape::Matched`] and [`Shape::Path`] look links up in. If there is one,
    /// the layers are its own and all shapes are of those two sorts.
    pub graph: Option<Graph>,
}

impl Origin {
    pub fn new(summary: String, layers: Vec<Layer>, shapes: Vec<Shape>) -> Self {
        Self {
            summary,
            layers,
            map_layer: None,
            shapes,
            patterns: Vec::new(),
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

    /// Adds a shape, whose hyperedges may have matched a `pattern`, and gives its number.
    pub fn add_shape(&mut self, shape: Shape, pattern: Option<&str>) -> u32 {
        let number = self.shapes.len();
        self.shapes.push(shape);
        if pattern.is_some() || !self.patterns.is_empty() {
            self.patterns.resize(number, None);
            self.patterns.push(pattern.map(str::to_owned));
        }
        number as u32
    }

    /// The pattern that the hyperedges of shape number `shape` matched, if any.
    pub fn pattern(&self, shape: usize) -> Option<&str> {
        self.patterns.get(shape)?.as_deref()
    }
}

impl Shape {
    /// Calls `visit` for each step of a hyperedge of `size` nodes that needs a link of the graph.
    pub fn for_each_step(&self, size: usize, mut visit: impl FnMut(usize, usize, Relation)) {
        match self {
            Self::Matched(demands) => {
                for demand in demands {
                    visit(demand.from as usize, demand.to as usize, demand.relation);
                }
            }
            Self::Path { .. } => (1..size).for_each(|b| visit(b - 1, b, Relation::PASSABLE)),
            Self::Fixed(_) | Self::AllPairs => {}
        }
    }

    /// The fewest nodes that a hyperedge of this shape can have.
    pub fn least_size(&self) -> usize {
        let last = match self {
            Self::Fixed(links) => links.iter().map(|link| link.source.max(link.target)).max(),
            Self::Matched(demands) => demands
                .iter()
                .map(|demand| demand.from.max(demand.to))
                .max(),
            Self::Path { .. } | Self::AllPairs => None,
        };
        last.map_or(0, |last| last as usize + 1)
    }

    /// Replaces `links` by those of `graph` behind `nodes`, which are numbered as in `graph`. The
    /// links' ends are positions in `nodes`, as in [`Self::Fixed`].
    pub fn look_up(&self, graph: &Graph, nodes: &[u32], links: &mut Vec<Link>) {
        links.clear();
        self.for_each_step(nodes.len(), |a, b, relation| {
            let matching = || graph.matching(nodes[a], nodes[b], relation);
            let longest = match self {
                Self::Path { by_length: true } => {
                    matching().map(|i| graph.weight(i)).fold(f64::MAX, f64::min)
                }
                _ => f64::MAX,
            };
            for i in matching().filter(|&i| graph.weight(i) <= longest) {
                let link = graph.link_list()[i];
                let is_backward = graph.points(link) && link.source != nodes[a];
                let [source, target] = if is_backward { [b, a] } else { [a, b] };
                links.push(Link::new(link.layer, source as u32, target as u32));
            }
        });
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
