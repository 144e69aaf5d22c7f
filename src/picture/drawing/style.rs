//! Colours, markers and lines. Kinds and layers differ in shape or dashes as well as in colour, so
//! that they can be told apart in grey too.

use std::f64::consts::{PI, TAU};
use std::fmt;

use super::geometry::{Point, Rect};

/// Red, green and blue, as in `0xff8000`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour(pub u32);

impl Colour {
    pub const WHITE: Self = Self(0xffffff);
    pub const INK: Self = Self(0x222222);
    /// For remarks and axes.
    pub const GREY: Self = Self(0x555555);
    /// For grids, and for nodes that have no value.
    pub const PALE: Self = Self(0xe4e4e4);

    /// Okabe and Ito's colours, which colour-blind readers tell apart, and three darker ones.
    pub const PALETTE: [Self; 10] = [
        Self(0x0072b2),
        Self(0xe69f00),
        Self(0x009e73),
        Self(0xcc79a7),
        Self(0xd55e00),
        Self(0x56b4e9),
        Self(0xf0e442),
        Self(0x332288),
        Self(0x882255),
        Self(0x999933),
    ];

    /// A colour of the palette, which repeats.
    pub fn nth(number: usize) -> Self {
        Self::PALETTE[number % Self::PALETTE.len()]
    }

    /// The colour that lies a `share` of the way to `other`.
    pub fn mixed(self, other: Self, share: f64) -> Self {
        let ours = self.0.to_be_bytes().map(f64::from);
        let theirs = other.0.to_be_bytes().map(f64::from);
        let channel = |i: usize| (ours[i] + (theirs[i] - ours[i]) * share).round() as u8;
        Self(u32::from_be_bytes(std::array::from_fn(channel)))
    }

    /// The colour in which text on this one is legible.
    pub fn contrast(self) -> Self {
        let [_, red, green, blue] = self.0.to_be_bytes().map(u32::from);
        match 3 * red + 6 * green + blue {
            ..1300 => Self::WHITE,
            _ => Self::INK,
        }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

/// The number of kinds, layers or series that look different.
pub(crate) const STYLES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Hexagon,
}

impl Shape {
    /// The shapes repeat after [`STYLES`].
    pub fn nth(number: usize) -> Self {
        use Shape::*;
        [Circle, Square, Triangle, Diamond, Wedge, Hexagon][number % STYLES]
    }
}

/// The symbol of a node or of a point in a chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Marker {
    pub shape: Shape,
    pub fill: Colour,
    /// That of a circle which looks as large.
    pub radius: f64,
    /// Whether it has a heavy outline.
    pub is_bold: bool,
}

impl Marker {
    pub fn new(shape: Shape, fill: Colour, radius: f64) -> Self {
        Self {
            shape,
            fill,
            radius,
            is_bold: false,
        }
    }

    /// The marker of the kind or series with this number.
    pub fn nth(number: usize, radius: f64) -> Self {
        Self::new(Shape::nth(number), Colour::nth(number), radius)
    }

    /// How far it reaches up, down and sideways from its centre.
    pub fn reach(self) -> f64 {
        let share = match self.shape {
            Shape::Circle => 1.0,
            Shape::Square => 0.9,
            Shape::Triangle | Shape::Wedge => 1.3,
            Shape::Diamond => 1.25,
            Shape::Hexagon => 1.1,
        };
        self.radius * share
    }

    pub fn bounds(self, centre: Point) -> Rect {
        Rect::at(centre).grown(self.reach() + 1.0)
    }

    /// The corners around the origin. A circle has none.
    pub fn corners(self) -> Vec<Point> {
        let polygon = |count: u32, turn: f64, distance: f64| {
            let angle = |corner| turn + TAU * f64::from(corner) / f64::from(count);
            let corners = (0..count).map(|corner| Point::at_angle(angle(corner)) * distance);
            corners.collect()
        };
        match self.shape {
            Shape::Circle => Vec::new(),
            Shape::Square => polygon(4, PI / 4.0, self.reach() * 2_f64.sqrt()),
            Shape::Triangle => polygon(3, 0.0, self.reach()),
            Shape::Diamond => polygon(4, 0.0, self.reach()),
            Shape::Wedge => polygon(3, PI, self.reach()),
            Shape::Hexagon => polygon(6, 0.0, self.reach()),
        }
    }
}

/// How the links of one layer are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Line {
    /// The look with this number. Looks repeat after [`STYLES`].
    Layer(usize),
    /// The even dashes of a map between networks.
    Map,
}

impl Line {
    pub fn colour(self) -> Colour {
        const COLOURS: [u32; STYLES] = [0x4d5560, 0x0072b2, 0xd55e00, 0x009e73, 0xaa4f86, 0xa06f00];
        match self {
            Self::Layer(number) => Colour(COLOURS[number % STYLES]),
            Self::Map => Colour(0x8a8a8a),
        }
    }

    /// The value of SVG's `stroke-dasharray`.
    pub fn dashes(self) -> &'static str {
        const DASHES: [&str; STYLES] = ["none", "2 3", "12 4", "9 3 2 3", "6 2", "14 3 2 3 2 3"];
        match self {
            Self::Layer(number) => DASHES[number % STYLES],
            Self::Map => "4 3",
        }
    }
}
