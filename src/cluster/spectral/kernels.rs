//! The inner loops of the power step. Vector instructions are chosen at run time.
//!
//! A step has two halves. [`spread`] gives each edge's geometric mean to its members, and
//! [`gather`] turns each vertex's sum into the factor that it contributes to the next means.

use multiversion::multiversion;

use super::math::{cbrt, exp2, log2};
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
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn spread(edges: &Edges<'_>, runs: &[Run], sums: &mut [f64]) {
    let by_products = edges.exponents[0].is_empty();
    let mut tile = [0.0; TILE];
    for run in runs {
        if by_products && run.split == run.width && (2..=4).contains(&run.width) {
            let (members, shares) = (&edges.members[run.slots()], &edges.shares[run.edges()]);
            match run.width {
                2 => spread_products::<2>(members, shares, edges.factors, sums),
                3 => spread_products::<3>(members, shares, edges.factors, sums),
                _ => spread_products::<4>(members, shares, edges.factors, sums),
            }
            continue;
        }
        for skip in (0..run.len).step_by(TILE) {
            let part = run.part(skip, TILE);
            let (members, tile) = (&edges.members[part.slots()], &mut tile[..part.len]);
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
    let (offset, count) = (run.side(side).start, run.side(side).len());
    let log = |vertex: &u32| logs[*vertex as usize];
    by_width!(count, [1, 2, 3, 4, 5, 6, 7, 8], K => {
        for ((mean, edge), exponent) in tile.iter_mut().zip(members.chunks_exact(run.width)).zip(exponents) {
            let (fours, rest) = edge[offset..offset + known::<K>(count)].as_chunks::<4>();
            let fours = fours.iter().map(|[a, b, c, d]| (log(a) + log(b)) + (log(c) + log(d)));
            *mean += exponent * (fours.sum::<f64>() + rest.iter().map(log).sum::<f64>());
        }
    });
}

#[inline(never)]
fn scatter(members: &[u32], run: &Run, side: usize, tile: &[f64], sums: &mut [f64]) {
    let (offset, count) = (run.side(side).start, run.side(side).len());
    by_width!(count, [1, 2, 3, 4, 5, 6, 7, 8], K => {
        for (&mean, edge) in tile.iter().zip(members.chunks_exact(run.width)) {
            let (fours, rest) = edge[offset..offset + known::<K>(count)].as_chunks::<4>();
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
    /// Each block's sums, which are left at zero.
    pub blocks: Vec<&'a mut [f64]>,
    pub twins: &'a [u32],
    pub sums: &'a mut [f64],
    pub factors: &'a mut [f64],
}

/// Adds up the blocks' sums, times `scale`, and sets the factors. Returns the total over all nodes.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn gather(vertices: &mut Vertices<'_>, scale: f64, factor: Factor) -> f64 {
    let mut lanes = [0.0; 8];
    for start in (0..vertices.sums.len()).step_by(TILE) {
        let range = start..vertices.sums.len().min(start + TILE);
        let (sums, twins) = (
            &mut vertices.sums[range.clone()],
            &vertices.twins[range.clone()],
        );
        sums.fill(0.0);
        for block in &mut vertices.blocks {
            for (sum, part) in sums.iter_mut().zip(&mut block[range.clone()]) {
                *sum += std::mem::take(part);
            }
        }
        let factors = &mut vertices.factors[range];
        for ((sum, &twins), weighted) in sums.iter_mut().zip(twins).zip(factors.iter_mut()) {
            *sum = *sum * scale + FLOOR;
            *weighted = *sum * f64::from(twins as i32);
        }
        let (eights, rest) = factors.as_chunks::<8>();
        for eight in eights {
            lanes
                .iter_mut()
                .zip(eight)
                .for_each(|(lane, value)| *lane += value);
        }
        lanes[0] += rest.iter().sum::<f64>();
        set_factors(factors, sums, twins, factor);
    }
    lanes.iter().sum()
}

#[inline(always)]
fn set_factors(factors: &mut [f64], sums: &[f64], twins: &[u32], factor: Factor) {
    macro_rules! each {
        (|$sum:ident, $twins:pat_param| $value:expr) => {
            for ((factor, &$sum), &twins) in factors.iter_mut().zip(sums).zip(twins) {
                let $twins = f64::from(twins as i32);
                *factor = $value;
            }
        };
    }
    match factor {
        Factor::SquareRoot => each!(|sum, _| sum.sqrt()),
        Factor::CubeRoot => each!(|sum, _| cbrt(sum)),
        Factor::FourthRoot => each!(|sum, _| sum.sqrt().sqrt()),
        Factor::Power(exponent) => {
            each!(|sum, twins| log2(sum) * (twins * exponent));
            factors
                .iter_mut()
                .for_each(|factor| *factor = exp2(*factor));
        }
        Factor::Logarithm(exponent) => each!(|sum, twins| log2(sum) * (twins * exponent)),
    }
}
