//! Rewiring, shuffling and the significance of clusters.

mod verdicts;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use hcscript::{
    Clustering, ErrorKind, Graph, Hyperedge, Hypergraph, Monitor, SignificanceOptions, Table,
    hypergraph,
};

use crate::random::{self, WEIGHTS};
use crate::support::{Lab, assert_has, floats, lists, sorted, texts};

/// A graph with a directed and an undirected layer, two kinds of node and weights.
fn random_graph(random: &mut Rng, nodes: usize, links: usize) -> String {
    let link = |_| {
        let [a, b] = [(); 2].map(|()| (random.f64().powi(2) * nodes as f64) as usize);
        let [layer, weight] = [random.usize(0..2), random.usize(1..9)];
        format!(
            "[{a}, {b}, `L{layer}`, `k{}`, `k{}`, {weight}]",
            a % 2,
            b % 2
        )
    };
    let rows: Vec<String> = (0..links).map(link).collect();
    format!(
        "graph(table([{}], [`source`, `target`, `layer`, `source_kind`, `target_kind`, `weight`]),
            #{{ layer: `layer`, weight: `weight`, directed: [`L0`] }})",
        rows.join(", ")
    )
}

/// What rewiring must keep: each end of each link, with its layer, its direction and the kind at
/// the other end; and each layer's weights. It also asserts that there is no loop or repeat.
fn invariants(graph: &Graph) -> Vec<String> {
    let links = graph.links().unwrap();
    let [
        sources,
        targets,
        layers,
        source_kinds,
        target_kinds,
        weights,
    ] = [
        "source",
        "target",
        "layer",
        "source_kind",
        "target_kind",
        "weight",
    ]
    .map(|name| texts(&links, name));
    let mut seen = BTreeSet::new();
    let mut kept = Vec::new();
    for (row, layer) in layers.iter().enumerate() {
        let is_directed = layer == "L0";
        let ends = vec![&sources[row], &targets[row]];
        assert_ne!(ends[0], ends[1]);
        assert!(seen.insert((layer, if is_directed { ends } else { sorted(ends) })));
        kept.push(format!(
            "{layer} {} {} {is_directed}",
            sources[row], target_kinds[row]
        ));
        kept.push(format!(
            "{layer} {} {} false",
            targets[row], source_kinds[row]
        ));
        kept.push(format!("{layer} weighs {}", weights[row]));
    }
    sorted(kept)
}

#[test]
fn rewiring_keeps_degrees_by_layer_direction_and_kind() {
    let mut random = Rng::with_seed(2);
    let mut lab = Lab::new();
    let monitor = Monitor::default();
    for seed in 0..30 {
        // The sparse ones keep their links in a hash set, and the dense ones in a matrix.
        let [nodes, links] = [[12, 80], [60, 300], [100_000, 700]][seed as usize % 3];
        let graph: Graph = lab.get(&random_graph(&mut random, nodes, links));
        let [once, again, other] =
            [seed, seed, seed + 1].map(|seed| graph.rewire(seed, &monitor).unwrap());
        assert_eq!(invariants(&once), invariants(&graph));
        let [before, once, again, other] =
            [graph, once, again, other].map(|graph| graph.links().unwrap().frame().clone());
        assert!(once == again && once != before && once != other);
    }
}

#[test]
fn rewiring_reaches_every_graph_with_those_degrees_equally_often() {
    // Six nodes of degree 1 can be paired in 15 ways.
    let graph: Graph = Lab::new().get("graph([[1, 2], [3, 4], [5, 6]])");
    let mut counts = BTreeMap::new();
    for seed in 0..1500 {
        let links = graph
            .rewire(seed, &Monitor::default())
            .unwrap()
            .links()
            .unwrap();
        let ends = [texts(&links, "source"), texts(&links, "target")];
        *counts.entry(ends).or_insert(0) += 1;
    }
    assert_eq!(counts.len(), 15);
    assert!(
        counts.values().all(|count| (65..135).contains(count)),
        "{counts:?}"
    );
}

#[test]
fn a_clique_or_a_star_warns_once_that_it_can_hardly_be_rewired() {
    let mut lab = Lab::new();
    lab.run(
        "let star = []; let clique = [];
        for i in 1..30 { star.push([0, i]); for j in 0..i { clique.push([i, j]); } }",
    );
    for links in ["star", "clique"] {
        lab.run(&format!(
            "let g = graph({links}); assert_eq(g.rewire(1).links, g.links);"
        ));
        assert_has(&lab.notes(), &["warning", "can hardly be rewired"]);
        lab.run("assert_eq(hypergraph(g).modules().significance()[`p_value`], [1.0]);");
        assert_eq!(lab.notes().matches("can hardly be rewired").count(), 1);
        lab.run(&format!("hypergraph({links}).shuffle(1)"));
        assert_has(&lab.notes(), &["warning", "can hardly be shuffled"]);
    }
}

/// What shuffling must keep: each node's degree in each role, and each hyperedge's sizes and weight.
fn shape(h: &Hypergraph) -> Vec<String> {
    let edges = h.edges().unwrap();
    let roles: &[&str] = if h.is_directed() {
        &["sources", "targets"]
    } else {
        &["nodes"]
    };
    let mut kept: Vec<String> = texts(&edges, "weight");
    for role in roles {
        for (edge, side) in lists(&edges, role).into_iter().enumerate() {
            assert_eq!(BTreeSet::from_iter(&side).len(), side.len());
            kept[edge] += &format!(" {}", side.len());
            kept.extend(side.iter().map(|node| format!("{role} {node}")));
        }
    }
    sorted(kept)
}

#[test]
fn shuffling_keeps_degrees_sizes_and_roles_for_any_order_of_the_input() {
    let mut random = Rng::with_seed(4);
    for i in 0..24 {
        let largest = [3, 6, 90][i % 3];
        let mut edges = random::edges(&mut random, 200, 60, largest, i % 2 == 0, WEIGHTS[i % 4]);
        let shuffled = [(); 2].map(|()| {
            random.shuffle(&mut edges);
            random::build(&edges)
                .shuffle(9, &Monitor::default())
                .unwrap()
        });
        assert_eq!(shape(&shuffled[0]), shape(&random::build(&edges)));
        assert!(shuffled[0].edges().unwrap().frame() == shuffled[1].edges().unwrap().frame());
    }
}

#[test]
fn shuffling_keeps_kinds_and_makes_no_repeat() {
    let mut lab = Lab::new();
    lab.run("let tags = planted(`folksonomy`, 1).tags; let h = tuples(tags.unique(), [0, 1, 2]);");
    let [before, after] =
        ["h", "h.shuffle(1)"].map(|h| lists(&lab.get(&format!("{h}.edges")), "nodes"));
    for column in 0..3 {
        let cells = |edges: &[Vec<String>]| sorted(edges.iter().map(|edge| edge[column].clone()));
        assert_eq!(cells(&before), cells(&after));
    }
    let [before, after] = [before, after].map(BTreeSet::from_iter);
    assert_eq!(after.len(), before.len());
    assert!(3 * after.intersection(&before).count() < before.len());
}

#[test]
fn every_builder_is_rebuilt_from_the_seeds_that_the_manual_gives() {
    let mut lab = Lab::new();
    lab.run(
        "let a = geometric_graph(60, 0.2, 1); let b = graph(a.links.head(150), #{ name: `b` });
        let typed = graph(planted(`motifs`, 1).network, #{ layer: 2, directed: [`R`] });
        let same = a.nodes.select([`node`]).with_column(`other`, a.nodes[`node`]);",
    );
    for (graph, call) in [
        ("a", "hypergraph(G).modules(F + #{ p: 3 })"),
        ("a", "cliques(G, 3).cluster(F + #{ method: `exact` })"),
        (
            "a",
            "patterns(G, `x -- y -- z`, #{ induced: true, sources: `y` }).communities(F)",
        ),
        (
            "a",
            "shortest_paths(G, [[1, 2], [3, 4], [5, 9]], #{ max_length: 3 }).cluster(F)",
        ),
        ("typed", "motifs(G, [`RRP`, `RRR`]).cluster(F)"),
        ("typed", "multislice(G).components()"),
    ] {
        let real = call.replace('G', graph).replace('F', "#{ top: 2 }");
        let null = call
            .replace('G', &format!("{graph}.rewire(seed)"))
            .replace('F', "#{}");
        lab.run(&format!(
            "let found = {real}; let nulls = [15, 16, 17].map(|seed| {null});
            assert_eq(found.significance(#{{ rounds: 3, seed: 5 }}), found.significance(nulls));"
        ));
    }
    lab.run(
        "let found = interologs(a, b, same).cluster();
        let nulls = [0, 1].map(|r| interologs(a.rewire(2 * r), b.rewire(2 * r + 1), same).cluster());
        assert_eq(found.significance(#{ rounds: 2, null: `networks` }), found.significance(nulls));
        nulls[0].clusters.write(dir + `null.csv`);
        assert_eq(found.significance([read_table(dir + `null.csv`), nulls[1]]), found.significance(nulls));

        let h = found.subgraph(0); found = h.modules();
        assert_eq(found.significance(#{ rounds: 2 }), found.significance([0, 1].map(|r| h.shuffle(r).modules())));",
    );
}

/// Five cliques of eight nodes, among random links.
fn planted_cliques() -> Hypergraph {
    let mut random = Rng::with_seed(1);
    let noise = (0..600).map(|_| [random.usize(0..300), random.usize(0..300)]);
    let cliques = (0..40).flat_map(|a| (a / 8 * 8..a).map(move |b| [b, a]));
    let links = noise.filter(|[a, b]| a < b).chain(cliques);
    hypergraph(BTreeSet::from_iter(links).into_iter().map(Hyperedge::new)).unwrap()
}

#[test]
fn planted_cliques_pass_and_noise_passes_only_as_chance_allows() {
    let mut lab = Lab::new();
    lab.session.set("h", planted_cliques());
    let real = floats(&lab.get("h.modules().significance()"), "p_value");
    assert!(real[..5].iter().all(|&p| p <= 0.01), "{real:?}");
    let noise: Table = lab.get(
        "concat([101, 102, 103, 104, 105].map(|seed| h.shuffle(seed).modules().significance()))",
    );
    let noise = floats(&noise, "p_value");
    let passed = noise.iter().filter(|&&p| p <= 0.05).count();
    assert!(
        noise.len() > 300 && 100 * passed <= 7 * noise.len(),
        "{passed} of {}",
        noise.len()
    );
    assert_eq!(lab.notes(), "");
}

#[test]
fn significance_is_the_same_on_any_threads_and_can_be_interrupted() {
    let monitor = Monitor::default();
    let found: Clustering = planted_cliques()
        .modules(&Default::default(), &monitor)
        .unwrap();
    let options = SignificanceOptions::default().rounds(5);
    let tables = [1, 2, 12].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let table = pool.install(|| found.significance(&options, &monitor));
        table.unwrap().frame().clone()
    });
    assert!(tables[0] == tables[1] && tables[0] == tables[2]);
    monitor.interrupt();
    let error = found.significance(&options, &monitor).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
}

#[test]
fn weak_and_wrong_nulls_are_pointed_out() {
    let mut lab = Lab::new();
    lab.run("let h = hypergraph(geometric_graph(80, 0.15, 1)); let found = h.modules();");
    lab.run(
        "let row = found.significance([found.clusters.head(0)]).row(0);
        assert_eq([row.p_value, row.null_clusters, row.null_mean, row.z_score], [0.5, 1, 0.0, ()]);",
    );
    assert_has(
        &lab.notes(),
        &["warning", "0 clusters", "too few to judge by"],
    );
    lab.run("found.significance([h.shuffle(1).modules(#{ min_nodes: 3 })])");
    assert_has(
        &lab.notes(),
        &["warning", "min_nodes: 3", "a fair test needs"],
    );
    lab.fails("found.significance([])", &["empty"]);
    lab.fails(
        "found.significance(#{ rounds: 0 })",
        &["rounds must be at least 1"],
    );
    lab.fails("found.significance([h])", &["nulls", "Clustering"]);
    lab.fails("found.significance([found.nodes])", &["clusters"]);
    lab.write("null.csv", "nodes,score\n3,1.5\n4,\n");
    lab.fails(
        "found.significance([read_table(dir + `null.csv`)])",
        &["null.csv", "line 3", "\"score\" must hold a finite number"],
    );
    lab.fails(
        "hypergraph([[1, 2], [3, 4]]).shard(0, 2).modules().significance()",
        &["shard"],
    );
}

/// So many nodes have their links in a hash set, and not in a matrix of bits.
#[test]
fn a_seed_gives_the_released_null_of_a_large_network() {
    Lab::new().run(
        "let g = geometric_graph(15000, 0.012, 1);
        let checksum = |links| (links[`source`].to_int() * links[`target`].to_int() % 1009).sum();
        assert_eq(checksum.call(g.rewire(3).links), 25297882);
        assert_eq(checksum.call(hypergraph(g).shuffle(3).pairs().links), 25476422);",
    );
}
