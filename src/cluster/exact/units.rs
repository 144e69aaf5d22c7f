//! Turns a piece's weights into whole numbers, so that no tolerance enters a cut.

use crate::cluster::piece::Piece;
use crate::model::hypergraph::Hypergraph;

/// Whole numbers of up to this many bits add up exactly as floats, with one bit to spare.
const EXACT_BITS: u32 = 52;

/// A piece with whole weights, whose edges are called by their positions.
pub(super) struct Rounded {
    pub piece: Piece,
    /// The number of whole units in a weight of 1.
    pub scale: f64,
}

pub(super) fn rounded(piece: &Piece) -> Rounded {
    let [a, b] = scale_factors(piece);
    let whole = |weight: &f64| ((weight * a * b + 0.5) as i64).max(1) as f64;
    Rounded {
        piece: Piece {
            weights: piece.weights.iter().map(whole).collect(),
            edges: (0..piece.num_edges() as u32).collect(),
            runs: piece.runs.clone(),
            members: piece.members.clone(),
            twins: piece.twins.clone(),
            ..*piece
        },
        scale: (a * b).min(f64::MAX),
    }
}

/// The scale as two factors, since tiny weights need one beyond the range of floats.
///
/// Weights of up to nine decimals are taken as they are written. Others are rounded to the finest
/// binary fraction that keeps the arithmetic exact, and never to zero.
fn scale_factors(piece: &Piece) -> [f64; 2] {
    let mut bits = EXACT_BITS;
    if piece.is_directed() {
        // The directed search multiplies two sums of weights and two counts of nodes in 127 bits.
        let nodes: usize = piece.sizes().iter().sum();
        bits = bits.min(60 - nodes.ilog2());
    }
    let most = (1_u64 << bits) as f64;
    let total: f64 = piece.weights.iter().sum();
    let is_whole = |value: f64| (value - (value + 0.5) as i64 as f64).abs() <= value * 1e-15;
    let decimal = std::iter::successors(Some(1.0), |scale| Some(scale * 10.0))
        .take(10)
        .take_while(|scale| total * scale <= most)
        .find(|scale| piece.weights.iter().all(|weight| is_whole(weight * scale)));
    if let Some(scale) = decimal {
        return [scale, 1.0];
    }
    let power = bits as i32 - 1 - libm::ilogb(total);
    [power / 2, power - power / 2].map(|half| libm::scalbn(1.0, half))
}

/// Whether the hyperedges' weights give the same sums in any order.
pub(super) fn has_exact_sums(hypergraph: &Hypergraph) -> bool {
    let weights = || (0..hypergraph.num_edges()).map(|edge| hypergraph.weight(edge));
    let most = (1_u64 << EXACT_BITS) as f64;
    !hypergraph.is_weighted()
        || (weights().all(|weight| weight.fract() == 0.0) && weights().sum::<f64>() <= most)
}
