//! Script values as columns and tables.

use rhai::{Array, Dynamic, Map};

use super::cells::Row;
use super::convert::{FromScript, Name, convert, items, list, type_name, wrong};
use crate::model::error::{Error, Result};
use crate::model::memory::check_memory;
use crate::table::Table;
use crate::table::column::Column;
use crate::text::words::quoted;

impl FromScript for Column {
    const NAME: &'static str = "Column";

    fn from_script(value: &Dynamic) -> Result<Self> {
        match value.read_lock::<Self>() {
            Some(column) => Ok(column.clone()),
            None => column_of("", &items(value).unwrap_or_else(|| vec![value.clone()])),
        }
    }
}

/// A column of the narrowest type that holds all `cells`; `()` is a missing value.
pub(in crate::script) fn column_of(name: &str, cells: &[Dynamic]) -> Result<Column> {
    let cells: Vec<Dynamic> = cells.iter().map(Dynamic::flatten_clone).collect();
    let present = || cells.iter().filter(|cell| !cell.is_unit());
    let texts = cells
        .iter()
        .map(|cell| (!cell.is_unit()).then(|| cell.to_string()));
    if present().next().is_none() {
        return Ok(Column::of_optional_texts(name, texts));
    }
    if present().all(Dynamic::is_int) {
        let integers = cells.iter().map(|cell| cell.as_int().ok());
        return Ok(Column::of_integers(name, integers));
    }
    if present().all(|cell| cell.is_int() || cell.is_float()) {
        let floats = cells.iter().map(|cell| f64::from_script(cell).ok());
        return Ok(Column::of_optional_floats(name, floats));
    }
    if present().all(Dynamic::is_bool) {
        let flags = cells.iter().map(|cell| cell.as_bool().ok());
        return Ok(Column::of_flags(name, flags));
    }
    if present().all(|cell| cell.is_array() || cell.is::<Column>()) {
        return column_of_lists(name, &cells);
    }
    let plain_types = ["int", "float", "bool", "string", "char"];
    match present().find(|cell| !plain_types.contains(&type_name(cell))) {
        Some(odd) => Err(wrong(
            "numbers, strings or booleans, or else all arrays of names",
            odd,
        )),
        None => Ok(Column::of_optional_texts(name, texts)),
    }
}

/// A column of lists of names, in which `()` is an empty one.
fn column_of_lists(name: &str, cells: &[Dynamic]) -> Result<Column> {
    let names = |cell: &Dynamic| match cell.is_unit() {
        true => Ok(Vec::new()),
        false => list::<Name>(cell),
    };
    let lists = cells.iter().map(names).collect::<Result<Vec<_>>>()?;
    let lists = lists
        .iter()
        .map(|list| list.iter().map(|Name(name)| name.as_str()));
    Ok(Column::of_lists(name, lists))
}

/// A table of maps, rows or arrays, or of a map of columns. `names` gives the columns and their order.
pub(in crate::script) fn table_of(source: &Dynamic, names: Option<Vec<String>>) -> Result<Table> {
    if let Some(map) = source.read_lock::<Map>() {
        let columns = map.iter().map(|(name, cells)| named_column(name, cells));
        let table = Table::new(columns.collect::<Result<_>>()?)?;
        return match names {
            Some(names) => table.select(&names.iter().map(String::as_str).collect::<Vec<_>>()),
            None => Ok(table),
        };
    }
    let rows = items(source).ok_or_else(|| {
        wrong("an array of rows or a map of columns", source).within("the table's source")
    })?;
    let mut draft = Draft::new(names);
    for row in &rows {
        draft.add_row(&row.flatten_clone())?;
    }
    draft.finish()
}

fn named_column(name: &str, cells: &Dynamic) -> Result<Column> {
    Ok(convert::<Column>(format_args!("column {name}"), cells)?.named(name))
}

/// A table that grows row by row.
struct Draft {
    names: Vec<String>,
    /// Where the first so many of the names stand. The others are added when one is looked for.
    positions: foldhash::HashMap<String, usize>,
    /// The cells under each name, each with its row.
    columns: Vec<Vec<(usize, Dynamic)>>,
    height: usize,
    /// Whether the script gave the names, so that rows cannot add any.
    has_fixed_names: bool,
}

impl Draft {
    fn new(names: Option<Vec<String>>) -> Self {
        let has_fixed_names = names.is_some();
        let names = names.unwrap_or_default();
        Self {
            columns: vec![Vec::new(); names.len()],
            names,
            positions: Default::default(),
            height: 0,
            has_fixed_names,
        }
    }

    fn add_row(&mut self, row: &Dynamic) -> Result<()> {
        if let Some(cells) = items(row) {
            self.put_in_order(cells)?;
        } else if let Some(row) = row.read_lock::<Row>() {
            row.entries()
                .for_each(|(name, cell)| self.put_under(name, cell));
        } else {
            let map: Map = convert(format_args!("row {}", self.height), row)?;
            map.into_iter()
                .for_each(|(name, cell)| self.put_under(&name, cell));
        }
        self.height += 1;
        Ok(())
    }

    fn put_in_order(&mut self, cells: Array) -> Result<()> {
        if self.height == 0 && !self.has_fixed_names {
            self.names = (0..cells.len()).map(|at| format!("column_{at}")).collect();
            self.columns = vec![Vec::new(); cells.len()];
        }
        if cells.len() != self.names.len() {
            return Err(Error::argument(format!(
                "row {} has {} cells, but there are {} columns",
                self.height,
                cells.len(),
                self.names.len()
            )));
        }
        for (position, cell) in cells.into_iter().enumerate() {
            self.put(position, cell);
        }
        Ok(())
    }

    fn put_under(&mut self, name: &str, cell: Dynamic) {
        for (position, known) in self.names.iter().enumerate().skip(self.positions.len()) {
            self.positions.entry(known.clone()).or_insert(position);
        }
        match self.positions.get(name).copied() {
            Some(position) => self.put(position, cell),
            None if self.has_fixed_names => {}
            None => {
                self.names.push(name.to_owned());
                self.columns.push(Vec::new());
                self.put(self.names.len() - 1, cell);
            }
        }
    }

    fn put(&mut self, position: usize, cell: Dynamic) {
        self.columns[position].push((self.height, cell));
    }

    fn finish(self) -> Result<Table> {
        // A missing cell takes as much room as a number, except among booleans.
        let is_bulky = |cells: &&Vec<(usize, Dynamic)>| {
            cells
                .first()
                .is_some_and(|(_, cell)| !cell.is_bool() && !cell.is_unit())
        };
        let cells = self.height * self.columns.iter().filter(is_bulky).count();
        let narrow = "each key of a row becomes a column, so give the rows the same keys";
        check_memory("this table", cells, size_of::<f64>(), narrow)?;
        let mut columns = Vec::new();
        for (name, given) in self.names.iter().zip(self.columns) {
            if given.is_empty() && self.height > 0 {
                return Err(Error::argument(format!(
                    "no row has the key {}",
                    quoted(name)
                )));
            }
            let mut cells = vec![Dynamic::UNIT; self.height];
            given.into_iter().for_each(|(row, cell)| cells[row] = cell);
            columns.push(named_column(name, &cells.into())?);
        }
        Table::new(columns)
    }
}
