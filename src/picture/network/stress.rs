//! Places nodes so that their distances on the page follow their distances in the network.
//!
//! The stress of a layout is the sum over all pairs of nodes of (distance on the page / distance in
//! the network - 1)². It is lowered by stochastic gradient descent (Zheng, Pawar and Goodman, 2018):
//! each pair in turn moves towards its right distance, by steps that shrink from round to round.
//!
//! In a dense cluster every node is one or two links from every other, which says nothing. So a link
//! is the shorter, the more neighbours its ends share and the heavier it is. The subunits of a
//! complex then gather, and the links between complexes stretch.
//!
//! For n nodes and m links it takes O(n m log n) time for the distances, O(n²) for each of a fixed
//! number of rounds, and O(n²) memory. The random order comes from a fixed seed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::scene::Scene;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::model::random::Random;
use crate::picture::drawing::geometry::{Point, point};

const ROUNDS: usize = 40;
/// The length of a link between two nodes that share all their neighbours. One between strangers
/// is longer by 1.
const SHORTEST_LINK: f64 = 0.35;
/// The length of a link of a map, which holds counterparts together.
const MAP_LINK: f64 = 0.1;

/// Two of the nodes that are being placed, by their places in that list.
struct Pair {
    a: usize,
    b: usize,
    distance: f64,
}

/// A link as seen from one end.
#[derive(Clone)]
struct Step {
    to: usize,
    length: f64,
}

/// The distances between some nodes of a scene.
pub(super) struct Distances {
    count: usize,
    pairs: Vec<Pair>,
}

/// The share of two sorted lists' items that are in both.
fn likeness(ours: &[usize], theirs: &[usize]) -> f64 {
    let is_shared = |node: &&usize| theirs.binary_search(node).is_ok();
    let shared = ours.iter().filter(is_shared).count();
    // Each of two linked nodes also counts as its own neighbour.
    (shared + 2) as f64 / (ours.len() + theirs.len() - shared) as f64
}

/// The links among `nodes`, which are sorted, from each of them.
fn steps(scene: &Scene, nodes: &[usize], monitor: &Monitor) -> Result<Vec<Vec<Step>>> {
    let neighbours = scene.neighbours(|edge| !scene.is_map(edge));
    let mut heaviest = vec![f64::MIN_POSITIVE; scene.nodes.len()];
    for edge in scene.edges.iter().filter(|edge| !scene.is_map(edge)) {
        for end in edge.ends {
            heaviest[end] = heaviest[end].max(edge.weight);
        }
    }
    let mut steps = vec![Vec::new(); nodes.len()];
    for edge in &scene.edges {
        let [Ok(from), Ok(to)] = edge.ends.map(|end| nodes.binary_search(&end)) else {
            continue;
        };
        monitor.check()?;
        let [a, b] = edge.ends;
        let length = if scene.is_map(edge) {
            MAP_LINK
        } else {
            let strangeness = 1.0 - likeness(&neighbours[a], &neighbours[b]);
            let lightness = 1.0 - (edge.weight / heaviest[a].min(heaviest[b])).sqrt();
            (SHORTEST_LINK + strangeness) * (1.0 + lightness)
        };
        steps[from].push(Step { to, length });
        steps[to].push(Step { to: from, length });
    }
    Ok(steps)
}

/// Each node's distance from `start`, by Dijkstra's method.
fn distances_from(start: usize, steps: &[Vec<Step>]) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; steps.len()];
    distances[start] = 0.0;
    // The bits of floats that are not negative sort as the floats do.
    let mut open = BinaryHeap::from([Reverse((0_u64, start))]);
    while let Some(Reverse((bits, node))) = open.pop() {
        if f64::from_bits(bits) > distances[node] {
            continue;
        }
        for step in &steps[node] {
            let distance = distances[node] + step.length;
            if distance < distances[step.to] {
                distances[step.to] = distance;
                open.push(Reverse((distance.to_bits(), step.to)));
            }
        }
    }
    distances
}

impl Distances {
    /// The distances along the links among `nodes`, which are sorted. Two nodes that no path
    /// connects are a little further apart than any others.
    pub fn among(scene: &Scene, nodes: &[usize], monitor: &Monitor) -> Result<Self> {
        let count = nodes.len();
        let mut pairs = Vec::new();
        if count > 1 {
            let steps = steps(scene, nodes, monitor)?;
            for a in 1..count {
                monitor.check()?;
                let distances = distances_from(a, &steps).into_iter().enumerate();
                pairs.extend(
                    distances
                        .take(a)
                        .map(|(b, distance)| Pair { a, b, distance }),
                );
            }
        }
        let distances = pairs.iter().map(|pair| pair.distance);
        let furthest = distances.filter(|d| d.is_finite()).fold(0.0, f64::max);
        for pair in &mut pairs {
            pair.distance = pair.distance.min(furthest + 1.0);
        }
        Ok(Self { count, pairs })
    }

    /// Points of low stress around the origin, whose longest extent lies along the x axis.
    pub fn embed(mut self, monitor: &Monitor) -> Result<Vec<Point>> {
        let mut random = Random::new(1);
        let scattered = (0..self.count).map(|_| point(random.unit(), random.unit()));
        let mut points: Vec<Point> = scattered.collect();
        // At first every pair moves all the way, and at last even the closest hardly moves.
        let distances = self.pairs.iter().map(|pair| pair.distance);
        let mut rate = distances.fold(1.0, f64::max).powi(2);
        let last_rate = 0.01 * SHORTEST_LINK.powi(2);
        let decay = libm::pow(last_rate / rate, 1.0 / (ROUNDS - 1) as f64);
        for _ in 0..ROUNDS {
            monitor.check()?;
            random.shuffle(&mut self.pairs);
            for &Pair { a, b, distance } in &self.pairs {
                let apart = points[a] - points[b];
                let length = apart.length().max(1e-9);
                let share = (rate / (distance * distance)).min(1.0);
                let step = apart * (share * (length - distance) / (2.0 * length));
                points[a] = points[a] - step;
                points[b] = points[b] + step;
            }
            rate *= decay;
        }
        lay_flat(&mut points);
        Ok(points)
    }

    /// Lowers the stress of `points` by moving them sideways only. In each round every point goes to
    /// the weighted mean of where the others would have it (Gansner, Koren and North, 2004).
    pub fn settle_sideways(&self, points: &mut [Point]) {
        for _ in 0..ROUNDS {
            let mut sums = vec![0.0; self.count];
            let mut weights = vec![0.0; self.count];
            for &Pair { a, b, distance } in &self.pairs {
                let wanted = (points[a] - points[b]).unit().x * distance;
                let weight = 1.0 / (distance * distance);
                sums[a] += weight * (points[b].x + wanted);
                sums[b] += weight * (points[a].x - wanted);
                weights[a] += weight;
                weights[b] += weight;
            }
            for (node, point) in points.iter_mut().enumerate() {
                if weights[node] > 0.0 {
                    // Half the way, since all move at once.
                    point.x = (point.x + sums[node] / weights[node]) / 2.0;
                }
            }
        }
    }
}

/// Centres `points` on the origin, and turns their principal axis onto the x axis.
fn lay_flat(points: &mut [Point]) {
    let centre = Point::mean(points);
    let mut covariance = 0.0;
    let mut excess = 0.0;
    for offset in points.iter().map(|&point| point - centre) {
        covariance += offset.x * offset.y;
        excess += offset.x * offset.x - offset.y * offset.y;
    }
    let angle = libm::atan2(2.0 * covariance, excess) / 2.0;
    let axis = point(libm::cos(angle), libm::sin(angle));
    for place in points {
        let offset = *place - centre;
        *place = point(offset.dot(axis), offset.dot(axis.across()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_that_fit_the_plane_are_met() {
        let grid: Vec<Point> = (0..12)
            .map(|i| point((i % 4).into(), (i / 4).into()))
            .collect();
        let distance = |points: &[Point], a: usize, b: usize| (points[a] - points[b]).length();
        let ends = (0..12).flat_map(|a| (0..a).map(move |b| [a, b]));
        let pair = |[a, b]: [usize; 2]| Pair {
            a,
            b,
            distance: distance(&grid, a, b),
        };
        let pairs = ends.clone().map(pair).collect();
        let placed = Distances { count: 12, pairs }
            .embed(&Monitor::default())
            .unwrap();
        for [a, b] in ends {
            assert!((distance(&placed, a, b) - distance(&grid, a, b)).abs() < 0.02);
        }
        assert!(
            (placed[0].y - placed[3].y).abs() < 0.02,
            "the long side is level"
        );
    }
}
