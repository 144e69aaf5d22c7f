//! Measures how far each vertex of a flow network is from a goal.
//!
//! Source: breadth-first search, as the global relabelling of Cherkassky and Goldberg (1997).
//!
//! Invariant: the vertices are listed nearest first, in an order that the network alone decides.
//!
//! Cost: one visit to each edge that can be reached. A visit mostly waits for memory, so the search
//! takes vertices in batches and reads ahead.

use std::hint::select_unpredictable;

use super::network::Network;
use super::slot::{Amount, Slot};
use crate::model::error::Result;
use crate::model::fetch::fetch;
use crate::model::monitor::Monitor;

/// The label of what has no way to a goal.
pub(super) const CUT_OFF: u32 = u32::MAX;

/// The edges of this many vertices are fetched from memory at a time.
const BATCH: usize = 64;

/// Fetches the first three slots of the edges that begin at `starts`.
#[inline(always)]
pub(super) fn fetch_edges<T>(slots: &[Slot<T>], starts: &[u32]) {
    let ends = |&start: &u32| slots[start as usize].memo ^ slots[start as usize + 2].memo;
    fetch(starts.iter().map(ends));
}

/// The vertices that have a way to a goal.
pub(super) struct Reach {
    /// Nearest first.
    pub vertices: Vec<u32>,
    /// What finding them took, in places of edges that were looked at.
    pub work: usize,
}

/// Sets each vertex's label to its distance from a goal, which is a vertex with a negative excess.
/// A step leads from a member that bears load to another member, or to `PULL` the other way.
#[inline(never)]
pub(super) fn measure<T: Amount, const PULL: bool>(
    network: &Network<T>,
    labels: &mut [u32],
    monitor: &Monitor,
) -> Result<Reach> {
    // Whether a vertex is new is unpredictable, so each is written and only the count depends on it.
    let mut reached = vec![0; labels.len() + 1];
    let mut count = 0;
    for (vertex, label) in labels.iter_mut().enumerate() {
        let is_goal = network.excess[vertex] < T::ZERO;
        *label = select_unpredictable(is_goal, 0, CUT_OFF);
        reached[count] = vertex as u32;
        count += usize::from(is_goal);
    }
    let mut edges = Unseen::<PULL>::new(network);
    let mut done = 0;
    while done < count {
        monitor.check()?;
        let label = labels[reached[done] as usize];
        let batch = &reached[done..count.min(done + BATCH)];
        let batch = &batch[..batch.partition_point(|&vertex| labels[vertex as usize] == label)];
        done += batch.len();
        for starts in edges.take(network, batch).chunks(4 * BATCH) {
            fetch_edges(&network.slots, starts);
            for &start in starts {
                for slot in &network.slots[start as usize..] {
                    let known = &mut labels[slot.vertex()];
                    let is_new = (PULL | (slot.part > T::ZERO)) & (*known == CUT_OFF);
                    reached[count] = slot.vertex() as u32;
                    count += usize::from(is_new);
                    *known = select_unpredictable(is_new, label + 1, *known);
                    if slot.is_last() {
                        break;
                    }
                }
            }
        }
    }
    reached.truncate(count);
    Ok(Reach {
        vertices: reached,
        work: edges.work + labels.len() / 4,
    })
}

/// The edges that the search has not come to yet.
struct Unseen<const PULL: bool> {
    /// A bit for each edge. An edge has at least two slots, so half its start tells it from others.
    seen: Vec<u64>,
    /// To `PULL`, a bit for each slot: whether the search may enter the edge by it.
    bearing: Vec<u64>,
    /// Room for the answer of [`Self::take`].
    starts: Vec<u32>,
    work: usize,
}

impl<const PULL: bool> Unseen<PULL> {
    fn new<T: Amount>(network: &Network<T>) -> Self {
        Self {
            seen: vec![0; network.slots.len() / 128 + 1],
            bearing: if PULL { network.bearing() } else { Vec::new() },
            starts: Vec::new(),
            work: 0,
        }
    }

    /// The first slots of the unseen edges that `vertices` lead into. Those are then seen.
    #[inline(always)]
    fn take<T>(&mut self, network: &Network<T>, vertices: &[u32]) -> &[u32] {
        let lists = vertices
            .iter()
            .map(|&vertex| network.incidences.of_vertex(vertex));
        fetch(
            lists
                .clone()
                .map(|list| list.first().map_or(0, |place| place.slot)),
        );
        let mut count = 0;
        for list in lists {
            self.work += list.len();
            self.starts
                .resize(self.starts.len().max(count + list.len()), 0);
            for place in list {
                let is_open = match PULL {
                    true => self.bearing[place.slot as usize / 64] >> (place.slot % 64) & 1,
                    false => 1,
                };
                let word = &mut self.seen[place.start as usize / 128];
                let bit = is_open << (place.start / 2 % 64);
                self.starts[count] = place.start;
                count += usize::from(!*word & bit != 0);
                *word |= bit;
            }
        }
        &self.starts[..count]
    }
}
