//! Small pieces of the messages that users read.

use std::borrow::Cow;

pub(crate) use super::markers::without_markers;

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 link`, `2 links`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{} {noun}{ending}", grouped(number))
}

/// The first `most` characters of `text`, with an ellipsis if there were more.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// A user's text in quotes, cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(&shortened(text, 60)))
}

/// Up to `most` names in quotes, then how many are left out.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>, most: usize) -> String {
    let mut names = names.into_iter();
    let shown = names.by_ref().take(most).map(|name| quoted(name.as_ref()));
    let text = shown.collect::<Vec<_>>().join(", ");
    match names.count() {
        0 if text.is_empty() => "none".to_owned(),
        0 => text,
        more => format!("{text} and {} more", grouped(more)),
    }
}

/// `text` on one line, with nothing in it that a terminal, an XML parser or a notebook would act on.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    if !text.contains(is_unsafe) {
        return without_markers(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    without_markers(&safe).into_owned().into()
}

/// Whether `part` is a whole word of `name`, or is long enough to count as its start or its end.
fn is_part(part: &str, name: &str) -> bool {
    let is_word = name
        .split(|c: char| !c.is_alphanumeric())
        .any(|word| word == part);
    let is_end = name.starts_with(part) || name.ends_with(part);
    is_word && part.len() >= 3 || is_end && part.len() >= 4
}

/// How far `word` is from `choice`, unless one is unlikely to be meant by the other.
fn distance(word: &str, choice: &str) -> Option<usize> {
    let edits = strsim::damerau_levenshtein(word, choice);
    let length = word.chars().count().max(choice.chars().count());
    // Changing the first of a few letters makes another word, as from `hist` to `list`.
    let is_other_word = length <= 4 && word.chars().skip(1).eq(choice.chars().skip(1));
    let most_edits = if is_other_word {
        0
    } else {
        ((length + 1) / 4).min(3)
    };
    (edits <= most_edits || is_part(word, choice) || is_part(choice, word)).then_some(edits)
}

/// The choice that `word` is most likely a misspelling of, or a shorter or longer name for.
pub(crate) fn nearest<'a>(word: &str, choices: &[&'a str]) -> Option<&'a str> {
    let simple = |text| shortened(text, 100).to_lowercase();
    let word = simple(word);
    let near = choices
        .iter()
        .filter_map(|&choice| Some((distance(&word, &simple(choice))?, choice)));
    near.min_by_key(|&(edits, _)| edits)
        .map(|(_, choice)| choice)
}

/// A hint for a `word` that is none of `choices`, which the hint calls `plural`.
pub(crate) fn suggestion(word: &str, plural: &str, choices: &[&str]) -> String {
    let all = format!("the {plural} are {}", listed(choices, 24));
    match nearest(word, choices) {
        Some(choice) => format!("try {}; {all}", quoted(choice)),
        None if choices.is_empty() => format!("there are no {plural}"),
        None => all,
    }
}

/// A number to about five significant digits, for people to read.
pub(crate) fn rounded(value: f64) -> String {
    let size = value.abs();
    if !value.is_finite() || value == 0.0 {
        return value.to_string();
    }
    if !(1e-3..1e12).contains(&size) {
        return format!("{value:.2e}");
    }
    let places = if size < 0.1 { 6 } else { 4 };
    let text = format!("{value:.places$}");
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}
