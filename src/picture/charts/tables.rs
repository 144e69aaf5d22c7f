//! Columns of a table against another: as a line, as points or as bars.

use super::axis::Axis;
use super::chart::{Bar, Chart, Marks, SIZE, Series, all_x, fits, y_axis};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::options::{choices, options};
use crate::picture::drawing::geometry::{Point, point};
use crate::picture::drawing::page::Page;
use crate::picture::drawing::style::STYLES;
use crate::picture::drawing::text::caption;
use crate::picture::image::Picture;
use crate::table::column::Column;
use crate::table::{ColumnRef, Table};
use crate::text::words::quoted;

/// Up to this many names fit under an axis.
const MOST_NAMES: usize = 40;

choices! {
    /// How a chart shows its rows.
    pub enum ChartStyle {
        /// A line if x holds numbers that rise, and otherwise points.
        Auto = "auto",
        /// Points, joined in the order of x.
        Line = "line",
        /// Points alone.
        Scatter = "scatter",
        /// A bar for each row. Those of several series stand side by side.
        Bars = "bars",
    }
}

options! {
    /// Options of [`Table::plot`].
    pub struct PlotOptions {
        /// A column whose values each get a series of their own, up to six. Default: none.
        by: Option<ColumnRef> = None,
        /// The chart's title, or "" for none. Default: the columns' names.
        title: Option<String> = None,
        /// "line", "scatter" or "bars". "auto" draws a line if x holds numbers that rise, and otherwise points.
        style: ChartStyle = ChartStyle::Auto,
        /// Whether the x axis is logarithmic.
        log_x: bool = false,
        /// Whether the y axis is logarithmic.
        log_y: bool = false,
        /// The words under the x axis. Default: the column's name.
        x_label: Option<String> = None,
        /// The words beside the y axis. Default: the columns' names.
        y_label: Option<String> = None,
    }
}

/// The rows that have one value in the column `by`.
pub(super) struct Group {
    /// Empty if there is no such column.
    pub name: String,
    pub rows: Vec<usize>,
}

/// The rows of `table` by their value in `by`, in the order in which the values first come.
pub(super) fn groups(table: &Table, by: Option<&ColumnRef>) -> Result<Vec<Group>> {
    let Some(by) = by else {
        return Ok(vec![Group {
            name: String::new(),
            rows: (0..table.height()).collect(),
        }]);
    };
    let column = table.column(by)?;
    let cells = column.text()?;
    let mut keys = Vec::new();
    let mut groups = Vec::new();
    for (row, key) in cells.iter().enumerate() {
        let place = keys
            .iter()
            .position(|&other| other == key)
            .unwrap_or(keys.len());
        if place == STYLES {
            let name = quoted(column.name());
            let cause =
                format!("column {name} has more than {STYLES} values, too many to tell apart");
            return Err(Error::argument(cause));
        }
        if place == keys.len() {
            keys.push(key);
            let value = caption(key.unwrap_or("missing"), 32);
            // A word speaks for itself, but a number needs the name of its column.
            let name = match key {
                Some(_) if column.is_text() => value,
                _ => format!("{} = {value}", caption(column.name(), 16)),
            };
            groups.push(Group {
                name,
                rows: Vec::new(),
            });
        }
        groups[place].rows.push(row);
    }
    Ok(groups)
}

/// Notes how many rows an axis had no place for.
pub(super) fn note_left_out(function: &str, rows: usize, has_log: bool, monitor: &Monitor) {
    let condition = if has_log {
        " that fits a logarithmic axis"
    } else {
        ""
    };
    monitor.note_count(rows, "row", |rows| {
        format!("{function}: left out {rows} without a finite value{condition}")
    });
}

/// Where each row stands along the x axis.
struct Across {
    places: Vec<Option<f64>>,
    /// If the column holds no numbers: its values, in the order of the rows.
    names: Option<Vec<String>>,
}

impl Across {
    fn of(column: &Column) -> Result<Self> {
        if column.is_numeric() {
            return Ok(Self {
                places: column.floats()?.iter().collect(),
                names: None,
            });
        }
        let cells = column.text()?;
        let mut known = foldhash::HashMap::default();
        let mut names = Vec::new();
        let mut place = |name| {
            *known.entry(name).or_insert_with(|| {
                names.push(caption(name, 24));
                (names.len() - 1) as f64
            })
        };
        Ok(Self {
            places: cells.iter().map(|cell| cell.map(&mut place)).collect(),
            names: Some(names),
        })
    }
}

/// The points of each series as bars, which share the room around each x.
fn bars(all: &[Vec<Point>], x_name: &str) -> Result<Vec<Marks>> {
    let sorted = |points: &mut dyn Iterator<Item = &Point>| {
        let mut xs: Vec<f64> = points.map(|at| at.x).collect();
        xs.sort_by(f64::total_cmp);
        xs
    };
    let has_repeat = |points: &Vec<Point>| !sorted(&mut points.iter()).is_sorted_by(|a, b| a < b);
    if all.iter().any(has_repeat) {
        let cause = format!(
            "a value of column {} has several rows, so bars would hide each other",
            quoted(x_name)
        );
        return Err(Error::argument(cause)
            .with_hint("sum the rows up with group_by, or part them with `by`"));
    }
    let xs = sorted(&mut all.iter().flatten());
    let gaps = xs
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .filter(|&gap| gap > 0.0);
    let room = 0.8 * gaps.reduce(f64::min).unwrap_or(1.0);
    let width = room / all.len() as f64;
    let series = |(place, points): (usize, &Vec<Point>)| {
        let bar = |at: &Point| {
            let left = at.x - room / 2.0 + width * place as f64;
            Bar {
                left,
                right: left + width,
                height: at.y,
            }
        };
        Marks::Bars(points.iter().map(bar).collect())
    };
    Ok(all.iter().enumerate().map(series).collect())
}

fn line_or_points(mut points: Vec<Point>, style: ChartStyle, has_names: bool) -> Marks {
    match style {
        ChartStyle::Line => {
            points.sort_by(|a, b| a.x.total_cmp(&b.x));
            Marks::Line(points)
        }
        ChartStyle::Auto if !has_names && points.is_sorted_by(|a, b| a.x < b.x) => {
            Marks::Line(points)
        }
        _ => Marks::Points(points),
    }
}

impl Table {
    /// Column `y` against column `x`, with a line if `x` rises. If `x` holds text, its values stand
    /// in the order of the rows. Rows without a finite value are left out, with a note.
    pub fn plot(
        &self,
        x: &ColumnRef,
        y: &ColumnRef,
        options: &PlotOptions,
        monitor: &Monitor,
    ) -> Result<Picture> {
        self.plot_columns(x, std::slice::from_ref(y), options, monitor)
    }

    /// As [`Self::plot`], with a series for each of the columns `ys`.
    pub fn plot_columns(
        &self,
        x: &ColumnRef,
        ys: &[ColumnRef],
        options: &PlotOptions,
        monitor: &Monitor,
    ) -> Result<Picture> {
        let x = self.column(x)?;
        let ys = ys
            .iter()
            .map(|y| self.column(y))
            .collect::<Result<Vec<_>>>()?;
        let across = Across::of(&x)?;
        let groups = groups(self, options.by.as_ref())?;
        if ys.is_empty() || ys.len() * groups.len() > STYLES {
            let got = ys.len() * groups.len();
            return Err(Error::argument(format!(
                "a chart takes 1 to {STYLES} series, got {got}"
            )));
        }
        let has_bars = options.style == ChartStyle::Bars;
        if options.log_x && (has_bars || across.names.is_some()) {
            return Err(Error::argument(
                "log_x needs numbers in x, and a line or points",
            ));
        }

        let mut names = Vec::new();
        let mut all: Vec<Vec<Point>> = Vec::new();
        let mut is_left_out = vec![false; self.height()];
        for y in &ys {
            let values: Vec<Option<f64>> = y.floats()?.iter().collect();
            let mut place = |&row: &usize| {
                let x = across.places[row].filter(|&x| fits(x, options.log_x));
                let y = values[row].filter(|&y| fits(y, options.log_y));
                is_left_out[row] |= x.is_none() || y.is_none();
                Some(point(x?, y?))
            };
            for group in &groups {
                all.push(group.rows.iter().filter_map(&mut place).collect());
                names.push(match (ys.len(), group.name.as_str()) {
                    (_, "") => caption(y.name(), 32),
                    (1, group) => group.to_owned(),
                    (_, group) => format!("{}, {group}", caption(y.name(), 32)),
                });
            }
        }
        let left_out = is_left_out.iter().filter(|&&is| is).count();
        note_left_out("plot", left_out, options.log_x || options.log_y, monitor);
        let marks = if has_bars {
            bars(&all, x.name())?
        } else {
            let marks = |points| line_or_points(points, options.style, across.names.is_some());
            all.into_iter().map(marks).collect()
        };
        let named = names.into_iter().zip(marks);
        let series: Vec<Series> = named.map(|(name, marks)| Series { name, marks }).collect();

        let x_label = options.x_label.as_deref().unwrap_or(x.name());
        // Names that are turned to fit still need some width each.
        let listed = across
            .names
            .as_ref()
            .map(Vec::len)
            .filter(|&count| count <= MOST_NAMES);
        let size = point(SIZE.x.max(18.0 * listed.unwrap_or(0) as f64), SIZE.y);
        let x_axis = match across.names {
            Some(names) if names.len() <= MOST_NAMES => Axis::of_names(x_label, names),
            Some(_) => Axis::linear(
                &format!("{x_label}, in the order of the rows"),
                &all_x(&series),
                false,
            ),
            None if options.log_x => Axis::log(x_label, &all_x(&series)),
            None => Axis::linear(x_label, &all_x(&series), false),
        };
        let x_axis = if across.places.iter().flatten().all(|x| x.fract() == 0.0) {
            x_axis.whole()
        } else {
            x_axis
        };
        let y_names = ys.iter().map(Column::name).collect::<Vec<_>>().join(", ");
        let y_axis = y_axis(
            options.y_label.as_ref().unwrap_or(&y_names),
            &series,
            options.log_y,
        );
        let title = format!("{y_names} against {}", x.name());
        let page = Page::titled(options.title.as_ref().unwrap_or(&title));
        Ok(Chart::new(x_axis, y_axis, size).with_series(&series, page))
    }
}
