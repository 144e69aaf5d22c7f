// The snippets of the manual of version 0.1.0. Each block is one page, and runs by itself.

// ## tutorial
let first = read_graph("synthetic/align-first.tsv", #{ name: "yeast" });
let second = read_graph("synthetic/align-second.tsv", #{ name: "human" });
let orthologs = read_map("synthetic/align-orthologs.tsv");

let h = interologs(first, second, orthologs);
let found = h.cluster(#{ min_edges: 2 });
print(found.clusters);
let nodes = found.nodes;
let best = nodes.filter((nodes["cluster"] == 0) & (nodes["kind"] == "human"));
print(best["node"].join(", "));

let modules = nodes.group_by(["cluster", "kind"]).list("node");
modules.write("modules.xlsx");
found.plot(0).write("best.svg");
table([["A001", "A002", 900], ["A001", "A003", 150]], ["protein1", "protein2", "combined_score"]).write("links.txt");

let links = read_table("links.txt");
let confident = graph(links.filter(links["combined_score"] > 700), #{ name: "yeast" });
assert_eq(confident.num_links, 1);
let enriched = found.enrich(planted("align", 1).truth, #{ kind: "yeast" });
print(enriched.filter(enriched["q_value"] < 0.01).group_by("cluster").head(3));
found.write_report("alignment.html", #{ enrichment: enriched });
let labels = table([["B001", "the first protein"]], ["id", "label"]);
print(best.join(labels, "node", #{ right_on: "id" }));
print(cliques(first, 3).cluster(#{ method: "exact", top: 3 }).clusters);
print(patterns(first, "a -- b -- c -- d -- a", #{ induced: true }));

// ## language
let t = table(#{ gene: ["007", "NA", "x"], score: [0.5, (), 2] });
assert_eq(t.filter((t["score"] > 1) | (t["gene"] == "NA")).height, 2);

// ## scaling
let h = cliques(geometric_graph(500, 0.05, 1), 3);
let shards = [0, 1, 2].map(|i| h.shard(i, 3).cluster());
assert_eq(merge_shards(shards).clusters, h.cluster().clusters);

// ## schype
let network = graph([["tf", "a", "R"], ["tf", "b", "R"], ["a", "b", "P"]], #{ layer: 2, directed: ["R"] });
let h = motifs(network, ["RRP", "RRR"]);
h.write("motifs.txt");
h.cluster().links.write("typed-links.tsv");
