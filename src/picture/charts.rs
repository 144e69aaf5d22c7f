//! Charts: scores against bounds, and one column of a table against another.

use std::ops::Range;

use plotters::prelude::*;

use super::Picture;
use super::style::{COLOURS, STYLES, caption, corners, text_width};
use crate::cluster::clustering::Clustering;
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::table::{ColumnRef, Table};
use crate::text::words::{count, quoted};

const SIZE: (u32, u32) = (680, 400);
/// Up to this many points of a series get a marker if they also have a line.
const MOST_MARKERS: usize = 60;
/// Up to this many names fit under an axis.
const MOST_NAMES: usize = 40;

options! {
    /// Options of [`Table::plot`].
    pub struct PlotOptions {
        /// A column whose values each get a series of their own, up to six. Default: none.
        by: Option<ColumnRef> = None,
        /// The chart's title. Default: the columns' names.
        title: Option<String> = None,
    }
}

struct Series {
    name: String,
    points: Vec<(f64, f64)>,
}

struct Chart {
    title: String,
    axes: [String; 2],
    series: Vec<Series>,
    /// The names along the x axis, if it has no numbers.
    names: Option<Vec<String>>,
}

/// A range with some room around `values`, from zero if that is near.
fn span(values: impl Iterator<Item = f64> + Clone, from_zero: bool) -> Range<f64> {
    let (low, high) = (
        values.clone().reduce(f64::min).unwrap_or(0.0),
        values.reduce(f64::max).unwrap_or(1.0),
    );
    // Plotters cannot find ticks in a range that is narrow beside its values.
    let room = match (high - low).max(high.abs() * 1e-6) * 0.04 {
        _ if low == high => high.abs().max(1.0) * 0.1,
        room => room.max(1e-290),
    };
    (if from_zero && low >= 0.0 && low <= high * 0.6 {
        0.0
    } else {
        low - room
    })..high + room
}

/// The label of a tick, with as many digits as tell it from its neighbours in `range`.
fn tick(value: f64, range: &Range<f64>) -> String {
    let unit = (range.end - range.start) / 100.0;
    if value.abs() < unit {
        return "0".to_owned();
    }
    let digits = (value.abs() / unit).log10().ceil() as usize;
    let value = format!("{value:.digits$e}").parse().unwrap_or(value);
    if (1e-4..1e12).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

impl Chart {
    fn draw(&self) -> Result<Picture> {
        let mut svg = String::new();
        self.render(&mut svg)
            .map_err(|error| Error::data(format!("cannot draw the chart: {error}")))?;
        Ok(Picture::new(&self.title, svg))
    }

    fn render(&self, svg: &mut String) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let (x_range, y_range) = (
            span(points().map(|point| point.0), false),
            span(points().map(|point| point.1), true),
        );
        let names = self
            .names
            .as_deref()
            .filter(|names| names.len() <= MOST_NAMES);
        let name_room = names
            .iter()
            .copied()
            .flatten()
            .map(|name| text_width(name) as u32)
            .max()
            .unwrap_or(0);
        let legend_room = self
            .series
            .iter()
            .filter(|_| self.series.len() > 1)
            .map(|series| text_width(&series.name) as u32 + 44)
            .max();
        let root =
            SVGBackend::with_string(svg, (SIZE.0 + legend_room.unwrap_or(0), SIZE.1 + name_room))
                .into_drawing_area();
        root.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&root)
            .caption(
                caption(&self.title, 70),
                ("sans-serif", 18).into_font().style(FontStyle::Bold),
            )
            .margin(14)
            .margin_right(20 + legend_room.unwrap_or(0))
            .x_label_area_size(42 + name_room)
            .y_label_area_size((text_width(&tick(y_range.end, &y_range)) as u32 + 32).max(72))
            .build_cartesian_2d(x_range.clone(), y_range.clone())?;
        let are_whole = points().all(|point| point.0.fract() == 0.0);
        let x_label = |x: &f64| {
            if names.is_some() || (are_whole && x.fract().abs() > 1e-9) {
                String::new()
            } else {
                tick(*x, &x_range)
            }
        };
        let font = ("sans-serif", 15);
        (chart
            .configure_mesh()
            .disable_x_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228)))
        .x_labels(if names.is_some() { 0 } else { 10 })
        .x_label_formatter(&x_label)
        .y_label_formatter(&|y| tick(*y, &y_range))
        .x_desc(caption(&self.axes[0], 60))
        .y_desc(caption(&self.axes[1], 40))
        .label_style(font)
        .draw()?;
        for (i, name) in names.into_iter().flatten().enumerate() {
            let (x, y) = chart.backend_coord(&(i as f64, y_range.start));
            root.draw(&Text::new(
                name.as_str(),
                (x + 6, y + 8),
                font.into_font().transform(FontTransform::Rotate90),
            ))?;
        }
        for (style, series) in self.series.iter().enumerate() {
            let (red, green, blue) = COLOURS[style];
            let colour = RGBColor(red, green, blue);
            // Later series are smaller, so that they leave earlier ones visible at the same point.
            let radius = if series.points.len() > 500 {
                2.5
            } else if style == 0 && self.series.len() > 1 {
                5.5
            } else {
                3.6
            };
            let marker = |(x, y): (i32, i32)| {
                let outline = corners(style, radius)
                    .into_iter()
                    .map(|[dx, dy]| (x + dx.round() as i32, y + dy.round() as i32));
                match style {
                    0 => root.draw(&Circle::new((x, y), radius.round() as i32, colour.filled())),
                    _ => root.draw(&Polygon::new(outline.collect::<Vec<_>>(), colour.filled())),
                }
            };
            let mut seen = foldhash::HashSet::default();
            let pixels = series.points.iter().map(|point| chart.backend_coord(point));
            let pixels: Vec<(i32, i32)> = pixels
                .filter(|&(x, y)| seen.insert((x / 2, y / 2)))
                .collect();
            let is_line = self.names.is_none() && series.points.is_sorted_by(|a, b| a.0 < b.0);
            if is_line {
                root.draw(&PathElement::new(
                    pixels.clone(),
                    colour.stroke_width(if style == 0 { 3 } else { 2 }),
                ))?;
            }
            let step = if is_line && pixels.len() > MOST_MARKERS {
                pixels.len() / 20
            } else {
                1
            };
            pixels
                .iter()
                .step_by(step)
                .try_for_each(|&pixel| marker(pixel))?;
            if legend_room.is_some() {
                let (x, y) = (SIZE.0 as i32, 60 + 22 * style as i32);
                marker((x + 4, y))?;
                root.draw(&Text::new(series.name.as_str(), (x + 16, y - 5), font))?;
            }
        }
        root.present()
    }
}

impl Clustering {
    /// Each cluster's score and its upper bound, by cluster.
    pub fn plot_scores(&self) -> Result<Picture> {
        let series = |name: &str, value: fn(&crate::cluster::clustering::Cluster) -> f64| Series {
            name: name.to_owned(),
            points: self
                .list()
                .iter()
                .enumerate()
                .map(|(id, cluster)| (id as f64, value(cluster).min(1e300)))
                .collect(),
        };
        let series = vec![
            series("score", |cluster| cluster.score),
            series("bound", |cluster| cluster.bound.unwrap_or(cluster.score)),
        ];
        let title = format!(
            "Scores and bounds of {}",
            count(self.num_clusters(), "cluster")
        );
        Chart {
            title,
            axes: ["cluster".to_owned(), "score".to_owned()],
            series,
            names: None,
        }
        .draw()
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
        let (across, up) = (self.column(x)?, self.column(y)?);
        let mut names = None;
        let xs: Vec<Option<f64>> = if across.is_numeric() {
            across.floats()?.iter().collect()
        } else {
            let (text, mut places, names) = (
                across.text()?,
                foldhash::HashMap::default(),
                names.insert(Vec::new()),
            );
            let mut place = |name| {
                *places.entry(name).or_insert_with(|| {
                    names.push(caption(name, 24));
                    names.len() as f64 - 1.0
                })
            };
            text.iter().map(|cell| cell.map(&mut place)).collect()
        };
        let groups = options.by.as_ref().map(|by| self.column(by)).transpose()?;
        let labels = groups.as_ref().map(|groups| groups.text()).transpose()?;
        let (mut series, mut keys, mut left_out) = (Vec::<Series>::new(), Vec::new(), 0);
        for (row, (x, y)) in xs.into_iter().zip(up.floats()?.iter()).enumerate() {
            let Some(point) = x
                .zip(y)
                .filter(|(x, y)| x.abs() <= 1e300 && y.abs() <= 1e300)
            else {
                left_out += 1;
                continue;
            };
            let key = labels
                .as_ref()
                .and_then(|labels| labels.get(row))
                .unwrap_or("");
            let by = groups.as_ref().map_or("", |groups| groups.name());
            let at = keys
                .iter()
                .position(|&other| other == key)
                .unwrap_or(keys.len());
            if at == STYLES {
                return Err(Error::argument(format!(
                    "column {} has more than {STYLES} values, too many to tell apart",
                    quoted(by)
                )));
            } else if at == keys.len() {
                keys.push(key);
                series.push(Series {
                    name: format!("{} = {}", caption(by, 16), caption(key, 24)),
                    points: Vec::new(),
                });
            }
            series[at].points.push(point);
        }
        monitor.note_count(left_out, "row", |rows| {
            format!("plot: left out {rows} without a finite value")
        });
        let title = options
            .title
            .clone()
            .unwrap_or_else(|| format!("{} against {}", up.name(), across.name()));
        let is_ranked = names.as_ref().is_some_and(|names| names.len() > MOST_NAMES);
        let x_name = format!(
            "{}{}",
            across.name(),
            if is_ranked {
                ", in the order of the rows"
            } else {
                ""
            }
        );
        Chart {
            title,
            axes: [x_name, up.name().to_owned()],
            series,
            names,
        }
        .draw()
    }
}
