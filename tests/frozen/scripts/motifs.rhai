// Clusters of network motifs, mapped back to typed links.
// For your own: --set network=FILE (source, target, a letter for the type) --set directed=R,M
// and --set motifs=RRP,RRR or --set motif_file=FILE (one ISMAGS code a line).
let file = param("network", script_dir() + "/synthetic/motifs-network.tsv");
let network = read_graph(file, #{ layer: 2, directed: param("directed", ["R"]) });

// A regulated pair that binds, a binding pair of regulators, and the feed-forward loop.
let codes = param("motifs", ["RRP", "PRR", "RRR"]);
let motif_file = param("motif_file", "");
if motif_file != "" {
    codes = read_table(motif_file, #{ header: false })[0];
}

let found = motifs(network, codes).cluster();

let links = found.links;
print(found);
print(found.clusters.head(10));
print(links.filter(links["cluster"] < 5).group_by(["cluster", "layer"]).count());
let out = param("out", "motifs-results");
found.clusters.write(out + "/clusters.csv");
found.nodes.write(out + "/nodes.csv");
links.write(out + "/links.csv");
found.write_cytoscape(out + "/cytoscape");
found.write_report(out + "/report.html", #{ title: "Motif clusters" });
