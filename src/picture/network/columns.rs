//! Layouts in straight columns: one for each kind, or one for each step from a source.
//!
//! Within a column, each node moves to the mean height of its neighbours in the other columns, which
//! removes most crossings (the barycentre rule of Sugiyama, Tagawa and Toda, 1981).

use std::collections::VecDeque;

use super::placement::{Heading, LEFT, Placement, RIGHT, Spot, arc_depth};
use super::scene::{Edge, Node, Scene};
use crate::picture::drawing::geometry::{Point, Rect, point};
use crate::picture::drawing::text::{BOLD, TEXT_HEIGHT, text_width};

/// The height of the row that a node and its label need.
pub(super) fn least_height(node: &Node) -> f64 {
    (2.0 * node.marker.reach()).max(TEXT_HEIGHT) + 2.5
}

/// The height that so many `rows` get even if they need less.
pub(super) fn roomy_height(rows: f64) -> f64 {
    (38.0 * rows).min(340.0)
}

/// A column for each kind.
pub(super) fn by_kind(scene: &Scene) -> Placement {
    let column_of: Vec<usize> = scene.nodes.iter().map(|node| node.column).collect();
    side_by_side(scene, &levels(scene, &columns(scene, &column_of)))
}

/// Each node's fewest steps from a source that no arrow enters, or failing those from any source.
/// Nodes that no source reaches stand with the last.
pub(super) fn depths(scene: &Scene) -> Vec<usize> {
    let mut next = vec![Vec::new(); scene.nodes.len()];
    let mut is_entered = vec![false; scene.nodes.len()];
    for edge in &scene.edges {
        let [from, to] = edge.ends;
        next[from].push(to);
        if scene.layers[edge.layer].has_arrows {
            is_entered[to] = true;
        } else {
            next[to].push(from);
        }
    }
    let mut depths: Vec<Option<usize>> = vec![None; scene.nodes.len()];
    for only_roots in [true, false] {
        let is_start = |&node: &usize| {
            scene.nodes[node].is_source
                && depths[node].is_none()
                && !(only_roots && is_entered[node])
        };
        let mut open: VecDeque<usize> = (0..scene.nodes.len()).filter(is_start).collect();
        open.iter().for_each(|&node| depths[node] = Some(0));
        while let Some(from) = open.pop_front() {
            for &to in &next[from] {
                if depths[to].is_none() {
                    depths[to] = depths[from].map(|depth| depth + 1);
                    open.push_back(to);
                }
            }
        }
    }
    let last = depths.iter().flatten().max().copied().unwrap_or(0);
    depths.iter().map(|depth| depth.unwrap_or(last)).collect()
}

/// The nodes of each column that has any, in no particular order.
fn grouped(column_of: &[usize]) -> Vec<Vec<usize>> {
    let mut nodes: Vec<usize> = (0..column_of.len()).collect();
    nodes.sort_by_key(|&node| column_of[node]);
    let columns = nodes.chunk_by(|&a, &b| column_of[a] == column_of[b]);
    columns.map(<[usize]>::to_vec).collect()
}

/// The nodes of each column, from the top.
fn columns(scene: &Scene, column_of: &[usize]) -> Vec<Vec<usize>> {
    let neighbours = scene.neighbours(|edge| column_of[edge.ends[0]] != column_of[edge.ends[1]]);
    let mut columns = grouped(column_of);
    let mut heights: Vec<Option<f64>> = vec![None; column_of.len()];
    for _round in 0..6 {
        for column in &mut columns {
            let pull = |node: usize| {
                let placed = neighbours[node].iter().filter_map(|&other| heights[other]);
                match placed.clone().count() {
                    0 => heights[node].unwrap_or(0.5),
                    count => placed.sum::<f64>() / count as f64,
                }
            };
            // The bits of floats that are not negative sort as the floats do.
            column.sort_by_cached_key(|&node| pull(node).to_bits());
            for (row, &node) in column.iter().enumerate() {
                heights[node] = Some((row as f64 + 0.5) / column.len() as f64);
            }
        }
    }
    columns
}

/// Each node's y, if every column is spread over the height of the tallest.
fn levels(scene: &Scene, columns: &[Vec<usize>]) -> Vec<f64> {
    let own_height = |&node: &usize| least_height(&scene.nodes[node]);
    let needed = |column: &Vec<usize>| column.iter().map(own_height).sum::<f64>();
    let roomy = |column: &Vec<usize>| needed(column).max(roomy_height(column.len() as f64));
    let height = columns.iter().map(roomy).fold(0.0, f64::max);
    let mut levels = vec![0.0; scene.nodes.len()];
    for column in columns {
        let spare = (height - needed(column)) / column.len() as f64;
        let mut top = 0.0;
        for node in column {
            let row = own_height(node) + spare;
            levels[*node] = top + row / 2.0;
            top += row;
        }
    }
    levels
}

/// Moves the nodes of each column towards the mean level of their neighbours, as far as their order
/// and their heights allow. A regulator then stands in the middle of its targets.
fn straighten(scene: &Scene, columns: &[Vec<usize>], levels: &mut [f64]) {
    let neighbours = scene.neighbours(|_| true);
    let height = |&node: &usize| least_height(&scene.nodes[node]);
    let bottoms = (0..levels.len()).map(|node| levels[node] + height(&node) / 2.0);
    let room = bottoms.fold(0.0, f64::max);
    for _round in 0..8 {
        for column in columns {
            let needed: f64 = column.iter().map(height).sum();
            let air = ((room - needed) / column.len() as f64).clamp(0.0, 10.0);
            // Each node's level if the column is closed up at the top, and how far down it wants to be.
            let mut closed = Vec::new();
            let mut wishes = Vec::new();
            let mut top = 0.0;
            for node in column {
                let pulls = neighbours[*node]
                    .iter()
                    .chain([node])
                    .map(|&other| levels[other]);
                let wanted = pulls.sum::<f64>() / (neighbours[*node].len() + 1) as f64;
                let level = top + (height(node) + air) / 2.0;
                closed.push(level);
                wishes.push(wanted - level);
                top += height(node) + air;
            }
            for (row, shift) in nearest_rising(&wishes).into_iter().enumerate() {
                levels[column[row]] = closed[row] + shift.min(room - top).max(0.0);
            }
        }
    }
}

/// The sequence nearest to `values` that never falls, by pooling adjacent violators.
fn nearest_rising(values: &[f64]) -> Vec<f64> {
    struct Pool {
        mean: f64,
        size: usize,
    }
    let mut pools: Vec<Pool> = Vec::new();
    for &value in values {
        let mut pool = Pool {
            mean: value,
            size: 1,
        };
        while let Some(last) = pools.pop_if(|last| last.mean > pool.mean) {
            let size = last.size + pool.size;
            pool.mean += (last.mean - pool.mean) * last.size as f64 / size as f64;
            pool.size = size;
        }
        pools.push(pool);
    }
    pools
        .iter()
        .flat_map(|pool| std::iter::repeat_n(pool.mean, pool.size))
        .collect()
}

/// Stands columns next to each other, from left to right.
struct Row<'a> {
    scene: &'a Scene,
    levels: &'a [f64],
    /// The room between two columns.
    gap: f64,
    /// Where the next column may start.
    start: f64,
    placement: Placement,
}

impl<'a> Row<'a> {
    fn new(scene: &'a Scene, levels: &'a [f64], gap: f64) -> Self {
        let unplaced = scene.nodes.iter();
        let spots = unplaced.map(|node| Spot::new(node, Point::default(), RIGHT));
        Self {
            scene,
            levels,
            gap,
            start: 0.0,
            placement: Placement {
                spots: spots.collect(),
                ..Placement::default()
            },
        }
    }

    /// Adds a column with its labels on `side`, and the arcs of its own links on the other.
    fn add(&mut self, column: &[usize], side: Point, heading: Option<&str>) {
        let spots = &mut self.placement.spots;
        let mut bounds = Rect::around(
            Point::default(),
            heading.map_or(0.0, text_width) * BOLD,
            0.0,
        );
        for &node in column {
            let own = &self.scene.nodes[node];
            spots[node] = Spot::new(own, point(0.0, self.levels[node]), side);
            spots[node].arcs = Some(side * -1.0);
            bounds = bounds.union(spots[node].bounds(own));
        }
        for edge in &self.scene.edges {
            if edge.ends.iter().all(|end| column.contains(end)) {
                let [a, b] = edge.ends.map(|end| self.levels[end]);
                // Arcs may reach half way into the gap.
                let reach = (arc_depth((a - b).abs()) - self.gap / 2.0).max(0.0);
                bounds = bounds.union(Rect::at(side * -reach));
            }
        }
        let by = point(self.start - bounds.min.x, 0.0);
        column.iter().for_each(|&node| spots[node].shift(by));
        self.placement.headings.extend(heading.map(|text| Heading {
            centre: point(by.x, -12.0),
            text: text.to_owned(),
        }));
        self.start += bounds.width() + self.gap;
    }
}

/// The scene's own columns under their headings, with each node at its y in `levels`.
pub(super) fn side_by_side(scene: &Scene, levels: &[f64]) -> Placement {
    let column_of: Vec<usize> = scene.nodes.iter().map(|node| node.column).collect();
    let columns = grouped(&column_of);
    let height = levels.iter().copied().fold(0.0, f64::max);
    let mut row = Row::new(scene, levels, (0.25 * height).clamp(110.0, 260.0));
    let has_arcs = |edge: &Edge| column_of[edge.ends[0]] == column_of[edge.ends[1]];
    // The outer side of the outer columns is for the arcs if there are any, and else for the labels.
    let first_side = if scene.edges.iter().any(has_arcs) {
        RIGHT
    } else {
        LEFT
    };
    for (place, column) in columns.iter().enumerate() {
        let side = match place {
            0 => first_side,
            _ if place + 1 == columns.len() => first_side * -1.0,
            _ => RIGHT,
        };
        row.add(column, side, Some(&scene.columns[column_of[column[0]]]));
    }
    row.placement
}

/// A column for each number of steps from a source.
pub(super) fn flow(scene: &Scene) -> Placement {
    let columns = columns(scene, &depths(scene));
    let mut levels = levels(scene, &columns);
    straighten(scene, &columns, &mut levels);
    let gap = (440.0 / columns.len() as f64).clamp(70.0, 160.0);
    let mut row = Row::new(scene, &levels, gap);
    for (place, column) in columns.iter().enumerate() {
        row.add(column, if place == 0 { LEFT } else { RIGHT }, None);
    }
    row.placement
}
