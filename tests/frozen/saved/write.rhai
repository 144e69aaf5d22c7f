// Made the files beside it. Between them they use every table and key of version 1.
let yeast = graph([["a", "b", 0.5], ["b", "c", 2.0], ["a", "c", 1.0], ["d", "e", 1.0]], #{ name: "yeast" });
let human = graph([["A", "B"], ["B", "c"], ["A", "c"], ["D", "E"]], #{ name: "human" });
let map = table([["a", "A", 1.0], ["b", "B", 0.5], ["c", "c", 1.0], ["d", "D", 1.0], ["e", "E", 3.0]], ["yeast", "human", "score"]);
let labels = table([["A", "α-tubulin"], ["d", "<d>"]], ["node", "label"]);
let typed = graph([
    ["tf", "a", "R"], ["tf", "b", "R"], ["tf", "c", "R"], ["a", "b", "P"], ["b", "c", "P"], ["a", "c", "R"],
    ["x", "y", "R"], ["x", "z", "R"], ["y", "z", "P"],
], #{ layer: 2, directed: ["R"] });

let clusterings = #{
    alignment: interologs(yeast, human, map, #{ weight: "score" }).cluster(#{ p: 1.5 }).with_labels(labels),
    motifs: pool([motifs(typed, ["RRP", "RRR"]), cliques(typed, 3)]).modules(),
    paths: shortest_paths(typed, [["tf", "c"], ["a", "b"], ["x", "z"]]).shard(0, 2).components().keep([0]),
    pool: pool([cliques(yeast, 3), hypergraph(human), hypergraph([["a", "A", "new"]])]).communities(),
};
for name in clusterings.keys() {
    clusterings[name].write(`${script_dir()}/${name}.hcs`);
}
