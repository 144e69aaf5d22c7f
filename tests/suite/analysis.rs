//! Overlap, enrichment and shards.

mod connections;
mod ontology;

use fastrand::Rng;
use hcscript::*;

use crate::random::{self, WEIGHTS, build, cluster};
use crate::support::{Lab, assert_close, assert_has, floats, sets};

#[test]
fn overlap_matches_all_pairs() {
    for seed in 0..20 {
        let found = cluster(
            &random::edges(
                &mut Rng::with_seed(seed),
                90,
                90,
                3,
                seed % 2 == 0,
                WEIGHTS[3],
            ),
            &ClusterOptions::default(),
        );
        let nodes = sets(&found.nodes().unwrap(), "cluster", "node");
        let (min, top) = [
            (0.0, found.num_clusters()),
            (0.4, 6.min(found.num_clusters())),
        ][seed as usize / 2 % 2];
        let row = |(a, b): (usize, usize)| {
            let [first, second] = [a, b].map(|id| &nodes[&id.to_string()]);
            let shared = first.intersection(second).count() as f64;
            [
                a as f64,
                b as f64,
                shared,
                shared / first.len().min(second.len()) as f64,
            ]
        };
        let pairs = (0..top).flat_map(|a| (a + 1..top).map(move |b| (a, b)));
        let wanted: Vec<[f64; 4]> = pairs
            .map(row)
            .filter(|row| row[2] > 0.0 && row[3] >= min)
            .collect();
        let table = found
            .overlap(
                &OverlapOptions::default().min(min).top(Some(top)),
                &Monitor::default(),
            )
            .unwrap();
        for (i, name) in ["a", "b", "shared", "overlap"].into_iter().enumerate() {
            assert_eq!(
                floats(&table, name),
                wanted.iter().map(|row| row[i]).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn overlap_is_per_kind() {
    Lab::new().run(
        r#"let t = table([[1, 1], [1, 1], [1, 1], [1, 2]], ["user", "tag"]);
        let overlap = tuples(t, ["user", "tag"]).cluster().overlap();
        assert_eq([overlap.height, overlap.row(0).kind, overlap.row(0).shared, overlap.row(0).overlap], [1, "user", 1, 1.0]);"#,
    );
}

#[test]
fn tail_probabilities_match_scipy() {
    // scipy.stats.hypergeom.sf(hits - 1, total, marked, drawn)
    let cases: [(usize, usize, usize, usize, f64); 8] = [
        (1, 10, 20, 100, 0.9048837275692115),
        (5, 10, 20, 100, 0.025464546427043128),
        (2, 500, 3000, 6000, 1.0),
        (240, 500, 3000, 6000, 0.8366797239618382),
        (30, 40, 100, 6000, 2.8656691642122684e-47),
        (100, 100, 100, 20000, 9.433452522735271e-273),
        (123, 130, 135, 20000, 8.09204922955702e-297),
        (12, 300, 400, 100000, 4.497821935290056e-09),
    ];
    let mut lab = Lab::new();
    for (hits, drawn, marked, total, wanted) in cases {
        lab.run(&format!(
            "fn span(a, b) {{ let all = []; for i in a..b {{ all.push(i); }} all }}
            let set = table(#{{ node: span({drawn} - {hits}, {drawn} - {hits} + {marked}) }}).with_column(`set`, `s`);
            let row = hypergraph([span(0, {drawn})]).cluster().enrich(set, #{{ background: span(0, {total}) }}).row(0);
            assert_eq([row.hits, row.size, row.set_size], [{hits}, {drawn}, {marked}]);"
        ));
        assert_close(lab.get("row.p_value"), wanted, 1e-8);
    }
}

#[test]
fn q_values_count_the_pairs_without_a_hit() {
    let mut lab = Lab::new();
    let table: Table = lab.get(
        r#"let sets = table([["s", 1], ["s", 2], ["s", 3], ["t", 3], ["t", 4], ["t", 5], ["u", "elsewhere"]]);
        hypergraph([[1, 2, 3], [4, 5, 6, 7], [8, 9, 10, 11, 12]]).cluster().enrich(sets)"#,
    );
    // Three clusters and two sets make six tests.
    for (name, wanted) in [
        ("p_value", [1.0 / 220.0, 136.0 / 220.0, 52.0 / 220.0]),
        ("q_value", [6.0 / 220.0, 1.0, 156.0 / 220.0]),
    ] {
        floats(&table, name)
            .into_iter()
            .zip(wanted)
            .for_each(|(got, wanted)| assert_close(got, wanted, 1e-12));
    }
    assert_eq!(table.height(), 3);
    lab.run(r#"hypergraph([["a", "b"]]).cluster().enrich(table([["s", "a"], ["s", "B"]]));"#);
    assert_has(&lab.notes(), &["but for case"]);
}

#[test]
fn merged_shards_are_the_single_run() {
    let mut lab = Lab::new();
    for seed in 0..24 {
        let edges = random::edges(
            &mut Rng::with_seed(seed),
            700,
            160,
            3,
            seed % 2 == 0,
            WEIGHTS[seed as usize / 2 % 4],
        );
        lab.session.set("h", build(&edges));
        lab.session.set("n", [1, 2, 3, 200][seed as usize % 4]);
        let options = [
            "#{}",
            "#{ method: `exact`, min_edges: 2 }",
            "#{ top: 7, partition: `nodes` }",
        ][seed as usize % 3];
        lab.run(&format!(
            "let options = {options}; let shards = []; let whole = h.cluster(options);
            for i in 0..n {{ shards.insert(0, h.shard(i, n).cluster(options)); }}
            let merged = merge_shards(shards, #{{ top: options.top }});
            assert_eq([merged.clusters, merged.nodes, merged.edges, merged.links], [whole.clusters, whole.nodes, whole.edges, whole.links]);"
        ));
    }
    lab.run("let pairs = []; for i in 0..100 { pairs.push([2 * i, 2 * i + 1]); } let h = hypergraph(pairs);");
    lab.run("assert_eq([0, 1, 2].map(|i| h.shard(i, 3).num_edges), [34, 33, 33]); let first = h.shard(0, 2).cluster();");
    lab.fails("merge_shards([first])", &["one is missing"]);
    lab.fails(
        "merge_shards([hypergraph([[1, 2], [2, 3], [4, 5]]).shard(0, 2).cluster()])",
        &["hyperedge 2"],
    );
    lab.fails("merge_shards([first, first])", &["two shards have"]);
    lab.fails("h.shard(2, 2)", &["no shard 2 of 2"]);
}

#[test]
fn a_background_that_names_no_node_is_refused() {
    let call = "hypergraph([[`a`, `b`]]).cluster().enrich(table([[`s`, `a`]]), #{ background: `genes.txt` })";
    Lab::new().fails(
        call,
        &["background names no node", "\"genes.txt\"", "read_table"],
    );
}
