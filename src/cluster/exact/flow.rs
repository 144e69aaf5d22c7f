//! The minimum cut, by push and relabel.
//!
//! An overloaded vertex passes load on, by handing its part of an edge to another member that is
//! nearer to a vertex with room. The vertices that end with no way to any room are the best set.

use std::collections::VecDeque;
use std::hint::{black_box, select_unpredictable};

use super::network::{Amount, Network};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// The label of what cannot reach a vertex with room.
const CUT_OFF: u32 = u32::MAX;

/// The edges of this many vertices are fetched from memory at a time.
const BATCH: usize = 64;

struct Flow<T> {
    network: Network<T>,
    /// No way to a vertex with room is shorter. Labels never fall, so the edges' memos stay true.
    labels: Vec<u32>,
    /// The arcs before this one lead nowhere lower.
    next_arc: Vec<u32>,
    active: VecDeque<u32>,
}

/// For each vertex, whether it is in the largest set of greatest worth.
pub(super) fn overloaded<T: Amount>(network: Network<T>, monitor: &Monitor) -> Result<Vec<bool>> {
    let (labels, next_arc) = (vec![0; network.excess.len()], network.first_arc.clone());
    let (mut flow, mut reached) = (Flow { network, labels, next_arc, active: VecDeque::new() }, Vec::new());
    loop {
        let work = flow.measure_distances(&mut reached, monitor)?;
        flow.active.clear();
        flow.active
            .extend(reached.iter().filter(|&&vertex| flow.network.excess[vertex as usize] > T::default()));
        if flow.active.is_empty() {
            return Ok(flow.labels.iter().map(|&label| label == CUT_OFF).collect());
        }
        // Labels drift from the true distances, so measure again after a like amount of work.
        let mut spent = 0;
        while !flow.active.is_empty() && spent <= work {
            monitor.check()?;
            for _ in 0..flow.fetch_active() {
                spent += flow.active.pop_front().map_or(0, |vertex| flow.discharge(vertex as usize));
            }
        }
    }
}

/// Reads `items` in a loop so short that the processor fetches many at once, ahead of their use.
#[inline(always)]
fn fetch(items: impl Iterator<Item = u32>) {
    black_box(items.fold(0, |all, item| all ^ item));
}

impl<T: Amount> Flow<T> {
    fn fetch_edges(&self, starts: &[u32]) {
        let slots = &self.network.slots;
        fetch(starts.iter().map(|&start| slots[start as usize].memo ^ slots[start as usize + 2].memo));
    }

    /// Fetches the first edges that the next active vertices will try, and says how many those are.
    fn fetch_active(&self) -> usize {
        let (mut starts, count) = ([[0; 4]; BATCH / 2], self.active.len().min(BATCH / 2));
        for (starts, &vertex) in starts.iter_mut().zip(&self.active) {
            let (next, end) = (self.next_arc[vertex as usize], self.network.first_arc[vertex as usize + 1]);
            *starts = [0, 1, 2, 3].map(|i| self.network.arcs[(next + i).min(end - 1) as usize].start);
        }
        self.fetch_edges(starts[..count].as_flattened());
        count
    }

    /// Sets every label to the true distance, by a search back from the vertices with room. Lists
    /// the vertices that it `reached`, nearest first, and returns the work that it took.
    fn measure_distances(&mut self, reached: &mut Vec<u32>, monitor: &Monitor) -> Result<usize> {
        reached.clear();
        for (vertex, (label, &excess)) in (0..).zip(self.labels.iter_mut().zip(&self.network.excess)) {
            *label = if excess < T::default() { 0 } else { CUT_OFF };
            if *label == 0 {
                reached.push(vertex);
            }
        }
        self.next_arc.copy_from_slice(&self.network.first_arc);
        // Whether an edge or a vertex is new is unpredictable, so each is written and only the count
        // depends on it. An edge has at least two slots, so half its start tells it from the others.
        let (mut done, mut count, mut work) = (0, reached.len(), self.labels.len() / 4);
        reached.resize(self.labels.len() + 1, 0);
        let (mut seen, mut met) = (vec![0_u64; self.network.slots.len() / 128 + 1], Vec::new());
        while done < count {
            monitor.check()?;
            let (label, batch) =
                (self.labels[reached[done] as usize], &reached[done..count.min(done + BATCH)]);
            let batch = &batch[..batch.partition_point(|&vertex| self.labels[vertex as usize] == label)];
            fetch(batch.iter().map(|&vertex| self.network.arcs_of(vertex).first().map_or(0, |arc| arc.slot)));
            let mut fresh = 0;
            for arcs in batch.iter().map(|&vertex| self.network.arcs_of(vertex)) {
                work += arcs.len();
                met.resize(met.len().max(fresh + arcs.len()), 0);
                for arc in arcs {
                    let (word, bit) = (&mut seen[arc.start as usize / 128], 1 << (arc.start / 2 % 64));
                    met[fresh] = arc.start;
                    fresh += usize::from(*word & bit == 0);
                    *word |= bit;
                }
            }
            done += batch.len();
            for starts in met[..fresh].chunks(4 * BATCH) {
                self.fetch_edges(starts);
                for &start in starts {
                    for slot in &self.network.slots[start as usize..] {
                        let known = &mut self.labels[slot.vertex()];
                        let is_new = (slot.part > T::default()) & (*known == CUT_OFF);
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
        Ok(work)
    }

    /// The slot of a member whose label is below `limit`, or else a label below which none is.
    #[inline(always)]
    fn lower_member(&mut self, start: usize, limit: u32) -> Result<usize, u32> {
        let slots = &mut self.network.slots[start..];
        loop {
            let (bound, skipped, mut lowest) = (slots[0].memo, slots[1].memo as usize, CUT_OFF);
            if bound >= limit {
                return Err(bound);
            }
            for (at, slot) in slots.iter().enumerate().skip(skipped) {
                let label = self.labels[slot.vertex()];
                if label == bound {
                    slots[1].memo = at as u32;
                    return Ok(start + at);
                }
                lowest = lowest.min(label);
                if slot.is_last() {
                    break;
                }
            }
            (slots[0].memo, slots[1].memo) = (if skipped > 0 { bound + 1 } else { lowest }, 0);
        }
    }

    /// Passes on what it can of a vertex's excess, or else raises its label. Returns the work done.
    fn discharge(&mut self, vertex: usize) -> usize {
        let (zero, label, first) = (T::default(), self.labels[vertex], self.network.first_arc[vertex]);
        let (next, end) = (self.next_arc[vertex] as usize, self.network.first_arc[vertex + 1] as usize);
        let mut lowest = CUT_OFF;
        for arc in next..end {
            let Network { slots, arcs, .. } = &self.network;
            if (arc - next) % 16 == 4 {
                fetch(arcs[arc..end.min(arc + 16)].iter().map(|arc| slots[arc.slot as usize].memo));
            }
            let (start, own) = (arcs[arc].start as usize, arcs[arc].slot as usize);
            if slots[own].part == zero {
                continue;
            }
            let Ok(other) = self.lower_member(start, label).inspect_err(|&bound| lowest = lowest.min(bound))
            else {
                continue;
            };
            let Network { slots, excess, .. } = &mut self.network;
            let (amount, receiver) = (excess[vertex].min(slots[own].part), slots[other].vertex());
            slots[own].part -= amount;
            slots[other].part += amount;
            if excess[receiver] <= zero && excess[receiver] + amount > zero {
                self.active.push_back(receiver as u32);
            }
            excess[receiver] += amount;
            excess[vertex] -= amount;
            if excess[vertex] == zero {
                self.next_arc[vertex] = arc as u32;
                return arc - next + 2;
            }
        }
        // The arcs before `next` were not looked at, and may lead to a vertex of this label.
        let lowest = if next > first as usize { label } else { lowest };
        (self.labels[vertex], self.next_arc[vertex]) = (lowest.saturating_add(1), first);
        if lowest != CUT_OFF {
            self.active.push_back(vertex as u32);
        }
        end - next + 2
    }
}
