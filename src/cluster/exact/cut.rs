//! The one question that the exact method asks: where are the sets that are worth more than a price
//! per node?

use std::cmp::Ordering;

use super::flow;
use super::network::{Amount, Network};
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
        piece
            .weights
            .iter()
            .map(|&weight| weight as i64)
            .sum::<i64>()
            .into(),
        piece.sizes().map(|size| size as i128),
    )
}

impl Price {
    /// The price at which `piece` just breaks even, with sources and targets costing in `ratio`.
    pub fn even(piece: &Piece, ratio: [i128; 2]) -> Self {
        let (weight, [sources, targets]) = totals(piece);
        Self {
            per_node: ratio.map(|share| share * weight),
            scale: ratio[0] * sources + ratio[1] * targets,
        }
    }

    /// A price for undirected nodes that is not above `score`.
    pub fn at_most(score: f64) -> Self {
        const SCALE: f64 = (1 << 24) as f64;
        Self {
            per_node: [(score.min(1e17) * SCALE) as i128, 0],
            scale: SCALE as i128,
        }
    }

    /// Compares two prices for undirected nodes.
    pub fn compare(&self, other: &Self) -> Ordering {
        (self.per_node[0] * other.scale).cmp(&(other.per_node[0] * self.scale))
    }

    /// The weight of `piece` and the cost of its nodes, both in units of `1 / scale`.
    fn weight_and_cost(&self, piece: &Piece) -> (i128, i128) {
        let (weight, [sources, targets]) = totals(piece);
        (
            weight * self.scale,
            sources * self.per_node[0] + targets * self.per_node[1],
        )
    }
}

/// What [`narrow`] learns of a piece.
pub(super) enum Cut {
    /// No set is worth more than the floor.
    Nothing,
    /// The piece is worth more than the floor, and no part of it is denser.
    Densest,
    /// The piece is worth no more than the floor, and this smaller one holds all clusters that are.
    AboveFloor(Piece),
    /// This smaller piece holds all clusters that beat the piece's own price, and there is one.
    AboveOwn(Piece, Price),
}

/// Cuts a piece, connected or not, at its own price or at `floor`, whichever is higher. Sources and
/// targets cost in `ratio`, as they must in `floor`.
pub(super) fn narrow(
    piece: &Piece,
    floor: Price,
    ratio: [i128; 2],
    monitor: &Monitor,
) -> Result<Cut> {
    let (weight, cost) = floor.weight_and_cost(piece);
    let own = (weight > cost).then(|| Price::even(piece, ratio));
    if piece.num_edges() == 1 {
        return Ok(if own.is_some() {
            Cut::Densest
        } else {
            Cut::Nothing
        });
    }
    let price = own.unwrap_or(floor);
    let (weight, cost) = price.weight_and_cost(piece);
    let kept = match peel(piece, price, monitor)? {
        Some(kept) => kept,
        None if weight.max(cost).max(price.scale) < i128::from(i64::MAX / (2 * flow::LEAD)) => {
            by_flow::<i64>(piece, price, own.is_some(), monitor)?
        }
        None => by_flow::<i128>(piece, price, own.is_some(), monitor)?,
    };
    Ok(match (own, kept.contains(&true)) {
        (None, false) => Cut::Nothing,
        (None, true) => Cut::AboveFloor(piece.restrict(&kept)),
        (Some(_), false) => Cut::Densest,
        (Some(own), true) => Cut::AboveOwn(piece.restrict(&kept), own),
    })
}

/// Some edges, never all, among which is every cluster that beats `price`; none if no cluster does.
fn by_flow<T: Amount>(
    piece: &Piece,
    price: Price,
    is_even: bool,
    monitor: &Monitor,
) -> Result<Vec<bool>> {
    let network = Network::<T>::new(piece, price, monitor)?;
    let chosen = if is_even {
        flow::pull(network, monitor)?
    } else {
        flow::push(network, monitor)?
    };
    Ok(piece.edges_within(&chosen))
}

/// Drops the vertices whose edges together weigh less than their price, in rounds, for as long as
/// that is quicker than leaving them to the flow. Gives the edges that stay, unless nearly all do.
fn peel(piece: &Piece, price: Price, monitor: &Monitor) -> Result<Option<Vec<bool>>> {
    // Slightly low, so that rounding never drops a vertex that belongs.
    let least = price
        .per_node
        .map(|cost| cost as f64 / price.scale as f64 * (1.0 - 1e-12));
    let mut degree = vec![0.0; piece.num_vertices()];
    piece.for_each_edge(
        #[inline(always)]
        |edge, members, _| {
            members
                .iter()
                .for_each(|&vertex| degree[vertex as usize] += piece.weights[edge]);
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
                    && members
                        .iter()
                        .fold(false, |any, &vertex| any | (degree[vertex as usize] < 0.0))
                {
                    (kept[edge], left) = (false, left - 1);
                    members
                        .iter()
                        .for_each(|&vertex| degree[vertex as usize] -= piece.weights[edge]);
                }
            },
        );
        if (before - left) * 200 <= piece.num_edges() {
            return Ok((left * 20 < piece.num_edges() * 19).then_some(kept));
        }
    }
}
