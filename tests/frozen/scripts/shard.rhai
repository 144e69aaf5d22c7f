// Clusters one shard of an alignment.
let h = interologs(read_graph(param("first")), read_graph(param("second")), read_map(param("map")));
let found = h.shard(param("i", 0), param("n", 1)).cluster(#{ p: param("p", 1.0) });

let out = param("out");
found.clusters.write(out + "/clusters.parquet");
found.nodes.write(out + "/nodes.parquet");
found.edges.write(out + "/edges.parquet");
found.links.write(out + "/links.parquet");
