//! The builders that make one hyperedge of each link.

use super::{BuildOptions, check_count};
use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, Link};
use crate::model::hypergraph::{Hypergraph, HypergraphBuilder};
use crate::model::monitor::Monitor;
use crate::model::origin::{Origin, Shape};
use crate::model::recipe::{Builder, Recipe};

/// The kind of the nodes that stand for layers.
const LAYER_KIND: &str = "layer";

impl Hypergraph {
    /// One hyperedge for each link of `graph`. If any layer is directed then so is the result, and
    /// an undirected link gives one hyperedge each way.
    pub fn from_graph(graph: &Graph, options: &BuildOptions, monitor: &Monitor) -> Result<Self> {
        build(graph, false, options, monitor)
    }
}

/// One hyperedge `{i, j, m}` for each link `{i, j}` of each layer `m`; layers become nodes of kind
/// `layer`. If any layer is directed, hyperedges run from `{i}` to `{j, m}`, and an undirected link
/// gives one each way.
pub fn multislice(graph: &Graph, options: &BuildOptions, monitor: &Monitor) -> Result<Hypergraph> {
    if graph
        .node_set()
        .kinds()
        .iter()
        .any(|kind| kind == LAYER_KIND)
    {
        return Err(Error::argument(
            "the graph has nodes of kind \"layer\", which multislice needs for its layers",
        )
        .with_hint("read the graph with another `kind`"));
    }
    build(graph, true, options, monitor)
}

/// One hyperedge for each link, which also holds the link's layer as a node if `with_layers`.
fn build(
    graph: &Graph,
    with_layers: bool,
    options: &BuildOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    let call = if with_layers { "multislice" } else { "links" };
    let directed = graph.is_directed();
    let doubled = graph
        .link_list()
        .iter()
        .filter(|&&link| directed && !graph.points(link))
        .count();
    check_count(
        graph.num_links() + doubled,
        options.max_edges,
        "filter the links first",
    )?;
    monitor.note_count(doubled, "undirected link", |links| {
        format!("{call}: some layers are directed, so {links} gave one hyperedge each way")
    });
    let mut builder = HypergraphBuilder::new(directed);
    let nodes = graph.node_set();
    let kinds: Vec<u32> = nodes
        .kinds()
        .iter()
        .map(|kind| builder.nodes.kind(kind))
        .collect();
    let layer_kind = with_layers.then(|| builder.nodes.kind(LAYER_KIND));
    for (i, &link) in graph.link_list().iter().enumerate() {
        monitor.check_at(i)?;
        let [a, b] = [link.source, link.target].map(|node| {
            builder
                .nodes
                .node(kinds[nodes.kind(node) as usize], nodes.name(node))
        });
        let layer = layer_kind.map(|kind| {
            builder
                .nodes
                .node(kind, &graph.layer_list()[link.layer as usize].name)
        });
        let ways = if directed && !graph.points(link) {
            2
        } else {
            1
        };
        for [a, b] in [[a, b], [b, a]].into_iter().take(ways) {
            let members = &mut [a, b, layer.unwrap_or(0)][..2 + usize::from(with_layers)];
            builder.push(members, directed.then_some(1), graph.weight(i))?;
            builder.set_shape(link.layer);
        }
    }
    // Each layer has one shape: a link in that layer from the first member to the second.
    let shapes = (0..graph.layer_list().len() as u32)
        .map(|layer| Shape::Fixed(vec![Link::new(layer, 0, 1)]));
    let hypergraph = builder.finish_with(Origin::new(
        format!("{call} of {graph}"),
        graph.layer_list().to_vec(),
        shapes.collect(),
    ))?;
    let builder = match with_layers {
        true => Builder::Multislice,
        false => Builder::Links,
    };
    Ok(hypergraph.with_recipe(Recipe::of(builder, graph, options.max_edges)))
}
