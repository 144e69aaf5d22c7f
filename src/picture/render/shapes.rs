//! A picture as a flat list of shapes, so that each band paints only those that reach it.

use std::ops::Range;

use resvg::tiny_skia::{self, Pixmap, Transform};
use resvg::usvg::{Group, Node, Paint, Path, Tree};

use super::strokes::Stroke;

/// Smoothing reaches no further than this beyond a shape's box, in pixels.
const FRINGE: f32 = 2.0;

pub(super) struct Shapes<'a>(Vec<Shape<'a>>);

struct Shape<'a> {
    /// From the top of the picture, in pixels.
    heights: Range<f32>,
    painter: Painter<'a>,
}

enum Painter<'a> {
    Stroke(Stroke),
    Resvg(&'a Node, Transform),
    /// A level or upright line, which resvg does not paint by itself since its box has no area.
    Flat(&'a Path, Transform),
}

impl<'a> Shapes<'a> {
    /// Those of `tree`, with `scale` pixels to its unit.
    pub fn of(tree: &'a Tree, scale: f32) -> Self {
        let mut shapes = Self(Vec::new());
        shapes.add(tree.root(), scale);
        shapes
    }

    fn add(&mut self, group: &'a Group, scale: f32) {
        let transform = group.abs_transform().post_scale(scale, scale);
        for node in group.children() {
            let stroke = match node {
                Node::Group(inner) if !inner.should_isolate() => {
                    self.add(inner, scale);
                    continue;
                }
                Node::Path(path) => Stroke::of(path, transform),
                _ => None,
            };
            let painter = match (stroke, node.abs_layer_bounding_box(), node) {
                (Some(stroke), ..) => Painter::Stroke(stroke),
                // resvg would move the node's box to the corner.
                (None, Some(corner), _) => {
                    Painter::Resvg(node, transform.pre_translate(corner.x(), corner.y()))
                }
                (None, None, Node::Path(path)) => Painter::Flat(path, transform),
                (None, None, _) => continue,
            };
            let bounds = node.abs_stroke_bounding_box();
            let heights = bounds.top() * scale - FRINGE..bounds.bottom() * scale + FRINGE;
            self.0.push(Shape { heights, painter });
        }
    }

    /// Paints on opaque `pixels`, whose first row is the picture's row `top`.
    pub fn paint(&self, pixels: &mut Pixmap, top: u32) {
        let [high, low] = [top, top + pixels.height()].map(|row| row as f32);
        let reaches = |shape: &&Shape<'_>| shape.heights.start < low && high < shape.heights.end;
        for shape in self.0.iter().filter(reaches) {
            match &shape.painter {
                Painter::Stroke(stroke) => stroke.paint(pixels, top),
                Painter::Flat(path, transform) => {
                    paint_flat(path, transform.post_translate(0.0, -high), pixels)
                }
                Painter::Resvg(node, transform) => {
                    resvg::render_node(
                        node,
                        transform.post_translate(0.0, -high),
                        &mut pixels.as_mut(),
                    );
                }
            }
        }
    }
}

fn paint_flat(path: &Path, transform: Transform, pixels: &mut Pixmap) {
    if let Some(stroke) = path.stroke()
        && let Paint::Color(colour) = stroke.paint()
    {
        let mut paint = tiny_skia::Paint::default();
        paint.set_color_rgba8(
            colour.red,
            colour.green,
            colour.blue,
            stroke.opacity().to_u8(),
        );
        pixels.stroke_path(path.data(), &paint, &stroke.to_tiny_skia(), transform, None);
    }
}

#[cfg(test)]
mod tests {
    use resvg::tiny_skia::Color;

    use super::*;

    fn white(height: u32) -> Pixmap {
        let mut pixels = Pixmap::new(300, height).unwrap();
        pixels.fill(Color::WHITE);
        pixels
    }

    #[test]
    fn each_shape_looks_in_bands_as_resvg_paints_it_whole() {
        for shape in [
            r#"<path d="M5 7 91 64"/>"#,
            r#"<path d="M80 90 70 5" stroke-width="0.6" stroke-opacity="0.22"/>"#,
            r#"<path d="M10 20.2 90 20.2"/><path d="M50.1 90 50.1 30"/>"#,
            r#"<path d="M10 80Q50 -20 90 85" stroke-width="3"/>"#,
            r#"<path d="M10 10Q10 80 85 85" stroke-dasharray="9 3 2 3"/>"#,
            r#"<path d="M10 50 20 50"/><path d="M30 5 30 15"/>"#,
            r#"<circle cx="40" cy="30" r="15" fill="red"/>"#,
            r#"<g opacity="0.5" transform="rotate(20)"><path d="M20 5 80 40"/></g>"#,
        ] {
            let svg = format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100"><g transform="translate(3 2)" fill="none" stroke="navy" stroke-width="2">{shape}</g></svg>"#
            );
            let tree = Tree::from_str(&svg, &Default::default()).unwrap();
            let mut whole = white(300);
            resvg::render(&tree, Transform::from_scale(3.0, 3.0), &mut whole.as_mut());
            let shapes = Shapes::of(&tree, 3.0);
            let bands = (0..300).step_by(50).flat_map(|top| {
                let mut band = white(50);
                shapes.paint(&mut band, top);
                band.take()
            });
            let differences = bands
                .zip(whole.data())
                .map(|(ours, &theirs)| ours.abs_diff(theirs));
            let apart: u32 = differences.map(u32::from).sum();
            let ink: u32 = whole.data().iter().map(|&level| u32::from(!level)).sum();
            assert!(10 * apart < ink, "{shape}: {apart} of {ink}");
        }
    }
}
