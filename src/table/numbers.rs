//! Columns as numbers: conversions, rounding, ranks, running sums and quantiles.

use polars::prelude::{
    ChunkApply, ChunkQuantile, ChunkSet, DataType, Float64Chunked, Int64Chunked, IntoSeries,
    QuantileMethod, RankMethod, Series, SeriesRank, cum_sum,
};
use rayon::slice::ParallelSliceMut;

use super::column::Column;
use crate::model::error::{Error, Result};
use crate::model::fork::check_not_forked;
use crate::model::options::{choices, options};
use crate::text::words::quoted;

/// A float has no more decimal places than this to round.
const MOST_PLACES: usize = 15;

choices! {
    /// Which rank equal values get.
    pub enum Ties {
        /// The mean of their ranks.
        Average = "average",
        /// The lowest of their ranks.
        Min = "min",
        /// The highest of their ranks.
        Max = "max",
        /// One rank, with no gap after it.
        Dense = "dense",
        /// Different ranks, in the order of their rows.
        Ordinal = "ordinal",
    }
}

choices! {
    /// What a quantile is that falls between two values.
    pub enum Interpolation {
        /// Its place on the line between them.
        Linear = "linear",
        /// The nearer one.
        Nearest = "nearest",
        /// The lower one.
        Lower = "lower",
        /// The higher one.
        Higher = "higher",
        /// Their mean.
        Midpoint = "midpoint",
    }
}

options! {
    /// Options of [`Column::rank`].
    pub struct RankOptions {
        /// The rank of equal values: average, min, max, dense (no gap follows) or ordinal (by row).
        method: Ties = Ties::Average,
        /// Whether the largest value has rank 1.
        descending: bool = false,
    }
}

options! {
    /// Options of [`Column::quantile`].
    pub struct QuantileOptions {
        /// What to give between two values: linear, nearest, lower, higher or midpoint.
        interpolation: Interpolation = Interpolation::Linear,
    }
}

pub(super) fn too_large() -> Error {
    Error::argument("the result is too large for whole numbers").with_hint("use to_float() first")
}

/// Sums of 128 bits, which cannot overflow, as ordinary whole numbers.
pub(super) fn narrowed(sums: &Series) -> Result<Series> {
    sums.strict_cast(&DataType::Int64).map_err(|_| too_large())
}

/// The function that rounds to so many decimal `places`, with halves away from zero.
pub(crate) fn rounding(places: usize) -> Result<impl Fn(f64) -> f64 + Copy> {
    if places > MOST_PLACES {
        return Err(Error::argument(format!(
            "places must be at most {MOST_PLACES}, got {places}"
        )));
    }
    let scale = 10_f64.powi(places as i32);
    Ok(move |value: f64| match value.abs() < 1e15 {
        true => (value * scale).round() / scale,
        false => value,
    })
}

impl Column {
    /// The values as floats. Fails unless they are numbers or booleans.
    pub fn floats(&self) -> Result<Float64Chunked> {
        if !(self.is_numeric() || self.dtype().is_bool() || self.is_blank()) {
            let text = self.text()?;
            let odd = text
                .iter()
                .flatten()
                .find(|cell| cell.trim().parse::<f64>().is_err());
            let example =
                odd.map_or_else(String::new, |cell| format!(", such as {}", quoted(cell)));
            return Err(Error::argument(format!(
                "column {} holds {}{example}, not numbers",
                quoted(self.name()),
                self.type_name()
            ))
            .with_hint(
                "to_float() turns text into numbers, and the reading option `decimal` allows a \
                 decimal comma",
            ));
        }
        Ok(self.values.cast(&DataType::Float64)?.f64()?.clone())
    }

    /// [`Self::floats`] with NaN as a missing value.
    pub fn numbers(&self) -> Result<Float64Chunked> {
        let floats = self.floats()?;
        let is_nan = floats.is_nan();
        if !is_nan.any() {
            return Ok(floats);
        }
        Ok(floats.set(&is_nan, None)?)
    }

    /// Whether sums of its values are whole numbers. Booleans count as 1 and 0.
    pub(super) fn is_whole(&self) -> bool {
        self.dtype().is_integer() || self.dtype().is_bool()
    }

    /// The values of a column that [is whole](Self::is_whole).
    pub(super) fn integers(&self) -> Result<Int64Chunked> {
        Ok(narrowed(&self.values)?.i64()?.clone())
    }

    /// The values in the form in which they are put in order. Whole numbers stay whole, since floats
    /// cannot tell large ones apart.
    pub(super) fn sortable(&self) -> Result<Series> {
        Ok(match self.dtype() {
            dtype if dtype.is_integer() => self.values.clone(),
            dtype if dtype.is_float() || dtype.is_bool() => self.numbers()?.into_series(),
            dtype if dtype.is_decimal() => self.values.cast(&DataType::Float64)?,
            _ => self.text()?.into_series(),
        })
    }

    /// Values that sort as those of [`Self::sortable`] do. Names repeat, so only the distinct ones are
    /// compared, and each cell gets its name's place among them.
    pub(super) fn sort_keys(&self) -> Result<Series> {
        let values = self.sortable()?;
        let Ok(texts) = values.str() else {
            return Ok(values);
        };
        let mut numbers = foldhash::HashMap::default();
        let mut number = |text| {
            let next = numbers.len() as u32;
            *numbers.entry(text).or_insert(next)
        };
        let cells: Vec<Option<u32>> = texts.iter().map(|cell| cell.map(&mut number)).collect();
        let mut distinct: Vec<(&str, u32)> = numbers.into_iter().collect();
        distinct.par_sort_unstable();
        let mut places = vec![0; distinct.len()];
        for (place, &(_, number)) in distinct.iter().enumerate() {
            places[number as usize] = place as i64;
        }
        let keys = cells.into_iter().map(|cell| Some(places[cell? as usize]));
        Ok(Self::of_integers(self.name(), keys).values)
    }

    pub fn map_floats(&self, change: impl Fn(f64) -> f64 + Copy) -> Result<Self> {
        Ok(self.floats()?.apply_values(change).into())
    }

    /// Reads text as numbers. Fails on a cell that is none.
    pub fn to_float(&self) -> Result<Self> {
        if !self.is_text() {
            return self.map_floats(|value| value);
        }
        let parse = |cell: &str| {
            let fault = |_| {
                Error::data(format!(
                    "{} in column {} is not a number",
                    quoted(cell),
                    quoted(self.name())
                ))
            };
            cell.trim().parse::<f64>().map_err(fault)
        };
        let values: Result<Vec<_>> = self
            .text()?
            .iter()
            .map(|cell| cell.map(parse).transpose())
            .collect();
        Ok(Self::of_optional_floats(self.name(), values?))
    }

    /// Drops any fractions. Fails on a cell that is no number, or too large.
    pub fn to_int(&self) -> Result<Self> {
        if let Ok(whole) = self.values.strict_cast(&DataType::Int64) {
            return Ok(whole.into());
        }
        let floats = self.to_float()?;
        if !self.is_text() {
            return Ok(floats.values.strict_cast(&DataType::Int64)?.into());
        }
        // A float lacks the last digits of a large number, so each cell that is whole is read as such.
        let cut = floats.values.strict_cast(&DataType::Int64)?;
        let texts = self.text()?;
        let cells = texts.iter().zip(cut.i64()?.iter());
        let cells = cells.map(|(text, cut)| text?.trim().parse().ok().or(cut));
        Ok(Self::of_integers(self.name(), cells))
    }

    /// Each value's place in order, from 1. Missing values and NaN have none.
    pub fn rank(&self, options: &RankOptions) -> Result<Self> {
        let method = match options.method {
            Ties::Average => RankMethod::Average,
            Ties::Min => RankMethod::Min,
            Ties::Max => RankMethod::Max,
            Ties::Dense => RankMethod::Dense,
            Ties::Ordinal => RankMethod::Ordinal,
        };
        let how = polars::prelude::RankOptions {
            method,
            descending: options.descending,
        };
        check_not_forked("rank")?;
        let ranks = Self::from(self.sort_keys()?.rank(how, None)).named(self.name());
        match options.method {
            Ties::Average => Ok(ranks),
            _ => ranks.to_int(),
        }
    }

    /// The sum of each value and those above it. Missing values and NaN are passed over.
    pub fn cum_sum(&self) -> Result<Self> {
        if !self.is_whole() {
            return Ok(cum_sum(&self.numbers()?.into_series(), false)?.into());
        }
        let sums = cum_sum(&self.values.cast(&DataType::Int128)?, false)?;
        Ok(narrowed(&sums)?.into())
    }

    /// The value below which a `share` of the values lie, if there are any.
    pub fn quantile(&self, share: f64, options: &QuantileOptions) -> Result<Option<f64>> {
        if !(0.0..=1.0).contains(&share) {
            let cause = format!("a quantile must be from 0 to 1, got {share}");
            return Err(Error::argument(cause).with_hint("the 95th percentile is quantile(0.95)"));
        }
        let method = match options.interpolation {
            Interpolation::Linear => QuantileMethod::Linear,
            Interpolation::Nearest => QuantileMethod::Nearest,
            Interpolation::Lower => QuantileMethod::Lower,
            Interpolation::Higher => QuantileMethod::Higher,
            Interpolation::Midpoint => QuantileMethod::Midpoint,
        };
        check_not_forked("a quantile")?;
        Ok(self.numbers()?.quantile(share, method)?)
    }
}
