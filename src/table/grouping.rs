//! Groups of rows with equal keys.

use std::sync::Arc;

use super::Table;
use super::column::Column;
use super::keys::Numbering;
use super::summary::{Summariser, Summary};
use crate::model::error::Result;
use crate::model::monitor::Monitor;
use crate::text::words::quoted;

/// A table's rows in groups, in the order in which the groups first appear.
#[derive(Clone)]
pub(crate) struct Groups {
    table: Table,
    keys: Vec<usize>,
    numbering: Arc<Numbering>,
}

/// A summary that is wanted of each group.
pub(crate) struct Aggregate {
    /// The header of the result.
    pub name: String,
    /// The position of the column to sum up.
    pub column: usize,
    pub summary: Summary,
}

impl Table {
    /// Keys are compared as they were spelt, so that the ids `1.1` and `1.10` stay apart.
    pub(crate) fn group_by(&self, keys: Vec<usize>) -> Result<Groups> {
        Ok(Groups {
            table: self.clone(),
            numbering: Numbering::of(&self.columns_at(&keys))?.into(),
            keys,
        })
    }

    /// The first row of each combination of `keys`.
    pub(crate) fn unique(&self, keys: Vec<usize>) -> Result<Self> {
        self.group_by(keys)?.head(1)
    }
}

impl Groups {
    pub fn table(&self) -> &Table {
        &self.table
    }

    pub fn len(&self) -> usize {
        self.numbering.len()
    }

    /// The same groups, with a warning if some differ only in how a number is spelt.
    pub fn checked(self, monitor: &Monitor) -> Result<Self> {
        warn_of_spellings(&self.table.columns_at(&self.keys), &self.numbering, monitor)?;
        Ok(self)
    }

    /// The first `count` rows of each group.
    pub fn head(&self, count: usize) -> Result<Table> {
        if count == 1 {
            return self.table.gather(self.numbering.firsts.clone());
        }
        let rows = self.numbering.rows();
        let heads = rows.iter().flat_map(|rows| rows.iter().take(count));
        self.table.gather(heads.copied().collect())
    }

    /// The keys, and the number of rows as `count`.
    pub fn count(&self) -> Result<Table> {
        self.beside_keys(vec![Column::of_counts("count", self.summariser().sizes())])
    }

    /// The keys, and a column for each of the `wanted`.
    pub fn summarise(&self, wanted: &[Aggregate], monitor: &Monitor) -> Result<Table> {
        let summariser = self.summariser();
        let mut columns = Vec::new();
        for aggregate in wanted {
            monitor.check()?;
            let column = self.table.at(aggregate.column);
            if aggregate.summary == Summary::Distinct && column.has_free_spelling() {
                let keys = [&self.keys[..], &[aggregate.column]].concat();
                self.table.group_by(keys)?.checked(monitor)?;
            }
            let result = summariser.summarise(&column, aggregate.summary)?;
            columns.push(result.named(&aggregate.name));
        }
        self.beside_keys(columns)
    }

    fn summariser(&self) -> Summariser<'_> {
        Summariser::new(&self.numbering.groups, self.len())
    }

    fn beside_keys(&self, columns: Vec<Column>) -> Result<Table> {
        let keys = self.table.select(&self.keys)?.with_source(None);
        let keys = keys.gather(self.numbering.firsts.clone())?;
        Table::new([keys.all_columns(), columns].concat())
    }
}

impl Column {
    /// Whether one value could be spelt in two ways in it, as `1` and `1.0` or `true` and `TRUE`.
    pub fn has_free_spelling(&self) -> bool {
        self.spelling.is_some() && !self.dtype().is_integer()
    }
}

/// Warns if two groups have equal `keys` but for their spelling. That is right for ids and wrong for
/// measurements, and only the user knows which they are.
pub(super) fn warn_of_spellings(
    keys: &[Column],
    numbering: &Numbering,
    monitor: &Monitor,
) -> Result<()> {
    if !keys.iter().any(Column::has_free_spelling) {
        return Ok(());
    }
    let keys = keys.iter().map(|key| key.gather(numbering.firsts.clone()));
    let keys = keys.collect::<Result<Vec<_>>>()?;
    let values = keys.iter().map(|key| match key.has_free_spelling() {
        true => Column::from(key.values.clone()),
        false => key.clone(),
    });
    let by_value = Numbering::of(&values.collect::<Vec<_>>())?;
    for key in keys.iter().filter(|key| key.has_free_spelling()) {
        let cells = key.present_text()?;
        let clash = by_value
            .groups
            .iter()
            .enumerate()
            .find_map(|(row, &group)| {
                let first = cells.get(by_value.firsts[group as usize] as usize)?;
                let other = cells.get(row)?;
                (first != other).then(|| format!("{} and {}", quoted(first), quoted(other)))
            });
        if let Some(clash) = clash {
            let what = if key.is_numeric() {
                "numbers"
            } else {
                "values"
            };
            monitor.warn(format!(
                "equal {what} in column {} were kept apart by their spelling, such as {clash}; \
                 use the column's to_float() if they are the same, or to_text() if they are ids",
                quoted(key.name())
            ));
        }
    }
    Ok(())
}
