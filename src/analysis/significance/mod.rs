//! Whether a cluster is denser than chance makes clusters of its size.
//!
//! Each cluster is ranked among the clusters of random inputs that are nearest to it in size, since
//! scores grow with size. The p-value is the usual one of a Monte Carlo test, in which the cluster
//! counts among its own nulls, so it is never 0. `docs/chance.md` says what it means.
//!
//! Ranking costs one sort of the null clusters, and one more of those near each size that occurs.

mod rounds;

use std::collections::BTreeMap;

use crate::cluster::clustering::{Cluster, Clustering};
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::text::words::count;

/// A cluster is compared with this many null clusters, and with all that tie with the last.
const NEAREST: usize = 100;

/// With fewer null clusters than this, no p-value can come down to 0.05.
const FEWEST_USEFUL: usize = 19;

/// Scores that differ by less than this ratio are equal, since weights add up with rounding.
const SAME_SCORE: f64 = 1e-12;

options! {
    /// Options of [`Clustering::significance`].
    pub struct SignificanceOptions {
        /// How many random inputs to build and cluster.
        rounds: usize = 19,
        /// The same seed gives the same random inputs.
        seed: usize = 0,
    }
}

/// All that matters of a cluster here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub nodes: usize,
    pub score: f64,
}

impl Sample {
    fn of(cluster: &Cluster) -> Self {
        Self {
            nodes: cluster.nodes().count(),
            score: cluster.score,
        }
    }
}

/// How one cluster stands among the null clusters of about its size.
#[derive(Debug, PartialEq)]
pub(crate) struct Verdict {
    pub p_value: f64,
    pub null_clusters: usize,
    /// There is none without null clusters.
    pub null_mean: Option<f64>,
    /// There is none unless the null scores vary.
    pub z_score: Option<f64>,
}

impl Clustering {
    pub(crate) fn samples(&self) -> Vec<Sample> {
        self.list().iter().map(Sample::of).collect()
    }

    /// A verdict on each cluster, given the clusters of all null rounds.
    pub(crate) fn verdicts(&self, mut nulls: Vec<Sample>, monitor: &Monitor) -> Vec<Verdict> {
        let too_few = format!(
            "significance: the random inputs gave {} in all",
            count(nulls.len(), "cluster")
        );
        if self.num_clusters() > 0 && nulls.len() < FEWEST_USEFUL {
            monitor.warn(format!(
                "{too_few}, too few to judge by: no p-value can reach 0.05; more rounds may give more"
            ));
        } else if self.num_clusters() > 0 && nulls.len() < NEAREST {
            monitor.note(format!(
                "{too_few}, so the p-values are coarse; more rounds give finer ones"
            ));
        }
        nulls.sort_unstable_by_key(|null| null.nodes);
        let mut by_size = BTreeMap::new();
        let judge = |sample: Sample| {
            let peers = by_size.entry(sample.nodes);
            let peers = peers.or_insert_with(|| Peers::new(nearest(&nulls, sample.nodes)));
            peers.judge(sample.score)
        };
        self.samples().into_iter().map(judge).collect()
    }
}

/// The [`NEAREST`] of `nulls`, which are sorted by size, to a size of `nodes`, with ties.
fn nearest(nulls: &[Sample], nodes: usize) -> &[Sample] {
    let distance = |null: &Sample| null.nodes.abs_diff(nodes);
    // The nearest lie within this many places on either side of where the size would stand.
    let middle = nulls.partition_point(|null| null.nodes < nodes);
    let around = &nulls[middle.saturating_sub(NEAREST)..nulls.len().min(middle + NEAREST)];
    let mut distances: Vec<usize> = around.iter().map(distance).collect();
    distances.sort_unstable();
    distances.truncate(NEAREST);
    let reach = distances.last().copied().unwrap_or(0);
    let start = nulls[..middle].partition_point(|null| distance(null) > reach);
    let end = middle + nulls[middle..].partition_point(|null| distance(null) <= reach);
    &nulls[start..end]
}

/// The scores of the null clusters near one size.
struct Peers {
    /// In rising order, so that no sum depends on the order of the rounds.
    scores: Vec<f64>,
    mean: Option<f64>,
    deviation: Option<f64>,
}

impl Peers {
    fn new(nulls: &[Sample]) -> Self {
        let mut scores: Vec<f64> = nulls.iter().map(|null| null.score).collect();
        scores.sort_unstable_by(f64::total_cmp);
        let number = scores.len() as f64;
        let mean = scores.iter().sum::<f64>() / number;
        let squares: f64 = scores.iter().map(|score| (score - mean).powi(2)).sum();
        let ends = scores.first().zip(scores.last());
        let do_vary = ends.is_some_and(|(&lowest, &highest)| is_below(lowest, highest));
        Self {
            mean: ends.map(|_| mean),
            deviation: do_vary.then(|| (squares / (number - 1.0)).sqrt()),
            scores,
        }
    }

    fn judge(&self, score: f64) -> Verdict {
        let below = self.scores.partition_point(|&null| is_below(null, score));
        let at_least = self.scores.len() - below;
        let spread = self.mean.zip(self.deviation);
        Verdict {
            p_value: (at_least + 1) as f64 / (self.scores.len() + 1) as f64,
            null_clusters: self.scores.len(),
            null_mean: self.mean,
            z_score: spread.map(|(mean, deviation)| (score - mean) / deviation),
        }
    }
}

fn is_below(score: f64, other: f64) -> bool {
    score < other - SAME_SCORE * other.abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `copies` null clusters of each size, which score their size.
    fn nulls(sizes: std::ops::Range<usize>, copies: usize) -> Vec<Sample> {
        let sample = |nodes| Sample {
            nodes,
            score: nodes as f64,
        };
        let samples = sizes.flat_map(|nodes| std::iter::repeat_n(sample(nodes), copies));
        samples.collect()
    }

    #[test]
    fn the_nearest_hundred_take_in_ties_on_both_sides() {
        let all = nulls(1..30, 30);
        let sizes = |nodes| {
            let near = nearest(&all, nodes);
            near[0].nodes..=near[near.len() - 1].nodes
        };
        assert_eq!(sizes(10), 8..=12);
        assert_eq!(sizes(1), 1..=4);
        assert_eq!(sizes(500), 26..=29);
        assert_eq!(nearest(&nulls(2..5, 400), 3).len(), 400);
        assert!(nearest(&[], 3).is_empty());
    }

    #[test]
    fn a_cluster_counts_among_its_nulls_and_ties_count_against_it() {
        let peers = Peers::new(&nulls(1..4, 1));
        let wanted = Verdict {
            p_value: 0.5,
            null_clusters: 3,
            null_mean: Some(2.0),
            z_score: Some(1.0),
        };
        assert_eq!(peers.judge(3.0), wanted);
        assert_eq!(peers.judge(3.0 + 1e-14).p_value, 0.5);
        assert_eq!(peers.judge(3.1).p_value, 0.25);
        assert_eq!(Peers::new(&nulls(2..3, 5)).judge(9.0).z_score, None);
        assert_eq!(Peers::new(&[]).judge(9.0).p_value, 1.0);
    }
}
