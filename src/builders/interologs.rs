//! Interologs: links of different networks whose ends correspond.
//!
//! These are the hyperedges with which Michoel and Nachtergaele (2012) align networks. The search
//! starts from each link of the first network, and visits the others in an order in which a map
//! leads to each from an earlier one. So the links chosen so far always satisfy every map between
//! them. A step costs one intersection of sorted lists for each partner of a link's first end.

use foldhash::HashMap;

use super::adjacency::intersect;
use super::collect::{Collector, Search, Sink};
use super::node_map::{NodeMap, Pair};
use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, Layer, Link, Relation};
use crate::model::hypergraph::{Edges, Hypergraph};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::nodes::Interner;
use crate::model::origin::{Origin, Shape};
use crate::text::words::{count, quoted};

/// The positions of two networks, and the pairs of names between them.
type Map<'a> = ([usize; 2], Vec<Pair<'a>>);

/// A map, turned to run from a network that the search has reached to a later one.
struct Bridge {
    from: usize,
    to: usize,
    map: NodeMap,
    /// Whether it was given the other way round.
    is_turned: bool,
}

struct Alignment<'a> {
    graphs: &'a [Graph],
    /// Empty for the first network, whose links are the roots of the search.
    neighbours: Vec<Lists>,
    /// The networks, each after one that a map joins it to.
    order: Vec<usize>,
    bridges: Vec<Bridge>,
}

/// One hyperedge for each choice of one link per network such that every map pairs the ends of the
/// two links that it joins. With two networks it is directed, from the first to the second.
pub(crate) fn build(
    graphs: &[Graph],
    maps: &[Map<'_>],
    is_weighted: bool,
    max_edges: usize,
    monitor: &Monitor,
) -> Result<Hypergraph> {
    let order = search_order(graphs, maps)?;
    let mut bridges = Vec::new();
    for ([a, b], pairs) in maps {
        let what = match graphs.len() {
            2 => "the map".to_owned(),
            _ => format!(
                "the map between {} and {}",
                quoted(graphs[*a].name()),
                quoted(graphs[*b].name())
            ),
        };
        let map = NodeMap::new(&what, pairs, [&graphs[*a], &graphs[*b]], monitor)?;
        let rank = |graph: &usize| order.iter().position(|other| other == graph);
        bridges.push(match rank(a) < rank(b) {
            true => Bridge {
                from: *a,
                to: *b,
                map,
                is_turned: false,
            },
            false => Bridge {
                from: *b,
                to: *a,
                map: map.reversed(graphs[*b].num_nodes()),
                is_turned: true,
            },
        });
    }
    let later = graphs[1..]
        .iter()
        .map(|graph| graph.neighbours(Relation::ANY));
    let neighbours = std::iter::once(Lists::default()).chain(later).collect();
    let alignment = [Alignment {
        graphs,
        neighbours,
        order,
        bridges,
    }];
    let collector = Collector::new(
        max_edges,
        "keep only the map's best pairs, or filter the networks",
        monitor,
    );
    let records = collector.run("aligning links", &alignment)?.swap_remove(0);
    if records.is_empty() {
        monitor.note("interologs: no link has a counterpart in the other networks");
    }
    let is_weighted = is_weighted || graphs.iter().any(|graph| graph.weights().is_some());
    alignment[0].assemble(&records, is_weighted, monitor)
}

fn search_order(graphs: &[Graph], maps: &[Map<'_>]) -> Result<Vec<usize>> {
    if graphs.len() < 2 {
        return Err(Error::argument("interologs needs at least two networks"));
    }
    if let Some([a, b]) = maps
        .iter()
        .map(|map| map.0)
        .find(|&[a, b]| a == b || a.max(b) >= graphs.len())
    {
        let cause = format!(
            "between must give two different networks from 0 to {}, got [{a}, {b}]",
            graphs.len() - 1
        );
        return Err(Error::argument(cause));
    }
    let mut order = vec![0];
    while let Some(map) = maps
        .iter()
        .find(|map| order.contains(&map.0[0]) != order.contains(&map.0[1]))
    {
        order.push(map.0[usize::from(order.contains(&map.0[0]))]);
    }
    match (0..graphs.len()).find(|graph| !order.contains(graph)) {
        Some(apart) => Err(Error::argument(format!(
            "no maps lead from network 0 to network {apart}"
        ))
        .with_hint(format!("add a map whose `between` is [0, {apart}]"))),
        None => Ok(order),
    }
}

impl Alignment<'_> {
    fn link(&self, graph: usize, chosen: &[u32]) -> Link {
        self.graphs[graph].link_list()[chosen[graph] as usize]
    }

    /// The weights with which the two chosen links match straight and crossed, where they do.
    fn ways(&self, bridge: &Bridge, chosen: &[u32]) -> [Option<f64>; 2] {
        let a = self.link(bridge.from, chosen);
        let b = self.link(bridge.to, chosen);
        let both = |k, l| Some(bridge.map.weight(a.source, k)? * bridge.map.weight(a.target, l)?);
        let is_oriented = self.graphs[bridge.from].points(a) && self.graphs[bridge.to].points(b);
        [
            both(b.source, b.target),
            both(b.target, b.source).filter(|_| !is_oriented),
        ]
    }

    /// Lists the links of network `to` that go with those chosen so far, last first.
    fn counterparts(
        &self,
        to: usize,
        chosen: &mut [u32],
        found: &mut Vec<u32>,
        common: &mut Vec<u32>,
    ) {
        found.clear();
        let bridges = self.bridges.iter().filter(|bridge| bridge.to == to);
        let Some(first) = bridges.clone().next() else {
            return;
        };
        let link = self.link(first.from, chosen);
        for &k in &first.map.partners[link.source as usize] {
            intersect(
                &self.neighbours[to][k as usize],
                &first.map.partners[link.target as usize],
                common,
            );
            found.extend(
                common
                    .iter()
                    .flat_map(|&l| self.graphs[to].between(k, l))
                    .map(|link| link as u32),
            );
        }
        found.sort_unstable_by(|a, b| b.cmp(a));
        found.dedup();
        found.retain(|&link| {
            chosen[to] = link;
            bridges
                .clone()
                .all(|bridge| self.ways(bridge, chosen) != [None, None])
        });
    }

    /// The graphs' names, made distinct.
    fn names(&self, monitor: &Monitor) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for (i, graph) in self.graphs.iter().enumerate() {
            let mut name = graph.name().to_owned();
            if self
                .graphs
                .iter()
                .filter(|other| other.name() == name)
                .count()
                > 1
            {
                while names.contains(&name) || self.graphs.iter().any(|other| other.name() == name)
                {
                    name = format!("{name}_{}", i + 1);
                }
                monitor.note(format!(
                    "interologs: networks share a name, so network {i} is called {}",
                    quoted(&name)
                ));
            }
            names.push(name);
        }
        names
    }

    fn assemble(
        &self,
        records: &[u32],
        is_weighted: bool,
        monitor: &Monitor,
    ) -> Result<Hypergraph> {
        let mut nodes = Interner::default();
        let mut layers = Vec::new();
        // For each network, the number of its first layer and the numbers of its nodes.
        let mut first_layer = Vec::new();
        let mut numbers = Vec::new();
        for (graph, name) in self.graphs.iter().zip(self.names(monitor)) {
            let qualified = |part: &str, parts: usize| {
                if parts == 1 {
                    name.clone()
                } else {
                    format!("{name}:{part}")
                }
            };
            numbers.push(nodes.absorb(graph.node_set(), |kind| {
                qualified(kind, graph.node_set().kinds().len())
            }));
            first_layer.push(layers.len() as u32);
            let own = graph.layer_list();
            layers.extend(own.iter().map(|layer| Layer {
                name: qualified(&layer.name, own.len()),
                ..*layer
            }));
        }
        let map_layer = layers.len() as u32;
        layers.push(Layer {
            name: "map".to_owned(),
            directed: true,
        });
        let (nodes, renumbered) = nodes.finish();

        let size = self.graphs.len();
        let mut shapes = HashMap::<Vec<Link>, u32>::default();
        let mut edges = Edges {
            sources: (size == 2).then(|| vec![2; records.len() / 2]),
            weights: is_weighted.then(Vec::new),
            ..Edges::default()
        };
        let mut shape = Vec::new();
        for chosen in records.chunks(size) {
            monitor.check()?;
            let links = (0..size).map(|graph| (graph, self.link(graph, chosen)));
            let ends = links.clone().flat_map(|(graph, link)| {
                [link.source, link.target].map(|node| numbers[graph][node as usize])
            });
            edges
                .members
                .push(ends.map(|node| renumbered[node as usize]));
            shape.clear();
            shape.extend(links.map(|(i, link)| {
                Link::new(first_layer[i] + link.layer, 2 * i as u32, 2 * i as u32 + 1)
            }));
            let mut weight: f64 = self
                .graphs
                .iter()
                .zip(chosen)
                .map(|(graph, &link)| graph.weight(link as usize))
                .product();
            for bridge in &self.bridges {
                let ways = self.ways(bridge, chosen);
                weight *= ways.iter().flatten().fold(0.0, |best, way| way.max(best));
                for crossed in (0..2).filter(|&way| ways[way].is_some()) {
                    shape.extend((0..2).map(|end| {
                        let a = (2 * bridge.from + end) as u32;
                        let b = (2 * bridge.to + (end ^ crossed)) as u32;
                        if bridge.is_turned {
                            Link::new(map_layer, b, a)
                        } else {
                            Link::new(map_layer, a, b)
                        }
                    }));
                }
            }
            if !shapes.contains_key(&shape) {
                shapes.insert(shape.clone(), shapes.len() as u32);
            }
            edges.shapes.push(shapes[&shape]);
            edges
                .weights
                .iter_mut()
                .for_each(|weights| weights.push(weight));
        }

        let mut shapes: Vec<(Vec<Link>, u32)> = shapes.into_iter().collect();
        shapes.sort_unstable_by_key(|entry| entry.1);
        let shapes = shapes
            .into_iter()
            .map(|entry| Shape::Fixed(entry.0))
            .collect();
        let graphs: Vec<String> = self.graphs.iter().map(Graph::to_string).collect();
        let pairs = count(
            self.bridges
                .iter()
                .map(|bridge| bridge.map.partners.items().len())
                .sum(),
            "map pair",
        );
        let origin = Origin::new(
            format!("interologs of {}, through {pairs}", graphs.join(" and ")),
            layers,
            shapes,
        );
        Hypergraph::from_parts(
            &nodes,
            edges,
            Origin {
                map_layer: Some(map_layer),
                ..origin
            },
        )
    }
}

/// What one thread's search keeps from one root to the next.
struct Scratch {
    /// The link chosen in each network.
    chosen: Vec<u32>,
    /// The links still to try in each network, in the order of the search.
    open: Vec<Vec<u32>>,
    /// Room for intersections.
    common: Vec<u32>,
}

impl Search for Alignment<'_> {
    type Scratch = Scratch;

    fn roots(&self) -> usize {
        self.graphs[0].num_links()
    }

    fn width(&self) -> usize {
        self.graphs.len()
    }

    fn scratch(&self) -> Self::Scratch {
        Scratch {
            chosen: vec![0; self.width()],
            open: vec![Vec::new(); self.width()],
            common: Vec::new(),
        }
    }

    fn search(&self, root: usize, scratch: &mut Self::Scratch, sink: &mut Sink<'_>) -> Result<()> {
        let Scratch {
            chosen,
            open,
            common,
        } = scratch;
        open[0].push(root as u32);
        let mut depth = 0;
        loop {
            let Some(link) = open[depth].pop() else {
                if depth == 0 {
                    return sink.check();
                }
                depth -= 1;
                continue;
            };
            chosen[self.order[depth]] = link;
            if let Some(&next) = self.order.get(depth + 1) {
                sink.check()?;
                depth += 1;
                self.counterparts(next, chosen, &mut open[depth], common);
            } else if let Some(records) = sink.found(1)? {
                records.extend_from_slice(chosen);
            }
        }
    }
}
