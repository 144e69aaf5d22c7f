//! Groups of rows with equal keys.

use super::Table;
use super::column::Column;
use super::operators::Summary;
use super::rows::key_frame;
use crate::model::error::Result;
use crate::model::lists::Lists;

/// A table's rows in groups, in the order in which the groups first appear.
#[derive(Clone)]
pub(crate) struct Groups {
    table: Table,
    keys: Vec<usize>,
    rows: std::sync::Arc<Lists>,
}

impl Table {
    /// Keys are compared as they were spelt, so that the ids `1.1` and `1.10` stay apart.
    pub(crate) fn group_by(&self, keys: Vec<usize>) -> Result<Groups> {
        let key = |&position: &usize| match self.at(position) {
            key if key.is_numeric() && key.spelling.is_none() => Ok(key),
            key => key.to_text(),
        };
        let (frame, names) = key_frame(keys.iter().map(key).collect::<Result<Vec<_>>>()?)?;
        let mut rows = Lists::default();
        if self.height() > 0 {
            for group in frame.group_by_stable(names)?.get_groups().iter() {
                match group {
                    polars::prelude::GroupsIndicator::Idx((_, all)) => {
                        rows.push(all.iter().copied())
                    }
                    polars::prelude::GroupsIndicator::Slice([first, len]) => {
                        rows.push(first..first + len)
                    }
                }
            }
        }
        Ok(Groups {
            table: self.clone(),
            keys,
            rows: rows.into(),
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
        self.rows.len()
    }

    /// The first `count` rows of each group.
    pub fn head(&self, count: usize) -> Result<Table> {
        self.table.take_rows(
            self.rows
                .iter()
                .flat_map(|rows| rows.iter().take(count))
                .map(|&row| row as usize),
        )
    }

    /// The keys, and the number of rows as `count`.
    pub fn count(&self) -> Result<Table> {
        self.beside_keys(vec![Column::of_counts(
            "count",
            self.rows.iter().map(<[u32]>::len),
        )])
    }

    /// The keys, and for each `(name, position, summary)` that summary of the column at that position.
    pub fn summarise(&self, wanted: &[(String, usize, Summary)]) -> Result<Table> {
        let groups: Vec<&[u32]> = self.rows.iter().collect();
        let columns = wanted.iter().map(|(name, position, summary)| {
            Ok(self
                .table
                .at(*position)
                .summarise(*summary, &groups)?
                .named(name))
        });
        self.beside_keys(columns.collect::<Result<_>>()?)
    }

    fn beside_keys(&self, columns: Vec<Column>) -> Result<Table> {
        let keys = self
            .table
            .select(&self.keys)?
            .take_rows(self.rows.iter().map(|rows| rows[0] as usize))?;
        Table::new([keys.all_columns(), columns].concat())
    }
}
