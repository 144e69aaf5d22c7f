//! The flow network of a cut: every edge shares its weight among its members, and every vertex has
//! room for as much *load* as its price.
//!
//! If the weights can be shared so that no vertex is overloaded, no set is denser than the price.
//! Otherwise the vertices that cannot pass their excess on are such a set.
//!
//! Source: the dual of Charikar's linear programme for the densest subgraph (2000).
//!
//! Invariant: the parts of an edge are never negative, and add up to its weight.
//!
//! Cost: 24 bytes for each member, or 40 if the amounts need 128 bits.

use super::evening;
use super::price::Price;
use super::slot::{Amount, Slot};
use crate::cluster::piece::Piece;
use crate::cluster::schedule::{is_large, team};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// A vertex's place in an edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Incidence {
    /// The edge's first slot.
    pub start: u32,
    pub slot: u32,
}

/// Each vertex's places in the edges.
pub(super) struct Incidences {
    pub all: Vec<Incidence>,
    /// Where each vertex's begin in `all`, and then its length.
    pub first: Vec<u32>,
}

pub(super) struct Network<T> {
    /// The edges of two or more members, then two spare slots, so that three can always be read.
    pub slots: Vec<Slot<T>>,
    pub incidences: Incidences,
    /// Each vertex's load less its price.
    pub excess: Vec<T>,
}

impl<T: Amount> Network<T> {
    /// The network with its loads roughly evened out; by two halves if `may_halve` and that pays.
    pub fn new(piece: &Piece, price: Price, may_halve: bool, monitor: &Monitor) -> Result<Self> {
        let mut excess = unloaded(piece, price);
        let share_out = || {
            let mut slots = filled(piece, T::from_wide(price.scale), &mut excess);
            evening::even_out(piece, &mut slots, &mut excess, may_halve, monitor)?;
            Ok(slots)
        };
        let (slots, incidences): (Result<_>, _) =
            team::both(is_large(piece), share_out, || Incidences::of(piece));
        Ok(Self {
            slots: slots?,
            incidences,
            excess,
        })
    }

    /// A bit for each slot: whether it bears any load.
    #[inline(never)]
    pub fn bearing(&self) -> Vec<u64> {
        let word = |slots: &[Slot<T>]| {
            let bits = slots.iter().rev().map(|slot| slot.part > T::ZERO);
            bits.fold(0, |word, bit| word << 1 | u64::from(bit))
        };
        self.slots.chunks(64).map(word).collect()
    }
}

/// Each vertex's excess while it bears nothing.
fn unloaded<T: Amount>(piece: &Piece, price: Price) -> Vec<T> {
    let mut excess = Vec::with_capacity(piece.num_vertices());
    for (side, cost) in price.per_node.into_iter().enumerate() {
        let twins = piece.twins[piece.side(side)].iter();
        excess.extend(twins.map(|&twins| T::from_wide(-cost) * T::from(twins.into())));
    }
    excess
}

/// Fills each edge's members in turn. They come by rising degree, so the vertices with the fewest
/// other uses are filled first. The last member takes what is left.
#[inline(never)]
fn filled<T: Amount>(piece: &Piece, scale: T, excess: &mut [T]) -> Vec<Slot<T>> {
    let mut slots = Vec::with_capacity(piece.members.len() + 2);
    piece.for_each_edge(
        #[inline(always)]
        |edge, members, _| {
            let mut left = T::from(piece.weights[edge] as i64) * scale;
            if let [only] = members {
                excess[*only as usize] += left;
                return;
            }
            for (i, &vertex) in members.iter().enumerate() {
                let excess = &mut excess[vertex as usize];
                let is_last = i + 1 == members.len();
                let room = (T::ZERO - *excess).max(T::ZERO);
                let part = if is_last { left } else { left.min(room) };
                left -= part;
                *excess += part;
                slots.push(Slot::new(vertex, part, is_last));
            }
        },
    );
    slots.extend([Slot::default(); 2]);
    slots
}

impl Incidences {
    #[inline(never)]
    fn of(piece: &Piece) -> Self {
        let runs = || piece.runs.iter().filter(|run| run.width > 1);
        let vertices = piece.num_vertices();
        let mut first = vec![0_u32; vertices + 1];
        for run in runs() {
            for &vertex in &piece.members[run.slots()] {
                first[vertex as usize + 1] += 1;
            }
        }
        for vertex in 0..vertices {
            first[vertex + 1] += first[vertex];
        }
        let mut all = vec![Incidence::default(); first[vertices] as usize];
        let mut next = first.clone();
        let mut start = 0;
        piece.for_each_edge(
            #[inline(always)]
            |_, members, _| {
                if members.len() == 1 {
                    return;
                }
                for (slot, &vertex) in (start..).zip(members) {
                    let next = &mut next[vertex as usize];
                    all[*next as usize] = Incidence { start, slot };
                    *next += 1;
                }
                start += members.len() as u32;
            },
        );
        Self { all, first }
    }

    pub fn of_vertex(&self, vertex: u32) -> &[Incidence] {
        let vertex = vertex as usize;
        &self.all[self.first[vertex] as usize..self.first[vertex + 1] as usize]
    }
}
