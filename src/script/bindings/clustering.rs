//! Clustering, and the tables of hypergraphs and of their clusters.

use rhai::{Dynamic, Map};

use crate::cluster::clustering::Clustering;
use crate::cluster::options::{
    ClusterOptions, CommunityOptions, EigenvectorOptions, ModuleOptions, Resolution, ScoreOptions,
};
use crate::cluster::score::NodeName;
use crate::convert::merge::{MergeOptions, ResultTables};
use crate::model::error::Result;
use crate::model::hypergraph::Hypergraph;
use crate::script::registry::functions;
use crate::script::values::convert::{FromScript, convert, fields, wrong};
use crate::script::values::keys::keys;
use crate::script::values::shards;
use crate::table::Table;

const TABLES: [&str; 4] = ["clusters", "nodes", "edges", "links"];

impl FromScript for ResultTables {
    const NAME: &'static str = "map";

    fn from_script(value: &Dynamic) -> Result<Self> {
        let [clusters, nodes, edges, links] = fields(value, TABLES)?;
        let mut tables = Self::new(
            convert("key clusters", &clusters)?,
            convert("key nodes", &nodes)?,
        );
        (tables.edges, tables.links) =
            (convert("key edges", &edges)?, convert("key links", &links)?);
        Ok(tables)
    }
}

impl FromScript for Resolution {
    const NAME: &'static str = "number or string";

    fn from_script(value: &Dynamic) -> Result<Self> {
        if value.is_string() && value.to_string() == "fit" {
            return Ok(Self::Fit);
        }
        // `--set` gives text where a parameter may be either.
        let spelt = value.is_string().then(|| value.to_string().parse().ok());
        let number = spelt.unwrap_or_else(|| f64::from_script(value).ok());
        number
            .map(Self::Fixed)
            .ok_or_else(|| wrong("a number or \"fit\"", value))
    }
}

keys! {
    ModuleOptions: p q min_edges min_nodes min_score top seed;
    CommunityOptions: resolution min_edges min_nodes min_score top groups coupling ordered seed;
    ClusterOptions: method p q recursive thresholds partition tolerance max_iterations min_edges min_nodes min_score top;
    EigenvectorOptions: p q tolerance max_iterations;
    ScoreOptions: p q;
    MergeOptions: top;
}

functions! {
    "Hypergraphs and clusterings";

    /// Facts about a hypergraph.
    /// ```rhai
    /// let h = hypergraph([["a", "b"], ["b", "c", "d"]]);
    /// assert_eq([h.num_nodes, h.num_edges, h.is_directed], [4, 2, false]);
    /// ```
    Property num_nodes(_, h: Hypergraph) -> i64 { h.num_nodes() as i64 }
    Property num_edges(_, h: Hypergraph) -> i64 { h.num_edges() as i64 }
    Property is_directed(_, h: Hypergraph) -> bool { h.is_directed() }

    /// A hypergraph as tables. `nodes` has `kind`, `node` and `degree`. `edges` has `edge`, `weight`
    /// and the lists `nodes`, or `sources` and `targets`. After `patterns` or `motifs` it also has
    /// `pattern`, which says what each hyperedge matched, and `id` holds any that a file or table gave.
    /// ```rhai
    /// let h = hypergraph([["a", "b"], ["b", "c"]]);
    /// assert_eq(h.nodes["degree"].max(), 2);
    /// assert_eq(h.edges.row(1).nodes, ["b", "c"]);
    /// ```
    Property nodes(_, h: Hypergraph) -> Table { h.nodes()? }
    Property edges(_, h: Hypergraph) -> Table { h.edges()? }

    /// Cuts the hyperedges into dense clusters, numbered from 0 by falling score.
    /// ```rhai
    /// let h = hypergraph([[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4], [4, 5]]);
    /// assert_eq(h.cluster().clusters["score"].to_array(), [1.5, 0.5]);
    /// assert_eq(h.cluster(#{ method: "exact", top: 1 }).nodes.height, 4);
    /// ```
    Method cluster(call, h: Hypergraph; options: ClusterOptions) -> Clustering {
        h.cluster(&options, call.monitor)?
    }

    /// Small, tight groups such as protein complexes: divides the nodes so that the sum of the
    /// clusters' scores is greatest. A hyperedge between two modules is in no cluster.
    /// ```rhai
    /// let triangles = [[1, 2], [1, 3], [2, 3], [4, 5], [4, 6], [5, 6]];
    /// let found = hypergraph(triangles + [[3, 4]]).modules();
    /// assert_eq(found.edges["cluster"], [0, 0, 0, 1, 1, 1, ()]);
    /// ```
    Method modules(call, h: Hypergraph; options: ModuleOptions) -> Clustering {
        h.modules(&options, call.monitor)?
    }

    /// Broad groups such as topics, genres or classes: divides the nodes by modularity, into parts
    /// that are connected. Each hyperedge joins the part that holds most of its nodes, so a hub is
    /// a member of one and a guest of many. A cluster's score is its share of the whole `modularity`,
    /// which is taken at the `resolution`. Both are `()` for methods that do not divide the nodes.
    ///
    /// `groups` asks for a number of groups. In a `multislice`, `coupling` lets a node belong to
    /// another community in each layer, and `assignment` and `members` gain `layer`.
    /// ```rhai
    /// let triangles = [[1, 2], [1, 3], [2, 3], [4, 5], [4, 6], [5, 6]];
    /// let found = hypergraph(triangles + [[3, 4]]).communities();
    /// assert_eq(found.clusters["edges"], [4, 3]);
    /// assert_close(found.modularity, 5.0 / 14.0, 1e-12);
    /// assert_eq(hypergraph(geometric_graph(200, 0.15, 1)).communities(#{ groups: 3 }).num_clusters, 3);
    /// ```
    Method communities(call, h: Hypergraph; options: CommunityOptions) -> Clustering {
        h.communities(&options, call.monitor)?
    }
    Property modularity(_, found: Clustering) -> Dynamic {
        found.modularity().map_or(Dynamic::UNIT, Dynamic::from)
    }
    Property resolution(_, found: Clustering) -> Dynamic {
        found.resolution().map_or(Dynamic::UNIT, Dynamic::from)
    }

    /// The connected pieces, each as one cluster: the global alignment.
    /// ```rhai
    /// assert_eq(hypergraph([[1, 2], [2, 3], [4, 5]]).components().num_clusters, 2);
    /// ```
    Method components(call, h: Hypergraph) -> Clustering {
        h.components(call.monitor)?
    }

    /// The dominant vector of each piece: `kind`, `node`, `role`, `piece`, `value`, `eigenvalue` and
    /// `converged`. Pieces come by falling eigenvalue, and their rows by falling value. `converged`
    /// says that every value has settled, the smallest too.
    /// ```rhai
    /// assert_eq(hypergraph([["hub", "a"], ["hub", "b"]]).eigenvector().row(0).node, "hub");
    /// ```
    Method eigenvector(call, h: Hypergraph; options: EigenvectorOptions) -> Table {
        h.eigenvector(&options, call.monitor)?
    }

    /// The score of a set of nodes, or of sources and targets if the hypergraph is directed. A node is
    /// a name or `#{ kind, node }`; a column, or a table with `kind` and `node`, serves for an array.
    /// ```rhai
    /// assert_eq(hypergraph([[1, 2], [2, 3], [1, 3], [3, 4]]).score([1, 2, 3]), 1.0);
    /// assert_eq(hypergraph([#{ sources: [1], targets: [2, 3, 4, 5] }]).score([1], [2, 3, 4, 5]), 0.5);
    /// ```
    Method score(_, h: Hypergraph, nodes: Vec<NodeName>; options: ScoreOptions) -> f64 {
        h.score(&nodes, &options)?
    }
    Method score(_, h: Hypergraph, sources: Vec<NodeName>, targets: Vec<NodeName>; options: ScoreOptions) -> f64 {
        h.score_directed(&sources, &targets, &options)?
    }

    /// Part `i` of `n`, counted from 0: whole pieces, balanced by size. A piece is never cut, so the
    /// largest must fit one machine. `merge_shards` takes the shards' clusterings, or maps of their
    /// tables `clusters`, `nodes` and perhaps `edges` and `links`. It gives a map of the same tables,
    /// exactly as one run would have made them.
    /// ```rhai
    /// let h = hypergraph([[1, 2], [3, 4], [4, 5], [6, 7, 8]]);
    /// let merged = merge_shards([h.shard(0, 2).cluster(), h.shard(1, 2).cluster()]);
    /// assert_eq(merged.edges, h.cluster().edges);
    /// ```
    Method shard(call, h: Hypergraph, i: usize, n: usize) -> Hypergraph {
        h.shard(i, n, call.monitor)?
    }
    Function merge_shards(call, shards: Dynamic; options: MergeOptions) -> Map {
        // Its `links` are made later, and must then hear the session's interrupts.
        let merged = shards::merged(&shards, &options, &call.host.monitor)?;
        let tables = TABLES.into_iter().zip([Some(merged.clusters), Some(merged.nodes), merged.edges, merged.links]);
        tables.filter_map(|(name, table)| Some((name.into(), Dynamic::from(table?)))).collect()
    }

    /// One row for each cluster: `cluster`, `score`, `bound`, `edges`, `weight`, `nodes`, `converged`,
    /// if directed `sources` and `targets`, and `members`. `nodes` counts the nodes of its hyperedges.
    /// Communities also have `inside`, the share of their members' degree that stays among them.
    /// ```rhai
    /// let found = hypergraph([["a", "b"]]).cluster();
    /// assert_eq([found.num_clusters, found.clusters.row(0).score], [1, 0.5]);
    /// ```
    Property clusters(_, found: Clustering) -> Table { found.clusters()? }
    Property num_clusters(_, found: Clustering) -> i64 { found.num_clusters() as i64 }

    /// The nodes that belong to each cluster: `cluster`, `kind`, `node`, `role` (`member`, `source` or
    /// `target`) and `degree`. Within a cluster they come by role, kind and falling degree. `nodes`
    /// has the nodes of each cluster's hyperedges. For a community these include its guests, which
    /// belong to other communities, and for which the further column `member` is false.
    /// ```rhai
    /// assert_eq(hypergraph([["a", "b"], ["b", "c"]]).cluster().nodes.row(0).node, "b");
    /// let found = hypergraph([[1, 2], [1, 3], [2, 3], [3, 4], [4, 5], [4, 6], [5, 6]]).communities();
    /// assert_eq([found.members.height, found.nodes.height], [6, 7]);
    /// ```
    Property members(_, found: Clustering) -> Table { found.members()? }
    Property nodes(_, found: Clustering) -> Table { found.nodes()? }

    /// Every hyperedge: `cluster` (null if it is in none), `edge` (its position in the hypergraph),
    /// `weight`, the lists `nodes`, or `sources` and `targets`, and any `pattern`.
    /// ```rhai
    /// let found = hypergraph([[1, 2], [2, 3], [4, 5]]).cluster(#{ min_edges: 2 });
    /// assert_eq(found.edges["cluster"].to_array(), [0, 0, ()]);
    /// ```
    Property edges(_, found: Clustering) -> Table { found.edges()? }

    /// The network links behind each cluster, with map pairs in the layer `map`: `cluster`, `layer`,
    /// `source`, `target`, `source_kind`, `target_kind` and `count`, the number of hyperedges that a
    /// link helped to make. A hyperedge that no network made stands for all pairs of its nodes.
    /// ```rhai
    /// let g = graph([[1, 2], [1, 3], [2, 3], [2, 4], [3, 4]]);
    /// assert_eq(cliques(g, 3).cluster().links["count"].to_array(), [1, 1, 2, 1, 1]);
    /// ```
    Property links(call, found: Clustering) -> Table { found.links(call.monitor)? }

    /// The clustering with only some of its clusters, given as an array or a column of their
    /// numbers. They keep those numbers.
    /// ```rhai
    /// let found = hypergraph([[1, 2], [3, 4], [5, 6]]).modules();
    /// assert_eq(found.keep([2, 0]).clusters["cluster"], [0, 2]);
    /// ```
    Method keep(_, found: Clustering, ids: Vec<usize>) -> Clustering {
        found.keep(&ids)?
    }

    /// The clustering with display names for its nodes, from a table's columns `node` and `label`,
    /// or else its first two; a column `kind` tells namesakes apart. Pictures, reports and Cytoscape
    /// files show them, and tables gain columns of labels. Ids stay as they are.
    /// ```rhai
    /// let names = table([["YBL023C", "MCM2"]], ["node", "label"]);
    /// let found = hypergraph([["YBL023C", "YEL032W"]]).modules().with_labels(names);
    /// assert_eq(found.nodes["label"], ["MCM2", "YEL032W"]);
    /// ```
    Method with_labels(call, found: Clustering, labels: Table) -> Clustering {
        found.with_labels(&labels, call.monitor)?
    }

    /// One cluster as a hypergraph of its own.
    /// ```rhai
    /// assert_eq(hypergraph([[1, 2], [2, 3], [4, 5]]).cluster().subgraph(0).num_edges, 2);
    /// ```
    Method subgraph(_, found: Clustering, id: usize) -> Hypergraph {
        found.subgraph(id)?
    }
}
