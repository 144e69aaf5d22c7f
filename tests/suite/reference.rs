//! The spectral method as its formulas state it: one thread, flat arrays and no tuning.
//!
//! The property tests hold the fast code to it.

#[derive(Clone, Debug)]
pub struct Edge {
    /// The nodes, or the sources and the targets. No node is twice on one side.
    pub sides: Vec<Vec<usize>>,
    pub weight: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub norms: [f64; 2],
    pub tolerance: f64,
    pub recursive: bool,
    pub all_thresholds: bool,
    pub partition_nodes: bool,
}

pub const DEFAULTS: Settings = Settings {
    norms: [1.0; 2],
    tolerance: 1e-5,
    recursive: true,
    all_thresholds: false,
    partition_nodes: false,
};

pub struct Cluster {
    pub edges: Vec<usize>,
    pub score: f64,
    pub bound: f64,
}

/// One side of some edges, with its nodes numbered from 0.
struct Side {
    starts: Vec<usize>,
    members: Vec<u32>,
    size: usize,
}

impl Side {
    fn of(&self, edge: usize) -> &[u32] {
        &self.members[self.starts[edge]..self.starts[edge + 1]]
    }
}

struct Flat {
    sides: Vec<Side>,
    weights: Vec<f64>,
}

struct Plain<'a> {
    edges: &'a [Edge],
    settings: Settings,
    /// Scratch space for numbering nodes; `u32::MAX` between uses.
    numbers: Vec<u32>,
}

fn power(value: f64, exponent: f64) -> f64 {
    if exponent == 1.0 {
        value
    } else {
        value.powf(exponent)
    }
}

/// The longest of the prefixes whose `gains` over their `costs` are best.
fn best_prefix(gains: &[f64], costs: &[f64]) -> (usize, f64) {
    let mut total = 0.0;
    let scores: Vec<f64> = gains
        .iter()
        .zip(costs)
        .map(|(gain, cost)| {
            total += gain;
            total / cost
        })
        .collect();
    let best = scores.iter().copied().fold(0.0, f64::max);
    (
        scores
            .iter()
            .rposition(|&score| score >= best * (1.0 - 1e-12))
            .unwrap(),
        best,
    )
}

impl Flat {
    /// Each edge's weight times its geometric mean over the `used` sides.
    fn terms(&self, values: &[Vec<f64>], used: std::ops::Range<usize>) -> Vec<f64> {
        let logs: Vec<Vec<f64>> = values
            .iter()
            .map(|side| side.iter().map(|value| value.ln()).collect())
            .collect();
        let term = |edge: usize| {
            let mean = |side: usize| {
                let members = self.sides[side].of(edge);
                members
                    .iter()
                    .map(|&node| logs[side][node as usize])
                    .sum::<f64>()
                    / (members.len() * values.len()) as f64
            };
            self.weights[edge] * used.clone().map(mean).sum::<f64>().exp()
        };
        (0..self.weights.len()).map(term).collect()
    }

    fn dominant(&self, settings: &Settings) -> Vec<Vec<f64>> {
        let count = self.sides.len();
        let uniform =
            |(side, order): (&Side, f64)| vec![power(side.size as f64, -1.0 / order); side.size];
        let mut values: Vec<Vec<f64>> =
            self.sides.iter().zip(settings.norms).map(uniform).collect();
        let mut norms = [f64::NAN; 2];
        for _ in 0..1000 {
            let mut is_settled = true;
            for (i, side) in self.sides.iter().enumerate() {
                let mut sums = vec![0.0; side.size];
                for (edge, term) in self.terms(&values, 0..count).into_iter().enumerate() {
                    let share = term / (side.of(edge).len() * count) as f64;
                    side.of(edge)
                        .iter()
                        .for_each(|&node| sums[node as usize] += share);
                }
                let norm = power(sums.iter().sum(), 1.0 / settings.norms[i]);
                values[i] = sums
                    .iter()
                    .map(|&sum| power(sum, 1.0 / settings.norms[i]) / norm)
                    .collect();
                is_settled &= (1.0 - norm / norms[i]).abs() <= settings.tolerance;
                norms[i] = norm;
            }
            if is_settled {
                break;
            }
        }
        values
    }

    /// The level at which each edge enters on one side, and the cost of each prefix of levels.
    fn levels(&self, side: usize, values: &[f64], order: f64) -> (Vec<usize>, Vec<f64>) {
        let mut sorted: Vec<usize> = (0..values.len()).collect();
        sorted.sort_unstable_by(|&a, &b| values[b].total_cmp(&values[a]));
        let (mut level, mut costs, mut nodes) = (vec![0; values.len()], Vec::new(), 0);
        for same in sorted.chunk_by(|&a, &b| values[b] >= values[a] * (1.0 - 1e-9)) {
            same.iter().for_each(|&node| level[node] = costs.len());
            nodes += same.len();
            costs.push(power(nodes as f64, 1.0 / (order * self.sides.len() as f64)));
        }
        let entry = |edge| {
            self.sides[side]
                .of(edge)
                .iter()
                .map(|&node| level[node as usize])
                .max()
                .unwrap()
        };
        ((0..self.weights.len()).map(entry).collect(), costs)
    }

    fn inside(&self, values: &[Vec<f64>], settings: &Settings) -> Vec<bool> {
        let choose = |(entry, costs): &(Vec<usize>, Vec<f64>), gain: &dyn Fn(usize) -> f64| {
            let mut gains = vec![0.0; costs.len()];
            entry
                .iter()
                .enumerate()
                .for_each(|(edge, &level)| gains[level] += gain(edge));
            best_prefix(&gains, costs)
        };
        let x = self.levels(0, &values[0], settings.norms[0]);
        if self.sides.len() == 1 {
            let last = choose(&x, &|edge| self.weights[edge]).0;
            return x.0.iter().map(|&level| level <= last).collect();
        }
        let y = self.levels(1, &values[1], settings.norms[1]);
        let within = |i: usize, j: usize| {
            x.0.iter()
                .zip(&y.0)
                .map(|(&a, &b)| a <= i && b <= j)
                .collect::<Vec<_>>()
        };
        let given = |i: usize| {
            choose(&y, &|edge| {
                if x.0[edge] <= i {
                    self.weights[edge]
                } else {
                    0.0
                }
            })
        };
        if settings.all_thresholds {
            let scores: Vec<f64> = (0..x.1.len()).map(|i| given(i).1 / x.1[i]).collect();
            let best = scores.iter().copied().fold(0.0, f64::max);
            let i = scores
                .iter()
                .rposition(|&score| score >= best * (1.0 - 1e-12))
                .unwrap();
            return within(i, given(i).0);
        }
        let terms = self.terms(values, 1..2);
        let i = choose(&x, &|edge| terms[edge]).0;
        let inside = within(i, choose(&y, &|edge| self.weights[edge]).0);
        if inside.contains(&true) {
            inside
        } else {
            within(i, given(i).0)
        }
    }
}

impl Plain<'_> {
    fn flat(&mut self, ids: &[usize]) -> Flat {
        let mut sides = Vec::new();
        for i in 0..self.edges[0].sides.len() {
            let (mut side, mut used) = (
                Side {
                    starts: vec![0],
                    members: Vec::new(),
                    size: 0,
                },
                Vec::new(),
            );
            for &id in ids {
                for &node in &self.edges[id].sides[i] {
                    if self.numbers[node] == u32::MAX {
                        self.numbers[node] = used.len() as u32;
                        used.push(node);
                    }
                    side.members.push(self.numbers[node]);
                }
                side.starts.push(side.members.len());
            }
            used.iter().for_each(|&node| self.numbers[node] = u32::MAX);
            sides.push(Side {
                size: used.len(),
                ..side
            });
        }
        Flat {
            sides,
            weights: ids.iter().map(|&id| self.edges[id].weight).collect(),
        }
    }

    fn pieces(&mut self, ids: &[usize]) -> Vec<Vec<usize>> {
        fn find(parents: &mut [usize], mut edge: usize) -> usize {
            while parents[edge] != edge {
                parents[edge] = parents[parents[edge]];
                edge = parents[edge];
            }
            edge
        }
        let mut parents: Vec<usize> = (0..ids.len()).collect();
        for side in self.flat(ids).sides {
            let mut first = vec![usize::MAX; side.size];
            for edge in 0..ids.len() {
                for &node in side.of(edge) {
                    first[node as usize] = first[node as usize].min(edge);
                    let (a, b) = (
                        find(&mut parents, edge),
                        find(&mut parents, first[node as usize]),
                    );
                    parents[a.max(b)] = a.min(b);
                }
            }
        }
        let mut pieces = vec![Vec::new(); ids.len()];
        (0..ids.len()).for_each(|edge| pieces[find(&mut parents, edge)].push(ids[edge]));
        pieces.retain(|piece| !piece.is_empty());
        pieces
    }

    fn score(&mut self, ids: &[usize]) -> f64 {
        let flat = self.flat(ids);
        let cost = |(side, order): (&Side, f64)| {
            power(side.size as f64, 1.0 / (order * flat.sides.len() as f64))
        };
        flat.weights.iter().sum::<f64>()
            / flat
                .sides
                .iter()
                .zip(self.settings.norms)
                .map(cost)
                .product::<f64>()
    }
}

fn plain(edges: &[Edge], settings: Settings) -> Plain<'_> {
    let nodes = edges
        .iter()
        .flat_map(|edge| edge.sides.iter().flatten())
        .max()
        .map_or(0, |last| last + 1);
    Plain {
        edges,
        settings,
        numbers: vec![u32::MAX; nodes],
    }
}

/// Whether two edges share a node in the same role.
pub fn touch(a: &Edge, b: &Edge) -> bool {
    a.sides
        .iter()
        .zip(&b.sides)
        .any(|(a, b)| a.iter().any(|node| b.contains(node)))
}

pub fn pieces(edges: &[Edge], ids: &[usize]) -> Vec<Vec<usize>> {
    plain(edges, DEFAULTS).pieces(ids)
}

pub fn spectral(edges: &[Edge], settings: Settings) -> Vec<Cluster> {
    let is_usable =
        |&id: &usize| edges[id].weight > 0.0 && edges[id].sides.iter().all(|side| !side.is_empty());
    let (mut plain, mut clusters) = (plain(edges, settings), Vec::new());
    let mut work = plain.pieces(&(0..edges.len()).filter(is_usable).collect::<Vec<_>>());
    while let Some(piece) = work.pop() {
        let flat = plain.flat(&piece);
        let values = flat.dominant(&settings);
        let is_inside = flat.inside(&values, &settings);
        let part = |wanted| {
            piece
                .iter()
                .zip(&is_inside)
                .filter(|entry| *entry.1 == wanted)
                .map(|entry| *entry.0)
                .collect()
        };
        let (inside, mut rest): (Vec<usize>, Vec<usize>) = (part(true), part(false));
        let is_cluster = rest.is_empty() || !settings.recursive;
        if settings.partition_nodes {
            rest.retain(|&id| !inside.iter().any(|&other| touch(&edges[id], &edges[other])));
        }
        work.extend(plain.pieces(&rest));
        if is_cluster {
            let bound = flat.terms(&values, 0..values.len()).iter().sum();
            clusters.push(Cluster {
                score: plain.score(&inside),
                bound,
                edges: inside,
            });
        } else {
            work.extend(plain.pieces(&inside));
        }
    }
    clusters
}
