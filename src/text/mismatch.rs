//! Explains why names from two sources fail to meet.

use std::fmt;

use foldhash::HashMap;

use super::names::lower_case;
use super::words::{count, quoted};

/// What follows a database or taxon prefix, as in `uniprotkb:P04637` or `9606.ENSP00000269305`.
fn without_prefix(name: &str) -> &str {
    if let Some(mark) = name.bytes().rposition(|b| b == b':' || b == b'|')
        && mark + 1 < name.len()
    {
        return &name[mark + 1..];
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

/// A way in which two sources can spell the same name differently.
#[derive(Clone, Copy)]
enum Difference {
    Case,
    Prefix,
    Version,
    CaseAndPrefix,
}

impl Difference {
    /// The simplest comes first.
    const ALL: [Self; 4] = [Self::Case, Self::Prefix, Self::Version, Self::CaseAndPrefix];

    fn words(self) -> &'static str {
        match self {
            Self::Case => "case",
            Self::Prefix => "a prefix",
            Self::Version => "a version suffix",
            Self::CaseAndPrefix => "case and a prefix",
        }
    }

    /// What is left of `name` without this difference.
    fn remove<'a>(self, name: &'a str, buffer: &'a mut String) -> &'a str {
        match self {
            Self::Case => lower_case(name, buffer),
            Self::Prefix => without_prefix(name),
            Self::Version => without_version(name),
            Self::CaseAndPrefix => lower_case(without_prefix(name), buffer),
        }
    }
}

/// Names that would match but for their case, a prefix or a version.
pub(crate) struct NearMiss {
    /// How many distinct names those are.
    pub count: usize,
    difference: Difference,
    /// One of them, and the name that it would match.
    example: [String; 2],
}

impl NearMiss {
    /// The difference that keeps the most `missing` names from matching `known` ones, if any does.
    pub fn find<'a, 'b>(
        missing: impl Iterator<Item = &'a str> + Clone,
        known: impl Iterator<Item = &'b str> + Clone,
    ) -> Option<Self> {
        let mut missing: Vec<&str> = missing.collect();
        if missing.is_empty() {
            return None;
        }
        missing.sort_unstable();
        missing.dedup();
        let found = Difference::ALL
            .into_iter()
            .filter_map(|difference| Self::by(difference, &missing, known.clone()));
        // Of equals the first is taken.
        found.min_by_key(|miss| std::cmp::Reverse(miss.count))
    }

    /// `missing` is sorted and distinct.
    fn by<'b>(
        difference: Difference,
        missing: &[&str],
        known: impl Iterator<Item = &'b str>,
    ) -> Option<Self> {
        let mut buffer = String::new();
        // What is left of each missing name, and a known name of which the same is left.
        let mut likes: HashMap<String, Option<&str>> = HashMap::default();
        for name in missing {
            likes.insert(difference.remove(name, &mut buffer).to_owned(), None);
        }
        for name in known {
            if let Some(like) = likes.get_mut(difference.remove(name, &mut buffer)) {
                // The least is kept, so that the example is the same in any order.
                *like = Some(like.map_or(name, |other| other.min(name)));
            }
        }
        let mut met = missing.iter().filter_map(|&name| {
            let like = likes[difference.remove(name, &mut buffer)]?;
            Some([name, like])
        });
        let example = met.next()?.map(quoted);
        Some(Self {
            count: 1 + met.count(),
            difference,
            example,
        })
    }
}

impl fmt::Display for NearMiss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = count(self.count, "name");
        let [name, other] = &self.example;
        let difference = self.difference.words();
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
