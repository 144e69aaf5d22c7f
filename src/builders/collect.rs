//! Runs a search in parallel, and never stores much of a result that turns out too large.
//!
//! The first pass stores hyperedges only up to a budget, and from there on merely counts them. If
//! the count stays within `max_edges`, a second pass stores the parts that the first did not.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::check_count;
use crate::model::error::Result;
use crate::model::memory::check_memory;
use crate::model::monitor::Monitor;

/// The numbers that the first pass may store: 256 MB.
const BUDGET: usize = 1 << 26;

/// A search is cut into at most this many parts, each a range of roots that one thread takes.
const MOST_PARTS: usize = 512;

/// A thread adds its count to the shared total whenever it has found this many records.
const REPORT_EVERY: usize = 4096;

/// The records of one part, unless it is still to be searched or was only counted.
type Part = Option<Vec<u32>>;

/// The limit on one builder's hyperedges, over all its searches.
pub(super) struct Collector<'a> {
    max_edges: usize,
    /// What to tell a user whose search finds too many.
    narrow: &'a str,
    monitor: &'a Monitor,
    /// The records that all threads have reported in the first pass.
    total: AtomicUsize,
}

/// Where one thread puts the records that it finds: each is a fixed number of numbers.
pub(super) struct Sink<'a> {
    collector: &'a Collector<'a>,
    /// The count past which the first pass stops storing; the second pass has none.
    budget: Option<usize>,
    records: Part,
    /// The length of a record.
    width: usize,
    /// The records found since the last report.
    unreported: usize,
}

/// Finds the records of one root at a time, with scratch space of its own.
pub(super) trait Search: Sync {
    type Scratch;

    /// The number of roots. Every record is found from exactly one of them.
    fn roots(&self) -> usize;

    /// The length of a record.
    fn width(&self) -> usize;

    fn scratch(&self) -> Self::Scratch;

    /// Gives `sink` the records of `root`, in the same order each time.
    fn search(&self, root: usize, scratch: &mut Self::Scratch, sink: &mut Sink<'_>) -> Result<()>;
}

impl Sink<'_> {
    /// Counts `count` records, and gives the place to store them if they are to be stored.
    #[inline]
    pub fn found(&mut self, count: usize) -> Result<Option<&mut Vec<u32>>> {
        self.unreported += count;
        if self.unreported >= REPORT_EVERY {
            self.report()?;
        }
        Ok(self.records.as_mut())
    }

    /// Fails if the work was interrupted.
    #[inline]
    pub fn check(&self) -> Result<()> {
        self.collector.monitor.check()
    }

    /// Adds to the shared total. Past the budget it stops storing, and past `max_edges` it fails.
    fn report(&mut self) -> Result<()> {
        let count = std::mem::take(&mut self.unreported);
        if let Some(budget) = self.budget {
            let total = self.collector.total.fetch_add(count, Relaxed) + count;
            check_count(total, self.collector.max_edges, self.collector.narrow)?;
            // The records are held twice while they are put together.
            check_memory(
                "these hyperedges",
                total,
                2 * size_of::<u32>() * self.width,
                self.collector.narrow,
            )?;
            self.records.take_if(|_| total > budget);
        }
        self.check()
    }
}

impl<'a> Collector<'a> {
    pub fn new(max_edges: usize, narrow: &'a str, monitor: &'a Monitor) -> Self {
        Self {
            max_edges,
            narrow,
            monitor,
            total: AtomicUsize::new(0),
        }
    }

    /// The records of each search, in the order of its roots.
    pub fn run<S: Search>(&self, task: &'static str, searches: &[S]) -> Result<Vec<Vec<u32>>> {
        let _task = self
            .monitor
            .begin(task, searches.iter().map(S::roots).sum());
        let mut first = Vec::new();
        for search in searches {
            let parts = (0..search.roots().div_ceil(part_size(search)))
                .map(|_| None)
                .collect();
            first.push(self.fill(search, parts, Some(BUDGET / search.width()))?);
        }
        let mut all = Vec::new();
        for (search, parts) in searches.iter().zip(first) {
            let parts = self.fill(search, parts, None)?;
            let mut records = Vec::with_capacity(parts.iter().flatten().map(Vec::len).sum());
            parts
                .into_iter()
                .flatten()
                .for_each(|part| records.extend(part));
            all.push(records);
        }
        Ok(all)
    }

    /// Searches the parts that are not stored yet.
    fn fill<S: Search>(
        &self,
        search: &S,
        mut parts: Vec<Part>,
        budget: Option<usize>,
    ) -> Result<Vec<Part>> {
        let size = part_size(search);
        let missing = parts
            .par_iter_mut()
            .enumerate()
            .filter(|(_, part)| part.is_none());
        missing.try_for_each_init(
            || search.scratch(),
            |scratch, (i, part)| -> Result<()> {
                let mut sink = Sink {
                    collector: self,
                    budget,
                    records: Some(Vec::new()),
                    width: search.width(),
                    unreported: 0,
                };
                let roots = i * size..search.roots().min((i + 1) * size);
                sink.report()?;
                for root in roots.clone() {
                    search.search(root, scratch, &mut sink)?;
                }
                sink.report()?;
                self.monitor
                    .advance(if budget.is_some() { roots.len() } else { 0 });
                *part = sink.records;
                Ok(())
            },
        )?;
        Ok(parts)
    }
}

/// The number of roots in each part.
fn part_size(search: &impl Search) -> usize {
    search.roots().div_ceil(MOST_PARTS).max(1)
}
