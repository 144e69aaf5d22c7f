//! The analyses of a clustering, as tables.

use crate::analysis::enrich::EnrichOptions;
use crate::analysis::overlap::OverlapOptions;
use crate::cluster::clustering::Clustering;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::table::Table;
use crate::table::column::Column;

impl Clustering {
    /// The pairs of clusters that share nodes, per kind: `a`, `b`, `kind`, `shared` and `overlap`,
    /// which is `shared` over the size of the smaller set.
    pub fn overlap(&self, options: &OverlapOptions, monitor: &Monitor) -> Result<Table> {
        let (rows, kinds) = (
            self.overlaps(options, monitor)?,
            self.hypergraph().node_set().kinds(),
        );
        Table::new(vec![
            Column::of_counts("a", rows.iter().map(|row| row.a as usize)),
            Column::of_counts("b", rows.iter().map(|row| row.b as usize)),
            Column::of_texts("kind", rows.iter().map(|row| &kinds[row.kind as usize])),
            Column::of_counts("shared", rows.iter().map(|row| row.shared as usize)),
            Column::of_floats("overlap", rows.iter().map(|row| row.overlap)),
        ])
    }

    /// Tests each cluster against `sets`, a table of `set` and `node`: `cluster`, `set`, `hits`,
    /// `size`, `set_size`, `p_value` (the hypergeometric tail) and `q_value` (Benjamini-Hochberg over
    /// all pairs of a cluster and a set). Pairs without a hit have no row.
    pub fn enrich(
        &self,
        sets: &Table,
        options: &EnrichOptions,
        monitor: &Monitor,
    ) -> Result<Table> {
        let named = sets.find("set").zip(sets.find("node"));
        let sets =
            super::builders::NamePairs::of(sets, named.map_or([0, 1], Into::into), None, monitor)?;
        let pairs: Vec<(&str, &str)> = sets
            .rows("the sets", monitor)
            .into_iter()
            .map(|pair| pair.names.into())
            .collect();
        let rows = self.enrichments(&pairs, options, monitor)?;
        Table::new(vec![
            Column::of_counts("cluster", rows.iter().map(|row| row.cluster)),
            Column::of_texts("set", rows.iter().map(|row| row.set)),
            Column::of_counts("hits", rows.iter().map(|row| row.hits)),
            Column::of_counts("size", rows.iter().map(|row| row.size)),
            Column::of_counts("set_size", rows.iter().map(|row| row.set_size)),
            Column::of_floats("p_value", rows.iter().map(|row| row.p_value)),
            Column::of_floats("q_value", rows.iter().map(|row| row.q_value)),
        ])
    }
}
