//! The significance of clusters as a table, and null clusters from tables.

use crate::analysis::significance::{Sample, SignificanceOptions};
use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::table::Table;
use crate::table::column::Column;
use crate::text::words::quoted;

/// The clusters of one random input, for [`Clustering::significance_against`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Null {
    /// Found in the same way as the real clusters, but without filters.
    Clustering(Clustering),
    /// The table [`Clustering::clusters`] of such a clustering, or of several stacked. Only its
    /// columns `nodes` and `score` are read.
    Clusters(Table),
}

impl Clustering {
    /// Tests whether each cluster is denser than chance makes clusters of its size.
    ///
    /// Each round [rewires](crate::Graph::rewire) the graphs that the hypergraph was built from,
    /// or [shuffles](crate::Hypergraph::shuffle) it if none made it, and then builds and clusters
    /// in the same way, without the filters. A cluster is ranked among the 100 null clusters
    /// nearest to it in size. The table has `cluster`, `p_value`, `null_clusters`, `null_mean` and
    /// `z_score`. The p-values are not corrected for the number of clusters.
    ///
    /// Rounds run side by side, and the same seed gives the same table on any number of threads.
    /// It fails if a round passes the builder's `max_edges`, or if `monitor` is interrupted.
    ///
    /// ```
    /// use hcscript::{BuildOptions, Hypergraph, ModuleOptions, Monitor, SignificanceOptions};
    ///
    /// let monitor = Monitor::default();
    /// let network = hcscript::geometric_graph(200, 0.1, 1, &monitor)?;
    /// let links = Hypergraph::from_graph(&network, &BuildOptions::default(), &monitor)?;
    /// let found = links.modules(&ModuleOptions::default(), &monitor)?;
    /// let chance = found.significance(&SignificanceOptions::default(), &monitor)?;
    /// assert!(chance.frame()["p_value"].f64()?.get(0) < Some(0.01));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn significance(&self, options: &SignificanceOptions, monitor: &Monitor) -> Result<Table> {
        self.judged_by(self.null_samples(options, monitor)?, monitor)
    }

    /// [`significance`](Self::significance) against the clusters of null inputs of your own.
    ///
    /// A null that was clustered in another way, or filtered, makes a warning. It fails if there
    /// are no nulls, or if a table lacks the numbers `nodes` and `score`.
    pub fn significance_against(&self, nulls: &[Null], monitor: &Monitor) -> Result<Table> {
        if nulls.is_empty() {
            return Err(Error::argument("the list of nulls is empty"));
        }
        let wanted = self.contents().search.unfiltered();
        let mut samples = Vec::new();
        let mut unlike = None;
        for null in nulls {
            match null {
                Null::Clusters(table) => samples.extend(samples_of(table)?),
                Null::Clustering(found) => {
                    let search = &found.contents().search;
                    if search.summary() != wanted.summary() {
                        unlike = Some(search.summary());
                    }
                    samples.extend(found.samples());
                }
            }
        }
        if let Some(unlike) = unlike {
            monitor.warn(format!(
                "significance: a null was clustered by ({unlike}), but a fair test needs ({})",
                wanted.summary()
            ));
        }
        self.judged_by(samples, monitor)
    }

    fn judged_by(&self, nulls: Vec<Sample>, monitor: &Monitor) -> Result<Table> {
        let verdicts = self.verdicts(nulls, monitor);
        let rows = || verdicts.iter();
        Table::new(vec![
            Column::of_counts("cluster", self.list().iter().map(|cluster| cluster.id)),
            Column::of_floats("p_value", rows().map(|row| row.p_value)),
            Column::of_counts("null_clusters", rows().map(|row| row.null_clusters)),
            Column::of_optional_floats("null_mean", rows().map(|row| row.null_mean)),
            Column::of_optional_floats("z_score", rows().map(|row| row.z_score)),
        ])
    }
}

/// The clusters in a table of `nodes` and `score`.
fn samples_of(table: &Table) -> Result<Vec<Sample>> {
    let numbers = |name: &str, is_valid: fn(f64) -> bool, wanted: &str| -> Result<Vec<f64>> {
        let hint = "a null is a clustering or its table `clusters`";
        let column = table.column(&name.into());
        let column = column.map_err(|error| error.with_hint(hint))?;
        if table.height() == 0 {
            return Ok(Vec::new());
        }
        let cells = column.floats().map_err(|error| table.blame(error))?;
        let checked = cells.iter().enumerate().map(|(row, cell)| {
            cell.filter(|&cell| is_valid(cell)).ok_or_else(|| {
                let cause = format!("column {} must hold {wanted}", quoted(name));
                table.blame_row(row, Error::data(cause))
            })
        });
        checked.collect()
    };
    let is_count = |cell: f64| cell >= 0.0 && cell.fract() == 0.0;
    let sizes = numbers("nodes", is_count, "a whole number of nodes")?;
    let scores = numbers("score", f64::is_finite, "a finite number")?;
    let sample = |(nodes, score): (f64, f64)| Sample {
        nodes: nodes as usize,
        score,
    };
    Ok(sizes.into_iter().zip(scores).map(sample).collect())
}
