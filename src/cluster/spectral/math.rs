//! Elementary functions without branches or tables, so that loops over them vectorise.
//!
//! They use no fused multiply-add, which makes their results the same on every processor. Each is
//! accurate to about 1e-14, far below the 1e-9 at which the sweep tells values apart.
//!
//! The longer ones come in a start and a finish. In two short loops the processor overlaps more
//! numbers than in one long one, which saves a quarter of the time.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

/// Adding this rounds a small number to a whole one, and leaves it in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

const ONE: u64 = 1.0_f64.to_bits();

/// `2^x` for `|x| < 1022`.
#[inline(always)]
pub(super) fn exp2(x: f64) -> f64 {
    const C: [f64; 12] = {
        let mut terms = [1.0; 12];
        let mut i = 1;
        while i < terms.len() {
            terms[i] = terms[i - 1] * LN_2 / i as f64;
            i += 1;
        }
        terms
    };
    let shifted = x + ROUNDER;
    let r = x - (shifted - ROUNDER);
    let r2 = r * r;
    let r4 = r2 * r2;
    let four = |i: usize| (C[i] + C[i + 1] * r) + (C[i + 2] + C[i + 3] * r) * r2;
    let series = four(0) + (four(4) + four(8) * r4) * r4;
    f64::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 52))
}

/// `log2(x)` for a positive, normal `x`.
#[inline(always)]
pub(super) fn log2(x: f64) -> f64 {
    finish_log2(x, start_log2(x))
}

/// The biased `e` that splits `x` into `2^e m`, with `m` between the roots of one half and of two.
#[inline(always)]
fn biased_exponent(x: f64) -> u64 {
    (x.to_bits() + (ONE - FRAC_1_SQRT_2.to_bits())) >> 52
}

/// The number in whose powers [`finish_log2`] sums a series.
#[inline(always)]
pub(super) fn start_log2(x: f64) -> f64 {
    let m = f64::from_bits((x.to_bits() + ONE).wrapping_sub(biased_exponent(x) << 52));
    (m - 1.0) / (m + 1.0)
}

#[inline(always)]
pub(super) fn finish_log2(x: f64, s: f64) -> f64 {
    let e = f64::from_bits(ROUNDER.to_bits() | biased_exponent(x)) - (ROUNDER + 1023.0);
    let s2 = s * s;
    let s4 = s2 * s2;
    let term = |i: u8| 2.0 / LN_2 / f64::from(2 * i + 1);
    let four = |i: u8| (term(i) + term(i + 1) * s2) + (term(i + 2) + term(i + 3) * s2) * s4;
    e + s * (four(0) + four(4) * (s4 * s4))
}

/// The inverse cube root of a positive, normal `x`, to five digits.
#[inline(always)]
pub(super) fn start_cbrt(x: f64) -> f64 {
    // A third of the exponent's bits guesses it to 4%.
    let third = ((x.to_bits() >> 32) * 0x5555_5555) & 0xffff_ffff_0000_0000;
    corrected(x, f64::from_bits(0x553e_f0ff_0000_0000 - third))
}

#[inline(always)]
pub(super) fn finish_cbrt(x: f64, inverse: f64) -> f64 {
    let inverse = corrected(x, inverse);
    x * inverse * inverse
}

/// A series in the error of an inverse cube root raises that error to its fourth power.
#[inline(always)]
fn corrected(x: f64, inverse: f64) -> f64 {
    let error = 1.0 - (x * inverse) * (inverse * inverse);
    inverse + (inverse * error) * (1.0 / 3.0 + error * (2.0 / 9.0 + error * (14.0 / 81.0)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn functions_match_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let power = (random.f64() - 0.5) * if random.bool() { 2000.0 } else { 4.0 };
            let x = power.exp2();
            assert!(
                (super::exp2(power) / x - 1.0).abs() < 2e-14,
                "exp2({power})"
            );
            assert!(
                (super::log2(x) - x.log2()).abs() < 2e-14 * power.abs().max(1.0),
                "log2({x})"
            );
            let root = super::finish_cbrt(x, super::start_cbrt(x));
            assert!((root / x.cbrt() - 1.0).abs() < 2e-14, "cbrt({x})");
        }
    }
}
