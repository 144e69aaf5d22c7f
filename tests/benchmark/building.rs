//! Builders and readers.

use crate::measure::Bench;
use crate::peers;
use crate::report::{Target, figure, grouped, header, row};

/// The interologs of IntAct's human and yeast networks.
pub const INTACT: &str = "interologs(read_graph(data + `intact/human.s.tsv`),
    read_graph(data + `intact/bakers.s.tsv`), read_map(data + `intact/human-bakers.tsv`))";

pub fn builders(bench: &Bench) {
    header(&["Builder", "Hyperedges", "Seconds", "MB"]);
    let time = |name: &str, setup: &str, timed: &str| {
        let figures = bench.time(setup, timed, 0);
        let megabytes = format!("{:.0}", figures.megabytes);
        row(&[
            name,
            &grouped(figures.count),
            &figure(figures.seconds),
            &megabytes,
        ]);
        figures.seconds
    };
    // A negative count fails the run.
    let refused = |call: &str| format!("let n = -1; try {{ {call}; }} catch {{ n = 0; }} n");
    let facebook = "let g = read_graph(data + `graphs/facebook_combined.txt`);";

    let triangles = time("facebook triangles", facebook, "cliques(g, 3)");
    let motif = time(
        "6-node motif",
        "let g = three_layers(data);",
        "motifs(g, `XXXZ000Z0Y00ZYY`)",
    );
    time(
        "IntAct interologs",
        "let a = read_graph(data + `intact/human.s.tsv`);
        let b = read_graph(data + `intact/bakers.s.tsv`);
        let map = read_map(data + `intact/human-bakers.tsv`);",
        "interologs(a, b, map)",
    );
    time(
        "paths in yeast_chipunion",
        "let g = read_graph(data + `regulation/yeast_chipunion.txt`, #{ directed: true });
        let pairs = read_table(data + `regulation/hu.txt`);",
        "shortest_paths(g, pairs)",
    );
    time(
        "tuples of synthetic triples",
        "let t = read_table(folksonomy);",
        "tuples(t, [0, 1, 2])",
    );
    time(
        "refusing 2^80 paths",
        "let rungs = [];
        for i in 0..81 {
            for a in [`a${i}`, `b${i}`] { rungs += [[a, `a${i + 1}`], [a, `b${i + 1}`]]; }
        }",
        &refused("shortest_paths(graph(rungs), [[`a0`, `a81`]])"),
    );
    time(
        "refusing the 8-cliques of facebook",
        facebook,
        &refused("cliques(g, 8)"),
    );

    let compare = |name: &str, peer: &str, theirs: Option<f64>, ours: f64, least: f64| {
        if let Some(theirs) = theirs {
            let ratio = theirs / ours;
            let verdict = Target::AtLeast(least).judge(ratio);
            row(&[
                name,
                peer,
                &figure(theirs),
                &figure(ours),
                &figure(ratio),
                &verdict,
            ]);
        }
    };
    header(&["Builder", "Peer", "Peer s", "hcscript s", "Ratio", "Target"]);
    compare(
        "facebook triangles",
        "igraph",
        peers::igraph(bench),
        triangles,
        5.0,
    );
    compare(
        "6-node motif",
        "ISMAGS, search only",
        peers::ismags(bench),
        motif,
        10.0,
    );
}

pub fn readers(bench: &Bench) {
    header(&["Reader", "Synthetic triples", "Seconds", "MB"]);
    for rows in [467_000, 4_670_000] {
        let setup = format!("let file = {:?};", bench.folksonomy(rows));
        for (name, timed) in [
            ("`read_hypergraph`", "read_hypergraph(file)"),
            ("`read_table`", "read_table(file).height"),
            (
                "`read_table`, then `tuples`",
                "tuples(read_table(file), [0, 1, 2])",
            ),
        ] {
            let figures = bench.time(&setup, timed, 0);
            let megabytes = format!("{:.0}", figures.megabytes);
            row(&[
                name,
                &grouped(figures.count),
                &figure(figures.seconds),
                &megabytes,
            ]);
        }
    }
}
