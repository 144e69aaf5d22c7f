//! Random graphs and hypergraphs, and the significance of clusters.

use rhai::Dynamic;

use crate::analysis::significance::SignificanceOptions;
use crate::cluster::clustering::Clustering;
use crate::convert::significance::Null;
use crate::model::error::Result;
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::script::registry::functions;
use crate::script::values::convert::{FromScript, list, wrong};
use crate::script::values::keys::keys;
use crate::table::Table;

impl FromScript for Null {
    const NAME: &'static str = "Clustering or Table";

    fn from_script(value: &Dynamic) -> Result<Self> {
        let found = Clustering::from_script(value).map(Self::Clustering);
        found
            .or_else(|_| Table::from_script(value).map(Self::Clusters))
            .map_err(|_| wrong("a Clustering or its table `clusters`", value))
    }
}

keys! {
    SignificanceOptions: rounds seed;
}

functions! {
    "Chance";

    /// Tests whether each cluster is denser than chance makes clusters of its size: `cluster`,
    /// `p_value`, `null_clusters` (how many it was compared with), `null_mean` (their mean score)
    /// and `z_score`. Each round rewires the graphs that the hypergraph was built from, or shuffles
    /// it if none made it, and then builds and clusters in the same way. The p-values reach down to
    /// about 0.01, and are not corrected for the number of clusters.
    ///
    /// `nulls` takes the place of the rounds: an array of clusterings of random inputs, found
    /// without filters, or of their tables `clusters`.
    /// ```rhai
    /// let g = geometric_graph(200, 0.1, 1);
    /// let found = hypergraph(g).modules();
    /// assert(found.significance().row(0).p_value < 0.01);
    /// let nulls = [0, 1, 2].map(|seed| hypergraph(g.rewire(seed)).modules());
    /// assert_eq(found.significance(nulls), found.significance(#{ rounds: 3 }));
    /// ```
    Method significance(call, found: Clustering; options: SignificanceOptions) -> Table {
        found.significance(&options, call.monitor)?
    }
    Method significance(call, found: Clustering, nulls: Dynamic) -> Table {
        let nulls = list(&nulls).map_err(|error| error.within("`nulls`"))?;
        found.significance_against(&nulls, call.monitor)?
    }

    /// A random graph in which every node has as many links as before, in each layer and direction
    /// and to each kind of node. Weights are dealt out afresh. The same seed gives the same graph.
    /// ```rhai
    /// let g = geometric_graph(100, 0.15, 1);
    /// assert_eq(g.rewire(7).nodes, g.nodes);
    /// assert(cliques(g.rewire(7), 3).num_edges < cliques(g, 3).num_edges);
    /// ```
    Method rewire(call, graph: Graph, seed: usize) -> Graph {
        graph.rewire(seed as u64, call.monitor)?
    }

    /// A random hypergraph in which every node keeps its degree in each role, and every hyperedge
    /// its weight and its number of nodes of each kind and role. The same seed gives the same one.
    /// ```rhai
    /// let h = cliques(geometric_graph(100, 0.15, 1), 3);
    /// assert_eq(h.shuffle(7).nodes, h.nodes);
    /// ```
    Method shuffle(call, h: Hypergraph, seed: usize) -> Hypergraph {
        h.shuffle(seed as u64, call.monitor)?
    }
}
