//! Points and upright rectangles.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// The point of length 1 at `angle`, clockwise from straight up.
    pub fn at_angle(angle: f64) -> Self {
        point(libm::sin(angle), -libm::cos(angle))
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1. The origin stays where it is.
    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Turned by a right angle.
    pub fn across(self) -> Self {
        point(-self.y, self.x)
    }

    /// The point at `distance` on the way to `goal`.
    pub fn towards(self, goal: Self, distance: f64) -> Self {
        self + (goal - self).unit() * distance
    }

    pub fn mean(points: &[Self]) -> Self {
        let sum = points.iter().fold(Self::default(), |sum, &next| sum + next);
        sum * (1.0 / points.len().max(1) as f64)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    /// The upper left corner.
    pub min: Point,
    /// The lower right corner.
    pub max: Point,
}

impl Rect {
    pub fn around(centre: Point, width: f64, height: f64) -> Self {
        let half = point(width, height) * 0.5;
        Self {
            min: centre - half,
            max: centre + half,
        }
    }

    /// A rectangle of no size.
    pub fn at(point: Point) -> Self {
        Self::around(point, 0.0, 0.0)
    }

    /// The smallest rectangle that holds all `parts`.
    pub fn enclosing(parts: impl IntoIterator<Item = Self>) -> Self {
        parts.into_iter().reduce(Self::union).unwrap_or_default()
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            min: point(self.min.x.min(other.min.x), self.min.y.min(other.min.y)),
            max: point(self.max.x.max(other.max.x), self.max.y.max(other.max.y)),
        }
    }

    pub fn width(self) -> f64 {
        self.max.x - self.min.x
    }

    pub fn height(self) -> f64 {
        self.max.y - self.min.y
    }

    pub fn area(self) -> f64 {
        self.width() * self.height()
    }

    pub fn centre(self) -> Point {
        (self.min + self.max) * 0.5
    }

    pub fn moved(self, by: Point) -> Self {
        Self {
            min: self.min + by,
            max: self.max + by,
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - point(margin, margin),
            max: self.max + point(margin, margin),
        }
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    /// Whether the straight line between two points passes through it.
    pub fn is_crossed(self, from: Point, to: Point) -> bool {
        let normal = (to - from).across();
        let reach = (normal.x.abs() * self.width() + normal.y.abs() * self.height()) / 2.0;
        (self.centre() - from).dot(normal).abs() < reach
            && self.overlaps(Self::at(from).union(Self::at(to)))
    }
}

/// The corners of the convex hull of `points`, by Andrew's monotone chain (1979).
pub(crate) fn hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let mut corners = Vec::new();
    for _half in 0..2 {
        let mut chain: Vec<Point> = Vec::new();
        for &next in &points {
            while let [.., before, last] = chain[..]
                && (last - before).across().dot(next - last) <= 0.0
            {
                chain.pop();
            }
            chain.push(next);
        }
        // The last corner is the first of the other half.
        chain.pop();
        corners.extend(chain);
        points.reverse();
    }
    corners
}
