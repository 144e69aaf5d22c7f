//! Numbers as sizes and as colours, each with the keys that explain it.

use super::legend::Key;
use super::style::{Colour, Line, Marker, Shape};
use super::text::brief;

/// The least and the greatest of some numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let spans = values.into_iter().map(|value| Self::new(value, value));
        spans.reduce(|a, b| Self::new(a.low.min(b.low), a.high.max(b.high)))
    }

    /// Where `value` lies: 0 at the low end and 1 at the high end, or a half if they are the same.
    pub fn share(self, value: f64) -> f64 {
        // Halves, since the difference of two finite numbers need not be finite.
        let length = self.high / 2.0 - self.low / 2.0;
        if length > 0.0 {
            (value / 2.0 - self.low / 2.0) / length
        } else {
            0.5
        }
    }

    /// The inverse of [`Self::share`].
    pub fn at(self, share: f64) -> f64 {
        self.low * (1.0 - share) + self.high * share
    }
}

/// Keys for both ends of `values`, or none if those are the same.
fn keys_of_ends(values: Span, name: &str, key: impl Fn(f64) -> Key) -> Vec<Key> {
    if brief(values.low) == brief(values.high) {
        return Vec::new();
    }
    vec![Key::heading(name), key(values.low), key(values.high)]
}

/// Markers whose area rises with a value that is not negative: from the least at 0 to the greatest.
pub(crate) struct SizeScale {
    values: Span,
    radii: Span,
}

impl SizeScale {
    pub fn new(values: impl IntoIterator<Item = f64>, radii: Span) -> Self {
        let values = Span::of(values).unwrap_or(Span::new(0.0, 0.0));
        Self { values, radii }
    }

    /// If all values are the same, they get a modest radius.
    pub fn radius(&self, value: f64) -> f64 {
        let Span { low, high } = self.values;
        let share = if low < high { value / high } else { 0.25 };
        let areas = Span::new(self.radii.low.powi(2), self.radii.high.powi(2));
        areas.at(share).sqrt()
    }

    pub fn key(&self, value: f64) -> Key {
        let marker = Marker::new(Shape::Circle, Colour::WHITE, self.radius(value));
        Key::marker(marker, &brief(value))
    }

    pub fn keys(&self, name: &str) -> Vec<Key> {
        keys_of_ends(self.values, name, |value| self.key(value))
    }
}

/// Lines that widen with their weight. The more lines there are, and the more of them are heavy, the
/// thinner they all get, so that together they use about the same ink.
pub(crate) struct WidthScale {
    weights: Span,
    widths: Span,
}

impl WidthScale {
    /// A scale for `weights`, which are not negative, in which no line is wider than `widest`.
    pub fn new(weights: &[f64], widest: f64) -> Self {
        let span = Span::of(weights.iter().copied()).unwrap_or(Span::new(0.0, 0.0));
        let count = weights.len().max(1) as f64;
        let thinnest = (11.0 / count.sqrt()).clamp(0.45, 1.0);
        let mean_share = weights
            .iter()
            .map(|&weight| span.share(weight))
            .sum::<f64>()
            / count;
        let affordable = thinnest * (1.0 + 1.0 / mean_share);
        // Weights that hardly differ should not look as if they did by much.
        let in_proportion = thinnest * (span.high / span.low).max(2.5);
        let widths = match span.low < span.high {
            true => Span::new(thinnest, widest.min(affordable).min(in_proportion)),
            false => Span::new(thinnest, 1.8 * thinnest),
        };
        Self {
            weights: span,
            widths,
        }
    }

    pub fn width(&self, weight: f64) -> f64 {
        self.widths.at(self.weights.share(weight))
    }

    pub fn keys(&self, name: &str) -> Vec<Key> {
        let key = |weight| Key::line(Line::Layer(0), self.width(weight), false, &brief(weight));
        keys_of_ends(self.weights, name, key)
    }
}

/// Colours that darken as a value rises. Values of both signs run from blue through white to red.
pub(crate) struct ColourScale {
    values: Span,
    stops: [u32; 5],
}

impl ColourScale {
    pub fn new(values: Span) -> Self {
        if values.low < 0.0 && values.high > 0.0 {
            let reach = values.high.max(-values.low);
            return Self {
                values: Span::new(-reach, reach),
                stops: [0x2166ac, 0x85b8d8, 0xf7f7f7, 0xee9677, 0xb2182b],
            };
        }
        Self {
            values,
            stops: [0xfbeea0, 0x8fd0a0, 0x35a0ae, 0x2a62a4, 0x232066],
        }
    }

    pub fn colour(&self, value: f64) -> Colour {
        let place = self.values.share(value).clamp(0.0, 1.0) * 4.0;
        let stop = (place as usize).min(3);
        Colour(self.stops[stop]).mixed(Colour(self.stops[stop + 1]), place - stop as f64)
    }

    /// A strip of the colours, with `word` of the value at each end.
    pub fn keys(&self, name: &str, word: impl Fn(f64) -> String) -> Vec<Key> {
        let value = |step| self.values.at(f64::from(step) / 16.0);
        let colours: Vec<Colour> = (0..=16).map(|step| self.colour(value(step))).collect();
        let strip = Key::strip(&word(self.values.low), &colours, &word(self.values.high));
        vec![Key::heading(name), strip]
    }
}
