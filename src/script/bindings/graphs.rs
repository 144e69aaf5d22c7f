//! Making graphs, and looking at them.

use rhai::{Dynamic, Map};

use crate::builders::generators::{Demo, geometric_graph};
use crate::builders::rename::RenameOptions;
use crate::convert::builders::planted;
use crate::convert::expression::{CorrelationOptions, correlation_graph};
use crate::convert::graphs::{GraphOptions, graph};
use crate::model::error::Result;
use crate::model::graph::{Graph, combine};
use crate::script::registry::functions;
use crate::script::values::convert::{Name, convert, items, wrong};
use crate::script::values::keys::keys;
use crate::script::values::tables::table_of;
use crate::table::Table;
use crate::table::column::Column;

/// A table, or an array of maps or of arrays: source, target and perhaps a weight.
pub(super) fn links_table(name: &str, links: &Dynamic) -> Result<Table> {
    if let Some(table) = links.read_lock::<Table>() {
        return Ok(table.clone());
    }
    let rows = items(links)
        .ok_or_else(|| wrong("a Table or an array", links).within(format_args!("`{name}`")))?;
    let is_number = |cell: &Dynamic| cell.is_int() || cell.is_float();
    let names = match rows.first().and_then(items).as_deref() {
        Some([_, _]) => Some(&["source", "target"][..]),
        Some([_, _, third]) if is_number(third) => Some(&["source", "target", "weight"][..]),
        _ => None,
    };
    table_of(
        links,
        names.map(|names| names.iter().map(|&name| name.to_owned()).collect()),
    )
}

/// A table or an array of pairs of names, or a map from old names to new ones.
fn translations(map: &Dynamic) -> Result<Table> {
    let Some(entries) = map.read_lock::<Map>() else {
        return links_table("map", map);
    };
    let new_names = entries.values().map(|name| convert("a new name", name));
    let new_names: Vec<Name> = new_names.collect::<Result<_>>()?;
    Table::new(vec![
        Column::of_texts("old", entries.keys()),
        Column::of_texts("new", new_names.iter().map(|name| &name.0)),
    ])
}

keys! {
    CorrelationOptions: method min absolute top min_samples log most_variable node samples name max_edges;
    RenameOptions: several missing kind max_edges;
    GraphOptions: source target weight layer sign name directed kind;
}

functions! {
    "Graphs";

    /// A graph of a table's rows, or of an array of `[source, target]`, `[source, target, weight]`
    /// or maps. Self-loops and repeated links are dropped; of repeats the largest weight is kept.
    /// ```rhai
    /// let links = table([["tf", "a", "R"], ["a", "b", "P"]], ["source", "target", "layer"]);
    /// assert_eq(graph(links, #{ directed: ["R"] }).layers.height, 2);
    /// ```
    Function graph(call, links: Dynamic; options: GraphOptions) -> Graph {
        graph(&links_table("links", &links)?, &options, call.monitor)?
    }

    /// A graph that links the rows of a table whose values are correlated. Rows are genes or the
    /// like, named in the first column, and the other columns are samples. A link weighs its
    /// correlation, over the samples in which both rows have a value. Constant rows are left out.
    /// ```rhai
    /// let levels = table([["a", 1, 2, 3, 4], ["b", 1, 4, 9, 99], ["c", 4, 3, 2, 1]]);
    /// let links = correlation_graph(levels, #{ method: "spearman", min: 0.9 }).links;
    /// assert_eq([links.height, links.row(0).target, links.row(0).weight], [1, "b", 1.0]);
    /// ```
    Function correlation_graph(call, table: Table; options: CorrelationOptions) -> Graph {
        correlation_graph(&table, &options, call.monitor)?
    }

    /// The graph with its nodes' names translated, from the first column of a table to the second,
    /// or by an array of pairs or a map. Nodes that get the same name become one, and of their
    /// repeated links the heaviest is kept.
    /// ```rhai
    /// let proteins = graph([["P1", "Q1"], ["P2", "Q1"]]);
    /// let genes = proteins.rename([["P1", "TP53"], ["P2", "TP53"], ["Q1", "MDM2"]]);
    /// assert_eq([genes.nodes["node"].to_array(), genes.num_links], [["MDM2", "TP53"], 1]);
    /// ```
    Method rename(call, graph: Graph, map: Dynamic; options: RenameOptions) -> Graph {
        graph.rename(&translations(&map)?, &options, call.monitor)?
    }

    /// One graph with the layers of all the graphs. Nodes of the same kind and name are one node.
    /// ```rhai
    /// let both = combine([graph([["a", "b"]], #{ name: "P" }), graph([["a", "b"]], #{ name: "G" })]);
    /// assert_eq([both.num_nodes, both.num_links], [2, 2]);
    /// ```
    Function combine(call, graphs: Vec<Graph>) -> Graph {
        combine(&graphs, call.monitor)?
    }

    /// Facts about a graph. It is directed if any of its layers is.
    /// ```rhai
    /// let g = graph([["a", "b"]], #{ name: "tiny" });
    /// assert_eq([g.name, g.num_nodes, g.num_links, g.is_directed], ["tiny", 2, 1, false]);
    /// ```
    Property name(_, graph: Graph) -> String { graph.name().to_owned() }
    Property num_nodes(_, graph: Graph) -> i64 { graph.num_nodes() as i64 }
    Property num_links(_, graph: Graph) -> i64 { graph.num_links() as i64 }
    Property is_directed(_, graph: Graph) -> bool { graph.is_directed() }

    /// A graph as tables. `nodes` has `kind`, `node` and `degree`. `links` has `source`, `target`,
    /// `layer`, `source_kind`, `target_kind`, `directed` and any `weight`. `layers` has `layer`,
    /// `directed` and `links`.
    /// ```rhai
    /// let g = graph([["a", "b"], ["b", "c"]]);
    /// assert_eq(g.nodes["degree"].to_array(), [1, 2, 1]);
    /// assert_eq(graph(g.links).layers, g.layers);
    /// ```
    Property nodes(_, graph: Graph) -> Table { graph.nodes()? }
    Property links(_, graph: Graph) -> Table { graph.links()? }
    Property layers(_, graph: Graph) -> Table { graph.layers()? }

    /// `n` random points in the unit square, linked where they are at most `radius` apart.
    /// ```rhai
    /// assert_eq(geometric_graph(100, 0.2, 7).links, geometric_graph(100, 0.2, 7).links);
    /// ```
    Function geometric_graph(call, n: usize, radius: f64, seed: i64) -> Graph {
        geometric_graph(n, radius, seed as u64, call.monitor)?
    }

    /// The synthetic data of a demo script, as a map of tables: `align`, `folksonomy`, `paths`,
    /// `motifs`, `multislice`, `complexes`, `coexpression`, `disease` or `traits`. Its table `truth`
    /// lists the nodes of each planted group.
    /// ```rhai
    /// assert_eq(planted("align", 1).keys(), ["first", "orthologs", "second", "truth"]);
    /// ```
    Function planted(_, demo: Demo, seed: i64) -> Map {
        planted(demo, seed as u64)?.into_iter().map(|(name, table)| (name.into(), Dynamic::from(table))).collect()
    }
}
