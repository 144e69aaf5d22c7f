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

/// Sizes that rise with a value that is not negative: from the least at 0 to the greatest.
pub(crate) struct SizeScale {
    values: Span,
    sizes: Span,
}

impl SizeScale {
    pub fn new(values: impl IntoIterator<Item = f64>, sizes: Span) -> Self {
        let values = Span::of(values).unwrap_or(Span::new(0.0, 0.0));
        Self { values, sizes }
    }

    /// A value as a share of the greatest. If all are the same, they get a modest one.
    fn share(&self, value: f64) -> f64 {
        if self.values.low < self.values.high {
            value / self.values.high
        } else {
            0.25
        }
    }

    /// The radius of a marker whose area follows `value`.
    pub fn radius(&self, value: f64) -> f64 {
        let areas = Span::new(self.sizes.low.powi(2), self.sizes.high.powi(2));
        areas.at(self.share(value)).sqrt()
    }

    pub fn line_width(&self, value: f64) -> f64 {
        self.sizes.at(self.share(value))
    }

    /// Markers for the least and the greatest value, or nothing if those are the same.
    pub fn marker_keys(&self, name: &str) -> Vec<Key> {
        self.keys(name, |value| {
            let marker = Marker::new(Shape::Circle, Colour::WHITE, self.radius(value));
            Key::marker(marker, &brief(value))
        })
    }

    /// Lines for the least and the greatest value, or nothing if those are the same.
    pub fn line_keys(&self, name: &str) -> Vec<Key> {
        self.keys(name, |value| {
            Key::line(Line::Layer(0), self.line_width(value), false, &brief(value))
        })
    }

    fn keys(&self, name: &str, key: impl Fn(f64) -> Key) -> Vec<Key> {
        let Span { low, high } = self.values;
        if brief(low) == brief(high) {
            return Vec::new();
        }
        vec![Key::heading(name), key(low), key(high)]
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
