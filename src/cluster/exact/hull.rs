//! The best directed cluster, as a corner of the convex hull of all sets (see [`super::lines`]).
//!
//! The search keeps lines that bound the hull. Between two neighbouring lines, nothing scores better
//! than the point where they meet. It probes the most promising such gap with a cut, until no gap
//! can beat the best corner so far. Taking a cluster away only shrinks the hull, so the lines serve
//! for the next cluster too, and only those near the top need a new cut.
//!
//! Source: the reduction to one cut for each ratio is Charikar's (2000), and the splitting by chords
//! that of Eisner and Severance (1976).
//!
//! Invariant: the best corner is unique under [`Corner::compare`], so neither the lines that were
//! kept nor the order of the probes can change the result.
//!
//! Cost: a few cuts for each line that is probed; some tens of lines at first, then a few a cluster.

use std::borrow::Cow;
use std::sync::Arc;

use super::cut::Cut;
use super::extraction::Extraction;
use super::lines::{Corner, Line};
use super::price::{Ratio, Totals};
use crate::cluster::piece::Piece;
use crate::cluster::schedule::{is_large, team};
use crate::model::error::Result;

/// What is known of a piece's hull.
pub(in crate::cluster) struct Hull {
    /// From the upright to the flat. The first and the last are parallel to the axes.
    lines: Vec<Line>,
    /// The number of whole units in a weight of 1, when the lines were found.
    scale: f64,
}

impl Default for Hull {
    fn default() -> Self {
        Self {
            lines: Line::axes(),
            scale: 0.0,
        }
    }
}

/// A ratio at which to look for the densest set, and the product that it might reach.
struct Probe {
    ratio: Ratio,
    hope: f64,
}

impl Hull {
    /// Takes the best cluster of `piece`, if it is wanted.
    pub(super) fn extract(&mut self, extraction: &mut Extraction<'_>, piece: &Piece) -> Result<()> {
        // Weights that are rounded in another way have another hull.
        if self.scale != extraction.scale || self.scale == f64::MAX {
            self.lines = Line::axes();
            self.scale = extraction.scale;
        }
        let wanted = 1.0 / extraction.floor().powi(2);
        let best = loop {
            let best = self.corners().max_by(|a, b| a.compare(b)).cloned();
            let to_beat = best
                .as_ref()
                .map_or(wanted, |best| wanted.min(best.product()));
            let probe = |probe: &Probe| self.probe(extraction, piece, probe.ratio);
            let found = match &self.probes(to_beat)[..] {
                [] => break best,
                [first, second, ..] if is_large(piece) && rayon::current_num_threads() > 1 => {
                    <[_; 2]>::from(team::both(true, || probe(first), || probe(second))).into()
                }
                [first, ..] => vec![probe(first)],
            };
            for line in found {
                self.insert(line?);
            }
        };
        if let Some(best) = best.filter(|best| best.product() <= wanted) {
            let inside = extraction
                .names
                .iter()
                .map(|edge| best.edges.contains(edge));
            extraction.take(&piece.restrict(&inside.collect::<Vec<_>>()));
        }
        Ok(())
    }

    /// Lets go of the corners that held any of the `lost` edges. Their lines become stale.
    pub(super) fn lose(&mut self, lost: &[u32]) {
        for line in &mut self.lines {
            line.corner
                .take_if(|corner| lost.iter().any(|edge| corner.edges.contains(edge)));
        }
    }

    fn corners(&self) -> impl Iterator<Item = &Arc<Corner>> {
        self.lines.iter().filter_map(|line| line.corner.as_ref())
    }

    /// A probe for each gap that might hold a product up to `to_beat`, the most promising first.
    fn probes(&self, to_beat: f64) -> Vec<Probe> {
        let mut probes = Vec::new();
        for pair in self.lines.windows(2) {
            let hope = pair[0].least_product(&pair[1]);
            if hope > to_beat * (1.0 + 1e-9) {
                continue;
            }
            let stale = pair.iter().filter(|line| line.corner.is_none());
            let ratio = match stale.min_by(|a, b| a.promise().total_cmp(&b.promise())) {
                Some(line) => Some(line.ratio),
                None => pair[0].chord(&pair[1]),
            };
            probes.extend(ratio.map(|ratio| Probe { ratio, hope }));
        }
        probes.sort_by(|a, b| a.hope.total_cmp(&b.hope));
        probes.dedup_by_key(|probe| probe.ratio);
        probes
    }

    /// The line of `ratio`, with its corner.
    fn probe(&self, extraction: &Extraction<'_>, piece: &Piece, ratio: Ratio) -> Result<Line> {
        // The denser a known set is, the less is left of the piece after the first cut.
        let known = self.corners().max_by(|a, b| a.compare_density(b, ratio));
        let floor = known
            .map_or_else(|| Totals::of(piece), |corner| corner.totals)
            .own_price(ratio);
        let corner_of = |set: &Piece| {
            let edges = extraction.names_of(set);
            Arc::new(Corner {
                totals: Totals::of(set),
                hyperedges: extraction.ledger.layout.hyperedges(&edges).count(),
                edges: edges.into_iter().collect(),
            })
        };
        let mut set = Cow::Borrowed(piece);
        let corner = loop {
            match extraction.ledger.cutter.narrow(&set, floor, ratio)? {
                Cut::Nothing => break known.map_or_else(|| corner_of(piece), Arc::clone),
                Cut::Densest => break corner_of(&set),
                Cut::AboveFloor(part) | Cut::AboveOwn(part, _) => set = Cow::Owned(part),
            }
        };
        Ok(Line::through(corner, ratio))
    }

    /// Adds a line, and drops the stale ones that then tell nothing.
    fn insert(&mut self, line: Line) {
        match self
            .lines
            .binary_search_by(|other| other.compare_slope(line.ratio))
        {
            Ok(at) => self.lines[at] = line,
            Err(at) => self.lines.insert(at, line),
        }
        let is_useless = |three: &[Line]| {
            three[1].corner.is_none() && three[1].is_implied_by(&three[0], &three[2])
        };
        while let Some(before) = self.lines.windows(3).position(is_useless) {
            self.lines.remove(before + 1);
        }
    }
}
