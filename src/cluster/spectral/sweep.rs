//! Chooses the thresholds at which a dominant vector is cut.
//!
//! Vertices enter by falling value, and those of nearly equal value enter together, as one *level*.
//! An edge enters with the last of its members. The cut is the prefix of levels that scores best.
//!
//! Source: the thresholding of Michoel and Nachtergaele (2012), with the rules for ties that
//! `docs/method.md` states.
//!
//! Invariants: the cut holds at least one edge, and of equally good prefixes it is the longest.
//!
//! Cost: one sort of the vertices and one pass over the members. Trying all pairs of directed
//! thresholds costs, at worst, the product of the two sides' numbers of levels.

use crate::cluster::options::{ClusterOptions, Thresholds};
use crate::cluster::piece::Piece;
use crate::cluster::schedule::sorting::sorted;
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

/// A vertex with its value, in a form that sorts by falling value.
#[derive(Clone, Copy, Default)]
struct Ranked {
    /// The value's bits, inverted. Positive floats order as their bits do.
    key: u64,
    vertex: u32,
    twins: u32,
}

impl Ranked {
    fn value(&self) -> f64 {
        f64::from_bits(!self.key)
    }
}

/// The last level of a prefix, and the prefix's score.
struct Prefix {
    last: u32,
    score: f64,
}

impl Levels {
    fn of(piece: &Piece, values: &[f64], side: usize, order: f64) -> Self {
        let exponent = 1.0 / (order * piece.num_sides() as f64);
        let ranked = piece.side(side).map(|vertex| Ranked {
            key: !values[vertex].to_bits(),
            vertex: vertex as u32,
            twins: piece.twins[vertex],
        });
        let ranked = sorted(ranked.collect(), |entry| entry.key, |entry| entry.key);
        let mut level = vec![0_u32; piece.num_vertices()];
        let mut cost = Vec::with_capacity(ranked.len());
        let mut nodes = 0;
        for same in ranked.chunk_by(|a, b| b.value() >= a.value() * SAME_VALUE) {
            for entry in same {
                level[entry.vertex as usize] = cost.len() as u32;
                nodes += entry.twins;
            }
            cost.push(raised(f64::from(nodes), exponent));
        }
        // The other side's vertices stay at level 0, so they need not be skipped.
        let entry = piece.map_edges(
            #[inline(always)]
            |members| {
                let levels = members.iter().map(|&vertex| level[vertex as usize]);
                levels.fold(0, u32::max)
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
        self.best_of(&by_level).last
    }

    /// The longest among the best prefixes, with the best score.
    fn best_of(&self, by_level: &[f64]) -> Prefix {
        let mut best = Prefix {
            last: 0,
            score: 0.0,
        };
        let mut total = 0.0;
        for (level, (gain, cost)) in by_level.iter().zip(&self.cost).enumerate() {
            total += gain;
            let score = total / cost;
            if score >= best.score * SAME_SCORE {
                best.last = level as u32;
                best.score = best.score.max(score);
            }
        }
        best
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
        let mut sum = 0.0;
        let mut size = 0.0;
        for &vertex in &members[split..] {
            let twins = f64::from(piece.twins[vertex as usize]);
            sum += twins * logs[vertex as usize];
            size += twins;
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
    let mut best = 0.0_f64;
    let mut chosen = [0, 0];
    // No prefix of the targets scores above this, before the sources' cost is counted.
    let mut reach = 0.0;
    for (i, edges) in entering.iter().enumerate() {
        for &edge in edges {
            let j = y.entry[edge as usize] as usize;
            let weight = piece.weights[edge as usize];
            by_level[j] += weight;
            reach += weight / y.cost[j];
        }
        if reach / x.cost[i] >= best * SAME_VALUE {
            monitor.check()?;
            let targets = y.best_of(&by_level);
            reach = targets.score;
            let score = reach / x.cost[i];
            if score >= best * SAME_SCORE {
                best = best.max(score);
                chosen = [i as u32, targets.last];
            }
        }
    }
    Ok(chosen)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cut(piece: &Piece, values: &[f64], options: &ClusterOptions) -> Vec<bool> {
        best_cut(piece, values, options, &Monitor::default()).unwrap()
    }

    /// All six links among vertices 0 to 3, and a tail from 3 to 4.
    fn clique_with_tail() -> Piece {
        let links = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3], [3, 4]];
        Piece::of_lists(&links, 5)
    }

    #[test]
    fn the_best_prefix_is_taken_and_a_larger_p_lengthens_it() {
        let piece = clique_with_tail();
        let values = [0.5, 0.4, 0.3, 0.2, 0.1];
        let inside = cut(&piece, &values, &ClusterOptions::default());
        assert_eq!(inside, [true, true, true, true, true, true, false]);
        assert_eq!(
            cut(&piece, &values, &ClusterOptions::default().p(2.0)),
            [true; 7]
        );
    }

    #[test]
    fn nearly_equal_values_enter_together() {
        let values = [0.5, 0.4, 0.3, 0.2, 0.2 * (1.0 - 1e-10)];
        assert_eq!(
            cut(&clique_with_tail(), &values, &ClusterOptions::default()),
            [true; 7]
        );
    }

    #[test]
    fn the_longest_of_equal_prefixes_wins_unless_twins_make_it_dearer() {
        // A triangle scores 1, and so does a triangle with a tail.
        let mut piece = Piece::of_lists(&[[0, 1], [0, 2], [1, 2], [2, 3]], 4);
        let values = [0.4, 0.3, 0.2, 0.1];
        let options = ClusterOptions::default();
        assert_eq!(cut(&piece, &values, &options), [true; 4]);
        piece.twins[3] = 2;
        assert_eq!(cut(&piece, &values, &options), [true, true, true, false]);
    }

    #[test]
    fn all_thresholds_find_the_best_pair_of_prefixes() {
        // Sources 0 and 1 both point to 3 and 4, which scores 2.
        let links = [[0, 3], [0, 4], [1, 3], [1, 4], [2, 4], [2, 5]];
        let mut piece = Piece::of_lists(&links, 3);
        piece.weights[5] = 0.5;
        let values = [0.5, 0.3, 0.2, 0.5, 0.3, 0.2];
        let options = ClusterOptions::default().thresholds(Thresholds::All);
        // The third source raises that to 5 / √6, and the light link to the third target does not.
        assert_eq!(
            cut(&piece, &values, &options),
            [true, true, true, true, true, false]
        );
    }
}
