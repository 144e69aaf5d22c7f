//! Pictures, the report and the files for Cytoscape.

use std::path::PathBuf;

use crate::analysis::overlap::OverlapOptions;
use crate::cluster::clustering::Clustering;
use crate::picture::Picture;
use crate::picture::charts::enrichment::EnrichmentPlotOptions;
use crate::picture::charts::histogram::HistogramOptions;
use crate::picture::charts::tables::PlotOptions;
use crate::picture::clusters::map::ClusterMapOptions;
use crate::picture::clusters::options::ClusterPlotOptions;
use crate::picture::cytoscape::CytoscapeOptions;
use crate::picture::report::ReportOptions;
use crate::script::registry::functions;
use crate::script::values::keys::keys;
use crate::table::{ColumnRef, Table};

keys! {
    ClusterPlotOptions: max_nodes max_links title layout data colour size guests children;
    ClusterMapOptions: top by min kind max_links title names data colour size;
    PlotOptions: by title style log_x log_y x_label y_label;
    HistogramOptions: bins by title log_x log_y x_label y_label;
    EnrichmentPlotOptions: max_sets max_clusters max_q_value title;
    ReportOptions: title enrichment max_q_value significance names inputs activity traits data colour size;
    CytoscapeOptions: clusters data colour size max_links;
}

functions! {
    "Pictures";

    /// One cluster as a network, or with an array of ids several together, which shows what they share.
    /// Shapes tell kinds apart and lines layers. A node's size follows its degree, and a line's width
    /// its weight. Aligned networks face each other, and paths flow from their regulators.
    /// ```rhai
    /// let found = hypergraph([["MCM2", "MCM3"], ["VMA1", "VMA2"]]).cluster();
    /// assert(found.plot(0).svg.contains("MCM2"));
    /// let changes = table([["MCM2", -1.5], ["VMA1", 2.0]], ["node", "change"]);
    /// let both = found.plot([0, 1], #{ data: changes, colour: "change", title: "Two pairs" });
    /// assert(both.svg.contains("VMA1") && both.svg.contains("change:"));
    /// ```
    Method plot(call, found: Clustering, id: Vec<usize>; options: ClusterPlotOptions) -> Picture {
        found.plot_clusters(&id, &options, call.monitor)?
    }

    /// The best clusters as a map. Each is a disc with its id and a name, sized by its hyperedges, and
    /// stands near the clusters with which it shares nodes or links.
    /// ```rhai
    /// let found = hypergraph([["a", "b"], ["c", "d"]]).cluster();
    /// let map = found.plot_map(#{ names: table([[0, "first pair"]], ["cluster", "name"]) });
    /// assert(map.svg.contains("first pair") && map.svg.contains("c, d"));
    /// ```
    Method plot_map(call, found: Clustering; options: ClusterMapOptions) -> Picture {
        found.plot_map(&options, call.monitor)?
    }

    /// The map of the best clusters, 20 unless `top` says otherwise, linked where they share nodes.
    /// ```rhai
    /// assert(hypergraph([[1, 2], [3, 4]]).cluster().plot_overlap().svg.contains("No two share"));
    /// ```
    Method plot_overlap(call, found: Clustering; options: OverlapOptions) -> Picture {
        found.plot_overlap(&options, call.monitor)?
    }

    /// Each cluster's score, and its upper bound if it has one. The axis is logarithmic if the top
    /// score dwarfs most others.
    /// ```rhai
    /// assert(hypergraph([[1, 2], [3, 4]]).cluster().plot_scores().svg.contains("2 clusters"));
    /// ```
    Method plot_scores(_, found: Clustering) -> Picture {
        found.plot_scores()?
    }

    /// Column `y`, or each of an array of columns, against column `x`: as a line, as points or as bars.
    /// Text in `x` stands in the rows' order.
    /// ```rhai
    /// let profile = hypergraph([["a", "b"], ["b", "c"]]).eigenvector();
    /// assert(profile.plot("node", "value").svg.contains("value against node"));
    /// let bars = profile.plot("node", ["value", "eigenvalue"], #{ style: "bars", log_y: true });
    /// assert(bars.svg.contains("eigenvalue"));
    /// ```
    Method plot(call, table: Table, x: ColumnRef, y: Vec<ColumnRef>; options: PlotOptions) -> Picture {
        table.plot_columns(&x, &y, &options, call.monitor)?
    }

    /// A histogram of a column of numbers. A bin holds its lower edge, and the last also its upper one.
    /// ```rhai
    /// let sizes = table(#{ nodes: [2, 2, 3, 5, 40] }).plot_histogram("nodes", #{ log_x: true });
    /// assert(sizes.svg.contains("Distribution of nodes"));
    /// ```
    Method plot_histogram(call, table: Table, column: ColumnRef; options: HistogramOptions) -> Picture {
        table.plot_histogram(&column, &options, call.monitor)?
    }

    /// A dot plot of a table from `enrich`: a row for each significant set and a column for each cluster.
    /// A dot's size shows its hits, and its colour its q-value.
    /// ```rhai
    /// let found = hypergraph([["a", "b", "c", "d"], ["e", "f", "g", "h"]]).cluster();
    /// let enriched = found.enrich(table(["a", "b", "c", "d"].map(|node| ["ribosome", node])));
    /// assert(enriched.plot_enrichment().svg.contains("ribosome"));
    /// ```
    Method plot_enrichment(_, enrichment: Table; options: EnrichmentPlotOptions) -> Picture {
        enrichment.plot_enrichment(&options)?
    }

    /// Writes a picture to an `.svg`, `.pdf` or `.png` file (300 dots an inch), or gives its SVG text.
    /// A notebook shows it by itself.
    /// ```rhai
    /// let picture = hypergraph([["a", "b"]]).cluster().plot(0);
    /// picture.write("cluster.svg");
    /// assert(picture.svg.starts_with("<svg"));
    /// ```
    Method write(call, picture: Picture, path: PathBuf) -> () {
        picture.write_monitored(&path, call.monitor)?
    }
    Property svg(_, picture: Picture) -> String { picture.svg().to_owned() }

    /// Writes one `.html` file that needs no network: the finding in words, a map and a table of the
    /// clusters, a search, each cluster's picture, members and significant sets, a paragraph of
    /// methods, the inputs by name and checksum, and the script's warnings so far.
    /// ```rhai
    /// let found = hypergraph([["a", "b"], ["c", "d"]]).cluster();
    /// let enriched = found.enrich(table([["first", "a"]], ["set", "node"]));
    /// assert_eq(enriched.height, 1);
    /// found.write_report("report.html", #{ title: "Two pairs", enrichment: enriched });
    /// ```
    Method write_report(call, found: Clustering, path: PathBuf; options: ReportOptions) -> () {
        let inputs = options.inputs.clone().map_or_else(|| call.host.input_lines(call.monitor), Ok)?;
        found.write_report(path, &options.inputs(Some(inputs)), call.monitor)?
    }

    /// Writes a folder for Cytoscape. All clusters go into `clusters.graphml`, and into `clusters.sif`
    /// with `nodes.tsv`; `style.xml` gives those their look and positions. Each chosen cluster goes into
    /// a file such as `cluster-0.cx2`, which holds its own style and positions.
    /// ```rhai
    /// let found = cliques(graph([["a", "b"], ["b", "c"], ["a", "c"]]), 3).cluster();
    /// found.write_cytoscape("cytoscape", #{ clusters: [0] });
    /// assert_eq(read_graph("cytoscape/clusters.sif").num_links, 3);
    /// ```
    Method write_cytoscape(call, found: Clustering, folder: PathBuf; options: CytoscapeOptions) -> () {
        found.write_cytoscape_with(folder, &options, call.monitor)?
    }
}
