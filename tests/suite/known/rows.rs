//! The hypergraphs with known clusterings, as scripts. The benchmark times the same ones.

/// What the scripts below may use, given `data`, and `folksonomy` for the synthetic triples' file.
pub const PRELUDE: &str = r#"
    fn yeast_human(data) {
        let read = |name, file| read_graph(`${data}yeast-human/${file}`, #{ name: name });
        interologs(read.call("y", "Xu.txt"), read.call("h", "Yu.txt"), read_map(data + "yeast-human/Z_ortho_yeast_human.txt"))
    }
    fn paths(data, file) {
        shortest_paths(read_graph(`${data}regulation/${file}.txt`, #{ directed: true }), read_table(data + "regulation/hu.txt"))
    }
    fn listed(data, name) { read_hypergraph(`${data}hypergraphs/hyperedges-${name}.txt`) }
    fn lastfm(data) { tuples(concat(["", "_2"].map(|part| read_table(`${data}lastfm/user_taggedartists${part}.dat`))), [0, 1, 2]) }
    fn three_layers(data) {
        // 479 names occur in both species, and kinds keep them apart.
        let read = |name, file, kind| read_graph(`${data}yeast-human/${file}`, #{ name: name, kind: kind, directed: name == "Z" });
        combine([read.call("X", "Xu.txt", "y"), read.call("Y", "Yu.txt", "h"), read.call("Z", "Z_ortho_yeast_human.txt", ["y", "h"])])
    }
"#;

/// Each hypergraph's name and script.
pub const ROWS: [(&str, &str); 14] = [
    ("yeast-human interologs", "yeast_human(data)"),
    ("paths in mac2", "paths(data, `mac2`)"),
    ("paths in yeast_chipunion", "paths(data, `yeast_chipunion`)"),
    ("senate-committees", "listed(data, `senate-committees`)"),
    (
        "contact-high-school",
        "listed(data, `contact-high-school-classes`)",
    ),
    (
        "movielens",
        "tuples(read_table(data + `movielens/tags.csv`), [0, 1, 2])",
    ),
    (
        "HepTh links",
        "hypergraph(read_graph(data + `graphs/CA-HepTh.txt`))",
    ),
    (
        "HepTh triangles",
        "cliques(read_graph(data + `graphs/CA-HepTh.txt`), 3)",
    ),
    (
        "yeast triangles",
        "cliques(read_graph(data + `yeast-human/Xu.txt`), 3)",
    ),
    ("lastfm", "lastfm(data)"),
    ("walmart-trips", "listed(data, `walmart-trips`)"),
    ("mathoverflow", "listed(data, `mathoverflow-answers`)"),
    (
        "folksonomy 467,000",
        "tuples(read_table(folksonomy), [0, 1, 2])",
    ),
    (
        "facebook triangles",
        "cliques(read_graph(data + `graphs/facebook_combined.txt`), 3)",
    ),
];

/// The score averaged over hyperedges, given the table `clusters`.
pub const MEAN: &str = "(clusters[`score`] * clusters[`edges`]).sum() / clusters[`edges`].sum()";
