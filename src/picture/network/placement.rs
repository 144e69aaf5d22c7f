//! Where the nodes and labels of a scene stand.

use super::scene::Node;
use crate::picture::drawing::geometry::{Point, Rect, point};
use crate::picture::drawing::svg::Anchor;
use crate::picture::drawing::text::{TEXT_HEIGHT, widest};

/// The directions in which a label can stand from its node.
pub(crate) const LEFT: Point = point(-1.0, 0.0);
pub(crate) const RIGHT: Point = point(1.0, 0.0);
pub(crate) const ABOVE: Point = point(0.0, -1.0);
pub(crate) const BELOW: Point = point(0.0, 1.0);

#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub bounds: Rect,
    /// The end of the text that is next to the node.
    pub anchor: Anchor,
}

impl Label {
    /// The label of a node at `centre`, on the given `side`.
    pub fn beside(node: &Node, centre: Point, side: Point) -> Self {
        let width = widest(&node.label) + 2.0;
        let height = TEXT_HEIGHT * node.label.len() as f64;
        let gap = node.marker.reach() + 1.5;
        let offset = point(
            side.x * (gap + 1.0 + width / 2.0),
            side.y * (gap + height / 2.0),
        );
        let anchor = match side.x {
            x if x < 0.0 => Anchor::End,
            x if x > 0.0 => Anchor::Start,
            _ => Anchor::Middle,
        };
        Self {
            bounds: Rect::around(centre + offset, width, height),
            anchor,
        }
    }
}

/// One node's place.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub centre: Point,
    pub label: Label,
    /// If the node stands in a column: the side to which links within that column curve.
    pub arcs: Option<Point>,
}

impl Spot {
    pub fn new(node: &Node, centre: Point, label_side: Point) -> Self {
        Self {
            centre,
            label: Label::beside(node, centre, label_side),
            arcs: None,
        }
    }

    /// The room that the node and its label take.
    pub fn bounds(&self, node: &Node) -> Rect {
        node.marker.bounds(self.centre).union(self.label.bounds)
    }

    pub fn shift(&mut self, by: Point) {
        self.centre = self.centre + by;
        self.label.bounds = self.label.bounds.moved(by);
    }
}

/// The name above a column.
pub(crate) struct Heading {
    pub centre: Point,
    pub text: String,
}

#[derive(Default)]
pub(crate) struct Placement {
    /// One for each node of the scene.
    pub spots: Vec<Spot>,
    pub headings: Vec<Heading>,
    /// Whether nodes stand where their links draw them, so that a region is a patch of the picture.
    pub is_free: bool,
}

/// How far the arc between two nodes of a column reaches out, if they are `height` apart.
pub(crate) fn arc_depth(height: f64) -> f64 {
    (10.0 + 0.4 * height).min(70.0 + 0.15 * height)
}
