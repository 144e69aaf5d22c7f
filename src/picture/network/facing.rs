//! Layouts of aligned networks, in which counterparts stand level.
//!
//! The nodes that the map connects form a family, such as a gene, its ortholog and their paralogs.
//! All networks are first laid out on top of each other by stress, and the families take their order
//! from that. Each family then gets a band of rows to itself, and each node a row in its network.
//! So no two labels can meet, and a line of the map passes no other family.

use super::columns::{least_height, roomy_height, side_by_side};
use super::placement::{Heading, LEFT, Placement, RIGHT, Spot};
use super::scene::Scene;
use super::stress::Distances;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::picture::drawing::geometry::{Point, Rect, point};
use crate::picture::drawing::scales::Span;
use crate::picture::drawing::text::{BOLD, text_width};

/// The room between two facing networks.
const GAP: f64 = 70.0;

/// The networks on top of each other, with each node moved to its row.
struct Rows {
    points: Vec<Point>,
    /// The pixels for a unit of distance in the network.
    scale: f64,
    height: f64,
}

fn rows(scene: &Scene, monitor: &Monitor) -> Result<Rows> {
    let all: Vec<usize> = (0..scene.nodes.len()).collect();
    let flat = Distances::among(scene, &all, monitor)?.embed(monitor)?;
    let mut points: Vec<Point> = flat.iter().map(|point| point.across()).collect();
    let extent = Rect::enclosing(points.iter().map(|&point| Rect::at(point)));

    let mut families = scene.components(|edge| scene.is_map(edge));
    let level = |family: &[usize]| {
        family.iter().map(|&node| points[node].y).sum::<f64>() / family.len() as f64
    };
    families.sort_by(|a, b| level(a).total_cmp(&level(b)));
    let mut top = 0.0;
    for family in &mut families {
        family.sort_by(|&a, &b| points[a].y.total_cmp(&points[b].y));
        family.sort_by_key(|&node| scene.nodes[node].column);
        let sides = family.chunk_by(|&a, &b| scene.nodes[a].column == scene.nodes[b].column);
        let band = sides.clone().map(<[usize]>::len).max().unwrap_or(0) as f64;
        for side in sides {
            for (row, &node) in side.iter().enumerate() {
                points[node].y = top + band * (row as f64 + 0.5) / side.len() as f64;
            }
        }
        top += band;
    }

    let row = scene
        .nodes
        .iter()
        .map(least_height)
        .fold(roomy_height(top) / top, f64::max);
    // The rows are about as evenly spread as the nodes were, but for half a row at each end.
    let scale = (top - 1.0).max(1.0) * row / extent.height().max(0.3);
    for place in &mut points {
        *place = point(place.x * scale, place.y * row);
    }
    Ok(Rows {
        points,
        scale,
        height: top * row,
    })
}

/// Moves each of `shares` half way to where its rank would put it. That opens up a dense core, which
/// a few outlying nodes would otherwise squeeze.
fn loosened(shares: &[f64]) -> Vec<f64> {
    let loosen = |&share: &f64| {
        // Nodes that stand almost above each other stay so.
        let before = shares
            .iter()
            .map(|other| (0.5 + 10.0 * (share - other)).clamp(0.0, 1.0));
        (share + before.sum::<f64>() / shares.len() as f64) / 2.0
    };
    shares.iter().map(loosen).collect()
}

/// A straight column for each network.
pub(super) fn ladder(scene: &Scene, monitor: &Monitor) -> Result<Placement> {
    let rows = rows(scene, monitor)?;
    let levels: Vec<f64> = rows.points.iter().map(|point| point.y).collect();
    Ok(side_by_side(scene, &levels))
}

/// Two networks as mirror images, each spread sideways by its own links.
pub(super) fn facing(scene: &Scene, monitor: &Monitor) -> Result<Placement> {
    let rows = rows(scene, monitor)?;
    let width = (0.7 * rows.height).min(150.0 + 0.25 * rows.height);
    let mut placement = Placement::default();
    let unplaced = scene.nodes.iter();
    let unplaced = unplaced.map(|node| Spot::new(node, Point::default(), LEFT));
    placement.spots = unplaced.collect();
    for (column, outwards) in [LEFT, RIGHT].into_iter().enumerate() {
        let all = 0..scene.nodes.len();
        let nodes: Vec<usize> = all
            .filter(|&node| scene.nodes[node].column == column)
            .collect();
        let in_units = nodes
            .iter()
            .map(|&node| rows.points[node] * (1.0 / rows.scale));
        let mut points: Vec<Point> = in_units.collect();
        Distances::among(scene, &nodes, monitor)?.settle_sideways(&mut points);
        let Some(span) = Span::of(points.iter().map(|point| point.x)) else {
            continue;
        };
        let shares: Vec<f64> = points.iter().map(|point| span.share(point.x)).collect();
        for (&node, share) in nodes.iter().zip(loosened(&shares)) {
            let centre = point(outwards.x * share * width, rows.points[node].y);
            // A label stands on the side of its node that has less of the network.
            let side = if share < 0.5 {
                outwards * -1.0
            } else {
                outwards
            };
            placement.spots[node] = Spot::new(&scene.nodes[node], centre, side);
        }

        let text = scene.columns[column].clone();
        let centre = point(outwards.x * width / 2.0, -12.0);
        let heading = Rect::around(centre, text_width(&text) * BOLD, 0.0);
        let bounds = nodes
            .iter()
            .map(|&node| placement.spots[node].bounds(&scene.nodes[node]));
        let bounds = Rect::enclosing(bounds).union(heading);
        let inner_edge = if outwards == LEFT {
            bounds.max.x
        } else {
            bounds.min.x
        };
        let by = point(outwards.x * GAP / 2.0 - inner_edge, 0.0);
        nodes
            .iter()
            .for_each(|&node| placement.spots[node].shift(by));
        placement.headings.push(Heading {
            centre: centre + by,
            text,
        });
    }
    Ok(placement)
}
