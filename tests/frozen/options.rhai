// Every option of version 0.1.0, every word that one takes and every operator. Each block runs by itself.

// ## reading
table([["a", "b", 0.5, "R"], ["b", "c", 2.0, "P"]], ["x", "y", "w", "l"]).write("links.tsv", #{ raw: true });
let reading = #{ format: "tsv", separator: "\t", header: true, skip: 0, encoding: "utf-8", decimal: ".", comments: true, raw: false, sheet: (), species: () };
assert_eq(read_table("links.tsv", reading).columns, ["x", "y", "w", "l"]);
let naming = #{ source: "y", target: 0, weight: "w", layer: "l", name: "net", directed: ["R"], kind: ["to", "from"] };
let g = read_graph("links.tsv", reading + naming);
assert_eq([g.name, g.num_nodes, g.is_directed, g.links["weight"].sum()], ["net", 4, true, 2.5]);
assert_eq(graph(read_table("links.tsv"), naming).links, g.links);
assert_eq(read_map("links.tsv", reading + #{ source: "y", target: "x" })[0].to_array(), ["b", "c"]);
assert_eq(read_sets("links.tsv", reading + #{ set: "l", node: "x" })["set"].to_array(), ["R", "P"]);
g.write("links.csv", #{ raw: true });
g.links.write("links.xlsx");
assert_eq(read_table("links.xlsx", #{ format: "xlsx", sheet: 0 }).height, 2);
for format in ["csv", "parquet", "arrow", "json", "sif"] {
    g.write("again." + format);
    assert_eq(read_graph("again." + format, #{ format: format }).num_links, 2);
}
assert_eq(read_table("links.csv", #{ format: "delimited" }).height, 2);
hypergraph([["a", "b"], ["b", "c"]]).write("edges.txt");
assert_eq(read_hypergraph("edges.txt", #{ format: "schype", encoding: "latin1" }).num_edges, 2);
assert_eq(read_hypergraph("edges.txt", #{ format: "lines", separator: "\t" }).num_edges, 2);

// ## builders
let most = #{ max_edges: 100 };
let g = graph([["a", "b", 1.0], ["b", "c", 1.0], ["a", "c", 5.0]], #{ name: "P" });
assert_eq([hypergraph(g, most).num_edges, hypergraph([[1, 2]], most).num_edges], [3, 1]);
assert_eq([cliques(g, 3, most).num_edges, multislice(g, most).num_edges], [1, 3]);
let map = table([["a", "a", 2.0], ["b", "b", 3.0]], ["ours", "theirs", "score"]);
assert_eq(interologs(g, g, map, #{ weight: "score", max_edges: 100 }).edges["weight"].to_array(), [6.0]);
assert_eq(interologs([g, g], [#{ between: [0, 1], map: map }], most).num_edges, 1);
assert_eq(patterns(g, "x -- y -- z", #{ induced: true, max_edges: 100 }).num_edges, 0);
assert_eq(patterns(g, ["x -[P]- y -- z", "x -- y, y -- z, !x -- z"], #{ sources: ["y"] }).edges["sources"].len, 3);
assert_eq(motifs(g, "PPP", #{ induced: true, sources: "1", max_edges: 100 }).num_edges, 3);
let paths = shortest_paths(g, graph([["a", "c"]], #{ directed: true }), #{ weighted: true, max_length: 2, max_edges: 100 });
assert_eq(paths.edges.row(0).targets, ["b", "c"]);
let rows = tuples(map, ["ours", 1], #{ weight: "score", sources: ["ours"], max_edges: 100 });
assert_eq([rows.is_directed, rows.edges["weight"].sum()], [true, 5.0]);

// ## clustering
let h = hypergraph([#{ sources: [1], targets: [2, 3] }, #{ sources: [1], targets: [3, 4] }, #{ sources: [5], targets: [6] }]);
let found = h.cluster(#{
    method: "spectral", p: 1, q: 1.0, recursive: false, thresholds: "all", partition: "edges", tolerance: 1e-6,
    max_iterations: 500, min_edges: 1, min_nodes: 2, min_score: 0.5, top: 5,
});
assert_eq(found.clusters["edges"].to_array(), [2, 1]);
assert_eq(h.cluster(#{ method: "exact", partition: "nodes" }).num_clusters, 2);
assert_eq(h.cluster(#{ thresholds: "fast" }).num_clusters, 2);
let vector = h.eigenvector(#{ p: 2, q: 2, tolerance: 1e-6, max_iterations: 500 });
assert_eq(vector.select(["kind", "node", "role", "piece", "value", "eigenvalue", "converged"]).height, 6);
assert_close(h.score([#{ kind: "node", node: 5 }], table(#{ node: [6] })["node"], #{ p: 2, q: 3 }), 1.0, 1e-12);
let tables = #{ clusters: found.clusters, nodes: found.nodes, edges: found.edges, links: found.links };
assert_eq(merge_shards([tables], #{ top: 1 }).clusters.height, 1);

// ## analysis and pictures
let found = hypergraph([[1, 2], [1, 2], [1, 2], [2, 3]]).cluster();
let comparing = #{ kind: "node", min: 0.5, top: 2 };
assert_eq(found.overlap(comparing).select(["a", "b", "kind", "shared", "overlap"]).row(0).shared, 1);
let enriched = found.enrich(table([["first", 1]], ["set", "node"]), #{ kind: "node", background: [1, 2, 3, 4] });
let row = enriched.row(0);
assert_eq([row.cluster, row.set, row.hits, row.size, row.set_size], [0, "first", 1, 2, 1]);
assert_close(row.p_value, 0.5, 1e-12);
assert_close(row.q_value, 1.0, 1e-12);
assert(found.plot_overlap(comparing).svg.contains("<svg"));
assert(found.nodes.plot("node", "degree", #{ by: "cluster", title: "Degrees" }).svg.contains("Degrees"));
found.write_report("report.html", #{ title: "Two", enrichment: enriched, inputs: ["typed in"] });

// ## tables
let t = table(#{ a: [1, 1, 2], b: [4, 6, 5] });
assert_eq(t.sort(["a", "b"], #{ descending: [false, true] })["b"].to_array(), [6, 4, 5]);
let other = table(#{ id: [1], b: [0] });
let heights = ["inner", "left", "semi", "anti"].map(|how| t.join(other, "a", #{ how: how, right_on: "id" }).height);
assert_eq(heights, [2, 3, 2, 1]);
assert_eq(t.join(other, "a", #{ right_on: "id" }).columns, ["a", "b", "b_right"]);
let summaries = ["count", "n_unique", "sum", "mean", "median", "std", "min", "max", "first", "list"];
let row = t.group_by("a").agg(#{ b: summaries }).row(0);
assert_eq([row.b_count, row.b_n_unique, row.b_sum, row.b_mean, row.b_median], [2, 2, 10, 5.0, 5.0]);
assert_eq([row.b_min, row.b_max, row.b_first, row.b_list], [4, 6, 4, ["4", "6"]]);
assert_close(row.b_std, sqrt(2.0), 1e-12);
let groups = t.group_by("a");
assert_eq([groups.mean("b")[1][0], groups.min("b")[1][0], groups.max("b")[1][0], groups.list("b")[1][0]], [5.0, 4, 6, ["4", "6"]]);
let a = t["a"];
let b = t[1];
assert_eq([(a + b)[0], (b - 1)[0], (2 * b)[0], (b / a)[2], a.len, a.n_unique()], [5, 3, 8, 2.5, 3, 2]);
assert_eq([(a < 2).sum(), (a <= 2).sum(), (a > 1).sum(), (a >= 1).sum(), (a == 1).sum(), (a != 1).sum()], [2, 3, 1, 3, 2, 1]);
assert_eq([((a == 1) & (b == 4)).sum(), ((a == 2) | (b == 4)).sum(), (!(a == 1)).sum()], [1, 2, 1]);
assert_eq([b.sqrt()[0], a.ln()[0], a.std() > 0.0, a.to_text().trim()[0], t.tail().height], [2.0, 0.0, true, "1", 3]);
let total = 0;
for row in t { total += row["b"]; }
for value in a { total += value; }
assert_eq(total, 19);
assert_eq([type_of(t), type_of(a), type_of(t.row(0)), type_of(groups)], ["Table", "Column", "Row", "Groups"]);
