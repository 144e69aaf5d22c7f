// Conserved modules of two networks. For your own: --set first=FILE --set second=FILE --set map=FILE
let demo = script_dir() + "/synthetic/align";
let first = read_graph(param("first", demo + "-first.tsv"));
let second = read_graph(param("second", demo + "-second.tsv"));
let orthologs = read_map(param("map", demo + "-orthologs.tsv"));

let found = interologs(first, second, orthologs).cluster(#{ p: param("p", 1.0) });

print(found);
print(found.clusters.head(10));
let out = param("out", "align-results");
found.clusters.write(out + "/clusters.csv");
found.nodes.write(out + "/nodes.csv");
found.edges.write(out + "/edges.csv");
found.links.write(out + "/links.csv");
found.write_report(out + "/report.html", #{ title: `Alignment of ${first.name} and ${second.name}` });
