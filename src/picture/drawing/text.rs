//! How much room a text needs. An SVG file does not choose its reader's font, so widths are the
//! larger of those of Arial and of DejaVu Sans Condensed, the font of our PNG and PDF files.

use unicode_width::UnicodeWidthChar;

use crate::text::words::{grouped, printable, shortened};

pub(crate) const FONTS: &str =
    "Arial,Helvetica,'Liberation Sans','DejaVu Sans Condensed',sans-serif";
/// The size of all text but titles.
pub(crate) const FONT_SIZE: f64 = 12.0;
/// The height of a label's box.
pub(crate) const TEXT_HEIGHT: f64 = 14.0;
/// How far the baseline lies below the middle of a line of text.
pub(crate) const BASELINE: f64 = 4.2;
/// Bold text is at most this much wider.
pub(crate) const BOLD: f64 = 1.15;

/// The widths of the characters from the space to the tilde, in hundredths of the font's size.
const ASCII_WIDTHS: [u8; 95] = [
    29, 37, 42, 76, 58, 89, 71, 25, 36, 36, 45, 76, 29, 34, 29, 31, 58, 58, 58, 58, 58, 58, 58, 58,
    58, 58, 31, 31, 76, 76, 76, 56, 102, 67, 67, 73, 73, 67, 62, 78, 73, 28, 50, 67, 56, 84, 73,
    78, 67, 78, 73, 67, 62, 73, 67, 95, 67, 67, 62, 36, 31, 36, 76, 56, 45, 56, 58, 50, 58, 56, 32,
    58, 58, 25, 25, 53, 25, 88, 58, 56, 58, 58, 37, 50, 36, 58, 54, 74, 54, 54, 50, 58, 31, 58, 76,
];

pub(crate) fn text_width(text: &str) -> f64 {
    let hundredths = |c: char| match c {
        ' '..='~' => f64::from(ASCII_WIDTHS[c as usize - ' ' as usize]),
        _ if c.width() == Some(0) => 0.0,
        _ if c.width() == Some(2) => 125.0,
        _ if c.is_lowercase() => 75.0,
        _ => 100.0,
    };
    text.chars().map(hundredths).sum::<f64>() * FONT_SIZE / 100.0
}

/// The width of the widest of `texts`.
pub(crate) fn widest<S: AsRef<str>>(texts: impl IntoIterator<Item = S>) -> f64 {
    let widths = texts.into_iter().map(|text| text_width(text.as_ref()));
    widths.fold(0.0, f64::max)
}

/// A user's text as it fits a picture: on one line, and of about `most` characters at most.
pub(crate) fn caption(text: &str, most: usize) -> String {
    printable(&shortened(text, most)).into_owned()
}

/// `text` in lines of at most `width`, but for single words that are longer.
pub(crate) fn wrapped(text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if text_width(line) + text_width(" ") + text_width(word) <= width => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// `value` to so many significant `digits`, without trailing zeros.
pub(crate) fn number(value: f64, digits: usize) -> String {
    let decimals = digits.saturating_sub(1);
    let value: f64 = format!("{value:.decimals$e}").parse().unwrap_or(value);
    let sign = if value < 0.0 { "−" } else { "" };
    match value.abs() {
        0.0 => "0".to_owned(),
        size if !(1e-4..1e9).contains(&size) => format!("{sign}{size:e}"),
        size if size.fract() == 0.0 => format!("{sign}{}", grouped(size as usize)),
        size => format!("{sign}{size}"),
    }
}

/// A value in a legend: a whole number in full, and any other to three digits.
pub(crate) fn brief(value: f64) -> String {
    let is_count = value.fract() == 0.0 && value.abs() < 1e9;
    number(value, if is_count { 9 } else { 3 })
}
