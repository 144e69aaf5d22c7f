//! The exact method against exhaustive search.

use fastrand::Rng;
use hcscript::{ClusterOptions, Method, Partition, Thresholds};

use crate::random::{self, WEIGHTS, Weights, cluster};
use crate::reference::{Edge, pieces, touch};
use crate::support::{assert_close, clusters, floats, sorted};

fn exact() -> ClusterOptions {
    ClusterOptions::default().method(Method::Exact)
}

/// Tries every set of nodes, or every pair of sets. Returns the best score, and its edges: the most
/// among equals, then those with the fewest sources.
fn best(edges: &[Edge], ids: &[usize], nodes: usize) -> (f64, Vec<usize>) {
    let sides = edges[0].sides.len();
    let mask = |id: usize| -> u32 {
        (0..sides)
            .flat_map(|side| {
                edges[id].sides[side]
                    .iter()
                    .map(move |node| 1 << (side * nodes + node))
            })
            .sum()
    };
    let masks: Vec<u32> = ids.iter().map(|&id| mask(id)).collect();
    let mut best = (0.0, Vec::new(), 0);
    for set in 1..1_u32 << (sides * nodes) {
        let inside: Vec<usize> = ids
            .iter()
            .zip(&masks)
            .filter(|entry| entry.1 & !set == 0)
            .map(|entry| *entry.0)
            .collect();
        let [x, y] = [set & ((1 << nodes) - 1), set >> nodes].map(u32::count_ones);
        let size = if sides == 1 {
            f64::from(x)
        } else {
            f64::from(x * y).sqrt()
        };
        let score = inside.iter().map(|&id| edges[id].weight).sum::<f64>() / size.max(1.0);
        let is_tied = (score - best.0).abs() <= 1e-12 * score;
        if (!is_tied && score > best.0) || (is_tied && (inside.len(), best.2) > (best.1.len(), x)) {
            best = (score, inside, x);
        }
    }
    (best.0, best.1)
}

fn exhaustive(edges: &[Edge], nodes: usize, partition: Partition) -> Vec<Vec<usize>> {
    let mut work = pieces(
        edges,
        &(0..edges.len())
            .filter(|&id| edges[id].weight > 0.0)
            .collect::<Vec<_>>(),
    );
    let mut clusters = Vec::new();
    while let Some(mut piece) = work.pop() {
        let (_, inside) = best(edges, &piece, nodes);
        let is_dropped = |id: usize| {
            partition == Partition::Nodes
                && inside.iter().any(|&other| touch(&edges[id], &edges[other]))
        };
        piece.retain(|&id| !inside.contains(&id) && !is_dropped(id));
        clusters.extend(pieces(edges, &inside));
        work.extend(pieces(edges, &piece));
    }
    sorted(clusters)
}

#[test]
fn every_cluster_is_the_one_that_exhaustive_search_finds() {
    for seed in 0..800 {
        let (random, directed) = (&mut Rng::with_seed(seed), seed % 2 == 1);
        let (nodes, count) = (
            if directed {
                random.usize(2..=6)
            } else {
                random.usize(2..=11)
            },
            random.usize(1..22),
        );
        let edges = random::edges(
            random,
            nodes,
            count,
            if directed { 2 } else { 4 },
            directed,
            WEIGHTS[seed as usize / 2 % 4],
        );
        let partition = if random.u8(..3) == 0 {
            Partition::Nodes
        } else {
            Partition::Edges
        };
        let found = cluster(&edges, &exact().partition(partition));
        assert_eq!(
            sorted(clusters(&found)),
            exhaustive(&edges, nodes, partition),
            "seed {seed}"
        );
        let table = found.clusters().unwrap();
        assert_eq!(floats(&table, "score"), floats(&table, "bound"));
        let top = floats(
            &cluster(&edges, &exact().top(Some(1))).clusters().unwrap(),
            "score",
        );
        assert_close(
            top.first().copied().unwrap_or(0.0),
            best(&edges, &(0..count).collect::<Vec<_>>(), nodes).0,
            1e-12,
        );
    }
}

#[test]
fn large_whole_weights_stay_exact() {
    // The triangle beats the whole by less than one part in 10^15.
    let heavy = 999_999_999_999_999.0;
    let edge = |a, b, weight| Edge {
        sides: vec![vec![a, b]],
        weight,
    };
    let edges = [
        edge(0, 1, heavy),
        edge(1, 2, heavy),
        edge(0, 2, heavy),
        edge(2, 3, heavy - 1.0),
    ];
    assert_eq!(
        clusters(&cluster(&edges, &exact())),
        [vec![0, 1, 2], vec![3]]
    );
}

#[test]
fn on_larger_hypergraphs_no_spectral_cluster_beats_the_best_and_each_cluster_is_whole() {
    for seed in 0..16 {
        let (nodes, count, largest) = [(300, 900, 3), (1500, 400, 9)][seed as usize / 2 % 2];
        let weights = [Weights::Unit, Weights::Any][seed as usize / 4 % 2];
        let edges = random::edges(
            &mut Rng::with_seed(seed),
            nodes,
            count,
            largest,
            seed % 2 == 1,
            weights,
        );
        let found = cluster(&edges, &exact());
        let top = |found: &hcscript::Clustering| floats(&found.clusters().unwrap(), "score")[0];
        assert!(
            top(&found) >= top(&cluster(&edges, &ClusterOptions::default())) * (1.0 - 1e-12),
            "seed {seed}"
        );
        for ids in clusters(&found).iter().take(8) {
            let alone: Vec<Edge> = ids.iter().map(|&id| edges[id].clone()).collect();
            assert_eq!(cluster(&alone, &exact()).num_clusters(), 1, "seed {seed}");
            assert_eq!(
                cluster(
                    &alone,
                    &ClusterOptions::default().thresholds(Thresholds::All)
                )
                .num_clusters(),
                1,
                "seed {seed}"
            );
        }
    }
}
