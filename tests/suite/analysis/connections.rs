//! `connections`, against counting for every pair.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use hcscript::{ClusterOptions, Table};

use crate::random::{self, WEIGHTS, cluster};
use crate::support::{Lab, assert_close, floats, sets, texts};

type Names = BTreeSet<String>;

/// The links, the expected links and the z-score from one group to another, if they are linked.
fn count(arcs: &[[String; 2]], from: &Names, to: &Names) -> Option<[f64; 3]> {
    let leaves = |arc: &&[String; 2]| from.contains(&arc[0]) && !to.contains(&arc[0]);
    let enters = |arc: &&[String; 2]| to.contains(&arc[1]) && !from.contains(&arc[1]);
    let links = arcs.iter().filter(leaves).filter(enters).count() as f64;
    let all = arcs.len() as f64;
    let drawn = arcs.iter().filter(leaves).count() as f64;
    let share = arcs.iter().filter(enters).count() as f64 / all;
    let variance = drawn * share * (1.0 - share) * (all - drawn) / (all - 1.0);
    let z_score = (links - drawn * share) / variance.sqrt();
    (links > 0.0).then_some([links, drawn * share, z_score])
}

#[test]
fn every_linked_pair_has_its_row() {
    let mut lab = Lab::new();
    for seed in 0..6 {
        let mut random = Rng::with_seed(seed);
        let edges = random::edges(&mut random, 40, 40, 3, false, WEIGHTS[3]);
        let found = cluster(&edges, &ClusterOptions::default());
        let clusters = sets(&found.nodes().unwrap(), "cluster", "node");
        let mut names = texts(&found.hypergraph().nodes().unwrap(), "node");
        names.push("outsider".to_owned());
        let mut name = || names[random.usize(..names.len())].clone();
        let links: Vec<[String; 2]> = (0..120).map(|_| [name(), name()]).collect();
        let is_directed = seed % 2 == 0;
        lab.session.set("found", found);
        let links: Table = lab.get(&format!(
            "let g = graph({links:?}, #{{ directed: {is_directed} }}); g.links"
        ));
        let ends = texts(&links, "source")
            .into_iter()
            .zip(texts(&links, "target"));
        let mut arcs: Vec<[String; 2]> = ends.map(Into::into).collect();
        if !is_directed {
            arcs.extend(arcs.clone().into_iter().map(|[a, b]| [b, a]));
        }

        let mut wanted = BTreeMap::new();
        let number = |id: &str| id.parse::<usize>().unwrap();
        for (id, members) in &clusters {
            for (other, from) in &clusters {
                if is_directed || number(other) < number(id) {
                    let key = [id.clone(), other.clone(), String::new()];
                    wanted.extend(count(&arcs, from, members).map(|row| (key, row)));
                }
            }
            for name in &names {
                let key = [id.clone(), String::new(), name.clone()];
                let from = Names::from([name.clone()]);
                wanted.extend(count(&arcs, &from, members).map(|row| (key, row)));
            }
        }
        let got: Table = lab.get("found.connections(g)");
        assert_eq!(got.height(), wanted.len());
        let keys = ["cluster", "source_cluster", "node"].map(|name| texts(&got, name));
        for (i, name) in ["links", "expected", "z_score"].into_iter().enumerate() {
            for (row, value) in floats(&got, name).into_iter().enumerate() {
                let key = keys.each_ref().map(|column| column[row].clone());
                assert_close(value + 100.0, wanted[&key][i] + 100.0, 1e-12);
            }
        }
    }
}

#[test]
fn the_planted_regulators_come_first_in_their_layer() {
    let mut lab = Lab::new();
    lab.run(
        "let g = graph(planted(`motifs`, 1).network, #{ directed: [`R`] });
        let found = cliques(graph(g.links.filter(|link| link.layer == `P`)), 3).cluster();
        let rows = found.connections(g, #{ min_links: 2 });
        let best = rows.filter(|row| row.layer == `R` && row.cluster == 0).head(2);
        assert_eq([best[`node`].to_array(), best[`links`].to_array()], [[`TF001`, `TF002`], [9, 9]]);
        assert(best.row(0).z_score > 5.0);",
    );
    lab.fails(
        "found.connections(graph([[`x`, `y`]]))",
        &["graph's links name no node"],
    );
}

#[test]
fn in_an_alignment_a_graph_is_known_by_its_name() {
    let mut lab = Lab::new();
    lab.run(
        "let first = graph([[`a`, `b`], [`b`, `c`]], #{ name: `yeast` });
        let second = graph([[`a`, `b`]], #{ name: `human` });
        let found = interologs(first, second, table([[`a`, `a`], [`b`, `b`]])).cluster();
        assert_eq(found.connections(first)[`node`], [`c`]);
        let other = graph([[`a`, `d`]]);
        assert_eq(found.connections(other, #{ kind: `human` })[`node`], [`d`]);",
    );
    lab.fails("found.connections(other)", &["several kinds", "`kind`"]);
}
