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
const LONGEST_ID: usize = 10;
const GAP: &str = "…";

/// What is shown of one column.
pub(crate) struct Preview {
    pub name: String,
    pub type_name: &'static str,
    pub is_numeric: bool,
    pub cells: Vec<String>,
}

fn shown(column: &Column) -> Result<Vec<String>> {
    let floats = match column.dtype().is_float() {
        true => Some(column.floats()?),
        false => None,
    };
    let mut cells = Vec::new();
    for (row, text) in column.plain_text()?.iter().enumerate() {
        let float = floats.as_ref().and_then(|floats| floats.get(row));
        cells.push(match (text, float) {
            // A short spelling may be an id, which must not be rounded.
            (Some(text), Some(float)) if column.spelling.is_none() || text.len() > LONGEST_ID => {
                rounded(float)
            }
            (Some(text), _) => printable(&shortened(text, MOST_CHARACTERS)).into_owned(),
            (None, _) => "null".to_owned(),
        });
    }
    Ok(cells)
}

impl Preview {
    /// The header, a rule and the cells, all equally wide, with numbers on the right.
    fn aligned(&self) -> Vec<String> {
        let widths = self.cells.iter().map(|cell| cell.width());
        let width = widths.fold(self.name.width(), usize::max);
        let rule = "-".repeat(width);
        let padded = |cell: &String| {
            let padding = " ".repeat(width - cell.width());
            match self.is_numeric {
                true => padding + cell.as_str(),
                false => format!("{cell}{padding}"),
            }
        };
        let lines = [&self.name, &rule].into_iter().chain(&self.cells);
        lines.map(padded).collect()
    }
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
        let columns: Vec<_> = self.preview(rows).iter().map(Preview::aligned).collect();
        let mut text = String::new();
        for line in 0..columns.first().map_or(0, Vec::len) {
            let cells: Vec<&str> = columns.iter().map(|column| column[line].as_str()).collect();
            text.push_str(cells.join("  ").trim_end());
            text.push('\n');
        }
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
