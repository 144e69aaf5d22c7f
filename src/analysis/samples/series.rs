//! A row of measurements in standard units, and the correlation of two that may have gaps.

use crate::builders::correlation::{correlation_p_value, sum_of};

/// Two series need so many samples in common for a correlation.
const FEWEST_SAMPLES: usize = 3;

/// Values with a mean of 0 and a standard deviation of 1.
#[derive(Clone)]
pub(crate) struct Series {
    /// A gap has 0 here.
    pub values: Vec<f64>,
    /// The samples without a value, in rising order.
    gaps: Vec<usize>,
}

/// How two series go together.
#[derive(Clone, Copy)]
pub(crate) struct Agreement {
    /// Pearson's, over the samples that both have.
    pub correlation: f64,
    pub samples: usize,
}

impl Agreement {
    pub fn p_value(self) -> f64 {
        correlation_p_value(self.correlation, self.samples)
    }
}

pub(super) fn dot(xs: &[f64], ys: &[f64]) -> f64 {
    sum_of::<4>(xs, ys, |x, y| x * y)
}

impl Series {
    /// Takes NaN for a gap. There is none of values that are too few, or all equal.
    pub fn of(mut values: Vec<f64>) -> Option<Self> {
        let gaps: Vec<usize> = (0..values.len())
            .filter(|&sample| !values[sample].is_finite())
            .collect();
        let present = values.iter().copied().filter(|value| value.is_finite());
        let (number, first) = (values.len() - gaps.len(), present.clone().next());
        if number < FEWEST_SAMPLES || present.clone().all(|value| Some(value) == first) {
            return None;
        }
        // In this unit the squares can neither overflow nor vanish.
        let unit = present.clone().map(f64::abs).fold(0.0, f64::max);
        let mean = present.clone().map(|value| value / unit).sum::<f64>() / number as f64;
        let squares: f64 = present.map(|value| (value / unit - mean).powi(2)).sum();
        let deviation = (squares / (number - 1) as f64).sqrt();
        for value in &mut values {
            *value = if value.is_finite() {
                (*value / unit - mean) / deviation
            } else {
                0.0
            };
        }
        (deviation > 0.0).then_some(Self { values, gaps })
    }

    pub fn get(&self, sample: usize) -> Option<f64> {
        self.gaps
            .binary_search(&sample)
            .is_err()
            .then(|| self.values[sample])
    }

    /// The number, the sum and the sum of the squares of its values where `other` has one too.
    fn beside(&self, other: &Self) -> (usize, f64, f64) {
        let mut number = self.values.len() - self.gaps.len();
        let (mut sum, mut squares) = (0.0, (number - 1) as f64);
        for value in other.gaps.iter().filter_map(|&sample| self.get(sample)) {
            number -= 1;
            sum -= value;
            squares -= value * value;
        }
        (number, sum, squares)
    }

    /// There is none if the two share too few samples, or if one is constant in those.
    pub fn agreement(&self, other: &Self) -> Option<Agreement> {
        /// A spread below this is an error of rounding.
        const NO_SPREAD: f64 = 1e-9;
        let (samples, our_sum, our_squares) = self.beside(other);
        let (_, their_sum, their_squares) = other.beside(self);
        let number = samples as f64;
        let ours = our_squares - our_sum * our_sum / number;
        let theirs = their_squares - their_sum * their_sum / number;
        let products = dot(&self.values, &other.values) - our_sum * their_sum / number;
        (samples >= FEWEST_SAMPLES && ours.min(theirs) > NO_SPREAD).then(|| Agreement {
            correlation: (products / (ours * theirs).sqrt()).clamp(-1.0, 1.0),
            samples,
        })
    }
}
