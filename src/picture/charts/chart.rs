//! Draws series of points, lines and bars between two axes.

use super::axis::{Axis, LARGEST};
use crate::picture::drawing::geometry::{Point, Rect, point};
use crate::picture::drawing::legend::Key;
use crate::picture::drawing::page::Page;
use crate::picture::drawing::style::{Colour, Marker, Shape};
use crate::picture::drawing::svg::{Anchor, Svg};
use crate::picture::drawing::text::{TEXT_HEIGHT, text_width, widest};
use crate::picture::image::Picture;

/// The width and height between the axes.
pub(super) const SIZE: Point = point(520.0, 300.0);
/// Up to this many points of a line get a marker each. Of more, only the first does.
const MOST_MARKERS: usize = 60;

/// A bar from `left` to `right` along the x axis.
#[derive(Clone, Copy)]
pub(super) struct Bar {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

pub(super) enum Marks {
    Points(Vec<Point>),
    Line(Vec<Point>),
    Bars(Vec<Bar>),
}

pub(super) struct Series {
    pub name: String,
    pub marks: Marks,
}

/// Whether an axis has a place for `value`.
pub(super) fn fits(value: f64, is_log: bool) -> bool {
    value.abs() <= LARGEST && (!is_log || value >= 1.0 / LARGEST)
}

/// The x of all marks.
pub(super) fn all_x(series: &[Series]) -> Vec<f64> {
    let xs = |series: &Series| -> Vec<f64> {
        match &series.marks {
            Marks::Points(points) | Marks::Line(points) => points.iter().map(|at| at.x).collect(),
            Marks::Bars(bars) => bars.iter().flat_map(|bar| [bar.left, bar.right]).collect(),
        }
    };
    series.iter().flat_map(xs).collect()
}

/// An axis for the y of all marks. Bars rise from zero, or on a logarithmic axis from below the lowest.
pub(super) fn y_axis(title: &str, series: &[Series], is_log: bool) -> Axis {
    let foot = |bar: &Bar| if is_log { bar.height * 0.7 } else { 0.0 };
    let ys = |series: &Series| -> Vec<f64> {
        match &series.marks {
            Marks::Points(points) | Marks::Line(points) => points.iter().map(|at| at.y).collect(),
            Marks::Bars(bars) => bars
                .iter()
                .flat_map(|bar| [bar.height, foot(bar)])
                .collect(),
        }
    };
    let values: Vec<f64> = series.iter().flat_map(ys).collect();
    if is_log {
        Axis::log(title, &values)
    } else {
        Axis::linear(title, &values, true)
    }
}

/// Two axes, and what has been drawn between them. The origin is the upper left corner of that area.
pub(super) struct Chart {
    x: Axis,
    y: Axis,
    size: Point,
    pub svg: Svg,
    bounds: Rect,
}

impl Chart {
    pub fn new(x: Axis, y: Axis, size: Point) -> Self {
        let mut chart = Self {
            x,
            y,
            size,
            svg: Svg::default(),
            bounds: Rect::at(size).union(Rect::default()).grown(6.0),
        };
        chart.draw_y_axis();
        chart.draw_x_axis();
        chart
    }

    /// The pixel of a point of the data.
    pub fn pixel(&self, at: Point) -> Point {
        point(
            self.size.x * self.x.share(at.x),
            self.size.y * (1.0 - self.y.share(at.y)),
        )
    }

    fn draw_y_axis(&mut self) {
        for tick in &self.y.ticks {
            let y = self.size.y * (1.0 - self.y.share(tick.value));
            let length = if tick.label.is_empty() { 2.5 } else { 5.0 };
            self.svg
                .line(&[point(-length, y), point(0.0, y)], Colour::GREY, 1.0);
            if !tick.label.is_empty() {
                self.svg
                    .line(&[point(0.0, y), point(self.size.x, y)], Colour::PALE, 0.8);
                self.svg.text(point(-8.0, y), Anchor::End, "", &tick.label);
            }
        }
        let mut left = -8.0 - widest(self.y.ticks.iter().map(|tick| &tick.label));
        if !self.y.title.is_empty() {
            let centre = point(left - 14.0, self.size.y / 2.0);
            self.svg
                .turned_text(centre, Anchor::Middle, 90.0, &self.y.title);
            let title = Rect::around(centre, TEXT_HEIGHT, text_width(&self.y.title));
            self.bounds = self.bounds.union(title);
            left = title.min.x;
        }
        self.bounds.min.x = left;
    }

    fn draw_x_axis(&mut self) {
        let floor = self.size.y;
        let labelled = || self.x.ticks.iter().filter(|tick| !tick.label.is_empty());
        let place = |value: f64| self.size.x * self.x.share(value);
        let are_crowded = labelled().zip(labelled().skip(1)).any(|(a, b)| {
            let needed = (text_width(&a.label) + text_width(&b.label)) / 2.0 + 5.0;
            place(b.value) - place(a.value) < needed
        });
        for tick in &self.x.ticks {
            let x = place(tick.value);
            let length = if tick.label.is_empty() { 2.5 } else { 5.0 };
            self.svg.line(
                &[point(x, floor), point(x, floor + length)],
                Colour::GREY,
                1.0,
            );
            if self.y.has_names && !tick.label.is_empty() {
                self.svg
                    .line(&[point(x, 0.0), point(x, floor)], Colour::PALE, 0.8);
            }
        }
        for tick in labelled() {
            let at = point(place(tick.value), floor + 14.0);
            let width = text_width(&tick.label);
            let room = if are_crowded {
                self.svg.turned_text(at, Anchor::End, 45.0, &tick.label);
                let far_end = at + point(-width, width) * 0.5_f64.sqrt();
                Rect::at(at)
                    .union(Rect::at(far_end))
                    .grown(TEXT_HEIGHT / 2.0)
            } else {
                self.svg.text(at, Anchor::Middle, "", &tick.label);
                Rect::around(at, width, TEXT_HEIGHT)
            };
            self.bounds = self.bounds.union(room);
        }
        let centre = point(self.size.x / 2.0, self.bounds.max.y + 12.0);
        self.svg.text(centre, Anchor::Middle, "", &self.x.title);
        let title = Rect::around(centre, text_width(&self.x.title), TEXT_HEIGHT);
        self.bounds = self.bounds.union(title);
    }

    /// Draws `all`, each in its own colour and shape, and names them if there are several.
    pub fn with_series(mut self, all: &[Series], mut page: Page) -> Picture {
        let mut keys = Vec::new();
        for (style, series) in all.iter().enumerate() {
            let mut marker = Marker::nth(style, 5.0);
            match &series.marks {
                Marks::Points(points) => self.points(points, style, false),
                Marks::Line(points) => self.points(points, style, true),
                Marks::Bars(bars) => {
                    self.bars(bars, marker.fill);
                    marker.shape = Shape::Square;
                }
            }
            keys.push(Key::marker(marker, &series.name));
        }
        if all.len() > 1 {
            page.legend.add(keys);
        }
        self.finish(&page)
    }

    fn points(&mut self, points: &[Point], style: usize, is_line: bool) {
        // Of the points that fall on one pixel only the first is drawn, which bounds the file's size.
        let mut seen = foldhash::HashSet::default();
        let pixels = points.iter().map(|&at| self.pixel(at));
        let is_new = |at: &Point| seen.insert([at.x as i32, at.y as i32]);
        let pixels: Vec<Point> = pixels.filter(is_new).collect();
        // Later series are thinner, so that they leave earlier ones visible at the same place.
        let is_first = style == 0;
        let mut marker = Marker::nth(style, if is_first { 3.8 } else { 3.0 });
        let mut step = 1;
        let mut opacity = 1.0;
        if is_line {
            self.svg
                .line(&pixels, marker.fill, if is_first { 2.2 } else { 1.5 });
            if pixels.len() > MOST_MARKERS {
                step = pixels.len();
            }
        } else if pixels.len() > 200 {
            marker.radius = 2.3;
            opacity = 0.6;
        }
        self.svg.open(format_args!(
            r#"fill="{}" fill-opacity="{opacity}""#,
            marker.fill
        ));
        for &pixel in pixels.iter().step_by(step) {
            self.svg.shape(pixel, marker, format_args!(""));
        }
        self.svg.close();
    }

    fn bars(&mut self, bars: &[Bar], colour: Colour) {
        self.svg.open(format_args!(r#"fill="{colour}""#));
        let mut seen = foldhash::HashSet::default();
        for bar in bars {
            let foot = self.pixel(point(bar.left, 0.0));
            let head = self.pixel(point(bar.right, bar.height));
            let rect = Rect::at(foot).union(Rect::at(head));
            // Neighbours are parted by a hairline, and no bar is too thin to see.
            let width = (rect.width() - 1.0).max(0.8 * rect.width()).max(0.6);
            if seen.insert([foot.x, head.y].map(|at| (2.0 * at) as i32)) {
                self.svg.rect(
                    Rect::around(rect.centre(), width, rect.height()),
                    format_args!(""),
                );
            }
        }
        self.svg.close();
    }

    pub fn finish(mut self, page: &Page) -> Picture {
        let corners = [Point::default(), point(0.0, self.size.y), self.size];
        self.svg.line(&corners, Colour::GREY, 1.0);
        page.around(&self.svg, self.bounds)
    }
}
