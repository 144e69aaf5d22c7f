// Opens the files that write.rhai made, and finds all that went into them.
import script_dir() + "/contents" as contents;
let folder = param("folder", script_dir());

for ending in ["csv", "tsv", "txt", "xlsx", "json", "parquet", "arrow", "csv.gz", "parquet.gz"] {
    assert_eq(read_table(`${folder}/table.${ending}`), contents::genes);
}
assert_eq(read_table(folder + "/raw.csv", #{ raw: true }), contents::genes);

for ending in ["parquet", "arrow"] {
    assert_eq(read_table(`${folder}/lists.${ending}`), contents::lists);
}
// Where a cell cannot hold a list, it holds a JSON array.
for ending in ["csv", "json", "xlsx"] {
    let cells = read_table(`${folder}/lists.${ending}`)["nodes"].to_text();
    assert_eq(cells.to_array(), contents::lists["nodes"].to_text().to_array());
}

for ending in ["csv", "tsv", "xlsx", "json", "parquet", "arrow"] {
    assert_eq(read_graph(`${folder}/graph.${ending}`).links, contents::network.links);
}
let links = read_graph(folder + "/graph.sif", #{ directed: ["R"] }).links;
assert_eq(links["source"].to_array(), ["gene:a", "regulator:tf", "regulator:tf"]);
assert_eq(links["target"].to_array(), ["gene:b c", "gene:a", "gene:b c"]);
assert_eq(links["layer"].to_array(), ["P", "R", "R"]);

for ending in ["hif", "json", "txt", "schype", "hif.gz"] {
    assert_eq(read_hypergraph(`${folder}/undirected.${ending}`).edges, contents::undirected.edges);
}
let aligned = read_hypergraph(folder + "/aligned.hif");
assert_eq([aligned.edges, aligned.nodes], [contents::aligned.edges, contents::aligned.nodes]);
let second = read_hypergraph(folder + "/aligned.txt").edges.row(1);
assert_eq([second.sources, second.targets, second.weight], [["yeast:y", "yeast:z"], ["human:Y", "human:z"], 3.0]);

assert_eq(read_graph(folder + "/cytoscape/clusters.sif").num_links, 7);
assert_eq(read_table(folder + "/cytoscape/nodes.tsv").height, 6);
