//! The geometry of the directed search: sets as points, and the lines that bound them.
//!
//! A set of weight `W`, with sources `X` and targets `Y`, is the point `(|X| / W, |Y| / W)`. Its
//! score is best where the product of the two is least. The densest set when sources and targets
//! cost in the ratio `[a, b]` is the point at which `a x + b y` is least, so it gives a line that no
//! point lies below.

use std::cmp::Ordering;
use std::sync::Arc;

use foldhash::HashSet;

use super::price::{Ratio, Totals};

/// The largest set at one point.
pub(super) struct Corner {
    pub totals: Totals,
    /// Its edges, as the layout calls them.
    pub edges: HashSet<u32>,
    /// How many hyperedges those stand for.
    pub hyperedges: usize,
}

impl Corner {
    fn point(&self) -> [f64; 2] {
        let Totals { weight, sizes } = self.totals;
        sizes.map(|size| size as f64 / weight as f64)
    }

    pub fn product(&self) -> f64 {
        self.point().iter().product()
    }

    /// Orders by score, then by more hyperedges, then by fewer sources.
    pub fn compare(&self, other: &Self) -> Ordering {
        let square = |corner: &Self| corner.totals.weight.pow(2) as u128;
        let area = |corner: &Self| (corner.totals.sizes[0] * corner.totals.sizes[1]) as u128;
        // One's square times the other's area can pass 128 bits, so whole parts are compared first.
        let whole = |corner: &Self| square(corner) / area(corner);
        let rest = |corner: &Self| square(corner) % area(corner);
        (whole(self).cmp(&whole(other)))
            .then((rest(self) * area(other)).cmp(&(rest(other) * area(self))))
            .then(self.hyperedges.cmp(&other.hyperedges))
            .then(other.totals.sizes.cmp(&self.totals.sizes))
    }

    /// Orders by weight for the cost, when sources and targets cost in `ratio`.
    pub fn compare_density(&self, other: &Self, ratio: Ratio) -> Ordering {
        let ours = self.totals.weight * other.totals.cost(ratio);
        ours.cmp(&(other.totals.weight * self.totals.cost(ratio)))
    }
}

/// No point has `ratio[0] x + ratio[1] y` below `level`. Removing edges keeps that true.
#[derive(Clone)]
pub(super) struct Line {
    pub ratio: Ratio,
    level: f64,
    /// A set on the line. Once that has lost an edge the line is *stale*: true, but perhaps too low.
    pub corner: Option<Arc<Corner>>,
}

impl Line {
    /// The two axes, which bound any hypergraph.
    pub fn axes() -> Vec<Self> {
        let axis = |ratio| Self {
            ratio,
            level: 0.0,
            corner: None,
        };
        vec![axis([1, 0]), axis([0, 1])]
    }

    pub fn through(corner: Arc<Corner>, ratio: Ratio) -> Self {
        let level = corner.totals.cost(ratio) as f64 / corner.totals.weight as f64;
        Self {
            ratio,
            level,
            corner: Some(corner),
        }
    }

    /// Orders lines from the upright, where only sources cost, to the flat.
    pub fn compare_slope(&self, ratio: Ratio) -> Ordering {
        (self.ratio[1] * ratio[0]).cmp(&(ratio[1] * self.ratio[0]))
    }

    /// The product of the best point that the line could hold.
    pub fn promise(&self) -> f64 {
        let [a, b] = self.ratio.map(|share| share as f64);
        if a * b == 0.0 {
            f64::INFINITY
        } else {
            self.level.powi(2) / (4.0 * a * b)
        }
    }

    /// Where it meets a flatter line, rounded down.
    fn meet(&self, flatter: &Self) -> [f64; 2] {
        let [a, b] = self.ratio.map(|share| share as f64);
        let [c, d] = flatter.ratio.map(|share| share as f64);
        // Each difference is moved by more than its rounding error, in the direction that is safe.
        let lower = |u: f64, v: f64| (u - v - (u + v) * 1e-14).max(0.0);
        let determinant = a * d - b * c + (a * d + b * c) * 1e-14;
        [
            lower(self.level * d, b * flatter.level) / determinant,
            lower(a * flatter.level, self.level * c) / determinant,
        ]
    }

    /// Whether the lines on both sides of it already say all that it does.
    pub fn is_implied_by(&self, steeper: &Self, flatter: &Self) -> bool {
        let [x, y] = steeper.meet(flatter);
        self.ratio[0] as f64 * x + self.ratio[1] as f64 * y >= self.level
    }

    /// No corner of the hull between this line and a flatter one has a lower product.
    pub fn least_product(&self, flatter: &Self) -> f64 {
        let [x, y] = self.meet(flatter);
        let least_x = self.corner.as_ref().map_or(0.0, |corner| corner.point()[0]);
        let least_y = flatter
            .corner
            .as_ref()
            .map_or(0.0, |corner| corner.point()[1]);
        x.max(least_x) * y.max(least_y)
    }

    /// The ratio of the chord from its corner to that of a flatter line. There is none if a line is
    /// stale, or if one line holds both corners, so that the hull has no other between them.
    pub fn chord(&self, flatter: &Self) -> Option<Ratio> {
        let left = self.corner.as_ref()?;
        let right = flatter.corner.as_ref()?;
        let holds_both = |line: &Self| left.compare_density(right, line.ratio).is_eq();
        if holds_both(self) || holds_both(flatter) {
            return None;
        }
        let [left, right] = [left.totals, right.totals];
        let ratio = [
            left.sizes[1] * right.weight - right.sizes[1] * left.weight,
            right.sizes[0] * left.weight - left.sizes[0] * right.weight,
        ];
        let divisor = greatest_common_divisor(ratio[0], ratio[1]);
        Some(ratio.map(|share| share / divisor))
    }
}

fn greatest_common_divisor(a: i128, b: i128) -> i128 {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}
