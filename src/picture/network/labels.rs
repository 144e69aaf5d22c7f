//! Moves each label to the side of its node on which it hides the least of the lines.

use super::placement::{ABOVE, BELOW, LEFT, Label, RIGHT, Spot};
use super::scene::{Edge, Scene};
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::picture::drawing::geometry::{Point, Rect, point};

/// A label keeps this far from other nodes, so that it is clear whose it is.
const CLEARANCE: f64 = 4.0;

/// A hidden arrowhead loses a link's direction, and counts as much as this many crossed lines.
const ARROWHEAD: usize = 5;

/// Where a label may stand, in order of preference: on the four sides, or half a line higher or
/// lower on the left and right.
const SIDES: [Point; 8] = [
    ABOVE,
    RIGHT,
    LEFT,
    BELOW,
    point(1.0, -0.6),
    point(1.0, 0.6),
    point(-1.0, -0.6),
    point(-1.0, 0.6),
];

/// A label moves only to where there is room, so labels that did not overlap still do not. It takes
/// O(n² + n m) time for n nodes and m edges.
pub(super) fn turn_from_lines(scene: &Scene, spots: &mut [Spot], monitor: &Monitor) -> Result<()> {
    for (place, node) in scene.nodes.iter().enumerate() {
        monitor.check()?;
        let is_free = |bounds: Rect| {
            let room = bounds.grown(CLEARANCE);
            let mut others = scene.nodes.iter().zip(spots.iter()).enumerate();
            others.all(|(other, (node, spot))| {
                let is_hit = room.overlaps(spot.label.bounds)
                    || room.overlaps(node.marker.bounds(spot.centre));
                other == place || !is_hit
            })
        };
        let hidden = |label: &Label| -> usize {
            let is_crossing = |edge: &&Edge| {
                let [a, b] = edge.ends;
                label.bounds.is_crossed(spots[a].centre, spots[b].centre)
            };
            let loss = |edge: &Edge| {
                let points_here = scene.layers[edge.layer].has_arrows && edge.ends[1] == place;
                if points_here { ARROWHEAD } else { 1 }
            };
            scene.edges.iter().filter(is_crossing).map(loss).sum()
        };
        let others = SIDES.map(|side| Label::beside(node, spots[place].centre, side));
        let others = others.into_iter().filter(|label| is_free(label.bounds));
        let present = spots[place].label;
        let best = std::iter::once(present).chain(others).min_by_key(hidden);
        spots[place].label = best.unwrap_or(present);
    }
    Ok(())
}
