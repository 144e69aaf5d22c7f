//! Operations on several tables.

use polars::prelude::{DataFrameJoinOps, DataType, JoinArgs, JoinType, MaintainOrderJoin, Series};

use super::column::{Column, MISSING};
use super::rows::{ROW, key_frame};
use super::{ColumnRef, Table};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::options::choices;
use crate::text::mismatch::near_miss_clause;
use crate::text::words::{grouped, listed};

const MOST_ROWS: usize = 500_000_000;

choices! {
    /// Which rows a join keeps.
    pub enum Join {
        /// Each pair of rows that match.
        Inner = "inner",
        /// Those, and the first table's rows that match none.
        Left = "left",
        /// The first table's rows that have a match.
        Semi = "semi",
        /// The first table's rows that have none.
        Anti = "anti",
    }
}

impl Table {
    /// Joins on keys as they are spelt, in the order of this table's rows.
    pub(crate) fn join(
        &self,
        other: &Self,
        on: [&[ColumnRef]; 2],
        how: Join,
        monitor: &Monitor,
    ) -> Result<Self> {
        let keys = [self.positions(on[0])?, other.positions(on[1])?];
        if keys[0].len() != keys[1].len() || keys[0].is_empty() {
            return Err(Error::argument(
                "a join needs the same number of key columns on both sides, and at least one",
            ));
        }
        let text = |table: &Self, keys: &[usize]| {
            keys.iter()
                .map(|&key| table.at(key).to_names(monitor))
                .collect::<Result<Vec<_>>>()
        };
        let (ours, theirs) = (text(self, &keys[0])?, text(other, &keys[1])?);
        let matches = count_matches(&ours, &theirs)?;
        let unmatched = (0..self.height()).filter(|&row| matches[row] == 0);
        if matches!(how, Join::Semi | Join::Anti) {
            return self.take_rows(
                (0..self.height()).filter(|&row| (matches[row] > 0) == (how == Join::Semi)),
            );
        }
        if matches.iter().sum::<usize>() > MOST_ROWS {
            return Err(Error::limit(format!(
                "the join would have more than {} rows",
                grouped(MOST_ROWS)
            ))
            .with_hint(
                "the keys repeat on both sides; use unique() on one, or join on more columns",
            ));
        }
        let (our_names, their_names) = (ours[0].text()?, theirs[0].text()?);
        let missing: Vec<&str> = unmatched
            .clone()
            .filter_map(|row| our_names.get(row))
            .collect();
        let known: Vec<&str> = their_names.iter().flatten().collect();
        monitor.note_count(unmatched.count(), "row", |rows| {
            let clause = if ours.len() == 1 {
                near_miss_clause(missing.into_iter(), known.into_iter())
            } else {
                String::new()
            };
            format!(
                "join: no match for {rows} of {}{clause}",
                grouped(self.height())
            )
        });

        let ((left, names), (right, _)) = (key_frame(ours)?, key_frame(theirs)?);
        let mut arguments = JoinArgs::new(if how == Join::Left {
            JoinType::Left
        } else {
            JoinType::Inner
        });
        arguments.maintain_order = MaintainOrderJoin::LeftRight;
        let pairs = left.join(&right, &names, &names, arguments, None)?;
        let joined = self.take(pairs.column(ROW)?.idx()?)?;
        let mut columns = joined.all_columns();
        for position in (0..other.width()).filter(|position| !keys[1].contains(position)) {
            let column = other
                .at(position)
                .take(pairs.column(&format!("{ROW}_right"))?.idx()?)?;
            let mut name = column.name().to_owned();
            while columns.iter().any(|column| column.name() == name) {
                name += "_right";
            }
            columns.push(column.named(&name));
        }
        joined.with_columns(columns)
    }

    /// The rows of all `tables`, which must have the same headers in any order.
    pub(crate) fn concat(tables: &[Self]) -> Result<Self> {
        let tables: Vec<&Self> = tables.iter().filter(|table| table.width() > 0).collect();
        let Some(first) = tables.first() else {
            return Self::new(Vec::new());
        };
        let names = first.columns();
        let is_alike = |table: &Self| {
            table.width() == names.len() && names.iter().all(|name| table.find(name).is_some())
        };
        if let Some(odd) = tables.iter().find(|table| !is_alike(table)) {
            let (theirs, ours) = (listed(odd.columns(), 12), listed(&names, 12));
            return Err(Error::argument(format!(
                "one table has the columns {ours}, and another {theirs}"
            ))
            .with_hint("make them alike with select or rename"));
        }
        let column = |name: &&str| {
            stack(
                tables
                    .iter()
                    .map(|table| table.column(&(*name).into()))
                    .collect::<Result<_>>()?,
            )
        };
        Self::new(names.iter().map(column).collect::<Result<_>>()?)
    }
}

/// For each of our rows, the number of theirs with the same keys. A missing key matches nothing.
fn count_matches(ours: &[Column], theirs: &[Column]) -> Result<Vec<usize>> {
    let texts = |keys: &[Column]| keys.iter().map(Column::text).collect::<Result<Vec<_>>>();
    let (ours, theirs) = (texts(ours)?, texts(theirs)?);
    fn rows(keys: &[polars::prelude::StringChunked]) -> impl Iterator<Item = Option<Vec<&str>>> {
        (0..keys[0].len()).map(|row| keys.iter().map(|key| key.get(row)).collect())
    }
    let mut counts = foldhash::HashMap::default();
    rows(&theirs)
        .flatten()
        .for_each(|key| *counts.entry(key).or_insert(0) += 1);
    Ok(rows(&ours)
        .map(|key| key.and_then(|key| counts.get(&key).copied()).unwrap_or(0))
        .collect())
}

/// One column of all `parts`: of their common type, or floats for mixed numbers, or else text.
fn stack(mut parts: Vec<Column>) -> Result<Column> {
    // Beside numbers, a part with nothing but NA holds missing ones.
    if parts
        .iter()
        .any(|part| part.is_numeric() || part.dtype().is_bool())
    {
        for part in parts.iter_mut().filter(|part| part.is_text()) {
            let text = part.text()?;
            if text.iter().flatten().all(|cell| MISSING.contains(&cell)) {
                let values = Series::full_null(part.name().into(), part.len(), &DataType::Int64);
                *part = Column {
                    values,
                    spelling: Some(text),
                };
            }
        }
    }
    let filled: Vec<&Column> = parts
        .iter()
        .filter(|part| part.values.null_count() < part.len())
        .collect();
    let dtype = match filled.first().map_or(parts[0].dtype(), |part| part.dtype()) {
        dtype if filled.iter().all(|part| part.dtype() == dtype) => dtype.clone(),
        _ if filled.iter().all(|part| part.dtype().is_integer()) => DataType::Int64,
        _ if filled.iter().all(|part| part.is_numeric()) => DataType::Float64,
        _ => DataType::String,
    };
    let is_spelt = !dtype.is_string()
        && parts
            .iter()
            .any(|part| part.spelling.is_some() || (dtype.is_float() && part.dtype().is_integer()));
    let mut values = Series::new_empty(parts[0].name().into(), &dtype);
    let mut spelling = is_spelt
        .then(|| Column::of_texts("", [""; 0]).text())
        .transpose()?;
    for part in &parts {
        values.append(&if dtype.is_string() {
            part.to_text()?.values
        } else {
            part.values.strict_cast(&dtype)?
        })?;
        if let Some(spelling) = &mut spelling {
            spelling.append(&part.text()?)?;
        }
    }
    Ok(Column {
        values: values.rechunk(),
        spelling,
    })
}
