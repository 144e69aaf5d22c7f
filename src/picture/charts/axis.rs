//! An axis: its range, and its ticks with their labels.

use crate::picture::drawing::scales::Span;
use crate::picture::drawing::text::{caption, number};

/// Values beyond this are left out, so that a range with room around it is still finite.
pub(super) const LARGEST: f64 = 1e300;

pub(super) struct Tick {
    pub value: f64,
    /// Empty for a minor tick.
    pub label: String,
}

pub(super) struct Axis {
    pub title: String,
    pub ticks: Vec<Tick>,
    /// Whether the ticks are names, at 0, 1, 2 and so on.
    pub has_names: bool,
    is_log: bool,
    /// On a logarithmic axis, that of the logarithms.
    span: Span,
}

/// The least of 1, 2 and 5 times a power of ten that is at least `size`.
pub(super) fn round_step(size: f64) -> f64 {
    let power = libm::exp10(libm::log10(size).floor());
    let steps = [1.0, 2.0, 5.0].map(|factor| factor * power);
    let step = steps.into_iter().find(|&step| step >= size * 0.999_999);
    step.unwrap_or(10.0 * power)
}

/// Round values within `span`, at least `least_step` apart.
fn even_ticks(span: Span, least_step: f64) -> Vec<Tick> {
    let step = round_step((span.high - span.low) / 8.0).max(least_step);
    let multiples = (span.low / step).ceil() as i64..=(span.high / step).floor() as i64;
    let tick = |multiple: i64| {
        let value = multiple as f64 * step;
        // Enough digits to tell it from its neighbours, and no noise of rounding.
        let digits = multiple.unsigned_abs().max(1).ilog10() as usize + 2;
        Tick {
            value,
            label: number(value, digits),
        }
    };
    multiples.map(tick).collect()
}

/// The powers of ten within a span of `exponents`, and their multiples where there is room.
fn log_ticks(exponents: Span) -> Vec<Tick> {
    let decades = exponents.high - exponents.low;
    if decades < 0.9 {
        let values = Span::new(libm::exp10(exponents.low), libm::exp10(exponents.high));
        return even_ticks(values, 0.0);
    }
    let stride = round_step(decades / 8.0).max(1.0) as i32;
    let mut ticks = Vec::new();
    for exponent in exponents.low.floor() as i32..=exponents.high.floor() as i32 {
        for factor in 1..if decades < 7.0 { 10 } else { 2 } {
            let value = f64::from(factor) * libm::exp10(exponent.into());
            let is_within = (exponents.low..=exponents.high).contains(&libm::log10(value));
            let has_label = factor == 1 || (decades < 2.8 && [2, 5].contains(&factor));
            if is_within && exponent % stride == 0 {
                let label = if has_label {
                    number(value, 1)
                } else {
                    String::new()
                };
                ticks.push(Tick { value, label });
            }
        }
    }
    ticks
}

/// `span` with some room at both ends.
fn with_room(span: Span) -> Span {
    let size = span.low.abs().max(span.high.abs());
    let room = if span.low == span.high {
        0.1 * size.max(1.0)
    } else {
        // Floats cannot tell apart the ticks of a range that is too narrow.
        (0.04 * (span.high - span.low))
            .max(1e-9 * size)
            .max(1.0 / LARGEST)
    };
    Span::new(span.low - room, span.high + room)
}

impl Axis {
    /// A linear axis for `values`, from zero if `prefers_zero` and that is near.
    pub fn linear(title: &str, values: &[f64], prefers_zero: bool) -> Self {
        let tight = Span::of(values.iter().copied()).unwrap_or(Span::new(0.0, 1.0));
        let mut span = with_room(tight);
        if prefers_zero && tight.low >= 0.0 && tight.low <= 0.6 * tight.high {
            span.low = 0.0;
        }
        let are_whole = values.iter().all(|value| value.fract() == 0.0);
        Self {
            title: caption(title, 60),
            ticks: even_ticks(span, if are_whole { 1.0 } else { 0.0 }),
            has_names: false,
            is_log: false,
            span,
        }
    }

    /// A logarithmic axis for `values`, which are above zero.
    pub fn log(title: &str, values: &[f64]) -> Self {
        let exponents = Span::of(values.iter().map(|&value| libm::log10(value)));
        let span = with_room(exponents.unwrap_or(Span::new(0.0, 1.0)));
        let span = Span::new(span.low.max(-305.0), span.high.min(305.0));
        Self {
            title: caption(title, 60),
            ticks: log_ticks(span),
            has_names: false,
            is_log: true,
            span,
        }
    }

    pub fn of_names(title: &str, names: impl IntoIterator<Item = String>) -> Self {
        let tick = |(value, label): (u32, String)| Tick {
            value: value.into(),
            label,
        };
        let ticks: Vec<Tick> = (0..).zip(names).map(tick).collect();
        Self {
            title: caption(title, 60),
            span: Span::new(-0.6, ticks.len() as f64 - 0.4),
            ticks,
            has_names: true,
            is_log: false,
        }
    }

    /// The same axis with ticks at whole numbers only, for counts whose bars reach between those.
    pub fn whole(mut self) -> Self {
        self.ticks
            .retain(|tick| (tick.value - tick.value.round()).abs() < 1e-9);
        self
    }

    /// Where `value` lies along the axis, from 0 to 1. What lies beyond an end is at that end.
    pub fn share(&self, value: f64) -> f64 {
        let value = if self.is_log {
            libm::log10(value.max(0.0))
        } else {
            value
        };
        self.span.share(value).clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> String {
        let labels = axis.ticks.into_iter().map(|tick| tick.label);
        labels
            .filter(|label| !label.is_empty())
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(
            labels(Axis::linear("", &[0.1, 0.65], true)),
            "0 0.1 0.2 0.3 0.4 0.5 0.6"
        );
        assert_eq!(labels(Axis::linear("", &[-1.0, 2.0], true)), "−1 0 1 2");
        assert_eq!(labels(Axis::log("", &[1.0, 60.0])), "1 2 5 10 20 50");
        assert_eq!(labels(Axis::log("", &[0.1, 2e3])), "0.1 1 10 100 1,000");
    }
}
