//! Puts the index of a pandas frame first, where `to_csv` writes it and where its user sees it.
//!
//! In Parquet and Arrow, pandas stores the index after the other columns, and names it in the
//! file's metadata. So a map that was indexed by its first species would be read the wrong way.

use polars::prelude::{NamedFrom, Series};
use serde::Deserialize;

use crate::table::column::Column;

#[derive(Deserialize)]
struct Metadata {
    index_columns: Vec<Level>,
}

/// One level of the index.
#[derive(Deserialize)]
#[serde(untagged)]
enum Level {
    /// The name of the column that holds it.
    Stored(String),
    /// Evenly spaced numbers, which no column holds.
    Range {
        name: Option<String>,
        start: i64,
        step: i64,
    },
}

/// `columns` with the index first. Row numbers without a name stay as they were.
pub(super) fn index_first(mut columns: Vec<Column>, metadata: &str) -> Vec<Column> {
    // The columns are whole without the metadata, so there is no need to insist on it.
    let Ok(Metadata { index_columns }) = serde_json::from_str(metadata) else {
        return columns;
    };
    let height = columns.first().map_or(0, Column::len);
    for level in index_columns.into_iter().rev() {
        let position = |name: &str| columns.iter().position(|column| column.name() == name);
        match level {
            Level::Stored(name) => {
                let is_unnamed = name.starts_with("__index_level_");
                if let Some(position) = position(&name)
                    && (columns[position].is_text() || !is_unnamed)
                {
                    columns[..=position].rotate_right(1);
                }
            }
            Level::Range {
                name: Some(name),
                start,
                step,
            } if position(&name).is_none() => {
                let number = |row: i64| start.checked_add(row.checked_mul(step)?);
                let numbers: Vec<_> = (0..height as i64).map(number).collect();
                columns.insert(0, Series::new(name.into(), numbers).into());
            }
            Level::Range { .. } => {}
        }
    }
    columns
}
