//! Reading and writing files.

use std::path::PathBuf;

use rhai::{Array, Dynamic, Map};

use crate::convert::graphs::GraphOptions;
use crate::formats::excel::write_workbook;
use crate::formats::hypergraphs::read::read_hypergraph;
use crate::formats::inspect::inspect;
use crate::formats::options::{
    MapOptions, ReadHypergraphOptions, ReadOptions, SetOptions, WriteOptions,
};
use crate::formats::read::{read_graph, read_map, read_sets, read_table};
use crate::model::graph::Graph;
use crate::model::hypergraph::Hypergraph;
use crate::script::output::Event;
use crate::script::registry::functions;
use crate::script::values::keys::keys;
use crate::table::Table;

keys! {
    ReadOptions: format separator header skip encoding sheet decimal comments raw species bad_rows interactions;
    MapOptions: source target lists;
    SetOptions: set node lists;
    ReadHypergraphOptions: format separator encoding node edge bad_rows;
    WriteOptions: raw;
}

functions! {
    "Reading and writing";

    /// Prints what the readers make of a file, also of one that they refuse: its format, what each
    /// column holds, what is skipped, and the call that reads it with every guess as an option. Of a
    /// text it reads only the start. It also gives these as `format`, `columns`, `messages` and `code`.
    /// ```rhai
    /// table([[1, "a", "b"], [2, "b", "c"], [3, "c", "a"]], ["n", "x", "y"]).write("links.tsv");
    /// let found = inspect("links.tsv");
    /// assert_eq(found.columns["use"], ["", "source", "target"]);
    /// ```
    Function inspect(call, path: PathBuf) -> Map {
        let found = inspect(call.host.input(&path), call.monitor)?;
        call.monitor.check()?;
        (call.host.output)(Event::Print(found.to_string()));
        let columns = Dynamic::from(found.columns()?);
        let messages = Array::from_iter(found.messages.into_iter().map(Dynamic::from));
        Map::from([
            ("format".into(), found.format.into()),
            ("columns".into(), columns),
            ("messages".into(), messages.into()),
            ("code".into(), found.call.into()),
        ])
    }

    /// Reads a table: delimited text, xlsx, Parquet, Arrow, JSON, the matrices of GEO, GCT and 10x, or
    /// any format of networks, maps or sets with all its columns. Gzip and zip are accepted. Ids keep their spelling.
    /// ```rhai
    /// table([["007", 0.9], ["SEPT2", 0.4]], ["gene", "score"]).write("genes.csv");
    /// assert_eq(read_table("genes.csv")["gene"][0], "007");
    /// ```
    Function read_table(call, path: PathBuf; options: ReadOptions) -> Table {
        read_table(call.host.input(&path), &options, call.monitor)?
    }

    /// Reads a network: a list of links, a labelled matrix, SIF, GraphML, GML, Pajek, CX, node-link
    /// JSON, or the files of BioGRID, IntAct, STRING and others. To filter by further columns
    /// first, use `read_table`, `filter` and `graph`.
    /// ```rhai
    /// table([["a", "b"], ["b", "c"]], ["source", "target"]).write("links.tsv");
    /// assert_eq(read_graph("links.tsv", #{ directed: true }).num_links, 2);
    /// ```
    Function read_graph(call, path: PathBuf; (options, read): (GraphOptions, ReadOptions)) -> Graph {
        read_graph(call.host.input(&path), &read, &options, call.monitor)?
    }

    /// Reads pairs of names into the first two columns of a table: a list of pairs, BLAST,
    /// InParanoid, OrthoFinder, Proteinortho, OrthoMCL, or the orthologs of BioMart, HomoloGene,
    /// MGI, the Alliance or NCBI. Further columns are kept for filtering.
    /// ```rhai
    /// table([["CDC28", "CDK1", 0.6], ["ACT1", "ACTB", 0.9]], ["yeast", "human", "score"]).write("map.tsv");
    /// let map = read_map("map.tsv");
    /// assert_eq(map.filter(map["score"] > 0.8)[1][0], "ACTB");
    /// ```
    Function read_map(call, path: PathBuf; (options, read): (MapOptions, ReadOptions)) -> Table {
        read_map(call.host.input(&path), &read, &options, call.monitor)?
    }

    /// Reads sets of nodes as a table of `set` and `node`: GMT, one set a line, GAF, gene2go, eggNOG
    /// or two columns of a table. GAF and gene2go also give `evidence`.
    /// ```rhai
    /// table([["MCM2", "replication"]], ["gene", "term"]).write("terms.tsv");
    /// assert_eq(read_sets("terms.tsv").row(0).set, "replication");
    /// ```
    Function read_sets(call, path: PathBuf; (options, read): (SetOptions, ReadOptions)) -> Table {
        read_sets(call.host.input(&path), &read, &options, call.monitor)?
    }

    /// Reads a hypergraph. The formats are `schype`, `lines` (one hyperedge a line), `hif`,
    /// `hmetis`, `incidences` (a row for each node of each hyperedge), `matrix` and `simplices`.
    /// ```rhai
    /// hypergraph([["a", "b", "c"], ["c", "d"]]).write("edges.txt");
    /// assert_eq(read_hypergraph("edges.txt").num_nodes, 4);
    /// ```
    Function read_hypergraph(call, path: PathBuf; options: ReadHypergraphOptions) -> Hypergraph {
        read_hypergraph(call.host.input(&path), &options, call.monitor)?
    }

    /// Writes `.csv`, `.tsv`, `.xlsx`, `.json`, `.parquet` or `.arrow`, gzipped if `.gz` follows. A
    /// graph is written as its `links`, or as `.sif` or `.graphml`. Missing folders are made, and a
    /// failure leaves any old file whole.
    /// ```rhai
    /// graph([["a", "b"]]).write("out/links.parquet");
    /// assert_eq(read_graph("out/links.parquet").num_links, 1);
    /// ```
    Method write(call, table: Table, path: PathBuf; options: WriteOptions) -> () {
        table.write(path, &options, call.monitor)?
    }
    Method write(call, graph: Graph, path: PathBuf; options: WriteOptions) -> () {
        graph.write(path, &options, call.monitor)?
    }

    /// Writes an `.xlsx` file with several sheets, in the order given. Each is an array of its name
    /// and its table.
    /// ```rhai
    /// let found = hypergraph([["a", "b"], ["c", "d"]]).modules();
    /// write_workbook("modules.xlsx", [["Modules", found.clusters], ["Genes", found.nodes]]);
    /// assert_eq(read_table("modules.xlsx", #{ sheet: "Genes" })["node"], found.nodes["node"]);
    /// ```
    Function write_workbook(call, path: PathBuf, sheets: Vec<(String, Table)>) -> () {
        write_workbook(path, &sheets, call.monitor)?
    }

    /// Writes a hypergraph as HIF (`.hif`, `.json`) or in SCHype's format (`.txt`, `.schype`). A name
    /// that the format cannot hold is an error.
    /// ```rhai
    /// hypergraph([#{ sources: ["a"], targets: ["b c"], weight: 2 }]).write("edges.hif");
    /// assert(read_hypergraph("edges.hif").is_directed);
    /// ```
    Method write(call, hypergraph: Hypergraph, path: PathBuf) -> () {
        hypergraph.write(path, call.monitor)?
    }
}
