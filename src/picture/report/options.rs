//! What can go into a report.

use crate::model::options::options;
use crate::table::Table;

options! {
    /// Options of [`write_report`](crate::cluster::clustering::Clustering::write_report).
    pub struct ReportOptions {
        /// The page's heading. Default: the file's stem.
        title: Option<String> = None,
        /// A table from `enrich`. Its significant sets name the clusters, show with each of them and
        /// can be searched for. Default: none.
        #[serde(skip)]
        enrichment: Option<Table> = None,
        /// A set is significant if its q-value is at most this. No other is shown.
        max_q_value: f64 = 0.05,
        /// A table from `significance`, whose p-values join the table of clusters. Default: none.
        #[serde(skip)]
        significance: Option<Table> = None,
        /// A table of `cluster` and `name`. Default: the names that `enrichment` gives, if there is one.
        #[serde(skip)]
        names: Option<Table> = None,
        /// Lines that say where the data came from. Default in a script: the files that it has read.
        inputs: Option<Vec<String>> = None,
    }
}
