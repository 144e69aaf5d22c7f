//! The null rounds: random inputs, built and clustered as the real one was.
//!
//! Of `rounds` rounds on `n` graphs, round `r` rewires graph `i` with the seed
//! `(seed * rounds + r) * n + i`. A script can thus make any round by itself, on another machine.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::ThreadPoolBuilder;

use super::{Sample, SignificanceOptions};
use crate::cluster::clustering::Clustering;
use crate::model::checks::at_least_one;
use crate::model::error::{Error, Result};
use crate::model::hypergraph::Hypergraph;
use crate::model::monitor::Monitor;

/// What one round leaves behind.
struct Round {
    number: usize,
    samples: Vec<Sample>,
    /// About inputs that hardly changed. Those of building and clustering were made for the real
    /// input already, and are dropped.
    warnings: Vec<String>,
}

impl Clustering {
    /// The clusters of all null rounds.
    pub(crate) fn null_samples(
        &self,
        options: &SignificanceOptions,
        monitor: &Monitor,
    ) -> Result<Vec<Sample>> {
        at_least_one("rounds", options.rounds)?;
        if self.hypergraph().is_shard() && self.hypergraph().recipe().is_none() {
            let cause = "this shard cannot be tested alone: no graph made its hypergraph, and a shuffle needs all of the hyperedges";
            return Err(Error::argument(cause)
                .with_hint("give significance the clusterings of shuffles of the whole"));
        }
        let _task = monitor.begin("clustering random inputs", options.rounds);
        let mut rounds = side_by_side(options.rounds, |number| {
            let round = self.round(number, options, monitor);
            monitor.advance(1);
            round
        })?;
        rounds.sort_by_key(|round| round.number);
        for warning in &rounds[0].warnings {
            monitor.warn(format!("significance: {warning}"));
        }
        Ok(rounds.into_iter().flat_map(|round| round.samples).collect())
    }

    fn round(
        &self,
        number: usize,
        options: &SignificanceOptions,
        monitor: &Monitor,
    ) -> Result<Round> {
        let first_seed = (options.seed as u64).wrapping_mul(options.rounds as u64);
        let seed = first_seed.wrapping_add(number as u64);
        let randomising = monitor.muted();
        let null = randomised(self.hypergraph(), seed, &randomising)?;
        let search = self.contents().search.unfiltered();
        Ok(Round {
            number,
            samples: search.run(&null, &monitor.muted())?.samples(),
            warnings: randomising.warnings(),
        })
    }
}

/// `hypergraph` built again from rewired graphs, or shuffled if no graph made it.
fn randomised(hypergraph: &Hypergraph, seed: u64, monitor: &Monitor) -> Result<Hypergraph> {
    let Some(recipe) = hypergraph.recipe() else {
        return hypergraph.shuffle(seed, monitor);
    };
    let first_seed = seed.wrapping_mul(recipe.graphs.len() as u64);
    let graphs = (0..).zip(&recipe.graphs);
    let graphs = graphs.map(|(i, graph)| graph.rewire(first_seed.wrapping_add(i), monitor));
    let graphs = graphs.collect::<Result<Vec<_>>>()?;
    let rebuilt = recipe.rebuild(&graphs, &monitor.muted());
    monitor.check()?;
    rebuilt.map_err(|error| error.within("on rewired graphs"))
}

/// Does `work` for each number below `count`, and gives the results in any order.
///
/// Each worker has a pool of threads to itself. In one shared pool, a thread that waits within a
/// round would start another, and there would be no limit to the rounds held in memory.
fn side_by_side<T: Send>(count: usize, work: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
    let threads = rayon::current_num_threads();
    let workers = threads.min(count);
    let cannot_start = |error: &dyn std::fmt::Display| {
        Error::limit(format!("cannot start a thread: {error}")).with_hint("use fewer threads")
    };
    let next = AtomicUsize::new(0);
    let take_turns = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        let results = numbers.take_while(|&number| number < count).map(&work);
        let results: Result<Vec<T>> = results.collect();
        // After a failure the other workers start nothing new.
        results.inspect_err(|_| next.store(count, Relaxed))
    };
    let worker = || {
        let pool = ThreadPoolBuilder::new().num_threads(threads / workers);
        let pool = pool.build().map_err(|error| cannot_start(&error))?;
        pool.install(take_turns)
    };
    std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, worker);
        let handles: Vec<_> = (0..workers).map(spawn).collect();
        let mut all = Vec::new();
        for handle in handles {
            let results = handle.map_err(|error| cannot_start(&error))?.join();
            all.extend(results.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(all)
    })
}
