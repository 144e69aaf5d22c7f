//! The minimum cut, by push and relabel, in either direction.
//!
//! Load moves when a vertex hands its part of an edge to another member. Either overloaded vertices
//! push load towards room, or vertices with room pull it from the overloaded. Pushing is quick where
//! room is plentiful. Pulling has an answer at any time, since the vertices that the excess can still
//! reach hold the best set, so it need not carry the last and farthest loads.

use std::collections::VecDeque;
use std::hint::{black_box, select_unpredictable};

use super::network::{Amount, Network};
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// The label of what has no way to a goal.
const CUT_OFF: u32 = u32::MAX;

/// The edges of this many vertices are fetched from memory at a time.
const BATCH: usize = 64;

/// Pulling stops once the excess is this many times the room that it can reach. The set is then so
/// much denser than the price that a cut at its own price gains more.
pub(super) const LEAD: i64 = 16;

/// Vertices with a positive excess are active, and those with a negative one are their goals. To
/// `PULL`, the excess is negated first.
struct Flow<T, const PULL: bool> {
    network: Network<T>,
    /// No way to a goal is shorter. Labels never fall, so the edges' memos stay true.
    labels: Vec<u32>,
    /// The arcs before this one lead nowhere lower.
    next_arc: Vec<u32>,
    active: VecDeque<u32>,
}

/// For each vertex, whether it is in the largest set of greatest worth. None is, if that worth is 0.
pub(super) fn push<T: Amount>(network: Network<T>, monitor: &Monitor) -> Result<Vec<bool>> {
    let flow = Flow::<T, false>::run(network, monitor, |_, _| false)?;
    let has_worth = flow
        .network
        .excess
        .iter()
        .any(|&excess| excess > T::default());
    Ok(flow
        .labels
        .iter()
        .map(|&label| has_worth && label == CUT_OFF)
        .collect())
}

/// For each vertex, whether it is in a set that has worth and holds the smallest set of greatest
/// worth. None is, if that worth is 0.
pub(super) fn pull<T: Amount>(mut network: Network<T>, monitor: &Monitor) -> Result<Vec<bool>> {
    network
        .excess
        .iter_mut()
        .for_each(|excess| *excess = T::default() - *excess);
    let flow = Flow::<T, true>::run(network, monitor, |room, excess| {
        excess > room * T::from(LEAD)
    })?;
    Ok(flow.labels.iter().map(|&label| label != CUT_OFF).collect())
}

/// Reads `items` in a loop so short that the processor fetches many at once, ahead of their use.
#[inline(always)]
fn fetch(items: impl Iterator<Item = u32>) {
    black_box(items.fold(0, |all, item| all ^ item));
}

impl<T: Amount, const PULL: bool> Flow<T, PULL> {
    /// Moves load until none can move, or it `is_enough`, which is told the active vertices' and the
    /// goals' total amounts. The labels end as true distances.
    fn run(
        network: Network<T>,
        monitor: &Monitor,
        is_enough: impl Fn(T, T) -> bool,
    ) -> Result<Self> {
        let (labels, next_arc) = (vec![0; network.excess.len()], network.first_arc.clone());
        let (mut flow, mut reached) = (
            Self {
                network,
                labels,
                next_arc,
                active: VecDeque::new(),
            },
            Vec::new(),
        );
        loop {
            let work = flow.measure_distances(&mut reached, monitor)?;
            let (mut to_move, mut at_goals) = (T::default(), T::default());
            flow.active.clear();
            for &vertex in &reached {
                let excess = flow.network.excess[vertex as usize];
                if excess > T::default() {
                    flow.active.push_back(vertex);
                    to_move += excess;
                } else {
                    at_goals -= excess;
                }
            }
            if flow.active.is_empty() || is_enough(to_move, at_goals) {
                return Ok(flow);
            }
            // Labels drift from the true distances, so measure again after a like amount of work.
            let mut spent = 0;
            while !flow.active.is_empty() && spent <= work {
                monitor.check()?;
                for _ in 0..flow.fetch_active() {
                    spent += flow
                        .active
                        .pop_front()
                        .map_or(0, |vertex| flow.discharge(vertex as usize));
                }
            }
        }
    }

    fn fetch_edges(&self, starts: &[u32]) {
        let slots = &self.network.slots;
        fetch(
            starts
                .iter()
                .map(|&start| slots[start as usize].memo ^ slots[start as usize + 2].memo),
        );
    }

    /// Fetches the first edges that the next active vertices will try, and says how many those are.
    fn fetch_active(&self) -> usize {
        let (mut starts, count) = ([[0; 4]; BATCH / 2], self.active.len().min(BATCH / 2));
        for (starts, &vertex) in starts.iter_mut().zip(&self.active) {
            let (next, end) = (
                self.next_arc[vertex as usize],
                self.network.first_arc[vertex as usize + 1],
            );
            for (arc, start) in (next..).zip(starts) {
                *start = self.network.arcs[arc.min(end - 1) as usize].start;
            }
        }
        self.fetch_edges(starts[..count].as_flattened());
        count
    }

    /// Sets every label to the true distance, by a search that starts from the goals. Lists
    /// the vertices that it `reached`, nearest first, and returns the work that it took.
    fn measure_distances(&mut self, reached: &mut Vec<u32>, monitor: &Monitor) -> Result<usize> {
        reached.clear();
        for (vertex, (label, &excess)) in
            (0..).zip(self.labels.iter_mut().zip(&self.network.excess))
        {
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
        let bearing = if PULL {
            self.network.bearing()
        } else {
            Vec::new()
        };
        while done < count {
            monitor.check()?;
            let (label, batch) = (
                self.labels[reached[done] as usize],
                &reached[done..count.min(done + BATCH)],
            );
            let batch =
                &batch[..batch.partition_point(|&vertex| self.labels[vertex as usize] == label)];
            fetch(batch.iter().map(|&vertex| {
                self.network
                    .arcs_of(vertex)
                    .first()
                    .map_or(0, |arc| arc.slot)
            }));
            let mut fresh = 0;
            for arcs in batch.iter().map(|&vertex| self.network.arcs_of(vertex)) {
                work += arcs.len();
                met.resize(met.len().max(fresh + arcs.len()), 0);
                for arc in arcs {
                    let is_open = if PULL {
                        bearing[arc.slot as usize / 64] >> (arc.slot % 64) & 1
                    } else {
                        1
                    };
                    let (word, bit) = (
                        &mut seen[arc.start as usize / 128],
                        is_open << (arc.start / 2 % 64),
                    );
                    met[fresh] = arc.start;
                    fresh += usize::from(!*word & bit != 0);
                    *word |= bit;
                }
            }
            done += batch.len();
            for starts in met[..fresh].chunks(4 * BATCH) {
                self.fetch_edges(starts);
                for &start in starts {
                    for slot in &self.network.slots[start as usize..] {
                        let known = &mut self.labels[slot.vertex()];
                        let is_new = (PULL | (slot.part > T::default())) & (*known == CUT_OFF);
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

    /// The slot of a member whose label is below `limit`, or else a label below which none is. To
    /// `PULL`, only the members that bear load count.
    #[inline(always)]
    fn lower_member(&mut self, start: usize, limit: u32) -> Result<usize, u32> {
        let slots = &mut self.network.slots[start..];
        loop {
            let (bound, skipped, mut lowest) = (slots[0].memo, slots[1].memo as usize, CUT_OFF);
            if bound >= limit {
                return Err(bound);
            }
            for (at, slot) in slots.iter().enumerate().skip(skipped) {
                let counts = !PULL | (slot.part > T::default());
                let label = select_unpredictable(counts, self.labels[slot.vertex()], CUT_OFF);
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
        let (zero, label, first) = (
            T::default(),
            self.labels[vertex],
            self.network.first_arc[vertex],
        );
        let (next, end) = (
            self.next_arc[vertex] as usize,
            self.network.first_arc[vertex + 1] as usize,
        );
        let mut lowest = CUT_OFF;
        for arc in next..end {
            let Network { slots, arcs, .. } = &self.network;
            if (arc - next) % 16 == 4 {
                fetch(
                    arcs[arc..end.min(arc + 16)]
                        .iter()
                        .map(|arc| slots[arc.slot as usize].memo),
                );
            }
            let (start, own) = (arcs[arc].start as usize, arcs[arc].slot as usize);
            while PULL || self.network.slots[own].part > zero {
                let Ok(other) = self
                    .lower_member(start, label)
                    .inspect_err(|&bound| lowest = lowest.min(bound))
                else {
                    break;
                };
                let Network { slots, excess, .. } = &mut self.network;
                let (from, to) = if PULL { (other, own) } else { (own, other) };
                let (amount, receiver) =
                    (excess[vertex].min(slots[from].part), slots[other].vertex());
                slots[from].part -= amount;
                slots[to].part += amount;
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
