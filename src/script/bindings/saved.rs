//! Saving a clustering, and opening it again.

use std::path::PathBuf;

use crate::cluster::clustering::Clustering;
use crate::formats::saved::read_clustering;
use crate::model::monitor::lock;
use crate::picture::report::inputs::Input;
use crate::script::registry::functions;

functions! {
    "Saving a clustering";

    /// Saves a clustering whole in an `.hcs` file: its hypergraph, links, options and labels, the
    /// networks that it came from, and the names and checksums of the files that the script has read.
    /// The file is a zip of Parquet tables, so pandas can open it too.
    /// ```rhai
    /// let found = cliques(geometric_graph(50, 0.2, 1), 3).cluster();
    /// found.write("triangles.hcs");
    /// assert_eq(read_clustering("triangles.hcs").links, found.links);
    /// ```
    Method write(call, found: Clustering, path: PathBuf) -> () {
        found.write_with_inputs(&path, &call.host.input_lines(call.monitor)?, call.monitor)?
    }

    /// Opens a clustering that `write` saved. It gives the same tables, pictures and p-values as it
    /// did then, and reports name the files that it first came from.
    /// ```rhai
    /// hypergraph([["a", "b"], ["c", "d"]]).cluster().keep([1]).write("second.hcs");
    /// assert_eq(read_clustering("second.hcs").nodes["node"].to_array(), ["c", "d"]);
    /// ```
    Function read_clustering(call, path: PathBuf) -> Clustering {
        let found = read_clustering(&path, call.monitor)?;
        call.monitor.check()?;
        let known = &mut lock(&call.host.state).inputs;
        known.extend(found.contents().inputs.iter().map(|line| Input::of_line(line)));
        found
    }
}
