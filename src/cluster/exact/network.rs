//! The flow network of a cut: every edge shares its weight among its members, and every vertex takes
//! at most its price.

use std::hint::select_unpredictable;
use std::ops::{Add, AddAssign, Mul, Shr, Sub, SubAssign};

use super::cut::Price;
use crate::cluster::piece::{Piece, by_width, known};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// Marks the last member of an edge; vertices are numbered below it.
const LAST: u32 = 1 << 31;

/// The number of passes that even out the loads first. They stream through memory, so each costs far
/// less than a round of the flow, and they settle most cuts that fall between two distinct densities.
/// Load has farther to go in a larger piece.
fn passes(piece: &Piece) -> u32 {
    2 * piece.num_vertices().max(256).ilog2() - 12
}

/// A whole amount of load. Most cuts fit 64 bits, which halves the memory.
pub(super) trait Amount:
    Copy
    + Ord
    + Default
    + From<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Shr<u32, Output = Self>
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

/// A member of an edge. All that is known of an edge stands in its slots, since a visit to one
/// mostly waits for memory.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot<T> {
    /// The part of the edge's weight that the vertex bears.
    pub part: T,
    vertex: u32,
    /// In an edge's first slot, a label below which no member is. In its second, the number of
    /// leading members that are known to be above that.
    pub memo: u32,
}

impl<T> Slot<T> {
    pub fn vertex(&self) -> usize {
        (self.vertex & !LAST) as usize
    }

    pub fn is_last(&self) -> bool {
        self.vertex & LAST != 0
    }
}

/// A vertex's place in an edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    /// The edge's first slot.
    pub start: u32,
    pub slot: u32,
}

pub(super) struct Network<T> {
    /// The edges of two or more members, then two spare slots, so that three can always be read.
    pub slots: Vec<Slot<T>>,
    pub arcs: Vec<Arc>,
    pub first_arc: Vec<u32>,
    /// Each vertex's load less its price.
    pub excess: Vec<T>,
}

impl<T: Amount> Network<T> {
    pub fn new(piece: &Piece, price: Price, monitor: &Monitor) -> Result<Self> {
        let mut network = Self::filled(piece, price);
        for _ in 0..passes(piece) {
            monitor.check()?;
            let mut rest = &mut network.slots[..];
            for run in piece.runs.iter().filter(|run| run.width > 1) {
                let slots;
                (slots, rest) = rest.split_at_mut(run.slots().len());
                by_width!(run.width, [2, 3, 4], K => {
                    // Neighbouring edges share vertices and wait for each other; two halves in turn do not.
                    let (width, excess) = (known::<K>(run.width), &mut network.excess[..]);
                    let (first, second) = slots.split_at_mut(run.len / 2 * width);
                    let mut second = second.chunks_exact_mut(width);
                    for (a, b) in first.chunks_exact_mut(width).zip(&mut second) {
                        even_out(a, excess);
                        even_out(b, excess);
                    }
                    second.for_each(|edge| even_out(edge, excess));
                });
            }
        }
        Ok(network)
    }

    /// Fills each edge's members in turn. They come by rising degree, so the vertices with the
    /// fewest other uses are filled first.
    fn filled(piece: &Piece, price: Price) -> Self {
        let (vertices, zero) = (piece.num_vertices(), T::default());
        let mut excess = Vec::with_capacity(vertices);
        for side in 0..2 {
            let cost = T::narrow(price.per_node[side]);
            excess.extend(
                piece.twins[piece.side(side)]
                    .iter()
                    .map(|&twins| zero - cost * T::from(twins.into())),
            );
        }
        let mut first_arc = vec![0_u32; vertices + 1];
        for run in piece.runs.iter().filter(|run| run.width > 1) {
            piece.members[run.slots()]
                .iter()
                .for_each(|&vertex| first_arc[vertex as usize + 1] += 1);
        }
        for vertex in 0..vertices {
            first_arc[vertex + 1] += first_arc[vertex];
        }
        let (mut next_arc, mut arcs) = (
            first_arc.clone(),
            vec![Arc::default(); first_arc[vertices] as usize],
        );
        let (mut slots, scale) = (Vec::with_capacity(arcs.len() + 2), T::narrow(price.scale));
        piece.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                let (mut left, start) = (
                    T::from(piece.weights[edge] as i64) * scale,
                    slots.len() as u32,
                );
                if let [only] = members {
                    excess[*only as usize] += left;
                    return;
                }
                for (i, &vertex) in members.iter().enumerate() {
                    let (is_last, at) = (i + 1 == members.len(), vertex as usize);
                    let part = if is_last {
                        left
                    } else {
                        left.min(zero - excess[at]).max(zero)
                    };
                    left -= part;
                    excess[at] += part;
                    arcs[next_arc[at] as usize] = Arc {
                        start,
                        slot: slots.len() as u32,
                    };
                    next_arc[at] += 1;
                    slots.push(Slot {
                        part,
                        vertex: if is_last { vertex | LAST } else { vertex },
                        memo: 0,
                    });
                }
            },
        );
        slots.extend([Slot::default(); 2]);
        Self {
            slots,
            arcs,
            first_arc,
            excess,
        }
    }

    /// A bit for each slot: whether it bears any load.
    pub fn bearing(&self) -> Vec<u64> {
        let word = |slots: &[Slot<T>]| {
            slots.iter().rev().fold(0, |word, slot| {
                word << 1 | u64::from(slot.part > T::default())
            })
        };
        self.slots.chunks(64).map(word).collect()
    }

    pub fn arcs_of(&self, vertex: u32) -> &[Arc] {
        &self.arcs
            [self.first_arc[vertex as usize] as usize..self.first_arc[vertex as usize + 1] as usize]
    }
}

/// Moves load from the most loaded member that bears any to the least loaded. It moves more than
/// would make them equal, which carries load over long distances in fewer passes.
#[inline(always)]
fn even_out<T: Amount>(edge: &mut [Slot<T>], excess: &mut [T]) {
    let (zero, first) = (T::default(), (excess[edge[0].vertex()], 0));
    let (mut low, mut high, mut has_giver) = (first, first, edge[0].part > zero);
    for (i, slot) in edge.iter().enumerate().skip(1) {
        let (own, can_give) = ((excess[slot.vertex()], i), slot.part > zero);
        low = select_unpredictable(own.0 < low.0, own, low);
        high = select_unpredictable(can_give & (!has_giver | (own.0 > high.0)), own, high);
        has_giver |= can_give;
    }
    let gap = high.0 - low.0;
    let amount = (gap - (gap >> 3) - (gap >> 4)).min(edge[high.1].part);
    edge[high.1].part -= amount;
    edge[low.1].part += amount;
    excess[edge[high.1].vertex()] -= amount;
    excess[edge[low.1].vertex()] += amount;
}
