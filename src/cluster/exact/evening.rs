//! Evens out the loads before the flow begins.
//!
//! A pass visits each edge, and moves load from its most loaded member to its least loaded. Passes
//! stream through memory, so each costs far less than a round of the flow, and they settle most
//! cuts that fall between two distinct densities. They do not replace the flow, since the last of
//! the excess would take them hundreds of passes.
//!
//! For two threads, the edges of a large piece are cut into halves. A vertex that both halves hold
//! gives each one half of its excess, and its two shares are made equal again after every pass.
//!
//! Source: coordinate descent on the sum of squared loads, with over-relaxation. Danisch, Chan and
//! Sozio (2017) show that its minimum reveals the dense sets.
//!
//! Invariant: load only moves within an edge. Halving changes which cuts are made on the way, but
//! never the clusters that they lead to.
//!
//! Cost: about twice the logarithm of the number of vertices, in passes over the members.

use std::hint::select_unpredictable;

use super::slot::{Amount, Slot};
use crate::cluster::piece::{Piece, by_width, known};
use crate::cluster::schedule::{is_large, team};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// The slots of consecutive edges with the same number of members.
struct Stretch<'a, T> {
    slots: &'a mut [Slot<T>],
    width: usize,
}

impl<'a, T> Stretch<'a, T> {
    fn halves(self) -> [Self; 2] {
        let width = self.width;
        let (first, second) = self
            .slots
            .split_at_mut(self.slots.len() / width / 2 * width);
        [first, second].map(|slots| Self { slots, width })
    }
}

/// Some of the edges, with their share of each vertex's excess.
struct Half<'a, T> {
    stretches: Vec<Stretch<'a, T>>,
    excess: Vec<T>,
    /// For each vertex, whether one of these edges holds it.
    holds: Vec<bool>,
}

/// Load has farther to go in a larger piece.
fn passes(piece: &Piece) -> u32 {
    2 * piece.num_vertices().max(256).ilog2() - 12
}

/// Evens out the loads in `slots`, which are those of the piece's edges of two or more members.
pub(super) fn even_out<T: Amount>(
    piece: &Piece,
    mut slots: &mut [Slot<T>],
    excess: &mut [T],
    may_halve: bool,
    monitor: &Monitor,
) -> Result<()> {
    let mut stretches = Vec::new();
    for run in piece.runs.iter().filter(|run| run.width > 1) {
        let (own, rest) = slots.split_at_mut(run.slots().len());
        stretches.push(Stretch {
            slots: own,
            width: run.width,
        });
        slots = rest;
    }
    if may_halve && is_large(piece) {
        return by_halves(stretches, excess, passes(piece), monitor);
    }
    for _ in 0..passes(piece) {
        monitor.check()?;
        pass(&mut stretches, excess);
    }
    Ok(())
}

#[inline(never)]
fn by_halves<T: Amount>(
    stretches: Vec<Stretch<'_, T>>,
    excess: &mut [T],
    passes: u32,
    monitor: &Monitor,
) -> Result<()> {
    let mut halves = [(); 2].map(|()| Half {
        stretches: Vec::new(),
        excess: vec![T::ZERO; excess.len()],
        holds: vec![false; excess.len()],
    });
    for stretch in stretches {
        for (half, part) in halves.iter_mut().zip(stretch.halves()) {
            half.stretches.push(part);
        }
    }
    team::for_each(&mut halves, &|half| {
        for stretch in &half.stretches {
            stretch
                .slots
                .iter()
                .for_each(|slot| half.holds[slot.vertex()] = true);
        }
    });
    let mut shared = Vec::new();
    for (vertex, &excess) in excess.iter().enumerate() {
        let keeper = usize::from(halves[1].holds[vertex]);
        halves[keeper].excess[vertex] = excess;
        if halves.iter().all(|half| half.holds[vertex]) {
            shared.push(vertex);
        }
    }
    for _ in 0..passes {
        monitor.check()?;
        let [first, second] = &mut halves;
        for &vertex in &shared {
            let total = first.excess[vertex] + second.excess[vertex];
            first.excess[vertex] = total >> 1;
            second.excess[vertex] = total - (total >> 1);
        }
        team::for_each(&mut halves, &|half| {
            pass(&mut half.stretches, &mut half.excess)
        });
    }
    for (vertex, excess) in excess.iter_mut().enumerate() {
        *excess = halves[0].excess[vertex] + halves[1].excess[vertex];
    }
    Ok(())
}

#[inline(never)]
fn pass<T: Amount>(stretches: &mut [Stretch<'_, T>], excess: &mut [T]) {
    for Stretch { slots, width } in stretches {
        by_width!(*width, [2, 3, 4], K => {
            // Neighbouring edges share vertices and wait for each other; two walks in turn do not.
            let width = known::<K>(*width);
            let [first, second] = Stretch { slots, width }.halves();
            let mut second = second.slots.chunks_exact_mut(width);
            for (a, b) in first.slots.chunks_exact_mut(width).zip(&mut second) {
                even_edge(a, excess);
                even_edge(b, excess);
            }
            second.for_each(|edge| even_edge(edge, excess));
        });
    }
}

/// A member's place in its edge, and its excess.
#[derive(Clone, Copy)]
struct Member<T> {
    excess: T,
    at: usize,
}

/// Moves load from the most loaded member that bears any to the least loaded. It moves more than
/// would make them equal, which carries load over long distances in fewer passes.
#[inline(always)]
fn even_edge<T: Amount>(edge: &mut [Slot<T>], excess: &mut [T]) {
    let mut taker = Member {
        excess: excess[edge[0].vertex()],
        at: 0,
    };
    let mut giver = taker;
    let mut has_giver = edge[0].part > T::ZERO;
    for (at, slot) in edge.iter().enumerate().skip(1) {
        let member = Member {
            excess: excess[slot.vertex()],
            at,
        };
        let can_give = slot.part > T::ZERO;
        let is_better_giver = can_give & (!has_giver | (member.excess > giver.excess));
        taker = select_unpredictable(member.excess < taker.excess, member, taker);
        giver = select_unpredictable(is_better_giver, member, giver);
        has_giver |= can_give;
    }
    let gap = giver.excess - taker.excess;
    let amount = (gap - (gap >> 3) - (gap >> 4)).min(edge[giver.at].part);
    edge[giver.at].part -= amount;
    edge[taker.at].part += amount;
    excess[edge[giver.at].vertex()] -= amount;
    excess[edge[taker.at].vertex()] += amount;
}
