// Merges the tables of all shards into those of a single run.
let folder = param("folder");
let n = param("n", 1);
let names = ["clusters", "nodes", "edges", "links"];

let shards = [];
for i in 0..n {
    let tables = #{};
    for name in names {
        tables[name] = read_table(`${folder}/shard${i}of${n}/${name}.parquet`);
    }
    shards.push(tables);
}
let merged = merge_shards(shards);
for name in names {
    merged[name].write(`${folder}/${name}.csv`);
}
