//! The minimum cut, by push and relabel, in either direction.
//!
//! Load moves when a vertex hands its part of an edge to another member. Either overloaded vertices
//! push load towards room, or vertices with room pull it from the overloaded. Pushing is quick where
//! room is plentiful. Pulling has an answer at any time, since the vertices that the excess can still
//! reach hold the best set, so it need not carry the last and farthest loads.
//!
//! Source: Goldberg and Tarjan, *A new approach to the maximum-flow problem* (1988), with active
//! vertices taken first in, first out.
//!
//! Invariants: no label is above the true distance to a goal, and labels never fall.
//!
//! Cost: cubic at worst. In practice it is some tens of rounds, each of which measures the
//! distances and then moves load for about as long as that took.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use super::distances::{self, CUT_OFF, fetch_edges};
use super::network::{Incidence, Network};
use super::slot::Amount;
use crate::model::error::Result;
use crate::model::fetch::fetch;
use crate::model::monitor::Monitor;

/// This many active vertices have their first edges fetched from memory at a time.
const BATCH: usize = 32;

/// Pulling stops once the excess is this many times the room that it can reach. The set is then so
/// much denser than the price that a cut at its own price gains more.
pub(super) const LEAD: i64 = 16;

/// Vertices with a positive excess are active, and those with a negative one are their goals. To
/// `PULL`, the excess is negated first.
struct Flow<T, const PULL: bool> {
    network: Network<T>,
    /// No way to a goal is shorter. Since labels never fall, the edges' memos stay true.
    labels: Vec<u32>,
    /// For each vertex, the first of its incidences that may still lead to a lower label.
    untried: Vec<u32>,
    active: VecDeque<u32>,
}

/// What an edge offers to a vertex with some label.
enum Way {
    /// The slot of a member with a lower label.
    Down(usize),
    /// A label below which no member is.
    NoneBelow(u32),
}

/// For each vertex, whether it is in the largest set of greatest worth. None is, if that worth is 0.
pub(super) fn push<T: Amount>(network: Network<T>, monitor: &Monitor) -> Result<Vec<bool>> {
    let flow = Flow::<T, false>::run(network, monitor)?;
    let has_worth = flow.network.excess.iter().any(|&excess| excess > T::ZERO);
    Ok(flow
        .labels
        .iter()
        .map(|&label| has_worth && label == CUT_OFF)
        .collect())
}

/// For each vertex, whether it is in a set that has worth and holds the smallest set of greatest
/// worth. None is, if that worth is 0.
pub(super) fn pull<T: Amount>(mut network: Network<T>, monitor: &Monitor) -> Result<Vec<bool>> {
    for excess in &mut network.excess {
        *excess = T::ZERO - *excess;
    }
    let flow = Flow::<T, true>::run(network, monitor)?;
    Ok(flow.labels.iter().map(|&label| label != CUT_OFF).collect())
}

impl<T: Amount, const PULL: bool> Flow<T, PULL> {
    /// Moves load until none can move, or pulling has its [`LEAD`]. Labels end as true distances.
    fn run(network: Network<T>, monitor: &Monitor) -> Result<Self> {
        let mut flow = Self {
            labels: vec![0; network.excess.len()],
            untried: Vec::new(),
            active: VecDeque::new(),
            network,
        };
        loop {
            let reach = distances::measure::<T, PULL>(&flow.network, &mut flow.labels, monitor)?;
            let mut to_move = T::ZERO;
            let mut at_goals = T::ZERO;
            flow.active.clear();
            for vertex in reach.vertices {
                let excess = flow.network.excess[vertex as usize];
                if excess > T::ZERO {
                    flow.active.push_back(vertex);
                    to_move += excess;
                } else {
                    at_goals -= excess;
                }
            }
            if flow.active.is_empty() || (PULL && at_goals > to_move * T::from(LEAD)) {
                return Ok(flow);
            }
            // Labels drift from the true distances, so measure again after a like amount of work.
            flow.move_load(reach.work, monitor)?;
        }
    }

    #[inline(never)]
    fn move_load(&mut self, budget: usize, monitor: &Monitor) -> Result<()> {
        self.untried.clone_from(&self.network.incidences.first);
        let mut spent = 0;
        while !self.active.is_empty() && spent <= budget {
            monitor.check()?;
            for _ in 0..self.fetch_active() {
                if let Some(vertex) = self.active.pop_front() {
                    spent += self.discharge(vertex as usize);
                }
            }
        }
        Ok(())
    }

    /// Fetches the first edges that the next active vertices will try, and says how many those are.
    fn fetch_active(&self) -> usize {
        let incidences = &self.network.incidences;
        let mut starts = [[0; 4]; BATCH];
        for (starts, &vertex) in starts.iter_mut().zip(&self.active) {
            let last = incidences.first[vertex as usize + 1] - 1;
            for (at, start) in (self.untried[vertex as usize]..).zip(starts) {
                *start = incidences.all[at.min(last) as usize].start;
            }
        }
        let count = self.active.len().min(BATCH);
        fetch_edges(&self.network.slots, starts[..count].as_flattened());
        count
    }

    /// Looks for a member whose label is below `limit`, in the edge that begins at `start`. To
    /// `PULL`, only the members that bear load count.
    #[inline(always)]
    fn way_below(&mut self, start: usize, limit: u32) -> Way {
        let slots = &mut self.network.slots[start..];
        loop {
            let bound = slots[0].memo;
            let skipped = slots[1].memo as usize;
            if bound >= limit {
                return Way::NoneBelow(bound);
            }
            let mut lowest = CUT_OFF;
            for (at, slot) in slots.iter().enumerate().skip(skipped) {
                let counts = !PULL | (slot.part > T::ZERO);
                let label = select_unpredictable(counts, self.labels[slot.vertex()], CUT_OFF);
                if label == bound {
                    slots[1].memo = at as u32;
                    return Way::Down(start + at);
                }
                lowest = lowest.min(label);
                if slot.is_last() {
                    break;
                }
            }
            slots[0].memo = if skipped > 0 { bound + 1 } else { lowest };
            slots[1].memo = 0;
        }
    }

    /// Passes on what it can of a vertex's excess, or else raises its label. Returns the work done.
    fn discharge(&mut self, vertex: usize) -> usize {
        let label = self.labels[vertex];
        let first = self.network.incidences.first[vertex];
        let next = self.untried[vertex] as usize;
        let end = self.network.incidences.first[vertex + 1] as usize;
        let mut lowest = CUT_OFF;
        for at in next..end {
            let Network {
                slots, incidences, ..
            } = &self.network;
            if (at - next) % 16 == 4 {
                let ahead = &incidences.all[at..end.min(at + 16)];
                fetch(ahead.iter().map(|place| slots[place.slot as usize].memo));
            }
            let Incidence { start, slot: own } = incidences.all[at];
            while PULL || self.network.slots[own as usize].part > T::ZERO {
                match self.way_below(start as usize, label) {
                    Way::Down(other) => self.hand_over(vertex, own as usize, other),
                    Way::NoneBelow(bound) => {
                        lowest = lowest.min(bound);
                        break;
                    }
                }
                if self.network.excess[vertex] == T::ZERO {
                    self.untried[vertex] = at as u32;
                    return at - next + 2;
                }
            }
        }
        if next > first as usize {
            // The incidences before `next` were not looked at, and may lead to this same label.
            lowest = label;
        }
        self.labels[vertex] = lowest.saturating_add(1);
        self.untried[vertex] = first;
        if lowest != CUT_OFF {
            self.active.push_back(vertex as u32);
        }
        end - next + 2
    }

    /// Moves as much excess as it can from `vertex`, in its `own` slot, to the `other` member.
    #[inline(always)]
    fn hand_over(&mut self, vertex: usize, own: usize, other: usize) {
        let Network { slots, excess, .. } = &mut self.network;
        let from = if PULL { other } else { own };
        let to = if PULL { own } else { other };
        let amount = excess[vertex].min(slots[from].part);
        slots[from].part -= amount;
        slots[to].part += amount;
        let receiver = slots[other].vertex();
        if excess[receiver] <= T::ZERO && excess[receiver] + amount > T::ZERO {
            self.active.push_back(receiver as u32);
        }
        excess[receiver] += amount;
        excess[vertex] -= amount;
    }
}

#[cfg(test)]
mod tests {
    use super::super::price::{Price, Totals, UNDIRECTED};
    use super::*;
    use crate::cluster::piece::Piece;

    fn network<T: Amount>(piece: &Piece, price: Price) -> Network<T> {
        Network::new(piece, price, true, &Monitor::default()).unwrap()
    }

    /// The worth of the vertices whose bits are set in `set`.
    fn worth(piece: &Piece, price: Price, set: u32) -> i128 {
        let mut weight = 0;
        piece.for_each_edge(|edge, members, _| {
            if members.iter().all(|&vertex| set >> vertex & 1 == 1) {
                weight += piece.weights[edge] as i128;
            }
        });
        weight * price.scale - i128::from(set.count_ones()) * price.per_node[0]
    }

    fn bits(chosen: Result<Vec<bool>>) -> u32 {
        let chosen = chosen.unwrap().into_iter().rev();
        chosen.fold(0, |set, is_chosen| set << 1 | u32::from(is_chosen))
    }

    #[test]
    fn both_directions_agree_with_trying_every_set() {
        let monitor = Monitor::default();
        let mut with_worth = 0;
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut lists: Vec<Vec<u32>> = (0..8).map(|vertex| vec![vertex, vertex + 1]).collect();
            for _ in 0..random.usize(..12) {
                lists.push((0..9).filter(|_| random.u8(..4) == 0).collect());
            }
            lists.retain(|members| !members.is_empty());
            let mut piece = Piece::of_lists(&lists, 9);
            piece.weights.fill_with(|| f64::from(random.u8(1..4)));
            let own = Totals::of(&piece).own_price(UNDIRECTED);
            let given = Price::at_most(f64::from(random.u8(2..10)) / 2.0);
            for price in [own, given] {
                let worths: Vec<i128> = (0..512).map(|set| worth(&piece, price, set)).collect();
                let greatest = *worths.iter().max().unwrap();
                let best = (0..512).filter(|&set| worths[set as usize] == greatest);
                let smallest = best.clone().fold(511, |all, set| all & set);
                let largest = if greatest > 0 { best.max().unwrap() } else { 0 };
                assert_eq!(bits(push(network::<i64>(&piece, price), &monitor)), largest);
                assert_eq!(
                    bits(push(network::<i128>(&piece, price), &monitor)),
                    largest
                );
                let pulled = bits(pull(network::<i64>(&piece, price), &monitor));
                assert_eq!(pulled & smallest, smallest, "seed {seed}");
                assert_eq!(worths[pulled as usize] > 0, greatest > 0, "seed {seed}");
                with_worth += usize::from(greatest > 0);
            }
        }
        assert!((200..500).contains(&with_worth), "{with_worth}");
    }

    #[test]
    fn load_is_carried_along_a_chain_far_longer_than_evening_reaches() {
        // Only a flow that shifts load through every link shows that no part beats the whole.
        let links: Vec<[u32; 2]> = (0..9000).map(|vertex| [vertex, vertex + 1]).collect();
        let mut piece = Piece::of_lists(&links, 9001);
        let monitor = Monitor::default();
        let own = Totals::of(&piece).own_price(UNDIRECTED);
        assert!(
            !pull(network::<i64>(&piece, own), &monitor)
                .unwrap()
                .contains(&true)
        );

        // A link of weight 4 scores 2, and a third node would only dilute it.
        piece.weights[5000] = 4.0;
        let chosen = push(network::<i64>(&piece, Price::at_most(1.5)), &monitor).unwrap();
        let chosen: Vec<usize> = (0..9001).filter(|&vertex| chosen[vertex]).collect();
        assert_eq!(chosen, [5000, 5001]);
    }
}
