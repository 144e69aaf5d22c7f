//! Arithmetic, comparisons and logic of columns. A column of one value stands for a constant.

use polars::prelude::arity::{broadcast_binary_elementwise, broadcast_binary_elementwise_values};
use polars::prelude::{
    BooleanChunked, ChunkCompareEq, ChunkCompareIneq, DataType, Float64Chunked, Int64Chunked,
    Series,
};

use super::column::Column;
use super::numbers::too_large;
use crate::model::error::{Error, Result};
use crate::text::words::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

impl Column {
    pub fn apply(&self, operator: Operator, other: &Self) -> Result<Self> {
        if self.len() != other.len() && self.len() != 1 && other.len() != 1 {
            return Err(self.misfit(other));
        }
        let name = if self.name().is_empty() {
            other.name()
        } else {
            self.name()
        };
        let result: Self = match operator {
            Operator::And => (&self.flags()? & &other.flags()?).into(),
            Operator::Or => (&self.flags()? | &other.flags()?).into(),
            Operator::Add if self.is_text() || other.is_text() => {
                (&self.text()? + &other.text()?).into()
            }
            Operator::Add
            | Operator::Subtract
            | Operator::Multiply
            | Operator::Divide
            | Operator::Remainder
            | Operator::Power => self.calculate(operator, other)?,
            _ => self.compare(operator, other)?.into(),
        };
        Ok(result.named(name))
    }

    /// The error for two columns of different lengths.
    pub(super) fn misfit(&self, other: &Self) -> Error {
        Error::argument(format!(
            "one column has {} and the other {}",
            count(self.len(), "value"),
            count(other.len(), "value")
        ))
    }

    fn calculate(&self, operator: Operator, other: &Self) -> Result<Self> {
        let are_whole = self.dtype().is_integer() && other.dtype().is_integer();
        let stays_whole = match operator {
            Operator::Divide => false,
            Operator::Power => are_whole && !other.floats()?.lt(0).any(),
            _ => are_whole,
        };
        if stays_whole {
            return Ok(calculate_whole(operator, &self.integers()?, &other.integers()?)?.into());
        }
        let a = self.floats()?;
        let b = other.floats()?;
        let result: Float64Chunked = match operator {
            Operator::Add => &a + &b,
            Operator::Subtract => &a - &b,
            Operator::Multiply => &a * &b,
            Operator::Divide => &a / &b,
            Operator::Remainder => &a % &b,
            _ => broadcast_binary_elementwise_values(&a, &b, f64::powf),
        };
        Ok(result.into())
    }

    /// Both columns in a type in which they can be compared. Beside text, a number is an id.
    pub fn comparable(&self, other: &Self) -> Result<[Series; 2]> {
        let both =
            |convert: &dyn Fn(&Self) -> Result<Series>| Ok([convert(self)?, convert(other)?]);
        match (self.dtype(), other.dtype()) {
            (a, b) if a.is_integer() && b.is_integer() => {
                both(&|column| Ok(column.values.strict_cast(&DataType::Int64)?))
            }
            _ if self.is_numeric() && other.is_numeric() => {
                both(&|column| Ok(Self::from(column.floats()?).values))
            }
            (DataType::Boolean, DataType::Boolean) => both(&|column| Ok(column.values.clone())),
            _ if self.is_blank() || other.is_blank() => {
                both(&|column| Ok(Self::from(column.present_text()?).values))
            }
            _ => both(&|column| Ok(column.to_text()?.values)),
        }
    }

    fn compare(&self, operator: Operator, other: &Self) -> Result<BooleanChunked> {
        let is_ordering = !matches!(operator, Operator::Equal | Operator::Unequal);
        let [a, b] = match is_ordering && (self.is_numeric() != other.is_numeric()) {
            true => [self.floats()?, other.floats()?].map(|floats| Self::from(floats).values),
            false => self.comparable(other)?,
        };
        let result = match operator {
            Operator::Equal => a.equal_missing(&b)?,
            Operator::Unequal => a.not_equal_missing(&b)?,
            Operator::Less => a.lt(&b)?,
            Operator::AtMost => a.lt_eq(&b)?,
            Operator::Greater => a.gt(&b)?,
            _ => a.gt_eq(&b)?,
        };
        // Polars ranks NaN above every number, which would let it through a cut-off.
        let with_nan = [&a, &b]
            .into_iter()
            .filter(|side| is_ordering && side.dtype().is_float());
        with_nan
            .into_iter()
            .try_fold(result, |result, side| Ok(&result & &side.is_not_nan()?))
    }

    pub fn flags(&self) -> Result<BooleanChunked> {
        if !self.dtype().is_bool() && !self.is_blank() {
            return Err(self.does_not_hold("true and false").with_hint(
                "put each comparison in brackets, as in (t[\"a\"] > 1) & (t[\"b\"] < 2)",
            ));
        }
        Ok(self.values.cast(&DataType::Boolean)?.bool()?.clone())
    }

    pub fn is_in(&self, choices: &Self) -> Result<Self> {
        let [ours, theirs] = self.comparable(choices)?;
        let ours = Self::from(ours).text()?;
        let theirs = Self::from(theirs).text()?;
        let choices: foldhash::HashSet<&str> = theirs.iter().flatten().collect();
        Ok(Self::of_flags(
            self.name(),
            ours.iter()
                .map(|cell| cell.is_some_and(|cell| choices.contains(cell))),
        ))
    }
}

/// Polars would wrap a result round in silence if it were too large, so each one is checked.
fn calculate_whole(operator: Operator, a: &Int64Chunked, b: &Int64Chunked) -> Result<Int64Chunked> {
    let checked = match operator {
        Operator::Remainder => return Ok(a % b),
        Operator::Add => i64::checked_add,
        Operator::Subtract => i64::checked_sub,
        Operator::Multiply => i64::checked_mul,
        _ => |base: i64, exponent: i64| base.checked_pow(exponent.try_into().ok()?),
    };
    let mut overflows = false;
    let result = broadcast_binary_elementwise(a, b, |a: Option<i64>, b: Option<i64>| {
        let result = checked(a?, b?);
        overflows |= result.is_none();
        result
    });
    if overflows {
        return Err(too_large());
    }
    Ok(result)
}
