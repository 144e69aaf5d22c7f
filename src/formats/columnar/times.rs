//! Dates and times that no calendar has, which Polars reads but panics on when it shows them.
//!
//! Damage makes them, and so do databases, which write "infinity" as the largest number there is.

use std::ops::RangeInclusive;

use polars::prelude::{BooleanChunked, DataType, Series, TimeUnit};

use crate::formats::input::request::Request;
use crate::model::error::{Error, Result};
use crate::table::column::Column;
use crate::text::words::quoted;

/// About 250,000 years, which is just within the calendar that Polars uses.
const MOST_DAYS: i64 = 90_000_000;
const MILLISECONDS_A_DAY: i64 = 86_400_000;

/// The numbers that can stand for a value of `dtype`, unless all can.
fn possible(dtype: &DataType) -> Option<RangeInclusive<i64>> {
    let most = match dtype {
        DataType::Date => MOST_DAYS,
        DataType::Datetime(TimeUnit::Milliseconds, _) => MOST_DAYS * MILLISECONDS_A_DAY,
        DataType::Datetime(TimeUnit::Microseconds, _) => MOST_DAYS * MILLISECONDS_A_DAY * 1000,
        DataType::Time => return Some(0..=MILLISECONDS_A_DAY * 1_000_000 - 1),
        _ => return None,
    };
    Some(-most..=most)
}

/// Which values are possible or missing.
fn are_possible(values: &Series, range: &RangeInclusive<i64>) -> Result<BooleanChunked> {
    let numbers = values.to_physical_repr().cast(&DataType::Int64)?;
    let numbers = numbers.i64()?.iter();
    Ok(numbers
        .map(|number| number.is_none_or(|number| range.contains(&number)))
        .collect())
}

fn holds_impossible(values: &Series) -> Result<bool> {
    let parts = match values.dtype() {
        DataType::List(_) => vec![values.list()?.get_inner()],
        DataType::Array(..) => vec![values.array()?.get_inner()],
        DataType::Struct(_) => values.struct_()?.fields_as_series(),
        dtype => {
            return possible(dtype)
                .map_or(Ok(false), |range| Ok(!are_possible(values, &range)?.all()));
        }
    };
    for part in &parts {
        if holds_impossible(part)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `column` with such values as missing, and a warning. Within lists or structs they are an error.
pub(super) fn without_impossible(column: Column, request: &Request<'_>) -> Result<Column> {
    let values = &column.values;
    if !holds_impossible(values)? {
        return Ok(column);
    }
    let name = quoted(column.name());
    let fault = format!("column {name} has a date or time that no calendar has");
    let Some(range) = possible(values.dtype()) else {
        return Err(Error::data(fault));
    };
    request.warn(format_args!("{fault}, which is read as missing"));
    let missing = Series::full_null(values.name().clone(), values.len(), values.dtype());
    let kept = values.zip_with(&are_possible(values, &range)?, &missing)?;
    Ok(kept.into())
}
