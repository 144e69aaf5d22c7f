//! Pictures and the report.

use std::path::PathBuf;

use crate::analysis::overlap::OverlapOptions;
use crate::cluster::clustering::Clustering;
use crate::model::monitor::lock;
use crate::picture::Picture;
use crate::picture::charts::PlotOptions;
use crate::picture::report::ReportOptions;
use crate::script::registry::functions;
use crate::script::values::keys::keys;
use crate::table::{ColumnRef, Table};

keys! {
    PlotOptions: by title;
    ReportOptions: title enrichment inputs;
}

functions! {
    "Pictures";

    /// One cluster as a network: kinds by shape, layers by line, aligned networks side by side and
    /// paths flowing from their sources. Of a cluster of over 48 nodes it shows the core.
    /// ```rhai
    /// assert(hypergraph([["MCM2", "MCM3"]]).cluster().plot(0).svg.contains("MCM2"));
    /// ```
    Method plot(call, found: Clustering, id: usize) -> Picture {
        found.plot(id, call.monitor)?
    }

    /// Each cluster's score and its upper bound.
    /// ```rhai
    /// assert(hypergraph([[1, 2], [3, 4]]).cluster().plot_scores().svg.contains("2 clusters"));
    /// ```
    Method plot_scores(_, found: Clustering) -> Picture {
        found.plot_scores()?
    }

    /// The best clusters, 20 unless `top` says otherwise, linked where they share nodes.
    /// ```rhai
    /// assert(hypergraph([[1, 2], [3, 4]]).cluster().plot_overlap().svg.contains("No two share"));
    /// ```
    Method plot_overlap(call, found: Clustering; options: OverlapOptions) -> Picture {
        found.plot_overlap(&options, call.monitor)?
    }

    /// Column `y` against column `x`, with a line if `x` rises. Text in `x` stands in the rows' order.
    /// ```rhai
    /// let profile = hypergraph([["a", "b"], ["b", "c"]]).eigenvector().plot("node", "value");
    /// assert(profile.svg.contains("value against node"));
    /// ```
    Method plot(call, table: Table, x: ColumnRef, y: ColumnRef; options: PlotOptions) -> Picture {
        table.plot(&x, &y, &options, call.monitor)?
    }

    /// Writes a picture to an `.svg` file, or gives its text. A notebook shows it by itself.
    /// ```rhai
    /// let picture = hypergraph([["a", "b"]]).cluster().plot(0);
    /// picture.write("cluster.svg");
    /// assert(picture.svg.starts_with("<svg"));
    /// ```
    Method write(_, picture: Picture, path: PathBuf) -> () { picture.write(path)? }
    Property svg(_, picture: Picture) -> String { picture.svg().to_owned() }

    /// Writes one `.html` file that needs no network: the inputs and options, charts, a sortable table
    /// of clusters, a search by node name, and each cluster's picture, members and enriched sets.
    /// ```rhai
    /// let found = hypergraph([["a", "b"], ["c", "d"]]).cluster();
    /// let enriched = found.enrich(table([["first", "a"]], ["set", "node"]));
    /// assert_eq(enriched.height, 1);
    /// found.write_report("report.html", #{ title: "Two pairs", enrichment: enriched });
    /// ```
    Method write_report(call, found: Clustering, path: PathBuf; options: ReportOptions) -> () {
        let inputs = options.inputs.clone().or_else(|| Some(lock(&call.host.state).inputs.clone()));
        found.write_report(path, &options.inputs(inputs), call.monitor)?
    }
}
