//! Moves each label to the side of its node on which the fewest lines cross it.

use super::placement::{ABOVE, BELOW, LEFT, Label, RIGHT, Spot};
use super::scene::Scene;
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::picture::drawing::geometry::Rect;

/// A label keeps this far from other nodes, so that it is clear whose it is.
const CLEARANCE: f64 = 5.0;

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
        let crossings = |label: &Label| {
            let lines = scene.edges.iter().map(|edge| edge.ends);
            let crossing =
                lines.filter(|&[a, b]| label.bounds.is_crossed(spots[a].centre, spots[b].centre));
            crossing.count()
        };
        let sides = [ABOVE, RIGHT, LEFT, BELOW];
        let others = sides.map(|side| Label::beside(node, spots[place].centre, side));
        let others = others.into_iter().filter(|label| is_free(label.bounds));
        let present = spots[place].label;
        let best = std::iter::once(present).chain(others).min_by_key(crossings);
        spots[place].label = best.unwrap_or(present);
    }
    Ok(())
}
