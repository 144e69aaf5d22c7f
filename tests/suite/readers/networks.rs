//! Each format of networks, in the layouts that the usual tools write.

use hcscript::{Graph, GraphOptions, Input, Monitor, ReadOptions, Table, read_graph};

use crate::support::{Lab, assert_has, texts};

/// A graph in short: its links such as `a-b` or `a>b`, with any `:weight` and, if there are
/// several, `@layer`; and then its nodes without links.
pub fn sketch(graph: &Graph) -> String {
    let links = graph.links().unwrap();
    let column = |name| texts(&links, name);
    let [sources, targets, layers, directed] =
        ["source", "target", "layer", "directed"].map(column);
    let weights = links
        .columns()
        .contains(&"weight")
        .then(|| column("weight"));
    let has_layers = layers.iter().any(|layer| *layer != layers[0]);
    let mut parts = Vec::new();
    for row in 0..links.height() {
        let arrow = if directed[row] == "true" { ">" } else { "-" };
        let mut part = format!("{}{arrow}{}", sources[row], targets[row]);
        if let Some(weights) = &weights {
            part += &format!(":{}", weights[row].trim_end_matches(".0"));
        }
        if has_layers {
            part += &format!("@{}", layers[row]);
        }
        parts.push(part);
    }
    let nodes = texts(&graph.nodes().unwrap(), "node").into_iter();
    parts.extend(nodes.filter(|node| !sources.contains(node) && !targets.contains(node)));
    parts.join(" ")
}

/// A file's name, its text, and the sketch of its graph.
pub const SAMPLES: &[[&str; 3]] = &[
    [
        "networkx.graphml",
        r#"<?xml version='1.0' encoding='utf-8'?>
        <graphml><key id="d0" for="edge" attr.name="weight"><default>2</default></key>
        <key id="d1" for="node" attr.name="label"/><graph edgedefault="directed">
        <node id="a&amp;b"><data key="d1">x</data></node><node id="c"/><node id="lone"/>
        <edge source="c" target="a&amp;b"><data key="d0">0.5</data></edge>
        <edge source="a&amp;b" target="c"/></graph></graphml>"#,
        "a&b>c:2 c>a&b:0.5 lone",
    ],
    [
        "igraph.xml",
        r#"<graphml><key id="v_name" for="node" attr.name="name"/><graph edgedefault="undirected">
        <node id="n0"><data key="v_name">Ren&#233;e</data></node>
        <node id="n1"><data key="v_name"><![CDATA[<b>]]></data></node>
        <edge source="n0" target="n1"/></graph></graphml>"#,
        "<b>-Renée",
    ],
    [
        "yed.graphml",
        r#"<graphml xmlns:y="y"><key for="node" id="d6"/><graph edgedefault="directed">
        <node id="n0"><data key="d6"><y:ShapeNode><y:NodeLabel>a<y:LabelModel><y:Smart/>
        </y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>
        <node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel>b</y:NodeLabel></y:ShapeNode></data>
        </node><edge source="n1" target="n0"/></graph></graphml>"#,
        "b>a",
    ],
    [
        "a.gml",
        "Creator \"x\"\n# remark\ngraph\n[\n directed 1 node [ id 7 label \"a &quot;b\" graphics [ x 1 ] ]\n\
         node [ id 8 label \"c ]\" ] node [ id 9 ]\n edge [ source 8 target 7 weight 1.5 ] ]\n",
        "c ]>a \"b:1.5 9",
    ],
    [
        "a.net",
        "% remark\n*Network x\n*Vertices 4\n 1 \"New York\" 0.1 0.2\n 2 b\n 3 c\n\
         *Arcs\n2 1 0.5 c Blue\n*Edgeslist\n1 2 3\n",
        "b>New York:0.5@directed New York-b:1@undirected New York-c:1@undirected 4",
    ],
    [
        "relations.net",
        "*Vertices 2\n*Arcs :1 \"advice\"\n1 2\n*Arcs :2 \"trust\"\n2 1\n",
        "1>2@advice 2>1@trust",
    ],
    [
        "matrix.paj",
        "*Vertices 3 1\n*Matrix\n1 2\n*Partition p\n*Vertices 3\n1\n",
        "1-2:1 1-3:2",
    ],
    [
        "a.cx",
        r#"[{"numberVerification":[]},{"nodes":[{"@id":1,"n":"a"},{"@id":2,"n":"b"}]},
        {"edges":[{"@id":5,"s":1,"t":2,"i":"binds"},{"@id":6,"s":2,"t":3,"i":"cuts"}]},
        {"nodes":[{"@id":3,"r":"c"}]},{"edgeAttributes":[{"po":5,"n":"weight","v":"0.5"}]}]"#,
        "a-b:0.5@binds b-c:1@cuts",
    ],
    [
        "a.cx2",
        r#"[{"CXVersion":"2.0"},{"attributeDeclarations":[{"nodes":{"name":{"a":"n","d":"string"}},
        "edges":{"weight":{"a":"w","v":3}}}]},{"nodes":[{"id":0,"v":{"n":"a"}},{"id":1,"v":{"n":"b"}},
        {"id":2,"v":{"n":"c"}}]},{"edges":[{"id":0,"s":0,"t":1,"v":{"w":2}},{"id":1,"s":1,"t":2}]},
        {"status":[{"success":true}]}]"#,
        "a-b:2 b-c:3",
    ],
    [
        "networkx.json",
        r#"{"directed":true,"nodes":[{"id":1},{"id":"b"},{"id":3}],"links":[{"source":"b","target":1}]}"#,
        "b>1 3",
    ],
    [
        "d3.json",
        r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0,"value":4}]}"#,
        "a-b",
    ],
    [
        "a.cyjs",
        r#"{"data":{},"elements":{"nodes":[{"data":{"id":"71","name":"a"}},{"data":{"id":"72",
        "name":"b"}}],"edges":[{"data":{"source":"71","target":"72"}}]}}"#,
        "a-b",
    ],
    [
        "a.edgelist",
        "IMP2' b {'note': 'x, y: z', 'weight': np.float64(0.5)}\nb (0, 1) {}\n",
        "(0, 1)-b:1 IMP2'-b:0.5",
    ],
    [
        "comma.csv",
        "a b,c,{'weight': 2, 'kind': 'pp'}\n",
        "a b-c:2",
    ],
    [
        "cytoscape.csv",
        "SUID,interaction,name,weight\n70,pp,l(2) (x) (pp) b,2\n71,pd,b (pd) c,3\n",
        "b-c:3@pd b-l(2) (x):2@pp",
    ],
    [
        "gephi.csv",
        "Source,Target,Type,Id,Weight\nb,a,Directed,0,2.0\n",
        "b>a:2",
    ],
    [
        "hippie.txt",
        "A_HUMAN\t1\tB_HUMAN\t2\t0.9\tpmids:1\n\t3\tA_HUMAN\t1\t0.6\texperiments:x;pmids:2\n",
        "3-A_HUMAN A_HUMAN-B_HUMAN",
    ],
    [
        "a.mtx",
        "%%MatrixMarket matrix coordinate real general\n%\n3 3 2\n1 2 .5\n2 1 2\n",
        "1>2:0.5 2>1:2 3",
    ],
    [
        "b.mtx",
        "%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
        "1-2",
    ],
    [
        "c.mtx",
        "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n",
        "1-2:2 2-3:3",
    ],
    [
        "pandas.csv",
        ",a,b,c\na,1,0.5,0\nb,0.5,1,0\nc,0,0,1\n",
        "a-b:0.5 c",
    ],
    [
        "numbered.csv",
        ",0,1,2\n0,0,1,0\n1,0,0,1\n2,1,0,0\n",
        "0>1 2>0 1>2",
    ],
    [
        "r.txt",
        "\"X1a\" \"b.c\"\n\"1a\" 0 2\n\"b-c\" 2 0\n",
        "1a-b-c:2",
    ],
    [
        "triangle.tsv",
        "gene\tb\ta\tc\na\t2\t\t3\nb\t\t\t4\nc\t\t\t\n",
        "a-b:2 a-c:3 b-c:4",
    ],
    [
        "a.edges",
        "1 3 4 1\n1 4 5 2\n2 3 4 1\n2 5 6 1\n",
        "3-4:1@1 3-4:1@2 4-5:2@1 5-6:1@2",
    ],
    [
        "timed.edges",
        "1 2 1 900\n2 3 1 901\n3 1 1 902\n",
        "1-2 1-3 2-3",
    ],
    [
        "a.mpx",
        "#TYPE\nmultiplex\n-- remark\n#LAYERS\nmail,DIRECTED\ntea,UNDIRECTED\n#EDGE ATTRIBUTES\n\
         mail,weight,NUMERIC\n#ACTORS\nz,x\n#EDGES\nb,a,mail,3\na,b,tea\n",
        "b>a:3@mail a-b:1@tea z",
    ],
    [
        "b.mpx",
        "#TYPE multilayer\n#EDGES\na,x,b,x\na,x,c,y\n",
        "a-b@x a-c@x-y",
    ],
    [
        "floats.csv",
        "source,target\n1,2.0\n2,3.0\n3,1.0\n",
        "1-2 1-3 2-3",
    ],
];

#[test]
fn every_format_of_networks_is_read_with_no_options_and_no_warning() {
    for [name, text, wanted] in SAMPLES {
        let monitor = Monitor::default();
        let input = Input::from_reader(name, text.as_bytes());
        let graph = read_graph(
            input,
            &ReadOptions::default(),
            &GraphOptions::default(),
            &monitor,
        );
        assert_eq!(sketch(&graph.unwrap()), *wanted, "{name}");
        assert_eq!(monitor.warnings(), [""; 0], "{name}");
        assert!(monitor.take_notes().len() <= 1, "{name}");
    }
}

#[test]
fn our_graphml_comes_back_whole() {
    let mut lab = Lab::new();
    for options in ["", ", kind: [`user`, `a:b`]"] {
        lab.run(&format!(
            "let rows = [[1, 2, `x <&>`, 0.1], [2, 1, `y`, 1e-9], [`node:3`, 2, `y`, 3], [7, 7, `y`, 1]];
            let g = graph(rows, #{{ layer: 2, weight: 3, directed: [`y`]{options} }});
            g.write(dir + `g.graphml.gz`);
            let back = read_graph(dir + `g.graphml.gz`);"
        ));
        for part in ["links", "nodes", "layers"] {
            let wanted: Table = lab.get(&format!("g.{part}"));
            assert_eq!(lab.get::<Table>(&format!("back.{part}")), wanted);
        }
    }
}

#[test]
fn a_damaged_network_is_refused_with_its_cause() {
    let entity = r#"<!DOCTYPE g [<!ENTITY e SYSTEM "secret.txt">]><graphml><graph>
        <node id="1"><data key="name">&e;</data></node></graph></graphml>"#;
    let mut lab = Lab::new();
    for (text, parts) in [
        (entity, &["line 2", "\"e\" is not expanded"][..]),
        (
            "<graphml>\n<graph><node id=\"a\"/>",
            &["line 2", "cut short"],
        ),
        (
            "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]",
            &["line 2", "\"2\"", "not listed"],
        ),
        ("*Vertices 2\n*Edges\n1 3\n", &["line 3", "from 1 to 2"]),
        ("*Vertices 99999999999\n", &["declares"]),
        (
            "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n",
            &["cut short"],
        ),
        (
            r#"{"nodes":[{"id":"a"}],"links":[{"source":"a"}]}"#,
            &["no \"target\""],
        ),
        (
            r#"[{"CXVersion":"2.0"},{"status":[{"success":false}]}]"#,
            &["not written in full"],
        ),
    ] {
        lab.write("network.txt", text);
        lab.fails("read_graph(dir + `network.txt`)", parts);
    }
}

#[test]
fn a_matrix_without_labels_needs_its_format() {
    let mut lab = Lab::new();
    lab.write("m.txt", "0 1 0\n1 0 2\n0 2 0\n");
    lab.fails(
        "read_graph(dir + `m.txt`)",
        &["matrix", "[0, 1, 0]", "format: \"matrix\""],
    );
    let read =
        |options: &str| format!("read_graph(dir + `m.txt`, #{{ format: `matrix`{options} }})");
    assert_eq!(sketch(&lab.get(&read(""))), "0-1:1 1-2:2");
    assert_eq!(
        sketch(&lab.get(&read(", directed: true"))),
        "0>1:1 1>0:1 1>2:2 2>1:2"
    );
    lab.write("m.txt", "gene,x,y\na,1,0\nb,1,1\nc,0,1\n");
    assert_eq!(sketch(&lab.get(&read(""))), "a-x b-x b-y c-y");
}

fn mitab_row(ends: &str, alternatives: &str, more: &str) -> String {
    format!(
        "{ends}\t{alternatives}\t-\t-\tpsi-mi:\"MI:0018\"(x)\t-\t-\ttaxid:1\t-\t-\t-\t-\t-{more}\n"
    )
}

#[test]
fn mitab_has_quotes_ids_of_several_databases_and_complexes() {
    let mut lab = Lab::new();
    let genes =
        "db:\"x \\\" y|z\"(synonym)|db:\"l(2)gl\"(\"gene name\")\tentrez gene/locuslink:ABC1";
    let rows = [
        mitab_row("\"my:db\":\"Q1\"\tdb:\"a\\\"b\"", genes, ""),
        mitab_row("biogrid:11\tentrez gene/locuslink:11", "-\t-", ""),
    ];
    lab.write("a.mitab", rows.concat());
    let table: Table = lab.get("read_table(dir + `a.mitab`)");
    assert_eq!(texts(&table, "source"), ["Q1", "biogrid:11"]);
    assert_eq!(
        texts(&table, "target"),
        ["a\"b", "entrez gene/locuslink:11"]
    );
    assert_eq!(texts(&table, "gene_a"), ["l(2)gl", ""]);
    assert_eq!(texts(&table, "gene_b"), ["ABC1", ""]);

    let tail = |negative| format!("{}\t{negative}{}", "\t-".repeat(20), "\t-".repeat(7));
    let rows = [
        mitab_row("db:P1\tdb:P2", "-\t-", &tail("true")),
        mitab_row("complex:abc\tdb:P3", "-\t-", &tail("false")),
    ];
    lab.write("a.mitab", rows.concat());
    assert_eq!(sketch(&lab.get("read_graph(dir + `a.mitab`)")), "P3-abc");
    assert_has(
        &lab.notes(),
        &[
            "warning: ",
            "\"abc\" is no protein",
            "1 row marked as negative",
        ],
    );
}

#[test]
fn biogrid_needs_no_header_and_tells_of_genetic_rows() {
    let row = |symbol: &str, system: &str| {
        let rest = "\t-".repeat(11);
        format!("1\t2\t3\t40\t50\t-\t-\t{symbol}\tB\t-\t-\tx\t{system}{rest}\n")
    };
    let mut lab = Lab::new();
    lab.write(
        "b.txt",
        [
            row("A", "physical"),
            row("-", "physical"),
            row("C", "genetic"),
        ]
        .concat(),
    );
    assert_eq!(
        sketch(&lab.get("read_graph(dir + `b.txt`)")),
        "A-B B-C B-biogrid:40"
    );
    assert_has(
        &lab.notes(),
        &[
            "warning: ",
            "1 of 3 rows is genetic",
            "interactions: \"physical\"",
        ],
    );
    let physical = lab.get("read_graph(dir + `b.txt`, #{ interactions: `physical` })");
    assert_eq!(sketch(&physical), "A-B B-biogrid:40");
    lab.run("read_graph(dir + `b.txt`, #{ interactions: `all` })");
    assert!(!lab.notes().contains("warning"));
}
