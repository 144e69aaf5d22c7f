//! The builders against brute force on small random graphs.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use hcscript::polars::prelude::df;
use hcscript::*;

use crate::support::{Lab, assert_has, floats, lists, sorted};

/// `(layer, source, target)`. Layer 0 is directed; in layer 1 the lower node comes first.
type Link = (usize, usize, usize);
const LAYERS: [&str; 2] = ["D", "U"];

/// Each hyperedge as its sorted sides, and its weight.
type Listing = Vec<(Vec<Vec<usize>>, u64)>;

struct Network {
    nodes: usize,
    links: BTreeMap<Link, u64>,
    graph: Graph,
}

fn network(random: &mut Rng, name: &str, nodes: usize, density: f64) -> Network {
    let mut links = BTreeMap::from([((0, 0, 1), 1), ((1, 0, 1), 2)]);
    for link in (0..2)
        .flat_map(|layer| (0..nodes * nodes).map(move |pair| (layer, pair / nodes, pair % nodes)))
    {
        if (link.1 < link.2 || (link.0 == 0 && link.1 > link.2)) && random.f64() < density {
            links.insert(link, random.u64(1..4));
        }
    }
    let column = |pick: fn(&Link) -> usize| {
        links
            .keys()
            .map(|link| pick(link) as u64)
            .collect::<Vec<_>>()
    };
    let (layers, weights): (Vec<&str>, Vec<u64>) = links
        .iter()
        .map(|(link, weight)| (LAYERS[link.0], weight))
        .unzip();
    let frame = df!("source" => column(|link| link.1), "target" => column(|link| link.2), "layer" => layers, "weight" => weights);
    let options = GraphOptions::default()
        .name(Some(name.into()))
        .directed(Some(Directed::Layers(vec!["D".into()])));
    Network {
        nodes,
        graph: graph(&frame.unwrap().into(), &options, &Monitor::default()).unwrap(),
        links,
    }
}

impl Network {
    fn between(&self, a: usize, b: usize) -> Vec<Link> {
        [(0, a, b), (0, b, a), (1, a.min(b), a.max(b))]
            .into_iter()
            .filter(|link| self.links.contains_key(link))
            .collect()
    }

    fn heaviest(&self, links: &[Link]) -> u64 {
        links.iter().map(|link| self.links[link]).max().unwrap_or(0)
    }
}

fn listing(h: &Hypergraph) -> Listing {
    let table = h.edges().unwrap();
    let names: &[&str] = if h.is_directed() {
        &["sources", "targets"]
    } else {
        &["nodes"]
    };
    let sides: Vec<_> = names.iter().map(|name| lists(&table, name)).collect();
    let edge = |row: usize| {
        sides
            .iter()
            .map(|side| sorted(side[row].iter().map(|name| name.parse().unwrap())))
            .collect()
    };
    sorted(
        floats(&table, "weight")
            .into_iter()
            .enumerate()
            .map(|(row, weight)| (edge(row), weight as u64)),
    )
}

/// All sequences of `length` different numbers below `n`.
fn arrangements(n: usize, length: usize) -> Vec<Vec<usize>> {
    let extend = |all: Vec<Vec<usize>>, _| {
        all.iter()
            .flat_map(|start| {
                (0..n)
                    .filter(|next| !start.contains(next))
                    .map(|next| [&start[..], &[next]].concat())
            })
            .collect()
    };
    (0..length).fold(vec![Vec::new()], extend)
}

struct Clause {
    ends: [usize; 2],
    layer: Option<usize>,
    has_arrow: bool,
    is_forbidden: bool,
}

impl Clause {
    fn links(&self, network: &Network, nodes: &[usize]) -> Vec<Link> {
        let [a, b] = self.ends.map(|end| nodes[end]);
        let fits = |link: &Link| {
            self.layer.is_none_or(|layer| layer == link.0)
                && (!self.has_arrow || *link == (0, a, b))
        };
        network.between(a, b).into_iter().filter(fits).collect()
    }

    fn text(&self) -> String {
        let layer = self
            .layer
            .map_or_else(String::new, |layer| format!("[{}]", LAYERS[layer]));
        let ([a, b], not, head) = (
            self.ends,
            if self.is_forbidden { "!" } else { "" },
            if self.has_arrow { ">" } else { "" },
        );
        format!("{not}n{a} -{layer}-{head} n{b}")
    }
}

#[test]
fn patterns_match_each_subgraph_once() {
    let mut matches = 0;
    for seed in 0..500 {
        let random = &mut Rng::with_seed(seed);
        let (size, density) = (random.usize(2..=5), 0.15 + 0.4 * random.f64());
        let network = network(random, "g", 7, density);
        let mut clauses = Vec::new();
        for (a, b) in (1..size).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let is_joined = clauses
                .iter()
                .any(|clause: &Clause| clause.ends.contains(&b) && !clause.is_forbidden);
            let is_needed = a + 1 == b && !is_joined;
            if is_needed || random.bool() {
                // Patterns of one sort of link have the most symmetries.
                let sort = if seed % 2 == 0 {
                    seed as usize / 2 % 5
                } else {
                    random.usize(..5)
                };
                let (layer, has_arrow) = [
                    (None, false),
                    (None, true),
                    (Some(0), true),
                    (Some(0), false),
                    (Some(1), false),
                ][sort];
                let ends = if random.bool() { [a, b] } else { [b, a] };
                clauses.push(Clause {
                    ends,
                    layer,
                    has_arrow,
                    is_forbidden: !is_needed && random.u8(..4) == 0,
                });
            }
        }
        let (induced, sources) = (
            random.u8(..4) == 0,
            if random.u8(..3) == 0 {
                random.usize(1..size)
            } else {
                0
            },
        );

        let mut wanted = BTreeMap::<_, BTreeSet<u64>>::new();
        for nodes in arrangements(network.nodes, size) {
            let required = clauses
                .iter()
                .filter(|clause| !clause.is_forbidden)
                .map(|clause| clause.links(&network, &nodes));
            let used: BTreeSet<Link> = required.clone().flatten().collect();
            let is_induced = || {
                nodes.iter().all(|&a| {
                    nodes
                        .iter()
                        .all(|&b| network.between(a, b).iter().all(|link| used.contains(link)))
                })
            };
            if clauses
                .iter()
                .all(|clause| clause.links(&network, &nodes).is_empty() == clause.is_forbidden)
                && (!induced || is_induced())
            {
                let sides = [&nodes[..sources], &nodes[sources..]]
                    .into_iter()
                    .filter(|side| !side.is_empty());
                let sides: Vec<Vec<usize>> = sides.map(|side| sorted(side.to_vec())).collect();
                wanted
                    .entry((sides, used))
                    .or_default()
                    .insert(required.map(|links| network.heaviest(&links)).product());
            }
        }
        let text = clauses
            .iter()
            .map(Clause::text)
            .collect::<Vec<_>>()
            .join(", ");
        let sources = (sources > 0).then(|| (0..sources).map(|node| format!("n{node}")).collect());
        let h = patterns(
            &network.graph,
            &[&text],
            &PatternOptions::default().induced(induced).sources(sources),
            &Monitor::default(),
        );
        let wanted = sorted(
            wanted
                .into_iter()
                .map(|((sides, _), weights)| (sides, *weights.first().unwrap())),
        );
        assert_eq!(listing(&h.unwrap()), wanted, "seed {seed}: {text}");
        matches += wanted.len();
    }
    assert!(matches > 5000, "only {matches} matches were compared");
}

#[test]
fn cliques_are_all_linked_sets() {
    for seed in 0..60 {
        let (network, k) = (
            network(&mut Rng::with_seed(seed), "g", 11, 0.35),
            2 + seed as u32 % 5,
        );
        let clique = |set: u32| {
            let nodes: Vec<usize> = (0..11).filter(|node| set >> node & 1 == 1).collect();
            let pairs = nodes
                .iter()
                .flat_map(|&a| nodes.iter().filter(move |&&b| a < b).map(move |&b| (a, b)));
            let weight = pairs
                .map(|(a, b)| network.heaviest(&network.between(a, b)))
                .product();
            (vec![nodes], weight)
        };
        let wanted = (0..1 << 11)
            .filter(|set: &u32| set.count_ones() == k)
            .map(clique)
            .filter(|clique| clique.1 > 0);
        let h = cliques(
            &network.graph,
            k as usize,
            &BuildOptions::default(),
            &Monitor::default(),
        )
        .unwrap();
        assert_eq!(listing(&h), sorted(wanted), "seed {seed}");
    }
    // Neighbourhoods of several words, and the largest pattern with all its 40,320 symmetries.
    Lab::new().run(
        r#"assert_eq(cliques(geometric_graph(70, 2, 1), 4).num_edges, 916895);
        let g = graph(geometric_graph(11, 2, 1).links.select([0, 1]), #{ name: "X" });
        let code = ""; code.pad(28, "X");
        assert_eq(motifs(g, code).num_edges, 165);"#,
    );
}

#[test]
fn interologs_pair_every_corresponding_link() {
    for seed in 0..120 {
        let (random, species) = (&mut Rng::with_seed(seed), 2 + seed as usize % 2);
        let networks: Vec<Network> = (0..species)
            .map(|i| network(random, &format!("s{i}"), 5, 0.3))
            .collect();
        let betweens = [
            &[[0, 1]][..],
            &[[1, 0], [1, 2]],
            &[[1, 0]],
            &[[2, 1], [0, 2], [0, 1]],
        ][seed as usize % 4];
        let map = |_| -> BTreeMap<(usize, usize), u64> {
            let pairs: Vec<usize> = (0..25)
                .filter(|&pair| pair == 0 || random.f64() < 0.4)
                .collect();
            pairs
                .iter()
                .map(|pair| ((pair / 5, pair % 5), random.u64(1..4)))
                .collect()
        };
        let maps: Vec<_> = betweens.iter().map(map).collect();
        let choices = networks
            .iter()
            .fold(vec![Vec::new()], |all: Vec<Vec<Link>>, network| {
                all.iter()
                    .flat_map(|start| {
                        network
                            .links
                            .keys()
                            .map(|&link| [&start[..], &[link]].concat())
                    })
                    .collect()
            });
        let hyperedge = |links: &Vec<Link>| {
            let mut weight: u64 = networks
                .iter()
                .zip(links)
                .map(|(network, link)| network.links[link])
                .product();
            for (&[i, j], map) in betweens.iter().zip(&maps) {
                let (a, b) = (links[i], links[j]);
                let way =
                    |k, l| map.get(&(a.1, k)).unwrap_or(&0) * map.get(&(a.2, l)).unwrap_or(&0);
                weight *= way(b.1, b.2).max(if a.0 == 0 && b.0 == 0 {
                    0
                } else {
                    way(b.2, b.1)
                });
            }
            let sides: Vec<Vec<usize>> =
                links.iter().map(|link| sorted([link.1, link.2])).collect();
            (
                if species == 2 {
                    sides
                } else {
                    vec![sorted(sides.concat())]
                },
                weight,
            )
        };
        let table = |map: &BTreeMap<(usize, usize), u64>| {
            let (a, b): (Vec<u64>, Vec<u64>) = map
                .keys()
                .map(|pair| (pair.0 as u64, pair.1 as u64))
                .unzip();
            Table::from(
                df!("a" => a, "b" => b, "w" => map.values().copied().collect::<Vec<_>>()).unwrap(),
            )
        };
        let tables: Vec<_> = betweens
            .iter()
            .copied()
            .zip(maps.iter().map(table))
            .collect();
        let graphs: Vec<Graph> = networks
            .iter()
            .map(|network| network.graph.clone())
            .collect();
        let h = interologs_across(
            &graphs,
            &tables,
            &InterologOptions::default().weight(Some("w".into())),
            &Monitor::default(),
        );
        assert_eq!(
            listing(&h.unwrap()),
            sorted(choices.iter().map(hyperedge).filter(|edge| edge.1 > 0)),
            "seed {seed}"
        );
    }
}

#[test]
fn shortest_paths_are_all_the_ties() {
    for seed in 0..120 {
        let (random, weighted) = (&mut Rng::with_seed(seed), seed % 2 == 0);
        let network = network(random, "g", 6, 0.2);
        let (longest, is_all) = (random.bool().then(|| random.u64(1..5)), random.bool());
        let pairs: Vec<(usize, usize)> = (0..36)
            .filter(|&pair| pair == 1 || is_all || random.bool())
            .map(|pair| (pair / 6, pair % 6))
            .collect();
        let mut paths = BTreeMap::<_, Vec<_>>::new();
        for path in (2..=6).flat_map(|length| arrangements(6, length)) {
            let passable = |step: &[usize]| -> Vec<u64> {
                network
                    .between(step[0], step[1])
                    .iter()
                    .filter(|link| link.0 == 1 || link.1 == step[0])
                    .map(|link| network.links[link])
                    .collect()
            };
            let steps: Vec<Vec<u64>> = path.windows(2).map(passable).collect();
            if steps.iter().all(|weights| !weights.is_empty()) {
                let (length, weight) = match weighted {
                    true => (
                        steps
                            .iter()
                            .map(|weights| weights.iter().min().unwrap())
                            .sum(),
                        1,
                    ),
                    false => (
                        steps.len() as u64,
                        steps
                            .iter()
                            .map(|weights| weights.iter().max().unwrap())
                            .product(),
                    ),
                };
                paths
                    .entry((path[0], path[path.len() - 1]))
                    .or_default()
                    .push((
                        length,
                        (vec![vec![path[0]], sorted(path[1..].to_vec())], weight),
                    ));
            }
        }
        let shortest = pairs
            .iter()
            .filter_map(|pair| paths.get(pair))
            .flat_map(|paths| {
                let least = paths.iter().map(|path| path.0).min().unwrap();
                paths
                    .iter()
                    .filter(move |path| path.0 == least && least <= longest.unwrap_or(99))
                    .map(|path| path.1.clone())
            });
        let (from, to): (Vec<u64>, Vec<u64>) = pairs
            .iter()
            .map(|pair| (pair.0 as u64, pair.1 as u64))
            .unzip();
        let table = Table::from(df!("a" => from, "b" => to).unwrap());
        let options = PathOptions::default()
            .weighted(weighted)
            .max_length(longest.map(|length| length as f64));
        let h = shortest_paths(
            &network.graph,
            (!is_all).then_some(&table),
            &options,
            &Monitor::default(),
        )
        .unwrap();
        assert_eq!(listing(&h), sorted(shortest), "seed {seed}");
    }
    Lab::new().run(r#"assert_eq(shortest_paths(graph([[1, 2, 0.1], [2, 3, 0.2], [1, 3, 0.3]]), [[1, 3]], #{ weighted: true }).num_edges, 2);"#);
}

#[test]
fn every_builder_gives_its_links_back() {
    Lab::new().run(
        r#"fn links(h) { let all = []; for l in h.components().links { all.push(`${l.source} ${l.layer} ${l.target} ${l.count}`); } all }
        let g = graph([["t", "a", "R"], ["t", "b", "R"], ["b", "a", "P"], ["t", "a", "P"]], #{ layer: 2, directed: ["R"] });
        assert_eq(links(motifs(g, "RRP")), ["a P b 1", "t R a 1", "t R b 1"]);
        assert_eq(links(motifs(g, ["rPR", "P"])), ["a P b 2", "a P t 1", "t R a 1", "t R b 1"]);
        assert_eq(links(patterns(g, "x <-[R]- r -[R]-> y", #{ sources: ["r"] })), ["t R a 1", "t R b 1"]);
        assert_eq(links(cliques(g, 3)), ["a P b 1", "a P t 1", "t R a 1", "t R b 1"]);
        assert_eq(links(shortest_paths(g, [["b", "t"]])), ["a P b 1", "a P t 1"]);
        let two = [graph([[1, 2]], #{ name: "x" }), graph([[2, 3]], #{ name: "y" })];
        assert_eq(links(multislice(two)), ["1 x 2 1", "2 y 3 1"]);
        assert_eq(links(hypergraph(combine(two))), ["1 x 2 1", "2 y 3 1"]);
        assert_eq(links(interologs(two[0], two[1], [[1, 3], [2, 2], [1, 2]])), ["1 x 2 1", "2 y 3 1", "1 map 3 1", "2 map 2 1"]);
        let tags = table([["ann", "song", "rock"], ["bob", "song", "rock"]], ["user", "item", "tag"]);
        assert_eq(links(tuples(tags, ["item", "tag"])), ["rock item-tag song 2"]);
        assert_eq(tuples(tags, [0, 1, 2], #{ sources: ["tag"] }).edges.row(0).sources, ["rock"]);
        assert_eq(links(hypergraph([[1, 2, 3], [2, 3]])), ["1 hyperedge 2 1", "1 hyperedge 3 1", "2 hyperedge 3 2"]);
        assert_eq(multislice(g).edges.filter(|row| row.sources == ["t"]).height, 3);
        assert_eq(graph(cliques(g, 3).cluster().links, #{ directed: ["R"] }).links, g.links);"#,
    );
}

#[test]
fn networks_of_one_name_stay_apart() {
    let mut lab = Lab::new();
    lab.run(r#"let g = graph([[1, 2]]); assert_eq(interologs(g, g, [[1, 1], [2, 2]]).nodes["kind"].unique().to_array(), ["graph_1", "graph_2"]);"#);
    assert_has(&lab.notes(), &["networks share a name"]);
}

#[test]
fn a_build_past_max_edges_is_refused_with_advice() {
    let mut lab = Lab::new();
    lab.run("let rungs = []; for i in 0..81 { for a in [`a${i}`, `b${i}`] { rungs += [[a, `a${i + 1}`], [a, `b${i + 1}`]]; } }");
    lab.run("let dense = geometric_graph(200, 2, 1); let same = dense.nodes.select([1]).with_column(`copy`, dense.nodes[1]);");
    for (code, advice) in [
        (
            r#"shortest_paths(graph(rungs, #{ directed: true }), [["a0", "a81"]])"#,
            "max_length",
        ),
        ("cliques(dense, 8)", "thin the graph"),
        (
            r#"patterns(dense, "a -- b -- c -- d", #{ max_edges: 1e6 })"#,
            "add links",
        ),
        (
            "interologs(dense, dense, same, #{ max_edges: 19899 })",
            "best pairs",
        ),
        ("multislice(dense, #{ max_edges: 5 })", "filter"),
        ("hypergraph(dense, #{ max_edges: 5 })", "filter"),
        ("tuples(same, [0, 1], #{ max_edges: 5 })", "filter"),
    ] {
        assert_eq!(
            lab.fails(code, &["max_edges", advice]).kind(),
            ErrorKind::Limit
        );
    }
    assert_eq!(
        lab.get::<i64>("interologs(dense, dense, same, #{ max_edges: 19900 }).num_edges"),
        19_900
    );
}

#[test]
fn pairs_with_kinds_tell_namesakes_apart() {
    let mut lab = Lab::new();
    lab.run(
        "let kind = [`user`, `item`]; let g = graph([[1, 2], [2, 1], [1, 1], [3, 2]], #{ kind: kind });
        let paths = |options| shortest_paths(g, graph([[1, 2]], options)).num_edges;
        assert_eq([paths.call(#{ kind: kind, directed: true }), paths.call(#{ kind: kind })], [1, 2]);",
    );
    assert!(!lab.notes().contains("several kinds"));
    lab.run("assert_eq(paths.call(#{ directed: true }), 4);");
    assert_has(&lab.notes(), &["several kinds in 1 pair"]);
}
