//! A clustering beside known sets or another clustering, as tables.

use super::{SetColumns, SetRow, optional_counts};
use crate::analysis::compare::{CompareOptions, Comparison, Known, Recovery};
use crate::cluster::clustering::Clustering;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::table::Table;
use crate::table::column::Column;

/// What a clustering is compared with. A `&Table` or a `&Clustering` turns into one by itself.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Reference<'a> {
    /// A table of `set` and `node`, such as [`read_sets`](crate::read_sets) gives.
    Sets(&'a Table),
    /// Another clustering, whose clusters are the sets.
    Clustering(&'a Clustering),
}

impl<'a> From<&'a Table> for Reference<'a> {
    fn from(sets: &'a Table) -> Self {
        Self::Sets(sets)
    }
}

impl<'a> From<&'a Clustering> for Reference<'a> {
    fn from(other: &'a Clustering) -> Self {
        Self::Clustering(other)
    }
}

impl Reference<'_> {
    /// Calls `work` with the known sets, and with their names if they come from a table.
    fn with_sets(
        self,
        monitor: &Monitor,
        work: impl FnOnce(&Known<'_>, &[&str]) -> Result<Table>,
    ) -> Result<Table> {
        let table = match self {
            Self::Sets(table) => table,
            Self::Clustering(other) => return work(&Known::Clustering(other), &[]),
        };
        let columns = SetColumns::of(table, monitor)?;
        let mut rows = columns.rows(monitor);
        rows.sort_unstable_by_key(|row| (row.set, row.node));
        let sets = || rows.chunk_by(|a, b| a.set == b.set);
        let names: Vec<&str> = sets().map(|rows| rows[0].set).collect();
        let members = sets().map(|rows| rows.iter().map(|row: &SetRow<'_>| row.node).collect());
        work(&Known::Sets(members.collect()), &names)
    }
}

impl Clustering {
    /// How well the clusters recover `reference`, in one row.
    ///
    /// `clusters` and `sets` count what is within the limits. The measures of Nepusz et al. (2012)
    /// follow: `precision`, `recall`, `f`, `sensitivity`, `ppv`, `accuracy`, `mmr` and `composite`.
    /// They are null if no set is within the limits. `ari` and `nmi` compare
    /// [`assignment`](Self::assignment) with the whole reference on the nodes that both have. They
    /// are null if the reference puts one of those in several sets.
    pub fn compare<'a>(
        &self,
        reference: impl Into<Reference<'a>>,
        options: &CompareOptions,
        monitor: &Monitor,
    ) -> Result<Table> {
        reference.into().with_sets(monitor, |known, _| {
            let measures = Comparison::new(self, known, options, monitor)?.measures(monitor)?;
            let measure = |name, value: fn(&Recovery) -> f64| {
                Column::of_optional_floats(name, [measures.recovery.as_ref().map(value)])
            };
            Table::new(vec![
                Column::of_counts("clusters", [measures.clusters]),
                Column::of_counts("sets", [measures.sets]),
                measure("precision", |recovery| recovery.precision),
                measure("recall", |recovery| recovery.recall),
                measure("f", Recovery::f),
                measure("sensitivity", |recovery| recovery.sensitivity),
                measure("ppv", |recovery| recovery.ppv),
                measure("accuracy", Recovery::accuracy),
                measure("mmr", |recovery| recovery.mmr),
                measure("composite", Recovery::composite),
                Column::of_optional_floats("ari", [measures.ari]),
                Column::of_optional_floats("nmi", [measures.nmi]),
            ])
        })
    }

    /// One row for each cluster, with the `set` of `reference` that has the highest `overlap`
    /// score, or null if none shares a node. `matched` says whether [`compare`](Self::compare)
    /// counts it as a match. `shared`, `size` and `set_size` count nodes, and `nodes` lists the
    /// shared ones.
    pub fn best_matches<'a>(
        &self,
        reference: impl Into<Reference<'a>>,
        options: &CompareOptions,
        monitor: &Monitor,
    ) -> Result<Table> {
        reference.into().with_sets(monitor, |known, names| {
            let rows = Comparison::new(self, known, options, monitor)?.best_matches(monitor)?;
            let places = rows.iter().map(|row| row.set);
            let sets = match known {
                Known::Sets(_) => {
                    Column::of_optional_texts("set", places.map(|place| Some(names[place?])))
                }
                Known::Clustering(other) => {
                    optional_counts("set", places.map(|place| Some(other.list()[place?].id)))
                }
            };
            let mut columns = vec![
                Column::of_counts("cluster", rows.iter().map(|row| row.cluster)),
                sets,
                Column::of_floats("overlap", rows.iter().map(|row| row.overlap)),
                Column::of_flags("matched", rows.iter().map(|row| row.is_match)),
                Column::of_counts("shared", rows.iter().map(|row| row.shared.len())),
                Column::of_counts("size", rows.iter().map(|row| row.size)),
                optional_counts("set_size", rows.iter().map(|row| row.set_size)),
            ];
            columns.extend(self.node_lists(rows.iter().map(|row| &row.shared)));
            Table::new(columns)
        })
    }
}
