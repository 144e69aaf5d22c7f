//! A guess needs evidence: what does not look like the thing asked for is refused.

use crate::support::{Lab, assert_has};

#[test]
fn columns_that_do_not_look_like_pairs_are_refused_unless_chosen() {
    let mut lab = Lab::new();
    for (reader, text, cause) in [
        (
            "graph",
            "gene,score\na,0.5\nb,0.25\n",
            "\"score\" holds decimal numbers",
        ),
        ("graph", "a\tB1,C1\nB1\tC1,D1,E1\nC1\tD1\n", "holds lists"),
        ("graph", "1,a,b\n2,b,c\n3,c,d\n", "numbers the rows"),
        (
            "graph",
            "a binds b\nb binds c\nc binds d\n",
            "nearly the same in every row",
        ),
        (
            "graph",
            "9606 a b\n9606 b c\n9606 c a\n",
            "nearly the same in every row",
        ),
        ("graph", "E1 a E2 b\nE1 a E3 c\nE2 b E3 c\n", "only renames"),
        (
            "graph",
            "gene,s1,s2,s3,s4\na,5,0,7,9\nb,3,3,1,2\nc,8,6,0,0\n",
            "matrix",
        ),
        ("graph", "a\tb\tc\nb\tc\td\nc\td\n", "adjacency list"),
        ("map", "score\tyeast\thuman\n0.5\ta\tx\n", "decimal"),
        (
            "map",
            "9606\tA\ta\n9606\tB\tb\n9606\tC\tc\n",
            "nearly the same",
        ),
    ] {
        lab.write("f.txt", text);
        let parts = [cause, "the first rows are [", "source and target"];
        lab.fails(&format!("read_{reader}(dir + `f.txt`)"), &parts);
        lab.run(&format!(
            "read_{reader}(dir + `f.txt`, #{{ source: 0, target: 1 }})"
        ));
        assert!(!lab.notes().contains("warning"), "{text}");
    }
    lab.write("f.txt", "a\t0.5\nb\t0.25\n");
    lab.fails("read_sets(dir + `f.txt`)", &["decimal", "set and node"]);
    lab.run("assert_eq(graph(read_table(dir + `f.txt`)).num_links, 2)");
    assert_has(&lab.notes(), &["warning: ", "decimal"]);
}

#[test]
fn odd_but_true_lists_of_links_are_read_without_a_warning() {
    let mut lab = Lab::new();
    for text in [
        "bait p1 0.9\nbait p2 0.8\nbait p3 0.7\n",
        "bait\tP1\tx1\nbait\tP2\tx2\nbait\tP3\tx3\n",
        "1 2 1\n2 3 1\n3 4 2\n",
        "0 1 5\n0 2 1\n0 3 2\n",
        "250.01,401.9\n401.9,428.1\n428.1,250.01\n",
        "u1 i1 5 881\nu1 i2 3 882\nu2 i1 4 883\n",
        "sp|P1|A\tsp|P2|B\nsp|P2|B\tsp|P3|C\nsp|P3|C\tsp|P4|D\n",
        "Curie, Marie\tCurie, Pierre\nCurie, Marie\tLangevin, Paul\nBohr, Niels\tDirac, Paul\n",
        "tf1\tg1\tup\ntf1\tg2\tdown\ntf2\tg1\tup\n",
        "9606.ENSP1 9606.ENSP2\n9606.ENSP2 9606.ENSP3\n9606.ENSP3 9606.ENSP4\n",
        "source,target\n0.1,0.2\n0.3,0.4\n0.5,0.6\n",
    ] {
        lab.write("f.txt", text);
        assert_eq!(
            lab.get::<i64>("read_graph(dir + `f.txt`).num_links"),
            3,
            "{text}"
        );
        let notes = lab.notes();
        assert!(!notes.contains("warning"), "{notes}");
    }
}

#[test]
fn lines_that_do_not_look_like_hyperedges_are_refused_unless_the_format_is_given() {
    let mut lab = Lab::new();
    for (text, cause) in [
        ("a\tb\t0.9\nb\tc\t1\nc\td\t0.5\n", "looks like a weight"),
        ("1 0 0\n1 1 0\n0 1 1\n", "zeros and ones"),
        ("1\n2\n3\n", "only one node"),
        (
            "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
            "matrixmarket",
        ),
        ("*Vertices 2\n*Edges\n1 2\n", "pajek"),
        ("a b {'weight': 1}\n", "networkx"),
        ("<html><body>Not found</body></html>\n", "web page"),
    ] {
        lab.write("h.txt", text);
        lab.fails("read_hypergraph(dir + `h.txt`)", &[cause]);
        lab.run("assert(read_hypergraph(dir + `h.txt`, #{ format: `lines` }).num_edges > 0)");
    }
    lab.write("h.txt", "a 0\nb 0\nb 1\n");
    lab.run("read_hypergraph(dir + `h.txt`)");
    assert_has(&lab.notes(), &["warning: ", "format: \"incidences\""]);
}

#[test]
fn other_known_formats_are_refused_by_name_with_a_way_forward() {
    let mut lab = Lab::new();
    for (text, name) in [
        (
            "<?xml version=\"1.0\"?>\n<gexf version=\"1.3\">\n</gexf>\n",
            "GEXF",
        ),
        (
            "<entrySet xmlns=\"net:sf:psidev:mi\">\n</entrySet>\n",
            "PSI-MI XML",
        ),
        (
            "<?xml version=\"1.0\"?>\n<orthoXML>\n</orthoXML>\n",
            "OrthoXML",
        ),
        ("<a>\n<b c=\"d\"/>\n</a>\n", "XML"),
        ("# made today\nLEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2\n", "DL"),
        ("# a\nb\nc\n# b\nc\n", "LGL"),
        (
            "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \na b c\nb c\nc\n",
            "adjacency list",
        ),
        ("digraph G {\na -> b;\n}\n", "DOT"),
        ("c remark\np edge 2 1\ne 1 2\n", "DIMACS"),
        (">P1 first protein\nMKVLAAGIVGLL\n", "FASTA"),
        (
            "version https://git-lfs.github.com/spec/v1\nsize 9\n",
            "Git LFS",
        ),
        ("format-version: 1.2\n[Term]\nid: GO:1\n", "ontology"),
    ] {
        lab.write("f.txt", text);
        assert!(
            lab.fails("read_graph(dir + `f.txt`)", &[name])
                .hint()
                .is_some()
        );
    }
}

#[test]
fn a_title_or_a_stray_tab_does_not_hide_a_header() {
    let mut lab = Lab::new();
    let ncbi = "#tax_id\tGeneID\trelationship\tOther_tax_id\tOther_GeneID\n\
        9606\t71\tOrtholog\t10090\t81\n9606\t72\tOrtholog\t10090\t82\n";
    for text in [
        format!("Table S2\t\t\t\t\n\t\t\t\t\n{ncbi}"),
        format!("Orthologs\n{ncbi}"),
        ncbi.replace('\n', "\t\n"),
    ] {
        lab.write("f.tsv", text);
        lab.run(
            "let map = read_map(dir + `f.tsv`);
            assert_eq([map[0].to_array(), map[1].to_array()], [[`71`, `72`], [`81`, `82`]]);",
        );
    }
    for top in ["sep=,\n", "Table S3,\n,\n"] {
        lab.write(
            "h.csv",
            format!("{top}node,edge\na,e1\nb,e1\nc,e1\nc,e2\nd,e2\n"),
        );
        lab.run("assert_eq(read_hypergraph(dir + `h.csv`).edges[`nodes`], [[`a`, `b`, `c`], [`c`, `d`]])");
    }
    lab.write("m.csv", ",A,B,C,\nA,0,0.5,0,\nB,0.5,0,0.25,\nC,0,0.25,0,\n");
    lab.run("assert_eq(read_graph(dir + `m.csv`).links[`weight`], [0.5, 0.25])");
    lab.write("q.csv", "a,b,\"x,y;z\"\nb,c,x;y\nc,d,x;z\n");
    lab.run("assert_eq(read_graph(dir + `q.csv`).nodes[`node`], [`a`, `b`, `c`, `d`])");
}

#[test]
fn an_empty_file_a_lone_taxon_and_an_unknown_direction_get_a_warning() {
    for (reader, text, words) in [
        ("graph", "", "holds no links"),
        ("hypergraph", "\n", "holds no hyperedges"),
        (
            "map",
            "9606,71,10090,81\n9606,72,10090,82\n9606,73,10090,83\n",
            "nearly the same",
        ),
        (
            "graph",
            "Source,Target,Type\na,b,Directed\nb,c,Directd\nc,d,Directed\n",
            "line 3: the type",
        ),
    ] {
        let mut lab = Lab::new();
        lab.write("f.csv", text);
        lab.run(&format!("read_{reader}(dir + `f.csv`)"));
        assert_has(&lab.notes(), &["warning: ", words]);
    }
}
