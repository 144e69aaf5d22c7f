//! Modules: the division of the nodes whose parts' scores have the greatest sum.

mod division;
mod groups;
mod level;

use rayon::prelude::*;

use super::clustering::{Clustering, Found};
use super::layout::Layout;
use super::moves::{Forest, renumber, settle, singles};
use super::options::ModuleOptions;
use super::piece::Piece;
use super::search::Search;
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use division::{Division, Scorer, is_gain};
use groups::Groups;
use level::{Level, home};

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
        let (layout, pieces) = Layout::of(self, monitor)?;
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
}

/// The modules of one piece. They depend on no other piece, so shards merge exactly.
fn modules_of(piece: &Piece, norms: [f64; 2], monitor: &Monitor) -> Result<Vec<Found>> {
    let level = Level::of(piece);
    let mut parts = singles(level.len());
    for norms in [[1.0; 2], norms] {
        let climb = Climb {
            scorer: Scorer::new(piece.sizes(), norms),
            monitor,
        };
        parts = climb.run(&level, parts)?;
    }
    let mut inner = Vec::new();
    piece.for_each_edge(|edge, members, _| {
        inner.extend(home(members, &parts).map(|part| (part, piece.edges[edge])));
    });
    let edges = Lists::grouped(level.len(), inner.iter().copied());
    let found = edges
        .iter()
        .filter(|edges| !edges.is_empty())
        .map(|edges| Found {
            edges: edges.to_vec(),
            bound: 0.0,
            converged: true,
        });
    Ok(found.collect())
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
            let mut changed = self.move_until_stable(&mut division)?;
            changed |= self.split(&mut division)?;
            parts = division.parts;
            changed |= self.merge(level, &mut parts)?;
            self.monitor.advance(1);
            if !changed {
                return Ok(parts);
            }
        }
    }

    /// Moves single vertices and groups until none gains. Says whether any moved.
    fn move_until_stable(&self, division: &mut Division<'_>) -> Result<bool> {
        let level = division.level;
        let mut groups = Groups::new(division);
        let mut awake = vec![true; level.len()];
        let mut changed = false;
        loop {
            let mut moved = settle(division, &level.order, &mut awake, self.monitor)?;
            moved |= groups.pass(division, &mut awake, self.monitor)?;
            if !moved {
                return Ok(changed);
            }
            changed = true;
            awake.fill(true);
        }
    }

    /// Divides each part afresh from single vertices, and keeps the result where it sums higher.
    /// Leaves only `division.parts` in order.
    fn split(&self, division: &mut Division<'_>) -> Result<bool> {
        let level = division.level;
        let inner = level.restrict(|edge| home(&level.edges[edge], &division.parts).is_some());
        let mut afresh = Division::new(&inner, &self.scorer, singles(level.len()));
        self.move_until_stable(&mut afresh)?;
        let mut fresh = afresh.parts;
        self.merge(&inner, &mut fresh)?;
        let mut forest = Forest::new(level.len());
        for members in inner.edges.iter() {
            members
                .windows(2)
                .for_each(|pair| forest.join(pair[0], pair[1]));
        }
        let mut changed = false;
        let n = level.len();
        let mut best: Vec<f64> = (0..n as u32).map(|part| division.score(part)).collect();
        let old = division.parts.clone();
        for (i, parts) in [forest.into_parts(), fresh].into_iter().enumerate() {
            let other = Division::new(&inner, &self.scorer, parts);
            let mut sums = vec![0.0; n];
            let mut seen = vec![false; n];
            for (&part, &was) in other.parts.iter().zip(&old) {
                if !std::mem::replace(&mut seen[part as usize], true) {
                    sums[was as usize] += other.score(part);
                }
            }
            for vertex in 0..n {
                let was = old[vertex] as usize;
                if is_gain(best[was], sums[was]) {
                    division.parts[vertex] = ((i + 1) * n) as u32 + other.parts[vertex];
                    changed = true;
                }
            }
            best.iter_mut()
                .zip(sums)
                .for_each(|(best, sum)| *best = best.max(sum));
        }
        Ok(changed)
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
