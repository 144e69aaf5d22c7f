//! What all pictures have around their content: a title, remarks and a legend.

use super::geometry::{Rect, point};
use super::legend::Legend;
use super::style::Colour;
use super::svg::{Anchor, Svg};
use super::text::{BOLD, FONT_SIZE, FONTS, caption, widest, wrapped};
use crate::picture::image::Picture;

const MARGIN: f64 = 16.0;
const LEAST_WIDTH: f64 = 400.0;
const TITLE_SIZE: f64 = 14.0;
const LINE_HEIGHT: f64 = 18.0;

#[derive(Default)]
pub(crate) struct Page {
    /// An empty one takes no room.
    pub title: String,
    /// Sentences under the title, which say what was left out.
    pub remarks: Vec<String>,
    pub legend: Legend,
}

impl Page {
    pub fn titled(title: &str) -> Self {
        Self {
            title: caption(title, 200),
            ..Self::default()
        }
    }

    /// The picture of `content`, which lies within `bounds`.
    pub fn around(&self, content: &Svg, bounds: Rect) -> Picture {
        let width = bounds
            .width()
            .max(LEAST_WIDTH)
            .max(self.legend.least_width());
        let title_scale = BOLD * TITLE_SIZE / FONT_SIZE;
        let title = wrapped(&self.title, width / title_scale);
        let width = width.max(widest(&title) * title_scale);

        let mut inside = Svg::default();
        let mut top = MARGIN;
        let mut write_lines = |lines: Vec<String>, look: String| {
            for line in lines {
                inside.text(point(MARGIN, top + 6.0), Anchor::Start, &look, &line);
                top += LINE_HEIGHT;
            }
        };
        write_lines(
            title,
            format!(r#" font-size="{TITLE_SIZE}" font-weight="bold""#),
        );
        let remarks = wrapped(&self.remarks.join(" "), width);
        write_lines(remarks, format!(r#" fill="{}""#, Colour::GREY));
        if top > MARGIN {
            top += 8.0;
        }
        let corner = point(MARGIN + (width - bounds.width()) / 2.0, top);
        inside.insert(content, corner - bounds.min);
        top += bounds.height() + 10.0;
        top += self.legend.draw(&mut inside, point(MARGIN, top), width);

        let width = (width + 2.0 * MARGIN).ceil();
        let height = (top + MARGIN / 2.0).ceil();
        let mut svg = Svg::default();
        svg.markup(format_args!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" \
             fill=\"{}\" role=\"img\">",
            Colour::INK
        ));
        svg.tooltip(&self.title);
        svg.markup(format_args!(
            r##"<rect width="{width}" height="{height}" fill="#fff"/>{}</svg>"##,
            inside.into_string()
        ));
        Picture::new(&self.title, svg.into_string())
    }
}
