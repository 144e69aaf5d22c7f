//! Explains why names from two sources fail to meet.

use std::borrow::Cow;
use std::fmt;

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

/// Names that would match but for their case, a prefix or a version.
pub(crate) struct NearMiss {
    /// How many distinct names those are.
    pub count: usize,
    difference: &'static str,
    /// One of them, and the name that it would match.
    example: [String; 2],
}

impl NearMiss {
    /// The difference that keeps the most `missing` names from matching `known` ones, if any does.
    pub fn find<'a, 'b>(
        missing: impl Iterator<Item = &'a str> + Clone,
        known: impl Iterator<Item = &'b str> + Clone,
    ) -> Option<Self> {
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
        let found = ways.into_iter().filter_map(|(difference, simplify)| {
            let mut likes: HashMap<_, Option<&str>> =
                missing.clone().map(|name| (simplify(name), None)).collect();
            for name in known.clone() {
                if let Some(like) = likes.get_mut(&*simplify(name)) {
                    // The least is kept, so that the example is the same in any order.
                    *like = Some(like.map_or(name, |other| other.min(name)));
                }
            }
            let mut met: Vec<[&str; 2]> = (missing.clone())
                .filter_map(|name| Some([name, likes[&*simplify(name)]?]))
                .collect();
            met.sort_unstable();
            met.dedup();
            Some(Self {
                count: met.len(),
                difference,
                example: met.first()?.map(quoted),
            })
        });
        // Of equals the first is taken, which is the simplest.
        found.min_by_key(|miss| std::cmp::Reverse(miss.count))
    }
}

impl fmt::Display for NearMiss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = count(self.count, "name");
        let [name, other] = &self.example;
        let difference = self.difference;
        write!(
            f,
            "{names} would match but for {difference}, such as {name} and {other}"
        )
    }
}

/// Says so if some `missing` names differ from `known` ones only by case, a prefix or a version.
pub(crate) fn near_miss<'a, 'b>(
    missing: impl Iterator<Item = &'a str> + Clone,
    known: impl Iterator<Item = &'b str> + Clone,
) -> Option<String> {
    NearMiss::find(missing, known).map(|miss| miss.to_string())
}

/// [`near_miss`] as a clause to end a note with; empty if there is nothing to say.
pub(crate) fn near_miss_clause<'a, 'b>(
    missing: impl Iterator<Item = &'a str> + Clone,
    known: impl Iterator<Item = &'b str> + Clone,
) -> String {
    near_miss(missing, known).map_or_else(String::new, |text| format!("; {text}"))
}
