//! `modules` and `communities`, checked against their definitions.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use hcscript::{
    Clustering, CommunityOptions, ErrorKind, Hyperedge, Hypergraph, ModuleOptions, Monitor,
    Resolution, hypergraph,
};

use crate::random::{self, WEIGHTS};
use crate::reference::Edge;
use crate::support::{Lab, assert_close, clusters, floats, texts};

const NODES: usize = 24;

fn modules(h: &Hypergraph, p: f64, q: f64) -> Clustering {
    let options = ModuleOptions::default().p(p).q(Some(q));
    h.modules(&options, &Monitor::default()).unwrap()
}

fn communities(h: &Hypergraph, resolution: f64) -> Clustering {
    let options = CommunityOptions::default().resolution(Resolution::Fixed(resolution));
    h.communities(&options, &Monitor::default()).unwrap()
}

/// Small hypergraphs of every sort: directed or not, of one or mixed sizes, with any weights.
fn samples(largest: usize) -> impl Iterator<Item = Vec<Edge>> {
    let mut random = Rng::with_seed(11);
    (0..120).map(move |i| {
        let count = random.usize(1..60);
        let weights = WEIGHTS[i / 2 % 4];
        random::edges(&mut random, NODES, count, largest, i % 2 == 1, weights)
    })
}

/// Asserts that no move of one item, also out alone, and no merger of two parts raises `value`.
fn assert_local_optimum(parts: &[usize], value: impl Fn(&[usize]) -> f64) {
    let most = value(parts) + 1e-9;
    let names: BTreeSet<usize> = parts.iter().copied().chain([usize::MAX]).collect();
    for &to in &names {
        for item in 0..parts.len() {
            let mut moved = parts.to_vec();
            moved[item] = to;
            assert!(value(&moved) <= most, "{item} gains by going to {to}");
        }
        for &from in names.range(..to) {
            let merge = |&part: &usize| if part == from { to } else { part };
            let merged: Vec<usize> = parts.iter().map(merge).collect();
            assert!(value(&merged) <= most, "{from} gains by joining {to}");
        }
    }
}

/// A node as a source is vertex `node`, and as a target `NODES + node`.
fn vertices(edge: &Edge) -> impl Iterator<Item = usize> {
    let sides = edge.sides.iter().enumerate();
    sides.flat_map(|(side, nodes)| nodes.iter().map(move |node| side * NODES + node))
}

/// The sum of the paper's scores over the `parts` of the vertices.
fn sum_of_scores(edges: &[Edge], parts: &[usize], p: f64, q: f64) -> f64 {
    let mut weights = BTreeMap::new();
    for edge in edges {
        let homes: BTreeSet<usize> = vertices(edge).map(|vertex| parts[vertex]).collect();
        if let [home] = Vec::from_iter(homes)[..] {
            *weights.entry(home).or_insert(0.0) += edge.weight;
        }
    }
    let score = |(home, weight): (usize, f64)| {
        let size = |side: &[usize]| side.iter().filter(|&&part| part == home).count() as f64;
        let [sources, targets] = [size(&parts[..NODES]), size(&parts[NODES..])];
        match edges[0].sides.len() {
            1 => weight / sources.powf(1.0 / p),
            _ => weight / (sources.powf(0.5 / p) * targets.powf(0.5 / q)),
        }
    };
    weights.into_iter().map(score).sum()
}

#[test]
fn no_move_or_merger_improves_modules() {
    for (i, edges) in samples(5).enumerate() {
        let [p, q] = [[2.0, 2.0], [1.0, 1.0], [3.0, 1.5]][i % 3];
        let found = modules(&random::build(&edges), p, q);
        // A vertex in no cluster stands alone.
        let mut parts: Vec<usize> = (1000..1000 + 2 * NODES).collect();
        for (id, cluster) in clusters(&found).into_iter().enumerate() {
            for vertex in cluster.iter().flat_map(|&edge| vertices(&edges[edge])) {
                assert!(parts[vertex] == id || parts[vertex] >= 1000, "{i}");
                parts[vertex] = id;
            }
        }
        let sum: f64 = floats(&found.clusters().unwrap(), "score").iter().sum();
        assert_close(sum, sum_of_scores(&edges, &parts, p, q), 1e-9);
        assert_local_optimum(&parts, |parts| sum_of_scores(&edges, parts, p, q));
    }
}

/// The weight between every two nodes, as the manual defines it.
fn pair_weights(edges: &[Edge], nodes: usize) -> Vec<Vec<f64>> {
    let mut weights = vec![vec![0.0; nodes]; nodes];
    for edge in edges {
        let members: BTreeSet<usize> = edge.sides.concat().into_iter().collect();
        for &a in &members {
            for &b in members.iter().filter(|&&b| b != a) {
                weights[a][b] += edge.weight / (members.len() - 1) as f64;
            }
        }
    }
    weights
}

fn modularity(weights: &[Vec<f64>], parts: &[usize], resolution: f64) -> f64 {
    let degrees: Vec<f64> = weights.iter().map(|row| row.iter().sum()).collect();
    let total: f64 = degrees.iter().sum();
    let mut sum = 0.0;
    for a in (0..parts.len()).filter(|&a| degrees[a] > 0.0) {
        for b in (0..parts.len()).filter(|&b| parts[b] == parts[a]) {
            sum += (weights[a][b] - resolution * degrees[a] * degrees[b] / total) / total;
        }
    }
    sum
}

/// Each node's community. A number that no hyperedge names stands alone.
fn parts_of(found: &Clustering, nodes: usize) -> Vec<usize> {
    let assignment = found.assignment().unwrap();
    let mut parts: Vec<usize> = (1000..1000 + nodes).collect();
    for (node, cluster) in texts(&assignment, "node")
        .iter()
        .zip(texts(&assignment, "cluster"))
    {
        parts[node.parse::<usize>().unwrap()] = cluster.parse().unwrap();
    }
    parts
}

fn assert_connected(weights: &[Vec<f64>], parts: &[usize]) {
    for first in 0..parts.len() {
        let part: Vec<usize> = (0..parts.len())
            .filter(|&b| parts[b] == parts[first])
            .collect();
        let mut reached = BTreeSet::from([first]);
        for _ in &part {
            let linked = part
                .iter()
                .filter(|&&b| reached.iter().any(|&a| weights[a][b] > 0.0));
            reached.extend(linked.copied().collect::<Vec<_>>());
        }
        assert_eq!(reached.len(), part.len());
    }
}

fn assert_sound_communities(edges: &[Edge], nodes: usize, resolution: f64) {
    let found = communities(&random::build(edges), resolution);
    let weights = pair_weights(edges, nodes);
    let parts = parts_of(&found, nodes);
    let wanted = modularity(&weights, &parts, resolution);
    let shares: f64 = floats(&found.clusters().unwrap(), "score").iter().sum();
    assert!((found.modularity().unwrap() - wanted).abs() < 1e-9 && (shares - wanted).abs() < 1e-9);
    assert_connected(&weights, &parts);
    assert_local_optimum(&parts, |parts| modularity(&weights, parts, resolution));

    for (edge, home) in edges.iter().zip(floats(&found.edges().unwrap(), "cluster")) {
        let members: BTreeSet<usize> = edge.sides.concat().into_iter().collect();
        let votes = |part| members.iter().filter(|&&node| parts[node] == part).count();
        assert!(
            members
                .iter()
                .all(|&node| votes(parts[node]) <= votes(home as usize))
        );
    }
}

#[test]
fn communities_are_connected_and_no_move_or_merger_improves_them() {
    for (i, edges) in samples(4).enumerate() {
        assert_sound_communities(&edges, NODES, [1.0, 0.5, 3.0][i % 3]);
    }
}

#[test]
fn wide_hyperedges_count_as_their_pairs_would() {
    let mut random = Rng::with_seed(5);
    for _ in 0..3 {
        let mut edges = random::edges(&mut random, 90, 60, 3, false, WEIGHTS[3]);
        for nodes in [0..70, 15..90] {
            let sides = vec![nodes.collect()];
            let weight = 0.5 + random.f64();
            edges.push(Edge { sides, weight });
        }
        assert_sound_communities(&edges, 90, 1.0);
    }
}

#[test]
fn a_tied_hyperedge_follows_its_node_of_least_degree() {
    Lab::new().run(
        "let triangles = [[1, 2], [1, 3], [2, 3], [4, 5], [4, 6], [5, 6]];
        for rich in [3, 4] {
            let found = hypergraph(triangles + [[3, 4], [rich]]).communities();
            let poor = found.assignment.filter(|row| row.node == `${7 - rich}`).row(0);
            assert_eq(found.edges.row(6).cluster, poor.cluster);
        }",
    );
}

fn clique(nodes: std::ops::Range<usize>) -> impl Iterator<Item = Hyperedge> {
    let end = nodes.end;
    nodes.flat_map(move |a| (a + 1..end).map(move |b| Hyperedge::new([a, b])))
}

#[test]
fn two_cliques_joined_by_a_link_are_two() {
    let bridge = Hyperedge::new([9, 10]);
    let h = hypergraph(clique(0..10).chain(clique(10..20)).chain([bridge])).unwrap();
    let sizes = |found: Clustering| floats(&found.clusters().unwrap(), "edges");
    assert_eq!(sizes(modules(&h, 2.0, 2.0)), [45.0, 45.0]);
    assert_eq!(sizes(communities(&h, 1.0)), [46.0, 45.0]);
}

#[test]
fn fitting_the_resolution_parts_a_ring_of_cliques() {
    // At a resolution of 1, modularity joins such cliques in pairs (Fortunato and Barthelemy, 2007).
    let cliques = (0..40).flat_map(|i| clique(5 * i..5 * i + 5));
    let ring = (0..40).map(|i| Hyperedge::new([5 * i, (5 * i + 6) % 200]));
    let h = hypergraph(cliques.chain(ring)).unwrap();
    assert!(communities(&h, 1.0).num_clusters() < 30);
    let fit = CommunityOptions::default().resolution(Resolution::Fit);
    assert_eq!(
        h.communities(&fit, &Monitor::default())
            .unwrap()
            .num_clusters(),
        40
    );
}

#[test]
fn neither_the_order_of_the_input_nor_the_threads_change_a_result() {
    let mut random = Rng::with_seed(3);
    for (directed, weights) in [(false, WEIGHTS[3]), (true, WEIGHTS[2]), (false, WEIGHTS[0])] {
        let mut edges = random::edges(&mut random, 900, 2000, 4, directed, weights);
        let results = [1, 2, 5].map(|threads| {
            random.shuffle(&mut edges);
            edges
                .iter_mut()
                .for_each(|edge| random.shuffle(&mut edge.sides[0]));
            let h = random::build(&edges);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let both = pool
                .unwrap()
                .install(|| [modules(&h, 2.0, 2.0), communities(&h, 1.0)]);
            both.map(|found| [found.clusters(), found.nodes()].map(|t| t.unwrap().frame().clone()))
        });
        assert!(results[0] == results[1] && results[0] == results[2]);
    }
}

/// These are large enough for threads to look ahead, and to share out the parts.
#[test]
fn threads_that_look_ahead_change_no_result() {
    let mut random = Rng::with_seed(8);
    for largest in [2, 4] {
        let edges = (0..40_000).map(|_| {
            let first = random.usize(..6000);
            let reach = if random.u8(..3) == 0 { 6000 } else { 40 };
            let others =
                (1..random.usize(2..=largest)).map(|_| (first + random.usize(1..reach)) % 6000);
            Hyperedge::new(others.chain([first]).collect::<BTreeSet<usize>>())
        });
        let h = hypergraph(edges).unwrap();
        let results = [1, 2, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let both = pool
                .unwrap()
                .install(|| [modules(&h, 2.0, 2.0), communities(&h, 1.0)]);
            both.map(|found| found.nodes().unwrap().frame().clone())
        });
        assert!(results[0] == results[1] && results[0] == results[2]);
    }
}

#[test]
fn modules_merge_exactly_from_shards_and_communities_refuse_them() {
    let mut lab = Lab::new();
    lab.run(
        "let h = cliques(geometric_graph(400, 0.05, 1), 3);
        let whole = h.modules();
        let merged = merge_shards([0, 1, 2].map(|i| h.shard(i, 3).modules()));
        assert(whole.num_clusters > 20);
        assert_eq([merged.clusters, merged.nodes, merged.edges], [whole.clusters, whole.nodes, whole.edges]);",
    );
    lab.fails("h.shard(0, 3).communities()", &["shard", "whole"]);
}

/// At quadratic cost each of these would take billions of steps, and the test would not end.
#[test]
fn a_wide_hyperedge_a_hub_and_a_chain_are_cheap() {
    let wide = hypergraph([Hyperedge::new(0..20_000)]).unwrap();
    let star = hypergraph((1..100_000).map(|leaf| Hyperedge::new([0, leaf]))).unwrap();
    for h in [wide, star] {
        for found in [modules(&h, 2.0, 2.0), communities(&h, 1.0)] {
            assert_eq!(
                floats(&found.clusters().unwrap(), "nodes"),
                [h.num_nodes() as f64]
            );
        }
    }
    let fan = hypergraph((1..30_000).map(|i| Hyperedge::new([0, i, i + 1]))).unwrap();
    assert_eq!(modules(&fan, 2.0, 2.0).num_clusters(), 1);
    assert!(communities(&fan, 1.0).modularity() > Some(0.24));
}

#[test]
fn a_hypergraph_without_links_is_no_trouble() {
    Lab::new().run(
        "assert_eq([hypergraph([]).modules().num_clusters, hypergraph([]).communities().num_clusters], [0, 0]);
        assert_eq(hypergraph([]).communities(#{ resolution: `fit` }).modularity, 0.0);
        let lonely = hypergraph([[1], #{ nodes: [2, 3], weight: 0 }]);
        assert_eq(lonely.modules().edges[`cluster`], [0, ()]);
        assert_eq(lonely.communities().clusters[`edges`], [1, 1, 0]);",
    );
}

#[test]
fn both_check_their_options_and_heed_an_interruption() {
    let mut lab = Lab::new();
    lab.run("let h = hypergraph([[1, 2]]);");
    lab.fails("h.modules(#{ p: 0.5 })", &["p must be at least 1"]);
    lab.fails(
        "h.communities(#{ resolution: 0 })",
        &["resolution must be above 0"],
    );
    lab.fails(
        "h.communities(#{ resolution: `best` })",
        &["a number or \"fit\""],
    );
    let h: Hypergraph = lab.get("h");
    let monitor = Monitor::default();
    monitor.interrupt();
    for outcome in [
        h.modules(&ModuleOptions::default(), &monitor),
        h.communities(&CommunityOptions::default(), &monitor),
    ] {
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Interrupted);
    }
}

#[test]
fn keep_narrows_every_table_and_does_not_renumber() {
    let mut lab = Lab::new();
    lab.run(
        "let h = hypergraph(geometric_graph(120, 0.12, 1));
        for found in [h.cluster(), h.modules(), h.communities()] {
            let kept = found.keep(table(#{ id: [3, 1, 3] })[`id`]);
            let only = |t| t.filter(|row| row.cluster in [1, 3]);
            assert_eq([kept.clusters, kept.nodes, kept.links], [found.clusters, found.nodes, found.links].map(only));
            assert_eq(only.call(kept.edges), only.call(found.edges));
            assert_eq(kept.subgraph(3).edges, found.subgraph(3).edges);
        }",
    );
    lab.fails(
        "h.modules().keep([1, 3]).subgraph(0)",
        &["no cluster 0", "1", "3"],
    );
}

#[test]
fn labels_join_the_tables_and_ids_stay() {
    Lab::new().run(
        "let h = tuples(table([[1, 1], [1, 2]], [`user`, `tag`]), [0, 1]);
        let labels = table([[`tag`, 1, `rock`]], [`kind`, `node`, `label`]);
        let nodes = h.modules().with_labels(labels).nodes;
        assert_eq([nodes[`node`].to_array(), nodes[`label`].to_array()], [[`1`, `1`, `2`], [`1`, `rock`, `2`]]);",
    );
}
