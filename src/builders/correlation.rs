//! Links the rows of a matrix, such as genes, whose values rise and fall together.
//!
//! The pairs are taken a square tile at a time, so the whole matrix of correlations never exists.
//! For each tile, [`screen`] gives a quick upper bound of every pair's correlation, and only the
//! pairs whose bound is high enough are worked out in full, by [`profiles`].
//!
//! Invariant: a bound is never too low. So the links and their weights depend on the full
//! calculation alone, and not on the tiles, the threads or the processor's vector instructions.
//!
//! `n` rows of `m` samples cost `O(n² m)` time, and `O(n m)` memory besides the links.

mod chance;
mod preparation;
mod profiles;
mod screen;
mod slack;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::check_count_of;
use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, GraphBuilder, Link, NEGATIVE, POSITIVE};
use crate::model::monitor::Monitor;
use crate::model::nodes::DEFAULT_KIND;
use crate::text::words::{count, grouped, listed};
pub(crate) use chance::correlation_p_value;
pub(crate) use preparation::{take_logarithms, warn_of_counts};
pub use profiles::Correlation;
pub(crate) use profiles::{Profile, sum_of};
use profiles::{Profiles, Scratch};
use screen::Screen;

/// The rows along one side of a tile. The bounds of a tile then fit a processor's own cache.
const TILE: usize = 256;

/// Which pairs become links.
pub(crate) struct Rule {
    pub method: Correlation,
    pub min: f64,
    pub absolute: bool,
    pub top: Option<usize>,
    pub min_samples: usize,
    pub log: bool,
    pub most_variable: Option<usize>,
    pub max_edges: usize,
}

impl Rule {
    /// What pairs are compared by, and what their links weigh.
    fn strength(&self, correlation: f64) -> f64 {
        match self.absolute {
            true => correlation.abs(),
            false => correlation,
        }
    }

    fn check_count(&self, links: usize) -> Result<()> {
        let narrow = "raise min, or keep each row's best neighbours with top";
        check_count_of("links", links, self.max_edges, narrow)
    }
}

/// Two rows, the earlier first.
struct Pair {
    rows: [u32; 2],
    correlation: f64,
}

/// A candidate for a row's `top`. The greater is the stronger, and of equals the first by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Neighbour<'a> {
    /// The bits of a float that is not negative, which are ordered as the floats are.
    strength: u64,
    name: Reverse<&'a str>,
    row: usize,
    is_negative: bool,
}

/// The graph called `name` of `rows`, which must have distinct names and equal lengths.
pub(crate) fn build(
    name: &str,
    mut rows: Vec<Profile<'_>>,
    rule: &Rule,
    monitor: &Monitor,
) -> Result<Graph> {
    if rule.log {
        take_logarithms(&mut rows)?;
    } else if rule.method == Correlation::Pearson {
        warn_of_counts(name, &rows, monitor);
    }
    leave_out_unusable(name, &mut rows, rule, monitor)?;
    if let Some(number) = rule.most_variable {
        preparation::keep_most_variable(&mut rows, number);
    }
    let shape = [rows.len(), rows.first().map_or(0, |row| row.values.len())];
    let profiles = Profiles::new(rows, rule.method, rule.min_samples);
    let search = Search {
        screen: Screen::new(&profiles, rule.absolute),
        profiles: &profiles,
        rule,
        monitor,
        found: AtomicUsize::new(0),
    };
    let pairs = search.run()?;
    drop(search);
    if pairs.is_empty() && profiles.len() > 1 {
        let min = rule.min;
        monitor.note(format!("{name}: no pair of rows reaches min ({min})"));
    }

    let strengths = pairs.iter().map(|pair| pair.correlation.abs());
    preparation::warn_of_links(name, shape, strengths.collect(), rule, monitor);

    let mut builder = GraphBuilder::default();
    builder.is_weighted = true;
    let kind = builder.nodes.kind(DEFAULT_KIND);
    let nodes: Vec<u32> = (0..profiles.len())
        .map(|row| builder.nodes.node(kind, profiles.name(row)))
        .collect();
    let [negative, positive] = match rule.absolute {
        true => [NEGATIVE, POSITIVE],
        false => [name, name],
    };
    let negative = builder.layer(negative, false)?;
    let positive = builder.layer(positive, false)?;
    for Pair { rows, correlation } in pairs {
        let layer = if correlation < 0.0 {
            negative
        } else {
            positive
        };
        let [source, target] = rows.map(|row| nodes[row as usize]);
        builder.link(Link::new(layer, source, target), correlation.abs());
    }
    Ok(builder.finish(name, monitor).knowing_signs(true))
}

/// Drops the rows that have no correlation with any other, and says so.
fn leave_out_unusable(
    name: &str,
    rows: &mut Vec<Profile<'_>>,
    rule: &Rule,
    monitor: &Monitor,
) -> Result<()> {
    let had_rows = !rows.is_empty();
    let needed = count(rule.min_samples, "value");
    let mut leave_out = |fault: &str, has_fault: &dyn Fn(&Profile<'_>) -> bool| {
        let dropped = rows.extract_if(.., |row| has_fault(row));
        let mut names: Vec<&str> = dropped.map(|row| row.name).collect();
        names.sort_unstable();
        monitor.note_count(names.len(), "row", |rows| {
            format!("{name}: left out {rows} {fault}: {}", listed(&names, 3))
        });
    };
    leave_out(&format!("with fewer than {needed}"), &|row| {
        row.present().count() < rule.min_samples
    });
    leave_out("whose values are all equal", &|row| row.is_constant());
    if had_rows && rows.is_empty() {
        let cause = format!("every row is constant or has fewer than {needed}");
        let hint = "rows are genes and columns are samples; min_samples lowers the limit";
        return Err(Error::data(cause).with_hint(hint));
    }
    let with_gaps = rows.iter().filter(|row| row.has_gaps()).count();
    monitor.note_count(with_gaps, "row", |rows| {
        format!(
            "{name}: values are missing in {rows}; each pair uses the samples that both rows \
             have, and needs {}",
            grouped(rule.min_samples)
        )
    });
    Ok(())
}

struct Search<'a> {
    profiles: &'a Profiles<'a>,
    screen: Screen,
    rule: &'a Rule,
    monitor: &'a Monitor,
    /// The pairs that all threads have found so far.
    found: AtomicUsize,
}

impl Search<'_> {
    /// Every pair that becomes a link, each once.
    fn run(&self) -> Result<Vec<Pair>> {
        let bands: Vec<Range<usize>> = self.bands_from(0).collect();
        let tiles = match self.rule.top {
            Some(_) => bands.len() * bands.len(),
            None => bands.len() * (bands.len() + 1) / 2,
        };
        let _task = self.monitor.begin("correlating blocks of rows", tiles);
        // Bands differ in cost, so each is a job of its own.
        let of_bands = bands.into_par_iter().with_max_len(1);
        let of_bands = of_bands.map(|band| match self.rule.top {
            Some(top) => self.best_pairs(band, top),
            None => self.all_pairs(band),
        });
        let of_bands: Vec<Vec<Pair>> = of_bands.collect::<Result<_>>()?;
        let mut pairs: Vec<Pair> = of_bands.into_iter().flatten().collect();
        if self.rule.top.is_some() {
            pairs.par_sort_unstable_by_key(|pair| pair.rows);
            pairs.dedup_by_key(|pair| pair.rows);
            self.rule.check_count(pairs.len())?;
        }
        Ok(pairs)
    }

    /// The rows from `first` on, in runs as long as a tile's side.
    fn bands_from(&self, first: usize) -> impl Iterator<Item = Range<usize>> {
        let end = self.profiles.len();
        let starts = (first..end).step_by(TILE);
        starts.map(move |start| start..end.min(start + TILE))
    }

    /// Adds to the pairs found, and returns how many there now are.
    fn tally(&self, more: usize) -> usize {
        self.found.fetch_add(more, Relaxed) + more
    }

    /// The pairs of a row of `band` and a later row that reach `min`.
    fn all_pairs(&self, band: Range<usize>) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        let mut scratch = Scratch::default();
        for others in self.bands_from(band.start) {
            let before = pairs.len();
            let bounds = self.screen.bounds(&band, &others, |_| self.rule.min);
            for (row, bounds) in band.clone().zip(bounds.chunks(others.len())) {
                self.monitor.check()?;
                let close = reaching(bounds, self.rule.min).map(|place| others.start + place);
                for other in close.filter(|&other| other > row) {
                    let correlation = self.profiles.correlation(row, other, &mut scratch);
                    let strong = correlation.filter(|&r| self.rule.strength(r) >= self.rule.min);
                    pairs.extend(strong.map(|correlation| Pair {
                        rows: [row as u32, other as u32],
                        correlation,
                    }));
                }
            }
            self.rule.check_count(self.tally(pairs.len() - before))?;
            self.monitor.advance(1);
        }
        Ok(pairs)
    }

    /// For each row of `band`, its `top` strongest pairs among those that reach `min`.
    fn best_pairs(&self, band: Range<usize>, top: usize) -> Result<Vec<Pair>> {
        // The weakest neighbour so far is on top of each heap.
        let mut heaps: Vec<BinaryHeap<Reverse<Neighbour<'_>>>> = Vec::new();
        heaps.resize_with(band.len(), BinaryHeap::new);
        let floor = |heap: &BinaryHeap<Reverse<Neighbour<'_>>>| match heap.peek() {
            Some(weakest) if heap.len() == top => f64::from_bits(weakest.0.strength),
            _ => self.rule.min,
        };
        let mut scratch = Scratch::default();
        for others in self.bands_from(0) {
            let mut added = 0;
            let bounds = self
                .screen
                .bounds(&band, &others, |row| floor(&heaps[row - band.start]));
            for (row, bounds) in band.clone().zip(bounds.chunks(others.len())) {
                self.monitor.check()?;
                let heap = &mut heaps[row - band.start];
                let floor = floor(heap);
                let before = heap.len();
                let close = reaching(bounds, floor).map(|place| others.start + place);
                for other in close.filter(|&other| other != row) {
                    let correlation = self.profiles.correlation(row, other, &mut scratch);
                    let strong = correlation.filter(|&r| self.rule.strength(r) >= floor);
                    heap.extend(strong.map(|r| Reverse(self.neighbour(other, r))));
                    if heap.len() > top {
                        heap.pop();
                    }
                }
                added += heap.len() - before;
            }
            // Both rows of a pair may choose it, so there are at least half as many links.
            self.rule.check_count(self.tally(added) / 2)?;
            self.monitor.advance(1);
        }
        let chosen = band
            .zip(heaps)
            .flat_map(|(row, heap)| heap.into_iter().map(move |Reverse(other)| other.pair(row)));
        Ok(chosen.collect())
    }

    fn neighbour(&self, row: usize, correlation: f64) -> Neighbour<'_> {
        Neighbour {
            strength: correlation.abs().to_bits(),
            name: Reverse(self.profiles.name(row)),
            row,
            is_negative: correlation < 0.0,
        }
    }
}

impl Neighbour<'_> {
    fn pair(&self, with: usize) -> Pair {
        let strength = f64::from_bits(self.strength);
        Pair {
            rows: [self.row.min(with) as u32, self.row.max(with) as u32],
            correlation: if self.is_negative {
                -strength
            } else {
                strength
            },
        }
    }
}

/// The places of the `bounds` that reach `floor`.
fn reaching(bounds: &[f32], floor: f64) -> impl Iterator<Item = usize> {
    let floor = (floor as f32).next_down();
    // Most rows of a tile have none, which a count finds out with vector instructions.
    let number = bounds.iter().filter(|&&bound| bound >= floor).count();
    let places = (0..bounds.len()).filter(move |&place| bounds[place] >= floor);
    places.take(number)
}
