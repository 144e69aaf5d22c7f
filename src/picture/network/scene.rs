//! What a picture of a network shows, before anything has a place.

use crate::picture::drawing::style::{Colour, Line, Marker};

pub(crate) struct Node {
    /// Its lines. The layouts in columns leave room for only one.
    pub label: Vec<String>,
    /// What a browser shows when the pointer rests on it.
    pub tooltip: String,
    pub marker: Marker,
    /// For a node that stands for a cluster: the id, which is written inside the marker.
    pub cluster: Option<usize>,
    /// Its entry in [`Scene::columns`].
    pub column: usize,
    /// Whether a flow starts from it.
    pub is_source: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    /// Entries in [`Scene::nodes`]. An arrow points to the second.
    pub ends: [usize; 2],
    /// Its entry in [`Scene::layers`].
    pub layer: usize,
    /// How strongly it draws its ends together, in any unit.
    pub weight: f64,
    pub width: f64,
}

/// The look of some edges.
pub(crate) struct Layer {
    pub name: String,
    pub line: Line,
    pub has_arrows: bool,
}

/// Nodes that belong together, and get a tint behind them where the layout allows.
pub(crate) struct Region {
    pub nodes: Vec<usize>,
    pub colour: Colour,
}

#[derive(Default)]
pub(crate) struct Scene {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub layers: Vec<Layer>,
    /// The headings of the networks or kinds that a layout can stand side by side.
    pub columns: Vec<String>,
    pub regions: Vec<Region>,
}

impl Scene {
    /// Whether an edge pairs the nodes of two aligned networks.
    pub fn is_map(&self, edge: &Edge) -> bool {
        self.layers[edge.layer].line == Line::Map
    }

    /// Each node's neighbours along the edges that are `wanted`, sorted and without repeats.
    pub fn neighbours(&self, wanted: impl Fn(&Edge) -> bool) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for edge in self.edges.iter().filter(|edge| wanted(edge)) {
            let [a, b] = edge.ends;
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        neighbours
    }

    /// The sets of nodes that the `wanted` edges connect, each sorted, by their first node.
    pub fn components(&self, wanted: impl Fn(&Edge) -> bool) -> Vec<Vec<usize>> {
        let neighbours = self.neighbours(wanted);
        let mut is_seen = vec![false; self.nodes.len()];
        let mut components = Vec::new();
        for first in 0..self.nodes.len() {
            let mut component = Vec::new();
            let mut open = vec![first];
            while let Some(node) = open.pop() {
                if !std::mem::replace(&mut is_seen[node], true) {
                    component.push(node);
                    open.extend(&neighbours[node]);
                }
            }
            if !component.is_empty() {
                component.sort_unstable();
                components.push(component);
            }
        }
        components
    }

    /// Keeps the `most` edges that matter most, in their order, and the maps' edges before all
    /// others. Every node keeps its heaviest edge before any keeps its second, and so on, so the
    /// hubs do not take all and the rim stays attached.
    pub fn thin_edges(&mut self, most: usize) {
        if self.edges.len() <= most {
            return;
        }
        let mut order: Vec<usize> = (0..self.edges.len()).collect();
        order.sort_by(|&a, &b| self.edges[b].weight.total_cmp(&self.edges[a].weight));
        let mut ranks = vec![0; self.edges.len()];
        let mut met = vec![0; self.nodes.len()];
        for &place in order.iter().filter(|&&at| !self.is_map(&self.edges[at])) {
            let [a, b] = self.edges[place].ends;
            met[a] += 1;
            met[b] += 1;
            ranks[place] = met[a].min(met[b]);
        }
        order.sort_by_key(|&place| ranks[place]);
        order.truncate(most);
        order.sort_unstable();
        self.edges = order.iter().map(|&place| self.edges[place]).collect();
    }
}
