//! How the values of a column are distributed.

use super::axis::{Axis, LARGEST, round_step};
use super::chart::{Bar, Chart, Marks, SIZE, Series, fits, y_axis};
use super::tables::{groups, note_left_out};
use crate::model::error::{Error, Result};
use crate::model::monitor::Monitor;
use crate::model::options::options;
use crate::picture::drawing::page::Page;
use crate::picture::drawing::scales::Span;
use crate::picture::image::Picture;
use crate::table::{ColumnRef, Table};

/// More bars than this would be thinner than a pixel.
const MOST_BINS: usize = 500;

options! {
    /// Options of [`Table::plot_histogram`].
    pub struct HistogramOptions {
        /// The number of bins between the least and the greatest value. Default: it follows the number
        /// of rows, and the bins have a round width.
        bins: Option<usize> = None,
        /// A column whose values each get bars of their own, up to six. Default: none.
        by: Option<ColumnRef> = None,
        /// The chart's title, or "" for none. Default: the column's name.
        title: Option<String> = None,
        /// Whether the x axis is logarithmic. The bins then widen by a fixed factor.
        log_x: bool = false,
        /// Whether the y axis is logarithmic.
        log_y: bool = false,
        /// The words under the x axis. Default: the column's name.
        x_label: Option<String> = None,
        /// The words beside the y axis. Default: "count".
        y_label: Option<String> = None,
    }
}

/// Bins of one width. On a logarithmic axis they divide the logarithms to the base 2.
struct Bins {
    start: f64,
    width: f64,
    count: usize,
    is_log: bool,
}

impl Bins {
    fn over(values: &[f64], wanted: Option<usize>, is_log: bool) -> Self {
        let places = values
            .iter()
            .map(|&value| if is_log { libm::log2(value) } else { value });
        let Span { low, high } = Span::of(places).unwrap_or(Span::new(0.0, 0.0));
        // Floats cannot tell apart the edges of bins that are too narrow.
        let length = match high - low {
            0.0 => low.abs().max(1.0),
            length => length.max(1e-9 * low.abs()).max(1.0 / LARGEST),
        };
        if let Some(count) = wanted {
            return Self {
                start: low,
                width: length / count as f64,
                count,
                is_log,
            };
        }
        // Rice's rule for the number of bins.
        let aim = (2.0 * libm::cbrt(values.len() as f64)).clamp(8.0, 40.0) * 1.5;
        let mut width = round_step(length / aim);
        let are_whole = values.iter().all(|value| value.fract() == 0.0);
        if are_whole {
            // Every bin then holds equally many whole numbers, or twice as many as the one before.
            width = width.max(1.0);
        }
        let mut start = (low / width).floor() * width;
        if are_whole && width == 1.0 && !is_log {
            start -= 0.5;
        }
        let mut bins = Self {
            start,
            width,
            count: MOST_BINS,
            is_log,
        };
        bins.count = values
            .iter()
            .map(|&value| bins.holding(value) + 1)
            .max()
            .unwrap_or(1);
        bins
    }

    /// A value on an edge belongs to the bin above it, whatever rounding did to the edge.
    fn holding(&self, value: f64) -> usize {
        let place = if self.is_log {
            libm::log2(value)
        } else {
            value
        };
        (((place - self.start) / self.width + 1e-9) as usize).min(self.count - 1)
    }

    /// The value that lies so many `bins` from the start.
    fn value_at(&self, bins: f64) -> f64 {
        let place = self.start + self.width * bins;
        if self.is_log {
            libm::exp2(place).clamp(1.0 / LARGEST, LARGEST)
        } else {
            place
        }
    }
}

impl Table {
    /// A histogram of a column of numbers. A bin holds its lower edge, and the last also its upper
    /// one. Rows without a finite value are left out, with a note.
    pub fn plot_histogram(
        &self,
        column: &ColumnRef,
        options: &HistogramOptions,
        monitor: &Monitor,
    ) -> Result<Picture> {
        if let Some(bins) = options.bins.filter(|bins| !(1..=MOST_BINS).contains(bins)) {
            let cause = format!("bins must lie between 1 and {MOST_BINS}, got {bins}");
            return Err(Error::argument(cause));
        }
        let column = self.column(column)?;
        let cells = column.floats()?;
        let cells = cells
            .iter()
            .map(|cell| cell.filter(|&value| fits(value, options.log_x)));
        let cells: Vec<Option<f64>> = cells.collect();
        let values: Vec<f64> = cells.iter().flatten().copied().collect();
        note_left_out(
            "plot_histogram",
            cells.len() - values.len(),
            options.log_x,
            monitor,
        );

        let bins = Bins::over(&values, options.bins, options.log_x);
        let groups = groups(self, options.by.as_ref())?;
        // Several series share each bin, and leave a gap to the next.
        let margin = if groups.len() > 1 { 0.08 } else { 0.0 };
        let share = (1.0 - 2.0 * margin) / groups.len() as f64;
        let mut series = Vec::new();
        for (place, group) in groups.into_iter().enumerate() {
            let mut counts = vec![0_usize; bins.count];
            for value in group.rows.iter().filter_map(|&row| cells[row]) {
                counts[bins.holding(value)] += 1;
            }
            let bar = |(bin, count): (usize, usize)| {
                let start = bin as f64 + margin + share * place as f64;
                (count > 0).then(|| Bar {
                    left: bins.value_at(start),
                    right: bins.value_at(start + share),
                    height: count as f64,
                })
            };
            series.push(Series {
                name: group.name,
                marks: Marks::Bars(counts.into_iter().enumerate().filter_map(bar).collect()),
            });
        }

        let x_label = options.x_label.as_deref().unwrap_or(column.name());
        let ends = [0.0, bins.count as f64].map(|bin| bins.value_at(bin));
        let mut x = if options.log_x {
            Axis::log(x_label, &ends)
        } else {
            Axis::linear(x_label, &ends, false)
        };
        if values.iter().all(|value| value.fract() == 0.0) {
            x = x.whole();
        }
        let y = y_axis(
            options.y_label.as_deref().unwrap_or("count"),
            &series,
            options.log_y,
        );
        let title = format!("Distribution of {}", column.name());
        let page = Page::titled(options.title.as_ref().unwrap_or(&title));
        Ok(Chart::new(x, y.whole(), SIZE).with_series(&series, page))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn holders(values: &[f64], wanted: Option<usize>, is_log: bool) -> Vec<usize> {
        let bins = Bins::over(values, wanted, is_log);
        values.iter().map(|&value| bins.holding(value)).collect()
    }

    #[test]
    fn a_bin_holds_its_lower_edge() {
        assert_eq!(holders(&[3.0, 4.0, 7.0], None, false), [0, 1, 4]);
        assert_eq!(
            holders(&[0.0, 0.3, 0.7, 1.0], Some(10), false),
            [0, 3, 7, 9]
        );
        assert_eq!(
            holders(&[1.0, 2.0, 3.0, 4.0, 8.0], None, true),
            [0, 1, 1, 2, 3]
        );
    }
}
