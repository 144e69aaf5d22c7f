//! Chooses the thresholds at which a dominant vector is cut.

use rayon::prelude::*;

use crate::cluster::options::{ClusterOptions, Thresholds};
use crate::cluster::piece::Piece;
use crate::cluster::schedule::is_large;
use crate::model::error::Result;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;

/// Near-equal values enter together, so that rounding never separates symmetric nodes.
const SAME_VALUE: f64 = 1.0 - 1e-9;
const SAME_SCORE: f64 = 1.0 - 1e-12;

/// The levels of one side, from the highest value down.
struct Levels {
    /// For each edge, the level at which the last of its members on this side enters.
    entry: Vec<u32>,
    /// For each prefix of levels, its number of nodes raised to the score's exponent.
    cost: Vec<f64>,
}

impl Levels {
    fn of(piece: &Piece, values: &[f64], side: usize, order: f64) -> Self {
        let exponent = 1.0 / (order * piece.num_sides() as f64);
        let mut sorted: Vec<(u64, u32)> = piece
            .side(side)
            .map(|v| (!values[v].to_bits(), v as u32))
            .collect();
        match is_large(piece) {
            true => sorted.par_sort_unstable_by_key(|entry| entry.0),
            false => sorted.sort_unstable_by_key(|entry| entry.0),
        }
        let value = |entry: &(u64, u32)| f64::from_bits(!entry.0);
        let (mut level, mut cost, mut nodes) = (vec![0; piece.num_vertices()], Vec::new(), 0.0);
        for same in sorted.chunk_by(|a, b| value(b) >= value(a) * SAME_VALUE) {
            for &(_, vertex) in same {
                level[vertex as usize] = cost.len() as u32;
                nodes += f64::from(piece.twins[vertex as usize]);
            }
            cost.push(raised(nodes, exponent));
        }
        // The other side's vertices stay at level 0, so they need not be skipped.
        let mut entry = vec![0; piece.num_edges()];
        piece.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                entry[edge] = members
                    .iter()
                    .fold(0, |last, &vertex| last.max(level[vertex as usize]));
            },
        );
        Self { entry, cost }
    }

    /// The last level of the best prefix, when each edge brings its `gain`.
    fn best(&self, gains: impl Iterator<Item = f64>) -> u32 {
        let mut by_level = vec![0.0; self.cost.len()];
        self.entry
            .iter()
            .zip(gains)
            .for_each(|(&level, gain)| by_level[level as usize] += gain);
        self.best_of(&by_level).0
    }

    /// The last level of the longest among the best prefixes, and the best score.
    fn best_of(&self, by_level: &[f64]) -> (u32, f64) {
        let (mut total, mut best, mut chosen) = (0.0, 0.0_f64, 0);
        for (level, (gain, cost)) in by_level.iter().zip(&self.cost).enumerate() {
            total += gain;
            let score = total / cost;
            if score >= best * SAME_SCORE {
                (best, chosen) = (best.max(score), level as u32);
            }
        }
        (chosen, best)
    }
}

fn raised(value: f64, exponent: f64) -> f64 {
    match exponent {
        1.0 => value,
        0.5 => value.sqrt(),
        _ => libm::pow(value, exponent),
    }
}

/// For each edge, whether it lies within the best prefix of `values`. At least one does.
pub(super) fn best_cut(
    piece: &Piece,
    values: &[f64],
    options: &ClusterOptions,
    monitor: &Monitor,
) -> Result<Vec<bool>> {
    let [p, q] = options.norms();
    let weights = || piece.weights.iter().copied();
    let x = Levels::of(piece, values, 0, p);
    if !piece.is_directed() {
        let last = x.best(weights());
        return Ok(x.entry.iter().map(|&level| level <= last).collect());
    }
    let y = Levels::of(piece, values, 1, q);
    let within = |[last_x, last_y]: [u32; 2]| -> Vec<bool> {
        x.entry
            .iter()
            .zip(&y.entry)
            .map(|(&i, &j)| i <= last_x && j <= last_y)
            .collect()
    };
    if options.thresholds == Thresholds::All {
        return Ok(within(best_pair(piece, &x, &y, monitor)?));
    }
    let last_x = x.best(target_means(piece, values).into_iter());
    let inside = within([last_x, y.best(weights())]);
    if inside.contains(&true) {
        return Ok(inside);
    }
    let gains = weights()
        .zip(&x.entry)
        .map(|(weight, &level)| if level <= last_x { weight } else { 0.0 });
    Ok(within([last_x, y.best(gains)]))
}

/// Each edge's term in `R(u_X, y)`, but for the factor that the size of `X` gives.
fn target_means(piece: &Piece, values: &[f64]) -> Vec<f64> {
    let logs: Vec<f64> = values
        .iter()
        .map(|&value| super::math::log2(value))
        .collect();
    let mut means = piece.weights.clone();
    piece.for_each_edge(|edge, members, split| {
        let (mut sum, mut size) = (0.0, 0.0);
        for &vertex in &members[split..] {
            let twins = f64::from(piece.twins[vertex as usize]);
            (sum, size) = (sum + twins * logs[vertex as usize], size + twins);
        }
        means[edge] *= super::math::exp2(sum / (2.0 * size));
    });
    means
}

/// The best pair of prefixes. Source levels enter one by one, and the target levels are scanned
/// only when the edges added since the last scan could have brought the score up to the best.
fn best_pair(piece: &Piece, x: &Levels, y: &Levels, monitor: &Monitor) -> Result<[u32; 2]> {
    let entering = Lists::grouped(x.cost.len(), x.entry.iter().copied().zip(0_u32..));
    let mut by_level = vec![0.0; y.cost.len()];
    let (mut best, mut chosen, mut reach) = (0.0_f64, [0, 0], 0.0);
    for (i, edges) in entering.iter().enumerate() {
        for &edge in edges {
            let (j, weight) = (
                y.entry[edge as usize] as usize,
                piece.weights[edge as usize],
            );
            by_level[j] += weight;
            reach += weight / y.cost[j];
        }
        if reach / x.cost[i] >= best * SAME_VALUE {
            monitor.check()?;
            let last_y;
            (last_y, reach) = y.best_of(&by_level);
            let score = reach / x.cost[i];
            if score >= best * SAME_SCORE {
                (best, chosen) = (best.max(score), [i as u32, last_y]);
            }
        }
    }
    Ok(chosen)
}
