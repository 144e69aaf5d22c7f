//! How far clusters share nodes.

use super::checks::check_share;
use crate::cluster::clustering::Clustering;
use crate::cluster::options::at_least_one;
use crate::model::error::{Error, Result};
use crate::model::lists::Lists;
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::text::words::grouped;

const MOST_ROWS: usize = 50_000_000;

options! {
    /// Options of [`Clustering::overlap`].
    pub struct OverlapOptions {
        /// Count only the nodes of this kind. Default: each kind in turn.
        kind: Option<String> = None,
        /// Keep the pairs whose overlap is at least this, from 0 to 1.
        min: f64 = 0.0,
        /// Compare only this many of the best clusters. Default: all.
        top: Option<usize> = None,
    }
}

/// Two clusters, by their places in [`Clustering::list`], and what they share of one kind.
pub(crate) struct Overlap {
    pub a: u32,
    pub b: u32,
    pub kind: u32,
    pub shared: u32,
    pub overlap: f64,
}

impl Clustering {
    /// The pairs of clusters that share nodes, sorted by `a`, `b` and kind.
    ///
    /// It goes through the clusters of each node, so pairs that share nothing cost nothing.
    pub(crate) fn overlaps(
        &self,
        options: &OverlapOptions,
        monitor: &Monitor,
    ) -> Result<Vec<Overlap>> {
        check_share("min", options.min)?;
        at_least_one("top", options.top.unwrap_or(1))?;
        let nodes = self.hypergraph().node_set();
        let only = options
            .kind
            .as_deref()
            .map(|kind| nodes.kind_called(kind))
            .transpose()?;
        let clusters = &self.list()[..self.num_clusters().min(options.top.unwrap_or(usize::MAX))];
        let _task = monitor.begin("comparing clusters", 0);
        let mut rows = Vec::new();
        for kind in
            (0..nodes.kinds().len() as u32).filter(|&kind| only.is_none_or(|only| only == kind))
        {
            let mut sets = Lists::default();
            for cluster in clusters {
                sets.push(cluster.nodes().filter(|&node| nodes.kind(node) == kind));
            }
            let homes = Lists::grouped(
                nodes.len(),
                sets.pairs().map(|(cluster, node)| (node, cluster)),
            );
            let mut shared = vec![0_u32; clusters.len()];
            let mut met = Vec::new();
            for (a, set) in (0..).zip(sets.iter()) {
                monitor.check()?;
                for &node in set {
                    for &b in homes[node as usize].iter().rev().take_while(|&&b| b > a) {
                        if shared[b as usize] == 0 {
                            met.push(b);
                        }
                        shared[b as usize] += 1;
                    }
                }
                for b in met.drain(..) {
                    let shared = std::mem::take(&mut shared[b as usize]);
                    let overlap = f64::from(shared) / set.len().min(sets[b as usize].len()) as f64;
                    if overlap >= options.min {
                        rows.push(Overlap {
                            a,
                            b,
                            kind,
                            shared,
                            overlap,
                        });
                    }
                }
                if rows.len() > MOST_ROWS {
                    return Err(Error::limit(format!(
                        "more than {} pairs of clusters overlap",
                        grouped(MOST_ROWS)
                    ))
                    .with_hint("narrow it with the options `top`, `min` or `kind`"));
                }
                monitor.advance(1);
            }
        }
        rows.sort_unstable_by_key(|row| (row.a, row.b, row.kind));
        Ok(rows)
    }
}
