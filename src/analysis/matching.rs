//! The heaviest one-to-one matching between two sets of items.
//!
//! This is the Hungarian method (Kuhn 1955) in its sparse form, by shortest augmenting paths. The
//! rows join one at a time, and a pair costs its weight negated. Each row also has a spare column
//! of its own that costs nothing, which stands for staying unmatched.
//!
//! Invariant: a pair's cost less the prices of its row and its column is never negative, and is
//! zero if the pair is matched. So Dijkstra's search finds the paths, and after each row the
//! matching is the best for the rows so far.
//!
//! A search stops at the first free column and touches only what it reaches. With `n` rows and `m`
//! pairs the cost is `O(n m log m)` at worst, and nearly linear if few rows compete for a column.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::model::error::Result;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// A column that a row may be matched with.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate {
    pub column: usize,
    pub weight: f64,
}

/// The greatest total weight of pairs of which no two share a row or a column.
pub(super) fn heaviest_matching(
    rows: &Lists<Candidate>,
    num_columns: usize,
    monitor: &Monitor,
) -> Result<f64> {
    let mut matching = Matching {
        rows,
        num_columns,
        row_prices: vec![0.0; rows.len()],
        choices: vec![Candidate::default(); rows.len()],
        columns: vec![ColumnState::default(); num_columns + rows.len()],
    };
    for row in 0..rows.len() {
        monitor.check()?;
        matching.add(row);
    }
    let weights = matching.choices.iter().map(|choice| choice.weight);
    Ok(weights.fold(0.0, |sum, weight| sum + weight))
}

struct Matching<'a> {
    rows: &'a Lists<Candidate>,
    /// The spare column of each row comes after this many real ones.
    num_columns: usize,
    row_prices: Vec<f64>,
    /// What each row that has joined is matched with.
    choices: Vec<Candidate>,
    columns: Vec<ColumnState>,
}

#[derive(Clone, Default)]
struct ColumnState {
    price: f64,
    owner: Option<usize>,
    /// The last step of the shortest path to it, once the search under way has settled it.
    reached_by: Option<Step>,
}

/// A way to reach a column from a row, at some distance from the row that is joining.
#[derive(Clone, Copy)]
struct Step {
    distance: f64,
    row: usize,
    to: Candidate,
    is_free: bool,
}

impl Matching<'_> {
    fn add(&mut self, new_row: usize) {
        let mut steps = BinaryHeap::new();
        let mut settled = Vec::new();
        self.offer(new_row, 0.0, &mut steps);
        // The new row's spare column is free, so the search always ends at a free column.
        while let Some(step) = steps.pop() {
            let column = &mut self.columns[step.to.column];
            if column.reached_by.is_some() {
                continue;
            }
            column.reached_by = Some(step);
            settled.push(step);
            match column.owner {
                Some(owner) => self.offer(owner, step.distance, &mut steps),
                None => {
                    self.reprice(new_row, &settled, step.distance);
                    self.augment(new_row, step);
                    break;
                }
            }
        }
        for step in settled {
            self.columns[step.to.column].reached_by = None;
        }
    }

    /// Queues the steps from `row`, which lies at `distance`.
    fn offer(&self, row: usize, distance: f64, steps: &mut BinaryHeap<Step>) {
        let spare = Candidate {
            column: self.num_columns + row,
            weight: 0.0,
        };
        for &to in self.rows[row].iter().chain([&spare]) {
            let column = &self.columns[to.column];
            if column.reached_by.is_none() {
                steps.push(Step {
                    distance: distance - to.weight - self.row_prices[row] - column.price,
                    row,
                    to,
                    is_free: column.owner.is_none(),
                });
            }
        }
    }

    /// Shifts the prices so that every pair on the path, which has this `length`, costs zero.
    fn reprice(&mut self, new_row: usize, settled: &[Step], length: f64) {
        self.row_prices[new_row] = length;
        for step in settled {
            let column = &mut self.columns[step.to.column];
            column.price -= length - step.distance;
            if let Some(owner) = column.owner {
                self.row_prices[owner] += length - step.distance;
            }
        }
    }

    /// Walks the path back from its `last` step, and gives each row on it its new column.
    fn augment(&mut self, new_row: usize, last: Step) {
        let mut next = Some(last);
        while let Some(step) = next {
            self.columns[step.to.column].owner = Some(step.row);
            let given_up = std::mem::replace(&mut self.choices[step.row], step.to);
            if step.row == new_row {
                break;
            }
            next = self.columns[given_up.column].reached_by;
        }
    }
}

/// The nearest step is the greatest. Among equals a free column wins, which ends the search early.
impl Ord for Step {
    fn cmp(&self, other: &Self) -> Ordering {
        let nearer = other.distance.total_cmp(&self.distance);
        nearer.then(self.is_free.cmp(&other.is_free))
    }
}

impl PartialOrd for Step {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Step {}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tries every choice for `row` and those after it. `taken` has a bit for each column in use.
    fn by_trial(rows: &Lists<Candidate>, row: usize, taken: u32) -> f64 {
        if row == rows.len() {
            return 0.0;
        }
        let free = rows[row].iter().filter(|to| taken >> to.column & 1 == 0);
        free.map(|to| to.weight + by_trial(rows, row + 1, taken | 1 << to.column))
            .fold(by_trial(rows, row + 1, taken), f64::max)
    }

    #[test]
    fn no_matching_is_heavier() {
        for seed in 0..400 {
            let mut random = fastrand::Rng::with_seed(seed);
            let num_columns = random.usize(1..7);
            // Few distinct weights make many ties.
            let levels = [3, 1000][seed as usize % 2];
            let mut rows = Lists::default();
            for _ in 0..random.usize(1..7) {
                rows.push((0..num_columns).filter_map(|column| {
                    let weight = f64::from(random.u32(1..=levels)) / f64::from(levels);
                    random.bool().then_some(Candidate { column, weight })
                }));
            }
            let got = heaviest_matching(&rows, num_columns, &Monitor::default()).unwrap();
            assert!((got - by_trial(&rows, 0, 0)).abs() < 1e-12, "seed {seed}");
        }
    }

    #[test]
    fn a_late_row_can_shift_a_long_chain() {
        let to = |column, weight| Candidate { column, weight };
        let length = 50_000;
        let mut rows = Lists::default();
        for row in 0..length {
            rows.push([to(row, 0.5 + 1e-6), to(row + 1, 0.5)]);
        }
        rows.push([to(0, 1.0)]);
        let got = heaviest_matching(&rows, length + 1, &Monitor::default()).unwrap();
        assert_eq!(got, 1.0 + 0.5 * length as f64);
    }
}
