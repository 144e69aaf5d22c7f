//! The nodes and layers of several networks side by side, each called after its network.

use crate::model::graph::{Graph, Layer};
use crate::model::nodes::{Interner, NONE, Nodes};

pub(super) struct Network<'a> {
    nodes: &'a Nodes,
    /// The pool's number for each of the network's kinds.
    kinds: Vec<u32>,
    /// The same for its nodes, or [`NONE`] until a node is needed. Most never are.
    numbers: Vec<u32>,
    pub first_layer: u32,
}

#[derive(Default)]
pub(super) struct Pool<'a> {
    pub networks: Vec<Network<'a>>,
    pub nodes: Interner,
    pub layers: Vec<Layer>,
}

impl<'a> Pool<'a> {
    /// A network's only kind or layer is called `name`, and one of several `name:part`.
    pub fn add(&mut self, graph: &'a Graph, name: &str) {
        let qualified = |part: &str, parts: usize| match parts {
            1 => name.to_owned(),
            _ => format!("{name}:{part}"),
        };
        let nodes = graph.node_set();
        let kinds = nodes.kinds();
        let number = |kind: &String| self.nodes.kind(&qualified(kind, kinds.len()));
        self.networks.push(Network {
            nodes,
            kinds: kinds.iter().map(number).collect(),
            numbers: vec![NONE; nodes.len()],
            first_layer: self.layers.len() as u32,
        });
        let layers = graph.layer_list();
        self.layers.extend(layers.iter().map(|layer| Layer {
            name: qualified(&layer.name, layers.len()),
            ..*layer
        }));
    }

    /// The provisional number in the pool of a node of one of the networks.
    pub fn node(&mut self, network: usize, node: u32) -> u32 {
        let network = &mut self.networks[network];
        let number = &mut network.numbers[node as usize];
        if *number == NONE {
            let kind = network.kinds[network.nodes.kind(node) as usize];
            *number = self.nodes.node(kind, network.nodes.name(node));
        }
        *number
    }
}
