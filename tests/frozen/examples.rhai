// The examples of the reference of version 0.1.0. Each block runs by itself.

// ## read_table
table([["007", 0.9], ["SEPT2", 0.4]], ["gene", "score"]).write("genes.csv");
assert_eq(read_table("genes.csv")["gene"][0], "007");

// ## read_graph
table([["a", "b"], ["b", "c"]], ["source", "target"]).write("links.tsv");
assert_eq(read_graph("links.tsv", #{ directed: true }).num_links, 2);

// ## read_map
table([["CDC28", "CDK1", 0.6], ["ACT1", "ACTB", 0.9]], ["yeast", "human", "score"]).write("map.tsv");
let map = read_map("map.tsv");
assert_eq(map.filter(map["score"] > 0.8)[1][0], "ACTB");

// ## read_sets
table([["MCM2", "replication"]], ["gene", "term"]).write("terms.tsv");
assert_eq(read_sets("terms.tsv").row(0).set, "replication");

// ## read_hypergraph
hypergraph([["a", "b", "c"], ["c", "d"]]).write("edges.txt");
assert_eq(read_hypergraph("edges.txt").num_nodes, 4);

// ## write
graph([["a", "b"]]).write("out/links.parquet");
assert_eq(read_graph("out/links.parquet").num_links, 1);

// ## write
hypergraph([#{ sources: ["a"], targets: ["b c"], weight: 2 }]).write("edges.hif");
assert(read_hypergraph("edges.hif").is_directed);

// ## write_cytoscape
cliques(graph([["a", "b"], ["b", "c"], ["a", "c"]]), 3).cluster().write_cytoscape("cytoscape");
assert_eq(read_graph("cytoscape/clusters.sif").num_links, 3);

// ## graph
let links = table([["tf", "a", "R"], ["a", "b", "P"]], ["source", "target", "layer"]);
assert_eq(graph(links, #{ directed: ["R"] }).layers.height, 2);

// ## combine
let both = combine([graph([["a", "b"]], #{ name: "P" }), graph([["a", "b"]], #{ name: "G" })]);
assert_eq([both.num_nodes, both.num_links], [2, 2]);

// ## name, num_nodes, num_links, is_directed
let g = graph([["a", "b"]], #{ name: "tiny" });
assert_eq([g.name, g.num_nodes, g.num_links, g.is_directed], ["tiny", 2, 1, false]);

// ## nodes, links, layers
let g = graph([["a", "b"], ["b", "c"]]);
assert_eq(g.nodes["degree"].to_array(), [1, 2, 1]);
assert_eq(graph(g.links).layers, g.layers);

// ## geometric_graph
assert_eq(geometric_graph(100, 0.2, 7).links, geometric_graph(100, 0.2, 7).links);

// ## planted
assert_eq(planted("align", 1).keys(), ["first", "orthologs", "second", "truth"]);

// ## hypergraph
let h = hypergraph([[1, 2], #{ nodes: [2, 3, 4], weight: 0.5 }]);
assert_eq([h.num_edges, h.num_nodes], [2, 4]);

// ## interologs
let yeast = graph([["CDC28", "CLB2"]], #{ name: "yeast" });
let human = graph([["CDK1", "CCNB1"]], #{ name: "human" });
let map = table([["CDC28", "CDK1"], ["CLB2", "CCNB1"]]);
assert_eq(interologs(yeast, human, map).num_edges, 1);
let maps = [#{ between: [0, 1], map: map }, #{ between: [0, 2], map: map }];
assert_eq(interologs([yeast, human, human], maps).num_nodes, 6);

// ## patterns
let g = graph([["tf", "a", "R"], ["tf", "b", "R"], ["a", "b", "P"]], #{ layer: 2, directed: ["R"] });
assert_eq(patterns(g, "r -[R]-> x, r -[R]-> y, x -[P]- y").num_edges, 1);

// ## motifs
let g = graph([["tf", "a", "R"], ["tf", "b", "R"], ["a", "b", "P"]], #{ layer: 2, directed: ["R"] });
assert_eq(motifs(g, ["RRP", "RRR"]).num_edges, 1);

// ## cliques
assert_eq(cliques(graph([[1, 2], [1, 3], [2, 3], [3, 4]]), 3).num_edges, 1);

// ## shortest_paths
let g = graph([["tf", "x"], ["tf", "y"], ["x", "gene"], ["y", "gene"]], #{ directed: true });
assert_eq(shortest_paths(g, [["tf", "gene"]]).num_edges, 2);
assert_eq(shortest_paths(g, #{ max_length: 1 }).num_edges, 4);

// ## multislice
let h = multislice([graph([["a", "b"]], #{ name: "work" }), graph([["a", "b"]], #{ name: "lunch" })]);
assert_eq([h.num_edges, h.num_nodes], [2, 4]);

// ## tuples
let tags = table([[1, 1, "rock"], [2, 1, "rock"]], ["user", "item", "tag"]);
assert_eq(tuples(tags, ["user", "item", "tag"]).num_nodes, 4);

// ## num_nodes, num_edges, is_directed
let h = hypergraph([["a", "b"], ["b", "c", "d"]]);
assert_eq([h.num_nodes, h.num_edges, h.is_directed], [4, 2, false]);

// ## nodes, edges
let h = hypergraph([["a", "b"], ["b", "c"]]);
assert_eq(h.nodes["degree"].max(), 2);
assert_eq(h.edges.row(1).nodes, ["b", "c"]);

// ## cluster
let h = hypergraph([[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4], [4, 5]]);
assert_eq(h.cluster().clusters["score"].to_array(), [1.5, 0.5]);
assert_eq(h.cluster(#{ method: "exact", top: 1 }).nodes.height, 4);

// ## components
assert_eq(hypergraph([[1, 2], [2, 3], [4, 5]]).components().num_clusters, 2);

// ## eigenvector
assert_eq(hypergraph([["hub", "a"], ["hub", "b"]]).eigenvector().row(0).node, "hub");

// ## score
assert_eq(hypergraph([[1, 2], [2, 3], [1, 3], [3, 4]]).score([1, 2, 3]), 1.0);
assert_eq(hypergraph([#{ sources: [1], targets: [2, 3, 4, 5] }]).score([1], [2, 3, 4, 5]), 0.5);

// ## shard, merge_shards
let h = hypergraph([[1, 2], [3, 4], [4, 5], [6, 7, 8]]);
let merged = merge_shards([h.shard(0, 2).cluster(), h.shard(1, 2).cluster()]);
assert_eq(merged.edges, h.cluster().edges);

// ## clusters, num_clusters
let found = hypergraph([["a", "b"]]).cluster();
assert_eq([found.num_clusters, found.clusters.row(0).score], [1, 0.5]);

// ## nodes
assert_eq(hypergraph([["a", "b"], ["b", "c"]]).cluster().nodes.row(0).node, "b");

// ## edges
let found = hypergraph([[1, 2], [2, 3], [4, 5]]).cluster(#{ min_edges: 2 });
assert_eq(found.edges["cluster"].to_array(), [0, 0, ()]);

// ## links
let g = graph([[1, 2], [1, 3], [2, 3], [2, 4], [3, 4]]);
assert_eq(cliques(g, 3).cluster().links["count"].to_array(), [1, 1, 2, 1, 1]);

// ## subgraph
assert_eq(hypergraph([[1, 2], [2, 3], [4, 5]]).cluster().subgraph(0).num_edges, 2);

// ## overlap
let found = hypergraph([[1, 2], [1, 2], [1, 2], [2, 3]]).cluster();
assert_eq(found.overlap().row(0).overlap, 0.5);

// ## enrich
let found = hypergraph([["a", "b"], ["c", "d"]]).cluster();
let terms = table([["first", "a"], ["first", "b"]], ["set", "node"]);
assert_close(found.enrich(terms).row(0).p_value, 1.0 / 6.0, 1e-12);

// ## plot
assert(hypergraph([["MCM2", "MCM3"]]).cluster().plot(0).svg.contains("MCM2"));

// ## plot_scores
assert(hypergraph([[1, 2], [3, 4]]).cluster().plot_scores().svg.contains("2 clusters"));

// ## plot_overlap
assert(hypergraph([[1, 2], [3, 4]]).cluster().plot_overlap().svg.contains("No two share"));

// ## plot
let profile = hypergraph([["a", "b"], ["b", "c"]]).eigenvector().plot("node", "value");
assert(profile.svg.contains("value against node"));

// ## write, svg
let picture = hypergraph([["a", "b"]]).cluster().plot(0);
picture.write("cluster.svg");
assert(picture.svg.starts_with("<svg"));

// ## write_report
let found = hypergraph([["a", "b"], ["c", "d"]]).cluster();
let enriched = found.enrich(table([["first", "a"]], ["set", "node"]));
assert_eq(enriched.height, 1);
found.write_report("report.html", #{ title: "Two pairs", enrichment: enriched });

// ## table
let t = table([#{ p: 1, size: 24 }, #{ p: 2, size: 170 }], ["size", "p"]);
assert_eq(t, table([[24, 1], [170, 2]], ["size", "p"]));

// ## height, width, columns
let t = table(#{ a: [1, 2, 3], b: [4, 5, 6] });
assert_eq([t.height, t.width, t.columns, t["b"][0]], [3, 2, ["a", "b"], 4]);

// ## row, to_map
let row = table(#{ gene: ["a", "b"], score: [1, 2] }).row(1);
assert_eq([row.gene, row.to_map().score], ["b", 2]);

// ## filter
let t = table(#{ gene: ["a", "b", "c"], score: [1, 2, 3] });
assert_eq(t.filter((t["score"] > 1) & (t["gene"] != "c")).height, 1);
assert_eq(t.filter(|row| row.score > 1).height, 2);

// ## select, drop
let t = table(#{ a: [1], b: [2], c: [3] });
assert_eq([t.select(["c", 0]).columns, t.drop("b").columns], [["c", "a"], ["a", "c"]]);

// ## rename
let t = table([[1, 2]]).rename(["a", "b"]).rename("a", "x").rename(#{ b: "y" });
assert_eq(t.columns, ["x", "y"]);

// ## with_column
let t = table(#{ edges: [6, 3], nodes: [4, 3] });
assert_eq(t.with_column("density", t["edges"] / t["nodes"])["density"][0], 1.5);
assert_eq(t.with_column("big", |row| row.edges > 5)["big"].to_array(), [true, false]);

// ## sort
assert_eq(table(#{ a: [2, 3, 1] }).sort("a", #{ descending: true })["a"].to_array(), [3, 2, 1]);

// ## head, tail
let t = table(#{ a: [1, 2, 3] });
assert_eq([t.head(1)["a"][0], t.tail(1)["a"][0], t.head().height], [1, 3, 3]);

// ## unique
let t = table(#{ a: [1, 1, 1], b: [1, 1, 2] });
assert_eq([t.unique().height, t.unique("a").height], [2, 1]);

// ## drop_nulls
let t = table(#{ a: [1, (), 3], b: [1, 2, ()] });
assert_eq([t.drop_nulls().height, t.drop_nulls("a").height], [1, 2]);

// ## group_by, count, sum, mean, min, max, list, head
let groups = table(#{ cluster: [0, 0, 1], degree: [3, 2, 1] }).group_by("cluster");
assert_eq(groups.count()["count"].to_array(), [2, 1]);
assert_eq(groups.sum("degree")["degree"].to_array(), [5, 1]);
assert_eq(groups.head(1)["degree"].to_array(), [3, 1]);

// ## agg
let t = table(#{ p: [1, 1], size: [20, 30] }).group_by("p").agg(#{ size: ["mean", "max"] });
assert_eq([t.row(0).size_mean, t.row(0).size_max], [25.0, 30]);

// ## join
let names = table(#{ id: [7], label: ["rock"] });
assert_eq(table(#{ node: ["7", "8"] }).join(names, "node", #{ right_on: "id" })["label"].to_array(), ["rock"]);

// ## concat
assert_eq(concat([table(#{ a: [1] }), table(#{ a: [2.5] })])["a"].sum(), 3.5);

// ## to_text
assert(table(#{ gene: ["MCM2"] }).to_text(1000).contains("MCM2"));

// ## len, name, to_array
let c = table(#{ a: [1, 2] })["a"];
assert_eq([c.len(), c.name, (c * 2 + 1).to_array()], [2, "a", [3, 5]]);

// ## sum, mean, median, std, min, max, count, n_unique
let c = table(#{ a: [1, 2, 6, ()] })["a"];
assert_eq([c.sum(), c.mean(), c.median(), c.min(), c.max(), c.count()], [9, 3.0, 2.0, 1, 6, 3]);

// ## unique
assert_eq(table(#{ a: [2, 1, 2] })["a"].unique().to_array(), [2, 1]);

// ## is_in, is_null
let c = table(#{ a: ["x", "y", ()] })["a"];
assert_eq([c.is_in(["y"]).to_array(), c.is_null().to_array()], [[false, true, false], [false, false, true]]);

// ## contains, starts_with, ends_with
let c = table(#{ a: ["MCM2", "CDC6"] })["a"];
assert_eq([c.contains("C").sum(), c.starts_with("MCM").sum(), c.ends_with("7").sum()], [2, 1, 0]);

// ## to_upper, to_lower, trim, replace, part
let c = table(#{ a: ["sp|p04637|P53"] })["a"];
assert_eq([c.part("|", 1).to_upper()[0], c.replace("sp|", "").to_lower()[0]], ["P04637", "p04637|p53"]);

// ## join
assert_eq(table(#{ a: ["x", "y"] })["a"].join(", "), "x, y");

// ## to_float, to_int, to_text
let c = table(#{ a: ["2.5"] })["a"];
assert_eq([c.to_float()[0], c.to_int()[0], c.to_int().to_text()[0]], [2.5, 2, "2"]);

// ## abs, sqrt, ln, log, round
let c = table(#{ a: [0.001] })["a"];
assert_eq(c.log().abs().round(2)[0], 3.0);

// ## param
assert_eq(param("p", 1.0), 1.0);

// ## script_dir
assert_eq(type_of(script_dir() + "/data/first.tsv"), "string");

// ## display
assert_eq(display(table(#{ a: [1] })), ());

// ## assert, assert_eq, assert_close
assert(2 > 1, "two must beat one");
assert_eq([1, 2], [1, 2]);
assert_close(0.1 + 0.2, 0.3, 1e-12);
