// Clusters of the shortest paths from knocked-out regulators to the genes that respond.
// For your own: --set network=FILE (regulator, target) --set pairs=FILE (knocked out, responds)
let demo = script_dir() + "/synthetic/paths";
let network = read_graph(param("network", demo + "-network.tsv"), #{ directed: true });
let pairs = read_map(param("pairs", demo + "-pairs.tsv"));

let found = shortest_paths(network, pairs).cluster();

// One regulator makes a hierarchy; several that share their paths act in combination.
let members = found.nodes;
let regulators = members.filter(members["role"] == "source").group_by("cluster").list("node");
let clusters = found.clusters
    .with_column("type", |row| if row.sources == 1 { "hierarchical" } else { "combinatorial" })
    .join(regulators.rename("node", "regulators"), "cluster");

print(found);
print(clusters.select(["cluster", "score", "edges", "targets", "type", "regulators"]).head(10));
let out = param("out", "paths-results");
clusters.write(out + "/clusters.csv");
members.write(out + "/nodes.csv");
found.links.write(out + "/links.csv");
found.write_report(out + "/report.html", #{ title: "Regulatory path clusters" });
