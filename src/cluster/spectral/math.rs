//! Elementary functions without branches or tables, so that loops over them vectorise.
//!
//! They use no fused multiply-add, which makes their results the same on every processor. Each is
//! accurate to about 1e-14, far below the 1e-9 at which the sweep tells values apart.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

/// Adding this rounds a small number to a whole one, and leaves it in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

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
    const ONE: u64 = 1.0_f64.to_bits();
    // Splits x into 2^e times m, with m between the roots of one half and of two.
    let biased = (x.to_bits() + (ONE - FRAC_1_SQRT_2.to_bits())) >> 52;
    let m = f64::from_bits((x.to_bits() + ONE).wrapping_sub(biased << 52));
    let e = f64::from_bits(ROUNDER.to_bits() | biased) - (ROUNDER + 1023.0);
    let s = (m - 1.0) / (m + 1.0);
    let s2 = s * s;
    let s4 = s2 * s2;
    let term = |i: u8| 2.0 / LN_2 / f64::from(2 * i + 1);
    let four = |i: u8| (term(i) + term(i + 1) * s2) + (term(i + 2) + term(i + 3) * s2) * s4;
    e + s * (four(0) + four(4) * (s4 * s4))
}

/// The cube root of a positive, normal `x`.
#[inline(always)]
pub(super) fn cbrt(x: f64) -> f64 {
    // A third of the exponent's bits guesses the inverse root to 4%. Each correction, a series in
    // the error, then raises that error to its fourth power.
    let bits = x.to_bits();
    let third = ((bits >> 32) * 0x5555_5555) & 0xffff_ffff_0000_0000;
    let mut inverse = f64::from_bits(0x553e_f0ff_0000_0000 - third);
    for _ in 0..2 {
        let error = 1.0 - (x * inverse) * (inverse * inverse);
        inverse += (inverse * error) * (1.0 / 3.0 + error * (2.0 / 9.0 + error * (14.0 / 81.0)));
    }
    x * inverse * inverse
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
            assert!((super::cbrt(x) / x.cbrt() - 1.0).abs() < 2e-14, "cbrt({x})");
        }
    }
}
