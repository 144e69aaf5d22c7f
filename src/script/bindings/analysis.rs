//! Analyses of a finished clustering.

use crate::analysis::enrich::EnrichOptions;
use crate::analysis::overlap::OverlapOptions;
use crate::cluster::clustering::Clustering;
use crate::script::registry::functions;
use crate::script::values::keys::keys;
use crate::table::Table;

keys! {
    OverlapOptions: kind min top;
    EnrichOptions: kind background;
}

functions! {
    "Analysing a clustering";

    /// The pairs of clusters that share nodes, per kind: `a`, `b`, `kind`, `shared` and `overlap`,
    /// which is `shared` over the size of the smaller set.
    /// ```rhai
    /// let found = hypergraph([[1, 2], [1, 2], [1, 2], [2, 3]]).cluster();
    /// assert_eq(found.overlap().row(0).overlap, 0.5);
    /// ```
    Method overlap(call, found: Clustering; options: OverlapOptions) -> Table {
        found.overlap(&options, call.monitor)?
    }

    /// Tests each cluster against a table of `set` and `node`: `cluster`, `set`, `hits`, `size`,
    /// `set_size`, `p_value` (the hypergeometric tail) and `q_value` (Benjamini-Hochberg over all pairs
    /// of a cluster and a set). Pairs without a hit have no row.
    /// ```rhai
    /// let found = hypergraph([["a", "b"], ["c", "d"]]).cluster();
    /// let terms = table([["first", "a"], ["first", "b"]], ["set", "node"]);
    /// assert_close(found.enrich(terms).row(0).p_value, 1.0 / 6.0, 1e-12);
    /// ```
    Method enrich(call, found: Clustering, sets: Table; options: EnrichOptions) -> Table {
        found.enrich(&sets, &options, call.monitor)?
    }
}
