//! Turns a table of links into a graph.

pub(crate) mod evidence;
pub(crate) mod lists;

use polars::prelude::{Float64Chunked, StringChunked};

use self::evidence::{Pairing, check_ends};
use crate::model::error::{Error, Result, check_weight};
use crate::model::graph::{Graph, GraphBuilder, Link};
use crate::model::monitor::Monitor;
use crate::model::nodes::DEFAULT_KIND;
use crate::model::options::options;
use crate::table::column::Column;
use crate::table::{ColumnRef, Table};
use crate::text::words::{quoted, suggestion};

/// Which layers of a graph are directed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Directed {
    /// All of them, or none.
    All(bool),
    /// Those with these names.
    Layers(Vec<String>),
}

options! {
    /// Options of [`graph`] and [`read_graph`](crate::read_graph).
    pub struct GraphOptions {
        /// Where links start. Default: the column headed `source` beside `target`, or `from` beside
        /// `to`, or else the first.
        source: Option<ColumnRef> = None,
        /// Where links end. Default: the column headed `target`, or `to` beside `from`, or else the second.
        target: Option<ColumnRef> = None,
        /// The links' weights. Default: the column headed `weight`, if there is one.
        weight: Option<ColumnRef> = None,
        /// The links' layers. Default: the column headed `layer`, if there is one.
        layer: Option<ColumnRef> = None,
        /// The graph's name, and its layer's if there is no layer column. Default: the file's stem.
        name: Option<String> = None,
        /// Which layers are directed. Default: as the column headed `directed` says, or else none.
        directed: Option<Directed> = None,
        /// The kinds of sources and of targets. Default: as the columns headed `source_kind` and
        /// `target_kind` say, or else `node`.
        kind: Option<[String; 2]> = None,
    }
}

/// A cell as a name, unless it is missing or blank.
#[inline]
pub(super) fn name_in(cell: Option<&str>) -> Option<&str> {
    cell.map(str::trim).filter(|name| !name.is_empty())
}

/// A column that is meant to hold weights.
struct Weights {
    header: String,
    numbers: Option<Float64Chunked>,
    /// The cells as they were written, if some are no numbers.
    text: Option<StringChunked>,
}

impl Weights {
    fn of(column: Column) -> Result<Self> {
        let numbers = column.is_numeric().then(|| column.floats()).transpose()?;
        let has_others = numbers.is_none() || column.values.has_nulls();
        Ok(Self {
            header: quoted(column.name()),
            numbers,
            text: has_others.then(|| column.text()).transpose()?,
        })
    }

    fn at(&self, row: usize) -> Result<f64> {
        let cell = name_in(self.text.as_ref().and_then(|text| text.get(row)));
        let number = self.numbers.as_ref().and_then(|numbers| numbers.get(row));
        if let Some(weight) = number.or_else(|| cell?.parse().ok()) {
            return check_weight(weight);
        }
        let Some(cell) = cell else {
            let cause = format!("the weight in column {} is missing", self.header);
            return Err(Error::data(cause));
        };
        let has_comma = cell.replace(',', ".").parse::<f64>().is_ok();
        let hint = "for a decimal comma, read with the option decimal: \",\"";
        Err(
            Error::data(format!("the weight {} is not a number", quoted(cell)))
                .with_hint_if(has_comma.then(|| hint.to_owned())),
        )
    }
}

impl Table {
    fn usual_ends(&self) -> Option<[usize; 2]> {
        [["source", "target"], ["from", "to"]]
            .into_iter()
            .find_map(|[a, b]| Some([self.find(a)?, self.find(b)?]))
    }

    /// What to tell a user who did not choose the `ends`, if other columns could have been meant.
    pub(crate) fn guess(&self, ends: [usize; 2], taken: &[Option<usize>]) -> Option<String> {
        let free = (0..self.width())
            .filter(|&column| !taken.contains(&Some(column)))
            .count();
        (free > 2 && self.usual_ends() != Some(ends)).then(|| {
            let [a, b] = ends.map(|end| quoted(self.columns()[end]));
            format!("paired {a} with {b}; the options source and target choose other columns")
        })
    }

    /// The columns of a pair: those `given`, or those with the usual headers, or else the first that
    /// are neither `taken` nor the row numbers that R and pandas write.
    pub(crate) fn ends(
        &self,
        given: [Option<&ColumnRef>; 2],
        taken: &[Option<usize>],
    ) -> Result<[usize; 2]> {
        let mut ends = [None; 2];
        for (end, given) in ends.iter_mut().zip(given) {
            *end = given.map(|column| self.position(column)).transpose()?;
        }
        let is_index = self.width() > 2
            && ["index", "unnamed0"].contains(&crate::table::folded(self.columns()[0]).as_str());
        let first = usize::from(is_index);
        // Alone, `source` often heads the evidence for a link, and `target` a label of 0 and 1.
        let lone_target = self
            .find("target")
            .filter(|&target| target > first && self.at(target).is_text());
        let usual = self
            .usual_ends()
            .map_or([None, lone_target], |ends| ends.map(Some));
        for side in 0..2 {
            let mut choices = usual[side].into_iter().chain(first..self.width());
            ends[side] = ends[side].or(choices
                .find(|&choice| !ends.contains(&Some(choice)) && !taken.contains(&Some(choice))));
        }
        match ends {
            [Some(a), Some(b)] if a != b => Ok([a, b]),
            [Some(_), Some(_)] => Err(Error::argument("source and target are the same column")),
            _ => Err(self
                .blame(Error::data(format!(
                    "two columns of names are needed, but there are {}",
                    self.shape()
                )))
                .with_hint("if the file has more, give its `separator`")),
        }
    }

    /// The column that is `given`, or else the one headed `usual`, if there is one.
    fn optional(&self, given: Option<&ColumnRef>, usual: &str) -> Result<Option<usize>> {
        given.map_or(Ok(self.find(usual)), |column| {
            self.position(column).map(Some)
        })
    }

    /// A column's cells as names.
    pub(super) fn names(&self, position: usize, monitor: &Monitor) -> Result<StringChunked> {
        let column = self.at(position);
        if column.dtype().is_nested() {
            return Err(self.blame(Error::argument(format!(
                "column {} holds lists, not names",
                quoted(column.name())
            ))));
        }
        Ok(column.to_names(monitor)?.values.str()?.clone())
    }

    /// A column's cells less their `.0`, if all have that. pandas writes whole numbers so once a
    /// column has had a gap.
    pub(crate) fn whole_ids(&self, position: usize) -> Option<StringChunked> {
        let column = self.at(position);
        let cells = column
            .spelling
            .as_ref()
            .filter(|_| column.dtype().is_float())?;
        let are_whole = cells.iter().flatten().all(|cell| cell.ends_with(".0"));
        are_whole.then(|| cells.iter().map(|cell| cell?.strip_suffix(".0")).collect())
    }

    /// The columns `source_kind` and `target_kind`, if there are both.
    pub(super) fn kinds(&self, monitor: &Monitor) -> Result<Option<[StringChunked; 2]>> {
        let positions = self.find("source_kind").zip(self.find("target_kind"));
        positions
            .map(|(a, b)| Ok([self.names(a, monitor)?, self.names(b, monitor)?]))
            .transpose()
    }

    /// Whether each row's link is directed, as the column at `position` says.
    fn directions(&self, position: usize) -> Result<Vec<bool>> {
        let cells = self.at(position).present_text()?;
        let direction = |(row, cell): (usize, Option<&str>)| match name_in(cell)
            .unwrap_or("no")
            .to_lowercase()
            .as_str()
        {
            "true" | "yes" | "1" | "1.0" | "directed" => Ok(true),
            "false" | "no" | "0" | "0.0" | "undirected" => Ok(false),
            _ => {
                let cause = format!(
                    "directed must be true or false, got {}",
                    quoted(cell.unwrap_or(""))
                );
                Err(self.blame_row(
                    row,
                    Error::data(cause).with_hint("the option `directed` overrides the column"),
                ))
            }
        };
        cells.iter().enumerate().map(direction).collect()
    }

    /// A column's cells as weights. An error names the row of the first that is none.
    pub(super) fn weights(&self, position: usize) -> Result<Vec<f64>> {
        let weights = Weights::of(self.at(position))?;
        (0..self.height())
            .map(|row| weights.at(row).map_err(|error| self.blame_row(row, error)))
            .collect()
    }

    fn missing(&self, row: usize, what: &str, position: usize) -> Error {
        let cause = format!(
            "the {what} in column {} is missing",
            quoted(self.columns()[position])
        );
        self.blame_row(
            row,
            Error::data(cause).with_hint("mend the row, or leave such rows out with drop_nulls()"),
        )
    }

    /// The name of the table's file, less its extensions.
    pub(super) fn stem(&self) -> Option<String> {
        let name = self.source()?.path.file_name()?.to_string_lossy();
        let unpacked = name.strip_suffix(".gz").or(name.strip_suffix(".zip"));
        let name = std::path::Path::new(unpacked.unwrap_or(&name));
        Some(name.file_stem()?.to_string_lossy().into_owned())
    }
}

/// A graph with one link for each row of `table`. Self-loops and repeats are dropped, with a note.
///
/// Fails on a missing name or a bad weight, and names its file and line if the table has them.
pub fn graph(table: &Table, options: &GraphOptions, monitor: &Monitor) -> Result<Graph> {
    build_graph(table, options, None, monitor)
}

/// [`graph`], also for a reader. That gives `bad_row`, which passes on or swallows the error of a
/// row; and it has columns refused that were guessed and do not look like links.
pub(crate) fn build_graph(
    table: &Table,
    options: &GraphOptions,
    bad_row: Option<&dyn Fn(Error) -> Result<()>>,
    monitor: &Monitor,
) -> Result<Graph> {
    let name = options
        .name
        .clone()
        .or_else(|| table.stem())
        .unwrap_or_else(|| "graph".to_owned());
    let mut builder = GraphBuilder::default();
    let kinds = options.kind.as_ref().map_or([DEFAULT_KIND; 2], |kinds| {
        kinds.each_ref().map(String::as_str)
    });
    if table.width() == 0 {
        builder.nodes.kind(kinds[0]);
        builder.layer(&name, options.directed == Some(Directed::All(true)))?;
        return Ok(builder.finish(&name, monitor));
    }
    let weight = table.optional(options.weight.as_ref(), "weight")?;
    let layer = table.optional(options.layer.as_ref(), "layer")?;
    let ends = table.ends(
        [options.source.as_ref(), options.target.as_ref()],
        &[weight, layer],
    )?;
    if options.source.is_none() && options.target.is_none() && table.source().is_some() {
        let is_reader = bad_row.is_some();
        check_ends(
            table,
            ends,
            &[weight, layer],
            Pairing::Links,
            is_reader,
            monitor,
        )?;
    }
    if let Some(guess) = table
        .guess(ends, &[weight, layer])
        .filter(|_| options.source.is_none() || options.target.is_none())
    {
        monitor.note(format!("{name}: {guess}"));
    }
    let weights = weight
        .map(|weight| Weights::of(table.at(weight)))
        .transpose()?;
    let names = |[end, other]: [usize; 2]| match table.whole_ids(end) {
        Some(ids) if table.at(other).dtype().is_integer() => Ok(ids),
        _ => table.names(end, monitor),
    };
    let names = [names(ends)?, names([ends[1], ends[0]])?];
    let kind_columns = if options.kind.is_none() {
        table.kinds(monitor)?
    } else {
        None
    };
    let kinds = if kind_columns.is_some() && table.height() > 0 {
        [0; 2]
    } else {
        kinds.map(|kind| builder.nodes.kind(kind))
    };
    let has_lone_nodes = table.source().is_some_and(|source| source.has_lone_nodes);
    let layers = layer_of_rows(
        table,
        layer,
        |row| !has_lone_nodes || names[1].get(row).is_some(),
        &name,
        options.directed.as_ref(),
        &mut builder,
        monitor,
    )?;
    builder.is_weighted = weights.is_some();

    let _task = monitor.begin("reading links", table.height());
    for (row, cells) in names[0].iter().zip(names[1].iter()).enumerate() {
        monitor.check_at(row)?;
        let mut node = |side: usize, name| {
            let kind = match &kind_columns {
                Some(columns) => builder
                    .nodes
                    .kind(name_in(columns[side].get(row)).unwrap_or(DEFAULT_KIND)),
                None => kinds[side],
            };
            builder.nodes.node(kind, name)
        };
        let layer_number = layers.get(row).copied().unwrap_or(Some(0));
        let error = match (name_in(cells.0), name_in(cells.1), layer_number) {
            (Some(source), Some(target), Some(layer)) => {
                match weights.as_ref().map_or(Ok(1.0), |weights| weights.at(row)) {
                    Ok(weight) => {
                        let link = Link::new(layer, node(0, source), node(1, target));
                        builder.link(link, weight);
                        continue;
                    }
                    Err(error) => table.blame_row(row, error),
                }
            }
            (Some(source), None, _) if has_lone_nodes => {
                node(0, source);
                continue;
            }
            (None, ..) => table.missing(row, "source", ends[0]),
            (_, None, _) => table.missing(row, "target", ends[1]),
            (.., None) => table.missing(row, "layer", layer.unwrap_or(0)),
        };
        match bad_row {
            Some(bad_row) => bad_row(error)?,
            None => return Err(error),
        }
    }
    Ok(builder.finish(&name, monitor))
}

/// Declares the layers, in the order of their names, and gives each row's. The list is empty if all
/// rows are in layer 0.
fn layer_of_rows(
    table: &Table,
    column: Option<usize>,
    is_link: impl Fn(usize) -> bool,
    graph_name: &str,
    directed: Option<&Directed>,
    builder: &mut GraphBuilder,
    monitor: &Monitor,
) -> Result<Vec<Option<u32>>> {
    let cells = column
        .filter(|_| table.height() > 0)
        .map(|column| table.names(column, monitor))
        .transpose()?;
    let name_at = |row: usize| {
        cells
            .as_ref()
            .map_or(Some(graph_name), |cells| name_in(cells.get(row)))
    };
    let flags = table
        .find("directed")
        .filter(|_| directed.is_none())
        .map(|column| table.directions(column))
        .transpose()?;
    let mut layers = std::collections::BTreeMap::new();
    if cells.is_none() && flags.is_none() || table.height() == 0 {
        layers.insert(graph_name, false);
    } else {
        let links = (0..table.height()).filter(|&row| is_link(row));
        for (row, name) in links.filter_map(|row| Some((row, name_at(row)?))) {
            let flag = flags.as_ref().is_some_and(|flags| flags[row]);
            if *layers.entry(name).or_insert(flag) != flag {
                let error = Error::data(format!(
                    "layer {} has both directed and undirected links",
                    quoted(name)
                ));
                return Err(table.blame_row(
                    row,
                    error.with_hint("put them in two layers, or give the option `directed`"),
                ));
            }
        }
    }
    if cells.is_none() {
        layers.entry(graph_name).or_insert(false);
    }
    let names: Vec<&str> = layers.keys().copied().collect();
    if let Some(Directed::Layers(wanted)) = directed
        && let Some(unknown) = wanted
            .iter()
            .find(|name| table.height() > 0 && !layers.contains_key(name.as_str()))
    {
        return Err(Error::argument(format!(
            "directed names {}, which is no layer",
            quoted(unknown)
        ))
        .with_hint(suggestion(unknown, "layers", &names)));
    }
    for (&name, &flag) in &layers {
        builder.layer(
            name,
            match directed {
                Some(Directed::All(all)) => *all,
                Some(Directed::Layers(wanted)) => wanted.iter().any(|wanted| wanted == name),
                None => flag,
            },
        )?;
    }
    let rows = 0..cells.as_ref().map_or(0, StringChunked::len);
    Ok(rows
        .map(|row| Some(names.binary_search(&name_at(row)?).ok()? as u32))
        .collect())
}
