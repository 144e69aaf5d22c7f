//! The rows of a matrix, and the correlation of one pair of them in full precision.
//!
//! A pair is correlated over the samples that both rows have. Spearman's correlation is Pearson's
//! of the ranks among those samples, where equal values share the mean of their ranks. Each row is
//! sorted once, so a pair of rows of `m` samples costs `O(m)` with either method.

use rayon::prelude::*;

use crate::model::options::choices;

/// Correlations are rounded to 14 decimals. Those that differ only by rounding errors are then
/// equal, and two proportional rows reach a `min` of 1.
const PRECISION: f64 = 1e14;

choices! {
    /// A measure of how two rows rise and fall together.
    pub enum Correlation {
        /// Pearson's, of the values.
        Pearson = "pearson",
        /// Spearman's, of their ranks.
        Spearman = "spearman",
    }
}

/// One row: a value for each sample, or NaN where it has a gap.
pub(crate) struct Profile<'a> {
    pub name: &'a str,
    pub values: Vec<f64>,
}

impl Profile<'_> {
    pub(super) fn present(&self) -> impl Iterator<Item = f64> {
        self.values.iter().copied().filter(|value| !value.is_nan())
    }

    pub(super) fn has_gaps(&self) -> bool {
        self.values.iter().any(|value| value.is_nan())
    }

    pub(super) fn is_constant(&self) -> bool {
        let first = self.present().next();
        self.present().all(|value| Some(value) == first)
    }

    /// Replaces the values by their ranks, from 0.
    fn rank(&mut self) {
        let values = self.values.clone();
        let mut order: Vec<usize> = (0..values.len()).collect();
        order.retain(|&sample| !values[sample].is_nan());
        order.sort_unstable_by(|&a, &b| values[a].total_cmp(&values[b]));
        let mut below = 0;
        for tied in order.chunk_by(|&a, &b| values[a] == values[b]) {
            for &sample in tied {
                self.values[sample] = mean_rank(below, tied.len());
            }
            below += tied.len();
        }
    }
}

/// The rank, from 0, of each of some `tied` values that have others `below` them.
fn mean_rank(below: usize, tied: usize) -> f64 {
    below as f64 + (tied as f64 - 1.0) / 2.0
}

/// Brings the largest value near 1, so that squares neither overflow nor vanish. The factor is a
/// power of two, which loses no digit.
fn rescale(values: &mut [f64]) {
    let largest = values.iter().map(|value| value.abs()).fold(0.0, f64::max);
    let exponent = libm::ilogb(largest);
    if largest > 0.0 && exponent.abs() > 100 {
        for value in values {
            *value = libm::scalbn(*value, -exponent);
        }
    }
}

/// The middle and the spread of some values.
#[derive(Clone, Copy)]
pub(super) struct Moments {
    pub mean: f64,
    /// The sum of the squared distances from the mean.
    pub squares: f64,
}

impl Moments {
    fn of(values: &[f64]) -> Self {
        let mean = sum_of::<8>(values, values, |value, _| value) / values.len() as f64;
        let squares = sum_of::<8>(values, values, |value, _| (value - mean) * (value - mean));
        Self { mean, squares }
    }
}

/// The sum of `term` over the samples. `LANES` running sums let it use vector instructions, in an
/// order that is the same on every processor. Their number decides the last digits.
#[inline]
pub(crate) fn sum_of<const LANES: usize>(
    xs: &[f64],
    ys: &[f64],
    term: impl Fn(f64, f64) -> f64,
) -> f64 {
    let (x_chunks, x_rest) = xs.as_chunks::<LANES>();
    let (y_chunks, y_rest) = ys.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (x, y) in x_chunks.iter().zip(y_chunks) {
        for lane in 0..LANES {
            sums[lane] += term(x[lane], y[lane]);
        }
    }
    let rest = x_rest.iter().zip(y_rest).map(|(&x, &y)| term(x, y));
    sums.into_iter().chain(rest).sum()
}

fn pearson([xs, ys]: [&[f64]; 2], [of_x, of_y]: [Moments; 2]) -> f64 {
    let products = sum_of::<8>(xs, ys, |x, y| (x - of_x.mean) * (y - of_y.mean));
    let correlation = products / (of_x.squares * of_y.squares).sqrt();
    (correlation.clamp(-1.0, 1.0) * PRECISION).round() / PRECISION
}

/// Room for the work on a pair that has gaps.
#[derive(Default)]
pub(super) struct Scratch {
    shared: [Vec<f64>; 2],
    below: Vec<u32>,
}

/// Closes the holes in `ranks`, which are some of the ranks of a row of `samples` values.
///
/// The whole part of a mean rank lies among the places of its tied values. So it tells those from
/// all others, and counting replaces sorting.
fn rank_again(ranks: &mut [f64], samples: usize, below: &mut Vec<u32>) {
    below.clear();
    below.resize(samples + 1, 0);
    for &rank in ranks.iter() {
        below[rank as u32 as usize + 1] += 1;
    }
    let mut total = 0;
    for count in below.iter_mut() {
        total += *count;
        *count = total;
    }
    for rank in ranks {
        let place = *rank as u32 as usize;
        *rank = f64::from(below[place] + below[place + 1] - 1) / 2.0;
    }
}

/// Rows that are ready to be correlated. None is constant.
pub(super) struct Profiles<'a> {
    /// The values, or for Spearman's method the ranks. They come by their numbers of gaps.
    pub rows: Vec<Profile<'a>>,
    /// Those of all the values of each row.
    pub moments: Vec<Moments>,
    /// The number of rows without gaps.
    pub complete: usize,
    pub method: Correlation,
    pub min_samples: usize,
}

impl<'a> Profiles<'a> {
    pub fn new(mut rows: Vec<Profile<'a>>, method: Correlation, min_samples: usize) -> Self {
        rows.sort_by_cached_key(|row| std::cmp::Reverse(row.present().count()));
        let moments = rows.par_iter_mut().map(|row| {
            match method {
                Correlation::Pearson => rescale(&mut row.values),
                Correlation::Spearman => row.rank(),
            }
            Moments::of(&row.present().collect::<Vec<f64>>())
        });
        Self {
            moments: moments.collect(),
            complete: rows.partition_point(|row| !row.has_gaps()),
            rows,
            method,
            min_samples,
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn name(&self, row: usize) -> &'a str {
        self.rows[row].name
    }

    /// There is none if the rows share too few samples, or if one is constant in those.
    pub fn correlation(&self, a: usize, b: usize, scratch: &mut Scratch) -> Option<f64> {
        let values = [a, b].map(|row| &self.rows[row].values[..]);
        if a.max(b) < self.complete {
            return Some(pearson(values, [a, b].map(|row| self.moments[row])));
        }
        let samples = values[0].len();
        let [xs, ys] = &mut scratch.shared;
        xs.resize(samples, 0.0);
        ys.resize(samples, 0.0);
        let mut shared = 0;
        // Gaps fall at random, so overwriting them is faster than a branch that skips them.
        for (&x, &y) in values[0].iter().zip(values[1]) {
            xs[shared] = x;
            ys[shared] = y;
            shared += usize::from(!x.is_nan() & !y.is_nan());
        }
        if shared < self.min_samples {
            return None;
        }
        for side in [&mut xs[..shared], &mut ys[..shared]] {
            if side.iter().all(|&value| value == side[0]) {
                return None;
            }
            match self.method {
                Correlation::Pearson => rescale(side),
                Correlation::Spearman => rank_again(side, samples, &mut scratch.below),
            }
        }
        let values = [&xs[..shared], &ys[..shared]];
        Some(pearson(values, values.map(Moments::of)))
    }
}
