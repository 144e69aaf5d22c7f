//! Modules: the division of the nodes whose parts' scores have the greatest sum.
//!
//! The score is that of Michoel and Nachtergaele (2012). Cutting out one best cluster at a time
//! merges groups of like density; maximising the sum does not. The search is local. A round
//!
//! 1. moves single vertices (`division`) and the members of cut edges (`groups`) until none gains,
//! 2. divides each part afresh, and keeps the result where it sums higher, and
//! 3. contracts the parts to vertices, and moves those.
//!
//! Every change raises the sum, so the rounds end. They run first at `p = 1`, which gives small,
//! dense cores, and then at the `p` that was asked for. A pass of moves takes time linear in the
//! size of the hypergraph, and real networks need some tens of them.

mod division;
mod groups;
mod hierarchy;
mod level;
mod merging;
mod reckoning;
mod trial;
mod watches;

use rayon::prelude::*;

use super::clustering::{Clustering, Found};
use super::layout::Layout;
use super::moves::{Agenda, renumber, singles};
use super::options::ModuleOptions;
use super::piece::Piece;
use super::precision::{module_unit, warn_if_rounded};
use super::search::Search;
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use division::{Division, Scorer, is_gain};
use groups::Groups;
use level::{Level, home};

/// Real networks come to rest within so many sweeps over all vertices. On a chain, each move can
/// make one more worthwhile a few vertices on, and a sweep for each would take quadratic time. So
/// after these, a move wakes the vertices nearby.
const USUAL_SWEEPS: usize = 32;

impl Hypergraph {
    /// Divides the nodes into small, tight groups such as protein complexes, so that the sum of
    /// the groups' scores is as great as a local search can make it.
    ///
    /// A cluster is the hyperedges wholly within one group; the others are in none. No move of one
    /// node and no merger of two groups improves the result, which depends neither on the order of
    /// the input nor on the number of threads. It fails on an option out of range, or if `monitor`
    /// is interrupted.
    ///
    /// ```
    /// use hcscript::{Hyperedge, ModuleOptions, Monitor, hypergraph};
    ///
    /// let links = ["ab", "ac", "bc", "cd", "de", "df", "ef"];
    /// let h = hypergraph(links.map(|link| Hyperedge::new(link.chars())))?;
    /// let found = h.modules(&ModuleOptions::default(), &Monitor::default())?;
    /// assert_eq!(found.num_clusters(), 2);
    /// # Ok::<(), hcscript::Error>(())
    /// ```
    pub fn modules(&self, options: &ModuleOptions, monitor: &Monitor) -> Result<Clustering> {
        options.check()?;
        let (layout, pieces) = self.pieces_for_modules(options.seed, monitor)?;
        let norms = options.scoring().norms();
        let task = monitor.begin("searching for modules, in rounds", 0);
        let found = pieces
            .par_iter()
            .map(|piece| modules_of(piece, norms, monitor));
        let found = found
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect();
        drop(task);
        Ok(Clustering::assemble(
            self,
            &layout,
            found,
            Search::Modules(options.clone()),
        ))
    }

    fn pieces_for_modules(&self, seed: usize, monitor: &Monitor) -> Result<(Layout, Vec<Piece>)> {
        // A layer takes part in all modules, so its node must not bind them together.
        let links = self.without_layer_nodes()?;
        let (layout, pieces) = Layout::seeded(links.as_ref().unwrap_or(self), seed, monitor)?;
        warn_if_rounded(&pieces, module_unit, monitor);
        Ok((layout, pieces))
    }
}

/// The modules of one piece. They depend on no other piece, so shards merge exactly.
fn modules_of(piece: &Piece, norms: [f64; 2], monitor: &Monitor) -> Result<Vec<Found>> {
    let parts = divide(&Level::of(piece), piece.sizes(), norms, monitor)?;
    let edges = inner_edges(piece, &parts);
    let found = edges.iter().filter(|edges| !edges.is_empty());
    Ok(found.map(Found::of_edges).collect())
}

/// The best division of `level` that the search finds. It has `sizes` sources and targets.
fn divide(
    level: &Level,
    sizes: [usize; 2],
    norms: [f64; 2],
    monitor: &Monitor,
) -> Result<Vec<u32>> {
    let climb = |norms| Climb {
        scorer: Scorer::new(sizes, norms),
        monitor,
    };
    let cores = climb([1.0; 2]).run(level, singles(level.len()))?;
    climb(norms).run(level, cores)
}

/// For each of the `parts` of the vertices of `piece`, the edges that lie wholly within it.
fn inner_edges(piece: &Piece, parts: &[u32]) -> Lists {
    let mut inner = Vec::new();
    piece.for_each_edge(|edge, members, _| {
        inner.extend(home(members, parts).map(|part| (part, piece.edges[edge])));
    });
    Lists::grouped(parts.len(), inner.iter().copied())
}

/// The search at one pair of norms.
struct Climb<'a> {
    scorer: Scorer,
    monitor: &'a Monitor,
}

impl Climb<'_> {
    /// Improves `parts` until a whole round changes nothing.
    fn run(&self, level: &Level, mut parts: Vec<u32>) -> Result<Vec<u32>> {
        loop {
            let mut division = Division::new(level, &self.scorer, parts);
            let moved = self.move_until_stable(&mut division)?;
            let split = self.split(&division)?;
            let changed = moved || split.is_some();
            parts = split.unwrap_or(division.parts);
            let merged = self.merge(level, &mut parts)?;
            self.monitor.advance(1);
            if !changed && !merged {
                return Ok(parts);
            }
        }
    }

    /// Moves single vertices and groups until none gains. Says whether any moved.
    fn move_until_stable(&self, division: &mut Division<'_>) -> Result<bool> {
        let level = division.level;
        let mut groups = Groups::new(division);
        let mut agenda = Agenda::new(&level.order);
        let mut sweeps = 0;
        loop {
            division.wakes_far = sweeps >= USUAL_SWEEPS;
            agenda.wake(&level.order);
            let mut moved = agenda.settle(division, self.monitor)?;
            if let Some(groups) = &mut groups {
                moved |= groups.pass(division, &mut agenda, self.monitor)?;
            }
            if !moved {
                return Ok(sweeps > 0);
            }
            sweeps += 1;
        }
    }

    /// The parts of `division`, with each divided further where that sums higher, if any is.
    ///
    /// Two divisions of a part compete: into its connected pieces, and afresh from single vertices.
    fn split(&self, division: &Division<'_>) -> Result<Option<Vec<u32>>> {
        let level = division.level;
        let old_parts = &division.parts;
        let inner = level.restrict(|edge| home(&level.edges[edge], old_parts).is_some());
        let mut afresh = Division::new(&inner, &self.scorer, singles(level.len()));
        self.move_until_stable(&mut afresh)?;
        let mut fresh_parts = afresh.parts;
        self.merge(&inner, &mut fresh_parts)?;

        let numbers = 0..level.len() as u32;
        let mut best_sums: Vec<f64> = numbers.map(|part| division.score(part)).collect();
        let mut new_parts = old_parts.clone();
        // Each rival's parts get numbers that no other's have.
        let offsets = (level.len() as u32..).step_by(level.len());
        for (parts, offset) in [inner.pieces(), fresh_parts].into_iter().zip(offsets) {
            let rival = Division::new(&inner, &self.scorer, parts);
            let sums = rival.sums_within(old_parts);
            for (vertex, &old) in old_parts.iter().enumerate() {
                if is_gain(best_sums[old as usize], sums[old as usize]) {
                    new_parts[vertex] = offset + rival.parts[vertex];
                }
            }
            for (best, sum) in best_sums.iter_mut().zip(sums) {
                *best = best.max(sum);
            }
        }
        Ok(Some(new_parts).filter(|parts| parts != old_parts))
    }

    /// Contracts the parts to vertices and moves those. Says whether any parts merged.
    fn merge(&self, level: &Level, parts: &mut [u32]) -> Result<bool> {
        let count = renumber(parts);
        let coarse = level.contract(parts, count);
        let mut division = Division::new(&coarse, &self.scorer, singles(count));
        let changed = self.move_until_stable(&mut division)?;
        parts
            .iter_mut()
            .for_each(|part| *part = division.parts[*part as usize]);
        Ok(changed)
    }
}
