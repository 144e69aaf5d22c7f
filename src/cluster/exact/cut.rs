//! The one question that the exact method asks: where are the sets that are denser than a price?
//!
//! Source: Goldberg, *Finding a maximum density subgraph* (1984), which answers it with a minimum
//! cut. Cutting again at the density of the answer is Dinkelbach's iteration (1967).
//!
//! Invariant: a cut gives back a strictly smaller piece, which holds every cluster that beats the
//! price. It need not be the smallest such piece, so peeling or an unfinished flow often serves.
//!
//! Cost: a few passes of peeling, and one flow if those leave nearly everything.

use super::flow;
use super::network::Network;
use super::price::{Price, Ratio, Totals};
use super::slot::Amount;
use crate::cluster::piece::Piece;
use crate::model::error::Result;
use crate::model::monitor::Monitor;

/// What [`Cutter::narrow`] learns of a piece.
pub(super) enum Cut {
    /// No set is denser than the floor.
    Nothing,
    /// The piece is denser than the floor, and no part of it is denser still.
    Densest,
    /// The piece is no denser than the floor, and this smaller one holds all clusters that are.
    AboveFloor(Piece),
    /// This smaller piece holds all clusters that beat the piece's own price, and there is one.
    AboveOwn(Piece, Price),
}

/// What all cuts of one clustering have in common.
#[derive(Clone, Copy)]
pub(super) struct Cutter<'a> {
    pub monitor: &'a Monitor,
    /// Whether the loads of a large piece may be evened out in two halves, for two threads.
    pub may_halve: bool,
}

impl Cutter<'_> {
    /// Cuts a piece, connected or not, at its own price or at `floor`, whichever is higher. Sources
    /// and targets cost in `ratio`, as they must in `floor`.
    pub fn narrow(self, piece: &Piece, floor: Price, ratio: Ratio) -> Result<Cut> {
        let totals = Totals::of(piece);
        let own = (totals.worth(floor) > 0).then(|| totals.own_price(ratio));
        if piece.num_edges() == 1 {
            return Ok(own.map_or(Cut::Nothing, |_| Cut::Densest));
        }
        let price = own.unwrap_or(floor);
        let largest_amount = (totals.weight * price.scale).max(totals.cost(price.per_node));
        let fits_64_bits = largest_amount < i128::from(i64::MAX / (2 * flow::LEAD));
        let kept = match peel(piece, price, self.monitor)? {
            Some(kept) => kept,
            None if fits_64_bits => self.by_flow::<i64>(piece, price, own.is_some())?,
            None => self.by_flow::<i128>(piece, price, own.is_some())?,
        };
        if !kept.contains(&true) {
            return Ok(own.map_or(Cut::Nothing, |_| Cut::Densest));
        }
        let part = piece.restrict(&kept);
        Ok(match own {
            Some(own) => Cut::AboveOwn(part, own),
            None => Cut::AboveFloor(part),
        })
    }

    /// Some edges, never all, among which is every cluster that beats `price`; none if no cluster
    /// does. At the piece's own price there is as little room as excess, which suits pulling.
    fn by_flow<T: Amount>(self, piece: &Piece, price: Price, is_own: bool) -> Result<Vec<bool>> {
        let network = Network::<T>::new(piece, price, self.may_halve, self.monitor)?;
        let chosen = if is_own {
            flow::pull(network, self.monitor)?
        } else {
            flow::push(network, self.monitor)?
        };
        Ok(piece.edges_within(&chosen))
    }
}

/// Drops the vertices whose edges together weigh less than their price, in rounds, for as long as
/// that is quicker than leaving them to the flow. Gives the edges that stay, unless nearly all do.
#[inline(never)]
fn peel(piece: &Piece, price: Price, monitor: &Monitor) -> Result<Option<Vec<bool>>> {
    let mut surplus = surpluses(piece, price);
    let mut kept = vec![true; piece.num_edges()];
    let mut left = piece.num_edges();
    while surplus.iter().any(|&surplus| surplus < 0) {
        monitor.check()?;
        let before = left;
        piece.for_each_edge(
            #[inline(always)]
            |edge, members, _| {
                // The sign bit is set if any member is short.
                let signs = || {
                    members
                        .iter()
                        .fold(0, |all, &vertex| all | surplus[vertex as usize])
                };
                if kept[edge] && signs() < 0 {
                    kept[edge] = false;
                    left -= 1;
                    for &vertex in members {
                        surplus[vertex as usize] -= piece.weights[edge] as i64;
                    }
                }
            },
        );
        if left == 0 || (before - left) * 200 <= piece.num_edges() {
            break;
        }
    }
    Ok((left * 20 < piece.num_edges() * 19).then_some(kept))
}

/// For each vertex, by how much the weight of its edges passes its price.
fn surpluses(piece: &Piece, price: Price) -> Vec<i64> {
    let mut surplus = Vec::with_capacity(piece.num_vertices());
    for (side, cost) in price.per_node.into_iter().enumerate() {
        // Slightly low, so that rounding never drops a vertex that belongs.
        let least = cost as f64 / price.scale as f64 * (1.0 - 1e-12);
        // No total weight comes near the upper limit, which keeps the sums from overflowing.
        let owed = |twins: u32| -((least * f64::from(twins)).ceil().min(1e18) as i64);
        let alone = owed(1);
        let twins = piece.twins[piece.side(side)].iter();
        surplus.extend(twins.map(|&twins| if twins == 1 { alone } else { owed(twins) }));
    }
    piece.for_each_edge(
        #[inline(always)]
        |edge, members, _| {
            let weight = piece.weights[edge] as i64;
            for &vertex in members {
                surplus[vertex as usize] += weight;
            }
        },
    );
    surplus
}
