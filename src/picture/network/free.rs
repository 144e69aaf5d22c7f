//! Layouts without columns: by stress, and on a ring.

use std::cmp::Reverse;
use std::f64::consts::TAU;

use super::labels::turn_from_lines;
use super::placement::{BELOW, LEFT, Placement, RIGHT, Spot};
use super::scene::Scene;
use super::spacing::{pack, separate};
use super::stress::Distances;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::picture::drawing::geometry::{Point, Rect};

/// The room between connected parts.
const PART_GAP: f64 = 8.0;

fn at_origin(scene: &Scene) -> Vec<Spot> {
    let nodes = scene.nodes.iter();
    nodes
        .map(|node| Spot::new(node, Point::default(), BELOW))
        .collect()
}

/// Each connected part by stress, with room for its labels, and the parts in rows from the largest.
pub(super) fn by_stress(scene: &Scene, monitor: &Monitor) -> Result<Placement> {
    let mut spots = at_origin(scene);
    let mut parts = scene.components(|_| true);
    parts.sort_by_key(|part| Reverse(part.len()));
    // A few nodes can afford more air between them than many.
    let air = (160.0 / scene.nodes.len() as f64).clamp(2.5, 8.0);
    let mut extents = Vec::new();
    for part in &parts {
        let room = |&node: &usize| spots[node].bounds(&scene.nodes[node]).grown(air);
        let rooms: Vec<Rect> = part.iter().map(room).collect();
        let points = Distances::among(scene, part, monitor)?.embed(monitor)?;
        let points: Vec<Point> = points.into_iter().map(magnified).collect();
        let scale = scale(&points, &rooms);
        let placed = rooms.iter().zip(&points);
        let mut boxes: Vec<Rect> = placed.map(|(room, &at)| room.moved(at * scale)).collect();
        separate(&mut boxes, monitor)?;
        for (place, &node) in part.iter().enumerate() {
            spots[node].shift(boxes[place].min - rooms[place].min);
        }
        extents.push(Rect::enclosing(boxes));
    }
    let gap = if scene.regions.is_empty() {
        PART_GAP
    } else {
        4.0 * PART_GAP
    };
    for (part, by) in parts.iter().zip(pack(&extents, gap)) {
        part.iter().for_each(|&node| spots[node].shift(by));
    }
    turn_from_lines(scene, &mut spots, monitor)?;
    Ok(Placement {
        spots,
        headings: Vec::new(),
        is_free: true,
    })
}

/// A point as seen through a weak lens at the origin, which opens up a crowded middle and draws the
/// outliers in.
fn magnified(point: Point) -> Point {
    point * libm::pow(0.5 + point.length(), -0.25)
}

/// The pixels for a unit of `points`. A typical node gets room for itself and its label, unless a
/// tight core would then blow up the whole.
fn scale(points: &[Point], rooms: &[Rect]) -> f64 {
    if points.len() < 2 {
        return 1.0;
    }
    let nearest = |(node, &ours): (usize, &Point)| {
        let others = points
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != node);
        let distances = others.map(|(_, &theirs)| (theirs - ours).length());
        distances.fold(f64::INFINITY, f64::min)
    };
    let mut gaps: Vec<f64> = points.iter().enumerate().map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    let area: f64 = rooms.iter().map(|room| room.area()).sum();
    let typical_side = (area / rooms.len() as f64).sqrt();
    let roomy = 1.35 * typical_side / gaps[gaps.len() / 2].max(1e-3);

    let extent = Rect::enclosing(points.iter().map(|&point| Rect::at(point)));
    // A chain has next to no height.
    let height = extent.height().max(extent.width() / 4.0);
    let compact = (2.7 * area / (extent.width() * height).max(1e-6)).sqrt();
    roomy.min(compact)
}

/// One ring, on which each column's nodes stand together, in the order that stress gives them.
pub(super) fn on_ring(scene: &Scene, monitor: &Monitor) -> Result<Placement> {
    let mut order: Vec<usize> = (0..scene.nodes.len()).collect();
    let points = Distances::among(scene, &order, monitor)?.embed(monitor)?;
    let angle = |node: usize| libm::atan2(points[node].y, points[node].x);
    order.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
    order.sort_by_key(|&node| scene.nodes[node].column);

    let mut spots = at_origin(scene);
    let mut radius = (45.0 + 7.0 * order.len() as f64).min(200.0);
    loop {
        monitor.check()?;
        // Labels are wide and low, so the nodes are evenly spaced in height and not in angle.
        let rows = order.len().div_ceil(2) as f64;
        for (place, &node) in order.iter().enumerate() {
            let even = Point::at_angle(TAU * (place as f64 + 0.5) / (2.0 * rows));
            let row = (place as f64).min(2.0 * rows - 1.0 - place as f64);
            let y = 0.6 * (2.0 * (row + 0.5) / rows - 1.0) + 0.4 * even.y;
            let x = (1.0 - y * y).sqrt().copysign(even.x);
            let side = if x < 0.0 { LEFT } else { RIGHT };
            spots[node] = Spot::new(&scene.nodes[node], Point { x, y } * radius, side);
        }
        let placed = spots.iter().zip(&scene.nodes);
        let boxes: Vec<Rect> = placed.map(|(spot, node)| spot.bounds(node)).collect();
        let is_crowded = |node: usize| {
            boxes[..node]
                .iter()
                .any(|other| other.overlaps(boxes[node]))
        };
        if !(0..boxes.len()).any(is_crowded) {
            return Ok(Placement {
                spots,
                ..Placement::default()
            });
        }
        radius *= 1.05;
    }
}
