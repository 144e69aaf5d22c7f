//! The numbers of hyperedges that other tools and brute force give.

use super::rows::PRELUDE;
use crate::support::{Lab, ROOT, assert_has, shared};

#[test]
#[ignore = "needs ../shared"]
fn counts() {
    let mut lab = Lab::new();
    lab.run(PRELUDE);
    lab.run(
        r#"let kinome = combine(["Pu", "Gu", "Sd"].map(|f| read_graph(`${data}kinome/${f}.txt`, #{ name: f[0], directed: f[1] == 'd' })));
        let codes = ["PPP", "GGP", "SSP", "PSS", "SSS", "PPG", "P0PP0P", "GGGGGG"];
        assert_eq(codes.map(|code| motifs(kinome, code).num_edges), [531, 418, 48, 77, 78, 226, 4836, 10452]);
        assert_eq(motifs(three_layers(data), "XXXZ000Z0Y00ZYY").num_edges, 4759);

        let graphs = ["graphs/facebook_combined.txt", "graphs/CA-HepTh.txt", "yeast-human/Xu.txt"].map(|file| read_graph(data + file));
        assert_eq(graphs.map(|g| cliques(g, 3).num_edges), [1612010, 28339, 118791]);
        assert_eq(graphs.map(|g| patterns(g, "a -- b -- c -- a").num_edges), [1612010, 28339, 118791]);
        let human = read_graph(data + "yeast-human/Yu.txt");
        assert_eq([graphs[2].num_links, graphs[2].num_nodes, human.num_links, human.num_nodes], [36391, 4847, 40630, 9602]);

        let intact = ["human", "bakers"].map(|name| read_graph(`${data}intact/${name}.s.tsv`));
        assert_eq(interologs(intact[0], intact[1], read_map(data + "intact/human-bakers.tsv")).num_edges, 130028);

        for known in [["mac2", 501, 437], ["yeast_chipunion", 11131, 4257]] {
            let edges = paths(data, known[0]).edges;
            assert_eq([edges.height, edges.with_column("last", |row| row.targets[-1]).unique(["sources", "last"]).height], known.extract(1));
        }
        let movies = tuples(read_table(data + "movielens/tags.csv"), ["userId", "movieId", "tag"]);
        let music = lastfm(data);
        assert_eq([music.num_edges, music.num_nodes, movies.num_edges, movies.num_nodes], [186478, 24164, 3683, 3219]);

        let aucs = multislice(read_graph(data + "aucs/CS-Aarhus_multiplex.edges", #{ layer: 0 }));
        assert_eq(aucs.num_edges, 620);
        assert_close(aucs.cluster().clusters.row(0).score, 10.090909, 1e-6);
        assert_close(aucs.cluster(#{ method: "exact" }).clusters.row(0).score, 10.107143, 1e-6);"#,
    );
}

#[test]
#[ignore = "needs ../shared"]
fn seventy_motif_codes_are_pooled_clustered_and_mapped_back() {
    let mut lab = Lab::new();
    let [network, codes] =
        [("network", "ToyNet_S5"), ("motif_file", "subgraphs")].map(|(key, name)| {
            format!(
                "{key}={}",
                shared(&format!("subatomic/Hsapiens_{name}.csv")).display()
            )
        });
    let (out, _) = lab.hcscript(
        &[
            "run",
            &format!("{ROOT}/scripts/motifs.rhai"),
            "--set",
            &network,
            "--set",
            &codes,
            "--set",
            "directed=R,M",
        ],
        0,
    );
    let total: i64 = lab.get(
        r#"let g = read_graph(data + "subatomic/Hsapiens_ToyNet_S5.csv", #{ layer: 2, directed: ["R", "M"] });
        let codes = read_table(data + "subatomic/Hsapiens_subgraphs.csv", #{ header: false })[0].to_array();
        let links = read_table(dir + "motifs-results/links.csv");
        assert_eq([codes.len(), links["layer"].n_unique()], [70, 5]);
        assert_eq(links.join(g.links, ["source", "target", "layer"], #{ how: "anti" }).height, 0);
        let total = codes.reduce(|sum, code| sum + motifs(g, code).num_edges, 0);
        assert_eq(links["count"].sum(), 3 * total);
        total"#,
    );
    assert_has(&out, &[&format!("with {total} of {total} hyperedges")]);
}
