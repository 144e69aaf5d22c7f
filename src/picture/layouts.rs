//! Where nodes and labels go. Clusters are dense, so forces would only make a tangle; rings and
//! columns give every label a place of its own.

use std::f64::consts::TAU;

use super::scene::Scene;
use super::style::{Point, text, text_width};

const ROW: f64 = 21.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// One ring, with each kind together.
    Ring,
    /// One ring, in the order of the nodes.
    Clock,
    /// A column for each kind, with its own links as arcs beside it.
    SideBySide,
    /// Columns by the number of steps from a source.
    Flow,
}

#[derive(Default)]
pub(super) struct Placed {
    pub size: Point,
    pub points: Vec<Point>,
    /// SVG texts.
    pub labels: Vec<String>,
    pub needs_halo: bool,
    /// For nodes in columns: the side to which arcs bulge, and the x at which links from
    /// the left and from the right attach, clear of the label.
    ports: Vec<(f64, [f64; 2])>,
}

fn arc_depth(height: f64) -> f64 {
    (14.0 + 0.45 * height).min(130.0 + 0.2 * height)
}

impl Placed {
    /// The start, control point and end of the curve from `a` to `b`, moved sideways by `fan`.
    pub fn route(&self, a: usize, b: usize, fan: f64) -> [Point; 3] {
        let (mut from, mut to, mut bulge) = (self.points[a], self.points[b], 0.0);
        match self.ports.get(a).zip(self.ports.get(b)) {
            Some(((side, _), _)) if from[0] == to[0] => {
                bulge = side * 2.0 * arc_depth((to[1] - from[1]).abs())
            }
            Some((start, end)) if from[0] < to[0] => (from[0], to[0]) = (start.1[1], end.1[0]),
            Some((start, end)) => (from[0], to[0]) = (start.1[0], end.1[1]),
            None => {}
        }
        let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
        let fan = fan / libm::hypot(dx, dy).max(1.0);
        [
            from,
            [
                from[0] + dx / 2.0 + bulge - dy * fan,
                from[1] + dy / 2.0 + dx * fan + self.swerve(from, to),
            ],
            to,
        ]
    }

    /// How far down a link that skips a column must bend, so as not to seem to end at a node there.
    fn swerve(&self, from: Point, to: Point) -> f64 {
        let hit = |point: &Point| {
            let share = (point[0] - from[0]) / (to[0] - from[0]);
            let gap = from[1] + share * (to[1] - from[1]) - point[1];
            ((0.1..0.9).contains(&share) && gap.abs() < ROW / 2.0)
                .then(|| ((ROW / 2.0).copysign(gap) - gap) / (2.0 * share * (1.0 - share)))
        };
        self.points
            .iter()
            .filter(|_| !self.ports.is_empty())
            .find_map(hit)
            .unwrap_or(0.0)
    }
}

impl Layout {
    pub fn place(self, scene: &Scene) -> Placed {
        let mut neighbours = vec![Vec::new(); scene.nodes.len()];
        for &[a, b] in scene.edges.iter().map(|edge| &edge.ends) {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        match self {
            _ if scene.nodes.is_empty() => Placed::default(),
            Self::Clock => ring(scene, &(0..scene.nodes.len()).collect::<Vec<_>>()),
            Self::Ring => ring(scene, &chain(scene, &neighbours)),
            Self::SideBySide => {
                let kinds: Vec<usize> = scene.nodes.iter().map(|node| node.kind).collect();
                side_by_side(
                    scene,
                    &columns(&chain(scene, &neighbours), &kinds, &neighbours),
                )
            }
            Self::Flow => flow(
                scene,
                &columns(&chain(scene, &neighbours), &depths(scene), &neighbours),
            ),
        }
    }
}

/// The nodes by kind and role, each next to one with which it shares most of its neighbours.
fn chain(scene: &Scene, neighbours: &[Vec<usize>]) -> Vec<usize> {
    // A scene has fewer than 64 nodes.
    let sets: Vec<u64> = (neighbours.iter().enumerate())
        .map(|(node, list)| list.iter().fold(1 << node, |set, other| set | 1 << other))
        .collect();
    let (mut order, mut open): (Vec<usize>, Vec<usize>) = (Vec::new(), (0..sets.len()).collect());
    let key = |last: Option<&usize>, node: usize| {
        let distance = last.map_or(0, |&last| {
            64 * (sets[last] ^ sets[node]).count_ones() / (sets[last] | sets[node]).count_ones()
        });
        (
            scene.nodes[node].kind,
            !scene.nodes[node].is_source,
            distance,
        )
    };
    while let Some(next) = (0..open.len()).min_by_key(|&i| key(order.last(), open[i])) {
        order.push(open.remove(next));
    }
    order
}

fn widest(scene: &Scene, nodes: &[usize]) -> f64 {
    nodes
        .iter()
        .map(|&node| text_width(&scene.nodes[node].label))
        .fold(0.0, f64::max)
}

fn ring(scene: &Scene, order: &[usize]) -> Placed {
    let (count, label) = (order.len() as f64, widest(scene, order));
    let largest = scene
        .nodes
        .iter()
        .map(|node| node.radius)
        .fold(0.0, f64::max);
    let (radius, is_turned) = (
        (45.0 + count * 9.0).min(150.0 + count * 1.8),
        order.len() > 14 && label > 20.0,
    );
    let centre = [
        radius + largest + label + 10.0,
        radius + largest + 20.0 + if is_turned { label - 10.0 } else { 0.0 },
    ];
    let mut placed = Placed {
        size: centre.map(|half| 2.0 * half),
        points: vec![centre; order.len()],
        ..Placed::default()
    };
    for (i, &node) in order.iter().enumerate() {
        let angle = TAU * (i as f64 + 0.5) / count;
        let (dx, dy) = (libm::sin(angle), -libm::cos(angle));
        let at = |distance: f64| [centre[0] + dx * distance, centre[1] + dy * distance];
        placed.points[node] = at(radius);
        let [x, y] = at(radius + scene.nodes[node].radius + if is_turned { 7.0 } else { 11.0 });
        let (anchor, turn) = if dx >= 0.0 {
            ("start", -90.0)
        } else {
            ("end", 90.0)
        };
        let attributes = match is_turned {
            true => format!(
                "text-anchor=\"{anchor}\" transform=\"rotate({:.0} {x:.1} {y:.1})\"",
                angle.to_degrees() + turn
            ),
            false => format!(
                "text-anchor=\"{}\"",
                if dx.abs() < 0.01 || label <= 20.0 {
                    "middle"
                } else {
                    anchor
                }
            ),
        };
        placed
            .labels
            .push(text([x, y + 4.0], &attributes, &scene.nodes[node].label));
    }
    placed
}

/// Each node's fewest steps from a source that no link enters, or failing those from any source.
fn depths(scene: &Scene) -> Vec<usize> {
    let mut depths: Vec<Option<usize>> = vec![None; scene.nodes.len()];
    let is_entered = |node: usize| {
        scene
            .edges
            .iter()
            .any(|edge| edge.ends[1] == node && scene.layers[edge.layer].has_arrows)
    };
    for only_roots in [true, false] {
        for (node, depth) in depths.iter_mut().enumerate() {
            if scene.nodes[node].is_source && !(only_roots && is_entered(node)) {
                depth.get_or_insert(0);
            }
        }
        for depth in 0..scene.nodes.len() {
            for edge in &scene.edges {
                let [a, b] = edge.ends;
                for [from, to] in
                    [[a, b], [b, a]]
                        .into_iter()
                        .take(if scene.layers[edge.layer].has_arrows {
                            1
                        } else {
                            2
                        })
                {
                    if depths[from] == Some(depth) {
                        depths[to].get_or_insert(depth + 1);
                    }
                }
            }
        }
    }
    let last = depths.iter().flatten().max().copied().unwrap_or(0);
    depths
        .into_iter()
        .map(|depth| depth.unwrap_or(last))
        .collect()
}

/// The nodes of each column, each near the mean place of its neighbours in the columns beside.
fn columns(order: &[usize], column_of: &[usize], neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut order = order.to_vec();
    order.sort_by_key(|&node| column_of[node]);
    let mut columns: Vec<Vec<usize>> = order
        .chunk_by(|&a, &b| column_of[a] == column_of[b])
        .map(<[usize]>::to_vec)
        .collect();
    let mut place = vec![0.0; order.len()];
    for round in 0..4 {
        for (i, column) in columns.iter_mut().enumerate() {
            let pull = |node: usize| {
                let is_fixed = |other: usize| {
                    if round == 0 {
                        column_of[other] < column_of[node]
                    } else {
                        column_of[other] != column_of[node]
                    }
                };
                let others = neighbours[node].iter().filter(|&&other| is_fixed(other));
                match others.clone().count() {
                    0 => place[node],
                    count => others.map(|&other| place[other]).sum::<f64>() / count as f64,
                }
            };
            if round > 0 || i > 0 {
                column.sort_by(|&a, &b| pull(a).total_cmp(&pull(b)));
            }
            column
                .iter()
                .enumerate()
                .for_each(|(row, &node)| place[node] = (row as f64 + 0.5) / column.len() as f64);
        }
    }
    columns
}

impl Placed {
    /// Room for `columns`, below `top`.
    fn for_columns(scene: &Scene, columns: &[Vec<usize>], top: f64) -> Self {
        let rows = columns.iter().map(Vec::len).max().unwrap_or(0) as f64;
        let (size, count) = (
            [0.0, top + (rows * ROW).max((rows * 34.0).min(300.0))],
            scene.nodes.len(),
        );
        Self {
            size,
            points: vec![[0.0; 2]; count],
            ports: vec![(0.0, [0.0; 2]); count],
            ..Self::default()
        }
    }

    /// Spreads a column's nodes down from `[x, top]`, with labels on the side `facing`.
    fn put_column(&mut self, scene: &Scene, column: &[usize], [x, top]: Point, facing: f64) {
        for (row, &node) in column.iter().enumerate() {
            let y = top + (self.size[1] - top) * (row as f64 + 0.5) / column.len() as f64;
            self.points[node] = [x, y];
            let beyond = x + facing * (text_width(&scene.nodes[node].label) + 17.0);
            self.ports[node] = (-facing, [x.min(beyond), x.max(beyond)]);
            let anchor = if facing > 0.0 {
                ""
            } else {
                "text-anchor=\"end\""
            };
            self.labels.push(text(
                [x + facing * 13.0, y + 4.0],
                anchor,
                &scene.nodes[node].label,
            ));
        }
    }
}

/// The width that the arcs within a column need.
fn arc_room(scene: &Scene, column: &[usize], height: f64) -> f64 {
    let row = |node: usize| column.iter().position(|&other| other == node);
    let span = scene
        .edges
        .iter()
        .filter_map(|edge| Some(row(edge.ends[0])?.abs_diff(row(edge.ends[1])?)))
        .max();
    span.map_or(0.0, |span| {
        arc_depth(height * span as f64 / column.len() as f64)
    }) + 12.0
}

fn side_by_side(scene: &Scene, columns: &[Vec<usize>]) -> Placed {
    const TOP: f64 = 26.0;
    const GAP: f64 = 150.0;
    let mut placed = Placed::for_columns(scene, columns, TOP);
    placed.needs_halo = columns.len() > 2;
    for (i, column) in columns.iter().enumerate() {
        let name = &scene.kinds[scene.nodes[column[0]].kind].0;
        let (arcs, labels) = (
            arc_room(scene, column, placed.size[1] - TOP),
            widest(scene, column).max(text_width(name) / 2.0) + 18.0,
        );
        let facing = if i > 0 && i + 1 == columns.len() {
            -1.0
        } else {
            1.0
        };
        let x = placed.size[0]
            + if i > 0 { GAP } else { 0.0 }
            + if facing > 0.0 {
                arcs.max(text_width(name) / 2.0)
            } else {
                labels
            };
        placed.put_column(scene, column, [x, TOP], facing);
        placed.labels.push(text(
            [x, 16.0],
            "text-anchor=\"middle\" font-weight=\"bold\"",
            name,
        ));
        placed.size[0] = x + if facing > 0.0 {
            labels
        } else {
            arcs.max(text_width(name) / 2.0)
        };
    }
    placed
}

fn flow(scene: &Scene, columns: &[Vec<usize>]) -> Placed {
    let mut placed = Placed::for_columns(scene, columns, 0.0);
    placed.needs_halo = true;
    let gap = (480.0 / columns.len() as f64).clamp(60.0, 150.0);
    for (i, column) in columns.iter().enumerate() {
        let (arcs, labels) = (
            arc_room(scene, column, placed.size[1]),
            widest(scene, column) + 16.0,
        );
        let x = if i == 0 {
            labels
        } else {
            placed.size[0] + gap.max(arcs)
        };
        placed.put_column(scene, column, [x, 0.0], if i == 0 { -1.0 } else { 1.0 });
        placed.size[0] = x + if i == 0 {
            labels.max(arcs).min(60.0)
        } else {
            labels
        };
    }
    placed
}
