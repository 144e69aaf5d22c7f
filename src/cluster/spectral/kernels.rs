//! The inner loops of the power step. Vector instructions are chosen at run time.
//!
//! A step has two halves. [`spread`] gives each edge's geometric mean to its members, and
//! [`gather`] turns each vertex's sum into the factor that it contributes to the next means.
//!
//! Invariant: the order of every sum is written out here, so that no processor changes a result.

use multiversion::multiversion;

use super::math::{exp2, finish_cbrt, finish_log2, start_cbrt, start_log2};
use crate::cluster::piece::{Run, by_width, known};

/// Sums never fall below this: small values are kept, but subnormal numbers are slow.
const FLOOR: f64 = 1e-280;

/// Edges or vertices handled at a time, so that the scratch array stays in the fastest cache.
const TILE: usize = 256;

/// What the edge half of a step reads.
pub(super) struct Edges<'a> {
    pub members: &'a [u32],
    /// For each edge, its weight times the exponent of the side being updated.
    pub shares: &'a [f64],
    /// For each side and edge, the exponent of a member's value in the mean. Empty if that is the
    /// same for all edges, in which case `factors` are roots to multiply, not logarithms to add.
    pub exponents: [&'a [f64]; 2],
    pub factors: &'a [f64],
    /// The side being updated.
    pub side: usize,
}

/// Adds each edge's share of its mean to the `sums` of its members on one side.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn spread(edges: &Edges<'_>, runs: &[Run], sums: &mut [f64]) {
    let by_products = edges.exponents[0].is_empty();
    let mut tile = [0.0; TILE];
    for run in runs {
        if by_products && run.split == run.width && (2..=4).contains(&run.width) {
            let members = &edges.members[run.slots()];
            let shares = &edges.shares[run.edges()];
            match run.width {
                2 => spread_products::<2>(members, shares, edges.factors, sums),
                3 => spread_products::<3>(members, shares, edges.factors, sums),
                _ => spread_products::<4>(members, shares, edges.factors, sums),
            }
            continue;
        }
        for skip in (0..run.len).step_by(TILE) {
            let part = run.part(skip, TILE);
            let members = &edges.members[part.slots()];
            let tile = &mut tile[..part.len];
            let shares = &edges.shares[part.edges()];
            if by_products {
                tile.copy_from_slice(shares);
                multiply(members, part.width, edges.factors, tile);
            } else {
                tile.fill(0.0);
                for side in 0..1 + usize::from(part.split < part.width) {
                    add_logs(
                        members,
                        &part,
                        side,
                        edges.factors,
                        &edges.exponents[side][part.edges()],
                        tile,
                    );
                }
                for (mean, share) in tile.iter_mut().zip(shares) {
                    *mean = share * exp2(*mean);
                }
            }
            scatter(members, &part, edges.side, tile, sums);
        }
    }
}

#[inline(never)]
fn spread_products<const K: usize>(
    members: &[u32],
    shares: &[f64],
    roots: &[f64],
    sums: &mut [f64],
) {
    let sums = &mut sums[..roots.len()];
    let mut visit = |edge: &[u32; K], share: f64| {
        let edge = edge.map(|vertex| vertex as usize);
        let mean = edge
            .iter()
            .fold(share, |product, &vertex| product * roots[vertex]);
        edge.iter().for_each(|&vertex| sums[vertex] += mean);
    };
    // Neighbouring edges share vertices, and each addition to a sum waits for the one before.
    // Walking two halves in turn gives the processor other work meanwhile.
    let edges = members.as_chunks::<K>().0;
    let half = edges.len() / 2;
    let first = edges[..half].iter().zip(&shares[..half]);
    for ((a, &share_a), (b, &share_b)) in first.zip(edges[half..].iter().zip(&shares[half..])) {
        visit(a, share_a);
        visit(b, share_b);
    }
    edges
        .iter()
        .zip(shares)
        .skip(2 * half)
        .for_each(|(edge, &share)| visit(edge, share));
}

#[inline(never)]
fn multiply(members: &[u32], width: usize, roots: &[f64], tile: &mut [f64]) {
    by_width!(width, [2, 3, 4, 5, 6], K => {
        for (mean, edge) in tile.iter_mut().zip(members.chunks_exact(known::<K>(width))) {
            *mean = edge.iter().fold(*mean, |product, &vertex| product * roots[vertex as usize]);
        }
    });
}

#[inline(never)]
fn add_logs(
    members: &[u32],
    run: &Run,
    side: usize,
    logs: &[f64],
    exponents: &[f64],
    tile: &mut [f64],
) {
    let places = run.side(side);
    by_width!(places.len(), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], K => {
        let edges = members.chunks_exact(run.width).zip(exponents);
        for (mean, (edge, exponent)) in tile.iter_mut().zip(edges) {
            let vertices = &edge[places.start..][..known::<K>(places.len())];
            *mean += exponent * sum_of_logs(vertices, logs);
        }
    });
}

/// Adds in fours, so that the additions need not wait for each other.
#[inline(always)]
fn sum_of_logs(vertices: &[u32], logs: &[f64]) -> f64 {
    let log = |vertex: u32| logs[vertex as usize];
    let (fours, rest) = vertices.as_chunks::<4>();
    // Adding to minus zero changes no number, so the compiler can drop the first addition.
    let mut of_fours = -0.0;
    for &[a, b, c, d] in fours {
        of_fours += (log(a) + log(b)) + (log(c) + log(d));
    }
    let mut of_rest = -0.0;
    for &vertex in rest {
        of_rest += log(vertex);
    }
    of_fours + of_rest
}

#[inline(never)]
fn scatter(members: &[u32], run: &Run, side: usize, tile: &[f64], sums: &mut [f64]) {
    let places = run.side(side);
    by_width!(places.len(), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12], K => {
        for (&mean, edge) in tile.iter().zip(members.chunks_exact(run.width)) {
            let vertices = &edge[places.start..][..known::<K>(places.len())];
            let (fours, rest) = vertices.as_chunks::<4>();
            for four in fours {
                four.iter().for_each(|&vertex| sums[vertex as usize] += mean);
            }
            rest.iter().for_each(|&vertex| sums[vertex as usize] += mean);
        }
    });
}

/// How a vertex's factor follows from its sum `s`, when it stands for `m` twins.
#[derive(Clone, Copy, Debug)]
pub(super) enum Factor {
    SquareRoot,
    CubeRoot,
    FourthRoot,
    /// `s^(m × this)`.
    Power(f64),
    /// `log2(s) × m × this`.
    Logarithm(f64),
}

/// The arrays that the vertex half of a step works on, all for the same stretch of vertices.
pub(super) struct Vertices<'a> {
    /// The first block's sums, which are left at zero.
    pub first_block: &'a mut [f64],
    /// The same for the other blocks, if there are any.
    pub other_blocks: Vec<&'a mut [f64]>,
    pub twins: &'a [u32],
    pub sums: &'a mut [f64],
    pub factors: &'a mut [f64],
    /// A place for the [`total`] of this stretch.
    pub total: f64,
}

impl<'a> Vertices<'a> {
    /// Consecutive stretches of `length` vertices; the last may be shorter.
    pub fn divide(self, length: usize) -> Vec<Self> {
        let chunks = |block: &'a mut [f64]| block.chunks_mut(length);
        let mut other_blocks: Vec<_> = self.other_blocks.into_iter().map(chunks).collect();
        let inputs = chunks(self.first_block).zip(self.twins.chunks(length));
        let outputs = chunks(self.sums).zip(chunks(self.factors));
        let part = |((first_block, twins), (sums, factors))| Self {
            first_block,
            other_blocks: other_blocks.iter_mut().filter_map(Iterator::next).collect(),
            twins,
            sums,
            factors,
            total: 0.0,
        };
        inputs.zip(outputs).map(part).collect()
    }
}

/// Adds up the blocks' sums, times `scale`, and sets the factors.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn gather(vertices: &mut Vertices<'_>, scale: f64, factor: Factor) {
    for start in (0..vertices.sums.len()).step_by(TILE) {
        let range = start..vertices.sums.len().min(start + TILE);
        let raw = &mut vertices.first_block[range.clone()];
        for block in &mut vertices.other_blocks {
            for (sum, part) in raw.iter_mut().zip(&mut block[range.clone()]) {
                *sum += std::mem::take(part);
            }
        }
        let sums = &mut vertices.sums[range.clone()];
        for (sum, raw) in sums.iter_mut().zip(raw) {
            *sum = std::mem::take(raw) * scale + FLOOR;
        }
        let twins = &vertices.twins[range.clone()];
        set_factors(&mut vertices.factors[range], sums, twins, factor);
    }
}

/// The total of the sums over all nodes, so that a vertex counts once for each of its twins.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
pub(super) fn total(sums: &[f64], twins: &[u32]) -> f64 {
    let mut lanes = [0.0; 8];
    let mut tile = [0.0; TILE / 4];
    for (sums, twins) in sums.chunks(tile.len()).zip(twins.chunks(tile.len())) {
        let terms = &mut tile[..sums.len()];
        for ((term, sum), &twins) in terms.iter_mut().zip(sums).zip(twins) {
            // Signed numbers convert to floats in one instruction.
            *term = sum * f64::from(twins as i32);
        }
        let (eights, rest) = terms.as_chunks::<8>();
        for eight in eights {
            lanes
                .iter_mut()
                .zip(eight)
                .for_each(|(lane, term)| *lane += term);
        }
        if !rest.is_empty() {
            lanes[0] += rest.iter().sum::<f64>();
        }
    }
    lanes.iter().sum()
}

#[inline(always)]
fn set_factors(factors: &mut [f64], sums: &[f64], twins: &[u32], factor: Factor) {
    /// One loop that gives each factor a new value.
    macro_rules! each {
        (|$old:pat_param, $sum:pat_param, $twins:pat_param| $value:expr) => {
            for ((factor, &$sum), &twins) in factors.iter_mut().zip(sums).zip(twins) {
                let $old = *factor;
                let $twins = f64::from(twins as i32);
                *factor = $value;
            }
        };
    }
    match factor {
        Factor::SquareRoot => each!(|_, sum, _| sum.sqrt()),
        Factor::FourthRoot => each!(|_, sum, _| sum.sqrt().sqrt()),
        Factor::CubeRoot => {
            each!(|_, sum, _| start_cbrt(sum));
            each!(|start, sum, _| finish_cbrt(sum, start));
        }
        Factor::Power(exponent) | Factor::Logarithm(exponent) => {
            each!(|_, sum, _| start_log2(sum));
            each!(|start, sum, twins| finish_log2(sum, start) * (twins * exponent));
            if matches!(factor, Factor::Power(_)) {
                each!(|log, _, _| exp2(log));
            }
        }
    }
}
