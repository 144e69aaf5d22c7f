//! Turns a hypergraph into pieces whose arrays do not depend on the order of its hyperedges.
//!
//! Vertices are numbered by role, then degree, then name, and edges are sorted by their members.
//! Every sum is therefore taken in the same order for any order of the input. The order also suits
//! the cache: an edge's first member advances steadily, and the busy vertices stand together.

use rayon::prelude::*;

use super::piece::Piece;
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// The way back from the edges of pieces to hyperedges: equal hyperedges make one edge.
pub(super) struct Layout {
    copies: Lists,
}

/// All edges as one piece, and each vertex's node.
pub(super) struct Whole {
    pub piece: Piece,
    pub nodes: Vec<u32>,
}

impl Hypergraph {
    /// Whether a hyperedge has weight, nodes and, if directed, both sides.
    pub(super) fn can_cluster(&self, edge: usize) -> bool {
        let [sources, targets] = self.sides(edge);
        self.weight(edge) > 0.0
            && !sources.is_empty()
            && !(self.is_directed() && targets.is_empty())
    }
}

impl Layout {
    pub fn of(hypergraph: &Hypergraph, monitor: &Monitor) -> Result<(Self, Vec<Piece>)> {
        let (layout, whole) = Self::whole(hypergraph, monitor)?;
        Ok((layout, whole.piece.pieces()))
    }

    pub fn whole(hypergraph: &Hypergraph, monitor: &Monitor) -> Result<(Self, Whole)> {
        let _task = monitor.begin("ordering hyperedges", 0);
        let usable = (0..hypergraph.num_edges()).filter(|&edge| hypergraph.can_cluster(edge));
        let usable: Vec<usize> = usable.collect();
        monitor.note_count(
            hypergraph.num_edges() - usable.len(),
            "hyperedge",
            |edges| {
                format!(
                    "{edges} can join no cluster, for lack of weight, nodes, sources or targets"
                )
            },
        );
        let (number, mut whole) = number_vertices(hypergraph, &usable);
        let mut members = Lists::default();
        let mut order = Vec::with_capacity(usable.len());
        for (i, &edge) in usable.iter().enumerate() {
            monitor.check_at(i)?;
            let [sources, targets] = hypergraph.sides(edge);
            let sources = sources.iter().map(|&node| number[0][node as usize]);
            members.push(
                sources
                    .clone()
                    .chain(targets.iter().map(|&node| number[1][node as usize])),
            );
            let list = members.list_mut(i);
            list.sort_unstable();
            let member = |at: usize| u128::from(list.get(at).copied().unwrap_or(0));
            let shape = (list.len() as u128) << 96 | (sources.len() as u128) << 64;
            order.push((
                shape | member(0) << 32 | member(1),
                member(2) as u32,
                i as u32,
            ));
        }
        let weight = |i: u32| hypergraph.weight(usable[i as usize]);
        order.par_sort_unstable_by(|a, b| {
            ((a.0, a.1).cmp(&(b.0, b.1)))
                .then_with(|| members[a.2 as usize].cmp(&members[b.2 as usize]))
                .then_with(|| weight(a.2).total_cmp(&weight(b.2)))
        });

        let (piece, mut copies) = (&mut whole.piece, Lists::default());
        piece.members.reserve(members.items().len());
        let is_same = |a: &(u128, u32, u32), b: &(u128, u32, u32)| {
            (a.0, a.1) == (b.0, b.1) && members[a.2 as usize] == members[b.2 as usize]
        };
        for (i, same) in order.chunk_by(is_same).enumerate() {
            monitor.check_at(i)?;
            let (key, third, first) = same[0];
            let width = (key >> 96) as usize;
            piece.extend_runs(1, width, (key >> 64) as u32 as usize);
            match width {
                // The key holds a small edge whole, which saves a cache miss.
                ..=3 => piece
                    .members
                    .extend(&[(key >> 32) as u32, key as u32, third][..width]),
                _ => piece.members.extend(&members[first as usize]),
            }
            let weights = same.iter().map(|entry| {
                if hypergraph.is_weighted() {
                    weight(entry.2)
                } else {
                    1.0
                }
            });
            piece.weights.push(weights.sum());
            piece.edges.push(i as u32);
            copies.push(same.iter().map(|entry| entry.2));
        }
        if usable.len() < hypergraph.num_edges() {
            copies
                .items_mut()
                .iter_mut()
                .for_each(|i| *i = usable[*i as usize] as u32);
        }
        Ok((Self { copies }, whole))
    }

    pub fn num_edges(&self) -> usize {
        self.copies.len()
    }

    /// The hyperedges behind some edges.
    pub fn hyperedges<'a>(&'a self, edges: &'a [u32]) -> impl Iterator<Item = u32> + Clone + 'a {
        edges
            .iter()
            .flat_map(|&edge| self.copies[edge as usize].iter().copied())
    }
}

/// Each node's vertex as a source and as a target, and a piece with those vertices and no edges.
fn number_vertices(hypergraph: &Hypergraph, usable: &[usize]) -> ([Vec<u32>; 2], Whole) {
    let mut whole = Whole {
        piece: Piece::default(),
        nodes: Vec::new(),
    };
    let number = [0, 1].map(|side| {
        let mut degree = vec![0_u32; hypergraph.num_nodes()];
        for &edge in usable {
            hypergraph.sides(edge)[side]
                .iter()
                .for_each(|&node| degree[node as usize] += 1);
        }
        let mut order: Vec<(u32, u32)> = degree
            .iter()
            .copied()
            .zip(0..)
            .filter(|entry| entry.0 > 0)
            .collect();
        order.par_sort_unstable();
        let mut number = degree;
        for (_, node) in order {
            number[node as usize] = whole.nodes.len() as u32;
            whole.nodes.push(node);
        }
        if side == 0 {
            whole.piece.sources = whole.nodes.len();
        }
        number
    });
    whole.piece.twins = vec![1; whole.nodes.len()];
    (number, whole)
}
