//! The best directed cluster, as a corner of a convex hull.
//!
//! A set of weight `W` is the point `(|X| / W, |Y| / W)`, and its score is best where the product of
//! the two is least. That is at a corner of the lower left hull, and the corner in any direction is
//! the densest set when sources and targets cost in that ratio. The hull is split by chords, and a
//! stretch is dropped when the triangle that holds it cannot beat the best so far.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::Extraction;
use super::cut::{Cut, Price, narrow, totals};
use crate::cluster::piece::Piece;
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// A point of the hull, and the direction in which nothing lies beyond it.
#[derive(Clone, Copy)]
struct Corner {
    weight: i128,
    sizes: [i128; 2],
    ratio: [i128; 2],
}

impl Corner {
    fn of(set: &Piece, ratio: [i128; 2]) -> Self {
        let (weight, sizes) = totals(set);
        Self {
            weight,
            sizes,
            ratio,
        }
    }

    fn point(&self) -> [f64; 2] {
        self.sizes.map(|size| size as f64 / self.weight as f64)
    }

    fn compare_scores(&self, other: &Self) -> Ordering {
        // weight² × the other's area can pass 128 bits, so compare whole parts and then remainders.
        let [(a, area_a), (b, area_b)] = [self, other].map(|c| {
            (
                (c.weight * c.weight) as u128,
                (c.sizes[0] * c.sizes[1]) as u128,
            )
        });
        (a / area_a)
            .cmp(&(b / area_b))
            .then((a % area_a * area_b).cmp(&(b % area_b * area_a)))
    }

    fn cost(&self, ratio: [i128; 2]) -> i128 {
        ratio[0] * self.sizes[0] + ratio[1] * self.sizes[1]
    }
}

/// The least product in the triangle between two corners: at its apex, where their lines meet.
fn least_product(left: &Corner, right: &Corner) -> f64 {
    let line = |corner: &Corner| {
        let [a, b] = corner.ratio.map(|share| share as f64);
        (
            a,
            b,
            corner.cost(corner.ratio) as f64 / corner.weight as f64,
        )
    };
    let ((a, b, c), (d, e, f)) = (line(left), line(right));
    // Each difference is moved by more than its rounding error, in the direction that is safe.
    let lower = |u: f64, v: f64| (u - v - (u + v) * 1e-14).max(0.0);
    let determinant = a * e - b * d + (a * e + b * d) * 1e-14;
    let x = (lower(c * e, b * f) / determinant).max(left.point()[0]);
    let y = (lower(a * f, c * d) / determinant).max(right.point()[1]);
    x * y
}

/// The largest set of greatest weight per cost, if any is worth more than `floor`.
fn densest(
    piece: &Piece,
    floor: Price,
    ratio: [i128; 2],
    monitor: &Monitor,
) -> Result<Option<Piece>> {
    let mut set = Cow::Borrowed(piece);
    loop {
        match narrow(&set, floor, ratio, monitor)? {
            Cut::Nothing => return Ok(None),
            Cut::Densest => return Ok(Some(set.into_owned())),
            Cut::AboveFloor(part) | Cut::AboveOwn(part, _) => set = Cow::Owned(part),
        }
    }
}

fn reduced([a, b]: [i128; 2]) -> [i128; 2] {
    let (mut divisor, mut rest) = (a, b);
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    [a / divisor, b / divisor]
}

/// Takes the best cluster of `piece`. Returns whether the rest may hold more that are wanted.
pub(super) fn extract(extraction: &mut Extraction<'_>, piece: &Piece) -> Result<bool> {
    let method = extraction.method;
    let count = |set: &Piece| -> usize {
        let edges: Vec<u32> = set
            .edges
            .iter()
            .map(|&edge| extraction.original.edges[edge as usize])
            .collect();
        method.layout.hyperedges(&edges).count()
    };
    let wanted = 1.0 / extraction.floor().powi(2);
    let mut best = (Corner::of(piece, [1, 1]), piece.clone());
    let consider = |best: &mut (Corner, Piece), set: Piece, ratio| {
        let corner = Corner::of(&set, ratio);
        let order = (corner.compare_scores(&best.0))
            .then_with(|| count(&set).cmp(&count(&best.1)))
            .then(best.0.sizes.cmp(&corner.sizes));
        if order.is_gt() {
            *best = (corner, set);
        }
        corner
    };
    let mut ends = Vec::new();
    for ratio in [[1, 0], [0, 1]] {
        let set = densest(piece, Price::even(piece, ratio), ratio, method.monitor)?;
        ends.push(consider(
            &mut best,
            set.unwrap_or_else(|| piece.clone()),
            ratio,
        ));
    }
    let mut stretches = vec![(ends[0], ends[1])];
    while let Some((left, right)) = stretches.pop() {
        let normal = [
            left.sizes[1] * right.weight - right.sizes[1] * left.weight,
            right.sizes[0] * left.weight - left.sizes[0] * right.weight,
        ];
        let to_beat = wanted.min(best.0.point().iter().product());
        if normal[0] <= 0 || normal[1] <= 0 || least_product(&left, &right) > to_beat * (1.0 + 1e-9)
        {
            continue;
        }
        let ratio = reduced(normal);
        let chord = Price {
            per_node: ratio.map(|share| share * left.weight),
            scale: left.cost(ratio),
        };
        if let Some(set) = densest(piece, chord, ratio, method.monitor)? {
            let middle = consider(&mut best, set, ratio);
            let mut halves = [(left, middle), (middle, right)];
            halves.sort_by(|a, b| least_product(&b.0, &b.1).total_cmp(&least_product(&a.0, &a.1)));
            stretches.extend(halves);
        }
    }
    if best.0.point().iter().product::<f64>() > wanted {
        return Ok(false);
    }
    extraction.emit(&best.1);
    Ok(true)
}
