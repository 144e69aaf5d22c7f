// What the files beside it hold.
export const genes = table([
    ["007", 1, 0.1, true, "=SUM(A1)"],
    ["SEPT2", -20, 1e-300, false, "a, \"quoted\" word"],
    ["α-tubulin", (), (), (), ()],
], ["gene", "count", "score", "known", "remark"]);

export const network = graph(table([
    ["tf", "a", "R", "regulator", "gene", true, 0.5],
    ["tf", "b c", "R", "regulator", "gene", true, 2.0],
    ["a", "b c", "P", "gene", "gene", false, 1.0],
], ["source", "target", "layer", "source_kind", "target_kind", "directed", "weight"]));

export const undirected = hypergraph([["a", "b", "007"], #{ nodes: ["b", "é"], weight: 2.5 }]);

export const lists = undirected.edges;

export const aligned = interologs(
    graph([["x", "y", 0.5], ["y", "z", 3.0]], #{ name: "yeast" }),
    graph([["X", "Y"], ["Y", "z"]], #{ name: "human" }),
    [["x", "X"], ["y", "Y"], ["z", "z"]]
);
