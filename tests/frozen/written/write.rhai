// Made the files beside it.
import script_dir() + "/contents" as contents;
let out = param("out", script_dir());

for ending in ["csv", "tsv", "txt", "xlsx", "json", "parquet", "arrow", "csv.gz", "parquet.gz"] {
    contents::genes.write(`${out}/table.${ending}`);
}
contents::genes.write(out + "/raw.csv", #{ raw: true });
for ending in ["csv", "parquet", "arrow", "json", "xlsx"] {
    contents::lists.write(`${out}/lists.${ending}`);
}
for ending in ["csv", "tsv", "xlsx", "json", "parquet", "arrow", "sif", "graphml"] {
    contents::network.write(`${out}/graph.${ending}`);
}
for ending in ["hif", "json", "txt", "schype", "hif.gz"] {
    contents::undirected.write(`${out}/undirected.${ending}`);
}
for ending in ["hif", "txt"] {
    contents::aligned.write(`${out}/aligned.${ending}`);
}
contents::aligned.cluster().write_cytoscape(out + "/cytoscape");
