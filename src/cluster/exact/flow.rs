//! The minimum cut, by push and relabel.
//!
//! Every edge shares its weight among its members, and every vertex takes at most its price. An
//! overloaded vertex passes load on, by handing its part of an edge to another member that is nearer
//! to a vertex with room. The vertices that end with no way to any room are the best set.

use std::collections::VecDeque;
use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use super::cut::Price;
use crate::cluster::piece::Piece;
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// The label of what cannot reach a vertex with room.
const CUT_OFF: u32 = u32::MAX;

/// A whole amount of load. Most cuts fit 64 bits, which halves the memory.
pub(super) trait Amount:
    Copy
    + Ord
    + Default
    + From<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + AddAssign
    + SubAssign
{
    fn narrow(value: i128) -> Self;
}

impl Amount for i64 {
    fn narrow(value: i128) -> Self {
        value as Self
    }
}

impl Amount for i128 {
    fn narrow(value: i128) -> Self {
        value
    }
}

#[derive(Clone, Copy)]
struct Edge {
    /// Its first slot; the next edge's is its end.
    start: u32,
    /// No member has a lower label.
    label: u32,
    /// The members before this slot have a higher label.
    cursor: u32,
}

/// A vertex's place in an edge.
#[derive(Clone, Copy, Default)]
struct Arc {
    edge: u32,
    slot: u32,
}

struct Network<'a, T> {
    members: &'a [u32],
    /// For each slot of `members`, the part of the edge's weight that the vertex bears.
    parts: Vec<T>,
    edges: Vec<Edge>,
    arcs: Vec<Arc>,
    first_arc: Vec<u32>,
    /// The arcs before this one lead nowhere lower.
    next_arc: Vec<u32>,
    /// Load less price.
    excess: Vec<T>,
    /// No way to a vertex with room is shorter.
    labels: Vec<u32>,
}

/// For each vertex, whether it is in the largest set of greatest worth.
pub(super) fn overloaded<T: Amount>(piece: &Piece, price: Price, monitor: &Monitor) -> Result<Vec<bool>> {
    let mut network = Network::<T>::new(piece, price);
    let (mut reached, mut active) = (Vec::new(), VecDeque::new());
    loop {
        let work = network.measure_distances(&mut reached, monitor)?;
        active.clear();
        active.extend(reached.iter().rev().filter(|&&vertex| network.excess[vertex as usize] > T::default()));
        if active.is_empty() {
            return Ok(network.labels.iter().map(|&label| label == CUT_OFF).collect());
        }
        // Labels drift from the true distances, so measure again after a like amount of work.
        let mut spent = 0;
        while let Some(vertex) = active.pop_front().filter(|_| spent <= work) {
            monitor.check()?;
            spent += network.discharge(vertex as usize, &mut active);
        }
    }
}

impl<'a, T: Amount> Network<'a, T> {
    /// Starts by filling each edge's members in turn. They come by rising degree, so the vertices
    /// with the fewest other uses are filled first.
    fn new(piece: &'a Piece, price: Price) -> Self {
        let (vertices, zero) = (piece.num_vertices(), T::default());
        let mut excess = Vec::with_capacity(vertices);
        for side in 0..2 {
            let cost = T::narrow(price.per_node[side]);
            excess.extend(
                piece.twins[piece.side(side)].iter().map(|&twins| zero - cost * T::from(twins.into())),
            );
        }
        let mut first_arc = vec![0_u32; vertices + 1];
        piece.members.iter().for_each(|&vertex| first_arc[vertex as usize + 1] += 1);
        for vertex in 0..vertices {
            first_arc[vertex + 1] += first_arc[vertex];
        }
        let mut next_arc = first_arc.clone();
        let mut arcs = vec![Arc::default(); piece.members.len()];
        let mut parts = vec![zero; piece.members.len()];
        let mut edges = Vec::with_capacity(piece.num_edges() + 1);
        let (scale, mut slot) = (T::narrow(price.scale), 0);
        piece.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                edges.push(Edge { start: slot as u32, label: 0, cursor: 0 });
                let mut left = T::from(piece.weights[edge] as i64) * scale;
                for (i, &vertex) in members.iter().enumerate() {
                    let vertex = vertex as usize;
                    let part =
                        if i + 1 == members.len() { left } else { left.min(zero - excess[vertex]).max(zero) };
                    left -= part;
                    excess[vertex] += part;
                    parts[slot] = part;
                    arcs[next_arc[vertex] as usize] = Arc { edge: edge as u32, slot: slot as u32 };
                    next_arc[vertex] += 1;
                    slot += 1;
                }
            },
        );
        edges.push(Edge { start: slot as u32, label: 0, cursor: 0 });
        Self {
            members: &piece.members,
            parts,
            edges,
            arcs,
            first_arc,
            next_arc,
            excess,
            labels: vec![0; vertices],
        }
    }

    /// Sets every label to the true distance, by a search back from the vertices with room. Lists
    /// the vertices that it `reached`, nearest first, and returns the work that it took.
    fn measure_distances(&mut self, reached: &mut Vec<u32>, monitor: &Monitor) -> Result<usize> {
        reached.clear();
        self.edges.iter_mut().for_each(|edge| (edge.label, edge.cursor) = (CUT_OFF, edge.start));
        for (vertex, (label, &excess)) in (0..).zip(self.labels.iter_mut().zip(&self.excess)) {
            *label = if excess < T::default() { 0 } else { CUT_OFF };
            if *label == 0 {
                reached.push(vertex);
            }
        }
        self.next_arc.copy_from_slice(&self.first_arc);
        let (mut next, mut work) = (0, self.edges.len() / 8);
        while let Some(&vertex) = reached.get(next) {
            monitor.check()?;
            next += 1;
            let label = self.labels[vertex as usize];
            let arcs = &self.arcs
                [self.first_arc[vertex as usize] as usize..self.first_arc[vertex as usize + 1] as usize];
            work += arcs.len();
            for arc in arcs {
                let edge = arc.edge as usize;
                if self.edges[edge].label != CUT_OFF {
                    continue;
                }
                self.edges[edge].label = label;
                let slots = self.edges[edge].start as usize..self.edges[edge + 1].start as usize;
                for (&member, &part) in self.members[slots.clone()].iter().zip(&self.parts[slots]) {
                    if (part > T::default()) & (self.labels[member as usize] == CUT_OFF) {
                        self.labels[member as usize] = label + 1;
                        reached.push(member);
                    }
                }
            }
        }
        Ok(work)
    }

    /// The slot of a member of `edge` whose label is below `limit`.
    #[inline(always)]
    fn lower_member(&mut self, edge: usize, limit: u32) -> Option<usize> {
        let end = self.edges[edge + 1].start as usize;
        let edge = &mut self.edges[edge];
        let label = |slot: &usize| self.labels[self.members[*slot] as usize];
        while edge.label < limit {
            if let Some(slot) = (edge.cursor as usize..end).find(|slot| label(slot) == edge.label) {
                edge.cursor = slot as u32;
                return Some(slot);
            }
            edge.label = (edge.start as usize..end).map(|slot| label(&slot)).min().unwrap_or(CUT_OFF);
            edge.cursor = edge.start;
        }
        None
    }

    /// Passes on what it can of a vertex's excess, or else raises its label. Returns the work done.
    fn discharge(&mut self, vertex: usize, active: &mut VecDeque<u32>) -> usize {
        let (zero, label) = (T::default(), self.labels[vertex]);
        let [first, next, end] = [self.first_arc[vertex], self.next_arc[vertex], self.first_arc[vertex + 1]]
            .map(|arc| arc as usize);
        let mut lowest = CUT_OFF;
        for arc in next..end {
            let (edge, slot) = (self.arcs[arc].edge as usize, self.arcs[arc].slot as usize);
            if self.parts[slot] == zero {
                continue;
            }
            let Some(other) = self.lower_member(edge, label) else {
                lowest = lowest.min(self.edges[edge].label);
                continue;
            };
            let (amount, receiver) = (self.excess[vertex].min(self.parts[slot]), self.members[other]);
            self.parts[slot] -= amount;
            self.parts[other] += amount;
            self.excess[vertex] -= amount;
            let excess = &mut self.excess[receiver as usize];
            if *excess <= zero && *excess + amount > zero {
                active.push_back(receiver);
            }
            *excess += amount;
            if self.excess[vertex] == zero {
                self.next_arc[vertex] = arc as u32;
                return arc - next + 2;
            }
        }
        // The arcs before `next` were not looked at, and may lead to a vertex of this label.
        let lowest = if next > first { label } else { lowest };
        self.labels[vertex] = lowest.saturating_add(1);
        self.next_arc[vertex] = first as u32;
        if lowest != CUT_OFF {
            active.push_back(vertex as u32);
        }
        end - next + 2
    }
}
