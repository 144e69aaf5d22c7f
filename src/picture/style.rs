//! Colours, shapes and lines. The colours are Okabe and Ito's, which colour-blind readers tell apart.

use std::f64::consts::{PI, TAU};

use unicode_width::UnicodeWidthStr;

use crate::formats::output::escape;
use crate::text::words::{printable, shortened};

pub(super) type Point = [f64; 2];

pub(super) const COLOURS: [(u8, u8, u8); 6] = [
    (0, 114, 178),
    (230, 159, 0),
    (0, 158, 115),
    (204, 121, 167),
    (213, 94, 0),
    (86, 180, 233),
];

/// The number of kinds or layers that look different.
pub(super) const STYLES: usize = COLOURS.len();

pub(super) fn colour(style: usize) -> String {
    let (red, green, blue) = COLOURS[style % STYLES];
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A user's text as it fits a picture, not yet escaped.
pub(super) fn caption(text: &str, most: usize) -> String {
    printable(&shortened(text, most)).into_owned()
}

/// About how wide a text of 12 pixels is; capitals are what names mostly have.
pub(super) fn text_width(text: &str) -> f64 {
    text.width() as f64 * 6.6 + text.chars().filter(|c| c.is_uppercase()).count() as f64 * 2.0
}

/// To a tenth of a pixel. Such a number prints shorter and much faster than one with a fixed precision.
pub(super) fn tenths(length: f64) -> f64 {
    (length * 10.0).round() / 10.0
}

pub(super) fn text(point: Point, attributes: &str, text: &str) -> String {
    let [x, y] = point.map(tenths);
    format!(
        "<text x=\"{x}\" y=\"{y}\" {attributes}>{}</text>",
        escape(text)
    )
}

/// The corners of the shape for `style`: a circle, square, triangle, diamond, wedge or star.
pub(super) fn corners(style: usize, radius: f64) -> Vec<Point> {
    let (count, turn, scale) = [
        (16, 0.0, 1.0),
        (4, PI / 4.0, 1.25),
        (3, 0.0, 1.35),
        (4, 0.0, 1.3),
        (3, PI, 1.35),
        (10, 0.0, 1.45),
    ][style % STYLES];
    let corner = |i: i32| {
        let angle = turn + TAU * f64::from(i) / f64::from(count);
        let reach = radius * scale * if count == 10 && i % 2 == 1 { 0.5 } else { 1.0 };
        [reach * libm::sin(angle), -reach * libm::cos(angle)]
    };
    (0..count).map(corner).collect()
}

pub(super) fn polygon(points: impl IntoIterator<Item = Point>, attributes: &str) -> String {
    let points: Vec<String> = points
        .into_iter()
        .map(|[x, y]| format!("{},{}", tenths(x), tenths(y)))
        .collect();
    format!("<polygon points=\"{}\" {attributes}/>", points.join(" "))
}

/// A node. Sources are hollow, with a heavy outline.
pub(super) fn marker([x, y]: Point, style: usize, radius: f64, is_source: bool) -> String {
    let look = match is_source {
        true => format!(
            "fill=\"#fff\" stroke=\"{}\" stroke-width=\"3\"",
            colour(style)
        ),
        false => format!("fill=\"{}\" stroke=\"#222\"", colour(style)),
    };
    match style % STYLES {
        0 => format!(
            "<circle cx=\"{}\" cy=\"{}\" r=\"{}\" {look}/>",
            tenths(x),
            tenths(y),
            tenths(radius)
        ),
        _ => polygon(
            corners(style, radius)
                .into_iter()
                .map(|[dx, dy]| [x + dx, y + dy]),
            &look,
        ),
    }
}

/// How the links of one layer are drawn.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Line {
    Layer(usize),
    /// The even dashes of a map between networks.
    Map,
}

impl Line {
    pub fn colour(self) -> &'static str {
        match self {
            Self::Layer(style) => [
                "#444444", "#0072b2", "#d55e00", "#009e73", "#aa4f86", "#a06f00",
            ][style % STYLES],
            Self::Map => "#777777",
        }
    }

    pub fn attributes(self) -> String {
        let dashes = match self {
            Self::Layer(style) => {
                ["none", "2 3", "12 4", "9 3 2 3", "6 2", "14 3 2 3 2 3"][style % STYLES]
            }
            Self::Map => "5 4",
        };
        format!(
            "fill=\"none\" stroke=\"{}\" stroke-dasharray=\"{dashes}\"",
            self.colour()
        )
    }
}
