//! Tables as people read them: the first and last rows, with numbers rounded.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::Table;
use super::column::Column;
use crate::model::error::Result;
use crate::text::words::{count, printable, rounded, shortened};

const MOST_ROWS: usize = 30;
const MOST_COLUMNS: usize = 24;
const MOST_CHARACTERS: usize = 80;
const GAP: &str = "…";

/// What is shown of one column.
pub(crate) struct Preview {
    pub name: String,
    pub type_name: &'static str,
    pub is_numeric: bool,
    pub cells: Vec<String>,
}

fn shown(column: &Column) -> Result<Vec<String>> {
    let text = column.plain_text()?;
    let floats = column
        .dtype()
        .is_float()
        .then(|| column.floats())
        .transpose()?;
    let cell = |(row, cell): (usize, Option<&str>)| match (
        cell,
        floats.as_ref().and_then(|floats| floats.get(row)),
    ) {
        // A short spelling may be an id, which must not be rounded.
        (Some(cell), Some(value)) if column.spelling.is_none() || cell.len() > 10 => rounded(value),
        (Some(cell), _) => printable(&shortened(cell, MOST_CHARACTERS)).into_owned(),
        (None, _) => "null".to_owned(),
    };
    Ok(text.iter().enumerate().map(cell).collect())
}

impl Table {
    pub(crate) fn shape(&self) -> String {
        if self.is_pending() {
            return "made when it is first used".to_owned();
        }
        format!(
            "{}, {}",
            count(self.height(), "row"),
            count(self.width(), "column")
        )
    }

    /// At most `rows` rows of each column; of a longer table, two thirds from the start.
    pub(crate) fn preview(&self, rows: usize) -> Vec<Preview> {
        let preview = |position| {
            let column = self.at(position);
            let part = |start, len| {
                shown(&column.slice(start, len)).unwrap_or_else(|_| vec!["?".to_owned(); len])
            };
            let cells = match self.height() <= rows {
                true => part(0, self.height()),
                false => [
                    part(0, rows - rows / 3),
                    vec![GAP.to_owned()],
                    part(self.height() - rows / 3, rows / 3),
                ]
                .concat(),
            };
            let name = printable(&shortened(column.name(), MOST_CHARACTERS)).into_owned();
            Preview {
                name,
                type_name: column.type_name(),
                is_numeric: column.is_numeric(),
                cells,
            }
        };
        let mut columns: Vec<Preview> = (0..self.width().min(MOST_COLUMNS)).map(preview).collect();
        if self.width() > MOST_COLUMNS {
            let cells = vec![GAP.to_owned(); columns[0].cells.len()];
            columns.push(Preview {
                name: GAP.to_owned(),
                type_name: "",
                is_numeric: false,
                cells,
            });
        }
        columns
    }

    /// The table in aligned columns, with at most `rows` rows.
    pub(crate) fn to_text(&self, rows: usize) -> String {
        let columns = self.preview(rows);
        let mut lines =
            vec![String::new(); columns.first().map_or(0, |column| column.cells.len() + 2)];
        for column in &columns {
            let width = column
                .cells
                .iter()
                .chain([&column.name])
                .map(|cell| cell.width())
                .max()
                .unwrap_or(0);
            let rule = "-".repeat(width);
            for (line, cell) in lines
                .iter_mut()
                .zip([&column.name, &rule].into_iter().chain(&column.cells))
            {
                let padding = " ".repeat(width - cell.width());
                let parts = if column.is_numeric {
                    [&padding, cell]
                } else {
                    [cell, &padding]
                };
                line.extend([parts[0], parts[1], "  "]);
            }
        }
        let text: String = lines
            .iter()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect();
        format!("{text}({})", self.shape())
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.ready() {
            Ok(table) => f.write_str(&table.to_text(MOST_ROWS)),
            Err(error) => write!(f, "(this table cannot be made: {})", error.cause()),
        }
    }
}
