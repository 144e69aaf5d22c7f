//! Explains why names from two sources fail to meet.

use std::borrow::Cow;

use foldhash::HashMap;

use super::words::{count, quoted};

/// What follows a database or taxon prefix, as in `uniprotkb:P04637` or `9606.ENSP00000269305`.
fn without_prefix(name: &str) -> &str {
    if let Some((_, rest)) = name
        .rsplit_once([':', '|'])
        .filter(|parts| !parts.1.is_empty())
    {
        return rest;
    }
    match name.split_once('.') {
        Some((taxon, rest))
            if taxon.parse::<u32>().is_ok() && rest.starts_with(char::is_alphabetic) =>
        {
            rest
        }
        _ => name,
    }
}

/// What precedes a version, as in `ENSG00000141510.18`.
fn without_version(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, version))
            if version.parse::<u8>().is_ok() && stem.contains(char::is_alphabetic) =>
        {
            stem
        }
        _ => name,
    }
}

/// Says so if some `missing` names differ from `known` ones only by case, a prefix or a version.
pub(crate) fn near_miss<'a, 'b>(
    missing: impl Iterator<Item = &'a str> + Clone,
    known: impl Iterator<Item = &'b str> + Clone,
) -> Option<String> {
    type Simplify = fn(&str) -> Cow<'_, str>;
    let ways: [(&str, Simplify); 4] = [
        ("case", |name| name.to_lowercase().into()),
        ("a prefix", |name| without_prefix(name).into()),
        ("a version suffix", |name| without_version(name).into()),
        ("case and a prefix", |name| {
            without_prefix(name).to_lowercase().into()
        }),
    ];
    missing.clone().next()?;
    ways.into_iter().find_map(|(difference, simplify)| {
        let mut likes: HashMap<_, Option<&str>> =
            missing.clone().map(|name| (simplify(name), None)).collect();
        for name in known.clone() {
            if let Some(like) = likes.get_mut(&*simplify(name)) {
                *like = Some(name);
            }
        }
        let mut met: Vec<(&str, &str)> = (missing.clone())
            .filter_map(|name| Some((name, likes[&*simplify(name)]?)))
            .collect();
        met.sort_unstable();
        met.dedup();
        let (name, other) = met.first()?;
        Some(format!(
            "{} would match but for {difference}, such as {} and {}",
            count(met.len(), "name"),
            quoted(name),
            quoted(other)
        ))
    })
}

/// [`near_miss`] as a clause to end a note with; empty if there is nothing to say.
pub(crate) fn near_miss_clause<'a, 'b>(
    missing: impl Iterator<Item = &'a str> + Clone,
    known: impl Iterator<Item = &'b str> + Clone,
) -> String {
    near_miss(missing, known).map_or_else(String::new, |text| format!("; {text}"))
}
