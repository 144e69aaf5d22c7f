//! The one question that the exact method asks: which set is worth most at a given price per node?

use std::cmp::Ordering;

use super::flow;
use super::network::Network;
use crate::cluster::piece::Piece;
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// A source costs `per_node[0] / scale` units of weight, and a target `per_node[1] / scale`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Price {
    pub per_node: [i128; 2],
    pub scale: i128,
}

/// The whole weight of a piece, and its numbers of sources and targets.
pub(super) fn totals(piece: &Piece) -> (i128, [i128; 2]) {
    (
        piece.weights.iter().map(|&weight| weight as i64).sum::<i64>().into(),
        piece.sizes().map(|size| size as i128),
    )
}

impl Price {
    /// The price at which `piece` just breaks even, with sources and targets costing in `ratio`.
    pub fn even(piece: &Piece, ratio: [i128; 2]) -> Self {
        let (weight, [sources, targets]) = totals(piece);
        Self { per_node: ratio.map(|share| share * weight), scale: ratio[0] * sources + ratio[1] * targets }
    }

    /// A price for undirected nodes that is not above `score`.
    pub fn at_most(score: f64) -> Self {
        const SCALE: f64 = (1 << 24) as f64;
        Self { per_node: [(score.min(1e17) * SCALE) as i128; 2], scale: SCALE as i128 }
    }

    /// Compares the prices of a source, or of an undirected node.
    pub fn compare(&self, other: &Self) -> Ordering {
        (self.per_node[0] * other.scale).cmp(&(other.per_node[0] * self.scale))
    }
}

/// The edges of the largest set that maximises its weight less the price of its nodes.
///
/// That set holds every cluster that is worth its price, and it may be empty.
pub(super) fn best_set(piece: &Piece, price: Price, monitor: &Monitor) -> Result<Piece> {
    let core = peel(piece, price, monitor)?;
    let core = core.as_ref().unwrap_or(piece);
    let (weight, sizes) = totals(core);
    let largest =
        (weight * price.scale).max(sizes[0].max(sizes[1]) * price.per_node[0].max(price.per_node[1]));
    let chosen = match largest < i128::from(i64::MAX / 2) && price.scale < i128::from(i64::MAX) {
        true => flow::overloaded(Network::<i64>::new(core, price, monitor)?, monitor)?,
        false => flow::overloaded(Network::<i128>::new(core, price, monitor)?, monitor)?,
    };
    Ok(core.restrict(&core.edges_within(&chosen)))
}

/// Drops the vertices whose edges together weigh less than their price, in rounds, for as long as
/// that is quicker than leaving them to the flow. Returns nothing if too few would go.
fn peel(piece: &Piece, price: Price, monitor: &Monitor) -> Result<Option<Piece>> {
    // Slightly low, so that rounding never drops a vertex that belongs.
    let least = price.per_node.map(|cost| cost as f64 / price.scale as f64 * (1.0 - 1e-12));
    let mut degree = vec![0.0; piece.num_vertices()];
    piece.for_each_edge(
        #[inline(always)]
        |edge, members, _| {
            members.iter().for_each(|&vertex| degree[vertex as usize] += piece.weights[edge]);
        },
    );
    for (side, least) in least.into_iter().enumerate() {
        for vertex in piece.side(side) {
            degree[vertex] -= (least * f64::from(piece.twins[vertex])).ceil();
        }
    }
    let (mut kept, mut left) = (vec![true; piece.num_edges()], piece.num_edges());
    loop {
        monitor.check()?;
        let before = left;
        piece.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                if kept[edge]
                    && members.iter().fold(false, |any, &vertex| any | (degree[vertex as usize] < 0.0))
                {
                    (kept[edge], left) = (false, left - 1);
                    members.iter().for_each(|&vertex| degree[vertex as usize] -= piece.weights[edge]);
                }
            },
        );
        if (before - left) * 200 <= piece.num_edges() {
            return Ok((left < piece.num_edges()).then(|| piece.restrict(&kept)));
        }
    }
}
