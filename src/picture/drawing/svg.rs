//! Writes the elements of an SVG document. Text passes only through [`Svg::text`] and
//! [`Svg::tooltip`], which escape it.

use std::fmt::{self, Write};

use super::geometry::{Point, Rect};
use super::style::{Colour, Line, Marker, Shape};
use super::text::BASELINE;
use crate::formats::output::escape;
use crate::text::words::printable;

/// A length, which prints to a tenth of a pixel. Whole numbers do that much faster than floats.
pub(crate) struct Px(pub f64);

impl fmt::Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tenths = (self.0 * 10.0).round() as i64;
        if tenths < 0 {
            f.write_char('-')?;
        }
        let tenths = tenths.unsigned_abs();
        f.write_str(itoa::Buffer::new().format(tenths / 10))?;
        match (tenths % 10) as u8 {
            0 => Ok(()),
            digit => f.write_char('.').and(f.write_char((b'0' + digit).into())),
        }
    }
}

/// A point as paths and transforms write it.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Px(self.x), Px(self.y))
    }
}

/// Which part of a text stands at its point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// Some elements, on one line.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Svg(String);

impl Svg {
    pub fn into_string(self) -> String {
        self.0
    }

    /// Adds markup, which must hold no text of a user's.
    pub fn markup(&mut self, markup: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = self.0.write_fmt(markup);
    }

    /// Opens a group, which lasts until [`Self::close`].
    pub fn open(&mut self, attributes: fmt::Arguments<'_>) {
        self.markup(format_args!("<g {attributes}>"));
    }

    /// Opens a group of lines that look alike.
    pub fn open_lines(&mut self, line: Line, opacity: f64) {
        self.open(format_args!(
            r#"fill="none" stroke="{}" stroke-dasharray="{}" stroke-opacity="{opacity:.2}""#,
            line.colour(),
            line.dashes()
        ));
    }

    pub fn close(&mut self) {
        self.0.push_str("</g>");
    }

    /// Adds `other`, with its origin at `origin`.
    pub fn insert(&mut self, other: &Self, origin: Point) {
        self.open(format_args!(r#"transform="translate({origin})""#));
        self.0.push_str(&other.0);
        self.close();
    }

    /// One line of text, whose middle is level with `at`. Any `attributes` start with a space.
    pub fn text(&mut self, at: Point, anchor: Anchor, attributes: &str, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "",
            Anchor::Middle => r#" text-anchor="middle""#,
            Anchor::End => r#" text-anchor="end""#,
        };
        self.markup(format_args!(
            r#"<text x="{}" y="{}"{anchor}{attributes}>{}</text>"#,
            Px(at.x),
            Px(at.y + BASELINE),
            escape(&printable(text))
        ));
    }

    /// A text that is turned anticlockwise around `at`.
    pub fn turned_text(&mut self, at: Point, anchor: Anchor, degrees: f64, text: &str) {
        let turn = format!(r#" transform="rotate({} {at})""#, -degrees);
        self.text(at, anchor, &turn, text);
    }

    /// What a browser shows when the pointer rests on the open group.
    pub fn tooltip(&mut self, text: &str) {
        self.markup(format_args!("<title>{}</title>", escape(&printable(text))));
    }

    pub fn rect(&mut self, rect: Rect, attributes: fmt::Arguments<'_>) {
        self.markup(format_args!(
            r#"<rect x="{}" y="{}" width="{}" height="{}" {attributes}/>"#,
            Px(rect.min.x),
            Px(rect.min.y),
            Px(rect.width()),
            Px(rect.height())
        ));
    }

    /// A line through `points`.
    pub fn line(&mut self, points: &[Point], colour: Colour, width: f64) {
        self.path(
            points,
            "",
            format_args!(
                r#"fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round""#
            ),
        );
    }

    pub fn polygon(&mut self, corners: &[Point], attributes: fmt::Arguments<'_>) {
        self.path(corners, "z", attributes);
    }

    fn path(&mut self, points: &[Point], ending: &str, attributes: fmt::Arguments<'_>) {
        let Some((first, rest)) = points.split_first() else {
            return;
        };
        self.markup(format_args!(r#"<path d="M{first}"#));
        for point in rest {
            self.markup(format_args!(" {point}"));
        }
        self.markup(format_args!(r#"{ending}" {attributes}/>"#));
    }

    /// A marker with a dark outline.
    pub fn marker(&mut self, centre: Point, marker: Marker) {
        let width = if marker.is_bold { 2.4 } else { 0.7 };
        let look = format_args!(
            r#"fill="{}" stroke="{}" stroke-width="{width}""#,
            marker.fill,
            Colour::INK
        );
        self.shape(centre, marker, look);
    }

    /// The shape of a marker, with any look.
    pub fn shape(&mut self, centre: Point, marker: Marker, look: fmt::Arguments<'_>) {
        if marker.shape == Shape::Circle {
            let [x, y, radius] = [centre.x, centre.y, marker.radius].map(Px);
            self.markup(format_args!(
                r#"<circle cx="{x}" cy="{y}" r="{radius}" {look}/>"#
            ));
        } else {
            let mut corners = marker.corners();
            corners
                .iter_mut()
                .for_each(|corner| *corner = centre + *corner);
            self.polygon(&corners, look);
        }
    }

    /// The head of an arrow that ends at `tip`, and whose shaft ends at `base`.
    pub fn arrowhead(&mut self, base: Point, tip: Point, colour: Colour) {
        let side = (tip - base).across() * 0.38;
        let look = format_args!(r#"fill="{colour}" stroke="none""#);
        self.polygon(&[tip, base + side, base - side], look);
    }
}
