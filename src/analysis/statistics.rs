//! The hypergeometric tail, and the Benjamini-Hochberg correction.

fn ln_choose(n: usize, k: usize) -> f64 {
    let ln_factorial = |n: usize| libm::lgamma(n as f64 + 1.0);
    ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)
}

/// The chance of at least `hits` marked items among `drawn` of `total`, of which `marked` are marked.
///
/// The terms are summed relative to the first, which is found through logarithms, so the result
/// keeps its digits down to the smallest floating-point numbers.
pub(super) fn hypergeometric_tail(hits: usize, drawn: usize, marked: usize, total: usize) -> f64 {
    if hits <= (drawn + marked).saturating_sub(total) {
        return 1.0;
    }
    // Below the mean the terms rise, and could overflow. The opposite tail falls from its first.
    if hits * total < drawn * marked {
        return 1.0 - hypergeometric_tail(drawn - hits + 1, drawn, total - marked, total);
    }
    let mut term = 1.0;
    let mut sum = 1.0;
    for k in hits..drawn.min(marked) {
        term *= ((marked - k) * (drawn - k)) as f64
            / ((k + 1) * (total + k + 1 - marked - drawn)) as f64;
        sum += term;
        if term < sum * 1e-17 {
            break;
        }
    }
    let first =
        ln_choose(marked, hits) + ln_choose(total - marked, drawn - hits) - ln_choose(total, drawn);
    libm::exp(first + libm::log(sum)).min(1.0)
}

/// The q-values of `p_values`, among `tests` tests of which all the others have p = 1.
pub(super) fn benjamini_hochberg(p_values: &[f64], tests: usize) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut q_values = vec![1.0; p_values.len()];
    let mut least = 1.0_f64;
    for (rank, &i) in order.iter().enumerate().rev() {
        least = least.min(p_values[i] * tests as f64 / (rank + 1) as f64);
        q_values[i] = least;
    }
    q_values
}
