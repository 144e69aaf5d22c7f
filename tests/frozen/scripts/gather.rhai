// Stacks the clusters of every value of p into one table.
let folder = param("folder");
let tables = param("p", ["1"]).map(|p| read_table(`${folder}/p${p}/clusters.csv`).with_column("p", parse_float(p)));
concat(tables).write(folder + "/clusters.csv");
