//! What a set of edges weighs, and what its nodes cost.
//!
//! At a given *price* for each node, a set's *worth* is its weight less the cost of its nodes. So a
//! set has positive worth exactly when it is denser than the price. All amounts are whole numbers.

use std::cmp::Ordering;

use crate::cluster::piece::Piece;

/// How the cost of a source relates to that of a target.
pub(super) type Ratio = [i128; 2];

/// The ratio for an undirected piece, whose nodes all count as sources.
pub(super) const UNDIRECTED: Ratio = [1, 0];

/// The whole weight of a set, and its numbers of sources and targets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Totals {
    pub weight: i128,
    pub sizes: [i128; 2],
}

impl Totals {
    pub fn of(set: &Piece) -> Self {
        let weight: i64 = set.weights.iter().map(|&weight| weight as i64).sum();
        Self {
            weight: weight.into(),
            sizes: set.sizes().map(|size| size as i128),
        }
    }

    /// What the set's nodes cost, if a source and a target cost `per_node`.
    pub fn cost(&self, per_node: [i128; 2]) -> i128 {
        per_node[0] * self.sizes[0] + per_node[1] * self.sizes[1]
    }

    /// The set's worth, in units of `1 / price.scale`.
    pub fn worth(&self, price: Price) -> i128 {
        self.weight * price.scale - self.cost(price.per_node)
    }

    /// The price at which the set just breaks even, with sources and targets costing in `ratio`.
    pub fn own_price(&self, ratio: Ratio) -> Price {
        Price {
            per_node: ratio.map(|share| share * self.weight),
            scale: self.cost(ratio),
        }
    }
}

/// A source costs `per_node[0] / scale` units of weight, and a target `per_node[1] / scale`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Price {
    pub per_node: [i128; 2],
    pub scale: i128,
}

impl Price {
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
}
