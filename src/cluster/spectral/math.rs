//! Elementary functions without branches or tables, so that loops over them vectorise.
//!
//! They use no fused multiply-add, which makes their results the same on every processor. Each is
//! accurate to about 1e-14, far below the 1e-9 at which the sweep tells values apart.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

/// Adding this rounds a small number to a whole one, and leaves it in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// Numbers that go through a function side by side. Each step of a series waits for the one before,
/// and this many give the processor other work meanwhile.
pub(super) type Lanes = [f64; 16];

#[inline(always)]
fn each(step: impl Fn(usize) -> f64) -> Lanes {
    let mut lanes = [0.0; 16];
    for (i, lane) in lanes.iter_mut().enumerate() {
        *lane = step(i);
    }
    lanes
}

/// Applies `function` to all `values`.
#[inline(always)]
pub(super) fn apply(values: &mut [f64], function: impl Fn(&Lanes) -> Lanes) {
    let (whole, rest) = values.as_chunks_mut();
    for lanes in whole {
        *lanes = function(lanes);
    }
    if !rest.is_empty() {
        let mut lanes = [1.0; 16];
        lanes[..rest.len()].copy_from_slice(rest);
        rest.copy_from_slice(&function(&lanes)[..rest.len()]);
    }
}

/// The polynomial with these coefficients, lowest first, by Horner's rule.
#[inline(always)]
fn series<const N: usize>(coefficients: &[f64; N], x: &Lanes) -> Lanes {
    let mut sum = [coefficients[N - 1]; 16];
    for coefficient in coefficients[..N - 1].iter().rev() {
        sum = each(|i| sum[i] * x[i] + coefficient);
    }
    sum
}

/// `2^x` for `|x| < 1022`.
#[inline(always)]
pub(super) fn exp2(x: &Lanes) -> Lanes {
    const TAYLOR: [f64; 12] = {
        let mut terms = [1.0; 12];
        let mut i = 1;
        while i < terms.len() {
            terms[i] = terms[i - 1] * LN_2 / i as f64;
            i += 1;
        }
        terms
    };
    let shifted = each(|i| x[i] + ROUNDER);
    let fraction = series(&TAYLOR, &each(|i| x[i] - (shifted[i] - ROUNDER)));
    each(|i| f64::from_bits(fraction[i].to_bits().wrapping_add(shifted[i].to_bits() << 52)))
}

/// `log2(x)` for a positive, normal `x`.
#[inline(always)]
pub(super) fn log2(x: &Lanes) -> Lanes {
    const ONE: u64 = 1.0_f64.to_bits();
    const C: f64 = 2.0 / LN_2;
    const ARTANH: [f64; 8] = [C, C / 3.0, C / 5.0, C / 7.0, C / 9.0, C / 11.0, C / 13.0, C / 15.0];
    // Splits x into 2^e times m, with m between the roots of one half and of two.
    let biased = |i: usize| (x[i].to_bits() + (ONE - FRAC_1_SQRT_2.to_bits())) >> 52;
    let m = each(|i| f64::from_bits((x[i].to_bits() + ONE).wrapping_sub(biased(i) << 52)));
    let s = each(|i| (m[i] - 1.0) / (m[i] + 1.0));
    let odd = series(&ARTANH, &each(|i| s[i] * s[i]));
    each(|i| f64::from_bits(ROUNDER.to_bits() | biased(i)) - (ROUNDER + 1023.0) + s[i] * odd[i])
}

/// The cube root of a positive, normal `x`.
#[inline(always)]
pub(super) fn cbrt(x: &Lanes) -> Lanes {
    // A third of the exponent's bits guesses the inverse root to 4%. Each correction, a series in
    // the error, then raises that error to its fourth power.
    let third = |i: usize| ((x[i].to_bits() >> 32) * 0x5555_5555) & 0xffff_ffff_0000_0000;
    let mut inverse = each(|i| f64::from_bits(0x553e_f0ff_0000_0000 - third(i)));
    for _ in 0..2 {
        let error = each(|i| 1.0 - (x[i] * inverse[i]) * (inverse[i] * inverse[i]));
        let correction = series(&[1.0, 1.0 / 3.0, 2.0 / 9.0, 14.0 / 81.0], &error);
        inverse = each(|i| inverse[i] * correction[i]);
    }
    each(|i| x[i] * inverse[i] * inverse[i])
}

#[cfg(test)]
mod tests {
    #[test]
    fn functions_match_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let power = (random.f64() - 0.5) * if random.bool() { 2000.0 } else { 4.0 };
            let x = power.exp2();
            assert!((super::exp2(&[power; 16])[0] / x - 1.0).abs() < 2e-14, "exp2({power})");
            assert!((super::log2(&[x; 16])[7] - x.log2()).abs() < 2e-14 * power.abs().max(1.0), "log2({x})");
            assert!((super::cbrt(&[x; 16])[15] / x.cbrt() - 1.0).abs() < 2e-14, "cbrt({x})");
        }
    }
}
