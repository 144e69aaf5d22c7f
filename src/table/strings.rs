//! Searches, cuts and changes the text of a column's cells, and turns it into lists and back.

use polars::prelude::{
    DataType, IntoColumn, ListChunked, ListNameSpaceImpl, StringChunked, StringNameSpaceImpl,
};
use regex::Regex;

use super::column::Column;
use crate::model::error::{Error, Result};
use crate::text::words::{count, quoted};

/// A constant, as Polars' functions take one.
fn constant(text: &str) -> Result<StringChunked> {
    Column::of_texts("", [text]).text()
}

/// Checks a regular expression, since Polars would keep only the first line of the explanation.
fn regex(pattern: &str) -> Result<Regex> {
    Regex::new(pattern).map_err(|error| {
        let explanation = error.to_string();
        let reason = explanation.lines().last().unwrap_or_default();
        Error::argument(format!(
            "{} is not a regular expression: {}",
            quoted(pattern),
            reason.trim_start_matches("error: ")
        ))
        .with_hint("put a backslash before any of . + * ? ( ) [ ] { } | ^ $ that stands for itself")
    })
}

/// Fails if `replacement` names a group that `pattern` lacks, which would stand for nothing. That is
/// easily done, since `$1_a` means the group `1_a`.
fn check_groups(pattern: &Regex, replacement: &str) -> Result<()> {
    for reference in regex(r"\$(?:\$|([0-9A-Za-z_]+)|\{([^}]*)\})")?.captures_iter(replacement) {
        let Some(name) = reference.get(1).or(reference.get(2)) else {
            continue;
        };
        let exists = match name.as_str().parse::<usize>() {
            Ok(number) => number < pattern.captures_len(),
            Err(_) => (pattern.capture_names()).any(|known| known == Some(name.as_str())),
        };
        if !exists {
            let cause = format!("the pattern has no group {}", quoted(name.as_str()));
            return Err(Error::argument(cause).with_hint(
                "write ${1} for group 1 before a letter or _, and $$ for a dollar sign",
            ));
        }
    }
    Ok(())
}

impl Column {
    pub fn test_text(&self, test: impl Fn(&str) -> bool) -> Result<Self> {
        let cells = self.text()?;
        let flags = cells.iter().map(|cell| cell.is_some_and(&test));
        Ok(Self::of_flags(self.name(), flags))
    }

    pub fn map_text(&self, change: impl Fn(&str) -> Option<String>) -> Result<Self> {
        let cells = self.text()?;
        let changed = cells.iter().map(|cell| change(cell?));
        Ok(Self::of_optional_texts(self.name(), changed))
    }

    /// The cells as text, under the column's name and with no mark in place of a missing value.
    fn strings(&self) -> Result<StringChunked> {
        Ok(self.present_text()?.with_name(self.name().into()))
    }

    /// Whether `pattern` matches anywhere in each cell. It never matches a missing one.
    pub fn matches(&self, pattern: &str) -> Result<Self> {
        regex(pattern)?;
        let flags = Self::from(self.strings()?.contains(pattern, true)?);
        flags.fill_null(&Self::of_flags("", [false]))
    }

    /// A `group` of the first match in each cell: by default group 1 if there is one, else all of it.
    pub fn extract(&self, pattern: &str, group: Option<usize>) -> Result<Self> {
        let groups = regex(pattern)?.captures_len() - 1;
        let group = group.unwrap_or(groups.min(1));
        if group > groups {
            return Err(Error::argument(format!(
                "there is no group {group} in a pattern with {} in brackets",
                count(groups, "group")
            )));
        }
        Ok(self.strings()?.extract(&constant(pattern)?, group)?.into())
    }

    /// All the matches in each cell, as a list.
    pub fn extract_all(&self, pattern: &str) -> Result<Self> {
        regex(pattern)?;
        Ok(self.strings()?.extract_all(pattern)?.into())
    }

    pub fn replace_all(&self, pattern: &str, replacement: &str) -> Result<Self> {
        check_groups(&regex(pattern)?, replacement)?;
        Ok(self.strings()?.replace_all(pattern, replacement)?.into())
    }

    /// Up to `length` characters from `start`, which counts from the end if it is negative.
    pub fn sub_string(&self, start: i64, length: Option<usize>) -> Result<Self> {
        // No cell is longer than this, and Polars adds the two numbers without a check.
        const LONGEST: i64 = u32::MAX as i64;
        let start = Self::of_integers("", [Some(start.clamp(-LONGEST, LONGEST))]);
        let length = length.map(|length| length.min(LONGEST as usize) as i64);
        let length = Self::of_integers("", [length]);
        let cut = self
            .strings()?
            .str_slice(&start.values.into_column(), &length.values.into_column())?;
        Ok(Self::from(cut).named(self.name()))
    }

    pub fn len_chars(&self) -> Result<Self> {
        Self::from(self.strings()?.str_len_chars()).to_int()
    }

    /// Each cell as the list of its parts between `separator`s.
    pub fn split(&self, separator: &str) -> Result<Self> {
        if self.type_name() == "list" {
            return Err(self.does_not_hold("text").with_hint("it is split already"));
        }
        Ok(self.strings()?.split(&constant(separator)?)?.into())
    }

    /// The items of each list as one text, with `separator` between them.
    pub fn list_join(&self, separator: &str) -> Result<Self> {
        let lists = Self::from(self.lists()?).values;
        let lists = lists.strict_cast(&DataType::List(DataType::String.into()))?;
        Ok(lists.list()?.lst_join(&constant(separator)?, true)?.into())
    }

    pub fn list_len(&self) -> Result<Self> {
        Self::from(self.lists()?.lst_lengths()).to_int()
    }

    /// The cells as lists. Text serves if it holds JSON arrays, which is how files of text hold lists.
    pub(super) fn lists(&self) -> Result<ListChunked> {
        let lists = match self.dtype() {
            DataType::List(_) => self.values.clone(),
            DataType::Array(items, _) => self.values.cast(&DataType::List(items.clone()))?,
            _ => self.parsed_lists()?.values,
        };
        Ok(lists.list()?.clone())
    }

    fn parsed_lists(&self) -> Result<Self> {
        let mut lists: Vec<Vec<String>> = Vec::new();
        let mut rows = Vec::new();
        for cell in self.present_text()?.iter() {
            rows.push(cell.map(|_| lists.len() as u32));
            let list = cell.map(serde_json::from_str).transpose().map_err(|_| {
                self.does_not_hold("lists")
                    .with_hint("make lists of text with split, as in t[\"genes\"].split(\";\")")
            })?;
            lists.extend(list);
        }
        let lists = lists.iter().map(|list| list.iter().map(String::as_str));
        Self::of_lists(self.name(), lists).take(&rows.into_iter().collect())
    }
}
