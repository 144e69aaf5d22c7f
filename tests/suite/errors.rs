//! Each wrong script beside the words that its error must have.

use crate::support::{Lab, assert_has};

const SETUP: &str = r#"
    let h = hypergraph([[1, 2], [2, 3]]); let found = h.cluster(); let t = table(#{ gene: ["a"], score: [1] });
    let g = graph([["a", "b", "R"], ["b", "c", "P"]], #{ layer: 2, directed: ["R"], name: "g" });"#;

#[test]
fn errors_name_their_cause() {
    let cases: &[(&str, &[&str])] = &[
        (
            r#"read_graph(dir + "absent.tsv")"#,
            &["absent.tsv", "cannot read the file"],
        ),
        (
            "hypergraph([#{ nodes: [1, 2], weight: -0.5 }])",
            &["hyperedge 0", "-0.5 is negative"],
        ),
        (
            "hypergraph([[1], #{ nodes: [1, 2], weight: 0.0 / 0.0 }])",
            &["hyperedge 1", "NaN"],
        ),
        (
            "hypergraph([#{ nodes: [1], weight: 1e308 }, #{ nodes: [2], weight: 1e308 }])",
            &["infinity"],
        ),
        (
            "hypergraph([[1, 2], #{ sources: [1], targets: [2] }])",
            &["mixed"],
        ),
        (
            "hypergraph([#{ node: [1] }])",
            &["unknown key \"node\"", "try \"nodes\""],
        ),
        ("hypergraph([[1.5]])", &["item 0", "1.5"]),
        ("hypergraph([[` `]])", &["name is empty"]),
        (
            "hypergraph(t)",
            &[
                "either the column nodes, or sources and targets",
                "hypergraph(graph",
            ],
        ),
        ("h.cluster(#{ p: 0.5 })", &["p must be at least 1", "0.5"]),
        (
            "h.cluster(#{ q: 0.0 / 0.0 })",
            &["q must be at least 1", "NaN"],
        ),
        (
            "h.cluster(#{ min_egdes: 3 })",
            &["unknown option \"min_egdes\"", "try \"min_edges\""],
        ),
        (
            "h.cluster(#{ min_edges: 0 })",
            &["min_edges must be at least 1, got 0"],
        ),
        (
            "h.cluster(#{ top: -1 })",
            &["option top", "not negative", "-1"],
        ),
        (
            "h.cluster(#{ p: `2` })",
            &["option p must be a number", "string"],
        ),
        ("h.cluster(#{ tolerance: 0 })", &["tolerance"]),
        (
            "h.cluster(#{ method: `exatc` })",
            &["option method", "try \"exact\""],
        ),
        (
            "h.cluster(#{ method: `exact`, p: 2 })",
            &["needs p = q = 1"],
        ),
        ("h.clustr()", &["no function \"clustr\"", "try \"cluster\""]),
        ("h.cluster", &["it is a method"]),
        ("g.cluster()", &["build a hypergraph first"]),
        ("found.clusters()", &["is a property"]),
        ("found.node", &["no property \"node\"", "try \"nodes\""]),
        ("fonud.nodes", &["no variable", "try \"found\""]),
        ("found.subgraph(9)", &["no cluster 9"]),
        ("h.score([9])", &["no node \"9\""]),
        ("h.score([1], [2])", &["undirected"]),
        ("t[`scroe`]", &["no column \"scroe\"", "try \"score\""]),
        ("t.filter(|row| row.scroe > 1)", &["no column \"scroe\""]),
        ("t.filter(t[`score`])", &["not true and false"]),
        ("t.filter(t[`score`] > 0 && t[`score`] < 2)", &["& and |"]),
        ("t[`gene`] > 2", &["holds text", "not numbers"]),
        ("t[`score`] * 9223372036854775807 * 2", &["too large"]),
        ("t.with_column(`x`, [1, 2])", &["2 values", "1 row"]),
        ("concat([t, t.drop(0)])", &["one table has the columns"]),
        ("t.write(dir + `t.xls`)", &["t.xls", ".xlsx"]),
        ("graph([[1, 2]], #{ directed: [`X`] })", &["no layer"]),
        ("graph([[1, 2, -1]])", &["row 0", "negative"]),
        (
            "interologs(g, g, [[`x`, `y`]])",
            &["matches no pair", "\"x\"", "\"y\"", "\"a\", \"b\""],
        ),
        ("interologs(g, g, [[`A`, `B`]])", &["but for case"]),
        ("interologs(g, g, [[`db:a`, `b`]])", &["but for a prefix"]),
        (
            "interologs(g, graph([[1, 2]]), [[1, `a`]])",
            &["other way round"],
        ),
        (
            "interologs([g, g, g], [#{ between: [0, 1], map: [[`a`, `a`]] }])",
            &["network 2"],
        ),
        ("cliques(g, 1)", &["k must be from 2"]),
        ("shortest_paths(g, #{ weighted: true })", &["with weights"]),
        (
            "shortest_paths(graph([[1, 2, 0]]), #{ weighted: true })",
            &["length 0"],
        ),
        ("found.enrich(table([[`s`, `x`]]))", &["name no node"]),
        (
            "tuples(table([[1, 1]]), [0, 1]).cluster().enrich(table([[`s`, 1]]))",
            &["several kinds", "option `kind`"],
        ),
        ("t.head", &["write head()"]),
        ("t.hieght", &["try \"height\""]),
        ("t[`b`] = t.score", &["with_column"]),
        ("let f = |x| x; f(1)", &["f.call("]),
        ("fn best(x) { x } found.best()", &["best(x), not x.best()"]),
        (
            "let u = t; u.filter(|row| row.score > u.height)",
            &["closure uses the variable", "filter(t, "],
        ),
        ("let x = 1\nlet y = 2;", &["semicolon"]),
        ("h.cluster({ p: 2 })", &["#{"]),
    ];
    let mut lab = Lab::new();
    lab.run(SETUP);
    for (code, parts) in cases {
        lab.fails(code, parts);
    }
}

#[test]
fn an_error_in_a_pattern_points_at_its_place() {
    let mut lab = Lab::new();
    lab.run(SETUP);
    for (function, text, column, cause) in [
        ("patterns", "a -- b, b -[Q]- c", 12, "no layer \"Q\""),
        ("patterns", "a -- b, b => c", 10, "expected a link"),
        ("patterns", "a -- b c -- d", 7, "expected a comma"),
        ("patterns", "a -[P]-> b", 2, "undirected"),
        ("patterns", "a -- b, c -- d", 8, "not connected"),
        ("patterns", "a -- b, !b -- c", 14, "not connected"),
        ("patterns", "a -[R]-> b, !b -- a", 12, "forbids"),
        ("patterns", "a -- a", 0, "itself"),
        ("patterns", "1--2--3--4--5--6--7--8--9", 24, "at most 8"),
        ("patterns", "a -[R", 5, "expected"),
        ("motifs", "RXP", 1, "no layer \"X\""),
        ("motifs", "RR", 2, "not 2"),
        ("motifs", "R00", 1, "not connected"),
    ] {
        let error = lab.fails(&format!("{function}(g, `{text}`)"), &[cause]);
        assert_has(
            &error.to_string(),
            &[&format!("  | {text}\n  | {}^", " ".repeat(column))],
        );
    }
}

#[test]
fn the_names_of_pandas_and_r_lead_to_ours() {
    let mut lab = Lab::new();
    lab.run(SETUP);
    for (code, ours) in [
        ("t.melt()", "unpivot"),
        ("t.pivot_wider()", "pivot"),
        ("t.score.fillna(0)", "fill_null"),
        ("t.gene.gsub(`a`, `b`)", "replace_all"),
        ("t.distinct()", "unique"),
        ("t.drop_duplicates()", "unique"),
        ("t.dedup()", "unique"),
        ("merge(t, t)", "join"),
        ("t.merge(t, `gene`)", "join"),
        ("t.mutate(`x`, 1)", "with_column"),
        ("t.groupby(`gene`)", "group_by"),
        ("t.to_csv(`t.csv`)", "write"),
        ("read_csv(`t.csv`)", "read_table"),
        ("nrow(t)", "height"),
        ("t.len()", "height"),
        ("t.shape", "height"),
        ("t.score.isna()", "is_null"),
        ("g.number_of_nodes()", "num_nodes"),
    ] {
        lab.fails(code, &[&format!("try \"{ours}\"")]);
    }
    lab.fails("h.cluster(#{ p: NULL })", &["written ()"]);
    lab.fails("t.sort(0, #{ descending: True })", &["write true"]);
    assert_has(&lab.hcscript(&["doc", "distinct"], 1).1, &["\"unique\""]);
    lab.write("s.rhai", "table([[1]]).merge(1)");
    assert_has(&lab.hcscript(&["check", "s.rhai"], 1).1, &["\"join\""]);
}

#[test]
fn only_a_likely_name_is_suggested() {
    let mut lab = Lab::new();
    lab.run(SETUP);
    for code in [
        "lead(t)",
        "t.simulate(3)",
        "tsne(t)",
        "h.cluster(#{ min_size: 3 })",
        "h.cluster(#{ k: 3 })",
        "t[`core_genome_fraction`]",
        "x",
    ] {
        let error = lab.fails(code, &[]);
        assert!(!error.hint().unwrap().contains("try"), "{error}");
    }
    for (code, meant) in [
        ("h.cluster(#{ max_iter: 3 })", "max_iterations"),
        ("interolog(g, g, [])", "interologs"),
        ("t[`gene_id`]", "gene"),
        ("t.fitler(true)", "filter"),
    ] {
        lab.fails(code, &[&format!("try \"{meant}\"")]);
    }
}
