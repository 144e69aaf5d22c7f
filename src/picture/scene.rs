//! A small network with labels and a legend, and its SVG.

use super::Picture;
use super::layouts::{Layout, Placed};
use super::style::{Line, Point, marker, polygon, tenths, text, text_width};
use crate::formats::output::escape;

const MARGIN: f64 = 16.0;
const LINE_HEIGHT: f64 = 19.0;

pub(super) struct Node {
    pub label: String,
    /// Its entry in [`Scene::kinds`].
    pub kind: usize,
    pub radius: f64,
    pub is_source: bool,
}

pub(super) struct Edge {
    pub ends: [usize; 2],
    /// Its entry in [`Scene::layers`].
    pub layer: usize,
    pub width: f64,
}

pub(super) struct Stratum {
    pub name: String,
    pub line: Line,
    pub has_arrows: bool,
}

#[derive(Default)]
pub(super) struct Scene {
    pub title: String,
    pub remarks: Vec<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Each kind's name and style.
    pub kinds: Vec<(String, usize)>,
    pub layers: Vec<Stratum>,
}

/// The point `distance` from `from` on the way to `to`.
fn towards(from: Point, to: Point, distance: f64) -> Point {
    let share = distance / libm::hypot(to[0] - from[0], to[1] - from[1]).max(1e-9);
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
}

fn arrowhead(tip: Point, from: Point, line: Line) -> String {
    let base = towards(tip, from, 8.0);
    let side = [(base[1] - tip[1]) * 0.38, (tip[0] - base[0]) * 0.38];
    let corners = [
        tip,
        [base[0] + side[0], base[1] + side[1]],
        [base[0] - side[0], base[1] - side[1]],
    ];
    polygon(
        corners,
        &format!("fill=\"{}\" stroke=\"none\"", line.colour()),
    )
}

impl Scene {
    pub fn draw(&self, layout: Layout) -> Picture {
        let placed = layout.place(self);
        let lines = self
            .remarks
            .iter()
            .map(|remark| text_width(remark))
            .chain([text_width(&self.title) * 1.3]);
        let width = lines.fold(placed.size[0].max(360.0), f64::max);
        let top = MARGIN + 22.0 + LINE_HEIGHT * self.remarks.len() as f64;
        let (legend, legend_height) = self.legend(width);
        let [full_width, height] = [
            width + 2.0 * MARGIN,
            top + placed.size[1] + legend_height + 2.0 * MARGIN,
        ]
        .map(f64::ceil);

        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{full_width}\" height=\"{height}\" \
             viewBox=\"0 0 {full_width} {height}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\" role=\"img\">\
             <title>{}</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>",
            escape(&self.title)
        );
        svg += &text(
            [MARGIN, MARGIN + 12.0],
            "font-size=\"14\" font-weight=\"bold\"",
            &self.title,
        );
        for (i, remark) in self.remarks.iter().enumerate() {
            svg += &text(
                [MARGIN, MARGIN + 12.0 + LINE_HEIGHT * (i + 1) as f64],
                "fill=\"#555\"",
                remark,
            );
        }
        svg += &format!(
            "<g transform=\"translate({:.1} {top:.1})\">",
            MARGIN + (width - placed.size[0]) / 2.0
        );
        svg += &self.links(&placed);
        for (node, &point) in self.nodes.iter().zip(&placed.points) {
            svg += &marker(point, self.kinds[node.kind].1, node.radius, node.is_source);
        }
        // A white copy under each label keeps it legible over links.
        let labels = placed.labels.concat();
        if placed.needs_halo {
            svg += &format!(
                "<g stroke=\"#fff\" stroke-width=\"4\" stroke-linejoin=\"round\" aria-hidden=\"true\">{labels}</g>"
            );
        }
        svg += &format!(
            "{labels}</g><g transform=\"translate({MARGIN} {:.1})\">{legend}</g></svg>",
            top + placed.size[1] + MARGIN
        );
        Picture::new(&self.title, svg)
    }

    fn links(&self, placed: &Placed) -> String {
        let opacity = (14.0 / (self.edges.len() as f64).sqrt()).clamp(0.3, 1.0) * 0.8;
        let (mut svg, mut drawn) = (String::new(), foldhash::HashMap::default());
        for (layer, stratum) in self.layers.iter().enumerate() {
            let opacity = if stratum.line == Line::Map {
                1.0
            } else {
                opacity
            };
            svg += &format!("<g {} opacity=\"{opacity:.2}\">", stratum.line.attributes());
            for edge in self.edges.iter().filter(|edge| edge.layer == layer) {
                let [a, b] = edge.ends;
                // Links between the same two nodes fan out to alternate sides.
                let earlier: &mut u32 = drawn.entry([a.min(b), a.max(b)]).or_default();
                let fan = f64::from(earlier.div_ceil(2))
                    * if earlier.is_multiple_of(2) == (a < b) {
                        -12.0
                    } else {
                        12.0
                    };
                *earlier += 1;
                let [from, bend, to] = placed.route(a, b, fan);
                let tip = towards(to, bend, self.nodes[b].radius + 2.0);
                let end = if stratum.has_arrows {
                    towards(tip, bend, 6.0)
                } else {
                    to
                };
                let [[x0, y0], [x1, y1], [x2, y2]] =
                    [from, bend, end].map(|point| point.map(|at| at.round() as i32));
                let width = tenths(edge.width);
                svg += &format!(
                    "<path d=\"M{x0} {y0}Q{x1} {y1} {x2} {y2}\" stroke-width=\"{width}\"/>"
                );
                if stratum.has_arrows {
                    svg += &arrowhead(tip, bend, stratum.line);
                }
            }
            svg += "</g>";
        }
        svg
    }

    /// The legend in rows of at most `width`, and its height.
    fn legend(&self, width: f64) -> (String, f64) {
        let kinds = self
            .kinds
            .iter()
            .map(|(name, style)| (marker([6.0, 0.0], *style, 5.5, false), 18.0, name.as_str()));
        let source = self.nodes.iter().find(|node| node.is_source);
        let source = source.map(|node| {
            (
                marker([6.0, 0.0], self.kinds[node.kind].1, 5.5, true),
                18.0,
                "source",
            )
        });
        let layers = self.layers.iter().map(
            |Stratum {
                 name,
                 line,
                 has_arrows,
             }| {
                let head = if *has_arrows {
                    arrowhead([36.0, 0.0], [0.0, 0.0], *line)
                } else {
                    String::new()
                };
                (
                    format!(
                        "<path d=\"M0 0H34\" stroke-width=\"1.6\" {}/>{head}",
                        line.attributes()
                    ),
                    41.0,
                    name.as_str(),
                )
            },
        );
        let (mut svg, mut x, mut y) = (String::new(), 0.0, 6.0);
        let mut entries: Vec<_> = kinds.chain(source).chain(layers).collect();
        entries.dedup();
        for (symbol, indent, name) in entries {
            let length = indent + text_width(name);
            if x > 0.0 && x + length > width {
                (x, y) = (0.0, y + LINE_HEIGHT);
            }
            svg += &format!(
                "<g transform=\"translate({x:.0} {y:.0})\">{symbol}{}</g>",
                text([indent, 4.0], "", name)
            );
            x += length + 18.0;
        }
        (svg, y + 10.0)
    }
}
