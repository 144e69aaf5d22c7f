//! Hypergraphs made of others: pools, and tables of hyperedges.

use crate::saved::INPUTS;
use crate::support::{Lab, assert_has};

/// The links of all hyperedges with their counts, whatever the clusters are.
const LINKS: &str = r#"
fn links(hypergraphs) {
    let keys = ["layer", "source_kind", "source", "target_kind", "target"];
    concat(hypergraphs.map(|h| h.components().links)).group_by(keys).sum("count").sort(keys)
}
"#;

#[test]
fn a_pool_has_the_hyperedges_and_the_links_of_its_parts() {
    let mut lab = Lab::new();
    lab.run(INPUTS);
    lab.run(LINKS);
    for parts in [
        r#"[motifs(typed, ["RRP", "RRR"]), cliques(typed, 3), cliques(typed, 3)]"#,
        r#"[motifs(typed, "RRP"), cliques(weighted, 3), hypergraph(points), multislice(yeast)]"#,
        r#"[cliques(points, 3), hypergraph([[1, 2, "x"]]), tuples(tags, [0, 1, 2])]"#,
        r#"[pool([cliques(typed, 3), hypergraph([[1, 2]])]), pool([cliques(points, 3), cliques(points, 4)])]"#,
        r#"[shortest_paths(regulation, paths.pairs), hypergraph(typed), interologs(yeast, human, map)]"#,
        r#"[shortest_paths(weighted, #{ weighted: true, max_length: 2.5 }), hypergraph(typed)]"#,
        r#"[interologs(yeast, human, map), interologs(yeast, graph(demo.second, #{ name: "fly" }), map)]"#,
    ] {
        println!("{parts}");
        lab.run(&format!("let parts = {parts};"));
        lab.run(
            r#"let pooled = pool(parts);
            let columns = if pooled.is_directed { ["weight", "sources", "targets"] } else { ["weight", "nodes"] };
            let edges = [];
            for part in parts { edges.push(part.edges.select(columns)); }
            assert_eq(pooled.edges.select(columns), concat(edges));
            assert_eq(links([pooled]), links(parts));
            pooled.cluster().write_report(dir + "report.html");"#,
        );
    }
}

#[test]
fn a_hyperedge_says_which_pattern_it_matched() {
    let mut lab = Lab::new();
    lab.run(INPUTS);
    lab.run(
        r#"let pooled = pool([motifs(typed, ["RRP", "RRR"]), cliques(points, 3), patterns(typed, "a -[P]- b")]);
        let counts = pooled.cluster().edges.group_by("pattern").count();
        assert_eq(counts["pattern"].to_array(), ["RRP", "RRR", (), "a -[P]- b"]);
        let alone = [motifs(typed, "RRP"), motifs(typed, "RRR"), cliques(points, 3), motifs(typed, "P")];
        assert_eq(counts["count"].to_array(), alone.map(|h| h.num_edges));
        assert_eq(motifs(typed, "RRP").cluster().subgraph(0).edges["pattern"][0], "RRP");
        assert_eq(cliques(points, 3).edges.columns, ["edge", "weight", "nodes"]);"#,
    );
}

#[test]
fn the_significance_of_a_pool_rewires_each_graph_once() {
    let mut lab = Lab::new();
    lab.run(INPUTS);
    lab.run(
        r#"let pooled = pool([hypergraph([]), motifs(typed, "RRP"), motifs(typed, "RRR")]).cluster();
        assert_eq(pooled.significance(), motifs(typed, ["RRP", "RRR"]).cluster().significance());"#,
    );
}

#[test]
fn what_cannot_be_pooled_is_refused() {
    let mut lab = Lab::new();
    lab.run("let plain = graph([[1, 2]]); let pointed = graph([[1, 2]], #{ directed: true });");
    lab.fails("pool([])", &["no hypergraphs"]);
    lab.fails("pool([plain])", &["item 0 must be a Hypergraph"]);
    lab.fails(
        "pool([hypergraph(plain), hypergraph(pointed)])",
        &["directed and undirected"],
    );
    lab.fails(
        "pool([cliques(plain, 2), cliques(pointed, 2)])",
        &["directed in one hypergraph"],
    );
}

#[test]
fn a_table_of_edges_gives_the_hypergraph_back_from_any_format() {
    let mut lab = Lab::new();
    lab.run(INPUTS);
    for (hypergraph, kinds) in [
        (
            r#"pool([motifs(typed, ["RRP", "RRR"]), cliques(weighted, 3)])"#,
            r#""node""#,
        ),
        (r#"interologs(yeast, human, map)"#, r#"["yeast", "human"]"#),
        (
            r#"tuples(table([[1, 1, "007"], [2, 1, "a\"b"]], ["u", "i", "t"]), [0, 1, 2])"#,
            r#"["u", "i", "t"]"#,
        ),
    ] {
        lab.run(&format!("let h = {hypergraph}; let kinds = {kinds};"));
        lab.run(
            r#"for ending in ["parquet", "csv", "json", "xlsx"] {
                h.cluster().edges.write(dir + "edges." + ending);
                let again = hypergraph(read_table(dir + "edges." + ending), #{ kind: kinds });
                assert_eq(again.edges.drop("weight"), h.edges.drop("weight"));
                assert_eq(again.nodes, h.nodes);
                assert_close((again.edges["weight"] - h.edges["weight"]).abs().max(), 0, 1e-12);
            }
            assert_eq(hypergraph(h.edges.head(0)).is_directed, h.is_directed);"#,
        );
    }
    lab.notes();
    assert_eq!(lab.get::<i64>("hypergraph(h.edges).num_nodes"), 4);
    assert_has(
        &lab.notes(),
        &["a name stands twice in 1 row", "option kind"],
    );
}

#[test]
fn a_bad_table_of_edges_is_refused_at_its_line() {
    let mut lab = Lab::new();
    let open = r#"hypergraph(read_table(dir + "edges.tsv"))"#;
    for (row, fault) in [
        ("a,b\t1", "no list of names"),
        ("[1,null]\t1", "no list of names"),
        ("[\" \"]\t1", "name is empty"),
        ("\t1", "list in column \"nodes\" is missing"),
        ("[1]\t-1", "negative"),
    ] {
        lab.write("edges.tsv", format!("nodes\tweight\n[1,2]\t1\n{row}\n"));
        lab.fails(open, &["edges.tsv", "line 3", fault]);
    }
    lab.run("let edges = hypergraph([[1, 2], [3, 4, 5]]).edges;");
    lab.fails(
        r#"hypergraph(edges, #{ kind: ["a", "b"] })"#,
        &["row 1", "3 nodes", "2 kinds"],
    );
    lab.fails("hypergraph(edges, #{ max_edges: 1 })", &["max_edges"]);
    lab.fails(
        "hypergraph(graph([[1, 2]]).links)",
        &["hypergraph(graph(table))"],
    );
}

/// SUBATOMIC's class ALL: the matches of its 70 motifs, and its two-node feedback loops. It lists a
/// loop once for each pair of lines that makes it, repeated lines included, and so do the joins.
#[test]
#[ignore = "needs ../shared"]
fn the_class_all_of_subatomic_is_one_script() {
    let mut lab = Lab::new();
    lab.run(
        r#"let links = read_table(data + "subatomic/Hsapiens_ToyNet_S5.csv").rename(["source", "target", "layer"]);
        let codes = read_table(data + "subatomic/Hsapiens_subgraphs.csv", #{ header: false })[0];
        let triples = motifs(graph(links, #{ directed: ["R", "M"] }), codes);

        let directed = links.filter(links["layer"].is_in(["R", "M"]));
        let undirected = links.filter(!links["layer"].is_in(["R", "M"]));
        let ends = ["source", "target"];
        let loops = concat([directed.join(links, ends, #{ right_on: ["target", "source"] }), directed.join(undirected, ends)]);
        let pairs = hypergraph(loops.with_column("nodes", |row| [row.source, row.target]));

        let all = pool([triples, pairs]);
        assert_eq([triples.num_edges, pairs.num_edges], [468, 243]);
        let theirs = read_hypergraph(data + "subatomic/SCHypeALL/MotifsALL.txt");
        assert_eq(all.nodes, theirs.nodes);
        assert_eq(all.cluster().nodes, theirs.cluster().nodes);"#,
    );
}
