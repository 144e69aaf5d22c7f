//! Modules in the samples of a matrix, as tables.

pub(crate) mod traits;

use std::iter::repeat_n;

use foldhash::HashSet;
use rayon::prelude::*;

use super::expression::matrix::Matrix;
use super::results::node_columns;
use crate::analysis::lookup::{Lookup, Mention, Source, Unmatched};
use crate::analysis::samples::series::Series;
use crate::analysis::samples::{Activity, Measurements, associations};
use crate::builders::correlation::{Correlation, Profile, take_logarithms, warn_of_counts};
use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::memory::check_memory;
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::table::column::Column;
use crate::table::{ColumnRef, Table};
use crate::text::names::normal;
use crate::text::words::{count, listed};
use traits::traits_in;

/// What a row of `activity` and of `traits` takes at the least while its table is made.
const BYTES_PER_ACTIVITY: usize = 40;
const BYTES_PER_ASSOCIATION: usize = 110;

const FEWER_CLUSTERS: &str = "keep fewer clusters, such as the significant ones";

const ROWS: Source = Source {
    subject: "the rows of the matrix",
    advice: "each row is a node and each column a sample; the option `node` chooses the column of names",
};

options! {
    /// How [`Clustering::activity`] and its like read a matrix.
    pub struct MatrixOptions {
        /// The kind of node that the rows are. Default: the only kind that has their names.
        kind: Option<String> = None,
        /// The column of the rows' names. Default: the first.
        node: Option<ColumnRef> = None,
        /// The columns of the samples. Default: all others that hold numbers.
        samples: Option<Vec<ColumnRef>> = None,
        /// Take the logarithm of 1 plus each value first, as counts need.
        log: bool = false,
    }
}

/// The samples and the varying rows of `table`, which are paired with no nodes yet.
fn read(
    table: &Table,
    subject: &str,
    options: &MatrixOptions,
    monitor: &Monitor,
) -> Result<Measurements> {
    let matrix = Matrix::of(
        table,
        subject,
        options.node.as_ref(),
        options.samples.as_deref(),
        monitor,
    )?;
    if matrix.num_samples() < 3 {
        let cause = format!(
            "{subject} needs 3 samples, but has {}",
            matrix.num_samples()
        );
        return Err(table.blame(Error::data(cause)).with_hint(ROWS.advice));
    }
    let mut rows = matrix.profiles(Correlation::Pearson, monitor)?;
    match options.log {
        true => take_logarithms(&mut rows).map_err(|error| table.blame(error))?,
        false => warn_of_counts(subject, &rows, monitor),
    }
    let standardised =
        |row: Profile<'_>| Some((normal(row.name).into_owned(), Series::of(row.values)?));
    Ok(Measurements {
        samples: matrix
            .sample_names()
            .into_iter()
            .map(str::to_owned)
            .collect(),
        rows: rows.into_par_iter().filter_map(standardised).collect(),
        row_of: Vec::new(),
    })
}

impl Clustering {
    /// The matrix in `table`, with its rows paired with nodes. Counts the members that have none.
    pub(crate) fn measurements(
        &self,
        table: &Table,
        options: &MatrixOptions,
        monitor: &Monitor,
    ) -> Result<Measurements> {
        let mut matrix = read(table, "the matrix", options, monitor)?;
        if matrix.rows.is_empty() {
            let cause = "every row of the matrix is constant or has fewer than 3 values";
            return Err(table.blame(Error::data(cause)).with_hint(ROWS.advice));
        }
        let nodes = self.hypergraph().node_set();
        let mentions = matrix
            .rows
            .iter()
            .map(|(name, _)| Mention { name, kind: None });
        let lookup = Lookup::new(nodes, mentions.clone(), options.kind.as_deref(), &ROWS);
        let lookup = lookup.map_err(|error| table.blame(error))?;
        let mut row_of = vec![None; nodes.len()];
        for (row, node) in mentions
            .clone()
            .enumerate()
            .filter_map(|(row, name)| Some((row, lookup.find(name)?)))
        {
            row_of[node as usize] = Some(row);
        }
        let mut members = self.member_nodes();
        members.retain(|&node| lookup.covers(node));
        let absent = members
            .iter()
            .filter(|&&node| row_of[node as usize].is_none());
        let absent: Vec<&str> = absent.map(|&node| nodes.name(node)).collect();
        let unmatched = Unmatched {
            names: &absent,
            matched: members.len() - absent.len(),
        };
        unmatched.report(mentions.map(|row| row.name), monitor, |number| {
            format!(
                "the matrix: no row that varies for {}: {}",
                count(number, "member"),
                listed(&absent, 3)
            )
        });
        matrix.row_of = row_of;
        Ok(matrix)
    }

    /// The activities of all clusters, with a warning of those that few samples carry.
    fn checked_activities(
        &self,
        matrix: &Measurements,
        monitor: &Monitor,
    ) -> Result<Vec<Activity<'_>>> {
        let activities = matrix.activities(self.list(), monitor)?;
        matrix.warn_of_carriers(&activities, monitor);
        Ok(activities)
    }

    /// How each cluster rises and falls: `cluster`, `sample` and `activity`.
    ///
    /// The `matrix` is read as [`correlation_graph`](crate::correlation_graph) reads it. The activity
    /// is the first right singular vector of the members' standardised rows, with the sign of their
    /// mean, which is WGCNA's eigengene. It warns if a few samples alone carry a cluster, and fails
    /// if no row is of a node.
    ///
    /// ```
    /// use hcscript::{Hyperedge, MatrixOptions, Monitor, Table, hypergraph, polars::df};
    ///
    /// let monitor = Monitor::default();
    /// let found = hypergraph([Hyperedge::new(["a", "b"])])?.components(&monitor)?;
    /// let levels = Table::from(df!("gene" => ["a", "b"], "x" => [1, 2], "y" => [2, 4], "z" => [3, 7])?);
    /// let activity = found.activity(&levels, &MatrixOptions::default(), &monitor)?;
    /// assert!(activity.frame()["activity"].f64()?.get(2) > Some(0.7));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn activity(
        &self,
        matrix: &Table,
        options: &MatrixOptions,
        monitor: &Monitor,
    ) -> Result<Table> {
        let matrix = self.measurements(matrix, options, monitor)?;
        let activities = self.checked_activities(&matrix, monitor)?;
        check_memory(
            "activity",
            activities.len() * matrix.samples.len(),
            BYTES_PER_ACTIVITY,
            FEWER_CLUSTERS,
        )?;
        let ids = activities
            .iter()
            .flat_map(|activity| repeat_n(activity.cluster.id, matrix.samples.len()));
        let values = activities.iter().flat_map(|activity| &activity.values);
        Table::new(vec![
            Column::of_counts("cluster", ids),
            Column::of_texts("sample", activities.iter().flat_map(|_| &matrix.samples)),
            Column::of_optional_floats(
                "activity",
                values.map(|&value| (!value.is_nan()).then_some(value)),
            ),
        ])
    }

    /// Each member's `correlation` with the [`activity`](Self::activity) of its cluster, after
    /// `cluster`, `kind` and `node`. Within a cluster the hubs come first.
    pub fn membership(
        &self,
        matrix: &Table,
        options: &MatrixOptions,
        monitor: &Monitor,
    ) -> Result<Table> {
        let matrix = self.measurements(matrix, options, monitor)?;
        let mut rows = Vec::new();
        for activity in self.checked_activities(&matrix, monitor)? {
            let members = matrix.membership(&activity).into_iter();
            rows.extend(
                members.map(|(node, _, correlation)| (activity.cluster.id, node, correlation)),
            );
        }
        let nodes = rows.iter().map(|&(_, node, _)| node);
        let mut columns = vec![Column::of_counts(
            "cluster",
            rows.iter().map(|&(cluster, ..)| cluster),
        )];
        columns.extend(node_columns(self.hypergraph().node_set(), nodes.clone()));
        columns.push(Column::of_floats(
            "correlation",
            rows.iter().map(|&(.., correlation)| correlation),
        ));
        columns.extend(self.label_column("label", nodes));
        Table::new(columns)
    }

    /// How each cluster's [`activity`](Self::activity) goes with each trait: `cluster`, `trait`,
    /// `samples`, `correlation`, `p_value` and `q_value`.
    ///
    /// `traits` has a row for each sample, matched by name with the headers of `matrix`. A column of
    /// words becomes a trait of 0 and 1 for each word. Notes count the samples that only one table
    /// has. Fails if they have none in common.
    pub fn traits(
        &self,
        matrix: &Table,
        traits: &Table,
        options: &MatrixOptions,
        monitor: &Monitor,
    ) -> Result<Table> {
        let matrix = self.measurements(matrix, options, monitor)?;
        let traits = traits_in(traits, &matrix.samples, monitor)?;
        let activities = self.checked_activities(&matrix, monitor)?;
        check_memory(
            "traits",
            activities.len() * traits.len(),
            BYTES_PER_ASSOCIATION,
            FEWER_CLUSTERS,
        )?;
        let rows = associations(&activities, &traits, monitor)?;
        Table::new(vec![
            Column::of_counts("cluster", rows.iter().map(|row| row.cluster)),
            Column::of_texts("trait", rows.iter().map(|row| &row.with.name)),
            Column::of_counts("samples", rows.iter().map(|row| row.agreement.samples)),
            Column::of_floats(
                "correlation",
                rows.iter().map(|row| row.agreement.correlation),
            ),
            Column::of_floats("p_value", rows.iter().map(|row| row.p_value)),
            Column::of_floats("q_value", rows.iter().map(|row| row.q_value)),
        ])
    }

    /// Whether each cluster holds in another condition: `cluster`, `members`, `own`, `other` and
    /// `z_score`.
    ///
    /// Over the pairs of the members that both matrices have, `own` is the mean absolute correlation
    /// in `matrix`, and `other` the mean correlation in `other` times the sign in `matrix`. `z_score`
    /// sets that against random sets of as many rows. The option `samples` is for `matrix` alone.
    /// Fails if the two have no row in common.
    pub fn preservation(
        &self,
        matrix: &Table,
        other: &Table,
        options: &MatrixOptions,
        monitor: &Monitor,
    ) -> Result<Table> {
        let own = self.measurements(matrix, options, monitor)?;
        self.checked_activities(&own, monitor)?;
        let all_samples = MatrixOptions {
            samples: None,
            ..options.clone()
        };
        let theirs = read(other, "the other matrix", &all_samples, monitor)?;
        check_shared_rows(&own, &theirs, monitor).map_err(|error| other.blame(error))?;
        let rows = self.preserved(&own, &theirs, monitor)?;
        Table::new(vec![
            Column::of_counts("cluster", rows.iter().map(|row| row.cluster)),
            Column::of_counts("members", rows.iter().map(|row| row.members)),
            Column::of_floats("own", rows.iter().map(|row| row.own)),
            Column::of_floats("other", rows.iter().map(|row| row.other)),
            Column::of_optional_floats("z_score", rows.iter().map(|row| row.z_score)),
        ])
    }
}

/// Counts the rows of `own` that `other` lacks, and fails if that is all. Warns of shared samples.
fn check_shared_rows(own: &Measurements, other: &Measurements, monitor: &Monitor) -> Result<()> {
    let [ours, theirs] =
        [own, other].map(|matrix| matrix.rows.iter().map(|(name, _)| name.as_str()));
    let known: HashSet<&str> = theirs.clone().collect();
    let absent: Vec<&str> = ours.clone().filter(|name| !known.contains(name)).collect();
    if absent.len() == own.rows.len() {
        let [ours, theirs] = [ours, theirs].map(|names| listed(names.take(3), 3));
        let cause = format!(
            "the two matrices have no row in common: one has names like {ours}, and the other {theirs}"
        );
        return Err(Error::data(cause)
            .with_hint("for another species, join its matrix to the orthologs first"));
    }
    let unmatched = Unmatched {
        names: &absent,
        matched: own.rows.len() - absent.len(),
    };
    unmatched.report(theirs, monitor, |absent| {
        format!(
            "the other matrix: no row that varies for {} of the first",
            count(absent, "row")
        )
    });
    let their_samples: HashSet<&String> = other.samples.iter().collect();
    let shared = own
        .samples
        .iter()
        .filter(|sample| their_samples.contains(sample));
    monitor.note_count(shared.count(), "sample", |samples| {
        format!("the two matrices share the names of {samples}; if those are the same samples, any cluster will seem to hold")
    });
    Ok(())
}
