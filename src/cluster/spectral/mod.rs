//! The paper's method: find a piece's dominant vector, and cut it at the best threshold.
//!
//! Source: Michoel and Nachtergaele, Phys. Rev. E 86, 056111 (2012). `docs/method.md` settles what
//! the paper leaves open.
//!
//! Invariant: a step either takes a whole piece as a cluster, or leaves only smaller pieces.
//!
//! Cost: each step reads its piece once for each power step, which is some tens of times. A large
//! piece that sheds one small cluster at each step therefore costs its size times their number.

mod kernels;
mod math;
mod power;
mod stopping;
mod sweep;

use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::clustering::Found;
use super::options::{ClusterOptions, EigenvectorOptions, Partition};
use super::piece::{Piece, negated};
use super::schedule::team::both;
use super::schedule::{Outcome, Step, is_large};
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::text::syntax::word_setting;
use crate::text::words::count;
use power::Power;
pub(super) use stopping::Stop;

/// After so long, and so many cuts of large pieces, the exact method is named.
const PATIENCE: Duration = Duration::from_secs(3);
const MANY_CUTS: usize = 20;

pub(super) struct Spectral<'a> {
    options: &'a ClusterOptions,
    monitor: &'a Monitor,
    /// The number of cuts made with a vector that had not converged.
    unsettled: AtomicUsize,
    /// The number of cuts of large pieces, and when the first could start.
    large_cuts: AtomicUsize,
    start: Instant,
    advice: Once,
}

impl<'a> Spectral<'a> {
    pub fn new(options: &'a ClusterOptions, monitor: &'a Monitor) -> Self {
        Self {
            options,
            monitor,
            unsettled: AtomicUsize::new(0),
            large_cuts: AtomicUsize::new(0),
            start: Instant::now(),
            advice: Once::new(),
        }
    }

    /// Warns if any iteration was stopped short.
    pub fn warn(&self) {
        let unsettled = self.unsettled.load(Relaxed);
        if unsettled > 0 {
            self.monitor.warn(format!(
                "{} did not converge within max_iterations ({}); raise it or tolerance",
                count(unsettled, "vector"),
                self.options.max_iterations
            ));
        }
    }

    /// Names the exact method, if it applies and this one is taking long to shed small clusters.
    fn advise(&self, piece: &Piece) {
        let is_shedding = is_large(piece) && self.large_cuts.fetch_add(1, Relaxed) >= MANY_CUTS;
        if is_shedding && self.options.norms() == [1.0; 2] && self.start.elapsed() > PATIENCE {
            self.advice.call_once(|| self.monitor.note(format!("cluster: a large piece is shedding small clusters one by one; {} is far faster at that", word_setting("method", "exact"))));
        }
    }

    fn cut(&self, piece: &Piece) -> Result<Outcome> {
        let options = self.options;
        self.advise(piece);
        if piece.num_edges() == 1 {
            // The bound of a cluster is raised to its score later, and here they are equal.
            let cluster = Found {
                edges: piece.edges.clone(),
                bound: 0.0,
                converged: !piece.is_unsettled,
            };
            return Ok(Outcome {
                clusters: vec![cluster],
                ..Outcome::default()
            });
        }
        let mut power = Power::run(piece, &options.power(), Stop::Norm, self.monitor)?;
        if options.min_score > 0.0 && power.bounds().ceiling * (1.0 + 1e-9) < options.min_score {
            return Ok(Outcome::default());
        }
        let inside = sweep::best_cut(piece, &power.values(), options, self.monitor)?;
        self.unsettled
            .fetch_add(usize::from(!power.converged), Relaxed);
        let converged = power.converged && !piece.is_unsettled;
        let is_whole = !inside.contains(&false);
        let mut outcome = Outcome::default();
        if is_whole || !options.recursive {
            outcome.clusters.push(Found {
                edges: piece.names_where(|edge| inside[edge]),
                bound: power.bounds().eigenvalue,
                converged,
            });
        }
        drop(power);
        if !is_whole {
            let split_rest = || match options.partition {
                Partition::Edges => piece.split(&negated(&inside)),
                Partition::Nodes => piece.split(&piece.edges_apart_from(&inside)),
            };
            let split_inside = || {
                if options.recursive {
                    piece.split(&inside)
                } else {
                    Vec::new()
                }
            };
            let (rest, inner) = both(is_large(piece), split_rest, split_inside);
            outcome.pieces = rest;
            outcome.pieces.extend(inner);
            outcome
                .pieces
                .iter_mut()
                .for_each(|piece| piece.is_unsettled = !converged);
        }
        Ok(outcome)
    }
}

impl Step for Spectral<'_> {
    type Memory = ();

    fn step(&self, piece: Piece, (): ()) -> Result<Outcome> {
        self.monitor.check()?;
        let piece = piece.merge_twins_if_due();
        let outcome = self.cut(&piece)?;
        let left: usize = outcome.pieces.iter().map(Piece::num_edges).sum();
        self.monitor.advance(piece.num_edges() - left);
        Ok(outcome)
    }
}

/// A piece's dominant vector, or pair of vectors.
pub(super) struct Vector {
    /// One for each vertex.
    pub values: Vec<f64>,
    pub eigenvalue: f64,
    pub converged: bool,
}

/// Finds each piece's dominant vector and passes it through `convert`.
pub(super) fn for_each_vector<T: Send>(
    pieces: &[Piece],
    options: &EigenvectorOptions,
    stop: Stop,
    monitor: &Monitor,
    convert: impl Fn(&Piece, Vector) -> T + Sync,
) -> Result<Vec<T>> {
    let _task = monitor.begin("finding dominant vectors", pieces.len());
    let solve = |piece: &Piece| {
        let mut power = Power::run(piece, options, stop, monitor)?;
        let vector = Vector {
            values: power.values(),
            eigenvalue: power.bounds().eigenvalue,
            converged: power.converged,
        };
        monitor.advance(1);
        Ok(convert(piece, vector))
    };
    let mut results = Vec::with_capacity(pieces.len());
    // Large pieces go one at a time, since each uses all threads itself.
    for group in pieces.chunk_by(|a, b| !is_large(a) && !is_large(b)) {
        results.extend(group.par_iter().map(solve).collect::<Result<Vec<T>>>()?);
    }
    Ok(results)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cluster::schedule::LARGE;

    #[test]
    fn the_exact_method_is_named_once_after_long_shedding_at_p_1() {
        let links: Vec<[u32; 2]> = (0..LARGE as u32).map(|first| [first, first + 1]).collect();
        let [large, small] =
            [&links[..], &links[..9]].map(|links| Piece::of_lists(links, LARGE + 1));
        let notes = |p: f64, piece: &Piece, cuts: usize| {
            let (options, monitor) = (ClusterOptions::default().p(p), Monitor::default());
            let mut spectral = Spectral::new(&options, &monitor);
            spectral.start -= 2 * PATIENCE;
            (0..cuts).for_each(|_| spectral.advise(piece));
            monitor.take_notes()
        };
        let named = notes(1.0, &large, 3 * MANY_CUTS);
        assert!(
            matches!(&named[..], [note] if note.contains(r#"method: "exact""#)),
            "{named:?}"
        );
        for (p, piece, cuts) in [
            (2.0, &large, 99),
            (1.0, &small, 99),
            (1.0, &large, MANY_CUTS),
        ] {
            assert_eq!(notes(p, piece, cuts), [""; 0]);
        }
    }
}
