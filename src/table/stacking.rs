//! Puts columns of different types end to end, without losing the spelling of any cell.

use polars::prelude::{DataType, Series};

use super::Table;
use super::column::{Column, MISSING};
use crate::model::error::{Error, Result};
use crate::text::words::listed;

impl Table {
    /// The rows of all `tables`, which must have the same headers in any order.
    pub(crate) fn concat(tables: &[Self]) -> Result<Self> {
        let tables: Vec<&Self> = tables.iter().filter(|table| table.width() > 0).collect();
        let Some(first) = tables.first() else {
            return Self::new(Vec::new());
        };
        let names = first.columns();
        let mut parts = vec![Vec::new(); names.len()];
        for table in &tables {
            let positions: Vec<usize> = names.iter().filter_map(|name| table.find(name)).collect();
            let is_alike = table.width() == names.len()
                && positions.len() == names.len()
                && table.other_positions(&positions).is_empty();
            if !is_alike {
                return Err(Error::argument(format!(
                    "one table has the columns {}, and another {}",
                    listed(&names, 12),
                    listed(table.columns(), 12)
                ))
                .with_hint("make them alike with select or rename"));
            }
            for (parts, position) in parts.iter_mut().zip(positions) {
                parts.push(table.at(position));
            }
        }
        Self::new(parts.into_iter().map(stack).collect::<Result<_>>()?)
    }

    /// Puts `value` in the gaps of every column that holds its like: numbers, text or booleans.
    pub(crate) fn fill_null(&self, value: &Column) -> Result<Self> {
        if value.len() != 1 {
            return Err(Error::argument("a table is filled with a single value")
                .with_hint("to fill one column from another, write t[\"a\"].fill_null(t[\"b\"])"));
        }
        let fill = |column: Column| {
            let is_alike = column.is_blank()
                || column.type_name() == value.type_name()
                || (column.is_numeric() && value.is_numeric());
            match is_alike {
                true => column.fill_null(value),
                false => Ok(column),
            }
        };
        let columns = self.all_columns().into_iter().map(fill);
        self.with_columns(columns.collect::<Result<_>>()?)
    }
}

impl Column {
    /// Takes each missing value from `other`, which is as long or else a constant.
    pub fn fill_null(&self, other: &Self) -> Result<Self> {
        if other.len() != 1 && other.len() != self.len() {
            return Err(self.misfit(other));
        }
        if self.values.null_count() == 0 || other.is_blank() {
            return Ok(self.clone());
        }
        let parts = if other.is_text() {
            vec![self.to_text()?, other.clone()]
        } else if self.dtype().is_float() && other.dtype().is_integer() {
            vec![self.clone(), other.to_float()?]
        } else if self.dtype().is_bool() && other.is_numeric() {
            vec![self.to_int()?, other.clone()]
        } else {
            vec![self.clone(), other.clone()]
        };
        let is_missing = self.values.is_null();
        let rows = is_missing
            .iter()
            .enumerate()
            .map(|(row, is_missing)| match is_missing {
                Some(true) => (self.len() + row.min(other.len() - 1)) as u32,
                _ => row as u32,
            });
        stack(parts)?.gather(rows.collect())
    }
}

/// One column of all `parts`, of which there must be at least one.
pub(super) fn stack(mut parts: Vec<Column>) -> Result<Column> {
    if (parts.iter()).any(|part| part.is_numeric() || part.dtype().is_bool()) {
        parts = parts
            .into_iter()
            .map(marks_as_missing)
            .collect::<Result<_>>()?;
    }
    let dtype = common_type(&parts);
    let converted = |part: &Column| match part.dtype() {
        _ if dtype.is_string() => Ok(part.to_text()?.values),
        own if *own == dtype => Ok(part.values.clone()),
        _ => Ok(part.values.strict_cast(&dtype)?),
    };
    let needs_spelling =
        |part: &Column| part.spelling.is_some() || (dtype.is_float() && part.dtype().is_integer());
    let mut spelling = None;
    if !dtype.is_string() && parts.iter().any(needs_spelling) {
        let texts = end_to_end(&parts, |part| Ok(part.to_text()?.values))?;
        spelling = Some(texts.str()?.clone());
    }
    Ok(Column {
        values: end_to_end(&parts, converted)?,
        spelling,
    })
}

fn end_to_end(parts: &[Column], values: impl Fn(&Column) -> Result<Series>) -> Result<Series> {
    let mut all = values(&parts[0])?;
    for part in &parts[1..] {
        all.append(&values(part)?)?;
    }
    Ok(all.rechunk())
}

/// Beside numbers, a column with nothing but marks such as `NA` holds missing ones.
fn marks_as_missing(part: Column) -> Result<Column> {
    if !part.is_text() {
        return Ok(part);
    }
    let text = part.text()?;
    if !text.iter().flatten().all(|cell| MISSING.contains(&cell)) {
        return Ok(part);
    }
    Ok(Column {
        values: Series::full_null(part.name().into(), part.len(), &DataType::Int64),
        spelling: Some(text),
    })
}

/// The type of all `parts` that have a value, or floats for mixed numbers, or else text.
fn common_type(parts: &[Column]) -> DataType {
    let filled: Vec<&Column> = parts.iter().filter(|part| !part.is_blank()).collect();
    let first = filled.first().map_or(parts[0].dtype(), |part| part.dtype());
    if filled.iter().all(|part| part.dtype() == first) {
        first.clone()
    } else if filled.iter().all(|part| part.dtype().is_integer()) {
        // The very largest do not fit. They are ids, which a float would spoil.
        match filled.iter().all(|part| part.integers().is_ok()) {
            true => DataType::Int64,
            false => DataType::String,
        }
    } else if filled.iter().all(|part| part.is_numeric()) {
        DataType::Float64
    } else {
        DataType::String
    }
}
