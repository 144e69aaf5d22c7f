//! One hyperedge for each subgraph that matches a pattern.

use rayon::prelude::*;

use super::DEFAULT_MAX_EDGES;
use super::collect::Collector;
use super::notation::{Clause, Pattern};
use super::search::{Matcher, Neighbours};
use crate::model::error::{Error, Result};
use crate::model::graph::Graph;
use crate::model::hypergraph::{Edges, Hypergraph};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::model::origin::{Demand, Origin, Shape};
use crate::model::recipe::{Builder, Recipe};
use crate::text::words::listed;

options! {
    /// Options of [`patterns`] and [`motifs`].
    pub struct PatternOptions {
        /// Whether a match may have no links but those that the pattern asks for.
        induced: bool = false,
        /// The pattern's nodes that are sources, which makes the hyperedges directed. The nodes of
        /// a motif are called `1`, `2` and so on.
        sources: Option<Vec<String>> = None,
        /// Refuse to build more hyperedges than this.
        max_edges: usize = DEFAULT_MAX_EDGES,
    }
}

/// One hyperedge for each subgraph that matches one of the connected patterns in `texts`.
///
/// A pattern has up to 8 nodes, in clauses such as `a -[R]-> b, b -- c, !a -- c`. A subgraph counts
/// once for each pattern, whatever its symmetries, and the column `pattern` of
/// [`edges`](Hypergraph::edges) says which it matched. An error points at its place in the text.
pub fn patterns(
    graph: &Graph,
    texts: &[impl AsRef<str>],
    options: &PatternOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    let texts: Vec<&str> = texts.iter().map(AsRef::as_ref).collect();
    build(graph, &texts, false, options, monitor)
}

/// [`patterns`] for ISMAGS codes such as `RRP`: one letter for each pair of nodes, in the order 12,
/// 13, 23, 14 and so on. Upper case points from the lower node, lower case back; `0` asks nothing.
pub fn motifs(
    graph: &Graph,
    codes: &[impl AsRef<str>],
    options: &PatternOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    let codes: Vec<&str> = codes.iter().map(AsRef::as_ref).collect();
    build(graph, &codes, true, options, monitor)
}

fn build(
    graph: &Graph,
    texts: &[&str],
    are_codes: bool,
    options: &PatternOptions,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    if texts.is_empty() {
        return Err(Error::argument("the list of patterns is empty"));
    }
    let parse = match are_codes {
        true => Pattern::from_code,
        false => Pattern::from_text,
    };
    let read = |text: &&str| match &options.sources {
        Some(sources) => parse(text, graph)?.with_sources(sources),
        None => parse(text, graph),
    };
    let patterns = texts.iter().map(read).collect::<Result<Vec<Pattern>>>()?;
    let neighbours = Neighbours::of(graph, &patterns);
    let matchers: Vec<_> = patterns
        .iter()
        .map(|pattern| Matcher::new(graph, pattern, &neighbours, options.induced))
        .collect();
    let narrow = "add links to the pattern, name their layers, ask for `induced` matches or thin the graph out";
    let found =
        Collector::new(options.max_edges, narrow, monitor).run("matching from nodes", &matchers)?;

    let mut edges = Edges {
        sources: options.sources.as_ref().map(|_| Vec::new()),
        weights: graph.weights().map(|_| Vec::new()),
        ..Edges::default()
    };
    let call = format!("matches of {}", listed(texts, 6));
    let mut origin = Origin::in_graph(&call, graph, Vec::new());
    for ((text, pattern), records) in texts.iter().zip(&patterns).zip(found) {
        let size = pattern.names.len();
        let shape = shape_of(pattern);
        if let Some(weights) = &mut edges.weights {
            let matches = records.par_chunks(size);
            weights.par_extend(matches.map(|nodes| shape.weight(graph, nodes)));
        }
        let members = Lists::uniform(records, size);
        let number = origin.add_shape(shape, Some(text.trim()));
        // A single pattern needs neither a copy of its matches nor a list of their shapes.
        if number == 0 {
            edges.members = members;
        } else {
            edges.shapes.resize(edges.members.len(), 0);
            edges.members.append(&members);
            edges.shapes.resize(edges.members.len(), number);
        }
        if let Some(sources) = &mut edges.sources {
            sources.resize(edges.members.len(), pattern.sources as u32);
        }
    }
    let builder = Builder::Patterns {
        texts: texts.iter().map(|&text| text.to_owned()).collect(),
        are_codes,
        induced: options.induced,
        sources: options.sources.clone(),
    };
    let recipe = Recipe::of(builder, graph, options.max_edges);
    Ok(Hypergraph::from_parts(graph.node_set(), edges, origin)?.with_recipe(recipe))
}

/// The links of a match are those that the pattern asks for.
fn shape_of(pattern: &Pattern) -> Shape {
    let demand = |clause: &Clause| Demand {
        from: clause.a as u32,
        to: clause.b as u32,
        relation: clause.relation,
    };
    Shape::Matched(pattern.required().map(demand).collect())
}
