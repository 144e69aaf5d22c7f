//! Seeded synthetic data. A seed gives the same data on every platform and in every release.

use std::collections::BTreeSet;

use crate::model::error::{Error, Result};
use crate::model::graph::{Graph, GraphBuilder, Link};
use crate::model::monitor::Monitor;
use crate::model::nodes::DEFAULT_KIND;
use crate::model::options::choices;
use crate::model::random::Random;
use crate::text::words::grouped;

const MOST_NODES: usize = 20_000_000;
const MOST_LINKS: usize = 50_000_000;

impl Random {
    fn pick<'a>(&mut self, names: &'a [String]) -> &'a str {
        &names[(self.unit() * names.len() as f64) as usize]
    }

    /// Each pair within `names`, with the given chance.
    fn within<'a>(&mut self, names: &'a [String], chance: f64) -> Vec<[&'a str; 2]> {
        let pairs = names
            .iter()
            .enumerate()
            .flat_map(|(i, a)| names[i + 1..].iter().map(move |b| [a.as_str(), b]));
        pairs.filter(|_| self.unit() < chance).collect()
    }

    /// Each pair from `from` to `to`, with the given chance.
    fn across<'a>(
        &mut self,
        from: &'a [String],
        to: &'a [String],
        chance: f64,
    ) -> Vec<[&'a str; 2]> {
        let pairs = from
            .iter()
            .flat_map(|a| to.iter().map(move |b| [a.as_str(), b]));
        pairs.filter(|_| self.unit() < chance).collect()
    }
}

/// `n` random points in the unit square, named from `0`, and linked where at most `radius` apart.
///
/// Fails unless `radius` is above 0, or if it would have more than 50 million links.
pub fn geometric_graph(n: usize, radius: f64, seed: u64, monitor: &Monitor) -> Result<Graph> {
    if !(radius > 0.0 && radius.is_finite()) {
        return Err(Error::argument(format!(
            "radius must be above 0 and finite, got {radius}"
        )));
    }
    let links = (n as f64).powi(2) / 2.0 * (std::f64::consts::PI * radius * radius).min(1.0);
    if n > MOST_NODES || links > MOST_LINKS as f64 {
        let cause = format!(
            "the graph would pass {} nodes or {} links",
            grouped(MOST_NODES),
            grouped(MOST_LINKS)
        );
        return Err(Error::limit(cause).with_hint("lower n or the radius"));
    }
    let (mut random, mut builder) = (Random::new(seed), GraphBuilder::default());
    let (kind, layer) = (
        builder.nodes.kind(DEFAULT_KIND),
        builder.layer("geometric", false)?,
    );
    // Squares as wide as the radius, so that only neighbouring ones need comparing.
    let mut points = Vec::with_capacity(n);
    for i in 0..n {
        monitor.check_at(i)?;
        let point = [random.unit(), random.unit()];
        points.push((
            point.map(|at| (at / radius.max(1e-9)) as i64),
            point,
            builder.nodes.node(kind, &i.to_string()),
        ));
    }
    points.sort_unstable_by_key(|point| point.0);
    for (i, &([x, y], point, node)) in points.iter().enumerate() {
        monitor.check()?;
        let next_column = points.partition_point(|other| other.0 < [x + 1, y - 1]);
        for (start, last) in [(i + 1, [x, y + 1]), (next_column, [x + 1, y + 1])] {
            for &(_, other, neighbour) in points[start..].iter().take_while(|other| other.0 <= last)
            {
                if (point[0] - other[0]).powi(2) + (point[1] - other[1]).powi(2) <= radius * radius
                {
                    builder.link(Link::new(layer, node, neighbour), 1.0);
                }
            }
        }
    }
    Ok(builder.finish("geometric", monitor))
}

choices! {
    /// The synthetic data of one demo script.
    pub enum Demo {
        /// Two networks with conserved modules, and their orthologs.
        Align = "align",
        /// Communities of users, items and tags.
        Folksonomy = "folksonomy",
        /// A regulatory network with cascades, and the responses to knock-outs.
        Paths = "paths",
        /// A network of regulation and binding with clusters of motifs.
        Motifs = "motifs",
        /// Communities that are dense in some layers only.
        Multislice = "multislice",
    }
}

/// One table of synthetic data, with its rows sorted and each once.
pub(crate) struct Sheet {
    pub name: &'static str,
    pub columns: &'static [&'static str],
    pub rows: BTreeSet<Vec<String>>,
}

impl Sheet {
    fn new(name: &'static str, columns: &'static [&'static str]) -> Self {
        Self {
            name,
            columns,
            rows: BTreeSet::new(),
        }
    }

    fn add(&mut self, row: &[&str]) {
        self.rows
            .insert(row.iter().map(|&cell| cell.to_owned()).collect());
    }

    /// Adds each pair, with `more` cells after it.
    fn add_pairs(&mut self, pairs: Vec<[&str; 2]>, more: &[&str]) {
        pairs
            .iter()
            .for_each(|pair| self.add(&[pair, more].concat()));
    }

    fn add_set(&mut self, set: &str, parts: &[&[String]]) {
        parts
            .iter()
            .copied()
            .flatten()
            .for_each(|node| self.add(&[set, node]));
    }
}

fn names(prefix: &str, count: usize) -> Vec<String> {
    (1..=count).map(|i| format!("{prefix}{i:03}")).collect()
}

/// The demo's tables. The last, `truth`, lists the nodes of each planted group.
pub(crate) fn planted(demo: Demo, seed: u64) -> Vec<Sheet> {
    let (random, mut truth) = (
        &mut Random::new(seed),
        Sheet::new("truth", &["set", "node"]),
    );
    let mut sheets = match demo {
        Demo::Align => align(random, &mut truth),
        Demo::Folksonomy => folksonomy(random, &mut truth),
        Demo::Paths => paths(random, &mut truth),
        Demo::Motifs => motifs(random, &mut truth),
        Demo::Multislice => multislice(random, &mut truth),
    };
    sheets.push(truth);
    sheets
}

fn align(random: &mut Random, truth: &mut Sheet) -> Vec<Sheet> {
    let proteins = [names("A", 120), names("B", 120)];
    let mut networks = [
        Sheet::new("first", &["source", "target"]),
        Sheet::new("second", &["source", "target"]),
    ];
    let mut map = Sheet::new("orthologs", &["first", "second"]);
    (0..90).for_each(|i| map.add(&[&proteins[0][i], &proteins[1][i]]));
    for (i, module) in [0..10, 10..18, 18..25, 25..31, 31..36]
        .into_iter()
        .enumerate()
    {
        let mut members = proteins
            .each_ref()
            .map(|proteins| proteins[module.clone()].to_vec());
        // One protein of each module has a duplicate in the second species.
        members[1].push(proteins[1][90 + i].clone());
        map.add(&[&members[0][0], &proteins[1][90 + i]]);
        for (network, members) in networks.iter_mut().zip(&members) {
            network.add_pairs(random.within(members, 0.93), &[]);
        }
        truth.add_set(&format!("module {}", i + 1), &[&members[0], &members[1]]);
    }
    for (network, proteins) in networks.iter_mut().zip(&proteins) {
        network.add_pairs(random.within(proteins, 0.025), &[]);
    }
    networks.into_iter().chain([map]).collect()
}

fn folksonomy(random: &mut Random, truth: &mut Sheet) -> Vec<Sheet> {
    let (users, items, tags) = (names("user", 60), names("item", 90), names("tag", 40));
    let mut rows = Sheet::new("tags", &["user", "item", "tag"]);
    for (i, chance) in [0.7, 0.5, 0.36, 0.26].into_iter().enumerate() {
        // Each community shares a user and a tag with the next.
        let (users, items, tags) = (
            &users[6 * i..][..7],
            &items[9 * i..][..9],
            &tags[4 * i..][..5],
        );
        tags.iter()
            .for_each(|tag| rows.add_pairs(random.across(users, items, chance), &[tag]));
        truth.add_set(&format!("community {}", i + 1), &[users, items, tags]);
    }
    (0..100)
        .for_each(|_| rows.add(&[random.pick(&users), random.pick(&items), random.pick(&tags)]));
    vec![rows]
}

fn paths(random: &mut Random, truth: &mut Sheet) -> Vec<Sheet> {
    let (factors, genes) = (names("TF", 30), names("gene", 120));
    let (mut network, mut pairs) = (
        Sheet::new("network", &["source", "target"]),
        Sheet::new("pairs", &["source", "target"]),
    );
    for (name, top, middle, targets) in [
        ("several regulators", 0..4, 4..7, 0..16),
        ("one regulator", 7..8, 8..11, 16..34),
    ] {
        let (top, middle, targets) = (&factors[top], &factors[middle], &genes[targets]);
        network.add_pairs(random.across(top, middle, 1.0), &[]);
        network.add_pairs(random.across(middle, targets, 0.9), &[]);
        pairs.add_pairs(random.across(top, targets, 1.0), &[]);
        truth.add_set(name, &[top, middle, targets]);
    }
    network.add_pairs(random.across(&factors, &genes[34..], 0.04), &[]);
    network.add_pairs(random.within(&factors[11..], 0.08), &[]);
    pairs.add_pairs(random.across(&factors[11..], &genes, 0.04), &[]);
    vec![network, pairs]
}

fn motifs(random: &mut Random, truth: &mut Sheet) -> Vec<Sheet> {
    let (factors, genes) = (names("TF", 20), names("gene", 100));
    let mut network = Sheet::new("network", &["source", "target", "layer"]);
    let groups = [
        ("regulated complex", 0..2, 0..9),
        ("cooperating regulators", 2..6, 9..21),
        ("feed-forward loops", 6..9, 21..31),
    ];
    for (i, (name, regulators, targets)) in groups.into_iter().enumerate() {
        let (regulators, targets) = (&factors[regulators], &genes[targets]);
        network.add_pairs(random.across(regulators, targets, 1.0), &["R"]);
        let (linked, layer) = [(targets, "P"), (regulators, "P"), (regulators, "R")][i];
        network.add_pairs(random.within(linked, 1.0), &[layer]);
        truth.add_set(name, &[regulators, targets]);
    }
    network.add_pairs(random.across(&factors[9..], &genes, 0.05), &["R"]);
    network.add_pairs(random.within(&genes[31..], 0.04), &["P"]);
    vec![network]
}

fn multislice(random: &mut Random, truth: &mut Sheet) -> Vec<Sheet> {
    let (people, layers) = (
        names("person", 80),
        ["work", "lunch", "sport", "music"].map(str::to_owned),
    );
    let mut network = Sheet::new("network", &["source", "target", "layer"]);
    for (i, (members, dense)) in [(0..14, 0..3), (14..26, 2..4), (26..38, 0..1)]
        .into_iter()
        .enumerate()
    {
        let (members, dense) = (&people[members], &layers[dense]);
        dense
            .iter()
            .for_each(|layer| network.add_pairs(random.within(members, 0.85), &[layer]));
        truth.add_set(&format!("community {}", i + 1), &[members, dense]);
    }
    layers
        .iter()
        .for_each(|layer| network.add_pairs(random.within(&people, 0.008), &[layer]));
    vec![network]
}
