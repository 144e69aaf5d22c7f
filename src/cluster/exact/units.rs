//! Turns a piece's weights into whole numbers, so that no tolerance enters a cut.

use crate::cluster::piece::Piece;

/// The weights in whole units, and the number of units in a weight of 1.
///
/// Weights of up to nine decimals are taken as they are written. Others are rounded to the finest
/// binary fraction that keeps the arithmetic exact, and never to zero.
pub(super) fn whole_weights(piece: &Piece) -> (Vec<f64>, f64) {
    // Sums of weights must be exact as floats, and the directed search multiplies two of them with
    // two counts of nodes within 127 bits.
    let nodes: usize = piece.sizes().iter().sum();
    let bits = if piece.is_directed() {
        (60 - nodes.ilog2()).min(52)
    } else {
        52
    };
    let most = (1_u64 << bits) as f64;
    let total: f64 = piece.weights.iter().sum();
    let is_whole = |value: f64| (value - (value + 0.5) as u64 as f64).abs() <= value * 1e-15;
    let decimal = std::iter::successors(Some(1.0), |scale| Some(scale * 10.0))
        .take(10)
        .take_while(|scale| total * scale <= most)
        .find(|scale| piece.weights.iter().all(|weight| is_whole(weight * scale)));
    // Applied in two halves, since tiny weights need a scale beyond the range of floats.
    let power = bits as i32 - 1 - libm::ilogb(total);
    let [a, b] = decimal.map_or(
        [power / 2, power - power / 2].map(|half| libm::scalbn(1.0, half)),
        |scale| [scale, 1.0],
    );
    let whole = piece
        .weights
        .iter()
        .map(|weight| ((weight * a * b + 0.5) as u64).max(1) as f64);
    (whole.collect(), (a * b).min(f64::MAX))
}
