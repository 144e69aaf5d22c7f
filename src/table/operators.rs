//! Arithmetic, comparisons, logic and summaries of columns. A column of one value stands for a constant.

use polars::prelude::{
    BooleanChunked, ChunkCompareEq, ChunkCompareIneq, DataType, Float64Chunked, Series,
};

use super::column::Column;
use crate::model::error::{Error, Result};
use crate::model::options::choices;
use crate::text::words::{count, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
}

choices! {
    /// One value that sums up many. Missing values are left out, as is NaN except from counts and lists.
    pub enum Summary {
        /// The number of values.
        Count = "count",
        /// The number of different values.
        Distinct = "n_unique",
        /// Their sum.
        Sum = "sum",
        /// Their mean.
        Mean = "mean",
        /// Their median.
        Median = "median",
        /// Their sample standard deviation.
        Deviation = "std",
        /// The least.
        Min = "min",
        /// The greatest.
        Max = "max",
        /// The value of the first row.
        First = "first",
        /// All of them, as a list.
        List = "list",
    }
}

impl Column {
    pub fn apply(&self, operator: Operator, other: &Self) -> Result<Self> {
        if self.len() != other.len() && self.len() != 1 && other.len() != 1 {
            let (ours, theirs) = (count(self.len(), "value"), count(other.len(), "value"));
            return Err(Error::argument(format!(
                "one column has {ours} and the other {theirs}"
            )));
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
            Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide => {
                self.calculate(operator, other)?
            }
            _ => self.compare(operator, other)?.into(),
        };
        Ok(result.named(name))
    }

    fn calculate(&self, operator: Operator, other: &Self) -> Result<Self> {
        let (a, b) = (self.floats()?, other.floats()?);
        let result = match operator {
            Operator::Add => &a + &b,
            Operator::Subtract => &a - &b,
            Operator::Multiply => &a * &b,
            _ => return Ok((&a / &b).into()),
        };
        if !(self.dtype().is_integer() && other.dtype().is_integer()) {
            return Ok(result.into());
        }
        // Polars wraps whole numbers round silently, so the floats tell whether they would.
        if result
            .iter()
            .flatten()
            .any(|value| value.abs() >= i64::MAX as f64)
        {
            return Err(Error::argument("the result is too large for whole numbers")
                .with_hint("use to_float() first"));
        }
        let (a, b) = (
            self.values.cast(&DataType::Int64)?,
            other.values.cast(&DataType::Int64)?,
        );
        Ok(Self::from(match operator {
            Operator::Add => (&a + &b)?,
            Operator::Subtract => (&a - &b)?,
            _ => (&a * &b)?,
        }))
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
            _ if [self, other]
                .iter()
                .any(|column| column.values.null_count() == column.len()) =>
            {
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
        if !self.dtype().is_bool() && self.values.null_count() < self.len() {
            return Err(Error::argument(format!(
                "column {} holds {}, not true and false",
                quoted(self.name()),
                self.type_name()
            ))
            .with_hint("put each comparison in brackets, as in (t[\"a\"] > 1) & (t[\"b\"] < 2)"));
        }
        Ok(self.values.cast(&DataType::Boolean)?.bool()?.clone())
    }

    pub fn is_in(&self, choices: &Self) -> Result<Self> {
        let [ours, theirs] = self
            .comparable(choices)?
            .map(|values| Self::from(values).text());
        let (ours, theirs) = (ours?, theirs?);
        let choices: foldhash::HashSet<&str> = theirs.iter().flatten().collect();
        Ok(Self::of_flags(
            self.name(),
            ours.iter()
                .map(|cell| cell.is_some_and(|cell| choices.contains(cell))),
        ))
    }

    pub fn test_text(&self, test: impl Fn(&str) -> bool) -> Result<Self> {
        Ok(Self::of_flags(
            self.name(),
            self.text()?.iter().map(|cell| cell.is_some_and(&test)),
        ))
    }

    pub fn map_text(&self, change: impl Fn(&str) -> Option<String>) -> Result<Self> {
        Ok(Self::of_optional_texts(
            self.name(),
            self.text()?.iter().map(|cell| change(cell?)),
        ))
    }

    pub fn map_floats(&self, change: impl Fn(f64) -> f64) -> Result<Self> {
        Ok(Self::of_optional_floats(
            self.name(),
            self.floats()?.iter().map(|cell| cell.map(&change)),
        ))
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
        let whole = self.values.strict_cast(&DataType::Int64);
        Ok(whole
            .or_else(|_| Ok::<_, Error>(self.to_float()?.values.strict_cast(&DataType::Int64)?))?
            .into())
    }

    /// [`Self::floats`] with NaN as a missing value.
    pub fn numbers(&self) -> Result<Float64Chunked> {
        Ok(self
            .floats()?
            .iter()
            .map(|cell| cell.filter(|value| !value.is_nan()))
            .collect())
    }

    /// Each group of rows summed up in one value.
    pub fn summarise(&self, summary: Summary, groups: &[&[u32]]) -> Result<Self> {
        let name = self.name();
        let pick = |rows: Vec<Option<u32>>| self.take(&rows.into_iter().collect());
        match summary {
            Summary::First => pick(groups.iter().map(|rows| rows.first().copied()).collect()),
            Summary::Min | Summary::Max if !self.is_numeric() && !self.dtype().is_bool() => {
                let text = self.text()?;
                let text: Vec<Option<&str>> = text.iter().collect();
                pick(
                    groups
                        .iter()
                        .map(|rows| extreme(summary, rows, &text))
                        .collect(),
                )
            }
            Summary::Count | Summary::Distinct | Summary::List => {
                let text = self.present_text()?;
                let text: Vec<Option<&str>> = text.iter().collect();
                let lists = groups
                    .iter()
                    .map(|rows| rows.iter().filter_map(|&row| text[row as usize]));
                Ok(match summary {
                    Summary::List => Self::of_lists(name, lists),
                    Summary::Count => Self::of_counts(name, lists.map(Iterator::count)),
                    _ => Self::of_counts(
                        name,
                        lists.map(|list| list.collect::<foldhash::HashSet<_>>().len()),
                    ),
                })
            }
            _ => {
                let floats: Vec<Option<f64>> = self.numbers()?.iter().collect();
                if matches!(summary, Summary::Min | Summary::Max) {
                    return pick(
                        groups
                            .iter()
                            .map(|rows| extreme(summary, rows, &floats))
                            .collect(),
                    );
                }
                let values = |rows: &[u32]| {
                    rows.iter()
                        .filter_map(|&row| floats[row as usize])
                        .collect()
                };
                let column = Self::of_optional_floats(
                    name,
                    groups.iter().map(|rows| statistic(summary, values(rows))),
                );
                if summary == Summary::Sum && !self.dtype().is_float() {
                    column.to_int()
                } else {
                    Ok(column)
                }
            }
        }
    }
}

/// The row of the least or the greatest value.
fn extreme<T: PartialOrd>(summary: Summary, rows: &[u32], cells: &[Option<T>]) -> Option<u32> {
    let cell = |row: u32| &cells[row as usize];
    let beats = |row, best| {
        if summary == Summary::Min {
            cell(row) < cell(best)
        } else {
            cell(row) > cell(best)
        }
    };
    rows.iter()
        .copied()
        .filter(|&row| cell(row).is_some())
        .reduce(|best, row| if beats(row, best) { row } else { best })
}

fn statistic(summary: Summary, mut values: Vec<f64>) -> Option<f64> {
    let (n, sum) = (
        values.len(),
        values.iter().fold(0.0, |sum, value| sum + value),
    );
    let mean = sum / n as f64;
    match summary {
        Summary::Sum => Some(sum),
        Summary::Median if n > 0 => {
            values.sort_unstable_by(f64::total_cmp);
            Some(values[(n - 1) / 2].midpoint(values[n / 2]))
        }
        Summary::Deviation => (n > 1).then(|| {
            (values.iter().map(|v| (v - mean).powi(2)).sum::<f64>() / (n - 1) as f64).sqrt()
        }),
        _ => (n > 0).then_some(mean),
    }
}
