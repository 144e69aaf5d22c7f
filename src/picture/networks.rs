//! A cluster as a network, and the network of overlaps between clusters.

use std::cmp::Reverse;

use super::Picture;
use super::layouts::Layout;
use super::scene::{Edge, Node, Scene, Stratum};
use super::style::{Line, STYLES, caption};
use crate::analysis::links::LinkFinder;
use crate::analysis::overlap::OverlapOptions;
use crate::cluster::clustering::{Cluster, Clustering};
use crate::model::error::{Error, Result};
use crate::model::graph::Link;
use crate::model::monitor::Monitor;
use crate::model::origin::Shape;
use crate::text::words::{count, grouped, rounded};

/// A picture has room for this many labels.
const MOST_NODES: usize = 48;
const LABEL: usize = 24;

impl Clustering {
    /// One cluster as a network: kinds by shape and layers by line. Aligned networks stand side by
    /// side, and paths flow from their sources. Of a cluster of over 48 nodes it shows the core.
    pub fn plot(&self, id: usize, monitor: &Monitor) -> Result<Picture> {
        self.plot_with(id, &LinkFinder::new(self.hypergraph()), monitor)
    }

    pub(super) fn plot_with(
        &self,
        id: usize,
        finder: &LinkFinder<'_>,
        monitor: &Monitor,
    ) -> Result<Picture> {
        let (cluster, hypergraph) = (self.get(id)?, self.hypergraph());
        let (nodes, origin) = (hypergraph.node_set(), hypergraph.origin());
        let layout = match hypergraph.shape(cluster.edges[0] as usize) {
            _ if origin.map_layer.is_some() => Layout::SideBySide,
            Shape::Path { .. } => Layout::Flow,
            _ => Layout::Ring,
        };
        let mut shown = self.core(cluster);
        let links = finder.count(
            &cluster.edges,
            |node| shown.binary_search(&node).is_ok(),
            monitor,
        )?;
        let size = cluster.nodes().count();
        let mut scene = Scene {
            title: format!(
                "Cluster {id}: {}, {}, score {}",
                count(cluster.edges.len(), "hyperedge"),
                count(size, "node"),
                rounded(cluster.score)
            ),
            ..Scene::default()
        };
        if shown.len() < size {
            scene.remarks.push(format!(
                "Its core: {} of {} nodes, from its best connected hyperedges.",
                shown.len(),
                grouped(size)
            ));
        }
        // The node that stands for a layer is drawn as that layer's lines.
        let is_layer = |node: u32| {
            nodes.kind_name(node) == "layer"
                && origin
                    .layers
                    .iter()
                    .any(|layer| layer.name == nodes.name(node))
        };
        shown.retain(|&node| {
            !is_layer(node)
                || links
                    .iter()
                    .any(|(link, _)| link.source == node || link.target == node)
        });

        let mut kinds: Vec<u32> = shown.iter().map(|&node| nodes.kind(node)).collect();
        kinds.sort_unstable();
        kinds.dedup();
        // A kind keeps its look from one cluster to the next, while there are looks enough.
        let style =
            |all: usize, own: u32, place: usize| if all <= STYLES { own as usize } else { place };
        let kind = |(place, &kind): (usize, &u32)| {
            (
                caption(&nodes.kinds()[kind as usize], LABEL),
                style(nodes.kinds().len(), kind, place),
            )
        };
        scene.kinds = kinds.iter().enumerate().map(kind).collect();
        let marks_sources = hypergraph.is_directed() && layout != Layout::SideBySide;
        scene.nodes.extend(shown.iter().map(|&node| {
            Node {
                label: caption(nodes.name(node), LABEL),
                kind: kinds.partition_point(|&kind| kind < nodes.kind(node)),
                radius: 6.5,
                is_source: marks_sources
                    && cluster
                        .members
                        .binary_search_by_key(&(node, false), |m| (m.node, m.is_target))
                        .is_ok(),
            }
        }));
        let mut layers: Vec<&[(Link, u32)]> =
            links.chunk_by(|a, b| a.0.layer == b.0.layer).collect();
        let networks = hypergraph.members()[cluster.edges[0] as usize].len() / 2;
        let is_one_each = layout == Layout::SideBySide && origin.layers.len() == networks + 1;
        let is_map = |links: &[(Link, u32)]| origin.map_layer == Some(links[0].0.layer);
        let most = STYLES + layers.iter().filter(|links| is_map(links)).count();
        if layers.len() > most && !is_one_each {
            scene.remarks.push(format!(
                "The fullest {most} of its {} layers.",
                layers.len()
            ));
            layers.sort_by_key(|links| Reverse((is_map(links), links.len())));
            layers.truncate(most);
            layers.sort_by_key(|links| links[0].0.layer);
        }
        if kinds.len() > STYLES && layout != Layout::SideBySide {
            scene.remarks.push(format!(
                "Shapes repeat after {STYLES} kinds; the nodes of a kind stand together."
            ));
        }
        for (place, links) in layers.into_iter().enumerate() {
            let number = links[0].0.layer;
            let layer = &origin.layers[number as usize];
            let (line, name) = match is_map(links) {
                true => (Line::Map, "map".to_owned()),
                false if is_one_each => (Line::Layer(0), "link".to_owned()),
                false => (
                    Line::Layer(style(origin.layers.len(), number, place)),
                    caption(&layer.name, 2 * LABEL),
                ),
            };
            scene.layers.push(Stratum {
                name,
                line,
                has_arrows: layer.directed && line != Line::Map,
            });
            let end = |node: u32| shown.partition_point(|&other| other < node);
            let edges = links.iter().filter(|(link, _)| link.source != link.target);
            scene.edges.extend(edges.map(|(link, _)| Edge {
                ends: [end(link.source), end(link.target)],
                layer: place,
                width: 1.2,
            }));
        }
        Ok(scene.draw(layout))
    }

    /// The nodes to show, sorted. Hyperedges enter whole, first those whose least connected node is
    /// the best connected, so that the core still shows what the cluster is made of.
    fn core(&self, cluster: &Cluster) -> Vec<u32> {
        if cluster.nodes().count() <= MOST_NODES {
            return cluster.nodes().collect();
        }
        let mut degrees = foldhash::HashMap::default();
        cluster
            .members
            .iter()
            .for_each(|member| *degrees.entry(member.node).or_insert(0) += member.degree);
        let members = |edge: &u32| &self.hypergraph().members()[*edge as usize];
        let mut edges = cluster.edges.clone();
        edges.sort_by_cached_key(|edge| {
            Reverse(
                members(edge)
                    .iter()
                    .map(|node| (degrees[node], Reverse(*node)))
                    .min(),
            )
        });
        let mut shown: Vec<u32> = Vec::new();
        for edge in &edges {
            let mut fresh: Vec<u32> = members(edge)
                .iter()
                .copied()
                .filter(|node| !shown.contains(node))
                .collect();
            fresh.sort_unstable_by_key(|node| (Reverse(degrees[node]), *node));
            fresh.dedup();
            if shown.is_empty() || shown.len() + fresh.len() <= MOST_NODES {
                shown.extend(fresh.into_iter().take(MOST_NODES));
            }
        }
        shown.sort_unstable();
        shown
    }

    /// The best clusters (20 unless `top` says otherwise), linked where they share nodes.
    pub fn plot_overlap(&self, options: &OverlapOptions, monitor: &Monitor) -> Result<Picture> {
        let top = options.top.unwrap_or(20);
        if top > MOST_NODES {
            return Err(Error::argument(format!(
                "top must be at most {MOST_NODES} in a picture, got {top}"
            )));
        }
        let overlaps = self.overlaps(&options.clone().top(Some(top)), monitor)?;
        let clusters = &self.list()[..top.min(self.num_clusters())];
        let largest = clusters
            .iter()
            .map(|cluster| cluster.edges.len())
            .max()
            .unwrap_or(1) as f64;
        let mut scene = Scene {
            title: format!("Overlap of the best {}", count(clusters.len(), "cluster")),
            kinds: vec![("cluster, by its hyperedges".to_owned(), 0)],
            ..Scene::default()
        };
        scene.remarks.push(match overlaps.is_empty() {
            true if options.min > 0.0 => {
                format!("No two overlap by {} or more.", rounded(options.min))
            }
            true => "No two share a node.".to_owned(),
            false => "The wider a line, the more of the smaller cluster is shared.".to_owned(),
        });
        scene
            .nodes
            .extend(clusters.iter().enumerate().map(|(id, cluster)| {
                let radius = 4.0 + 10.0 * (cluster.edges.len() as f64 / largest).sqrt();
                Node {
                    label: id.to_string(),
                    kind: 0,
                    radius,
                    is_source: false,
                }
            }));
        for (kind, name) in (0..).zip(self.hypergraph().node_set().kinds()) {
            let (layer, before) = (scene.layers.len(), scene.edges.len());
            let rows = overlaps.iter().filter(|row| row.kind == kind);
            scene.edges.extend(rows.map(|row| Edge {
                ends: [row.a as usize, row.b as usize],
                layer,
                width: 0.4 + 3.6 * row.overlap,
            }));
            if scene.edges.len() > before {
                scene.layers.push(Stratum {
                    name: format!("shared: {}", caption(name, LABEL)),
                    line: Line::Layer(layer),
                    has_arrows: false,
                });
            }
        }
        Ok(scene.draw(Layout::Clock))
    }
}
